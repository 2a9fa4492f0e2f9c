//! One row's fields, as a program and its error messages see them.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use super::table::{Header, Marks};
use crate::engine::error::{Error, Result};
use crate::engine::host::Row;
use crate::engine::vm::field_value;

/// How many of the fields that a failed row had read are quoted with its error.
const QUOTED: usize = 6;

pub struct Fields<'a> {
    /// The row's number among the rows, and its line's number in the file.
    pub number: usize,
    pub line: usize,
    pub text: &'a str,
    pub ranges: &'a [Range<usize>],
    pub header: Option<&'a Header>,
    /// Present where numbers may be spelled as in a spreadsheet.
    pub marks: Option<&'a Marks>,
    /// A bit for each of the first fields that the program has read.
    pub read: Cell<u128>,
}

impl Fields<'_> {
    fn raw(&self, index: usize) -> Option<&str> {
        self.ranges.get(index).map(|range| &self.text[range.clone()])
    }

    /// The indices of the fields that the program has read.
    pub fn read_indices(&self) -> impl Iterator<Item = usize> + use<> {
        let read = self.read.get();
        (0..u128::BITS as usize).filter(move |index| read >> index & 1 == 1)
    }

    /// As in `$price is "n/a"`.
    pub fn describe(&self, index: usize) -> String {
        let name = self.columns().get(index).filter(|name| !name.is_empty());
        let name = name.cloned().unwrap_or_else(|| index.to_string());
        match self.raw(index).unwrap_or("") {
            "" => format!("${name} is empty"),
            text if text.chars().nth(40).is_some() => {
                format!("${name} is \"{}…\"", text.chars().take(40).collect::<String>())
            }
            text => format!("${name} is \"{text}\""),
        }
    }

    /// Says in an error which line failed, and what it had read.
    pub fn blame(&self, error: Error, input: &str) -> Error {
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
        let last = self.ranges.len().saturating_sub(1);
        let start: String = self.text.chars().take(60).collect();
        let hint = match self.marks.is_none() && self.text.contains([',', ';']) {
            true => "; for a table with separators, add --csv",
            false => "",
        };
        let row = if self.header.is_none() && self.marks.is_none() {
            format!(" \"{start}\"")
        } else {
            String::new()
        };
        Error::failed(format!("there is no field `${index}`: the row{row} ends at `${last}`{hint}"))
    }
}

impl Row for Fields<'_> {
    fn number(&self) -> usize {
        self.number
    }

    fn width(&self) -> usize {
        self.ranges.len()
    }

    #[inline]
    fn field(&self, index: usize) -> Result<Cow<'_, str>> {
        let text = self.raw(index).ok_or_else(|| self.missing(index))?;
        if index < u128::BITS as usize {
            self.read.set(self.read.get() | 1 << index);
        }
        match self.marks {
            Some(marks) => marks.respell(text, index),
            None => Ok(text.into()),
        }
    }

    fn column(&self, name: &str) -> Result<Option<usize>> {
        self.header.map_or(Ok(None), |header| header.find(name))
    }

    fn columns(&self) -> &[String] {
        self.header.map_or(&[], Header::names)
    }
}

/// Finds the fields of a line that whitespace separates.
#[inline]
pub fn split(line: &str, ranges: &mut Vec<Range<usize>>) {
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
    };
    let (words, rest) = line.as_bytes().as_chunks::<8>();
    for (word, offset) in words.iter().zip((0..).step_by(8)) {
        let mut separators = !(u64::from_le_bytes(*word) + 0x5F5F_5F5F_5F5F_5F5F) & HIGH;
        while separators != 0 {
            end_field(offset + separators.trailing_zeros() as usize / 8);
            separators &= separators - 1;
        }
    }
    for (index, _) in (8 * words.len()..).zip(rest).filter(|(_, byte)| **byte <= b' ') {
        end_field(index);
    }
    if start < line.len() {
        ranges.push(start..line.len());
    }
}
