//! The order of reals, by true value whatever their representations.

use std::cmp::Ordering;

use super::quick;
use super::real::Real;
use super::real::Repr::{BigFloat, BigInt, Ratio};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;

impl Real {
    /// `None` only if one is NaN. Exact reals may take work to tell apart, or get a warning that
    /// they are equal without proof.
    #[inline]
    pub fn try_compare(&self, other: &Self, cx: &Context) -> Result<Option<Ordering>> {
        match quick::compare(self, other) {
            Some(order) => Ok(Some(order)),
            None if self.is_nan() || other.is_nan() => Ok(None),
            None if self.is_exact_real() || other.is_exact_real() => {
                self.compare_exact(other, cx).map(Some)
            }
            None => Ok(self.compare_long(other)),
        }
    }

    /// As `try_compare`, with NaN after everything else.
    #[inline]
    pub fn try_total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        Ok(self.try_compare(other, cx)?.unwrap_or_else(|| self.is_nan().cmp(&other.is_nan())))
    }

    /// As `try_compare`, for numerical methods and other code whose numbers are no exact reals.
    /// On those it can't be interrupted, warns of nothing, and takes a failure for equality.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        quick::compare(self, other)
            .or_else(|| self.try_compare(other, &with_digits(1)).unwrap_or(Some(Ordering::Equal)))
    }

    /// As `compare`, with NaN after everything else.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.compare(other).unwrap_or_else(|| self.is_nan().cmp(&other.is_nan()))
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    fn is_nan(&self) -> bool {
        self.as_double().is_some_and(f64::is_nan)
    }

    /// Signs and sizes settle most comparisons, and all those with zero, infinity or a huge
    /// exponent. The binary logarithms must differ by more than `margin`.
    pub(super) fn compare_by_size(&self, other: &Self, margin: f64) -> Option<Ordering> {
        let negative = self.is_negative();
        if negative != other.is_negative() {
            return Some(other.is_negative().cmp(&negative));
        }
        let gap = self.log2() - other.log2();
        if negative { -gap } else { gap }.partial_cmp(&0.0).filter(|_| gap.abs() > margin)
    }

    fn compare_long(&self, other: &Self) -> Option<Ordering> {
        if let Some(order) = self.compare_by_size(other, 1e-3) {
            return Some(order);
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
