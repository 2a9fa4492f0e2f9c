//! Words for matrices and their factors, and for the fits that rest on least squares.

pub mod factors;
pub mod fits;
pub mod matrices;
