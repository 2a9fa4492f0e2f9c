//! The one place that decodes: bytes in any of the usual encodings become text with `\n` line ends.

mod ahead;
mod detection;

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use self::detection::{is_mostly_utf8, looks_western, unmarked_utf16};
use crate::engine::error::{Error, Result};
use crate::engine::limits::{self, Limit};
use crate::engine::lines::{Line, Lines, first_line};

const CHUNK: usize = 64 << 10;

/// Decodes a stream as it arrives. It asks for more bytes only when it needs them.
pub struct Decoder<R> {
    source: R,
    /// What errors call the stream.
    name: String,
    bytes: Vec<u8>,
    /// `None` until a byte-order mark, or the first byte outside ASCII, settles the encoding.
    decoder: Option<encoding_rs::Decoder>,
    started: bool,
    ended: bool,
    after_return: bool,
    /// Decoded text, of which the part before `offset` has been handed out.
    text: String,
    offset: usize,
    /// How many bytes of text came before `text`.
    dropped: u64,
    /// How many lines have been handed out.
    lines: usize,
    /// A fault that is reported once the good text before it has been handed out.
    fault: Option<&'static str>,
    /// The same for a failure to read ahead.
    failure: Option<Error>,
    /// Whether line ends are kept as they are, and bad bytes become U+FFFD.
    is_for_table: bool,
    has_replaced: bool,
    /// If it is wanted, what each U+FFFD in the text stands for, in order. Only UTF-8 keeps it.
    damage: Option<VecDeque<Vec<u8>>>,
    has_byte_order_mark: bool,
    is_encoding_guessed: bool,
    is_encoding_in_doubt: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(source: R, name: String) -> Self {
        Self {
            source,
            name,
            bytes: Vec::new(),
            decoder: None,
            started: false,
            ended: false,
            after_return: false,
            text: String::new(),
            offset: 0,
            dropped: 0,
            lines: 0,
            fault: None,
            failure: None,
            is_for_table: false,
            has_replaced: false,
            damage: None,
            has_byte_order_mark: false,
            is_encoding_guessed: false,
            is_encoding_in_doubt: false,
        }
    }

    /// Takes the encoding as given, unless a byte-order mark says otherwise.
    pub fn in_encoding(mut self, encoding: Option<&'static Encoding>) -> Self {
        self.decoder = encoding.map(Encoding::new_decoder);
        self
    }

    /// For a table, in which damage matters only in the cells that are used.
    pub fn for_table(self) -> Self {
        Self { is_for_table: true, ..self }
    }

    /// For a table that is to be copied, with its damage as it is.
    pub fn keeping_damage(self) -> Self {
        Self { damage: Some(VecDeque::new()), ..self }
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.has_byte_order_mark
    }

    /// The next line without its end, and its number.
    #[inline(always)]
    pub fn next_line(&mut self) -> Result<Option<(usize, &str)>> {
        Ok(Lines::next_line(self)?.map(|line| (line.number, line.text)))
    }

    pub fn read_all(mut self, limit: Limit) -> Result<String> {
        while self.fill()? {
            limit.check(self.text.len()).map_err(|error| error.about(&self.name))?;
        }
        Ok(self.text)
    }

    fn at_line(&self, error: Error) -> Error {
        let line = self.lines + self.text[self.offset..].matches('\n').count() + 1;
        error.about(format_args!("{}:{line}", self.name))
    }

    /// Decodes one more read's worth, unless the stream has ended.
    #[inline(never)]
    fn fill(&mut self) -> Result<bool> {
        if let Some(fault) = self.fault {
            return Err(self.at_line(Error::failed(fault)));
        }
        self.failure.take().map_or(Ok(()), Err)?;
        if self.ended {
            return Ok(false);
        }
        // Text that has been read ahead is moved only as often as that much is handed out.
        if 2 * self.offset >= self.text.len() {
            self.dropped += self.offset as u64;
            self.text.drain(..std::mem::take(&mut self.offset));
        }
        self.read_bytes()?;
        let start = self.text.len();
        if self.choose_encoding() {
            self.decode();
        }
        if let Some(null) = memchr::memchr(0, &self.text.as_bytes()[start..]) {
            self.refuse_or_replace_nulls(start + null);
        }
        if !self.is_for_table {
            self.unify_line_ends(start);
        }
        Ok(true)
    }

