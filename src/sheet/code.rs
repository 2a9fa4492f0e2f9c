//! Running one line of code or one command: all of it, or none.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::failure;
use super::host::{FileAccess, Gate};
use super::line::Form;
use super::outcome::{Answer, Cause, Outcome};
use super::slips::{Change, slip};
use super::statement::{Compiled, Statement, ends_in_result, formula_of, is_closed};
use crate::calculator::{ReplayHost, is_load, run_command_again};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, Formulas};
use crate::engine::source::Source;
use crate::engine::state::{Deque, State};
use crate::engine::syntax::{FormulaLine, ReadContext};
use crate::engine::value::{Body, Term, Value};
use crate::engine::vm::Locals;

/// A line that gives more values than this shows only its last.
const MAX_ANSWERS: usize = 12;
/// How far down two deques are compared before all of them must be.
const NEAR_THE_TOP: usize = 24;

/// What is known of a line while it runs.
struct Attempt<'a> {
    statement: &'a Statement<'a>,
    /// The state before it, but for the variables, which keep their own journal. Nor is the deque
    /// kept for code that is known not to reach it.
    before: State,
    depth: usize,
    body: Option<Arc<Body>>,
    /// How many values at the bottom of the deque it has left as they were.
    untouched: usize,
}

impl Evaluator {
    pub(super) fn run_code(
        &mut self,
        statement: &Statement,
        gate: &mut Gate,
        outcome: &mut Outcome,
    ) {
        let is_command = statement.first.form == Form::Command;
        let body = statement.compiled(&self.state);
        let was_compiled = body.is_some();
        let (depth, variables) =
            (self.state.deque.len(), std::mem::take(&mut self.state.variables));
        self.state.deque.share();
        let only_pushes = body.as_deref().is_some_and(is_closed) && !self.state.queue;
        let deque = only_pushes.then(|| std::mem::take(&mut self.state.deque));
        let mut attempt =
            Attempt { statement, before: self.state.clone(), depth, body, untouched: 0 };
        deque.into_iter().for_each(|deque| self.state.deque = deque);
        if is_command {
            // It may replace the variables, journal and all.
            attempt.before.variables = variables.clone();
        }
        self.state.variables = variables;
        self.state.variables.begin();
        let held = self.held.count();
        let ran = self.try_code(&mut attempt, gate, outcome);
        let Attempt { mut before, body, untouched, .. } = attempt;
        outcome.is_formula = body.as_deref().and_then(formula_of).is_some();
        let Err(error) = ran else {
            self.section.note_assignments(statement.code(), &self.state.variables);
            self.state.variables.commit();
            self.section.reach_down_to(untouched);
            outcome.has_pushed = self.state.deque.len() > untouched;
            return self.label_list(statement, untouched);
        };
        if !is_command {
            self.state.variables.roll_back();
            std::mem::swap(&mut before.variables, &mut self.state.variables);
        }
        if only_pushes {
            self.state.deque.discard(self.state.deque.len().saturating_sub(depth));
            std::mem::swap(&mut before.deque, &mut self.state.deque);
        }
        self.state = before;
        self.held.truncate(held);
        let failure = self.explain(&error, statement, body.as_deref(), gate);
        if was_compiled && failure.cause == Cause::Own && error.is_catchable() {
            // Read afresh, it may be a formula after all, or have a better reason for failing.
            statement.keep(None);
            *outcome = Outcome::default();
            return self.run_code(statement, gate, outcome);
        }
        outcome.answers.clear();
        let extras = outcome.extras_mut();
        (extras.failure, extras.charts, extras.omitted) = (Some(failure), Vec::new(), 0);
        let language = interpreter::machine(&mut self.state, gate).language;
        let (code, words) = (statement.code(), &language.dictionary);
        let leaves_the_deque = match is_command {
            true => !is_load(code),
            false => failure::leaves_the_deque(code, body.as_deref(), &self.state, words),
        };
        self.note_failure(statement, leaves_the_deque);
    }

