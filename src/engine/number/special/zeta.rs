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
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::elementary::pi;
use crate::engine::number::exact::{Special, evaluate};
use crate::engine::number::real::Real;

/// From here to the next, the values that come from Bernoulli numbers are given in closed form.
const CLOSED_FORMS: std::ops::RangeInclusive<i64> = -999..=64;
/// The bits that each term gains: the binary logarithm of 3 + √8.
const BITS_A_TERM: f64 = 2.543;
/// The bits that each unit of the imaginary part loses: those of e to the π/2.
const BITS_A_HEIGHT: f64 = 2.267;
const MAX_TABLE_BITS: u64 = 1 << 27;

pub static REAL_PART: Special = Special {
    name: "zeta_re",
    operands: 2,
    ball: |s, balls, cx| Ok(in_balls(&s[0], balls, cx)?.re),
};
pub static IMAGINARY_PART: Special = Special {
    name: "zeta_im",
    operands: 2,
    ball: |s, balls, cx| Ok(in_balls(&s[0], balls, cx)?.im),
};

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
fn in_balls(re: &Real, parts: &[Ball], cx: &Context) -> Result<ComplexBall> {
    let s = ComplexBall::new(parts[0].clone(), parts[1].clone());
    limits::ZETA_HEIGHT.check_estimate(s.im.to_f64().abs())?;
    if s.re.to_f64() >= 0.5 {
        let mut mirrored = s.neg().plus(1);
        if !mirrored.re.is_zero() && mirrored.re.accuracy() < s.re.bits as f64 / 2.0 {
            mirrored.re = one_less(re, s.re.bits, cx)?;
        }
        return right_half(&s, &mirrored, cx);
    }
    let (mirrored, pi) = (s.neg().plus(1), Ball::pi(s.re.bits));
    let angle = s.map(|part| (part * &pi).scaled(-1));
    let sine = ComplexBall::sin(&angle.re.sin_cos()?, &angle.im);
    let factor = power(&pi.scaled(1), &s)?.map(|part| part / &pi).mul(&sine);
    Ok(factor.mul(&gamma::formula(&mirrored, None, 0, cx)?).mul(&right_half(&mirrored, &s, cx)?))
}

/// `1 - x`. Subtracting before rounding keeps the digits that tell x from the pole.
fn one_less(x: &Real, bits: u64, cx: &Context) -> Result<Ball> {
    let mut exact = unbounded(cx);
    exact.settings.exact_reals = true;
    evaluate::ball(&Real::ONE.sub(x, &exact)?, bits, cx).map(|ball| ball.with_bits(bits))
}

fn power(base: &Ball, exponent: &ComplexBall) -> Result<ComplexBall> {
    let logarithm = base.ln();
    exponent.map(|part| part * &logarithm).exp()
}

/// The alternating series over `1 - 2^(1 - s)`, given both s and 1 - s.
fn right_half(s: &ComplexBall, mirrored: &ComplexBall, cx: &Context) -> Result<ComplexBall> {
    let two = s.re.integer(2);
    let divisor = if mirrored.re.log2().max(mirrored.im.log2()) < 0.0 {
        // 1 - e^2z is -2 e^z sinh z, in which nothing cancels.
        let z = mirrored.map(|part| (part * &two.ln()).scaled(-1));
        let sinh = ComplexBall::sin(&(-&z.im).sin_cos()?, &z.re).over_i();
        z.exp()?.mul(&sinh).map(|part| -&part.scaled(1))
    } else {
        power(&two, mirrored)?.neg().plus(1)
    };
    Ok(alternating(s, cx)?.div(&divisor))
}

/// The powers of the integers from 1 to `last`, as far as they fit in a table. That of a composite
/// is a product of two earlier ones, which is far quicker than its logarithm.
fn powers(last: usize, exponent: &ComplexBall, cx: &Context) -> Result<Vec<ComplexBall>> {
    let mut table = vec![ComplexBall::from(exponent.re.integer(1))];
    for base in 2..=last.min((MAX_TABLE_BITS / exponent.re.bits) as usize) {
        cx.poll()?;
        table.push(match (2..=base.isqrt()).find(|factor| base % factor == 0) {
            Some(factor) => table[factor - 1].mul(&table[base / factor - 1]),
            None => power(&exponent.re.integer(base as i64), exponent)?,
        });
    }
    Ok(table)
}

/// The alternating series with Chebyshev weights, by P. Borwein's second algorithm.
fn alternating(s: &ComplexBall, cx: &Context) -> Result<ComplexBall> {
    let (bits, height, integer) = (s.re.bits as f64, s.im.to_f64().abs(), |n| s.re.integer(n));
    let lost = BITS_A_HEIGHT * height + (3.0 + 6.0 * height).log2();
    let n = ((bits + lost) / BITS_A_TERM) as i64 + 1;
    let (mut increment, mut weight) = (integer(1).scaled(2 * n - 1), integer(0));
    let mut sum = ComplexBall::from(integer(0));
    let exponent = s.neg();
    let mut powers = powers(n as usize, &exponent, cx)?;
    for k in (0..n).rev() {
        cx.poll()?;
        weight = &weight + &increment;
        let known = if powers.len() as i64 > k { powers.pop() } else { None };
        let term = known.map_or_else(|| power(&integer(k + 1), &exponent), Ok)?;
        let term = term.map(|part| part * &weight);
        sum = sum.add(&if k % 2 == 0 { term } else { term.neg() });
        increment = &(&increment * &integer((2 * k + 1) * (k + 1))) / &integer(2 * (n * n - k * k));
    }
    let whole = &weight + &increment;
    Ok(sum.map(|part| if part.is_zero() { part.clone() } else { (part / &whole).widened(-bits) }))
}
