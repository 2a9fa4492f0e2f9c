//! Rational functions in lowest terms.

use malachite::{Integer, Rational};

use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;

/// A quotient of coprime polynomials, whose denominator leads with a positive coefficient. So equal
/// functions are equal values. A polynomial over the rationals has a constant denominator.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Fraction {
    pub fn zero() -> Self {
        Polynomial::ZERO.into()
    }

    pub fn one() -> Self {
        Polynomial::one().into()
    }

    pub fn variable(variable: usize) -> Self {
        Polynomial::variable(variable).into()
    }

    pub fn new(numerator: Polynomial, denominator: Polynomial, cx: &Context) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::failed("division by zero"));
        }
        let (numerator, denominator) = cancel(&numerator, &denominator, cx)?;
        Ok(Self::coprime(numerator, denominator))
    }

    fn coprime(numerator: Polynomial, denominator: Polynomial) -> Self {
        match *denominator.leading_integer() < 0 {
            true => Self { numerator: -&numerator, denominator: -&denominator },
            false => Self { numerator, denominator },
        }
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        let (top, bottom) = (self.numerator.as_constant()?, self.denominator.as_constant()?);
        Some(Rational::from_integers_ref(top, bottom))
    }

    pub fn variables(&self) -> Vec<usize> {
        let degrees = self.numerator.degrees().lcm(&self.denominator.degrees());
        degrees.powers().map(|(variable, _)| variable).collect()
    }

    pub fn neg(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        if self.denominator == other.denominator {
            return Self::new(&self.numerator + &other.numerator, self.denominator.clone(), cx);
        }
        // Only a factor that the denominators share can cancel (Henrici).
        let shared = self.denominator.gcd(&other.denominator, cx)?;
        let left = self.denominator.divide_exact(&shared, cx)?;
        let right = other.denominator.divide_exact(&shared, cx)?;
        let sum = &self.numerator.mul(&right, cx)? + &other.numerator.mul(&left, cx)?;
        limits::POLYNOMIAL_TERMS.check(sum.terms().len())?;
        let (numerator, shared) = cancel(&sum, &shared, cx)?;
        Ok(Self::coprime(numerator, Polynomial::product([&left, &right, &shared], cx)?))
    }

    /// Terms over one denominator are summed in one pass, so a long polynomial takes no longer
    /// than sorting it.
    pub fn sum(terms: impl IntoIterator<Item = Self>, cx: &Context) -> Result<Self> {
        let mut groups = std::collections::BTreeMap::<Polynomial, Vec<Polynomial>>::new();
        for term in terms {
            groups.entry(term.denominator).or_default().push(term.numerator);
        }
        groups.into_iter().try_fold(Self::zero(), |sum, (denominator, numerators)| {
            sum.add(&Self::new(Polynomial::sum(numerators), denominator, cx)?, cx)
        })
    }

    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.add(&other.neg(), cx)
    }

    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, d) = cancel(&self.numerator, &other.denominator, cx)?;
        let (c, b) = cancel(&other.numerator, &self.denominator, cx)?;
        Ok(Self::coprime(a.mul(&c, cx)?, b.mul(&d, cx)?))
    }

    pub fn recip(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::failed("division by zero"));
        }
        Ok(Self::coprime(self.denominator.clone(), self.numerator.clone()))
    }

    pub fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.mul(&other.recip()?, cx)
    }

    pub fn pow(&self, count: i64, cx: &Context) -> Result<Self> {
        let size = u32::try_from(count.unsigned_abs());
        let size = size.map_err(|_| limits::SPARSE_DEGREE.exceeded())?;
        let power = Self::coprime(self.numerator.pow(size, cx)?, self.denominator.pow(size, cx)?);
        if count < 0 { power.recip() } else { Ok(power) }
    }

    pub fn derivative(&self, variable: usize, cx: &Context) -> Result<Self> {
        let (top, bottom) = (&self.numerator, &self.denominator);
        let (slope, rest) = cancel(&bottom.derivative(variable), bottom, cx)?;
        let numerator = &top.derivative(variable).mul(&rest, cx)? - &top.mul(&slope, cx)?;
        Self::new(numerator, bottom.mul(&rest, cx)?, cx)
    }

    /// Puts a fraction in for a variable. It fails if the denominator becomes zero.
    pub fn substitute(&self, variable: usize, value: &Self, cx: &Context) -> Result<Self> {
        let degree = self.numerator.degree(variable).max(self.denominator.degree(variable));
        if degree == 0 {
            return Ok(self.clone());
        }
        let cleared = |polynomial: &Polynomial| {
            let mut parts = Vec::new();
            for (power, coefficient) in polynomial.coefficients(variable) {
                let top = value.numerator.pow(power, cx)?;
                let bottom = value.denominator.pow(degree - power, cx)?;
                parts.push(Polynomial::product([&coefficient, &top, &bottom], cx)?);
            }
            Ok(Polynomial::sum(parts))
        };
        Self::new(cleared(&self.numerator)?, cleared(&self.denominator)?, cx)
    }
}

/// Both, divided by their greatest common divisor. The second is not zero.
fn cancel(a: &Polynomial, b: &Polynomial, cx: &Context) -> Result<(Polynomial, Polynomial)> {
    if b.is_one() {
        return Ok((a.clone(), b.clone()));
    }
    let common = a.gcd(b, cx)?;
    Ok((a.divide_exact(&common, cx)?, b.divide_exact(&common, cx)?))
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::one() }
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        let is_positive = value >= 0u32;
        let (top, bottom) = value.into_numerator_and_denominator();
        let numerator = Polynomial::constant(Integer::from_sign_and_abs(is_positive, top));
        Self { numerator, denominator: Polynomial::constant(bottom) }
    }
}

impl From<i64> for Fraction {
    fn from(value: i64) -> Self {
        Polynomial::constant(value).into()
    }
}
