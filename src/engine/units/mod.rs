//! Units of measurement, and numbers that have one.

mod expression;
mod quantity;
mod simplify;
mod table;
mod unit;

#[cfg(test)]
mod tests;

pub use quantity::Quantity;
pub use table::{is_unit, listing, names, parse};
pub use unit::Unit;
