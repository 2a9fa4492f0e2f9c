//! Noticing that a file holds a second table, and which of the two is meant.

use super::cell::Kind;
use super::cell::spelling::is_year;
use super::header::{fit, words};
use super::layout::heads_data;
use super::notes::listed;
use super::record::Record;
use super::shape::{Sampled, Shape};
use super::vocabulary::is_heading;
use crate::engine::error::Error;

/// How many rows below a second header are asked what its columns hold.
pub const WITNESSES: usize = 5;

/// Whether a header has all the columns that are wanted, by name or by index.
pub fn has_columns(header: &Record, wanted: &[String]) -> bool {
    wanted.iter().all(|name| {
        name.parse().is_ok_and(|index: usize| index < header.filled())
            || header.cells().any(|title| fit(name, title).is_some())
    })
}

pub fn two_tables(input: &str, first: &Record, second: &Record) -> Error {
    let [first, second] =
        [first, second].map(|header| format!("{} at line {}", listed(header), header.line));
    Error::failed(format!("{input} has two tables, {first} and {second}"))
        .with_hint("name a column that only one of them has, or save each in a file of its own")
}

fn shares_title(one: &Record, other: &Record) -> bool {
    let is_in_other = |title: &Vec<String>| other.cells().any(|cell| words(cell) == *title);
    one.cells().map(words).any(|title| !title.is_empty() && is_in_other(&title))
}

/// The header of a table that stands above the one with this header, and would do as well.
/// Details such as `Account,1234` look like a small table, and are told from one by their names.
pub fn rival_above<'a>(
    above: &[Sampled<'a>],
    header: &Record,
    wanted: &[String],
) -> Option<&'a Record> {
    let has_names = wanted.iter().any(|name| name.parse::<usize>().is_err());
    let is_rival = |index: &usize| {
        let (row, below) = (&above[*index], &above[index + 1..]);
        let starts = *index == 0
            || row.record.follows_blank
            || above[index - 1].record.occupied() == 1 && !above[index - 1].has_number();
        if !starts || row.record.occupied() < 2 || row.record.repeats(header) {
            return false;
        }
        let is_data = |row: &&Sampled| row.has_number() && !row.record.cell(0).ends_with(':');
        let rows = below.iter().take_while(is_data).count();
        let is_like_table = rows > 1 && (row.filled() > 2 || header.filled() == 2);
        heads_data(row, &below[..rows])
            && has_columns(row.record, wanted)
            && (has_names || is_like_table || shares_title(row.record, header))
    };
    (0..above.len()).find(is_rival).map(|index| above[index].record)
}

/// How many of the rows under a header come before a blank line and the header of another table.
pub fn length_of_first(rows: &[Sampled], header: &Record) -> usize {
    let starts_another = |index: &usize| {
        let is_title = |row: &&Sampled| row.record.occupied() == 1 && !row.has_number();
        let rest = &rows[*index..];
        rest[0].record.follows_blank
            && rest[rest.iter().take_while(is_title).count()..].split_first().is_some_and(
                |(row, below)| {
                    !row.record.repeats(header)
                        && heads_data(row, &below[..below.len().min(WITNESSES)])
                },
            )
    };
    (1..rows.len()).find(starts_another).unwrap_or(rows.len())
}

/// Whether a row among a table's data may be the header of another, before the rows below it are
/// asked. `is_set_apart` is for one after a blank line or a title.
pub fn may_head_another(
    record: &Record,
    header: &Record,
    shape: &Shape,
    is_set_apart: bool,
) -> bool {
    let is_title = |cell: &str| {
        cell.is_empty() || Kind::of(cell) == Kind::Text || is_set_apart && is_year(cell)
    };
    let is_named = |column: &usize| *column >= record.width() || !record.cell(*column).is_empty();
    record.occupied() >= header.occupied().min(2)
        && record.cells().all(is_title)
        && (record.width() != header.width() || shape.numeric.iter().all(is_named))
        && (is_set_apart || record.filled() > header.width() || shares_title(record, header))
}

/// Whether it is surely a header, and no row with a word in place of a number.
pub fn is_surely_another(record: &Record, header: &Record, shape: &Shape) -> bool {
    record.filled() != header.filled()
        || shape.numeric.len() > 1
        || shares_title(record, header)
        || is_heading(record.cell(0))
}
