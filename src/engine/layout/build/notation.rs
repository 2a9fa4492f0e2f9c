//! The words that have a notation of their own: integrals, sums, conversions and operators.

use super::Typesetter;
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head};
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Bracket, Large, Layout};
use crate::engine::units;

/// The words that stand between their two operands.
const OPERATORS: &[(&str, Sign)] = &[
    ("mod", Sign::MODULO),
    ("floordiv", Sign::FLOOR_DIVIDE),
    ("and", Sign::AND),
    ("or", Sign::OR),
    ("xor", Sign::XOR),
    ("shl", Sign::SHIFT_LEFT),
    ("shr", Sign::SHIFT_RIGHT),
    ("join", Sign::JOIN),
    ("plusminus", Sign::PLUS_MINUS),
];

/// The words that only change how a value is written, and what they are written as.
const TARGETS: &[(&str, &str)] = &[
    ("topercent", "%"),
    ("tohex", "hex"),
    ("tobin", "binary"),
    ("tooct", "octal"),
    ("tosi", "SI"),
];

impl Typesetter<'_> {
    pub(super) fn named(self, name: &str, arguments: &[Expr]) -> Result<Layout> {
        match self.notation(&name.to_ascii_lowercase(), arguments)? {
            Some(layout) => Ok(layout),
            None if arguments.is_empty() => Ok(Layout::Name(name.into())),
            None if name.chars().count() == 1 => self.call(Layout::Symbol(name.into()), arguments),
            None => self.call(Layout::Name(name.into()), arguments),
        }
    }

    fn notation(self, name: &str, arguments: &[Expr]) -> Result<Option<Layout>> {
        let set = |node: &Expr| self.written(node);
        let arrow = |value: &Expr, target| {
            Ok(Some(set(value)?.at_least(Binding::Relation).infix(Sign::ARROW, target)))
        };
        Ok(Some(match (name, arguments) {
            ("sq", [base]) => set(base)?.raised(Layout::integer(2)),
            ("recip", [divisor]) => Layout::integer(1).over(set(divisor)?),
            ("convert", [value, target]) if let Some(target) = target.as_text() => {
                return arrow(value, unit_or_words(target));
            }
            (_, [value]) if let Some((_, target)) = TARGETS.iter().find(|(it, _)| *it == name) => {
                return arrow(value, Layout::text(*target));
            }
            (_, [left, right])
                if let Some((_, sign)) = OPERATORS.iter().find(|(it, _)| *it == name) =>
            {
                // Few people know how tightly these bind, so only a run of one needs no brackets.
                let is_run =
                    matches!(left.head(), Head::Named(it) if it.text().eq_ignore_ascii_case(name));
                let left = if is_run { set(left)? } else { set(left)?.at_least(Binding::Product) };
                left.infix(*sign, set(right)?.at_least(Binding::Product))
            }
            ("unit", [value, unit]) if let Some(unit) = unit.as_text() => match unit {
                "°" | "deg" => set(value)?.suffixed(Sign::DEGREES),
                _ => set(value)?.at_least(Binding::Power).infix(Sign::SPACE, unit_or_words(unit)),
            },
            ("percent", [value]) => set(value)?.suffixed(Sign::PERCENT),
            ("not", [value]) => set(value)?.operand().prefixed(Sign::NOT),
            ("root", [value, degree]) if let Some(degree @ 2..100) = degree.as_i64() => {
                Layout::Root((degree > 2).then_some(degree as u32), set(value)?.into())
            }
            ("log" | "logb", [value, base]) => {
                let name = Layout::Name("log".into()).lowered(set(base)?);
                self.call(name, std::slice::from_ref(value))?
            }
            ("solvefor", [_, unknown]) if let Some(unknown) = unknown.as_text() => {
                Layout::Text(format!("solved for {unknown}"))
            }
            (_, [body, variable, rest @ ..]) if variable.as_symbol().is_some() => {
                return self.calculus(name, set(body)?, set(variable)?, rest);
            }
            ("deriv" | "diff" | "integrate", [body]) if let [only] = body.symbols()[..] => {
                return self.calculus(name, set(body)?, set(&Expr::symbol(only))?, &[]);
            }
            _ => return Ok(None),
        }))
    }

    fn calculus(
        self,
        name: &str,
        body: Layout,
        variable: Layout,
        rest: &[Expr],
    ) -> Result<Option<Layout>> {
        let set = |node: &Expr| self.written(node);
        let d = || Layout::Symbol("d".into());
        let large = |large, below: Option<Layout>, above: Option<Layout>, body: Layout| {
            let operator = Layout::Large(large, below.map(Box::new), above.map(Box::new));
            operator.infix(Sign::SPACE, body.operand())
        };
        let differential = Layout::Row(vec![d(), variable.clone()]);
        let derivative = |operator: Layout, body: Layout| {
            operator.infix(Sign::SPACE, body.at_least(Binding::Power))
        };
        Ok(Some(match (name, rest) {
            ("integrate", [] | [_, _]) => {
                let [from, to] =
                    [rest.first(), rest.last()].map(|limit| limit.map(set).transpose());
                large(Large::Integral, from?, to?, body).infix(Sign::SPACE, differential)
            }
            ("sum" | "product", [from, to]) => {
                let operator = if name == "sum" { Large::Sum } else { Large::Product };
                large(
                    operator,
                    Some(variable.infix(Sign::EQUALS, set(from)?)),
                    Some(set(to)?),
                    body,
                )
            }
            ("limit", [at, side @ ..]) => {
                let at = match side.first().map(Expr::as_text) {
                    None => set(at)?,
                    Some(Some("+")) => set(at)?.raised(Sign::POSITIVE.into()),
                    Some(Some("-")) => set(at)?.raised(Sign::NEGATIVE.into()),
                    Some(_) => return Ok(None),
                };
                large(Large::Limit, Some(variable.infix(Sign::ARROW, at)), None, body)
            }
            ("deriv" | "diff", []) => derivative(d().over(differential), body),
            ("diff", [order]) => {
                let below = Layout::Row(vec![d(), variable.raised(set(order)?)]);
                derivative(d().raised(set(order)?).over(below), body)
            }
            ("deriv", [at]) => {
                let place = variable.infix(Sign::EQUALS, set(at)?);
                let slope = derivative(d().over(differential), body);
                Layout::Row(vec![slope, Layout::text(" at "), place]).fenced(Bracket::Round)
            }
            _ => return Ok(None),
        }))
    }
}

fn unit_or_words(text: &str) -> Layout {
    units::parse_built_in(text)
        .ok()
        .filter(|unit| !unit.is_none())
        .map_or_else(|| Layout::text(text), |unit| Layout::of_unit(&unit))
}
