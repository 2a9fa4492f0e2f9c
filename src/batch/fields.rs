//! One row's fields, as a program and its error messages see them.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::ops::Range;

use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Row;
use crate::engine::lines::last_word;
use crate::engine::state::Deque;
use crate::engine::statistics::gaps;
use crate::engine::table::{self, Currencies, Currency, Header, Marks, Table, quoted};
use crate::engine::vm::field_value;

/// How many of the fields that a failed row had read are quoted with its error.
const QUOTED: usize = 6;
/// How many of the first fields have a bit that says whether they were read.
const TRACKED: usize = u64::BITS as usize;

pub struct Fields<'a> {
    /// The row's number among the rows, and its line's number in the file.
    pub number: usize,
    pub line: usize,
    text: &'a str,
    /// For a line, perhaps only those of its first fields.
    ranges: &'a [Range<usize>],
    table: Option<&'a Table>,
    /// Present where numbers may be spelled as in a spreadsheet.
    marks: Option<&'a Marks>,
    read: Cell<u64>,
    /// Those of all a line's fields, once they are asked for.
    all_ranges: OnceCell<Vec<Range<usize>>>,
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn of_line(
        number: usize,
        line: usize,
        text: &'a str,
        ranges: &'a [Range<usize>],
        marks: Option<&'a Marks>,
    ) -> Self {
        Self {
            number,
            line,
            text,
            ranges,
            table: None,
            marks,
            read: Cell::new(0),
            all_ranges: OnceCell::new(),
        }
    }

    /// The table's present record.
    #[inline]
    pub fn of_table(number: usize, table: &'a Table) -> Self {
        let (text, ranges) = table.record.parts();
        let plain = Self::of_line(number, table.record.line, text, ranges, Some(&table.marks));
        Self { table: Some(table), ..plain }
    }

    fn header(&self) -> Option<&Header> {
        self.table?.header.as_ref()
    }

    #[inline(always)]
    fn raw(&self, index: usize) -> Option<&'a str> {
        match self.ranges.get(index) {
            Some(range) => Some(&self.text[range.clone()]),
            None if self.table.is_some() => None,
            None => self.all_ranges().get(index).map(|range| &self.text[range.clone()]),
        }
    }

    #[cold]
    fn all_ranges(&self) -> &[Range<usize>] {
        self.all_ranges.get_or_init(|| {
            let mut ranges = Vec::new();
            split(self.text, &mut ranges);
            ranges
        })
    }

    /// A field as it is written.
    #[inline(always)]
    pub fn text(&self, index: usize) -> Result<&'a str> {
        match self.raw(index) {
            Some(text) if self.table.is_none_or(|table| !table.record.is_damaged) => Ok(text),
            _ => self.damaged_or_missing(index),
        }
    }

    #[cold]
    fn damaged_or_missing(&self, index: usize) -> Result<&'a str> {
        match (self.raw(index), self.table) {
            (text, Some(table)) if text.is_some() || index < table.width => table.sound_cell(index),
            _ => Err(self.missing(index)),
        }
    }

    /// A number past the last index may be a column's name, as `$2024` is.
    #[inline]
    fn resolve(&self, index: usize) -> Result<usize> {
        match self.table {
            Some(table) if index >= self.ranges.len().max(table.width) => {
                Ok(table.column(&index.to_string())?.unwrap_or(index))
            }
            _ => Ok(index),
        }
    }

    #[inline(always)]
    pub fn check_width(&self) -> Result<()> {
        self.table.map_or(Ok(()), Table::check_width)
    }

    /// The indices of the fields that the program has read, or may have.
    #[inline]
    pub fn read_indices(&self) -> impl Iterator<Item = usize> + use<'a> {
        let bits =
            std::iter::successors(Some(self.read.get()), |bits| Some(bits & bits.wrapping_sub(1)));
        let tracked = bits.take_while(|bits| *bits != 0).map(|bits| bits.trailing_zeros() as usize);
        let usable = self.table.map_or(&[][..], |table| &table.usable);
        tracked.chain(usable.iter().copied().filter(|index| *index >= TRACKED))
    }

    fn is_gap(&self, index: usize) -> bool {
        let text = self.raw(index).unwrap_or("");
        table::is_gap(text)
            || table::is_withheld(text) && self.table.is_some_and(|table| table.is_numeric(index))
    }

    pub fn forget_reads(&self) {
        self.read.set(0);
    }

    /// Whether it is a table's row with a gap that the program may read.
    #[inline(always)]
    pub fn has_gap(&self) -> bool {
        self.table.is_some_and(|table| {
            table.usable.iter().any(|index| !table.is_plain(*index) && self.is_gap(*index))
        })
    }

    /// Whether the program failed on a gap, and not on something else. A word that fails leaves its
    /// operands on the deque.
    pub fn is_gap_to_blame(&self, error: &Error, deque: &Deque) -> bool {
        let values = || self.read_indices().filter_map(|index| field_value(self, index).ok());
        let is_operand = |depth| deque.get(depth).is_some_and(gaps::is_gap);
        let culprit = values().find(|value| value.as_text().is_ok() && value.is_culprit_of(error));
        // A comparison blames the number that a gap was compared with.
        let is_compared =
            || deque.get(0).is_some_and(|top| top.is_culprit_of(error)) && is_operand(1);
        error.kind() == ErrorKind::Failed
            && values().any(|value| gaps::is_gap(&value))
            && match culprit {
                Some(culprit) => gaps::is_gap(&culprit),
                None => error.cause().is_none() && is_operand(0) || is_compared(),
            }
    }

    /// As in `line 3 ($price is empty)`.
    pub fn place_of_gap(&self) -> String {
        let gap = self.read_indices().find(|index| self.is_gap(*index));
        format!(
            "line {} ({})",
            self.line,
            gap.map_or("a gap".to_owned(), |index| self.describe(index))
        )
    }

    /// Notes the currencies of what was read, and returns two that a column now mixes.
    #[inline(always)]
    pub fn clashing_currencies(&self, seen: &mut Currencies) -> Option<(Currency, Currency)> {
        let table = self.table?;
        if table.currency_column.is_none()
            && table.usable.iter().all(|index| table.is_plain(*index))
        {
            return None;
        }
        let named = table
            .currency_column
            .and_then(|index| Some((index, Currency::named(self.raw(index)?)?)));
        let signed = self
            .read_indices()
            .filter_map(|index| Some((index, table::currency_of(self.raw(index)?)?)));
        signed
            .chain(named)
            .find_map(|(index, currency)| Some((seen.add(index, currency)?, currency)))
    }

    /// As in `$price is "n/a"`.
    pub fn describe(&self, index: usize) -> String {
        let name = self.columns().get(index).filter(|name| !name.is_empty());
        let name = name.cloned().unwrap_or_else(|| index.to_string());
        match self.raw(index).unwrap_or("") {
            "" => format!("${name} is empty"),
            text => format!("${name} is {}", quoted(text)),
        }
    }

    /// Says in an error which line failed, and what it had read.
    #[cold]
    pub fn blame(&self, error: Error, input: &str) -> Error {
        if matches!(error.kind(), ErrorKind::Quit | ErrorKind::Output) {
            return error;
        }
        // The field that the error is about must not be cut.
        let is_suspect = |index: usize| {
            self.raw(index).is_none_or(str::is_empty)
                || field_value(self, index).is_ok_and(|value| value.is_culprit_of(&error))
        };
        let mut indices: Vec<_> = self.read_indices().collect();
        indices.sort_by_cached_key(|&index| !is_suspect(index));
        let described: Vec<_> =
            indices.iter().take(QUOTED).map(|&index| self.describe(index)).collect();
        match described.is_empty() {
            true => error.about(format_args!("{input}, line {}", self.line)),
            false => {
                error.about(format_args!("{input}, line {} ({})", self.line, described.join(", ")))
            }
        }
    }

    #[cold]
    fn missing(&self, index: usize) -> Error {
        let last = self.width().saturating_sub(1);
        let start: String = self.text.chars().take(60).collect();
        let hint = match self.marks.is_none() && self.text.contains([',', ';']) {
            true => "; for a table with separators, add --csv",
            false => "",
        };
        let row = if self.marks.is_none() { format!(" \"{start}\"") } else { String::new() };
        Error::failed(format!("there is no field `${index}`: the row{row} ends at `${last}`{hint}"))
    }
}

