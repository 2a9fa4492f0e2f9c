//! A whole line as a formula, with the facts that decide between that and its RPN.

use std::sync::Arc;

use super::lower::{Scope, lower_line};
use super::parser::Parser;
use super::symbols::{HiddenUnits, is_letter};
use super::tree::{Expression, Kind, Statement};
use crate::engine::error::{Error, Result};
use crate::engine::number;
use crate::engine::reading::LiteralContext;
use crate::engine::source::{Place, Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::lexer::{Lexeme, Lexer};
use crate::engine::syntax::parser::parse_part;
use crate::engine::syntax::script::Balance;
use crate::engine::syntax::token::classify;
use crate::engine::value::{Body, Item, Symbol, Term, is_name};

/// A line that fits the grammar of formulas.
pub struct FormulaLine {
    /// Its text, without any comment.
    pub place: Place,
    statement: Statement,
    /// What makes it ambiguous, if anything does.
    doubt: Option<Error>,
    /// Whether an operator or a function stands alone before an operand.
    pub has_spaced_operator: bool,
    /// The names that must be functions for it to be a formula, as `sin` is in `sin 1`.
    pub spaced_functions: Vec<Symbol>,
}

impl FormulaLine {
    /// If the line is no formula but was probably meant as one, the error says what is wrong.
    pub fn read(source: &Arc<Source>, span: Span, cx: &ReadContext) -> Result<Self, Option<Error>> {
        let mut parser = Parser::new(source, span, cx);
        Self::parsed(&mut parser).map_err(|error| {
            (parser.has_spaced_operator || error.hint().is_some()).then_some(error)
        })
    }

    /// Reads a text that the user has said is a formula.
    pub fn read_all(source: &Arc<Source>, cx: &ReadContext) -> Result<Self> {
        let code = Lexer::new(&source.text).filter(|(lexeme, _)| *lexeme != Lexeme::Comment);
        let span = code.map(|(_, span)| span).reduce(Span::to).unwrap_or_default();
        match Place::new(source, span) {
            place if place.text().contains('\n') => {
                Err(Error::syntax("a formula must be on one line").at(place))
            }
            _ => Self::parsed(&mut Parser::new(source, span, cx)),
        }
    }

    fn parsed(parser: &mut Parser) -> Result<Self> {
        let place = Place::new(parser.cursor.source, parser.cursor.rest_span());
        let start = parser.cursor;
        let mut statement = parser.statement(true)?;
        // Beside a symbol, as in `x + 2t`, a letter is a symbol too.
        if let Statement::Value(value) | Statement::Assign(_, value) = &statement
            && !place.source.is_file
            && value.unit_names().any(|unit| is_letter(unit.text()))
            && value.free_names().any(|it| is_letter(it.text()) && start.cx.variable(it).is_none())
        {
            *parser = Parser::new(start.source, place.span, start.cx);
            parser.hidden_units = HiddenUnits::Letters;
            statement = parser.statement(true)?;
        }
        Ok(Self {
            place,
            statement,
            doubt: parser.doubt.take(),
            has_spaced_operator: parser.has_spaced_operator,
            spaced_functions: std::mem::take(&mut parser.spaced_functions),
        })
    }

    /// Whether it stores its result, and so pushes nothing.
    pub fn stores(&self) -> bool {
        !matches!(self.statement, Statement::Value(_))
    }

    /// Its code, in which `locals` are in scope.
    pub fn item(&self, locals: Vec<Symbol>, cx: &ReadContext) -> Result<Item> {
        if let Some(doubt) = &self.doubt {
            return Err(doubt.clone());
        }
        let Place { source, span } = &self.place;
        let term = lower_line(&self.statement, *span, Scope { source, locals, depth: 0, cx })?;
        Ok(Item { term, span: *span })
    }

    /// Text that means the same under any setting. `is_free` tells whether nothing has a name.
    pub fn as_tokens(&self, is_free: impl Fn(&str) -> bool) -> String {
        let (text, start) = (self.place.text(), self.place.span.range().start);
        let (Statement::Value(value) | Statement::Assign(_, value) | Statement::Define(.., value)) =
            &self.statement;
        let range = value.span.range();
        let (head, formula) = (&text[..range.start - start], &self.place.source.text[range]);
        let is_one_word = |text: &str| matches!(Lexer::new(text).next(), Some((Lexeme::Word, word)) if word.range().len() == text.len());
        match &self.statement {
            _ if starts_from_top(value) && is_free("ans") && is_free("NIP") => {
                format!("(ans {formula}) NIP")
            }
            _ if starts_from_top(value) => format!("{{ ->_top (_top {formula}) }} CALL"),
            // In RPN, `0b` is a binary number that lacks its digits.
            _ if is_one_word(text) && !is_name(text) && number::parse(text).is_ok() => {
                text.to_owned()
            }
            Statement::Value(_) => format!("({formula})"),
            _ => {
                let head = head.trim_end().trim_end_matches('=').trim_end();
                match is_one_word(formula) {
                    true => format!("{head}={formula}"),
                    false => format!("{head}=({formula})"),
                }
            }
        }
    }
}

/// Reads a program in which the lines at these spans are formulas, and the rest is RPN.
pub fn parse_with_formulas(
    source: &Arc<Source>,
    formulas: impl IntoIterator<Item = Span>,
    cx: &ReadContext,
) -> Result<Arc<Body>> {
    let (mut items, mut locals, mut done) = (Vec::new(), Vec::new(), 0);
    let end = Span::new(source.text.len(), source.text.len());
    for span in formulas.into_iter().chain([end]) {
        let rpn = parse_part(source, Span::new(done, span.range().start), locals.clone(), cx)?;
        bound_names(&rpn, &mut locals);
        items.extend(rpn);
        if let Ok(line) = FormulaLine::read(source, span, cx) {
            items.push(line.item(locals.clone(), cx)?);
            done = span.range().end;
        }
    }
    Ok(Body::new(items, Some(Arc::clone(source))))
}

fn bound_names(items: &[Item], names: &mut Vec<Symbol>) {
    for item in items {
        match &item.term {
            Term::Bind(name) => names.push(*name),
            Term::List(items) | Term::Set(items) => bound_names(items, names),
            _ => {}
        }
    }
}

fn starts_from_top(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Chain(first, _) | Kind::Convert(first, ..) => starts_from_top(first),
        kind => matches!(kind, Kind::Top),
    }
}

