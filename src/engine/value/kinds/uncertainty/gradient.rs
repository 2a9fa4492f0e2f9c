//! Carrying the uncertainty of many operands at once, for a function that keeps its numbers exact.
//!
//! Moving each operand in turn takes time in proportion to the square of their count. Here one run
//! gives every slope from the formula that it leaves. That is believed only if a few more runs, with
//! all the operands moved together, agree with it; they also show a corner or a jump.

use super::propagate::{Function, leaves, numbers_like, with_moved};
use super::slope::slopes;
use super::uncertain::{Terms, Uncertain, magnitude};
use crate::engine::context::Context;
use crate::engine::error::{ErrorKind, Result};
use crate::engine::guard::numerical;
use crate::engine::number::{Inputs, Real, unbounded, working_bits};
use crate::engine::value::Value;

/// The most operations in the results' formulas: so many, and so many more for each operand.
const MAX_OPERATIONS: usize = 300_000;
const MAX_OPERATIONS_EACH: usize = 200;
/// The operands are traced this many bits below the working precision from their nominal values.
const OFFSET_BITS: u64 = 48;
/// The bits to which the two ways must agree.
const AGREED_BITS: f64 = 30.0;

struct Operand<'a> {
    value: &'a Uncertain,
    at: Real,
    /// Its part of the direction in which all are moved: a random number, a little below its
    /// deviation and its size.
    stride: Real,
}

/// The terms of each of the nominal `outputs`, or `None` if they can't be found in this way.
pub(super) fn terms_at_once(
    operands: &[Value],
    outputs: &[&Value],
    function: Function,
    cx: &Context,
) -> Result<Option<Vec<Terms>>> {
    let mut exact = unbounded(cx);
    exact.settings.exact_reals = true;
    let exact = &exact;
    let moving = moving(operands, exact)?;
    let run = |places: Vec<Real>, cx: &Context| {
        let mut places = places.into_iter();
        let results = function(cx, &with_moved(operands, |_| places.next(), cx)?)?;
        numbers_like(&leaves(&results), outputs, cx)
    };
    let moved_by = |distance: &Real, cx: &Context| -> Result<Vec<Real>> {
        moving.iter().map(|it| it.at.add(&it.stride.mul(distance, cx)?, cx)).collect()
    };
    // A hair away from the nominal values, no two operands are equal and nothing is zero by chance.
    let hair = Real::power_of_two(-((working_bits(cx) + OFFSET_BITS) as i64))?.exact(exact)?;
    let mut inputs = Inputs::default();
    let Some(traced) = moved_by(&hair, exact)?.into_iter().map(|x| inputs.add(x)).collect() else {
        return Ok(None);
    };
    let max_operations = MAX_OPERATIONS + MAX_OPERATIONS_EACH * moving.len();
    let gradients = match run(traced, exact) {
        Ok(Some(results)) => inputs.gradients(&results, max_operations, cx)?,
        Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
        _ => None,
    };
    let Some(gradients) = gradients else { return Ok(None) };
    let mut along = |distance: &Real, cx: &Context| run(moved_by(distance, cx)?, cx);
    let Some(checks) = slopes(&mut along, &Real::ZERO, 0.0, cx)? else { return Ok(None) };
    let of_output = |(gradient, check): (&Vec<_>, _)| terms(gradient, check, &moving, cx);
    gradients.iter().zip(&checks).map(of_output).collect()
}

fn moving<'a>(operands: &'a [Value], cx: &Context) -> Result<Vec<Operand<'a>>> {
    let (mut moving, mut random) = (Vec::new(), fastrand::Rng::with_seed(0));
    for leaf in leaves(operands) {
        let Value::Uncertain(value) = leaf else { continue };
        cx.poll()?;
        let at = magnitude(&value.nominal)?.0.exact(cx)?;
        let spread = value.deviation(&numerical(cx))?.log2();
        let size = if at.is_zero() { spread } else { spread.min(at.log2()) };
        let unit = Real::power_of_two(size as i64 - 40)?.exact(cx)?;
        let stride = unit.mul(&Real::int(random.i64(1 << 38..1 << 40)), cx)?;
        moving.push(Operand { value, at, stride });
    }
    Ok(moving)
}

/// Those of one result, if its gradient agrees with its slope along the strides.
fn terms(
    gradient: &[(usize, Real)],
    check: &Real,
    moving: &[Operand],
    cx: &Context,
) -> Result<Option<Terms>> {
    let mut terms = Terms::default();
    // Where a result is level in a random direction, it is level in all.
    if check.is_zero() {
        return Ok(Some(terms));
    }
    let change = |(index, slope): &(usize, Real)| slope.mul(&moving[*index].stride, cx);
    let changes: Vec<_> = gradient.iter().map(change).collect::<Result<_>>()?;
    let largest = changes.iter().map(Real::log2).fold(f64::NEG_INFINITY, f64::max);
    let gap = changes.iter().try_fold(check.clone(), |gap, change| gap.sub(change, cx))?;
    if gap.log2() > largest.max(check.log2()) - AGREED_BITS {
        return Ok(None);
    }
    let noise = largest - (working_bits(cx) + OFFSET_BITS / 2) as f64;
    for ((index, slope), change) in gradient.iter().zip(&changes) {
        if change.log2() > noise {
            terms.add(&moving[*index].value.terms, slope, cx)?;
        }
    }
    Ok(Some(terms))
}
