//! Products and powers of sparse polynomials, each judged against the limits before it is made.

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};

use super::dense::{Dense, log2};
use super::monomial::{Encoding, Monomial, Packing, Unpacked};
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// The most slots in an array with one for every monomial that a product might have.
const MAX_SLOTS: u64 = 1 << 22;
/// What a product of two terms costs in a tree, as a multiple of its cost in machine integers.
const TREE_COST: f64 = 100.0;
const BIG_COST: f64 = 20.0;

impl Polynomial {
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        cx.poll()?;
        let (short, long) =
            if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        match &short.terms[..] {
            [] => return Ok(Self::ZERO),
            [(monomial, factor)] if monomial.is_one() => {
                check_digits(long.terms.len() as f64, (short.bits() + long.bits()) as f64)?;
                return Ok(long.scale(factor));
            }
            _ => {}
        }
        let bound = &short.degrees() + &long.degrees();
        check_degrees(&bound, 1)?;
        let bits = (short.bits() + long.bits()) as f64;
        check_digits(long.terms.len() as f64, bits)?;
        if let [(monomial, factor)] = &short.terms[..] {
            return Ok(long.times_term(monomial, factor));
        }
        let products = short.terms.len() as f64 * long.terms.len() as f64;
        let limbs = (short.bits() * long.bits()) as f64 / 4096.0;
        let Some(packing) = Packing::below(&bound) else {
            limits::POLYNOMIAL_WORK.check_estimate(products * (4.0 * TREE_COST + limbs))?;
            return in_tree(short, long, &Unpacked, cx);
        };
        if packing.volume > MAX_SLOTS || packing.volume as f64 > 16.0 * products {
            limits::POLYNOMIAL_WORK.check_estimate(products * (TREE_COST + limbs))?;
            return in_tree(short, long, &packing, cx);
        }
        if short.bits().max(long.bits()) < 64 && bits + (short.terms.len() as f64).log2() < 126.0 {
            limits::POLYNOMIAL_WORK.check_estimate(products)?;
            let narrow = |c: &Integer| i64::try_from(c).unwrap_or_default();
            let add = |sum: &mut i128, a: &i64, b: &i64| *sum += i128::from(*a) * i128::from(*b);
            return in_array(short, long, &packing, narrow, add, cx);
        }
        if let [(variable, _)] = bound.powers().collect::<Vec<_>>()[..]
            && packing.volume as f64 <= products / 16.0
            && packing.volume <= limits::DENSE_DEGREE.max as u64
        {
            check_digits(packing.volume as f64, bits)?;
            let product = Dense::of(short, variable)?.mul(&Dense::of(long, variable)?);
            return Ok(product.sparse(variable));
        }
        limits::POLYNOMIAL_WORK.check_estimate(products * (BIG_COST + limbs))?;
        let add = |sum: &mut Integer, a: &Integer, b: &Integer| sum.add_mul_assign(a, b);
        in_array(short, long, &packing, Integer::clone, add, cx)
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>, cx: &Context) -> Result<Self> {
        factors.into_iter().try_fold(Self::one(), |product, factor| product.mul(factor, cx))
    }

    pub fn pow(&self, count: u32, cx: &Context) -> Result<Self> {
        let ((first, leading), rest) = match (count, self.terms.split_first()) {
            (0, _) => return Ok(Self::one()),
            (1, _) | (_, None) => return Ok(self.clone()),
            (_, Some(parts)) => parts,
        };
        let degrees = self.degrees();
        check_degrees(&degrees, count)?;
        let terms = self.terms_in_power(count);
        limits::POLYNOMIAL_TERMS.check_estimate(terms)?;
        let norm = self.terms.iter().map(|(_, c)| c.unsigned_abs_ref()).sum();
        check_digits(terms, f64::from(count) * log2(&norm))?;
        if rest.is_empty() {
            return Ok(Self::term(first.pow(count), leading.pow(u64::from(count))));
        }
        if count == 2 {
            return self.mul(self, cx);
        }
        if rest.len() > 1 && terms < self.choices(count) / 8.0 {
            // Many products fall on one monomial, so the binomial theorem would save nothing.
            let half = self.pow(count / 2, cx)?;
            let square = half.mul(&half, cx)?;
            return if count % 2 == 1 { square.mul(self, cx) } else { Ok(square) };
        }
        let rest = Self { terms: rest.to_vec() };
        let (mut power, mut parts) = (Self::one(), Vec::new());
        let mut factor = leading.pow(u64::from(count));
        for taken in 0..=count {
            parts.push(power.times_term(&first.pow(count - taken), &factor));
            if taken < count {
                power = power.mul(&rest, cx)?;
                factor *= Integer::from(count - taken);
                factor = factor.div_exact(leading * Integer::from(taken + 1));
            }
        }
        Ok(Self::sum(parts))
    }

    /// The ways to pick so many of its terms, with repeats.
    fn choices(&self, count: u32) -> f64 {
        binomial(f64::from(count), self.terms.len() - 1)
    }

    /// A bound on the terms of a power.
    fn terms_in_power(&self, count: u32) -> f64 {
        let degrees = self.degrees();
        let side = |(_, degree): (usize, u32)| f64::from(degree) * f64::from(count) + 1.0;
        let in_box: f64 = degrees.powers().map(side).product();
        let total = f64::from(self.total_degree()) * f64::from(count);
        let free = degrees.powers().count().saturating_sub(usize::from(self.is_homogeneous()));
        self.choices(count).min(in_box).min(binomial(total, free))
    }

    pub fn is_homogeneous(&self) -> bool {
        let degree = self.total_degree();
        self.monomials().all(|monomial| monomial.total_degree() == degree)
    }
}

