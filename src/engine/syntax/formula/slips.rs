//! Warnings for a formula that has one meaning, which may not be its writer's.

use super::conversions::is_base_word;
use super::operators::Infix;
use super::parser::Parser;
use super::symbols::{algebra, is_letter};
use super::tree::{Kind, Link, Node};
use crate::engine::functions::{Constant, Function};
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real};
use crate::engine::settings::{DOUBLE_PRECISION, Settings};
use crate::engine::source::Span;
use crate::engine::syntax::Algebra;
use crate::engine::syntax::slips::{is_bits, tilde_on_bits};
use crate::engine::time::{self, Date};
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;
use crate::engine::warning::{Cause, Warning};

/// A longer piece is no slip of the hand, and would not fit in a message.
const LONGEST: usize = 60;

/// What is known of the two sides of an operator.
struct Operation<'a> {
    left: &'a Node,
    link: &'a Link,
    /// The texts of the two sides.
    a: &'a str,
    b: &'a str,
}

/// A warning's cause, its message up to the spelling, and that spelling.
type Slip = (Cause, String, String);

impl Parser<'_> {
    /// Notes the slips in a whole formula.
    pub(super) fn review(&mut self, value: &Node) {
        self.review_operations(value);
        self.warnings.extend(self.unit_or_symbol(value));
        self.warnings.extend(self.algebra_on_a_part(value));
        self.warnings.extend(value.parts().find_map(|part| self.unlikely_symbol(part)));
        self.warnings.extend(self.fraction_or_reciprocal(value));
        self.warnings.extend(self.leading_zero(value));
        self.warnings.extend(value.parts().find_map(|part| self.lookalike(part)));
        if let Some(name) = self.unset_constant(value) {
            let meaning = if name == "I" { "the imaginary unit" } else { "Euler's number" };
            let message = format!(
                "no variable is named `{name}`, so it is {meaning}; for a variable, write `{name} = …` first"
            );
            self.warnings.push(Warning::new(Cause::ConstantIsNoVariable, message));
        }
    }

    /// `factor x^2 - 1` subtracts 1 from the factors, as `sin x - 1` does from the sine.
    fn algebra_on_a_part(&self, value: &Node) -> Option<Warning> {
        let whole = self.cursor.text(value.span);
        let mut first = value;
        while let Kind::Chain(inner, _) = &first.kind {
            first = inner;
        }
        let Kind::Call(name, _, arguments) = &first.kind else { return None };
        let rest = whole.strip_prefix(name.text())?.strip_prefix(' ')?;
        algebra(*name, arguments.len(), self.cursor.cx.words)?;
        (first.span != value.span && whole.len() <= LONGEST).then(|| {
            let (part, right) = (self.cursor.text(first.span), format!("{name}({rest})"));
            let message = format!("`{part}` is worked out first; for all of it, write `{right}`");
            Warning::new(Cause::AlgebraOnAPart, message).suggesting(whole, right)
        })
    }

    /// In `deriv(ax^2, x)`, `integrate(sinx, x)` and `limit(f, x, infinity)`, a long name is one symbol.
    fn unlikely_symbol(&self, call: &Node) -> Option<Warning> {
        let Kind::Call(function, _, arguments) = &call.kind else { return None };
        algebra(*function, arguments.len(), self.cursor.cx.words)
            .filter(|it| *it != Algebra::AlsoNumbers)?;
        let named = arguments.get(1).map(Node::variables).unwrap_or_default();
        let letters: Vec<_> = match arguments.len() {
            1 => arguments[0].names().collect(),
            _ => named.clone(),
        };
        let respelled = |name: &str| {
            let mut letters = letters.iter().map(|it| it.text()).filter(|it| is_letter(it));
            let is_factor = |rest: &str| is_letter(rest) || rest == "e";
            match name {
                "oo" | "infinity" | "infty" => Some("inf".to_owned()),
                _ => letters.find_map(|x| match (name.strip_suffix(x), name.strip_prefix(x)) {
                    (Some(rest), _) if Function::is_reserved(rest) => Some(format!("{rest}({x})")),
                    (Some(rest), _) if is_factor(rest) => Some(format!("{rest}*{x}")),
                    (_, Some(rest)) if is_factor(rest) => Some(format!("{x}*{rest}")),
                    _ => None,
                }),
            }
        };
        let mut names = arguments.iter().flat_map(Node::names).filter(|it| !named.contains(it));
        names.find_map(|name| {
            let name = name.text();
            let is_symbol = !self.cursor.is_variable(name)
                && !self.cursor.is_parameter(name)
                && Constant::named(name).is_none();
            let right = respelled(name).filter(|_| is_symbol)?;
            let message = format!("`{name}` is read as one symbol; you may mean `{right}`");
            Some(Warning::new(Cause::LongSymbol, message).suggesting(name, right))
        })
    }

    /// `2t + 3t` is in tonnes, and `2m = 6` is false, where a student means algebra.
    fn unit_or_symbol(&self, value: &Node) -> Option<Warning> {
        /// The units that are likelier to be unknowns.
        const UNKNOWNS: [(&str, &str); 2] = [("t", "tonnes"), ("b", "bits")];
        let (Kind::Chain(_, links), whole) = (&value.kind, self.cursor.text(value.span)) else {
            return None;
        };
        let letter = value.unit_names().next().filter(|_| whole.len() <= LONGEST)?.text();
        let is_equation = links.iter().any(|link| self.cursor.text(link.span) == "=")
            && value.children().any(|side| side.number().is_some());
        let unit = match UNKNOWNS.iter().find(|(known, _)| *known == letter) {
            Some((_, name)) => name,
            None if is_equation && is_letter(letter) => "a unit",
            None => return None,
        };
        let (mut right, mut done) = (String::new(), value.span.range().start);
        for part in value.parts().filter(|part| part.quantity().is_some()) {
            // Another unit, or a space before this one, shows that units are meant.
            let Kind::Quantity(_, names) = &part.kind else { return None };
            let [unit] = &names[..] else { return None };
            let start = unit.span.range().start;
            let before = self.cursor.text(Span::new(done.min(start), start));
            if unit.name.text() != letter || !before.ends_with(|last: char| last.is_ascii_digit()) {
                return None;
            }
            right.extend([before, "*"]);
            done = start;
        }
        right += self.cursor.text(Span::new(done, value.span.range().end));
        let message = format!("`{letter}` is read as {unit}; for algebra, write `{right}`");
        Some(Warning::new(Cause::UnitOrSymbol, message).suggesting(whole, right))
    }

    /// `1/50 Hz` is a fiftieth of a hertz, as `1/2 cup` is half a cup. That is seldom meant of a unit
    /// that measures no amount, or in a sum of reciprocals.
    fn fraction_or_reciprocal(&self, value: &Node) -> Option<Warning> {
        let is_reciprocal = |part: &Node| match &part.kind {
            Kind::Chain(first, links) if self.cursor.text(first.span) == "1" => {
                links[0].operator == Infix::Divide
                    && matches!(links[0].operand.kind, Kind::Group(_))
            }
            _ => false,
        };
        let has_reciprocal = value.parts().any(is_reciprocal);
        value.parts().find_map(|part| {
            let (quantity, wrong) = (part.quantity()?, self.cursor.text(part.span));
            let below = wrong.strip_prefix("1/").filter(|it| !it.contains('_'))?;
            let unit = below.trim_start_matches(|next: char| next.is_ascii_digit()).trim_start();
            let is_usual = is_amount(quantity) || ["s", "rad"].iter().any(|it| part.measures(it));
            let is_fraction = quantity.number.size() < Number::from(Real::ONE).size();
            (is_fraction && wrong.len() <= LONGEST && (has_reciprocal || !is_usual)).then(|| {
                let (share, right) =
                    (wrong[..wrong.len() - unit.len()].trim(), format!("1/({below})"));
                let message = format!(
                    "`{wrong}` is {share} of 1 {unit}; to divide by {below}, write `{right}`"
                );
                Warning::new(Cause::UnitInDivisor, message).suggesting(wrong, right)
            })
        })
    }

    /// C reads `0755` as octal, and so may someone who asks for its bits.
    fn leading_zero(&self, value: &Node) -> Option<Warning> {
        let is_on_bits = |part: &Node| match &part.kind {
            Kind::Chain(_, links) => links.iter().any(|link| link.operator.is_on_bits()),
            Kind::Call(name, ..) => is_base_word(name.text()),
            _ => false,
        };
        let mut operands = value.parts().filter(|it| is_on_bits(it)).flat_map(Node::children);
        operands.find_map(|operand| {
            let wrong = self.cursor.text(operand.span);
            let digits = wrong.strip_prefix('0').filter(|it| (2..LONGEST).contains(&it.len()))?;
            digits.bytes().all(|digit| matches!(digit, b'0'..=b'7')).then(|| {
                let right = format!("0o{digits}");
                let message = format!("`{wrong}` is decimal; for octal, write `{right}`");
                Warning::new(Cause::LeadingZero, message).suggesting(wrong, right)
            })
        })
    }

    /// `I` or `E` with no value, in a formula of quantities.
    fn unset_constant(&self, value: &Node) -> Option<&'static str> {
        let names = || self.facts.names.iter();
        let mut constants = names().map(|name| name.text()).filter(|it| matches!(*it, "I" | "E"));
        let name = constants.find(|name| !self.cursor.is_variable(name))?;
        let is_quantity =
            |name: &_| matches!(self.cursor.cx.variable(*name), Some(Value::Quantity(_)));
        (value.parts().any(|part| part.quantity().is_some()) || names().any(is_quantity))
            .then_some(name)
    }

    fn is_vector(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Name(name) => matches!(self.cursor.cx.variable(name), Some(Value::List(_))),
            _ => {
                matches!(node.kind, Kind::List(_) | Kind::Rpn)
                    && self.cursor.text(node.span).starts_with('[')
            }
        }
    }

    fn review_operations(&mut self, value: &Node) {
        value.children().for_each(|child| self.review_operations(child));
        if value.number().is_some() {
            self.warnings.extend(tilde_on_bits(self.cursor.text(value.span), "~({})"));
        }
        let Kind::Chain(first, links) = &value.kind else {
            return;
        };
        let (mut left, mut is_plain) = (&**first, first.is_plain());
        for (index, link) in links.iter().enumerate() {
            let (start, end) = (left.span.range().start, link.operand.span.range().end);
            let is_in_order = left.span.range().end <= link.operand.span.range().start;
            if is_in_order && end - start <= LONGEST {
                let (a, b) = (self.cursor.text(left.span), self.cursor.text(link.operand.span));
                let operation = Operation { left, link, a, b };
                let is_last_factor = links.get(index + 1).is_none_or(|next| !next.is_factor());
                let is_joined = link.span.range().end == link.operand.span.range().start;
                let slip = match link.operator {
                    Infix::Add if is_joined && b.starts_with("- ") => Some(operation.plus_minus()),
                    Infix::Add
                        if index == 0
                            && matches!(left.kind, Kind::Literal(Value::Percentage(_))) =>
                    {
                        operation.percentage_first()
                    }
                    Infix::Subtract if is_joined && self.cursor.text(link.span) == "–" => {
                        operation.range()
                    }
                    Infix::Add | Infix::Subtract => {
                        operation.offset().or_else(|| operation.mean_month())
                    }
                    Infix::Divide if is_plain && is_last_factor => operation.unit_in_divisor(index),
                    _ if links.len() == 1 && self.cursor.text(link.span) == "=" => operation.rate(),
                    Infix::Multiply if self.is_vector(left) && self.is_vector(&link.operand) => {
                        operation.vector_product(self.cursor.text(link.span))
                    }
                    Infix::Implied => {
                        operation.digits_in_parentheses().or_else(|| operation.year())
                    }
                    Infix::Power if self.cursor.text(link.span) == "^" => operation.caret(),
                    _ => None,
                };
                let wrong = self.cursor.text(Span::new(start, end));
                self.warnings.extend(slip.map(|(cause, message, right)| {
                    let message = format!("`{wrong}` {}", message.replace("{}", &right));
                    Warning::new(cause, message).suggesting(wrong, right)
                }));
            }
            (left, is_plain) = (&link.operand, is_plain && link.operand.is_plain());
        }
    }
}

