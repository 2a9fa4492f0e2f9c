//! What kind of cell each column of a table usually holds.

use super::cell::Kind;
use super::cell::gaps::is_withheld;
use super::record::Record;

/// One of the first records, with the kind of each of its cells.
pub struct Sampled<'a> {
    pub record: &'a Record,
    pub kinds: Vec<Kind>,
}

impl<'a> Sampled<'a> {
    pub fn new(record: &'a Record) -> Self {
        Self { record, kinds: record.cells().map(Kind::of).collect() }
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Gap)
    }

    pub fn has_number(&self) -> bool {
        self.kinds.contains(&Kind::Number)
    }

    pub fn filled(&self) -> usize {
        self.record.filled()
    }
}

#[derive(Clone, Default)]
pub struct Shape {
    /// A column with nothing but gaps is of their kind.
    kinds: Vec<Kind>,
    /// The columns of numbers.
    pub numeric: Vec<usize>,
}

impl Shape {
    pub fn of(rows: &[Sampled]) -> Self {
        const KINDS: [Kind; 3] = [Kind::Text, Kind::Date, Kind::Number];
        let mut counts = vec![[0; 3]; rows.iter().map(|row| row.kinds.len()).max().unwrap_or(0)];
        for row in rows {
            let cells = row.kinds.iter().zip(&mut counts).zip(row.record.cells());
            for ((kind, counts), _) in cells.filter(|(_, cell)| !is_withheld(cell)) {
                KINDS
                    .iter()
                    .zip(counts)
                    .for_each(|(own, count)| *count += usize::from(own == kind));
            }
        }
        let usual = |counts: [usize; 3]| {
            let seen = counts.into_iter().zip(KINDS).filter(|(count, _)| *count > 0);
            seen.max_by_key(|(count, _)| *count).map_or(Kind::Gap, |(_, kind)| kind)
        };
        let kinds: Vec<_> = counts.into_iter().map(usual).collect();
        let numeric = (0..kinds.len()).filter(|column| kinds[*column] == Kind::Number).collect();
        Self { kinds, numeric }
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Gap)
    }

    /// Whether the row has text where the table has numbers.
    pub fn is_named_by(&self, row: &Sampled) -> bool {
        self.numeric.iter().any(|column| row.kind(*column) == Kind::Text)
    }
}

/// The value that comes most often (the greater of two that tie), and how often.
pub fn commonest(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    let runs = values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|(_, count)| *count).unwrap_or_default()
}
