//! Numerical methods on functions, which they see as plain closures.

pub mod graph;
