//! Real, complex and quaternion numbers as one type, with their field operations.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_complex::{Complex, Complex64};

use super::base::precision::doubles;
use super::quick;
use super::real::Real;
use super::real::Repr::{Double, Int};
use crate::engine::context::Context;
use crate::engine::error::Result;

/// A number in the lowest level that holds it.
#[derive(Clone, Debug)]
pub enum Number {
    Real(Real),
    /// Its imaginary part is not zero.
    Complex(Arc<Complex<Real>>),
    /// Its j and k parts are not both zero.
    Quaternion(Arc<Quaternion>),
}

/// The real part, then the coefficients of i, j and k.
#[derive(Clone, Debug)]
pub struct Quaternion(pub [Real; 4]);

/// What follows each of the four parts in text.
pub(super) const UNITS: [&str; 4] = ["", "i", "j", "k"];

/// The units at `left` and `right` multiply to the one at `left ^ right`, negated where this says.
pub(super) const NEGATIVE: [[bool; 4]; 4] = [
    [false, false, false, false],
    [false, true, false, true],
    [false, true, true, false],
    [false, false, true, true],
];

static ZERO: Real = Real::ZERO;

impl Number {
    pub fn complex(re: Real, im: Real) -> Self {
        match im.is_zero() {
            true => Self::Real(re),
            false => Self::Complex(Arc::new(Complex::new(re, im))),
        }
    }

    pub fn quaternion(parts: [Real; 4]) -> Self {
        match parts {
            [re, im, j, k] if j.is_zero() && k.is_zero() => Self::complex(re, im),
            _ => Self::Quaternion(Arc::new(Quaternion(parts))),
        }
    }

    /// The real part and the coefficients of i, j and k, with exact zeros for those it lacks.
    pub fn parts(&self) -> [&Real; 4] {
        match self {
            Self::Real(re) => [re, &ZERO, &ZERO, &ZERO],
            Self::Complex(z) => [&z.re, &z.im, &ZERO, &ZERO],
            Self::Quaternion(q) => q.0.each_ref(),
        }
    }

