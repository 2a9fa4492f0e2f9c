//! Running Walc a line at a time, where a line may be a whole formula.

use std::sync::Arc;

use super::decision::{Decision, Reading, Venue, Why};
use super::{Locals, Machine, notations};
use crate::engine::error::Result;
use crate::engine::settings::Formulas;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{self, FormulaLine};
use crate::engine::value::{Body, Symbol};

/// A line that ran as a formula, with text that means the same under any setting.
pub type Respelling = (Span, String);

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
                            self.likelier_error(&source.text[span.range()], error, fault)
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

    pub(super) fn run_formula(
        &mut self,
        line: &FormulaLine,
        locals: &mut Locals,
    ) -> Result<Respelling> {
        let body = self.body_of(line, locals)?;
        let symbols = self.symbols_on_a_line(&body.items);
        let tokens = line.as_tokens(|name| self.is_free(name, locals), &symbols);
        self.run_body(body, locals)?;
        Ok((line.place.span, tokens))
    }

    pub(super) fn as_tokens(&self, line: &FormulaLine, locals: &Locals) -> String {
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

    /// Runs lines that are no formulas.
    fn run_rpn(&mut self, source: &Arc<Source>, span: Span, locals: &mut Locals) -> Result<()> {
        self.run_span(source, span, locals)?;
        if self.state.settings.formulas == Formulas::On {
            let role = |word: &str| self.role_of(word);
            syntax::warn_of_infix(&source.text[span.range()], role, &*self.host);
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
}
