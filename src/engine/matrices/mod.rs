//! Linear algebra: exact on exact entries, and pivoted on approximate ones.

mod characteristic;
mod doubles;
mod echelon;
mod factor;
mod fraction_free;
mod matrix;
mod modular;
mod pivoted;
mod solve;

#[cfg(test)]
mod tests;

pub use factor::{
    cholesky, eigenvalues, eigenvectors, least_squares, lu, qr, singular_decomposition,
    singular_values,
};
pub use matrix::Matrix;
pub use solve::{determinant, inverse, null_space, power, rank, reduced, solve};
