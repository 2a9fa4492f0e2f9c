//! The unevaluated sum of two doubles: about 31 digits, at a few times a double's cost.
//!
//! The algorithms are Dekker's. No operation may overflow, and one that underflows loses digits.

use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    pub high: f64,
    /// At most half a unit in the last place of `high`.
    pub low: f64,
}

/// A sum, exactly.
#[inline(always)]
pub fn two_sum(a: f64, b: f64) -> DoubleDouble {
    let high = a + b;
    let taken = high - a;
    DoubleDouble { high, low: (a - (high - taken)) + (b - taken) }
}

/// The same in half the operations, where `large` is zero or at least as large as `small`.
#[inline(always)]
pub fn fast_two_sum(large: f64, small: f64) -> DoubleDouble {
    let high = large + small;
    DoubleDouble { high, low: small - (high - large) }
}

/// A product, exactly.
#[inline(always)]
pub fn two_product(a: f64, b: f64) -> DoubleDouble {
    let high = a * b;
    DoubleDouble { high, low: a.mul_add(b, -high) }
}

/// Runs a loop with the processor's fused multiplication and wide registers, if it has them. A
/// portable build otherwise calls a function for each `mul_add`. The results are the same, but the
/// gain reaches only code that is inlined, so the closure should be `#[inline(always)]`.
#[inline(always)]
pub fn with_fma<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,fma")]
        fn fused<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: the processor has both features.
            return unsafe { fused(work) };
        }
    }
    work()
}

impl DoubleDouble {
    pub const ZERO: Self = Self { high: 0.0, low: 0.0 };

    /// The quotient of two doubles, of which `high` is the nearest double.
    #[inline(always)]
    pub fn quotient(numerator: f64, denominator: f64) -> Self {
        let high = numerator / denominator;
        Self { high, low: high.mul_add(-denominator, numerator) / denominator }
    }

    /// The product, whose `low` may be a few units in the last place of its `high`.
    #[inline(always)]
    pub fn unnormalised_product(self, other: Self) -> Self {
        let Self { high, low } = two_product(self.high, other.high);
        Self { high, low: low + self.high * other.low + self.low * other.high }
    }

    /// Multiplies by a power of two.
    #[inline(always)]
    pub fn scaled(self, power: f64) -> Self {
        Self { high: self.high * power, low: self.low * power }
    }

    /// One step of Newton's method from the root in doubles.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        if self.high == 0.0 {
            return Self::ZERO;
        }
        let root = self.high.sqrt();
        fast_two_sum(root, (root.mul_add(-root, self.high) + self.low) / (2.0 * root))
    }
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    /// Its error is at most 3 / 2^106 of the sum of the magnitudes, which may be far above the sum.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { high, low } = two_sum(self.high, other.high);
        two_sum(high, low + (self.low + other.low))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    /// Its relative error is at most 9 / 2^106.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { high, low } = self.unnormalised_product(other);
        fast_two_sum(high, low)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    /// The quotient in doubles, and then that of what it leaves over. Its relative error is at
    /// most 16 / 2^106.
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let rest = first.mul_add(-other.high, self.high) + first.mul_add(-other.low, self.low);
        fast_two_sum(first, rest / other.high)
    }
}
