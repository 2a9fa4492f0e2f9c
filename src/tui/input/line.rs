//! Line mode: editing, recall, completion, and what to preview.

use std::ops::Range;

use super::completion::Completion;
use super::editor::Editor;
use super::formula::OpenFormula;
use super::paste::Preceding;
use super::pasted_table::PastedTable;
use super::{Input, Mode, tokens};
use crate::engine::error::Error;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::tui::app::{Focus, Intent, Scene, Ui};
use crate::tui::background::job::{Editing, Job};
use crate::tui::background::preview::{self, PreviewRequest};
use crate::tui::keys::{Action, Key};
use crate::tui::overlays::Menu;
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::moved;
use crate::tui::view::text;

#[derive(Default)]
pub struct Line {
    pub editor: Editor,
    pub completion: Option<Completion>,
    /// The token that the line failed at, until the line is edited.
    pub culprit: Option<Range<usize>>,
    pub editing: Option<Editing>,
    pub formula: Option<OpenFormula>,
    pub preceding: Preceding,
    pub pasted_table: Option<PastedTable>,
    /// How many lines back recall has gone, and what was typed before it started.
    recall: Option<(usize, String)>,
    /// The text that was last cleared away, which is the first that recall brings back.
    cleared: Option<String>,
}

impl Line {
    /// Starts afresh with this text, and returns the old.
    pub fn set(&mut self, text: &str) -> String {
        self.touch();
        self.editor.set(text)
    }

    pub fn clear(&mut self) {
        let old = self.set("");
        self.editing = None;
        if !old.trim().is_empty() {
            self.cleared = Some(old);
        }
    }

    pub fn touch(&mut self) {
        (self.completion, self.culprit, self.recall) = (None, None, None);
        (self.preceding, self.pasted_table) = (Preceding::Typing, None);
    }

    pub fn insert(&mut self, text: &str) {
        self.touch();
        self.editor.insert(text);
    }

    pub fn hints(&self) -> &'static [Hint] {
        use Action::*;
        if self.completion.is_some() {
            &[(&[Complete, Older, Newer], "choose"), (&[Cancel], "close")]
        } else if let Some(pasted) = &self.pasted_table {
            pasted.hints()
        } else if self.formula.is_some() {
            &[(&[Help], ""), (&[Enter], ""), (&[Complete], ""), (&[Cancel], "back")]
        } else if self.editor.is_blank() {
            &[
                (&[Help], ""),
                (&[Complete], "key mode"),
                (&[Palette], ""),
                (&[Sheet], ""),
                (&[Undo], ""),
                (&[EditLine], ""),
                (&[NextPane], ""),
                (&[Open], ""),
                (&[Save], ""),
                (&[Redo], ""),
                (&[Search], "history"),
                (&[Bits], ""),
                (&[Quit], ""),
            ]
        } else {
            &[
                (&[Help], ""),
                (&[Enter], ""),
                (&[Complete], ""),
                (&[Palette], ""),
                (&[Stepper], ""),
                (&[Cancel], "clear"),
                (&[Undo], ""),
                (&[NewRow], ""),
                (&[Quit], ""),
            ]
        }
    }
}

impl Input {
    /// Whether the key of this action keeps, for now, the meaning that it has in a shell.
    pub fn edits_with(&self, action: &Action) -> bool {
        match action {
            Action::QuitIfEmpty => !self.line.editor.text().is_empty(),
            Action::EditLine => !self.line.editor.is_blank(),
            Action::InsertLine => self.amending.is_none(),
            _ => false,
        }
    }

    pub fn edit(&mut self, key: Key, ui: &mut Ui) {
        let follows_row = std::mem::take(&mut self.line.preceding) == Preceding::PastedRow;
        if follows_row && key.character().is_some_and(char::is_alphanumeric) {
            self.separate(ui);
        }
        let is_text = || self.line.editor.is_in_string(self.dialect(ui));
        let key = if key.in_ascii() == key || is_text() { key } else { key.in_ascii() };
        let length = self.line.editor.text().len();
        self.line.editor.press(key);
        self.line.pasted_table = None;
        self.line.completion = None;
        if self.line.editor.text().len() != length {
            self.line.touch();
        }
    }

    /// Goes to the input in line mode, pushing a number that key mode had pending.
    pub fn go_to_line(&mut self, ui: &mut Ui) {
        self.take_focus(ui);
        if self.mode == Mode::Keys {
            self.act_in_key_mode(&Action::Push, ui);
            self.mode = Mode::Line;
        }
    }

    pub fn put_in_input(&mut self, text: &str, ui: &mut Ui) {
        self.close_formula();
        self.go_to_line(ui);
        self.line.clear();
        self.line.set(text);
    }

    pub fn act_in_line(&mut self, action: &Action, ui: &mut Ui) -> bool {
        let is_choosing =
            self.line.completion.as_ref().map(|completion| completion.selected.is_some());
        match (action, is_choosing) {
            (Action::Complete | Action::Newer, Some(_)) => self.cycle_completion(false),
            (Action::Older | Action::NextPane, Some(_)) => self.cycle_completion(true),
            (Action::Enter, Some(true)) | (Action::Cancel, Some(_)) => self.line.completion = None,
            (Action::Enter, _) if self.line.formula.is_some() => self.enter_formula(ui),
            (Action::Cancel, _) if self.line.formula.is_some() => self.close_formula(),
            (Action::Enter, _) => self.enter_line(ui),
            (Action::SwitchPaste, _) => self.switch_paste(ui),
            (Action::NewRow, _) => self.line.insert("\n"),
            (Action::Complete, _) if self.line.editor.is_blank() => self.switch_mode(ui),
            (Action::Complete, _) => self.complete(ui),
            (Action::Older | Action::Newer, _) => self.recall(*action == Action::Older, ui),
            (Action::Search, _) => {
                let query = text::head(self.line.editor.text(), 100);
                ui.open(Menu::of_lines(ui.calculator, query));
            }
            (Action::Cancel, _) if self.is_empty() && self.line.editing.is_none() => {
                ui.ask(Intent::CloseTool)
            }
            (Action::Cancel, _) => self.clear(ui),
            _ => {
                self.line.completion = None;
                return false;
            }
        }
        true
    }

