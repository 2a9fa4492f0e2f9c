//! A full-screen terminal RPN calculator, and the engine behind it.
//!
//! ```
//! let mut calculator = walc::Calculator::new();
//! calculator.evaluate("0.1 0.2 +  1 3 /")?;
//! assert_eq!(calculator.deque()?, ["0.3", "0.333333333333333"]);
//! # Ok::<(), walc::Error>(())
//! ```

// Each module uses only those above it, and the two frontends don't know each other.
/// Numbers, values, syntax, the machine, the words and the dialects.
mod engine;

/// Files, text encodings and the memory limit.
mod system;

/// Charts, drawn as a widget or as text.
mod chart;

/// Documents to hand over: Markdown, LaTeX, HTML and SVG.
mod report;

/// The RON format, and safe storage.
mod session;

/// What both frontends share: commands, history and undo.
mod calculator;

/// A text file of lines, each with its answer.
mod sheet;

/// Programs, scripts and rows, without the screen.
mod batch;
/// The screen.
mod tui;

mod api;
mod cli;

#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(test)]
mod layers;
#[cfg(test)]
mod testing;

pub use api::{Calculator, Error};
#[doc(hidden)]
pub use cli::run_binary;
#[doc(hidden)]
pub use system::exhaustion::on_refused_memory;