/// The lines that may be formulas, without their comments. None is inside a bracket or a string.
pub fn possible_formulas(text: &str) -> impl Iterator<Item = Span> {
    let (mut balance, mut balanced, mut start) = (Balance::default(), 0, 0);
    text.split_inclusive('\n').filter_map(move |line| {
        start += line.len();
        let line = Span::new(start - line.len(), start);
        let span = candidate(text, line)?;
        balance.feed(&text[balanced..line.range().start]);
        balanced = line.range().start;
        (!balance.is_open()).then_some(span)
    })
}

/// A quick look, which spares most lines of RPN a second reading.
fn candidate(text: &str, line: Span) -> Option<Span> {
    let (mut whole, mut last, mut open) = (None::<Span>, "", 0);
    let starts_with_digit = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let is_numeral = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    for (lexeme, span) in Lexer::within(text, line) {
        let word = &text[span.range()];
        match lexeme {
            Lexeme::Comment => continue,
            Lexeme::OpenList | Lexeme::OpenSet => open += 1,
            Lexeme::CloseList => open -= 1,
            Lexeme::Word | Lexeme::Text => {}
            _ => return None,
        }
        let follows_numeral = starts_with_digit(last) && is_numeral(last);
        if open == 0 && follows_numeral && starts_with_digit(word) && !word.contains('/') {
            return None;
        }
        (whole, last) = (Some(whole.unwrap_or(span).to(span)), word);
    }
    let is_operator = last.bytes().all(|byte| b"+-*/^<>:$.\\'@?|&".contains(&byte));
    let is_binding = last.strip_prefix('=').or(last.strip_prefix("->")).is_some_and(is_name);
    let is_lone = |whole: &Span| {
        whole.range().len() == last.len()
            && last != "ans"
            && matches!(classify(last, LiteralContext::default()), Ok(Some(_)))
    };
    whole.filter(|whole| open == 0 && !is_operator && !is_binding && !is_lone(whole))
}

/// Whether the text has a word that RPN without formulas can't read. `is_word` knows operators.
pub fn has_formula_tokens(
    source: &Source,
    span: Span,
    cx: &ReadContext,
    is_word: impl Fn(&str) -> bool,
) -> bool {
    let (text, literals) = (&source.text, cx.literals(source));
    Lexer::within(text, span).any(|(lexeme, span)| {
        let word = &text[span.range()];
        lexeme == Lexeme::Word && !matches!(classify(word, literals), Ok(Some(_))) && !is_word(word)
    })
}
