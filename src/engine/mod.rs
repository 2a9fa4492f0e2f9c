//! The evaluator. It is pure: no terminal, no file system, no clock.

pub mod algebra;
pub mod analysis;
pub mod calculus;
pub mod context;
pub mod dialects;
mod faults;
pub mod functions;
pub mod interpreter;
pub mod intervals;
pub mod layout;
pub mod matrices;
pub mod number;
pub mod state;
pub mod statistics;
pub mod syntax;
pub mod table;
pub mod time;
pub mod units;
pub mod value;
pub mod vm;
pub mod words;

// These are used throughout, so they have short paths.
pub use context::{chart, host, lines, reading, search, settings};
pub use faults::{error, limits, printable, report, source, warning};
pub use number::{guard, ieee};
pub use value::expression;
pub use words::equations;
