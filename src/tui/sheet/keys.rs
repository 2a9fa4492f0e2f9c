//! What the keys, a paste and the mouse do in a sheet.

use crossterm::event::{KeyCode, KeyModifiers};

use super::SheetEditor;
use crate::calculator::Command;
use crate::engine::settings::Dialect;
use crate::sheet::{Evaluator, Form};
use crate::tui::app::{App, Target, UserEvent};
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
        let count = completion.candidates.len();
        let next = match is_backwards {
            true => (completion.selected.unwrap_or(0) + count - 1) % count,
            false => completion.selected.map_or(0, |selected| (selected + 1) % count),
        };
        completion.selected = Some(next);
        self.replace_from(completion.start, &completion.candidates[next].text);
        self.completion = Some(completion);
    }

    fn replace_from(&mut self, start: usize, text: &str) {
        let cursor = self.buffer.cursor();
        self.buffer.select((cursor.0, start)..cursor);
        _ = self.buffer.insert(text);
    }
}

impl App {
    pub fn handle_in_sheet(&mut self, event: UserEvent) {
        let Some(sheet) = &mut self.sheet else { return };
        sheet.follows_cursor = !matches!(event, UserEvent::Wheel(..));
        match event {
            UserEvent::Key(key) => self.press_in_sheet(key),
            UserEvent::Paste(text) if sheet.search.is_open() => {
                paste_in_field(&mut sheet.search.query, &text);
                sheet.search.query_changed(&mut sheet.buffer);
            }
            UserEvent::Paste(text) => {
                // A file with controls in it would be refused as one that is not text.
                let is_kept = |next: &char| !next.is_control() || matches!(next, '\n' | '\t');
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                self.insert_in_sheet(&String::from_iter(text.chars().filter(is_kept)));
            }
            UserEvent::Click(Target::Action(action)) => self.act_in_sheet(&action),
            UserEvent::Click(Target::Sheet(at)) | UserEvent::Drag(Target::Sheet(at)) => {
                sheet.search.close();
                sheet.completion = None;
                if let Some(place) = sheet.place_at(at) {
                    sheet.buffer.move_to(place, matches!(event, UserEvent::Drag(_)));
                }
            }
            UserEvent::Wheel(_, rows) => {
                let top = sheet.top.get().saturating_add_signed(rows * WHEEL_ROWS);
                sheet.top.set(top.min(sheet.buffer.lines().len() - 1));
            }
            UserEvent::Click(_) | UserEvent::Drag(_) => {}
        }
        self.sheet.iter_mut().for_each(|sheet| sheet.note_edits());
    }

    fn insert_in_sheet(&mut self, text: &str) {
        let Some(sheet) = &mut self.sheet else { return };
        sheet.completion = None;
        let inserted = sheet.buffer.insert(text);
        sheet.note_edits();
        inserted.err().into_iter().for_each(|error| self.show_error(error.to_string()));
    }

    /// For a word from the palette.
    pub fn insert_word_in_sheet(&mut self, word: &str) {
        let Some(sheet) = &self.sheet else { return };
        let before = &sheet.buffer.line().text[..sheet.buffer.cursor().1];
        let is_apart = !before.ends_with(|last: char| !last.is_whitespace() && last != '(');
        self.insert_in_sheet(&format!("{}{word}", if is_apart { "" } else { " " }));
    }

    fn press_in_sheet(&mut self, key: Key) {
        let Some(sheet) = &mut self.sheet else { return };
        let action = self.keymap.action(Scope::Sheet, key).cloned();
        // Esc and the key after it, arriving together, are what a terminal sends for Alt and the key.
        if let Some(plain) = key.without_alt()
            && action.is_none()
            && (sheet.search.is_open() || sheet.completion.is_some())
        {
            self.press_in_sheet(Key::ESCAPE);
            return self.press_in_sheet(plain);
        }
        if let Some(completion) = sheet.completion.take() {
            match (&action, key.code) {
                (Some(Action::Complete), _) | (None, KeyCode::Down) => {
                    return sheet.cycle_completion(completion, false);
                }
                (Some(Action::NextPane), _) | (None, KeyCode::Up) => {
                    return sheet.cycle_completion(completion, true);
                }
                (Some(Action::Close), _) => return,
                (None, KeyCode::Enter) if completion.selected.is_some() => return,
                _ => {}
            }
        }
        if sheet.search.is_open() && action.is_none() {
            if sheet.press_in_search(key) {
                return;
            }
            sheet.search.close();
        }
        let page = sheet.shown.borrow().len().max(2) as isize - 1;
        let selects = key.modifiers.contains(KeyModifiers::SHIFT);
        match (action, key.character(), key.code) {
            (Some(Action::QuitIfEmpty), ..) => sheet.buffer.press(key),
            (Some(action), ..) => self.act_in_sheet(&action),
            (None, Some(typed), _) if !typed.is_control() => {
                self.insert_in_sheet(&typed.to_string())
            }
            (None, _, KeyCode::Enter) => self.enter_in_sheet(),
            (None, _, KeyCode::PageUp) => sheet.buffer.move_rows(-page, selects),
            (None, _, KeyCode::PageDown) => sheet.buffer.move_rows(page, selects),
            _ => sheet.buffer.press(key),
        }
    }

