//! What the methods need of a matrix's entries.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Number;

/// A real or complex number. Its operations are those of [`Number`].
pub(super) trait Entry: Clone {
    /// Whether it is held in machine numbers, whose sums are quicker in several parts at once.
    const IS_MACHINE: bool = true;

    /// The nearest one at the context's precision.
    fn rounded(number: &Number, cx: &Context) -> Result<Self>;
    fn to_number(&self, cx: &Context) -> Result<Number>;
    fn int(value: i64) -> Self;
    fn add(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn sub(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn mul(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn div(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn sqrt(&self, cx: &Context) -> Result<Self>;
    fn neg(&self) -> Self;
    fn conjugate(&self) -> Self;
    fn re(&self) -> Self;
    fn im(&self) -> Self;
    fn is_zero(&self) -> bool;
    /// Whether its real part is.
    fn is_negative(&self) -> bool;
    /// The binary logarithm of its larger part.
    fn size(&self) -> f64;

    /// The square of its magnitude.
    fn square(&self, cx: &Context) -> Result<Self> {
        Ok(self.mul(&self.conjugate(), cx)?.re())
    }
}

impl Entry for Number {
    const IS_MACHINE: bool = false;

    fn rounded(number: &Number, cx: &Context) -> Result<Self> {
        number.approximate(cx)
    }

    fn to_number(&self, cx: &Context) -> Result<Number> {
        self.approximate(cx)
    }

    fn int(value: i64) -> Self {
        value.into()
    }

    fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        Number::add(self, other, cx)
    }

    fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        Number::sub(self, other, cx)
    }

    fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        Number::mul(self, other, cx)
    }

    fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        Number::div(self, other, cx)
    }

    fn sqrt(&self, cx: &Context) -> Result<Self> {
        Number::sqrt(self, cx)
    }

    fn neg(&self) -> Self {
        Number::neg(self)
    }

    fn conjugate(&self) -> Self {
        Number::conjugate(self)
    }

    fn re(&self) -> Self {
        self.parts()[0].clone().into()
    }

    fn im(&self) -> Self {
        self.parts()[1].clone().into()
    }

    fn is_zero(&self) -> bool {
        Number::is_zero(self)
    }

    fn is_negative(&self) -> bool {
        self.parts()[0].is_negative()
    }

    fn size(&self) -> f64 {
        Number::size(self)
    }
}
