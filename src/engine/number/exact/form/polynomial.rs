//! Sums of rational multiples of products of atoms, within a bound on their size.

use std::cmp::Ordering;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor, Gcd, Lcm, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::atom::{Atom, Kind};
use crate::engine::number::exact::estimate::Estimate;

const MAX_TERMS: usize = 40;
/// The most products of terms in one multiplication.
const MAX_PRODUCTS: usize = 256;
const MAX_FACTORS: usize = 16;
/// The most bits in all the coefficients of a sum, and in that of a lone term.
const MAX_BITS: u64 = 8192;
const MAX_LONE_BITS: u64 = 32768;
const MAX_EXPONENT_BITS: u64 = 1200;

/// A coefficient other than zero, times distinct atoms in their order, each to a power.
#[derive(Clone, PartialEq, Hash)]
pub struct Term {
    pub coefficient: Rational,
    pub factors: Vec<(Atom, Rational)>,
}

/// Unlike terms, the leading one first.
#[derive(Clone, PartialEq, Hash)]
pub struct Polynomial(Vec<Term>);

impl Term {
    pub fn constant(coefficient: Rational) -> Self {
        Self { coefficient, factors: Vec::new() }
    }

    pub fn power(atom: Atom, exponent: Rational) -> Self {
        Self { coefficient: Rational::ONE, factors: vec![(atom, exponent)] }
    }

    /// Its atom, if it is a multiple of just that.
    pub fn lone_atom(&self) -> Option<&Atom> {
        match &self.factors[..] {
            [(atom, exponent)] if *exponent == 1u32 => Some(atom),
            _ => None,
        }
    }

    /// The product, in which an exponent may have left its atom's range.
    pub fn times(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for (atom, exponent) in &other.factors {
            match factors.binary_search_by(|(own, _)| own.cmp(atom)) {
                Ok(index) => factors[index].1 += exponent,
                Err(index) => factors.insert(index, (atom.clone(), exponent.clone())),
            }
        }
        factors.retain(|(_, exponent)| *exponent != 0u32);
        Self { coefficient: &self.coefficient * &other.coefficient, factors }
    }

    /// The reciprocal, with the same caveat.
    pub fn inverse(&self) -> Self {
        let factors = self.factors.iter().map(|(atom, exponent)| (atom.clone(), -exponent));
        Self { coefficient: Rational::ONE / &self.coefficient, factors: factors.collect() }
    }

    /// Orders by the exponent of each atom in turn, the greatest first, as long division needs.
    fn order(&self, other: &Self) -> Ordering {
        let mut pairs = self.factors.iter().zip(&other.factors);
        let at = pairs.position(|(a, b)| a != b);
        let at = at.unwrap_or(self.factors.len().min(other.factors.len()));
        match (self.factors.get(at), other.factors.get(at)) {
            (Some(a), Some(b)) if a.0 == b.0 => b.1.cmp(&a.1),
            (Some(a), b) if b.is_none_or(|b| a.0 < b.0) => Rational::ZERO.cmp(&a.1),
            (_, Some(b)) => b.1.cmp(&Rational::ZERO),
            _ => Ordering::Equal,
        }
    }