    /// A command that is for the editor is carried out, and leaves the text.
    fn enter_in_sheet(&mut self) {
        let Some(sheet) = &mut self.sheet else { return };
        let (line, (row, offset)) = (sheet.buffer.line(), sheet.buffer.cursor());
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
            Some("quit") if sheet.is_alone => Some(Action::Quit),
            Some("quit") => Some(Action::Sheet),
            _ => return self.insert_in_sheet("\n"),
        };
        sheet.buffer.select((row, 0)..(row, usize::MAX));
        self.insert_in_sheet("");
        match action {
            Some(action) => self.act_in_sheet(&action),
            None if command.is_some_and(|it| it.name == "sheet") => {
                self.open_sheet(Some(argument.to_owned()))
            }
            None => self.export_sheet(argument, "html", name.ends_with('!')),
        }
    }

    pub fn act_in_sheet(&mut self, action: &Action) {
        let Some(sheet) = &mut self.sheet else { return };
        let was_searching = sheet.search.is_open();
        if *action != Action::Find {
            sheet.search.close();
        }
        if let Action::Complete | Action::Palette | Action::Interrupt | Action::Recalculate = action
        {
            sheet.answers.catch_up(sheet.buffer.lines(), sheet.buffer.row(), &self.workers);
        }
        match action {
            Action::Find if was_searching => sheet.search.step(&mut sheet.buffer, false),
            Action::Find => sheet.search.open(&mut sheet.buffer),
            Action::Close | Action::Interrupt if was_searching => {}
            Action::Close if sheet.completion.take().is_some() => {}
            Action::Close if sheet.buffer.selection().is_some() => {
                sheet.buffer.set_selecting(false)
            }
            Action::Close | Action::Sheet if sheet.is_alone => {
                self.notify(format!("{} quits", self.keymap.name(Scope::Sheet, &Action::Quit)))
            }
            Action::Close | Action::Sheet => self.leave_sheet(),
            Action::Undo if !sheet.buffer.undo() => self.notify("there is nothing to undo"),
            Action::Redo if !sheet.buffer.redo() => self.notify("there is nothing to redo"),
            Action::Complete if !sheet.complete() => self.notify("nothing starts like that"),
            Action::SelectAll => sheet.buffer.select_all(),
            Action::Interrupt
                if sheet.buffer.selection().is_none() && sheet.answers.stop_line() => {}
            Action::Interrupt | Action::Copy => self.copy_from_sheet(),
            Action::Cut if sheet.buffer.selection().is_none() => {
                sheet.clipboard = format!("{}\n", sheet.buffer.line().text);
                sheet.buffer.select_line();
                self.insert_in_sheet("");
            }
            Action::Cut => {
                self.copy_from_sheet();
                self.insert_in_sheet("");
            }
            Action::Paste => {
                let text = sheet.clipboard.clone();
                self.insert_in_sheet(&text);
            }
            Action::Palette => {
                *sheet.calculator.state_mut() = sheet.answers.at_cursor().state().clone();
                let menu = Menu::of_words(sheet.calculator.state());
                self.open(menu);
            }
            Action::Run(code) | Action::Named(_, code) => self.insert_in_sheet(code),
            Action::Help => self.open(Help::new(&self.keymap, Dialect::Walc, Help::SHEETS)),
            Action::Save => self.save_sheet(),
            Action::Open => self.open_sheet(None),
            Action::Export => self.offer_exports(),
            Action::Recalculate => self.run_sheet_again(),
            Action::Suspend => {
                sheet.saver.flush(sheet.buffer.lines());
                self.act_anywhere(action);
            }
            Action::Quit => self.act_anywhere(action),
            _ => {}
        }
        self.sheet.iter_mut().for_each(|sheet| sheet.note_edits());
    }

    /// Copies the selection, or else the answer of the cursor's line.
    fn copy_from_sheet(&mut self) {
        let Some(sheet) = &mut self.sheet else { return };
        let answer =
            sheet.answers.get(sheet.buffer.row()).and_then(|outcome| outcome.answers.last());
        match (sheet.buffer.selected_text(), answer.map(|answer| answer.value.clone())) {
            (Some(text), _) => self.copy(text),
            (None, Some(value)) => self.start(Job::Copy(value)),
            (None, None) => {
                self.notify(format!("{} quits", self.keymap.name(Scope::Sheet, &Action::Quit)))
            }
        }
    }
}
