//! The digits of an exact real, correctly rounded.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{Parity, Pow, UnsignedAbs};
use malachite::{Integer, Natural};

use super::arithmetic::power;
use super::estimate::Estimate;
use super::evaluate;
use super::fine_estimate::FineEstimate;
use super::order::FRACTION_BITS;
use super::shallow;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::base::precision::within_step;
use crate::engine::number::base::size;
use crate::engine::number::digits::{Digits, Tie};
use crate::engine::number::real::Real;

/// So many significant digits, with ties to even.
pub fn significant(x: &Real, base: u8, count: usize, cx: &Context) -> Result<Digits> {
    let digit_bits = f64::from(base).log2();
    // Erring low gives a digit too many, which shows. Erring high could hide a run of nines.
    let mut exponent = ((x.log2() - 0.02) / digit_bits).floor() as i64;
    loop {
        let places = count as i64 - 1 - exponent;
        let units = rounded_units(x, base, places, Tie::Even, cx)?;
        let length = size::log2(&units) / digit_bits;
        if length < count as f64 - 1.001 {
            return Err(Error::failed("an exact real is smaller than its literal says"));
        }
        if length < count as f64 - 0.001 || units <= Natural::from(base).pow(count as u64) {
            return Ok(Digits::of_units(&units, base, places).rounded());
        }
        exponent += ((length - count as f64) as i64).max(1);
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
    if let Some(units) = rounded_quickly(x, base, places, cx)? {
        return Ok(units.into());
    }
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

/// The same within a machine word, from the estimate or else from pairs of doubles.
fn rounded_quickly(x: &Real, base: u8, places: i64, cx: &Context) -> Result<Option<u64>> {
    let estimate = Estimate::of(x);
    let unit = FineEstimate::from(f64::from(base)).powi(places);
    let round = |value: FineEstimate| (value.abs() * unit).nearest_integer();
    let rough = FineEstimate::new(estimate.value, 0.0, estimate.error);
    if !(unit.is_within(1e-20) && (rough * unit).magnitude() < 1e18) {
        return Ok(None);
    }
    round(rough).map_or_else(|| Ok(shallow::value(x, cx)?.and_then(round)), |it| Ok(Some(it)))
}

/// The magnitude in units of `base^-places`, rounded down.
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
