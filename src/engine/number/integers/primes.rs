//! Telling primes, by the Baillie-PSW test, to which no exception is known.

use std::sync::LazyLock;

use malachite::base::num::arithmetic::traits::{DivisibleBy, JacobiSymbol, Mod, Parity};
use malachite::base::num::factorization::traits::{IsPrime, IsSquare, Primes};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use malachite::{Integer, Natural};

use super::modular::power;
use super::ring::{Plain, Ring};
use crate::engine::context::Context;
use crate::engine::error::Result;

static SMALL_PRIMES: LazyLock<Vec<u64>> =
    LazyLock::new(|| u64::primes_less_than(&(1 << 20)).collect());

/// The primes that it pays to divide by before testing a number of this length.
fn worth_trying(n: &Natural, effort: u64) -> &'static [u64] {
    let count = (n.significant_bits() * effort) as usize;
    &SMALL_PRIMES[..count.min(SMALL_PRIMES.len())]
}

pub fn is_prime(n: &Natural, cx: &Context) -> Result<bool> {
    if let Ok(small) = u64::try_from(n) {
        return Ok(small.is_prime());
    }
    for &prime in worth_trying(n, 1) {
        cx.poll()?;
        if n.divisible_by(Natural::from(prime)) {
            return Ok(false);
        }
    }
    passes_both_tests(n, cx)
}

/// The least prime above n.
pub fn next_prime(n: &Natural, cx: &Context) -> Result<Natural> {
    let small = u64::try_from(n).ok();
    if let Some(prime) = small.and_then(|n| (n..=u64::MAX).skip(1).find(u64::is_prime)) {
        return Ok(prime.into());
    }
    let mut start = n + Natural::from(1u32);
    loop {
        let mut open = vec![true; (2 * n.significant_bits()).min(1 << 16) as usize];
        for &prime in worth_trying(n, 8) {
            cx.poll()?;
            let past = u64::try_from(&(&start % Natural::from(prime))).unwrap_or(0);
            let multiples = open.iter_mut().skip(((prime - past) % prime) as usize);
            multiples.step_by(prime as usize).for_each(|entry| *entry = false);
        }
        for offset in (0..open.len()).filter(|&offset| open[offset]) {
            let candidate = &start + Natural::from(offset);
            if passes_both_tests(&candidate, cx)? {
                return Ok(candidate);
            }
        }
        start += Natural::from(open.len());
    }
}

fn passes_both_tests(n: &Natural, cx: &Context) -> Result<bool> {
    Ok(n.odd() && passes_fermat(n, cx)? && !n.is_square() && passes_lucas(n, cx)?)
}

/// The strong probable-prime test to base 2.
fn passes_fermat(n: &Natural, cx: &Context) -> Result<bool> {
    let minus_one = n - Natural::from(1u32);
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut x = power(&2u32.into(), &(&minus_one >> twos), n, cx)?;
    if x == 1u32 {
        return Ok(true);
    }
    let ring = Plain::new(n);
    for _ in 0..twos {
        cx.poll()?;
        if x == minus_one {
            return Ok(true);
        }
        x = ring.mul(&x, &x);
    }
    Ok(false)
}

/// The extra strong Lucas test, with Q = 1 and the least P for which P^2 - 4 is no square mod n.
fn passes_lucas(n: &Natural, cx: &Context) -> Result<bool> {
    let signed = Integer::from(n);
    let is_residue = |p: &u64| Integer::from(p * p - 4).mod_op(&signed).jacobi_symbol(&signed) >= 0;
    let p = Natural::from((3..).find(|p| !is_residue(p)).unwrap_or(3));
    let (ring, two) = (Plain::new(n), Natural::from(2u32));
    let double = |v: &Natural| ring.sub(&ring.mul(v, v), &two);
    let plus_one = n + Natural::from(1u32);
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    let odd = plus_one >> twos;
    // V(k) and V(k + 1), for k a growing prefix of the odd part.
    let (mut v, mut next) = (two.clone(), p.clone());
    for bit in (0..odd.significant_bits()).rev() {
        cx.poll()?;
        let between = ring.sub(&ring.mul(&v, &next), &p);
        (v, next) = match odd.get_bit(bit) {
            true => (between, double(&next)),
            false => (double(&v), between),
        };
    }
    let u_is_zero = ring.add(&next, &next) == ring.mul(&p, &v);
    if u_is_zero && (v == two || v == n - &two) {
        return Ok(true);
    }
    for _ in 1..twos {
        cx.poll()?;
        if v == 0u32 {
            return Ok(true);
        }
        v = double(&v);
    }
    Ok(false)
}
