//! The pieces that the screen's state is made of.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::rows::Pane;
use crate::calculator::Point;
use crate::engine::error::Error;
use crate::engine::source::Place;
use crate::tui::action::Action;
use crate::tui::complete::Completion;
use crate::tui::editor::Editor;
use crate::tui::help::Help;
use crate::tui::job::{Editing, Job, Outcome};
use crate::tui::key::Key;
use crate::tui::menu::Menu;
use crate::tui::preview::Change;
use crate::tui::sheet::Sheet;
use crate::tui::worker::Task;

const SPINNER_FRAME: Duration = Duration::from_millis(100);

pub enum Input {
    Key(Key),
    Paste(String),
    Click(Target),
    /// So many rows down.
    Wheel(Target, isize),
}

/// What lies under the mouse.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// The input, and perhaps an offset in its text.
    Input(Option<usize>),
    /// A pane, and perhaps one of its rows.
    Pane(Pane, Option<usize>),
    Tool,
    Bit(u32),
    /// A hint.
    Action(Action),
    /// The overlay, and perhaps a row of its list.
    Overlay(Option<usize>),
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Line,
    Keys,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Input,
    /// A pane and its selected row: from the bottom in the deque and the history.
    Pane(Pane, usize),
    Tool,
}

/// Something to say, until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

#[derive(Default)]
pub struct Line {
    pub editor: Editor,
    pub completion: Option<Completion>,
    /// The token that the line failed at, until the line is edited.
    pub culprit: Option<Range<usize>>,
    pub editing: Option<Editing>,
    /// How many lines back recall has gone, and what was typed before it started.
    pub(super) recall: Option<(usize, String)>,
    /// The text that was last cleared away, which is the first that recall brings back.
    pub(super) cleared: Option<String>,
}

impl Line {
    /// Starts afresh with this text, and returns the old.
    pub(super) fn set(&mut self, text: &str) -> String {
        self.touch();
        self.editor.set(text)
    }

    pub(super) fn clear(&mut self) {
        let old = self.set("");
        self.editing = None;
        if !old.trim().is_empty() {
            self.cleared = Some(old);
        }
    }

    pub(super) fn touch(&mut self) {
        (self.completion, self.culprit, self.recall) = (None, None, None);
    }

    pub(super) fn insert(&mut self, text: &str) {
        self.touch();
        self.editor.insert(text);
    }
}

pub enum Overlay {
    Help(Help),
    Menu(Box<Menu>),
    Sheet(Sheet),
    /// On a yes the line is entered; with no line, walc quits.
    Confirm {
        question: String,
        line: Option<String>,
    },
    /// The name for work that is in no session.
    SaveAs(String),
}

/// The pane above the others.
pub enum Tool {
    /// With the bit that is selected.
    Bits(u32),
    Chart,
}

pub struct Stepper {
    pub code: String,
    /// The token that is about to run, after the calls that led to it.
    pub trail: Vec<Place>,
    pub change: Change,
    pub in_list: bool,
    pub printed: String,
    pub failure: Option<Error>,
    pub(super) point: Point,
}

pub struct Running {
    pub job: Job,
    pub started: Instant,
    pub(super) task: Task<Outcome>,
    /// Until then input waits for the result, so that fast typing means what slow typing does.
    pub(super) hold_until: Instant,
    pub(super) is_stopping: bool,
}

impl Running {
    pub fn holds_input(&self) -> bool {
        self.is_stopping || Instant::now() < self.hold_until
    }

    pub(super) fn alarm(&self) -> Instant {
        if self.holds_input() { self.hold_until } else { Instant::now() + SPINNER_FRAME }
    }
}
