//! The order of reals, by true value whatever their representations.

use std::cmp::Ordering;

use super::quick;
use super::real::Real;
use super::real::Repr::{BigFloat, BigInt, Double, Ratio};

impl Real {
    /// `None` only if one is NaN.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        quick::compare(self, other).or_else(|| self.compare_long(other))
    }

    /// As `compare`, with NaN after everything else.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.compare(other).unwrap_or_else(|| self.is_nan().cmp(&other.is_nan()))
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    fn is_nan(&self) -> bool {
        matches!(self, Self(Double(value)) if value.is_nan())
    }

    fn compare_long(&self, other: &Self) -> Option<Ordering> {
        if self.is_nan() || other.is_nan() {
            return None;
        }
        let negative = self.is_negative();
        if negative != other.is_negative() {
            return Some(other.is_negative().cmp(&negative));
        }
        // Sizes settle most comparisons, and all those with zero, infinity or a huge exponent.
        let gap = self.log2() - other.log2();
        if gap.abs() > 1e-3 {
            let gap = if negative { -gap } else { gap };
            return gap.partial_cmp(&0.0);
        }
        match (self, other) {
            (Self(BigInt(a)), Self(BigInt(b))) => Some(a.cmp(b)),
            (Self(Ratio(a)), Self(Ratio(b))) => Some(a.cmp(b)),
            (Self(BigFloat(a)), Self(BigFloat(b))) => a.partial_cmp(b),
            (Self(BigFloat(a)), _) => (**a).partial_cmp(&other.to_rational()?),
            (_, Self(BigFloat(b))) => self.to_rational()?.partial_cmp(&**b),
            _ => Some(self.to_rational()?.cmp(&other.to_rational()?)),
        }
    }
}
