//! Numerical methods. They see a function as a plain closure, and know nothing of the machine.

pub mod annuity;
mod break_even;
mod derivative;
pub mod graph;
mod improper;
mod integral;
mod interest;
mod place;
mod polynomial;
mod quadrature;
mod range;
mod root;
pub mod sampled;
mod scale;
mod scan;
pub mod traced;
mod zeros;

#[cfg(test)]
mod tests;

pub use break_even::break_even_rates;
pub use derivative::derivative;
pub use improper::integrate_to_infinity;
pub use integral::{Feature, integrate};
pub use interest::{payment, present_value};
pub use place::Place;
pub use polynomial::Polynomial;
pub use range::{REACH, Range};
pub use root::{snapped, solve};
pub use scale::{Function, caught};
pub use scan::features;
pub use zeros::{distinct_roots, roots};
