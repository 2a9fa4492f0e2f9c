//! What one word or string of a program means.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::hint::Advice;
use super::lexer::{Lexeme, Lexer, is_space};
use super::pasted::as_typed;
use super::{formula, hint};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::number;
use crate::engine::reading::LiteralContext;
use crate::engine::value::{Symbol, Term, Value, is_name};

/// The value that a word spells, if it is a number or another scalar.
pub(super) fn literal(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
    let word = &*as_typed(word);
    match number::parse(word).map_err(as_syntax)? {
        Some(number) => Ok(Some(number.into())),
        None => Value::parse_scalar(word, literals).map_err(as_syntax),
    }
}

/// The term that a word spells in plain RPN, taking no name for a local's.
pub(super) fn classify(word: &str, literals: LiteralContext) -> Result<Option<Term>> {
    if let Some(value) = literal(word, literals)? {
        return Ok(Some(Term::Literal(value)));
    }
    let word = &*as_typed(word);
    let named = |sigil| word.strip_prefix(sigil).filter(|rest| is_name(rest)).map(Symbol::new);
    let quoted = word.strip_prefix('\\').filter(|rest| *rest != "'" && is_callable(rest));
    Ok(Some(if let "true" | "#t" | "false" | "#f" = word {
        Term::Literal(Value::Bool(matches!(word, "true" | "#t")))
    } else if let Some(name) = named("=") {
        Term::Store(name)
    } else if let Some(name) = named("$") {
        Term::Fetch(name)
    } else if let Some(name) = named("->") {
        Term::Bind(name)
    } else if let Some(index) = field(word) {
        Term::Field(index)
    } else if let Some(name) = quoted {
        Term::Literal(Value::Name(Symbol::new(name)))
    } else if is_callable(word) && !may_be_formula(word) {
        Term::Call(Symbol::new(word))
    } else {
        return Ok(None);
    }))
}

/// Whether a word that could be an operator has an operand in it, as `x+y` and `*i` have.
fn may_be_formula(word: &str) -> bool {
    !is_name(word) && word.contains(|next: char| next.is_alphanumeric() || next == '(')
}

/// A word that is no formula, as an operator. Like any name, it is looked up only when it runs.
pub(super) fn as_operator(word: &str, is_nested: bool) -> Option<Term> {
    let word = &*as_typed(word);
    let start = word.split(|next: char| is_space(next) || "[]{}\"".contains(next)).next()?;
    // A block may hold `( a b )` and never run it. Elsewhere the formula's own error says more.
    (is_callable(start) && (is_nested || !word.contains('(')))
        .then(|| Term::Call(Symbol::new(word)))
}

/// What to say of an unknown operator that looks like an attempt at something else.
pub fn advice_on_operator(word: &str) -> Option<Advice> {
    let is_infix = word.contains('(') || word.contains(char::is_alphanumeric);
    let advice = |fault: Error| Advice::new(format!("as a formula, {}", fault.as_caught()));
    let fault = || formula::fault(word).map(advice);
    hint::advice(word).or_else(|| (is_infix && word.contains(['(', '+', '*', '^'])).then(fault)?)
}

fn as_syntax(error: Error) -> Error {
    match error.is_catchable() {
        true => error.with_kind(ErrorKind::Syntax),
        false => error,
    }
}

fn field(word: &str) -> Option<usize> {
    let digits = word.strip_prefix('$')?;
    digits.starts_with(|first: char| first.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// Whether it is a name, or could be an operator: none has a digit or a comma in it.
fn is_callable(word: &str) -> bool {
    let odd =
        |character: char| character.is_ascii_digit() || character == ',' || character.is_control();
    is_name(word) || !(word.is_empty() || word.contains(odd))
}

/// The contents of a string literal, given with its quotes.
pub fn unquote(literal: &str) -> Result<String> {
    let mut inside = literal.chars();
    inside.next();
    inside.next_back();
    let decoded = percent_decode_str(inside.as_str()).decode_utf8();
    decoded.map(Cow::into_owned).map_err(|_| {
        Error::syntax("the % codes in this string are not UTF-8")
            .with_hint("write a percent sign as %25")
    })
}

/// Whether a program mentions a numbered field, such as `$0`.
pub fn names_a_field(program: &str) -> bool {
    first_field(program).is_some()
}

/// The digits of the first such field.
pub fn first_field(program: &str) -> Option<&str> {
    fn field_in(word: &str) -> Option<&str> {
        word.match_indices('$').find_map(|(at, _)| {
            let (before, after) = (&word[..at], &word[at + 1..]);
            let rest = after.trim_start_matches(|next: char| next.is_ascii_digit());
            // `$12.50`, `$1,200` and `US$12` are amounts.
            let marks: &[char] = if before.contains('(') { &['.'] } else { &['.', ','] };
            let is_amount =
                rest.strip_prefix(marks).is_some_and(|it| it.starts_with(char::is_numeric))
                    || before.ends_with(|last: char| last.is_ascii_uppercase());
            after.strip_suffix(rest).filter(|digits| !digits.is_empty() && !is_amount)
        })
    }
    let words = Lexer::new(program).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
    // Every other piece of a formula is inside a string.
    words.flat_map(|(_, span)| program[span.range()].split('"').step_by(2)).find_map(field_in)
}

/// The names that a word may call, and perhaps a few more. Storing or fetching runs nothing.
pub fn called_names(word: &str) -> impl Iterator<Item = &str> {
    let is_plain = word.strip_prefix(['=', '$']).is_some_and(is_name);
    let word = if is_plain { "" } else { word };
    let runs = word.split(|next| !unicode_ident::is_xid_continue(next));
    // In a formula a name may follow a number such as `2e3`, and the middle dot multiplies.
    runs.flat_map(|run| run.split('·').chain([run])).flat_map(|run| {
        const LONGEST_NUMBER: usize = 64;
        let is_product = run.starts_with(|first: char| first.is_ascii_digit());
        let starts = run.char_indices().take(if is_product { LONGEST_NUMBER } else { 1 });
        let after_digits = run.trim_start_matches(|next: char| next.is_ascii_digit());
        starts.map(|(at, _)| &run[at..]).chain([after_digits])
    })
}
