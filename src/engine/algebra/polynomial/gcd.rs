//! Greatest common divisors. Images modulo a prime settle most pairs. The rest are evaluated at a
//! large integer (Char, Geddes and Gonnet's heuristic), or failing that go through subresultants.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::One;

use super::dense::balanced;
use super::modular::{Field, degree};
use super::monomial::Monomial;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

const FIELD: Field = Field(16_777_213);
/// The heuristic gives up on integers longer than this.
const MAX_BITS: f64 = 4e6;
const ATTEMPTS: u64 = 4;

impl Polynomial {
    /// The greatest common divisor over the integers. It leads with a positive coefficient.
    pub fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        cx.poll()?;
        if self.is_zero() || other.is_zero() {
            return Ok((self + other).with_positive_lead());
        }
        let content = integer_gcd(&self.content(), &other.content());
        if self.is_constant() || other.is_constant() {
            return Ok(Self::constant(content));
        }
        let monomials = (self.common_monomial(), other.common_monomial());
        let a = self.primitive().divide_monomial(&monomials.0);
        let b = other.primitive().divide_monomial(&monomials.1);
        Ok(primitive_gcd(&a, &b, cx)?.times_term(&monomials.0.gcd(&monomials.1), &content))
    }

    pub fn lcm(&self, other: &Self, cx: &Context) -> Result<Self> {
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        Ok(self.divide_exact(&self.gcd(other, cx)?, cx)?.mul(other, cx)?.with_positive_lead())
    }

    /// The greatest common divisor of its coefficients in one variable.
    pub fn content_in(&self, variable: usize, cx: &Context) -> Result<Self> {
        gcd_of_all(self.coefficients(variable).into_values().collect(), cx)
    }

    /// It divided by its content in one variable, with a positive lead.
    pub fn primitive_in(&self, variable: usize, cx: &Context) -> Result<Self> {
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        Ok(self.divide_exact(&self.content_in(variable, cx)?, cx)?.with_positive_lead())
    }
}

fn integer_gcd(a: &Integer, b: &Integer) -> Integer {
    a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into()
}

fn gcd_of_all(mut parts: Vec<Polynomial>, cx: &Context) -> Result<Polynomial> {
    parts.sort_by_key(|part| part.terms.len());
    let mut common = Polynomial::ZERO;
    for part in &parts {
        if common.is_one() {
            break;
        }
        common = common.gcd(part, cx)?;
    }
    Ok(common)
}

/// Of two primitive polynomials that no variable divides.
fn primitive_gcd(a: &Polynomial, b: &Polynomial, cx: &Context) -> Result<Polynomial> {
    if a == b {
        return Ok(a.clone());
    }
    let shared = a.degrees().gcd(&b.degrees());
    let bound = degree_bound(a, b, &shared, cx)?;
    if bound.is_one() {
        return Ok(Polynomial::one());
    }
    for (small, large) in [(a, b), (b, a)] {
        if small.degrees() == bound && large.divide(small, cx)?.is_some() {
            return Ok(small.clone());
        }
    }
    let all = a.degrees().lcm(&b.degrees());
    if let Some((absent, _)) = all.powers().find(|&(variable, _)| bound.exponent(variable) == 0) {
        let parts = [a, b].into_iter().flat_map(|it| it.coefficients(absent).into_values());
        return gcd_of_all(parts.collect(), cx);
    }
    if let Some(common) = heuristic(a, b, cx)? {
        return Ok(common);
    }
    let main = all.powers().min_by_key(|&(_, degree)| degree).map_or(0, |(variable, _)| variable);
    let content = a.content_in(main, cx)?.gcd(&b.content_in(main, cx)?, cx)?;
    let last = a.subresultants(b, main, cx)?.pop().unwrap_or_default();
    last.primitive_in(main, cx)?.mul(&content, cx)
}

/// A monomial that bounds the divisor's degree in each variable. An image whose leading
/// coefficient survives can only have gained common factors.
fn degree_bound(
    a: &Polynomial,
    b: &Polynomial,
    shared: &Monomial,
    cx: &Context,
) -> Result<Monomial> {
    let all = a.degrees().lcm(&b.degrees());
    let mut random = fastrand::Rng::with_seed(1);
    let count = all.powers().last().map_or(0, |(variable, _)| variable + 1);
    let point: Vec<u64> = (0..count).map(|_| random.u64(1..FIELD.0)).collect();
    let mut bound = shared.clone();
    for (variable, _) in shared.powers() {
        limits::DENSE_DEGREE.check(all.exponent(variable) as usize)?;
        let images = [a, b].map(|it| FIELD.image(it, variable, &point));
        let is_whole = |image: &[u64], of: &Polynomial| degree(image) as u32 == of.degree(variable);
        if is_whole(&images[0], a) || is_whole(&images[1], b) {
            let common = degree(&FIELD.gcd(&images[0], &images[1], cx)?) as u32;
            bound = bound.with(variable, common.min(shared.exponent(variable)));
        }
    }
    Ok(bound)
}

/// Reads the divisor from the digits of the divisor of two values. With a base beyond twice the
/// coefficients, a candidate that divides both is the greatest.
fn heuristic(a: &Polynomial, b: &Polynomial, cx: &Context) -> Result<Option<Polynomial>> {
    let degrees = a.degrees().lcm(&b.degrees());
    let content = integer_gcd(&a.content(), &b.content());
    let Some((variable, _)) = degrees.powers().next() else {
        return Ok(Some(Polynomial::constant(content)));
    };
    let (a, b) = (a.primitive(), b.primitive());
    let volume: f64 = degrees.powers().map(|(_, degree)| f64::from(degree) + 1.0).product();
    let mut bits = a.bits().max(b.bits()) + 6;
    for attempt in 0..ATTEMPTS {
        if volume * bits as f64 > MAX_BITS {
            break;
        }
        let base = (Integer::ONE << bits) + Integer::from(2 * attempt + 3);
        let values = (a.evaluate(variable, &base, cx)?, b.evaluate(variable, &base, cx)?);
        let Some(value) = heuristic(&values.0, &values.1, cx)? else {
            break;
        };
        let candidate = from_digits(&value, variable, &base, cx)?.primitive();
        if a.divide(&candidate, cx)?.is_some() && b.divide(&candidate, cx)?.is_some() {
            return Ok(Some(candidate.scale(&content)));
        }
        bits += bits / 2 + 5;
    }
    Ok(None)
}

fn from_digits(
    value: &Polynomial,
    variable: usize,
    base: &Integer,
    cx: &Context,
) -> Result<Polynomial> {
    let mut terms = Vec::new();
    for (monomial, coefficient) in value.terms() {
        let (mut rest, mut power) = (coefficient.clone(), 0);
        while rest != 0 {
            cx.poll()?;
            let digit = balanced(&rest, base);
            rest = (rest - &digit).div_exact(base);
            terms.push((monomial.with(variable, power), digit));
            power += 1;
        }
    }
    Ok(Polynomial::from_terms(terms))
}
