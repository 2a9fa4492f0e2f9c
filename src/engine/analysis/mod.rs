//! Numerical methods. They see a function as a plain closure, and know nothing of the machine.

pub mod annuity;
mod break_even;
mod derivative;
pub mod graph;
mod integral;
mod interest;
mod place;
mod polynomial;
mod quadrature;
mod root;
mod scale;
mod scan;
mod zeros;

#[cfg(test)]
mod tests;

pub use break_even::break_even_rates;
pub use derivative::derivative;
pub use integral::integrate;
pub use interest::{payment, present_value};
pub use place::Place;
pub use polynomial::Polynomial;
pub use root::solve;
pub use scan::features;
pub use zeros::roots;
