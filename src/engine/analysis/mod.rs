//! Numerical methods. They see a function as a plain closure, and know nothing of the machine.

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

pub use derivative::derivative;
pub use integral::integrate;
pub use interest::{break_even_rates, payment, present_value};
pub use place::Place;
pub use polynomial::Polynomial;
pub use root::solve;
pub use scale::spell;
pub use scan::features;
pub use zeros::roots;
