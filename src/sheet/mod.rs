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
mod reasons;
pub mod report;
mod slips;
mod statement;
mod total;

#[cfg(test)]
mod tests;

pub use evaluator::Evaluator;
pub use host::FileAccess;
pub use line::{Form, Line, Lines};
pub use outcome::{Answer, Cause, Failure, Outcome};
pub use statement::MAX_ROWS;

/// Each has a name, a few words about it, and its text.
pub const EXAMPLES: [(&str, &str, &str); 3] = [
    ("trip", "a budget, with totals", include_str!("../../assets/sheets/trip.sheet")),
    ("mortgage", "payments, with a chart", include_str!("../../assets/sheets/mortgage.sheet")),
    ("beam", "units and tolerances", include_str!("../../assets/sheets/beam.sheet")),
];
