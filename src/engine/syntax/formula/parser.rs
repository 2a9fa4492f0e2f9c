//! The grammar of formulas: from text to a tree, by precedence climbing.

use std::sync::Arc;

use super::cursor::Cursor;
use super::facts::{Facts, Likeness};
use super::marks::Marks;
use super::money::starts_amount;
use super::numerals::starts_number;
use super::operators::{Infix, MINUS_SIGNS, Precedence, Unary};
use super::phrases::{is_at_keyword, operator_at, phrase_at};
use super::symbols::HiddenUnits;
use super::tree::{Kind, Link, Node, Statement};
use crate::engine::error::{Error, Result};
use crate::engine::functions::Function;
use crate::engine::limits;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::value::{Symbol, is_name};
use crate::engine::warning::Warning;

pub struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) depth: usize,
    /// How many parentheses and brackets are open.
    pub(super) open: usize,
    /// How many of those RPN keeps in one word with what they hold. It parts a list at its spaces.
    pub(super) sealed: usize,
    /// Whether the text is a whole line, and no word among others.
    pub(super) is_line: bool,
    /// Whether it is the body of a function.
    pub(super) is_defining: bool,
    /// Whether a name here may get a value that the reader can't know of, as in a block or an
    /// equation. A form that would take such a name for a word of its own is then not read.
    pub(super) may_bind: bool,
    /// Whether it is in the arguments of a function that needs a symbol, where comparisons chain.
    pub(super) is_algebra: bool,
    /// Whether a comma separates arguments or items here.
    pub(super) has_commas: bool,
    /// Whether a space separates items too.
    pub(super) is_in_list: bool,
    /// Whether a `|` closes an absolute value.
    pub(super) is_in_bars: bool,
    pub(super) is_exponent: bool,
    /// Where the last further factor of an implied product starts.
    pub(super) factor_start: usize,
    pub(super) hidden_units: HiddenUnits,
    pub(super) marks: Marks,
    /// Whether a quantity such as `5 pm` waits to be told from a time of day.
    pub(super) may_have_clock: bool,
    /// Whether there is a time of day with no zone.
    pub(super) has_clock: bool,
    /// The last date that had no year.
    pub(super) yearless: Option<Span>,
    /// The first thing that can be read in two ways. It matters only if all the text is a formula.
    pub doubt: Option<Error>,
    pub warnings: Vec<Warning>,
    pub facts: Facts,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Arc<Source>, span: Span, cx: &'a ReadContext<'a>) -> Self {
        Self {
            cursor: Cursor::new(source, span, cx),
            depth: 0,
            open: 0,
            sealed: 0,
            is_line: false,
            is_defining: false,
            may_bind: false,
            is_algebra: false,
            has_commas: false,
            is_in_list: false,
            is_in_bars: false,
            is_exponent: false,
            factor_start: usize::MAX,
            hidden_units: HiddenUnits::None,
            marks: Marks::default(),
            may_have_clock: false,
            has_clock: false,
            yearless: None,
            doubt: None,
            warnings: Vec::new(),
            facts: Facts::default(),
        }
    }

    /// Reads all the text as one word of RPN.
    pub fn token(&mut self) -> Result<Statement> {
        let statement = self.statement()?;
        self.require_end().map(|()| statement)
    }

    /// Reads all the text as a line, which may have `;` between its statements.
    pub fn line(&mut self) -> Result<Vec<(Statement, Span)>> {
        self.is_line = true;
        let mut statements = Vec::new();
        loop {
            let start = self.cursor.at;
            let statement = self.statement()?;
            statements.push((statement, self.cursor.since(start)));
            self.cursor.skip_spaces();
            if self.cursor.take(&[';']).is_none() {
                return self.require_end().map(|()| statements);
            }
            self.facts.likeness = Likeness::Certain;
            self.cursor.skip_spaces();
            if self.cursor.peek().is_none() {
                return Ok(statements);
            }
        }
    }

    fn require_end(&mut self) -> Result<()> {
        self.cursor.skip_spaces();
        self.cursor.peek().map_or(Ok(()), |_| Err(self.missing_operator()))
    }

    /// On a line, a statement may start with an operator.
    fn statement(&mut self) -> Result<Statement> {
        let (start, may_bind) = (self.cursor.at, self.may_bind);
        let mut statement = match self.head() {
            Some((name, None)) => Statement::Assign(name, self.expression()?),
            Some((name, Some(parameters))) => {
                self.check_definition(name, &parameters, start);
                self.cursor.head = self.cursor.since(start);
                (self.is_defining, self.may_bind) = (true, true);
                Statement::Define(name, parameters, self.expression()?)
            }
            None if self.is_line && self.is_at_continuation() => {
                let top = Node { kind: Kind::Top, span: self.cursor.since(self.cursor.at) };
                Statement::Value(self.operations(top, Precedence::Conversion)?)
            }
            None => Statement::Value(self.expression()?),
        };
        let (Statement::Value(value) | Statement::Assign(_, value) | Statement::Define(.., value)) =
            &mut statement;
        let is_word = self.may_have_clock && !self.is_line && value.unsigned().quantity().is_some();
        self.resolve_clocks(value, is_word && self.is_among_lengths(value.span));
        self.review(value);
        (self.cursor.head, self.is_defining, self.may_bind) = (Span::default(), false, may_bind);
        if self.is_at_final_equals() {
            if self.cursor.rest().ends_with('?') {
                self.join_words(Likeness::Weak);
            }
            self.cursor = self.cursor.advanced(self.cursor.rest().len());
        }
        Ok(statement)
    }

    /// All the text as an expression, in which `=` only compares.
    pub fn whole_expression(mut self) -> Result<Node> {
        self.may_bind = true;
        let expression = self.expression()?;
        self.require_end()?;
        self.doubt.map_or(Ok(expression), Err)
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

    fn check_definition(&mut self, name: Symbol, parameters: &[Symbol], start: usize) {
        let span = self.cursor.since(start);
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = parameters.iter().find(|&parameter| !seen.insert(parameter)) {
            self.refuse(format!("`{name}` has two arguments named `{twice}`"), span);
        } else if Function::is_reserved(name.text()) {
            let message = format!(
                "this would replace the built-in `{name}`; to compare write `==`, and to solve an equation write `solve({name}(x) = 1/2, x, 0, 1)`"
            );
            self.refuse(message, span);
        }
    }

    /// A sign that touches its operand is no operator: `-x` is a value, and `- x` subtracts.
    fn is_at_continuation(&self) -> bool {
        let mut after_sign = self.cursor;
        if after_sign.take(&MINUS_SIGNS).or_else(|| after_sign.take(&['+'])).is_some() {
            return after_sign.is_at_space() || self.conversion_here(self.cursor).is_some();
        }
        let is_absolute = self.cursor.is_at("|")
            && !self.cursor.advanced(1).is_at_space()
            && self
                .cursor
                .rest()
                .split(';')
                .next()
                .is_some_and(|it| it.matches('|').count() % 2 == 0);
        let after_name = self.cursor.advanced(self.cursor.name().len());
        let is_call = after_name.at > self.cursor.at && !after_name.is_at_space();
        let is_operator = infix_at(self.cursor).is_some_and(|(found, _)| found != Infix::Equal)
            || self.conversion_here(self.cursor).is_some();
        is_operator && !is_call && !is_absolute
    }

    /// People end a sum with `=` or `= ?`. After a formula token and a space, it is RPN's comparison.
    fn is_at_final_equals(&self) -> bool {
        let cursor = self.cursor.past_spaces();
        cursor.rest() == "= ?"
            || cursor.rest() == "=" && (self.facts.has_spaced_operator || !cursor.follows_space())
    }

    pub(super) fn expression(&mut self) -> Result<Node> {
        self.binding(Precedence::Conversion)
    }

    /// An expression whose operators bind at least so tightly.
    pub(super) fn binding(&mut self, loosest: Precedence) -> Result<Node> {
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
    fn operations(&mut self, mut first: Node, loosest: Precedence) -> Result<Node> {
        let (mut links, depth) = (Vec::new(), self.depth);
        loop {
            let mut cursor = self.cursor.past_spaces();
            if (self.open == 0 && rpn_binding(cursor).is_some()) || self.is_at_final_equals() {
                break;
            }
            if let Some((phrase, length)) = phrase_at(cursor) {
                let left = links.last().map_or(&first, |link: &Link| &link.operand);
                if phrase.precedence < loosest || !phrase.takes(left) {
                    break;
                }
                let left = Node::chain(first, std::mem::take(&mut links));
                let span = cursor.advance(length);
                self.cursor = cursor;
                self.descend()?;
                first = self.phrase(left, phrase, span)?;
                continue;
            }
            if let Some(keyword) = self.conversion_here(cursor) {
                if loosest > Precedence::Conversion {
                    break;
                }
                let value = Node::chain(first, std::mem::take(&mut links));
                self.cursor = cursor;
                self.descend()?;
                first = self.conversion(value, keyword)?;
                continue;
            }
            let binds = |&(operator, _): &(Infix, usize)| {
                operator.precedence() >= loosest && !(self.is_in_bars && operator == Infix::BitOr)
            };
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
            links.extend(link.by_calendar());
        }
        self.depth = depth;
        Ok(Node::chain(first, links))
    }

    pub(super) fn note_operator(&mut self, span: Span) {
        let mut start = self.cursor;
        start.at = span.range().start;
        let end = start.advanced(span.range().len());
        // To RPN, a list's bracket ends a word as a space does.
        let is_word = (start.follows_space() || start.before().ends_with(']'))
            && (end.is_at_space() || end.is_at("["));
        if self.open == 0 && start.follows_space() && end.is_at_space() {
            self.facts.has_spaced_operator = true;
        } else if is_word && self.sealed == 0 {
            self.facts.likeness = self.facts.likeness.max(Likeness::Strong);
        }
    }

    /// Notes a form that makes one operand of several words.
    pub(super) fn join_words(&mut self, likeness: Likeness) {
        if self.sealed == 0 {
            self.facts.joins_words = true;
            self.facts.likeness = self.facts.likeness.max(likeness);
        }
    }

    /// Notes text with two meanings. `right` is the first spelling that the message shows for it.
    pub(super) fn doubt(&mut self, message: String, span: Span, right: impl Into<String>) {
        self.doubt.get_or_insert_with(|| {
            let (error, right) = (self.cursor.error(message, span), right.into());
            // A long piece is cut short in messages.
            if right.contains('…') {
                error
            } else {
                error.suggesting(self.cursor.text(span), right)
            }
        });
    }

    /// The same where there is no one spelling to offer.
    fn refuse(&mut self, message: String, span: Span) {
        self.doubt.get_or_insert_with(|| self.cursor.error(message, span));
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend()?;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        let here = self.cursor.since(self.cursor.at);
        limits::FORMULA.check(self.depth).map_err(|error| self.cursor.locate(error, here))
    }
}

pub(super) fn unary(operator: Unary, span: Span, operand: Node) -> Node {
    Node { span: span.to(operand.span), kind: Kind::Unary(operator, span, Box::new(operand)) }
}

/// The infix operator with the longest spelling that starts here, and that length.
pub(super) fn infix_at(cursor: Cursor) -> Option<(Infix, usize)> {
    let spelled = Infix::ALL.iter().flat_map(|&operator| {
        let found = operator.spellings().iter().filter(move |spelling| cursor.is_at(spelling));
        found.map(move |spelling| (operator, spelling.len()))
    });
    spelled.max_by_key(|&(_, length)| length).or_else(|| operator_at(cursor))
}

/// Whether an operand with no sign starts here.
pub(super) fn starts_operand(cursor: Cursor) -> bool {
    starts_number(cursor)
        || starts_amount(cursor)
        || matches!(cursor.peek(), Some('(' | '[' | '$' | '√' | '"' | '“' | '„'))
        || !(cursor.name().is_empty() || is_at_keyword(cursor))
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
