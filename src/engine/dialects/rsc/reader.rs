//! Reading a program of rsc.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Action, WORDS};
use crate::engine::dialects::common::{code_start, decimal_length, digit_count, find};
use crate::engine::error::{Error, Result};
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::{Symbol, continues_rsc_name};
use crate::engine::vm::{Machine, Word};
use crate::engine::warning::{Cause, Warning};

pub enum Token {
    Number(f64),
    Word(&'static Word<Action>),
    /// An error only when it is reached, so that what comes before it still prints.
    Unknown,
    /// A variable, with its predefined value if it has one.
    Fetch(Symbol, Option<f64>),
    Assign(Symbol),
    Field(usize),
}

pub struct Program {
    pub source: Arc<Source>,
    pub tokens: Vec<(Token, Span)>,
    pub names_a_field: bool,
}

pub fn read(source: &Arc<Source>, machine: &Machine) -> Result<Program> {
    let mut tokens = Vec::new();
    let mut rest = source.text[code_start(source)..].trim_start();
    let reader =
        Reader { machine, assigned: names_after(':', rest), fetched: names_after('$', rest) };
    while let Some(first) = rest.chars().next() {
        let start = source.text.len() - rest.len();
        let found = if matches!(first, '$' | ':') {
            reader.variable(rest)
        } else {
            Ok(leading(rest, first))
        };
        let (token, length) =
            found.map_err(|error| error.at(Place::new(source, Span::new(start, start + 1))))?;
        tokens.push((token, Span::new(start, start + length)));
        rest = rest[length..].trim_start();
        machine.host.poll()?;
    }
    Ok(Program {
        source: Arc::clone(source),
        names_a_field: (tokens.iter()).any(|(token, _)| matches!(token, Token::Field(_))),
        tokens,
    })
}

/// The number or word that `rest` starts with, and its length.
fn leading(rest: &str, first: char) -> (Token, usize) {
    if let Some(length) = number_length(rest) {
        return (rest[..length].parse().map_or(Token::Unknown, Token::Number), length);
    }
    let length = match first {
        '<' | '>' if rest[1..].starts_with('=') => 2,
        _ if first.is_alphabetic() => prefix(rest, char::is_alphabetic).len(),
        _ => first.len_utf8(),
    };
    (find(WORDS, &rest[..length]).map_or(Token::Unknown, Token::Word), length)
}

/// A point that ends a number is the word that prints.
fn number_length(text: &str) -> Option<usize> {
    let length = decimal_length(text)?;
    Some(match exponent_length(&text[length..]) {
        Some(exponent) => length + exponent,
        None => length - usize::from(text[..length].ends_with('.')),
    })
}

fn exponent_length(text: &str) -> Option<usize> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let digits = digit_count(unsigned);
    (digits > 0).then_some(text.len() - unsigned.len() + digits)
}

/// The longest name after each of these sigils.
fn names_after(sigil: char, text: &str) -> HashSet<&str> {
    text.split(sigil).skip(1).map(|after| prefix(after.trim_start(), continues_rsc_name)).collect()
}

struct Reader<'a, 'm> {
    machine: &'a Machine<'m>,
    assigned: HashSet<&'a str>,
    fetched: HashSet<&'a str>,
}

impl Reader<'_, '_> {
    /// Reads `$name`, `$3` or `:name`.
    fn variable(&self, rest: &str) -> Result<(Token, usize)> {
        let (is_fetch, after) = (rest.starts_with('$'), rest[1..].trim_start());
        let sigil = rest.len() - after.len();
        if is_fetch && digit_count(after) > 0 {
            let (field, length) = self.field(after);
            return Ok((field, sigil + length));
        }
        if !after.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
            return Err(match is_fetch {
                true => Error::syntax(
                    "`$` wants a variable's name or a field's number, as in `$x` or `$0`",
                ),
                false => Error::syntax("`:` wants a variable's name, as in `:x`")
                    .with_hint("a field can't be assigned to"),
            });
        }
        let name = self.name(after);
        let predefined = || match find(WORDS, &format!("${name}"))?.run {
            Action::Constant(value) => Some(value),
            _ => None,
        };
        let token = match is_fetch {
            true => Token::Fetch(Symbol::new(name), predefined()),
            false => Token::Assign(Symbol::new(name)),
        };
        Ok((token, sigil + name.len()))
    }

    /// A field's number may have a fraction, which is dropped.
    fn field(&self, text: &str) -> (Token, usize) {
        let whole = digit_count(text);
        let index = text[..whole].parse().unwrap_or(usize::MAX);
        let fraction =
            text[whole..].strip_prefix('.').map_or("", |rest| &rest[..digit_count(rest)]);
        if fraction.bytes().any(|digit| digit != b'0') {
            let message = format!("a field's number has a fraction, and is read as `${index}`");
            self.machine.host.warn(Warning::new(Cause::FractionalField, message));
        }
        (Token::Field(index), whole + fraction.len() + usize::from(!fraction.is_empty()))
    }

    /// A name may hold `-` and `'`. But in `$a $b-` the `-` subtracts, if there is no variable `b-`.
    fn name<'t>(&self, text: &'t str) -> &'t str {
        let long = prefix(text, continues_rsc_name);
        let short = prefix(text, unicode_ident::is_xid_continue);
        let is_variable = || match self.assigned.contains(long) {
            true => self.fetched.contains(long) || !self.fetched.contains(short),
            false => self.machine.state.variables.get(Symbol::new(long)).is_some(),
        };
        if long == short || !is_code(&long[short.len()..]) || is_variable() { long } else { short }
    }
}

/// Whether the text is nothing but numbers and known words.
fn is_code(mut text: &str) -> bool {
    while let Some(first) = text.chars().next() {
        match leading(text, first) {
            (Token::Unknown, _) => return false,
            (_, length) => text = &text[length..],
        }
    }
    true
}

fn prefix(text: &str, belongs: fn(char) -> bool) -> &str {
    &text[..text.find(|next| !belongs(next)).unwrap_or(text.len())]
}
