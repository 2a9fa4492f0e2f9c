//! Reading and writing numbers.

pub mod abbreviated;
pub mod describe;
pub mod exact_literal;
pub mod expansion;
mod layout;
pub mod literal;
pub mod parse;
pub mod print;
pub mod quick_host;
