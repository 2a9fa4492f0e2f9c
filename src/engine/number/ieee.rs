//! The binary floating-point formats of IEEE 754, as bit patterns.

use malachite::base::num::arithmetic::traits::{Abs, FloorLogBase2};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Natural, Rational};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::Real;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FloatFormat {
    pub name: &'static str,
    pub exponent_bits: u32,
    pub fraction_bits: u32,
}

pub const FORMATS: [FloatFormat; 3] = [
    FloatFormat { name: "half", exponent_bits: 5, fraction_bits: 10 },
    FloatFormat { name: "single", exponent_bits: 8, fraction_bits: 23 },
    FloatFormat { name: "double", exponent_bits: 11, fraction_bits: 52 },
];

/// No format holds a number further from 1 than two to this power.
const RANGE: f64 = 1100.0;

/// A bit pattern, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fields {
    pub is_negative: bool,
    /// With its bias.
    pub exponent: u64,
    pub fraction: u64,
}

impl FloatFormat {
    pub fn of_width(width: i64) -> Result<Self> {
        let format = FORMATS.into_iter().find(|format| i64::from(format.width()) == width);
        format.ok_or_else(|| Error::wants("a width of 16, 32 or 64 bits", width))
    }

    pub fn width(self) -> u32 {
        1 + self.exponent_bits + self.fraction_bits
    }

    fn bias(self) -> i64 {
        (1 << (self.exponent_bits - 1)) - 1
    }

    fn infinity(self) -> u64 {
        ((1 << self.exponent_bits) - 1) << self.fraction_bits
    }

    pub fn fields(self, bits: u64) -> Fields {
        Fields {
            is_negative: bits >> (self.width() - 1) & 1 == 1,
            exponent: (bits & self.infinity()) >> self.fraction_bits,
            fraction: bits & ((1 << self.fraction_bits) - 1),
        }
    }

    /// The power of two that a finite pattern's significand is multiplied by.
    pub fn power(self, bits: u64) -> i64 {
        self.fields(bits).exponent.max(1) as i64 - self.bias()
    }

    /// The nearest pattern, with ties to even. The number is rounded only once, so a half or a
    /// single does not go by way of a double.
    pub fn encode(self, real: &Real, cx: &Context) -> Result<u64> {
        let double = real.as_double();
        let is_negative = double.map_or_else(|| real.is_negative(), f64::is_sign_negative);
        let size = match real.log2() {
            _ if double.is_some_and(f64::is_nan) => self.infinity() | 1 << (self.fraction_bits - 1),
            bits if bits > RANGE => self.infinity(),
            bits if bits < -RANGE || real.is_zero() => 0,
            _ => self.nearest(real.exact(&finer(cx, 2 * GUARD_DIGITS))?.rational()?.abs()),
        };
        Ok(u64::from(is_negative) << (self.width() - 1) | size)
    }

    fn nearest(self, size: Rational) -> u64 {
        let power = (&size).floor_log_base_2().max(1 - self.bias());
        if power > self.bias() {
            return self.infinity();
        }
        let scaled = size << (i64::from(self.fraction_bits) - power);
        let significand = Natural::rounding_from(scaled, RoundingMode::Nearest).0;
        // The leading bit, and any carry out of the rounding, add to the exponent.
        let exponent = ((power + self.bias() - 1) as u64) << self.fraction_bits;
        exponent + u64::try_from(&significand).unwrap_or(0)
    }

    /// A pattern's value, which a double always holds exactly.
    pub fn decode(self, bits: u64) -> f64 {
        if self.width() == 64 {
            return f64::from_bits(bits);
        }
        let Fields { is_negative, exponent, fraction } = self.fields(bits);
        let size = if bits & self.infinity() == self.infinity() {
            if fraction == 0 { f64::INFINITY } else { f64::NAN }
        } else {
            let significand = u64::from(exponent > 0) << self.fraction_bits | fraction;
            significand as f64 * 2_f64.powi(self.power(bits) as i32 - self.fraction_bits as i32)
        };
        size.copysign(if is_negative { -1.0 } else { 1.0 })
    }

    /// The nearest pattern's value less the number, unless that value is not finite.
    pub fn rounding_error(self, real: &Real, cx: &Context) -> Result<Option<Real>> {
        let stored = self.decode(self.encode(real, cx)?);
        if !stored.is_finite() {
            return Ok(None);
        }
        if stored == 0.0 {
            return Ok(Some(real.neg()));
        }
        let fine = &finer(cx, 2 * GUARD_DIGITS);
        Real::double(stored).exact(fine)?.sub(&real.exact(fine)?, fine).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::guard::with_digits;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn agrees_with_the_processor(bits: u64, power in -160..140) {
            let ([_, single, double], cx) = (FORMATS, &with_digits(15));
            let any = f64::from_bits(bits);
            prop_assume!(any.is_finite());
            prop_assert_eq!(double.encode(&Real::double(any), cx).unwrap(), bits);
            let near = (bits as i64 as f64) * 2_f64.powi(power - 63);
            let pattern = single.encode(&Real::double(near), cx).unwrap();
            prop_assert_eq!(pattern, u64::from((near as f32).to_bits()));
            prop_assert_eq!(single.decode(pattern), f64::from(near as f32));
        }

        #[test]
        fn every_half_is_its_own_nearest(bits: u16) {
            let value = FORMATS[0].decode(bits.into());
            prop_assume!(!value.is_nan());
            let again = FORMATS[0].encode(&Real::double(value), &with_digits(15)).unwrap();
            prop_assert_eq!(again, u64::from(bits));
        }
    }
}
