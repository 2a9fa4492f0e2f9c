//! Running lines and scripts, and entering them in the history.

use std::ops::Range;
use std::sync::Arc;

use super::commands::{self, Call, Effect};
use super::frontend::Frontend;
use super::origins::{Flow, Tracker};
use super::{Calculator, Snapshot, rereading, results};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, Formulas};
use crate::engine::source::{Source, Span};
use crate::engine::state::State;
use crate::engine::syntax::Lexer;
use crate::engine::syntax::{Chunk, Script};
use crate::engine::value::Symbol;
use crate::engine::vm::{FormulaNote, Locals, Respelling};
use crate::engine::warning::{Cause, Warning};
use crate::session::Entry;

/// How a script is run, and what carries over from one piece of it to the next.
#[derive(Default)]
pub struct Run {
    /// Whether each line is an entry in the history and a step of undo.
    pub recorded: bool,
    /// Whether it was typed on the screen, where several lines are one step.
    typed: bool,
    /// Whether it has run before, so that commands which only have effects are passed over.
    pub(super) is_repeat: bool,
    pub(super) tracks_origins: bool,
    /// How many scripts are loading this one.
    pub(super) depth: usize,
    /// Whether keys made it or the history kept it, so that only `reading` makes a formula of it.
    pub(super) is_rpn: bool,
    /// Whether the outermost of those is recorded.
    is_in_recorded: bool,
    /// Whether the user has asked for it to be read as one formula.
    pub(super) is_formula: bool,
    /// How it was read when it first ran, if any of it was a formula.
    pub(super) reading: Option<String>,
    locals: Locals,
    /// How variables flowed through the running line, if it was tracked.
    flow: Flow,
}

impl Run {
    pub fn new(recorded: bool) -> Self {
        Self { recorded, ..Self::default() }
    }

    /// Whether it is part of a line that goes into the history.
    pub(super) fn is_remembered(&self) -> bool {
        self.recorded || self.is_in_recorded
    }

    pub(super) fn repeated() -> Self {
        Self { is_repeat: true, ..Self::default() }
    }

    pub(super) fn replayed() -> Self {
        Self { recorded: true, is_rpn: true, ..Self::repeated() }
    }

    /// Has the next line read as this entry was. An edited line is read afresh, unless the user
    /// asked for a formula.
    pub(super) fn read_like(&mut self, entry: Option<&Entry>, is_edited: bool) {
        self.is_rpn = !is_edited;
        self.is_formula = entry.is_some_and(|entry| entry.is_formula);
        self.reading = entry.filter(|_| !is_edited).and_then(|entry| entry.reading.clone());
    }
}

/// On other calculators `DEC` goes back to base 10.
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
        let mut script = Script::new(source).by_line(run.recorded && !run.typed);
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
        let mut run = Run { recorded: true, typed: true, tracks_origins: true, ..Run::default() };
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
        let mut entry = run.recorded.then(|| (self.blank_entry(&source.text), self.snapshot()));
        let dialect = dialect.unwrap_or(self.state().settings.dialect);
        // A session saves its origins, so a script that runs on one keeps them up too.
        let is_tracked = run.tracks_origins || (run.recorded && self.autosaver.is_some());
        let (outcome, effect) = match chunk {
            Chunk::Code(_) if dialect == Dialect::Walc && source.text.trim().is_empty() => {
                return Ok(());
            }
            Chunk::Command(_) if run.is_repeat && !commands::changes_the_state(&source.text) => {
                return Ok(());
            }
            Chunk::Code(_) => {
                if run.typed {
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
        if run.typed && matches!(chunk, Chunk::Code(_)) {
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
                results::note(&mut entry, &before.state, &self.now, &flow);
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

impl Snapshot {
    /// What code would leave, with only such effects as the host allows.
    pub fn preview(&self, code: &str, dialect: Dialect, host: &mut dyn Host) -> Result<Self> {
        self.preview_run(code, dialect, host, Run::default())
    }

    /// The same for text that is to be read as one formula.
    pub fn preview_formula(&self, code: &str, host: &mut dyn Host) -> Result<Self> {
        self.preview_run(code, Dialect::Walc, host, Run { is_formula: true, ..Run::default() })
    }

    /// What there is to say of the formulas in a line of Walc.
    pub fn formula_note(
        &self,
        line: &str,
        is_formula: bool,
        host: &mut dyn Host,
    ) -> Option<FormulaNote> {
        let mut state = self.state.clone();
        interpreter::machine(&mut state, host).formula_note(&Source::typed(line), is_formula)
    }

    fn preview_run(
        &self,
        code: &str,
        dialect: Dialect,
        host: &mut dyn Host,
        mut run: Run,
    ) -> Result<Self> {
        let mut after = self.clone();
        after.run(&Source::typed(code), dialect, host, &mut run, true)?;
        after.state.deque.share();
        Ok(after)
    }

    /// As `run`, but a line that has a reading is read that way.
    fn run_as_read(
        &mut self,
        source: &Arc<Source>,
        dialect: Dialect,
        host: &mut dyn Host,
        run: &mut Run,
        tracked: bool,
    ) -> Result<Vec<Respelling>> {
        let Some(reading) = run.reading.take().filter(|_| !run.is_formula) else {
            return self.run(source, dialect, host, run, tracked);
        };
        let (mut respellings, mut first_line) = (Vec::new(), source.first_line);
        for (range, is_formula) in rereading::pieces(&source.text, &reading) {
            let piece = source.part(first_line, &source.text[range.clone()]);
            first_line += piece.text.matches('\n').count();
            run.is_formula = is_formula;
            let outcome = self.run(&piece, dialect, host, run, tracked);
            run.is_formula = false;
            // As it did the first time, a formula turns formulas on.
            if is_formula && self.state.settings.formulas == Formulas::Auto {
                self.state.settings.formulas = Formulas::On;
            }
            for (span, tokens) in outcome? {
                let Range { start, end } = span.range();
                respellings.push((Span::new(range.start + start, range.start + end), tokens));
            }
        }
        Ok(respellings)
    }

    fn run(
        &mut self,
        source: &Arc<Source>,
        dialect: Dialect,
        host: &mut dyn Host,
        run: &mut Run,
        tracked: bool,
    ) -> Result<Vec<Respelling>> {
        let mut tracker = tracked.then(|| Tracker::new(&self.origins, &self.state));
        let mut machine = interpreter::machine(&mut self.state, host).tracking(run.is_remembered());
        if let Some(tracker) = &mut tracker {
            machine = machine.observed_by(tracker);
        }
        let (locals, mut respellings) = (&mut run.locals, Vec::new());
        let outcome = match run.is_rpn {
            _ if run.is_formula => machine
                .run_as_formula(source, locals)
                .map(|respelling| respellings.push(respelling)),
            true => interpreter::run_as(dialect, &mut machine, source, locals),
            false => {
                interpreter::run_lines(dialect, &mut machine, source, locals, &mut respellings)
            }
        };
        if let Some(tracker) = tracker {
            let flow;
            (self.origins, flow) = tracker.finish_with_flow(&self.state);
            run.flow.read.extend(flow.read);
            run.flow.changed.extend(flow.changed);
        }
        outcome.map(|()| respellings)
    }
}
