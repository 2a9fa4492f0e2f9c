//! The renderers, one for each output.

mod glyphs;
mod latex;
mod mathml;
mod one_row;
mod several_rows;

pub use latex::escaped as latex_text;
