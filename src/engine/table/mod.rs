//! Tables as people have them. This one reader serves the pipe, the paste and the words.
//!
//! Lines become records (`splitter`), the first records give the layout (`separator`, `layout`),
//! and each later one gets a role (`footnotes`, `totals`, `sections`). `cell` knows what one cell means.

mod cell;
mod columns;
mod footnotes;
mod header;
mod label_filter;
mod labels;
mod layout;
mod notes;
mod options;
mod other_formats;
mod quotes;
mod reader;
mod record;
mod sections;
mod separator;
mod shape;
mod splitter;
mod subheader;
mod totals;
mod vocabulary;

#[cfg(test)]
mod tests;

pub use cell::currency::{Currencies, Currency, of_amount as currency_of};
pub use cell::dates::{DateOrder, iso_date};
pub use cell::gaps::{is_gap, is_withheld};
pub use cell::marks::Marks;
pub use cell::spelling::{Mark, is_lookalike};
pub use columns::Columns;
pub use header::Header;
pub use notes::{Note, counted, quoted};
pub use options::{Demand, Options};
pub use reader::Table;
pub use record::{Record, Role};
pub use separator::Separator;
