//! Polynomials in one variable with integer coefficients, as an array.

use malachite::base::num::arithmetic::traits::{DivExact, DivRem, Gcd, Mod, Sign, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::SciMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use std::cmp::Ordering;

use super::monomial::Monomial;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// Malachite's polynomial, with what factoring and finding roots need beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense(IntegerPolynomial);

/// The binary logarithm, or 0 for zero.
pub(super) fn log2(value: &Natural) -> f64 {
    if *value == 0u32 {
        return 0.0;
    }
    let (mantissa, exponent): (f64, u64) = value.sci_mantissa_and_exponent();
    mantissa.log2() + exponent as f64
}

/// The residue that is nearest to zero.
pub(super) fn balanced(value: &Integer, modulus: &Integer) -> Integer {
    let residue = value.mod_op(modulus);
    if &residue << 1u32 > *modulus { residue - modulus } else { residue }
}

impl Dense {
    /// From the coefficients, with the constant first.
    pub fn new(coefficients: Vec<Integer>) -> Self {
        Self(IntegerPolynomial::from_coefficients_asc(coefficients))
    }

    pub fn constant(value: Integer) -> Self {
        Self::new(vec![value])
    }

    /// The polynomial must have no other variable.
    pub fn of(polynomial: &Polynomial, variable: usize) -> Result<Self> {
        let degree = polynomial.degree(variable) as usize;
        limits::DENSE_DEGREE.check(degree)?;
        let mut coefficients = vec![Integer::ZERO; degree + 1];
        for (monomial, coefficient) in polynomial.terms() {
            coefficients[monomial.exponent(variable) as usize] = coefficient.clone();
        }
        Ok(Self::new(coefficients))
    }

    pub fn sparse(&self, variable: usize) -> Polynomial {
        let filled = self.coefficients().iter().enumerate().rev().filter(|(_, c)| **c != 0);
        let terms = filled.map(|(power, c)| (Monomial::power(variable, power as u32), c.clone()));
        Polynomial { terms: terms.collect() }
    }

    /// With the constant first.
    pub fn coefficients(&self) -> &[Integer] {
        self.0.coefficients_asc()
    }

    pub fn coefficient(&self, power: usize) -> &Integer {
        self.0.coefficient(power as u64)
    }

    pub fn degree(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
    }

    pub fn leading(&self) -> &Integer {
        self.coefficient(self.degree())
    }

    pub fn bits(&self) -> u64 {
        self.coefficients().iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
    }

    pub fn map(&self, change: impl Fn(usize, &Integer) -> Integer) -> Self {
        let coefficients = self.coefficients().iter().enumerate();
        Self::new(coefficients.map(|(power, c)| change(power, c)).collect())
    }

    pub fn add(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    pub fn sub(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0)
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    pub fn derivative(&self) -> Self {
        let coefficients = self.coefficients().iter().enumerate().skip(1);
        Self::new(coefficients.map(|(power, c)| c * Integer::from(power)).collect())
    }

    /// With no common factor in its coefficients, and the leading one positive.
    pub fn primitive(&self) -> Self {
        let sizes = self.coefficients().iter().map(Integer::unsigned_abs_ref);
        let content = sizes.fold(Natural::ZERO, |content, size| content.gcd(size));
        let content = Integer::from_sign_and_abs(*self.leading() >= 0, content);
        self.map(|_, coefficient| coefficient.div_exact(&content))
    }

    /// With each coefficient replaced by its residue that is nearest to zero.
    pub(super) fn reduced(&self, modulus: &Integer) -> Self {
        self.map(|_, coefficient| balanced(coefficient, modulus))
    }

    /// The quotient and remainder by a monic polynomial, modulo a number.
    pub(super) fn div_rem_modulo(
        &self,
        monic: &Self,
        modulus: &Integer,
        cx: &Context,
    ) -> Result<(Self, Self)> {
        let (mut rest, degree) = (self.coefficients().to_vec(), monic.degree());
        for top in (degree..rest.len()).rev() {
            cx.poll()?;
            let factor = balanced(&rest[top], modulus);
            subtract_multiple(&mut rest[top - degree..top], &factor, monic);
            rest[top] = factor;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok((Self::new(quotient), Self::new(rest).reduced(modulus)))
    }

    /// The quotient, if the divisor goes into it exactly. The divisor is not zero.
    pub fn divide(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        let (mut rest, degree) = (self.coefficients().to_vec(), divisor.degree());
        let max_bits = self.bits() + rest.len() as u64 + 16;
        for top in (degree..rest.len()).rev() {
            cx.poll()?;
            let (factor, remainder) = (&rest[top]).div_rem(divisor.leading());
            if remainder != 0 || factor.significant_bits() > max_bits {
                return Ok(None);
            }
            subtract_multiple(&mut rest[top - degree..top], &factor, divisor);
            rest[top] = factor;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok(rest.iter().all(|c| *c == 0).then(|| Self::new(quotient)))
    }

    /// The sign of its value at a fraction.
    pub fn sign_at(&self, x: &Rational, cx: &Context) -> Result<Ordering> {
        let numerator = Integer::from_sign_and_abs_ref(*x >= 0u32, x.numerator_ref());
        let denominator = Integer::from(x.denominator_ref());
        let (mut sum, mut scale) = (Integer::ZERO, Integer::ONE);
        for coefficient in self.coefficients().iter().rev() {
            cx.poll()?;
            sum = sum * &numerator + coefficient * &scale;
            scale *= &denominator;
        }
        Ok(sum.sign())
    }

    /// The binary logarithm of a bound on the size of every complex root (Fujiwara's).
    pub(super) fn log2_root_bound(&self) -> f64 {
        let leading = log2(self.leading().unsigned_abs_ref());
        let lower = self.coefficients().iter().rev().enumerate().skip(1).filter(|(_, c)| **c != 0);
        let sizes = lower.map(|(gap, c)| (log2(c.unsigned_abs_ref()) - leading) / gap as f64);
        sizes.reduce(f64::max).unwrap_or(0.0) + 1.01
    }
}

fn subtract_multiple(target: &mut [Integer], factor: &Integer, divisor: &Dense) {
    if *factor != 0 {
        for (slot, coefficient) in target.iter_mut().zip(divisor.coefficients()) {
            slot.sub_mul_assign(factor, coefficient);
        }
    }
}
