//! Words for statistics, money, charts, dates and units.

mod captions;
pub mod constants;
pub mod dates;
pub mod decibels;
pub mod distributions;
pub mod money;
pub mod plot;
pub mod statistics;
pub mod units;
