//! Words on single numbers.

pub mod arithmetic;
pub mod bits;
pub mod comparison;
pub mod complex;
pub mod constants;
pub mod floats;
mod functions;
pub mod logic;
pub mod notation;
pub mod number_theory;
pub mod percentages;
pub mod powers;
pub mod random;
pub mod rounding;
pub mod special;
pub mod trigonometry;
pub mod uncertainty;
