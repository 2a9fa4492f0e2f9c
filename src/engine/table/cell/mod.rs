//! What one cell means: a gap, a number, money, a date or text.

pub mod column;
pub mod currency;
pub mod dates;
pub mod flags;
pub mod gaps;
pub mod marks;
pub mod spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Gap,
    Number,
    Date,
    Text,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if gaps::is_gap(cell) {
            Self::Gap
        } else if flags::split(cell).is_some_and(|(figure, _)| spelling::is_year(figure)) {
            // `2024*` is as often a title as a figure.
            Self::Text
        } else if spelling::is_number(cell) {
            Self::Number
        } else if dates::is_date(cell) {
            Self::Date
        } else {
            Self::Text
        }
    }
}
