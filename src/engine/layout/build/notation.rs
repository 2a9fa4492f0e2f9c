//! The words that have a notation of their own: integrals, sums, conversions and operators.

use super::Typesetter;
use crate::engine::error::Result;
use crate::engine::expression::Operation::{self, *};
use crate::engine::expression::{Expr, Head};
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Bracket, Large, Layout};
use crate::engine::units;
use crate::engine::value::Value;

/// The sign of an operation that stands between its two operands.
fn infix_sign(operation: Operation) -> Option<Sign> {
    Some(match operation {
        Modulo => Sign::MODULO,
        FloorDivide => Sign::FLOOR_DIVIDE,
        And => Sign::AND,
        Or => Sign::OR,
        Xor => Sign::XOR,
        ShiftLeft => Sign::SHIFT_LEFT,
        ShiftRight => Sign::SHIFT_RIGHT,
        Join => Sign::JOIN,
        PlusMinus => Sign::PLUS_MINUS,
        _ => return None,
    })
}

/// What a value is to be written as, if the operation changes no more than that.
fn target(operation: Operation) -> Option<&'static str> {
    Some(match operation {
        ToPercent => "%",
        ToHex => "hex",
        ToBinary => "binary",
        ToOctal => "octal",
        ToSi => "SI",
        _ => return None,
    })
}

impl Typesetter<'_> {
    pub(super) fn named(self, name: &str, arguments: &[Expr]) -> Result<Layout> {
        let operation = Operation::named(name);
        match operation.map_or(Ok(None), |it| self.notation(it, arguments))? {
            Some(layout) => Ok(layout),
            None if arguments.is_empty() => Ok(Layout::Name(name.into())),
            None if name.chars().count() == 1 => self.call(Layout::Symbol(name.into()), arguments),
            None => self.call(Layout::Name(name.into()), arguments),
        }
    }

    fn notation(self, operation: Operation, arguments: &[Expr]) -> Result<Option<Layout>> {
        let set = |node: &Expr| self.written(node);
        let arrow = |value: &Expr, target| {
            Ok(Some(set(value)?.at_least(Binding::Relation).infix(Sign::ARROW, target)))
        };
        Ok(Some(match (operation, arguments) {
            (Square, [base]) => set(base)?.raised(Layout::integer(2)),
            (Reciprocal, [divisor]) => Layout::integer(1).over(set(divisor)?),
            (Convert, [value, target]) if let Some(target) = target.as_text() => {
                return arrow(value, unit_or_words(target));
            }
            (_, [value]) if let Some(target) = target(operation) => {
                return arrow(value, Layout::text(target));
            }
            (_, [left, right]) if let Some(sign) = infix_sign(operation) => {
                // Few people know how tightly these bind, so only a run of one needs no brackets.
                let is_run = left.operation() == Some(operation);
                let left = if is_run { set(left)? } else { set(left)?.at_least(Binding::Product) };
                left.infix(sign, set(right)?.at_least(Binding::Product))
            }
            (Unit, [value, unit]) if let Some(unit) = unit.as_text() => match unit {
                "°" | "deg" => set(value)?.suffixed(Sign::DEGREES),
                _ => set(value)?.at_least(Binding::Power).infix(Sign::SPACE, unit_or_words(unit)),
            },
            (Unit, [value, like]) if let Head::Literal(Value::Quantity(like)) = like.head() => {
                set(value)?.at_least(Binding::Power).infix(Sign::SPACE, Layout::of_unit(&like.unit))
            }
            (Percent, [value]) => set(value)?.suffixed(Sign::PERCENT),
            (Not, [value]) => set(value)?.operand().prefixed(Sign::NOT),
            (Root, [value, degree]) if let Some(degree @ 2..100) = degree.as_i64() => {
                Layout::Root((degree > 2).then_some(degree as u32), set(value)?.into())
            }
            (Logarithm, [value, base]) => {
                let name = Layout::Name("log".into()).lowered(set(base)?);
                self.call(name, std::slice::from_ref(value))?
            }
            (SolveFor, [_, unknown]) if let Some(unknown) = unknown.as_text() => {
                Layout::Text(format!("solved for {unknown}"))
            }
            (_, [body, variable, rest @ ..]) if variable.as_symbol().is_some() => {
                return self.calculus(operation, set(body)?, set(variable)?, rest);
            }
            (Derivative | NthDerivative | Integral, [body]) if let [only] = body.symbols()[..] => {
                return self.calculus(operation, set(body)?, set(&Expr::symbol(only))?, &[]);
            }
            _ => return Ok(None),
        }))
    }

    fn calculus(
        self,
        operation: Operation,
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
        Ok(Some(match (operation, rest) {
            (Integral, [] | [_, _]) => {
                let [from, to] =
                    [rest.first(), rest.last()].map(|limit| limit.map(set).transpose());
                large(Large::Integral, from?, to?, body).infix(Sign::SPACE, differential)
            }
            (Sum | Product, [from, to]) => {
                let operator = if operation == Sum { Large::Sum } else { Large::Product };
                large(
                    operator,
                    Some(variable.infix(Sign::EQUALS, set(from)?)),
                    Some(set(to)?),
                    body,
                )
            }
            (Limit, [at, side @ ..]) => {
                let at = match side.first().map(Expr::as_text) {
                    None => set(at)?,
                    Some(Some("+")) => set(at)?.raised(Sign::POSITIVE.into()),
                    Some(Some("-")) => set(at)?.raised(Sign::NEGATIVE.into()),
                    Some(_) => return Ok(None),
                };
                large(Large::Limit, Some(variable.infix(Sign::ARROW, at)), None, body)
            }
            (Derivative | NthDerivative, []) => derivative(d().over(differential), body),
            (NthDerivative, [order]) => {
                let below = Layout::Row(vec![d(), variable.raised(set(order)?)]);
                derivative(d().raised(set(order)?).over(below), body)
            }
            (Derivative, [at]) => {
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