impl Row for Fields<'_> {
    fn number(&self) -> usize {
        self.number
    }

    /// Under a header, the cells that are missing from a row's end are empty ones.
    fn width(&self) -> usize {
        match self.table {
            Some(_) => self.ranges.len().max(self.columns().len()),
            None => self.all_ranges().len(),
        }
    }

    #[inline]
    fn field(&self, index: usize) -> Result<Cow<'_, str>> {
        let index = self.resolve(index)?;
        let text = self.text(index)?;
        if index < TRACKED {
            self.read.set(self.read.get() | 1 << index);
        }
        match self.marks {
            Some(marks) if !self.table.is_some_and(|table| table.is_plain(index)) => {
                marks.respell(text, index)
            }
            _ => Ok(text.into()),
        }
    }

    fn is_text(&self, field: &str) -> bool {
        self.table.is_some() && table::is_lookalike(field)
    }

    fn iso_date(&self, field: &str) -> Option<Result<Option<String>>> {
        let dates = self.table?.dates.as_ref()?;
        let index = self.read_indices().find(|index| self.raw(*index) == Some(field))?;
        let hint = "say which with --day-first or --month-first";
        Some(dates.iso(field, index).map_err(|error| error.with_hint(hint)))
    }

    fn column(&self, name: &str) -> Result<Option<usize>> {
        self.header().map_or(Ok(None), |header| header.find(name))
    }

    fn columns(&self) -> &[String] {
        self.header().map_or(&[], Header::names)
    }
}

