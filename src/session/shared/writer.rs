//! Writing a file's table: first for the state, and then for the steps of undo.

use std::collections::HashSet;
use std::fmt;
use std::io::{Read, Write};

use super::encoder::Encoder;
use super::output::Output;
use super::record::Record;
use super::survey::{SMALL, Survey};
use super::table::{Mark, Table};
use super::{CLOSING, OPENING};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::limits::Limit;
use crate::engine::value::{Symbol, Value};
use crate::session::literal::{file_size, with_references};

/// Where a state holds a value.
#[derive(Clone, Copy)]
pub enum Place {
    Deque,
    Variable(Symbol),
    Register(u16),
    Accumulator,
    Binding(char),
    Operand,
    Assumption,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Deque => write!(formatter, "the deque"),
            Self::Variable(name) => write!(formatter, "variable `{name}`"),
            Self::Register(number) => write!(formatter, "register {number}"),
            Self::Accumulator => write!(formatter, "the accumulator"),
            Self::Binding(key) => write!(formatter, "the binding of `{key}`"),
            Self::Operand => write!(formatter, "the last operands"),
            Self::Assumption => write!(formatter, "the assumptions"),
        }
    }
}

pub struct Writer<'a> {
    file: Output<'a>,
    table: &'a mut Table,
    /// What the table held for the state alone, which is all that the next save can count on.
    state: Mark,
    /// The records for the steps of undo, which wait until their step is known to fit.
    for_undo: Vec<u8>,
}

/// How much had been written at some time.
#[derive(Clone, Copy)]
pub struct Checkpoint(Mark, usize);

impl<'a> Writer<'a> {
    /// Writes the start of a file, up to the records for the state's values. `table` tells what the
    /// `earlier` file holds.
    pub fn start(
        out: &'a mut dyn Write,
        first_lines: &str,
        units: Vec<String>,
        values: &[(Place, Value)],
        table: &'a mut Table,
        earlier: &mut dyn Read,
    ) -> Result<Self> {
        let survey_with = |table: &Table| {
            Survey::of(values.iter().map(|(_, value)| value), table, usize::MAX).unwrap_or_default()
        };
        let mut survey = survey_with(table);
        let mut wanted: HashSet<_> = std::mem::take(&mut survey.known);
        wanted.extend(values.iter().filter_map(|(_, value)| value.address()));
        let mut file = Output::new(out, file_size());
        if table.is_empty() || table.units != units || !table.is_mostly_for(&wanted) {
            let was_empty = table.is_empty();
            table.clear();
            table.units = units;
            if !was_empty {
                survey = survey_with(table);
            }
            file.write(first_lines.as_bytes())?;
            file.opening = format!("{OPENING}\n");
            if !table.units.is_empty() {
                file.opening += &Output::line(&Record::Units(table.units.clone()))?;
            }
        } else {
            file.copy(earlier, table.bytes)?;
        }
        let mut encoder = Encoder::new(&mut file, table, &survey);
        for (place, value) in values {
            encoder.store_root(value).map_err(|error| match error.kind() {
                ErrorKind::Output => error,
                _ => {
                    let shown = value.abbreviated(&Default::default(), 30);
                    error.about(format_args!("{shown} in {place}"))
                }
            })?;
        }
        table.bytes = if file.opening.is_empty() { file.written } else { 0 };
        Ok(Self { file, state: table.mark(), table, for_undo: Vec::new() })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.table.mark(), self.for_undo.len())
    }

    pub fn bytes_since(&self, Checkpoint(_, length): Checkpoint) -> usize {
        self.for_undo.len() - length
    }

    pub fn go_back(&mut self, Checkpoint(mark, length): Checkpoint) {
        self.table.go_back(mark);
        self.for_undo.truncate(length);
    }

    /// Adds the records for a step of undo, and says whether they fit. If not, the caller goes back.
    pub fn store_within(&mut self, values: &[(Place, Value)], room: usize) -> bool {
        // Weights are rough, so this only spares the look at a value that is far too large.
        let weight = room.saturating_mul(4);
        let Some(survey) = Survey::of(values.iter().map(|(_, it)| it), self.table, weight) else {
            return false;
        };
        let limit = Limit { max: room, ..file_size() };
        let mut output = Output::new(&mut self.for_undo, limit);
        let mut encoder = Encoder::new(&mut output, self.table, &survey);
        values.iter().all(|(_, value)| encoder.store_whole(value).is_ok())
    }

    /// Runs a serialiser, which writes the values that have records as references.
    pub fn serialise(&mut self, serialise: impl FnOnce() -> ron::Result<String>) -> Result<String> {
        let Table { reals, numbers, .. } = self.table;
        let text = reals.share(|| with_references(numbers, serialise));
        for step in reals.take_steps() {
            self.for_undo.extend(Output::line(&Record::Real(step))?.bytes());
        }
        text.map_err(|error| Error::failed(error.to_string()))
    }

    /// Ends the table, and writes the rest of the file.
    pub fn finish(mut self, rest: &str) -> Result<()> {
        if !self.for_undo.is_empty() {
            self.file.write(&self.for_undo)?;
        }
        if std::mem::take(&mut self.file.opening).is_empty() {
            self.file.write(format!("{CLOSING}\n").as_bytes())?;
        }
        self.table.go_back(self.state);
        if self.table.bytes <= SMALL as u64 {
            *self.table = Table::default();
        }
        self.file.write(rest.as_bytes())
    }
}
