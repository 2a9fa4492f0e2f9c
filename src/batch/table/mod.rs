//! Tables as spreadsheets save them, read a record at a time.

mod header;
mod layout;
mod marks;
mod records;
mod spelling;

use std::collections::VecDeque;
use std::io::Read;

pub use header::Header;
pub use marks::Marks;
pub use spelling::Mark;

use records::{Record, Records};

use crate::engine::error::{Error, Result};
use crate::system::text::Decoder;

/// How much is read ahead, once, to learn which decimal mark a file uses.
const LOOKAHEAD_BYTES: usize = 4 << 20;

pub struct TableOptions {
    pub delimiter: Option<u8>,
    pub headerless: bool,
}

pub struct Table<R> {
    records: Records<R>,
    /// Records that have been read ahead.
    waiting: VecDeque<Record>,
    header: Option<Header>,
    marks: Marks,
    has_looked_ahead: bool,
    /// Whether rows were skipped as a title with no header under it, and so may have been data.
    pub has_lone_title: bool,
}

impl<R: Read> Table<R> {
    /// Reads enough of the start to find the separator, any title and the header.
    pub fn open(mut lines: Decoder<R>, options: &TableOptions, mark: Option<Mark>) -> Result<Self> {
        let mut sample = layout::sample(&mut lines, options)?;
        let declared = layout::take_declared(&mut sample);
        let delimiter =
            options.delimiter.or(declared).unwrap_or_else(|| layout::delimiter(&sample, mark));
        let mut table = Self {
            records: Records::new(sample, lines, delimiter),
            waiting: VecDeque::new(),
            header: None,
            marks: mark.map_or_else(|| Marks::learning(delimiter), Marks::given),
            has_looked_ahead: false,
            has_lone_title: false,
        };
        while table.records.is_in_sample() && table.read_ahead()?.is_some() {}
        if !options.headerless {
            let count = table.waiting.len();
            table.header = layout::take_header(&mut table.waiting);
            table.has_lone_title = table.header.is_none() && table.waiting.len() < count;
        }
        table.waiting.iter().for_each(|record| table.marks.learn(record.cells()));
        Ok(table)
    }

    pub fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// The next record that is not empty. Cells missing from its end are empty ones.
    pub fn next_record(&mut self) -> Result<Option<Record>> {
        if self.waiting.is_empty() {
            self.read_and_learn()?;
        }
        let Some(mut record) = self.waiting.pop_front() else {
            return Ok(None);
        };
        if !self.has_looked_ahead && self.marks.is_in_doubt(record.cells()) {
            self.has_looked_ahead = true;
            let mut bytes = 0;
            while bytes < LOOKAHEAD_BYTES
                && self.marks.is_in_doubt(record.cells())
                && let Some(size) = self.read_and_learn()?
            {
                bytes += size;
            }
        }
        let width = self.header.as_ref().map_or(0, |header| header.names().len());
        record.ranges.resize(record.ranges.len().max(width), 0..0);
        Ok(Some(record))
    }

    /// A row wider than its header has had a cell split, and its columns can't be trusted.
    pub fn check_width(&self, record: &Record) -> Result<()> {
        match self.header.as_ref().map(|header| header.names().len()) {
            Some(width) if record.filled() > width => Err(Error::failed(format!(
                "the row has {} cells but the header has {width}; a cell with the separator in it needs quotes",
                record.filled()
            ))),
            _ => Ok(()),
        }
    }

    /// Adds a record to those waiting, and returns about how much memory it takes.
    fn read_ahead(&mut self) -> Result<Option<usize>> {
        let record = self.records.next_record()?;
        let size = record.as_ref().map(|record| record.text.len() + 16 * record.ranges.len() + 100);
        self.waiting.extend(record);
        Ok(size)
    }

    fn read_and_learn(&mut self) -> Result<Option<usize>> {
        let size = self.read_ahead()?;
        if let Some(record) = self.waiting.back().filter(|_| size.is_some()) {
            self.marks.learn(record.cells());
        }
        Ok(size)
    }
}
