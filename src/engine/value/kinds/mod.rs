//! The kinds of value that implement [`Scalar`](super::Scalar), each with its literal, order and
//! arithmetic.

pub mod date;
pub mod duration;
pub mod expression;
pub mod parts;
pub mod percentage;
pub mod quantity;
pub mod uncertainty;
