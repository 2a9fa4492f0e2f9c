//! A sum of two doubles with a bound on its error: about 30 digits, at a few times a double's cost.
//!
//! A double's bound is too wide to round 15 digits with certainty, and balls cost a hundred times
//! as much. The algorithms are those of Dekker, and of Joldes, Muller and Popescu.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

/// Over the relative error of each of the four operations, which is at most 16 / 2^106.
const ROUNDING: f64 = 3e-31;
/// Over what underflow can lose.
const UNDERFLOW: f64 = 1e-290;
/// The greatest error of an operand, for which the series' bounds hold.
const SMALL: f64 = 1e-9;
/// Terms in each series. What they leave out is under `ROUNDING` of the sum.
const TERMS: usize = 14;

#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    pub high: f64,
    /// At most half a unit in the last place of `high`.
    pub low: f64,
    /// Infinite or NaN if nothing is known.
    pub error: f64,
}

/// 1/n!
static INVERSE_FACTORIALS: LazyLock<[DoubleDouble; 2 * TERMS]> = LazyLock::new(|| {
    let mut last = DoubleDouble::ONE;
    std::array::from_fn(|n| {
        last = last / (n.max(1) as f64).into();
        last
    })
});

/// A sum, and what its rounding lost.
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let taken = sum - a;
    (sum, (a - (sum - taken)) + (b - taken))
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0, error: 0.0 }
    }
}

impl DoubleDouble {
    pub const ONE: Self = Self { high: 1.0, low: 0.0, error: 0.0 };
    pub const HALF_PI: Self =
        Self { high: FRAC_PI_2, low: 6.123_233_995_736_766e-17, error: 2e-33 };
    const LN_2: Self = Self { high: LN_2, low: 2.319_046_813_846_299_6e-17, error: 2e-33 };
    const UNKNOWN: Self = Self { high: f64::NAN, low: 0.0, error: f64::INFINITY };

    #[inline]
    fn rounded(high: f64, low: f64, carried: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, error: carried * 1.000_001 + high.abs() * ROUNDING + UNDERFLOW }
    }

    fn widened(self, error: f64) -> Self {
        Self { error: self.error + error, ..self }
    }

    /// The greatest magnitude within the bound.
    #[inline]
    fn reach(self) -> f64 {
        self.high.abs() * 1.000_001 + self.error
    }

    /// Multiplies by a power of two.
    pub fn scaled(self, power: f64) -> Self {
        Self { high: self.high * power, low: self.low * power, error: self.error * power }
    }

    pub fn abs(self) -> Self {
        if self.high < 0.0 { -self } else { self }
    }

    /// Whether the relative error is at most `relative`, and the size far from the range's ends.
    pub fn is_within(self, relative: f64) -> bool {
        (1e-200..1e200).contains(&self.high.abs()) && self.error <= self.high.abs() * relative
    }

    /// The nearest integer to a number from 0 to 2^62, if no half lies within the bound.
    pub fn nearest_integer(self) -> Option<u64> {
        let whole = self.high.round();
        let rest = (self.high - whole) + self.low;
        let is_clear = (rest - rest.round()).abs() + self.error < 0.499_999;
        (is_clear && (0.0..4e18).contains(&whole))
            .then(|| (whole as i64 + rest.round() as i64) as u64)
    }

    pub fn powi(self, count: i64) -> Self {
        let size = count.unsigned_abs();
        let power = (0..u64::BITS - size.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if size >> bit & 1 == 1 { power * power * self } else { power * power }
        });
        if count < 0 { Self::ONE / power } else { power }
    }

    /// One step of Newton's method from the root in doubles.
    pub fn sqrt(self) -> Self {
        if !self.is_within(SMALL) {
            return Self::UNKNOWN;
        }
        let root = Self::from(self.high.sqrt());
        let step = (self - root * root) / root.scaled(2.0);
        (root + step).widened(step.reach().powi(2) / root.high)
    }

    /// The sum of `x^k / (first + step k)!`.
    fn series(self, first: usize, step: usize) -> Self {
        let coefficients = INVERSE_FACTORIALS[first..].iter().step_by(step).take(TERMS).rev();
        let sum = coefficients.copied().reduce(|sum, coefficient| sum * self + coefficient);
        sum.unwrap_or(Self::UNKNOWN).widened(ROUNDING)
    }

    pub fn exp(self) -> Self {
        if !(self.high.abs() < 400.0 && self.error < SMALL) {
            return Self::UNKNOWN;
        }
        let twos = (self.high / LN_2).round();
        let sixteenth = (self - Self::LN_2 * twos.into()).scaled(1.0 / 16.0);
        (0..4).fold(sixteenth.series(0, 1), |power, _| power * power).scaled(2f64.powi(twos as i32))
    }

    /// The logarithm in doubles, and then that of the ratio which is left.
    pub fn ln(self) -> Self {
        let first = Self::from(self.high.ln());
        let excess = self * (-first).exp() - Self::ONE;
        match self.is_within(SMALL) {
            true => (first + excess).widened(excess.reach().powi(2)),
            false => Self::UNKNOWN,
        }
    }

    pub fn sin_cos(self) -> (Self, Self) {
        if !(self.high.abs() < 1e9 && self.error < SMALL) {
            return (Self::UNKNOWN, Self::UNKNOWN);
        }
        let quarters = (self.high / FRAC_PI_2).round();
        let rest = self - Self::HALF_PI * quarters.into();
        let sin = rest * (-(rest * rest)).series(1, 2);
        let cos = (Self::ONE - sin * sin).sqrt();
        match (quarters as i64).rem_euclid(4) {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        }
    }

    /// The angle in doubles, and then that of the tangent which is left.
    pub fn atan(self) -> Self {
        let first = Self::from(self.high.atan());
        let (sin, cos) = first.sin_cos();
        let rest = (self * cos - sin) / (cos + self * sin);
        (first + rest).widened(rest.reach().powi(3))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let ((high, lost), (low, least)) =
            (two_sum(self.high, other.high), two_sum(self.low, other.low));
        let (high, low) = two_sum(high, lost + low);
        Self::rounded(high, low + least, self.error + other.error)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let crossed = self.high * other.low + self.low * other.high;
        let carried = self.error * other.reach() + other.error * self.high.abs();
        Self::rounded(high, self.high.mul_add(other.high, -high) + crossed, carried)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    /// The quotient in doubles, and then that of what it leaves over.
    #[inline]
    fn div(self, other: Self) -> Self {
        if !other.is_within(SMALL) {
            return Self::UNKNOWN;
        }
        let first = self.high / other.high;
        let rest = self - other * first.into();
        Self::rounded(first, rest.high / other.high, rest.error / other.high.abs())
    }
}
