//! A pair of doubles with a bound on its error: about 30 digits from arithmetic, and 23 from a function.
//!
//! A double's bound is too wide to round 15 digits with certainty, and balls cost a hundred times
//! as much.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::double_double::{
    DoubleDouble, fast_two_sum, two_product, two_sum,
};

/// Over the relative error of each of the kernel's operations, which is at most 16 / 2^106.
const ROUNDING: f64 = 3e-31;
/// Over what underflow can lose.
const UNDERFLOW: f64 = 1e-290;
/// The greatest error of an operand, for which the bounds on slopes hold.
const SMALL: f64 = 1e-9;
/// The entries in the table of a doubling, and in that of a quarter turn. An argument is then within
/// 0.0016 of an entry.
const STEPS: i64 = 512;
/// Times the cube of that distance, it is over the error of summing the rest of a series in doubles.
const TAIL: f64 = 1e-15;

/// Each entry is found when it is first needed.
type Table = [OnceLock<FineEstimate>; STEPS as usize + 1];

#[derive(Clone, Copy, Debug)]
pub struct FineEstimate {
    pub value: DoubleDouble,
    /// Infinite or NaN if nothing is known.
    pub error: f64,
}

impl From<f64> for FineEstimate {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::new(value, 0.0, 0.0)
    }
}

impl From<DoubleDouble> for FineEstimate {
    /// The pair stands for a number whose low part was rounded.
    #[inline(always)]
    fn from(value: DoubleDouble) -> Self {
        Self { value, error: value.low.abs() * f64::EPSILON }
    }
}

impl FineEstimate {
    pub const ONE: Self = Self::new(1.0, 0.0, 0.0);
    pub const HALF_PI: Self = Self::new(FRAC_PI_2, 6.123_233_995_736_766e-17, 2e-33);
    pub const LN_2: Self = Self::new(LN_2, 2.319_046_813_846_299_6e-17, 2e-33);
    const UNKNOWN: Self = Self::new(f64::NAN, 0.0, f64::INFINITY);

    #[inline(always)]
    pub const fn new(high: f64, low: f64, error: f64) -> Self {
        Self { value: DoubleDouble { high, low }, error }
    }

    /// Nothing is known of one that is beyond a double's range.
    pub fn of_ball(ball: &Ball) -> Self {
        if ball.log2_upper_bound() > 900.0 {
            return Self::UNKNOWN;
        }
        let high = ball.to_f64();
        let rest = ball - &Ball::of_f64(high, ball.bits);
        let low = rest.to_f64();
        let lost = (&rest - &Ball::of_f64(low, ball.bits)).log2_upper_bound();
        Self::new(high, low, 1.01 * lost.exp2() + UNDERFLOW)
    }

    /// It must be finite.
    pub fn to_ball(self, bits: u64) -> Ball {
        let sum = &Ball::of_f64(self.value.high, bits) + &Ball::of_f64(self.value.low, bits);
        sum.widened(self.error.log2() + 0.01)
    }

    /// The result of an operation whose rounding is in proportion to `size`.
    #[inline(always)]
    fn rounded(value: DoubleDouble, size: f64, carried: f64) -> Self {
        Self { value, error: carried * 1.000_001 + size * ROUNDING + UNDERFLOW }
    }

    #[inline(always)]
    pub fn widened(self, error: f64) -> Self {
        Self { error: self.error + error, ..self }
    }

    #[inline(always)]
    pub fn magnitude(self) -> f64 {
        self.value.high.abs()
    }

    /// The greatest magnitude within the bound.
    #[inline(always)]
    pub fn upper_bound(self) -> f64 {
        self.magnitude() * 1.000_001 + self.error
    }

    /// Multiplies by a power of two.
    #[inline(always)]
    pub fn scaled(self, power: f64) -> Self {
        Self { value: self.value.scaled(power), error: self.error * power }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        if self.value.high < 0.0 { -self } else { self }
    }

