//! Text that arrives a line at a time, from a host or from a string.

use crate::engine::error::Result;

pub struct Line<'a> {
    /// Counts from 1.
    pub number: usize,
    pub text: &'a str,
    /// The line end as it was written. The last line may have none.
    pub ending: &'static str,
    /// Whether U+FFFD stands in it for bytes that could not be decoded.
    pub is_damaged: bool,
}

pub trait Lines {
    fn next_line(&mut self) -> Result<Option<Line<'_>>>;
    /// Whether the next line, or the end, has begun to arrive.
    fn has_line(&self) -> bool;
    /// What messages call the text.
    fn name(&self) -> &str;
    /// Whether it is read as Windows-1252 only because it is not UTF-8.
    fn is_encoding_guessed(&self) -> bool {
        false
    }
    /// Whether the encoding was guessed, and the text does not look as if the guess was right.
    fn is_encoding_in_doubt(&self) -> bool {
        false
    }
    /// The bytes that the next U+FFFD in the text stands for, if they were kept.
    fn take_damage(&mut self) -> Option<Vec<u8>> {
        None
    }
}

/// The length of the first line and its ending, if the text has a line end.
#[inline]
pub fn first_line(text: &[u8]) -> Option<(usize, &'static str)> {
    let length = memchr::memchr2(b'\n', b'\r', text)?;
    Some(match text[length..] {
        [b'\n', ..] => (length, "\n"),
        [_, b'\n', ..] => (length, "\r\n"),
        _ => (length, "\r"),
    })
}

/// The bytes after the last whole group of eight, filled up to one with the first of them lowest.
#[inline(always)]
pub fn last_word(text: &[u8], filler: u8) -> u64 {
    let fillers = u64::from_le_bytes([filler; 8]);
    match text.last_chunk() {
        Some(end) => {
            let both = u128::from(fillers) << 64 | u128::from(u64::from_le_bytes(*end));
            (both >> (64 - 8 * (text.len() % 8))) as u64
        }
        None => text.iter().rev().fold(fillers, |word, byte| word << 8 | u64::from(*byte)),
    }
}

/// The lines of a text that is all at hand.
pub struct TextLines {
    name: String,
    text: String,
    offset: usize,
    count: usize,
}

impl TextLines {
    pub fn new(name: &str, text: impl Into<String>) -> Self {
        Self { name: name.to_owned(), text: text.into(), offset: 0, count: 0 }
    }

    /// How many have been handed out.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Lines for TextLines {
    #[inline(always)]
    fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        let rest = &self.text[self.offset..];
        let (length, ending) = first_line(rest.as_bytes()).unwrap_or((rest.len(), ""));
        self.offset += length + ending.len();
        self.count += usize::from(!rest.is_empty());
        let line = Line { number: self.count, text: &rest[..length], ending, is_damaged: false };
        Ok((!rest.is_empty()).then_some(line))
    }

    fn has_line(&self) -> bool {
        true
    }

    fn name(&self) -> &str {
        &self.name
    }
}
