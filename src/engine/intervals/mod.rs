//! Bounds on a function of one real number, and on its derivatives, over a whole stretch.
//!
//! A function is a step on a [`Tape`]. The table of functions gives each of its entries an
//! [`IntervalRule`], which writes that function in the tape's few kinds of step.

mod bound;
pub mod distributions;
mod evaluator;
mod exact;
mod interval;
mod node;
mod rewrite;
pub mod rules;
mod series;
mod sign;
mod tape;

pub use bound::DOUBLE_BITS;
pub use evaluator::{Evaluator, exact_context};
pub use interval::{Interval, OUT_OF_RANGE};
pub use node::{Curve, Id, Node};
pub use rewrite::Choice;
pub use series::Series;
pub use sign::Sign;
pub use tape::Tape;

/// Writes a function of the given step.
pub type IntervalRule = fn(&mut Tape, Id) -> Id;
