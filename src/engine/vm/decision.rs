//! Deciding whether a line is RPN or a formula, for every front end.

use std::sync::Arc;

use jiff::Timestamp;

use super::{Locals, Machine, Run, Traits};
use crate::engine::error::{Error, Result};
use crate::engine::host::TrialHost;
use crate::engine::settings::{DecimalMark, Formulas};
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{self, FormulaLine};
use crate::engine::value::{Symbol, Value};

/// Where a line comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Venue {
    /// It is typed where its reading is shown before it runs.
    Screen,
    /// `-e`, stdin, a script or the library, where a program must give what it always gave.
    Batch,
    /// It is the command's arguments, as in `walc 22/7`.
    Arguments,
}

pub struct Decision {
    pub reading: Reading,
    /// The reading that was not taken, if the line may have both.
    pub other: Option<Reading>,
    pub why: Why,
}

pub enum Reading {
    Rpn,
    Formula(Box<FormulaLine>),
}

pub enum Why {
    /// With what is wrong with it as a formula, if it starts as one.
    NoFormula(Option<Error>),
    /// It has a form that RPN lacks.
    Text,
    /// The setting or the venue favours this reading.
    Setting,
    /// It is a quantity, and the deque is empty.
    FirstLine,
    /// It was tried as RPN on a copy of the state, with this failure if any.
    Trial(Option<Error>),
}