    /// Brings each exponent into its atom's range. What comes out goes into the coefficient, or
    /// into the two polynomials that multiply and divide the term.
    pub fn reduced(mut self) -> Option<(Polynomial, Polynomial)> {
        let [mut numerator, mut denominator] = [None, None];
        let mut multiply = |is_above: bool, factor: Polynomial| {
            let side: &mut Option<Polynomial> =
                if is_above { &mut numerator } else { &mut denominator };
            *side = Some(side.take().map_or(Some(factor.clone()), |side| side.mul(&factor))?);
            Some(())
        };
        for (atom, exponent) in &mut self.factors {
            match atom.kind() {
                Kind::Cos(_) if *exponent < 0u32 => {
                    let factor = Self::power(atom.clone(), -std::mem::take(exponent));
                    multiply(false, factor.reduced()?.0)?;
                }
                Kind::Cos(angle) if *exponent >= 2u32 => {
                    let squares = i64::try_from(&(&*exponent >> 1u32).floor()).ok()?;
                    *exponent -= Rational::from(squares) << 1u32;
                    let sine = Atom::new(Kind::Sin(angle.clone()))?;
                    multiply(true, Polynomial::one_less_square(sine).pow(squares.unsigned_abs())?)?;
                }
                Kind::Prime(_) | Kind::Radicand(_) if *exponent < 0u32 || *exponent >= 1u32 => {
                    let whole = i64::try_from(&(&*exponent).floor()).ok()?;
                    *exponent -= Rational::from(whole);
                    match atom.kind() {
                        Kind::Radicand(sum) => {
                            multiply(whole > 0, sum.numerator.pow(whole.unsigned_abs())?)?;
                        }
                        Kind::Prime(prime) => self.coefficient *= power(&prime.into(), whole)?,
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        self.factors.retain(|(_, exponent)| *exponent != 0u32);
        let term = Polynomial::new(vec![self])?;
        let numerator = numerator.map_or(Some(term.clone()), |numerator| term.mul(&numerator))?;
        Some((numerator, denominator.unwrap_or_else(Polynomial::one)))
    }

    fn needs_reducing(&self) -> bool {
        self.factors.iter().any(|(atom, exponent)| match atom.kind() {
            Kind::Cos(_) => *exponent < 0u32 || *exponent >= 2u32,
            _ => atom.is_root() && (*exponent < 0u32 || *exponent >= 1u32),
        })
    }

    fn estimate(&self) -> Estimate {
        let coefficient = Estimate::of_rational(&self.coefficient);
        self.factors.iter().fold(coefficient, |product, (atom, exponent)| {
            let factor = atom.estimate().pow(Estimate::of_rational(exponent));
            product.mul(factor)
        })
    }
}

/// A whole power of a rational other than zero, if it is within the bound.
pub fn power(base: &Rational, count: i64) -> Option<Rational> {
    let bits = (base.significant_bits() - 2).checked_mul(count.unsigned_abs())?;
    (bits <= MAX_LONE_BITS).then(|| base.pow(count))
}

impl Polynomial {
    /// Gathers like terms, whose exponents must be in range.
    pub fn new(mut terms: Vec<Term>) -> Option<Self> {
        terms.sort_by(Term::order);
        terms.dedup_by(|later, earlier| {
            let is_alike = later.factors == earlier.factors;
            if is_alike {
                earlier.coefficient += &later.coefficient;
            }
            is_alike
        });
        terms.retain(|term| term.coefficient != 0u32);
        let bits: u64 = terms.iter().map(|term| term.coefficient.significant_bits()).sum();
        let is_short = |term: &Term| {
            let mut exponents = term.factors.iter().map(|(_, exponent)| exponent);
            term.factors.len() <= MAX_FACTORS
                && exponents.all(|exponent| exponent.significant_bits() <= MAX_EXPONENT_BITS)
        };
        let max_bits = if terms.len() == 1 { MAX_LONE_BITS } else { MAX_BITS };
        (terms.len() <= MAX_TERMS && bits <= max_bits && terms.iter().all(is_short))
            .then_some(Self(terms))
    }

    pub fn one() -> Self {
        Self(vec![Term::constant(Rational::ONE)])
    }

    /// One less the square of an atom.
    pub fn one_less_square(atom: Atom) -> Self {
        let square = Term { coefficient: -Rational::ONE, factors: vec![(atom, 2.into())] };
        Self(vec![square, Term::constant(Rational::ONE)])
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.iter().flat_map(|term| &term.factors).map(|(atom, _)| atom)
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::ZERO),
            [term] if term.factors.is_empty() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    pub fn is_one(&self) -> bool {
        matches!(&self.0[..], [term] if term.factors.is_empty() && term.coefficient == 1u32)
    }

    /// The positive rational that leaves whole coefficients with no common factor.
    pub fn content(&self) -> Rational {
        let coefficients = self.0.iter().map(|term| (&term.coefficient).abs());
        let common = coefficients.reduce(|a, b| {
            let numerator = a.numerator_ref().gcd(b.numerator_ref());
            Rational::from_naturals(numerator, a.denominator_ref().lcm(b.denominator_ref()))
        });
        common.unwrap_or(Rational::ONE)
    }

    pub fn estimate(&self) -> Estimate {
        self.0.iter().map(Term::estimate).fold(Estimate::ZERO, Estimate::add)
    }

    /// Whether it is negative, if its sign is certain.
    pub fn is_negative(&self) -> Option<bool> {
        let first = self.0.first()?.coefficient < 0u32;
        match self.0.iter().all(|term| (term.coefficient < 0u32) == first) {
            true => Some(first),
            false => self.estimate().is_negative(),
        }
    }

    /// With the sign of each chosen term changed.
    pub fn negated_where(&self, is_chosen: impl Fn(&Term) -> bool) -> Self {
        let mut terms = self.0.clone();
        for term in terms.iter_mut().filter(|term| is_chosen(term)) {
            term.coefficient = -&term.coefficient;
        }
        Self(terms)
    }

    pub fn neg(&self) -> Self {
        self.negated_where(|_| true)
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        Self::new([&self.0[..], &other.0].concat())
    }

    pub fn mul(&self, other: &Self) -> Option<Self> {
        if other.is_one() {
            return Some(self.clone());
        }
        self.times_terms(&other.0)
    }

    /// The product with terms whose exponents may be out of range, if it is a polynomial.
    pub fn times_terms(&self, others: &[Term]) -> Option<Self> {
        let mut terms = Vec::new();
        for (a, b) in self.0.iter().flat_map(|a| others.iter().map(move |b| (a, b))) {
            match a.times(b) {
                _ if terms.len() > MAX_PRODUCTS => return None,
                term if term.needs_reducing() => {
                    terms.extend(
                        term.reduced().filter(|(_, denominator)| denominator.is_one())?.0.0,
                    );
                }
                term => terms.push(term),
            }
        }
        Self::new(terms)
    }

    pub fn pow(&self, count: u64) -> Option<Self> {
        let mut power = Self::one();
        for bit in (0..count.significant_bits()).rev() {
            power = power.mul(&power)?;
            if count >> bit & 1 == 1 {
                power = power.mul(self)?;
            }
        }
        Some(power)
    }

    /// The quotient, if long division soon leaves nothing over.
    pub fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        let inverse = [divisor.0.first()?.inverse()];
        let (mut quotient, mut rest) = (Self(Vec::new()), self.clone());
        for _ in 0..self.0.len() + 6 {
            let Some(leading) = rest.0.first() else {
                return Some(quotient);
            };
            let next = Self(vec![leading.clone()]).times_terms(&inverse)?;
            rest = rest.add(&divisor.mul(&next)?.neg())?;
            quotient = quotient.add(&next)?;
        }
        None
    }
}
