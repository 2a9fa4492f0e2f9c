//! A normal form as a quotient of two polynomials, and its four operations.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, OneHalf};

use super::atom::{Atom, Kind};
use super::polynomial::{Polynomial, Term};
use crate::engine::context::Context;
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::real::Real;
use crate::engine::number::size;

/// How many roots are cleared from one denominator.
const MAX_CLEARED: usize = 4;

#[derive(Clone, PartialEq, Hash)]
pub struct Form {
    pub(super) above: Polynomial,
    /// 1 wherever it can be, and never zero.
    pub(super) below: Polynomial,
}

impl From<Polynomial> for Form {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::one() }
    }
}

impl Form {
    pub(super) fn new(mut above: Polynomial, mut below: Polynomial) -> Option<Self> {
        if below.is_one() || above.terms().is_empty() {
            return (!below.terms().is_empty()).then(|| above.into());
        }
        for _ in 0..MAX_CLEARED {
            let cleared = rationaliser(&below).and_then(|(multiplier, product)| {
                above.mul(&multiplier).map(|above| (above, product))
            });
            let Some(cleared) = cleared else { break };
            (above, below) = cleared;
        }
        if let Some(quotient) = above.divide_exactly(&below) {
            return Some(quotient.into());
        }
        // The leading term of the denominator is divided out as far as it can be.
        let mut leading = below.terms().first()?.clone();
        leading.factors.retain(|(atom, _)| !atom.is_root() && !matches!(atom.kind(), Kind::Cos(_)));
        let inverse = [leading.inverse()];
        Some(Self { above: above.times_terms(&inverse)?, below: below.times_terms(&inverse)? })
    }

    pub(super) fn constant(value: impl Into<Rational>) -> Option<Self> {
        Polynomial::new(vec![Term::constant(value.into())]).map(Self::from)
    }

    /// The form of a term whose exponents may be out of range.
    pub(super) fn of_term(term: Term) -> Option<Self> {
        let (above, below) = term.reduced()?;
        Self::new(above, below)
    }

    pub(super) fn of_atom(atom: Atom) -> Option<Self> {
        Self::of_term(Term::power(atom, Rational::ONE))
    }

    pub(super) fn atom(kind: Kind) -> Option<Self> {
        Self::of_atom(Atom::new(kind)?)
    }

    pub(super) fn times_pi(multiple: Rational) -> Option<Self> {
        Self::of_term(Term { coefficient: multiple, factors: vec![(Atom::pi(), Rational::ONE)] })
    }

    /// Its terms, if it has no denominator.
    pub(super) fn terms(&self) -> Option<&[Term]> {
        self.below.is_one().then(|| self.above.terms())
    }

    pub(super) fn as_rational(&self) -> Option<Rational> {
        self.above.as_rational().filter(|_| self.below.is_one())
    }

    /// Its value, if that is a rational which the `exact` setting allows.
    pub fn as_real(&self, cx: &Context) -> Option<Real> {
        let value = self.as_rational()?;
        let below = size::log2(value.denominator_ref());
        Some(Real::from_rational(value))
            .filter(|real| !real.is_ratio() || !size::outgrows_exact(below, cx))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.above.terms().is_empty()
    }

    /// Whether it is negative, if its sign is certain.
    pub(super) fn is_negative(&self) -> Option<bool> {
        Some(self.above.is_negative()? != self.below.is_negative()?)
    }

    pub(super) fn estimate(&self) -> Estimate {
        match self.below.is_one() {
            true => self.above.estimate(),
            false => self.above.estimate().div(self.below.estimate()),
        }
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.above.atoms().chain(self.below.atoms())
    }

    pub(super) fn weight(&self) -> usize {
        self.atoms().map(Atom::weight).sum()
    }

    pub(super) fn neg(&self) -> Self {
        Self { above: self.above.neg(), below: self.below.clone() }
    }

    pub(super) fn negated_if(self, is_negative: bool) -> Self {
        if is_negative { self.neg() } else { self }
    }

    pub(super) fn add(&self, other: &Self) -> Option<Self> {
        if self.below == other.below {
            return Self::new(self.above.add(&other.above)?, self.below.clone());
        }
        let above = self.above.mul(&other.below)?.add(&other.above.mul(&self.below)?)?;
        Self::new(above, self.below.mul(&other.below)?)
    }

    pub(super) fn sub(&self, other: &Self) -> Option<Self> {
        self.add(&other.neg())
    }

    pub(super) fn mul(&self, other: &Self) -> Option<Self> {
        Self::new(self.above.mul(&other.above)?, self.below.mul(&other.below)?)
    }

    pub(super) fn div(&self, other: &Self) -> Option<Self> {
        if self.below == other.below {
            return Self::new(self.above.clone(), other.above.clone());
        }
        Self::new(self.above.mul(&other.below)?, self.below.mul(&other.above)?)
    }

    pub(super) fn scaled(&self, factor: Rational) -> Option<Self> {
        self.mul(&Self::constant(factor)?)
    }

    pub(super) fn recip(&self) -> Option<Self> {
        Self::new(self.below.clone(), self.above.clone())
    }

    /// Whether the two can be shown to be equal.
    pub(super) fn equals(&self, other: &Self) -> bool {
        self.sub(other).is_some_and(|difference| difference.is_zero())
    }
}

/// A multiplier, certainly not zero, that clears one root from a denominator; and the product.
fn rationaliser(below: &Polynomial) -> Option<(Polynomial, Polynomial)> {
    let root = below.atoms().find(|atom| atom.is_root())?;
    let exponent_in = |term: &Term| {
        term.factors.iter().find(|(atom, _)| atom == root).map(|(_, exponent)| exponent.clone())
    };
    let multiplier = match below.terms() {
        [term] => {
            Polynomial::new(vec![Term::power(root.clone(), Rational::ONE - exponent_in(term)?)])?
        }
        terms
            if below.atoms().all(Atom::is_root)
                && terms.iter().filter_map(exponent_in).all(|it| it == Rational::ONE_HALF) =>
        {
            below.negated_where(|term| exponent_in(term).is_some())
        }
        _ => return None,
    };
    let product = below.mul(&multiplier)?;
    multiplier.is_negative().or_else(|| product.is_negative())?;
    Some((multiplier, product))
}