    fn try_code(
        &mut self,
        attempt: &mut Attempt,
        gate: &mut Gate,
        outcome: &mut Outcome,
    ) -> Result<()> {
        let statement = attempt.statement;
        let held = self.held.count();
        if statement.first.form == Form::Command && is_load(statement.code()) {
            let path = statement.code().split_once(char::is_whitespace).unwrap_or_default().1;
            gate.permit("read", path.trim())?;
        }
        let mut host = ReplayHost::new(gate);
        (host.is_new, host.effects) = (true, std::mem::take(&mut self.held));
        let mut compiled = None;
        let ran = match (&statement.first.form, attempt.body.clone()) {
            (Form::Command, _) => self.run_command(statement.code(), &mut host),
            (_, Some(body)) => run_body(&mut self.state, body, &mut host),
            (_, None) => {
                let (settings, names) = (self.state.settings, statement.names(&self.state));
                let (ran, body, is_lasting) =
                    read_and_run(statement.code(), &mut self.state, &mut host);
                attempt.body = body.clone();
                compiled =
                    body.filter(|_| is_lasting).map(|body| Compiled { body, settings, names });
                ran
            }
        };
        let sees_gap = |body: &Arc<Body>| ran.is_ok() && self.gap.is_some() && !is_closed(body);
        let on_deeper_deque = (attempt.body.clone().filter(sees_gap))
            .map(|body| self.try_on_deeper_deque(&attempt.before, body, &mut host));
        self.held = host.effects;
        if self.held.count() > held {
            let (printed, plots) = self.held.take_shown(held);
            let extras = outcome.extras_mut();
            extras.printed = String::from_utf8_lossy(&printed).into_owned();
            extras.charts = plots.into_iter().map(|plot| plot.chart).collect();
        }
        for warning in gate.warnings.take() {
            outcome.extras_mut().warnings.push(warning.message);
        }
        ran?;
        // A warning may come from reading the line, and must come each time.
        if compiled.is_some() && outcome.extras().warnings.is_empty() {
            statement.keep(compiled);
        }
        attempt.untouched = match attempt.body.as_deref() {
            Some(body) if is_closed(body) && !attempt.before.queue => attempt.depth,
            _ => common_bottom(&attempt.before.deque, &self.state.deque),
        };
        // A result that equals its operand, as that of `* 1` does, looks as if it were untouched.
        if attempt.untouched >= self.state.deque.len() {
            let words = &interpreter::machine(&mut self.state, gate).language.dictionary;
            let is_new =
                attempt.body.as_deref().is_some_and(|it| ends_in_result(it, &self.state, words));
            attempt.untouched = self.state.deque.len().saturating_sub(is_new.into());
        }
        let change = Change {
            taken: attempt.depth.saturating_sub(attempt.untouched),
            pushed: self.state.deque.len() - attempt.untouched,
        };
        let has_label = !statement.first.label().is_empty();
        if let Some(slip) = attempt.body.as_deref().and_then(|it| slip(it, has_label, change)) {
            outcome.extras_mut().warnings.push(slip);
        }
        let omitted;
        (outcome.answers, omitted) = answers(&self.state, attempt.untouched);
        if omitted > 0 {
            outcome.extras_mut().omitted = omitted;
        }
        if self.has_failed {
            self.check_independence(on_deeper_deque, &attempt.before.deque)?;
        }
        self.settle_writes(held, gate, outcome)
    }

    fn run_command(&mut self, line: &str, host: &mut ReplayHost) -> Result<()> {
        run_command_again(line, &mut self.state, host)?;
        let settings = &mut self.state.settings;
        if settings.formulas == Formulas::Auto {
            settings.formulas = Formulas::On;
        }
        match settings.dialect {
            Dialect::Walc => Ok(()),
            other => Err(Error::failed("a sheet is written in Walc")
                .with_hint(format!("to run other code, write `{}\"…\" CALL`", other.name()))),
        }
    }

    /// What the code leaves if one more value lies at the bottom of the deque. Words such as `DEPTH`
    /// and `@` see the whole deque without failing, and this finds them out.
    fn try_on_deeper_deque(
        &self,
        before: &State,
        body: Arc<Body>,
        host: &mut ReplayHost,
    ) -> Result<State> {
        let mut state = State { variables: self.state.variables.clone(), ..before.clone() };
        state.variables.roll_back();
        state.variables.begin();
        state.deque.push_back(state.deque.at_index(0).cloned().unwrap_or(Value::int(1)))?;
        let held = host.effects.count();
        let ran = run_body(&mut state, body, host);
        host.effects.truncate(held);
        ran.map(|()| state)
    }

    /// Fails if the line has passed on a stand-in, or has seen that values are missing.
    fn check_independence(&mut self, deeper: Option<Result<State>>, before: &Deque) -> Result<()> {
        let state = &self.state;
        let pushed = state.deque.iter().rev().take(MAX_ANSWERS);
        let mut values = state.variables.written().map(|(_, value)| value).chain(pushed);
        if let Some(error) = values.find_map(failure::error_of) {
            return Err(error);
        }
        let Some(deeper) = deeper else { return Ok(()) };
        let text = |value: &Value| value.abbreviated(&state.settings, 200);
        let results = |state: &State, count: usize| -> Vec<String> {
            let stored = state.variables.written().map(|(_, value)| value);
            stored.chain(state.deque.iter().rev().take(count)).map(text).collect()
        };
        let changed = state.deque.len() - common_bottom(before, &state.deque);
        let count = changed.min(MAX_ANSWERS);
        match deeper {
            Ok(other) if results(&other, count) != results(state, count) => {}
            Ok(other) if other.deque.len() == state.deque.len() + 1 => return Ok(()),
            // It has cleared the deque, and with it the gap.
            Ok(other) if other.deque.is_empty() && state.deque.is_empty() => {
                self.gap = None;
                return Ok(());
            }
            Err(error) if !error.is_catchable() => return Err(error),
            _ => {}
        }
        Err(Error::underflow(1, 0))
    }

