//! The digits of an exact real, correctly rounded.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{Parity, Pow, UnsignedAbs};
use malachite::{Integer, Natural};

use super::applied::Applied;
use super::arithmetic::power;
use super::evaluate;
use super::function::Function;
use super::order::FRACTION_BITS;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::float::within_step;
use crate::engine::number::real::Real;
use crate::engine::number::size;
use crate::engine::number::text::digits::{Digits, Tie};

/// So many significant digits, with ties to even.
pub fn significant(x: &Real, base: u8, count: usize, cx: &Context) -> Result<Digits> {
    let quick = || of_short_root(x, count).or_else(|| of_estimate(x, count));
    if let Some(digits) = (base == 10).then(quick).flatten() {
        return Ok(digits);
    }
    let digit_bits = f64::from(base).log2();
    let ball = evaluate::ball(x, (count as f64 * digit_bits) as u64 + 8 + FRACTION_BITS, cx)?;
    // Erring low gives a digit too many, which shows. Erring high could hide a run of nines.
    let mut exponent = (ball.log2() / digit_bits - 1e-4).floor() as i64;
    loop {
        let places = count as i64 - 1 - exponent;
        let units = rounded_units(x, base, places, Tie::Even, cx)?;
        let is_short = size::log2(&units) < count as f64 * digit_bits - 1e-3;
        if is_short || units <= Natural::from(base).pow(count as u64) {
            return Ok(Digits::of_units(&units, base, places).rounded());
        }
        exponent += 1;
    }
}

/// So many places after the point, with ties away from zero.
pub fn fixed(x: &Real, base: u8, places: i64, cx: &Context) -> Result<Digits> {
    Ok(Digits::of_units(&rounded_units(x, base, places, Tie::Away, cx)?, base, places).rounded())
}

/// The most digits, up to `count`, that are certain without any evaluation.
pub fn at_hand(x: &Real, base: u8, count: usize) -> Result<(Digits, usize)> {
    let Some(estimate) = x.estimate() else {
        return Ok((Digits::ZERO, count));
    };
    let cx = &crate::engine::guard::with_digits(1);
    let scale = Real::power_of_two(estimate.exponent.into())?;
    let (low, high) = estimate.ends();
    let (low, high) = (Real::double(low).mul(&scale, cx)?, Real::double(high).mul(&scale, cx)?);
    let agreed = (1..=count.min(15)).rev().find_map(|count| {
        let [low, high] = [&low, &high].map(|end| Digits::significant(end, base, count));
        (low == high).then_some((low.rounded(), count))
    });
    Ok(agreed.unwrap_or((Digits::significant(&low, base, 1).rounded(), 1)))
}

/// The magnitude in units of `base^-places`, rounded to the nearest.
fn rounded_units(x: &Real, base: u8, places: i64, tie: Tie, cx: &Context) -> Result<Natural> {
    let (halves, side) = nearest_halves(x, base, places, cx)?;
    let side = match side {
        _ if halves.even() => Ordering::Less,
        Some(side) => side,
        None => side_of_boundary(x, &halves, base, places, cx)?,
    };
    let below = halves.unsigned_abs() >> 1u32;
    let is_up = side.is_gt() || (side.is_eq() && (tie == Tie::Away || below.odd()));
    Ok(below + Natural::from(is_up))
}

/// The same, rounded down.
pub fn truncated(x: &Real, base: u8, places: i64, cx: &Context) -> Result<Natural> {
    let (halves, side) = nearest_halves(x, base, places, cx)?;
    let side = match side {
        _ if halves.odd() || halves == 0u32 => Ordering::Greater,
        Some(side) => side,
        None => side_of_boundary(x, &halves, base, places, cx)?,
    };
    Ok((halves.unsigned_abs() >> 1u32) - Natural::from(side.is_lt()))
}

/// The nearest count of half units, and on which side of that the magnitude lies, if that is clear.
fn nearest_halves(
    x: &Real,
    base: u8,
    places: i64,
    cx: &Context,
) -> Result<(Integer, Option<Ordering>)> {
    let bits = x.log2() + places as f64 * f64::from(base).log2();
    size::check_size(bits, cx)?;
    let ball = evaluate::ball(x, bits.max(0.0) as u64 + FRACTION_BITS, cx)?.abs();
    // The power loses a bit with each squaring, and in two halves it can't leave the range.
    let power = |count| ball.with_bits(ball.bits + 40).integer(base.into()).powi(count);
    let scaled = &(&ball * &power(places / 2)) * &power(places - places / 2);
    scaled.scaled(1).nearest_integer()
}

/// Compares the magnitude with so many halves of `base^-places`.
fn side_of_boundary(
    x: &Real,
    halves: &Integer,
    base: u8,
    places: i64,
    cx: &Context,
) -> Result<Ordering> {
    let mut cx = within_step(cx);
    cx.settings.exact_reals = true;
    // As a formula, a vast power is never written out.
    let unit = match places {
        0 => Real::ONE,
        _ => power(&Real::int(base.into()), &Real::int(-places), &cx)?,
    };
    let boundary = Real::from(halves.clone()).mul(&Real::HALF, &cx)?.mul(&unit, &cx)?;
    x.abs().compare_exact(&boundary, &cx)
}

/// Decimal digits on which both ends of the estimate agree.
fn of_estimate(x: &Real, count: usize) -> Option<Digits> {
    let estimate = x.estimate().filter(|estimate| estimate.exponent == 0 && count <= 15)?;
    let (low, high) = estimate.ends();
    let digits = Digits::of_double(low, Some(count));
    (digits == Digits::of_double(high, Some(count))).then(|| digits.rounded())
}

/// The decimal digits of the square root of a short decimal, in machine integers.
fn of_short_root(x: &Real, count: usize) -> Option<Digits> {
    let Applied { units, scale, .. } =
        Applied::of(x).filter(|applied| applied.function == Function::Sqrt && count <= 17)?;
    let exponent = (i64::from(units.checked_ilog10()?) - i64::from(scale)).div_euclid(2);
    let places = count as i64 - 1 - exponent;
    let shift = u32::try_from(2 * places - i64::from(scale)).ok()?;
    let square = (4 * units as u128).checked_mul(10u128.checked_pow(shift)?)?;
    let mut halves = (square as f64).sqrt() as u64;
    while u128::from(halves).pow(2) > square {
        halves -= 1;
    }
    while u128::from(halves + 1).pow(2) <= square {
        halves += 1;
    }
    Some(Digits::of_short_units(halves.div_ceil(2), places).rounded())
}
