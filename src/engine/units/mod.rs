//! Units of measurement, and numbers that have one.

mod constants;
mod convert;
pub mod currency;
mod defined;
mod dimension;
mod grammar;
mod quantity;
mod simplify;
mod spelling;
mod suggest;
mod table;
mod unit;

#[cfg(test)]
mod tests;

pub use constants::constant;
pub use defined::hiding_built_in;
pub use quantity::Quantity;
pub use table::{Listed, built_in, is_unit, listed, listing, names, parse, parse_built_in};
pub use unit::{Origin, Unit};
