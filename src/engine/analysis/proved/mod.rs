//! Methods for a function whose formula is known. They evaluate it on intervals, so each answer is
//! proved for the whole range, or comes with the parts of the range that were not settled.
//!
//! Every place at which a step of the function is undefined, infinite or not smooth is the zero of
//! a smooth test. So one search for zeros cuts the range at those places, and then finds the roots
//! of the function, or of its slope, between them.

mod compile;
mod derivative;
mod integral;
mod minimum;
mod piece;
mod point;
mod roots;
mod search;
#[cfg(test)]
mod tests;
mod zeros;

pub use compile::Compiled;
pub use derivative::Slope;
pub use integral::Integral;
pub use minimum::Minimum;
pub use roots::{Effort, Roots};
