//! A whole table as lists of values, for the words and the screen.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::cell::Kind;
use super::cell::spelling::is_lookalike;
use super::notes::{Note, counted};
use super::options::{Demand, Options};
use super::reader::Table;
use super::record::Role;
use crate::engine::error::{Error, Result};
use crate::engine::host::Host;
use crate::engine::lines::{Lines, TextLines};
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::engine::warning::{Cause, Warning};
use crate::engine::{limits, number};

pub struct Column {
    pub title: Option<String>,
    /// Gaps are among them, so that the columns stay side by side.
    pub values: Vec<Value>,
}

pub struct Columns {
    pub columns: Vec<Column>,
    pub notes: Vec<Note>,
    /// How many lines were neither rows nor a header.
    asides: usize,
}

impl Columns {
    /// Reads the column of this name or index, or else all that are not empty.
    pub fn read(mut lines: Box<dyn Lines>, only: Option<&str>, host: &dyn Host) -> Result<Self> {
        let demand = Demand {
            columns: only.into_iter().map(str::to_owned).collect(),
            any_column: only.is_none(),
            dates: true,
            whole: true,
            has_no_flags: true,
            ..Demand::default()
        };
        let mut table = Table::open(&mut *lines, &Options::default(), &demand)?;
        let indices = match only {
            Some(name) => vec![table.require(name)?],
            None => (0..table.widest).collect(),
        };
        let title = |index: usize| table.header.as_ref()?.titles().get(index).cloned();
        let column = |index: &usize| Column {
            title: title(*index).filter(|title| !title.is_empty()),
            values: Vec::new(),
        };
        let mut whole =
            Self { columns: indices.iter().map(column).collect(), notes: Vec::new(), asides: 0 };
        while table.advance(&mut *lines)? {
            host.poll()?;
            whole.asides += usize::from(table.record.role == Role::Aside);
            if table.record.role == Role::Data {
                let place = |error: Error| {
                    error.about(format_args!("{}, line {}", table.name(), table.record.line))
                };
                whole.add_row(&table, &indices).map_err(place)?;
            }
            whole.notes.extend(table.take_notes());
        }
        whole.notes.extend(table.take_notes());
        let is_empty = |value: &Value| value.as_text().is_ok_and(str::is_empty);
        let is_wanted = |column: &Column| only.is_some() || !column.values.iter().all(is_empty);
        whole.columns.retain(is_wanted);
        Ok(whole)
    }

    fn add_row(&mut self, table: &Table, indices: &[usize]) -> Result<()> {
        table.check_width()?;
        if table.record.filled() > table.widest {
            return Err(Error::failed("the row has more cells than those above it"));
        }
        for (column, index) in self.columns.iter_mut().zip(indices) {
            limits::LIST.check((column.values.len() + 1) * indices.len())?;
            column.values.push(cell_value(table, *index)?);
        }
        Ok(())
    }

    /// Reads text if it is a table of numbers, and can't well be a program.
    pub fn of_paste(text: &str, host: &dyn Host) -> Result<Option<Self>> {
        let is_code = |line: &str| {
            line.contains(['{', '}'])
                || line.trim_start().starts_with(['[', ':'])
                || line.starts_with("# ")
        };
        if text.trim().lines().nth(1).is_none() || text.lines().any(is_code) {
            return Ok(None);
        }
        let mut whole = Self::read(Box::new(TextLines::new("the paste", text)), None, host)?;
        let rows = whole.rows();
        let is_numeric = |column: &Column| {
            let count = |kind| column.values.iter().filter(|value| kind_of(value) == kind).count();
            count(Kind::Number) > 0 && count(Kind::Text) * 10 < rows
        };
        let is_table = match &whole.columns[..] {
            // `5`, `3` and `-` on three lines are a program, though a dash is a gap.
            [column] => {
                rows > 1
                    && column.values.iter().all(|value| kind_of(value) != Kind::Text)
                    && column.values.last().is_some_and(|last| kind_of(last) == Kind::Number)
                    && whole.asides == 0
                    && column
                        .title
                        .as_ref()
                        .is_none_or(|title| title.starts_with(char::is_alphabetic))
            }
            columns => columns.iter().any(is_numeric),
        };
        whole.notes.extend(comma_in_numbers(text).filter(|_| whole.columns.len() == 2));
        Ok((is_table && whole.asides <= rows + 2).then_some(whole))
    }

    /// As in "2 columns of 12 rows: height, weight".
    pub fn summary(&self) -> String {
        let size =
            format!("{} of {}", counted(self.columns.len(), "column"), counted(self.rows(), "row"));
        match Vec::from_iter(self.columns.iter().filter_map(|column| column.title.as_deref())) {
            titles if titles.is_empty() => size,
            titles => format!("{size}: {}", titles.join(", ")),
        }
    }

    fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    /// Pushes a list for each column, labelled by its title.
    pub fn push(self, state: &mut State) -> Result<()> {
        for Column { title, values } in self.columns {
            state.push(Value::list(values)?)?;
            if let Some(title) = title.filter(|_| !state.queue) {
                state.set_label((state.position, state.deque.len() - 1), &title);
            }
        }
        Ok(())
    }

    /// Passes the notes on to the host.
    pub fn warn(&self, host: &dyn Host) {
        for Note { message, .. } in &self.notes {
            let mut hasher = DefaultHasher::new();
            message.hash(&mut hasher);
            host.warn(Warning::new(Cause::Table(hasher.finish()), message));
        }
    }
}

fn kind_of(value: &Value) -> Kind {
    match value.as_text().map(Kind::of) {
        Ok(Kind::Gap) => Kind::Gap,
        Ok(_) => Kind::Text,
        Err(_) => Kind::Number,
    }
}

/// A list has no column to ask later, so a date whose order is settled is given in ISO form.
fn cell_value(table: &Table, column: usize) -> Result<Value> {
    let cell = table.sound_cell(column)?;
    let respelled = table.marks.respell(cell, column)?;
    match number::parse(&respelled) {
        Ok(Some(number)) if !is_lookalike(cell) => Ok(number.into()),
        Err(error) if !error.is_catchable() => Err(error),
        _ => {
            let date = table.dates.as_ref().and_then(|dates| dates.iso(cell, column).ok()?);
            Value::text(date.as_deref().unwrap_or(cell))
        }
    }
}

/// Rows such as `1,200` or `12,50` may be one column.
fn comma_in_numbers(text: &str) -> Option<Note> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let places = |row: &str| {
        let (whole, rest) = row.trim().trim_start_matches('-').split_once(',')?;
        (is_digits(whole) && is_digits(rest)).then_some(rest.len())
    };
    let first = text.trim().lines().next()?.trim();
    let count = places(first).filter(|count| (2..=3).contains(count))?;
    text.trim().lines().all(|row| places(row) == Some(count)).then(|| Note {
        is_warning: true,
        message: format!("warning: `{first}` is read as two numbers; for one column, leave out the commas or make them points"),
        advice: None,
    })
}
