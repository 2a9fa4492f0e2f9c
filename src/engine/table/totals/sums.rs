//! The sums of a table's columns so far. Doubles will do, since they only recognise a row.

use crate::engine::table::cell::spelling::Amount;

pub type Amounts = [(usize, Amount)];

#[derive(Clone, Default)]
pub struct Sums {
    pub rows: usize,
    columns: Vec<f64>,
}

impl Sums {
    pub fn of(&self, column: usize) -> f64 {
        self.columns.get(column).copied().unwrap_or(0.0)
    }

    pub fn add(&mut self, amounts: &Amounts) {
        self.rows += 1;
        for (column, amount) in amounts {
            self.columns.resize(self.columns.len().max(column + 1), 0.0);
            self.columns[*column] += amount.value;
        }
    }
}

/// A number, and the line that it is on. Line 0 stands for none.
#[derive(Clone, Copy, Default)]
struct Entry {
    amount: Amount,
    line: usize,
}

#[derive(Clone, Copy, Default)]
struct Column {
    sum: f64,
    /// The sum without signs, which bounds the error of the doubles.
    size: f64,
    /// The count of numbers that are not zero.
    count: usize,
    /// A total of the whole column is one of these.
    first: Entry,
    largest: Entry,
    last: Entry,
}

/// A row that is the sum of all the others in some columns.
pub struct GrandTotal {
    pub line: usize,
    pub columns: Vec<usize>,
    /// How many numbers it adds up with no rounding, in the column with the most.
    pub exact_terms: usize,
}

/// What is known of all the rows that have been counted.
#[derive(Clone, Default)]
pub struct Counted {
    pub rows: usize,
    columns: Vec<Column>,
}

impl Counted {
    #[inline(always)]
    pub fn add(&mut self, line: usize, amounts: &Amounts) {
        self.rows += 1;
        for &(index, amount) in amounts.iter().filter(|(_, amount)| amount.value != 0.0) {
            if index >= self.columns.len() {
                self.columns.resize(index + 1, Column::default());
            }
            let (column, entry) = (&mut self.columns[index], Entry { amount, line });
            if amount.value.abs() > column.largest.amount.value.abs() {
                column.largest = entry;
                column.first = if column.count == 0 { entry } else { column.first };
            }
            column.sum += amount.value;
            column.size += amount.value.abs();
            column.count += 1;
            column.last = entry;
        }
    }

    /// Adds the rows of a later part of the table, whose lines count from after `line`.
    pub fn append(&mut self, later: &Self, line: usize) {
        let moved = |entry: Entry| Entry { line: line + entry.line, ..entry };
        self.rows += later.rows;
        self.columns.resize(self.columns.len().max(later.columns.len()), Column::default());
        for (own, later) in self.columns.iter_mut().zip(&later.columns).filter(|it| it.1.count > 0)
        {
            let is_larger = later.largest.amount.value.abs() > own.largest.amount.value.abs();
            *own = Column {
                sum: own.sum + later.sum,
                size: own.size + later.size,
                count: own.count + later.count,
                first: if own.count == 0 { moved(later.first) } else { own.first },
                largest: if is_larger { moved(later.largest) } else { own.largest },
                last: moved(later.last),
            };
        }
    }

    pub fn sums(&self) -> Sums {
        Sums { rows: self.rows, columns: self.columns.iter().map(|column| column.sum).collect() }
    }

    /// Whether a number is the sum of its column since the start, give or take the slack.
    pub fn is_sum(&self, start: &Sums, (column, amount): (usize, Amount), slack: f64) -> bool {
        let Column { sum, size, .. } = self.columns.get(column).copied().unwrap_or_default();
        let error = (sum - start.of(column) - amount.value).abs();
        self.rows > start.rows && error <= slack + 1e-11 * size
    }

    /// The rows that add up two or more others, and those all, in any of these columns.
    pub fn grand_totals(&self, columns: &[usize]) -> Vec<GrandTotal> {
        let mut found: Vec<GrandTotal> = Vec::new();
        for &index in columns {
            let Some(column) = self.columns.get(index).filter(|it| it.count > 2) else { continue };
            let mut entries = vec![column.first, column.largest, column.last];
            entries.dedup_by_key(|entry| entry.line);
            for Entry { amount, line } in entries {
                let error = (column.sum - 2.0 * amount.value).abs() - 1e-13 * column.size;
                if error > rounding_slack(amount, column.count - 1) {
                    continue;
                }
                let terms = if error <= 0.0 { column.count - 1 } else { 0 };
                match found.iter_mut().find(|total| total.line == line) {
                    Some(total) => {
                        total.columns.push(index);
                        total.exact_terms = total.exact_terms.max(terms);
                    }
                    None => {
                        found.push(GrandTotal { line, columns: vec![index], exact_terms: terms })
                    }
                }
            }
        }
        found
    }
}

/// Published figures are rounded one by one, and so miss their total by a little.
pub fn rounding_slack(total: Amount, terms: usize) -> f64 {
    ((terms + 1) as f64 * total.step / 2.0).min(total.value.abs() / 500.0)
}
