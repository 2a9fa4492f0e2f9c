//! The slopes of a function with many results, from tiny steps to either side of a point.

use std::f64::consts::{LOG2_10, LOG10_2};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{finer, numerical, working_digits};
use crate::engine::limits;
use crate::engine::number::{Number, Real, unbounded};

/// Gives as many results each time, or `None` where it has no real value.
type Function<'a> = &'a mut dyn FnMut(&Real, &Context) -> Result<Option<Vec<Real>>>;

/// The steps that are taken from the point.
const STEPS: [i64; 4] = [-2, -1, 1, 2];

/// What the steps show of one result.
enum Finding {
    Slope(Real),
    /// It moves by less than its rounding.
    Lost,
    /// It has a level tangent, or a slope too small for steps of this size.
    Level,
    /// A corner or a jump.
    Broken,
}

/// The slope of each result at a point, whose deviation has the binary logarithm `spread`. `None`
/// if some result has no derivative there.
pub(super) fn slopes(
    function: Function,
    at: &Real,
    spread: f64,
    cx: &Context,
) -> Result<Option<Vec<Real>>> {
    let digits = working_digits(cx);
    let size = if at.is_zero() { 0.0 } else { at.log2() };
    let scale = size.min(spread).min(0.0);
    // How many digits the step lies below the scale, and how many are computed below the step.
    let attempts = [(digits + 10, 25), (3 * digits + 30, 200), (3 * digits + 30, 3000)];
    for (attempt, (depth, spare)) in attempts.into_iter().enumerate() {
        let place = (scale * LOG10_2).floor() - f64::from(depth);
        let extra = size.max(0.0) * LOG10_2 - place + f64::from(spare);
        limits::PRECISION.check_estimate(extra)?;
        let fine = &numerical(&unbounded(&finer(cx, extra as u32)));
        let Some(findings) = examine(function, at, place as i64, digits, fine)? else {
            continue;
        };
        // A lone result surely depends on the operand, where one among many need not.
        let is_last = attempt == 2 || (attempt == 1 && findings.len() > 1);
        let slope = |finding| match finding {
            Finding::Slope(slope) if slope.is_exact() && at.is_exact() => Some(Ok(slope)),
            Finding::Slope(slope) if slope.is_zero() => Some(Ok(slope)),
            Finding::Slope(slope) => Some(slope.approximate(cx)),
            Finding::Level if attempt > 0 => Some(Ok(Real::ZERO)),
            Finding::Lost if is_last => Some(Ok(Real::ZERO)),
            _ => None,
        };
        let is_broken = findings.iter().any(|finding| matches!(finding, Finding::Broken));
        match findings.into_iter().map(slope).collect::<Option<Result<_>>>() {
            None if !is_broken || attempt == 0 => {}
            slopes => return slopes.transpose(),
        }
    }
    Ok(None)
}

/// Takes steps of 10 to the power `place`.
fn examine(
    function: Function,
    at: &Real,
    place: i64,
    digits: u32,
    cx: &Context,
) -> Result<Option<Vec<Finding>>> {
    let step = Number::from(10).pow(&place.into(), cx)?.parts()[0].clone();
    let at = at.exact(cx)?;
    let mut samples = Vec::new();
    for count in [0].into_iter().chain(STEPS) {
        match function(&at.add(&step.mul(&Real::int(count), cx)?, cx)?, cx) {
            Ok(Some(results)) => samples.push(results),
            Err(error) if !error.is_catchable() => return Err(error),
            _ => return Ok(None),
        }
    }
    let count = samples[0].len();
    let finding = |index: usize| {
        cx.poll()?;
        judge([0, 1, 2, 3, 4].map(|sample| &samples[sample][index]), &step, count, digits, cx)
    };
    (0..count).map(finding).collect::<Result<_>>().map(Some)
}

/// Judges one of `count` results, from its value at the point and at each of the steps.
fn judge(
    [centre, moved @ ..]: [&Real; 5],
    step: &Real,
    count: usize,
    digits: u32,
    cx: &Context,
) -> Result<Finding> {
    let mut slopes = Vec::new();
    for (moved, steps) in moved.iter().zip(STEPS) {
        slopes.push(moved.sub(centre, cx)?.div(&step.mul(&Real::int(steps), cx)?, cx)?);
    }
    let is_exact = slopes.iter().all(Real::is_exact);
    if slopes.iter().all(Real::is_zero) && (is_exact || count > 1) {
        return Ok(Finding::Slope(Real::ZERO));
    }
    let wanted = f64::from(digits + 3) * LOG2_10;
    let rounding = centre.log2() - f64::from(cx.settings.precision) * LOG2_10 - step.log2();
    if !is_exact && slopes.iter().all(|slope| slope.log2() <= rounding + wanted) {
        return Ok(Finding::Lost);
    }
    let mut gap = f64::NEG_INFINITY;
    for slope in &slopes[1..] {
        gap = gap.max(slope.sub(&slopes[0], cx)?.log2());
    }
    let shrinks = |near: usize, far: usize| slopes[near].log2() <= slopes[far].log2() - 0.4;
    Ok(if gap < slopes[0].log2() - wanted {
        let slope = slopes[1].add(&slopes[2], cx)?.mul(&Real::HALF, cx)?;
        // Only a straight line's slope is found exactly.
        Finding::Slope(if gap.is_finite() { slope.approximate(cx)? } else { slope })
    } else if shrinks(1, 0) && shrinks(2, 3) {
        Finding::Level
    } else {
        Finding::Broken
    })
}
