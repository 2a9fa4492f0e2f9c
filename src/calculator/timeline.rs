//! The history of lines, and moving through it with undo and redo.

use std::sync::Arc;

use imbl::Vector;

use super::{Calculator, Snapshot};
use crate::engine::settings::Settings;
use crate::session::{Entry, UndoStep};
use crate::system::memory;

/// The most entries in the history, and the most steps of undo.
const REMEMBERED: usize = 10_000;
/// No more undo steps than this go into a session.
const SAVED_STEPS: usize = 100;

/// A state to go back or forward to, across the history entry with this serial.
#[derive(Debug)]
pub(super) struct Checkpoint {
    snapshot: Snapshot,
    entry: u64,
}

impl Checkpoint {
    pub fn loaded(step: UndoStep) -> Arc<Self> {
        Arc::new(Self { snapshot: Snapshot::loaded(step.state), entry: step.entry })
    }
}

impl Calculator {
    /// The steps of undo that go into a session, oldest first.
    pub(super) fn saved_steps(&self) -> Vec<UndoStep> {
        let recent = self.undo.iter().rev().take(SAVED_STEPS).rev();
        recent
            .map(|step| UndoStep { state: step.snapshot.state.clone(), entry: step.entry })
            .collect()
    }

    /// Oldest first.
    pub fn history(&self) -> &Vector<Arc<Entry>> {
        &self.history
    }

    /// The settings that the history's first change ran with, as far as they are still known.
    pub(super) fn first_settings(&self) -> Settings {
        let first = self.history.iter().find(|entry| entry.applied).map(|entry| entry.serial);
        let step = self.undo.front().filter(|step| Some(step.entry) == first);
        step.map_or(self.defaults, |step| step.snapshot.state.settings)
    }

    /// Takes back the latest change, and returns its entry's serial.
    pub fn undo(&mut self) -> Option<u64> {
        let step = self.undo.pop_back()?;
        let left = self.cross(&step, false);
        self.redo.push_back(left);
        Some(step.entry)
    }

    pub fn redo(&mut self) -> Option<u64> {
        let step = self.redo.pop_back()?;
        let left = self.cross(&step, true);
        self.undo.push_back(left);
        Some(step.entry)
    }

    /// Undoes or redoes its way to the state just after an entry, if that is still within reach.
    pub fn go_to_entry(&mut self, serial: u64) -> bool {
        let mut moved = self.clone();
        while moved.undo.back().is_some_and(|step| step.entry > serial) {
            moved.undo();
        }
        while moved.redo.back().is_some_and(|step| step.entry <= serial) {
            moved.redo();
        }
        // The entry's own change must stand, unless it made none; and no later one may.
        let later_stand = moved
            .history
            .iter()
            .rev()
            .take_while(|entry| entry.serial > serial)
            .any(|entry| entry.applied);
        let reached = !later_stand
            && moved.entry(serial).is_some_and(|entry| entry.applied || entry.result.is_empty());
        if reached {
            *self = moved;
        }
        reached
    }

    pub fn entry(&self, serial: u64) -> Option<&Entry> {
        Some(&self.history[self.index_of(serial)?])
    }

    /// Forgets the oldest steps of undo while memory is scarce. A clone would keep them alive, so
    /// this is for the one calculator that lives on.
    pub fn trim(&mut self) {
        while self.undo.len() > 1 && memory::is_scarce() {
            self.undo.pop_front();
        }
    }

    /// Adds an entry to the history and, with the state before it, a step of undo.
    pub(super) fn record(&mut self, mut entry: Entry, before: Option<Snapshot>) {
        entry.serial = self.history.back().map_or(1, |last| last.serial + 1);
        entry.applied = before.is_some();
        if let Some(snapshot) = before {
            self.undo.push_back(Arc::new(Checkpoint { snapshot, entry: entry.serial }));
            self.redo.clear();
        }
        self.history.push_back(Arc::new(entry));
        if self.history.len() > REMEMBERED {
            self.history.pop_front();
        }
        if self.undo.len() > REMEMBERED {
            self.undo.pop_front();
        }
    }

    fn index_of(&self, serial: u64) -> Option<usize> {
        self.history.binary_search_by_key(&serial, |entry| entry.serial).ok()
    }

    /// Goes to a step's state, and returns the step that leads back.
    fn cross(&mut self, step: &Checkpoint, applied: bool) -> Arc<Checkpoint> {
        if let Some(index) = self.index_of(step.entry) {
            Arc::make_mut(&mut self.history[index]).applied = applied;
        }
        let snapshot = self.snapshot();
        self.now = step.snapshot.clone();
        Arc::new(Checkpoint { snapshot, entry: step.entry })
    }
}
