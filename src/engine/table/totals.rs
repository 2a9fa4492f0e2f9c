//! Telling the rows that add up other rows from those that they add up.

use std::collections::VecDeque;
use std::ops::Range;

use super::cell::Kind;
use super::cell::currency::Currency;
use super::cell::spelling::Amount;
use super::labels::{self, Summary};
use super::record::Record;
use super::shape::Shape;

/// How many of the latest subtotals a later one may count from.
const MAX_STARTS: usize = 64;

type Amounts = [(usize, Amount)];

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict<'a> {
    Data,
    /// It adds up rows above it, and has this label or none.
    Total(Option<&'a str>),
    /// It has the label of a summary, but its numbers are no sums.
    Unproved(&'a str),
}

/// The sums of the columns over some rows. Doubles will do, since they only recognise a row.
#[derive(Clone, Default)]
struct Sums {
    rows: usize,
    columns: Vec<f64>,
}

impl Sums {
    fn of(&self, column: usize) -> f64 {
        self.columns.get(column).copied().unwrap_or(0.0)
    }
}

pub struct Totals {
    all: Sums,
    /// The sums of the numbers without their signs, which bound the error of the doubles.
    sizes: Vec<f64>,
    /// The sums at each place from which a subtotal may count, the latest last.
    starts: VecDeque<Sums>,
    /// The sums of the unproved rows, which a grand total may well not count.
    unproved: Sums,
    /// The column in which rows usually have a label, and how many rows have had one.
    label_column: usize,
    labelled_rows: usize,
    has_seen_total: bool,
}

impl Totals {
    pub fn new(shape: &Shape, width: usize) -> Self {
        let labels =
            (0..width).find(|column| matches!(shape.kind(*column), Kind::Text | Kind::Date));
        Self {
            all: Sums::default(),
            sizes: Vec::new(),
            starts: VecDeque::new(),
            unproved: Sums::default(),
            label_column: labels.unwrap_or(0),
            labelled_rows: 0,
            has_seen_total: false,
        }
    }

    /// `amounts` are the row's numbers with their columns, and `used` the columns known to be read.
    #[inline(always)]
    pub fn judge<'a>(
        &mut self,
        record: &'a Record,
        amounts: &Amounts,
        used: &[usize],
    ) -> Verdict<'a> {
        let has_label = !record.bytes(self.label_column).is_empty();
        let verdict = match summary_label(record) {
            // A heading over the next part of the table.
            _ if amounts.is_empty() => {
                self.start_after_heading(record);
                return Verdict::Data;
            }
            Some((label, summary)) => self.judge_labelled(label, summary, amounts, used),
            None if !has_label && self.is_bare_total(record, amounts) => Verdict::Total(None),
            None => Verdict::Data,
        };
        if !matches!(verdict, Verdict::Total(_)) {
            self.labelled_rows += usize::from(has_label);
            add(&mut self.all, amounts);
            if self.sizes.len() < self.all.columns.len() {
                self.sizes.resize(self.all.columns.len(), 0.0);
            }
            amounts.iter().for_each(|(column, amount)| self.sizes[*column] += amount.value.abs());
        }
        if !matches!(verdict, Verdict::Data) {
            self.has_seen_total |= matches!(verdict, Verdict::Total(_));
            self.start_here();
        }
        verdict
    }

    fn start_after_heading(&mut self, record: &Record) {
        // A row with only a gap looks the same, and many of those must not push out the subtotals.
        if record.occupied() == 1 && self.starts.len() < MAX_STARTS / 2 {
            self.start_here();
        }
    }

    fn start_here(&mut self) {
        if self.starts.len() == MAX_STARTS {
            self.starts.pop_front();
        }
        self.starts.push_back(self.all.clone());
    }

    /// Whether the row adds up the rows since some start. The subtotals within those are then done
    /// with.
    fn adds_up(&mut self, is_match: impl Fn(&Self, &Sums) -> bool) -> bool {
        if let Some(index) = self.starts.iter().rposition(|start| is_match(self, start)) {
            self.starts.truncate(index + 1);
            return true;
        }
        is_match(self, &Sums::default()) || is_match(self, &self.unproved)
    }

    /// Whether a number is the sum of its column since the start, give or take the slack.
    fn is_sum(&self, start: &Sums, (column, amount): (usize, Amount), slack: f64) -> bool {
        let error = (self.all.of(column) - start.of(column) - amount.value).abs();
        let size = self.sizes.get(column).copied().unwrap_or(0.0);
        self.all.rows > start.rows && error <= slack + 1e-11 * size
    }

    #[cold]
    fn judge_labelled<'a>(
        &mut self,
        label: &'a str,
        summary: Summary,
        amounts: &Amounts,
        used: &[usize],
    ) -> Verdict<'a> {
        // Other columns may hold a mean or a rate, so not every number need be a sum.
        let is_match = |totals: &Self, start: &Sums| {
            let rows = totals.all.rows.saturating_sub(start.rows) as f64;
            let is_sum = |cell: &&(usize, Amount)| {
                // Published figures are rounded one by one, and so miss their total by a little.
                let slack = ((rows + 1.0) * cell.1.step / 2.0).min(cell.1.value.abs() / 500.0);
                totals.is_sum(start, **cell, if summary == Summary::Total { slack } else { 0.0 })
            };
            let amounts = || amounts.iter();
            let read = || amounts().filter(|(column, _)| used.contains(column));
            let telling = amounts().filter(|cell| cell.1.value != 0.0).filter(is_sum).count();
            read().count() > 0 && read().all(|cell| is_sum(&cell))
                || 2 * amounts().filter(is_sum).count() > amounts().count()
                || telling > 0 && !label.contains(' ')
        };
        if summary != Summary::Statistic && self.adds_up(is_match) {
            return Verdict::Total(Some(label));
        }
        add(&mut self.unproved, amounts);
        let is_read = used.is_empty() || amounts.iter().any(|(column, _)| used.contains(column));
        if is_read { Verdict::Unproved(label) } else { Verdict::Data }
    }

    /// A missing label means something only where most rows have one.
    #[inline(never)]
    fn is_bare_total(&mut self, record: &Record, amounts: &Amounts) -> bool {
        let min_rows = if self.has_seen_total { 1 } else { 2 };
        let is_match = |totals: &Self, start: &Sums| {
            totals.all.rows >= start.rows + min_rows
                && amounts.iter().all(|cell| totals.is_sum(start, *cell, 0.0))
        };
        let is_label = |cell: &str| {
            matches!(Kind::of(cell), Kind::Text | Kind::Date) && Currency::named(cell).is_none()
        };
        2 * self.labelled_rows > self.all.rows
            && amounts.iter().any(|(_, amount)| amount.value != 0.0)
            && !record.cells().any(is_label)
            && self.adds_up(is_match)
    }
}

#[inline]
fn add(sums: &mut Sums, amounts: &Amounts) {
    sums.rows += 1;
    for (column, amount) in amounts {
        if *column >= sums.columns.len() {
            sums.columns.resize(column + 1, 0.0);
        }
        sums.columns[*column] += amount.value;
    }
}

#[inline]
fn summary_label(record: &Record) -> Option<(&str, Summary)> {
    let may_label = |range: &&Range<usize>| match &record.text.as_bytes()[range.start..range.end] {
        [] | [_] | [b'0'..=b'9' | b'-', .., b'0'..=b'9'] => false,
        cell => labels::may_be_summary(cell),
    };
    let mut cells = record.ranges.iter().filter(may_label).map(|range| &record.text[range.clone()]);
    cells.find_map(|cell| Some((cell, labels::summary(cell)?)))
}