    /// A binary file has its first null before its first line end, and a damaged table later.
    #[cold]
    fn refuse_or_replace_nulls(&mut self, first: usize) {
        let rest = self.text.split_off(first);
        if self.is_for_table && (self.lines > 0 || self.text.contains(['\n', '\r'])) {
            self.text.push_str(&rest.replace('\0', "\u{FFFD}"));
            self.has_replaced = true;
        } else {
            self.fault = Some("this is not a text file; save it as plain text or CSV");
        }
    }

    fn read_bytes(&mut self) -> Result<()> {
        // It reads into memory that is not cleared first, which would be most of a short file's cost.
        let mut reader = io::BufReader::with_capacity(CHUNK, &mut self.source);
        let count = loop {
            match io::BufRead::fill_buf(&mut reader) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome.map(<[u8]>::len),
            }
        };
        self.bytes.extend_from_slice(reader.buffer());
        self.ended = count.map_err(|cause| unreadable(&self.name, cause))? == 0;
        Ok(())
    }

    /// Settles the encoding if the bytes allow, and says whether they can be decoded yet.
    fn choose_encoding(&mut self) -> bool {
        if !self.started {
            if !self.ended
                && self.bytes.len() < 4
                && (self.bytes.len() < 2 || !self.bytes.ends_with(b"\n"))
            {
                return false;
            }
            self.started = true;
            let marked = Encoding::for_bom(&self.bytes).map(|(encoding, _)| encoding);
            let given = self.decoder.as_ref().map(encoding_rs::Decoder::encoding);
            self.has_byte_order_mark = marked.is_some();
            self.bytes.drain(..Encoding::for_bom(&self.bytes).map_or(0, |(_, length)| length));
            self.decoder = (marked.or(given))
                .or_else(|| unmarked_utf16(&self.bytes))
                .map(Encoding::new_decoder_without_bom_handling);
        }
        if self.decoder.is_none() && !self.bytes.is_ascii() {
            let encoding = match std::str::from_utf8(&self.bytes) {
                Ok(_) => UTF_8,
                // Damaged UTF-8 is an error, and not a reason to misread all its good characters.
                Err(_) if is_mostly_utf8(&self.bytes) => UTF_8,
                Err(error) if error.error_len().is_none() && !self.ended => return false,
                Err(_) => WINDOWS_1252,
            };
            self.is_encoding_guessed = encoding == WINDOWS_1252;
            self.is_encoding_in_doubt = self.is_encoding_guessed && !looks_western(&self.bytes);
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        true
    }

    fn decode(&mut self) {
        let is_utf8 = self.decoder.as_ref().is_none_or(|decoder| decoder.encoding() == UTF_8);
        if let Some(damage) = self.damage.as_mut().filter(|_| is_utf8) {
            let used = decode_keeping(&self.bytes, self.ended, &mut self.text, damage);
            self.has_replaced |= !damage.is_empty();
            return drop(self.bytes.drain(..used));
        }
        match &mut self.decoder {
            None => self.text.push_str(std::str::from_utf8(&self.bytes).unwrap_or_default()),
            Some(decoder) if self.is_for_table => {
                self.text.reserve(3 * self.bytes.len() + 16);
                self.has_replaced |=
                    decoder.decode_to_string(&self.bytes, &mut self.text, self.ended).2;
            }
            Some(decoder) => {
                self.text.reserve(3 * self.bytes.len() + 16);
                let (outcome, _) = decoder.decode_to_string_without_replacement(
                    &self.bytes,
                    &mut self.text,
                    self.ended,
                );
                if outcome != DecoderResult::InputEmpty {
                    self.fault =
                        Some("the text is damaged, or its encoding changes here; save it as UTF-8");
                }
            }
        }
        self.bytes.clear();
    }

    fn unify_line_ends(&mut self, start: usize) {
        let fresh = &self.text[start..];
        if fresh.is_empty() || !(self.after_return || fresh.contains('\r')) {
            return;
        }
        let rest = fresh.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(fresh);
        self.after_return = fresh.ends_with('\r');
        let unified = rest.replace("\r\n", "\n").replace('\r', "\n");
        self.text.truncate(start);
        self.text.push_str(&unified);
    }
}

