//! A sheet: a text file of lines, each with the answer that the text gives from the top.
//!
//! An [`Evaluator`] is all that the lines so far have left. It is a value, so an editor keeps a
//! few of them, and runs only the lines from the last one before a change.

mod code;
mod evaluator;
mod failure;
pub mod file;
mod host;
mod line;
mod outcome;
pub mod report;
mod statement;
mod total;

#[cfg(test)]
mod tests;

pub use evaluator::Evaluator;
pub use host::FileAccess;
pub use line::{Form, Line, Lines};
pub use outcome::{Answer, Cause, Failure, Outcome};
pub use statement::MAX_ROWS;
