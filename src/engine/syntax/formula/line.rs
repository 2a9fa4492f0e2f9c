//! A whole line as a formula, with the facts that decide between that and its RPN.

use std::sync::Arc;

use super::facts::{Facts, Likeness};
use super::lower::{Scope, lower_line};
use super::parser::Parser;
use super::symbols::{HiddenUnits, is_letter};
use super::tree::{Kind, Node, Statement};
use crate::engine::error::{Error, Result};
use crate::engine::number;
use crate::engine::source::{Place, Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::lexer::{Lexeme, Lexer};
use crate::engine::syntax::parser::parse_part;
use crate::engine::value::{Body, Item, Symbol, Term, is_name};
use crate::engine::warning::Warning;

/// A line that fits the grammar of formulas.
pub struct FormulaLine {
    /// Its text, without any comment.
    pub place: Place,
    /// One, unless `;` separates several.
    statements: Vec<(Statement, Span)>,
    /// What makes it ambiguous, if anything does.
    doubt: Option<Error>,
    warnings: Vec<Warning>,
    pub facts: Facts,
    /// Whether it was read in queue mode.
    is_queue: bool,
}

impl FormulaLine {
    /// If the line is no formula but was probably meant as one, the error says what is wrong.
    pub fn read(source: &Arc<Source>, span: Span, cx: &ReadContext) -> Result<Self, Option<Error>> {
        let mut parser = Parser::new(source, span, cx);
        Self::parsed(&mut parser).map_err(|error| {
            let Facts { has_spaced_operator, likeness, .. } = parser.facts;
            (has_spaced_operator || likeness >= Likeness::Strong || error.hint().is_some())
                .then_some(error)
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
        let start = parser.cursor;
        let place = Place::new(start.source, start.rest_span());
        let mut statements = parser.line()?;
        // Beside a symbol, as in `x + 2t`, a letter is a symbol too.
        let has_symbols = |(statement, _): &(Statement, Span)| {
            let is_symbol =
                |name: Symbol| is_letter(name.text()) && start.cx.variable(name).is_none();
            matches!(statement, Statement::Value(value) | Statement::Assign(_, value)
                if value.unit_names().any(|unit| is_letter(unit.text()))
                    && value.free_names().any(is_symbol))
        };
        let hides_letters =
            !place.source.is_file && statements.len() == 1 && statements.iter().all(has_symbols);
        let marks = parser.marks.for_second_reading();
        if hides_letters || marks.is_some() {
            *parser = Parser::new(start.source, place.span, start.cx);
            parser.hidden_units =
                if hides_letters { HiddenUnits::Letters } else { HiddenUnits::None };
            parser.marks = marks.unwrap_or_default();
            statements = parser.line()?;
        }
        parser.facts.finish();
        Ok(Self {
            place,
            statements,
            doubt: parser.doubt.take(),
            warnings: std::mem::take(&mut parser.warnings),
            facts: std::mem::take(&mut parser.facts),
            is_queue: start.cx.is_queue,
        })
    }

    pub(super) fn only_statement(&self) -> Option<&Statement> {
        self.statements.first().filter(|_| self.statements.len() == 1).map(|(only, _)| only)
    }

    /// Whether it ends by storing its result, and so pushes nothing there.
    pub fn stores(&self) -> bool {
        !matches!(self.statements.last(), Some((Statement::Value(_), _)))
    }

    /// Whether it starts with an operator, and goes on from the top value.
    pub fn continues(&self) -> bool {
        matches!(self.statements.first(), Some((Statement::Value(value), _)) if starts_from_top(value))
    }

    /// Whether it is nothing but a number with its unit.
    pub fn is_quantity(&self) -> bool {
        matches!(self.only_statement(), Some(Statement::Value(it)) if it.unsigned().quantity().is_some())
    }

    /// Whether it is nothing but digits on the two sides of a comma.
    pub fn is_pair(&self) -> bool {
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        self.place.text().split_once(',').is_some_and(|(a, b)| is_digits(a) && is_digits(b))
    }

    /// Whether nobody would write it as RPN.
    pub fn is_certain(&self) -> bool {
        self.facts.likeness == Likeness::Certain
    }

    /// Whether its operands make it look like a formula, alone or among other formulas.
    pub fn has_formula_operands(&self, is_among_formulas: bool) -> bool {
        self.facts.likeness >= if is_among_formulas { Likeness::Weak } else { Likeness::Strong }
    }

    /// Its code, in which `locals` are in scope. The host is told of its likely slips.
    pub fn items(&self, locals: &[Symbol], cx: &ReadContext) -> Result<Vec<Item>> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        self.warnings.iter().for_each(|warning| cx.host.warn(warning.clone()));
        let item = |&(ref statement, span): &(Statement, Span)| {
            let scope = Scope { source: &self.place.source, locals: locals.to_vec(), depth: 0, cx };
            Ok(Item { term: lower_line(statement, span, &self.facts, scope)?, span })
        };
        self.statements.iter().map(item).collect()
    }

    /// Text that means the same under any setting. `is_free` tells whether nothing has a name.
    /// The letters at `symbols` get quotes.
    pub fn as_tokens(&self, is_free: impl Fn(&str) -> bool, symbols: &[Span]) -> String {
        let (mut tokens, mut symbols) = (Vec::new(), symbols.to_vec());
        for (statement, span) in &self.statements {
            let own = symbols.iter().filter(|it| span.range().contains(&it.range().start));
            tokens.push(self.token(statement, *span, &is_free, &Vec::from_iter(own.copied())));
            // In `x = 2; x + 1` the letter has a value by the time that it is read.
            if let Statement::Assign(name, _) | Statement::Define(name, ..) = statement {
                symbols.retain(|it| &self.place.source.text[it.range()] != name.text());
            }
        }
        tokens.join(" ")
    }

    /// Its text as it reads under any setting, or the error if it can mean two things.
    pub fn plain_text(&self) -> Result<String> {
        self.doubt.clone().map_or_else(|| Ok(self.respelled(self.place.span, &[])), Err)
    }

    fn respelled(&self, whole: Span, symbols: &[Span]) -> String {
        let (source, range) = (&self.place.source.text, whole.range());
        let (mut text, mut done) = (String::new(), range.start);
        let mut respellings = self.facts.respellings_in(whole);
        respellings.extend(symbols.iter().map(|it| (*it, format!("('{}')", &source[it.range()]))));
        respellings.sort_by_key(|(span, _)| span.range().start);
        for (span, respelling) in respellings {
            if span.range().start < done {
                continue;
            }
            text += &source[done..span.range().start];
            // A bracket that touched the word in `7 times$8` would make it a call.
            if text.ends_with(char::is_alphabetic) && respelling.starts_with('(') {
                text.push(' ');
            }
            text += &respelling;
            done = span.range().end;
        }
        text + &source[done..range.end]
    }

    fn token(
        &self,
        statement: &Statement,
        span: Span,
        is_free: impl Fn(&str) -> bool,
        symbols: &[Span],
    ) -> String {
        let (Statement::Value(value) | Statement::Assign(_, value) | Statement::Define(.., value)) =
            statement;
        let head = &self.place.source.text[span.range().start..value.span.range().start];
        let (text, formula) = (self.respelled(span, symbols), self.respelled(value.span, symbols));
        let is_one_word = |text: &str| matches!(Lexer::new(text).next(), Some((Lexeme::Word, word)) if word.range().len() == text.len());
        // In queue mode the result goes to the bottom, and the old top stays where it was.
        let dropping = if self.is_queue { "DROP" } else { "NIP" };
        match statement {
            _ if starts_from_top(value) && is_free("ans") && is_free(dropping) => {
                format!("(ans {formula}) {dropping}")
            }
            _ if starts_from_top(value) && self.is_queue => format!("->_top (_top {formula})"),
            _ if starts_from_top(value) => format!("{{ ->_top (_top {formula}) }} CALL"),
            // In RPN, `0b` is a binary number that lacks its digits.
            _ if is_one_word(&text) && !is_name(&text) && number::parse(&text).is_ok() => text,
            Statement::Value(_) => format!("({formula})"),
            _ => {
                let head = head.trim_end().trim_end_matches('=').trim_end();
                match is_one_word(&formula) {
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
        if let Ok(line) = FormulaLine::read(source, span, &cx.with_locals(&locals)) {
            items.extend(line.items(&locals, cx)?);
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

fn starts_from_top(expression: &Node) -> bool {
    matches!(expression.kind, Kind::Top)
        || expression.children().next().is_some_and(starts_from_top)
}
