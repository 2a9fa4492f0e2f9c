//! The formula that is being typed, to be typeset. One that is not finished is taken as far as it
//! goes, so that it doesn't come and go with each key.

use super::preview::Preview;
use crate::calculator::Snapshot;
use crate::engine::expression::Expr;
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::syntax::{Lexer, ReadContext, written};
use crate::engine::vm::FormulaNote;

/// `preview` is that of the same line. A lone number or name is not worth showing twice.
pub fn typed_formula(
    line: &str,
    is_formula: bool,
    preview: &Preview,
    now: &Snapshot,
    host: &mut dyn Host,
) -> Option<Expr> {
    if line.len() > written::MAX_BYTES {
        return None;
    }
    let is_one = |text: &str, note: Option<&FormulaNote>| match note {
        Some(FormulaNote::Formula(_)) => true,
        Some(FormulaNote::Tokens(_)) => Lexer::new(text).nth(1).is_none(),
        _ => false,
    };
    let completed = completed(line);
    let is_meant = is_one(line, preview.note.as_ref())
        || (preview.problem.is_some() || preview.change.is_none())
            && is_one(&completed, now.formula_note(&completed, is_formula, host).as_ref());
    let cx = ReadContext::new(&now.state, &*host).with_words(interpreter::signature);
    let formula =
        is_meant.then(|| written::read(line, &cx).or_else(|| written::read(&completed, &cx)))??;
    (!formula.operands().is_empty() && formula.as_words().is_none()).then_some(formula)
}

/// Without the signs at its end that wait for an operand, and with its brackets closed.
fn completed(line: &str) -> String {
    let mut text = line.trim_end_matches(|last| " +-*/^,([<>=".contains(last)).to_owned();
    let mut closers = Vec::new();
    for character in text.chars() {
        match character {
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            ')' | ']' => _ = closers.pop(),
            _ => {}
        }
    }
    text.extend(closers.into_iter().rev());
    text
}
