//! A stretch of the real line that is certain to hold a value. Unlike a ball, it may be wide or
//! endless, so it can stand for all the values that a function takes over a range.

use std::cmp::Ordering;

use malachite::Float;
use malachite::base::num::basic::traits::{Infinity, NegativeInfinity, One, Zero};
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor};

use super::real::Real;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// The sine of a number of more whole bits than this is not worth the digits of pi.
const MAX_ANGLE_BITS: f64 = 4000.0;
/// An exact real is made an operand with fewer of its last bits wrong than this.
const SLACK_BITS: u64 = 16;

/// Each operation rounds outward to so many bits.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Float,
    high: Float,
}

type Rounded = (Float, Ordering);

fn least(a: Float, b: Float) -> Float {
    if b < a { b } else { a }
}

fn greatest(a: Float, b: Float) -> Float {
    if b > a { b } else { a }
}

fn size(x: &Float) -> f64 {
    match x.get_exponent() {
        Some(exponent) => f64::from(exponent),
        None if x.is_zero() => f64::NEG_INFINITY,
        None => f64::INFINITY,
    }
}

/// An endless end stands for large numbers, so zero times it is zero.
fn product(a: &Float, b: &Float, bits: u64, mode: RoundingMode) -> Float {
    match a.is_zero() || b.is_zero() {
        true => Float::ZERO,
        false => a.mul_prec_round_ref_ref(b, bits, mode).0,
    }
}

impl Interval {
    pub const ZERO: Self = Self { low: Float::ZERO, high: Float::ZERO };
    pub const ONE: Self = Self { low: Float::ONE, high: Float::ONE };
    const EVERYTHING: Self = Self { low: Float::NEGATIVE_INFINITY, high: Float::INFINITY };

    fn new(low: Float, high: Float) -> Self {
        match low.is_nan() || high.is_nan() {
            true => Self::EVERYTHING,
            false => Self { low, high },
        }
    }

    fn at(x: Float) -> Self {
        Self::new(x.clone(), x)
    }

    pub fn point(x: f64) -> Self {
        Self::at(Float::from(x))
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self::at(Float::ONE << exponent)
    }

    /// An approximate number is taken at its word. `cx` must have at least so many bits.
    pub fn around(x: &Real, bits: u64, cx: &Context) -> Result<Self> {
        if x.is_rational() {
            let x = x.rational()?;
            let end = |mode| Float::from_rational_prec_round_ref(&x, bits, mode).0;
            return Ok(Self::new(end(Floor), end(Ceiling)));
        }
        let near = Self::at(x.as_operand(cx)?.to_float(bits)?);
        Ok(if x.is_exact() { near.widened(bits - SLACK_BITS, bits) } else { near })
    }

    pub fn pi(bits: u64) -> Self {
        Self::new(Float::pi_prec_round(bits, Floor).0, Float::pi_prec_round(bits, Ceiling).0)
    }

    /// Wider on each side, by a share of its size that lies so many bits down.
    pub fn widened(&self, share: u64, bits: u64) -> Self {
        let margin = self.abs().high >> share;
        self.add(&Self::new(-&margin, margin), bits)
    }

    pub fn low(&self) -> Self {
        Self::at(self.low.clone())
    }

    pub fn high(&self) -> Self {
        Self::at(self.high.clone())
    }

    /// A point so far from the low end to the high one.
    pub fn part_way(&self, share: f64, bits: u64) -> Self {
        let x = self.low().add(&self.width(bits).mul(&Self::point(share), bits), bits).low;
        Self::at(least(greatest(x, self.low.clone()), self.high.clone()))
    }

    pub fn middle(&self, bits: u64) -> Self {
        self.part_way(0.5, bits)
    }

    pub fn width(&self, bits: u64) -> Self {
        Self::at(self.high.sub_prec_round_ref_ref(&self.low, bits, Ceiling).0)
    }

    /// The middle, as an approximate number.
    pub fn to_real(&self, bits: u64) -> Result<Real> {
        Real::from_rounded((self.middle(bits).low, Ordering::Equal))
    }

    /// The binary logarithm of the largest absolute value, rounded up.
    pub fn max_size(&self) -> f64 {
        size(&self.low).max(size(&self.high))
    }

    /// As `max_size`, of the smallest absolute value.
    pub fn min_size(&self) -> f64 {
        if self.has_zero() { f64::NEG_INFINITY } else { size(&self.low).min(size(&self.high)) }
    }

    pub fn width_size(&self) -> f64 {
        self.width(8).max_size()
    }

    pub fn is_bounded(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.low > Float::ZERO
    }

    pub fn is_negative(&self) -> bool {
        self.high < Float::ZERO
    }

    pub fn has_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    /// Whether all of it lies below all of the other.
    pub fn is_below(&self, other: &Self) -> bool {
        self.high < other.low
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.is_below(other) && !other.is_below(self)
    }

    pub fn cmp_low(&self, other: &Self) -> Ordering {
        self.low.partial_cmp(&other.low).unwrap_or(Ordering::Equal)
    }

