//! A table, read a record at a time in constant memory.

mod part;
mod roles;
mod sample;
mod start;

use std::collections::VecDeque;

use super::cell::dates::Dates;
use super::cell::marks::Marks;
use super::cell::spelling::{Amount, Mark};
use super::footnotes::Footnotes;
use super::header::Header;
use super::notes::{Note, Notes, Topic, counted, quoted};
use super::quotes::swallows_rows;
use super::record::{Record, Role};
use super::separator::Separator;
use super::shape::Shape;
use super::splitter::Splitter;
use super::totals::Totals;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::lines::Lines;

/// How much is read ahead, once for each, to settle the decimal mark and the order of dates.
const LOOKAHEAD_BYTES: usize = 4 << 20;
/// For so many rows every column is watched. After them only those in use are, for speed.
const CLOSE_WATCH: usize = 5000;
const KEEP: Option<&str> = Some("--all-rows keeps it");

/// Its lines are handed to it for each record, and must be the same each time.
#[derive(Clone)]
pub struct Table {
    splitter: Splitter,
    /// Records that have been read ahead.
    waiting: VecDeque<Record>,
    /// The present record.
    pub record: Record,
    previous: Record,
    pub separator: Separator,
    pub header: Option<Header>,
    /// The header and the rows of units under it, if they are to be known when they come again.
    header_rows: Vec<Record>,
    /// The names and indexes by which a program picks one of several tables.
    wanted: Vec<String>,
    is_in_other_table: bool,
    /// Whether most rows follow a blank line, which then sets nothing apart.
    is_double_spaced: bool,
    /// The count of cells in the header, or else the usual count in a row.
    pub width: usize,
    /// The same, but with no header the greatest count in the first rows.
    pub widest: usize,
    /// A column that names each row's currency, unless that is among those in use.
    pub currency_column: Option<usize>,
    pub marks: Marks,
    /// Present if dates are wanted.
    pub dates: Option<Dates>,
    shape: Shape,
    /// The columns that are known to be read.
    pub used: Vec<usize>,
    /// The columns that may be read.
    pub usable: Vec<usize>,
    watched: Vec<usize>,
    /// A bit for each of the first watched columns whose present cell is a plain number.
    plain: u64,
    /// The present record's numbers in the watched columns, if totals are looked for.
    amounts: Vec<(usize, Amount)>,
    rows: usize,
    footnotes: Option<Footnotes>,
    totals: Option<Totals>,
    may_look_for_marks: bool,
    may_look_for_dates: bool,
    has_noted_encoding: bool,
    notes: Notes,
    /// Whether its lines are only a part of the table's.
    is_part: bool,
    has_read_ahead: bool,
}

impl Table {
    pub fn name(&self) -> &str {
        &self.notes.input
    }

