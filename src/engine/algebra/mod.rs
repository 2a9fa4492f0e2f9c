//! Algebra on expressions: normal forms, rewriting, the test for zero, and solving.

pub mod polynomial;
