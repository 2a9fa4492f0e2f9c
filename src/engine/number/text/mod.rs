//! Reading and writing numbers.

pub mod abbreviated;
pub mod digits;
pub mod literal;
pub mod parse;
pub mod print;
