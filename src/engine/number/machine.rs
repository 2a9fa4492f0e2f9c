//! Functions of one real in doubles, where those give every digit.

use super::base::double_double::DoubleDouble;
use super::base::precision::doubles;
use super::real::Repr::{Decimal, Double, Int, Ratio};
use super::real::{DOUBLE_INTEGERS, POWERS_OF_TEN, Real};
use crate::engine::context::Context;

/// A real is taken as its nearest double and what that leaves out.
impl DoubleDouble {
    /// `None` if doubles are not precise enough, or the number is too long for them.
    #[inline]
    pub fn of(value: &Real, cx: &Context) -> Option<Self> {
        doubles(cx).then(|| Self::of_real(value))?
    }

    /// The same at any precision.
    #[inline]
    pub fn of_real(value: &Real) -> Option<Self> {
        match value {
            Real(Double(high)) => high.is_finite().then_some(Self { high: *high, low: 0.0 }),
            Real(Int(value)) => {
                let high = *value as f64;
                let low = match value.unsigned_abs() <= DOUBLE_INTEGERS {
                    true => 0.0,
                    false => (i128::from(*value) - high as i128) as f64,
                };
                Some(Self { high, low })
            }
            Real(Decimal(units, scale)) if units.unsigned_abs() <= DOUBLE_INTEGERS => {
                Some(Self::of_short(*units, *scale))
            }
            Real(Ratio(_)) => value.short_ratio().map(|(a, b)| Self::quotient(a as f64, b as f64)),
            _ => None,
        }
    }

    /// `units / 10^scale`, where the units are a double.
    #[inline]
    pub fn of_short(units: i64, scale: u8) -> Self {
        match scale {
            0 => Self { high: units as f64, low: 0.0 },
            _ => Self::quotient(units as f64, POWERS_OF_TEN[usize::from(scale)] as f64),
        }
    }

    /// Whether the low part is too small for the curvature of a circular function to matter.
    #[inline]
    pub fn is_fine_angle(self) -> bool {
        self.low.abs() < 1e-9
    }

    /// Applies a function, and corrects for the low part by the slope, which is given the
    /// argument and the value.
    #[inline]
    pub fn apply(
        self,
        function: impl FnOnce(f64) -> f64,
        slope: impl FnOnce(f64, f64) -> f64,
    ) -> Option<Real> {
        self.evaluate(function, slope).map(Real::double)
    }

    /// The same as a bare double, which can stay in a register.
    #[inline(always)]
    pub fn evaluate(
        self,
        function: impl FnOnce(f64) -> f64,
        slope: impl FnOnce(f64, f64) -> f64,
    ) -> Option<f64> {
        let value = function(self.high);
        match self.low == 0.0 {
            true => value.is_normal().then_some(value),
            false => with_correction(value, self.low * slope(self.high, value)),
        }
    }
}

/// Declines overflow, underflow, and the NaN from outside a real domain.
#[inline]
pub fn normal(value: f64) -> Option<Real> {
    value.is_normal().then_some(Real(Double(value)))
}

/// Adds a first-order correction, if it is so small that the second order cannot matter.
#[inline]
pub fn corrected(value: f64, correction: f64) -> Option<Real> {
    with_correction(value, correction).map(Real::double)
}

#[inline(always)]
pub fn with_correction(value: f64, correction: f64) -> Option<f64> {
    let sum = value + correction;
    (sum.is_normal() && correction.abs() < 1e-11 * value.abs()).then_some(sum)
}

// The standard library's inverse hyperbolic functions lose digits near their zeros.

pub fn asinh(x: f64) -> f64 {
    (x.abs() + x * x / (1.0 + x.hypot(1.0))).ln_1p().copysign(x)
}

pub fn acosh(x: f64) -> f64 {
    (x - 1.0 + (x - 1.0).sqrt() * (x + 1.0).sqrt()).ln_1p()
}

pub fn atanh(x: f64) -> f64 {
    (0.5 * (2.0 * x.abs() / (1.0 - x.abs())).ln_1p()).copysign(x)
}
