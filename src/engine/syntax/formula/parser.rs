//! The grammar of formulas: from text to a tree, by precedence climbing.

use std::sync::Arc;

use super::cursor::Cursor;
use super::numbers::starts_number;
use super::operators::{
    CONVERSIONS, Infix, MINUS_SIGNS, Precedence, Unary, is_elementary, is_keyword,
};
use super::symbols::HiddenUnits;
use super::tree::{Expression, Kind, Link, Statement};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::token;
use crate::engine::value::{Symbol, Value, is_name};

pub struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    depth: usize,
    /// How many parentheses and brackets are open.
    pub(super) open: usize,
    /// Whether a comma separates arguments or items here.
    pub(super) has_commas: bool,
    /// The first thing that can be read in two ways. It matters only if all the text is a formula.
    pub doubt: Option<Error>,
    /// Whether an operator or a function stands alone before an operand, as none does in RPN.
    pub has_spaced_operator: bool,
    /// The names that a space separates from their one argument, as in `sin 1`.
    pub spaced_functions: Vec<Symbol>,
    pub(super) hidden_units: HiddenUnits,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Arc<Source>, span: Span, cx: &'a ReadContext<'a>) -> Self {
        Self {
            cursor: Cursor::new(source, span, cx),
            depth: 0,
            open: 0,
            has_commas: false,
            doubt: None,
            has_spaced_operator: false,
            spaced_functions: Vec::new(),
            hidden_units: HiddenUnits::None,
        }
    }

    /// Reads all the text. If `may_continue`, it may start with an operator.
    pub fn statement(&mut self, may_continue: bool) -> Result<Statement> {
        let statement = match self.head() {
            Some((name, None)) => Statement::Assign(name, self.expression()?),
            Some((name, Some(parameters))) => {
                self.check_definition(name, &parameters);
                Statement::Define(name, parameters, self.expression()?)
            }
            None if may_continue && self.is_at_continuation() => {
                let top = Expression { kind: Kind::Top, span: self.cursor.since(self.cursor.at) };
                Statement::Value(self.operations(top, Precedence::Conversion)?)
            }
            None => Statement::Value(self.expression()?),
        };
        self.cursor.skip_spaces();
        if self.is_at_final_equals() {
            self.cursor.advance(1);
        }
        match self.cursor.peek() {
            None => Ok(statement),
            Some(_) => Err(self.missing_operator()),
        }
    }

    /// All the text as an expression, in which `=` only compares.
    pub fn whole_expression(mut self) -> Result<Expression> {
        let expression = self.expression()?;
        self.cursor.skip_spaces();
        match self.cursor.peek() {
            None => self.doubt.map_or(Ok(expression), Err),
            Some(_) => Err(self.missing_operator()),
        }
    }

    /// Takes `name =` or `name(x, y) =`.
    fn head(&mut self) -> Option<(Symbol, Option<Vec<Symbol>>)> {
        let take_name = |cursor: &mut Cursor<'a>| {
            cursor.skip_spaces();
            let name = Some(cursor.name()).filter(|name| is_name(name))?;
            cursor.advance(name.len());
            Some(name)
        };
        let (mut cursor, mut parameters) = (self.cursor, None);
        let name = take_name(&mut cursor)?;
        if cursor.take(&['(']).is_some() {
            let names: &mut Vec<&str> = parameters.insert(Vec::new());
            while cursor.past_spaces().peek() != Some(')') {
                if !names.is_empty() {
                    cursor.skip_spaces();
                    cursor.take(&[','])?;
                }
                names.push(take_name(&mut cursor)?);
            }
            cursor = cursor.past_spaces().advanced(1);
        }
        cursor.skip_spaces();
        if cursor.is_at("==") || rpn_binding(cursor).is_some_and(is_name) {
            return None;
        }
        let span = cursor.take(&['='])?;
        self.cursor = cursor;
        self.note_operator(span);
        let symbols = |names: Vec<&str>| names.into_iter().map(Symbol::new).collect();
        Some((Symbol::new(name), parameters.map(symbols)))
    }

    fn check_definition(&mut self, name: Symbol, parameters: &[Symbol]) {
        let span = self.cursor.since(self.cursor.at - self.cursor.before().len());
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = parameters.iter().find(|&parameter| !seen.insert(parameter)) {
            self.doubt(format!("`{name}` has two arguments named `{twice}`"), span);
        } else if is_elementary(name.text()) {
            let message = format!(
                "this would replace the built-in `{name}`; to compare write `==`, and to solve an equation write `solve({name}(x) = 1/2, x, 0, 1)`"
            );
            self.doubt(message, span);
        }
    }

    /// A sign that touches its operand is no operator: `-x` is a value, and `- x` subtracts.
    fn is_at_continuation(&self) -> bool {
        let mut after_sign = self.cursor;
        if after_sign.take(&MINUS_SIGNS).or_else(|| after_sign.take(&['+'])).is_some() {
            return after_sign.is_at_space() || self.conversion_here(self.cursor).is_some();
        }
        let after_name = self.cursor.advanced(self.cursor.name().len());
        let is_call = after_name.at > self.cursor.at && !after_name.is_at_space();
        let is_operator = infix_at(self.cursor).is_some_and(|(found, _)| found != Infix::Equal)
            || self.conversion_here(self.cursor).is_some();
        is_operator && !is_call
    }

    /// People end a sum with `=`. After a formula token and a space, it is RPN's comparison.
    fn is_at_final_equals(&self) -> bool {
        let cursor = self.cursor.past_spaces();
        cursor.rest() == "=" && (self.has_spaced_operator || !cursor.follows_space())
    }

    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.binding(Precedence::Conversion)
    }

    /// An expression whose operators bind at least so tightly.
    fn binding(&mut self, loosest: Precedence) -> Result<Expression> {
        self.cursor.skip_spaces();
        let not = ["not", "¬"].into_iter().find(|spelling| self.cursor.is_at(spelling));
        let is_call = self.cursor.is_at("not") && self.cursor.advanced(3).is_at("(");
        let first = match not.filter(|_| loosest <= Precedence::Not && !is_call) {
            Some(spelling) => {
                let span = self.cursor.advance(spelling.len());
                self.note_operator(span);
                let operand = self.nested(|parser| parser.binding(Precedence::Not))?;
                unary(Unary::Not, span, operand)
            }
            None => self.implied_product()?,
        };
        self.operations(first, loosest)
    }

    /// Applies the operators that follow an operand.
    fn operations(&mut self, mut first: Expression, loosest: Precedence) -> Result<Expression> {
        let (mut links, depth) = (Vec::new(), self.depth);
        loop {
            let mut cursor = self.cursor.past_spaces();
            if (self.open == 0 && rpn_binding(cursor).is_some()) || self.is_at_final_equals() {
                break;
            }
            if let Some(keyword) = self.conversion_here(cursor) {
                if loosest > Precedence::Conversion {
                    break;
                }
                let value = Expression::chain(first, std::mem::take(&mut links));
                self.cursor = cursor;
                self.descend()?;
                first = self.conversion(value, keyword)?;
                continue;
            }
            let binds = |(operator, _): &(Infix, usize)| operator.precedence() >= loosest;
            let Some((operator, length)) = infix_at(cursor).filter(binds) else {
                break;
            };
            let span = cursor.advance(length);
            self.cursor = cursor;
            self.note_operator(span);
            let operand = match operator.precedence() {
                Precedence::Power => self.prefixed()?,
                precedence => self.binding(precedence.tighter())?,
            };
            let link = Link { operator, span, operand };
            self.check_link(&first, &links, &link);
            links.push(link);
        }
        self.depth = depth;
        Ok(Expression::chain(first, links))
    }

    /// `IN` in capitals is RPN's word for membership.
    fn conversion_here(&self, cursor: Cursor) -> Option<&'static str> {
        CONVERSIONS.into_iter().find(|keyword| cursor.is_at(keyword) && cursor.name() != "IN")
    }

    /// The target is kept as text, for `CONVERT` to read as it does in RPN.
    fn conversion(&mut self, value: Expression, keyword: &str) -> Result<Expression> {
        let keyword = self.cursor.advance(keyword.len());
        self.note_operator(keyword);
        self.cursor.skip_spaces();
        let start = self.cursor.at;
        let target = match self.take_string()? {
            Some(text) => text,
            None => self.bare_target().to_owned(),
        };
        if target.is_empty() {
            let keyword_text = self.cursor.text(keyword);
            let message = format!("`{keyword_text}` wants a unit after it, as in `5 km to mi`");
            return Err(self.cursor.error(message, keyword));
        }
        let span = keyword.to(self.cursor.since(start));
        let whole = value.span.to(span);
        Ok(Expression { kind: Kind::Convert(Box::new(value), span, target), span: whole })
    }

    /// One word, and any further ones that are names, as in `fl oz`.
    fn bare_target(&mut self) -> &'a str {
        let (start, mut open) = (self.cursor.at, 0);
        while let Some(next) = self.cursor.peek() {
            let later = self.cursor.past_spaces();
            match next {
                '(' => open += 1,
                ')' if open > 0 => open -= 1,
                ')' | ',' | ']' | '=' | '→' => break,
                _ if !self.cursor.is_at_space() => {}
                _ if later.name().is_empty() || is_keyword(later.name()) => break,
                _ => {}
            }
            self.cursor.advance(next.len_utf8());
        }
        self.cursor.text(self.cursor.since(start))
    }

    /// `2pi`, `2(3+4)` and `(a)(b)`.
    fn implied_product(&mut self) -> Result<Expression> {
        let (first, mut links) = (self.prefixed()?, Vec::<Link>::new());
        loop {
            let name = self.cursor.name();
            let is_name = !name.is_empty() && !is_keyword(name);
            if !is_name && !matches!(self.cursor.peek(), Some('(' | '√')) {
                return Ok(Expression::chain(first, links));
            }
            let operand = self.prefixed()?;
            self.check_implied(links.last().map_or(&first, |link| &link.operand), &operand);
            links.push(Link { operator: Infix::Implied, span: operand.span, operand });
        }
    }

    /// `-x`, `√x`, `sin 1`, or else a power.
    pub(super) fn prefixed(&mut self) -> Result<Expression> {
        self.cursor.skip_spaces();
        if let Some(span) = self.cursor.take(&['+']) {
            let operand = self.nested(Self::prefixed)?;
            return Ok(Expression {
                span: span.to(operand.span),
                kind: Kind::Group(Box::new(operand)),
            });
        }
        let signs: [(&[char], _); 2] = [(&MINUS_SIGNS, Unary::Negate), (&['√'], Unary::Root)];
        for (sign, operator) in signs {
            if let Some(span) = self.cursor.take(sign) {
                self.note_operator(span);
                return Ok(unary(operator, span, self.nested(Self::prefixed)?));
            }
        }
        let base = self.postfixed()?;
        let mut cursor = self.cursor.past_spaces();
        let Some((operator @ Infix::Power, length)) = infix_at(cursor) else {
            return Ok(base);
        };
        let span = cursor.advance(length);
        self.cursor = cursor;
        self.note_operator(span);
        let operand = self.nested(Self::prefixed)?;
        Ok(Expression::chain(base, vec![Link { operator, span, operand }]))
    }

    /// `x!`, `x²`, `15%` and `x°`.
    fn postfixed(&mut self) -> Result<Expression> {
        let (mut value, depth) = (self.operand()?, self.depth);
        loop {
            let start = self.cursor.at;
            if let Some(digits) = self.cursor.take_superscript() {
                let operand = self.literal(&digits, start)?;
                let link = Link { operator: Infix::Power, span: operand.span, operand };
                value = Expression::chain(value, vec![link]);
            } else if let Some((operator, span)) = self.take_postfix() {
                self.check_postfix(&value, operator, span);
                value = self.percentage(&value, operator).unwrap_or_else(|| Expression {
                    span: value.span.to(span),
                    kind: Kind::Unary(operator, span, Box::new(value)),
                });
            } else {
                self.depth = depth;
                return Ok(value);
            }
            self.descend()?;
        }
    }

    /// A `!` or `%` after a space is RPN's, unless the line is plainly a formula.
    fn take_postfix(&mut self) -> Option<(Unary, Span)> {
        let mut cursor = self.cursor.past_spaces();
        let is_spaced = cursor.at > self.cursor.at;
        let next = cursor.peek()?;
        let span = cursor.advance(next.len_utf8());
        let later = cursor.past_spaces();
        let is_signed =
            later.rest().starts_with(MINUS_SIGNS) && !later.advanced_one().is_at_space();
        let operator = match next {
            '!' if cursor.peek() != Some('=') || cursor.is_at("==") => Unary::Factorial,
            '%' if !is_spaced && cursor.is_at_space() => Unary::Percent,
            '%' if !(starts_operand(later) || (is_spaced && is_signed)) => Unary::Percent,
            '°' => Unary::Degrees,
            _ => return None,
        };
        if is_spaced && self.open == 0 && !self.has_spaced_operator && !later.is_at("of") {
            return None;
        }
        self.cursor = cursor;
        Some((operator, span))
    }

    /// `15%` as the literal that it is in RPN.
    fn percentage(&self, number: &Expression, operator: Unary) -> Option<Expression> {
        let (Kind::Literal(Value::Number(_)), Unary::Percent) = (&number.kind, operator) else {
            return None;
        };
        let text = format!("{}%", self.cursor.text(number.span));
        let value = token::literal(&text, self.cursor.literals()).ok()??;
        let span = self.cursor.since(number.span.range().start);
        Some(Expression { kind: Kind::Literal(value), span })
    }

    pub(super) fn note_operator(&mut self, span: Span) {
        let mut start = self.cursor;
        start.at = span.range().start;
        let is_alone = start.follows_space() && start.advanced(span.range().len()).is_at_space();
        self.has_spaced_operator |= is_alone && self.open == 0;
    }

    pub(super) fn doubt(&mut self, message: String, span: Span) {
        self.doubt.get_or_insert_with(|| self.cursor.error(message, span));
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend()?;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        let here = self.cursor.since(self.cursor.at);
        limits::FORMULA.check(self.depth).map_err(|error| self.cursor.locate(error, here))
    }
}

