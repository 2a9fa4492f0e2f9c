//! How a script is run, and what carries over from one piece of it to the next.

use super::origins::Flow;
use crate::engine::vm::Locals;
use crate::session::Entry;

#[derive(Default)]
pub struct Run {
    /// Whether each line is an entry in the history and a step of undo.
    pub(super) is_recorded: bool,
    /// Whether it was typed on the screen, where several lines are one step.
    pub(super) is_typed: bool,
    /// Whether it has run before, so that commands which only have effects are passed over.
    pub(super) is_repeat: bool,
    pub(super) tracks_origins: bool,
    /// Whether its entries are only looked at, and never kept.
    pub(super) is_previewed: bool,
    /// How many scripts are loading this one.
    pub(super) depth: usize,
    /// Whether the outermost of those is recorded.
    pub(super) is_in_recorded: bool,
    /// Whether keys made it or the history kept it, so that only `reading` makes a formula of it.
    pub(super) is_rpn: bool,
    /// Whether the user has asked for it to be read as one formula.
    pub(super) is_formula: bool,
    /// How it was read when it first ran, if any of it was a formula.
    pub(super) reading: Option<String>,
    pub(super) locals: Locals,
    /// How variables flowed through the running line, if it was tracked.
    pub(super) flow: Flow,
}

impl Run {
    pub fn new(is_recorded: bool) -> Self {
        Self { is_recorded, ..Self::default() }
    }

    /// Whether it is part of a line that goes into the history.
    pub(super) fn is_remembered(&self) -> bool {
        self.is_recorded || self.is_in_recorded
    }

    pub(super) fn repeated() -> Self {
        Self { is_repeat: true, ..Self::default() }
    }

    pub(super) fn replayed() -> Self {
        Self { is_recorded: true, is_rpn: true, ..Self::repeated() }
    }

    /// Has the next line read as this entry was. An edited line is read afresh, unless the user
    /// asked for a formula.
    pub(super) fn read_like(&mut self, entry: Option<&Entry>, is_edited: bool) {
        self.is_rpn = !is_edited;
        self.is_formula = entry.is_some_and(|entry| entry.is_formula);
        self.reading = entry.filter(|_| !is_edited).and_then(|entry| entry.reading.clone());
    }
}
