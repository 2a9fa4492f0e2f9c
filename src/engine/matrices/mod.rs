//! Linear algebra: exact on exact entries, and pivoted on approximate ones.

mod echelon;
mod fraction_free;
mod matrix;
mod pivoted;
mod solve;

#[cfg(test)]
mod tests;

pub use matrix::Matrix;
pub use solve::{determinant, inverse, power, rank, reduced, solve};
