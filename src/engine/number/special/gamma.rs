//! The gamma function and the factorial.

use std::f64::consts::{LN_2, LOG2_E};

use malachite::base::num::arithmetic::traits::Factorial;
use malachite::{Integer, Natural};

use super::stirling;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::balls::series;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::base::size;
use crate::engine::number::elementary::angle::{HALF_TURNS, Reduced};
use crate::engine::number::elementary::exact::through_plane;
use crate::engine::number::exact::Special;
use crate::engine::number::exact::arithmetic::pi;
use crate::engine::number::float::like;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Int;
use crate::engine::number::refine::analytic;
use crate::engine::number::tower::Number;

/// From this many bits on, a short fraction is better served by a series in integers.
const SERIES_BITS: u64 = 1000;
/// An approximate integer up to this one goes through the exact factorial.
const MAX_APPROXIMATE: i64 = 1000;

/// Up to this size, gamma halfway between two integers is given as a multiple of √π.
const MAX_HALVES: i64 = 200;

pub static REAL: Special =
    Special { name: "gamma", operands: 1, ball: |x, balls, cx| Ok(in_balls(x, balls, cx)?.re) };
pub static REAL_PART: Special =
    Special { name: "gamma_re", operands: 2, ball: |z, balls, cx| Ok(in_balls(z, balls, cx)?.re) };
pub static IMAGINARY_PART: Special =
    Special { name: "gamma_im", operands: 2, ball: |z, balls, cx| Ok(in_balls(z, balls, cx)?.im) };

pub fn factorial(x: &Number, cx: &Context) -> Result<Number> {
    if x.as_real().is_some_and(|x| x.is_integer() && x.is_negative()) {
        return Err(Error::failed("a negative integer has no factorial"));
    }
    if x.is_exact() {
        return gamma(&x.add(&1.into(), &unbounded(cx))?, cx);
    }
    match x.as_real().and_then(Real::to_i64) {
        Some(count @ 0..=MAX_APPROXIMATE) => exact_factorial(count as u64, false, cx),
        _ => shifted_gamma(x, 1, cx),
    }
}

pub fn gamma(x: &Number, cx: &Context) -> Result<Number> {
    if let Some(whole) = x.as_real().filter(|x| x.is_integer()) {
        if whole.is_negative() || whole.is_zero() {
            return Err(Error::failed("is infinite at zero and the negative integers"));
        }
        match whole.to_i64() {
            Some(count) if x.is_exact() || count <= MAX_APPROXIMATE => {
                return exact_factorial(count as u64 - 1, x.is_exact(), cx);
            }
            None if x.is_exact() => return Err(size::too_many_digits()),
            _ => {}
        }
    }
    if !x.stays_exact(cx) {
        return shifted_gamma(x, 0, cx);
    }
    let inner = &unbounded(cx);
    let value = through_plane(x, inner, |re, im| match im.is_zero() {
        true => real_gamma(re, inner).map(Number::Real),
        false => {
            let part = |part: &'static Special| part.apply(&[re.clone(), im.clone()], inner);
            Ok(Number::complex(part(&REAL_PART)?, part(&IMAGINARY_PART)?))
        }
    });
    value?.settled(cx)
}

/// The exact gamma of an exact real or a fraction.
fn real_gamma(x: &Real, cx: &Context) -> Result<Real> {
    let steps = x.is_short().then(|| x.sub(&Real::HALF, cx)).transpose()?;
    let Some(steps @ ..=MAX_HALVES) =
        steps.and_then(|it| it.as_int()).filter(|&it| it >= -MAX_HALVES)
    else {
        return REAL.apply(std::slice::from_ref(x), cx);
    };
    let product = (steps.min(0)..steps.max(0))
        .try_fold(Real::ONE, |product, k| product.mul(&Real::int(k).add(&Real::HALF, cx)?, cx))?;
    let root = pi().sqrt(cx)?;
    if steps < 0 { root.div(&product, cx) } else { root.mul(&product, cx) }
}

/// Gamma of a real or, given two operands, of a complex number.
fn in_balls(operands: &[Real], balls: &[Ball], cx: &Context) -> Result<ComplexBall> {
    let im = balls.get(1).cloned().unwrap_or_else(|| balls[0].integer(0));
    let z = ComplexBall::new(balls[0].clone(), im);
    match balls.iter().all(Ball::is_narrow) {
        true => formula(&z, Some(&operands[0]).filter(|re| re.is_rational()), 0, cx),
        false => Ok(z.map(Ball::unknown)),
    }
}

