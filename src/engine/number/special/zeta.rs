//! Riemann's zeta function.

use malachite::base::num::arithmetic::traits::{Factorial, PowerOf2};
use malachite::{Natural, Rational};

use super::gamma;
use super::stirling::Tangents;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::elementary::pi;
use crate::engine::number::exact::Special;
use crate::engine::number::real::Real;

/// From here to the next, the values that come from Bernoulli numbers are given in closed form.
const CLOSED_FORMS: std::ops::RangeInclusive<i64> = -999..=64;
/// The bits that each term gains: the binary logarithm of 3 + √8.
const BITS_A_TERM: f64 = 2.543;
/// The bits that each unit of the imaginary part loses: those of e to the π/2.
const BITS_A_HEIGHT: f64 = 2.267;

pub static REAL_PART: Special =
    Special { name: "zeta_re", operands: 2, ball: |_, s, cx| Ok(in_balls(s, cx)?.re) };
pub static IMAGINARY_PART: Special =
    Special { name: "zeta_im", operands: 2, ball: |_, s, cx| Ok(in_balls(s, cx)?.im) };

/// The real or the imaginary part of zeta.
pub fn zeta(re: &Real, im: &Real, is_imaginary: bool, cx: &Context) -> Result<Real> {
    let operands = [re.clone(), im.clone()];
    match (is_imaginary, im.is_zero(), re.as_int()) {
        (true, true, _) => Ok(Real::ZERO),
        (true, false, _) => IMAGINARY_PART.apply(&operands, cx),
        (_, true, Some(1)) => Err(Error::failed("is infinite at 1")),
        (_, true, Some(0)) => Ok(Real::HALF.neg()),
        (_, true, _) if re.is_negative() && re.mul(&Real::HALF, cx)?.is_integer() => Ok(Real::ZERO),
        (_, true, Some(s)) if CLOSED_FORMS.contains(&s) && (s < 0 || s % 2 == 0) => closed(s, cx),
        _ => REAL_PART.apply(&operands, cx),
    }
}

/// The value at 2k or at 1 - 2k, from the kth tangent number.
fn closed(s: i64, cx: &Context) -> Result<Real> {
    let k = s.unsigned_abs().div_ceil(2);
    let mut tangents = Tangents::default();
    for _ in 1..k {
        cx.poll()?;
        tangents.advance();
    }
    let power = Natural::power_of_2(2 * k);
    let share = Rational::from_naturals(tangents.advance().clone(), &power - Natural::from(1u32));
    if s < 0 {
        let size = Real::from_rational(share / Rational::from(power));
        return Ok(if k % 2 == 1 { size.neg() } else { size });
    }
    let factor = share * Rational::from_naturals(k.into(), Natural::factorial(2 * k));
    (cx.real(pi(cx)).pow(s) * &Real::from_rational(factor)).get()
}

/// Left of 1/2 it goes by the functional equation.
fn in_balls(parts: &[Ball], cx: &Context) -> Result<ComplexBall> {
    let s = ComplexBall::new(parts[0].clone(), parts[1].clone());
    limits::ZETA_HEIGHT.check_estimate(s.im.to_f64().abs())?;
    if s.re.to_f64() >= 0.5 {
        return alternating(&s, cx);
    }
    let (mirrored, pi) = (s.neg().plus(1), Ball::pi(s.re.bits));
    let angle = s.map(|part| (part * &pi).scaled(-1));
    let sine = ComplexBall::sin(&angle.re.sin_cos()?, &angle.im);
    let factor = power(&pi.scaled(1), &s)?.map(|part| part / &pi).mul(&sine);
    Ok(factor.mul(&gamma::formula(&mirrored, None, 0, cx)?).mul(&alternating(&mirrored, cx)?))
}

fn power(base: &Ball, exponent: &ComplexBall) -> Result<ComplexBall> {
    let logarithm = base.ln();
    exponent.map(|part| part * &logarithm).exp()
}

/// The alternating series with Chebyshev weights, by P. Borwein's second algorithm.
fn alternating(s: &ComplexBall, cx: &Context) -> Result<ComplexBall> {
    let (bits, height, integer) = (s.re.bits as f64, s.im.to_f64().abs(), |n| s.re.integer(n));
    let lost = BITS_A_HEIGHT * height + (3.0 + 6.0 * height).log2();
    let n = ((bits + lost) / BITS_A_TERM) as i64 + 1;
    let (mut increment, mut weight) = (integer(1).scaled(2 * n - 1), integer(0));
    let mut sum = ComplexBall::from(integer(0));
    for k in (0..n).rev() {
        cx.poll()?;
        weight = &weight + &increment;
        let term = power(&integer(k + 1), &s.neg())?.map(|part| part * &weight);
        sum = sum.add(&if k % 2 == 0 { term } else { term.neg() });
        increment = &(&increment * &integer((2 * k + 1) * (k + 1))) / &integer(2 * (n * n - k * k));
    }
    let whole = &weight + &increment;
    let eta =
        sum.map(|part| if part.is_zero() { part.clone() } else { (part / &whole).widened(-bits) });
    Ok(eta.div(&power(&integer(2), &s.neg().plus(1))?.neg().plus(1)))
}
