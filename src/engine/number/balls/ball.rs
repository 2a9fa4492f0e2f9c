//! Big floats that carry a bound on their error.
//!
//! A formula written in balls says how many of its bits are right, so it can be run again with
//! more bits where it cancels.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use malachite::base::num::basic::traits::{NaN, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer};

use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::base::precision::{bits_for, out_of_range};
use crate::engine::number::base::size::float_log2;
use crate::engine::number::base::work;

const EXACT: f64 = f64::NEG_INFINITY;
/// An error of `2^SMALL` is small enough for a derivative to say how it grows.
const SMALL: f64 = -8.0;
/// The work of any operation, apart from that on its digits.
const OVERHEAD: f64 = 130.0;
/// The work of a root and of any other function, in products.
const ROOT_WORK: f64 = 3.0;
const FUNCTION_WORK: f64 = 60.0;

#[derive(Clone, Debug)]
pub struct Ball {
    /// NaN after an overflow.
    middle: Float,
    /// The binary logarithm of the greatest error.
    radius: f64,
    /// The precision of what is computed from it.
    pub bits: u64,
}

/// `log2(2^a + 2^b)`.
pub fn log_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    match low == EXACT || high == f64::INFINITY {
        true => high,
        false => high + (1.0 + (low - high).exp2()).log2(),
    }
}

impl Ball {
    /// The result of one of malachite's correctly rounded functions.
    pub fn rounded((middle, rounding): (Float, Ordering), bits: u64) -> Self {
        work::charge(OVERHEAD + (bits / 64) as f64);
        let (middle, radius) = match rounding {
            _ if !middle.is_finite() => (Float::NAN, EXACT),
            Ordering::Equal => (middle, EXACT),
            _ if float_log2(&middle) < f64::from(Float::MIN_EXPONENT + 2) => {
                (Float::ZERO, f64::from(Float::MIN_EXPONENT + 2))
            }
            _ => {
                let radius = float_log2(&middle) - bits as f64;
                (middle, radius)
            }
        };
        Self { middle, radius, bits }
    }

    /// Counts the work of so many products at this precision.
    fn charge(bits: u64, products: f64) {
        work::charge(products * (OVERHEAD + work::of_product(bits, bits)));
    }

    /// The bits that its middle holds.
    fn length(&self) -> u64 {
        self.middle.get_prec().unwrap_or(0)
    }

    pub fn pi(bits: u64) -> Self {
        Self::charge(bits, FUNCTION_WORK / 3.0);
        Self::rounded(Float::pi_prec(bits), bits)
    }

    pub fn of_f64(value: f64, bits: u64) -> Self {
        Self::rounded((Float::from(value), Ordering::Equal), bits)
    }

    /// An integer at this ball's precision.
    pub fn integer(&self, value: i64) -> Self {
        Self::rounded((Float::from(value), Ordering::Equal), self.bits)
    }

    /// A ball that could be anything: more bits are needed.
    pub fn unknown(&self) -> Self {
        self.integer(0).widened(f64::INFINITY)
    }

    /// Its middle alone, as an exact ball.
    pub fn centre(&self) -> Self {
        Self { radius: EXACT, ..self.clone() }
    }

    /// The same ball with no zeros at the end of a long middle, which would slow a product.
    pub fn shortened(mut self) -> Self {
        if self.length() > 256
            && let Some(needed) = self.middle.get_min_prec()
        {
            self.middle.set_prec(needed);
        }
        self
    }

    /// The binary logarithm of the greatest error.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Its value, if it is exactly a small integer.
    pub fn as_small_integer(&self) -> Option<i64> {
        let nearest = self.to_f64() as i32;
        (self.radius == EXACT && self.middle == nearest).then_some(nearest.into())
    }

    /// Whether all of it is above zero.
    pub fn is_positive(&self) -> bool {
        self.middle > 0u32 && self.accuracy() > 0.1
    }

    /// Allows for a further error, given as a binary logarithm.
    pub fn widened(mut self, error: f64) -> Self {
        self.radius = log_sum(self.radius, error);
        self
    }

    /// The binary logarithm of the middle's magnitude.
    pub fn log2(&self) -> f64 {
        float_log2(&self.middle)
    }

    /// The binary logarithm of the greatest magnitude within the ball.
    pub fn log2_upper_bound(&self) -> f64 {
        log_sum(self.log2(), self.radius)
    }

    /// How many leading bits are right. It is not positive if the ball holds zero.
    pub fn accuracy(&self) -> f64 {
        match self.radius {
            EXACT => f64::INFINITY,
            radius => self.log2() - radius,
        }
    }

    /// Whether the sign and the size are known.
    pub fn is_narrow(&self) -> bool {
        self.accuracy() > -SMALL
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius == EXACT
    }

    pub fn is_negative(&self) -> bool {
        self.middle < 0u32
    }

    /// Fails if an overflow or an underflow has swallowed the value.
    pub fn check_range(&self) -> Result<()> {
        let underflow =
            !self.is_zero() && self.log2_upper_bound() < f64::from(Float::MIN_EXPONENT / 64 * 63);
        match self.middle.is_nan() || (underflow && !self.is_narrow()) {
            true => Err(out_of_range()),
            false => Ok(()),
        }
    }

