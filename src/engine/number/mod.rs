//! The tower of numbers, its arithmetic and its printing.

mod arithmetic;
mod brief;
mod compare;
mod digits;
mod float;
mod literal;
mod parse;
mod power;
mod print;
pub mod quick;
mod real;
mod size;
mod tower;

pub use parse::parse;
pub use real::Real;
pub use tower::{Number, Quaternion};

#[cfg(test)]
mod tests;
