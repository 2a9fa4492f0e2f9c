//! The two ways of cutting lines into rows: at white space, and as a table.

use std::ops::Range;

use super::added::AddedColumn;
use super::groups::Groups;
use super::runner::Runner;
use crate::batch::fields::{self, Fields};
use crate::batch::options::Rows;
use crate::engine::error::Result;
use crate::engine::lines::Lines;
use crate::engine::table::{Demand, Marks, Role, Table};

pub trait Reader: Clone + Send {
    /// Reads the next record, and runs it if it is a row. Returns whether there was one.
    fn step(
        &mut self,
        lines: &mut impl Lines,
        runner: &mut Runner,
        groups: &mut Groups,
    ) -> Result<bool>;

    /// A reader for any later part of the lines, unless the next line depends on the last.
    fn for_part(&self) -> Option<Self>;

    /// Whether the next part was read as this reader would have read it. `start` is from `for_part`.
    fn can_join(&self, part: &Self, start: &Self) -> bool;

    /// Goes on as if it had read that part, which follows this line.
    fn join(&mut self, part: Self, start: &Self, line: usize);
}

#[derive(Clone)]
pub struct PlainReader {
    marks: Option<Marks>,
    /// How many fields are looked for. Later ones are found if they are asked for after all.
    wanted: usize,
    ranges: Vec<Range<usize>>,
}

impl PlainReader {
    pub fn new(rows: &Rows, demand: &Demand) -> Self {
        let last = demand.columns.iter().filter_map(|index| index.parse::<usize>().ok()).max();
        let wanted =
            last.filter(|_| !demand.any_column).map_or(usize::MAX, |last| last.saturating_add(1));
        Self { marks: rows.mark.map(Marks::given), wanted, ranges: Vec::new() }
    }
}

impl Reader for PlainReader {
    #[inline(always)]
    fn step(
        &mut self,
        lines: &mut impl Lines,
        runner: &mut Runner,
        groups: &mut Groups,
    ) -> Result<bool> {
        let Some(line) = lines.next_line()? else { return Ok(false) };
        fields::split_first(line.text, self.wanted, &mut self.ranges);
        if !self.ranges.is_empty() {
            let (number, marks) = (runner.next_number(), self.marks.as_ref());
            runner.row(
                &Fields::of_line(number, line.number, line.text, &self.ranges, marks),
                groups,
            )?;
        }
        Ok(true)
    }

    fn for_part(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn can_join(&self, _: &Self, _: &Self) -> bool {
        true
    }

    fn join(&mut self, _: Self, _: &Self, _: usize) {}
}

#[derive(Clone)]
pub struct TableReader<'a> {
    pub table: Table,
    pub added: Option<AddedColumn<'a>>,
}

impl Reader for TableReader<'_> {
    #[inline(always)]
    fn step(
        &mut self,
        lines: &mut impl Lines,
        runner: &mut Runner,
        groups: &mut Groups,
    ) -> Result<bool> {
        let table = &mut self.table;
        let has_record = table.advance(lines)?;
        if table.has_notes() {
            runner.print_notes(table.take_notes());
        }
        if has_record && table.record.role == Role::Data {
            let number = runner.next_number();
            runner.row(&Fields::of_table(number, table), groups)?;
            if table.has_notes() {
                runner.print_notes(table.take_notes());
            }
        }
        if let Some(added) = self.added.as_mut().filter(|_| has_record) {
            added.print(table, lines, groups.sole_state(), runner.console)?;
        }
        Ok(has_record)
    }

    fn for_part(&self) -> Option<Self> {
        let part = || Self { table: self.table.for_part(), added: self.added.clone() };
        self.table.is_between_rows().then(part)
    }

    fn can_join(&self, part: &Self, start: &Self) -> bool {
        self.table.can_join(&part.table, &start.table)
    }

    fn join(&mut self, part: Self, start: &Self, line: usize) {
        self.table.join(part.table, &start.table, line);
    }
}
