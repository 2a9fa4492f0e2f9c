//! Entries of about 31 digits, each part the unevaluated sum of two doubles (Dekker's method).

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::entry::Entry;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, Real};

/// The bits that an operation gets right.
pub(super) const BITS: f64 = 104.0;
/// Entries are within 2 to this power of 1, so that the products of several stay in range.
pub(super) const MAX_SIZE: f64 = 120.0;

/// A double, and the rest, which is below its last bit.
#[derive(Clone, Copy)]
pub(super) struct Wide(f64, f64);

impl Wide {
    const ZERO: Self = Self(0.0, 0.0);

    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let taken = sum - a;
        Self(sum, (a - (sum - taken)) + (b - taken))
    }

    /// The sum of a number and a smaller one.
    #[inline(always)]
    fn ordered(large: f64, small: f64) -> Self {
        let sum = large + small;
        Self(sum, small - (sum - large))
    }

    /// Without the processor's fused operation, which a portable build can't assume.
    #[inline(always)]
    fn product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let scaled = x * 134_217_729.0;
            let high = scaled - (scaled - x);
            (high, x - high)
        };
        let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
        let rest = (a_high * b_high - product) + a_high * b_low + a_low * b_high;
        Self(product, rest + a_low * b_low)
    }

    fn root(self) -> Self {
        if self.0 == 0.0 {
            return Self::ZERO;
        }
        let near = self.0.sqrt();
        Self::ordered(near, (self - Self::product(near, near)).0 / (2.0 * near))
    }

    fn of(real: &Real, cx: &Context) -> Result<Self> {
        let high = real.to_f64();
        match real.as_double().is_some() || real.as_int().is_some() && real.quick_f64().is_some() {
            true => Ok(Self(high, 0.0)),
            false => {
                Ok(Self::sum(high, real.approximate(cx)?.sub(&Real::double(high), cx)?.to_f64()))
            }
        }
    }

    fn to_real(self, cx: &Context) -> Result<Real> {
        let (high, low) = (Real::double(self.0), Real::double(self.1));
        high.check_finite().and(low.check_finite())?;
        high.add(&low, cx)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self(sum, rest) = Self::sum(self.0, other.0);
        Self::sum(sum, rest + (self.1 + other.1))
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self(product, rest) = Self::product(self.0, other.0);
        Self::ordered(product, rest + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let near = self.0 / other.0;
        Self::ordered(near, (self - other * Self(near, 0.0)).0 / other.0)
    }
}

/// A complex entry. One that is `IS_REAL` skips all work on its imaginary part, which stays zero.
#[derive(Clone, Copy)]
pub(super) struct WideEntry<const IS_REAL: bool>(Wide, Wide);

impl<const IS_REAL: bool> WideEntry<IS_REAL> {
    #[inline(always)]
    fn new(re: Wide, im: impl FnOnce() -> Wide) -> Self {
        Self(re, if IS_REAL { Wide::ZERO } else { im() })
    }
}

impl<const IS_REAL: bool> Entry for WideEntry<IS_REAL> {
    fn rounded(number: &Number, cx: &Context) -> Result<Self> {
        let [re, im, ..] = number.parts();
        Ok(Self(Wide::of(re, cx)?, Wide::of(im, cx)?))
    }

    fn to_number(&self, cx: &Context) -> Result<Number> {
        Ok(match self.1.0 == 0.0 {
            true => self.0.to_real(cx)?.into(),
            false => Number::complex(self.0.to_real(cx)?, self.1.to_real(cx)?),
        })
    }

    fn int(value: i64) -> Self {
        Self(Wide(value as f64, 0.0), Wide::ZERO)
    }

    #[inline(always)]
    fn add(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(Self::new(self.0 + other.0, || self.1 + other.1))
    }

    #[inline(always)]
    fn sub(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(Self::new(self.0 - other.0, || self.1 - other.1))
    }

    #[inline(always)]
    fn mul(&self, &Self(c, d): &Self, _: &Context) -> Result<Self> {
        let Self(a, b) = *self;
        Ok(Self::new(if IS_REAL { a * c } else { a * c - b * d }, || a * d + b * c))
    }

    fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (above, below) = match other.1.0 == 0.0 {
            true => (*self, other.0),
            false => (self.mul(&other.conjugate(), cx)?, other.square(cx)?.0),
        };
        Ok(Self::new(above.0 / below, || above.1 / below))
    }

    fn sqrt(&self, cx: &Context) -> Result<Self> {
        let Self(re, im) = *self;
        if IS_REAL || (im.0 == 0.0 && re.0 >= 0.0) {
            return Ok(Self(re.root(), Wide::ZERO));
        }
        let (half, length) = (Wide(0.5, 0.0), self.square(cx)?.0.root());
        // The part that is found first is the one in which nothing cancels.
        let larger = ((length + if re.0 < 0.0 { -re } else { re }) * half).root();
        let smaller = im * half / larger;
        Ok(match (re.0 < 0.0, im.0 < 0.0) {
            (false, _) => Self(larger, smaller),
            (true, false) => Self(smaller, larger),
            (true, true) => Self(-smaller, -larger),
        })
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self::new(-self.0, || -self.1)
    }

    #[inline(always)]
    fn conjugate(&self) -> Self {
        Self::new(self.0, || -self.1)
    }

    fn re(&self) -> Self {
        Self(self.0, Wide::ZERO)
    }

    fn im(&self) -> Self {
        Self(self.1, Wide::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0.0 == 0.0 && self.1.0 == 0.0
    }

    fn is_negative(&self) -> bool {
        self.0.0 < 0.0
    }

    fn size(&self) -> f64 {
        self.0.0.abs().max(self.1.0.abs()).log2()
    }
}