/// Whether it is of a kind that people take a fraction of.
fn is_amount(quantity: &Quantity) -> bool {
    ["m", "m^2", "L", "kg"].iter().any(|it| quantity.unit.measures(it)) || is_money(quantity)
}

fn is_money(quantity: &Quantity) -> bool {
    quantity.unit.factors().map(|(.., origin)| origin).eq([units::Origin::Currency])
}

impl Operation<'_> {
    /// `50% + 0.25` scales the number, as `0.25 + 50%` does.
    fn percentage_first(&self) -> Option<Slip> {
        let (Kind::Literal(share), Some(number)) = (&self.left.kind, self.link.operand.number())
        else {
            return None;
        };
        let cx = with_digits(DOUBLE_PRECISION);
        let sum = Value::from(share.plain().number().ok()?.add(number, &cx).ok()?);
        let [share, sum] = [share.plain(), &sum].map(|it| it.abbreviated(&cx.settings, LONGEST));
        let Self { a, b, .. } = self;
        let message = format!("is {b} and {a} of that; for {sum}, write `{{}}`");
        Some((Cause::PercentageFirst, message, format!("{share} + {b}")))
    }

    /// `2026-12-21T14:30+5:30` adds five and a half hours.
    fn offset(&self) -> Option<Slip> {
        let Kind::Literal(Value::Date(date)) = &self.left.kind else {
            return None;
        };
        let is_joined = self.left.span.range().end + 1 == self.link.operand.span.range().start;
        let is_time = matches!(self.link.operand.kind, Kind::Literal(Value::Duration(_)));
        let (verb, sign) =
            if self.link.operator == Infix::Add { ("adds", '+') } else { ("takes away", '-') };
        (is_joined && is_time && matches!(**date, Date::Local(_))).then(|| {
            let message = format!("{verb} {}; for an offset from UTC, write `{{}}`", self.b);
            (Cause::TimeIsNoOffset, message, format!("{}{sign}0{}", self.a, self.b))
        })
    }

    /// In `date + (3 days + 1 month)` the sum is made first, with a month of mean length.
    fn mean_month(&self) -> Option<Slip> {
        let Kind::Group(sum) = &self.link.operand.kind else {
            return None;
        };
        let has = |wanted: bool| {
            sum.terms()
                .any(|part| part.quantity().is_some_and(|it| time::is_in_months(it) == wanted))
        };
        if self.left.is_length_of_time() || !sum.is_length_of_time() || !has(true) || !has(false) {
            return None;
        }
        let inner = &self.b[1..self.b.len() - 1];
        let right = match self.link.operator {
            Infix::Add => format!("{} + {inner}", self.a),
            _ => format!("{} - {}", self.a, inner.replace('+', "-")),
        };
        let message = "counts a month as 30.4375 days and a year as 365.25; to go by the calendar, write `{}`";
        Some((Cause::MeanMonth, message.to_owned(), right))
    }

    /// `3 / 4 cup` is a rate, as `3 / 4 s` is.
    fn unit_in_divisor(&self, index: usize) -> Option<Slip> {
        let divisor = self.link.operand.quantity()?;
        let (number, unit) = self.b.split_once(' ').filter(|_| index == 0)?;
        let is_less = self.left.number().is_some_and(|left| left.size() < divisor.number.size());
        let is_long_time = divisor.unit.measures("s") && !matches!(unit, "s" | "ms" | "us" | "ns");
        (is_amount(divisor) || is_long_time && is_less).then(|| {
            let message = format!("divides by {}; for a number of {unit}, write `{{}}`", self.b);
            (Cause::UnitInDivisor, message, format!("({} / {number}) {unit}", self.a))
        })
    }

    /// Papers write an uncertainty as `1.234(5)`, and schools a repeating decimal.
    fn digits_in_parentheses(&self) -> Option<Slip> {
        const MOST_DIGITS: usize = 15;
        let is_digits = |text: &&str| text.bytes().all(|byte| byte.is_ascii_digit());
        let digits = self.b.strip_prefix('(')?.strip_suffix(')').filter(is_digits)?;
        let (whole, decimals) =
            self.a.split_once('.').filter(|(a, b)| is_digits(a) && is_digits(b))?;
        let is_joined = self.left.span.range().end == self.link.operand.span.range().start;
        if !is_joined || self.a.len() + digits.len() > MOST_DIGITS {
            return None;
        }
        let padded = format!("{digits:0>0$}", decimals.len() + 1);
        let (units, places) = padded.split_at(padded.len() - decimals.len());
        let number = |text: String| text.parse::<u64>().ok();
        let above =
            number(format!("{whole}{decimals}{digits}"))? - number(format!("{whole}{decimals}"))?;
        let below = "9".repeat(digits.len()) + &"0".repeat(decimals.len());
        let message = format!(
            "is a product; write `{{}}` for an uncertainty, or `{above}/{below}` for a repeating decimal"
        );
        Some((Cause::DigitsInParentheses, message, format!("{}±{units}.{places}", self.a)))
    }

    /// In `950 (2026)` the year is likely a remark.
    fn year(&self) -> Option<Slip> {
        let year: u16 = self.b.strip_prefix('(')?.strip_suffix(')')?.parse().ok()?;
        let is_spaced = self.left.span.range().end < self.link.operand.span.range().start;
        (is_spaced && (1900..2100).contains(&year)).then(|| {
            let message = "is a product; for a remark, write `{}`".to_owned();
            (Cause::DigitsInParentheses, message, format!("{} # {year}", self.a))
        })
    }

    /// In print, `10–20` with a dash is a range.
    fn range(&self) -> Option<Slip> {
        let (low, high) = (self.left.number()?, self.link.operand.number()?);
        (low.size() < high.size()).then(|| {
            let message = "is a difference; for a range, write `{}`".to_owned();
            (Cause::DashIsMinus, message, format!("{}..{}", self.a, self.b))
        })
    }

    /// In print, `·` and `×` between vectors are not the product of each pair of items.
    fn vector_product(&self, sign: &str) -> Option<Slip> {
        let function = match sign {
            "·" | "⋅" => "dot",
            "×" => "cross",
            _ => return None,
        };
        let message = format!("multiplies item by item; for the {function} product, write `{{}}`");
        Some((Cause::VectorProduct, message, format!("{function}({}, {})", self.a, self.b)))
    }

    /// `200 +- 10` adds a negative number.
    fn plus_minus(&self) -> Slip {
        let message = "is a difference; `+/-` or `±` gives an uncertainty, as in `{}`".to_owned();
        (Cause::DigitsInParentheses, message, format!("{} +/-{}", self.a, &self.b[1..]))
    }

    /// `1 EUR = 1.08 USD` asks whether the two are equal.
    fn rate(&self) -> Option<Slip> {
        let (one, worth) = (self.left.quantity()?, self.link.operand.quantity()?);
        let (name, unit) = (one.unit.to_string(), worth.unit.to_string());
        let is_rate = is_money(one) && is_money(worth) && name != unit;
        (is_rate && self.a.trim_matches(|next: char| !next.is_ascii_digit()) == "1").then(|| {
            let rate = Value::from(worth.clone()).abbreviated(&Settings::default(), LONGEST);
            let message = "only compares; to set the rate, write `{}`".to_owned();
            (Cause::RateIsCompared, message, format!("{rate} \"{name}\" DEFUNIT"))
        })
    }

    fn caret(&self) -> Option<Slip> {
        (is_bits(self.a) && is_bits(self.b)).then(|| {
            let message = "is a power; to combine bits, write `{}`".to_owned();
            (Cause::CaretIsPower, message, format!("({} xor {})", self.a, self.b))
        })
    }
}
