//! One record of a table: its text, its cells, and the part that it plays.

use std::ops::Range;

use crate::engine::lines::Line;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Data,
    Blank,
    /// A line of dashes.
    Rule,
    Header,
    /// A title, a footnote or other text around the table.
    Aside,
    /// A row of the table that is no data: units, a total, or the header again.
    Extra,
}

#[derive(Clone, Default)]
pub struct Record {
    /// The line on which it starts.
    pub line: usize,
    pub role: Role,
    pub ending: &'static str,
    /// Whether U+FFFD stands in it for bytes that could not be decoded.
    pub is_damaged: bool,
    pub(super) follows_blank: bool,
    pub(super) spans_lines: bool,
    /// The record as it was written, and then each cell that had escapes, without them.
    pub(super) text: String,
    pub(super) source_length: usize,
    /// Where each cell is in the text, without its quotes and padding.
    pub(super) ranges: Vec<Range<usize>>,
}

impl Record {
    /// A line that is no part of the table.
    pub(super) fn aside(line: &Line) -> Self {
        let (text, source_length) = (line.text.to_owned(), line.text.len());
        Self {
            line: line.number,
            role: Role::Aside,
            ending: line.ending,
            text,
            source_length,
            ..Self::default()
        }
    }

    /// The record as it was written.
    pub fn source(&self) -> &str {
        &self.text[..self.source_length]
    }

    /// A text, and where the cells are in it.
    #[inline]
    pub fn parts(&self) -> (&str, &[Range<usize>]) {
        (&self.text, &self.ranges)
    }

    /// The count of cells that were written.
    #[inline]
    pub fn width(&self) -> usize {
        self.ranges.len()
    }

    /// A cell that is missing from the end is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.ranges.get(column).map_or("", |range| &self.text[range.clone()])
    }

    #[inline]
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.ranges.iter().map(|range| &self.text[range.clone()])
    }

    /// A cell's bytes, which spares the check of where characters start.
    #[inline(always)]
    pub(super) fn bytes(&self, column: usize) -> &[u8] {
        self.ranges.get(column).map_or(&[], |range| &self.text.as_bytes()[range.clone()])
    }

    /// The count of cells up to the last that is not empty.
    #[inline]
    pub fn filled(&self) -> usize {
        self.ranges.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }

    /// The count of cells that are not empty.
    pub(super) fn occupied(&self) -> usize {
        self.ranges.iter().filter(|range| !range.is_empty()).count()
    }

    #[inline]
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let length = |record: &Self| record.ranges.first().map(Range::len);
        length(self) == length(other)
            && (0..self.width().max(other.width()))
                .all(|column| self.bytes(column).eq_ignore_ascii_case(other.bytes(column)))
    }

    /// About how much memory it takes.
    pub(super) fn size(&self) -> usize {
        size_of::<Self>() + self.text.len() + size_of_val(&self.ranges[..])
    }
}
