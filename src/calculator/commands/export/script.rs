//! The history as text that runs: a script, or a sheet.

use std::cell::Cell;
use std::fmt::Write;

use crate::calculator::commands::call::split;
use crate::calculator::{Calculator, Snapshot, is_command};
use crate::engine::error::{Error, Result};
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, Formulas, Settings};
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer, possible_formulas};
use crate::engine::vm::{Decision, Locals, Reading, Venue};
use crate::session::{Choices, Entry};

/// It refuses every effect, and stops a run once it has been polled so many times.
struct BriefHost(Cell<u32>);

impl Host for BriefHost {
    fn poll(&self) -> Result<()> {
        self.0.set(self.0.get().checked_sub(1).ok_or_else(Error::interrupted)?);
        Ok(())
    }
}

impl Calculator {
    pub(super) fn history_as_script(&self) -> String {
        script(self, |entry| match is_command(&entry.line, entry.dialect) {
            false => with_dollars_named(entry.code()),
            true => entry.code().to_owned(),
        })
    }

    /// The lines that stand, as the text of a sheet. Each is as it was typed, unless a sheet would
    /// then read it in another way.
    pub fn history_as_sheet(&self) -> String {
        let mut state = self.state().clone();
        state.settings.formulas = Formulas::On;
        script(self, |entry| match entry.reading {
            _ if entry.is_formula => entry.code().to_owned(),
            None if is_now_formula(&entry.line, &mut state) => format!("{{ {} }} CALL", entry.line),
            _ => entry.line.clone(),
        })
    }
}

/// `$12` was an amount in the session, but in a script it would be an argument. In a block it stays,
/// since that may be meant for rows.
fn with_dollars_named(code: &str) -> String {
    let (mut text, mut done, mut open) = (String::new(), 0, 0);
    for (lexeme, span) in Lexer::new(code) {
        let digits = code[span.range()]
            .strip_prefix('$')
            .filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()));
        match (lexeme, digits) {
            (Lexeme::OpenBlock, _) => open += 1,
            (Lexeme::CloseBlock, _) => open -= 1,
            (Lexeme::Word, Some(digits)) if open == 0 && !digits.is_empty() => {
                text.extend([&code[done..span.range().start], digits, "_USD"]);
                done = span.range().end;
            }
            _ => {}
        }
    }
    text + &code[done..]
}

/// Whether a line is a formula only because `formulas` is on, as `3 + 4` is.
fn is_now_formula(line: &str, state: &mut State) -> bool {
    let Some(span) =
        possible_formulas(line).next().filter(|it| it.range().len() == line.trim().len())
    else {
        return false;
    };
    let source = Source::typed(line);
    // No trial of the line is wanted.
    let mut host = BriefHost(Cell::new(0));
    let decision = interpreter::machine(state, &mut host).decide(
        &source,
        span,
        &Locals::default(),
        Venue::Screen,
    );
    matches!(decision, Ok(Decision { reading: Reading::Formula(_), other: Some(_), .. }))
}

/// A line of another dialect goes as a block to call, since a script in that dialect could have no
/// commands.
fn script(calculator: &Calculator, mut text_of: impl FnMut(&Entry) -> String) -> String {
    let mut script = String::new();
    // A script reads no config, and `30 SIN` must mean what it did.
    let settings = Settings { dialect: Dialect::Walc, ..calculator.first_settings() };
    write_choices(&mut script, &Choices::between(&Settings::default(), &settings));
    let states = calculator.states_around_lines();
    let mut lines = calculator.history().iter().filter(|entry| entry.applied).peekable();
    while let Some(entry) = lines.next() {
        let is_command = is_command(&entry.line, entry.dialect);
        _ = match entry.dialect {
            _ if is_command && sets_the_dialect(&entry.line) => Ok(()),
            dialect if dialect != Dialect::Walc && !is_command => {
                writeln!(
                    script,
                    "{}\"{}\" CALL",
                    dialect.name(),
                    entry.line.replace('%', "%25").replace('"', "%22")
                )
            }
            _ => writeln!(script, "{}", text_of(entry)),
        };
        if let Some(&states) = states.get(&entry.serial).filter(|_| lines.peek().is_some()) {
            write_choices(&mut script, &chosen_after(calculator, entry, states));
        }
    }
    script
}

fn write_choices(script: &mut String, choices: &Choices) {
    for (name, value) in choices.iter() {
        _ = writeln!(script, ":set {name} {value}");
    }
}

/// The settings that `--set` or the config changed between a line and the next. The line runs again
/// to tell its own changes from those. If it can't do so quickly, all are given, which does no harm.
fn chosen_after(calculator: &Calculator, entry: &Entry, [before, next]: [&Snapshot; 2]) -> Choices {
    const POLLS: u32 = 20;
    // Each line is written so that these two don't matter to it.
    let relevant = |state: &State| Settings {
        dialect: Dialect::Walc,
        formulas: Formulas::Auto,
        ..state.settings
    };
    let changes_from = |state: &State| Choices::between(&relevant(state), &relevant(&next.state));
    let changes = changes_from(&before.state);
    if changes.is_empty() {
        return changes;
    }
    let (own, _) = calculator.rerun(entry, before, &mut BriefHost(Cell::new(POLLS)));
    own.map_or(changes, |own| changes_from(&own))
}

fn sets_the_dialect(line: &str) -> bool {
    let (command, _, argument) = split(line);
    "set".starts_with(&command.to_ascii_lowercase())
        && argument.to_ascii_lowercase().starts_with("dialect")
}
