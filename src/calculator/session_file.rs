//! A calculator's tie to its session's file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Calculator;
use crate::engine::error::Result;
use crate::session::{self, Autosaver, LockedSessionFile, SaveStatus, Session};

impl Calculator {
    /// On a session, waiting a while if it is in use. This fails if its file doesn't load.
    pub fn on_session(path: &Path) -> Result<Self> {
        let (file, session) = LockedSessionFile::open(path)?;
        Ok(Self::with_file(file, session))
    }

    /// On a session or else, with a notice that says why, on a copy or a backup of it. The flag
    /// is whether there was anything to load.
    pub fn on_session_anyway(path: &Path) -> (Self, bool, Option<String>) {
        let (file, session, notice) = LockedSessionFile::open_anyway(path);
        let resumed = session.is_some();
        (Self::with_file(file, session), resumed, notice)
    }

    /// With a session's contents, which are saved back only by a command.
    pub fn reading(path: &Path) -> Result<Self> {
        let mut calculator = Self::resume(session::load(path)?);
        calculator.known_files.push(path.to_owned());
        calculator.last_loaded = Some(path.to_owned());
        Ok(calculator)
    }

    fn with_file(file: LockedSessionFile, session: Option<Session>) -> Self {
        let mut calculator = Self::resume(session.unwrap_or_default());
        calculator.autosaver = Some(Arc::new(Autosaver::new(file)));
        calculator
    }

    /// The file of the session that it is on.
    pub fn session_path(&self) -> Option<&Path> {
        self.autosaver.as_deref().map(Autosaver::path)
    }

    /// Where `:save` with no name would save.
    pub fn save_target(&self) -> Option<&Path> {
        self.session_path().or(self.known_files.last().map(PathBuf::as_path))
    }

    /// Has its session saved in the background. The screen calls this after each change.
    pub fn autosave(&self) {
        if let Some(autosaver) = &self.autosaver {
            autosaver.submit(self.session());
        }
    }

    /// Waits until what `autosave` was given is on disk.
    pub fn flush(&self) -> Result<()> {
        self.autosaver.as_ref().map_or(Ok(()), |autosaver| autosaver.flush())
    }

    pub fn save_now(&self) -> Result<()> {
        self.autosaver.as_ref().map_or(Ok(()), |autosaver| autosaver.save_now(self.session()))
    }

    /// Unlocks its session, which a clone on an abandoned thread would otherwise keep in use.
    pub fn release_session(&self) {
        self.autosaver.iter().for_each(|autosaver| autosaver.release());
    }

    /// Whether an entry after this serial made a change that stands, and that no `:save` has written.
    pub fn has_unsaved_change(&self, since: Option<u64>) -> bool {
        let newest_first = self.history().iter().rev();
        newest_first
            .take_while(|entry| Some(entry.serial) > since.max(self.saved_serial))
            .any(|entry| entry.applied)
    }

    /// What a save has to tell, such as that it kept someone's edits to the file.
    pub fn take_save_notice(&self) -> Option<String> {
        self.autosaver.as_deref()?.take_notice()
    }

    pub fn save_status(&self) -> Option<SaveStatus> {
        self.autosaver.as_deref().map(Autosaver::status)
    }

    pub(super) fn is_on(&self, path: &Path) -> bool {
        self.autosaver.as_ref().is_some_and(|autosaver| autosaver.is_for(path))
    }

    pub(super) fn remember(&mut self, path: &Path) {
        self.known_files.retain(|known| known != path);
        self.known_files.push(path.to_owned());
    }
}
