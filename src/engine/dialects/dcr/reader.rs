//! Reading a line of dcr, with function mode rewritten into plain tokens.

use super::words::{Action, keyed};
use crate::engine::dialects::common::decimal_length;
use crate::engine::error::{Error, Result};
use crate::engine::source::Span;
use crate::engine::value::{DcrFunction, Symbol, Value};
use crate::engine::vm::Word;

pub enum Token {
    Push(Value),
    Run(&'static Word<Action>),
}

enum Lexeme {
    Number(f64),
    Name(Value),
    Operator(&'static Word<Action>),
    Quoted(&'static Word<Action>),
    Open,
    Close,
}

/// Replaces `tokens` with those of the line, or says where it is wrong.
pub fn read(line: &str, tokens: &mut Vec<(Token, Span)>) -> Result<(), (Error, Span)> {
    tokens.clear();
    // In function mode, how many functions there have been.
    let mut counted: Option<usize> = None;
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next().filter(|first| *first != '#') {
        let start = line.len() - rest.len();
        let (lexeme, length) = leading(rest, first)
            .map_err(|error| (error, Span::new(start, start + first.len_utf8())))?;
        let mut emit = |token: Option<Token>| {
            tokens.extend(token.map(|token| (token, Span::new(start, start + length))));
        };
        let operator = |key| keyed(key).map(Token::Run);
        let is_counted = match &lexeme {
            Lexeme::Operator(word) => !matches!(word.doc.name(), "@" | "|"),
            other => matches!(other, Lexeme::Name(_) | Lexeme::Close),
        };
        if let Some(count) = counted.as_mut().filter(|_| is_counted) {
            emit(operator(b'|').filter(|_| *count >= 2));
            *count += 1;
        }
        match lexeme {
            Lexeme::Number(number) => {
                emit(Some(Token::Push(Value::double(number))));
                emit(counted.and(operator(b'@')));
            }
            Lexeme::Name(name) => {
                emit(Some(Token::Push(name)));
                emit(counted.and(operator(b'l')));
            }
            Lexeme::Operator(word) if counted.is_none() || !is_counted => {
                emit(Some(Token::Run(word)))
            }
            Lexeme::Operator(word) | Lexeme::Quoted(word) => {
                let function = DcrFunction::Operator(Symbol::new(word.doc.name()));
                emit(Some(Token::Push(function.into())));
            }
            Lexeme::Open => counted = counted.or(Some(0)),
            Lexeme::Close => counted = None,
        }
        rest = rest[length..].trim_start();
    }
    Ok(())
}

/// The lexeme that `rest` starts with, and its length.
fn leading(rest: &str, first: char) -> Result<(Lexeme, usize)> {
    if let Some(length) = decimal_length(rest)
        && let Ok(number) = rest[..length].parse()
    {
        return Ok((Lexeme::Number(number), length));
    }
    let operator = |text: &str| keyed(*text.as_bytes().first()?);
    let found = match first {
        '{' => Some((Lexeme::Open, 1)),
        '}' => Some((Lexeme::Close, 1)),
        '\\' => {
            let quoted = rest[1..].trim_start();
            operator(quoted).map(|word| (Lexeme::Quoted(word), rest.len() - quoted.len() + 1))
        }
        '(' => (rest[1..].split_once(')'))
            .filter(|(name, _)| DcrFunction::is_name(name.trim()))
            .map(|(name, _)| (Lexeme::Name(DcrFunction::name(name.trim())), name.len() + 2)),
        _ => operator(rest).map(|word| (Lexeme::Operator(word), 1)),
    };
    found.ok_or_else(|| {
        Error::syntax(match first {
            '\\' => "`\\` wants an operator after it, as in `\\+`".to_owned(),
            '(' => "a name is letters and digits in parentheses, as in `(total)`".to_owned(),
            _ => format!("`{first}` is not an operator of dcr"),
        })
    })
}
