//! Polynomials in one variable modulo a small prime, and their factors.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse, ModPow};

use super::dense::Dense;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// Residues with the constant first, and no zeros at the end.
pub type Residues = Vec<u64>;

/// The integers modulo an odd prime below 2^24. A whole row of products then fits in a word, and
/// is reduced only once.
#[derive(Clone, Copy)]
pub struct Field(pub u64);

fn trimmed(mut residues: Residues) -> Residues {
    while residues.last() == Some(&0) {
        residues.pop();
    }
    residues
}

pub fn degree(residues: &[u64]) -> usize {
    residues.len().saturating_sub(1)
}

pub fn lifted(residues: &[u64]) -> Dense {
    Dense::new(residues.iter().map(|&residue| Integer::from(residue)).collect())
}

fn add_multiple(target: &mut [u64], factor: u64, row: &[u64]) {
    if factor != 0 {
        target.iter_mut().zip(row).for_each(|(sum, residue)| *sum += factor * residue);
    }
}

impl Field {
    pub fn residue(self, value: &Integer) -> u64 {
        u64::try_from(&value.mod_op(Integer::from(self.0))).unwrap_or_default()
    }

    pub fn of(self, polynomial: &Dense) -> Residues {
        trimmed(polynomial.coefficients().iter().map(|c| self.residue(c)).collect())
    }

    /// The image in one variable, with the others at a point.
    pub fn image(self, polynomial: &Polynomial, variable: usize, point: &[u64]) -> Residues {
        let mut image = vec![0; polynomial.degree(variable) as usize + 1];
        for (monomial, coefficient) in polynomial.terms() {
            let others = monomial.powers().filter(|&(other, _)| other != variable);
            let powers = others.map(|(other, power)| point[other].mod_pow(power.into(), self.0));
            let value = powers.fold(self.residue(coefficient), |a, b| a * b % self.0);
            image[monomial.exponent(variable) as usize] += value;
        }
        self.reduced(image)
    }

    fn reduced(self, mut sums: Residues) -> Residues {
        sums.iter_mut().for_each(|sum| *sum %= self.0);
        trimmed(sums)
    }

    fn inverse(self, residue: u64) -> u64 {
        residue.mod_inverse(self.0).unwrap_or_default()
    }

    fn scale(self, a: &[u64], factor: u64) -> Residues {
        self.reduced(a.iter().map(|residue| residue * factor).collect())
    }

    pub fn monic(self, a: &[u64]) -> Residues {
        a.last().map_or_else(Vec::new, |&leading| self.scale(a, self.inverse(leading)))
    }

    fn sub(self, a: &[u64], b: &[u64]) -> Residues {
        let mut sums = a.to_vec();
        sums.resize(a.len().max(b.len()), 0);
        add_multiple(&mut sums, self.0 - 1, b);
        self.reduced(sums)
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> Residues {
        let mut sums = vec![0; a.len() + b.len()];
        for (offset, &factor) in a.iter().enumerate() {
            add_multiple(&mut sums[offset..], factor, b);
        }
        self.reduced(sums)
    }

    /// The divisor is not zero.
    fn div_rem(self, a: &[u64], divisor: &[u64]) -> (Residues, Residues) {
        let (mut rest, degree) = (a.to_vec(), degree(divisor));
        let inverse = self.inverse(divisor[degree]);
        for top in (degree..rest.len()).rev() {
            let factor = rest[top] % self.0 * inverse % self.0;
            add_multiple(&mut rest[top - degree..top], (self.0 - factor) % self.0, divisor);
            rest[top] = factor;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        (trimmed(quotient), self.reduced(rest))
    }

    fn mul_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(&self.mul(a, b), modulus).1
    }

    fn pow_modulo(self, base: &[u64], count: u64, modulus: &[u64]) -> Residues {
        (0..=count.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = self.mul_modulo(&power, &power, modulus);
            if count >> bit & 1 == 1 { self.mul_modulo(&square, base, modulus) } else { square }
        })
    }

