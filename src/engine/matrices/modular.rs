//! Solving a rational system modulo many primes, and joining the results by the Chinese remainder
//! theorem. The elimination is then all in machine words.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use super::fraction_free::clear_denominators;
use super::matrix::Matrix;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, PrimeField, Real, unbounded};

/// With fewer rows, or longer results, Bareiss's elimination is as quick.
const MIN_SIZE: usize = 12;
const MAX_BITS: f64 = 100_000.0;

fn residue(field: PrimeField, whole: &Real) -> u64 {
    match whole.as_big_integer() {
        Some(big) => field.of_integer(big),
        None => field.of_i64(whole.as_int().unwrap_or_default()),
    }
}

pub(super) fn residues(field: PrimeField, whole: &Matrix) -> Vec<Vec<u64>> {
    let of_row = |row: &Vec<Number>| row.iter().map(|x| residue(field, x.parts()[0])).collect();
    whole.rows.iter().map(of_row).collect()
}

/// Gauss-Jordan elimination on the first so many columns of whole numbers.
fn eliminate(field: PrimeField, whole: &Matrix, columns: usize, cx: &Context) -> Result<Reduction> {
    let (mut rows, mut rank, mut determinant) = (residues(field, whole), 0, 1);
    for column in 0..columns {
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
            continue;
        };
        if found != rank {
            rows.swap(rank, found);
            determinant = field.neg(determinant);
        }
        let mut top = std::mem::take(&mut rows[rank]);
        determinant = field.mul(top[column], determinant);
        // The columns of an identity matrix fill in only as the elimination reaches them.
        let span = column..top.iter().rposition(|&x| x != 0).map_or(column, |last| last + 1);
        let inverse = field.multiplier(field.inverse(top[column]));
        top[span.clone()].iter_mut().for_each(|x| *x = field.times(inverse, *x));
        let first = if columns < top.len() { 0 } else { rank };
        for row in rows[first..].iter_mut().filter(|row| row.get(column) > Some(&0)) {
            let factor = field.neg(row[column]);
            field.add_multiple(&mut row[span.clone()], factor, &top[span.clone()]);
            cx.poll()?;
        }
        rows[rank] = top;
        rank += 1;
    }
    Ok(Reduction { field, rows, rank, determinant })
}

struct Reduction {
    field: PrimeField,
    rows: Vec<Vec<u64>>,
    rank: usize,
    determinant: u64,
}

/// The real matrix with each row scaled to whole numbers, and the product of those scales.
fn whole(matrix: &Matrix, cx: &Context) -> Result<(Matrix, Number)> {
    let cx = &unbounded(cx);
    let (mut whole, mut scale) = (matrix.map(cx, |entry| entry.exact(cx))?, Number::from(1));
    for row in &mut whole.rows {
        scale = scale.mul(&clear_denominators(row, cx)?, cx)?;
    }
    Ok((whole, scale))
}

/// The rank of the fractions that a real matrix holds. It would be too low only if two primes of 62
/// bits both divided every minor of the true rank.
pub(super) fn rank(matrix: &Matrix, cx: &Context) -> Result<usize> {
    let ((whole, _), mut rank) = (whole(matrix, cx)?, 0);
    for field in PrimeField::largest().take(2) {
        if rank < matrix.height().min(matrix.width()) {
            rank = rank.max(eliminate(field, &whole, whole.width(), cx)?.rank);
        }
    }
    Ok(rank)
}

pub(super) struct Solution {
    pub determinant: Number,
    /// A row for each unknown, and a column for each right-hand side.
    pub rows: Vec<Vec<Number>>,
}

/// Solves a square system whose right-hand sides, if any, follow its own columns. `None` leaves it
/// to another method: it is small, not real and rational, or most likely singular.
pub(super) fn solve(system: &Matrix, cx: &Context) -> Result<Option<Solution>> {
    let (size, width) = system.shape();
    if size < MIN_SIZE || !system.is_real() || !system.entries().all(Number::is_rational) {
        return Ok(None);
    }
    let (whole, scale) = whole(system, cx)?;
    // Hadamard's bound holds for the determinant, and for each numerator of Cramer's rule.
    let bits = whole.rows.iter().map(|row| length_log2(row)).sum::<f64>() + 2.0;
    if !(0.0..=MAX_BITS).contains(&bits) {
        return Ok(None);
    }
    let count = (bits / (f64::from(PrimeField::BITS) - 0.01)) as usize + 1;
    cx.host.reserve(count * size * width * 3 * size_of::<u64>())?;
    let mut reductions = Vec::new();
    for field in PrimeField::largest() {
        match eliminate(field, &whole, size, cx)? {
            reduction if reduction.rank == size => reductions.push(reduction),
            _ if reductions.is_empty() => return Ok(None),
            _ => {}
        }
        if reductions.len() == count {
            break;
        }
    }
    let joiner = Joiner::new(reductions.iter().map(|it| (it.field, it.determinant)));
    let determinant = joiner.join(reductions.iter().map(|_| 1));
    let mut rows = Vec::with_capacity(size);
    for row in 0..size {
        let entry = |column: usize| {
            cx.poll()?;
            let above = joiner.join(reductions.iter().map(|reduction| reduction.rows[row][column]));
            Ok(Real::from_rational(Rational::from_integers(above, determinant.clone())).into())
        };
        rows.push((size..width).map(entry).collect::<Result<_>>()?);
    }
    let determinant = Number::from(Real::from(determinant)).div(&scale, &unbounded(cx))?;
    Ok(Some(Solution { determinant, rows }))
}

/// The binary logarithm of a row's length.
pub(super) fn length_log2(row: &[Number]) -> f64 {
    let largest = row.iter().map(Number::size).fold(f64::NEG_INFINITY, f64::max);
    let squares: f64 = row.iter().map(|entry| (2.0 * (entry.size() - largest)).exp2()).sum();
    largest + squares.log2() / 2.0
}

/// Finds an integer from its quotient by some factor, modulo each prime.
pub(super) struct Joiner {
    modulus: Natural,
    half: Natural,
    /// For each prime, a multiple of all the others that equals the factor modulo this one.
    weights: Vec<Natural>,
}

impl Joiner {
    /// Takes each prime's field with the factor's residue there.
    pub fn new(factors: impl Iterator<Item = (PrimeField, u64)> + Clone) -> Self {
        let primes = factors.clone().map(|(field, _)| Natural::from(field.prime()));
        let modulus = primes.fold(Natural::ONE, |product, prime| product * prime);
        let weight = |(field, factor): (PrimeField, u64)| {
            let others = &modulus / Natural::from(field.prime());
            Natural::from(field.mul(field.inverse(field.of_natural(&others)), factor)) * others
        };
        Self { weights: factors.map(weight).collect(), half: &modulus >> 1u32, modulus }
    }

    pub fn join(&self, residues: impl Iterator<Item = u64>) -> Integer {
        let mut sum = Natural::ZERO;
        for (weight, residue) in self.weights.iter().zip(residues) {
            sum.add_mul_assign(weight, Natural::from(residue));
        }
        match sum % &self.modulus {
            rest if rest > self.half => -(&self.modulus - rest),
            rest => rest.into(),
        }
    }
}
