//! From lines to records of cells.
//!
//! The csv crate is not used here because it can't give a record as it was written, takes an
//! unclosed quote in silence, and counts padding before a quote as text. The tests compare the two.

use std::ops::Range;

use super::record::{Record, Role};
use super::separator::{Separator, is_fence, is_rule};
use crate::engine::lines::{Line, last_word};

#[derive(Clone, PartialEq)]
pub struct Splitter {
    separator: Separator,
    /// Whether the last line ended inside quotes.
    pub is_open: bool,
    after_blank: bool,
    fences: usize,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        Self { separator, is_open: false, after_blank: false, fences: 0 }
    }

    /// Whether the last line ended a record, and was not blank.
    pub fn is_between_rows(&self) -> bool {
        !self.is_open && !self.after_blank
    }

    /// Starts the record afresh with this line, or adds the line to an open one. Returns whether
    /// the record is complete.
    #[inline]
    pub fn feed(&mut self, line: &Line, record: &mut Record) -> bool {
        if self.is_open {
            return self.resume(line, record);
        }
        let text = line.text.strip_prefix('\u{FEFF}').unwrap_or(line.text);
        record.text.clear();
        record.text.push_str(text);
        record.ranges.clear();
        (record.line, record.ending, record.is_damaged) =
            (line.number, line.ending, line.is_damaged);
        (record.source_length, record.spans_lines) = (text.len(), false);
        record.role = self.role_of(text);
        record.follows_blank = self.after_blank;
        if record.role == Role::Data {
            self.is_open = !self.split(record);
        }
        self.finish(record)
    }

    /// Returns whether the record is complete.
    #[inline]
    fn finish(&mut self, record: &mut Record) -> bool {
        if record.role == Role::Data && !self.is_open && record.filled() == 0 {
            record.role = Role::Blank;
        }
        // A rule may stand between a blank line and the header that it sets apart.
        self.after_blank =
            record.role == Role::Blank || record.role == Role::Rule && self.after_blank;
        !self.is_open
    }

    #[cold]
    fn resume(&mut self, line: &Line, record: &mut Record) -> bool {
        record.text.truncate(record.source_length);
        record.text.extend([record.ending, line.text]);
        (record.source_length, record.ending) = (record.text.len(), line.ending);
        record.is_damaged |= line.is_damaged;
        record.spans_lines = true;
        // Only the new line is tried, or a long cell would be split again for each of its lines.
        let mut rest = Record { text: format!("\"{}", line.text), ..Record::default() };
        if self.split(&mut rest) {
            record.ranges.clear();
            self.is_open = !self.split(record);
        }
        self.finish(record)
    }

    #[inline]
    fn role_of(&mut self, text: &str) -> Role {
        let is_markdown = self.separator == Separator::Markdown;
        let is_ordinary = text.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric);
        if !is_ordinary && is_fence(text) {
            self.fences += 1;
            Role::Aside
        } else if !is_ordinary && is_rule(text) {
            Role::Rule
        } else if is_markdown && text.trim().is_empty() {
            Role::Blank
        } else if is_markdown && !text.contains('|')
            || !is_markdown && self.fences > 0 && self.fences.is_multiple_of(2)
        {
            Role::Aside
        } else {
            Role::Data
        }
    }

    /// Finds the cells of the record's text, unless it ends inside quotes.
    #[inline]
    fn split(&self, record: &mut Record) -> bool {
        let delimiter = self.separator.byte();
        if self.separator == Separator::Markdown {
            split_markdown(record);
        } else if !split_unquoted(record, delimiter) {
            record.ranges.clear();
            return split_quoted(record, delimiter).is_some();
        }
        true
    }
}

