//! Runs without the screen: `-e`, scripts, a program on stdin, and rows.

mod console;
mod fields;
mod json;
mod options;
mod output;
mod programs;
mod progress;
mod rows;
mod sheet;

pub use options::{BatchOptions, By, Program, Rows, SessionUse};
pub use sheet::SheetOptions;

use console::Console;

use crate::calculator::Calculator;
use crate::engine::error::{ErrorKind, Result};
use crate::engine::state::State;
use crate::engine::{dialects, interpreter};

/// Runs the job, and returns the exit status unless an error ended it.
pub fn run(batch: &BatchOptions) -> Result<u8> {
    with_console(|console| work(batch, console))
}

/// The same for a sheet, whose status is 1 if a line has failed.
pub fn run_sheet(options: &SheetOptions) -> Result<u8> {
    with_console(|console| sheet::run(options, console).map(|is_well| u8::from(!is_well)))
}

fn with_console(work: impl FnOnce(&Console) -> Result<u8>) -> Result<u8> {
    // Ctrl-C is left to kill the process, which is how a shell knows to end its loop. Nothing
    // needs tidying: a save is atomic, and the system lets go of the lock.
    let console = Console::new();
    let outcome = work(&console);
    let flushed = console.output.flush();
    match outcome.and_then(|status| flushed.map(|()| status)) {
        Err(error) if error.kind() == ErrorKind::Output && console.output.is_closed() => Ok(0),
        outcome => outcome,
    }
}

fn work(batch: &BatchOptions, console: &Console) -> Result<u8> {
    let mut calculator = match &batch.session {
        Some(SessionUse::Update(path)) => Calculator::on_session(path)?,
        Some(SessionUse::Load(path)) => Calculator::reading(path)?,
        None => Calculator::new(),
    };
    for (name, value) in &batch.settings {
        calculator.state_mut().settings.set(name, value)?;
    }
    let reads_stdin = |program: &Program| match program {
        Program::Text(_) | Program::Formula(_) => false,
        Program::File(path) => path == "-",
        Program::Stdin => true,
    };
    console.has_rows.set(batch.rows.is_some());
    console.is_stdin_spare.set(batch.rows.is_none() && !batch.programs.iter().any(reads_stdin));
    let (mut all_went_well, mut before_rows) = (true, None);
    let outcome =
        programs::run_all(batch, &mut calculator, console).and_then(|()| match &batch.rows {
            Some(rows) => {
                let is_deque_at_stake = rows.end.is_none() && calculator.session_path().is_some();
                before_rows = is_deque_at_stake.then(|| calculator.state_mut().snapshot());
                rows::run(batch, rows, &mut calculator, console, &mut all_went_well)
            }
            None => Ok(()),
        });
    match outcome {
        Err(error) if error.kind() != ErrorKind::Quit => return Err(error),
        _ => {}
    }
    let state = calculator.state_mut();
    let dialect = state.settings.dialect;
    dialects::finish(&mut interpreter::machine(state, &mut console.host(None)), dialect)?;
    if batch.rows.is_some() {
        calculator.close_history();
    }
    if let Some(name) = &batch.export {
        calculator.export(name, &mut console.host(None))?;
    }
    if all_went_well && calculator.session_path().is_some() {
        calculator.state_mut().deque.share();
        save(calculator.clone(), before_rows, console)?;
    }
    let has_printed_groups = batch.rows.as_ref().is_some_and(|rows| rows.by.is_some());
    if batch.prints(dialect) && !has_printed_groups {
        console.print_deque(calculator.state(), batch.json, '\n')?;
    }
    // The process is about to end, and freeing millions of values first would only delay that.
    std::mem::forget(std::mem::take(calculator.state_mut()));
    Ok(u8::from(!all_went_well))
}

/// Without `--end` each row empties the deque, so the session keeps the one from before the rows.
fn save(mut calculator: Calculator, before_rows: Option<State>, console: &Console) -> Result<()> {
    let state = calculator.state_mut();
    if let Some(before) = before_rows.filter(|before| before.position == state.position) {
        (state.deque, state.labels) = (before.deque, before.labels);
    }
    calculator.save_now()?;
    calculator.take_save_notice().inspect(|notice| console.complain(notice));
    Ok(())
}
