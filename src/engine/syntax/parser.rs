//! Building a body of code from lexemes.

use std::sync::Arc;

use super::context::ReadContext;
use super::formula::{self, Scope};
use super::lexer::{Lexeme, Lexer};
use super::slips::warn_of_slips;
use super::token::{as_operator, classify, unquote};
use super::{foreign, hint};
use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::settings::Settings;
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::{Block, Body, Item, Set, Symbol, Term, Usage, Value};
use crate::engine::{limits, number};

/// Reads a program, in which `locals` are already in scope.
pub fn parse(source: &Arc<Source>, locals: Vec<Symbol>, cx: &ReadContext) -> Result<Arc<Body>> {
    let items = parse_part(source, Span::new(0, source.text.len()), locals, cx)?;
    Ok(Body::new(items, Some(Arc::clone(source))))
}

/// Reads a part of a program.
pub fn parse_part(
    source: &Arc<Source>,
    span: Span,
    locals: Vec<Symbol>,
    cx: &ReadContext,
) -> Result<Vec<Item>> {
    let items = parse_span(source, span, locals, 0, cx)?;
    warn_of_slips(&source.text[span.range()], cx.host);
    Ok(items)
}

/// The same, with no warnings, for text that lies so many levels of nesting deep.
pub(super) fn parse_span(
    source: &Arc<Source>,
    span: Span,
    locals: Vec<Symbol>,
    depth: usize,
    cx: &ReadContext,
) -> Result<Vec<Item>> {
    limits::NESTING.check(depth)?;
    limits::STRING.check(source.text.len())?;
    let lexer = Lexer::within(&source.text, span);
    Parser { source, lexer, locals, depth, cx }.items(None)
}

/// Reads one value, and runs nothing to get it.
#[cfg(test)]
pub fn parse_literal(text: &str, host: &dyn crate::engine::host::Host) -> Result<Value> {
    read_literal(text, &ReadContext::plain(host))
}

/// The same where the user may have units.
pub fn read_literal(text: &str, cx: &ReadContext) -> Result<Value> {
    literal_at(text, 0, cx)
}

fn literal_at(text: &str, depth: usize, cx: &ReadContext) -> Result<Value> {
    if let Some(number) = number::parse(text)? {
        return Ok(number.into());
    }
    let whole = Span::new(0, text.len());
    match &parse_span(&Source::typed(text), whole, Vec::new(), depth, cx)?[..] {
        [Item { term: Term::Literal(value), .. }] => Ok(value.clone()),
        [] => Err(Error::syntax("a value is missing")),
        _ => Err(Error::syntax("this is code, where one literal value is wanted")),
    }
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    lexer: Lexer<'a>,
    /// The locals in scope.
    locals: Vec<Symbol>,
    depth: usize,
    cx: &'a ReadContext<'a>,
}

/// An open bracket: where it is, and what ends it.
type Opener = (Span, Lexeme);

