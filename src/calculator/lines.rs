//! Running lines and scripts, and entering them in the history.

use std::sync::Arc;

use super::commands::{self, Call, Effect};
use super::frontend::Frontend;
use super::origins::Tracker;
use super::{Calculator, Run, rereading, results};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::settings::Dialect;
use crate::engine::source::{Source, Span};
use crate::engine::state::State;
use crate::engine::syntax::{Chunk, Lexer, Script};
use crate::engine::value::Symbol;
use crate::engine::warning::{Cause, Warning};
use crate::session::Entry;

/// Warns of `DEC` in another base, since on other calculators it goes back to base 10.
pub fn slip_of_base(code: &str, dialect: Dialect, state: &State) -> Option<Warning> {
    let is_dec = |(_, span): (_, Span)| {
        let word = &code[span.range()];
        word.eq_ignore_ascii_case("DEC") && state.variables.get(Symbol::new(word)).is_none()
    };
    (dialect == Dialect::Walc && state.settings.base != 10 && Lexer::new(code).any(is_dec)).then(
        || Warning::new(Cause::DecIsNoBase, "`DEC` subtracts one; for base 10, write DECIMAL"),
    )
}

fn run_loaded(call: &mut Call, script: Arc<Source>) -> Result<()> {
    let mut run = Run {
        depth: call.depth + 1,
        is_repeat: call.is_repeat,
        is_in_recorded: call.is_remembered,
        ..Run::default()
    };
    call.calculator.run_script(script, call.frontend, &mut run)
}

impl Calculator {
    /// Runs what was typed. If it fails, nothing changes but that the history shows the error.
    pub fn enter(&mut self, text: &str, frontend: &mut dyn Frontend) -> Result<()> {
        self.all_or_nothing(text, frontend, |calculator, source, frontend, run| {
            match calculator.state().settings.dialect {
                Dialect::Walc => calculator.run_script(source, frontend, run),
                _ if commands::is_spelled_out(text) => {
                    calculator.run_chunk(&Chunk::Command(source), None, frontend, run)
                }
                _ => calculator.run_chunk(&Chunk::Code(source), None, frontend, run),
            }
        })
    }

    /// The same for text that is surely code, and of this dialect whatever the setting is.
    pub fn enter_code(
        &mut self,
        text: &str,
        dialect: Dialect,
        frontend: &mut dyn Frontend,
    ) -> Result<()> {
        self.all_or_nothing(text, frontend, |calculator, source, frontend, run| {
            run.is_rpn = true;
            calculator.run_chunk(&Chunk::Code(source), Some(dialect), frontend, run)
        })
    }

    /// The same for text that is to be read as one formula, whatever the settings are.
    pub fn enter_formula(&mut self, text: &str, frontend: &mut dyn Frontend) -> Result<()> {
        self.all_or_nothing(text, frontend, |calculator, source, frontend, run| {
            run.is_formula = true;
            calculator.run_chunk(&Chunk::Code(source), Some(Dialect::Walc), frontend, run)
        })
    }

    /// Enters a line that was stopped from outside, and so never got to enter itself.
    pub fn note_failure(&mut self, text: &str, error: &Error, output: String) {
        let entry = Entry { output, error: Some(error.to_string()), ..self.blank_entry(text) };
        self.record(entry, None);
    }

    /// Runs a script up to its first error, which may leave the state half way through a line.
    pub fn run_script(
        &mut self,
        source: Arc<Source>,
        frontend: &mut dyn Frontend,
        run: &mut Run,
    ) -> Result<()> {
        let mut script = Script::new(source).by_line(run.is_recorded && !run.is_typed);
        while let Some(chunk) = script.next_chunk(self.state().settings.dialect) {
            self.run_chunk(&chunk, None, frontend, run)?;
        }
        Ok(())
    }

