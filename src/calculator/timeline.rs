//! The history of lines, and moving through it with undo and redo.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use imbl::Vector;

use super::{Calculator, Snapshot};
use crate::engine::settings::Settings;
use crate::session::{Amendment, Entry, UNDO_STEPS, UndoStep};
use crate::system::memory;

/// The most entries in the history, and the most steps of undo.
const REMEMBERED: usize = 10_000;
/// Each amendment holds those that it overlaps, but only so deep, or they could never be freed.
const NESTED_AMENDMENTS: usize = 100;
/// How far from its old place a value is looked for, when asking which line made it.
const MOVED_WITHIN: usize = 64;

/// A state to go back or forward to, across the history entry with this serial.
#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    pub snapshot: Snapshot,
    pub entry: u64,
    /// An amendment has no entry. It lies above the steps of its lines, so one undo crosses it all.
    pub amendment: Option<OtherEnd>,
    /// For a step of redo: going back to a line passed over this amendment, and left it standing.
    was_passed: bool,
}

/// The end of the history on the other side of an amendment.
#[derive(Clone, Debug)]
pub(super) struct OtherEnd {
    /// The serials of the entries that it replaces, and how many steps of undo go with them.
    serials: Range<u64>,
    steps: usize,
    history: Vector<Arc<Entry>>,
    undo: Vector<Arc<Checkpoint>>,
    /// How deep amendments nest within it.
    depth: usize,
}

impl Checkpoint {
    fn new(snapshot: Snapshot, entry: u64, amendment: Option<OtherEnd>) -> Arc<Self> {
        Arc::new(Self { snapshot, entry, amendment, was_passed: false })
    }

    pub fn loaded(step: UndoStep) -> Arc<Self> {
        let amendment = step.amendment.map(|Amendment { serials, steps, history, undo }| {
            let undo = undo.into_iter().map(Self::loaded).collect();
            OtherEnd { serials, steps, history, undo, depth: 0 }
        });
        Self::new(Snapshot::loaded(step.state, step.origins), step.entry, amendment)
    }

    fn saved(&self) -> UndoStep {
        let amendment = self.amendment.as_ref().map(|other| {
            let lines = other.undo.iter().rev().filter(|step| step.amendment.is_none());
            // One more than is saved shows that some are left out.
            let mut undo: Vec<_> = lines.take(UNDO_STEPS + 1).map(|step| step.saved()).collect();
            undo.reverse();
            let (serials, history) = (other.serials.clone(), other.history.clone());
            Amendment { serials, steps: other.steps, history, undo }
        });
        let Snapshot { state, origins, .. } = self.snapshot.clone();
        UndoStep { state, origins, entry: self.entry, amendment }
    }
}

impl Calculator {
    /// The steps of undo that go into a session, oldest first.
    pub(super) fn saved_steps(&self) -> Vec<UndoStep> {
        self.undo.iter().rev().take(UNDO_STEPS).rev().map(|step| step.saved()).collect()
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

    /// For each line that undo reaches, by its serial: the states before it and before the next.
    pub(super) fn states_around_lines(&self) -> HashMap<u64, [&Snapshot; 2]> {
        let steps = self.undo.iter().filter(|step| step.amendment.is_none());
        let afterwards = steps.clone().skip(1).map(|step| &step.snapshot).chain([self.now()]);
        steps.zip(afterwards).map(|(step, after)| (step.entry, [&step.snapshot, after])).collect()
    }

    /// Takes back the latest change, and returns its entry's serial, which is 0 for an amendment.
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
        while self.redo.back().is_some_and(|next| next.was_passed) {
            self.undo.extend(self.redo.pop_back().map(|next| with_passed(&next, false)));
        }
        Some(step.entry)
    }

