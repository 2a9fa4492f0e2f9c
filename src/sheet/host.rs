//! What stands between a sheet and the user's files.

use std::cell::Cell;

use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::{Host, WriteMode};
use crate::engine::lines::Lines;
use crate::engine::warning::{Cause, Warning, Warnings};
use crate::system::files;

/// What the user has agreed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAccess {
    None,
    /// Writes are held back, since a line that is being edited names a new file at every key.
    Read,
    ReadAndWrite,
}

/// It lies under the replay's host, which holds each line's effects until the line has succeeded.
pub(super) struct Gate<'a> {
    /// It is asked only whether to stop.
    watcher: &'a dyn Host,
    pub access: FileAccess,
    pub has_refused: Cell<bool>,
    pub warnings: Warnings,
}

impl<'a> Gate<'a> {
    pub fn new(watcher: &'a dyn Host, access: FileAccess) -> Self {
        Self { watcher, access, has_refused: Cell::new(false), warnings: Warnings::default() }
    }

    pub fn permit(&self, verb: &str, path: &str) -> Result<()> {
        if self.access != FileAccess::None {
            return Ok(());
        }
        self.has_refused.set(true);
        Err(Error::new(ErrorKind::Refused, format!("needs your permission to {verb} {path}")))
    }
}

impl Host for Gate<'_> {
    fn poll(&self) -> Result<()> {
        self.watcher.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.watcher.reserve(bytes)
    }

    /// A sheet is read in one way, wherever it runs.
    fn is_screen(&self) -> bool {
        true
    }

    fn warn(&self, warning: Warning) {
        // Nothing could clear this one from a line that is right.
        if warning.cause != Cause::MirrorRoot {
            self.warnings.add(&warning);
        }
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        self.permit("read", path).and_then(|()| files::read(path))
    }

    fn read_file_bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        self.permit("read", path).and_then(|()| files::read_bytes(path))
    }

    fn open_table(&mut self, path: &str) -> Result<Box<dyn Lines>> {
        self.permit("read", path).and_then(|()| files::open_table(path))
    }

    fn write_file(&mut self, path: &str, bytes: &[u8], mode: WriteMode) -> Result<()> {
        self.poll().and_then(|()| files::write(path, bytes, mode))
    }

    fn full_path(&self, path: &str) -> String {
        files::full_path(path)
    }
}
