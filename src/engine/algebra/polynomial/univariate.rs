//! Polynomials in one variable over the field of rational functions in the others, where division
//! with a remainder and Euclid's algorithm work.

use super::fraction::Fraction;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;

/// Coefficients with the constant first, and no zeros at the end. It doesn't name its variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Univariate(Vec<Fraction>);

impl Univariate {
    pub const ZERO: Self = Self(Vec::new());

    pub fn new(mut coefficients: Vec<Fraction>) -> Self {
        while coefficients.last().is_some_and(Fraction::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: Fraction) -> Self {
        Self::new(vec![value])
    }

    pub fn of(polynomial: &Polynomial, variable: usize) -> Result<Self> {
        let degree = polynomial.degree(variable) as usize;
        limits::DENSE_DEGREE.check(degree)?;
        let mut coefficients = vec![Fraction::zero(); degree + 1];
        for (power, coefficient) in polynomial.coefficients(variable) {
            coefficients[power as usize] = coefficient.into();
        }
        Ok(Self::new(coefficients))
    }

    /// `None` if the variable is in the denominator.
    pub fn of_fraction(fraction: &Fraction, variable: usize, cx: &Context) -> Result<Option<Self>> {
        if fraction.denominator().contains(variable) {
            return Ok(None);
        }
        let scale = Fraction::from(fraction.denominator().clone()).recip()?;
        Self::of(fraction.numerator(), variable)?.scale(&scale, cx).map(Some)
    }

    pub fn to_fraction(&self, variable: usize, cx: &Context) -> Result<Fraction> {
        let term = |(power, coefficient): (usize, &Fraction)| {
            coefficient.mul(&Polynomial::one().shifted(variable, power as u32).into(), cx)
        };
        Fraction::sum(self.0.iter().enumerate().map(term).collect::<Result<Vec<_>>>()?, cx)
    }

    /// With the constant first.
    pub fn coefficients(&self) -> &[Fraction] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> Fraction {
        self.0.get(power).cloned().unwrap_or_else(Fraction::zero)
    }

    pub fn leading(&self) -> Fraction {
        self.coefficient(self.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// That of zero is 0.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        let powers = 0..self.0.len().max(other.0.len());
        Self::collect(
            powers.map(|power| self.coefficient(power).add(&other.coefficient(power), cx)),
        )
    }

    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.add(&Self(other.0.iter().map(Fraction::neg).collect()), cx)
    }

    pub fn scale(&self, factor: &Fraction, cx: &Context) -> Result<Self> {
        Self::collect(self.0.iter().map(|coefficient| coefficient.mul(factor, cx)))
    }

    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        let mut sums = vec![Fraction::zero(); self.0.len() + other.0.len()];
        for (offset, factor) in self.0.iter().enumerate() {
            add_multiple(&mut sums[offset..], factor, other, cx)?;
        }
        Ok(Self::new(sums))
    }

    pub fn monic(&self, cx: &Context) -> Result<Self> {
        if self.is_zero() { Ok(Self::ZERO) } else { self.scale(&self.leading().recip()?, cx) }
    }

    pub fn derivative(&self, cx: &Context) -> Result<Self> {
        let terms = self.0.iter().zip(0i64..).skip(1);
        Self::collect(terms.map(|(coefficient, power)| coefficient.mul(&power.into(), cx)))
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        let inverse = divisor.leading().recip()?;
        for top in (degree..rest.len()).rev() {
            let factor = rest[top].mul(&inverse, cx)?;
            add_multiple(&mut rest[top - degree..top], &factor.neg(), divisor, cx)?;
            rest[top] = factor;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok((Self::new(quotient), Self::new(rest)))
    }

    /// The monic greatest common divisor `g`, and an `s` with `s*self = g` modulo the other.
    pub fn half_extended_gcd(&self, other: &Self, cx: &Context) -> Result<(Self, Self)> {
        // Monic remainders keep the coefficients short.
        let scaled = |rest: Self, factor: Self| -> Result<(Self, Self)> {
            let inverse = if rest.is_zero() { Fraction::one() } else { rest.leading().recip()? };
            Ok((rest.scale(&inverse, cx)?, factor.scale(&inverse, cx)?))
        };
        let mut earlier = scaled(self.clone(), Self::constant(Fraction::one()))?;
        let mut later = scaled(other.clone(), Self::ZERO)?;
        while !later.0.is_zero() {
            let (quotient, rest) = earlier.0.div_rem(&later.0, cx)?;
            if rest.is_zero() {
                return Ok(later);
            }
            let next = scaled(rest, earlier.1.sub(&quotient.mul(&later.1, cx)?, cx)?)?;
            earlier = std::mem::replace(&mut later, next);
        }
        Ok(earlier)
    }

    /// The `s` of lower degree than the modulus with `s*divisor = self` modulo it. The divisor and
    /// the modulus must be coprime.
    pub fn divide_modulo(&self, divisor: &Self, modulus: &Self, cx: &Context) -> Result<Self> {
        let (common, inverse) = divisor.div_rem(modulus, cx)?.1.half_extended_gcd(modulus, cx)?;
        if common.degree() > 0 {
            return Err(Error::failed("division by zero"));
        }
        Ok(self.div_rem(modulus, cx)?.1.mul(&inverse, cx)?.div_rem(modulus, cx)?.1)
    }

    fn collect(coefficients: impl Iterator<Item = Result<Fraction>>) -> Result<Self> {
        coefficients.collect::<Result<_>>().map(Self::new)
    }
}

fn add_multiple(
    sums: &mut [Fraction],
    factor: &Fraction,
    row: &Univariate,
    cx: &Context,
) -> Result<()> {
    if !factor.is_zero() {
        for (sum, coefficient) in sums.iter_mut().zip(&row.0).filter(|(_, c)| !c.is_zero()) {
            *sum = sum.add(&factor.mul(coefficient, cx)?, cx)?;
        }
    }
    Ok(())
}