impl<R: Read> Lines for Decoder<R> {
    #[inline(always)]
    fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        let mut searched = 0;
        let (length, ending) = loop {
            let rest = &self.text.as_bytes()[self.offset..];
            searched = match first_line(&rest[searched..]) {
                // The other half of a CRLF may be on its way.
                Some((found, "\r")) if searched + found + 1 == rest.len() && !self.ended => {
                    searched + found
                }
                Some((found, ending)) => break (searched + found, ending),
                None => rest.len(),
            };
            limits::STRING.check(searched).map_err(|error| self.at_line(error))?;
            match self.fill()? {
                true => {}
                false if searched == 0 => return Ok(None),
                false => break (searched, ""),
            }
        };
        let text = &self.text[self.offset..self.offset + length];
        self.offset += length + ending.len();
        self.lines += 1;
        let is_damaged = self.has_replaced && text.contains('\u{FFFD}');
        Ok(Some(Line { number: self.lines, text, ending, is_damaged }))
    }

    fn has_line(&self) -> bool {
        self.ended || self.offset < self.text.len()
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn is_encoding_in_doubt(&self) -> bool {
        self.is_encoding_in_doubt
    }

    fn is_encoding_guessed(&self) -> bool {
        self.is_encoding_guessed
    }

    fn take_damage(&mut self) -> Option<Vec<u8>> {
        self.damage.as_mut()?.pop_front()
    }
}

/// Adds UTF-8 to the text, and notes the bytes behind each U+FFFD, and each null that is to become
/// one. Returns how many bytes it has used, which leaves out a character that may yet be completed.
fn decode_keeping(
    bytes: &[u8],
    is_end: bool,
    text: &mut String,
    damage: &mut VecDeque<Vec<u8>>,
) -> usize {
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        let (valid, invalid) = (chunk.valid(), chunk.invalid());
        text.push_str(valid);
        if memchr::memchr2(0, 0xEF, valid.as_bytes()).is_some() {
            damage.extend(valid.matches(['\0', '\u{FFFD}']).map(Vec::from));
        }
        used += valid.len();
        if !invalid.is_empty() && (is_end || used + invalid.len() < bytes.len()) {
            text.push('\u{FFFD}');
            damage.push_back(invalid.to_vec());
            used += invalid.len();
        }
    }
    used
}

/// A reader may carry an error of ours, such as a failure to flush the output before waiting.
fn unreadable(name: &str, cause: io::Error) -> Error {
    match cause.downcast() {
        Ok(error) => error,
        Err(cause) => super::failure("read", name.as_ref(), &cause),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes so many at a time, as a pipe may.
    struct Trickle<'a>(&'a [u8], usize);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..self.1])
        }
    }

    fn decoded(bytes: &[u8], step: usize) -> Result<String> {
        Decoder::new(Trickle(bytes, step), "f".into()).read_all(limits::STRING)
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text_however_it_arrives() {
        let clean = "item,café\n12 €\n\nend";
        for end in ["\n", "\r\n", "\r"] {
            let text = clean.replace('\n', end);
            let marked = format!("\u{FEFF}{text}");
            let little =
                |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
            let big =
                |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
            let legacy = WINDOWS_1252.encode(&text).0.into_owned();
            for bytes in [
                little(&marked),
                big(&marked),
                little(&text),
                big(&text),
                legacy,
                marked.into(),
                text.into(),
            ] {
                for step in [1, 2, 3, 7, CHUNK] {
                    assert_eq!(decoded(&bytes, step).unwrap(), clean, "{bytes:?} by {step}");
                }
            }
        }
    }

    #[test]
    fn a_table_keeps_its_line_ends_and_marks_its_damaged_lines() {
        for step in [1, 2, CHUNK] {
            let bytes = b"\xEF\xBB\xBFa\r\nb\xFF\rc\0\n\r\nd\r";
            let mut decoder = Decoder::new(Trickle(bytes, step), "f".into()).for_table();
            let mut lines = Vec::new();
            while let Some(line) = Lines::next_line(&mut decoder).unwrap() {
                lines.push((line.ending, line.is_damaged));
            }
            let ends = ["\r\n", "\r", "\n", "\r\n", "\r"].into_iter();
            assert_eq!(lines, Vec::from_iter(ends.zip([false, true, true, false, false])));
        }
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_line() {
        let message = |bytes| decoded(bytes, CHUNK).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04\x14\x00\x06\x00abc").contains("not a text file"));
        assert!(message(b"\xC3\xA9\xC3\xA9\ncaf\xE9\n").starts_with("f:2: the text is damaged"));
    }
}