fn unary(operator: Unary, span: Span, operand: Expression) -> Expression {
    Expression { span: span.to(operand.span), kind: Kind::Unary(operator, span, Box::new(operand)) }
}

/// The infix operator with the longest spelling that starts here, and that length.
fn infix_at(cursor: Cursor) -> Option<(Infix, usize)> {
    let spelled = Infix::ALL.iter().flat_map(|&operator| {
        let found = operator.spellings().iter().filter(move |spelling| cursor.is_at(spelling));
        found.map(move |spelling| (operator, spelling.len()))
    });
    spelled.max_by_key(|&(_, length)| length)
}

/// Whether an operand with no sign starts here.
pub(super) fn starts_operand(cursor: Cursor) -> bool {
    starts_number(cursor)
        || matches!(cursor.peek(), Some('(' | '[' | '$' | '√' | '"' | '“' | '„'))
        || !(cursor.name().is_empty() || is_keyword(cursor.name()))
}

/// What follows the sigil, if a word like RPN's `=name` or `->name` starts here. So `2+2 =x` stores
/// 4, and `5 =3` is the slip that it probably is.
fn rpn_binding(cursor: Cursor<'_>) -> Option<&str> {
    let rest = cursor.rest().strip_prefix('=').or(cursor.rest().strip_prefix("->"))?;
    let name = rest.split(char::is_whitespace).next()?;
    (cursor.follows_space()
        && name.starts_with(|first: char| first.is_alphanumeric() || first == '_'))
    .then_some(name)
}