    /// Undoes or redoes its way to the state just after an entry, if that is still within reach.
    pub fn go_to_entry(&mut self, serial: u64) -> bool {
        let mut moved = self.clone();
        while let Some(last) = moved.undo.iter().rfind(|step| step.amendment.is_none())
            && last.entry > serial
        {
            while moved.undo.back().is_some_and(|step| step.amendment.is_some()) {
                moved.redo.extend(moved.undo.pop_back().map(|step| with_passed(&step, true)));
            }
            moved.undo();
        }
        while moved.redo.back().is_some_and(|step| step.amendment.is_none() && step.entry <= serial)
        {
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

    /// The serial of the line that made the value at this depth, if undo reaches so far back.
    pub fn line_that_made(&self, depth: usize) -> Option<u64> {
        let mut after = self.state();
        let (position, value) = (after.position, after.deque.get(depth)?);
        let mut index = after.deque.len() - 1 - depth;
        for step in self.undo.iter().rev().filter(|step| step.amendment.is_none()) {
            let before = &step.snapshot.state;
            let Some((old, new)) = before.deque_at(position).zip(after.deque_at(position)) else {
                return Some(step.entry);
            };
            let untouched = old.common_bottom(new);
            if index >= untouched {
                // The line may only have moved it, from nearby or from either end.
                let near = index.saturating_sub(MOVED_WITHIN)..index + MOVED_WITHIN;
                let places = near.chain([0, old.len().saturating_sub(1)]).filter(|place| {
                    (untouched..old.len()).contains(place)
                        && old.get(old.len() - 1 - place).is_some_and(|old| old.is_copy_of(value))
                });
                match places.min_by_key(|place| place.abs_diff(index)) {
                    Some(place) => index = place,
                    None => return Some(step.entry),
                }
            }
            after = before;
        }
        None
    }

    /// Keeps the lines so far from being edited, after a change that the history doesn't show.
    pub fn close_history(&mut self) {
        if let Some(entry) = self.history.iter_mut().rfind(|entry| entry.applied) {
            Arc::make_mut(entry).is_final = true;
        }
    }

    /// Puts a replay's state, entries and steps in place of those from a serial and a step on, as
    /// one step of undo.
    pub(super) fn replace_end(&mut self, from: Option<(u64, usize)>, replay: Self) {
        let (serial, step) = from.unwrap_or((self.next_serial, self.undo.len()));
        let (serials, steps) = (serial..self.next_serial, self.undo.len() - step);
        let amended =
            OtherEnd { serials, steps, history: replay.history, undo: replay.undo, depth: 0 };
        let mut replaced = self.exchange_end(&amended);
        if replaced.depth > NESTED_AMENDMENTS {
            replaced.undo.retain(|step| step.amendment.is_none());
            replaced.depth = 0;
        }
        let before = std::mem::replace(&mut self.now, replay.now);
        self.undo.push_back(Checkpoint::new(before, 0, Some(replaced)));
        self.redo.clear();
        self.next_serial = replay.next_serial;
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
        entry.serial = self.next_serial;
        self.next_serial += 1;
        entry.applied = before.is_some();
        if let Some(snapshot) = before {
            self.undo.push_back(Checkpoint::new(snapshot, entry.serial, None));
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
        let amendment = step.amendment.as_ref().map(|other| self.exchange_end(other));
        Checkpoint::new(snapshot, step.entry, amendment)
    }

    /// Puts another end on the history, and returns the one that it had.
    fn exchange_end(&mut self, other: &OtherEnd) -> OtherEnd {
        let index = |history: &Vector<Arc<Entry>>, serial| {
            history
                .binary_search_by_key(&serial, |entry| entry.serial)
                .unwrap_or_else(|index| index)
        };
        let mut history = self.history.split_off(index(&self.history, other.serials.start));
        self.history.append(history.split_off(index(&history, other.serials.end)));
        let ends = other.history.front().zip(other.history.back());
        let here = other.serials.start..other.serials.start;
        let serials = ends.map_or(here, |(first, last)| first.serial..last.serial + 1);
        let later = self.history.split_off(index(&self.history, serials.start));
        self.history.append(other.history.clone());
        self.history.append(later);

        let undo = self.undo.split_off(self.undo.len().saturating_sub(other.steps));
        self.undo.append(other.undo.clone());
        let depths = undo.iter().filter_map(|step| Some(step.amendment.as_ref()?.depth + 1));
        let depth = depths.max().unwrap_or(0);
        OtherEnd { serials, steps: other.undo.len(), history, undo, depth }
    }
}

fn with_passed(step: &Checkpoint, was_passed: bool) -> Arc<Checkpoint> {
    Arc::new(Checkpoint { was_passed, ..step.clone() })
}
