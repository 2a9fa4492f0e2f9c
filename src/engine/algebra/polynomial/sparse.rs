//! Sparse polynomials in several variables, and the operations that take one pass over them.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::monomial::Monomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

pub type Term = (Monomial, Integer);

/// Terms with integer coefficients that are not zero, with the highest monomial first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    pub(super) terms: Vec<Term>,
}

static ZERO: Integer = Integer::ZERO;

impl Polynomial {
    pub const ZERO: Self = Self { terms: Vec::new() };

    pub fn one() -> Self {
        Self::constant(1)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::term(Monomial::ONE, value.into())
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(Monomial::power(variable, 1), Integer::ONE)
    }

    pub fn term(monomial: Monomial, coefficient: Integer) -> Self {
        Self { terms: if coefficient == 0 { Vec::new() } else { vec![(monomial, coefficient)] } }
    }

    /// The sum of terms in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 += &later.1;
            }
            is_like
        });
        terms.retain(|(_, coefficient)| *coefficient != 0);
        Self { terms }
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::from_terms(parts.into_iter().flat_map(|part| part.terms))
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.as_constant().is_some_and(|value| *value == 1)
    }

    pub fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    pub fn as_constant(&self) -> Option<&Integer> {
        match &self.terms[..] {
            [] => Some(&ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value),
            _ => None,
        }
    }

    /// The coefficient of the highest monomial.
    pub fn leading_integer(&self) -> &Integer {
        self.terms.first().map_or(&ZERO, |(_, coefficient)| coefficient)
    }

    /// The degree in one variable. That of zero is 0.
    pub fn degree(&self, variable: usize) -> u32 {
        self.monomials().map(|monomial| monomial.exponent(variable)).max().unwrap_or(0)
    }

    /// The degree in every variable.
    pub fn degrees(&self) -> Monomial {
        let mut degrees = Vec::new();
        for (variable, exponent) in self.monomials().flat_map(Monomial::powers) {
            degrees.resize(degrees.len().max(variable + 1), 0);
            degrees[variable] = exponent.max(degrees[variable]);
        }
        Monomial::new(degrees)
    }

    pub fn total_degree(&self) -> u32 {
        self.monomials().map(Monomial::total_degree).max().unwrap_or(0)
    }

    pub fn contains(&self, variable: usize) -> bool {
        self.monomials().any(|monomial| monomial.exponent(variable) > 0)
    }

    pub fn variables(&self) -> Vec<usize> {
        self.degrees().powers().map(|(variable, _)| variable).collect()
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|(monomial, _)| monomial)
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, coefficient)| coefficient.significant_bits()).max().unwrap_or(0)
    }

    /// The coefficient of one power of a variable, which is a polynomial in the others.
    pub fn coefficient(&self, variable: usize, power: u32) -> Self {
        let terms = self.terms.iter().filter(|(monomial, _)| monomial.exponent(variable) == power);
        Self { terms: terms.map(|(monomial, c)| (monomial.with(variable, 0), c.clone())).collect() }
    }

    pub fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficient(variable, self.degree(variable))
    }

    /// The coefficients that are not zero, by the power of a variable.
    pub fn coefficients(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut parts = BTreeMap::<u32, Self>::new();
        for (monomial, coefficient) in &self.terms {
            let part = parts.entry(monomial.exponent(variable)).or_default();
            part.terms.push((monomial.with(variable, 0), coefficient.clone()));
        }
        parts
    }

    /// The greatest common divisor of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let mut divisor = Natural::ZERO;
        for (_, coefficient) in &self.terms {
            divisor = divisor.gcd(coefficient.unsigned_abs_ref());
            if divisor == 1u32 {
                break;
            }
        }
        Integer::from_sign_and_abs(*self.leading_integer() >= 0, divisor)
    }

    /// It divided by its content, so that it leads with a positive coefficient.
    pub fn primitive(&self) -> Self {
        self.divide_integer(&self.content())
    }

    /// It or its negative, whichever leads with a positive coefficient.
    pub fn with_positive_lead(self) -> Self {
        if *self.leading_integer() < 0 { -&self } else { self }
    }

    /// The highest monomial that divides every term.
    pub fn common_monomial(&self) -> Monomial {
        let mut monomials = self.monomials();
        let first = monomials.next().cloned().unwrap_or_default();
        monomials.fold(first, |common, monomial| common.gcd(monomial))
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        self.times_term(&Monomial::ONE, factor)
    }

    pub fn times_term(&self, monomial: &Monomial, factor: &Integer) -> Self {
        if *factor == 0 {
            return Self::ZERO;
        }
        Self { terms: self.terms.iter().map(|(m, c)| (m + monomial, c * factor)).collect() }
    }

    /// The integer must divide every coefficient.
    pub fn divide_integer(&self, divisor: &Integer) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (m.clone(), c.div_exact(divisor))).collect() }
    }

    /// The monomial must divide every term.
    pub fn divide_monomial(&self, divisor: &Monomial) -> Self {
        self.map_monomials(|monomial| monomial.divide(divisor).unwrap_or_default())
    }

    pub fn map_monomials(&self, change: impl Fn(&Monomial) -> Monomial) -> Self {
        Self::from_terms(self.terms.iter().map(|(monomial, c)| (change(monomial), c.clone())))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let lowered = |(monomial, coefficient): &Term| {
            let power = monomial.exponent(variable);
            let lower = monomial.with(variable, power.checked_sub(1)?);
            Some((lower, coefficient * Integer::from(power)))
        };
        Self { terms: self.terms.iter().filter_map(lowered).collect() }
    }

    /// Puts an integer in for a variable.
    pub fn evaluate(&self, variable: usize, value: &Integer, cx: &Context) -> Result<Self> {
        let bits = f64::from(self.degree(variable)) * value.significant_bits() as f64;
        limits::DIGITS.check_estimate(bits * std::f64::consts::LOG10_2)?;
        self.horner(variable, cx, |sum, gap| Ok(sum.scale(&value.pow(u64::from(gap)))))
    }

    /// Puts a polynomial in for a variable.
    pub fn substitute(&self, variable: usize, value: &Self, cx: &Context) -> Result<Self> {
        self.horner(variable, cx, |sum, gap| sum.mul(&value.pow(gap, cx)?, cx))
    }

    fn horner(
        &self,
        variable: usize,
        cx: &Context,
        times_power: impl Fn(&Self, u32) -> Result<Self>,
    ) -> Result<Self> {
        let (mut sum, mut last) = (Self::ZERO, self.degree(variable));
        for (power, coefficient) in self.coefficients(variable).into_iter().rev() {
            cx.poll()?;
            sum = &times_power(&sum, last - power)? + &coefficient;
            last = power;
        }
        times_power(&sum, last)
    }

    fn merge(&self, other: &Self, sign: impl Fn(&Integer) -> Integer) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let (mut left, mut right) = (&self.terms[..], &other.terms[..]);
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
            let term;
            (term, left, right) = match a.0.cmp(&b.0) {
                Ordering::Greater => (a.clone(), after_a, right),
                Ordering::Less => ((b.0.clone(), sign(&b.1)), left, after_b),
                Ordering::Equal => ((a.0.clone(), sign(&b.1) + &a.1), after_a, after_b),
            };
            terms.extend((term.1 != 0).then_some(term));
        }
        terms.extend_from_slice(left);
        terms.extend(right.iter().map(|(monomial, c)| (monomial.clone(), sign(c))));
        Self { terms }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        self.merge(other, Integer::clone)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.merge(other, |coefficient| -coefficient)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        &Polynomial::ZERO - self
    }
}
