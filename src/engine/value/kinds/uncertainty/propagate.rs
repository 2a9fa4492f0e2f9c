//! Carrying uncertainty through any function of values, by finding its slopes.

use std::cell::Cell;

use super::gradient::terms_at_once;
use super::linearity;
use super::slope::slopes;
use super::uncertain::{Terms, Uncertain, magnitude, nominal};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::numerical;
use crate::engine::host::{GapRule, Host};
use crate::engine::limits;
use crate::engine::number::Real;
use crate::engine::settings::Settings;
use crate::engine::units::Quantity;
use crate::engine::value::Value;
use crate::engine::warning::Warning;

/// Up to so many uncertain operands are moved one at a time, which keeps a linear term exact.
const FEW: usize = 40;
/// With up to so many, and one result, the function is checked for being straight across each error.
const CHECKED: usize = 4;

/// A word's function. It must have no effects, because it is called many times.
pub type Function<'a> = &'a dyn Fn(&Context, &[Value]) -> Result<Vec<Value>>;

/// Runs a function on the nominal values of its operands, which may be lists. Each number in its
/// results gets the uncertainty that follows from theirs.
pub fn propagate(operands: &[Value], function: Function, cx: &Context) -> Result<Vec<Value>> {
    let results = function(cx, &rebuilt(operands, &mut |leaf| Ok(nominal(leaf).clone()), cx)?)?;
    let outputs = leaves(&results);
    let count = leaves(operands).iter().filter(|leaf| matches!(leaf, Value::Uncertain(_))).count();
    let at_once = (count > FEW).then(|| terms_at_once(operands, &outputs, function, cx));
    let terms = match at_once.transpose()?.flatten() {
        Some(terms) => terms,
        None => terms_in_turn(operands, &outputs, function, cx)?,
    };
    let mut terms = terms.into_iter();
    let mut with_terms = |leaf: &Value| match terms.next() {
        Some(terms) if !terms.0.is_empty() => Uncertain::of_terms(leaf.plain().clone(), terms),
        _ => Ok(leaf.clone()),
    };
    rebuilt(&results, &mut with_terms, cx)
}

/// The terms of each of the nominal `outputs`, from moving one operand at a time.
fn terms_in_turn(
    operands: &[Value],
    outputs: &[&Value],
    function: Function,
    cx: &Context,
) -> Result<Vec<Terms>> {
    let inputs = leaves(operands).into_iter().filter_map(|leaf| match leaf {
        Value::Uncertain(input) => Some(input),
        _ => None,
    });
    let (inputs, mut terms): (Vec<_>, _) =
        (inputs.collect(), vec![Terms::default(); outputs.len()]);
    for (place, input) in inputs.iter().enumerate() {
        let host = &StepCounter { host: cx.host, steps: Cell::new(0) };
        let mut moved_to = |x: &Real, cx: &Context| {
            let moved = with_moved(operands, |index| (index == place).then(|| x.clone()), cx)?;
            numbers_like(&leaves(&function(cx, &moved)?), outputs, cx)
        };
        let (at, _) = magnitude(&input.nominal)?;
        let spread = input.deviation(&numerical(cx))?.log2();
        let found = slopes(&mut moved_to, &at, spread, &Context { host, ..*cx })?;
        let found = found.ok_or_else(|| no_derivative(input))?;
        if let ([slope], ..=CHECKED) = (&found[..], inputs.len()) {
            let (centre, rough) = (at.to_f64(), &numerical(cx));
            let at =
                |x: f64| match moved_to(&Real::double(x).exact(rough).unwrap_or(Real::ZERO), rough)
                {
                    Ok(Some(results)) => results[0].to_f64(),
                    _ => f64::NAN,
                };
            if linearity::bends(centre, spread.exp2(), slope.to_f64(), at) {
                linearity::warn(input, cx);
            }
        }
        for (terms, slope) in terms.iter_mut().zip(found) {
            terms.add(&input.terms, &slope, cx)?;
        }
        if place == 0 && inputs.len() > FEW {
            let hint =
                format!("it has {} such operands; NOMINAL drops the uncertainty", inputs.len());
            let steps = host.steps.get().saturating_mul(inputs.len());
            limits::PROPAGATION.check(steps).map_err(|error| error.with_hint(hint))?;
        }
    }
    Ok(terms)
}

/// Counts the polls, of which every loop makes one a step.
struct StepCounter<'a> {
    host: &'a dyn Host,
    steps: Cell<usize>,
}

impl Host for StepCounter<'_> {
    fn poll(&self) -> Result<()> {
        self.steps.update(|steps| steps + 1);
        self.host.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.host.reserve(bytes)
    }

    fn warn(&self, warning: Warning) {
        self.host.warn(warning);
    }

    fn gap_rule(&self) -> GapRule {
        self.host.gap_rule()
    }
}

pub(super) fn no_derivative(operand: &Uncertain) -> Error {
    let place = operand.nominal.abbreviated(&Settings::default(), 24);
    Error::failed(format!("has no real derivative at {place}, so it can't carry the uncertainty"))
        .with_hint("NOMINAL drops the uncertainty")
}

/// Every value that is not a list, at any depth.
pub(super) fn leaves(values: &[Value]) -> Vec<&Value> {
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

/// The nominal operands, with another number for each uncertain one whose index `moved` has one for.
/// Approximate numbers become the fractions that they hold, so that no word takes them for rounded and
/// the change for noise.
pub(super) fn with_moved(
    operands: &[Value],
    mut moved: impl FnMut(usize) -> Option<Real>,
    cx: &Context,
) -> Result<Vec<Value>> {
    let mut indexes = 0..;
    let mut replace = |leaf: &Value| {
        let index = matches!(leaf, Value::Uncertain(_)).then(|| indexes.next()).flatten();
        let leaf = nominal(leaf);
        if let Some(x) = index.and_then(&mut moved) {
            return Ok(leaf.quantity()?.with(x).into());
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
pub(super) fn numbers_like(
    results: &[&Value],
    nominal: &[&Value],
    cx: &Context,
) -> Result<Option<Vec<Real>>> {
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