    /// Makes the writes that the line asked for, or holds them back, or refuses them.
    fn settle_writes(&mut self, held: usize, gate: &mut Gate, outcome: &mut Outcome) -> Result<()> {
        if self.held.count() == held {
            return Ok(());
        }
        let paths = self.held.written_paths(held);
        paths.iter().try_for_each(|path| gate.permit("write", path))?;
        match gate.access {
            FileAccess::ReadAndWrite => {
                _ = std::mem::take(&mut self.held).perform(gate, true, true)?
            }
            _ => outcome.extras_mut().unwritten = paths,
        }
        Ok(())
    }

    /// A list keeps its line's label, which a chart then puts on its axis.
    fn label_list(&mut self, statement: &Statement, untouched: usize) {
        let (label, deque) = (statement.first.label(), &self.state.deque);
        if !label.is_empty()
            && deque.len() == untouched + 1
            && matches!(deque.get(0), Some(Value::List(_)))
        {
            self.state.set_label((self.state.position, untouched), label);
        }
    }
}

/// Runs text as the screen does. It also gives the code, if the text could be read, and whether
/// the text would be read as that code with any deque.
fn read_and_run(
    text: &str,
    state: &mut State,
    host: &mut dyn Host,
) -> (Result<()>, Option<Arc<Body>>, bool) {
    let (source, locals) = (Source::typed(text), &mut Locals::default());
    let mut machine = interpreter::machine(state, host).tracking(true);
    machine.programs = Some(Vec::new());
    let ran = interpreter::run_lines(Dialect::Walc, &mut machine, &source, locals, &mut Vec::new());
    let mut programs = machine.programs.take().unwrap_or_default();
    let is_lasting = programs.len() == 1 && !machine.has_tried_the_deque && ran.is_ok();
    let body = match programs.len() {
        0 | 1 => programs.pop(),
        _ => {
            let items = programs.iter().flat_map(|body| body.items.iter().cloned());
            Some(Body::new(items.collect(), Some(Arc::clone(&source))))
        }
    };
    // As RPN, `x = 2 +` compares `x` with the top value, and leaves it its older value.
    let first = body.as_ref().and_then(|body| body.items.first());
    if !first.is_some_and(|first| matches!(first.term, Term::Formula(_)))
        && failure::is_assignment(text)
        && let Err(fault) = FormulaLine::read_all(
            &source,
            &ReadContext::new(state, host).with_words(interpreter::signature),
        )
    {
        return (Err(fault), None, false);
    }
    (unless_quit(ran), body, is_lasting)
}

fn run_body(state: &mut State, body: Arc<Body>, host: &mut dyn Host) -> Result<()> {
    unless_quit(
        interpreter::machine(state, host).tracking(true).run_body(body, &mut Locals::default()),
    )
}

/// `QUIT` ends only its own line.
fn unless_quit(outcome: Result<()>) -> Result<()> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Quit => Ok(()),
        outcome => outcome,
    }
}

/// As `Deque::common_bottom`, in a time that does not grow with the deque unless the line has
/// reached far down.
fn common_bottom(before: &Deque, after: &Deque) -> usize {
    let length = before.len().min(after.len());
    let [old, new] = [before, after].map(|deque| deque.iter().rev().skip(deque.len() - length));
    let near = old.zip(new).take(NEAR_THE_TOP).enumerate();
    let changed = near.filter(|(_, (old, new))| !old.is_copy_of(new)).last();
    match changed.map_or(0, |(depth, _)| depth + 1) {
        NEAR_THE_TOP => before.common_bottom(after),
        count => length - count,
    }
}

/// What a line has stored and pushed, and how many more such values there were. A function that it
/// has defined says nothing that the line doesn't.
fn answers(state: &State, untouched: usize) -> (Vec<Answer>, usize) {
    let pushed = state.deque.len() - untouched;
    let (mut answers, mut count, mut first) = (Vec::new(), pushed, None);
    for (variable, value) in state.variables.written() {
        if !matches!(value, Value::Block(_)) {
            count += 1;
            // A lone answer needs no name, and most are alone.
            let name = first.is_some().then(|| variable.text().into());
            first = first.or(Some(variable));
            answers.extend((count <= MAX_ANSWERS).then(|| Answer { name, value: value.clone() }));
        }
    }
    if let (Some(answer), Some(variable), 2..) = (answers.first_mut(), first, count) {
        answer.name = Some(variable.text().into());
    }
    for depth in (0..pushed.min(MAX_ANSWERS)).rev() {
        let name = (count > 1).then(|| state.label(depth)).flatten().map(Arc::from);
        answers.extend(state.deque.get(depth).map(|value| Answer { name, value: value.clone() }));
    }
    let omitted = count - answers.len();
    (answers, omitted)
}
