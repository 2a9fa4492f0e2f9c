//! Factoring in one variable: modulo a prime, then modulo its power, then over the integers.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::factorization::traits::IsPrime;

use super::recombine;
use crate::engine::algebra::polynomial::dense::Dense;
use crate::engine::algebra::polynomial::modular::{ByDegree, Field, degree};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// So many primes are tried, to find one with few factors and to rule out degrees.
const PRIMES: usize = 5;

/// The irreducible factors of a square-free primitive polynomial that x doesn't divide.
pub fn factors(polynomial: &Dense, cx: &Context) -> Result<Vec<Dense>> {
    limits::FACTOR_DEGREE.check(polynomial.degree())?;
    let powers = polynomial.coefficients().iter().enumerate().filter(|(_, c)| **c != 0);
    let mut stride = powers.fold(0, |stride: usize, (power, _)| stride.gcd(power)).max(1);
    // A polynomial in x^k is factored as one in x, and then again for each prime in k. That keeps
    // apart the many factors that x^n - 1 has modulo any prime.
    let deflated = Dense::new(polynomial.coefficients().iter().step_by(stride).cloned().collect());
    let mut found = split(&deflated, cx)?;
    while let Some(prime) = (2..=stride).find(|prime| stride % prime == 0) {
        stride /= prime;
        let parts = found.iter().map(|factor| split(&inflated(factor, prime), cx));
        found = parts.collect::<Result<Vec<_>>>()?.concat();
    }
    Ok(found)
}

fn inflated(polynomial: &Dense, stride: usize) -> Dense {
    let mut coefficients = vec![Integer::ZERO; polynomial.degree() * stride + 1];
    for (slot, c) in coefficients.iter_mut().step_by(stride).zip(polynomial.coefficients()) {
        *slot = c.clone();
    }
    Dense::new(coefficients)
}

fn split(polynomial: &Dense, cx: &Context) -> Result<Vec<Dense>> {
    let size = polynomial.degree();
    let slope = polynomial.derivative();
    // Whether a true factor could have each degree.
    let mut possible = vec![true; size + 1];
    let mut images: Vec<ByDegree> = Vec::new();
    let mut fields = (3u64..).filter(u64::is_prime).map(Field);
    while possible[1..size].contains(&true) {
        if images.len() == PRIMES
            && let Some(best) = images.iter().min_by_key(|image| image.degrees().count())
        {
            return recombine::true_factors(
                polynomial,
                best.field,
                &best.factors(cx)?,
                &possible,
                cx,
            );
        }
        let Some(field) = fields.next() else { break };
        let image = field.of(polynomial);
        if degree(&image) < size || degree(&field.gcd(&image, &field.of(&slope), cx)?) > 0 {
            continue;
        }
        let image = ByDegree::new(field, &field.monic(&image), cx)?;
        let mut sums = vec![false; size + 1];
        sums[0] = true;
        for step in image.degrees() {
            (step..=size).rev().for_each(|sum| sums[sum] |= sums[sum - step]);
        }
        possible.iter_mut().zip(sums).for_each(|(is_possible, is_sum)| *is_possible &= is_sum);
        images.push(image);
    }
    Ok(vec![polynomial.clone()])
}
