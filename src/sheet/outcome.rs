//! What a line of a sheet gave.

use std::ops::Range;
use std::sync::Arc;

use crate::engine::chart::Chart;
use crate::engine::settings::Settings;
use crate::engine::value::Value;

/// A value that a line pushed or stored.
#[derive(Clone, Debug)]
pub struct Answer {
    /// What tells it from the line's other answers: a variable, or a label that a word gave it.
    pub name: Option<Arc<str>>,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The fault is in the line itself.
    Own,
    /// It needs what an earlier line failed to give.
    Earlier,
    /// It uses a file, and the user has not agreed to that.
    Files,
    Stopped,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub cause: Cause,
    pub message: String,
    /// The part of the line's text that is to blame, which may be empty.
    pub culprit: Range<usize>,
}

/// What few lines have.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    pub failure: Option<Failure>,
    pub printed: String,
    pub charts: Vec<Arc<Chart>>,
    pub warnings: Vec<String>,
    /// The files that it would have written, had it not been run for an edit.
    pub unwritten: Vec<String>,
    /// For a total, the rows that it adds.
    pub added_rows: Option<Range<usize>>,
    /// How many more answers there were than are kept.
    pub omitted: usize,
}

/// Code that goes on over several rows has one outcome, which belongs to the last.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub answers: Vec<Answer>,
    /// Those in force after the line, by which its answers are shown.
    pub settings: Settings,
    pub is_formula: bool,
    /// Whether it has left a value on the deque, for a total to add.
    pub has_pushed: bool,
    pub(super) extras: Option<Box<Extras>>,
}

impl Outcome {
    /// For a line that could not be run because of a panic.
    pub fn of_bug() -> Self {
        let message = "a bug in walc stopped the sheet".to_owned();
        let failure = Some(Failure { cause: Cause::Own, message, culprit: 0..0 });
        Self { extras: Some(Box::new(Extras { failure, ..Extras::default() })), ..Self::default() }
    }

    pub fn extras(&self) -> &Extras {
        static NONE: Extras = Extras {
            failure: None,
            printed: String::new(),
            charts: Vec::new(),
            warnings: Vec::new(),
            unwritten: Vec::new(),
            added_rows: None,
            omitted: 0,
        };
        self.extras.as_deref().unwrap_or(&NONE)
    }

    pub(super) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub fn is_total(&self) -> bool {
        self.extras().added_rows.is_some()
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.extras().failure.as_ref()
    }
}
