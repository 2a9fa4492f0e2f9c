//! A session's file while it is in use: locked, and never overwritten unless it loads.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use super::contents::Session;
use super::lock::Lock;
use super::names::{is_sessions_folder, name_of};
use super::shared::Table;
use super::storage::{self, Stage, backup_of, load, load_with_version};
use super::{backups, format};
use crate::engine::error::{Error, Result};
use crate::system::paths::folder_of;
use crate::system::{failure, memory, platform};

/// How long a run with no one watching waits for a session that is in use.
const TIMEOUT: Duration = Duration::from_secs(10);

/// How often a save starts again when another program changes the file under it.
const ATTEMPTS: usize = 3;

/// Ends the name of a session that stands in for a damaged one.
const RECOVERED: &str = "-recovered";

/// A file's time and size.
type Stamp = (SystemTime, u64);

pub struct LockedSessionFile {
    path: PathBuf,
    /// Absent where no lock can be made, as in a read-only folder. Each save then tries again.
    lock: Option<Lock>,
    /// The file's time and size when it was last known to load.
    known_stamp: Option<Stamp>,
    /// The version of the format that it had then.
    version: u32,
    /// What the last save put in the file's table.
    table: Table,
    /// Whether work goes on from the file's contents. A copy is meant to replace them.
    is_open: bool,
}

impl LockedSessionFile {
    /// `None` if the session is in use.
    fn claim(path: &Path, timeout: Duration) -> Option<Self> {
        let lock = match acquire(path, timeout) {
            Ok(lock) => Some(lock?),
            Err(_) => None,
        };
        Some(Self {
            path: path.into(),
            lock,
            known_stamp: None,
            table: Table::default(),
            version: format::VERSION,
            is_open: true,
        })
    }

    /// Waits for the session, and loads it if it exists.
    pub fn open(path: &Path) -> Result<(Self, Option<Session>)> {
        let mut file = Self::claim(path, TIMEOUT).ok_or_else(|| in_use(path))?;
        let session = file.load()?;
        Ok((file, session))
    }

    /// Opens the session at once. If it is in use or doesn't load, this opens a copy or the backup
    /// under a new name instead, and returns a notice that says so.
    pub fn open_anyway(path: &Path) -> (Self, Option<Session>, Option<String>) {
        let (loaded, was_busy) = match Self::claim(path, Duration::ZERO) {
            Some(mut file) => match file.load() {
                Ok(session) => return (file, session, None),
                failed => (failed, false),
            },
            None => (path.exists().then(|| load(path)).transpose(), true),
        };
        if let Err(error) = &loaded
            && let Some((file, session)) = Self::recovered_before(path)
        {
            let notice = format!(
                "{error}. That file is untouched; this is {}, as you left it",
                name_of(&file.path)
            );
            return (file, Some(session), Some(notice));
        }
        let file =
            Self::unused_beside(path, if was_busy && loaded.is_ok() { "" } else { RECOVERED });
        let (old, new) = (name_of(path), name_of(&file.path));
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
        (file, session, Some(notice))
    }

    /// The session that stood in for a file that doesn't load, if it was used since the damage.
    fn recovered_before(path: &Path) -> Option<(Self, Session)> {
        let damaged = fs::metadata(path).and_then(|metadata| metadata.modified()).ok()?;
        let stand_ins = (1..).map(|number| numbered(path, RECOVERED, number));
        stand_ins.take_while(|stand_in| stand_in.exists()).find_map(|stand_in| {
            let mut file = Self::claim(&stand_in, Duration::ZERO)?;
            file.stamp().filter(|(saved, _)| *saved >= damaged)?;
            let session = file.load().ok()??;
            Some((file, session))
        })
    }

    fn unused_beside(path: &Path, suffix: &str) -> Self {
        let mut number = if suffix.is_empty() { 2 } else { 1 };
        loop {
            let candidate = numbered(path, suffix, number);
            if let Some(file) =
                Self::claim(&candidate, Duration::ZERO).filter(|_| !candidate.exists())
            {
                return file;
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

    fn stamp(&self) -> Option<Stamp> {
        let metadata = fs::metadata(&self.path).ok()?;
        Some((metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), metadata.len()))
    }

    fn load(&mut self) -> Result<Option<Session>> {
        let stamp = self.stamp();
        if fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Error::failed(format!("{} is not a plain file", self.path.display())));
        }
        let (session, version) = stamp.map(|_| load_with_version(&self.path)).transpose()?.unzip();
        (self.known_stamp, self.version) = (stamp, version.unwrap_or(format::VERSION));
        Ok(session)
    }

