//! Finding the header, and where the data start, among a table's first rows.

use super::cell::Kind;
use super::cell::spelling::is_year;
use super::header::{Fit, fit};
use super::options::Demand;
use super::shape::{Sampled, Shape, commonest};
use super::vocabulary;

/// How many rows the layout is worked out from. Later ones are only searched for names.
pub const SAMPLE: usize = 200;
/// How many rows below a possible header are asked what the columns hold.
const WITNESSES: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The table's first row. Those above it are a preamble.
    pub first: usize,
    pub has_header: bool,
    /// Whether the first row could as well have been taken the other way.
    pub is_in_doubt: bool,
}

impl Layout {
    pub fn certain(first: usize, has_header: bool) -> Self {
        Self { first, has_header, is_in_doubt: false }
    }
}

/// `insists` is for a user who has said that there is a header.
pub fn find(all_rows: &[Sampled], demand: &Demand, insists: bool) -> Layout {
    let rows = &all_rows[..all_rows.len().min(SAMPLE)];
    let Some(mut first) = first_full_row(rows) else {
        return Layout::certain(0, false);
    };
    while let Some(later) = (first + 1..rows.len()).find(|row| starts_again(rows, first, *row)) {
        first = later;
    }
    let layout = match judge(&rows[first], below(rows, first)) {
        Layout { has_header: false, .. } if let Some(above) = short_header(rows, first) => {
            Layout::certain(above, true)
        }
        _ if insists => Layout::certain(first, true),
        // With no header, only rows with no number in them are taken for a title.
        Layout { has_header: false, is_in_doubt, .. } => {
            Layout { first: title_length(rows, first), has_header: false, is_in_doubt }
        }
        layout => Layout { first, ..layout },
    };
    named_row(all_rows, layout, demand).map_or(layout, |row| Layout::certain(row, true))
}

