//! Copies of a session's file that no later save replaces.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::storage::{self, beside};
use crate::system::paths::real_path;

/// Keeps a file of an older format, for the release that wrote it, as `NAME.ron.v1.bak`.
pub fn keep_old_format(path: &Path, version: u32) -> io::Result<PathBuf> {
    let path = real_path(path);
    keep(&path, |counter| beside(&path, "", &format!(".v{version}{counter}.bak")))
}

/// Keeps what someone else wrote while the session was open, as a session that can be opened.
pub fn keep_edited(path: &Path) -> io::Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().display();
    keep(path, |counter| path.with_file_name(format!("{stem}-edited{counter}.ron")))
}

/// Copies the file to the first name that is free, unless an earlier one holds the same bytes.
fn keep(path: &Path, name_with: impl Fn(&str) -> PathBuf) -> io::Result<PathBuf> {
    let bytes = fs::read(path)?;
    let mut copy = name_with("");
    for number in 2_u64.. {
        if copy.symlink_metadata().is_err() {
            storage::create_like(&copy, &bytes, path)?;
            break;
        } else if copy.is_file() && fs::read(&copy).is_ok_and(|kept| kept == bytes) {
            break;
        }
        copy = name_with(&format!("-{number}"));
    }
    Ok(copy)
}
