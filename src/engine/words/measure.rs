//! Broadcasting functions over values that may have units, and setting a unit aside meanwhile.

use std::borrow::Cow;

use super::broadcast::{check_size, each, pairs, unary};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, Real};
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::{BinaryOp, UnaryOp, Value};

/// Broadcasts arithmetic on values of any kind.
#[inline(always)]
pub fn binary(cx: &Context, op: BinaryOp, a: &Value, b: &Value) -> Result<Value> {
    match (a, b) {
        (Value::List(_), _) | (_, Value::List(_)) => pairs(cx, a, b, &|a, b| a.binary(op, b, cx)),
        _ => a.binary(op, b, cx),
    }
}

/// Broadcasts a function of one number, whose result keeps the number's unit.
pub fn keeping_unit<R: Into<Number>>(
    cx: &Context,
    value: &Value,
    function: impl Fn(&Number, &Context) -> Result<R>,
) -> Result<Value> {
    unary(cx, UnaryOp::KeepingUnit(&|x, cx| function(x, cx).map(Into::into)), value)
}

/// Broadcasts a function of one number, which is the same in any unit.
pub fn ignoring_unit<R: Into<Value>>(
    cx: &Context,
    value: &Value,
    function: impl Fn(&Number, &Context) -> Result<R>,
) -> Result<Value> {
    each(cx, value, &|value| match value.plain() {
        Value::Quantity(quantity) => function(&quantity.number, cx).map(Into::into),
        _ => function(value.number()?, cx).map(Into::into),
    })
}

/// A real angle, and the context in whose angle unit it is.
pub fn real_angle<'a>(cx: &Context<'a>, value: &Value) -> Result<(Real, Context<'a>)> {
    let (angle, cx) = value.quantity()?.as_angle(cx)?;
    Ok((angle.real()?.clone(), cx))
}

/// The values as numbers of the first one's unit, with guard digits, and that unit.
pub fn in_one_unit<'a>(cx: &Context, values: &'a [Value]) -> Result<(Cow<'a, [Value]>, Unit)> {
    let Some(Value::Quantity(first)) = values.first().map(Value::plain) else {
        return Ok((Cow::Borrowed(values), Unit::none()));
    };
    check_size(cx, values.len())?;
    let number = |value: &Value| {
        cx.poll()?;
        Ok(value.quantity()?.number_in(&first.unit, cx)?.into())
    };
    let numbers: Result<Vec<_>> = values.iter().map(number).collect();
    Ok((numbers?.into(), first.unit.clone()))
}

/// A plain number of a unit to a power, as an area is of a length.
pub fn in_unit(cx: &Context, plain: Value, unit: &Unit, power: usize) -> Result<Value> {
    if unit.is_none() {
        return Ok(plain);
    }
    let mut one = Quantity::new(1.into(), unit.clone(), cx)?;
    if power != 1 {
        one = one.pow(&Number::from(Real::from(power)).into(), cx)?;
    }
    each(cx, &plain, &|x| Ok(one.with(x.number()?.clone()).into()))
}