/// The ways to choose `k` things of `n + k`.
fn binomial(n: f64, k: usize) -> f64 {
    (1..=k).map(|index| (n + index as f64) / index as f64).product()
}

fn check_degrees(degrees: &Monomial, times: u32) -> Result<()> {
    let highest = degrees.powers().map(|(_, degree)| degree).max().unwrap_or(0);
    limits::SPARSE_DEGREE.check_estimate(f64::from(highest) * f64::from(times))
}

fn check_digits(terms: f64, bits: f64) -> Result<()> {
    limits::POLYNOMIAL_DIGITS.check_estimate(terms * bits * LOG10_2)
}

/// Sums the products in a slot for each monomial.
fn in_array<Factor, Sum: Clone + Zero + PartialEq + Into<Integer>>(
    short: &Polynomial,
    long: &Polynomial,
    packing: &Packing,
    convert: impl Fn(&Integer) -> Factor,
    add_product: impl Fn(&mut Sum, &Factor, &Factor),
    cx: &Context,
) -> Result<Polynomial> {
    let packed = |polynomial: &Polynomial| -> Vec<(usize, Factor)> {
        polynomial.terms.iter().map(|(m, c)| (packing.encode(m) as usize, convert(c))).collect()
    };
    cx.host.reserve(packing.volume as usize * size_of::<Sum>())?;
    let mut slots = vec![Sum::ZERO; packing.volume as usize];
    let inner = packed(long);
    for (offset, a) in packed(short) {
        cx.poll()?;
        let slots = &mut slots[offset..];
        for (key, b) in &inner {
            add_product(&mut slots[*key], &a, b);
        }
    }
    limits::POLYNOMIAL_TERMS.check(slots.iter().filter(|sum| **sum != Sum::ZERO).count())?;
    let filled = slots.into_iter().enumerate().rev().filter(|(_, sum)| *sum != Sum::ZERO);
    let terms = filled.map(|(key, sum)| (packing.decode(key as u64), sum.into()));
    Ok(Polynomial { terms: terms.collect() })
}

fn in_tree<E: Encoding>(
    short: &Polynomial,
    long: &Polynomial,
    encoding: &E,
    cx: &Context,
) -> Result<Polynomial> {
    let inner: Vec<_> = long.terms.iter().map(|(m, c)| (encoding.encode(m), c)).collect();
    let bits = (short.bits() + long.bits()) as f64;
    let mut sums = BTreeMap::<E::Key, Integer>::new();
    for (monomial, a) in &short.terms {
        cx.poll()?;
        let outer = encoding.encode(monomial);
        for (key, b) in &inner {
            sums.entry(E::times(&outer, key)).or_default().add_mul_assign(a, *b);
        }
        limits::POLYNOMIAL_TERMS.check(sums.len())?;
        check_digits(sums.len() as f64, bits)?;
    }
    let filled = sums.into_iter().rev().filter(|(_, sum)| *sum != 0);
    Ok(Polynomial { terms: filled.map(|(key, sum)| (encoding.decode(key), sum)).collect() })
}

impl Polynomial {
    /// It times a power of one variable.
    pub fn shifted(&self, variable: usize, power: u32) -> Self {
        self.times_term(&Monomial::power(variable, power), &Integer::ONE)
    }
}
