//! Running code on a snapshot, with no commands and no history.

use std::ops::Range;
use std::sync::Arc;

use super::origins::Tracker;
use super::{Run, Snapshot, rereading};
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, Formulas};
use crate::engine::source::{Source, Span};
use crate::engine::vm::{FormulaNote, Respelling};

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
    pub(super) fn run_as_read(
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
