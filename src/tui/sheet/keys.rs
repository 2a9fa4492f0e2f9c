//! What the keys, a paste and the mouse do in a sheet.

use crossterm::event::{KeyCode, KeyModifiers};

use super::{SheetEditor, export};
use crate::calculator::Command;
use crate::engine::settings::Dialect;
use crate::sheet::{Evaluator, Form};
use crate::tui::app::{Intent, Target, Ui, UserEvent};
use crate::tui::background::job::Job;
use crate::tui::input::completion::Completion;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::overlays::{Help, Menu, edit_field, paste_in_field};
use crate::tui::view::hints::Hint;

const WHEEL_ROWS: isize = 3;

impl SheetEditor {
    pub fn hints(&self) -> &'static [Hint] {
        use Action::*;
        match self {
            _ if self.search.is_open() => &[(&[Find], "next"), (&[Close], "done")],
            _ if self.completion.is_some() => &[(&[Complete], "next"), (&[Close], "close")],
            _ if self.buffer.selection().is_some() => {
                &[(&[Interrupt], "copy"), (&[Cut], ""), (&[Paste], ""), (&[Close], "deselect")]
            }
            Self { is_alone: true, .. } => &[
                (&[Help], ""),
                (&[Export], ""),
                (&[Palette], ""),
                (&[Find], ""),
                (&[Undo], ""),
                (&[Complete], ""),
                (&[Quit], ""),
            ],
            _ => &[
                (&[Help], ""),
                (&[Export], ""),
                (&[Palette], ""),
                (&[Find], ""),
                (&[Undo], ""),
                (&[Complete], ""),
                (&[Close], "back"),
            ],
        }
    }

    /// Says whether the key was one for the search.
    fn press_in_search(&mut self, key: Key) -> bool {
        match key.code {
            KeyCode::Enter | KeyCode::Down => self.search.step(&mut self.buffer, false),
            KeyCode::Up => self.search.step(&mut self.buffer, true),
            _ if edit_field(&mut self.search.query, key) => {
                self.search.query_changed(&mut self.buffer)
            }
            _ => return false,
        }
        true
    }

    /// Says whether anything starts like the word before the cursor.
    fn complete(&mut self) -> bool {
        let (line, (_, offset)) = (self.buffer.line(), self.buffer.cursor());
        let start = if line.label.is_empty() { 0 } else { line.code.start.min(offset) };
        let mut state = self.answers.at_cursor().state().clone();
        let failed =
            state.variables.sorted().into_iter().filter(|(_, it)| !Evaluator::has_value(it));
        for name in Vec::from_iter(failed.map(|(name, _)| name)) {
            state.variables.remove(name);
        }
        let mut completion = Completion::of(&line.text[start..offset], &state, Dialect::Walc);
        completion.start += start;
        let common = completion.common_start().to_owned();
        if common.len() > offset - completion.start || completion.candidates.len() == 1 {
            self.replace_from(completion.start, &common);
        }
        let count = completion.candidates.len();
        self.completion = (count > 1).then_some(completion);
        count > 0
    }

    fn cycle_completion(&mut self, mut completion: Completion, is_backwards: bool) {
        self.replace_from(completion.start, completion.cycle(is_backwards));
        self.completion = Some(completion);
    }

    fn replace_from(&mut self, start: usize, text: &str) {
        let cursor = self.buffer.cursor();
        self.buffer.select((cursor.0, start)..cursor);
        _ = self.buffer.insert(text);
    }

    pub fn handle(&mut self, event: UserEvent, ui: &mut Ui) {
        self.follows_cursor = !matches!(event, UserEvent::Wheel(..));
        match event {
            UserEvent::Key(key) => self.press(key, ui),
            UserEvent::Paste(text) if self.search.is_open() => {
                paste_in_field(&mut self.search.query, &text);
                self.search.query_changed(&mut self.buffer);
            }
            UserEvent::Paste(text) => {
                // A file with controls in it would be refused as one that is not text.
                let is_kept = |next: &char| !next.is_control() || matches!(next, '\n' | '\t');
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                self.insert(&String::from_iter(text.chars().filter(is_kept)), ui);
            }
            UserEvent::Click(Target::Action(action)) => self.act(&action, ui),
            UserEvent::Click(Target::Sheet(at)) | UserEvent::Drag(Target::Sheet(at)) => {
                self.search.close();
                self.completion = None;
                if let Some(place) = self.place_at(at) {
                    self.buffer.move_to(place, matches!(event, UserEvent::Drag(_)));
                }
            }
            UserEvent::Wheel(_, rows) => {
                let top = self.top.get().saturating_add_signed(rows * WHEEL_ROWS);
                self.top.set(top.min(self.buffer.lines().len() - 1));
            }
            UserEvent::Click(_) | UserEvent::Drag(_) => {}
        }
        self.note_edits();
    }

    fn insert(&mut self, text: &str, ui: &mut Ui) {
        self.completion = None;
        let inserted = self.buffer.insert(text);
        self.note_edits();
        inserted.err().into_iter().for_each(|error| ui.show_error(error.to_string()));
    }

    /// For a word from the palette.
    pub fn insert_word(&mut self, word: &str, ui: &mut Ui) {
        let before = &self.buffer.line().text[..self.buffer.cursor().1];
        let is_apart = !before.ends_with(|last: char| !last.is_whitespace() && last != '(');
        self.insert(&format!("{}{word}", if is_apart { "" } else { " " }), ui);
    }

    fn press(&mut self, key: Key, ui: &mut Ui) {
        let action = ui.keymap.action(Scope::Sheet, key).cloned();
        // Esc and the key after it, arriving together, are what a terminal sends for Alt and the key.
        if let Some(plain) = key.without_alt()
            && action.is_none()
            && (self.search.is_open() || self.completion.is_some())
        {
            self.press(Key::ESCAPE, ui);
            return self.press(plain, ui);
        }
        if let Some(completion) = self.completion.take() {
            match (&action, key.code) {
                (Some(Action::Complete), _) | (None, KeyCode::Down) => {
                    return self.cycle_completion(completion, false);
                }
                (Some(Action::NextPane), _) | (None, KeyCode::Up) => {
                    return self.cycle_completion(completion, true);
                }
                (Some(Action::Close), _) => return,
                (None, KeyCode::Enter) if completion.selected.is_some() => return,
                _ => {}
            }
        }
        if self.search.is_open() && action.is_none() {
            if self.press_in_search(key) {
                return;
            }
            self.search.close();
        }
        let page = self.shown.borrow().len().max(2) as isize - 1;
        let selects = key.modifiers.contains(KeyModifiers::SHIFT);
        match (action, key.character(), key.code) {
            (Some(Action::QuitIfEmpty), ..) => self.buffer.press(key),
            (Some(action), ..) => self.act(&action, ui),
            (None, Some(typed), _) if !typed.is_control() => self.insert(&typed.to_string(), ui),
            (None, _, KeyCode::Enter) => self.enter(ui),
            (None, _, KeyCode::PageUp) => self.buffer.move_rows(-page, selects),
            (None, _, KeyCode::PageDown) => self.buffer.move_rows(page, selects),
            _ => self.buffer.press(key),
        }
    }

    /// A command that is for the editor is carried out, and leaves the text.
    fn enter(&mut self, ui: &mut Ui) {
        let (line, (row, offset)) = (self.buffer.line(), self.buffer.cursor());
        let code = line.code().to_owned();
        let is_ended =
            line.form == Form::Command && line.label.is_empty() && offset >= line.code.end;
        let (name, argument) = code
            .trim_start_matches(':')
            .split_once(' ')
            .unwrap_or((code.trim_start_matches(':'), ""));
        let argument = argument.trim().trim_matches(['"', '\'']);
        let command = Command::find(name.trim_end_matches('!')).filter(|_| is_ended);
        let action = match command.map(|command| command.name) {
            Some("export" | "sheet") if !argument.is_empty() => None,
            Some("export") => Some(Action::Export),
            Some("sheet") => Some(Action::Open),
            Some("save") if argument.is_empty() => Some(Action::Save),
            Some("help" | "keys") => Some(Action::Help),
            Some("quit") if self.is_alone => Some(Action::Quit),
            Some("quit") => Some(Action::Sheet),
            _ => return self.insert("\n", ui),
        };
        self.buffer.select((row, 0)..(row, usize::MAX));
        self.insert("", ui);
        match action {
            Some(action) => self.act(&action, ui),
            None if command.is_some_and(|it| it.name == "sheet") => {
                ui.ask(Intent::OpenSheet(Some(argument.to_owned())))
            }
            None => self.export(argument, "html", name.ends_with('!'), ui),
        }
    }

    pub fn act(&mut self, action: &Action, ui: &mut Ui) {
        let was_searching = self.search.is_open();
        if *action != Action::Find {
            self.search.close();
        }
        if let Action::Complete | Action::Palette | Action::Interrupt | Action::Recalculate = action
        {
            self.answers.catch_up(self.buffer.lines(), self.buffer.row(), ui.workers);
        }
        match action {
            Action::Find if was_searching => self.search.step(&mut self.buffer, false),
            Action::Find => self.search.open(&mut self.buffer),
            Action::Close | Action::Interrupt if was_searching => {}
            Action::Close if self.completion.take().is_some() => {}
            Action::Close if self.buffer.selection().is_some() => self.buffer.set_selecting(false),
            Action::Close | Action::Sheet if self.is_alone => {
                ui.notify(format!("{} quits", ui.keymap.name(Scope::Sheet, &Action::Quit)))
            }
            Action::Close | Action::Sheet => ui.ask(Intent::LeaveSheet),
            Action::Undo if !self.buffer.undo() => ui.notify("there is nothing to undo"),
            Action::Redo if !self.buffer.redo() => ui.notify("there is nothing to redo"),
            Action::Complete if !self.complete() => ui.notify("nothing starts like that"),
            Action::SelectAll => self.buffer.select_all(),
            Action::Interrupt if self.buffer.selection().is_none() && self.answers.stop_line() => {}
            Action::Interrupt | Action::Copy => self.copy(ui),
            Action::Cut if self.buffer.selection().is_none() => {
                self.clipboard = format!("{}\n", self.buffer.line().text);
                self.buffer.select_line();
                self.insert("", ui);
            }
            Action::Cut => {
                self.copy(ui);
                self.insert("", ui);
            }
            Action::Paste => {
                let text = self.clipboard.clone();
                self.insert(&text, ui);
            }
            Action::Palette => {
                *self.calculator.state_mut() = self.answers.at_cursor().state().clone();
                let menu = Menu::of_words(self.calculator.state());
                ui.open(menu);
            }
            Action::Run(code) | Action::Named(_, code) => self.insert(code, ui),
            Action::Help => ui.open(Help::new(ui.keymap, Dialect::Walc, Help::SHEETS)),
            Action::Save => self.save(ui),
            Action::Open => ui.ask(Intent::OpenSheet(None)),
            Action::Export => ui.open(export::dialog()),
            Action::Recalculate => self.run_again(ui),
            Action::Suspend => {
                self.saver.flush(self.buffer.lines());
                ui.ask(Intent::ActAnywhere(action.clone()));
            }
            Action::Quit => ui.ask(Intent::ActAnywhere(action.clone())),
            _ => {}
        }
        self.note_edits();
    }

    /// Copies the selection, or else the answer of the cursor's line.
    fn copy(&mut self, ui: &mut Ui) {
        let answer = self.answers.get(self.buffer.row()).and_then(|outcome| outcome.answers.last());
        match (self.buffer.selected_text(), answer.map(|answer| answer.value.clone())) {
            (Some(text), _) => ui.ask(Intent::Copy(text)),
            (None, Some(value)) => ui.start(Job::Copy(value)),
            (None, None) => {
                ui.notify(format!("{} quits", ui.keymap.name(Scope::Sheet, &Action::Quit)))
            }
        }
    }
}
