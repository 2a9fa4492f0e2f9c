//! Reading products with no sign, and the signs and powers of their factors.

use super::facts::Likeness;
use super::numerals::numeral_end;
use super::operators::{Infix, MINUS_SIGNS, Unary};
use super::parser::{Parser, infix_at, starts_operand, unary};
use super::phrases::{is_at_keyword, phrase_at};
use super::symbols::is_letter;
use super::tree::{Kind, Link, Node};
use crate::engine::error::Result;
use crate::engine::functions::{Constant, Function};
use crate::engine::source::Span;
use crate::engine::syntax::token;
use crate::engine::value::{Symbol, Value};

impl Parser<'_> {
    /// `2pi`, `2(3+4)`, `(a)(b)`, `(4)2.5`, `2!3!` and `2 pi r`.
    pub(super) fn implied_product(&mut self) -> Result<Node> {
        let (first, mut links) = (self.prefixed()?, Vec::<Link>::new());
        loop {
            let left = links.last().map_or(&first, |link| &link.operand);
            let is_name = !self.cursor.name().is_empty() && !is_at_keyword(self.cursor);
            let is_joined = is_name
                || matches!(self.cursor.peek(), Some('(' | '√'))
                || self.cursor.is_at_digit() && self.cursor.before().ends_with([')', '!']);
            if !is_joined && !self.take_gap(left, !links.is_empty()) {
                return Ok(Node::chain(first, links));
            }
            self.factor_start = self.cursor.at;
            let operand = self.prefixed()?;
            self.check_implied(left, &operand);
            links.push(Link { operator: Infix::Implied, span: operand.span, operand });
        }
    }

    /// Takes the space before a further factor. It multiplies after a number, and after other
    /// values only where the text is plainly a formula.
    fn take_gap(&mut self, left: &Node, is_in_product: bool) -> bool {
        let next = self.cursor.past_spaces();
        let (name, after) = (next.name(), next.advanced(next.name().len()));
        let is_name = !name.is_empty() && !is_at_keyword(next) && !matches!(name, "true" | "false");
        if self.is_in_list || !(is_name || matches!(next.peek(), Some('(' | '√'))) {
            return false;
        }
        let follows_number = left.unsigned().number().is_some();
        let is_formula = self.facts.has_spaced_operator || self.open > 0;
        let can_be_factor = match &left.unsigned().kind {
            Kind::Name(_) | Kind::Group(_) | Kind::Unary(Unary::Root, ..) => true,
            Kind::Chain(_, links) => links.iter().all(|link| link.operator == Infix::Power),
            _ => false,
        };
        // As in `x^2 y` and `F L^3`.
        let has_power =
            matches!(left.unsigned().kind, Kind::Chain(..)) || is_letter(name) && after.is_at("^");
        let is_known = Constant::is_factor(name) || is_letter(name) || next.is_variable(name);
        // In `5 kmm to mi` a unit is misspelled.
        let is_unit = is_name && !is_known && self.conversion_here(after.past_spaces()).is_some();
        if is_unit
            || !(follows_number || can_be_factor && (is_in_product || is_formula || has_power))
        {
            return false;
        }
        // As in `x^2 sin x`.
        let is_applied = Function::is_reserved(name) && is_letter(after.past_spaces().name());
        let is_call = after.is_at("(")
            || is_applied
            || after.rest().starts_with(['^', '²']) && Function::with_powers(name).is_some();
        if is_name && !is_call && self.open == 0 {
            self.facts.spaced_factors.push(Symbol::new(name));
        }
        self.join_words(match name {
            _ if name.contains(char::is_uppercase) => Likeness::None,
            _ if !follows_number && !has_power => Likeness::None,
            _ if !follows_number => Likeness::Weak,
            _ if name.is_empty() || Constant::named(name) == Some(Constant::Pi) => Likeness::Strong,
            _ => Likeness::Weak,
        });
        self.facts.respellings.push((next.since(self.cursor.at), "*".to_owned()));
        self.cursor = next;
        true
    }

    /// `-x`, `√x`, `~x`, `sin 1`, or else a power with its unit and its uncertainty.
    pub(super) fn prefixed(&mut self) -> Result<Node> {
        self.cursor.skip_spaces();
        if let Some(span) = self.cursor.take(&['+']) {
            let operand = self.nested(Self::prefixed)?;
            return Ok(Node { span: span.to(operand.span), kind: Kind::Group(Box::new(operand)) });
        }
        let signs: [(&[char], _); 2] = [(&MINUS_SIGNS, Unary::Negate), (&['√'], Unary::Root)];
        for (sign, operator) in signs {
            if let Some(span) = self.cursor.take(sign) {
                self.note_operator(span);
                return Ok(unary(operator, span, self.nested(Self::prefixed)?));
            }
        }
        if self.is_at_complement() {
            let span = self.cursor.advance(1);
            return Ok(Node::call("BNOT", span, vec![self.nested(Self::prefixed)?]));
        }
        let value = self.power()?;
        let value = match &value.kind {
            Kind::Chain(_, links) if links.iter().all(|link| link.operator == Infix::Power) => {
                self.with_unit(value, true)?
            }
            Kind::Group(_) | Kind::Call(..) | Kind::Name(_) | Kind::Rpn | Kind::List(_) => {
                self.with_unit(value, false)?
            }
            _ => value,
        };
        let value = self.take_ago(value);
        self.with_uncertainty(value)
    }

    /// Before a number, `~` makes it approximate, unless an operator on bits is beside it.
    fn is_at_complement(&self) -> bool {
        if !self.cursor.is_at("~") {
            return false;
        }
        let end = numeral_end(self.cursor);
        let digits = self.cursor.text(end.since(self.cursor.at + 1));
        if digits.is_empty() {
            return starts_operand(end) && !end.is_at("~") && !end.name().starts_with("inf_");
        }
        let before = self.cursor.before().trim_end();
        let mut spellings =
            Infix::ALL.iter().filter(|it| it.is_on_bits()).flat_map(|it| it.spellings());
        !self.is_in_bars
            && !digits.contains('.')
            && (spellings.any(|spelling| before.ends_with(spelling))
                || infix_at(end.past_spaces()).is_some_and(|(operator, _)| operator.is_on_bits()))
    }

    fn power(&mut self) -> Result<Node> {
        let base = self.postfixed()?;
        let mut cursor = self.cursor.past_spaces();
        let Some((Infix::Power, length)) = infix_at(cursor) else {
            return Ok(base);
        };
        let span = cursor.advance(length);
        self.cursor = cursor;
        self.note_operator(span);
        let outer = std::mem::replace(&mut self.is_exponent, true);
        let exponent = self.nested(Self::prefixed)?;
        self.is_exponent = outer;
        Ok(Node::binary(base, Infix::Power, span, exponent))
    }

    /// `4 ± 0.2`, which binds as tightly as the literal `4±0.2`. A unit at its end is for both.
    fn with_uncertainty(&mut self, mut value: Node) -> Result<Node> {
        let mut cursor = self.cursor.past_spaces();
        let sign = ["±", "+/-"].into_iter().find(|sign| cursor.is_at(sign));
        let Some(sign) = sign.filter(|_| !self.is_exponent) else {
            return Ok(value);
        };
        let span = cursor.advance(sign.len());
        self.cursor = cursor;
        self.note_operator(span);
        let deviation = self.nested(Self::prefixed)?;
        if value.is_plain() && deviation.quantity().is_some() {
            value = Node::call("UNIT", deviation.span, vec![value, deviation.clone()]);
        }
        Ok(Node::call("PLUSMINUS", span, vec![value, deviation]))
    }

    /// `x!`, `x²`, `15%` and `x°`.
    fn postfixed(&mut self) -> Result<Node> {
        let (mut value, depth) = (self.operand()?, self.depth);
        loop {
            let start = self.cursor.at;
            if let Some(digits) = self.cursor.take_superscript() {
                let operand = self.literal(&digits, start)?;
                let link = Link { operator: Infix::Power, span: operand.span, operand };
                value = Node::chain(value, vec![link]);
            } else if let Some((operator, span)) = self.take_postfix() {
                self.check_postfix(&value, operator);
                value = self.percentage(&value, operator).unwrap_or_else(|| Node {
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
        let percent = cursor.past_phrase("percent").or_else(|| cursor.past_phrase("per cent"));
        if let Some(end) = percent.filter(|end| is_spaced && !end.is_at("(")) {
            self.join_words(Likeness::Weak);
            self.cursor = end;
            return Some((Unary::Percent, end.since(cursor.at)));
        }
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
        let is_formula = self.open > 0 || self.facts.has_spaced_operator;
        if is_spaced && !is_formula && !later.is_at("of") && phrase_at(later).is_none() {
            return None;
        }
        self.cursor = cursor;
        Some((operator, span))
    }

    /// `15%` as the literal that it is in RPN.
    fn percentage(&self, number: &Node, operator: Unary) -> Option<Node> {
        let (Kind::Literal(Value::Number(_)), Unary::Percent) = (&number.kind, operator) else {
            return None;
        };
        let text = format!("{}%", self.cursor.text(number.span));
        let value = token::literal(&text, self.cursor.literals()).ok()??;
        let span = self.cursor.since(number.span.range().start);
        Some(Node { kind: Kind::Literal(value), span })
    }
}
