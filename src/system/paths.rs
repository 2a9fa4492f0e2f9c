//! Where walc keeps things.

use std::env;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::engine::error::{Error, Result};

/// The folder of `config.ron` and `init.walc`.
pub fn config_folder() -> Result<PathBuf> {
    folder("XDG_CONFIG_HOME", || Some(etcetera::choose_base_strategy().ok()?.config_dir()))
}

pub fn sessions_folder() -> Result<PathBuf> {
    let data = folder("XDG_DATA_HOME", || Some(etcetera::choose_base_strategy().ok()?.data_dir()));
    Ok(data?.join("sessions"))
}

/// The variable is honoured on every platform, and even by a user with no home folder.
fn folder(variable: &str, platform: fn() -> Option<PathBuf>) -> Result<PathBuf> {
    let chosen = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let base = chosen.or_else(platform);
    Ok(base
        .ok_or_else(|| Error::failed(format!("there is no home folder; set {variable}")))?
        .join("walc"))
}

/// A path as it was typed, with a leading `~` for the home folder.
pub fn expand(typed: &str) -> PathBuf {
    let rest = typed.strip_prefix('~').and_then(|rest| {
        rest.strip_prefix(std::path::is_separator).or(rest.is_empty().then_some(""))
    });
    match rest.and_then(|rest| Some(etcetera::home_dir().ok()?.join(rest))) {
        Some(path) => path,
        None => typed.into(),
    }
}

/// The path, and then what each symbolic link at its end leads to.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MAX_LINKS: usize = 40;
    let first = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let next = |path: &PathBuf| Some(folder_of(path).join(path.read_link().ok()?));
    std::iter::successors(Some(first), next).take(MAX_LINKS)
}

/// The file that a path leads to through any links, whether or not it exists yet.
pub fn real_path(path: &Path) -> PathBuf {
    let path = link_chain(path).last().unwrap_or_default();
    match (folder_of(&path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

/// Whether it stands for a file that a process has open, as `/dev/stdout` does, or for a setting
/// of the kernel. These look like plain files, but no other file can take their place.
pub fn names_an_open_file(path: &Path) -> bool {
    let is_special =
        |folder: PathBuf| ["/proc", "/sys", "/dev/fd"].iter().any(|root| folder.starts_with(root));
    link_chain(path).any(|hop| folder_of(&hop).canonicalize().is_ok_and(is_special))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
