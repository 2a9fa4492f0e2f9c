//! The four other languages: dcr, rsc, CalcYouLater and Getchl. Each has its own reader, words and
//! interpreter, and keeps its calls on the heap.

mod common;
mod cyl;
mod dcr;
mod description;
mod getchl;
mod rsc;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use cyl::open_rstrings;
pub use description::{Fields, Syntax};
pub use getchl::run_input as run_getchl_input;
pub use rsc::missing_field;

use super::error::Result;
use super::limits;
use super::settings::Dialect;
use super::source::Source;
use super::state::State;
use super::value::Foreign;
use super::vm::{Doc, Locals, Machine, Word};

/// Runs a program, or the next piece of one.
pub fn run(machine: &mut Machine, dialect: Dialect, source: &Arc<Source>) -> Result<()> {
    limits::STRING.check(source.text.len())?;
    match dialect {
        Dialect::Walc => machine.run_source(source, &mut Locals::default()),
        Dialect::Dcr => dcr::run(machine, source),
        Dialect::Rsc => rsc::run(machine, source),
        Dialect::Cyl => cyl::run(machine, source),
        Dialect::Getchl => getchl::run(machine, source),
    }
}

/// Runs a block for code of another dialect that calls it.
pub fn run_block(machine: &mut Machine, block: &Foreign) -> Result<()> {
    match block {
        Foreign::Program(dialect, source) => run(machine, *dialect, source),
        Foreign::Rstring(rstring) => cyl::exec(machine, rstring),
        Foreign::Function(function) => dcr::apply(machine, function),
    }
}

/// Does what the dialect does at the end of a batch run's input, or on its own word for quitting.
pub fn finish(machine: &mut Machine, dialect: Dialect) -> Result<()> {
    if let Some(farewell) = dialect.describe().farewell {
        machine.host.print_error(farewell);
    }
    Ok(())
}

/// Whether the text needs more lines before it can run. Getchl's never does, since its open
/// block or string is part of the state.
pub fn is_open(dialect: Dialect, text: &str) -> bool {
    dialect.describe().syntax == Syntax::WordsAndBraces && open_rstrings(0, text) > 0
}

/// The dialect's words.
pub fn docs(dialect: Dialect) -> Vec<&'static Doc> {
    fn of<R>(tables: &[&'static [Word<R>]]) -> Vec<&'static Doc> {
        let words = tables.iter().copied().flatten();
        words.map(|word| &word.doc).collect()
    }
    match dialect {
        Dialect::Walc => Vec::new(),
        Dialect::Dcr => of(dcr::TABLES),
        Dialect::Rsc => of(&[rsc::WORDS]),
        Dialect::Cyl => of(&[cyl::WORDS]),
        Dialect::Getchl => of(getchl::TABLES),
    }
}

/// Getchl's mode and last failure code for the status line, if there is anything to say.
pub fn status(state: &State) -> Option<String> {
    (state.settings.dialect == Dialect::Getchl).then(|| getchl::status(&state.getchl))?
}
