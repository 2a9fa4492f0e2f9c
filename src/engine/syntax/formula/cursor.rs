//! A position in a formula's text, and the small pieces that can be read there.

use std::sync::Arc;

use crate::engine::error::Error;
use crate::engine::printable::printable;
use crate::engine::reading::{LiteralContext, OwnUnits, SUPERSCRIPTS};
use crate::engine::source::{Place, Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::lexer::is_space;
use crate::engine::syntax::pasted::is_mark;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub source: &'a Arc<Source>,
    pub cx: &'a ReadContext<'a>,
    pub at: usize,
    /// Where the formula starts and ends in the source.
    start: usize,
    end: usize,
    /// The head of the function that is being defined, which names its parameters.
    pub head: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Arc<Source>, span: Span, cx: &'a ReadContext<'a>) -> Self {
        let range = span.range();
        Self {
            source,
            cx,
            at: range.start,
            start: range.start,
            end: range.end,
            head: Span::default(),
        }
    }

    pub fn literals(&self) -> LiteralContext<'a> {
        self.cx.literals(self.source)
    }

    pub fn units(&self) -> OwnUnits<'a> {
        self.literals().units
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.at..self.end]
    }

    pub fn rest_span(&self) -> Span {
        Span::new(self.at, self.end)
    }

    pub fn before(&self) -> &'a str {
        &self.source.text[self.start..self.at]
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source.text[span.range()]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        self.since(self.at - length)
    }

    pub fn advanced(mut self, length: usize) -> Self {
        self.at += length;
        self
    }

    pub fn advanced_one(self) -> Self {
        self.advanced(self.peek().map_or(0, char::len_utf8))
    }

    pub fn past_spaces(self) -> Self {
        let rest = self.rest();
        self.advanced(rest.len() - rest.trim_start_matches(is_blank).len())
    }

    pub fn skip_spaces(&mut self) {
        *self = self.past_spaces();
    }

    /// Whether a space, or the formula's start, comes just before.
    pub fn follows_space(&self) -> bool {
        self.before().chars().next_back().is_none_or(is_blank)
    }

    pub fn is_at_space(&self) -> bool {
        self.peek().is_some_and(is_blank)
    }

    pub fn is_at_digit(&self) -> bool {
        self.peek().is_some_and(|next| next.is_ascii_digit())
    }

    /// Takes the next character if it is one of these.
    pub fn take(&mut self, any_of: &[char]) -> Option<Span> {
        let next = self.peek().filter(|next| any_of.contains(next))?;
        Some(self.advance(next.len_utf8()))
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let span = self.advance(rest.len() - rest.trim_start_matches(belongs).len());
        self.text(span)
    }

    pub fn take_digits(&mut self) -> &'a str {
        self.take_while(|next| next.is_ascii_digit())
    }

    /// The name that starts here, or `""`.
    pub fn name(&self) -> &'a str {
        match self.peek() {
            Some(first) if first == '_' || unicode_ident::is_xid_start(first) => {
                self.to_owned().take_while(continues_name)
            }
            _ => "",
        }
    }

    /// Whether an operator's spelling starts here. One in letters must be a whole name.
    pub fn is_at(&self, spelling: &str) -> bool {
        match spelling.starts_with(|first: char| first.is_ascii_alphabetic()) {
            true => self.name().eq_ignore_ascii_case(spelling),
            false => self.rest().starts_with(spelling),
        }
    }

    /// Whether the name is the user's, and so hides a word of the grammar.
    pub fn is_variable(&self, name: &str) -> bool {
        self.is_parameter(name) || self.cx.is_variable(name, self.source)
    }

    pub fn is_parameter(&self, name: &str) -> bool {
        !name.is_empty()
            && self.text(self.head).split(|it| !continues_name(it)).any(|it| it == name)
    }

    /// Past these words, in any case, if they start here and no variable hides the first.
    pub fn past_phrase(self, phrase: &str) -> Option<Self> {
        let initial = |text: &str| text.bytes().next().map(|byte| byte.to_ascii_lowercase());
        if initial(self.rest()) != initial(phrase) {
            return None;
        }
        let mut end = self;
        for word in phrase.split(' ') {
            end = Some(end.past_spaces()).filter(|at| at.is_at(word))?.advanced(word.len());
        }
        (self.name().is_empty() || !self.is_variable(self.name())).then_some(end)
    }

    /// Takes a power such as `⁻²`, and gives it in plain digits.
    pub fn take_superscript(&mut self) -> Option<String> {
        let mut after = *self;
        let sign = after.take(&['⁻']).map(|_| '-');
        let run = after.take_while(|next| SUPERSCRIPTS.contains(&next));
        let plain = |raised| ('0'..).zip(SUPERSCRIPTS).find(|&(_, known)| known == raised);
        let digits = run.chars().filter_map(plain).map(|(digit, _)| digit);
        (!run.is_empty()).then(|| {
            *self = after;
            sign.into_iter().chain(digits).collect()
        })
    }

    pub fn locate(&self, error: Error, span: Span) -> Error {
        error.at(Place::new(self.source, span))
    }

    pub fn error(&self, message: impl Into<String>, span: Span) -> Error {
        self.locate(Error::syntax(message), span)
    }

    /// A part of the formula for a message, cut short if it is long.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.text(span);
        let shown = match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text.to_owned(),
        };
        printable(&shown)
    }
}

/// Unicode allows the middle dot in names, but in a formula it multiplies.
pub fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) && character != '·'
}

fn is_blank(character: char) -> bool {
    is_space(character) || is_mark(character)
}
