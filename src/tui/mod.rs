//! The screen.

use std::path::PathBuf;

use crate::engine::error::{Error, Result};

/// Where the screen's state comes from, and where it is saved.
pub enum Start {
    /// On this session, saved after each change.
    Session(PathBuf),
    /// From this session's contents, which are only read.
    Load(PathBuf),
    /// With no session.
    Fresh,
}

pub struct Options {
    pub start: Start,
    pub key_mode: bool,
    /// Settings from the command line, which stand over the session's and the config's.
    pub settings: Vec<(String, String)>,
}

/// Runs the screen until the user quits, and returns the exit status.
pub fn run(_options: Options) -> Result<u8> {
    Err(Error::failed("there is no screen"))
}
