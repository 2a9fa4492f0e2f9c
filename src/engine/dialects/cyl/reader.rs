//! Reading CalcYouLater into one flat run of tokens, rstrings and all.

use std::sync::Arc;

use super::words::{Action, WORDS};
use crate::engine::dialects::common::{code_start, digit_count, find};
use crate::engine::error::Result;
use crate::engine::number;
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::Value;
use crate::engine::vm::Word;

pub enum Token {
    Push(Value),
    Word(&'static Word<Action>),
    /// The start of an rstring, with the index of its `}`. Its span is the whole rstring.
    Open {
        close: usize,
    },
    /// A `{` that no `}` answers.
    Unclosed,
    Unknown,
}

pub struct Program {
    source: Arc<Source>,
    pub tokens: Vec<(Token, Span)>,
}

impl Program {
    pub fn read(source: &Arc<Source>) -> Result<Arc<Self>> {
        let (mut tokens, mut open): (Vec<(Token, Span)>, _) = (Vec::new(), Vec::new());
        for text in source.text[code_start(source)..].split_whitespace() {
            let start = text.as_ptr().addr() - source.text.as_ptr().addr();
            let span = Span::new(start, start + text.len());
            let token = match text {
                "{" => {
                    open.push(tokens.len());
                    Token::Unclosed
                }
                "}" => {
                    if let Some(opener) = open.pop() {
                        let close = tokens.len();
                        tokens[opener] = (Token::Open { close }, tokens[opener].1.to(span));
                    }
                    Token::Unknown
                }
                _ => classify(text).map_err(|error| error.at(Place::new(source, span)))?,
            };
            tokens.push((token, span));
        }
        let source = Arc::clone(source);
        Ok(Arc::new(Self { source, tokens }))
    }

    pub fn place(&self, index: usize) -> Place {
        Place::new(&self.source, self.tokens[index].1)
    }
}

fn classify(text: &str) -> Result<Token> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || digit_count(digits) < digits.len() {
        return Ok(find(WORDS, text).map_or(Token::Unknown, Token::Word));
    }
    if let Ok(small) = text.parse() {
        return Ok(Token::Push(Value::int(small)));
    }
    let large = number::parse(text.trim_start_matches('+'))?;
    Ok(large.map_or(Token::Unknown, |large| Token::Push(large.into())))
}

/// How many rstrings are open after the text, if `before` were open at its start.
pub fn open_rstrings(before: usize, text: &str) -> usize {
    text.split_whitespace().fold(before, |open, token| match token {
        "{" => open + 1,
        "}" => open.saturating_sub(1),
        _ => open,
    })
}
