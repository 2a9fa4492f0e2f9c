//! What the reader is told about a table, and what is wanted from it.

use super::cell::dates::DateOrder;
use super::cell::spelling::Mark;

/// What the user has said. The reader works out the rest.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub delimiter: Option<u8>,
    pub has_header: Option<bool>,
    pub mark: Option<Mark>,
    pub date_order: Option<DateOrder>,
    /// Whether totals, footnotes and the like are rows as any other.
    pub all_rows: bool,
}

/// What will be read. It helps to find the header, and spares the work on other columns.
#[derive(Clone, Default)]
pub struct Demand {
    /// Columns by name, or by index in digits.
    pub columns: Vec<String>,
    /// Whether other columns may be read too.
    pub any_column: bool,
    /// Names that have another meaning, which only a column of that very name can hide.
    pub variables: Vec<String>,
    /// Whether cells will be read as dates.
    pub dates: bool,
    /// Whether the rows are taken together. Totals are then left out, and no one waits for a row.
    pub whole: bool,
    /// Whether the user has no way to say more. The likelier of two readings is then taken, with a
    /// note, where a flag would be asked for.
    pub has_no_flags: bool,
}

impl Demand {
    /// The columns that are wanted, and can be no variables.
    pub fn sure_columns(&self) -> impl Iterator<Item = &String> {
        self.columns.iter().filter(|name| !self.variables.contains(name))
    }

    /// The columns that are wanted by name, and can be nothing else.
    pub(super) fn names(&self, width: usize) -> impl Iterator<Item = &str> {
        let is_index = move |name: &str| name.parse().is_ok_and(|index: usize| index < width);
        self.sure_columns().map(String::as_str).filter(move |name| !is_index(name))
    }
}
