//! The calculator's present, its past and its undone future.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::Arc;

use imbl::Vector;

use super::origins::Origins;
use crate::engine::error::Result;
use crate::engine::settings::{SETTINGS, Settings};
use crate::engine::state::State;
use crate::session::{Autosaver, Entry, Session, UndoStep};
use crate::system::memory;

/// The most entries in the history, and the most steps of undo.
const REMEMBERED: usize = 10_000;
/// No more undo steps than this go into a session.
const SAVED_STEPS: usize = 100;

/// A state, with how its top values were made.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub state: State,
    pub origins: Origins,
}

/// A state to go back or forward to, across the history entry with this serial.
#[derive(Debug)]
struct Checkpoint {
    snapshot: Snapshot,
    entry: u64,
}

/// A clone is cheap. The screen runs each line on one, and takes it up if the line is not stopped.
#[derive(Clone)]
pub struct Calculator {
    pub(super) now: Snapshot,
    /// The settings that a new session starts with, and that `:reset` restores.
    pub(super) defaults: Settings,
    /// Whether those come from the config, which only the screen reads, or from a session.
    pub(super) is_configured: bool,
    history: Vector<Arc<Entry>>,
    undo: Vector<Arc<Checkpoint>>,
    redo: Vector<Arc<Checkpoint>>,
    /// Saves the session that this calculator is on, if it is on one.
    pub(super) autosaver: Option<Arc<Autosaver>>,
    /// The session files that it has saved or loaded, latest last. It may save to them unasked.
    pub(super) known_files: Vec<PathBuf>,
    /// What `:reload` loads.
    pub(super) last_loaded: Option<PathBuf>,
    /// The serial of the history's last entry when `:save` last wrote a file.
    pub(super) saved_serial: Option<u64>,
}

impl Calculator {
    pub fn new() -> Self {
        Self::resume(Session::default())
    }

    pub fn resume(session: Session) -> Self {
        let plain = |state| Snapshot { state, origins: Origins::default() };
        let undo = session
            .undo
            .into_iter()
            .map(|step| Arc::new(Checkpoint { snapshot: plain(step.state), entry: step.entry }));
        Self {
            now: plain(seeded(session.state)),
            defaults: session.defaults,
            is_configured: false,
            history: session.history,
            undo: undo.collect(),
            redo: Vector::new(),
            autosaver: None,
            known_files: Vec::new(),
            last_loaded: None,
            saved_serial: None,
        }
    }

    /// What is saved of it.
    pub fn session(&self) -> Session {
        let recent = self.undo.iter().rev().take(SAVED_STEPS).rev();
        let undo =
            recent.map(|step| UndoStep { state: step.snapshot.state.clone(), entry: step.entry });
        Session {
            state: self.now.state.clone(),
            defaults: self.defaults,
            history: self.history.clone(),
            undo: undo.collect(),
        }
    }

    pub fn now(&self) -> &Snapshot {
        &self.now
    }

    pub fn state(&self) -> &State {
        &self.now.state
    }

    /// For changes that are no step of undo: flags, config, and the rows of a batch run.
    pub fn state_mut(&mut self) -> &mut State {
        &mut self.now.state
    }

    /// Oldest first.
    pub fn history(&self) -> &Vector<Arc<Entry>> {
        &self.history
    }

    /// Whether some line whose change still stands has such a word in it.
    pub fn has_mentioned(&self, is_it: impl Fn(&str) -> bool) -> bool {
        let mut applied = self.history.iter().filter(|entry| entry.applied);
        applied.any(|entry| {
            entry.line.split(|next: char| next.is_whitespace() || "{}".contains(next)).any(&is_it)
        })
    }

    /// Takes up the user's default settings, and applies each that the session has left alone: one
    /// that has its earlier default, and that no line names, as `:set angle rad` and `RAD` do.
    pub fn set_defaults(&mut self, defaults: Settings) -> Result<()> {
        for setting in SETTINGS {
            let [current, old, new] =
                [&self.now.state.settings, &self.defaults, &defaults].map(setting.get);
            let names_it = |word: &str| {
                word.eq_ignore_ascii_case(setting.name)
                    || (setting.name == "angle" && word.eq_ignore_ascii_case(&current))
            };
            if current == old && old != new && !self.has_mentioned(names_it) {
                self.now.state.settings.set(setting.name, &new)?;
            }
        }
        (self.defaults, self.is_configured) = (defaults, true);
        Ok(())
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

    pub(super) fn snapshot(&mut self) -> Snapshot {
        Snapshot { state: self.now.state.snapshot(), origins: self.now.origins.clone() }
    }

    pub(super) fn replace_state(&mut self, state: State) {
        self.now = Snapshot { state: seeded(state), origins: Origins::default() };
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

/// The engine has no source of chance, so a state that has never been seeded is seeded here.
fn seeded(mut state: State) -> State {
    if state.random == 0 {
        state.random = RandomState::new().hash_one(0);
    }
    state
}