fn below<'a>(rows: &'a [Sampled<'a>], row: usize) -> &'a [Sampled<'a>] {
    &rows[row + 1..rows.len().min(row + 1 + WITNESSES)]
}

/// The first row that is as wide as the data, and no title.
fn first_full_row(rows: &[Sampled]) -> Option<usize> {
    let data = rows.iter().filter(|row| row.has_number());
    let usual = match commonest(data.map(Sampled::filled)) {
        (_, 0) => commonest(rows.iter().map(Sampled::filled)).0,
        (usual, _) => usual,
    };
    // A header may have gaps, but a title has a single cell.
    let is_full = |row: &Sampled| row.filled() >= usual && (usual < 3 || row.record.occupied() > 1);
    let mut first = rows.iter().position(is_full)?;
    // A title can be as wide as data whose last columns are empty, but the header is wider.
    while !rows[first].has_number()
        && rows.get(first + 1).is_some_and(|next| {
            let heads_column = usual == 1
                && next.record.follows_blank
                && rows.get(first + 2).is_some_and(Sampled::has_number);
            !next.has_number() && (next.filled() > rows[first].filled() || heads_column)
        })
    {
        first += 1;
    }
    Some(first)
}

/// Whether a later row is a header, and all from `first` down to it is still a preamble.
fn starts_again(rows: &[Sampled], first: usize, later: usize) -> bool {
    let (row, above) = (&rows[later], &rows[first..later]);
    let is_wider = above.iter().all(|earlier| earlier.filled() < row.filled());
    let ends_details = above.len() > 1
        && above[0].has_number()
        && above.iter().any(|earlier| !earlier.has_number())
        && above.iter().all(|earlier| earlier.record.occupied() <= 2)
        && !row.has_number();
    let is_key =
        |row: &Sampled| row.record.cell(0).ends_with(':') || row.record.cell(0).starts_with("# ");
    let has_keys = above.iter().all(is_key) && !is_key(row);
    let could_be = is_wider || ends_details || has_keys || row.record.follows_blank;
    if !could_be || row.record.occupied() < 2 || row.record.repeats(above[0].record) {
        return false;
    }
    let below = below(rows, later);
    let count = |rows: &[Sampled]| rows.iter().filter(|row| row.has_number()).count();
    let is_widest = below.iter().all(|data| data.filled() <= row.filled());
    // After a blank line a second table may start instead, so the longer part is the table.
    let is_longer = count(above) <= count(&rows[later + 1..])
        || above[0].has_number() && count(above) < above.len()
        || count(above) == 0;
    heads_data(row, below)
        && is_widest
        && (is_wider && count(below) > 0 && above.len() < 40 || has_keys || is_longer)
}

/// Whether a row gives titles to the numbers below it.
pub fn heads_data(row: &Sampled, below: &[Sampled]) -> bool {
    match row.has_number() {
        true => Numbers::of(row, below).are_titles(),
        false => Shape::of(below).is_named_by(row) && !shares_dates(row, below),
    }
}

/// Whether the first row is a header, going by the rows below it.
fn judge(row: &Sampled, below: &[Sampled]) -> Layout {
    let shape = Shape::of(below);
    let (has_header, is_in_doubt) = if row.has_number() {
        let numbers = Numbers::of(row, below);
        let is_header = numbers.are_titles() || shape.is_named_by(row) && !shares_dates(row, below);
        (is_header, is_header || numbers.could_be_titles())
    } else if shares_dates(row, below) {
        (false, false)
    } else {
        let is_word = |column: &usize| {
            row.kind(*column) == Kind::Date
                || row.kind(*column) == Kind::Text
                    && !row.record.cell(*column).starts_with(|first: char| first.is_ascii_digit())
        };
        let has_dates = (0..row.kinds.len()).any(|column| shape.kind(column) == Kind::Date);
        (true, !below.is_empty() && !has_dates && !shape.numeric.iter().any(is_word))
    };
    Layout { first: 0, has_header, is_in_doubt }
}

/// Whether the row has a date in a column of dates.
pub fn shares_dates(row: &Sampled, below: &[Sampled]) -> bool {
    let is_date = |row: &Sampled, column| row.kind(column) == Kind::Date;
    (0..row.kinds.len())
        .any(|column| is_date(row, column) && below.iter().any(|next| is_date(next, column)))
}

/// What speaks for a row's numbers being the titles of their columns.
struct Numbers {
    count: usize,
    are_years: bool,
    /// Whether the numbers below them could be years as well.
    head_years: bool,
    /// Whether they go up or down in even steps.
    are_even: bool,
    are_ordered: bool,
    /// Whether the first cell is empty or a word such as "region", above the rows' labels.
    has_corner: bool,
}

impl Numbers {
    fn of(row: &Sampled, below: &[Sampled]) -> Self {
        let columns = || (0..row.kinds.len()).filter(|column| row.kind(*column) == Kind::Number);
        let values: Vec<f64> =
            columns().map(|column| row.record.cell(column).parse().unwrap_or(f64::NAN)).collect();
        let steps: Vec<_> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let has_years = |row: &Sampled| columns().all(|column| is_year(row.record.cell(column)));
        let corner = row.record.cell(0);
        let is_labelled = |row: &Sampled| !row.record.cell(0).is_empty();
        Self {
            count: if below.is_empty() { 0 } else { values.len() },
            are_years: has_years(row),
            head_years: below.iter().all(has_years),
            are_even: steps.iter().all(|step| *step == steps[0] && *step != 0.0),
            are_ordered: steps.iter().all(|step| *step != 0.0 && step * steps[0] > 0.0),
            has_corner: corner.is_empty() && below.iter().all(is_labelled)
                || vocabulary::starts_as_heading(corner)
                    && below.iter().all(|row| row.record.cell(0) != corner),
        }
    }

    fn are_titles(&self) -> bool {
        match self.count {
            0 => false,
            1 => self.are_years && self.has_corner,
            _ if self.has_corner => self.are_ordered || self.are_years,
            _ => self.are_years && self.are_ordered && !self.head_years,
        }
    }

    fn could_be_titles(&self) -> bool {
        self.count > 0 && (self.are_years && !self.head_years || self.has_corner)
            || self.count > 1 && self.are_years && self.are_even
    }
}

fn title_length(rows: &[Sampled], first: usize) -> usize {
    rows[..first].iter().take_while(|row| !row.has_number()).count()
}

/// A header that is short of names is still one, and the rows' width is then reported.
fn short_header(rows: &[Sampled], first: usize) -> Option<usize> {
    title_length(rows, first).checked_sub(1).filter(|last| rows[*last].filled() > 1)
}

/// The row that has the most of the wanted names, if any has one.
fn named_row(rows: &[Sampled], guess: Layout, demand: &Demand) -> Option<usize> {
    let width = rows.iter().map(|row| row.kinds.len()).max()?;
    let names: Vec<_> = demand.names(width).collect();
    let count = |row: usize| {
        let worst = if row == guess.first && guess.has_header { Fit::Start } else { Fit::Close };
        let has = |name: &str| {
            rows[row].record.cells().any(|cell| fit(name, cell).is_some_and(|fit| fit <= worst))
        };
        names.iter().filter(|name| has(name)).count()
    };
    if names.is_empty() || guess.has_header && count(guess.first) == names.len() {
        return (!names.is_empty()).then_some(guess.first);
    }
    // A slip in a name must not make a header of some row in the midst of the data.
    let could_be = |row: &usize| {
        *row <= guess.first
            || !rows[*row].has_number()
            || rows[*row].record.follows_blank
            || Numbers::of(&rows[*row], below(rows, *row)).are_years
    };
    let rank = |row: usize| {
        let is_guess = row == guess.first && guess.has_header;
        (count(row), is_guess, rows[row].filled(), !rows[row].has_number())
    };
    let ranked = (0..rows.len()).rev().filter(could_be).map(|row| (rank(row), row));
    ranked.max_by_key(|(rank, _)| *rank).filter(|(rank, _)| rank.0 > 0).map(|(_, row)| row)
}
