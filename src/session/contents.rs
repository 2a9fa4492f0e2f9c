//! What a session holds.

use std::ops::Range;
use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::origins::Origins;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::state::State;
use crate::system::clock::Readings;

/// A clone is cheap, so that a session can be handed to the thread that saves it.
#[derive(Clone, Debug, Default)]
pub struct Session {
    pub state: State,
    pub origins: Origins,
    /// The user's default settings when it was saved, which tell those from its own.
    pub defaults: Settings,
    /// Oldest first.
    pub history: Vector<Arc<Entry>>,
    /// Oldest first.
    pub undo: Vec<UndoStep>,
}

/// One line of the history.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// Rises from each entry to the next.
    pub serial: u64,
    /// As it was typed.
    pub line: String,
    /// The line with each formula written as tokens, which mean the same under any setting. It is
    /// `None` where that is the line itself, and it has as many rows as the line.
    pub reading: Option<String>,
    /// Whether the user asked for it to be read as a formula.
    pub is_formula: bool,
    pub dialect: Dialect,
    /// What it printed, cut short if that was long.
    pub output: String,
    /// An abbreviated form of the top value afterwards, if the line changed it.
    pub result: String,
    /// Whether that value is approximate.
    pub approximate: bool,
    /// That value or else the one that it stored, if it is small.
    pub answer: Option<Arc<Answer>>,
    /// What is shown in its place: the size of a large collection, or an integer in the base that
    /// it was worked out in.
    pub summary: Option<String>,
    /// The variables that it gave values, in that order.
    pub stores: Vec<Store>,
    /// Whether it stored one variable, and left the deque as it was.
    pub only_stores: bool,
    /// The message, if it failed.
    pub error: Option<String>,
    /// Whether it made a change that still stands: not if it failed, only looked, or was undone.
    pub applied: bool,
    /// Whether it and earlier lines can't be edited, because running it again would not give the
    /// state that followed it: it loaded a session, or rows of input came next.
    pub is_final: bool,
    /// Whether it came from a file, and was not typed since walc started.
    pub is_loaded: bool,
    /// What the clock showed it.
    pub clock: Readings,
}

/// A variable that a line gave a value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Store {
    pub name: String,
    /// The variables that the value was computed from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<String>,
    /// Whether it had that value already.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub same: bool,
}

impl Entry {
    /// The line as a script would have it.
    pub fn code(&self) -> &str {
        self.reading.as_deref().unwrap_or(&self.line)
    }
}

#[derive(Clone, Debug, Default)]
pub struct UndoStep {
    /// The state before the line.
    pub state: State,
    pub origins: Origins,
    /// The serial of the line's entry, or 0.
    pub entry: u64,
    /// Set if the step takes back a change to earlier lines.
    pub amendment: Option<Amendment>,
}

/// The end of the history as it was before an amendment.
#[derive(Clone, Debug)]
pub struct Amendment {
    /// The serials of the entries that took its place, and how many steps of undo came with them.
    pub serials: Range<u64>,
    pub steps: usize,
    pub history: Vector<Arc<Entry>>,
    /// Oldest first. None of them is an amendment.
    pub undo: Vec<UndoStep>,
}
