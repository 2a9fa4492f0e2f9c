//! What both frontends share: running lines, colon commands, the history and undo.

mod amend;
mod capture;
mod commands;
mod compact;
mod dry_run;
mod evaluation;
mod frontend;
mod lineage;
mod lines;
mod loaded_code;
mod origins;
mod rereading;
mod results;
mod run;
mod session_file;
mod snapshot;
mod startup;
mod stepping;
mod timeline;

#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use imbl::Vector;

pub use amend::{Draft, Failure, HeldEffects, Purpose, Replay, ReplayHost, run_command_again};
pub use capture::Capture;
pub use commands::{
    Argument, COMMANDS, Command, Example, examples, is_command, is_load, saved_equations,
};
pub use frontend::{Frontend, Request};
pub use lineage::Lineage;
pub use lines::slip_of_base;
pub use run::Run;
pub use snapshot::Snapshot;
pub use stepping::{Point, Stop, Stride};

use self::timeline::Checkpoint;
use crate::engine::settings::Settings;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::session::{Autosaver, Entry, Session};

/// A clone is cheap. The screen runs each line on one, and takes it up if the line is not stopped.
#[derive(Clone)]
pub struct Calculator {
    now: Snapshot,
    /// The settings that a new session starts with, and that `:reset` restores.
    defaults: Settings,
    /// Whether those come from the config, which only the screen reads, or from a session.
    is_configured: bool,
    history: Vector<Arc<Entry>>,
    /// The serial of the next entry. No serial is used twice, since undo can bring entries back.
    next_serial: u64,
    undo: Vector<Arc<Checkpoint>>,
    redo: Vector<Arc<Checkpoint>>,
    /// Saves the session that this calculator is on, if it is on one.
    autosaver: Option<Arc<Autosaver>>,
    /// The session files that it has saved or loaded, latest last. It may save to them unasked.
    known_files: Vec<PathBuf>,
    /// What `:reload` loads.
    last_loaded: Option<PathBuf>,
    /// The serial of the history's last entry when `:save` last wrote a file.
    saved_serial: Option<u64>,
    /// Whether the running line has replaced the state with that of a file.
    has_loaded_session: bool,
    /// init.walc, once it has run.
    init_script: Option<Arc<Source>>,
    /// While init.walc runs on an emptied state, the session that a save must write.
    set_aside: Option<Arc<Session>>,
}

impl Calculator {
    pub fn new() -> Self {
        Self::resume(Session::default())
    }

    pub fn resume(session: Session) -> Self {
        let amendments = session.undo.iter().filter_map(|step| step.amendment.as_ref());
        let histories = amendments.map(|amendment| &amendment.history).chain([&session.history]);
        let serials = histories.filter_map(|history| Some(history.back()?.serial));
        let next_serial = serials.max().unwrap_or(0) + 1;
        Self {
            now: Snapshot::loaded(session.state, session.origins),
            next_serial,
            defaults: session.defaults,
            is_configured: false,
            history: session.history,
            undo: session.undo.into_iter().map(Checkpoint::loaded).collect(),
            redo: Vector::new(),
            autosaver: None,
            known_files: Vec::new(),
            last_loaded: None,
            saved_serial: None,
            has_loaded_session: false,
            init_script: None,
            set_aside: None,
        }
    }

    /// What is saved of it.
    pub fn session(&self) -> Session {
        match &self.set_aside {
            Some(session) => Session::clone(session),
            None => Session {
                state: self.now.state.clone(),
                origins: self.now.origins.clone(),
                defaults: self.defaults,
                history: self.history.clone(),
                undo: self.saved_steps(),
            },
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

    fn snapshot(&mut self) -> Snapshot {
        self.now.state.deque.share();
        self.now.clone()
    }
}
