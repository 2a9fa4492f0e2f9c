//! The table of a session's large and shared values, to which the rest of the file refers as `#12`.
//!
//! A value that many places hold is written once, so a file grows with the memory in use and not
//! with the size of the values written out. The table is a list of records, one a line, each of
//! which refers only to earlier ones. So it is written and read a line at a time, and a later save
//! copies it as it stands for as long as most of it is still wanted.

mod blocks;
mod encoder;
mod expressions;
mod output;
mod reader;
mod record;
mod runs;
mod survey;
mod table;
#[cfg(test)]
mod tests;
mod variants;
mod writer;

pub use reader::{Records, read_lines};
pub use table::Table;
pub use writer::{Place, Writer};

/// The lines before and after the records, in a file that walc has written.
const OPENING: &str = "    shared: [";
const CLOSING: &str = "    ],";