    /// Runs a line of the history again, or a line that takes its place.
    pub(super) fn run_again(
        &mut self,
        text: &str,
        dialect: Dialect,
        frontend: &mut dyn Frontend,
        run: &mut Run,
    ) -> Result<()> {
        let mut script = Script::new(Source::typed(text));
        let is_command = dialect != Dialect::Walc && commands::is_spelled_out(text);
        while let Some(chunk) = script.next_chunk(if is_command { Dialect::Walc } else { dialect })
        {
            if matches!(&chunk, Chunk::Command(line) if !commands::changes_the_state(&line.text)) {
                return Err(Error::failed("only a command that changes the state can go here"));
            }
            match self.run_chunk(&chunk, Some(dialect), frontend, run) {
                Err(error) if error.kind() == ErrorKind::Quit => break,
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn all_or_nothing(
        &mut self,
        text: &str,
        frontend: &mut dyn Frontend,
        action: impl FnOnce(&mut Self, Arc<Source>, &mut dyn Frontend, &mut Run) -> Result<()>,
    ) -> Result<()> {
        self.now.state.deque.share();
        let before = self.clone();
        let mut run =
            Run { is_recorded: true, is_typed: true, tracks_origins: true, ..Run::default() };
        let outcome = action(self, Source::typed(text), frontend, &mut run);
        if let Err(error) = &outcome
            && error.kind() != ErrorKind::Quit
        {
            *self = before;
            self.note_failure(text, error, frontend.take_printed());
        }
        self.now.state.deque.share();
        outcome
    }

    fn run_chunk(
        &mut self,
        chunk: &Chunk,
        dialect: Option<Dialect>,
        frontend: &mut dyn Frontend,
        run: &mut Run,
    ) -> Result<()> {
        let (Chunk::Code(source) | Chunk::Command(source)) = chunk;
        let mut entry = run.is_recorded.then(|| (self.blank_entry(&source.text), self.snapshot()));
        let dialect = dialect.unwrap_or(self.state().settings.dialect);
        // A session saves its origins, so a script that runs on one keeps them up too.
        let is_tracked = run.tracks_origins || (run.is_recorded && self.autosaver.is_some());
        let (outcome, effect) = match chunk {
            Chunk::Code(_) if dialect == Dialect::Walc && source.text.trim().is_empty() => {
                return Ok(());
            }
            Chunk::Command(_) if run.is_repeat && !commands::changes_the_state(&source.text) => {
                return Ok(());
            }
            Chunk::Code(_) => {
                if run.is_typed {
                    self.now.approve(&source.text);
                }
                let outcome = self.now.run_as_read(source, dialect, frontend, run, is_tracked);
                if let (Some((entry, _)), Ok(respellings)) = (&mut entry, &outcome) {
                    entry.reading = rereading::reading_of(&entry.line, respellings);
                }
                if let Some((entry, _)) = &mut entry {
                    (entry.dialect, entry.is_formula) = (dialect, run.is_formula);
                }
                (outcome.map(drop), Effect::Changes)
            }
            Chunk::Command(_) => commands::run_command(self, source, frontend, run, run_loaded),
        };
        if run.is_typed && matches!(chunk, Chunk::Code(_)) {
            slip_of_base(&source.text, dialect, self.state())
                .into_iter()
                .for_each(|it| frontend.warn(it));
        }
        let stands =
            outcome.as_ref().map_or_else(|error| error.kind() == ErrorKind::Quit, |()| true);
        if let Some((mut entry, before)) = entry.filter(|_| stands && effect != Effect::Unrecorded)
        {
            entry.output = frontend.take_printed();
            entry.clock = frontend.take_clock_readings();
            entry.is_final = std::mem::take(&mut self.has_loaded_session);
            let changes = effect == Effect::Changes;
            if changes && is_tracked && !entry.is_final && matches!(chunk, Chunk::Command(_)) {
                // Origins are kept by depth, which a command may have changed.
                self.now.origins =
                    Tracker::new(&before.origins, &before.state).finish(&self.now.state);
            }
            let flow = std::mem::take(&mut run.flow);
            if changes {
                results::note(&mut entry, &before.state, &self.now, &flow, run.is_previewed);
            }
            self.record(entry, changes.then_some(before));
        }
        outcome
    }

    fn blank_entry(&self, text: &str) -> Entry {
        Entry {
            serial: 0,
            line: text.trim_end_matches('\n').to_owned(),
            reading: None,
            is_formula: false,
            dialect: self.state().settings.dialect,
            output: String::new(),
            result: String::new(),
            approximate: false,
            answer: None,
            summary: None,
            stores: Vec::new(),
            only_stores: false,
            error: None,
            applied: false,
            is_final: false,
            is_loaded: false,
            clock: Vec::new(),
        }
    }
}
