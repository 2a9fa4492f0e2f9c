//! Words for statistics, solving, money, charts, matrices and units.

mod captions;
pub mod constants;
pub mod dates;
pub mod decibels;
pub mod distributions;
pub mod matrices;
pub mod money;
pub mod plot;
pub mod probe;
pub mod solving;
pub mod statistics;
pub mod units;