    /// Its middle, rounded to so many bits.
    pub fn to_float(&self, bits: u64) -> (Float, Ordering) {
        Float::from_float_prec_ref(&self.middle, bits)
    }

    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(&self.middle, Nearest).0
    }

    /// The same ball, for computing at another precision. Its bits before the point are kept up
    /// to a point, since trigonometry needs those after them.
    pub fn with_bits(&self, bits: u64) -> Self {
        let kept = bits + self.log2().clamp(0.0, 64.0) as u64;
        if self.middle.get_prec() <= Some(kept) {
            return Self { bits, ..self.clone() };
        }
        let rounded = Self::rounded(Float::from_float_prec_ref(&self.middle, kept), kept);
        Self { bits, ..rounded.widened(self.radius) }
    }

    /// The integer nearest to a ball that is far narrower than 1, and on which side of that the
    /// whole ball lies, if on one.
    pub fn nearest_integer(&self) -> Result<(Integer, Option<Ordering>)> {
        if !self.middle.is_finite() {
            return Err(out_of_range());
        }
        let (nearest, _) = Integer::rounding_from(&self.middle, Nearest);
        let whole = Float::try_from(&nearest).map_err(|_| out_of_range())?;
        let rest = self - &Self::rounded((whole, Ordering::Equal), self.bits);
        let side = if rest.is_negative() { Ordering::Less } else { Ordering::Greater };
        Ok((nearest, (rest.accuracy() > 0.1 && !rest.is_zero()).then_some(side)))
    }

    /// A whole power.
    pub fn powi(&self, count: i64) -> Self {
        let size = count.unsigned_abs();
        let power =
            (0..u64::BITS - size.leading_zeros()).rev().fold(self.integer(1), |power, bit| {
                if size >> bit & 1 == 1 { &power.square() * self } else { power.square() }
            });
        if count < 0 { &self.integer(1) / &power } else { power }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Multiplies by a power of two.
    pub fn scaled(&self, power: i64) -> Self {
        let scaled = self.middle.shl_prec_ref(power, self.bits);
        Self::rounded(scaled, self.bits).widened(self.radius + power as f64)
    }

    pub fn square(&self) -> Self {
        self * self
    }

    /// Applies a function whose slope within the ball, as a binary logarithm, is about `slope` of
    /// the result. `trusted` says whether the ball is small enough for that to hold.
    fn map(
        &self,
        products: f64,
        trusted: bool,
        function: impl FnOnce(&Float, u64) -> (Float, Ordering),
        slope: impl FnOnce(&Self) -> f64,
    ) -> Self {
        if !trusted {
            return self.unknown();
        }
        Self::charge(self.bits, products);
        let result = Self::rounded(function(&self.middle, self.bits), self.bits);
        if self.radius == EXACT {
            return result;
        }
        let error = self.radius + slope(&result) + self.curvature();
        result.widened(error)
    }

    /// The binary logarithm of how much a slope may change within a ball that can be trusted. A
    /// chain loses so many bits at each step, so it is kept small where it can be.
    fn curvature(&self) -> f64 {
        if self.radius < -40.0 && self.accuracy() > 40.0 { 1e-5 } else { 0.1 }
    }

    /// The slope within this ball of the sine or the cosine, given that function's value.
    fn circular_slope(&self, value: &Self) -> f64 {
        let slope = (1.0 - value.to_f64().powi(2) + 1e-14).sqrt() + self.radius.exp2();
        slope.log2().min(0.0)
    }

    fn is_small(&self) -> bool {
        self.radius < SMALL
    }

    /// Applies a function whose slope is at most `2^steepest`, and far off that over the argument.
    fn logarithmic(
        &self,
        steepest: f64,
        function: impl FnOnce(&Float, u64) -> (Float, Ordering),
    ) -> Self {
        let trusted = self.is_small() || self.is_narrow();
        self.map(FUNCTION_WORK, trusted, function, |_| steepest - self.log2().max(0.0))
    }

    pub fn sqrt(&self) -> Self {
        self.map(ROOT_WORK, self.is_narrow(), Float::sqrt_prec_ref, |root| -root.log2())
    }

    pub fn root(&self, degree: u64) -> Self {
        let root = |x: &Float, bits| x.root_u_prec_ref(degree, bits);
        self.map(FUNCTION_WORK, self.is_narrow(), root, |root| root.log2() - self.log2())
    }

    pub fn exp(&self) -> Self {
        // Far out of range, no number of bits would help.
        let hopeless = self.is_narrow() && self.log2() > 31.0;
        if hopeless {
            let far = self.integer(if self.is_negative() { -1 << 31 } else { 1 << 31 });
            return Self::rounded(far.middle.exp_prec(64), self.bits);
        }
        self.map(FUNCTION_WORK, self.is_small(), Float::exp_prec_ref, Self::log2_upper_bound)
    }

    pub fn ln(&self) -> Self {
        self.map(FUNCTION_WORK, self.is_narrow(), Float::ln_prec_ref, |_| -self.log2())
    }

    /// `ln(1 + x)`, for x above -1/2.
    pub fn ln_1p(&self) -> Self {
        self.logarithmic(1.0, Float::ln_1_plus_x_prec_ref)
    }

    pub fn asinh(&self) -> Self {
        self.logarithmic(0.0, Float::asinh_prec_ref)
    }

    pub fn tanh(&self) -> Self {
        self.logarithmic(0.0, Float::tanh_prec_ref)
    }

    pub fn sinh_cosh(&self) -> (Self, Self) {
        if self.log2() > 0.0 {
            let (up, down) = (self.exp(), (-self).exp());
            return ((&up - &down).scaled(-1), (&up + &down).scaled(-1));
        }
        let sinh = self.map(FUNCTION_WORK, self.is_small(), Float::sinh_prec_ref, |_| 1.0);
        let cosh = (&sinh.square() + &self.integer(1)).sqrt();
        (sinh, cosh)
    }

    /// Reducing an angle takes as many digits of pi as the angle has.
    fn check_angle(&self) -> Result<()> {
        match self.log2() > bits_for(limits::PRECISION.max as u32) as f64 {
            true => Err(limits::PRECISION.exceeded().about("so large an angle")),
            false => Ok(()),
        }
    }

    pub fn sin(&self) -> Result<Self> {
        self.check_angle().map(|()| {
            self.map(FUNCTION_WORK, self.is_small(), Float::sin_prec_ref, |y| {
                self.circular_slope(y)
            })
        })
    }

    pub fn cos(&self) -> Result<Self> {
        self.check_angle().map(|()| {
            self.map(FUNCTION_WORK, self.is_small(), Float::cos_prec_ref, |y| {
                self.circular_slope(y)
            })
        })
    }

    pub fn sin_cos(&self) -> Result<(Self, Self)> {
        self.check_angle()?;
        if !self.is_small() {
            return Ok((self.unknown(), self.unknown()));
        }
        Self::charge(self.bits, FUNCTION_WORK);
        let (sin, cos, sin_rounding, cos_rounding) = self.middle.sin_cos_prec_ref(self.bits);
        let ball = |rounded| Self::rounded(rounded, self.bits).widened(self.radius);
        Ok((ball((sin, sin_rounding)), ball((cos, cos_rounding))))
    }

    pub fn hypot(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.abs(),
            (_, true) => self.abs(),
            _ => {
                // Scaling keeps the squares in range.
                let power = self.log2().max(other.log2()).max(-2e9) as i64;
                let square = |part: &Self| part.scaled(-power).square();
                (&square(self) + &square(other)).sqrt().scaled(power)
            }
        }
    }

    /// The angle of the point with this ordinate, above -pi and up to pi.
    pub fn atan2(&self, x: &Self) -> Self {
        let size = self.log2().max(x.log2());
        let across_cut = x.is_negative() && !self.is_narrow();
        if across_cut || self.radius.max(x.radius) > size + SMALL {
            return self.unknown();
        }
        if self.is_zero() {
            return if x.is_negative() { Self::pi(self.bits) } else { self.clone() };
        }
        let norm = log_sum(2.0 * self.log2(), 2.0 * x.log2());
        let error =
            log_sum(x.log2_upper_bound() + self.radius, self.log2_upper_bound() + x.radius) - norm;
        Self::charge(self.bits, FUNCTION_WORK);
        let angle = self.middle.atan2_prec_ref_ref(&x.middle, self.bits);
        Self::rounded(angle, self.bits).widened(error + self.curvature().max(x.curvature()))
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { middle: -&self.middle, ..*self }
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: Self) -> Ball {
        let sum = self.middle.add_prec_ref_ref(&other.middle, self.bits);
        Ball::rounded(sum, self.bits).widened(log_sum(self.radius, other.radius))
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: Self) -> Ball {
        self.add(&other.neg())
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: Self) -> Ball {
        if self.is_zero() || other.is_zero() {
            return self.integer(0);
        }
        if self.radius.max(other.radius) == f64::INFINITY {
            return self.unknown();
        }
        let error = log_sum(self.log2_upper_bound() + other.radius, other.log2() + self.radius);
        work::charge(work::of_product(self.length(), other.length()));
        let product = self.middle.mul_prec_ref_ref(&other.middle, self.bits);
        Ball::rounded(product, self.bits).widened(error)
    }
}

impl Div for &Ball {
    type Output = Ball;

    fn div(self, other: Self) -> Ball {
        if self.is_zero() {
            return self.clone();
        }
        if !other.is_narrow() || self.radius == f64::INFINITY {
            return self.unknown();
        }
        work::charge(OVERHEAD + 2.0 * work::of_product(self.bits, other.length()));
        let quotient = self.middle.div_prec_ref_ref(&other.middle, self.bits);
        let quotient = Ball::rounded(quotient, self.bits);
        if quotient.middle.is_nan() {
            return quotient;
        }
        let error = log_sum(self.radius, quotient.log2_upper_bound() + other.radius) - other.log2();
        quotient.widened(error + other.curvature())
    }
}
