//! The four other languages: dcr, rsc, CalcYouLater and Getchl.

use std::sync::Arc;

use super::error::{Error, Result};
use super::settings::Dialect;
use super::source::Source;
use super::state::State;
use super::value::Foreign;
use super::vm::{Doc, Machine};

/// Runs a program, or the next piece of one.
pub fn run(_machine: &mut Machine, dialect: Dialect, _source: &Arc<Source>) -> Result<()> {
    Err(Error::failed(format!(
        "{} programs can't be run",
        dialect.name()
    )))
}

/// Runs a block for Walc code that calls it.
pub fn run_block(machine: &mut Machine, block: &Foreign) -> Result<()> {
    run(machine, block.dialect, &Source::typed(&block.text))
}

/// Does what the dialect does at the end of a batch run's input, or on its own word for quitting.
pub fn finish(_machine: &mut Machine, _dialect: Dialect) -> Result<()> {
    Ok(())
}

/// Whether the text needs more lines before it can run.
pub fn is_open(_dialect: Dialect, _text: &str) -> bool {
    false
}

/// The dialect's words.
pub fn docs(_dialect: Dialect) -> Vec<&'static Doc> {
    Vec::new()
}

/// Getchl's mode and last failure code for the status line, if there is anything to say.
pub fn status(_state: &State) -> Option<String> {
    None
}
