//! The evaluator. It is pure: no terminal, no file system, no clock.

pub mod analysis;
pub mod chart;
pub mod context;
pub mod dialects;
pub mod error;
pub mod guard;
pub mod host;
pub mod interpreter;
pub mod limits;
pub mod lines;
pub mod matrices;
pub mod number;
pub mod printable;
pub mod report;
pub mod settings;
pub mod source;
pub mod state;
pub mod statistics;
pub mod syntax;
pub mod table;
pub mod uncertainty;
pub mod units;
pub mod value;
pub mod vm;
pub mod warning;
pub mod words;
