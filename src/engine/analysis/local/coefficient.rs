//! The coefficients of an expansion: intervals, with their exact values where those are known.

use std::cell::Cell;

use malachite::Rational;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::intervals::{Evaluator, Interval, OUT_OF_RANGE, Sign};
use crate::engine::number::Real;

/// A point of a greater size is not worth writing out as a fraction.
const MAX_EXACT_SIZE: f64 = 2000.0;

/// Why an expansion tells nothing.
pub enum Trouble {
    /// It may do with a smaller width, or with more terms.
    Wide,
    /// A coefficient that matters can't be told from zero.
    Doubt,
    Stop(Error),
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Stop(error)
    }
}

pub type Outcome<T> = std::result::Result<T, Trouble>;

/// How a coefficient that cancels is shown to be zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rigour {
    Fractions,
    ExactReals,
    /// It is not shown. The precision is so high that it is taken to be.
    Digits,
}

/// The setting in which expansions are made.
pub struct Near<'a> {
    pub evaluator: &'a Evaluator<'a>,
    /// Bounds on the greatest t.
    pub width: Interval,
    /// How many terms are kept.
    pub length: usize,
    pub bits: u64,
    pub rigour: Rigour,
    /// Whether a coefficient has been taken for zero without proof.
    pub has_assumed: Cell<bool>,
}

#[derive(Clone)]
pub struct Coefficient {
    pub range: Interval,
    pub exact: Option<Real>,
    /// It may be known where the range has underflowed to zero.
    pub sign: Option<Sign>,
    /// Whether it is a bound on a function of t, and not one number.
    pub varies: bool,
}

impl Coefficient {
    pub fn int(value: i64) -> Self {
        let range = Interval::point(value as f64);
        Self { sign: range.sign(), range, exact: Some(value.into()), varies: false }
    }

    pub fn varying(range: Interval) -> Self {
        Self { sign: range.sign(), range, exact: None, varies: true }
    }

    pub fn with_sign(self, sign: Option<Sign>) -> Self {
        Self { sign: self.sign.or(sign), ..self }
    }

    pub fn neg(&self) -> Self {
        let (exact, sign) = (self.exact.as_ref().map(Real::neg), self.sign.map(Sign::opposite));
        Self { range: self.range.neg(), exact, sign, varies: self.varies }
    }

    pub fn known_sign(&self) -> Outcome<Sign> {
        self.sign.ok_or(if self.varies { Trouble::Wide } else { Trouble::Doubt })
    }

    /// As an exponent of t. An irrational one is rounded, which no t that a float holds can show.
    pub fn fraction(&self) -> Outcome<Rational> {
        let exact = self.exact.as_ref().filter(|exact| exact.is_rational());
        let fraction = exact.and_then(Real::to_rational).or_else(|| self.range.simplest_fraction());
        fraction.filter(|_| !self.varies).ok_or(Trouble::Wide)
    }
}

impl Near<'_> {
    pub fn coefficient(&self, mut range: Interval, exact: Option<Real>) -> Coefficient {
        let is_kept =
            |x: &Real| x.is_rational() || (self.rigour == Rigour::ExactReals && x.is_exact());
        let exact = exact.filter(is_kept).or_else(|| {
            let is_short = range.is_zero() || range.max_size().abs() < MAX_EXACT_SIZE;
            is_short.then(|| range.to_rational().map(Real::from_rational))?
        });
        if let Some(exact) = exact.as_ref().filter(|_| !range.is_sharp(self.bits - 24)) {
            range = Interval::around(exact, self.bits, &self.evaluator.cx).unwrap_or(range);
        }
        Coefficient { sign: range.sign(), range, exact, varies: false }
    }

    pub fn fraction(&self, value: &Rational) -> Coefficient {
        let range = Interval::of_rational(value, self.bits);
        self.coefficient(range, Some(Real::from_rational(value.clone())))
    }

    /// The result of an operation on some coefficients, given its range and how to find it exactly.
    pub fn result<const N: usize>(
        &self,
        operands: [&Coefficient; N],
        range: Interval,
        exact: impl FnOnce([&Real; N], &Context) -> Result<Real>,
    ) -> Coefficient {
        self.evaluator.spend(3, self.bits);
        if operands.iter().any(|operand| operand.varies) {
            return Coefficient::varying(range);
        }
        let known: Option<Vec<_>> = operands.iter().map(|it| it.exact.as_ref()).collect();
        let known = known.and_then(|known| <[&Real; N]>::try_from(known).ok());
        self.coefficient(range, known.and_then(|known| exact(known, &self.evaluator.cx).ok()))
    }

    pub fn plus(&self, a: &Coefficient, b: &Coefficient) -> Coefficient {
        let sum = self.result([a, b], a.range.add(&b.range, self.bits), |[a, b], cx| a.add(b, cx));
        sum.with_sign(a.sign.filter(|_| a.sign == b.sign))
    }

    pub fn times(&self, a: &Coefficient, b: &Coefficient) -> Coefficient {
        let range = a.range.mul(&b.range, self.bits);
        let product = self.result([a, b], range, |[a, b], cx| a.mul(b, cx));
        product.with_sign(a.sign.zip(b.sign).map(|(a, b)| a.times(b)))
    }

    pub fn inverse(&self, a: &Coefficient) -> Coefficient {
        let range = a.range.reciprocal(self.bits);
        self.result([a], range, |[a], cx| Real::ONE.div(a, cx)).with_sign(a.sign)
    }

    /// Whether a term with this coefficient is left out.
    pub fn vanishes(&self, a: &Coefficient) -> bool {
        let is_lost = self.rigour == Rigour::Digits
            && a.sign.is_none()
            && !a.varies
            && (-OUT_OF_RANGE..-(self.bits as f64) / 2.0).contains(&a.range.max_size());
        self.has_assumed.set(self.has_assumed.get() | is_lost);
        is_lost || a.sign == Some(Sign::Zero)
    }
}