    /// The column of an index in digits, or of a name. A number past the last index is a name.
    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        match (name.parse(), &self.header) {
            (Ok(index), _) if index < self.widest => Ok(Some(index)),
            (_, Some(header)) => header.find(name),
            (_, None) => Ok(None),
        }
    }

    /// The same, failing if there is none.
    pub fn require(&self, name: &str) -> Result<usize> {
        self.column(name)?.ok_or_else(|| {
            let error = Error::failed(format!("{} has no column `{name}`", self.name()));
            error.with_hint(match &self.header {
                Some(header) => format!("the columns are {}", header.titles().join(", ")),
                None if self.widest == 0 => "it is empty".to_owned(),
                None => format!(
                    "it has no header, and {} counted from 0",
                    counted(self.widest, "column")
                ),
            })
        })
    }

    /// A cell of the present record, unless some of its bytes could not be decoded.
    pub fn sound_cell(&self, column: usize) -> Result<&str> {
        let cell = self.record.cell(column);
        if self.record.is_damaged && cell.contains('\u{FFFD}') {
            let error = Error::failed(format!(
                "the text of {} is damaged, or in another encoding",
                quoted(cell)
            ));
            return Err(error
                .with_hint("save the file as UTF-8; for rows, --encoding names another encoding"));
        }
        Ok(cell)
    }

    /// The decimal mark in which to write a number into this table.
    pub fn mark(&self) -> Mark {
        self.marks.usual(&self.usable)
    }

    /// Moves on to the next record, whatever its role, and returns whether there is one.
    #[inline(always)]
    pub fn advance(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<bool> {
        std::mem::swap(&mut self.record, &mut self.previous);
        if let Some(record) = self.waiting.pop_front() {
            self.record = record;
        } else if !read(lines, &mut self.splitter, &mut self.record)? {
            std::mem::swap(&mut self.record, &mut self.previous);
            if !self.is_part {
                self.check_encoding(lines);
                self.finish();
            }
            return Ok(false);
        }
        if self.record.spans_lines
            && swallows_rows(&self.record, self.separator, self.width, &self.shape)
        {
            let text = "a quote joins what look like several rows into one cell; if it is a stray one, double it or take it out";
            self.notes.add(Topic::Quote, self.record.line, text, None);
        }
        if self.record.role == Role::Data {
            self.record.role = self.judge(lines)?;
            self.rows += 1;
            if self.rows == CLOSE_WATCH {
                self.watched = self.usable.clone();
            }
        }
        if self.rows < CLOSE_WATCH {
            self.check_encoding(lines);
        }
        Ok(true)
    }

    /// Whether a column's first rows are mostly numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.shape.numeric.contains(&column)
    }

    /// Whether the present cell is known to be a number just as Walc spells it.
    #[inline(always)]
    pub fn is_plain(&self, column: usize) -> bool {
        column < 64 && self.plain >> column & 1 == 1
    }

    /// Learns from the watched cells, and finds their numbers.
    #[inline(always)]
    fn read_cells(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<()> {
        self.amounts.clear();
        self.plain = 0;
        for &column in &self.watched {
            if let Some(amount) =
                self.marks.plain(self.record.bytes(column), column).filter(|_| column < 64)
            {
                self.plain |= 1 << column;
                self.amounts.push((column, amount));
            }
        }
        if self.amounts.len() < self.watched.len() { self.read_other_cells(lines) } else { Ok(()) }
    }

    fn read_other_cells(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<()> {
        learn(&self.record, &self.watched, &mut self.marks, &mut self.dates);
        self.settle_doubts(lines)?;
        for &column in self.watched.iter().filter(|_| self.totals.is_some()) {
            if !self.is_plain(column)
                && let Some(amount) = self.marks.amount(self.record.cell(column), column)
            {
                self.amounts.push((column, amount));
            }
        }
        Ok(())
    }

    /// Reads ahead if later rows might settle how one of the present cells is read.
    fn settle_doubts(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<()> {
        let marks = |table: &Self| table.marks.is_in_doubt(&table.record, &table.usable);
        if self.may_look_for_marks && marks(self) {
            self.may_look_for_marks = false;
            self.look_ahead(lines, marks)?;
        }
        let dates = |table: &Self| {
            table
                .dates
                .as_ref()
                .is_some_and(|dates| dates.is_in_doubt(&table.record, &table.usable))
        };
        if self.may_look_for_dates && dates(self) {
            self.may_look_for_dates = false;
            self.look_ahead(lines, dates)?;
        }
        Ok(())
    }

    #[cold]
    fn look_ahead(
        &mut self,
        lines: &mut (impl Lines + ?Sized),
        is_in_doubt: impl Fn(&Self) -> bool,
    ) -> Result<()> {
        let (mut bytes, all): (_, Vec<_>) = (0, (0..self.width).collect());
        self.has_read_ahead = true;
        while bytes < LOOKAHEAD_BYTES && is_in_doubt(self) {
            let mut record = Record::default();
            if !read(lines, &mut self.splitter, &mut record)? {
                break;
            }
            learn(&record, &all, &mut self.marks, &mut self.dates);
            bytes += record.size();
            self.waiting.push_back(record);
        }
        Ok(())
    }

    /// Reads ahead until a record with cells is waiting, or the lines end.
    #[cold]
    fn wait_for_row(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<()> {
        const MAX_BLANKS: usize = 100;
        self.has_read_ahead = true;
        let mut record = Record::default();
        while self.waiting.len() < MAX_BLANKS
            && self.waiting.iter().all(|record| record.role != Role::Data)
            && read(lines, &mut self.splitter, &mut record)?
        {
            self.waiting.push_back(std::mem::take(&mut record));
        }
        Ok(())
    }

    fn check_encoding(&mut self, lines: &(impl Lines + ?Sized)) {
        if !self.has_noted_encoding && lines.is_encoding_in_doubt() {
            self.has_noted_encoding = true;
            let text = "the text is not UTF-8, and is read as Windows-1252";
            self.notes.add(Topic::Layout, self.record.line, text, Some("--encoding names another"));
        }
    }

    /// A row wider than its header has had a cell split, and its columns can't be trusted.
    #[inline]
    pub fn check_width(&self) -> Result<()> {
        if self.header.is_none() || self.record.filled() <= self.width {
            return Ok(());
        }
        Err(Error::failed(format!(
            "the row has {} cells but the header has {}; a cell with the separator in it needs quotes",
            self.record.filled(),
            self.width
        )))
    }

    #[inline]
    pub fn has_notes(&self) -> bool {
        !self.notes.waiting.is_empty() || self.marks.has_remark()
    }

    /// What has been decided since the last call, while reading records or their cells.
    pub fn take_notes(&mut self) -> Vec<Note> {
        for (topic, text) in self.marks.take_remarks() {
            let advice = "--decimal-point or --decimal-comma says which";
            self.notes.add(
                topic,
                self.record.line,
                &text,
                (topic != Topic::Flag).then_some(advice),
            );
        }
        std::mem::take(&mut self.notes.waiting)
    }
}

/// Fills the record with the next one, or completes it if it is open. Returns whether there is one.
#[inline(always)]
fn read(
    lines: &mut (impl Lines + ?Sized),
    splitter: &mut Splitter,
    record: &mut Record,
) -> Result<bool> {
    while let Some(line) = lines.next_line()? {
        if splitter.feed(&line, record) {
            return Ok(true);
        }
        if limits::STRING.check(record.text.len()).is_err() {
            break;
        }
    }
    match splitter.is_open {
        false => Ok(false),
        true => Err(Error::failed(format!(
            "{}, line {}: a quote is opened and never closed",
            lines.name(),
            record.line
        ))),
    }
}

#[inline]
fn learn(record: &Record, columns: &[usize], marks: &mut Marks, dates: &mut Option<Dates>) {
    for &column in columns {
        marks.learn(record.cell(column), column);
        if let Some(dates) = dates {
            dates.learn(record.cell(column), column);
        }
    }
}
