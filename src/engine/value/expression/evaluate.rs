//! The value of an expression, by the arithmetic that values have.

use super::{Expr, Head, Relation, Signs};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::{Number, Real, elementary, within_step};
use crate::engine::settings::Angle;
use crate::engine::value::{BinaryOp, Symbol, UnaryOp, Value};

impl Expr {
    /// Its value, given one for each symbol. It is exact if they are, and takes written trees too.
    pub fn evaluate(&self, values: &[(Symbol, Value)], cx: &Context) -> Result<Value> {
        let mut inner = within_step(cx);
        inner.settings.angle = Angle::Radians;
        // A failure is carried up as a result, since the branch that `if` does not take may fail.
        let outcome = self.try_fold(
            |_| None,
            |node, operands| match cx.poll().and_then(|()| node.value(operands, values, &inner)) {
                Err(error) if !error.is_catchable() => Err(error),
                outcome => Ok(outcome),
            },
        );
        match outcome?? {
            Value::Number(number) => number.settled(cx).map(Value::from),
            value => Ok(value),
        }
    }

    /// The value of one that has no symbol and no unit.
    pub fn to_number(&self, cx: &Context) -> Result<Number> {
        self.evaluate(&[], cx)?.number().cloned()
    }

    fn value(
        &self,
        mut operands: Vec<Result<Value>>,
        values: &[(Symbol, Value)],
        cx: &Context,
    ) -> Result<Value> {
        if let (Head::If, [condition, _, _]) = (self.head(), &operands[..]) {
            let branch = if condition.clone()?.condition()? { 1 } else { 2 };
            return operands.swap_remove(branch);
        }
        let operands: Vec<_> = operands.into_iter().collect::<Result<_>>()?;
        let chain = |op| match operands.split_first() {
            Some((first, rest)) => rest.iter().try_fold(first.clone(), |a, b| a.binary(op, b, cx)),
            None => Ok(Value::ZERO),
        };
        let truths = || operands.iter().map(Value::condition).collect::<Result<Vec<_>>>();
        match (self.head(), &operands[..]) {
            (Head::Number(number), _) => Ok(Real::from_rational(number.clone()).into()),
            (Head::Literal(value), _) => Ok(value.clone()),
            (Head::Pi, _) => elementary::pi(cx).map(Value::from),
            (Head::I, _) => Ok(Number::complex(Real::ZERO, Real::ONE).into()),
            (Head::Infinity, _) => Ok(Value::double(f64::INFINITY)),
            (Head::Undefined, _) => Err(Error::failed("division by zero")),
            (Head::Symbol(symbol), _) => match values.iter().find(|(own, _)| own == symbol) {
                Some((_, value)) => Ok(value.clone()),
                None => Err(Error::failed(format!("`{symbol}` has no value"))),
            },
            (Head::Product, [sign, rest]) if sign.as_int() == Some(-1) => {
                rest.unary(UnaryOp::Negate, cx)
            }
            (Head::Sum, _) => chain(BinaryOp::Add),
            (Head::Product, _) => chain(BinaryOp::Multiply),
            (Head::Quotient, _) => chain(BinaryOp::Divide),
            (Head::Power, _) => chain(BinaryOp::Power),
            (Head::Negate, [operand]) => operand.unary(UnaryOp::Negate, cx),
            (Head::Function(function), [argument]) => argument.apply(*function, cx),
            (Head::Relation(relation), [a, b]) => holds(*relation, a, b, cx).map(Value::from),
            (Head::And, _) => Ok((!truths()?.contains(&false)).into()),
            (Head::Or, _) => Ok(truths()?.contains(&true).into()),
            (Head::Min | Head::Max, [first, rest @ ..]) => {
                let beats =
                    if let Head::Min = self.head() { Relation::Less } else { Relation::Greater };
                let better =
                    |best, next| Ok(if holds(beats, next, best, cx)? { next } else { best });
                rest.iter().try_fold(first, better).cloned()
            }
            (Head::IsInteger, [operand]) => {
                let number = operand.number()?.simplified(cx)?;
                Ok(number.as_real().is_some_and(Real::is_integer).into())
            }
            (Head::List, _) => Value::list(operands),
            (Head::Named(name), _) => Err(Error::failed(format!("`{name}` is not worked out yet"))
                .with_hint("EVAL calls the functions in an expression")),
            _ => Err(Error::failed("this expression has no value")),
        }
    }
}

fn holds(relation: Relation, a: &Value, b: &Value, cx: &Context) -> Result<bool> {
    // A plain zero is the zero of any unit.
    let signs = match (a.as_int(), b.as_int()) {
        (_, Some(0)) => Signs::of_value(a),
        (Some(0), _) => Signs::of_value(b).negated(),
        _ => Signs::of_value(&a.binary(BinaryOp::Subtract, b, cx)?),
    };
    let is_order = !matches!(relation, Relation::Equal | Relation::Unequal);
    if is_order && !signs.is(Signs::REAL) {
        return Err(Error::failed("complex numbers have no order"));
    }
    Ok(signs.is(relation.signs()))
}
