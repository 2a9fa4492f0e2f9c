//! Saving a session in the background, soon after each change.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::contents::Session;
use super::locked_file::LockedSessionFile;
use crate::engine::error::Result;
use crate::system::paths::real_path;

/// Changes that come within this time of the first are saved together.
const SAVE_DELAY: Duration = Duration::from_millis(250);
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
    file: Mutex<LockedSessionFile>,
    mailbox: Mutex<Mailbox>,
    changed: Condvar,
}

#[derive(Default)]
struct Mailbox {
    pending: Option<Session>,
    status: SaveStatus,
    notice: Option<String>,
    closing: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Autosaver {
    pub fn new(file: LockedSessionFile) -> Self {
        let path = file.path().to_owned();
        let shared =
            Shared { file: Mutex::new(file), mailbox: Mutex::default(), changed: Condvar::new() };
        Self { path, shared: Arc::new(shared), thread: Mutex::default() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the path leads to its file.
    pub fn is_for(&self, path: &Path) -> bool {
        real_path(path) == real_path(&self.path)
    }

    pub fn status(&self) -> SaveStatus {
        locked(&self.shared.mailbox).status.clone()
    }

    pub fn take_notice(&self) -> Option<String> {
        locked(&self.shared.mailbox).notice.take()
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
        locked(&self.shared.file).release();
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
        self.changed.notify_one();
    }

    fn save_pending(&self) -> Result<()> {
        let mut file = locked(&self.file);
        let Some(session) = locked(&self.mailbox).pending.take() else {
            return Ok(());
        };
        let outcome = file.save(&session);
        let mut mailbox = locked(&self.mailbox);
        let outcome = outcome.map(|notice| mailbox.notice = notice.or(mailbox.notice.take()));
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
        let mut pause = SAVE_DELAY;
        loop {
            let idle = |mailbox: &mut Mailbox| mailbox.pending.is_none() && !mailbox.closing;
            let mailbox = self
                .changed
                .wait_while(locked(&self.mailbox), idle)
                .unwrap_or_else(PoisonError::into_inner);
            let waited =
                self.changed.wait_timeout_while(mailbox, pause, |mailbox| !mailbox.closing);
            if waited.unwrap_or_else(PoisonError::into_inner).0.closing {
                return;
            }
            pause = if self.save_pending().is_ok() { SAVE_DELAY } else { RETRY };
        }
    }
}

impl Drop for Autosaver {
    fn drop(&mut self) {
        locked(&self.shared.mailbox).closing = true;
        self.shared.changed.notify_one();
        if let Some(thread) = locked(&self.thread).take() {
            _ = thread.join();
            _ = self.flush();
        }
    }
}