impl Parser<'_> {
    fn locate(&self, error: Error, span: Span) -> Error {
        match error.places() {
            [] => error.at(Place::new(self.source, span)),
            _ => error,
        }
    }

    /// The items up to the bracket that closes `opener`, or to the end.
    fn items(&mut self, mut opener: Option<&mut Opener>) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while let Some((lexeme, mut span)) = self.lexer.next() {
            if let Some((whole, closer)) = &mut opener
                && lexeme == *closer
            {
                *whole = whole.to(span);
                return Ok(items);
            }
            let term = match lexeme {
                Lexeme::Comment => continue,
                Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock => {
                    self.group(lexeme, &mut span)
                }
                Lexeme::Word => self.word(span),
                _ => self.atom(lexeme, &self.source.text[span.range()]),
            };
            let term = term.map_err(|error| self.locate(error, span))?;
            if let Term::Store(name) = term {
                let stored = items.last().map(|item: &Item| &item.term);
                name.mark_assigned(matches!(stored, Some(Term::Literal(Value::Block(_)))));
            }
            items.push(Item { term, span });
            self.cx.host.poll()?;
        }
        match opener {
            None => Ok(items),
            Some((_, Lexeme::CloseBlock)) => Err(unclosed("block", '}')),
            Some(_) => Err(unclosed("list", ']')),
        }
    }

    /// A word is a formula only if it is nothing else.
    fn word(&mut self, span: Span) -> Result<Term> {
        let word = &self.source.text[span.range()];
        let bad_literal = match classify(word, self.cx.literals(self.source)) {
            Ok(Some(term)) => return Ok(self.scoped(term)),
            Ok(None) => None,
            Err(error) if !error.is_catchable() || number::parse(word).is_err() => {
                return Err(error);
            }
            // `5_km*2` is a bad quantity, but a good formula.
            Err(error) => Some(error),
        };
        let Self { source, depth, cx, .. } = *self;
        let scope = Scope { source, locals: self.locals.clone(), depth, cx };
        match (formula::read_token(span, scope), bad_literal) {
            (Err(error), Some(bad_literal)) if error.is_catchable() => Err(bad_literal),
            (Err(error), None) if error.is_catchable() => {
                as_operator(word, depth > 0).ok_or_else(|| hint::unreadable(word, error))
            }
            (outcome, _) => outcome,
        }
    }

    fn atom(&mut self, lexeme: Lexeme, text: &str) -> Result<Term> {
        match lexeme {
            Lexeme::Text => Value::text(unquote(text)?).map(Term::Literal),
            Lexeme::Foreign(dialect) => {
                let text = unquote(&text[dialect.name().len()..])?;
                let inner = |literal: &str| literal_at(literal, self.depth + 1, self.cx);
                foreign::read(dialect, text, &inner).map(Term::Literal)
            }
            Lexeme::OpenText => Err(unclosed("string", '"')),
            Lexeme::CloseList => Err(Error::syntax("this `]` has no `[` to close")),
            _ => Err(Error::syntax("this `}` has no `{` to close")),
        }
    }

    /// Makes a mention of a local into one.
    fn scoped(&mut self, term: Term) -> Term {
        let (name, usage) = match term {
            Term::Call(name) => (name, Usage::Call),
            Term::Fetch(name) => (name, Usage::Fetch),
            Term::Literal(Value::Name(name)) => (name, Usage::Quote),
            Term::Bind(name) if !self.locals.contains(&name) => {
                self.locals.push(name);
                return term;
            }
            _ => return term,
        };
        if self.locals.contains(&name) { Term::Local(name, usage) } else { term }
    }

    /// Reads a list, a set or a block, and widens `span` to all of it.
    fn group(&mut self, lexeme: Lexeme, span: &mut Span) -> Result<Term> {
        self.depth += 1;
        limits::NESTING.check(self.depth)?;
        let is_block = lexeme == Lexeme::OpenBlock;
        let mut opener = (*span, if is_block { Lexeme::CloseBlock } else { Lexeme::CloseList });
        let outer_locals = self.locals.len();
        let items = self.items(Some(&mut opener))?;
        self.depth -= 1;
        *span = opener.0;
        if !is_block {
            return collection(items, lexeme == Lexeme::OpenSet, self.cx);
        }
        self.locals.truncate(outer_locals);
        block(items, self.source)
    }
}

/// A block. One that uses no local from around it is a literal.
pub(super) fn block(items: Vec<Item>, source: &Arc<Source>) -> Result<Term> {
    let body = Body::new(items, Some(Arc::clone(source)));
    match body.free.is_empty() {
        true => Ok(Term::Literal(Block::new(body, Box::default())?.into())),
        false => Ok(Term::Closure(body)),
    }
}

/// A list or set. One of nothing but literals is a literal too.
pub(super) fn collection(items: Vec<Item>, is_set: bool, cx: &ReadContext) -> Result<Term> {
    let literal = |item: &Item| match &item.term {
        // It has its meaning only when it is pushed, unless it was saved as a value.
        Term::Literal(Value::Quantity(it)) if it.has_defined_unit() && !cx.is_saved() => None,
        Term::Literal(Value::Expression(it)) if it.is_pending() => None,
        Term::Literal(value) => Some(value.clone()),
        _ => None,
    };
    match (items.iter().map(literal).collect(), is_set) {
        (Some(values), false) => Value::list(values).map(Term::Literal),
        (Some(values), true) => {
            let cx = Context::new(Settings::default(), cx.host);
            Set::of(&cx, &values).map(|set| Term::Literal(set.into()))
        }
        (None, false) => Ok(Term::List(items)),
        (None, true) => Ok(Term::Set(items)),
    }
}

fn unclosed(what: &str, closer: char) -> Error {
    let message = format!("this {what} is never closed: end it with `{closer}`");
    Error::new(ErrorKind::Incomplete, message)
}