    /// Returns a notice if someone else had changed the file.
    pub fn save(&mut self, session: &Session) -> Result<Option<String>> {
        let path = self.path.clone();
        let unsaved = |cause| failure("save", &path, &cause);
        // The folder may have been removed since, and the lock with it.
        if self.lock.is_none() || !folder_of(&self.path).exists() {
            self.lock = None;
            self.lock = Some(
                acquire(&self.path, Duration::ZERO)
                    .map_err(unsaved)?
                    .ok_or_else(|| in_use(&self.path))?,
            );
        }
        let mut notice = None;
        // Writing can be slow, and someone may change the file meanwhile.
        for _ in 0..ATTEMPTS {
            notice = self.keep_other_versions()?.or(notice);
            let stamp = self.stamp();
            match self.write(session, stamp) {
                Err(_) if self.stamp() != stamp => {}
                outcome => return outcome.map(|()| notice).map_err(unsaved),
            }
        }
        Err(unsaved(io::Error::other("another program keeps changing the file")))
    }

    /// Makes copies of what a save would lose: a file that someone else wrote, or an older format.
    fn keep_other_versions(&mut self) -> Result<Option<String>> {
        let path = self.path.clone();
        let unsaved = |cause| failure("save", &path, &cause);
        let (known, mut notice) = (self.known_stamp, None);
        if self.stamp() != known {
            let found = self.load();
            // Until this save succeeds, the next must notice the change too.
            self.known_stamp = known;
            let found =
                found.map_err(|error| error.about("won't overwrite a file that doesn't load"))?;
            if found.is_some() && self.is_open {
                let [name, copy] = [&path, &backups::keep_edited(&path).map_err(unsaved)?]
                    .map(|path| name_of(path));
                notice = Some(format!(
                    "{name} was changed while it was open; that version is kept as {copy}"
                ));
            }
        }
        if self.version < format::VERSION {
            backups::keep_old_format(&path, self.version).map_err(unsaved)?;
        }
        Ok(notice)
    }

    /// Replaces the file, if it still has this stamp at the end.
    fn write(&mut self, session: &Session, stamp: Option<Stamp>) -> io::Result<()> {
        let mut table = std::mem::take(&mut self.table);
        let can_copy = !table.is_empty() && stamp == self.known_stamp;
        let mut earlier: Box<dyn io::Read> = match can_copy.then(|| fs::File::open(&self.path)) {
            Some(Ok(file)) => Box::new(file),
            _ => {
                table = Table::default();
                Box::new(io::empty())
            }
        };
        let write = |out: &mut dyn io::Write| {
            format::write_to(out, session, &mut table, &mut earlier).map_err(io::Error::other)
        };
        storage::replace(&self.path, write, &mut |stage| match stage {
            Stage::Backup | Stage::Rename if self.stamp() != stamp => {
                Err(io::ErrorKind::Other.into())
            }
            _ => Ok(()),
        })?;
        (self.known_stamp, self.version) = (self.stamp(), format::VERSION);
        if !memory::is_scarce() {
            self.table = table;
        }
        Ok(())
    }
}

/// Saves to a file that this process is not keeping.
pub fn save_copy(path: &Path, session: &Session) -> Result<()> {
    let file =
        LockedSessionFile::claim(path, Duration::from_secs(1)).ok_or_else(|| in_use(path))?;
    LockedSessionFile { is_open: false, ..file }.save(session).map(drop)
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

/// A session beside this one, as in `NAME-recovered-2.ron`. The first has no number.
fn numbered(path: &Path, suffix: &str, number: usize) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().display();
    let counter = if number == 1 { String::new() } else { format!("-{number}") };
    path.with_file_name(format!("{stem}{suffix}{counter}.ron"))
}

fn acquire(path: &Path, timeout: Duration) -> io::Result<Option<Lock>> {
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
