//! Polynomials with integer coefficients in numbered variables, and their quotients. Nothing here
//! knows what a variable stands for.

mod dense;
mod divide;
mod factor;
mod fraction;
mod gcd;
mod isolate;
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
pub use factor::Factors;
pub use fraction::Fraction;
pub use isolate::{Bracket, isolate_real_roots};
pub use monomial::Monomial;
pub use sparse::Polynomial;
pub use univariate::Univariate;
