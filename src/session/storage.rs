//! Reading a session's file, and replacing it so that the old or the new one is always whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::contents::Session;
use super::format;
use crate::engine::error::Result;
use crate::engine::limits::Limit;
use crate::system::atomic::{self, Durability, Staged};
use crate::system::paths::real_path;
use crate::system::{files, memory, platform};

pub fn load(path: &Path) -> Result<Session> {
    load_with_version(path).map(|(session, _)| session)
}

pub fn load_with_version(path: &Path) -> Result<(Session, u32)> {
    // A pipe can be read only once.
    if path.is_file()
        && let Some(loaded) = format::read_by_lines(&mut files::open(path)?)?
    {
        return Ok(loaded);
    }
    // The whole text must fit in memory.
    let max = memory::nominal_limit().max(1 << 30);
    let limit = Limit { max, name: "a session file that is read whole: the memory limit or 1 GiB" };
    format::read_whole(&files::read_within(path, limit)?, &path.display().to_string())
}

/// A file in the same folder, named for this one.
pub fn beside(path: &Path, prefix: &str, suffix: &str) -> PathBuf {
    let mut name = std::ffi::OsString::from(prefix);
    name.push(path.file_name().unwrap_or_default());
    name.push(suffix);
    path.with_file_name(name)
}

pub fn backup_of(path: &Path) -> PathBuf {
    beside(&real_path(path), "", ".bak")
}

/// The steps of a save, at each of which a test can make it fail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Create,
    Write,
    Sync,
    Backup,
    Rename,
}

/// Writes beside the file, syncs, keeps the old file as the backup, and renames. The caller holds
/// the lock, so the new file can have a fixed name, and a killed save leaves no more than one.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    before: &mut dyn FnMut(Stage) -> io::Result<()>,
) -> io::Result<()> {
    let path = real_path(path);
    let fresh = beside(&path, ".", ".new");
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    before(Stage::Create)?;
    _ = fs::remove_file(&fresh);
    let staged = Staged::at(fresh, &path, &mut platform::private_file())?;
    atomic::copy_access(&path, &staged.file);
    before(Stage::Write)?;
    let mut buffered = io::BufWriter::with_capacity(1 << 16, &staged.file);
    write(&mut buffered).and_then(|()| buffered.flush())?;
    drop(buffered);
    before(Stage::Sync)?;
    staged.commit(Durability::Synced, || {
        if old.is_some() {
            before(Stage::Backup)?;
            back_up(&path)?;
        }
        before(Stage::Rename)
    })
}

/// Writes a new file with the owner and the mode of another.
pub fn create_like(path: &Path, bytes: &[u8], model: &Path) -> io::Result<()> {
    let mut file = platform::private_file().create_new(true).open(path)?;
    atomic::copy_access(model, &file);
    file.write_all(bytes).and_then(|()| file.sync_all()).inspect_err(|_| _ = fs::remove_file(path))
}

fn back_up(path: &Path) -> io::Result<()> {
    let staged = beside(path, ".", ".old");
    _ = fs::remove_file(&staged);
    let staging = fs::hard_link(path, &staged).or_else(|_| fs::copy(path, &staged).map(drop));
    let outcome = staging.and_then(|()| fs::rename(&staged, backup_of(path)));
    _ = fs::remove_file(&staged);
    outcome
}