    /// The shortest that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        let low = least(self.low.clone(), other.low.clone());
        Self::new(low, greatest(self.high.clone(), other.high.clone()))
    }

    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let low = greatest(self.low.clone(), other.low.clone());
        self.overlaps(other).then(|| Self::new(low, least(self.high.clone(), other.high.clone())))
    }

    /// The part that is not negative, if there is any.
    pub fn non_negative_part(&self) -> Option<Self> {
        self.intersection(&Self::new(Float::ZERO, Float::INFINITY))
    }

    pub fn neg(&self) -> Self {
        Self::new(-&self.high, -&self.low)
    }

    pub fn abs(&self) -> Self {
        match (self.is_positive(), self.is_negative()) {
            (true, _) => self.clone(),
            (_, true) => self.neg(),
            _ => Self::new(Float::ZERO, greatest(-&self.low, self.high.clone())),
        }
    }

    pub fn add(&self, other: &Self, bits: u64) -> Self {
        let low = self.low.add_prec_round_ref_ref(&other.low, bits, Floor).0;
        Self::new(low, self.high.add_prec_round_ref_ref(&other.high, bits, Ceiling).0)
    }

    pub fn sub(&self, other: &Self, bits: u64) -> Self {
        let low = self.low.sub_prec_round_ref_ref(&other.high, bits, Floor).0;
        Self::new(low, self.high.sub_prec_round_ref_ref(&other.low, bits, Ceiling).0)
    }

    pub fn mul(&self, other: &Self, bits: u64) -> Self {
        let (down, up) = (|a, b| product(a, b, bits, Floor), |a, b| product(a, b, bits, Ceiling));
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        let sides = |x: &Self| (x.low >= Float::ZERO, x.high <= Float::ZERO);
        match (sides(self), sides(other)) {
            ((true, _), (true, _)) => Self::new(down(a, c), up(b, d)),
            ((true, _), (_, true)) => Self::new(down(b, c), up(a, d)),
            ((_, true), (true, _)) => Self::new(down(a, d), up(b, c)),
            ((_, true), (_, true)) => Self::new(down(b, d), up(a, c)),
            _ => Self::new(least(down(a, d), down(b, c)), greatest(up(a, c), up(b, d))),
        }
    }

    pub fn reciprocal(&self, bits: u64) -> Self {
        if self.low < Float::ZERO && self.high > Float::ZERO {
            return Self::EVERYTHING;
        }
        let end = |x: &Float, mode, at_zero| match x.is_zero() {
            true => at_zero,
            false => x.reciprocal_prec_round_ref(bits, mode).0,
        };
        let low = end(&self.high, Floor, Float::NEGATIVE_INFINITY);
        Self::new(low, end(&self.low, Ceiling, Float::INFINITY))
    }

    pub fn div(&self, other: &Self, bits: u64) -> Self {
        self.mul(&other.reciprocal(bits), bits)
    }

    pub fn pow(&self, exponent: u32, bits: u64) -> Self {
        let of_point = |x: Self| {
            let places = (0..u32::BITS - exponent.leading_zeros()).rev();
            places.fold(Self::ONE, |power, place| {
                let square = power.mul(&power, bits);
                if exponent >> place & 1 == 1 { square.mul(&x, bits) } else { square }
            })
        };
        let rising = if exponent.is_multiple_of(2) { self.abs() } else { self.clone() };
        Self::new(of_point(rising.low()).low, of_point(rising.high()).high)
    }

    /// A function that never falls.
    fn rising(&self, bits: u64, f: fn(&Float, u64, RoundingMode) -> Rounded) -> Self {
        Self::new(f(&self.low, bits, Floor).0, f(&self.high, bits, Ceiling).0)
    }

    pub fn exp(&self, bits: u64) -> Self {
        self.rising(bits, Float::exp_prec_round_ref)
    }

    /// No part of it may be negative.
    pub fn ln(&self, bits: u64) -> Self {
        self.rising(bits, Float::ln_prec_round_ref)
    }

    /// No part of it may be negative.
    pub fn sqrt(&self, bits: u64) -> Self {
        self.rising(bits, Float::sqrt_prec_round_ref)
    }

    pub fn atan(&self, bits: u64) -> Self {
        self.rising(bits, Float::atan_prec_round_ref)
    }

    /// The values at the middle, moved by the sine and cosine of the way from there.
    pub fn sin_cos(&self, bits: u64) -> (Self, Self) {
        let any = Self::new(-Float::ONE, Float::ONE);
        if self.width_size() > 2.0 || self.max_size() > MAX_ANGLE_BITS {
            return (any.clone(), any);
        }
        if self.is_zero() {
            return (Self::ZERO, Self::ONE);
        }
        let middle = self.middle(bits);
        let at_middle = |f: fn(&Float, u64, RoundingMode) -> Rounded| {
            Self::at(f(&middle.low, bits, Floor).0).widened(bits - 2, bits)
        };
        let (sin, cos) =
            (at_middle(Float::sin_prec_round_ref), at_middle(Float::cos_prec_round_ref));
        let way = self.sub(&middle, bits);
        let dip = way.pow(2, bits).mul(&Self::point(0.5), bits);
        let level = Self::ONE.sub(&dip, bits);
        let clipped = |x: Self| x.intersection(&any).unwrap_or_else(|| any.clone());
        (
            clipped(sin.mul(&level, bits).add(&cos.mul(&way, bits), bits)),
            clipped(cos.mul(&level, bits).sub(&sin.mul(&way, bits), bits)),
        )
    }
}
