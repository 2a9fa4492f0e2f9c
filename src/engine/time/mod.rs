//! Dates, time zones and lengths of time.

mod calendar;
mod date;
mod literal;
pub mod seconds;
pub mod zone;
mod zone_names;

#[cfg(test)]
mod tests;

pub use calendar::{is_in_days, is_in_months, workdays};
pub use date::{Date, month_named, weekday_named};
pub use literal::{annotations_length, zone_suffix_length};
pub use seconds::is_time;
