//! Exact division and pseudo-division of sparse polynomials.

use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRem, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;

use super::monomial::{Encoding, Monomial, Packing, Unpacked};
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;

impl Polynomial {
    /// The quotient, if the divisor goes into it exactly over the integers.
    pub fn divide(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Ok(None);
        }
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let degrees = self.degrees();
        let Some(bound) = degrees.divide(&divisor.degrees()) else {
            return Ok(None);
        };
        match Packing::below(&degrees) {
            Some(packing) => long_division(self, divisor, &bound, &packing, cx),
            None => long_division(self, divisor, &bound, &Unpacked, cx),
        }
    }

    /// The quotient by what is known to be a factor.
    pub fn divide_exact(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        let inexact = || Error::failed("a division of polynomials left a remainder");
        self.divide(divisor, cx)?.ok_or_else(inexact)
    }

    /// The remainder in one variable, after multiplying by the divisor's leading coefficient once
    /// for each term that the quotient could have. The divisor must contain the variable.
    pub fn pseudo_remainder(&self, divisor: &Self, variable: usize, cx: &Context) -> Result<Self> {
        let degree = divisor.degree(variable);
        let leading = divisor.leading_coefficient(variable);
        let mut owed = (self.degree(variable) + 1).saturating_sub(degree);
        limits::DENSE_DEGREE.check(owed as usize)?;
        let mut rest = self.clone();
        while !rest.is_zero() && rest.degree(variable) >= degree {
            let top = rest.leading_coefficient(variable);
            let top = top.shifted(variable, rest.degree(variable) - degree);
            rest = &rest.mul(&leading, cx)? - &top.mul(divisor, cx)?;
            owed -= 1;
        }
        rest.mul(&leading.pow(owed, cx)?, cx)
    }
}

/// Every monomial of a true quotient divides `bound`, which keeps the packed products in range.
fn long_division<E: Encoding>(
    dividend: &Polynomial,
    divisor: &Polynomial,
    bound: &Monomial,
    encoding: &E,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let (leading, lead) = &divisor.terms[0];
    let tail: Vec<_> = divisor.terms[1..].iter().map(|(m, c)| (encoding.encode(m), c)).collect();
    let mut rest: BTreeMap<E::Key, Integer> =
        dividend.terms.iter().map(|(m, c)| (encoding.encode(m), c.clone())).collect();
    // Mignotte's bound on a factor's coefficients ends a division that is running away.
    let max_bits = dividend.bits() + u64::from(bound.total_degree()) + 64;
    let mut terms = Vec::new();
    while let Some((key, coefficient)) = rest.pop_last() {
        if coefficient == 0 {
            continue;
        }
        cx.poll()?;
        let Some(monomial) = encoding.decode(key).divide(leading).filter(|m| m.divides(bound))
        else {
            return Ok(None);
        };
        let (factor, remainder) = coefficient.div_rem(lead);
        if remainder != 0 || factor.significant_bits() > max_bits {
            return Ok(None);
        }
        let outer = encoding.encode(&monomial);
        for (key, c) in &tail {
            rest.entry(E::times(&outer, key)).or_default().sub_mul_assign(&factor, *c);
        }
        terms.push((monomial, factor));
        limits::POLYNOMIAL_TERMS.check(terms.len())?;
    }
    Ok(Some(Polynomial { terms }))
}
