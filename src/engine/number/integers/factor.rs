//! Factoring: trial division, then Pollard's rho, then elliptic curves.

use std::collections::BTreeMap;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd};
use malachite::base::num::factorization::traits::{ExpressAsPower, Factor, Primes, RemovePower};
use malachite::base::num::logic::traits::SignificantBits;

use super::curve;
use super::primes::is_prime;
use super::ring::{Montgomery, Plain, Ring};
use crate::engine::context::Context;
use crate::engine::error::Result;

/// The prime factors of a positive integer, each with its exponent.
pub fn factor(n: &Natural, cx: &Context) -> Result<BTreeMap<Natural, u64>> {
    let mut factors = BTreeMap::new();
    let mut rest = n.clone();
    if n.limb_count() > 1 {
        let bound = (8 * n.significant_bits()).min(1 << 24);
        for prime in u64::primes_less_than(&bound).map(Natural::from) {
            cx.poll()?;
            if rest.limb_count() <= 1 {
                break;
            }
            if (&rest).divisible_by(&prime) {
                let exponent;
                (rest, exponent) = rest.remove_power(&prime);
                factors.insert(prime, exponent);
            }
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((part, exponent)) = pending.pop() {
        if let Ok(small) = u64::try_from(&part) {
            for (prime, count) in small.factor() {
                *factors.entry(prime.into()).or_default() += exponent * u64::from(count);
            }
        } else if is_prime(&part, cx)? {
            *factors.entry(part).or_default() += exponent;
        } else if let Some((root, degree)) = part.express_as_power() {
            pending.push((root, exponent * degree));
        } else {
            let divisor = divisor(&part, cx)?;
            pending.push((part.div_exact(&divisor), exponent));
            pending.push((divisor, exponent));
        }
    }
    Ok(factors)
}

/// A proper divisor of an odd composite that is no power.
fn divisor(n: &Natural, cx: &Context) -> Result<Natural> {
    match n.limb_count() {
        ..=2 => search(&Montgomery::<2>::new(n), cx),
        3 => search(&Montgomery::<3>::new(n), cx),
        4 => search(&Montgomery::<4>::new(n), cx),
        5..=6 => search(&Montgomery::<6>::new(n), cx),
        _ => search(&Plain::new(n), cx),
    }
}

fn search(ring: &impl Ring, cx: &Context) -> Result<Natural> {
    let is_proper = |divisor: &Natural| *divisor != 1u32 && divisor != ring.modulus();
    let mut found = rho(ring, cx)?;
    let mut attempt = 0;
    while !is_proper(&found) {
        found = curve::try_curve(ring, attempt, cx)?;
        attempt += 1;
    }
    Ok(found)
}

/// A short run of Brent's form of the rho method, which finds factors of up to about nine digits.
/// Curves would find all of those at once, and so not separate them.
fn rho<R: Ring>(ring: &R, cx: &Context) -> Result<Natural> {
    const BATCH: u32 = 32;
    let one = ring.element(&1u32.into());
    let (mut hare, mut product) = (ring.element(&2u32.into()), one.clone());
    let mut tortoise = hare.clone();
    for step in 1..=1u32 << 15 {
        hare = ring.add(&ring.mul(&hare, &hare), &one);
        product = ring.mul(&product, &ring.sub(&hare, &tortoise));
        if step.is_power_of_two() {
            tortoise = hare.clone();
        }
        // The earliest steps find the smallest factors, which a batch would lump together.
        if step % BATCH == 0 || step < 16 * BATCH {
            cx.poll()?;
            let common = ring.associate(&product).gcd(ring.modulus());
            if common != 1u32 {
                return Ok(common);
            }
        }
    }
    Ok(1u32.into())
}
