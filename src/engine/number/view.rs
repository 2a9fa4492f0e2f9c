//! The small view of a real's storage, for code that has a quicker way with machine numbers.
//!
//! `None` and `false` never say anything of the value: the caller goes on by the general way.

use std::sync::Arc;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use super::real::Real;
use super::real::Repr::{Applied, BigFloat, BigInt, Decimal, Double, Int, Lazy, Ratio};

impl Real {
    #[inline(always)]
    pub const fn int(value: i64) -> Self {
        Self(Int(value))
    }

    /// An approximate number.
    #[inline(always)]
    pub const fn double(value: f64) -> Self {
        Self(Double(value))
    }

    /// An exact integer within a machine word.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        match self.0 {
            Int(value) => Some(value),
            _ => None,
        }
    }

    /// An approximate number that is stored as a double.
    #[inline(always)]
    pub fn as_double(&self) -> Option<f64> {
        match self.0 {
            Double(value) => Some(value),
            _ => None,
        }
    }

    /// An exact integer beyond a machine word.
    #[inline]
    pub fn as_big_integer(&self) -> Option<&Integer> {
        match &self.0 {
            BigInt(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it is an integer or a decimal within a machine word.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.short().is_some()
    }

    /// Whether it owns no memory, so that it need not be dropped.
    #[inline(always)]
    pub fn is_inline(&self) -> bool {
        matches!(self.0, Int(_) | Decimal(..) | Double(_) | Applied(..))
    }

    /// Whether it is a fraction that no short decimal spells.
    pub fn is_ratio(&self) -> bool {
        matches!(self.0, Ratio(_))
    }

    /// Hands over a short number or a double, made afresh in line: the processor would stall on a
    /// copy of the whole value. `None` if it is not one.
    #[inline(always)]
    pub fn with_machine_copy<T>(&self, take: impl FnOnce(Self) -> T) -> Option<T> {
        match self.0 {
            Int(value) => Some(take(Self(Int(value)))),
            Decimal(units, scale) => Some(take(Self(Decimal(units, scale)))),
            Double(value) => Some(take(Self(Double(value)))),
            _ => None,
        }
    }

    /// Tells its storage, if it has any, from all other that is alive.
    pub fn address(&self) -> Option<usize> {
        Some(match &self.0 {
            Int(_) | Decimal(..) | Double(_) | Applied(..) => return None,
            BigInt(integer) => Arc::as_ptr(integer).addr(),
            Ratio(ratio) => Arc::as_ptr(ratio).addr(),
            BigFloat(float) => Arc::as_ptr(float).addr(),
            Lazy(node, _) => Arc::as_ptr(node).addr(),
        })
    }

    /// About how many bytes its digits take, if they are kept apart from it.
    pub fn heap_bytes(&self) -> usize {
        let bits = match &self.0 {
            BigInt(integer) => integer.significant_bits(),
            Ratio(ratio) => ratio.significant_bits(),
            BigFloat(float) => float.significant_bits(),
            _ => 0,
        };
        (bits / 8) as usize
    }

    /// Whether one is an untouched copy of the other, in constant time.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Int(a), Int(b)) => a == b,
            (Decimal(a, m), Decimal(b, n)) => (a, m) == (b, n),
            (Double(a), Double(b)) => a.to_bits() == b.to_bits(),
            (BigInt(a), BigInt(b)) => Arc::ptr_eq(a, b),
            (Ratio(a), Ratio(b)) => Arc::ptr_eq(a, b),
            (BigFloat(a), BigFloat(b)) => Arc::ptr_eq(a, b),
            (Applied(f, m, a), Applied(g, n, b)) => (f, m, a) == (g, n, b),
            (Lazy(a, _), Lazy(b, _)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