    /// Whether the relative error is at most `relative`, and the size far from the range's ends.
    #[inline(always)]
    pub fn is_within(self, relative: f64) -> bool {
        (1e-200..1e200).contains(&self.magnitude()) && self.error <= self.magnitude() * relative
    }

    /// The nearest double, if the bound leaves no doubt of it.
    #[inline(always)]
    pub fn nearest_f64(self) -> Option<f64> {
        let (DoubleDouble { high, low }, margin) = (self.value, 2.0 * self.error);
        (high + (low + margin) == high && high + (low - margin) == high).then_some(high)
    }

    /// The nearest integer to a number from 0 to 2^62, if no half lies within the bound.
    pub fn nearest_integer(self) -> Option<u64> {
        let whole = self.value.high.round();
        let rest = (self.value.high - whole) + self.value.low;
        let is_clear = (rest - rest.round()).abs() + self.error < 0.499_999;
        (is_clear && (0.0..4e18).contains(&whole))
            .then(|| (whole as i64 + rest.round() as i64) as u64)
    }

    #[inline(always)]
    pub fn powi(self, count: i64) -> Self {
        let size = count.unsigned_abs();
        let Some(highest) = size.checked_ilog2() else { return Self::ONE };
        let mut power = self;
        for bit in (0..highest).rev() {
            power = if size >> bit & 1 == 1 { power * power * self } else { power * power };
        }
        if count < 0 { Self::ONE / power } else { power }
    }

    /// The base must be positive, unless the exponent is exactly whole.
    #[inline(always)]
    pub fn pow(self, exponent: Self) -> Self {
        let count = exponent.value.high as i32;
        match exponent.value.high == f64::from(count)
            && exponent.value.low == 0.0
            && exponent.error == 0.0
        {
            true => self.powi(count.into()),
            false => (self.ln() * exponent).exp(),
        }
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        if !self.is_within(SMALL) {
            return Self::UNKNOWN;
        }
        let root = self.value.sqrt();
        Self::rounded(root, root.high, 0.5 * self.error / root.high)
    }

    /// The nearest whole count of steps, of which there are under 2^50, and what is left over.
    #[inline(always)]
    fn reduced(self, step: Self) -> (i64, Self) {
        // Adding so much drops the fraction, with no call of a function.
        const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
        let count = (self.value.high * step.value.high.recip() + SHIFT) - SHIFT;
        (count as i64, self - step * count.into())
    }

    /// The sum of `x^k / (first + step k)!`, where `first` is 0 or 1 and the sum is above 1/2.
    fn series(self, first: u32, step: u32) -> Self {
        let (mut sum, mut term, mut index) = (Self::ONE, Self::ONE, first);
        while term.upper_bound() > ROUNDING {
            let divisor: u32 = (index + 1..=index + step).product();
            (term, index) = (term * self / f64::from(divisor).into(), index + step);
            sum = sum + term;
        }
        sum.widened(ROUNDING)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        static POWERS: Table = [const { OnceLock::new() }; _];
        if !(self.magnitude() < 400.0 && self.error < SMALL) {
            return Self::UNKNOWN;
        }
        let step = Self::LN_2.scaled(1.0 / STEPS as f64);
        let (count, rest) = self.reduced(step);
        let index = count.rem_euclid(STEPS);
        let entry =
            *POWERS[index as usize].get_or_init(|| (step * (index as f64).into()).series(0, 1));
        let (even, odd) = small_series(rest.value, 1.0);
        let DoubleDouble { high, low } = fast_two_sum(odd.high, even.high);
        let excess = DoubleDouble { high, low: low + (odd.low + even.low) };
        let growth = entry.value.unnormalised_product(excess);
        let sum = fast_two_sum(entry.value.high, growth.high);
        let value = fast_two_sum(sum.high, sum.low + (entry.value.low + growth.low));
        let carried = 1.01 * entry.error + value.high * (rest.error + tail_error(rest));
        let power_of_two = f64::from_bits(((count.div_euclid(STEPS) + 1023) as u64) << 52);
        Self::rounded(value, value.high, carried).scaled(power_of_two)
    }

