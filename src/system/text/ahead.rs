//! Looking at lines before their turn, so that other threads can work on them.

use std::io::Read;

use super::Decoder;
use crate::engine::lines::first_line;

impl<R: Read> Decoder<R> {
    /// How many bytes of text have been handed out.
    pub fn position(&self) -> u64 {
        self.dropped + self.offset as u64
    }

    /// How many lines have been.
    pub fn count(&self) -> usize {
        self.lines
    }

    /// How many bytes of text are at hand.
    pub fn buffered(&self) -> usize {
        self.text.len() - self.offset
    }

    /// Reads once more, and returns whether it could. A failure is reported in its turn.
    pub fn read_ahead(&mut self) -> bool {
        self.fault.is_none()
            && self.fill().unwrap_or_else(|error| {
                self.failure = Some(error);
                false
            })
    }

    /// Whole lines that are at hand, from so many bytes ahead: about `wanted` bytes, or else all.
    pub fn ahead(&self, from: usize, wanted: usize) -> Option<&str> {
        let text = &self.text[self.offset + from..];
        // The other half of a CRLF may be on its way.
        let bytes = text.strip_suffix('\r').unwrap_or(text).as_bytes();
        let least = wanted.saturating_sub(1).min(bytes.len());
        let end = match first_line(&bytes[least..]) {
            Some((length, ending)) => least + length + ending.len(),
            None => memchr::memrchr2(b'\n', b'\r', bytes)? + 1,
        };
        Some(&text[..end])
    }

    /// Whether some of the text could mean more than its characters show, as U+FFFD can.
    pub fn is_doubtful(&self, text: &str) -> bool {
        self.has_replaced && text.contains('\u{FFFD}')
            || self.is_encoding_guessed && self.damage.is_some() && !text.is_ascii()
    }

    /// Takes lines that `ahead` has shown as handed out.
    pub fn skip(&mut self, bytes: usize, lines: usize) {
        self.offset += bytes;
        self.lines += lines;
    }
}
