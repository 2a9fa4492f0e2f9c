//! The evaluator. It is pure: no terminal, no file system, no clock.

pub mod context;
pub mod error;
pub mod host;
pub mod limits;
pub mod number;
pub mod settings;
pub mod source;
