//! Turning the keys of key mode into the Walc words that they stand for.

use crossterm::event::{KeyCode, KeyModifiers};
use unicode_normalization::UnicodeNormalization;

use super::typed_number::TypedNumber;
use crate::engine::host::NullHost;
use crate::engine::state::State;
use crate::engine::value::{Style, Value, is_name};
use crate::tui::keys::{Action, Key, Keymap, Scope};

const CLEAR: Key = Key { code: KeyCode::Char('u'), modifiers: KeyModifiers::CONTROL };
const DEAD_CARET: &str = "that character does nothing; if `^` is a dead key, press Space after it";

/// What has been typed and not yet entered.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Pending {
    #[default]
    Nothing,
    Number(TypedNumber),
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
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reply {
    /// Each is a line of the history and a step of undo.
    pub lines: Vec<String>,
    pub command: Option<String>,
    /// One that is not key mode's own.
    pub action: Option<Action>,
    pub error: Option<String>,
    pub warning: Option<String>,
    /// Whether what is typed is to be cleared.
    pub clears: bool,
}

#[derive(Clone, Default)]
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
    pub fn number(&self) -> Option<String> {
        match &self.pending {
            Pending::Number(number) if self.recording.is_empty() => number.code().ok(),
            _ => None,
        }
    }

    pub fn has_pending(&self) -> bool {
        self.pending != Pending::Nothing
    }

    /// The words that have been recorded, each with a space after it.
    pub fn recorded(&self) -> String {
        let words = self
            .recording
            .iter()
            .flat_map(|words| ["{"].into_iter().chain(words.iter().map(String::as_str)));
        words.flat_map(|word| [word, " "]).collect()
    }

    /// What has been typed and not entered, as the start of a line.
    pub fn draft(&self) -> String {
        let pending = match &self.pending {
            Pending::Number(number) => number.text(),
            Pending::Text(text) => format!("\"{text}"),
            Pending::Nothing | Pending::Place { .. } | Pending::Prime | Pending::Bind => {
                String::new()
            }
        };
        (self.recorded() + &pending).trim_end().to_owned()
    }

    /// Adds a paste to the string or the name that is being typed, and says whether there is one.
    pub fn paste(&mut self, pasted: &str) -> bool {
        let (Pending::Text(text) | Pending::Place { name: text, .. }) = &mut self.pending else {
            return false;
        };
        text.push_str(pasted);
        true
    }

    pub fn press(&mut self, key: Key, keymap: &Keymap, state: &State) -> Reply {
        let is_text = matches!(self.pending, Pending::Text(_));
        let key = if is_text || has_meaning(key, keymap, state) { key } else { key.in_ascii() };
        if !self.continues(key, keymap, state) {
            let bound = key.character().and_then(|key| state.bindings.get(&key));
            match (key.character(), bound, keymap.action(Scope::KeyMode, key)) {
                (Some(digit @ ('0'..='9' | '.')), ..) => {
                    self.pending = Pending::Number(TypedNumber::new(digit))
                }
                (_, Some(block), _) => match literal(&block.clone().into(), state) {
                    Ok(block) => self.act(&Action::Run(format!("{block} CALL")), state),
                    Err(error) => self.reject(error),
                },
                (.., Some(action)) => self.act(action, state),
                (Some(','), ..) => self.pending = Pending::Number(TypedNumber::new(',')),
                (Some(typed), ..) if has_caret(typed) => self.reject(DEAD_CARET),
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
            (Pending::Number(number), Some(next)) if belongs_to(number, key, keymap, state) => {
                number.push(next);
                if has_caret(next) {
                    self.reject(DEAD_CARET);
                } else if let Some(error) =
                    number.has_stray_key().then(|| number.code().err()).flatten()
                {
                    self.reject(error);
                }
            }
            (Pending::Text(text) | Pending::Place { name: text, .. }, None) if key == CLEAR => {
                text.clear()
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
        let was_pending = self.has_pending();
        match (action, &mut self.pending) {
            (Action::Negate, Pending::Number(number)) => {
                number.negate();
                self.reply.warning = number.negation_warning();
            }
            (Action::Erase, Pending::Number(number)) => {
                if !number.pop() {
                    self.pending = Pending::Nothing;
                }
            }
            (Action::Erase, Pending::Text(text) | Pending::Place { name: text, .. }) => {
                if text.pop().is_none() {
                    self.pending = Pending::Nothing;
                }
            }
            (Action::Erase | Action::Undo, Pending::Nothing) if !self.recording.is_empty() => {
                if self.recording.last_mut().and_then(Vec::pop).is_none() {
                    self.recording.pop();
                }
                self.previous = Previous::Nothing;
            }
            (Action::Palette, Pending::Place { name, .. }) if name.is_empty() => {
                self.cancel();
                self.reply.action = Some(Action::Palette);
            }
            (Action::Cancel, _) => self.reply.clears = true,
            (Action::Undo, _) if was_pending => self.cancel(),
            (
                Action::Undo
                | Action::Redo
                | Action::Help
                | Action::Interrupt
                | Action::Suspend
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
            Pending::Number(number) => {
                self.reply.warning = number.warning();
                number.code()
            }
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
    let cx = state.context(&NullHost);
    value.to_text(Style::Literal, &cx).map_err(|error| error.to_string())
}

fn has_meaning(key: Key, keymap: &Keymap, state: &State) -> bool {
    let is_bound = key.character().is_some_and(|key| state.bindings.contains_key(&key));
    is_bound || keymap.action(Scope::KeyMode, key).is_some()
}

/// Whether a key goes into the number that is being typed, rightly or as a stray.
fn belongs_to(number: &TypedNumber, key: Key, keymap: &Keymap, state: &State) -> bool {
    let Some(next) = key.character() else {
        return false;
    };
    let action = keymap.action(Scope::KeyMode, key);
    match next {
        '0'..='9' | '.' => true,
        _ if !has_meaning(key, keymap, state) => true,
        // An operator can't act on half a number, and to drop it would join the digits around it.
        _ if !number.is_complete() => {
            number.accepts(next)
                || match action {
                    Some(Action::Negate) => number.has_stray_key(),
                    Some(
                        Action::Undo | Action::Help | Action::Quit | Action::Erase | Action::Cancel,
                    ) => false,
                    _ => true,
                }
        }
        '_' => !state.bindings.contains_key(&next),
        // These have no meaning by default, so the user has given them one.
        ',' | 'E' | 'X' | 'O' | 'B' => number.is_hexadecimal() && number.accepts(next),
        _ => number.accepts(next),
    }
}

/// Whether a dead `^` and another key make this character. Some keyboards also have `²` as a key
/// of its own, which would mean a square, so it is not taken apart.
fn has_caret(typed: char) -> bool {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾".contains(typed) || std::iter::once(typed).nfd().any(|part| part == '\u{302}')
}
