//! Arithmetic modulo a prime that fits in a machine word.

use malachite::base::num::arithmetic::traits::ModInverse;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural};

/// The integers modulo a prime. Its residues are plain words, from 0 to below the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField(u64);

/// A residue with its share of the prime, which spares a division in each product (Shoup's method).
#[derive(Clone, Copy)]
pub struct Multiplier(u64, u64);

impl PrimeField {
    /// Every prime is below 2 to this power, so that twice a residue fits in a signed word.
    pub const BITS: u32 = 62;

    /// Those of the primes below a bound, from the largest down.
    pub fn below(bound: u64) -> impl Iterator<Item = Self> {
        (2..bound.min(1 << Self::BITS)).rev().filter(u64::is_prime).map(Self)
    }

    /// Those of the largest primes, from the largest down.
    pub fn largest() -> impl Iterator<Item = Self> {
        Self::below(u64::MAX)
    }

    pub fn prime(self) -> u64 {
        self.0
    }

    pub fn of_natural(self, value: &Natural) -> u64 {
        let step = |rest: u64, limb: u64| {
            (((u128::from(rest) << 64) | u128::from(limb)) % u128::from(self.0)) as u64
        };
        value.limbs().rev().fold(0, step)
    }

    pub fn of_integer(self, value: &Integer) -> u64 {
        let size = self.of_natural(value.unsigned_abs_ref());
        if *value < 0u32 { self.neg(size) } else { size }
    }

    pub fn of_i64(self, value: i64) -> u64 {
        let size = match value.unsigned_abs() {
            size if size < self.0 => size,
            size => size % self.0,
        };
        if value < 0 { self.neg(size) } else { size }
    }

    #[inline(always)]
    fn reduced(self, below_twice: u64) -> u64 {
        below_twice.min(below_twice.wrapping_sub(self.0))
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.reduced(a + b)
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.reduced(self.0 - a)
    }

    /// One product. For many by the same factor, [`times`](Self::times) is far quicker.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    pub fn multiplier(self, residue: u64) -> Multiplier {
        Multiplier(residue, ((u128::from(residue) << 64) / u128::from(self.0)) as u64)
    }

    #[inline(always)]
    pub fn times(self, Multiplier(factor, share): Multiplier, x: u64) -> u64 {
        let quotient = ((u128::from(share) * u128::from(x)) >> 64) as u64;
        self.reduced(factor.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(self.0)))
    }

    /// Adds a multiple of one row of residues to another.
    #[inline]
    pub fn add_multiple(self, row: &mut [u64], factor: u64, other: &[u64]) {
        let factor = self.multiplier(factor);
        for (x, &y) in row.iter_mut().zip(other) {
            *x = self.add(*x, self.times(factor, y));
        }
    }

    /// The residue must not be zero.
    pub fn inverse(self, residue: u64) -> u64 {
        residue.mod_inverse(self.0).unwrap_or_default()
    }
}
