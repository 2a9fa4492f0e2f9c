//! Reading a later part of a table by itself, so that several threads can each take one.
//!
//! A part is read with what was known when the reader was copied. It counts only if it had no
//! need of the rows above it, taught nothing, and left no remark. Any other is read again in turn.

use super::{CLOSE_WATCH, Table};
use crate::engine::table::notes::Notes;
use crate::engine::table::record::Role;
use crate::engine::table::totals::Totals;

impl Table {
    /// Whether the next line is read with no regard to the last one.
    pub fn is_between_rows(&self) -> bool {
        self.waiting.is_empty()
            && self.splitter.is_between_rows()
            && self.record.role == Role::Data
            && !self.record.follows_blank
            && !self.is_in_other_table
    }

    /// A reader for any later part, whose lines count from 1.
    pub fn for_part(&self) -> Self {
        let totals = self.totals.as_ref().map(Totals::for_part);
        let notes = Notes::new(self.name());
        Self { totals, notes, is_part: true, has_read_ahead: false, ..self.clone() }
    }

    /// Whether the next part counts. `start` is its reader as `for_part` made it.
    pub fn can_join(&self, part: &Self, start: &Self) -> bool {
        let rows = self.rows + part.rows - start.rows;
        part.is_between_rows()
            && part.notes.is_empty()
            && !part.has_read_ahead
            && part.marks == start.marks
            && part.dates == start.dates
            && part.splitter == start.splitter
            && part.totals.as_ref().is_none_or(Totals::stand_alone)
            && (rows < CLOSE_WATCH) == (start.rows < CLOSE_WATCH)
    }

    /// Goes on as if it had read the part, which follows this line.
    pub fn join(&mut self, part: Self, start: &Self, line: usize) {
        self.rows += part.rows - start.rows;
        if let Some((totals, later)) = self.totals.as_mut().zip(part.totals) {
            totals.append(&later, line);
        }
        self.record = part.record;
        self.record.line += line;
    }
}
