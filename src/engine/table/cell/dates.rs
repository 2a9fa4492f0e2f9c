//! Dates as tables write them, and whether a column has the day or the month first.

use crate::engine::error::{Error, Result};
use crate::engine::host::Row;
use crate::engine::table::record::Record;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// A date's two readings, each as a year, a month and a day. They may be the same.
struct Written<'a> {
    day_first: Option<(u32, u32, u32)>,
    month_first: Option<(u32, u32, u32)>,
    has_dots: bool,
    /// What follows the date.
    time: &'a str,
}

impl<'a> Written<'a> {
    fn of(cell: &'a str) -> Option<Self> {
        let (first, mark, rest) = part(cell)?;
        let (second, second_mark, rest) = part(rest)?;
        let (third, time) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let date = |year: &str, month: Option<u32>, day: &str| {
            let day = small_number(day).filter(|day| (1..=31).contains(day))?;
            Some((full_year(year)?, month.filter(|month| (1..=12).contains(month))?, day))
        };
        let is_numeric = mark == second_mark && matches!(mark, "/" | "-" | "." | ". ");
        let (day_first, month_first) =
            if first.len() == 4 && is_numeric && small_number(second).is_some() {
                let only = date(first, small_number(second), third);
                (only, only)
            } else if let Some(month) = month(second) {
                let only = date(third, Some(month), first);
                (only, only)
            } else if let Some(month) = month(first) {
                let only = date(third, Some(month), second);
                (only, only)
            } else if is_numeric {
                (date(third, small_number(second), first), date(third, small_number(first), second))
            } else {
                return None;
            };
        let is_date = day_first.or(month_first).is_some()
            && (time.is_empty() || time.starts_with([' ', 'T', ',']));
        is_date.then_some(Self { day_first, month_first, has_dots: mark.starts_with('.'), time })
    }

    fn reads_both_ways(&self) -> bool {
        self.day_first.zip(self.month_first).is_some_and(|(one, other)| one != other)
    }
}

/// A run of letters or digits, the marks after it, and the rest.
fn part(text: &str) -> Option<(&str, &str, &str)> {
    let (run, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric())?);
    let (marks, rest) = rest.split_at(rest.find(|c: char| !"/-., ".contains(c))?);
    (!run.is_empty() && !marks.is_empty()).then_some((run, marks, rest))
}

fn small_number(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| text.len() <= 2)
}

/// Two digits are a year from 1969 to 2068, as in POSIX.
fn full_year(text: &str) -> Option<u32> {
    match (text.len(), text.parse().ok()?) {
        (4, year) => Some(year),
        (2, year @ 69..) => Some(1900 + year),
        (2, year) => Some(2000 + year),
        _ => None,
    }
}

fn month(name: &str) -> Option<u32> {
    let is_it =
        |month: &str| month.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
    (1..).zip(MONTHS).find(|(_, month)| name.len() >= 3 && is_it(month)).map(|(number, _)| number)
}

/// A time of day as ISO writes it after a date, from `14:30` or `2:30:15 PM`.
fn iso_time(text: &str) -> Option<String> {
    let text = text.trim_start_matches([' ', 'T', ',']).to_ascii_lowercase();
    if text.is_empty() {
        return Some(text);
    }
    let (hour, rest) = text.split_once(':')?;
    let clock = rest.trim_end_matches(['a', 'p', 'm']);
    let hour = match (small_number(hour)?, &rest[clock.len()..]) {
        (hour, "") => hour,
        (hour @ 1..=12, "am") => hour % 12,
        (hour @ 1..=12, "pm") => hour % 12 + 12,
        _ => return None,
    };
    let clock = clock.trim_end();
    clock
        .bytes()
        .all(|byte| byte.is_ascii_digit() || b":.".contains(&byte))
        .then(|| format!("T{hour:02}:{clock}"))
}

pub fn is_date(cell: &str) -> bool {
    Written::of(cell).is_some()
}

/// The date that a text spells, in ISO form. If the text is a field of the row, its column settles
/// whether the day or the month comes first. It fails if the date could be two.
pub fn iso_date(text: &str, row: Option<&dyn Row>) -> Result<Option<String>> {
    row.and_then(|row| row.iso_date(text)).unwrap_or_else(|| Dates::new(None).iso(text, 0))
}

