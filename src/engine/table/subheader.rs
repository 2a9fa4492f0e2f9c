//! The rows between a header and its data: units, or a second row of titles.

use super::cell::Kind;
use super::cell::currency::Currency;
use super::cell::gaps::is_withheld;
use super::cell::spelling::is_year;
use super::layout::shares_dates;
use super::record::Record;
use super::shape::{Sampled, Shape};
use super::vocabulary::{heads_numbers, is_heading};
use crate::engine::units;

/// How many of the rows under a header are no data.
pub fn count(header: &Record, rows: &[Sampled]) -> usize {
    let years =
        usize::from(rows.split_first().is_some_and(|(row, below)| gives_years(header, row, below)));
    years + count_in_words(header, &rows[years..])
}

/// Whether a row's first cell is the title of a column of labels.
fn has_corner(header: &Record, row: &Sampled) -> bool {
    let corner = row.record.cell(0);
    is_heading(corner) || !corner.is_empty() && corner.eq_ignore_ascii_case(header.cell(0))
}

/// As `,2024,2025` does under `Region,Sales,Sales`.
fn gives_years(header: &Record, row: &Sampled, below: &[Sampled]) -> bool {
    let columns = || (0..row.kinds.len()).filter(|column| row.kind(*column) == Kind::Number);
    let has_years = |row: &Sampled| columns().all(|column| is_year(row.record.cell(column)));
    let is_spanned = |column: usize| {
        header.cell(column).is_empty()
            || column > 0 && header.cell(column) == header.cell(column - 1)
    };
    let corner = row.record.cell(0);
    let is_labelled = |row: &Sampled| !row.record.cell(0).is_empty();
    let has_place = match columns().count() {
        0 => false,
        1 => !corner.is_empty() && corner.eq_ignore_ascii_case(header.cell(0)),
        _ => {
            has_corner(header, row)
                || corner.is_empty() && below.iter().all(is_labelled)
                || columns().any(is_spanned)
        }
    };
    has_place && has_years(row) && !below.is_empty() && !below.iter().any(has_years)
}

/// How many of the rows give units, more of the titles, or details of a series.
fn count_in_words(header: &Record, rows: &[Sampled]) -> usize {
    const MAX: usize = 12;
    let leading = rows.iter().take(MAX).take_while(|row| !row.has_number()).count();
    let shape = Shape::of(&rows[leading..]);
    let gives_units = |row: &&Sampled| {
        let is_text = |column: &&usize| {
            row.kind(**column) == Kind::Text && !is_withheld(row.record.cell(**column))
        };
        let texts = || shape.numeric.iter().filter(is_text);
        let has_no_label = shape.kind(0) != Kind::Number && row.kind(0) == Kind::Gap;
        let has_units = texts().all(|column| is_unit(row.record.cell(*column)));
        let has_words = texts().all(|column| {
            !row.record.cell(*column).starts_with(|first: char| first.is_ascii_digit())
        });
        let has_key = row.kinds.len() > 1
            && row.kind(0) == Kind::Text
            && rows.get(leading).is_some_and(|data| data.kind(0) == Kind::Number);
        has_key
            || texts().count() > 0
                && !shares_dates(row, &rows[leading..])
                && (has_no_label
                    || has_units
                    || has_words
                        && (texts().count() > 1
                            || has_corner(header, row)
                            || texts().all(|column| heads_numbers(row.record.cell(*column)))))
    };
    rows[..leading].iter().take_while(gives_units).count()
}

fn is_unit(cell: &str) -> bool {
    let has_amount = cell.starts_with(|first: char| first.is_ascii_digit());
    !has_amount
        && (cell.starts_with(['(', '[', '%', '°'])
            || cell.starts_with("in ")
            || Currency::named(cell).is_some()
            || cell.len() < 20 && units::parse(cell).is_ok())
}
