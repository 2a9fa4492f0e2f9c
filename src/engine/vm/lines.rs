//! Running Walc a line at a time, where a line may be a whole formula.

use std::sync::Arc;

use super::decision::{Decision, Reading, Venue, Why};
use super::{Locals, Machine, Run, notations};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::settings::Formulas;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{self, FormulaLine};
use crate::engine::units;
use crate::engine::value::{Body, Symbol, is_name};
use crate::engine::warning::{Cause, Warning};

/// A line that ran as a formula, with text that means the same under any setting.
pub type Respelling = (Span, String);

/// What the screen says of the formulas in a line that is being typed.
#[derive(Clone, Debug, PartialEq)]
pub enum FormulaNote {
    /// It is one formula, which has this RPN unless it is faulty.
    Formula(Option<String>),
    /// It is one formula, and as RPN would leave these values.
    FormulaOrRpn(String),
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
        self.run_each_line(source, locals, respellings)
            .map_err(|error| notations::explain(error, &self.language.dictionary))
    }

    fn run_each_line(
        &mut self,
        source: &Arc<Source>,
        locals: &mut Locals,
        respellings: &mut Vec<Respelling>,
    ) -> Result<()> {
        if self.formulas_for(source) == Formulas::Off {
            return self.run_without_formulas(source, locals);
        }
        let (mut done, venue) = (0, self.venue(source));
        let whole = source.is_arguments.then(|| Span::new(0, source.text.len()));
        let lines = syntax::possible_formulas(&source.text).filter(|_| whole.is_none());
        for span in lines.chain(whole) {
            self.run_rpn(source, Span::new(done, span.range().start), locals)?;
            done = span.range().end;
            let decision = self.decide(source, span, locals, venue)?;
            self.has_tried_the_deque |= matches!(decision.why, Why::Trial(_) | Why::FirstLine);
            match decision {
                Decision { reading: Reading::Formula(line), why, .. } => {
                    if let Why::Trial(Some(as_rpn)) = &why {
                        self.warn_of_failed_word(&line, as_rpn);
                    }
                    let outcome = self.run_formula(&line, locals);
                    respellings.push(outcome.map_err(|error| match why {
                        Why::Trial(Some(as_rpn))
                            if error.is_catchable()
                                && (self.is_at_rpn_word(&error)
                                    || !line.facts.has_spaced_operator
                                        && !line.has_formula_operands(true)) =>
                        {
                            as_rpn
                        }
                        _ => error,
                    })?);
                    if self.state.settings.formulas == Formulas::Auto {
                        self.state.settings.formulas = Formulas::On;
                    }
                }
                Decision { other: Some(Reading::Formula(line)), .. } => {
                    if venue == Venue::Batch {
                        self.warn_of_formula(&line, locals);
                    }
                    self.run_span(source, span, locals)?;
                }
                Decision { why, .. } => {
                    self.run_rpn(source, span, locals).map_err(|error| match why {
                        Why::NoFormula(Some(fault)) => {
                            self.likelier(&source.text[span.range()], error, fault)
                        }
                        _ => error,
                    })?
                }
            }
        }
        self.run_rpn(source, Span::new(done, source.text.len()), locals)
    }

    fn run_without_formulas(&mut self, source: &Arc<Source>, locals: &mut Locals) -> Result<()> {
        let is_by_default = self.state.settings.formulas == Formulas::Auto;
        self.run_source(source, locals).map_err(|error| self.suggest_formulas(source, error))?;
        // Only now do the script's names have their meanings.
        for span in syntax::possible_formulas(&source.text).take_while(|_| is_by_default) {
            self.host.poll()?;
            let decision = self.decide(source, span, locals, Venue::Batch)?;
            if matches!(decision.other, Some(Reading::Formula(line)) if self.warn_of_formula(&line, locals))
            {
                break;
            }
        }
        Ok(())
    }

    /// Says that a line runs as RPN, if it looks like the formula. It returns whether it does.
    fn warn_of_formula(&self, line: &FormulaLine, locals: &Locals) -> bool {
        const LONGEST: usize = 200;
        let (text, is_on) = (line.place.text(), self.state.settings.formulas == Formulas::On);
        let is_like = text.len() <= LONGEST && self.looks_like_formula(line, locals, is_on);
        if is_like {
            let tokens = self.as_tokens(line, locals);
            if tokens == text {
                return false;
            }
            let message = format!("`{text}` ran as RPN; for the formula, write `{tokens}`");
            self.host.warn(Warning::new(Cause::RanAsRpn, message).suggesting(text, tokens));
        }
        is_like
    }

    /// Runs a text as one formula, whatever the setting is.
    pub fn run_as_formula(
        &mut self,
        source: &Arc<Source>,
        locals: &mut Locals,
    ) -> Result<Respelling> {
        let line =
            FormulaLine::read_all(source, &self.read_context().with_locals(&locals.names()))?;
        self.run_formula(&line, locals)
    }

    fn run_formula(&mut self, line: &FormulaLine, locals: &mut Locals) -> Result<Respelling> {
        let body = self.body_of(line, locals)?;
        let symbols = self.symbols_on_a_line(&body.items);
        let tokens = line.as_tokens(|name| self.is_free(name, locals), &symbols);
        self.run_body(body, locals)?;
        Ok((line.place.span, tokens))
    }

    fn as_tokens(&self, line: &FormulaLine, locals: &Locals) -> String {
        line.as_tokens(|name| self.is_free(name, locals), &[])
    }

    fn is_free(&self, name: &str, locals: &Locals) -> bool {
        let name = Symbol::new(name);
        self.state.variables.get(name).is_none() && !locals.names().contains(&name)
    }

    pub fn body_of(&self, line: &FormulaLine, locals: &Locals) -> Result<Arc<Body>> {
        let items = line.items(&locals.names(), &self.read_context())?;
        Ok(Body::new(items, Some(Arc::clone(&line.place.source))))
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
        let decision = match syntax::possible_formulas(&source.text).next() {
            _ if source.text.trim_end().contains('\n') => return None,
            Some(span) => Some(self.decide(source, span, locals, self.venue(source)).ok()?),
            None => None,
        };
        match decision {
            Some(Decision { reading: Reading::Formula(line), other, .. }) => {
                let rpn = rpn_of(self, &line);
                // Nobody who writes `3 + 4` among formulas wants to hear of its RPN.
                let is_plain = line.facts.has_spaced_operator && !line.facts.joins_words;
                let values = other.filter(|_| !is_plain).and_then(|_| self.left_by_rpn(source));
                Some(values.map_or(FormulaNote::Formula(rpn), FormulaNote::FormulaOrRpn))
            }
            Some(Decision { other: Some(Reading::Formula(line)), .. }) => {
                let rpn = rpn_of(self, &line)?;
                self.run_formula(&line, locals).ok()?;
                let top = self.state.deque.get(0).filter(|_| !line.stores());
                let value = top.map(|top| top.abbreviated(&self.state.settings, NOTE_WIDTH));
                Some(FormulaNote::Alternative(value.unwrap_or(rpn)))
            }
            _ => {
                let body = syntax::parse(source, Vec::new(), &self.read_context()).ok()?;
                self.rpn_text(&body).map(FormulaNote::Tokens)
            }
        }
    }

    /// Runs a line as RPN, and gives the top values that are new.
    fn left_by_rpn(&mut self, source: &Arc<Source>) -> Option<String> {
        const MOST: usize = 3;
        let before = self.state.snapshot().deque;
        self.run_source(source, &mut Locals::default()).ok()?;
        let (deque, settings) = (&self.state.deque, &self.state.settings);
        let count = (deque.len() - deque.common_bottom(&before)).clamp(1, MOST);
        let values = (0..count).rev().filter_map(|depth| deque.get(depth));
        Some(
            values
                .map(|it| it.abbreviated(settings, NOTE_WIDTH / count))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    /// Runs lines that are no formulas.
    fn run_rpn(&mut self, source: &Arc<Source>, span: Span, locals: &mut Locals) -> Result<()> {
        self.run_span(source, span, locals)?;
        if self.state.settings.formulas == Formulas::On {
            syntax::warn_of_infix(&source.text[span.range()], &*self.host);
        }
        Ok(())
    }

    pub(super) fn run_span(
        &mut self,
        source: &Arc<Source>,
        span: Span,
        locals: &mut Locals,
    ) -> Result<()> {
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
                .any(|span| self.formula_line(source, span, &Locals::default()).is_ok())
    }

    /// Says how to turn formulas on, if the line that failed is one.
    fn suggest_formulas(&self, source: &Arc<Source>, error: Error) -> Error {
        let place = error.places().last().filter(|place| Arc::ptr_eq(&place.source, source));
        let locals = &Locals::default();
        let line = place.filter(|_| error.is_catchable()).and_then(|place| {
            let mut spans = syntax::possible_formulas(&source.text);
            let span = spans.find(|span| span.range().contains(&place.span.range().start))?;
            self.formula_line(source, span, locals).ok().filter(|_| span != place.span)
        });
        match line {
            Some(line) if line.facts.has_spaced_operator => error
                .with_hint("to read this line as a formula, put it in parentheses, or write `:set formulas on` before it")
                .suggesting(line.place.text(), self.as_tokens(&line, locals)),
            _ => error,
        }
    }

    /// The error for a line that is neither RPN nor a formula: that of the reading which got
    /// further. A formula that stops at a word of RPN was no formula.
    fn likelier(&self, line: &str, as_rpn: Error, as_formula: Error) -> Error {
        let start = |error: &Error| error.places().last().map(|place| place.span.range().start);
        let culprit = as_formula.places().last().map_or("", |place| place.text());
        let is_word = culprit.starts_with(char::is_alphabetic)
            && self.language.dictionary.id(culprit).is_some();
        let is_further = start(&as_formula) > start(&as_rpn) && !is_word;
        let is_rpn = as_formula.hint().is_none()
            && (line.trim_start().starts_with(['+', '*', '/', '^'])
                || line.split_whitespace().any(|word| self.is_rpn_word(word)));
        if is_rpn || !as_rpn.is_catchable() || !as_formula.is_catchable() {
            as_rpn
        } else if is_further && as_rpn.kind() == ErrorKind::Underflow && as_formula.hint().is_none()
        {
            let error = Error::syntax(format!("as a formula, {}", as_formula.message()));
            as_formula.places().iter().cloned().fold(error, Error::at)
        } else if is_further || as_formula.hint().is_some() && start(&as_formula) == start(&as_rpn)
        {
            as_formula
        } else {
            as_rpn
        }
    }

    /// Whether only RPN has it with spaces around it, as with `SWAP`, `:` and `=x`.
    fn is_rpn_word(&self, text: &str) -> bool {
        let word = self.language.dictionary.find(text);
        let is_capitals = text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        matches!(text, ":" | "\\" | "$")
            || text.strip_prefix('=').is_some_and(is_name)
            || is_capitals
                && !units::is_unit(text)
                && word.is_some_and(|word| !matches!(word.run, Run::Constant(_)))
    }

    /// Whether a formula failed at such a word, as `5 * SWAP` does.
    fn is_at_rpn_word(&self, error: &Error) -> bool {
        error.places().last().is_some_and(|place| {
            let (_, word, after) = place.line_parts();
            self.is_rpn_word(word) && !after.starts_with('(')
        })
    }

    /// `45123 MONTH` is a quantity only because the word fails, and the word's hint may be news.
    fn warn_of_failed_word(&self, line: &FormulaLine, as_rpn: &Error) {
        if let (Some(place), Some(hint)) = (as_rpn.places().last(), as_rpn.hint())
            && line.is_quantity()
            && self
                .language
                .dictionary
                .find(place.text())
                .is_some_and(|it| it.doc.name() == place.text())
        {
            let message = format!("`{}` is read as a unit here; {hint}", place.text());
            self.host.warn(Warning::new(Cause::WordOrUnit, message));
        }
    }
}
