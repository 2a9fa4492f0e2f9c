//! What is wrong with a formula, and what in it can be read in two ways.

use super::operators::{Infix, MINUS_SIGNS, Precedence, Unary};
use super::parser::{Parser, starts_operand};
use super::tree::{Kind, Link, Node};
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
            (found, _) => format!("a value is missing before `{found}`"),
        };
        self.cursor.error(message, span)
    }

    pub(super) fn missing_operator(&self) -> Error {
        let span = self.next_piece();
        let found = self.cursor.quote(span);
        let after = self.cursor.advanced(span.range().len()).past_spaces();
        let fault = |message: &str| self.cursor.error(message, span);
        let before = self.cursor.before().trim_end();
        let follows_number = before.ends_with(|last: char| last.is_ascii_digit());
        let is_unit = self.cursor.units().is_unit(&found);
        match found.as_str() {
            ")" => fault("this `)` has no `(` to close"),
            "," => fault("a comma separates only a function's arguments and a list's items"),
            ";" => fault("a `;` separates only the formulas of a whole line"),
            "x" | "X" if after.is_at_digit() => fault("`x` is a variable here")
                .with_hint("to multiply, write `*`")
                .suggesting(&found, "*"),
            name if is_name(name)
                && follows_number
                && self.conversion_here(after).is_some()
                && let Err(unknown) = self.cursor.units().parse(name) =>
            {
                self.cursor.locate(unknown, span)
            }
            name if is_name(name)
                && !is_unit
                && !after.is_at("(")
                && !self.cursor.is_variable(name) =>
            {
                fault(&format!("`{name}` has no meaning here; it is no operator, unit or variable"))
            }
            _ if starts_operand(self.cursor) => {
                fault(&format!("an operator is missing before `{found}`"))
            }
            _ => fault(&format!("`{found}` has no meaning here in a formula")),
        }
    }

    /// Notes `6/2(1+2)` and `1 < 2 < 3`.
    pub(super) fn check_link(&mut self, first: &Node, earlier: &[Link], link: &Link) {
        let quote = |span| self.cursor.quote(span);
        let previous = earlier.last().map_or(first, |earlier| &earlier.operand);
        let (left, sign) = (|| quote(first.span.to(previous.span)), self.cursor.text(link.span));
        let is_comparison = |link: &Link| link.operator.precedence() == Precedence::Comparison;
        let (message, start, right) = if let Infix::Divide | Infix::FloorDivide | Infix::Modulo =
            link.operator
            && let Kind::Chain(divisor, factors) = &link.operand.kind
            && let [second @ Link { operator: Infix::Implied, .. }, ..] = &factors[..]
        {
            let sign = match link.operator {
                Infix::Modulo => " mod ",
                operator => operator.spellings()[0],
            };
            let is_product = |link: &&Link| link.operator.precedence() >= Precedence::Product;
            let start =
                earlier.iter().rfind(|link| !is_product(link)).map_or(first, |it| &it.operand);
            let dividend = quote(start.span.to(previous.span));
            let (divisor, rest) = (quote(divisor.span), quote(second.span.to(link.operand.span)));
            let right = format!("({dividend}{sign}{divisor})*{rest}");
            let other = format!("{dividend}{sign}({divisor}*{rest})");
            (format!("this can mean two things; write `{right}` or `{other}`"), start, right)
        } else if is_comparison(link)
            && let Some(last) = earlier.last().filter(|last| is_comparison(last))
            && !(self.is_algebra && link.continues(last))
        {
            let (left, middle, last) = (left(), quote(previous.span), quote(link.operand.span));
            let right = format!("{left} and {middle} {sign} {last}");
            (
                format!("comparisons don't chain; write `{right}`, or `({left}) {sign} {last}`"),
                first,
                right,
            )
        } else {
            return;
        };
        self.doubt(message, start.span.to(link.operand.span), right);
    }

    /// Notes `sin 2x`.
    pub(super) fn check_implied(&mut self, left: &Node, right: &Node) {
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
                self.doubt(message, left.span.to(right.span), format!("{name}({a}*{b})"));
            }
            _ => {}
        }
    }

    /// Notes `5!!` and `17%-5`.
    pub(super) fn check_postfix(&mut self, operand: &Node, operator: Unary) {
        let text = || self.cursor.quote(operand.span);
        let mut after = self.cursor;
        let (message, right) = match (operator, &operand.kind) {
            (Unary::Factorial, Kind::Unary(Unary::Factorial, ..)) => {
                let right = format!("({})!", text());
                (format!("walc has no double factorial; for two factorials write `{right}`"), right)
            }
            (Unary::Percent, _) if after.take(&MINUS_SIGNS).is_some() => {
                let last = after.take_while(|next| next.is_alphanumeric() || next == '.');
                if last.is_empty() || after.peek() == Some('%') {
                    return;
                }
                let (right, other) =
                    (format!("{} mod -{last}", text()), format!("{}% - {last}", text()));
                (format!("this can mean two things; write `{right}` or `{other}`"), right)
            }
            _ => return,
        };
        self.doubt(message, after.since(operand.span.range().start), right);
    }

    /// Notes `max(1,000)` and `sum(1,200, 3,500)`, where a comma may group digits.
    pub(super) fn check_commas(&mut self, items: &[Node]) {
        let gap = |pair: &[Node]| pair[1].span.range().start - pair[0].span.range().end;
        let is_any_spaced = items.windows(2).any(|pair| gap(pair) > 1);
        let is_grouping = |pair: &&[Node]| {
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
            self.doubt(message, pair[0].span.to(pair[1].span), format!("{before}{after}"));
        }
    }
}
