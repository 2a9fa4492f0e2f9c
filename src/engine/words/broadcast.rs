//! Applying a function of numbers to every number in a list.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::exactly;
use crate::engine::limits;
use crate::engine::number::{Number, Real};
use crate::engine::value::{Items, UnaryOp, Value};

/// Applies `leaf` to the value or, if that is a list, to all that it holds at any depth.
pub fn each<F>(cx: &Context, value: &Value, leaf: &F) -> Result<Value>
where
    F: Fn(&Value) -> Result<Value>,
{
    match value {
        Value::List(list) => gather(cx, list.iter().map(|item| each(cx, item, leaf))),
        _ => leaf(value),
    }
}

/// The same for two operands. Two lists pair up, and must be of one length.
pub fn pairs<F>(cx: &Context, a: &Value, b: &Value, leaf: &F) -> Result<Value>
where
    F: Fn(&Value, &Value) -> Result<Value>,
{
    match (a, b) {
        (Value::List(a), Value::List(b)) => {
            require_one_length(a, b)?;
            gather(cx, a.iter().zip(b.iter()).map(|(a, b)| pairs(cx, a, b, leaf)))
        }
        (Value::List(a), _) => gather(cx, a.iter().map(|a| pairs(cx, a, b, leaf))),
        (_, Value::List(b)) => gather(cx, b.iter().map(|b| pairs(cx, a, b, leaf))),
        _ => leaf(a, b),
    }
}

pub fn require_one_length<T>(a: &[T], b: &[T]) -> Result<()> {
    if a.len() == b.len() {
        return Ok(());
    }
    let found = format_args!("lengths {} and {}", a.len(), b.len());
    Err(Error::wants("lists of one length", found))
}

/// Broadcasts a function of one number.
pub fn numeric<R: Into<Value>>(
    cx: &Context,
    value: &Value,
    function: impl Fn(&Number, &Context) -> Result<R>,
) -> Result<Value> {
    unary(cx, UnaryOp::Function(&|x, cx| function(x, cx).map(Into::into)), value)
}

/// Broadcasts a function over values of any kind.
#[inline(always)]
pub fn unary(cx: &Context, op: UnaryOp, value: &Value) -> Result<Value> {
    match value {
        Value::List(_) => each(cx, value, &|value| value.unary(op, cx)),
        _ => value.unary(op, cx),
    }
}

/// Broadcasts a function of two numbers.
pub fn numeric_pairs<R: Into<Value>>(
    cx: &Context,
    a: &Value,
    b: &Value,
    function: impl Fn(&Number, &Number, &Context) -> Result<R>,
) -> Result<Value> {
    pairs(cx, a, b, &|a, b| function(a.number()?, b.number()?, cx).map(Into::into))
}

/// Broadcasts a formula in exact reals over its first operand.
pub fn each_exactly(
    cx: &Context,
    first: &Value,
    others: &[&Value],
    formula: impl Fn(&[Real], &Context) -> Result<Real>,
) -> Result<Value> {
    each(cx, first, &|first| {
        let real = |value: &&Value| Ok(value.real()?.simplified(cx)?.into_owned());
        let operands: Vec<_> = [first].iter().chain(others).map(real).collect::<Result<_>>()?;
        exactly(&operands, &formula, cx).map(Value::from)
    })
}

/// Makes a list of results as they are computed, heeding Ctrl-C and the limits on the way.
pub fn gather(cx: &Context, results: impl Iterator<Item = Result<Value>>) -> Result<Value> {
    let mut items = room_for(cx, results.size_hint().0)?;
    for result in results {
        items.push(result?)?;
        cx.poll()?;
    }
    Ok(items.finish().into())
}

/// An empty list with room for so many items, if the limits allow them.
pub fn room_for(cx: &Context, count: usize) -> Result<Items> {
    check_size(cx, count)?;
    Ok(Items::with_capacity(count))
}

/// Judges a list of so many items against the limits on length and memory.
pub fn check_size(cx: &Context, count: usize) -> Result<()> {
    limits::LIST.check(count)?;
    cx.host.reserve(count * size_of::<Value>())
}