/// Gives up at a quote.
#[inline(always)]
fn split_unquoted(record: &mut Record, delimiter: u8) -> bool {
    let (text, mut start) = (&record.text, 0);
    // A bit for each match, eight bytes at a time, costs one branch a cell and not one a byte.
    let (words, _) = text.as_bytes().as_chunks::<8>();
    // The last word is filled up with a byte that UTF-8 never has.
    let last = last_word(text.as_bytes(), u8::MAX);
    for index in 0..=words.len() {
        let word = words.get(index).map_or(last, |word| u64::from_le_bytes(*word));
        if bytes_equal(word, b'"') != 0 {
            return false;
        }
        let mut found = bytes_equal(word, delimiter);
        while found != 0 {
            let end = 8 * index + found.trailing_zeros() as usize / 8;
            record.ranges.push(unpadded(text, start..end));
            (start, found) = (end + 1, found & (found - 1));
        }
    }
    record.ranges.push(unpadded(text, start..text.len()));
    true
}

/// The high bit of each byte of the word that is the wanted one.
#[inline]
fn bytes_equal(word: u64, wanted: u8) -> u64 {
    const LOW: u64 = u64::from_le_bytes([0x7F; 8]);
    let difference = word ^ u64::from_le_bytes([wanted; 8]);
    !(((difference & LOW) + LOW) | difference | LOW)
}

#[inline(never)]
fn split_quoted(record: &mut Record, delimiter: u8) -> Option<()> {
    let (length, mut start) = (record.text.len(), 0);
    while start <= length {
        let bytes = &record.text.as_bytes()[..length];
        let find = |wanted: u8, from: usize| {
            bytes[from..].iter().position(|byte| *byte == wanted).map(|found| from + found)
        };
        let is_padding = |byte: &&u8| matches!(byte, b' ' | b'\t') && **byte != delimiter;
        let open = start + bytes[start..].iter().take_while(is_padding).count();
        if bytes.get(open) != Some(&b'"') {
            let end = find(delimiter, open).unwrap_or(length);
            record.ranges.push(unpadded(&record.text, open..end));
            start = end + 1;
            continue;
        }
        let (mut close, mut has_escapes) = (find(b'"', open + 1)?, false);
        while bytes.get(close + 1) == Some(&b'"') {
            (close, has_escapes) = (find(b'"', close + 2)?, true);
        }
        let end = find(delimiter, close + 1).unwrap_or(length);
        let mut range = open + 1..close;
        if has_escapes || end > close + 1 {
            let cell = record.text[range].replace("\"\"", "\"") + &record.text[close + 1..end];
            range = append(&mut record.text, &cell);
        }
        record.ranges.push(unpadded(&record.text, range));
        start = end + 1;
    }
    Some(())
}

#[cold]
fn split_markdown(record: &mut Record) {
    // No line holds a line end, so one can stand for an escaped bar.
    let row = record.text.trim().replace("\\|", "\n");
    let row = row.strip_prefix('|').unwrap_or(&row);
    for cell in row.strip_suffix('|').unwrap_or(row).split('|') {
        let plain = ["**", "__", "*", "_", "`"].iter().fold(cell.trim(), |cell, mark| {
            cell.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark)).unwrap_or(cell)
        });
        let range = append(&mut record.text, &plain.replace('\n', "|").replace("\\$", "$"));
        record.ranges.push(unpadded(&record.text, range));
    }
}

fn append(text: &mut String, cell: &str) -> Range<usize> {
    text.push_str(cell);
    text.len() - cell.len()..text.len()
}

#[inline(always)]
fn unpadded(text: &str, range: Range<usize>) -> Range<usize> {
    match text.as_bytes()[range.clone()] {
        [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => range,
        _ => trimmed(text, range),
    }
}

#[inline(never)]
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    // Besides white space: the byte-order mark, the zero-width space, the marks of direction, and
    // the mark with which DOS ends a file.
    let is_padding = |character: char| {
        character.is_whitespace()
            || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{1A}')
    };
    let cell = text[range.clone()].trim_start_matches(is_padding);
    let start = range.end - cell.len();
    start..start + cell.trim_end_matches(is_padding).len()
}
