//! Line mode: editing, recall, completion, and what to preview.

use super::rows::moved;
use super::{Action, App, Focus, Mode, Overlay};
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::tui::complete::Completion;
use crate::tui::job::Job;
use crate::tui::key::Key;
use crate::tui::menu::Menu;
use crate::tui::preview::Question;
use crate::tui::tokens;

impl App {
    /// The dialect that the input is read in. A value is always edited as Walc.
    pub fn input_dialect(&self) -> Dialect {
        if self.line.editing.is_some() { Dialect::Walc } else { self.dialect() }
    }

    pub(super) fn edit(&mut self, key: Key) {
        let length = self.line.editor.text().len();
        self.line.editor.press(key);
        self.line.completion = None;
        if self.line.editor.text().len() != length {
            self.line.touch();
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_end_matches('\n');
        if !self.paste_in_overlay(text) {
            self.go_to_line();
            self.line.insert(text);
        }
    }

    /// Goes to the input in line mode, pushing a number that key mode had pending.
    pub(super) fn go_to_line(&mut self) {
        self.go_to_input();
        if self.mode == Mode::Keys {
            let reply = self.keys.perform(&Action::Push, self.calculator.state());
            self.obey(reply);
            self.mode = Mode::Line;
        }
    }

    pub(super) fn put_in_input(&mut self, text: &str) {
        self.go_to_line();
        self.line.clear();
        self.line.set(text);
    }

    pub(super) fn act_in_line(&mut self, action: &Action) -> bool {
        let is_choosing =
            self.line.completion.as_ref().map(|completion| completion.selected.is_some());
        match (action, is_choosing) {
            (Action::Complete | Action::Newer, Some(_)) => self.cycle_completion(false),
            (Action::Older | Action::NextPane, Some(_)) => self.cycle_completion(true),
            (Action::Enter, Some(true)) | (Action::Cancel, Some(_)) => self.line.completion = None,
            (Action::Enter, _) => self.enter_line(),
            (Action::NewRow, _) => self.line.insert("\n"),
            (Action::Complete, _) if self.line.editor.is_blank() => {
                self.act_anywhere(&Action::SwitchMode)
            }
            (Action::Complete, _) => self.complete(),
            (Action::Older | Action::Newer, _) => self.recall(*action == Action::Older),
            (Action::Search, _) => {
                let mut menu = Menu::of_lines(&self.calculator);
                menu.query = crate::tui::text::head(self.line.editor.text(), 100).to_owned();
                menu.narrow();
                self.overlay = Some(Overlay::Menu(menu.into()));
            }
            (Action::Cancel, _) if self.is_input_empty() && self.line.editing.is_none() => {
                self.tool = None
            }
            (Action::Cancel, _) => self.line.clear(),
            _ => {
                self.line.completion = None;
                return false;
            }
        }
        true
    }

    pub(super) fn enter_line(&mut self) {
        let (text, dialect) = (self.line.editor.text(), self.input_dialect());
        if self.line.editor.is_blank() && (dialect != Dialect::Getchl || text.is_empty()) {
            let was_editing = self.line.editing.is_some();
            self.line.clear();
            if !was_editing && (self.running.is_some() || !self.calculator.state().deque.is_empty())
            {
                self.run_code("DUP".to_owned());
            }
        } else if !tokens::is_command(text, dialect) && interpreter::is_open(dialect, text) {
            self.line.insert("\n");
        } else {
            let job = Job::Line(self.line.set(""), self.line.editing.take());
            self.line.cleared = None;
            self.start(job);
        }
    }

    fn recall(&mut self, older: bool) {
        let line = &mut self.line;
        // A recalled line of several rows is passed over whole, until it is edited.
        if line.recall.is_none() && line.editor.change_row(older) {
            return;
        }
        let (back, draft) =
            line.recall.take().unwrap_or_else(|| (0, line.editor.text().to_owned()));
        let history = self.calculator.history().iter().rev().map(|entry| &entry.line);
        let mut lines: Vec<_> =
            line.cleared.iter().chain(history).filter(|text| !text.trim().is_empty()).collect();
        lines.insert(0, &draft);
        lines.dedup();
        let back = moved(back, if older { 1 } else { -1 }, lines.len());
        let text = lines[back].clone();
        line.set(&text);
        line.recall = (back > 0).then_some((back, draft));
    }

    fn complete(&mut self) {
        let editor = &self.line.editor;
        let before = &editor.text()[..editor.cursor()];
        let completion = Completion::of(before, self.calculator.state(), self.input_dialect());
        let (typed, common) = (before.len() - completion.start, completion.common_start());
        self.line.touch();
        match &completion.candidates[..] {
            [] => self.say("nothing starts like that"),
            [only] => {
                let space = if only.whole { " " } else { "" };
                self.line.editor.replace_from(completion.start, &format!("{}{space}", only.text));
            }
            _ => {
                if common.len() > typed {
                    self.line.editor.replace_from(completion.start, common);
                }
                self.line.completion = Some(completion);
            }
        }
    }

    fn cycle_completion(&mut self, backwards: bool) {
        let Some(completion) = &mut self.line.completion else {
            return;
        };
        let count = completion.candidates.len();
        let next = match backwards {
            true => (completion.selected.unwrap_or(0) + count - 1) % count,
            false => completion.selected.map_or(0, |selected| (selected + 1) % count),
        };
        completion.selected = Some(next);
        self.line.editor.replace_from(completion.start, &completion.candidates[next].text);
    }

    /// Where the previewed start of the line ends: after the word under the cursor.
    pub fn previewed_end(&self) -> usize {
        let (text, dialect) = (self.line.editor.text(), self.input_dialect());
        let word_end = tokens::at_cursor(text, self.line.editor.cursor(), dialect)
            .map_or(0, |(_, range)| range.end);
        let mut end = 0;
        for stop in tokens::stops(text, dialect) {
            if end >= word_end {
                break;
            }
            end = stop;
        }
        end
    }

    pub(super) fn question(&self) -> Option<Question> {
        if self.running.is_some() || self.stepper.is_some() || self.focus != Focus::Input {
            return None;
        }
        let (code, dialect) = match self.mode {
            Mode::Keys => (self.keys.number()?.to_owned(), Dialect::Walc),
            // A line that has failed changed nothing, and the deque should look it.
            Mode::Line
                if self.line.culprit.is_some()
                    && self.line.editor.cursor() == self.line.editor.text().len() =>
            {
                return None;
            }
            Mode::Line => {
                let (text, dialect) =
                    (&self.line.editor.text()[..self.previewed_end()], self.input_dialect());
                if text.is_empty() || text.lines().any(|row| tokens::is_command(row, dialect)) {
                    return None;
                }
                (
                    self.line
                        .editing
                        .as_ref()
                        .map_or_else(|| text.to_owned(), |editing| editing.around(text)),
                    dialect,
                )
            }
        };
        Some(Question { code, dialect, revision: self.revision })
    }
}
