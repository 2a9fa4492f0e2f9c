//! Arithmetic in machine words, with no allocation.
//!
//! Each function gives what its namesake on `Real` gives, or `None` where that takes more work.
//! `doubles` says whether the precision allows a double as the result.

use std::cmp::Ordering;

use super::exact::Applied;
use super::real::Repr::{self, Decimal, Double, Int};
use super::real::{DOUBLE_INTEGERS, POWERS_OF_TEN, Real};

/// Two short exact numbers as counts of one unit, and that unit's scale.
#[inline(always)]
fn aligned(a: &Real, b: &Real) -> Option<(i128, i128, u8)> {
    let ((a, a_scale), (b, b_scale)) = (a.short()?, b.short()?);
    let scale = a_scale.max(b_scale);
    let widen = |units: i64, own: u8| {
        i128::from(units) * i128::from(POWERS_OF_TEN[usize::from(scale - own)])
    };
    Some((widen(a, a_scale), widen(b, b_scale), scale))
}

/// Both as doubles, provided that one is approximate.
#[inline(always)]
fn approximate(a: &Real, b: &Real, doubles: bool) -> Option<(f64, f64)> {
    match (a, b) {
        _ if !doubles => None,
        (Real(Double(a)), _) => Some((*a, b.quick_f64()?)),
        (_, Real(Double(b))) => Some((a.quick_f64()?, *b)),
        _ => None,
    }
}

/// The same for the four operations, in which an inline exact real is rounded too.
#[inline(always)]
fn operands(a: &Real, b: &Real, doubles: bool) -> Option<(f64, f64)> {
    approximate(a, b, doubles).or_else(|| match (&a.0, &b.0) {
        (Double(a), Repr::Applied(..)) if doubles => Some((*a, rounded(b)?)),
        (Repr::Applied(..), Double(b)) if doubles => Some((rounded(a)?, *b)),
        _ => None,
    })
}

#[inline(never)]
fn rounded(real: &Real) -> Option<f64> {
    Applied::of(real)?.quick_f64()
}

/// Accepts a result that neither overflowed nor underflowed.
#[inline(always)]
fn in_range(value: f64, may_be_zero: bool) -> Option<Real> {
    let normal = (f64::MIN_POSITIVE..=f64::MAX).contains(&value.abs());
    (normal || (value == 0.0 && may_be_zero)).then_some(Real(Double(value)))
}

#[inline(always)]
pub fn add(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return a.checked_add(*b).map(Real::int);
    }
    if let Some((a, b)) = operands(a, b, doubles) {
        return in_range(a + b, true);
    }
    let (a, b, scale) = aligned(a, b)?;
    Real::decimal((a + b).try_into().ok()?, scale)
}

#[inline(always)]
pub fn sub(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return a.checked_sub(*b).map(Real::int);
    }
    if let Some((a, b)) = operands(a, b, doubles) {
        return in_range(a - b, true);
    }
    let (a, b, scale) = aligned(a, b)?;
    Real::decimal((a - b).try_into().ok()?, scale)
}

#[inline(always)]
pub fn mul(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return a.checked_mul(*b).map(Real::int);
    }
    if let Some((a, b)) = operands(a, b, doubles) {
        return in_range(a * b, a == 0.0 || b == 0.0);
    }
    let ((a, a_scale), (b, b_scale)) = (a.short()?, b.short()?);
    Real::decimal(a.checked_mul(b)?, a_scale + b_scale)
}

#[inline(always)]
pub fn div(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let Some((a, b)) = operands(a, b, doubles) {
        return in_range(a / b, a == 0.0 && b.is_finite());
    }
    let ((a, a_scale), (b, b_scale)) = (a.short()?, b.short()?);
    // A power of ten only moves the point.
    let zeros = b.trailing_zeros() as u8;
    if b_scale == 0 && POWERS_OF_TEN.get(usize::from(zeros)) == Some(&b) {
        return Real::decimal(a, a_scale + zeros);
    }
    if a_scale >= b_scale && a.checked_rem(b)? == 0 {
        return Real::decimal(a / b, a_scale - b_scale);
    }
    decimal_quotient(a, b, i32::from(a_scale) - i32::from(b_scale))
}

