//! Sessions' names, and the files that they stand for.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::engine::error::{Error, Result};
use crate::system::{failure, paths};

/// The session that plain `walc` resumes.
pub const DEFAULT: &str = "default";

pub fn is_session_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}

/// Anything with a `/` or ending in `.ron` is a path; a bare name is in the sessions folder.
/// The path is absolute, so that `:cd` doesn't move it.
pub fn path_of(name: &str) -> Result<PathBuf> {
    if name.is_empty() {
        return Err(Error::failed("a session's name can't be empty"));
    }
    if !(name.contains(std::path::is_separator) || is_session_file(name.as_ref())) {
        return Ok(paths::sessions_folder()?.join(format!("{name}.ron")));
    }
    std::path::absolute(paths::expand(name)).map_err(|cause| failure("find", name.as_ref(), &cause))
}

pub fn is_sessions_folder(folder: &Path) -> bool {
    paths::sessions_folder().is_ok_and(|sessions| sessions == folder)
}

/// A short name to show: the bare name in the sessions folder, and elsewhere the file's.
pub fn name_of(path: &Path) -> String {
    let is_named = path.parent().is_some_and(is_sessions_folder);
    let name = if is_named { path.file_stem() } else { path.file_name() };
    name.unwrap_or_default().to_string_lossy().into_owned()
}

/// A session in the sessions folder.
#[derive(Clone, Debug)]
pub struct Listed {
    pub name: String,
    pub path: PathBuf,
    pub modified: SystemTime,
}

impl Listed {
    /// As in "3 days ago".
    pub fn age(&self) -> String {
        let seconds = self.modified.elapsed().unwrap_or_default().as_secs();
        let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
        match units.into_iter().find(|(length, _)| seconds >= *length) {
            Some((length, unit)) if seconds / length == 1 => format!("1 {unit} ago"),
            Some((length, unit)) => format!("{} {unit}s ago", seconds / length),
            None => "just now".to_owned(),
        }
    }
}

/// The saved sessions, newest first.
pub fn list() -> Vec<Listed> {
    let entries = paths::sessions_folder().ok().and_then(|folder| fs::read_dir(folder).ok());
    let paths = entries.into_iter().flatten().flatten().map(|entry| entry.path());
    let mut sessions: Vec<_> = (paths.filter(|path| is_session_file(path)))
        .filter_map(|path| {
            let modified = fs::metadata(&path).ok()?.modified().ok()?;
            Some(Listed { name: name_of(&path), path, modified })
        })
        .collect();
    sessions.sort_by_key(|listed| (Reverse(listed.modified), listed.name.clone()));
    sessions
}
