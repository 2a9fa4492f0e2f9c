//! The editor of a sheet. While one is open it has the whole screen and all the keys, and the
//! session waits beneath it.

mod answers;
mod buffer;
mod dialogs;
mod draw;
mod export;
mod files;
mod keys;
mod margins;
mod paragraph;
mod runner;
mod saver;
mod search;

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::Instant;

pub use dialogs::{Decision, Origin};
pub use draw::draw;
pub use files::chooser;

use self::answers::Answers;
use self::buffer::Buffer;
use self::draw::ShownRow;
use self::export::Exports;
use self::saver::Saver;
use self::search::Search;
use crate::calculator::Calculator;
use crate::engine::chart::Chart;
use crate::engine::settings::Settings;
use crate::sheet::Lines;
use crate::sheet::file::SheetFile;
use crate::tui::app::Ui;
use crate::tui::input::completion::Completion;

pub struct SheetEditor {
    buffer: Buffer,
    answers: Answers,
    saver: Saver,
    exports: Exports,
    search: Search,
    completion: Option<Completion>,
    /// What was last cut or copied.
    pub clipboard: String,
    /// What the palette tries its words on.
    pub calculator: Calculator,
    /// Whether walc was started for the sheet, so that there is no session to go back to.
    pub is_alone: bool,
    /// The first line in view. Drawing keeps the cursor in view, unless the wheel has moved away.
    top: Cell<usize>,
    follows_cursor: bool,
    /// Where the last frame has the text, for the mouse.
    shown: RefCell<Vec<ShownRow>>,
    /// The charts that were last drawn, since a large one takes longer than a frame should.
    charts: RefCell<Vec<(Arc<Chart>, ratatui::buffer::Buffer)>>,
}

impl SheetEditor {
    fn new(file: SheetFile, lines: Lines, settings: Settings, is_alone: bool) -> Self {
        let buffer = Buffer::new(lines);
        Self {
            answers: Answers::new(buffer.lines().len(), settings),
            buffer,
            saver: Saver::new(file),
            exports: Exports::default(),
            search: Search::default(),
            completion: None,
            clipboard: String::new(),
            calculator: Calculator::new(),
            is_alone,
            top: Cell::new(0),
            follows_cursor: true,
            shown: RefCell::default(),
            charts: RefCell::default(),
        }
    }

    /// Tells the answers of the edits, and says whether there were any.
    fn take_edits(&mut self) -> bool {
        let splices = std::mem::take(&mut self.buffer.splices);
        splices.iter().for_each(|splice| self.answers.edit(*splice, self.buffer.lines()));
        !splices.is_empty()
    }

    fn note_edits(&mut self) {
        if self.take_edits() {
            self.saver.note_edit();
        }
    }

    /// Takes the text that the file already has.
    fn load(&mut self, lines: Lines) {
        self.completion = None;
        self.buffer.replace_all(lines);
        self.take_edits();
    }

    pub fn name(&self) -> String {
        files::name_of(&self.saver.status.path)
    }

    /// Takes in the results of its background work, and starts more.
    pub fn refresh(&mut self, ui: &mut Ui) {
        if let Some(lines) = self.saver.refresh(self.buffer.lines(), ui.workers) {
            self.load(lines);
            ui.notify(format!("another program changed {}, and this is its new text", self.name()));
        }
        self.answers.refresh(self.buffer.lines(), self.buffer.row(), ui.workers);
        self.refresh_export(ui.workers).into_iter().for_each(|outcome| ui.tell(outcome));
    }

    pub fn is_working(&self) -> bool {
        self.answers.is_working() || self.exports.is_working()
    }

    pub fn wakeup(&self) -> Option<Instant> {
        self.answers.wakeup().into_iter().chain(self.saver.wakeup()).min()
    }
}

#[cfg(test)]
impl SheetEditor {
    pub fn is_saved(&self) -> bool {
        self.saver.is_saved()
    }

    pub fn slow_row(&self) -> Option<usize> {
        self.answers.slow_row()
    }

    /// Each line's text and outcome.
    pub fn describe(&self) -> Vec<String> {
        let described = self.answers.all().map(|(rows, outcome)| {
            let text = Vec::from_iter(rows.map(|row| &self.buffer.lines()[row].text));
            let answers =
                outcome.answers.iter().map(|it| it.value.abbreviated(&outcome.settings, 80));
            format!("{text:?} {:?} {:?}", Vec::from_iter(answers), outcome.failure())
        });
        described.collect()
    }
}
