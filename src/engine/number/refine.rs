//! Running a formula in balls with more and more bits, until every part of its answer is right.

use malachite::base::num::logic::traits::SignificantBits;

use super::balls::ball::Ball;
use super::balls::complex_ball::ComplexBall;
use super::base::precision::working_bits;
use super::enclose::balls;
use super::real::Real;
use super::real::Repr::{Applied, BigFloat, BigInt, Decimal, Double, Int, Lazy, Ratio};
use super::tower::Number;
use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};

/// Bits that must be right beyond those kept, so that the last one is nearly always rounded well.
const MARGIN: u64 = 12;
/// Bits allowed for a formula's own rounding on the first try.
const ALLOWANCE: u64 = 24;
/// The most bits spent on cancellation, beyond a few times the working precision.
const MAX_EXTRA: u64 = 1 << 18;

/// Computes the one, two or four parts that `formula` gives for a count of bits.
///
/// The operands must not be exact reals. Operands of n bits cancel no more than a few times n bits, so a part that cannot be told from
/// zero by then is zero.
pub fn refine(
    operands: &[&Number],
    cx: &Context,
    formula: impl Fn(u64) -> Result<Vec<Ball>>,
) -> Result<Number> {
    operands.iter().try_for_each(|x| x.check_finite())?;
    let target = working_bits(cx);
    let needed = (target + MARGIN) as f64;
    let parts = operands.iter().flat_map(|operand| operand.parts());
    let enough = 2 * target + 4 * parts.map(length).sum::<u64>() + 128;
    let max = enough.min(4 * target + MAX_EXTRA);
    let mut bits = target + MARGIN + ALLOWANCE;
    loop {
        cx.poll()?;
        let balls = formula(bits)?;
        balls.iter().try_for_each(Ball::check_range)?;
        let vanishes = |ball: &Ball| {
            ball.is_zero()
                || (bits >= enough && !ball.is_narrow() && ball.log2_upper_bound().is_finite())
        };
        let open = balls.iter().filter(|ball| !vanishes(ball));
        let accuracy = open.map(Ball::accuracy).fold(f64::INFINITY, f64::min);
        if accuracy >= needed {
            let exact = operands.iter().all(|operand| operand.is_exact());
            return Number::build(balls.len(), |index| match &balls[index] {
                ball if !vanishes(ball) => ball.to_real(target),
                _ if exact => Ok(Real::ZERO),
                _ => Ok(Real(Double(0.0))),
            });
        }
        bits = if accuracy > 8.0 && bits < 2 * max {
            bits + (needed - accuracy) as u64 + ALLOWANCE
        } else if bits < max {
            (2 * bits).min(max)
        } else {
            return Err(too_many_cancel());
        };
    }
}

#[cold]
pub fn too_many_cancel() -> Error {
    Error::new(ErrorKind::Limit, "past the limit of working digits: too many of them cancel")
}

/// As `refine`, for a formula whose answer is real.
pub fn refine_real(
    operands: &[&Real],
    cx: &Context,
    formula: impl Fn(u64) -> Result<Ball>,
) -> Result<Real> {
    let numbers: Vec<Number> = operands.iter().map(|&x| x.clone().into()).collect();
    let operands: Vec<_> = numbers.iter().collect();
    let result = refine(&operands, cx, |bits| Ok(vec![formula(bits)?]))?;
    Ok(result.parts()[0].clone())
}

/// Applies a function of a complex number to any number.
pub fn analytic(
    x: &Number,
    cx: &Context,
    formula: impl Fn(&ComplexBall) -> Result<ComplexBall>,
) -> Result<Number> {
    refine(&[x], cx, |bits| in_plane(&balls(x, bits)?, &formula))
}

/// A quaternion and the real axis span a copy of the complex plane, where the formula applies.
pub fn in_plane(
    parts: &[Ball],
    formula: impl Fn(&ComplexBall) -> Result<ComplexBall>,
) -> Result<Vec<Ball>> {
    let (re, vector) = (parts[0].clone(), &parts[1..]);
    if let [im] = vector {
        let value = formula(&ComplexBall::new(re, im.clone()))?;
        return Ok(vec![value.re, value.im]);
    }
    let size = vector[0].hypot(&vector[1]).hypot(&vector[2]);
    let value = formula(&ComplexBall::new(re, size.clone()))?;
    let vector = vector.iter().map(|part| &(part / &size) * &value.im);
    Ok([value.re.clone()].into_iter().chain(vector).collect())
}

/// The bits that it takes to write a number out in full.
pub fn length(value: &Real) -> u64 {
    let exponent = || value.log2().abs() as u64;
    match value {
        _ if value.is_zero() => 0,
        Real(Int(_) | BigInt(_) | Applied(..) | Lazy(..)) => exponent() + 1,
        Real(Decimal(..)) | Real(Double(_)) => 64 + exponent(),
        Real(Ratio(ratio)) => ratio.significant_bits(),
        Real(BigFloat(float)) => float.significant_bits() + exponent(),
    }
}
