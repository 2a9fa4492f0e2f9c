//! The derivative at a point. With digits to spare, a difference quotient over a tiny step is
//! all that it takes; the work is in checking it.

use super::place::Place;
use super::scale::{RealFunction, bits, digits_for, power_of_two, without_noise};
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real};

/// The step shrinks at least this far, in digits, before a slope is called zero or undefined.
const MIN_FINAL_STEP: u32 = 400;
const MIN_ROUNDS: u32 = 3;

pub fn derivative(f: RealFunction, x: &Place, digits: u32) -> Result<Number> {
    let cx = &with_digits(digits + 10);
    let mut step_digits = digits + 10;
    let mut before = slopes(f, x, step_digits)?;
    for round in 2.. {
        step_digits *= 2;
        let now = slopes(f, x, step_digits)?;
        let tolerance = now[1].size() - bits(digits + 4);
        let gap = |other: &Number| now[1].sub(other, cx).map(|gap| gap.size());
        if gap(&now[0])?.max(gap(&before[1])?) < tolerance {
            return without_noise(&now[1], tolerance - bits(digits));
        }
        if step_digits >= MIN_FINAL_STEP && round >= MIN_ROUNDS {
            let fades = |side: usize| {
                now[side].is_zero() || now[side].size() < before[side].size() - bits(2)
            };
            if fades(0) && fades(1) {
                return Ok(Real::double(0.0).into());
            }
            // A slope that has only now emerged from the rounding needs one more look.
            if !before.iter().all(Number::is_zero) {
                break;
            }
        }
        before = now;
    }
    Err(no_derivative(&x.value(cx)?))
}

pub fn no_derivative(x: &Real) -> Error {
    Error::failed(format!(
        "the function has no derivative at {}: its slopes to the left and right don't settle on one value",
        x.spelled()
    ))
}

/// The slopes to the left and to the right, over a step so many digits below 1 and below x.
fn slopes(f: RealFunction, x: &Place, step_digits: u32) -> Result<[Number; 2]> {
    let reach = Some(x.log2()).filter(|size| size.is_finite()).unwrap_or(0.0);
    // Twice the step's digits may cancel, at a minimum of the function or within it.
    let digits = digits_for(3.0 * bits(step_digits) + 2.0 * reach.abs())?;
    let cx = &with_digits(digits);
    let step = power_of_two(reach.min(0.0) - bits(step_digits))?;
    let x = x.value(cx)?;
    let middle = f(&x, digits)?;
    let mut slope = |step: Real| {
        let rise = f(&x.add(&step, cx)?, digits)?.sub(&middle, cx)?;
        rise.div(&step.into(), cx)
    };
    Ok([slope(step.neg())?, slope(step)?])
}
