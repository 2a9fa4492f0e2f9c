//! A fraction in machine words, for [unbuilt](super::unbuilt) arithmetic.

use std::mem::ManuallyDrop;

use malachite::base::num::arithmetic::traits::Gcd;

use crate::engine::number::arithmetic::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::exact::estimate::{Estimate, ROUNDING};
use crate::engine::number::quick;
use crate::engine::number::real::Repr::{Decimal, Int};
use crate::engine::number::real::{DOUBLE_INTEGERS, Real};

/// Both terms are doubles, and the denominator is positive. They may share a factor.
#[derive(Clone, Copy)]
pub struct Fraction(pub(super) i64, pub(super) i64);

impl Fraction {
    #[inline(always)]
    pub fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let fits = numerator.unsigned_abs() <= DOUBLE_INTEGERS
            && (1..=DOUBLE_INTEGERS as i64).contains(&denominator);
        fits.then_some(Self(numerator, denominator))
    }

    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        if self.1 == 1 { self.0 as f64 } else { self.0 as f64 / self.1 as f64 }
    }

    #[inline(always)]
    pub fn to_pair(self) -> DoubleDouble {
        match self.1 {
            1 => (self.0 as f64).into(),
            _ => DoubleDouble::quotient(self.0 as f64, self.1 as f64),
        }
    }

    /// The units and scale of the short decimal that it is, or `Some(None)` if it never ends.
    #[inline(always)]
    pub fn as_short(self) -> Option<Option<(i64, u8)>> {
        if self.1 == 1 {
            return Some(Some((self.0, 0)));
        }
        let mut rest = self.1 >> self.1.trailing_zeros();
        while rest % 5 == 0 {
            rest /= 5;
        }
        if rest > 1 && self.0 % rest != 0 {
            return Some(None);
        }
        let quotient = ManuallyDrop::new(quick::div(&Real::int(self.0), &Real::int(self.1), false));
        quotient.as_ref()?.short().map(Some)
    }

    #[inline(always)]
    pub fn estimate(self) -> Option<Estimate> {
        let is_double = self.as_short()?.is_some_and(|short| of_short(short).is_double());
        Some(match is_double {
            true => Estimate::new(self.to_f64(), 0.0),
            false => Estimate::rounded(self.to_f64(), ROUNDING, 0.0),
        })
    }

    #[inline(always)]
    pub fn combine(self, operator: Operator, other: Self) -> Option<Self> {
        let (Self(a, b), Self(c, d)) = (self, other);
        let common = || {
            if b == d {
                Some((a, c, b))
            } else {
                Some((a.checked_mul(d)?, c.checked_mul(b)?, b.checked_mul(d)?))
            }
        };
        match operator {
            Add => common().and_then(|(a, c, below)| Self::new(a.checked_add(c)?, below)),
            Subtract => common().and_then(|(a, c, below)| Self::new(a.checked_sub(c)?, below)),
            Multiply => Self::new(a.checked_mul(c)?, b.checked_mul(d)?),
            Divide => Self::new(a.checked_mul(d * c.signum())?, b.checked_mul(c.abs())?),
        }
    }

    #[inline(always)]
    pub fn reduced(self) -> Self {
        if self.1 == 1 {
            return self;
        }
        let common = self.0.unsigned_abs().gcd(self.1 as u64) as i64;
        if common == 1 { self } else { Self(self.0 / common, self.1 / common) }
    }

    /// Whether a positive fraction has a rational root of this degree.
    #[inline(always)]
    pub fn has_root(self, degree: i64) -> bool {
        let is_power = |term: i64| match degree {
            _ if term == 1 => true,
            2 => ((term as f64).sqrt() as i64).pow(2) == term,
            54.. => false,
            _ => {
                let root = || (term as f64).powf(1.0 / degree as f64).round() as i64;
                term.trailing_zeros().is_multiple_of(degree as u32)
                    && root().checked_pow(degree as u32) == Some(term)
            }
        };
        let Self(numerator, denominator) = self.reduced();
        is_power(denominator) && is_power(numerator)
    }

    #[inline(always)]
    pub fn is_zero_or_one(self) -> (bool, bool) {
        (self.0 == 0, self.0 == self.1)
    }

    /// As a pair of doubles, unless it is a decimal that is too long for one.
    #[inline(always)]
    pub fn exact_pair(self) -> Option<DoubleDouble> {
        let is_long = |(units, _): (i64, u8)| units.unsigned_abs() > DOUBLE_INTEGERS;
        (!self.as_short()?.is_some_and(is_long)).then(|| self.to_pair())
    }

    #[inline(always)]
    pub fn power(self, count: i64) -> Option<Self> {
        let size = count.unsigned_abs().try_into().ok()?;
        let power = Self::new(self.0.checked_pow(size)?, self.1.checked_pow(size)?)?;
        if count < 0 { Self(1, 1).combine(Divide, power) } else { Some(power) }
    }
}

/// It owns no memory, so nothing need be dropped.
#[inline(always)]
pub fn of_short((units, scale): (i64, u8)) -> ManuallyDrop<Real> {
    ManuallyDrop::new(Real(if scale == 0 { Int(units) } else { Decimal(units, scale) }))
}
