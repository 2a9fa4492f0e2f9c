//! Turning the keys of key mode into the Walc words that they stand for.

use crossterm::event::KeyCode;

use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::state::State;
use crate::engine::value::{Style, Value, is_name};
use crate::tui::keys::Action;
use crate::tui::keys::Key;
use crate::tui::keys::{Keymap, Scope};

/// What has been typed and not yet entered.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Pending {
    #[default]
    Nothing,
    Number(String),
    Text(String),
    /// A register or a name, to store in or else to recall.
    Place {
        store: bool,
        name: String,
    },
    Prime,
    Bind,
}

/// What `@` would repeat.
#[derive(Clone, Default)]
enum Previous {
    #[default]
    Nothing,
    Code(String),
    /// The block that was just recorded, and so lies on top.
    Block,
}

/// What the screen is to do about a key.
#[derive(Debug, Default, PartialEq)]
pub struct Reply {
    /// Each is a line of the history and a step of undo.
    pub lines: Vec<String>,
    pub command: Option<String>,
    /// One that is not key mode's own.
    pub action: Option<Action>,
    pub error: Option<String>,
}

#[derive(Default)]
pub struct KeyReader {
    pub pending: Pending,
    /// The words of each block that is being recorded, innermost last.
    pub recording: Vec<Vec<String>>,
    previous: Previous,
    reply: Reply,
}

impl KeyReader {
    pub fn is_idle(&self) -> bool {
        self.pending == Pending::Nothing && self.recording.is_empty()
    }

    /// Drops what is pending or, if nothing is, the recording.
    pub fn cancel(&mut self) {
        if std::mem::take(&mut self.pending) == Pending::Nothing {
            self.recording.clear();
        }
    }

    /// The pending number, if it is complete and would be pushed rather than recorded.
    pub fn number(&self) -> Option<&str> {
        match &self.pending {
            Pending::Number(number) if is_complete(number) && self.recording.is_empty() => {
                Some(number)
            }
            _ => None,
        }
    }

    pub fn press(&mut self, key: Key, keymap: &Keymap, state: &State) -> Reply {
        if !self.continues(key, keymap, state) {
            let bound = key.character().and_then(|key| state.bindings.get(&key));
            match (key.character(), bound, keymap.action(Scope::KeyMode, key)) {
                (Some(digit @ ('0'..='9' | '.')), ..) => {
                    self.pending = Pending::Number(digit.into())
                }
                (_, Some(block), _) => match literal(&block.clone().into(), state) {
                    Ok(block) => self.act(&Action::Run(format!("{block} CALL")), state),
                    Err(error) => self.reject(error),
                },
                (.., Some(action)) => self.act(action, state),
                (Some(_), ..) => self.reject(format!(
                    "`{key}` does nothing in key mode; {} goes to line mode, where words are typed",
                    keymap.name(Scope::KeyMode, &Action::SwitchMode)
                )),
                _ => {}
            }
        }
        std::mem::take(&mut self.reply)
    }

    /// Does an action that came from a click or a list, and not from a key.
    pub fn perform(&mut self, action: &Action, state: &State) -> Reply {
        if matches!(self.pending, Pending::Prime | Pending::Bind) {
            self.pending = Pending::Nothing;
        }
        self.act(action, state);
        std::mem::take(&mut self.reply)
    }

    /// Lets what is pending take the key, and says whether it did.
    fn continues(&mut self, key: Key, keymap: &Keymap, state: &State) -> bool {
        let ends_text = keymap.action(Scope::KeyMode, key) == Some(&Action::Text);
        match (&mut self.pending, key.character()) {
            (Pending::Number(number), Some(next)) if extends(number, next) => number.push(next),
            (Pending::Number(number), Some(stray @ ('0'..='9' | '.'))) => {
                let error = format!("`{stray}` can't follow `{number}`");
                self.reject(error);
            }
            (Pending::Text(_), Some(_)) if ends_text => _ = self.enter_pending(state),
            (Pending::Place { .. }, Some(' ')) => _ = self.enter_pending(state),
            (Pending::Text(text) | Pending::Place { name: text, .. }, Some(next)) => {
                text.push(next)
            }
            (Pending::Prime, character) => {
                self.pending = Pending::Nothing;
                match keymap.action(Scope::Primed, key) {
                    Some(action) => self.act(action, state),
                    None if character.is_some() => {
                        self.reject(format!("`{key}` has no primed meaning"))
                    }
                    None => {}
                }
            }
            (Pending::Bind, character) => {
                self.pending = Pending::Nothing;
                match character {
                    Some('0'..='9' | '.' | ' ') => {
                        self.reject("the keys that type numbers can't be bound")
                    }
                    Some(key) => self.reply.command = Some(format!(":map {key}")),
                    None => {
                        return matches!(
                            key.code,
                            KeyCode::Esc | KeyCode::Enter | KeyCode::Backspace
                        );
                    }
                }
            }
            _ => return false,
        }
        true
    }

