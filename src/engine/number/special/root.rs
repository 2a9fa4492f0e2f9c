//! A real root of a polynomial, as an exact real.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::exact::Special;
use crate::engine::number::real::Real;

/// Its operands are the ends of a range, and then the coefficients, with the constant first.
pub static POLYNOMIAL_ROOT: Special =
    Special { name: "polyroot", operands: 4, ball: |_, x, cx| in_balls(&x[0], &x[1], &x[2..], cx) };

/// The only root between two numbers, at which the polynomial has opposite signs. The root must be
/// simple, and not zero. The constant coefficient comes first.
pub fn polynomial_root(low: Real, high: Real, coefficients: &[Real], cx: &Context) -> Result<Real> {
    POLYNOMIAL_ROOT.apply(&[&[low, high], coefficients].concat(), cx)
}

/// The value and the slope.
fn evaluate(coefficients: &[Ball], x: &Ball, cx: &Context) -> Result<(Ball, Ball)> {
    let (mut value, mut slope) = (x.integer(0), x.integer(0));
    for coefficient in coefficients.iter().rev() {
        cx.poll()?;
        slope = &(&slope * x) + &value;
        value = &(&value * x) + coefficient;
    }
    Ok((value, slope))
}

fn is_positive(value: &Ball) -> Option<bool> {
    (value.is_positive() || (-value).is_positive()).then(|| value.is_positive())
}

/// Newton's method, with bisection where it strays or crawls. A change of sign proves the result.
fn in_balls(low: &Ball, high: &Ball, coefficients: &[Ball], cx: &Context) -> Result<Ball> {
    let sign_at = |x: &Ball| evaluate(coefficients, x, cx).map(|(value, _)| is_positive(&value));
    let lies_within = |x: &Ball, a: &Ball, b: &Ball| (x - a).is_positive() && (b - x).is_positive();
    let Some(rises) = sign_at(high)? else {
        return Ok(low.unknown());
    };
    let (mut below, mut above) = (low.centre(), high.centre());
    let mut x = (&below + &above).scaled(-1).centre();
    let mut last_step = f64::INFINITY;
    for _ in 0..4 * low.bits {
        let (value, slope) = evaluate(coefficients, &x, cx)?;
        let step = &value / &slope;
        let Some(sign) = is_positive(&value).filter(|_| step.log2() > x.log2() - low.bits as f64)
        else {
            let error = step.log2_upper_bound().max(x.log2() - low.bits as f64) + 4.0;
            if !error.is_finite() {
                break;
            }
            let margin = x.integer(1).scaled(error.ceil() as i64);
            let (left, right) = (&x - &margin, &x + &margin);
            let is_proved = sign_at(&left.centre())? == Some(!rises)
                && sign_at(&right.centre())? == Some(rises)
                && [left, right].iter().all(|end| lies_within(end, low, high));
            return Ok(if is_proved { x.widened(error + 2.0) } else { x.unknown() });
        };
        *(if sign == rises { &mut above } else { &mut below }) = x.clone();
        let next = (&x - &step.centre()).centre();
        let is_useful = step.log2() < last_step - 1.0 && lies_within(&next, &below, &above);
        last_step = if is_useful { step.log2() } else { f64::INFINITY };
        x = if is_useful { next } else { (&below + &above).scaled(-1).centre() };
    }
    Ok(low.unknown())
}