/// An estimate of `log2(n!)`.
pub fn factorial_bits(n: f64) -> f64 {
    (n + 0.5) * (n + 1.0).log2() - n * LOG2_E
}

fn exact_factorial(count: u64, exact: bool, cx: &Context) -> Result<Number> {
    if count <= 20 {
        return Ok(like(Real(Int((1..=count as i64).product())), exact, cx)?.into());
    }
    size::check_size(factorial_bits(count as f64), cx)?;
    Ok(like(Integer::from(Natural::factorial(count)).into(), exact, cx)?.into())
}

/// Gamma of `x + shift`, where the sum is not rounded.
fn shifted_gamma(x: &Number, shift: i64, cx: &Context) -> Result<Number> {
    let x = x.as_operand(cx)?;
    analytic(&x, cx, |z| formula(z, Some(x.parts()[0]), shift, cx))
}

/// The same in balls. `re` is the real part of z, if that is known as a fraction or a float.
pub(super) fn formula(
    z: &ComplexBall,
    re: Option<&Real>,
    shift: i64,
    cx: &Context,
) -> Result<ComplexBall> {
    let (z, bits) = (z.plus(shift), z.re.bits);
    let rational = re.filter(|re| re.is_rational() && z.im.is_zero() && shift == 0);
    if !z.re.is_negative() {
        return right_half(&z, rational.cloned(), cx);
    }
    // The reflection formula, with the sine's argument reduced exactly where it can be.
    let pi = Ball::pi(bits);
    let angle = match re {
        Some(re) => Reduced::new(re, HALF_TURNS, cx)?.sin_cos(bits)?,
        None => (&z.re * &pi).sin_cos()?,
    };
    let sine = ComplexBall::sin(&angle, &(&z.im * &pi));
    let sine = if shift == 0 { sine } else { sine.neg() };
    let mirrored = rational.map(|x| Real::ONE.sub(x, &unbounded(cx))).transpose()?;
    let divisor = sine.mul(&right_half(&z.neg().plus(1), mirrored, cx)?);
    Ok(ComplexBall::from(pi).div(&divisor))
}

/// Gamma where the real part is not negative. `real` is the argument, if it is a fraction.
fn right_half(z: &ComplexBall, real: Option<Real>, cx: &Context) -> Result<ComplexBall> {
    match real.and_then(|x| by_series(&z.re, &x, cx)) {
        Some(value) => Ok(value?.into()),
        None => stirling::gamma(z, cx),
    }
}

/// Gamma of a positive number in this ball, if it is a short fraction and many bits are wanted.
pub(super) fn by_series(ball: &Ball, x: &Real, cx: &Context) -> Option<Result<Ball>> {
    if ball.bits < SERIES_BITS || x.log2() >= 10.0 {
        return None;
    }
    let (above, below) = x.to_rational()?.into_numerator_and_denominator();
    let (above, below) = (u64::try_from(&above).ok()?, u64::try_from(&below).ok()?);
    Some(incomplete(ball, above.into(), below.into(), cx))
}

/// Gamma of `x = above / below` as its integral up to n, past which nothing is left:
/// `n^x e^-n / x` times the sum of `n^k / ((x + 1) ... (x + k))`.
fn incomplete(x: &Ball, above: u128, below: u128, cx: &Context) -> Result<Ball> {
    let bits = x.bits;
    let size = (above / below + 1) as f64;
    // The tail of the integral is under 2 n^(x-1) e^-n, and gamma is above 1/2.
    let n = (bits as f64 * LN_2 + size * (bits as f64 + 20.0 * size).ln()) as u64 + 4;
    let ratio = |k: u64| ((u128::from(n) * below).into(), (above + u128::from(k) * below).into());
    cx.host.reserve(3 * n as usize * 64)?;
    // After e n terms the products are below 1, and the sum is about e^n.
    let sum = series::sum(n * 11 / 4, bits, ratio, || cx.poll())?;
    let n = x.integer(n as i64);
    let value = &(&sum * &(&(x * &n.ln()) - &n).exp()) / x;
    let error = value.log2() - bits as f64 + 2.0;
    Ok(value.widened(error))
}
