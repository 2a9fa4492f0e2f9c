//! Saying why a line has failed, and whether the fault is its own.

use super::evaluator::Evaluator;
use super::failure;
use super::host::Gate;
use super::outcome::{Cause, Failure};
use super::statement::{Statement, formula_of};
use crate::engine::error::{Error, ErrorKind};
use crate::engine::value::{Body, Top, is_name};

/// At the margin, `#` would make a heading.
const REMARK: &str = "for a remark, start with a space and `#`";

impl Evaluator {
    pub(super) fn explain(
        &self,
        error: &Error,
        statement: &Statement,
        body: Option<&Body>,
        gate: &Gate,
    ) -> Failure {
        let (line, code) = (statement.first, statement.code());
        let own = error.places().iter().find(|place| place.source.text == code);
        let culprit = own.filter(|_| statement.rows == 1).map_or(0..0, |place| {
            let range = place.span.range();
            line.code.start + range.start..line.code.start + range.end.min(code.len())
        });
        let formula = body.and_then(formula_of);
        let wants_top =
            formula.is_some_and(|it| it.top != Top::Unused) && self.state.deque.is_empty();
        let in_stand_in =
            error.places().first().and_then(|place| failure::reason_in(&place.source));
        let mentioned = || {
            // The name that an assignment stores in is not one that it needs.
            let stores = failure::is_assignment(code);
            let needed = code.split_once('=').filter(|_| stores).map_or(code, |(_, rest)| rest);
            let is_possible =
                self.has_failed && body.is_some() && error.kind() != ErrorKind::Syntax;
            is_possible.then(|| failure::reason_mentioned(needed, &self.state)).flatten()
        };
        let (cause, message) = match (error.kind(), self.gap) {
            (ErrorKind::Interrupted, _) => (Cause::Stopped, "stopped".to_owned()),
            _ if gate.has_refused.get() => (Cause::Files, error.to_string()),
            _ if let Some(reason) = in_stand_in.or_else(mentioned) => {
                (Cause::Earlier, reason.to_owned())
            }
            (kind, Some(row)) if kind == ErrorKind::Underflow || wants_top => {
                (Cause::Earlier, failure::needs_value(row))
            }
            _ if is_sentence(code) => (Cause::Own, REMARK.to_owned()),
            _ => match advice(code, own.map(|place| place.text())) {
                Some(advice) => (Cause::Own, format!("{}; {advice}", error.message())),
                None => (Cause::Own, error.to_string()),
            },
        };
        Failure { cause, message, culprit }
    }
}

/// Whether a line that failed is several words, with a sentence's capital and its punctuation.
fn is_sentence(code: &str) -> bool {
    let words = code.split(' ').filter(|word| word.starts_with(char::is_lowercase));
    code.starts_with(char::is_uppercase)
        && (code.ends_with(['.', '?']) || code.contains(", "))
        && !code.contains(['=', '+', '*', '/', '^', '[', '{'])
        && code.match_indices('(').all(|(at, _)| code[..at].ends_with(' '))
        && words.count() > 1
}

/// What a sheet knows better than the language does, given the code and the word that failed.
fn advice(code: &str, culprit: Option<&str>) -> Option<String> {
    let word = culprit.filter(|word| is_name(word))?;
    let is_in_word = |next: char| next.is_alphabetic() || " ,.'’?".contains(next);
    let (words, rest) = code.split_at(code.find(|next| !is_in_word(next)).unwrap_or(code.len()));
    let amount = rest.trim_start_matches([':', ' ']);
    let is_amount = amount.contains(char::is_numeric)
        && !amount.contains(['=', '(', '*', '+', '/', '-'])
        && amount.split_whitespace().count() <= 2;
    match word.to_lowercase().as_str() {
        "total" | "subtotal" => {
            Some("write `total` on a line of its own, or name it with `sum = total`".to_owned())
        }
        _ if !code.starts_with(word) => None,
        _ if is_amount && words.ends_with(' ') => {
            Some(format!("for a label, write `{}: {amount}`", words.trim_end()))
        }
        _ if rest.is_empty() && words.split_whitespace().count() > 2 => Some(REMARK.to_owned()),
        _ => None,
    }
}