    /// It is monic.
    pub fn gcd(self, a: &[u64], b: &[u64], cx: &Context) -> Result<Residues> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            cx.poll()?;
            let rest = self.div_rem(&a, &b).1;
            a = std::mem::replace(&mut b, rest);
        }
        Ok(self.monic(&a))
    }

    /// The `s` and `t` of least degree with `s*a + t*b = 1`, for coprime `a` and `b`.
    pub fn bezout(self, a: &[u64], b: &[u64], cx: &Context) -> Result<(Residues, Residues)> {
        let (mut earlier, mut later) = ((a.to_vec(), vec![1]), (b.to_vec(), Vec::new()));
        while !later.0.is_empty() {
            cx.poll()?;
            let (quotient, rest) = self.div_rem(&earlier.0, &later.0);
            let next = (rest, self.sub(&earlier.1, &self.mul(&quotient, &later.1)));
            earlier = std::mem::replace(&mut later, next);
        }
        let s = self.scale(&earlier.1, self.inverse(earlier.0[0]));
        let t = self.div_rem(&self.sub(&[1], &self.mul(&s, a)), b).0;
        Ok((s, t))
    }
}

/// A square-free monic polynomial, as a product for each degree of its irreducible factors.
pub struct ByDegree {
    pub field: Field,
    /// The powers of x^p, modulo the polynomial. They make a pth power one product with a matrix.
    frobenius: Vec<Residues>,
    products: Vec<(usize, Residues)>,
}

impl ByDegree {
    pub fn new(field: Field, monic: &[u64], cx: &Context) -> Result<Self> {
        let step = field.pow_modulo(&[0, 1], field.0, monic);
        let mut frobenius = vec![vec![1]];
        for index in 1..degree(monic) {
            cx.poll()?;
            frobenius.push(field.mul_modulo(&step, &frobenius[index - 1], monic));
        }
        let mut split = Self { field, frobenius, products: Vec::new() };
        let (mut rest, mut power, mut size) = (monic.to_vec(), vec![0, 1], 1);
        while 2 * size <= degree(&rest) {
            power = split.pth_power(&power);
            let product = field.gcd(&field.sub(&power, &[0, 1]), &rest, cx)?;
            if degree(&product) > 0 {
                rest = field.div_rem(&rest, &product).0;
                split.products.push((size, product));
            }
            size += 1;
        }
        split.products.extend((degree(&rest) > 0).then(|| (degree(&rest), rest)));
        Ok(split)
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> + '_ {
        let repeated = |(size, product): &(usize, Residues)| {
            std::iter::repeat_n(*size, degree(product) / size)
        };
        self.products.iter().flat_map(repeated)
    }

    fn pth_power(&self, a: &[u64]) -> Residues {
        let mut sums = vec![0; self.frobenius.len()];
        a.iter().zip(&self.frobenius).for_each(|(&c, row)| add_multiple(&mut sums, c, row));
        self.field.reduced(sums)
    }

    /// The monic irreducible factors, by Cantor and Zassenhaus's method.
    pub fn factors(&self, cx: &Context) -> Result<Vec<Residues>> {
        let (field, mut random) = (self.field, fastrand::Rng::with_seed(1));
        let (mut pending, mut factors) = (self.products.clone(), Vec::new());
        while let Some((size, product)) = pending.pop() {
            if degree(&product) == size {
                factors.push(product);
                continue;
            }
            // The trace lies in the prime field modulo each factor, and is a square for about half.
            let mut power = trimmed((0..degree(&product)).map(|_| random.u64(..field.0)).collect());
            let mut trace = Vec::new();
            for _ in 0..size {
                cx.poll()?;
                trace = field.sub(&trace, &power);
                power = self.pth_power(&power);
            }
            let sign = field.pow_modulo(&field.div_rem(&trace, &product).1, field.0 / 2, &product);
            let part = field.gcd(&field.sub(&sign, &[1]), &product, cx)?;
            let parts = [field.div_rem(&product, &part).0, part];
            pending.extend(parts.into_iter().filter(|it| degree(it) > 0).map(|it| (size, it)));
        }
        Ok(factors)
    }
}
