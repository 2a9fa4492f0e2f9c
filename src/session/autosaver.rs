//! Saving a session in the background, soon after each change.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::contents::Session;
use super::locked_file::LockedSessionFile;
use super::storage::real_path;
use crate::engine::error::Result;

/// Changes that come within this time of the first are saved together.
const GATHER: Duration = Duration::from_millis(250);
const RETRY: Duration = Duration::from_secs(3);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum SaveStatus {
    #[default]
    Saved,
    Pending,
    /// It stays so, and is tried again every few seconds, until a save succeeds.
    Failed(String),
}

/// Holds a session's file for as long as it lives, and saves what is pending when it is dropped.
pub struct Autosaver {
    path: PathBuf,
    shared: Arc<Shared>,
    thread: Mutex<Option<JoinHandle<()>>>,
}

struct Shared {
    /// Taken before the mailbox, and held through a save, so that saves stay in order.
    slot: Mutex<LockedSessionFile>,
    mailbox: Mutex<Mailbox>,
    bell: Condvar,
}

#[derive(Default)]
struct Mailbox {
    pending: Option<Session>,
    status: SaveStatus,
    closing: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Autosaver {
    pub fn new(slot: LockedSessionFile) -> Self {
        let path = slot.path().to_owned();
        let shared =
            Shared { slot: Mutex::new(slot), mailbox: Mutex::default(), bell: Condvar::new() };
        Self { path, shared: Arc::new(shared), thread: Mutex::default() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the path leads to its file.
    pub fn keeps(&self, path: &Path) -> bool {
        real_path(path) == real_path(&self.path)
    }

    pub fn status(&self) -> SaveStatus {
        locked(&self.shared.mailbox).status.clone()
    }

    /// Has the session saved soon. This never waits for the disk.
    pub fn submit(&self, session: Session) {
        self.shared.post(session);
        let mut thread = locked(&self.thread);
        if thread.is_none() {
            let shared = Arc::clone(&self.shared);
            let builder = std::thread::Builder::new().name("saver".into()).stack_size(8 << 20);
            *thread = builder.spawn(move || shared.serve()).ok();
        }
    }

    pub fn save_now(&self, session: Session) -> Result<()> {
        self.shared.post(session);
        self.flush()
    }

    /// Lets others open the session.
    pub fn release(&self) {
        locked(&self.shared.slot).release();
    }

    /// Waits until what was submitted is saved.
    pub fn flush(&self) -> Result<()> {
        self.shared.save_pending()
    }
}

impl Shared {
    fn post(&self, session: Session) {
        let mut mailbox = locked(&self.mailbox);
        mailbox.pending = Some(session);
        if mailbox.status == SaveStatus::Saved {
            mailbox.status = SaveStatus::Pending;
        }
        self.bell.notify_one();
    }

    fn save_pending(&self) -> Result<()> {
        let mut slot = locked(&self.slot);
        let Some(session) = locked(&self.mailbox).pending.take() else {
            return Ok(());
        };
        let outcome = slot.save(&session);
        let mut mailbox = locked(&self.mailbox);
        mailbox.status = match &outcome {
            Ok(()) if mailbox.pending.is_some() => SaveStatus::Pending,
            Ok(()) => SaveStatus::Saved,
            Err(error) => {
                mailbox.pending.get_or_insert(session);
                SaveStatus::Failed(error.to_string())
            }
        };
        outcome
    }

    fn serve(&self) {
        let mut pause = GATHER;
        loop {
            let idle = |mailbox: &mut Mailbox| mailbox.pending.is_none() && !mailbox.closing;
            let mailbox = self
                .bell
                .wait_while(locked(&self.mailbox), idle)
                .unwrap_or_else(PoisonError::into_inner);
            let waited = self.bell.wait_timeout_while(mailbox, pause, |mailbox| !mailbox.closing);
            if waited.unwrap_or_else(PoisonError::into_inner).0.closing {
                return;
            }
            pause = if self.save_pending().is_ok() { GATHER } else { RETRY };
        }
    }
}

impl Drop for Autosaver {
    fn drop(&mut self) {
        locked(&self.shared.mailbox).closing = true;
        self.shared.bell.notify_one();
        if let Some(thread) = locked(&self.thread).take() {
            _ = thread.join();
            _ = self.flush();
        }
    }
}
