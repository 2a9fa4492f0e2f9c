//! Rounding to integers, to decimal places and to simple fractions.

use std::f64::consts::LOG2_10;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::base::precision::{bits_for, unbounded};
use super::base::size;
use super::digits::{self, Digits};
use super::real::Repr::{BigFloat, BigInt, Decimal, Double, Int};
use super::real::{DOUBLE_INTEGERS, Real};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    TowardZero,
    /// A half goes away from zero.
    Nearest,
}

impl Real {
    /// Rounds to an integer. The result is exact, unless the number is approximate and too large
    /// for its units digit to be known.
    pub fn whole(&self, rounding: Rounding, cx: &Context) -> Result<Self> {
        self.check_finite()?;
        match self {
            Self(Int(_)) | Self(BigInt(_)) => return Ok(self.clone()),
            Self(Double(value)) if value.abs() <= DOUBLE_INTEGERS as f64 => {
                return Ok(Self(Int(match rounding {
                    Rounding::Floor => value.floor(),
                    Rounding::Ceiling => value.ceil(),
                    Rounding::TowardZero => value.trunc(),
                    Rounding::Nearest => value.round(),
                } as i64)));
            }
            _ if self.is_exact_real() => return self.whole_of_exact(rounding, cx),
            _ if !self.is_exact() && self.log2() >= digits::held(self, 2) as f64 => {
                return Ok(self.clone());
            }
            _ => {}
        }
        let cx = &unbounded(cx);
        // Every number so small rounds as a tenth does, and its own fraction may be huge.
        let magnitude = match self {
            Self(BigFloat(_)) if self.log2() < -2.0 => Self(Decimal(1, 1)),
            _ => self.abs().exact(cx)?,
        };
        let negative = self.is_negative();
        let floor = |value: &Self| value.floor_div(&Self::ONE, cx);
        let whole = match (rounding, negative) {
            (Rounding::Nearest, _) => floor(&magnitude.add(&Self(Decimal(5, 1)), cx)?)?,
            (Rounding::Floor, true) | (Rounding::Ceiling, false) => floor(&magnitude.neg())?.neg(),
            _ => floor(&magnitude)?,
        };
        Ok(if negative { whole.neg() } else { whole })
    }

    fn whole_of_exact(&self, rounding: Rounding, cx: &Context) -> Result<Self> {
        // Its units digit lies beyond any precision.
        if self.log2() > bits_for(limits::PRECISION.max as u32) as f64 {
            return self.approximate(cx);
        }
        match (rounding, self.is_negative()) {
            (Rounding::Floor, _) | (Rounding::TowardZero, false) => self.floor_exact(cx),
            (Rounding::Ceiling | Rounding::TowardZero, _) => Ok(self.neg().floor_exact(cx)?.neg()),
            (Rounding::Nearest, negative) => {
                let whole =
                    self.abs().add(&Self::HALF, &unbounded(cx))?.whole(Rounding::Floor, cx)?;
                Ok(if negative { whole.neg() } else { whole })
            }
        }
    }

    /// Rounds to so many decimal places, a half away from zero. The result is exact, unless the
    /// number is approximate and does not hold that many.
    pub fn round_to(&self, places: i64, cx: &Context) -> Result<Self> {
        self.check_finite()?;
        let scaled_bits = self.log2() + places as f64 * LOG2_10;
        if scaled_bits < -2.0 {
            return Ok(Self::ZERO);
        }
        let unchanged = match self.short() {
            Some((_, scale)) => places >= i64::from(scale),
            None if self.is_exact() => self.is_integer() && places >= 0,
            None => scaled_bits >= digits::held(self, 2) as f64,
        };
        if unchanged {
            return Ok(self.clone());
        }
        let cx = &unbounded(cx);
        let scale = Self(Int(10)).exact_power(places, cx)?;
        let scaled =
            if self.is_exact() { self.clone() } else { self.exact(cx)? }.mul(&scale, cx)?;
        scaled.whole(Rounding::Nearest, cx)?.div(&scale, cx)
    }

    /// What is left after rounding toward zero.
    pub fn fractional_part(&self, cx: &Context) -> Result<Self> {
        self.sub(&self.whole(Rounding::TowardZero, cx)?, cx)
    }

    /// The simplest fraction from one exact number to another, in either order.
    pub fn simplest_between(a: &Self, b: &Self) -> Result<Self> {
        let (a, b) = (a.rational()?, b.rational()?);
        let simplest = Rational::simplest_rational_in_closed_interval((&a).min(&b), (&a).max(&b));
        Ok(Self::from_rational(simplest))
    }

    /// A fraction of a few digits that agrees with the number to 14, if there is one. It is worth
    /// trying as the true value of a result.
    pub fn short_fraction_near(&self) -> Option<Self> {
        let near = self.to_f64();
        let [low, high] = [1.0 - 1e-14, 1.0 + 1e-14].map(|share| Self::double(near * share));
        let fraction = Self::simplest_between(&low, &high).ok()?.to_rational()?;
        let length = size::bits(fraction.numerator_ref()) + size::bits(fraction.denominator_ref());
        (near != 0.0 && length <= 36.0).then(|| Self::from_rational(fraction))
    }

    /// The simplest fraction that rounds to the same significant digits as are printed.
    pub fn rationalize(&self, cx: &Context) -> Result<Self> {
        self.check_finite()?;
        if self.is_exact_real() {
            let simple = self.simplified(cx)?.into_owned();
            return if simple.is_rational() { simple } else { self.approximate(cx)? }
                .rationalize(cx);
        }
        if self.is_zero() || (self.is_exact() && self.is_integer()) {
            return self.exact(cx);
        }
        size::check_size(self.log2().abs(), cx)?;
        let count = cx.settings.digits.unwrap_or(cx.settings.precision).max(1) as usize;
        let count = count.min(digits::held(self, 10));
        let digits = Digits::significant(self, 10, count);
        let place = |length: usize| Rational::from(10).pow(digits.exponent + 1 - length as i64);
        let units: Rational = digits.text.parse().unwrap_or_default();
        let shown = units * place(digits.text.len());
        let simplest = if shown.denominator_ref() == &1u32 {
            shown
        } else {
            let above = place(count) >> 1u32;
            // Just below a power of ten, the digits stand one place further right.
            let below = if digits.text == "1" { place(count + 1) >> 1u32 } else { above.clone() };
            Rational::simplest_rational_in_open_interval(&(&shown - below), &(&shown + above))
        };
        let simplest = Self::from_rational(simplest);
        Ok(if self.is_negative() { simplest.neg() } else { simplest })
    }
}
