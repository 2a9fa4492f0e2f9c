//! Telling the rows that add up other rows from those that they add up.

mod sums;

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;

use sums::{Amounts, Counted, Sums, rounding_slack};

use super::cell::Kind;
use super::cell::currency::Currency;
use super::cell::spelling::Amount;
use super::header::words;
use super::label_filter::may_be_summary;
use super::labels::{self, Summary};
use super::record::Record;
use super::shape::Shape;

/// How many of the latest subtotals a later one may count from.
const MAX_STARTS: usize = 64;
/// A sum of so many rows is no chance, where a label has suggested it, and where none has.
const TELLING_ROWS: usize = 4;
const TELLING_ROWS_UNLABELLED: usize = 8;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict<'a> {
    Data,
    /// It adds up rows above it, and has this label or none.
    Total(Option<&'a str>),
    /// It has the label of a summary, but its numbers are no sums of two rows or more.
    Unproved(&'a str),
    /// It adds up a few rows, but its label may be a name.
    Suspect(&'a str),
    /// It only repeats the row above it, and is a total if no row follows. Nothing has been noted
    /// of it, and it is to be judged again with that known.
    TotalIfLast,
}

/// A row to be judged.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub record: &'a Record,
    pub previous: &'a Record,
    /// Its numbers, with their columns.
    pub amounts: &'a Amounts,
    /// The columns that are known to be read.
    pub used: &'a [usize],
    pub is_last: Option<bool>,
}

#[derive(Clone, Default)]
pub struct Totals {
    counted: Counted,
    /// The sums at each place from which a subtotal may count, the latest last.
    starts: VecDeque<Sums>,
    /// The sums of the rows with a warning, which a grand total may well not count.
    unproved: Sums,
    /// The lines of the first rows whose labels suggest a total, and whether each had a warning.
    labelled_lines: Vec<(usize, bool)>,
    /// The words of the columns' titles, and of the latest heading over a part of the table.
    titles: Vec<String>,
    heading: Vec<String>,
    /// The column in which rows usually have a label, and how many rows have had one.
    label_column: usize,
    labelled_rows: usize,
    has_seen_total: bool,
    /// Whether a row has been met whose verdict rests on the rows above it.
    has_looked_back: bool,
}

impl Totals {
    pub fn new(shape: &Shape, width: usize, titles: &[String]) -> Self {
        let labels =
            (0..width).find(|column| matches!(shape.kind(*column), Kind::Text | Kind::Date));
        let titles = titles.iter().flat_map(|title| words(title)).collect();
        Self { titles, label_column: labels.unwrap_or(0), ..Self::default() }
    }

    /// The same with no rows counted, for a later part of the table.
    pub fn for_part(&self) -> Self {
        let starts = self.starts.iter().map(|_| Sums::default()).collect();
        Self { starts, label_column: self.label_column, ..Self::default() }
    }

    /// Whether the verdicts on a part would be the same whatever came before it.
    pub fn stand_alone(&self) -> bool {
        !self.has_looked_back
    }

    /// Counts the rows of such a part, which starts after this line.
    pub fn append(&mut self, part: &Self, line: usize) {
        self.counted.append(&part.counted, line);
        self.labelled_rows += part.labelled_rows;
    }

    #[inline(always)]
    pub fn judge<'a>(&mut self, row: Candidate<'a>) -> Verdict<'a> {
        let has_label = !row.record.bytes(self.label_column).is_empty();
        if row.amounts.is_empty() {
            self.start_after_heading(row.record);
            return Verdict::Data;
        }
        let verdict = match has_label && !row.record.ranges.iter().any(may_label(row.record)) {
            true => Verdict::Data,
            false => self.judge_closely(row, has_label),
        };
        if !matches!(verdict, Verdict::Total(_) | Verdict::TotalIfLast) {
            self.labelled_rows += usize::from(has_label);
            self.counted.add(row.record.line, row.amounts);
        }
        if !matches!(verdict, Verdict::Data | Verdict::TotalIfLast) {
            self.has_seen_total |= matches!(verdict, Verdict::Total(_));
            self.start_here();
        }
        verdict
    }

    #[inline(never)]
    fn judge_closely<'a>(&mut self, row: Candidate<'a>, has_label: bool) -> Verdict<'a> {
        let has_asked = Cell::new(false);
        let is_nearby = |word: &str| {
            has_asked.set(true);
            let is_in = |words: &[String]| words.iter().any(|known| known == word);
            is_in(&self.titles)
                || is_in(&self.heading)
                || row.previous.cells().any(|cell| is_in(&words(cell)))
        };
        let cells = row.record.ranges.iter().filter(|range| may_label(row.record)(range));
        let cells = cells.map(|range| &row.record.text[range.clone()]);
        let summaries = cells.filter_map(|cell| Some((labels::summary(cell, &is_nearby)?, cell)));
        let surest = summaries.min_by_key(|(summary, _)| *summary);
        self.has_looked_back |= has_asked.get();
        match surest {
            Some((summary, label)) => self.judge_labelled(row, label, summary),
            None if !has_label && self.is_bare_total(row) => Verdict::Total(None),
            None => Verdict::Data,
        }
    }

    fn start_after_heading(&mut self, record: &Record) {
        // A row with only a gap looks the same, and many of those must not push out the subtotals.
        if record.occupied() == 1 && self.starts.len() < MAX_STARTS / 2 {
            self.heading = record.cells().flat_map(words).collect();
            self.has_looked_back = true;
            self.start_here();
        }
    }

    fn start_here(&mut self) {
        if self.starts.len() == MAX_STARTS {
            self.starts.pop_front();
        }
        self.starts.push_back(self.counted.sums());
    }

    /// How many of the starts stay if the row is a total, and the one since which it adds up.
    fn find_start(&self, is_match: impl Fn(&Sums) -> bool) -> Option<(usize, Sums)> {
        match self.starts.iter().rposition(&is_match) {
            Some(index) => Some((index + 1, self.starts[index].clone())),
            None => [Sums::default(), self.unproved.clone()]
                .into_iter()
                .find(is_match)
                .map(|start| (self.starts.len(), start)),
        }
    }

    #[cold]
    fn judge_labelled<'a>(
        &mut self,
        row: Candidate,
        label: &'a str,
        summary: Summary,
    ) -> Verdict<'a> {
        self.has_looked_back = true;
        let rows_since = |start: &Sums| self.counted.rows.saturating_sub(start.rows);
        let is_sum = |start: &Sums, cell: &(usize, Amount)| {
            let slack = rounding_slack(cell.1, rows_since(start));
            self.counted.is_sum(start, *cell, if summary == Summary::Balance { 0.0 } else { slack })
        };
        let telling_columns = |start: &Sums| {
            row.amounts.iter().filter(|cell| cell.1.value != 0.0 && is_sum(start, cell)).count()
        };
        let read = || row.amounts.iter().filter(|(column, _)| row.used.contains(column));
        // Other columns may hold a mean or a rate, so not every number need be a sum.
        let is_match = |start: &Sums| {
            read().count() > 0 && read().all(|cell| is_sum(start, cell))
                || 2 * row.amounts.iter().filter(|cell| is_sum(start, cell)).count()
                    > row.amounts.len()
                || telling_columns(start) > 0 && !label.contains(' ')
        };
        let found = self.find_start(is_match).filter(|_| summary != Summary::Statistic);
        let (total, unproved) = (Verdict::Total(Some(label)), Verdict::Unproved(label));
        let verdict = match (summary, found.as_ref().map(|(_, start)| (rows_since(start), start))) {
            (Summary::Doubtful, None | Some((..2, _))) => Verdict::Data,
            (_, None) => unproved,
            _ if self.has_seen_total || summary == Summary::Subtotal => total,
            (Summary::Doubtful, Some((..TELLING_ROWS, start))) if telling_columns(start) < 2 => {
                Verdict::Suspect(label)
            }
            (_, Some((..2, _))) => match row.is_last {
                None => return Verdict::TotalIfLast,
                Some(true) => total,
                Some(false) => unproved,
            },
            _ => total,
        };
        let is_read = row.used.is_empty() || read().count() > 0;
        if let (Verdict::Total(_), Some((kept, _))) = (&verdict, found) {
            // The subtotals within it are done with.
            self.starts.truncate(kept);
            return verdict;
        }
        if verdict != Verdict::Data {
            self.unproved.add(row.amounts);
        }
        if self.labelled_lines.len() < MAX_STARTS {
            self.labelled_lines.push((row.record.line, verdict != Verdict::Data));
        }
        if is_read { verdict } else { Verdict::Data }
    }

    /// A missing label means something only where most rows have one.
    fn is_bare_total(&mut self, row: Candidate) -> bool {
        let is_label = |cell: &str| {
            matches!(Kind::of(cell), Kind::Text | Kind::Date) && Currency::named(cell).is_none()
        };
        if row.amounts.iter().all(|(_, amount)| amount.value == 0.0)
            || row.record.cells().any(is_label)
        {
            return false;
        }
        self.has_looked_back = true;
        let min_rows = if self.has_seen_total { 1 } else { 2 };
        let is_match = |start: &Sums| {
            self.counted.rows >= start.rows + min_rows
                && row.amounts.iter().all(|cell| self.counted.is_sum(start, *cell, 0.0))
        };
        let is_telling = 2 * self.labelled_rows > self.counted.rows;
        let found = is_telling.then(|| self.find_start(is_match)).flatten();
        found.map(|(kept, _)| self.starts.truncate(kept)).is_some()
    }

    /// After the last row, the line of one that was counted with no warning, but adds up all the
    /// others. `watched` are the columns whose numbers have all been seen.
    pub fn hidden_total(&self, watched: &[usize], used: &[usize]) -> Option<usize> {
        let totals = self.counted.grand_totals(watched).into_iter();
        let mut read =
            totals.filter(|it| used.is_empty() || it.columns.iter().any(|it| used.contains(it)));
        let found = read.find(|total| {
            match self.labelled_lines.iter().find(|(line, _)| *line == total.line) {
                Some((_, has_warning)) => !has_warning,
                None => total.columns.len() > 1 || total.exact_terms >= TELLING_ROWS_UNLABELLED,
            }
        });
        found.map(|total| total.line)
    }
}

#[inline(always)]
fn may_label(record: &Record) -> impl Fn(&Range<usize>) -> bool {
    |range| match &record.text.as_bytes()[range.start..range.end] {
        [] | [_] | [b'0'..=b'9' | b'-', .., b'0'..=b'9'] => false,
        cell => may_be_summary(cell),
    }
}
