//! Entries of about 31 digits, each part the unevaluated sum of two doubles.

use super::entry::Entry;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::double_double::two_sum;
use crate::engine::number::{DoubleDouble, Number, Real};

/// The bits that an operation gets right.
pub(super) const BITS: f64 = 104.0;
/// Entries are within 2 to this power of 1, so that the products of several stay in range.
pub(super) const MAX_SIZE: f64 = 120.0;

fn nearest(real: &Real, cx: &Context) -> Result<DoubleDouble> {
    let high = real.to_f64();
    if real.as_double().is_some() || real.as_int().is_some() && real.quick_f64().is_some() {
        return Ok(high.into());
    }
    Ok(two_sum(high, real.approximate(cx)?.sub(&Real::double(high), cx)?.to_f64()))
}

fn to_real(value: DoubleDouble, cx: &Context) -> Result<Real> {
    let (high, low) = (Real::double(value.high), Real::double(value.low));
    high.check_finite().and(low.check_finite())?;
    high.add(&low, cx)
}

impl Entry for DoubleDouble {
    fn rounded(number: &Number, cx: &Context) -> Result<Self> {
        nearest(number.parts()[0], cx)
    }

    fn to_number(&self, cx: &Context) -> Result<Number> {
        to_real(*self, cx).map(Number::from)
    }

    fn int(value: i64) -> Self {
        (value as f64).into()
    }

    #[inline(always)]
    fn add(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(*self + *other)
    }

    #[inline(always)]
    fn sub(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(*self - *other)
    }

    #[inline(always)]
    fn mul(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(*self * *other)
    }

    #[inline(always)]
    fn div(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(*self / *other)
    }

    #[inline(always)]
    fn sqrt(&self, _: &Context) -> Result<Self> {
        Ok(DoubleDouble::sqrt(*self))
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        -*self
    }

    #[inline(always)]
    fn conjugate(&self) -> Self {
        *self
    }

    fn re(&self) -> Self {
        *self
    }

    fn im(&self) -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        self.high == 0.0
    }

    fn is_negative(&self) -> bool {
        self.high < 0.0
    }

    fn size(&self) -> f64 {
        self.high.abs().log2()
    }
}

/// The real part and the imaginary one.
#[derive(Clone, Copy)]
pub(super) struct WideComplex(pub DoubleDouble, pub DoubleDouble);

impl Entry for WideComplex {
    fn rounded(number: &Number, cx: &Context) -> Result<Self> {
        let [re, im, ..] = number.parts();
        Ok(Self(nearest(re, cx)?, nearest(im, cx)?))
    }

    fn to_number(&self, cx: &Context) -> Result<Number> {
        Ok(Number::complex(to_real(self.0, cx)?, to_real(self.1, cx)?))
    }

    fn int(value: i64) -> Self {
        Self((value as f64).into(), DoubleDouble::ZERO)
    }

    #[inline(always)]
    fn add(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(Self(self.0 + other.0, self.1 + other.1))
    }

    #[inline(always)]
    fn sub(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(Self(self.0 - other.0, self.1 - other.1))
    }

    #[inline(always)]
    fn mul(&self, &Self(c, d): &Self, _: &Context) -> Result<Self> {
        let Self(a, b) = *self;
        Ok(Self(a * c - b * d, a * d + b * c))
    }

    fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (Self(re, im), divisor) = match other.1.is_zero() {
            true => (*self, other.0),
            false => (self.mul(&other.conjugate(), cx)?, other.square(cx)?.0),
        };
        Ok(Self(re / divisor, im / divisor))
    }

    fn sqrt(&self, cx: &Context) -> Result<Self> {
        let Self(re, im) = *self;
        if im.is_zero() && re.high >= 0.0 {
            return Ok(Self(re.sqrt(), DoubleDouble::ZERO));
        }
        let length = self.square(cx)?.0.sqrt();
        // The part that is found first is the one in which nothing cancels.
        let larger = (length + if re.is_negative() { -re } else { re }).scaled(0.5).sqrt();
        let smaller = im.scaled(0.5) / larger;
        Ok(match (re.is_negative(), im.is_negative()) {
            (false, _) => Self(larger, smaller),
            (true, false) => Self(smaller, larger),
            (true, true) => Self(-smaller, -larger),
        })
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self(-self.0, -self.1)
    }

    #[inline(always)]
    fn conjugate(&self) -> Self {
        Self(self.0, -self.1)
    }

    fn re(&self) -> Self {
        Self(self.0, DoubleDouble::ZERO)
    }

    fn im(&self) -> Self {
        Self(self.1, DoubleDouble::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero() && self.1.is_zero()
    }

    fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    fn size(&self) -> f64 {
        self.0.high.abs().max(self.1.high.abs()).log2()
    }
}
