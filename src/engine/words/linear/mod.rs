//! Words for factoring matrices, and for the fits that rest on least squares.

pub mod factors;
pub mod fits;