    /// The logarithm in doubles, and then that of the ratio which is left.
    #[inline(always)]
    pub fn ln(self) -> Self {
        if !self.is_within(SMALL) {
            return Self::UNKNOWN;
        }
        let first = Self::from(self.value.high.ln());
        let excess = self * (-first).exp() - Self::ONE;
        (first + excess).widened(excess.upper_bound().powi(2))
    }

    /// The sine of the angle and so many quarter turns more.
    #[inline(always)]
    pub fn sin(self, quarters: i64) -> Self {
        if !(self.magnitude() < 1e9 && self.error < SMALL) {
            return Self::UNKNOWN;
        }
        let (count, rest) = self.reduced(Self::HALF_PI.scaled(1.0 / STEPS as f64));
        let count = count + quarters * STEPS;
        let (sin, cos) = (sine_of_steps(count), sine_of_steps(count + STEPS));
        let (even, odd) = small_series(rest.value, -1.0);
        let (turn, fall) =
            (cos.value.unnormalised_product(odd), sin.value.unnormalised_product(even));
        let first = two_sum(sin.value.high, turn.high);
        let second = two_sum(first.high, fall.high);
        let low = (first.low + second.low) + sin.value.low + (turn.low + fall.low);
        let carried =
            1.01 * (sin.error + cos.error * rest.magnitude()) + (rest.error + tail_error(rest));
        Self::rounded(two_sum(second.high, low), sin.magnitude() + rest.magnitude(), carried)
    }
}

/// `cosh(x) - 1` and `sinh(x)` for a `sign` of 1, and `cos(x) - 1` and `sin(x)` for -1. The terms from
/// the cube on are summed in doubles and lie in the low parts, which are not normalised.
#[inline(always)]
fn small_series(x: DoubleDouble, sign: f64) -> (DoubleDouble, DoubleDouble) {
    let square = two_product(x.high, sign * x.high);
    let s = square.high;
    let even_tail = s * s * (1.0 / 24.0 + s * (1.0 / 720.0));
    let odd_tail = x.high * s * (1.0 / 6.0 + s * (1.0 / 120.0 + s * (1.0 / 5040.0)));
    let even_low = 0.5 * square.low + sign * x.high * x.low + even_tail;
    (
        DoubleDouble { high: 0.5 * s, low: even_low },
        DoubleDouble { high: x.high, low: x.low + odd_tail },
    )
}

#[inline(always)]
fn tail_error(rest: FineEstimate) -> f64 {
    let size = rest.magnitude();
    TAIL * size * size * size
}

/// The sine of so many of the steps that make a quarter turn.
#[inline(always)]
fn sine_of_steps(count: i64) -> FineEstimate {
    static SINES: Table = [const { OnceLock::new() }; _];
    let within_half = count.rem_euclid(2 * STEPS);
    let index = within_half.min(2 * STEPS - within_half);
    let size = *SINES[index as usize].get_or_init(|| {
        let angle = FineEstimate::HALF_PI * (index as f64 / STEPS as f64).into();
        angle * (-(angle * angle)).series(1, 2)
    });
    if count.rem_euclid(4 * STEPS) < 2 * STEPS { size } else { -size }
}

impl Neg for FineEstimate {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Add for FineEstimate {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let size = self.magnitude().max(other.magnitude());
        Self::rounded(self.value + other.value, size, self.error + other.error)
    }
}

impl Sub for FineEstimate {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for FineEstimate {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        let carried = self.error * other.upper_bound() + other.error * self.magnitude();
        Self::rounded(value, value.high.abs(), carried)
    }
}

impl Div for FineEstimate {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        if !other.is_within(SMALL) {
            return Self::UNKNOWN;
        }
        let value = self.value / other.value;
        let carried = (self.error + other.error * value.high.abs()) / other.magnitude();
        Self::rounded(value, value.high.abs(), carried)
    }
}
