//! Numerical methods, which know nothing of the machine. Those in `proved` see a function's formula.
//! The others see a plain closure, and so only samples of it.

pub mod annuity;
mod break_even;
mod derivative;
pub mod graph;
mod improper;
mod integral;
mod interest;
mod local;
mod place;
mod polynomial;
mod polynomial_roots;
pub mod proved;
mod quadrature;
mod range;
mod root;
pub mod sampled;
mod scale;
mod scan;

#[cfg(test)]
mod tests;

pub use break_even::break_even_rates;
pub use derivative::{derivative, no_derivative};
pub use improper::integrate_to_infinity;
pub use integral::integrate;
pub use interest::{payment, present_value};
pub use place::Place;
pub use polynomial::Polynomial;
pub use polynomial_roots::{distinct_roots, roots};
pub use range::{REACH, Range};
pub use root::{snapped, solve};
pub use scale::{RealFunction, bits, caught};
pub use scan::features;
