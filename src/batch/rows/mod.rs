//! Running a program once a row.

mod added;
mod demand;
mod groups;
mod runner;

use std::fs::File;
use std::io::{self, Read};

use added::AddedColumn;
use groups::Groups;
use runner::Runner;

use super::console::Console;
use super::fields::{self, Fields};
use super::options::{BatchOptions, Rows};
use super::progress::{self, Progress};
use crate::calculator::Calculator;
use crate::engine::error::{Error, Result};
use crate::engine::host::GapRule;
use crate::engine::lines::Lines;
use crate::engine::table::{Demand, Marks, Role, Table};
use crate::system::failure;
use crate::system::text::Decoder;

pub(super) fn run(
    batch: &BatchOptions,
    rows: &Rows,
    calculator: &mut Calculator,
    console: &Console,
    all_went_well: &mut bool,
) -> Result<()> {
    let lines = open(rows, console)?;
    let mut runner =
        Runner::new(batch, rows, calculator.state(), console, lines.name(), all_went_well)?;
    let demand = demand::of(rows, calculator.state());
    let mut groups = Groups::new(calculator.state_mut());
    console.gap_rule.set(GapRule::Refuse);
    let outcome = match &rows.table {
        Some(options) => Table::open(Box::new(lines.for_table()), options, &demand)
            .and_then(|table| read_table(table, rows, &mut runner, &mut groups)),
        None => read_plain(lines, rows, &demand, &mut runner, &mut groups),
    };
    runner.note_gaps();
    outcome?;
    if rows.table.is_some() && !rows.strict {
        console.gap_rule.set(GapRule::Always);
    }
    match (&rows.end, groups.into_named()) {
        (None, _) => Ok(()),
        (Some(end), _) if rows.by.is_none() => runner.end(end, calculator),
        (Some(end), groups) => runner.end_each(end, groups, calculator),
    }
}

fn open(rows: &Rows, console: &Console) -> Result<Decoder<impl Read + use<>>> {
    let file = rows
        .input
        .as_ref()
        .map(|path| File::open(path).map_err(|cause| failure("read", path, &cause)))
        .transpose()?;
    let total = progress::length(file.as_ref());
    let reader: Box<dyn Read> = match file {
        Some(file) => Box::new(file),
        None => Box::new(io::stdin()),
    };
    let name = rows.input.as_ref().map_or("stdin".to_owned(), |path| path.display().to_string());
    let reader = console.flushing(Progress::new(reader, total, rows.end.is_none()));
    Ok(Decoder::new(reader, name).in_encoding(rows.encoding))
}

fn read_plain(
    mut lines: Decoder<impl Read>,
    rows: &Rows,
    demand: &Demand,
    runner: &mut Runner,
    groups: &mut Groups,
) -> Result<()> {
    let marks = rows.mark.map(Marks::given);
    let by = rows.by.as_ref().and_then(|index| index.parse().ok());
    // Later fields are found if they are asked for after all.
    let last = demand.columns.iter().filter_map(|index| index.parse::<usize>().ok()).max();
    let wanted =
        last.filter(|_| !demand.any_column).map_or(usize::MAX, |last| last.saturating_add(1));
    let (mut ranges, mut number) = (Vec::new(), 0);
    while let Some((line, text)) = lines.next_line()? {
        fields::split_first(text, wanted, &mut ranges);
        if !ranges.is_empty() {
            number += 1;
            runner.row(
                &Fields::of_line(number, line, text, &ranges, marks.as_ref()),
                groups,
                by,
            )?;
        }
    }
    Ok(())
}

fn read_table(
    mut table: Table,
    rows: &Rows,
    runner: &mut Runner,
    groups: &mut Groups,
) -> Result<()> {
    runner.pass_on(table.take_notes());
    let by = rows.by.as_ref().map(|name| table.require(name)).transpose();
    let by = by.map_err(|error: Error| error.about("--by"))?;
    let mut added = rows.add.as_ref().map(|name| AddedColumn::new(name, &table));
    let mut number = 0;
    while table.advance()? {
        if table.has_notes() {
            runner.pass_on(table.take_notes());
        }
        if table.record.role == Role::Data {
            number += 1;
            runner.row(&Fields::of_table(number, &table), groups, by)?;
            if table.has_notes() {
                runner.pass_on(table.take_notes());
            }
        }
        if let Some(added) = &mut added {
            added.print(&table, groups.sole_state(), runner.console)?;
        }
    }
    runner.pass_on(table.take_notes());
    Ok(())
}
