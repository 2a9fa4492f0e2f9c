//! Real numbers: the representations, and the rule that picks one.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::{IsInteger, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer, Rational};

use self::Repr::{Applied, BigFloat, BigInt, Decimal, Double, Int, Lazy, Ratio};
use super::base::size;
use super::exact::{self, Function, Node};
use crate::engine::error::{Error, Result};

/// The most places that a `Real::Decimal` has.
pub(super) const MAX_PLACES: u8 = 18;

pub(super) const POWERS_OF_TEN: [i64; MAX_PLACES as usize + 1] = {
    let mut powers = [1; MAX_PLACES as usize + 1];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// Every integer up to this one is a double.
pub(super) const DOUBLE_INTEGERS: u64 = 1 << 53;

/// A real number. Code outside `number` asks it questions, and never sees how it is stored.
#[derive(Clone, Debug)]
pub struct Real(pub(super) Repr);

/// A rational has one representation, the first below that holds it.
#[derive(Clone, Debug)]
pub(super) enum Repr {
    Int(i64),
    /// `units / 10^scale`, where the scale is 1 to 18 and the units are no multiple of ten.
    Decimal(i64, u8),
    /// Approximate. It is finite, except where dcr or rsc made it.
    Double(f64),
    BigInt(Arc<Integer>),
    Ratio(Arc<Rational>),
    /// Approximate: more precise than a double, or beyond its range. Finite.
    BigFloat(Arc<Float>),
    /// An exact real that needs no node: the fields of an [`exact::Applied`].
    Applied(Function, u8, i64),
    /// Any other exact real, with the count of dependent steps that made it.
    Lazy(Arc<Node>, u32),
}

impl Real {
    pub const ZERO: Self = Self(Int(0));
    pub const ONE: Self = Self(Int(1));
    pub const HALF: Self = Self(Decimal(5, 1));

    /// `units / 10^scale`.
    pub fn from_decimal(units: i64, scale: u8) -> Self {
        Self::decimal(units, scale).unwrap_or_else(|| {
            Self::from_rational(Rational::from(units) / Rational::from(10).pow(u64::from(scale)))
        })
    }

    /// `units / 10^scale`, if that is an `Int` or a `Decimal`.
    #[inline(always)]
    pub(super) fn decimal(mut units: i64, mut scale: u8) -> Option<Self> {
        while scale > 0 && units % 10 == 0 {
            units /= 10;
            scale -= 1;
        }
        match scale {
            0 => Some(Self(Int(units))),
            1..=MAX_PLACES => Some(Self(Decimal(units, scale))),
            _ => None,
        }
    }

    /// The units and scale of an `Int` or a `Decimal`.
    #[inline(always)]
    pub(super) fn short(&self) -> Option<(i64, u8)> {
        match *self {
            Self(Int(units)) => Some((units, 0)),
            Self(Decimal(units, scale)) => Some((units, scale)),
            _ => None,
        }
    }

    /// The exact value, however long its denominator.
    pub fn from_rational(value: Rational) -> Self {
        if *value.denominator_ref() == 1u32 {
            let positive = value >= 0u32;
            return Integer::from_sign_and_abs(positive, value.into_numerator()).into();
        }
        short_decimal(&value).unwrap_or_else(|| Self(Ratio(Arc::new(value))))
    }

    /// The true value. `None` for an exact real, and for what is not finite or has more digits than
    /// the limit.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Self(Int(value)) => Some((*value).into()),
            Self(Decimal(units, scale)) => {
                Some(Rational::from_signeds(*units, POWERS_OF_TEN[usize::from(*scale)]))
            }
            Self(Double(value)) => Rational::try_from(*value).ok(),
            Self(BigInt(value)) => Some((&**value).into()),
            Self(Ratio(value)) => Some((**value).clone()),
            Self(BigFloat(value)) => {
                size::check_bits(f64::from(value.get_exponent()?).abs()).ok()?;
                Rational::try_from(&**value).ok()
            }
            Self(Applied(..) | Lazy(..)) => None,
        }
    }

    /// The true value, or the reason why there is none.
    pub fn rational(&self) -> Result<Rational> {
        self.check_finite()?;
        if self.is_exact_real() {
            return Err(Error::wants("a rational number", "an irrational one"));
        }
        self.to_rational().ok_or_else(size::too_many_digits)
    }

    /// The value of any integer, approximate or not, that is within the limit on digits.
    pub fn to_integer(&self) -> Option<Integer> {
        match self {
            Self(Int(value)) => Some((*value).into()),
            Self(BigInt(value)) => Some((**value).clone()),
            _ if self.is_integer() => Integer::try_from(self.to_rational()?).ok(),
            _ => None,
        }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Self(Int(value)) => Some(*value),
            Self(Double(value)) if value.fract() == 0.0 => i64::try_from(*value as i128).ok(),
            Self(BigFloat(value)) if value.get_exponent() <= Some(64) => {
                i64::try_from(&self.to_integer()?).ok()
            }
            _ => None,
        }
    }

    /// The nearest double, which is infinite or zero beyond a double's range. That of an exact real
    /// may be a few units out in the last place.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        self.quick_f64().unwrap_or_else(|| self.nearest_f64())
    }

    /// The nearest double, where one machine operation finds it.
    #[inline(always)]
    pub fn quick_f64(&self) -> Option<f64> {
        match *self {
            Self(Double(value)) => Some(value),
            Self(Int(value)) if value.unsigned_abs() <= DOUBLE_INTEGERS => Some(value as f64),
            Self(Decimal(units, scale)) if units.unsigned_abs() <= DOUBLE_INTEGERS => {
                Some(units as f64 / POWERS_OF_TEN[usize::from(scale)] as f64)
            }
            _ => None,
        }
    }

    /// The same for a fraction that doesn't end too.
    pub fn nearest_in_one_step(&self) -> Option<f64> {
        self.quick_f64().or_else(|| self.short_ratio().map(|(a, b)| a as f64 / b as f64))
    }

    /// The terms of a `Ratio`, if both are doubles.
    pub(super) fn short_ratio(&self) -> Option<(i64, i64)> {
        let Self(Ratio(ratio)) = self else { return None };
        let short = |term| u64::try_from(term).ok().filter(|&term| term <= DOUBLE_INTEGERS);
        let (size, denominator) = (short(ratio.numerator_ref())?, short(ratio.denominator_ref())?);
        Some((if **ratio < 0u32 { -(size as i64) } else { size as i64 }, denominator as i64))
    }

    fn nearest_f64(&self) -> f64 {
        if let Some(near) = self.nearest_in_one_step().or_else(|| self.near_f64()) {
            return near;
        }
        // malachite rounds what is too large to the largest double, not to infinity.
        if self.log2() > 1024.0 {
            return f64::INFINITY * if self.is_negative() { -1.0 } else { 1.0 };
        }
        match self {
            Self(Int(value)) => *value as f64,
            Self(BigInt(value)) => f64::rounding_from(&**value, Nearest).0,
            Self(BigFloat(value)) => f64::rounding_from(&**value, Nearest).0,
            _ => self.to_rational().map_or(f64::NAN, |value| f64::rounding_from(value, Nearest).0),
        }
    }

    /// An estimate of the binary logarithm of the magnitude, in constant time.
    pub fn log2(&self) -> f64 {
        match self {
            Self(Int(value)) => (*value as f64).abs().log2(),
            Self(Decimal(units, scale)) => {
                (*units as f64 / POWERS_OF_TEN[usize::from(*scale)] as f64).abs().log2()
            }
            Self(Double(value)) => value.abs().log2(),
            Self(BigInt(value)) => size::log2(value.unsigned_abs_ref()),
            Self(Ratio(value)) => {
                size::log2(value.numerator_ref()) - size::log2(value.denominator_ref())
            }
            Self(BigFloat(value)) => size::float_log2(value),
            Self(Applied(..) | Lazy(..)) => self.exact_log2(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self(Int(0)) | Self(Double(0.0)))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Self(Int(units)) | Self(Decimal(units, _)) => *units < 0,
            Self(Double(value)) => *value < 0.0,
            Self(BigInt(value)) => **value < 0u32,
            Self(Ratio(value)) => **value < 0u32,
            Self(BigFloat(value)) => value.is_sign_negative(),
            Self(Applied(..) | Lazy(..)) => self.is_exact_negative(),
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// Whether it is not approximate.
    #[inline]
    pub fn is_exact(&self) -> bool {
        !matches!(self, Self(Double(_)) | Self(BigFloat(_)))
    }

    /// Whether it is an exact integer or fraction.
    #[inline]
    pub fn is_rational(&self) -> bool {
        matches!(self.0, Int(_) | Decimal(..) | BigInt(_) | Ratio(_))
    }

    /// Whether the value is whole, be it exact or approximate.
    pub fn is_integer(&self) -> bool {
        match self {
            Self(Int(_)) | Self(BigInt(_)) => true,
            Self(Decimal(..) | Ratio(_) | Applied(..) | Lazy(..)) => false,
            Self(Double(value)) => value.fract() == 0.0,
            Self(BigFloat(value)) => value.is_integer(),
        }
    }

    /// Refuses the infinities and NaN that dcr and rsc can leave.
    #[inline]
    pub fn check_finite(&self) -> Result<()> {
        match self {
            Self(Double(value)) if !value.is_finite() => {
                Err(Error::wants("a finite number", value))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn neg(&self) -> Self {
        match self {
            Self(Int(value)) => match value.checked_neg() {
                Some(negated) => Self(Int(negated)),
                None => (-Integer::from(*value)).into(),
            },
            Self(Decimal(units, scale)) => match units.checked_neg() {
                Some(negated) => Self(Decimal(negated, *scale)),
                None => Self::from_rational(Rational::from_signeds(
                    *units,
                    -POWERS_OF_TEN[usize::from(*scale)],
                )),
            },
            Self(Double(value)) => Self(Double(-value)),
            Self(BigInt(value)) => (-&**value).into(),
            Self(Ratio(value)) => Self::from_rational(-&**value),
            Self(BigFloat(value)) => Self(BigFloat(Arc::new(-&**value))),
            Self(Applied(..) | Lazy(..)) => exact::arithmetic::negate(self),
        }
    }

    pub fn abs(&self) -> Self {
        match self.is_negative() {
            true => self.neg(),
            false => self.clone(),
        }
    }
}

fn short_decimal(value: &Rational) -> Option<Real> {
    let denominator = i64::try_from(value.denominator_ref()).ok()?;
    if POWERS_OF_TEN[usize::from(MAX_PLACES)] % denominator != 0 {
        return None;
    }
    let scale = POWERS_OF_TEN.iter().position(|power| power % denominator == 0)?;
    let numerator = u64::try_from(value.numerator_ref()).ok()?;
    let units = i128::from(numerator) * i128::from(POWERS_OF_TEN[scale] / denominator);
    let units = if *value < 0u32 { -units } else { units };
    Some(Real(Decimal(units.try_into().ok()?, scale as u8)))
}

impl From<i64> for Real {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Int(value))
    }
}

impl From<usize> for Real {
    #[inline]
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or_else(|_| Integer::from(value).into(), Self::int)
    }
}

impl From<Integer> for Real {
    fn from(value: Integer) -> Self {
        i64::try_from(&value).map_or_else(|_| Self(BigInt(Arc::new(value))), Self::int)
    }
}
