//! A normal form as a quotient of two polynomials, and its four operations.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, OneHalf};

use super::atom::{Atom, Kind};
use super::polynomial::{Polynomial, Term};
use crate::engine::context::Context;
use crate::engine::number::base::size;
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::real::Real;

/// How many roots are cleared from one denominator.
const MAX_CLEARED: usize = 4;

#[derive(Clone, PartialEq, Hash)]
pub struct Form {
    pub(super) numerator: Polynomial,
    /// 1 wherever it can be, and never zero.
    pub(super) denominator: Polynomial,
}

impl From<Polynomial> for Form {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::one() }
    }
}

impl Form {
    pub(super) fn new(mut numerator: Polynomial, mut denominator: Polynomial) -> Option<Self> {
        if denominator.is_one() || numerator.terms().is_empty() {
            return (!denominator.terms().is_empty()).then(|| numerator.into());
        }
        for _ in 0..MAX_CLEARED {
            let cleared = rationaliser(&denominator).and_then(|(multiplier, product)| {
                numerator.mul(&multiplier).map(|numerator| (numerator, product))
            });
            let Some(cleared) = cleared else { break };
            (numerator, denominator) = cleared;
        }
        if let Some(quotient) = numerator.divide_exactly(&denominator) {
            return Some(quotient.into());
        }
        // The leading term of the denominator is divided out as far as it can be.
        let mut leading = denominator.terms().first()?.clone();
        leading.factors.retain(|(atom, _)| !atom.is_root() && !matches!(atom.kind(), Kind::Cos(_)));
        let inverse = [leading.inverse()];
        Some(Self {
            numerator: numerator.times_terms(&inverse)?,
            denominator: denominator.times_terms(&inverse)?,
        })
    }

    pub(super) fn constant(value: impl Into<Rational>) -> Option<Self> {
        Polynomial::new(vec![Term::constant(value.into())]).map(Self::from)
    }

    /// The form of a term whose exponents may be out of range.
    pub(super) fn of_term(term: Term) -> Option<Self> {
        let (numerator, denominator) = term.reduced()?;
        Self::new(numerator, denominator)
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
        self.denominator.is_one().then(|| self.numerator.terms())
    }

    pub(super) fn as_rational(&self) -> Option<Rational> {
        self.numerator.as_rational().filter(|_| self.denominator.is_one())
    }

    /// Its value, if that is a rational which the `exact` setting allows.
    pub fn as_real(&self, cx: &Context) -> Option<Real> {
        let value = self.as_rational()?;
        let denominator = size::log2(value.denominator_ref());
        Some(Real::from_rational(value))
            .filter(|real| !real.is_ratio() || !size::outgrows_exact(denominator, cx))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.terms().is_empty()
    }

    /// Whether it is negative, if its sign is certain.
    pub(super) fn is_negative(&self) -> Option<bool> {
        Some(self.numerator.is_negative()? != self.denominator.is_negative()?)
    }

    pub(super) fn estimate(&self) -> Estimate {
        match self.denominator.is_one() {
            true => self.numerator.estimate(),
            false => self.numerator.estimate().div(self.denominator.estimate()),
        }
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.numerator.atoms().chain(self.denominator.atoms())
    }

    pub(super) fn weight(&self) -> usize {
        self.atoms().map(Atom::weight).sum()
    }

    pub(super) fn neg(&self) -> Self {
        Self { numerator: self.numerator.neg(), denominator: self.denominator.clone() }
    }

    pub(super) fn negated_if(self, is_negative: bool) -> Self {
        if is_negative { self.neg() } else { self }
    }

    pub(super) fn add(&self, other: &Self) -> Option<Self> {
        if self.denominator == other.denominator {
            return Self::new(self.numerator.add(&other.numerator)?, self.denominator.clone());
        }
        let numerator = self
            .numerator
            .mul(&other.denominator)?
            .add(&other.numerator.mul(&self.denominator)?)?;
        Self::new(numerator, self.denominator.mul(&other.denominator)?)
    }

    pub(super) fn sub(&self, other: &Self) -> Option<Self> {
        self.add(&other.neg())
    }

    pub(super) fn mul(&self, other: &Self) -> Option<Self> {
        Self::new(self.numerator.mul(&other.numerator)?, self.denominator.mul(&other.denominator)?)
    }

    pub(super) fn div(&self, other: &Self) -> Option<Self> {
        if self.denominator == other.denominator {
            return Self::new(self.numerator.clone(), other.numerator.clone());
        }
        Self::new(self.numerator.mul(&other.denominator)?, self.denominator.mul(&other.numerator)?)
    }

    pub(super) fn scaled(&self, factor: Rational) -> Option<Self> {
        self.mul(&Self::constant(factor)?)
    }

    pub(super) fn recip(&self) -> Option<Self> {
        Self::new(self.denominator.clone(), self.numerator.clone())
    }

    /// Whether the two can be shown to be equal.
    pub(super) fn equals(&self, other: &Self) -> bool {
        self.sub(other).is_some_and(|difference| difference.is_zero())
    }
}

/// A multiplier, certainly not zero, that clears one root from a denominator; and the product.
fn rationaliser(denominator: &Polynomial) -> Option<(Polynomial, Polynomial)> {
    let root = denominator.atoms().find(|atom| atom.is_root())?;
    let exponent_in = |term: &Term| {
        term.factors.iter().find(|(atom, _)| atom == root).map(|(_, exponent)| exponent.clone())
    };
    let multiplier = match denominator.terms() {
        [term] => {
            Polynomial::new(vec![Term::power(root.clone(), Rational::ONE - exponent_in(term)?)])?
        }
        terms
            if denominator.atoms().all(Atom::is_root)
                && terms.iter().filter_map(exponent_in).all(|it| it == Rational::ONE_HALF) =>
        {
            denominator.negated_where(|term| exponent_in(term).is_some())
        }
        _ => return None,
    };
    let product = denominator.mul(&multiplier)?;
    multiplier.is_negative().or_else(|| product.is_negative())?;
    Some((multiplier, product))
}
