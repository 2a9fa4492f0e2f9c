//! Reading infix formulas. A formula becomes the terms of its RPN, so one machine runs both.

mod candidates;
mod clock;
mod conversions;
mod cursor;
mod dates;
mod equation;
mod errors;
mod facts;
mod line;
mod lookalikes;
mod lower;
mod lower_algebra;
mod marks;
mod money;
mod numbers;
mod numerals;
mod operands;
mod operators;
mod outline;
mod parser;
mod phrases;
mod products;
mod slips;
mod symbols;
mod tree;
mod unit;
pub mod written;

#[cfg(test)]
mod tests;

pub use candidates::{has_formula_tokens, possible_formulas};
pub use equation::Equation;
pub use line::{FormulaLine, parse_with_formulas};
pub(super) use lower::Scope;

use parser::Parser;

use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::value::Term;

/// Reads the word at `span` as a formula.
pub(super) fn read_token(span: Span, scope: Scope) -> Result<Term> {
    let cx = scope.cx.with_locals(&scope.locals);
    let mut parser = Parser::new(scope.source, span, &cx);
    parser.may_bind = scope.depth > 0;
    let statement = parser.token()?;
    let Parser { doubt, mut facts, warnings, .. } = parser;
    doubt.map_or(Ok(()), Err)?;
    facts.finish();
    warnings.into_iter().for_each(|warning| scope.cx.host.warn(warning));
    lower::lower(&statement, span, &facts, scope)
}

/// What is wrong with the text as a formula, if anything is.
pub(super) fn fault(text: &str) -> Option<Error> {
    let source = Source::typed(text);
    let cx = ReadContext::plain(&NullHost);
    let mut parser = Parser::new(&source, Span::new(0, text.len()), &cx);
    parser.token().err().or(parser.doubt)
}
