//! The characteristic polynomial of a real matrix, modulo many primes, and what it shows of
//! repeated eigenvalues. Each approximate entry is taken for the very number that it holds.

use malachite::Integer;

use super::matrix::Matrix;
use super::modular::{Joiner, length_log2, residues};
use crate::engine::algebra::polynomial::Dense;
use crate::engine::analysis::{Polynomial, distinct_roots};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, PrimeField, Real, unbounded};

/// The most products of residues that are spent on one polynomial.
const MAX_WORK: f64 = 5e8;

/// A matrix with too few eigenvectors. Rounding moves an eigenvalue that is repeated k times by its
/// kth root, so iteration would need k times the digits, and gains only a few of them a step.
pub(super) struct Defective {
    /// The square-free factors of the polynomial of the matrix times `scale`, with their powers.
    factors: Vec<(Dense, u32)>,
    scale: Number,
}

impl Defective {
    /// `None` if it has all its eigenvectors, or is too large to tell.
    pub fn of(matrix: &Matrix, cx: &Context) -> Result<Option<Self>> {
        let cx = &unbounded(cx);
        let held = matrix.map(cx, |entry| entry.exact(cx))?;
        let scale = Real::from(Integer::from(Number::common_denominator(held.entries())?)).into();
        let whole = held.map(cx, |entry| entry.mul(&scale, cx))?;
        let Some(polynomial) = polynomial(&whole, cx)? else {
            return Ok(None);
        };
        let mut factors = Vec::new();
        for (factor, power) in polynomial.sparse(0).square_free_factors(0, cx)? {
            factors.push((Dense::of(&factor, 0)?, power));
        }
        // It has them all just if the product of the distinct factors takes it to zero.
        let is_defective = PrimeField::largest().take(1).any(|field| {
            let rows = residues(field, &whole);
            let mut random = fastrand::Rng::with_seed(0);
            let start = rows.iter().map(|_| random.u64(..field.prime())).collect();
            let apply =
                |vector: Vec<u64>, (factor, _): &_| at_matrix(field, factor, &rows, &vector);
            factors.iter().fold(start, apply).iter().any(|&entry| entry != 0)
        });
        Ok(is_defective.then_some(Self { factors, scale }))
    }

    /// Each as often as it is repeated, in no order.
    pub fn eigenvalues(&self, cx: &Context) -> Result<Vec<Number>> {
        let (exact, mut values) = (&unbounded(cx), Vec::new());
        for (factor, power) in &self.factors {
            let (mut coefficients, mut divisor) = (Vec::new(), Number::from(1));
            for coefficient in factor.coefficients().iter().rev() {
                let coefficient = Number::from(Real::from(coefficient.clone()));
                coefficients.push(coefficient.div(&divisor, exact)?);
                divisor = divisor.mul(&self.scale, exact)?;
            }
            for root in distinct_roots(Polynomial::new(coefficients), cx)? {
                values.extend(std::iter::repeat_n(root, *power as usize));
            }
        }
        Ok(values)
    }
}

/// That of a matrix of whole numbers, unless it would take too long.
fn polynomial(whole: &Matrix, cx: &Context) -> Result<Option<Dense>> {
    // A coefficient is a sum of minors, each of which is within Hadamard's bound.
    let bits: f64 = whole.rows.iter().map(|row| length_log2(row).max(0.0) + 1.0).sum();
    let count = ((bits + 2.0) / f64::from(PrimeField::BITS - 1)).ceil();
    if count * (whole.work(whole.height()) + bits) > MAX_WORK {
        return Ok(None);
    }
    let fields: Vec<_> = PrimeField::largest().take(count as usize).collect();
    let mut images = Vec::new();
    for &field in &fields {
        let mut rows = residues(field, whole);
        make_hessenberg(field, &mut rows, cx)?;
        images.push(of_hessenberg(field, &rows));
    }
    let joiner = Joiner::new(fields.iter().map(|&field| (field, 1)));
    let coefficient = |power: usize| joiner.join(images.iter().map(|image| image[power]));
    Ok(Some(Dense::new((0..=whole.height()).map(coefficient).collect())))
}

/// Clears all below the subdiagonal by elimination, and undoes each step on the columns.
fn make_hessenberg(field: PrimeField, rows: &mut [Vec<u64>], cx: &Context) -> Result<()> {
    for top in 1..rows.len() {
        let Some(found) = (top..rows.len()).find(|&row| rows[row][top - 1] != 0) else {
            continue;
        };
        rows.swap(top, found);
        rows.iter_mut().for_each(|row| row.swap(top, found));
        let inverse = field.inverse(rows[top][top - 1]);
        for next in top + 1..rows.len() {
            cx.poll()?;
            let (above, below) = rows.split_at_mut(next);
            let factor = field.mul(below[0][top - 1], inverse);
            field.add_multiple(&mut below[0], field.neg(factor), &above[top]);
            let factor = field.multiplier(factor);
            for row in rows.iter_mut() {
                row[top] = field.add(row[top], field.times(factor, row[next]));
            }
        }
    }
    Ok(())
}

/// With the constant first. That of each top left corner comes from those of the smaller ones.
fn of_hessenberg(field: PrimeField, rows: &[Vec<u64>]) -> Vec<u64> {
    let mut corners = vec![vec![1]];
    for last in 0..rows.len() {
        let (mut next, mut chain) = ([&[0], &corners[last][..]].concat(), 1);
        for row in (0..=last).rev() {
            let factor = field.neg(field.mul(rows[row][last], chain));
            field.add_multiple(&mut next, factor, &corners[row]);
            chain = field.mul(chain, rows[row][row.saturating_sub(1)]);
        }
        corners.push(next);
    }
    corners.pop().unwrap_or_default()
}

/// A vector times a polynomial in the matrix.
fn at_matrix(field: PrimeField, polynomial: &Dense, rows: &[Vec<u64>], vector: &[u64]) -> Vec<u64> {
    polynomial.coefficients().iter().rev().fold(vec![0; vector.len()], |sum, coefficient| {
        let mut next = vec![0; vector.len()];
        for (&factor, row) in sum.iter().zip(rows) {
            field.add_multiple(&mut next, factor, row);
        }
        field.add_multiple(&mut next, field.of_integer(coefficient), vector);
        next
    })
}
