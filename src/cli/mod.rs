//! The command line: from flags to the screen or a batch run, and back to an exit status.

mod flags;
mod manual;
mod plan;
mod sheet;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use flags::Flags;
use plan::Plan;

use crate::engine::error::{Error, Result};
use crate::engine::printable::printable_lines;
use crate::engine::report::report;
use crate::system::{memory, platform, reason};
use crate::{batch, tui};

/// The whole of the `walc` binary, given its allocator's count of the bytes in use. It is public
/// only so that the binary can call it, and is no part of the API.
pub fn run_binary(bytes_in_use: fn() -> usize) -> ExitCode {
    let flags = Flags::of_process();
    platform::survive_size_limit();
    memory::install(bytes_in_use, flags.max_memory);
    let outcome = if flags.man || flags.completions.is_some() {
        describe_self(&flags)
    } else {
        match plan::plan(flags) {
            Ok(Plan::Screen(options)) => tui::run(options),
            Ok(Plan::Batch(batch)) => batch::run(&batch),
            Ok(Plan::Sheet(sheet)) => batch::run_sheet(&sheet),
            Err(misuse) => {
                let misuse = printable_lines(&misuse);
                Flags::command().error(clap::error::ErrorKind::ArgumentConflict, misuse).exit()
            }
        }
    };
    ExitCode::from(outcome.unwrap_or_else(|error| {
        _ = writeln!(io::stderr(), "{}", report(&error));
        1
    }))
}

/// Prints the completions for a shell, or else the man page.
fn describe_self(flags: &Flags) -> Result<u8> {
    let mut text = Vec::new();
    let rendered = match flags.completions {
        Some(shell) => {
            manual::write_completions(shell, &mut text);
            Ok(())
        }
        None => manual::write_man_page(&mut text),
    };
    match rendered.and_then(|()| io::stdout().write_all(&text)) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::failed(reason(&cause)))
        }
        _ => Ok(0),
    }
}
