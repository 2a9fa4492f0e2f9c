//! The tower of numbers, its arithmetic and its printing.

mod real;

pub use real::Real;
