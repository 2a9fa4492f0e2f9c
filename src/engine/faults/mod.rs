//! What can go wrong, and how it is told: errors, warnings, limits, and places in the source.

pub mod error;
pub mod limits;
pub mod printable;
pub mod report;
pub mod source;
pub mod warning;
mod wording;
