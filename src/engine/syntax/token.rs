//! What one word or string of a program means.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::hint;
use super::lexer::{Lexeme, Lexer};
use super::pasted::as_typed;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::number;
use crate::engine::value::{Symbol, Term, Value, is_name};

/// The term that a word spells, taking no name for a local's.
pub fn classify(word: &str) -> Result<Term> {
    let word = &*as_typed(word);
    if let Some(number) = number::parse(word).map_err(as_syntax)? {
        return Ok(Term::Literal(number.into()));
    }
    if let Some(scalar) = Value::parse_scalar(word).map_err(as_syntax)? {
        return Ok(Term::Literal(scalar));
    }
    let named = |sigil| word.strip_prefix(sigil).filter(|rest| is_name(rest)).map(Symbol::new);
    let quoted = word.strip_prefix('\\').filter(|rest| *rest != "'" && is_callable(rest));
    Ok(if let "true" | "#t" | "false" | "#f" = word {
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
    } else if is_callable(word) {
        Term::Call(Symbol::new(word))
    } else {
        return Err(Error::syntax(hint::malformed(word)));
    })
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
    Lexer::new(program)
        .any(|(lexeme, span)| lexeme == Lexeme::Word && field(&program[span.range()]).is_some())
}
