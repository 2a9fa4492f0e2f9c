//! The four operations and floored division, on reals of any size.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{DivMod, Floor, Mod, Pow, Reciprocal};
use malachite::{Float, Integer, Rational};

use super::base::precision::{doubles, unbounded, working_bits};
use super::base::size;
use super::exact;
use super::float::like;
use super::quick;
use super::real::Repr::{BigInt, Int, Ratio};
use super::real::{POWERS_OF_TEN, Real};
use super::rounding::Rounding;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};

#[cold]
pub fn division_by_zero() -> Error {
    Error::failed("division by zero")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Real {
    #[inline]
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::add(self, other, doubles(cx)).map_or_else(|| Operator::Add.on(self, other, cx), Ok)
    }

    #[inline]
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::sub(self, other, doubles(cx))
            .map_or_else(|| Operator::Subtract.on(self, other, cx), Ok)
    }

    #[inline]
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::mul(self, other, doubles(cx))
            .map_or_else(|| Operator::Multiply.on(self, other, cx), Ok)
    }

    #[inline]
    pub fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::div(self, other, doubles(cx))
            .map_or_else(|| Operator::Divide.on(self, other, cx), Ok)
    }

    /// The quotient, rounded down.
    #[inline]
    pub fn floor_div(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::floor_div(self, other, doubles(cx)).map_or_else(|| floor_div(self, other, cx), Ok)
    }

    /// The remainder, which has the divisor's sign.
    #[inline]
    pub fn modulo(&self, other: &Self, cx: &Context) -> Result<Self> {
        quick::modulo(self, other, doubles(cx)).map_or_else(|| modulo(self, other, cx), Ok)
    }

    /// An exact number to an integer power, however long its denominator grows.
    pub(super) fn exact_power(&self, exponent: i64, cx: &Context) -> Result<Self> {
        let short = || {
            let ((units, scale), exponent) = (self.short()?, u32::try_from(exponent).ok()?);
            let scale = u32::from(scale).checked_mul(exponent)?.try_into().ok()?;
            Self::decimal(units.checked_pow(exponent)?, scale)
        };
        if let Some(power) = short() {
            return Ok(power);
        }
        if self.is_zero() && exponent < 0 {
            return Err(division_by_zero());
        }
        let (base, count) = (self.as_rational()?, exponent.unsigned_abs());
        let larger = base.numerator_ref().max(base.denominator_ref());
        size::check_size(size::log2(larger) * count as f64, cx)?;
        let power = (&*base).pow(count);
        Ok(Self::from_rational(if exponent < 0 { power.reciprocal() } else { power }))
    }

    /// An exact integer, without copying a long one.
    pub(super) fn as_integer(&self) -> Option<Cow<'_, Integer>> {
        match self {
            Self(Int(value)) => Some(Cow::Owned((*value).into())),
            Self(BigInt(value)) => Some(Cow::Borrowed(value)),
            _ => None,
        }
    }

    /// The true value, without copying a long fraction.
    pub(super) fn as_rational(&self) -> Result<Cow<'_, Rational>> {
        match self {
            Self(Ratio(value)) => Ok(Cow::Borrowed(value)),
            _ => self.rational().map(Cow::Owned),
        }
    }
}

impl Operator {
    fn on(self, a: &Real, b: &Real, cx: &Context) -> Result<Real> {
        a.check_finite()?;
        b.check_finite()?;
        if self == Self::Divide && b.is_zero() {
            return Err(division_by_zero());
        }
        if a.is_exact_real() || b.is_exact_real() {
            return self.on_exact_reals(a, b, cx);
        }
        if !(a.is_exact() && b.is_exact()) {
            if let Some(result) = self.on_doubles(a, b).filter(|_| doubles(cx)) {
                return Ok(result);
            }
            let bits = working_bits(cx);
            cx.host.reserve(bits as usize / 8)?;
            return Real::from_rounded(self.on_floats(a.to_float(bits)?, b.to_float(bits)?, bits));
        }
        if let Some(quotient) = (self == Self::Divide).then(|| short_quotient(a, b)).flatten() {
            return Real::limit_denominator(quotient, cx);
        }
        match (a.as_integer(), b.as_integer()) {
            (Some(a), Some(b)) => self.on_integers(&a, &b, cx),
            _ => self.on_fractions(&*a.as_rational()?, &*b.as_rational()?, cx),
        }
    }

    fn on_exact_reals(self, a: &Real, b: &Real, cx: &Context) -> Result<Real> {
        if stay_exact(a, b, cx) {
            return exact::arithmetic::combine(self, a, b, cx)?.settled(cx);
        }
        if matches!(self, Self::Add | Self::Subtract) && doubles(cx) && b.vanishes_beside(a) {
            return Ok(a.clone());
        }
        let (a, b) = (a.as_operand(cx)?, b.as_operand(cx)?);
        match self {
            Self::Add => a.add(&b, cx),
            Self::Subtract => a.sub(&b, cx),
            Self::Multiply => a.mul(&b, cx),
            Self::Divide => a.div(&b, cx),
        }
    }

