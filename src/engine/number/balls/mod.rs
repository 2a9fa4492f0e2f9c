//! Arithmetic with a bound on its error, to any precision.

pub mod ball;
pub mod complex_ball;
pub mod series;