    fn act(&mut self, action: &Action, state: &State) {
        let was_pending = self.pending != Pending::Nothing;
        match (action, &mut self.pending) {
            (Action::Negate, Pending::Number(number)) => {
                *number =
                    number.strip_prefix('-').map_or_else(|| format!("-{number}"), str::to_owned);
            }
            (
                Action::Erase,
                Pending::Number(text) | Pending::Text(text) | Pending::Place { name: text, .. },
            ) => {
                let erased = text.pop();
                if erased.is_none()
                    || matches!(&self.pending, Pending::Number(rest) if rest.is_empty() || rest == "-")
                {
                    self.pending = Pending::Nothing;
                }
            }
            (Action::Erase | Action::Undo, Pending::Nothing) if !self.recording.is_empty() => {
                if self.recording.last_mut().and_then(Vec::pop).is_none() {
                    self.recording.pop();
                }
                self.previous = Previous::Nothing;
            }
            (Action::Cancel, _) => self.cancel(),
            (Action::Undo, _) if was_pending => self.cancel(),
            (
                Action::Undo
                | Action::Redo
                | Action::Help
                | Action::Interrupt
                | Action::QuitIfEmpty,
                _,
            ) => {
                self.reply.action = Some(action.clone());
            }
            _ => match self.enter_pending(state) {
                true => self.act_on_deque(action, was_pending, state),
                false if *action == Action::Quit => self.reply.action = Some(Action::Quit),
                false => {}
            },
        }
    }

    fn act_on_deque(&mut self, action: &Action, was_pending: bool, state: &State) {
        match action {
            Action::Run(code) | Action::Named(_, code) => self.emit(code, state),
            Action::Push => {}
            Action::Enter if was_pending => {}
            Action::Enter => self.emit("DUP", state),
            Action::Erase => self.emit("DROP", state),
            Action::Negate => self.emit("NEG", state),
            Action::Text => self.pending = Pending::Text(String::new()),
            Action::Prime => self.pending = Pending::Prime,
            Action::Store | Action::Recall => {
                let (store, name) = (*action == Action::Store, String::new());
                self.pending = Pending::Place { store, name };
            }
            Action::Bind if self.recording.is_empty() => self.pending = Pending::Bind,
            Action::Bind => self.reject("end the recording before binding it"),
            Action::Record => {
                self.recording.push(Vec::new());
                self.previous = Previous::Nothing;
            }
            Action::EndRecord => match self.recording.pop() {
                Some(words) => {
                    self.enter(format!(
                        "{{ {}}}",
                        words.iter().map(|word| format!("{word} ")).collect::<String>()
                    ));
                    self.previous = Previous::Block;
                }
                None => self.reject("no block is being recorded"),
            },
            Action::Repeat => match std::mem::take(&mut self.previous) {
                Previous::Nothing => self.reject("there is no previous key to repeat"),
                // In queue mode the block went to the bottom.
                Previous::Block if state.queue => self.enter("REVROLL @".to_owned()),
                Previous::Block => self.enter("@".to_owned()),
                Previous::Code(code) => {
                    self.enter(on_top(&format!("{{ {code} }} @"), state));
                    self.previous = Previous::Code(code);
                }
            },
            _ => self.reply.action = Some(action.clone()),
        }
    }

    /// Enters what is pending, and says whether that could be done.
    fn enter_pending(&mut self, state: &State) -> bool {
        let code = match &self.pending {
            Pending::Nothing | Pending::Prime | Pending::Bind => return true,
            Pending::Number(number) if is_complete(number) => Ok(number.clone()),
            Pending::Number(number) => Err(format!("`{number}` needs a digit after it")),
            Pending::Text(text) => Value::text(text)
                .map_err(|error| error.to_string())
                .and_then(|text| literal(&text, state)),
            Pending::Place { store, name } => match (name.parse::<u8>(), store) {
                (Ok(register), true) => Ok(on_top(&format!("{register} STO"), state)),
                (Ok(register), false) => Ok(on_top(&format!("{register} RCL"), state)),
                (_, true) if is_name(name) => Ok(format!("={name}")),
                (_, false) if is_name(name) => Ok(format!("${name}")),
                _ => Err("type a name, or a register from 0 to 255".to_owned()),
            },
        };
        match code {
            Ok(code) => {
                self.pending = Pending::Nothing;
                self.previous = Previous::Code(code.clone());
                self.enter(code);
            }
            Err(error) => self.reject(error),
        }
        self.pending == Pending::Nothing
    }

    fn emit(&mut self, code: &str, state: &State) {
        let code = on_top(code, state);
        self.previous = Previous::Code(code.clone());
        self.enter(code);
    }

    fn enter(&mut self, code: String) {
        self.recording.last_mut().unwrap_or(&mut self.reply.lines).push(code);
    }

    fn reject(&mut self, error: impl Into<String>) {
        self.reply.error = Some(error.into());
    }
}

/// The code, with the operands that it pushes for its last word kept on top even in queue mode.
pub fn on_top(code: &str, state: &State) -> String {
    match code.rsplit_once(' ') {
        Some((operands, word)) if state.queue && !word.contains(['"', '}', ']']) => {
            format!("QUEUE {operands} QUEUE {word}")
        }
        _ => code.to_owned(),
    }
}

fn literal(value: &Value, state: &State) -> Result<String, String> {
    let cx = Context { settings: state.settings, host: &NullHost };
    value.to_text(Style::Literal, &cx).map_err(|error| error.to_string())
}

/// A number's base, and what follows its sign and prefix.
fn digits(number: &str) -> (u32, &str) {
    let unsigned = number.strip_prefix('-').unwrap_or(number);
    match unsigned.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, unsigned),
    }
}

fn extends(number: &str, next: char) -> bool {
    match (digits(number), next) {
        ((10, "0"), 'x' | 'o' | 'b') => true,
        ((10, rest), '.') => !rest.contains(['.', 'e']),
        ((10, rest), 'e') => !rest.contains('e') && rest != ".",
        ((10, rest), '-' | '+') => rest.ends_with('e'),
        ((base, _), _) => next.is_digit(base),
    }
}

fn is_complete(number: &str) -> bool {
    let (base, rest) = digits(number);
    rest.trim_end_matches('.').ends_with(|last: char| last.is_digit(base))
}
