//! Reading infix formulas. A formula becomes the terms of its RPN, so one machine runs both.

mod cursor;
mod equation;
mod faults;
mod line;
mod lower;
mod numbers;
mod operands;
mod operators;
mod parser;
mod symbols;
mod tree;
pub mod written;

#[cfg(test)]
mod tests;

pub use equation::Equation;
pub use line::{FormulaLine, has_formula_tokens, parse_with_formulas, possible_formulas};
pub(super) use lower::Scope;
pub use operators::{is_variadic, overload};

use parser::Parser;

use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::value::Term;

/// Reads the word at `span` as a formula.
pub(super) fn read_token(span: Span, scope: Scope) -> Result<Term> {
    let mut parser = Parser::new(scope.source, span, scope.cx);
    let statement = parser.statement(false)?;
    match parser.doubt {
        Some(doubt) => Err(doubt),
        None => lower::lower(&statement, span, scope),
    }
}

/// What is wrong with the text as a formula, if anything is.
pub(super) fn fault(text: &str) -> Option<Error> {
    let source = Source::typed(text);
    let cx = ReadContext::plain(&NullHost);
    let mut parser = Parser::new(&source, Span::new(0, text.len()), &cx);
    parser.statement(false).err().or(parser.doubt)
}
