//! Reading a formula's operands: names, calls, strings, lists and parentheses.

use super::facts::Facts;
use super::numerals::starts_number;
use super::operators::{Infix, MINUS_SIGNS};
use super::parser::{Parser, starts_operand};
use super::symbols::{HiddenUnits, algebra, is_letter};
use super::tree::{Kind, Node};
use super::unit::UnitText;
use crate::engine::error::Result;
use crate::engine::functions::{Constant, Definition, Family, Function};
use crate::engine::number;
use crate::engine::source::Span;
use crate::engine::syntax::lexer::{Lexeme, Lexer};
use crate::engine::syntax::{Algebra, token};
use crate::engine::value::{Symbol, Value, quoted_length};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    Group,
    Arguments,
    List,
    Bars,
}

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Result<Node> {
        let start = self.cursor.at;
        if let Some(value) = self.date_phrase()? {
            return Ok(value);
        } else if let Some(amount) = self.amount()? {
            return Ok(amount);
        } else if starts_number(self.cursor) {
            return self.number();
        }
        let kind = if let Some(text) = self.take_string()? {
            Kind::Literal(Value::text(text)?)
        } else if let Some(length) = quoted_length(self.cursor.rest()) {
            let span = self.cursor.advance(length);
            return self.literal(self.cursor.text(span), start);
        } else if self.take_rpn() {
            Kind::Rpn
        } else if self.cursor.peek() == Some('(') {
            self.group()?
        } else if self.cursor.peek() == Some('[') {
            self.list()?
        } else if self.cursor.peek() == Some('|') {
            self.absolute_value()?
        } else if self.cursor.name().is_empty() {
            return Err(self.missing_operand());
        } else {
            self.named()?
        };
        Ok(Node { kind, span: self.cursor.since(start) })
    }

    pub(super) fn take_string(&mut self) -> Result<Option<String>> {
        if !matches!(self.cursor.peek(), Some('"' | '“' | '„')) {
            return Ok(None);
        }
        match self.lexer().next() {
            Some((Lexeme::Text, span)) => {
                self.cursor.advance(span.range().len());
                let text = token::unquote(self.cursor.text(span));
                text.map(Some).map_err(|error| self.cursor.locate(error, span))
            }
            _ => Err(self.cursor.error("this string is never closed", self.cursor.rest_span())),
        }
    }

    fn lexer(&self) -> Lexer<'_> {
        Lexer::within(&self.cursor.source.text, self.cursor.rest_span())
    }

    /// Takes an operand that the RPN reader is to read.
    fn take_rpn(&mut self) -> bool {
        let mut after = self.cursor;
        let length = match after.take(&['$', '\\']) {
            Some(_) if !after.name().is_empty() => Some(1 + after.name().len()),
            Some(_) if self.cursor.is_at("$") && after.is_at_digit() => {
                Some(1 + after.take_digits().len())
            }
            Some(_) => None,
            None => self.bracketed_length(),
        };
        length.map(|length| self.cursor.advance(length)).is_some()
    }

    /// The length of a list or set of nothing but literals, or of a block that is an argument.
    fn bracketed_length(&self) -> Option<usize> {
        let is_block = self.has_commas && self.cursor.rest().starts_with(['{', '«']);
        if !is_block && !self.cursor.is_at("[") && !self.cursor.rest().starts_with("set[") {
            return None;
        }
        let mut open = 0;
        for (lexeme, span) in self.lexer() {
            match lexeme {
                Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock => open += 1,
                Lexeme::CloseList | Lexeme::CloseBlock => open -= 1,
                Lexeme::Word if !is_block => {
                    _ = token::literal(self.cursor.text(span), self.cursor.literals()).ok()??
                }
                _ => {}
            }
            if open == 0 {
                return Some(span.range().end - self.cursor.at);
            }
        }
        None
    }

    /// With commas, `[1, 2 - 3]` looks like a formula. Without, `[2 - 3]` or `[10 min]` tells nothing.
    fn list(&mut self) -> Result<Kind> {
        let Facts { joins_words, likeness, .. } = self.facts;
        let (units, functions) = (self.facts.spaced_units.len(), self.facts.spaced_functions.len());
        let items = self.items(']')?;
        if items.len() < 2 && !matches!(items[..], [Node { kind: Kind::List(_), .. }]) {
            let facts = &mut self.facts;
            (facts.joins_words, facts.likeness) = (joins_words, likeness);
            facts.spaced_units.truncate(units);
            facts.spaced_functions.truncate(functions);
        }
        Ok(Kind::List(items))
    }

    fn group(&mut self) -> Result<Kind> {
        if let Some(quaternion) = self.take_quaternion() {
            return Ok(Kind::Literal(quaternion));
        }
        let opener = self.cursor.advance(1);
        let inner = self.inside(Brackets::Group, Self::expression)?;
        self.close(opener, ')')?;
        Ok(Kind::Group(Box::new(inner)))
    }

    fn absolute_value(&mut self) -> Result<Kind> {
        let opener = self.cursor.advance(1);
        let inner = self.inside(Brackets::Bars, Self::expression)?;
        self.close(opener, '|')?;
        Ok(Kind::Call(Symbol::new("ABS"), opener, vec![inner]))
    }

    /// `(1+2i+3j)`. With an `i` beside them, `j` and `k` are plainly a quaternion's.
    fn take_quaternion(&mut self) -> Option<Value> {
        let mut after = self.cursor.advanced(1);
        let text = after.take_while(|next| next.is_ascii_alphanumeric() || "+-./~".contains(next));
        after.take(&[')']).filter(|_| text.matches(['i', 'j', 'k']).count() > 1)?;
        let number = number::parse(text).ok()??;
        self.cursor = after;
        Some(number.into())
    }

    fn named(&mut self) -> Result<Kind> {
        let name = self.cursor.name();
        let span = self.cursor.advance(name.len());
        if let "true" | "false" = name {
            return Ok(Kind::Literal(Value::Bool(name == "true")));
        }
        if let Some(power) = self.function_power(name, span)? {
            return Ok(power);
        }
        let call = self.call_of(name, span)?;
        Ok(call.unwrap_or_else(|| {
            self.facts.names.push(Symbol::new(name));
            Kind::Name(Symbol::new(name))
        }))
    }

    /// The call of a name that has been read, if its arguments follow.
    fn call_of(&mut self, name: &str, span: Span) -> Result<Option<Kind>> {
        let (symbol, later) = (Symbol::new(name), self.cursor.past_spaces());
        if self.is_bound_later(name) {
            return Ok(None);
        } else if self.cursor.peek() == Some('(') {
            return Ok(Some(Kind::Call(symbol, span, self.arguments(symbol)?)));
        }
        let is_signed =
            later.rest().starts_with(MINUS_SIGNS) && !later.advanced_one().is_at_space();
        let has_operand = starts_operand(later) || (is_signed && Function::is_reserved(name));
        if !self.cursor.is_at_space() || !has_operand || self.is_factor(symbol, span) {
            return Ok(None);
        }
        self.note_operator(self.cursor.since(span.range().start));
        self.cursor = later;
        let is_exponent = std::mem::take(&mut self.is_exponent);
        let arguments = match later.peek() {
            Some('(') => self.items(')')?,
            _ => vec![self.nested(Self::prefixed)?],
        };
        self.is_exponent = is_exponent;
        if arguments.len() < 2 && self.sealed == 0 {
            self.facts.spaced_functions.push(symbol);
        }
        Ok(Some(Kind::Call(symbol, span, arguments)))
    }

    /// Whether it is the letter that a later argument makes the variable, as in
    /// `integrate(x sin(x), x, 0, 1)`. That is no function.
    fn is_bound_later(&self, name: &str) -> bool {
        const LONGEST_CALL: usize = 1000;
        let rest = self.cursor.rest();
        let mut later = rest[..rest.floor_char_boundary(LONGEST_CALL)].split(',').skip(1);
        self.has_commas
            && is_letter(name)
            && !self.cursor.is_variable(name)
            && !starts_number(self.cursor.past_spaces())
            && later.any(|piece| piece.split(')').next().is_some_and(|it| it.trim() == name))
    }

    /// Whether a name before a space is a value, as in `2 pi r` and `x km`, and no function.
    fn is_factor(&self, name: Symbol, span: Span) -> bool {
        let (text, later) = (name.text(), self.cursor.past_spaces());
        match self.cursor.cx.variable(name) {
            _ if starts_number(later) || Function::is_reserved(text) => false,
            Some(Value::Block(_)) => false,
            _ if is_letter(text) && self.factor_start == span.range().start => true,
            _ if self.cursor.is_parameter(text) => {
                !later.is_variable(later.name()) && UnitText::after_number(later, false).is_some()
            }
            // `max (1, 2)` still works beside a variable `max`.
            Some(_) => !later.is_at("(") || is_letter(text),
            None if self.cursor.is_variable(text) => false,
            None if is_letter(text) && self.is_among_factors(text) => true,
            None => Constant::is_factor(text) || text == "i",
        }
    }

    /// Whether a letter with no value, which has just been read, would take in too much as a
    /// function. It would in `1/x sin(x)`, `2^n x` and `m g h`.
    fn is_among_factors(&self, letter: &str) -> bool {
        let next = self.cursor.past_spaces();
        let third = next.advanced(next.name().len()).past_spaces();
        let before = self.cursor.before().trim_end_matches(letter).trim_end();
        (is_letter(next.name()) || Function::is_reserved(next.name()))
            && before.ends_with(['/', '^'])
            || is_letter(next.name()) && is_letter(third.name())
    }

    /// `sin^2(x)` and `sin² x`. As in print, `sin^-1` is the inverse.
    fn function_power(&mut self, name: &str, span: Span) -> Result<Option<Kind>> {
        let (before, mut after) = (self.cursor, self.cursor);
        let digits = after.take_superscript().or_else(|| {
            after.take(&['^'])?;
            let sign = after.take(&MINUS_SIGNS).map_or("", |_| "-");
            Some(after.take_digits()).filter(|it| !it.is_empty()).map(|it| format!("{sign}{it}"))
        });
        let function = digits.as_ref().and_then(|_| Function::with_powers(name));
        let Some((digits, function)) = digits.zip(function).filter(|_| !before.is_variable(name))
        else {
            return Ok(None);
        };
        let Definition { inverse, family, .. } = function.definition();
        let inverse = inverse.filter(|_| digits == "-1" && *family == Family::Trigonometry);
        self.cursor = after;
        let exponent = self.literal(&digits, before.at)?;
        let Some(kind) = self.call_of(inverse.map_or(name, |it| it.name()), span)? else {
            self.cursor = before;
            return Ok(None);
        };
        let call = Node { kind, span: self.cursor.since(span.range().start) };
        Ok(Some(match inverse {
            Some(_) => call.kind,
            None => Node::binary(call, Infix::Power, exponent.span, exponent).kind,
        }))
    }

    /// A call's arguments.
    fn arguments(&mut self, function: Symbol) -> Result<Vec<Node>> {
        let (outer, words) = ((self.may_bind, self.is_algebra), self.cursor.cx.words);
        self.may_bind |= words(function.text()).after_variable.is_some();
        self.is_algebra |= algebra(function, 1, words) == Some(Algebra::Symbols);
        let arguments = self.arguments_with_symbols(function);
        (self.may_bind, self.is_algebra) = outer;
        arguments
    }

    /// They are read again if a unit among them turns out to be a symbol.
    fn arguments_with_symbols(&mut self, function: Symbol) -> Result<Vec<Node>> {
        let (start, doubt) = (self.cursor, self.doubt.clone());
        let arguments = self.items(')')?;
        let is_first_reading =
            matches!(self.hidden_units, HiddenUnits::None | HiddenUnits::Letters);
        let hidden = HiddenUnits::for_call(function, &arguments, self.cursor.cx.words);
        let Some(hidden) = hidden.filter(|it| is_first_reading && *it != self.hidden_units) else {
            return Ok(arguments);
        };
        (self.cursor, self.doubt) = (start, doubt);
        let outer = std::mem::replace(&mut self.hidden_units, hidden);
        let arguments = self.items(')');
        self.hidden_units = outer;
        arguments
    }

    /// What commas separate, from the opener that is next up to its closer.
    fn items(&mut self, closer: char) -> Result<Vec<Node>> {
        let opener = self.cursor.advance(1);
        let brackets = if closer == ']' { Brackets::List } else { Brackets::Arguments };
        let items = self.inside(brackets, |parser| {
            let mut items = Vec::new();
            while !items.is_empty() || parser.cursor.past_spaces().peek() != Some(closer) {
                items.push(parser.expression()?);
                parser.cursor.skip_spaces();
                if parser.cursor.take(&[',']).is_none() {
                    break;
                }
            }
            Ok(items)
        })?;
        self.close(opener, closer)?;
        self.check_commas(&items);
        Ok(items)
    }

    fn inside<T>(
        &mut self,
        brackets: Brackets,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = (self.has_commas, self.is_in_list, self.is_in_bars, self.is_exponent);
        self.has_commas = matches!(brackets, Brackets::Arguments | Brackets::List);
        self.is_in_list = brackets == Brackets::List;
        (self.is_in_bars, self.is_exponent) = (brackets == Brackets::Bars, false);
        let seal = usize::from(brackets != Brackets::List);
        (self.open, self.sealed) = (self.open + 1, self.sealed + seal);
        let inner = self.nested(read)?;
        (self.open, self.sealed) = (self.open - 1, self.sealed - seal);
        (self.has_commas, self.is_in_list, self.is_in_bars, self.is_exponent) = outer;
        Ok(inner)
    }

    fn close(&mut self, opener: Span, closer: char) -> Result<()> {
        self.cursor.skip_spaces();
        match self.cursor.take(&[closer]) {
            Some(_) => Ok(()),
            None if self.cursor.peek().is_some() => Err(self.missing_operator()),
            None => {
                let opening = self.cursor.text(opener);
                let message = format!("this `{opening}` is never closed: end it with `{closer}`");
                Err(self.cursor.error(message, opener))
            }
        }
    }
}
