//! Polynomials with integer coefficients in numbered variables, and their quotients. Nothing here
//! knows what a variable stands for.

mod dense;
mod divide;
mod factor;
mod fraction;
mod gcd;
mod groebner;
mod isolate;
mod matrix;
mod modular;
mod monomial;
mod multiply;
mod resultant;
mod sparse;
mod square_free;
mod univariate;

#[cfg(test)]
mod tests;

pub use dense::Dense;

pub use fraction::Fraction;
pub use groebner::Basis;
pub use isolate::{Bracket, isolate_real_roots};
pub use matrix::determinant;
pub use monomial::Monomial;
pub use sparse::Polynomial;
pub use univariate::Univariate;
