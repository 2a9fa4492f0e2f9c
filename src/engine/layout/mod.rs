//! Typesetting. `build` makes one [`Layout`] from any value, and `render` writes that in one row,
//! in several rows, as LaTeX or as MathML.
//!
//! A layout is for people to read. What is printed, copied and saved is a literal.

mod build;
pub mod cells;
mod fit;
#[cfg(test)]
mod formula_tests;
mod picture;
mod render;
mod sign;
#[cfg(test)]
mod tests;
mod tree;

pub use build::Table;
pub use fit::{Fitted, Room, fit, fit_briefly};
pub use picture::{Line, Picture, Tone};
pub use render::latex_text;
pub use sign::Sign;
pub use tree::Layout;
