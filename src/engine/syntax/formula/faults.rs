//! What is wrong with a formula, and what in it can be read in two ways.

use super::numbers::starts_number;
use super::operators::{Infix, MINUS_SIGNS, Precedence, Unary};
use super::parser::{Parser, starts_operand};
use super::tree::{Expression, Kind, Link};
use crate::engine::error::Error;
use crate::engine::source::Span;
use crate::engine::value::{Value, is_name};

impl Parser<'_> {
    /// The next name, number or character.
    fn next_piece(&self) -> Span {
        let mut cursor = self.cursor;
        if cursor.take_while(|next| next.is_alphanumeric() || next == '.').is_empty() {
            cursor = cursor.advanced_one();
        }
        cursor.since(self.cursor.at)
    }

    pub(super) fn missing_operand(&self) -> Error {
        let span = self.next_piece();
        let message = match (self.cursor.quote(span).as_str(), self.cursor.before().trim_end()) {
            ("", before) => {
                let last = before.chars().next_back().map_or(0, char::len_utf8);
                let end = self.cursor.at - (self.cursor.before().len() - before.len());
                let span = Span::new(end - last, end);
                return match self.cursor.text(span) {
                    "(" => self.cursor.error("this `(` is never closed: end it with `)`", span),
                    _ => self.cursor.error("a value is missing at the end of the formula", span),
                };
            }
            (sign @ ("€" | "£" | "¥"), _) => format!("leave out the `{sign}`"),
            (found, _) => format!("a value is missing before `{found}`"),
        };
        self.cursor.error(message, span)
    }

    pub(super) fn missing_operator(&self) -> Error {
        let span = self.next_piece();
        let found = self.cursor.quote(span);
        let amount = self.cursor.before().trim_end_matches(|last: char| last.is_ascii_digit());
        let after = self.cursor.advanced(span.range().len()).past_spaces();
        let fault = |message: &str| self.cursor.error(message, span);
        match found.as_str() {
            ")" => fault("this `)` has no `(` to close"),
            "," => fault("a comma separates only a function's arguments and a list's items"),
            _ if amount.ends_with('$') && starts_number(self.cursor) => {
                fault("`$` names a field of a row; for an amount, leave it out")
            }
            "x" | "X" if starts_number(after) => {
                fault("`x` is no operator").with_hint("to multiply, write `*`")
            }
            name if self.cursor.units().is_unit(name)
                && self.cursor.before().trim_end().ends_with(')') =>
            {
                fault("a unit counts only after a number")
                    .with_hint(format!("to give a result one, write `* 1 {name}`"))
            }
            name if is_name(name)
                && after.is_at("to")
                && let Err(unknown) = self.cursor.units().parse(name) =>
            {
                self.cursor.locate(unknown, span)
            }
            _ if starts_operand(self.cursor) => {
                fault(&format!("an operator is missing before `{found}`"))
            }
            _ => fault(&format!("`{found}` has no meaning here in a formula")),
        }
    }

    /// Notes `6/2(1+2)` and `1 < 2 < 3`.
    pub(super) fn check_link(&mut self, first: &Expression, earlier: &[Link], link: &Link) {
        let quote = |span| self.cursor.quote(span);
        let previous = earlier.last().map_or(first, |earlier| &earlier.operand);
        let (left, sign) = (|| quote(first.span.to(previous.span)), self.cursor.text(link.span));
        let is_comparison = |link: &Link| link.operator.precedence() == Precedence::Comparison;
        let message = if let Infix::Divide | Infix::FloorDivide | Infix::Modulo = link.operator
            && let Kind::Chain(divisor, factors) = &link.operand.kind
            && let [second @ Link { operator: Infix::Implied, .. }, ..] = &factors[..]
        {
            let sign = if link.operator == Infix::Modulo { " mod " } else { sign };
            let is_product = |link: &&Link| link.operator.precedence() >= Precedence::Product;
            let dividend = match earlier.iter().rfind(|link| !is_product(link)) {
                Some(looser) => quote(looser.operand.span.to(previous.span)),
                None => left(),
            };
            let (divisor, rest) = (quote(divisor.span), quote(second.span.to(link.operand.span)));
            format!(
                "this can mean two things; write `({dividend}{sign}{divisor})*{rest}` or `{dividend}{sign}({divisor}*{rest})`"
            )
        } else if is_comparison(link) && earlier.last().is_some_and(is_comparison) {
            let (left, middle, right) = (left(), quote(previous.span), quote(link.operand.span));
            format!(
                "comparisons don't chain; write `{left} and {middle} {sign} {right}`, or `({left}) {sign} {right}`"
            )
        } else {
            return;
        };
        self.doubt(message, link.span.to(link.operand.span));
    }

    /// Notes `sin 2x`.
    pub(super) fn check_implied(&mut self, left: &Expression, right: &Expression) {
        match &left.kind {
            Kind::Unary(Unary::Negate, _, inner) => self.check_implied(inner, right),
            Kind::Call(name, _, arguments)
                if let [argument] = &arguments[..]
                    && argument.span.range().end == left.span.range().end =>
            {
                let (a, b) = (self.cursor.quote(argument.span), self.cursor.quote(right.span));
                let message = format!(
                    "this can mean two things; write `{name}({a}*{b})` or `{name}({a})*{b}`"
                );
                self.doubt(message, left.span.to(right.span));
            }
            _ => {}
        }
    }

    /// Notes `5!!` and `17%-5`.
    pub(super) fn check_postfix(&mut self, operand: &Expression, operator: Unary, span: Span) {
        let text = || self.cursor.quote(operand.span);
        let mut after = self.cursor;
        let message = match (operator, &operand.kind) {
            (Unary::Factorial, Kind::Unary(Unary::Factorial, ..)) => {
                format!("walc has no double factorial; for two factorials write `({})!`", text())
            }
            (Unary::Percent, _) if after.take(&MINUS_SIGNS).is_some() => {
                let right = after.take_while(|next| next.is_alphanumeric() || next == '.');
                if right.is_empty() || after.peek() == Some('%') {
                    return;
                }
                let left = text();
                format!(
                    "this can mean two things; write `{left} mod -{right}` or `{left}% - {right}`"
                )
            }
            _ => return,
        };
        self.doubt(message, operand.span.to(span));
    }

    /// Notes `max(1,000)` and `sum(1,200, 3,500)`, where a comma may group digits.
    pub(super) fn check_commas(&mut self, items: &[Expression]) {
        let gap = |pair: &[Expression]| pair[1].span.range().start - pair[0].span.range().end;
        let is_any_spaced = items.windows(2).any(|pair| gap(pair) > 1);
        let is_grouping = |pair: &&[Expression]| {
            let (before, after) = (self.cursor.text(pair[0].span), self.cursor.text(pair[1].span));
            gap(pair) == 1
                && before.ends_with(|last: char| last.is_ascii_digit())
                && !matches!(
                    pair[0].kind,
                    Kind::Name(_) | Kind::Rpn | Kind::Literal(Value::Text(_))
                )
                && after.bytes().take_while(u8::is_ascii_digit).count() == 3
                && (is_any_spaced || after.starts_with('0'))
        };
        if let Some(pair) = items.windows(2).find(is_grouping) {
            let (before, after) =
                (self.cursor.quote(pair[0].span), self.cursor.quote(pair[1].span));
            let message = format!(
                "this comma can mean two things; write `{before}{after}` for one value, or `{before}, {after}` for two"
            );
            self.doubt(message, pair[0].span.to(pair[1].span));
        }
    }
}
