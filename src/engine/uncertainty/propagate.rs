//! Carrying uncertainty through any function of values, by finding its slopes.

use super::slope::slopes;
use super::uncertain::{Terms, Uncertain, magnitude, nominal};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::numerical;
use crate::engine::number::Real;
use crate::engine::settings::Settings;
use crate::engine::units::Quantity;
use crate::engine::value::Value;

/// A word's function. It must have no effects, because it is called many times.
pub type Function<'a> = &'a dyn Fn(&Context, &[Value]) -> Result<Vec<Value>>;

/// Runs a function on the nominal values of its operands, which may be lists. Each number in its
/// results gets the uncertainty that follows from theirs.
pub fn propagate(operands: &[Value], function: Function, cx: &Context) -> Result<Vec<Value>> {
    let results = function(cx, &rebuilt(operands, &mut |leaf| Ok(nominal(leaf).clone()), cx)?)?;
    let outputs = leaves(&results);
    let mut terms = vec![Terms::default(); outputs.len()];
    for (place, input) in leaves(operands).into_iter().enumerate() {
        let Value::Uncertain(input) = input else { continue };
        let mut moved_to = |x: &Real, cx: &Context| {
            let results = function(cx, &with_one_moved(operands, place, x, cx)?)?;
            numbers_like(&leaves(&results), &outputs, cx)
        };
        let (at, _) = magnitude(&input.nominal)?;
        let found = slopes(&mut moved_to, &at, input.deviation(&numerical(cx))?.log2(), cx)?;
        for (terms, slope) in terms.iter_mut().zip(found.ok_or_else(|| no_derivative(input))?) {
            terms.add(&input.terms, &slope, cx)?;
        }
    }
    let mut terms = terms.into_iter();
    let mut with_terms = |leaf: &Value| match terms.next() {
        Some(terms) if !terms.0.is_empty() => Uncertain::of_terms(leaf.plain().clone(), terms),
        _ => Ok(leaf.clone()),
    };
    rebuilt(&results, &mut with_terms, cx)
}

pub(super) fn no_derivative(operand: &Uncertain) -> Error {
    let place = operand.nominal.abbreviated(&Settings::default(), 24);
    Error::failed(format!("has no real derivative at {place}, so it can't carry the uncertainty"))
        .with_hint("NOMINAL drops the uncertainty")
}

/// Every value that is not a list, at any depth.
fn leaves(values: &[Value]) -> Vec<&Value> {
    let mut found = Vec::new();
    for value in values {
        match value {
            Value::List(list) => found.extend(leaves(list)),
            leaf => found.push(leaf),
        }
    }
    found
}

/// The values with each of their leaves replaced, in order.
fn rebuilt(
    values: &[Value],
    replace: &mut dyn FnMut(&Value) -> Result<Value>,
    cx: &Context,
) -> Result<Vec<Value>> {
    let one = |value: &Value| match value {
        Value::List(list) => Value::list(rebuilt(list, replace, cx)?),
        leaf => cx.poll().and_then(|()| replace(leaf)),
    };
    values.iter().map(one).collect()
}

/// The nominal operands, with another number at one place. Approximate numbers become the
/// fractions that they hold, so that no word takes them for rounded and the change for noise.
fn with_one_moved(operands: &[Value], place: usize, x: &Real, cx: &Context) -> Result<Vec<Value>> {
    let mut index = 0;
    let mut replace = |leaf: &Value| {
        index += 1;
        let leaf = nominal(leaf);
        if index == place + 1 {
            return Ok(leaf.quantity()?.with(x.clone()).into());
        }
        match leaf {
            Value::Number(number) if !number.is_exact() => number.exact(cx).map(Value::from),
            _ => Ok(leaf.clone()),
        }
    };
    rebuilt(operands, &mut replace, cx)
}

/// The results as real numbers, in the units of the nominal results. `None` if they differ from
/// those in any other way.
fn numbers_like(results: &[&Value], nominal: &[&Value], cx: &Context) -> Result<Option<Vec<Real>>> {
    if results.len() != nominal.len() {
        return Ok(None);
    }
    let mut numbers = Vec::with_capacity(results.len());
    for (result, nominal) in results.iter().zip(nominal) {
        let is_real = |value: &Quantity| value.number.as_real().is_some();
        numbers.push(match (result.quantity(), nominal.quantity()) {
            (Ok(moved), Ok(still)) if is_real(&moved) && !matches!(nominal, Value::Bool(_)) => {
                moved.number_in(&still.unit, cx)?.parts()[0].clone()
            }
            _ if result.equals(nominal, cx)? => Real::ZERO,
            _ => return Ok(None),
        });
    }
    Ok(Some(numbers))
}
