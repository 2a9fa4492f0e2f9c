//! From lines to records of cells.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::system::text::Decoder;

/// Stands for the separator of a table with one column. The decoder lets no such byte through.
pub const NO_DELIMITER: u8 = 0;

/// Lines with their numbers.
pub type Sample = VecDeque<(usize, String)>;

pub struct Record {
    /// The line on which it starts.
    pub line: usize,
    /// The cells, run together.
    pub text: String,
    /// Where each cell is in the text, without its padding.
    pub ranges: Vec<Range<usize>>,
}

impl Record {
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.ranges.iter().map(|range| &self.text[range.clone()])
    }

    /// Its first cell that is not empty, if that is how a spreadsheet labels a row of totals.
    pub fn total_label(&self) -> Option<&str> {
        const LABELS: &[&str] = &[
            "total",
            "totals",
            "subtotal",
            "grand total",
            "sum",
            "summe",
            "gesamt",
            "totaal",
            "totale",
        ];
        let label = self.cells().find(|cell| !cell.is_empty())?;
        LABELS
            .iter()
            .any(|known| label.trim_end_matches(':').eq_ignore_ascii_case(known))
            .then_some(label)
    }

    /// The count of cells up to the last that is not empty.
    pub fn filled(&self) -> usize {
        self.ranges.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Cuts lines into cells. The csv crate does that; this finds where a record ends, so that each
/// has its true line, an unclosed quote is an error, and padding before a quote is no part of it.
pub struct Splitter {
    delimiter: u8,
    reader: csv::Reader<VecDeque<u8>>,
    cells: csv::StringRecord,
    at: At,
    first_line: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum At {
    CellStart,
    Bare,
    Quoted,
    /// Just after a quote that ends the cell, unless another follows.
    QuoteEnd,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(VecDeque::new());
        Self {
            delimiter,
            reader,
            cells: csv::StringRecord::new(),
            at: At::CellStart,
            first_line: 0,
        }
    }

    /// The record that this line completes, unless that is empty.
    pub fn feed(&mut self, number: usize, line: &str) -> Option<Record> {
        if self.at != At::Quoted {
            (self.at, self.first_line) = (At::CellStart, number);
            if line.trim().is_empty() {
                return None;
            }
        }
        let pending = self.reader.get_mut();
        if self.at != At::Quoted && !line.contains('"') {
            pending.extend(line.as_bytes());
        } else {
            for byte in line.bytes() {
                self.at = match (self.at, byte) {
                    (At::Quoted, b'"') => At::QuoteEnd,
                    (At::Quoted, _) | (At::CellStart | At::QuoteEnd, b'"') => At::Quoted,
                    _ if byte == self.delimiter => At::CellStart,
                    (At::CellStart, b' ' | b'\t') => continue,
                    _ => At::Bare,
                };
                pending.push_back(byte);
            }
        }
        pending.push_back(b'\n');
        if self.at == At::Quoted || !self.reader.read_record(&mut self.cells).ok()? {
            return None;
        }
        let text = self.cells.as_slice();
        let unpadded = |range: Range<usize>| {
            let is_padding = |character: char| {
                character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}')
            };
            let cell = text[range.clone()].trim_start_matches(is_padding);
            let start = range.end - cell.len();
            start..start + cell.trim_end_matches(is_padding).len()
        };
        let ranges = (0..self.cells.len())
            .filter_map(|index| self.cells.range(index))
            .map(unpadded)
            .collect();
        Some(Record { line: self.first_line, text: text.to_owned(), ranges })
            .filter(|record| record.filled() > 0)
    }
}

/// The records of the lines that were sampled, and then of the rest.
pub struct Records<R> {
    sample: Sample,
    lines: Decoder<R>,
    splitter: Splitter,
}

impl<R: Read> Records<R> {
    pub fn new(sample: Sample, lines: Decoder<R>, delimiter: u8) -> Self {
        Self { sample, lines, splitter: Splitter::new(delimiter) }
    }

    pub fn is_in_sample(&self) -> bool {
        self.sample.iter().any(|(_, line)| !line.trim_matches([' ', ',', ';', '\t']).is_empty())
    }

    pub fn next_record(&mut self) -> Result<Option<Record>> {
        loop {
            let record = match self.sample.pop_front() {
                Some((number, line)) => self.splitter.feed(number, &line),
                None => match self.lines.next_line()? {
                    Some((number, line)) => self.splitter.feed(number, line),
                    None if self.splitter.at == At::Quoted => return Err(self.unclosed()),
                    None => return Ok(None),
                },
            };
            if record.is_some() {
                return Ok(record);
            }
            limits::STRING
                .check(self.splitter.reader.get_ref().len())
                .map_err(|_| self.unclosed())?;
        }
    }

    fn unclosed(&self) -> Error {
        Error::failed(format!(
            "{}, line {}: a quote is opened and never closed",
            self.lines.name(),
            self.splitter.first_line
        ))
    }
}
