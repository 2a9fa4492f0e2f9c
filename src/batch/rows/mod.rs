//! Running a program once a row.

mod added;
mod demand;
mod ending;
mod groups;
mod key;
mod parallel;
mod part;
mod program;
mod readers;
mod runner;
mod survey;

use std::fs::File;
use std::io::{self, Read};

use added::AddedColumn;
use demand::Code;
use groups::Groups;
use key::Key;
use parallel::Scheduler;
use readers::{PlainReader, TableReader};
use runner::Runner;

use super::console::Console;
use super::options::{BatchOptions, By, Rows};
use super::progress::{self, ProgressReader};
use crate::calculator::Calculator;
use crate::engine::error::{Error, Result};
use crate::engine::host::{GapRule, Host};
use crate::engine::lines::Lines;
use crate::engine::table::{Demand, Table};
use crate::engine::warning::{Cause, Warning};
use crate::system::text::Decoder;
use crate::system::{failure, input};

pub(super) fn run(
    batch: &BatchOptions,
    rows: &Rows,
    calculator: &mut Calculator,
    console: &Console,
    all_went_well: &mut bool,
) -> Result<()> {
    let (lines, is_file) = open(rows, console)?;
    let mut runner = Runner::new(batch, rows, calculator.state(), console, lines.name())?;
    if rows.each.as_ref().is_some_and(|program| program.trim().is_empty()) {
        let message = "the program of --each is empty; put it in single quotes, since the shell \
                       replaces a $name in double ones";
        console.host(None).warn(Warning::new(Cause::Input, message));
    }
    let mut groups = Groups::new(calculator.state_mut());
    console.gap_rule.set(GapRule::Refuse);
    let is_ready = || is_file || rows.input.is_none() && input::is_stdin_ready();
    let outcome = read(lines, &is_ready, &mut runner, &mut groups);
    runner.note_gaps();
    if rows.table.is_some() && !rows.strict {
        console.gap_rule.set(GapRule::Always);
    }
    let groups = groups.into_named();
    let outcome = outcome.and_then(|()| match &rows.end {
        None => Ok(()),
        Some(end) if rows.by.is_none() => runner.end(end, calculator),
        Some(end) => runner.end_each(end, groups, calculator),
    });
    *all_went_well = !runner.progress.has_failed;
    outcome
}

/// The input, and whether it is a plain file.
fn open(rows: &Rows, console: &Console) -> Result<(Decoder<impl Read + use<>>, bool)> {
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
    let reader = console.flushing(ProgressReader::new(reader, total, rows.end.is_none()));
    let lines = Decoder::new(reader, name).in_encoding(rows.encoding);
    let lines = if rows.table.is_some() { lines.for_table() } else { lines };
    Ok((if rows.add.is_some() { lines.keeping_damage() } else { lines }, total.is_some()))
}

fn read(
    mut lines: Decoder<impl Read>,
    is_input_ready: &dyn Fn() -> bool,
    runner: &mut Runner,
    groups: &mut Groups,
) -> Result<()> {
    let (rows, console, state, lines) =
        (runner.rows, runner.console, groups.sole_state(), &mut lines);
    let code = Code::of(rows, state);
    let demand = code.demand(rows, state);
    let mut table = rows.table.map(|options| Table::open(lines, &options, &demand)).transpose()?;
    runner.print_notes(table.as_mut().map(Table::take_notes).unwrap_or_default());
    runner.progress.key = match (&rows.by, &table) {
        (None, _) => None,
        (Some(By::Formula(formula)), _) => Some(Key::formula(formula, state, console)?),
        (Some(By::Column(index)), None) => index.parse().ok().map(Key::Column),
        (Some(By::Column(name)), Some(table)) => {
            Some(Key::Column(table.require(name).map_err(|error| error.about("--by"))?))
        }
    };
    let Some(table) = table else {
        let reader = &mut PlainReader::new(rows, &demand);
        Scheduler { reader, lines, is_input_ready, runner, groups }.finish()?;
        return check_unused(runner, &code, &demand, None);
    };
    let added = rows.add.as_ref().map(|name| AddedColumn::start(name, &table, lines, console));
    let reader = &mut TableReader { added: added.transpose()?, table };
    Scheduler { reader, lines, is_input_ready, runner, groups }.finish()?;
    check_unused(runner, &code, &demand, Some(&reader.table))
}

/// With no rows the program never runs, and so never finds out that a name is wrong.
fn check_unused(
    runner: &Runner,
    code: &Code,
    demand: &Demand,
    table: Option<&Table>,
) -> Result<()> {
    let names = demand.sure_columns().filter(|_| runner.progress.rows == 0);
    for name in names.filter(|name| code.needs_column(name)) {
        match table {
            Some(table) if name.parse::<usize>().is_err() => _ = table.require(name)?,
            None if !name.starts_with(|first: char| first.is_ascii_digit()) => {
                let error = Error::failed(format!("no variable is named `{name}`"));
                return Err(error.with_hint("for a table's column, add --csv"));
            }
            None if let Some(digits) = code.first_field().filter(|_| runner.rows.is_implied) => {
                let message = format!(
                    "`${digits}` is a field of a row, and there were no rows; for an amount of money, write `${digits}.00`"
                );
                runner.console.host(None).warn(Warning::new(Cause::Input, message));
            }
            _ => {}
        }
    }
    Ok(())
}