impl Machine<'_> {
    pub fn venue(&self, source: &Source) -> Venue {
        match source.is_arguments {
            true => Venue::Arguments,
            false if self.host.is_screen() && !source.is_file => Venue::Screen,
            false => Venue::Batch,
        }
    }

    pub(super) fn formulas_for(&self, source: &Source) -> Formulas {
        match self.state.settings.formulas {
            _ if source.is_arguments => Formulas::On,
            Formulas::Auto if source.is_file => Formulas::Off,
            setting => setting,
        }
    }

    /// How the line at `span` would be run now. Deciding changes nothing.
    pub fn decide(
        &mut self,
        source: &Arc<Source>,
        span: Span,
        locals: &Locals,
        venue: Venue,
    ) -> Result<Decision> {
        if venue == Venue::Arguments {
            let line = Box::new(FormulaLine::read_all(source, &self.read_context())?);
            return Ok(Decision {
                reading: Reading::Formula(line),
                other: None,
                why: Why::Setting,
            });
        }
        let line = match self.formula_line(source, span, locals) {
            Ok(line) => Box::new(line),
            Err(fault) => {
                return Ok(Decision {
                    reading: Reading::Rpn,
                    other: None,
                    why: Why::NoFormula(fault),
                });
            }
        };
        let language = self.language;
        let is_word = |word: &str| language.dictionary.id(word).is_some();
        let has_tokens = syntax::has_formula_tokens(source, span, &self.read_context(), is_word);
        let (setting, facts) = (self.formulas_for(source), &line.facts);
        let is_on_screen = venue == Venue::Screen;
        let is_like = |is_among_formulas| self.looks_like_formula(&line, locals, is_among_formulas);
        let (is_formula, why) = match setting {
            Formulas::Off => (false, Why::Setting),
            // Alone, `3,14` may as well be two values.
            Formulas::Auto
                if self.state.settings.decimal == DecimalMark::Auto && line.is_pair() =>
            {
                (false, Why::Setting)
            }
            _ if line.is_certain() || self.has_new_word_as_unit(&line) => (true, Why::Text),
            _ if has_tokens && !facts.joins_words => (true, Why::Text),
            Formulas::On if facts.has_spaced_operator && !facts.joins_words => (true, Why::Setting),
            Formulas::On if is_on_screen && is_like(true) => (true, Why::Setting),
            _ if is_on_screen
                && self.state.deque.is_empty()
                && line.is_quantity()
                && is_like(false) =>
            {
                (true, Why::FirstLine)
            }
            _ => {
                let failure = self.failure_as_rpn(source, span, locals)?;
                // `[1 2] IRR` is RPN that fails, and no list of rials.
                let is_rpn = |failure: &Error| {
                    let is_at_word = failure.places().last().is_some_and(|it| is_word(it.text()));
                    is_at_word && facts.joins_words && !self.looks_like_formula(&line, locals, true)
                };
                (failure.as_ref().is_some_and(|it| !is_rpn(it)), Why::Trial(failure))
            }
        };
        // A line of formula tokens alone means the same either way.
        let is_tokens = has_tokens && !line.facts.has_spaced_operator && !line.facts.joins_words;
        let (reading, other) = match (is_formula, &why) {
            (true, Why::Setting | Why::FirstLine) => (Reading::Formula(line), Some(Reading::Rpn)),
            (true, _) => (Reading::Formula(line), None),
            (false, _) => (Reading::Rpn, (!is_tokens).then_some(Reading::Formula(line))),
        };
        Ok(Decision { reading, other, why })
    }

    /// The line as a formula, unless what its names mean now rules that out.
    pub(super) fn formula_line(
        &self,
        source: &Arc<Source>,
        span: Span,
        locals: &Locals,
    ) -> Result<FormulaLine, Option<Error>> {
        let is_function = |&name: &Symbol| match self.state.variables.get(name) {
            Some(value) => matches!(value, Value::Block(_)),
            None => (self.language.dictionary.find(name.text()))
                .is_some_and(|word| matches!(word.run, Run::Unary(_))),
        };
        let names = locals.names();
        let line = FormulaLine::read(source, span, &self.read_context().with_locals(&names))?;
        let is_formula = line.facts.spaced_functions.iter().all(is_function)
            && line.facts.spaced_factors.iter().all(|&name| self.may_be_value(name));
        is_formula.then_some(line).ok_or(None)
    }

    /// Whether a name is no block, and no word but a constant.
    fn may_be_value(&self, name: Symbol) -> bool {
        match self.state.variables.get(name) {
            Some(value) => !matches!(value, Value::Block(_)),
            None => (self.language.dictionary.find(name.text()))
                .is_none_or(|word| matches!(word.run, Run::Constant(_))),
        }
    }

    /// Whether a line that may be valid RPN was more likely meant as the formula.
    pub(super) fn looks_like_formula(
        &self,
        line: &FormulaLine,
        locals: &Locals,
        is_among_formulas: bool,
    ) -> bool {
        let facts = &line.facts;
        let is_variable = |name: &Symbol| {
            self.state.variables.get(*name).is_some() || locals.names().contains(name)
        };
        // `+ 3` and `DUP 2` are how a long RPN program goes on from line to line.
        let is_rpn_style = line.continues()
            || facts.spaced_functions.iter().any(|name| name.text().contains(char::is_uppercase));
        let has_operator = facts.has_spaced_operator && (is_among_formulas || !is_rpn_style);
        let has_operands = line.has_formula_operands(is_among_formulas)
            && !facts.spaced_units.iter().any(is_variable);
        (has_operator || has_operands)
            && !facts.splits_fraction
            && facts.names.iter().all(|&name| self.may_be_value(name))
    }

    fn has_new_word_as_unit(&self, line: &FormulaLine) -> bool {
        line.facts.spaced_units.iter().any(|&name| {
            let word = self.language.dictionary.find(name.text());
            word.is_some_and(|word| !word.has(Traits::OLDER_THAN_UNIT))
                && self.state.variables.get(name).is_none()
        })
    }

    /// Tries the line as RPN on a copy of the state. One that gets as far as an effect, or a
    /// limit, is taken to run.
    fn failure_as_rpn(
        &mut self,
        source: &Arc<Source>,
        span: Span,
        locals: &Locals,
    ) -> Result<Option<Error>> {
        let (mut state, mut host) = (
            self.state.snapshot(),
            TrialHost { host: &*self.host, time: Some(Timestamp::UNIX_EPOCH) },
        );
        let mut machine = Machine::new(self.language, &mut state, &mut host);
        let failure = machine.run_span(source, span, &mut locals.clone()).err();
        self.host.poll()?;
        Ok(failure.filter(Error::is_catchable))
    }
}
