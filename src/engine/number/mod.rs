//! The tower of numbers, its arithmetic and its printing.

mod angle;
mod arithmetic;
mod ball;
mod brief;
mod compare;
mod complex_ball;
mod digits;
pub mod elementary;
mod float;
mod gamma;
pub mod integers;
mod literal;
mod logarithm;
mod machine;
mod parallel;
mod parse;
mod power;
mod print;
pub mod quick;
mod real;
mod refine;
mod root;
mod rounding;
mod series;
mod size;
mod tower;

pub use float::{is_out_of_range, unbounded, working_bits};
pub use gamma::{factorial, gamma};
pub use parse::{parse, parse_short};
pub use real::Real;
pub use rounding::Rounding;
pub use tower::Number;

#[cfg(test)]
mod tests;