/// `a / b / 10^scale`. It ends if what is left of `b` without its twos and fives divides `a`.
fn decimal_quotient(a: i64, b: i64, scale: i32) -> Option<Real> {
    if b == 0 {
        return None;
    }
    let twos = b.trailing_zeros();
    let (mut rest, mut fives) = (b >> twos, 0);
    while rest % 5 == 0 {
        rest /= 5;
        fives += 1;
    }
    if a.checked_rem(rest)? != 0 {
        return None;
    }
    let places = twos.max(fives).max((-scale).max(0) as u32);
    let units = (a / rest)
        .checked_mul(2i64.checked_pow(places - twos)?)?
        .checked_mul(5i64.checked_pow(places - fives)?)?;
    Real::decimal(units, (places as i32 + scale) as u8)
}

/// The floored quotient and the remainder.
#[inline(always)]
fn divide(a: i64, b: i64) -> Option<(i64, i64)> {
    let (quotient, remainder) = (a.checked_div(b)?, a % b);
    match remainder != 0 && (remainder ^ b) < 0 {
        true => Some((quotient - 1, remainder + b)),
        false => Some((quotient, remainder)),
    }
}

/// As `divide`, for doubles. A remainder jumps where a quotient crosses an integer, so an operand
/// that would have to be rounded is declined.
fn divide_doubles(a: &Real, b: &Real, doubles: bool) -> Option<(f64, f64)> {
    let (x, y) = approximate(a, b, doubles)?;
    if !(a.is_double() && b.is_double() && x.is_finite() && y.is_normal()) {
        return None;
    }
    let remainder = x % y;
    let quotient = ((x - remainder) / y).round();
    match remainder != 0.0 && (remainder < 0.0) != (y < 0.0) {
        true => Some((quotient - 1.0, remainder + y)),
        false => Some((quotient, remainder)),
    }
}

#[inline(always)]
pub fn floor_div(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return Some(Real(Int(divide(*a, *b)?.0)));
    }
    if let Some((a, b, _)) = aligned(a, b) {
        return Some(Real(Int(divide(a.try_into().ok()?, b.try_into().ok()?)?.0)));
    }
    let (quotient, _) = divide_doubles(a, b, doubles)?;
    // A longer quotient may have been rounded to the wrong integer.
    (quotient.abs() < (DOUBLE_INTEGERS >> 3) as f64).then_some(Real(Double(quotient)))
}

#[inline(always)]
pub fn modulo(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return Some(Real(Int(divide(*a, *b)?.1)));
    }
    if let Some((a, b, scale)) = aligned(a, b) {
        return Real::decimal(divide(a.try_into().ok()?, b.try_into().ok()?)?.1, scale);
    }
    in_range(divide_doubles(a, b, doubles)?.1, true)
}

#[inline(always)]
pub fn compare(a: &Real, b: &Real) -> Option<Ordering> {
    if let (Real(Int(a)), Real(Int(b))) = (a, b) {
        return Some(a.cmp(b));
    }
    if let Some((x, y)) = approximate(a, b, true) {
        // Rounding keeps order, so only a tie can be wrong.
        let order = x.partial_cmp(&y)?;
        return (order.is_ne() || (a.is_double() && b.is_double())).then_some(order);
    }
    let (a, b, _) = aligned(a, b)?;
    Some(a.cmp(&b))
}

impl Real {
    /// Whether `quick_f64` gives the value with no rounding.
    #[inline]
    pub(super) fn is_double(&self) -> bool {
        match *self {
            Self(Double(_)) => true,
            Self(Int(value)) => value.unsigned_abs() <= DOUBLE_INTEGERS,
            Self(Decimal(units, scale)) => {
                let fives = POWERS_OF_TEN[usize::from(scale)] >> scale;
                units.unsigned_abs() <= DOUBLE_INTEGERS && units % fives == 0
            }
            _ => false,
        }
    }
}
