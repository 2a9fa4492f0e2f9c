//! The operators on uncertain values. Their derivatives are known, so exact terms stay exact.

use super::linearity;
use super::propagate::{no_derivative, propagate};
use super::uncertain::{Terms, Uncertain, in_steps, magnitude, nominal};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Real;
use crate::engine::number::elementary::ln;
use crate::engine::units::Quantity;
use crate::engine::value::BinaryOp::{self, *};
use crate::engine::value::{UnaryOp, Value};

pub(super) fn binary(op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Value> {
    if let FloorDivide | Modulo = op {
        let operation = |cx: &Context, x: &[Value]| Ok(vec![x[0].binary(op, &x[1], cx)?]);
        return Ok(propagate(&[a.clone(), b.clone()], &operation, cx)?.remove(0));
    }
    let result = nominal(a).binary(op, nominal(b), cx)?;
    let (_, unit) = magnitude(&result)?;
    linearity::check(op, a, b, cx)?;
    let operation = Operation { op, a: nominal(a), b: nominal(b), result: &result };
    let mut terms = Terms::default();
    for (operand, is_first) in [(a, true), (b, false)] {
        let Value::Uncertain(operand) = operand else { continue };
        let (_, own) = magnitude(&operand.nominal)?;
        let step = Value::from(Quantity { number: 1.into(), unit: own.step() });
        let change = match is_first {
            true => operation.change_with_first(step, cx)?,
            false => operation.change_with_second(step, cx)?,
        };
        let change = change.ok_or_else(|| no_derivative(operand))?;
        if !change.quantity()?.number.is_zero() {
            terms.add(&operand.terms, &in_steps(&change, &unit, cx)?, cx)?;
        }
    }
    Uncertain::of_terms(result, terms)
}

/// An operation on nominal values. Each method gives the change in the result for a step in one
/// operand, or `None` if there is no derivative.
struct Operation<'a> {
    op: BinaryOp,
    a: &'a Value,
    b: &'a Value,
    result: &'a Value,
}

impl Operation<'_> {
    fn change_with_first(&self, step: Value, cx: &Context) -> Result<Option<Value>> {
        let Self { op, a, b, result } = *self;
        Ok(Some(match op {
            Multiply | Divide => step.binary(op, b, cx)?,
            Power | Root => {
                let power = match op {
                    Root => Real::ONE.div(b.real()?, cx)?,
                    _ => b.real()?.clone(),
                };
                if magnitude(a)?.0.is_zero() && !power.is_zero() {
                    let order = power.try_total_cmp(&Real::ONE, cx)?;
                    return Ok(order
                        .is_ge()
                        .then(|| if order.is_eq() { step } else { 0_i64.into() }));
                }
                if power.is_zero() {
                    return Ok(Some(Value::ZERO));
                }
                let share = step.binary(Divide, a, cx)?.binary(Multiply, &power.into(), cx)?;
                result.binary(Multiply, &share, cx)?
            }
            _ => step,
        }))
    }

    fn change_with_second(&self, step: Value, cx: &Context) -> Result<Option<Value>> {
        let Self { op, a, b, result } = *self;
        let negated = |value: Value| value.unary(UnaryOp::Negate, cx);
        Ok(Some(match op {
            Subtract => negated(step)?,
            Multiply => a.binary(Multiply, &step, cx)?,
            Divide => negated(result.binary(Multiply, &step.binary(Divide, b, cx)?, cx)?)?,
            Power | Root => {
                let (base, unit) = magnitude(a)?;
                if base.is_negative() || !unit.is_none() || (base.is_zero() && b.real()?.is_zero())
                {
                    return Ok(None);
                }
                if base.is_zero() {
                    return Ok(Some(Value::ZERO));
                }
                let logarithm = Value::from(ln(&base.into(), cx)?);
                let change = result.binary(Multiply, &logarithm, cx)?;
                match op {
                    Root => negated(change.binary(Divide, &b.binary(Multiply, b, cx)?, cx)?)?,
                    _ => change,
                }
            }
            _ => step,
        }))
    }
}

pub(super) fn unary(op: UnaryOp, x: &Uncertain, cx: &Context) -> Result<Option<Value>> {
    let (number, unit) = magnitude(&x.nominal)?;
    let factor = match op {
        UnaryOp::Abs if number.is_zero() => return Err(no_derivative(x)),
        UnaryOp::Abs => {
            let sign = if number.is_negative() { -1 } else { 1 };
            if linearity::bends(number.to_f64(), x.spread().exp2(), sign as f64, f64::abs) {
                linearity::warn(x, cx);
            }
            sign
        }
        UnaryOp::Negate => -1,
        // What a unit means to a function is for its word to say.
        UnaryOp::Function(_) if !unit.is_none() => return Ok(None),
        UnaryOp::Function(_) | UnaryOp::KeepingUnit(_) => {
            let operand = Uncertain::of_terms(x.nominal.clone(), x.terms.clone())?;
            let function = |cx: &Context, x: &[Value]| Ok(vec![x[0].unary(op, cx)?]);
            return Ok(propagate(&[operand], &function, cx)?.pop());
        }
    };
    let mut terms = Terms::default();
    terms.add(&x.terms, &Real::int(factor), cx)?;
    Uncertain::of_terms(x.nominal.unary(op, cx)?, terms).map(Some)
}
