//! Reading a session's file, and replacing it so that the old or the new one is always whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::contents::Session;
use super::format;
use super::literal::FILE_SIZE;
use crate::engine::error::Result;
use crate::system::{files, platform};

pub fn load(path: &Path) -> Result<Session> {
    load_with_version(path).map(|(session, _)| session)
}

pub fn load_with_version(path: &Path) -> Result<(Session, u32)> {
    format::read_with_version(&files::read_within(path, FILE_SIZE)?, &path.display().to_string())
}

/// The file that a path leads to through any links, whether or not it exists yet.
pub fn real_path(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => break,
        }
    }
    match (folder_of(&path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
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
    text: &str,
    before: &mut dyn FnMut(Stage) -> io::Result<()>,
) -> io::Result<()> {
    let path = real_path(path);
    let fresh = beside(&path, ".", ".new");
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    let mut attempt = || {
        before(Stage::Create)?;
        _ = fs::remove_file(&fresh);
        let mut file = platform::private_file().create_new(true).open(&fresh)?;
        before(Stage::Write)?;
        file.write_all(text.as_bytes())?;
        old.iter().for_each(|old| copy_access(old, &file));
        before(Stage::Sync)?;
        file.sync_all()?;
        if old.is_some() {
            before(Stage::Backup)?;
            back_up(&path)?;
        }
        before(Stage::Rename)?;
        fs::rename(&fresh, &path)
    };
    attempt().inspect_err(|_| _ = fs::remove_file(&fresh))?;
    // This makes the rename last through a power cut, where folders can be synced.
    _ = File::open(folder_of(&path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes a new file with the owner and the mode of another.
pub fn create_like(path: &Path, bytes: &[u8], model: &Metadata) -> io::Result<()> {
    let mut file = platform::private_file().create_new(true).open(path)?;
    copy_access(model, &file);
    file.write_all(bytes).and_then(|()| file.sync_all()).inspect_err(|_| _ = fs::remove_file(path))
}

/// Some file systems have no owners or modes to keep. A new owner may clear mode bits.
fn copy_access(from: &Metadata, to: &File) {
    _ = platform::copy_owner(from, to);
    _ = to.set_permissions(from.permissions());
}

fn back_up(path: &Path) -> io::Result<()> {
    let staged = beside(path, ".", ".old");
    _ = fs::remove_file(&staged);
    let staging = fs::hard_link(path, &staged).or_else(|_| fs::copy(path, &staged).map(drop));
    let outcome = staging.and_then(|()| fs::rename(&staged, backup_of(path)));
    _ = fs::remove_file(&staged);
    outcome
}