/// Finds the fields of a line that whitespace separates.
pub fn split(line: &str, ranges: &mut Vec<Range<usize>>) {
    split_first(line, usize::MAX, ranges);
}

/// The same, but it may stop once it has found so many.
#[inline(always)]
pub fn split_first(line: &str, wanted: usize, ranges: &mut Vec<Range<usize>>) {
    ranges.clear();
    if !line.is_ascii() {
        // A no-break space holds a number such as `1 234` together, so it is no separator.
        let separates = |character: char| {
            character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{202F}')
                || character == '\u{FEFF}'
        };
        let fields = line.split(separates).map(str::trim).filter(|field| !field.is_empty());
        let start = |field: &str| field.as_ptr().addr() - line.as_ptr().addr();
        ranges.extend(fields.map(|field| start(field)..start(field) + field.len()));
        return;
    }
    // A bit for each separator, eight bytes at a time, costs one branch a field and not one a byte.
    const HIGH: u64 = 0x8080_8080_8080_8080;
    let mut start = 0;
    let mut end_field = |index: usize| {
        if index > start {
            ranges.push(start..index);
        }
        start = index + 1;
        ranges.len() >= wanted
    };
    let (words, rest) = line.as_bytes().as_chunks::<8>();
    // The last word is filled up with spaces, of which the first ends the last field.
    let last = last_word(line.as_bytes(), b' ');
    for index in 0..=words.len() {
        let (word, offset) =
            (words.get(index).map_or(last, |word| u64::from_le_bytes(*word)), 8 * index);
        let mut separators = !(word + 0x5F5F_5F5F_5F5F_5F5F) & HIGH;
        if index == words.len() {
            separators &= u64::MAX >> (56 - 8 * rest.len());
        }
        while separators != 0 {
            if end_field(offset + separators.trailing_zeros() as usize / 8) {
                return;
            }
            separators &= separators - 1;
        }
    }
}