/// The order of each column: from a flag, or from the dates that can be read only one way.
#[derive(Clone, PartialEq)]
pub struct Dates {
    given: Option<DateOrder>,
    /// Whether a column has shown the day first, and whether it has shown the month first.
    columns: Vec<[bool; 2]>,
}

impl Dates {
    pub fn new(given: Option<DateOrder>) -> Self {
        Self { given, columns: Vec::new() }
    }

    pub(in crate::engine::table) fn learn(&mut self, cell: &str, column: usize) {
        if let Some(date) = Written::of(cell) {
            self.columns.resize(self.columns.len().max(column + 1), [false; 2]);
            self.columns[column][0] |= date.month_first.is_none();
            self.columns[column][1] |= date.day_first.is_none();
        }
    }

    /// Where a column shows nothing, the others speak for it. Dots are written with the day first.
    fn order(&self, date: &Written, column: usize) -> Option<DateOrder> {
        let shown = match self.columns.get(column) {
            Some(own) if own.contains(&true) => *own,
            _ if date.has_dots => [true, false],
            _ => [0, 1].map(|order| self.columns.iter().any(|column| column[order])),
        };
        self.given.or(match shown {
            [true, false] => Some(DateOrder::DayFirst),
            [false, true] => Some(DateOrder::MonthFirst),
            _ => None,
        })
    }

    /// Whether more rows might settle how one of these cells is read.
    pub(in crate::engine::table) fn is_in_doubt(&self, record: &Record, columns: &[usize]) -> bool {
        columns.iter().any(|&column| {
            Written::of(record.cell(column))
                .is_some_and(|date| date.reads_both_ways() && self.order(&date, column).is_none())
        })
    }

    /// A cell's date in ISO form, if it has one. It fails if the date could be two.
    pub fn iso(&self, cell: &str, column: usize) -> Result<Option<String>> {
        let Some(date) = Written::of(cell) else { return Ok(None) };
        let is_mixed = self.given.is_none() && self.columns.get(column) == Some(&[true; 2]);
        let reading = match self.order(&date, column) {
            Some(DateOrder::DayFirst) => date.day_first,
            Some(DateOrder::MonthFirst) => date.month_first,
            None if date.day_first == date.month_first => date.day_first,
            None if is_mixed => {
                return Err(Error::failed(format!(
                    "the column of `{cell}` has the day first in some dates, and the month in others"
                )));
            }
            None if date.reads_both_ways() => {
                return Err(Error::failed(format!(
                    "`{cell}` could have the day or the month first"
                )));
            }
            None => date.day_first.or(date.month_first),
        };
        let iso = reading.zip(iso_time(date.time));
        Ok(iso.map(|((year, month, day), time)| format!("{year:04}-{month:02}-{day:02}{time}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_of(column: &[&str]) -> Result<Option<String>> {
        let mut dates = Dates::new(None);
        column.iter().for_each(|cell| dates.learn(cell, 0));
        dates.iso(column[0], 0)
    }

    #[test]
    fn a_date_with_one_reading_needs_no_column() {
        for cell in
            ["2027-01-03", "2027/1/3", "3.1.27", "3 Jan 2027", "03-JAN-27", "January 3, 2027"]
        {
            assert_eq!(first_of(&[cell]).unwrap().as_deref(), Some("2027-01-03"), "{cell}");
        }
        let iso = |cell| iso_date(cell, None).unwrap();
        assert_eq!(iso("12/21/2026 12:05 AM").as_deref(), Some("2026-12-21T00:05"));
        assert_eq!(iso("21/12/2026 2:30:15 pm").as_deref(), Some("2026-12-21T14:30:15"));
        for cell in ["12/2020", "1.2.3", "13/13/2020", "1.234.567", "2026-12-21T14:30Z", ""] {
            assert_eq!(iso(cell), None, "{cell}");
        }
    }

    #[test]
    fn the_column_settles_the_order() {
        assert_eq!(first_of(&["03/01/2027", "21/12/2026"]).unwrap().unwrap(), "2027-01-03");
        assert_eq!(first_of(&["03/01/2027", "12/21/2026"]).unwrap().unwrap(), "2027-03-01");
        assert!(first_of(&["03/01/2027", "04/01/2027"]).is_err());
        assert!(first_of(&["03/01/2027", "21/12/2026", "12/21/2026"]).is_err());
    }
}
