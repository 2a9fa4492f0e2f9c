//! One end of an interval, with arithmetic that rounds in a chosen direction. It is a double
//! wherever that will do, since a search spends most of its steps far from any root.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor, Nearest};
use malachite::{Float, Rational};

use crate::engine::number::LIBM_RELATIVE_ERROR;

/// Up to this precision, arithmetic is done in doubles.
pub const DOUBLE_BITS: u64 = 53;
/// A double's exponent stays within this, so that no product or its rounding error leaves the range.
const MAX_EXPONENT: i32 = 450;
const DOUBLES: std::ops::Range<f64> = 1e-135..1e135;

/// Zero and the infinities are always doubles. There is no NaN.
#[derive(Clone, Debug)]
pub enum Bound {
    Double(f64),
    Big(Float),
}

use Bound::{Big, Double};

pub type BigFunction = fn(&Float, u64, RoundingMode) -> (Float, Ordering);

fn endless(mode: RoundingMode) -> Bound {
    Double(if mode == Floor { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// A rounded result that is short of the true one by an amount with the sign of `error`.
#[inline]
fn directed(x: f64, error: f64, mode: RoundingMode) -> Bound {
    match mode {
        _ if x.is_nan() => endless(mode),
        Floor if error < 0.0 => Bound::new(x.next_down()),
        Ceiling if error > 0.0 => Bound::new(x.next_up()),
        _ => Bound::new(x),
    }
}

impl Bound {
    #[inline]
    pub fn new(x: f64) -> Self {
        match DOUBLES.contains(&x.abs()) || x == 0.0 || x.is_infinite() {
            true => Double(x),
            false => Big(Float::from(x)),
        }
    }

    /// A float that has been rounded in this direction.
    pub fn of_float(x: Float, mode: RoundingMode) -> Self {
        match x.get_exponent() {
            None if x.is_nan() => endless(mode),
            Some(exponent) if exponent.abs() > MAX_EXPONENT || x.get_prec() > Some(DOUBLE_BITS) => {
                Big(x)
            }
            _ => Double(f64::rounding_from(&x, Nearest).0),
        }
    }

    pub fn of_rational(x: &Rational, bits: u64, mode: RoundingMode) -> Self {
        Self::of_float(Float::from_rational_prec_round_ref(x, bits, mode).0, mode)
    }

    pub fn float(&self) -> Cow<'_, Float> {
        match self {
            Double(x) => Cow::Owned(Float::from(*x)),
            Big(x) => Cow::Borrowed(x),
        }
    }

    /// `None` if it is infinite, or would take too many digits to write out.
    pub fn to_rational(&self) -> Option<Rational> {
        const MAX_SIZE: f64 = 1e6;
        let is_short = self.is_zero() || self.size().abs() < MAX_SIZE;
        is_short.then(|| Rational::try_from(&*self.float()).ok())?
    }

    /// The same with no more than so many bits.
    pub fn rounded(&self, bits: u64, mode: RoundingMode) -> Self {
        match self {
            Big(x) if x.get_prec() > Some(bits) => {
                Self::of_float(Float::from_float_prec_round_ref(x, bits, mode).0, mode)
            }
            Double(x) if bits < DOUBLE_BITS && x.is_normal() => {
                Big(Float::from(*x)).rounded(bits, mode)
            }
            _ => self.clone(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Double(x) if *x == 0.0)
    }

    pub fn is_finite(&self) -> bool {
        !matches!(self, Double(x) if x.is_infinite())
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        match self {
            Double(x) => *x > 0.0,
            Big(x) => x.is_sign_positive(),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        !self.is_positive() && !self.is_zero()
    }

    /// The binary logarithm of the absolute value, rounded up.
    pub fn size(&self) -> f64 {
        match self {
            Double(x) => x.abs().log2().floor() + 1.0,
            Big(x) => x.get_exponent().map_or(f64::INFINITY, f64::from),
        }
    }

    #[inline]
    pub fn cmp(&self, other: &Self) -> Ordering {
        let order = match (self, other) {
            (Double(a), Double(b)) => a.partial_cmp(b),
            (Big(a), Big(b)) => a.partial_cmp(b),
            (Big(a), Double(b)) => a.partial_cmp(b),
            (Double(a), Big(b)) => a.partial_cmp(b),
        };
        order.unwrap_or(Ordering::Equal)
    }

    pub fn min(self, other: Self) -> Self {
        if other.cmp(&self).is_lt() { other } else { self }
    }

    pub fn max(self, other: Self) -> Self {
        if other.cmp(&self).is_gt() { other } else { self }
    }

    #[inline]
    pub fn neg(&self) -> Self {
        match self {
            Double(x) => Double(0.0 - x),
            Big(x) => Big(-x),
        }
    }

    #[inline]
    pub fn add(&self, other: &Self, bits: u64, mode: RoundingMode) -> Self {
        if let (Double(a), Double(b)) = (self, other) {
            let sum = a + b;
            let part = sum - a;
            let error = (a - (sum - part)) + (b - part);
            if bits <= DOUBLE_BITS || error == 0.0 {
                return directed(sum, error, mode);
            }
        }
        Self::of_float(self.float().add_prec_round_ref_ref(&other.float(), bits, mode).0, mode)
    }

    /// An endless end stands for large numbers, so zero times it is zero.
    #[inline]
    pub fn mul(&self, other: &Self, bits: u64, mode: RoundingMode) -> Self {
        if self.is_zero() || other.is_zero() {
            return Double(0.0);
        }
        if let (Double(a), Double(b)) = (self, other) {
            let product = a * b;
            let error = a.mul_add(*b, -product);
            if bits <= DOUBLE_BITS || error == 0.0 {
                return directed(product, error, mode);
            }
        }
        Self::of_float(self.float().mul_prec_round_ref_ref(&other.float(), bits, mode).0, mode)
    }

    /// The divisor must not be zero.
    #[inline]
    pub fn div(&self, other: &Self, bits: u64, mode: RoundingMode) -> Self {
        if let (Double(a), Double(b)) = (self, other) {
            let quotient = a / b;
            let error = -quotient.mul_add(*b, -a) * b.signum();
            if bits <= DOUBLE_BITS || error == 0.0 {
                return directed(quotient, error, mode);
            }
        }
        Self::of_float(self.float().div_prec_round_ref_ref(&other.float(), bits, mode).0, mode)
    }

    /// A function, as the system's library and malachite have it.
    pub fn apply(
        &self,
        (quick, big): (fn(f64) -> f64, BigFunction),
        bits: u64,
        mode: RoundingMode,
    ) -> Self {
        // At 0 and 1 a function may be exact, which only malachite reports.
        if let Double(x) = *self
            && bits <= DOUBLE_BITS
            && x != 0.0
            && x != 1.0
            && let y = quick(x)
            && DOUBLES.contains(&y.abs())
        {
            let margin = 2.0 * LIBM_RELATIVE_ERROR * y.abs();
            return Self::new(if mode == Floor { y - margin } else { y + margin });
        }
        Self::of_float(big(&self.float(), bits, mode).0, mode)
    }
}
