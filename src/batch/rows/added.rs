//! `--add`: printing a table as it was written, with the results as one more column.

use std::borrow::Cow;

use crate::batch::console::Console;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::state::State;
use crate::engine::table::{Mark, Role, Separator, Table};
use crate::engine::value::{Style, Value};

pub struct AddedColumn<'a> {
    name: &'a str,
    /// The count of cells before the new one.
    width: usize,
    has_warned_of_damage: bool,
    /// Reused for each row.
    line: String,
    cell: String,
}

impl<'a> AddedColumn<'a> {
    pub fn new(name: &'a str, table: &Table) -> Self {
        let (line, cell) = Default::default();
        Self { name, width: table.widest, has_warned_of_damage: false, line, cell }
    }

    /// Prints the present record, with what its row has left on the deque.
    pub fn print(&mut self, table: &Table, state: &mut State, console: &Console) -> Result<()> {
        let record = &table.record;
        let place = || format!("{}, line {}", table.name(), record.line);
        if record.is_damaged && !std::mem::replace(&mut self.has_warned_of_damage, true) {
            console.complain(&format!(
                "warning: {}: bytes that are no text are written as U+FFFD; --encoding names the file's encoding",
                place()
            ));
        }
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
            (_, Separator::None) => self.append(';', 1),
            (Role::Rule, _) => {}
            (_, Separator::Byte(delimiter)) => self.append(char::from(delimiter), record.width()),
        }
        self.line.push_str(if record.ending.is_empty() { "\n" } else { record.ending });
        console.print_text(&self.line)
    }

    fn write_result(&mut self, mark: Mark, state: &mut State, console: &Console) -> Result<()> {
        if let count @ 2.. = state.deque.len() {
            let message =
                format!("--add wants one result for a row, and the program leaves {count}");
            return Err(Error::failed(message));
        }
        let Some(value) = state.deque.get(0) else { return Ok(()) };
        let cx = Context { settings: state.settings, host: &console.host(None) };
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

    /// `written` is the count of cells that the line has.
    fn append(&mut self, delimiter: char, written: usize) {
        for _ in self.width..written {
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
    match text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}
