//! A session's file while it is in use: locked, and never overwritten unless it loads.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::contents::Session;
use super::format;
use super::lock::Lock;
use super::names::{is_sessions_folder, name_of};
use super::storage::{self, backup_of, folder_of, load};
use crate::engine::error::{Error, Result};
use crate::system::{failure, platform};

/// How long a run with no one watching waits for a session that is in use.
const TIMEOUTS: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub struct LockedSessionFile {
    path: PathBuf,
    /// Absent where no lock can be made, as in a read-only folder. Each save then tries again.
    lock: Option<Lock>,
    /// The file's time and size when it was last known to load.
    sound: Option<(SystemTime, u64)>,
}

impl LockedSessionFile {
    /// `None` if the session is in use.
    fn claim(path: &Path, timeout: Duration) -> Option<Self> {
        let lock = match acquire(path, timeout) {
            Ok(lock) => Some(lock?),
            Err(_) => None,
        };
        Some(Self { path: path.into(), lock, sound: None })
    }

    /// Waits for the session, and loads it if it exists.
    pub fn open(path: &Path) -> Result<(Self, Option<Session>)> {
        let mut slot = Self::claim(path, TIMEOUTS).ok_or_else(|| in_use(path))?;
        let session = slot.load()?;
        Ok((slot, session))
    }

    /// Opens the session at once. If it is in use or doesn't load, this opens a copy or the backup
    /// under a new name instead, and returns a notice that says so.
    pub fn open_anyway(path: &Path) -> (Self, Option<Session>, Option<String>) {
        let (loaded, was_busy) = match Self::claim(path, Duration::ZERO) {
            Some(mut slot) => match slot.load() {
                Ok(session) => return (slot, session, None),
                failed => (failed, false),
            },
            None => (path.exists().then(|| load(path)).transpose(), true),
        };
        if let Err(error) = &loaded
            && let Some((slot, session)) = Self::recovered_before(path)
        {
            let notice = format!(
                "{error}. That file is untouched; this is {}, as you left it",
                name_of(&slot.path)
            );
            return (slot, Some(session), Some(notice));
        }
        let slot =
            Self::vacant_beside(path, if was_busy && loaded.is_ok() { "" } else { "-recovered" });
        let (old, new) = (name_of(path), name_of(&slot.path));
        let (session, notice) = match loaded.map_err(|error| (error, load(&backup_of(path)))) {
            Ok(session) => {
                (session, format!("{old} is in use by another walc, so this is a copy named {new}"))
            }
            Err((error, Ok(backup))) => (
                Some(backup),
                format!("{error}. That file is untouched; this is its backup, named {new}"),
            ),
            Err((error, Err(_))) => (
                None,
                format!("{error}. That file is untouched; this is a new session named {new}"),
            ),
        };
        (slot, session, Some(notice))
    }

    /// The session that stood in for a file that doesn't load, if it was used since the damage.
    fn recovered_before(path: &Path) -> Option<(Self, Session)> {
        let stem = path.file_stem()?.to_string_lossy();
        let mut slot =
            Self::claim(&path.with_file_name(format!("{stem}-recovered.ron")), Duration::ZERO)?;
        let damaged = fs::metadata(path).and_then(|metadata| metadata.modified()).ok()?;
        slot.stamp().filter(|(saved, _)| *saved >= damaged)?;
        let session = slot.load().ok()??;
        Some((slot, session))
    }

    fn vacant_beside(path: &Path, mark: &str) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut number = if mark.is_empty() { 2 } else { 1 };
        loop {
            let counter = if number == 1 { String::new() } else { format!("-{number}") };
            let candidate = path.with_file_name(format!("{stem}{mark}{counter}.ron"));
            if let Some(slot) =
                Self::claim(&candidate, Duration::ZERO).filter(|_| !candidate.exists())
            {
                return slot;
            }
            number += 1;
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Lets go of the lock, until the next save.
    pub fn release(&mut self) {
        self.lock = None;
    }

    fn stamp(&self) -> Option<(SystemTime, u64)> {
        let metadata = fs::metadata(&self.path).ok()?;
        Some((metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), metadata.len()))
    }

    fn load(&mut self) -> Result<Option<Session>> {
        let stamp = self.stamp();
        if fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Error::failed(format!("{} is not a plain file", self.path.display())));
        }
        let session = stamp.map(|_| load(&self.path)).transpose()?;
        self.sound = stamp;
        Ok(session)
    }

    pub fn save(&mut self, session: &Session) -> Result<()> {
        let unsaved = |cause| failure("save", &self.path, &cause);
        // The folder may have been removed since, and the lock with it.
        if self.lock.is_none() || !folder_of(&self.path).exists() {
            self.lock = None;
            self.lock = Some(
                acquire(&self.path, Duration::ZERO)
                    .map_err(unsaved)?
                    .ok_or_else(|| in_use(&self.path))?,
            );
        }
        if self.stamp() != self.sound {
            self.load().map_err(|error| error.about("won't overwrite a file that doesn't load"))?;
        }
        let text = format::write(session)
            .map_err(|error| error.about(format_args!("can't save {}", self.path.display())))?;
        storage::replace(&self.path, &text, &mut |_| Ok(()))
            .map_err(|cause| failure("save", &self.path, &cause))?;
        self.sound = self.stamp();
        Ok(())
    }
}

/// Saves to a file that this process is not keeping.
pub fn save_copy(path: &Path, session: &Session) -> Result<()> {
    LockedSessionFile::claim(path, Duration::from_secs(1))
        .ok_or_else(|| in_use(path))?
        .save(session)
}

/// Fails if a new session at this path could never be saved, for want of its folder. Only the
/// sessions folder is made; a missing folder in a typed path is likelier a slip.
pub fn check_folder(path: &Path) -> Result<()> {
    let folder = folder_of(path);
    match is_sessions_folder(folder) || folder.is_dir() {
        true => Ok(()),
        false => Err(Error::failed(format!("there is no folder {}", folder.display()))),
    }
}

fn acquire(path: &Path, timeout: Duration) -> std::io::Result<Option<Lock>> {
    let folder = folder_of(path);
    if is_sessions_folder(folder) {
        platform::create_private_folder(folder)?;
    }
    Lock::acquire(path, timeout)
}

fn in_use(path: &Path) -> Error {
    Error::failed(format!(
        "{} is in use by another walc; close that one, or read it with --load",
        path.display()
    ))
}
