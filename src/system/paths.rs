//! Where walc keeps things.

use std::env;
use std::path::PathBuf;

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
