//! Telling a script's colon commands from its code.

use std::sync::Arc;

use super::lexer::{Lexeme, Lexer, closes};
use crate::engine::settings::Dialect;
use crate::engine::source::Source;

/// Whether a line of Walc starts with `:` and a letter.
pub fn is_command(line: &str) -> bool {
    let name = line.trim_start().strip_prefix(':');
    name.is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// Follows text a line at a time, to know whether a bracket or a string is still open.
#[derive(Default)]
pub struct Balance {
    brackets: usize,
    /// The quote that began the open string.
    quote: Option<char>,
}

impl Balance {
    pub fn feed(&mut self, mut text: &str) {
        if let Some(opener) = self.quote {
            let Some((_, rest)) = text.split_once(|character| closes(opener, character)) else {
                return;
            };
            (text, self.quote) = (rest, None);
        }
        for (lexeme, span) in Lexer::new(text) {
            match lexeme {
                Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock => self.brackets += 1,
                Lexeme::CloseList | Lexeme::CloseBlock => {
                    self.brackets = self.brackets.saturating_sub(1)
                }
                Lexeme::OpenText => self.quote = text[span.range()].chars().next(),
                _ => {}
            }
        }
    }

    pub fn is_open(&self) -> bool {
        self.brackets > 0 || self.quote.is_some()
    }
}

pub enum Chunk {
    Code(Arc<Source>),
    /// One line, with its colon.
    Command(Arc<Source>),
}

/// A script that is being cut into chunks. A command may change the dialect of what follows it,
/// so each is cut only when the one before has run.
pub struct Script {
    source: Arc<Source>,
    offset: usize,
    line: usize,
    by_line: bool,
}

impl Script {
    pub fn new(source: Arc<Source>) -> Self {
        Self { line: source.first_line, source, offset: 0, by_line: false }
    }

    /// Cuts Walc code at every line end that is outside all brackets and strings.
    pub fn by_line(self, by_line: bool) -> Self {
        Self { by_line, ..self }
    }

    /// The next chunk. Only Walc has commands; in another dialect all the rest is code.
    pub fn next_chunk(&mut self, dialect: Dialect) -> Option<Chunk> {
        let rest = &self.source.text[self.offset..];
        let first = rest.split_inclusive('\n').next()?;
        Some(match dialect {
            Dialect::Walc if is_command(first) => Chunk::Command(self.cut(first.len())),
            Dialect::Walc => Chunk::Code(self.cut(code_length(rest, self.by_line))),
            _ => Chunk::Code(self.cut(rest.len())),
        })
    }

    fn cut(&mut self, length: usize) -> Arc<Source> {
        let text = &self.source.text[self.offset..][..length];
        let piece = match length == self.source.text.len() {
            true => Arc::clone(&self.source),
            false => self.source.part(self.line, text),
        };
        self.offset += length;
        self.line += text.matches('\n').count();
        piece
    }
}

/// How far it is to the first command, or just the next line, outside every bracket and string.
fn code_length(text: &str, by_line: bool) -> usize {
    let mut balance = Balance::default();
    let (mut balanced, mut length) = (0, 0);
    for line in text.split_inclusive('\n') {
        if length > 0 && (by_line || is_command(line)) {
            balance.feed(&text[balanced..length]);
            balanced = length;
            if !balance.is_open() {
                break;
            }
        }
        length += line.len();
    }
    length
}
