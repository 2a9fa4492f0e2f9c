//! Reading the literal of another dialect's block. Nothing is run to get it.

use std::sync::OnceLock;

use percent_encoding::percent_decode_str;

use crate::engine::error::{Error, Result};
use crate::engine::settings::Dialect;
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::{DcrFunction, Foreign, Pair, Rstring, Symbol, Value};

/// Reads a Walc literal that stands within a function.
type ReadLiteral<'a> = &'a dyn Fn(&str) -> Result<Value>;

/// An rstring or a function if the text is spelled just as one is written, and else a program.
pub fn read(dialect: Dialect, text: String, read_literal: ReadLiteral) -> Result<Value> {
    if dialect == Dialect::Dcr {
        match function(&text, read_literal) {
            Err(error) if error.is_catchable() => {}
            outcome => return outcome,
        }
    }
    let source = Source::typed(text);
    if dialect == Dialect::Cyl && is_rstring(&source.text) {
        let place = Place::new(&source, Span::new(0, source.text.len()));
        let code = OnceLock::new();
        return Ok(Foreign::Rstring(Rstring { place, code }).into());
    }
    Ok(Foreign::Program(dialect, source).into())
}

fn is_rstring(text: &str) -> bool {
    let Some(inside) = text.strip_prefix("{ ") else {
        return false;
    };
    let depth = inside.split(' ').try_fold(1usize, |depth, token| match token {
        _ if depth == 0 || token.is_empty() || token.contains(char::is_whitespace) => None,
        "{" => Some(depth + 1),
        "}" => Some(depth - 1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// The function that a program such as `\+ 1 @ $` would build and apply.
fn function(text: &str, read_literal: ReadLiteral) -> Result<Value> {
    let unlike = || Error::syntax("this is no function");
    let mut parts = Vec::new();
    for token in text.strip_suffix(" $").ok_or_else(unlike)?.split(' ') {
        let part = if let "@" | "|" = token {
            let (second, first) = parts.pop().zip(parts.pop()).ok_or_else(unlike)?;
            let pair = Pair::new(first, second)?;
            match token {
                "@" => DcrFunction::Curried(pair).into(),
                _ => DcrFunction::Composed(pair).into(),
            }
        } else if let Some(literal) = between(token, '[', ']') {
            read_literal(&percent_decode_str(literal).decode_utf8_lossy())?
        } else {
            atom(token).ok_or_else(unlike)?
        };
        parts.push(part);
    }
    let whole = parts.pop().filter(|whole| DcrFunction::of(whole).is_some());
    whole.filter(|_| parts.is_empty()).ok_or_else(unlike)
}

fn atom(token: &str) -> Option<Value> {
    let operator = token.strip_prefix('\\').filter(|name| name.len() == 1);
    let predefined = || token.strip_prefix('\'').filter(|name| name.len() > 1);
    if let Some(name) = operator.or_else(predefined) {
        return Some(DcrFunction::Operator(Symbol::new(name)).into());
    }
    if let Some(name) = between(token, '(', ')') {
        return DcrFunction::is_name(name).then(|| DcrFunction::name(name));
    }
    let is_plain = |byte: u8| byte.is_ascii_digit() || matches!(byte, b'.' | b'-');
    let number = token.parse().ok().filter(|_| token.bytes().all(is_plain));
    number.map(Value::double)
}

fn between(token: &str, open: char, close: char) -> Option<&str> {
    token.strip_prefix(open)?.strip_suffix(close)
}