    /// A double and a short fraction need no big floats.
    fn on_doubles(self, a: &Real, b: &Real) -> Option<Real> {
        let (a, b) = (a.nearest_in_one_step()?, b.nearest_in_one_step()?);
        Some(self.apply(a, b)).filter(|result| result.is_normal()).map(Real::double)
    }

    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }

    fn on_floats(self, a: Float, b: Float, bits: u64) -> (Float, Ordering) {
        match self {
            Self::Add => a.add_prec(b, bits),
            Self::Subtract => a.sub_prec(b, bits),
            Self::Multiply => a.mul_prec(b, bits),
            Self::Divide => a.div_prec(b, bits),
        }
    }

    fn on_integers(self, a: &Integer, b: &Integer, cx: &Context) -> Result<Real> {
        let (a_bits, b_bits) = (size::bits(a.unsigned_abs_ref()), size::bits(b.unsigned_abs_ref()));
        let bits = match self {
            Self::Multiply => a_bits + b_bits - 1.0,
            _ => a_bits.max(b_bits),
        };
        size::check_size(bits - 1.0, cx)?;
        Ok(match self {
            Self::Add => (a + b).into(),
            Self::Subtract => (a - b).into(),
            Self::Multiply => (a * b).into(),
            Self::Divide => {
                // Division is far quicker than the greatest common divisor that a fraction needs.
                let (quotient, remainder) = a.div_mod(b);
                if remainder != 0u32 {
                    return Real::limit_denominator(Rational::from_integers_ref(a, b), cx);
                }
                quotient.into()
            }
        })
    }

    fn on_fractions(self, a: &Rational, b: &Rational, cx: &Context) -> Result<Real> {
        let length = |x: &Rational| size::bits(x.numerator_ref()) + size::bits(x.denominator_ref());
        // Terms may cancel, so the digits are judged afterwards; the work is bounded by the limit.
        cx.host.reserve(((length(a) + length(b)) / 8.0) as usize)?;
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        };
        Real::limit_denominator(result, cx)
    }
}

fn stay_exact(a: &Real, b: &Real, cx: &Context) -> bool {
    cx.settings.exact_reals && a.is_exact() && b.is_exact()
}

/// The quotient of two short numbers, with one reduction rather than three.
fn short_quotient(a: &Real, b: &Real) -> Option<Rational> {
    let ((a, a_scale), (b, b_scale)) = (a.short()?, b.short()?);
    let widen = |units: i64, scale: u8| {
        units.checked_mul(POWERS_OF_TEN[usize::from(scale - a_scale.min(b_scale))])
    };
    Some(Rational::from_signeds(widen(a, b_scale)?, widen(b, a_scale)?))
}

/// Checks the operands of a floored division, and says whether `b` is far the larger.
fn divisor_dwarfs(a: &Real, b: &Real, cx: &Context) -> Result<bool> {
    a.check_finite()?;
    b.check_finite()?;
    if b.is_zero() {
        return Err(division_by_zero());
    }
    if a.is_exact() {
        cx.host.reserve((a.log2() / 8.0) as usize)?;
    }
    Ok(a.log2() + 1.0 < b.log2())
}

fn signs_differ(a: &Real, b: &Real) -> bool {
    !a.is_zero() && a.is_negative() != b.is_negative()
}

fn floor_div(a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    if a.is_exact_real() || b.is_exact_real() {
        return match stay_exact(a, b, cx) {
            true => a.div(b, &unbounded(cx))?.whole(Rounding::Floor, cx),
            false => a.as_operand(cx)?.floor_div(&*b.as_operand(cx)?, cx),
        };
    }
    let quotient = if divisor_dwarfs(a, b, cx)? {
        Real(Int(-i64::from(signs_differ(a, b))))
    } else if let (Some(a), Some(b)) = (a.as_integer(), b.as_integer()) {
        (&*a).div_mod(&*b).0.into()
    } else if !(a.is_exact() && b.is_exact())
        && a.log2() - b.log2() > working_bits(cx) as f64 + 64.0
    {
        // The fraction to be dropped lies far below the last bit.
        a.div(b, cx)?
    } else {
        size::check_size(a.log2() - b.log2(), cx)?;
        (&*a.as_rational()? / &*b.as_rational()?).floor().into()
    };
    like(quotient, a.is_exact() && b.is_exact(), cx)
}

fn modulo(a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    if a.is_exact_real() || b.is_exact_real() {
        let quotient = stay_exact(a, b, cx).then(|| floor_div(a, b, cx)).transpose()?;
        let free = &unbounded(cx);
        return match quotient.filter(Real::is_exact) {
            Some(quotient) => a.sub(&b.mul(&quotient, free)?, free)?.settled(cx),
            None => a.as_operand(cx)?.modulo(&*b.as_operand(cx)?, cx),
        };
    }
    let remainder = match (divisor_dwarfs(a, b, cx)?, a.as_integer(), b.as_integer()) {
        (true, ..) if signs_differ(a, b) => a.add(b, cx)?,
        (true, ..) => a.clone(),
        (_, Some(a), Some(b)) => (&*a).mod_op(&*b).into(),
        _ => Real::limit_denominator((&*a.as_rational()?).mod_op(&*b.as_rational()?), cx)?,
    };
    like(remainder, a.is_exact() && b.is_exact(), cx)
}
