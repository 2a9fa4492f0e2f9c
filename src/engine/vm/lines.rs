//! Running Walc a line at a time, where a line may be a whole formula.

use std::sync::Arc;

use super::{Locals, Machine, Run};
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, Row};
use crate::engine::settings::Formulas;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{self, FormulaLine};
use crate::engine::value::{Body, Symbol, Value};

/// How a line is to be run.
enum Reading {
    /// With what is wrong with it as a formula, if it starts as one.
    Rpn(Option<Error>),
    /// It runs as RPN, but could be this formula.
    Both(FormulaLine),
    /// With its failure as RPN, if that is the better error should the formula fail too.
    Formula(FormulaLine, Option<Error>),
}

/// A line that ran as a formula, with text that means the same under any setting.
pub type Respelling = (Span, String);

/// What the screen says of the formulas in a line that is being typed.
#[derive(Clone, Debug, PartialEq)]
pub enum FormulaNote {
    /// It is one formula, which has this RPN unless it is faulty.
    Formula(Option<String>),
    /// It has formulas as tokens, and this is its RPN.
    Tokens(String),
    /// It runs as RPN, and as a formula would give this.
    Alternative(String),
}

/// How much of a value a note shows.
const NOTE_WIDTH: usize = 30;

impl Machine<'_> {
    /// Runs Walc text, and adds each line that was a formula to `respellings`.
    pub fn run_lines(
        &mut self,
        source: &Arc<Source>,
        locals: &mut Locals,
        respellings: &mut Vec<Respelling>,
    ) -> Result<()> {
        let text = &source.text;
        if self.formulas_for(source) == Formulas::Off {
            let outcome = self.run_source(source, locals);
            return outcome.map_err(|error| self.suggest_formulas(source, error));
        }
        let mut done = 0;
        for span in syntax::possible_formulas(text) {
            self.run_span(source, Span::new(done, span.range().start), locals)?;
            done = span.range().end;
            match self.reading(source, span, locals)? {
                Reading::Formula(line, as_rpn) => {
                    let outcome = self.run_formula(&line, locals);
                    respellings.push(outcome.map_err(|error| match as_rpn {
                        Some(as_rpn) if error.is_catchable() => as_rpn,
                        _ => error,
                    })?);
                    if self.state.settings.formulas == Formulas::Auto {
                        self.state.settings.formulas = Formulas::On;
                    }
                }
                Reading::Both(_) => self.run_span(source, span, locals)?,
                Reading::Rpn(as_formula) => self
                    .run_span(source, span, locals)
                    .map_err(|error| with_formula_fault(error, as_formula))?,
            }
        }
        self.run_span(source, Span::new(done, text.len()), locals)
    }

    /// Runs a text as one formula, whatever the setting is.
    pub fn run_as_formula(
        &mut self,
        source: &Arc<Source>,
        locals: &mut Locals,
    ) -> Result<Respelling> {
        self.run_formula(&FormulaLine::read_all(source, &self.read_context())?, locals)
    }

    fn run_formula(&mut self, line: &FormulaLine, locals: &mut Locals) -> Result<Respelling> {
        let tokens = line.as_tokens(|name| {
            let name = Symbol::new(name);
            self.state.variables.get(name).is_none() && !locals.names().contains(&name)
        });
        self.run_body(self.body_of(line, locals)?, locals)?;
        Ok((line.place.span, tokens))
    }

    fn body_of(&self, line: &FormulaLine, locals: &Locals) -> Result<Arc<Body>> {
        let item = line.item(locals.names(), &self.read_context())?;
        Ok(Body::new(vec![item], Some(Arc::clone(&line.place.source))))
    }

    /// What there is to say of a one-line text. It may run the line, so the state must be a copy.
    pub fn formula_note(&mut self, source: &Arc<Source>, is_formula: bool) -> Option<FormulaNote> {
        let locals = &mut Locals::default();
        let rpn_of = |machine: &Self, line: &FormulaLine| {
            machine.rpn_text(&*machine.body_of(line, &Locals::default()).ok()?)
        };
        if is_formula {
            let line = FormulaLine::read_all(source, &self.read_context()).ok();
            return Some(FormulaNote::Formula(line.and_then(|line| rpn_of(self, &line))));
        }
        let reading = match syntax::possible_formulas(&source.text).next() {
            _ if source.text.trim_end().contains('\n') => return None,
            Some(span) => self.reading(source, span, locals).ok()?,
            None => Reading::Rpn(None),
        };
        match reading {
            Reading::Formula(line, _) => Some(FormulaNote::Formula(rpn_of(self, &line))),
            Reading::Both(line) => {
                let rpn = rpn_of(self, &line)?;
                self.run_formula(&line, locals).ok()?;
                let top = self.state.deque.get(0).filter(|_| !line.stores());
                let value = top.map(|top| top.abbreviated(&self.state.settings, NOTE_WIDTH));
                Some(FormulaNote::Alternative(value.unwrap_or(rpn)))
            }
            Reading::Rpn(_) => {
                let body = syntax::parse(source, Vec::new(), &self.read_context()).ok()?;
                self.rpn_text(&body).map(FormulaNote::Tokens)
            }
        }
    }

    fn run_span(&mut self, source: &Arc<Source>, span: Span, locals: &mut Locals) -> Result<()> {
        if source.text[span.range()].trim().is_empty() {
            return Ok(());
        }
        let items = syntax::parse_part(source, span, locals.names(), &self.read_context())?;
        self.run_body(Body::new(items, Some(Arc::clone(source))), locals)
    }

    /// Whether `run_lines` might read any line of it as a formula.
    pub fn may_read_formulas(&self, source: &Arc<Source>) -> bool {
        self.formulas_for(source) != Formulas::Off
            && syntax::possible_formulas(&source.text)
                .any(|span| self.formula_line(source, span).is_ok())
    }

    fn formulas_for(&self, source: &Source) -> Formulas {
        match self.state.settings.formulas {
            Formulas::Auto if source.is_file => Formulas::Off,
            setting => setting,
        }
    }

    /// How the line at `span` would be run now. Deciding changes nothing.
    fn reading(&mut self, source: &Arc<Source>, span: Span, locals: &Locals) -> Result<Reading> {
        let line = match self.formula_line(source, span) {
            Ok(line) => line,
            Err(fault) => return Ok(Reading::Rpn(fault)),
        };
        let is_word = |word: &str| self.language.dictionary.id(word).is_some();
        let has_tokens = syntax::has_formula_tokens(source, span, &self.read_context(), is_word);
        match self.formulas_for(source) {
            Formulas::Off if has_tokens && !line.has_spaced_operator => Ok(Reading::Rpn(None)),
            Formulas::Off => Ok(Reading::Both(line)),
            _ if has_tokens => Ok(Reading::Formula(line, None)),
            Formulas::On if line.has_spaced_operator => Ok(Reading::Formula(line, None)),
            _ => Ok(match self.failure_as_rpn(source, span, locals)? {
                Some(_) if line.has_spaced_operator => Reading::Formula(line, None),
                Some(failure) => Reading::Formula(line, Some(failure)),
                None => Reading::Both(line),
            }),
        }
    }

    fn formula_line(&self, source: &Arc<Source>, span: Span) -> Result<FormulaLine, Option<Error>> {
        let is_function = |&name: &Symbol| match self.state.variables.get(name) {
            Some(value) => matches!(value, Value::Block(_)),
            None => (self.language.dictionary.find(name.text()))
                .is_some_and(|word| matches!(word.run, Run::Unary(_))),
        };
        let line = FormulaLine::read(source, span, &self.read_context())?;
        line.spaced_functions.iter().all(is_function).then_some(line).ok_or(None)
    }

    /// Tries the line as RPN on a copy of the state. One that gets as far as an effect, or a
    /// limit, is taken to run.
    fn failure_as_rpn(
        &mut self,
        source: &Arc<Source>,
        span: Span,
        locals: &Locals,
    ) -> Result<Option<Error>> {
        let (mut state, mut host) = (self.state.snapshot(), TrialHost(&*self.host));
        let mut machine = Machine::new(self.language, &mut state, &mut host);
        let failure = machine.run_span(source, span, &mut locals.clone()).err();
        self.host.poll()?;
        Ok(failure.filter(Error::is_catchable))
    }

    /// Says how to turn formulas on, if the line that failed is one.
    fn suggest_formulas(&self, source: &Arc<Source>, error: Error) -> Error {
        let place = error.places().last().filter(|place| Arc::ptr_eq(&place.source, source));
        let line = place.filter(|_| error.is_catchable()).and_then(|place| {
            let mut spans = syntax::possible_formulas(&source.text);
            let span = spans.find(|span| span.range().contains(&place.span.range().start))?;
            self.formula_line(source, span).ok().filter(|_| span != place.span)
        });
        match line {
            Some(line) if line.has_spaced_operator => {
                error.with_hint("to read this line as a formula, put it in parentheses, or write `:set formulas on` before it")
            }
            _ => error,
        }
    }
}

/// The error for a line that is neither RPN nor a formula. Where both fail at one word, and the
/// formula's reader knows what was meant, that says more than "unknown name".
fn with_formula_fault(error: Error, as_formula: Option<Error>) -> Error {
    let span = |error: &Error| error.places().first().map(|place| place.span);
    match as_formula.filter(|_| error.is_catchable()) {
        Some(fault) if fault.hint().is_some() && span(&fault) == span(&error) => fault,
        Some(fault) if error.hint().is_none() && fault.message() != error.message() => {
            error.with_hint(format!("as a formula, {fault}"))
        }
        _ => error,
    }
}

/// Passes on the row and the request to stop, and refuses every effect.
struct TrialHost<'a>(&'a dyn Host);

impl Host for TrialHost<'_> {
    fn poll(&self) -> Result<()> {
        self.0.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.0.reserve(bytes)
    }

    fn row(&self) -> Option<&dyn Row> {
        self.0.row()
    }
}
