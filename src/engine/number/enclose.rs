//! The passage of numbers to and from balls.

use malachite::Float;

use super::balls::ball::Ball;
use super::balls::complex_ball::ComplexBall;
use super::balls::series;
use super::base::precision::unbounded;
use super::real::Real;
use super::real::Repr::{Decimal, Ratio};
use super::tower::Number;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// Up to this degree, taking a root is quicker than going through a logarithm.
const MAX_DEGREE: u64 = 64;
/// From this many bits on, the series for small primes beat the general method.
const SERIES_BITS: u64 = 10_000;

impl Ball {
    /// An exact real must have been made an operand first.
    pub fn of(value: &Real, bits: u64) -> Result<Self> {
        if !matches!(value.0, Decimal(..) | Ratio(_)) {
            return Ok(Self::rounded((value.to_float(bits)?, std::cmp::Ordering::Equal), bits));
        }
        // A large fraction keeps its bits after the point, which trigonometry needs.
        let length = bits + value.log2().clamp(0.0, 1e8) as u64;
        let rounded = Float::from_rational_prec_ref(&*value.as_rational()?, length);
        let mut ball = Self::rounded(rounded, length);
        ball.bits = bits;
        Ok(ball)
    }

    pub fn to_real(&self, bits: u64) -> Result<Real> {
        Real::from_rounded(self.to_float(bits))
    }
}

/// Two balls for a real or complex number, and four for a quaternion.
pub fn balls(x: &Number, bits: u64) -> Result<Vec<Ball>> {
    let parts = x.parts().into_iter().take(x.dimension().max(2));
    parts.map(|part| Ball::of(part, bits)).collect()
}

/// The principal logarithm of a real or complex number other than zero.
pub fn ln_ball(x: &Number, bits: u64, cx: &Context) -> Result<ComplexBall> {
    let Number::Real(x) = x else {
        let parts = balls(x, bits)?;
        return Ok(ComplexBall::new(parts[0].clone(), parts[1].clone()).ln());
    };
    let magnitude = x.abs();
    let re = if magnitude.is_exact() && magnitude.log2().abs() < 0.01 {
        // Subtracting before rounding keeps the digits that tell the number from 1.
        Ball::of(&magnitude.sub(&Real::ONE, &unbounded(cx))?, bits)?.ln_1p()
    } else {
        let is_short = bits >= SERIES_BITS && magnitude.is_rational();
        let fraction = is_short.then(|| magnitude.as_rational().ok()).flatten();
        match fraction.and_then(|fraction| series::smooth_ln(&fraction, bits)) {
            Some(ball) => ball,
            None => Ball::of(&magnitude, bits)?.ln(),
        }
    };
    Ok(match x.is_negative() {
        true => ComplexBall::new(re, Ball::pi(bits)),
        false => re.into(),
    })
}

/// The numerator and denominator of an exponent that is best applied as a root and a whole power.
pub fn small_fraction(value: &Real) -> Option<(i64, u64)> {
    let fraction = value.is_rational().then(|| value.as_rational().ok())??;
    let count = i64::from(u16::try_from(fraction.numerator_ref()).ok()?);
    let degree = u64::try_from(fraction.denominator_ref()).ok()?;
    (degree <= MAX_DEGREE).then_some((if value.is_negative() { -count } else { count }, degree))
}
