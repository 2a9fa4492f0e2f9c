//! `--add`: printing a table as it was written, with the results as one more column.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::WINDOWS_1252;

use crate::batch::console::Console;
use crate::engine::error::{Error, Result};
use crate::engine::lines::Lines;
use crate::engine::state::State;
use crate::engine::table::{Mark, Record, Role, Separator, Table};
use crate::engine::value::{Style, Value};
use crate::system::text::Decoder;

#[derive(Clone)]
pub struct AddedColumn<'a> {
    name: &'a str,
    /// The count of cells before the new one.
    width: usize,
    has_noted_encoding: bool,
    /// Reused for each row.
    line: String,
    cell: String,
}

impl<'a> AddedColumn<'a> {
    /// Prints the byte-order mark if the file has one, since a spreadsheet knows UTF-8 only by it.
    pub fn start(
        name: &'a str,
        table: &Table,
        lines: &Decoder<impl Read>,
        console: &Console,
    ) -> Result<Self> {
        if lines.has_byte_order_mark() && !console.is_terminal {
            console.print_text("\u{FEFF}")?;
        }
        let (line, cell) = Default::default();
        Ok(Self { name, width: table.widest, has_noted_encoding: false, line, cell })
    }

    /// Prints the present record, with what its row has left on the deque.
    pub fn print(
        &mut self,
        table: &Table,
        lines: &mut impl Lines,
        state: &mut State,
        console: &Console,
    ) -> Result<()> {
        let record = &table.record;
        let place = || format!("{}, line {}", table.name(), record.line);
        if record.role == Role::Data && table.header.is_none() && record.filled() > self.width {
            let message =
                "the row has more cells than those above it, so the new column has no place";
            return Err(Error::failed(message).about(place()));
        }
        self.line.clear();
        self.line.push_str(record.source());
        self.cell.clear();
        match record.role {
            Role::Header => self.cell.push_str(&as_text(self.name)),
            Role::Data => self
                .write_result(table.mark(), state, console)
                .map_err(|error| error.about(place()))?,
            _ => {}
        }
        match (record.role, table.separator) {
            (Role::Blank | Role::Aside, _) => {}
            (_, Separator::Markdown) => self.append_markdown(record.role, record.width()),
            // The one column may have commas in its numbers.
            (_, Separator::None) => self.append(';', 1, 1),
            (Role::Rule, _) => {}
            (_, Separator::Byte(delimiter)) => {
                self.append(char::from(delimiter), record.width(), record.filled())
            }
        }
        self.line.push_str(if record.ending.is_empty() { "\n" } else { record.ending });
        if !record.is_damaged && (!lines.is_encoding_guessed() || self.line.is_ascii()) {
            return console.print_text(&self.line);
        }
        let bytes = self.encode(record, lines, console).map_err(|error| error.about(place()))?;
        if console.is_terminal {
            console.print_text(&self.line)
        } else {
            console.output.write(&bytes)
        }
    }

    /// The line in UTF-8, but for what may not have been decoded rightly. That keeps its bytes.
    #[cold]
    fn encode(
        &mut self,
        record: &Record,
        lines: &mut impl Lines,
        console: &Console,
    ) -> Result<Vec<u8>> {
        let fail = |message: &str| {
            Error::failed(message).with_hint("--encoding names the file's encoding")
        };
        if record.is_damaged {
            let count = record.source().matches('\u{FFFD}').count();
            let mut pieces = self.line.splitn(count + 1, '\u{FFFD}');
            let mut bytes = Vec::from(pieces.next().unwrap_or_default());
            for piece in pieces {
                let damage = lines
                    .take_damage()
                    .ok_or_else(|| fail("the text is damaged, so it can't be copied"))?;
                bytes.extend(damage.into_iter().chain(piece.bytes()));
            }
            return Ok(bytes);
        }
        if lines.is_encoding_in_doubt() {
            return match WINDOWS_1252.encode(&self.line) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err(fail("the new cell can't be written in a file whose encoding is unknown")),
            };
        }
        if !std::mem::replace(&mut self.has_noted_encoding, true) {
            console.complain(&format!(
                "note: {} is read as Windows-1252, and written as UTF-8; --encoding names another",
                lines.name()
            ));
        }
        Ok(self.line.clone().into_bytes())
    }

    fn write_result(&mut self, mark: Mark, state: &mut State, console: &Console) -> Result<()> {
        if let count @ 2.. = state.deque.len() {
            let message =
                format!("--add wants one result for a row, and the program leaves {count}");
            return Err(Error::failed(message));
        }
        let Some(value) = state.deque.get(0) else { return Ok(()) };
        let host = console.host(None);
        let cx = state.context(&host);
        value.write(&mut self.cell, Style::Bare, &cx)?;
        if mark == Mark::Comma && matches!(value.plain(), Value::Number(_) | Value::Quantity(_)) {
            self.cell = self.cell.replace('.', ",");
        }
        if !matches!(value.plain(), Value::Number(number) if number.as_real().is_some()) {
            self.cell = as_text(&self.cell).into_owned();
        }
        state.deque.clear();
        Ok(())
    }

    /// The line has `written` cells, of which those after the first `filled` are empty. Such empty
    /// cells are cut off where they would push the new one out of its column.
    fn append(&mut self, delimiter: char, written: usize, filled: usize) {
        for _ in self.width.max(filled)..written {
            let is_blank = |character: char| {
                character != delimiter && (character == '"' || character.is_whitespace())
            };
            if let Some(kept) = self.line.trim_end_matches(is_blank).strip_suffix(delimiter) {
                self.line.truncate(kept.len());
            }
        }
        self.line.extend((written.min(self.width)..=self.width).map(|_| delimiter));
        match self.cell.contains([delimiter, '"', '\n', '\r']) {
            true => self.line.extend(["\"", &self.cell.replace('"', "\"\""), "\""]),
            false => self.line.push_str(&self.cell),
        }
    }

    fn append_markdown(&mut self, role: Role, written: usize) {
        self.line.truncate(self.line.trim_end().len());
        let last = self.line.chars().next_back().filter(|last| matches!(last, '|' | '+'));
        if role == Role::Rule {
            self.line.extend([if last.is_some() { "---" } else { "|---" }]);
            return self.line.extend(last);
        }
        self.line.push_str(if last == Some('|') { "" } else { " |" });
        self.line.extend((written..self.width).map(|_| " |"));
        let cell = self.cell.replace('|', "\\|").replace(['\n', '\r'], " ");
        self.line.extend([" ", &cell, if last == Some('|') { " |" } else { "" }]);
    }
}

/// An apostrophe keeps a spreadsheet from running text as a formula.
fn as_text(text: &str) -> Cow<'_, str> {
    match text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r'])
    {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}
