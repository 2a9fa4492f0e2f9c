//! Products of powers of variables, and their packing into one machine integer.

use std::ops::Add;

/// The exponent of each variable, with no zeros at the end. The order is lexicographic, and
/// variable 0 counts most.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Vec<u32>);

impl Monomial {
    pub const ONE: Self = Self(Vec::new());

    pub fn new(mut exponents: Vec<u32>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::ONE.with(variable, exponent)
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    /// Each variable that occurs, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.0.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0)
    }

    pub fn total_degree(&self) -> u32 {
        self.0.iter().sum()
    }

    /// The same, but for one exponent.
    pub fn with(&self, variable: usize, exponent: u32) -> Self {
        let mut exponents = self.0.clone();
        exponents.resize(exponents.len().max(variable + 1), 0);
        exponents[variable] = exponent;
        Self::new(exponents)
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.powers().all(|(variable, exponent)| exponent <= other.exponent(variable))
    }

    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        divisor.divides(self).then(|| self.zip(divisor, |a, b| a - b))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.zip(other, u32::min)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.zip(other, u32::max)
    }

    pub fn pow(&self, count: u32) -> Self {
        Self::new(self.0.iter().map(|exponent| exponent * count).collect())
    }

    fn zip(&self, other: &Self, join: impl Fn(u32, u32) -> u32) -> Self {
        let variables = 0..self.0.len().max(other.0.len());
        Self::new(variables.map(|at| join(self.exponent(at), other.exponent(at))).collect())
    }
}

/// The exponents add, so this is the product.
impl Add for &Monomial {
    type Output = Monomial;

    fn add(self, other: Self) -> Monomial {
        self.zip(other, |a, b| a + b)
    }
}

/// A form of monomials that keeps their order, and in which they can be multiplied.
pub(super) trait Encoding {
    type Key: Ord;

    fn encode(&self, monomial: &Monomial) -> Self::Key;
    fn decode(&self, key: Self::Key) -> Monomial;
    fn times(a: &Self::Key, b: &Self::Key) -> Self::Key;
}

/// Exponents as the digits of one number, so that a product of monomials is one addition.
pub(super) struct Packing {
    /// What a unit of each exponent is worth.
    weights: Vec<u64>,
    /// One more than the largest key.
    pub volume: u64,
}

impl Packing {
    /// For the divisors of a monomial, if they are few enough to number.
    pub fn below(bound: &Monomial) -> Option<Self> {
        let (mut weights, mut volume) = (vec![0; bound.0.len()], 1u64);
        for (weight, &exponent) in weights.iter_mut().zip(&bound.0).rev() {
            *weight = volume;
            volume = volume.checked_mul(u64::from(exponent) + 1)?;
        }
        Some(Self { weights, volume })
    }
}

impl Encoding for Packing {
    type Key = u64;

    fn encode(&self, monomial: &Monomial) -> u64 {
        let digits = monomial.0.iter().zip(&self.weights);
        digits.map(|(&exponent, weight)| u64::from(exponent) * weight).sum()
    }

    fn decode(&self, mut key: u64) -> Monomial {
        let digit = |weight: &u64| {
            let exponent = key / weight;
            key %= weight;
            exponent as u32
        };
        Monomial::new(self.weights.iter().map(digit).collect())
    }

    fn times(a: &u64, b: &u64) -> u64 {
        a + b
    }
}

/// For monomials in too many variables to pack.
pub(super) struct Unpacked;

impl Encoding for Unpacked {
    type Key = Monomial;

    fn encode(&self, monomial: &Monomial) -> Monomial {
        monomial.clone()
    }

    fn decode(&self, key: Monomial) -> Monomial {
        key
    }

    fn times(a: &Monomial, b: &Monomial) -> Monomial {
        a + b
    }
}
