//! What a column's title and first rows say about how to read a doubtful cell in it.

use super::currency::{self, Currency};
use super::spelling::Spelling;
use super::{Kind, flags};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Profile {
    /// Whether it is a table's column, and not mostly of text.
    may_hold_numbers: bool,
    /// Whether some figure in it has nothing like a unit after it, or is missing in a statistics office's way.
    has_bare_figure: bool,
    /// The currency in its title.
    pub currency: Option<Currency>,
    /// Whether its title or another column gives it a currency.
    pub is_money: bool,
}

impl Profile {
    pub fn new<'a>(
        title: &str,
        kind: Kind,
        mut cells: impl Iterator<Item = &'a str>,
        has_currency_column: bool,
    ) -> Self {
        let is_bare = |cell: &str| {
            cell.starts_with(':')
                || Kind::of(cell) == Kind::Number
                    && flags::split(cell).is_none_or(|(_, flag)| !flags::could_be_unit(flag))
        };
        let currency = currency::of_title(title);
        Self {
            may_hold_numbers: kind != Kind::Text,
            has_bare_figure: cells.any(is_bare),
            currency,
            is_money: currency.is_some() || has_currency_column,
        }
    }

    /// Whether a cell that could be a number is text here, as `12 b` is among addresses.
    pub fn takes_for_text(self, spelling: &Spelling) -> bool {
        let needs_numbers =
            spelling.flag.is_some() || spelling.currency.is_some_and(currency::could_be_word);
        needs_numbers && !self.may_hold_numbers
            || spelling.flag.is_some_and(flags::could_be_unit) && !self.has_bare_figure
    }
}
