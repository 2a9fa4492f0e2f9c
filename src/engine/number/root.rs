//! Square roots and absolute values, exact wherever they can be.

use malachite::base::num::arithmetic::traits::CheckedRoot;
use malachite::{Natural, Rational};

use super::balls::ball::Ball;
use super::base::double_double::DoubleDouble;
use super::base::precision::{doubles, unbounded, within_step};
use super::base::size;
use super::exact::Function;
use super::exact::arithmetic::apply;
use super::real::Real;
use super::real::Repr::{Double, Int};
use super::refine::refine_real;
use super::tower::Number;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::settings::DOUBLE_PRECISION;

impl Real {
    /// The square root of a number that is not negative.
    #[inline]
    pub fn sqrt(&self, cx: &Context) -> Result<Self> {
        if self.is_negative() {
            return Err(Error::wants("a number that is not negative", "a negative one"));
        }
        if let Some(root) = self.exact_root(2) {
            return Ok(root);
        }
        if self.is_exact() && cx.settings.exact_reals {
            return apply(Function::Sqrt, self, cx)?.settled(cx);
        }
        if self.is_exact_real() {
            return self.as_operand(cx)?.sqrt(cx);
        }
        let machine = DoubleDouble::of(self, cx).and_then(|x| x.apply(f64::sqrt, |_, y| 0.5 / y));
        machine
            .map_or_else(|| refine_real(&[self], cx, |bits| Ok(Ball::of(self, bits)?.sqrt())), Ok)
    }

    /// The root of a rational that is not negative, if it is rational.
    #[inline]
    pub(super) fn exact_root(&self, degree: u64) -> Option<Self> {
        match degree {
            2 if self.is_short() => self.short_square_root(),
            _ if self.is_rational() => fraction_root(&*self.as_rational().ok()?, degree),
            _ => None,
        }
    }

    /// The square root of a short number, if it is rational.
    #[inline(always)]
    pub(super) fn short_square_root(&self) -> Option<Self> {
        let (units, scale) = self.short()?;
        let root = ((units as f64).sqrt() + 0.5) as i64;
        // A square's last digit other than zero is in an even place.
        let is_square = scale % 2 == 0 && root.checked_mul(root) == Some(units);
        Self::decimal(is_square.then_some(root)?, scale / 2)
    }
}

fn fraction_root(value: &Rational, degree: u64) -> Option<Real> {
    let root = |part: &Natural| match size::bits(part) {
        ..=1.0 => Some(part.clone()),
        bits if bits <= degree as f64 => None,
        _ => part.checked_root(degree),
    };
    let (above, below) = value.numerator_and_denominator_ref();
    Some(Real::from_rational(Rational::from_naturals(root(above)?, root(below)?)))
}

impl Number {
    /// The distance from zero.
    pub fn abs(&self, cx: &Context) -> Result<Real> {
        self.check_finite()?;
        match (self, self.to_complex64()) {
            (Self::Real(real), _) => Ok(real.abs()),
            (_, Some(z)) if doubles(cx) && !self.is_exact() => Ok(Real(Double(z.norm()))),
            _ if self.is_exact() => self.norm(&unbounded(cx))?.sqrt(&within_step(cx))?.settled(cx),
            _ if self.has_exact_real() => self.as_operand(cx)?.abs(cx),
            _ => refine_real(&self.parts(), cx, |bits| {
                let mut parts = self.parts().into_iter();
                let zero = Ball::of(&Real::ZERO, bits)?;
                parts.try_fold(zero, |size, part| Ok(size.hypot(&Ball::of(part, bits)?)))
            }),
        }
    }

    /// The principal square root.
    #[inline]
    pub fn sqrt(&self, cx: &Context) -> Result<Self> {
        match self {
            Self::Real(x) if x.is_negative() => Ok(Self::complex(Real::ZERO, x.neg().sqrt(cx)?)),
            Self::Real(x) => x.sqrt(cx).map(Self::Real),
            _ => self.sqrt_off_axis(cx),
        }
    }

    fn sqrt_off_axis(&self, cx: &Context) -> Result<Self> {
        // Nothing below cancels, so a few more digits absorb the rounding.
        let mut fine = unbounded(cx);
        if self.is_exact() || !doubles(cx) {
            fine.settings.precision = cx.settings.precision.max(DOUBLE_PRECISION) + 5;
        }
        let (fine, two) = (&fine, &Real(Int(2)));
        let [re, i, j, k] = self.parts();
        let half_sum = self.abs(fine)?.add(&re.abs(), fine)?.div(two, fine)?;
        let root_re = if re.is_negative() {
            let vector = Self::quaternion([Real::ZERO, i.clone(), j.clone(), k.clone()]);
            let norm = vector.norm(fine)?.div(&Real(Int(4)), fine)?;
            norm.div(&half_sum, fine)?.sqrt(fine)?
        } else {
            half_sum.sqrt(fine)?
        };
        let (twice, parts) = (root_re.mul(two, fine)?, self.parts());
        Self::build(self.dimension(), |index| match index {
            0 => root_re.clone().settled(cx),
            _ => parts[index].div(&twice, fine)?.settled(cx),
        })
    }
}
