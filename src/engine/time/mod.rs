//! Dates, time zones and lengths of time.

mod calendar;
mod date;
mod date_scalar;
mod duration;
mod duration_scalar;
mod literal;
pub mod zone;

#[cfg(test)]
mod tests;

pub use calendar::workdays;
pub use date::Date;
pub use duration::Duration;
pub use literal::zone_suffix_length;
