//! What a session holds.

use std::sync::Arc;

use imbl::Vector;

use crate::engine::settings::{Dialect, Settings};
use crate::engine::state::State;

/// A clone is cheap, so that a session can be handed to the thread that saves it.
#[derive(Clone, Debug, Default)]
pub struct Session {
    pub state: State,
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
    pub line: String,
    pub dialect: Dialect,
    /// What it printed, cut short if that was long.
    pub output: String,
    /// An abbreviated form of the top value afterwards, if the line changed it.
    pub result: String,
    /// Whether that value is approximate.
    pub approximate: bool,
    /// The message, if it failed.
    pub error: Option<String>,
    /// Whether it made a change that still stands: not if it failed, only looked, or was undone.
    pub applied: bool,
}

#[derive(Clone, Debug)]
pub struct UndoStep {
    /// The state before the line.
    pub state: State,
    /// The serial of the line's entry.
    pub entry: u64,
}
