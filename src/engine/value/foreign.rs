//! Blocks written in the other dialects.

use super::Extent;
use crate::engine::settings::Dialect;

/// Code that only its own dialect can run. Its literal is the dialect's name and a string, as in
/// `cyl"{ 1 + }"`.
#[derive(Debug)]
pub struct Foreign {
    pub dialect: Dialect,
    /// The block as its dialect writes it.
    pub text: String,
}

impl Foreign {
    pub fn extent(&self) -> Extent {
        Extent::EMPTY
    }
}
