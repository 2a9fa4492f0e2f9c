//! The passage of reals to and from big floats.

use std::borrow::Cow;
use std::sync::Arc;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Rational};

use super::base::precision::{DOUBLE_BITS, check_range, doubles, out_of_range, working_bits};
use super::base::size;
use super::exact;
use super::real::Real;
use super::real::Repr::{Applied, BigFloat, BigInt, Decimal, Double, Int, Lazy, Ratio};
use crate::engine::context::Context;
use crate::engine::error::Result;

impl Real {
    /// Takes a rounded float with malachite's word on whether it is exact, which tells a true
    /// zero from an underflow.
    pub fn from_rounded((value, rounding): (Float, std::cmp::Ordering)) -> Result<Self> {
        if value.is_zero() && rounding.is_eq() {
            return Ok(Self(Double(0.0)));
        }
        let exponent = value.get_exponent().ok_or_else(out_of_range)?;
        let in_range = (f64::MIN_EXP..=f64::MAX_EXP).contains(&exponent);
        if in_range && value.get_prec() <= Some(DOUBLE_BITS) {
            return Ok(Self(Double(f64::rounding_from(&value, Nearest).0)));
        }
        check_range(f64::from(exponent))?;
        Ok(Self(BigFloat(Arc::new(value))))
    }

    /// Keeps a fraction as it is, unless its denominator outgrows the `exact` setting.
    pub fn limit_denominator(value: Rational, cx: &Context) -> Result<Self> {
        let above = size::log2(value.numerator_ref());
        let below = size::log2(value.denominator_ref());
        let exact = Self::from_rational(value);
        if exact.is_ratio() && size::outgrows_exact(below, cx) {
            return exact.outgrown(cx);
        }
        size::check_bits(above.max(below))?;
        Ok(exact)
    }

    #[cold]
    fn outgrown(self, cx: &Context) -> Result<Self> {
        match cx.settings.exact_reals {
            true => exact::arithmetic::fraction(self, cx)?.stepped(cx),
            false => self.approximate(cx),
        }
    }

    /// Brings a result from a finer context under this one's precision and `exact` setting. For
    /// an exact real that counts as one step.
    #[inline]
    pub fn settled(self, cx: &Context) -> Result<Self> {
        match &self.0 {
            Ratio(ratio) if size::outgrows_exact(size::log2(ratio.denominator_ref()), cx) => {
                self.outgrown(cx)
            }
            BigFloat(_) => self.approximate(cx),
            Lazy(..) => self.stepped(cx),
            _ => Ok(self),
        }
    }

    /// The value as a float. Only a fraction is rounded, to so many bits. An exact real must have
    /// been made an operand first.
    pub fn to_float(&self, bits: u64) -> Result<Float> {
        self.check_finite()?;
        Ok(match self {
            Self(Int(value)) => Float::from(*value),
            Self(Double(value)) => Float::from(*value),
            Self(BigFloat(value)) => (**value).clone(),
            Self(BigInt(value)) => Float::try_from(&**value).map_err(|_| out_of_range())?,
            Self(Ratio(value)) => Float::from_rational_prec_ref(value, bits).0,
            Self(Decimal(..) | Applied(..) | Lazy(..)) => {
                Float::from_rational_prec(self.rational()?, bits).0
            }
        })
    }

    /// The nearest approximate number of so many bits.
    pub(super) fn rounded_to(&self, bits: u64) -> Result<Self> {
        Self::from_rounded(Float::from_float_prec(self.to_float(bits)?, bits))
    }

    /// The nearest approximate number at the working precision. One that is approximate already
    /// gains no digits.
    pub fn approximate(&self, cx: &Context) -> Result<Self> {
        self.check_finite()?;
        let bits = working_bits(cx);
        match (self, self.quick_f64()) {
            (Self(Double(_)), _) => Ok(self.clone()),
            (Self(BigFloat(value)), _) if value.get_prec() <= Some(bits) => Ok(self.clone()),
            (_, Some(value)) if doubles(cx) => Ok(Self(Double(value))),
            (Self(Applied(..)), _) if doubles(cx) => self.as_operand(cx).map(Cow::into_owned),
            (Self(Applied(..) | Lazy(..)), _) => self.rounded(bits, cx),
            _ => self.rounded_to(bits),
        }
    }

    /// An approximate power of two.
    pub fn power_of_two(exponent: i64) -> Result<Self> {
        check_range(exponent as f64)?;
        Self::from_rounded((Float::from(1) << exponent, std::cmp::Ordering::Equal))
    }

    /// The bits that an approximate number holds; `None` for an exact one.
    pub fn held_bits(&self) -> Option<u64> {
        match self {
            Self(Double(_)) => Some(DOUBLE_BITS),
            Self(BigFloat(value)) => value.get_prec(),
            _ => None,
        }
    }

    /// The fraction that the number holds. An irrational one is first rounded to the precision.
    pub fn exact(&self, cx: &Context) -> Result<Self> {
        match self.simplified(cx)? {
            simple if simple.is_rational() => return Ok(simple.into_owned()),
            _ if self.is_exact() => return self.rounded(working_bits(cx), cx)?.exact(cx),
            _ => {}
        }
        self.check_finite()?;
        if !self.is_zero() {
            size::check_size(self.log2().abs(), cx)?;
        }
        self.rational().map(Self::from_rational)
    }
}

/// Makes a result approximate unless its operands were `exact`.
#[inline]
pub fn like(result: Real, exact: bool, cx: &Context) -> Result<Real> {
    match exact {
        true => Ok(result),
        false => result.approximate(cx),
    }
}