    /// How many parts it has: 1, 2 or 4.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Real(_) => 1,
            Self::Complex(_) => 2,
            Self::Quaternion(_) => 4,
        }
    }

    /// Builds a number from its first so many parts.
    pub(super) fn build(count: usize, mut part: impl FnMut(usize) -> Result<Real>) -> Result<Self> {
        Ok(match count {
            1 => Self::Real(part(0)?),
            2 => Self::complex(part(0)?, part(1)?),
            _ => Self::quaternion([part(0)?, part(1)?, part(2)?, part(3)?]),
        })
    }

    /// Applies a function to each part that the number has.
    pub fn map_parts(&self, mut function: impl FnMut(&Real) -> Result<Real>) -> Result<Self> {
        let parts = self.parts();
        Self::build(self.dimension(), |index| function(parts[index]))
    }

    #[inline]
    pub fn as_real(&self) -> Option<&Real> {
        match self {
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_real().is_some_and(Real::is_zero)
    }

    #[inline]
    fn all_parts(&self, holds: impl Fn(&Real) -> bool) -> bool {
        match self {
            Self::Real(real) => holds(real),
            _ => self.parts().into_iter().all(holds),
        }
    }

    /// Whether no part is approximate.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.all_parts(Real::is_exact)
    }

    #[inline]
    pub fn is_rational(&self) -> bool {
        self.all_parts(Real::is_rational)
    }

    #[inline]
    pub fn has_exact_real(&self) -> bool {
        !self.all_parts(|part| !part.is_exact_real())
    }

    /// Whether a function of it is to be exact, even where that is irrational.
    #[inline]
    pub fn stays_exact(&self, cx: &Context) -> bool {
        self.is_exact() && cx.settings.exact_reals
    }

    /// See [`Real::as_operand`].
    #[inline]
    pub fn as_operand(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        self.with_exact_reals(|part| part.as_operand(cx))
    }

    /// See [`Real::simplified`].
    pub fn simplified(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        self.with_exact_reals(|part| part.simplified(cx))
    }

    #[inline]
    fn with_exact_reals(
        &self,
        change: impl Fn(&Real) -> Result<Cow<'_, Real>>,
    ) -> Result<Cow<'_, Self>> {
        match self.has_exact_real() {
            true => self.map_parts(|part| change(part).map(Cow::into_owned)).map(Cow::Owned),
            false => Ok(Cow::Borrowed(self)),
        }
    }

    /// See [`Real::settled`].
    #[inline]
    pub fn settled(self, cx: &Context) -> Result<Self> {
        match self {
            Self::Real(real) => real.settled(cx).map(Self::Real),
            _ if self.all_parts(Real::is_inline) => Ok(self),
            _ => self.map_parts(|part| part.clone().settled(cx)),
        }
    }

    pub fn check_finite(&self) -> Result<()> {
        self.parts().into_iter().try_for_each(Real::check_finite)
    }

    /// The binary logarithm of its largest part's magnitude; minus infinity for zero.
    #[inline]
    pub fn size(&self) -> f64 {
        let parts = self.parts().into_iter().take(self.dimension());
        parts.map(Real::log2).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Orders by true value, a part at a time, with NaN last.
    pub fn try_total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let count = self.dimension().max(other.dimension());
        let pairs = self.parts().into_iter().zip(other.parts()).take(count);
        let mut orders = pairs.map(|(a, b)| a.try_total_cmp(b, cx));
        orders.find(|order| !matches!(order, Ok(Ordering::Equal))).unwrap_or(Ok(Ordering::Equal))
    }

    /// Equality by true value. NaN equals nothing.
    pub fn try_equals(&self, other: &Self, cx: &Context) -> Result<bool> {
        if self.dimension() != other.dimension() {
            return Ok(false);
        }
        for (a, b) in self.parts().into_iter().zip(other.parts()).take(self.dimension()) {
            if a.try_compare(b, cx)? != Some(Ordering::Equal) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// As `try_equals`, on the terms of [`Real::compare`].
    pub fn equals(&self, other: &Self) -> bool {
        let pairs = self.parts().into_iter().zip(other.parts());
        self.dimension() == other.dimension()
            && pairs.take(self.dimension()).all(|(a, b)| a.equals(b))
    }

    #[inline]
    pub fn neg(&self) -> Self {
        match self {
            Self::Real(real) => Self::Real(real.neg()),
            _ => Self::quaternion(self.parts().map(Real::neg)),
        }
    }

    pub fn conjugate(&self) -> Self {
        let [re, i, j, k] = self.parts();
        Self::quaternion([re.clone(), i.neg(), j.neg(), k.neg()])
    }

    pub fn approximate(&self, cx: &Context) -> Result<Self> {
        self.map_parts(|part| part.approximate(cx))
    }

    pub fn exact(&self, cx: &Context) -> Result<Self> {
        self.map_parts(|part| part.exact(cx))
    }

    #[inline]
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.add(b, cx).map(Self::Real),
            _ => self.zip_parts(other, Real::add, cx),
        }
    }

    #[inline]
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.sub(b, cx).map(Self::Real),
            _ => self.zip_parts(other, Real::sub, cx),
        }
    }

    #[inline]
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.mul(b, cx).map(Self::Real),
            _ => self.product(other, cx),
        }
    }

    /// This number times the inverse of the other, in that order.
    #[inline]
    pub fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.div(b, cx).map(Self::Real),
            _ => self.quotient(other, cx),
        }
    }

    pub fn recip(&self, cx: &Context) -> Result<Self> {
        Self::from(1).div(self, cx)
    }

    /// The square of the absolute value.
    pub fn norm(&self, cx: &Context) -> Result<Real> {
        let mut parts = self.parts().into_iter().take(self.dimension());
        parts.try_fold(Real::ZERO, |sum, part| sum.add(&part.mul(part, cx)?, cx))
    }

    fn zip_parts(
        &self,
        other: &Self,
        operation: fn(&Real, &Real, &Context) -> Result<Real>,
        cx: &Context,
    ) -> Result<Self> {
        let (a, b) = (self.parts(), other.parts());
        let count = self.dimension().max(other.dimension());
        Self::build(count, |index| operation(a[index], b[index], cx))
    }

    fn product(&self, other: &Self, cx: &Context) -> Result<Self> {
        if let (Self::Real(factor), Self::Complex(z)) | (Self::Complex(z), Self::Real(factor)) =
            (self, other)
            && let (Some(re), Some(im)) =
                (quick::mul(factor, &z.re, false), quick::mul(factor, &z.im, false))
        {
            return Ok(Self::complex(re, im));
        }
        if let Some((a, b)) = self.machine_pair(other, cx) {
            return Ok((a * b).into());
        }
        let (a, b) = (self.parts(), other.parts());
        let count = self.dimension().max(other.dimension());
        Self::build(count, |index| {
            let mut sum = Real::ZERO;
            for left in (0..self.dimension()).filter(|left| left ^ index < other.dimension()) {
                let right = left ^ index;
                let term = a[left].mul(b[right], cx)?;
                sum = match NEGATIVE[left][right] {
                    true => sum.sub(&term, cx)?,
                    false => sum.add(&term, cx)?,
                };
            }
            Ok(sum)
        })
    }

    fn quotient(&self, other: &Self, cx: &Context) -> Result<Self> {
        if let Self::Real(divisor) = other {
            return self.map_parts(|part| part.div(divisor, cx));
        }
        if let Some((a, b)) = self.machine_pair(other, cx) {
            return Ok((a / b).into());
        }
        let norm = other.norm(cx)?;
        let product = self.product(&other.conjugate(), cx)?;
        product.map_parts(|part| part.div(&norm, cx))
    }

    /// Both as machine complex numbers, if the result is to be approximate and cannot leave a
    /// double's range.
    fn machine_pair(&self, other: &Self, cx: &Context) -> Option<(Complex64, Complex64)> {
        if !doubles(cx) || (self.is_exact() && other.is_exact()) {
            return None;
        }
        Some((self.to_complex64()?, other.to_complex64()?))
    }

    /// The nearest machine complex number, if products of a few such parts stay in range.
    pub(super) fn to_complex64(&self) -> Option<Complex64> {
        let moderate = |part: &Real| {
            let value = part.quick_f64()?;
            (value == 0.0 || (1e-60..1e60).contains(&value.abs())).then_some(value)
        };
        match self {
            Self::Real(re) => Some(moderate(re)?.into()),
            Self::Complex(z) => Some(Complex64::new(moderate(&z.re)?, moderate(&z.im)?)),
            Self::Quaternion(_) => None,
        }
    }
}

impl From<Real> for Number {
    #[inline]
    fn from(value: Real) -> Self {
        Self::Real(value)
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Real(Real(Int(value)))
    }
}

impl From<Complex64> for Number {
    fn from(value: Complex64) -> Self {
        Self::complex(Real(Double(value.re)), Real(Double(value.im)))
    }
}

const _: () = assert!(size_of::<Number>() == 16 && size_of::<Real>() == 16);
