//! The tower of numbers, its arithmetic and its printing.
//!
//! It is built in layers, and each imports only those before it:
//! 1. `base`: arithmetic that knows nothing of the tower;
//! 2. `balls`: big floats with a bound on their error;
//! 3. the files here and `exact`, which go together because a real may be a formula of reals;
//! 4. `elementary`, then `special`, then `integers`: the functions;
//! 5. `text`: reading and printing.

mod arithmetic;
mod balls;
mod base;
mod compare;
mod digits;
pub mod elementary;
mod enclose;
mod exact;
mod float;
pub mod guard;
pub mod ieee;
pub mod integers;
mod machine;
pub mod quick;
mod real;
mod refine;
mod root;
mod rounding;
pub mod special;
mod text;
mod total;
mod tower;
mod view;

pub use arithmetic::Operator;
pub use base::double_double::{self, DoubleDouble};
pub use base::precision::{unbounded, within_step, working_bits};
pub use base::prime_field::PrimeField;
pub use base::work::Budget;
pub use exact::estimate::LIBM_RELATIVE_ERROR;
pub use exact::{Base, ClosedForm, Function, Inputs, Product, Shape};
pub use real::Real;
pub use rounding::Rounding;
pub use text::abbreviated::Abbreviated;
pub use text::exact_literal::Table as SharedReals;
pub use text::expansion::Expansion;
pub use text::parse::{parse, parse_short};
pub use text::quick_host::QuickHost;
pub use total::Total;
pub use tower::Number;

#[cfg(test)]
mod tests;
pub use text::describe::QUOTED_WIDTH;