    pub fn enter_line(&mut self, ui: &mut Ui) {
        let (text, dialect) = (self.line.editor.text(), self.dialect(ui));
        if self.line.editor.is_blank() && (!dialect.runs_by_key() || text.is_empty()) {
            let was_editing = self.line.editing.is_some();
            self.line.clear();
            if !was_editing && (ui.is_running || !ui.state().deque.is_empty()) {
                ui.run_code("DUP".to_owned());
            }
        } else if !tokens::is_command(text, dialect) && interpreter::is_open(dialect, text) {
            self.line.insert("\n");
        } else {
            let job = Job::Line(self.line.set(""), self.line.editing.take());
            self.line.cleared = None;
            ui.start(job);
        }
    }

    /// Puts a line that has failed back, unless something else has been typed since.
    pub fn take_back(&mut self, job: &Job, error: &Error) {
        if let Job::Formula(text) = job
            && self.is_empty()
        {
            self.open_formula();
            self.line.set(text);
            self.line.culprit = Some(preview::culprit(error, text).unwrap_or_default());
        }
        if let Job::Line(text, editing) = job
            && self.line.editor.is_blank()
            && self.mode == Mode::Line
        {
            let offset = editing.as_ref().map_or(0, |editing| editing.before.len());
            let culprit = preview::culprit(error, &job.line().unwrap_or_default());
            self.line.set(text);
            self.line.editing = editing.clone();
            // Even with no token to blame, the line is known to have failed.
            let Range { start, end } = culprit.unwrap_or_default();
            self.line.culprit = Some(start.saturating_sub(offset)..end.saturating_sub(offset));
        }
    }

    fn recall(&mut self, older: bool, ui: &mut Ui) {
        let line = &mut self.line;
        // A recalled line of several rows is passed over whole, until it is edited.
        if line.recall.is_none() && line.editor.change_row(older) {
            return;
        }
        let (back, draft) =
            line.recall.take().unwrap_or_else(|| (0, line.editor.text().to_owned()));
        let history = ui.calculator.history().iter().rev().map(|entry| &entry.line);
        let mut lines: Vec<_> =
            line.cleared.iter().chain(history).filter(|text| !text.trim().is_empty()).collect();
        lines.insert(0, &draft);
        lines.dedup();
        let back = moved(back, if older { 1 } else { -1 }, lines.len());
        let text = lines[back].clone();
        line.set(&text);
        line.recall = (back > 0).then_some((back, draft));
    }

    fn complete(&mut self, ui: &mut Ui) {
        let before = self.line.editor.before_cursor();
        let completion = Completion::of(before, ui.state(), self.dialect(ui));
        let (typed, common) = (before.len() - completion.start, completion.common_start());
        self.line.touch();
        match &completion.candidates[..] {
            [] => ui.notify("nothing starts like that"),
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
        if let Some(completion) = &mut self.line.completion {
            self.line.editor.replace_from(completion.start, completion.cycle(backwards));
        }
    }

    /// Adds a word to what is typed.
    pub fn insert_word(&mut self, word: &str, ui: &mut Ui) {
        self.go_to_line(ui);
        let before = self.line.editor.before_cursor();
        let is_apart = !before.ends_with(|last: char| !last.is_whitespace());
        self.line.insert(&format!("{}{word} ", if is_apart { "" } else { " " }));
    }

    /// Where the previewed start of the line ends: after the word under the cursor.
    pub fn previewed_end(&self, scene: &Scene) -> usize {
        let (editor, dialect) = (&self.line.editor, self.dialect(scene));
        let start = editor.landmark(editor.cursor(), dialect);
        let (text, cursor) = editor.near_cursor(dialect);
        let word_end = tokens::at_cursor(text, cursor, dialect).map_or(0, |(_, range)| range.end);
        let mut end = 0;
        for stop in tokens::stops_inside(start.closers.len(), text, dialect) {
            if end >= word_end {
                break;
            }
            end = stop;
        }
        match end {
            // What is open at the landmark is never closed, so the last stop comes before it.
            0 if start.offset > 0 => editor.last_stop_before(start.offset),
            end => start.offset + end,
        }
    }

    pub fn preview_request(&self, scene: &Scene) -> Option<PreviewRequest> {
        let is_elsewhere = self.stepper.is_some() || self.amending.is_some();
        if scene.is_running || is_elsewhere || scene.focus != Focus::Input {
            return None;
        }
        let (code, dialect) = match self.mode {
            Mode::Keys => (self.keys.number()?, Dialect::Walc),
            // A line that has failed changed nothing, and the deque should look it.
            Mode::Line
                if self.line.culprit.is_some()
                    && self.line.editor.cursor() == self.line.editor.text().len() =>
            {
                return None;
            }
            Mode::Line => {
                let (text, dialect) =
                    (&self.line.editor.text()[..self.previewed_end(scene)], self.dialect(scene));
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
        let is_walc_line = self.mode == Mode::Line && dialect == Dialect::Walc;
        let line = (is_walc_line && self.line.editing.is_none())
            .then(|| self.line.editor.text().to_owned());
        let is_formula = self.line.formula.is_some();
        Some(PreviewRequest { code, line, is_formula, dialect, revision: scene.revision })
    }
}
