//! A stretch of the real line that is certain to hold a value. Unlike a ball, it may be wide or
//! endless, so it can stand for all the values that a function takes over a range.

use std::cmp::Ordering;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Float, Integer, Rational};

use super::bound::{BigFunction, Bound, DOUBLE_BITS};
use super::sign::Sign;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Real;

/// The sine of a number of more whole bits than this is not worth the digits of pi.
const MAX_ANGLE_BITS: f64 = 4000.0;
/// A size this far from zero has met the end of a float's range.
pub const OUT_OF_RANGE: f64 = 1e9;

/// Each operation rounds outward to so many bits.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Bound,
    high: Bound,
}

impl Interval {
    pub const ZERO: Self = Self::between(0.0, 0.0);
    pub const ONE: Self = Self::between(1.0, 1.0);
    pub const EVERYTHING: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);
    pub const NOT_NEGATIVE: Self = Self::between(0.0, f64::INFINITY);
    /// The values of a sine.
    pub const SWING: Self = Self::between(-1.0, 1.0);

    /// The ends must be of a moderate size, or infinite.
    pub const fn between(low: f64, high: f64) -> Self {
        Self { low: Bound::Double(low), high: Bound::Double(high) }
    }

    fn at(x: Bound) -> Self {
        Self { low: x.clone(), high: x }
    }

    pub fn point(x: f64) -> Self {
        Self::at(Bound::new(x))
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self::at(Bound::of_float(Float::from(1) << exponent, Floor))
    }

    pub fn of_rational(x: &Rational, bits: u64) -> Self {
        Self { low: Bound::of_rational(x, bits, Floor), high: Bound::of_rational(x, bits, Ceiling) }
    }

    /// An approximate number is taken at its word.
    pub fn around(x: &Real, bits: u64, cx: &Context) -> Result<Self> {
        if x.is_rational() {
            return Ok(Self::of_rational(&x.rational()?, bits));
        }
        let mut fine = *cx;
        fine.settings.precision = (bits * 31 / 100) as u32 + 4;
        let near = Self::at(Bound::of_float(x.as_operand(&fine)?.to_float(bits)?, Floor));
        Ok(if x.is_exact() { near.widened(bits, bits) } else { near.rounded(bits) })
    }

    pub fn rounded(&self, bits: u64) -> Self {
        Self { low: self.low.rounded(bits, Floor), high: self.high.rounded(bits, Ceiling) }
    }

    /// Wider on each side, by a share of its size that lies so many bits down.
    pub fn widened(&self, share: u64, bits: u64) -> Self {
        let margin = Self::SWING.mul(&Self::power_of_two(-(share as i64)), DOUBLE_BITS);
        self.add(&self.mul(&margin, DOUBLE_BITS), bits)
    }

    pub fn low(&self) -> Self {
        Self::at(self.low.clone())
    }

    pub fn high(&self) -> Self {
        Self::at(self.high.clone())
    }

    /// A point so far from the low end to the high one.
    pub fn part_way(&self, share: f64, bits: u64) -> Self {
        let x = self.low().add(&self.width().mul(&Self::point(share), DOUBLE_BITS), bits).low;
        Self::at(x.max(self.low.clone()).min(self.high.clone()))
    }

    /// A point that is no less than the width.
    pub fn width(&self) -> Self {
        Self::at(self.high.add(&self.low.neg(), DOUBLE_BITS, Ceiling))
    }

    /// The middle, as an approximate number.
    pub fn to_real(&self, bits: u64) -> Result<Real> {
        Real::from_rounded((self.part_way(0.5, bits).low.float().into_owned(), Ordering::Equal))
    }

    /// The fraction that a point is, if it is short enough to write out.
    pub fn to_rational(&self) -> Option<Rational> {
        self.is_point().then(|| self.low.to_rational())?
    }

    pub fn simplest_fraction(&self) -> Option<Rational> {
        let (low, high) = (self.low.to_rational()?, self.high.to_rational()?);
        Some(Rational::simplest_rational_in_closed_interval(&low, &high))
    }

    /// The greatest whole number that is not above the high end.
    pub fn floor_of_high(&self) -> Option<Integer> {
        match self.high.size() < 0.0 {
            true => Some(Integer::from(-i32::from(self.high.is_negative()))),
            false => Some(Integer::rounding_from(self.high.to_rational()?, Floor).0),
        }
    }

    /// The binary logarithm of the largest absolute value, rounded up.
    pub fn max_size(&self) -> f64 {
        self.low.size().max(self.high.size())
    }

    /// As `max_size`, of the smallest absolute value.
    pub fn min_size(&self) -> f64 {
        if self.has_zero() { f64::NEG_INFINITY } else { self.low.size().min(self.high.size()) }
    }

    pub fn width_size(&self) -> f64 {
        self.width().max_size()
    }

    /// Whether its ends share so many bits.
    pub fn is_sharp(&self, bits: u64) -> bool {
        self.is_point() || self.width_size() < self.min_size() - bits as f64
    }

    pub fn is_point(&self) -> bool {
        self.low.cmp(&self.high).is_eq()
    }

    pub fn is_bounded(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.low.is_positive()
    }

    pub fn is_negative(&self) -> bool {
        self.high.is_negative()
    }

    pub fn has_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    /// The sign that all of it has.
    pub fn sign(&self) -> Option<Sign> {
        match self {
            _ if self.is_positive() => Some(Sign::Positive),
            _ if self.is_negative() => Some(Sign::Negative),
            _ => self.is_zero().then_some(Sign::Zero),
        }
    }

    /// Whether some of it has this sign.
    pub fn admits(&self, sign: Sign) -> bool {
        match sign {
            Sign::Negative => self.low.is_negative(),
            Sign::Zero => self.has_zero(),
            Sign::Positive => self.high.is_positive(),
        }
    }

    /// Whether all of it lies below all of the other.
    pub fn is_below(&self, other: &Self) -> bool {
        self.high.cmp(&other.low).is_lt()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.is_below(other) && !other.is_below(self)
    }

    pub fn cmp_low(&self, other: &Self) -> Ordering {
        self.low.cmp(&other.low)
    }

    /// The shortest that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        let low = self.low.clone().min(other.low.clone());
        Self { low, high: self.high.clone().max(other.high.clone()) }
    }

    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let low = self.low.clone().max(other.low.clone());
        self.overlaps(other).then(|| Self { low, high: self.high.clone().min(other.high.clone()) })
    }

    /// The part that has this sign, with zero as its end, if there is any.
    pub fn part_with(&self, sign: Sign) -> Option<Self> {
        let side = Self::NOT_NEGATIVE.mul(&Self::point(sign.to_i64() as f64), DOUBLE_BITS);
        self.admits(sign).then(|| self.intersection(&side))?
    }

    pub fn neg(&self) -> Self {
        Self { low: self.high.neg(), high: self.low.neg() }
    }

    pub fn abs(&self) -> Self {
        match (self.is_positive(), self.is_negative()) {
            (true, _) => self.clone(),
            (_, true) => self.neg(),
            _ => Self { low: Bound::Double(0.0), high: self.low.neg().max(self.high.clone()) },
        }
    }

    pub fn add(&self, other: &Self, bits: u64) -> Self {
        let low = self.low.add(&other.low, bits, Floor);
        Self { low, high: self.high.add(&other.high, bits, Ceiling) }
    }

    pub fn sub(&self, other: &Self, bits: u64) -> Self {
        self.add(&other.neg(), bits)
    }

    pub fn mul(&self, other: &Self, bits: u64) -> Self {
        let down = |a: &Bound, b| a.mul(b, bits, Floor);
        let up = |a: &Bound, b| a.mul(b, bits, Ceiling);
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        let sides = |x: &Self| (!x.low.is_negative(), !x.high.is_positive());
        let (low, high) = match (sides(self), sides(other)) {
            ((true, _), (true, _)) => (down(a, c), up(b, d)),
            ((true, _), (_, true)) => (down(b, c), up(a, d)),
            ((_, true), (true, _)) => (down(a, d), up(b, c)),
            ((_, true), (_, true)) => (down(b, d), up(a, c)),
            _ => (down(a, d).min(down(b, c)), up(a, c).max(up(b, d))),
        };
        Self { low, high }
    }

    pub fn times(&self, count: usize, bits: u64) -> Self {
        self.mul(&Self::point(count as f64), bits)
    }

    /// The count must be above zero.
    pub fn over(&self, count: usize, bits: u64) -> Self {
        let count = &Bound::Double(count as f64);
        Self { low: self.low.div(count, bits, Floor), high: self.high.div(count, bits, Ceiling) }
    }

    pub fn reciprocal(&self, bits: u64) -> Self {
        if self.low.is_negative() && self.high.is_positive() {
            return Self::EVERYTHING;
        }
        let end = |x: &Bound, mode, at_zero| match x.is_zero() {
            true => Bound::Double(at_zero),
            false => Bound::Double(1.0).div(x, bits, mode),
        };
        let low = end(&self.high, Floor, f64::NEG_INFINITY);
        Self { low, high: end(&self.low, Ceiling, f64::INFINITY) }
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
        Self { low: of_point(rising.low()).low, high: of_point(rising.high()).high }
    }

    /// No part of it may be negative.
    pub fn real_power(&self, exponent: &Self, bits: u64) -> Self {
        match exponent.is_point() && exponent.low.cmp(&Bound::Double(0.5)).is_eq() {
            true => self.rising((f64::sqrt, Float::sqrt_prec_round_ref), bits),
            false => self.ln(bits).mul(exponent, bits).exp(bits),
        }
    }

    /// A function that never falls.
    fn rising(&self, f: (fn(f64) -> f64, BigFunction), bits: u64) -> Self {
        Self { low: self.low.apply(f, bits, Floor), high: self.high.apply(f, bits, Ceiling) }
    }

    pub fn exp(&self, bits: u64) -> Self {
        self.rising((f64::exp, Float::exp_prec_round_ref), bits)
    }

    /// No part of it may be negative.
    pub fn ln(&self, bits: u64) -> Self {
        self.rising((f64::ln, Float::ln_prec_round_ref), bits)
    }

    pub fn atan(&self, bits: u64) -> Self {
        self.rising((f64::atan, Float::atan_prec_round_ref), bits)
    }

    pub fn sin_cos(&self, bits: u64) -> (Self, Self) {
        if self.max_size() > MAX_ANGLE_BITS || !self.width().is_below(&Self::point(3.0)) {
            return (Self::SWING, Self::SWING);
        }
        let clipped = |y: Self| y.intersection(&Self::SWING).unwrap_or(Self::SWING);
        let (sin, cos) = sin_cos_at(&self.low, bits);
        if self.width_size() < 16.0 - bits as f64 {
            // No slope is above 1, and that of each is the other.
            let way = Self::ZERO.hull(&self.width());
            let slope = |y: &Self| y.add(&way.mul(&Self::SWING, DOUBLE_BITS), DOUBLE_BITS);
            let rise = |y: &Self| slope(y).mul(&way, DOUBLE_BITS);
            return (clipped(sin.add(&rise(&cos), bits)), clipped(cos.sub(&rise(&sin), bits)));
        }
        // In less than half a turn, each has at most one peak or dip.
        let (last_sin, last_cos) = sin_cos_at(&self.high, bits);
        let with_turn = |y: Self, first_slope: &Self, last_slope: &Self| {
            [Sign::Positive, Sign::Negative].into_iter().fold(y, |y, sign| {
                match first_slope.admits(sign) && last_slope.admits(sign.opposite()) {
                    true => y.hull(&Self::point(sign.to_i64() as f64)),
                    false => y,
                }
            })
        };
        (
            clipped(with_turn(sin.hull(&last_sin), &cos, &last_cos)),
            clipped(with_turn(cos.hull(&last_cos), &sin.neg(), &last_sin.neg())),
        )
    }
}

fn sin_cos_at(x: &Bound, bits: u64) -> (Interval, Interval) {
    match x {
        _ if x.is_zero() => (Interval::ZERO, Interval::ONE),
        Bound::Double(_) if bits <= DOUBLE_BITS => {
            let x = Interval::at(x.clone());
            let sin = x.rising((f64::sin, Float::sin_prec_round_ref), bits);
            (sin, x.rising((f64::cos, Float::cos_prec_round_ref), bits))
        }
        _ => {
            let (sin, cos, ..) = x.float().sin_cos_prec_ref(bits);
            let around = |y| Interval::at(Bound::of_float(y, Floor)).widened(bits - 1, bits);
            (around(sin), around(cos))
        }
    }
}
