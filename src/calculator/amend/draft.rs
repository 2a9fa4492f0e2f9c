//! The end of the history, with edits that are not yet kept.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use super::outside::OutsideChanges;
use crate::calculator::timeline::Checkpoint;
use crate::calculator::{Calculator, Snapshot};
use crate::engine::error::{Error, Result};
use crate::engine::settings::Dialect;
use crate::session::Entry;

/// It starts with no lines, and takes in older ones as they are needed. A clone shares them.
#[derive(Clone)]
pub struct Draft {
    /// The calculator as it is without the edits.
    pub(super) base: Arc<Calculator>,
    /// Oldest first.
    pub(super) lines: VecDeque<DraftLine>,
    /// How many entries of the history, and how many steps of undo, lie before the lines.
    entries_before: usize,
    steps_before: usize,
    /// The state before the oldest line, unless that is the present state.
    start: Option<Arc<Checkpoint>>,
}

#[derive(Clone)]
pub struct DraftLine {
    /// `None` for a line that was inserted.
    pub(super) original: Option<Arc<Original>>,
    edit: Option<Arc<str>>,
    pub dialect: Dialect,
}

pub(super) struct Original {
    pub entry: Arc<Entry>,
    /// The state before it, if it made a change that stands.
    pub before: Option<Arc<Checkpoint>>,
    /// The state before the next such line, unless that is the present state.
    pub after: Option<Arc<Checkpoint>>,
    /// How many steps of undo lie before it.
    pub steps_before: usize,
    pub outside: OnceLock<OutsideChanges>,
}

impl DraftLine {
    pub fn entry(&self) -> Option<&Arc<Entry>> {
        self.original.as_ref().map(|original| &original.entry)
    }

    /// A blank text deletes the line.
    pub fn text(&self) -> &str {
        self.edit.as_deref().or(self.entry().map(|entry| entry.line.as_str())).unwrap_or("")
    }

    pub fn is_edited(&self) -> bool {
        self.edit.is_some()
    }

    /// A line that failed, only looked or was undone stays as it is.
    pub fn runs(&self) -> bool {
        self.entry().is_none_or(|entry| entry.applied)
    }
}

impl Draft {
    pub fn new(calculator: &Calculator) -> Self {
        Self {
            base: Arc::new(calculator.clone()),
            lines: VecDeque::new(),
            entries_before: calculator.history.len(),
            steps_before: calculator.undo.len(),
            start: None,
        }
    }

    pub fn lines(&self) -> &VecDeque<DraftLine> {
        &self.lines
    }

    /// How many entries of the history are older than its lines.
    pub fn entries_before(&self) -> usize {
        self.entries_before
    }

    /// Takes in the latest older line that runs, with the entries after it, and returns how many
    /// lines that puts in front.
    pub fn include_older(&mut self) -> Result<usize> {
        let (history, undo) = (&self.base.history, &self.base.undo);
        let index = (0..self.entries_before).rfind(|&index| history[index].applied);
        let index = index.ok_or_else(|| Error::failed("there is no earlier line"))?;
        let step = (0..self.steps_before).rfind(|&step| undo[step].amendment.is_none());
        let step = step.filter(|&step| undo[step].entry == history[index].serial);
        let step = step.ok_or_else(|| {
            Error::failed("earlier lines can't be edited, since undo no longer reaches them")
        })?;
        if history[index].is_final {
            return Err(Error::failed(
                "earlier lines can't be edited, since a loaded session or rows of input came after them",
            ));
        }
        for entry in (index..self.entries_before).rev().map(|index| &history[index]) {
            let original = Original {
                entry: Arc::clone(entry),
                before: entry.applied.then(|| Arc::clone(&undo[step])),
                after: self.start.clone(),
                steps_before: if entry.applied { step } else { self.steps_before },
                outside: OnceLock::new(),
            };
            let (original, dialect) = (Some(Arc::new(original)), entry.dialect);
            self.lines.push_front(DraftLine { original, edit: None, dialect });
        }
        (self.steps_before, self.start) = (step, Some(Arc::clone(&undo[step])));
        Ok(std::mem::replace(&mut self.entries_before, index) - index)
    }

    /// Takes in lines until the first is the entry with this serial, which must be one that runs.
    pub fn include_from(&mut self, serial: u64) -> Result<()> {
        let first = |draft: &Self| Some(draft.lines.front()?.entry()?.serial);
        while first(self).is_none_or(|first| first > serial) {
            self.include_older()?;
        }
        Ok(())
    }

    pub fn set_text(&mut self, index: usize, text: &str) {
        let line = &mut self.lines[index];
        let is_original = line.entry().map_or(text.trim().is_empty(), |entry| entry.line == text);
        line.edit = (!is_original).then(|| text.into());
    }

    /// Has a line count as edited even if its text is the same, so that its effects happen again.
    pub fn rerun(&mut self, index: usize) {
        self.lines[index].edit = Some(self.lines[index].text().into());
    }

    /// Adds an empty line at an index, in the dialect of its neighbour.
    pub fn insert(&mut self, index: usize) {
        let neighbour = self.lines.get(index.saturating_sub(1));
        let dialect = neighbour.map_or(self.base.state().settings.dialect, |line| line.dialect);
        self.lines.insert(index, DraftLine { original: None, edit: None, dialect });
    }

    pub fn first_edited(&self) -> Option<usize> {
        self.lines.iter().position(DraftLine::is_edited)
    }

    /// The state at a checkpoint, or the present state for none.
    pub(super) fn at<'a>(&'a self, checkpoint: Option<&'a Arc<Checkpoint>>) -> &'a Snapshot {
        checkpoint.map_or(self.base.now(), |checkpoint| &checkpoint.snapshot)
    }

    /// The lines from an index on that were in the history.
    pub(super) fn originals_from(&self, index: usize) -> impl Iterator<Item = &Original> {
        self.lines.range(index..).filter_map(|line| line.original.as_deref())
    }
}
