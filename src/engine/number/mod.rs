//! The tower of numbers, its arithmetic and its printing.

mod angle;
mod arithmetic;
mod balls;
mod checked;
mod compare;
pub mod elementary;
mod exact;
mod float;
pub mod integers;
mod logarithm;
mod machine;
mod parallel;
mod power;
pub mod quick;
mod real;
mod root;
mod rounding;
mod size;
pub mod special;
mod text;
mod tower;
mod view;

pub use balls::interval::Interval;
pub use exact::Function;
pub use exact::literal::Table as SharedReals;
pub use float::{unbounded, within_step, working_bits};
pub use real::Real;
pub use rounding::Rounding;
pub use special::{factorial, gamma};
pub use text::abbreviated::Abbreviated;
pub use text::closed_form::ShortForm;
pub use text::expansion::Expansion;
pub use text::parse::{parse, parse_short};
pub use text::quick_host::QuickHost;
pub use tower::Number;

#[cfg(test)]
mod tests;
