//! Warnings and errors for a line that may have been meant as a formula and ran as RPN, or the
//! other way round.

use std::sync::Arc;

use super::{Locals, Machine, Run, Traits};
use crate::engine::error::{Error, ErrorKind};
use crate::engine::settings::Formulas;
use crate::engine::source::Source;
use crate::engine::syntax::{self, FormulaLine, Role};
use crate::engine::units;
use crate::engine::value::{Symbol, Value, is_name};
use crate::engine::warning::{Cause, Warning};

impl Machine<'_> {
    /// Says that a line runs as RPN, if it looks like the formula. It returns whether it does.
    pub(super) fn warn_of_formula(&self, line: &FormulaLine, locals: &Locals) -> bool {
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

    pub(super) fn role_of(&self, text: &str) -> Role {
        let variable = is_name(text).then(|| self.state.variables.get(Symbol::new(text))).flatten();
        match (variable, self.language.dictionary.find(text)) {
            (Some(Value::Block(_)), _) => Role::Other,
            (Some(_), _) => Role::Value,
            (_, Some(word)) if matches!(word.run, Run::Constant(_)) => Role::Value,
            (_, Some(word)) if word.has(Traits::VARIADIC) => Role::Function,
            (_, Some(word)) if !word.possible_effects().is_empty() => Role::Other,
            (_, Some(word)) if word.has(Traits::CARRIES) || word.has(Traits::MOVES) => Role::Other,
            (_, Some(word)) if word.run.operands() > 0 => Role::Function,
            (_, None) if text.starts_with(|first: char| first.is_ascii_digit()) => Role::Value,
            _ => Role::Other,
        }
    }

    /// `45123 MONTH` is a quantity only because the word fails, and the word's hint may be news.
    pub(super) fn warn_of_failed_word(&self, line: &FormulaLine, as_rpn: &Error) {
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

    /// Says how to turn formulas on, if the line that failed is one.
    pub(super) fn suggest_formulas(&self, source: &Arc<Source>, error: Error) -> Error {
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
    pub(super) fn likelier_error(&self, line: &str, as_rpn: Error, as_formula: Error) -> Error {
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
    pub(super) fn is_at_rpn_word(&self, error: &Error) -> bool {
        error.places().last().is_some_and(|place| {
            let (_, word, after) = place.line_parts();
            self.is_rpn_word(word) && !after.starts_with('(')
        })
    }
}
