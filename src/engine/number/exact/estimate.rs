//! A double with a bound on its error, which settles most questions in a machine operation.

use malachite::Rational;

use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::double_double::two_sum;
use crate::engine::number::base::precision::check_range;
use crate::engine::number::real::Real;

/// A little over the relative error of one rounding. The excess covers the rounding of the bounds.
pub const ROUNDING: f64 = 1.2e-16;
/// An assumption, on which every digit that comes from an estimate rests: the platform's `exp`,
/// `ln`, `powf` and circular functions and their inverses are within two units in the last place, and
/// its hyperbolic ones within four. Rust promises no bound, so a test checks them against balls.
pub const LIBM_RELATIVE_ERROR: f64 = 4.5e-16;
/// The greatest relative error of a node's estimate.
const SHARP: f64 = 1.0 / (1 << 20) as f64;
/// The greatest error for which a function's slope is taken as constant, give or take 2%.
pub const SMALL: f64 = 1.0 / 128.0;
/// The commonest fractions are whole in so many parts of one.
pub const ROUND_PARTS: u16 = 3600;
/// The sizes at which no error bound underflows or overflows.
const RANGE: std::ops::RangeInclusive<f64> = 1e-280..=1e280;

/// The number lies within `error` of `value`, both times two to the `exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
    /// Zero, unless the number is near or beyond the ends of a double's range.
    pub exponent: i32,
}

impl Default for Estimate {
    #[inline(always)]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Estimate {
    pub const UNKNOWN: Self = Self::new(f64::NAN, f64::INFINITY);
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const PI: Self = Self::new(std::f64::consts::PI, 1.3e-16);

    pub const fn new(value: f64, error: f64) -> Self {
        Self { value, error, exponent: 0 }
    }

    /// The result of an operation that adds a relative error to what its operands carried in.
    #[inline]
    pub fn rounded(value: f64, relative: f64, carried: f64) -> Self {
        Self::new(value, carried + value.abs() * relative + f64::MIN_POSITIVE)
    }

    /// That of any real, as an operand. It is unknown beyond a double's range.
    #[inline]
    pub fn of(real: &Real) -> Self {
        match real.estimate() {
            Some(estimate) => estimate.in_range(),
            None if real.is_double() => Self::new(real.to_f64(), 0.0),
            None => Self::rounded(real.to_f64(), ROUNDING, 0.0),
        }
    }

    pub fn of_rational(value: &Rational) -> Self {
        Self::of(&Real::from_rational(value.clone()))
    }

    /// That of a ball whose sign is known.
    pub fn of_ball(ball: &Ball) -> Result<Self> {
        check_range(ball.log2())?;
        let exponent = if ball.log2().abs() < 900.0 { 0 } else { ball.log2() as i32 };
        let value = ball.scaled(-i64::from(exponent)).to_f64();
        let error = value.abs() * (ROUNDING + 1.01 * (-ball.accuracy()).exp2());
        Ok(Self { value, error, exponent })
    }

    #[inline]
    pub fn in_range(self) -> Self {
        if self.exponent == 0 { self } else { Self::UNKNOWN }
    }

    /// Whether the relative error is at most `relative`, which is below 1.
    #[inline]
    pub fn is_within(self, relative: f64) -> bool {
        // With no branch, several can be tested in one instruction.
        let size = self.value.abs();
        (size >= *RANGE.start()) & (size <= *RANGE.end()) & (self.error <= size * relative)
    }

    /// Whether it is good enough to stand in for a double.
    #[inline]
    pub fn is_near_enough(self) -> bool {
        self.is_within(16.0 * f64::EPSILON)
    }

    /// Whether it is good enough for a node.
    #[inline]
    pub fn is_sharp(self) -> bool {
        self.is_within(SHARP)
    }

    /// Whether the number is negative, if that is certain and it is not zero.
    pub fn is_negative(self) -> Option<bool> {
        self.is_within(0.5).then_some(self.value < 0.0)
    }

    /// The least and the greatest value, rounded outwards.
    pub fn ends(self) -> (f64, f64) {
        ((self.value - self.error).next_down(), (self.value + self.error).next_up())
    }

    pub fn log2(self) -> f64 {
        self.value.abs().log2() + f64::from(self.exponent)
    }

    /// Whether the number could be an integer or one of the commonest fractions.
    #[inline]
    pub fn may_be_round(self) -> bool {
        const PARTS: f64 = ROUND_PARTS as f64;
        let scaled = self.value * PARTS;
        match self.exponent {
            0 => (scaled - scaled.round()).abs() <= 3.0 * PARTS * self.error,
            exponent => exponent > 0,
        }
    }

    pub fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }

    pub fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    #[inline]
    pub fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, ROUNDING, self.error + other.error)
    }

    /// A sum of any length, whose own rounding is made up for by Neumaier's method.
    pub fn sum(terms: impl Iterator<Item = Self>) -> Self {
        let (mut sum, mut lost, mut carried) = (0.0, 0.0, 0.0);
        for term in terms {
            let next = two_sum(sum, term.value);
            lost += next.low;
            carried += term.error * 1.001 + f64::abs(lost) * ROUNDING;
            sum = next.high;
        }
        Self::rounded(sum + lost, ROUNDING, carried)
    }

    #[inline]
    pub fn mul(self, other: Self) -> Self {
        let carried =
            self.error * other.value.abs() + other.error * (self.value.abs() + self.error);
        Self::rounded(self.value * other.value, ROUNDING, carried)
    }

    #[inline]
    pub fn div(self, other: Self) -> Self {
        let value = self.value / other.value;
        let carried = (self.error + other.error * value.abs()) / (other.value.abs() - other.error);
        if other.is_within(0.5) { Self::rounded(value, ROUNDING, carried) } else { Self::UNKNOWN }
    }

    /// The power of a positive number.
    #[inline(always)]
    pub fn pow(self, exponent: Self) -> Self {
        let from_base = exponent.value.abs() * self.error / self.value;
        let from_exponent = match exponent.error {
            0.0 => 0.0,
            error => error * (self.value.ln().abs() + SMALL),
        };
        let relative = 1.02 * (from_base + from_exponent);
        if !(self.is_within(SMALL) && self.value > 0.0 && relative < SMALL) {
            return Self::UNKNOWN;
        }
        Self::rounded(self.value.powf(exponent.value), LIBM_RELATIVE_ERROR + relative, 0.0)
    }
}
