//! Running a method with more and more digits, until every printed one is settled.
//!
//! A method's error is small beside its largest result, which says little of a small one. So a run
//! is believed only when a second agrees with it, in every part of every entry. Sizes here are binary
//! logarithms.

use std::cell::Cell;
use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::Integer;

use super::entry::Entry;
use super::wide::{self, WideComplex};
use super::work::{Rows, Work, largest};
use super::{eigen, exact, orthogonal, singular, triangular};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, numerical, working_digits};
use crate::engine::limits;
use crate::engine::matrices::Matrix;
use crate::engine::number::{DoubleDouble, Number, Real, unbounded};

/// Each run has at least twice the bits of the one before.
const MAX_RUNS: usize = 7;
/// What the first run has beyond the bits that must be right.
const SPARE_BITS: f64 = 44.0;
/// Entries whose sizes lie further apart than this get more bits from the start.
const MAX_SPREAD: f64 = 40.0;

#[derive(Clone, Copy)]
pub(super) enum Method {
    Lu,
    Qr,
    Cholesky,
    /// The right-hand sides follow so many columns.
    LeastSquares {
        unknowns: usize,
    },
    Eigen(eigen::Problem),
    Singular {
        has_vectors: bool,
        rank: usize,
    },
}

impl Method {
    pub fn run<T: Entry>(self, rows: Rows<T>, work: &Work) -> Result<Vec<Rows<T>>> {
        match self {
            Self::Lu => triangular::lu(rows, work),
            Self::Qr => orthogonal::qr(&rows, work),
            Self::Cholesky => Ok(vec![triangular::cholesky(rows, work)?]),
            Self::LeastSquares { unknowns } => {
                Ok(vec![orthogonal::least_squares(&rows, unknowns, work)?])
            }
            Self::Eigen(problem) => {
                let eigen::System { values, vectors } = problem.solve(rows, work)?;
                Ok(vec![vec![values], vectors])
            }
            Self::Singular { has_vectors, rank } => singular::solve(&rows, has_vectors, rank, work),
        }
    }

    /// Whether the rank has shown which entries of its first result are zero.
    fn knows_its_zeros(self) -> bool {
        match self {
            Self::Eigen(problem) => problem.is_hermitian || problem.nullity == 0,
            Self::Singular { .. } => true,
            _ => false,
        }
    }
}

struct Run {
    results: Vec<Matrix>,
    bits: f64,
    has_guessed: bool,
}

struct Search<'a> {
    method: Method,
    matrix: &'a Matrix,
    /// The bits that must be right.
    goal: f64,
    /// The most bits that it takes to write an entry beside the others.
    length: f64,
    fits_wide: bool,
    cx: &'a Context<'a>,
}

/// The method's results, which are approximate and keep their guard digits.
pub(super) fn converge(method: Method, matrix: &Matrix, cx: &Context) -> Result<Vec<Matrix>> {
    let parts = || matrix.entries().flat_map(Number::parts).filter(|part| !part.is_zero());
    let (low, high) = parts()
        .map(Real::log2)
        .fold((f64::MAX, f64::MIN), |(low, high), size| (low.min(size), high.max(size)));
    let spread = (high - low).max(0.0);
    let search = Search {
        method,
        matrix,
        goal: f64::from(working_digits(cx) + 3) * LOG2_10,
        length: spread + parts().map(written_bits).fold(0.0, f64::max),
        fits_wide: -wide::MAX_SIZE < low && high < wide::MAX_SIZE,
        cx,
    };
    let mut bits = search.goal + SPARE_BITS + if spread > MAX_SPREAD { 3.0 * spread } else { 0.0 };
    let mut last = search.run(bits, false)?;
    if let Ok(first) = &last
        && search.is_plain(first)
        && let Ok(second) = search.run(bits, true)?
        && search.is_plain(&second)
        && let Some(results) = search.reconcile(&second, first, false)?
    {
        return Ok(results);
    }
    if let Method::Eigen(problem) = method
        && let Some(values) = exact::slow_eigenvalues(matrix, problem, cx)?
    {
        let fine = &finer(cx, GUARD_DIGITS);
        return Ok(vec![Matrix { rows: vec![values] }.map(cx, |value| value.approximate(fine))?]);
    }
    for count in 2..=MAX_RUNS {
        bits = 2.0 * bits + if count == 2 { 120.0 + 4.0 * search.length } else { 0.0 };
        let next = search.run(bits, false)?;
        match (&last, &next) {
            (Err(_), Err(error)) => return Err(error.clone()),
            (Ok(old), Ok(new)) if let Some(results) = search.reconcile(old, new, count > 3)? => {
                return Ok(results);
            }
            _ => last = next,
        }
    }
    let digits = (bits * LOG10_2) as u64;
    Err(Error::failed(format!("the result is still unsettled when computed with {digits} digits")))
}

/// The bits of its numerator and denominator, or those that it holds.
fn written_bits(part: &Real) -> f64 {
    match part.held_bits() {
        Some(bits) => bits as f64,
        None => part.to_rational().map_or(0.0, |fraction| {
            let (above, below) = fraction.into_numerator_and_denominator();
            [above, below].map(|term| Real::from(Integer::from(term)).log2()).iter().sum()
        }),
    }
}

impl Search<'_> {
    /// The inner error is the method's own, which may be due to its rounding.
    fn run(&self, bits: f64, is_shaken: bool) -> Result<Result<Run>> {
        limits::PRECISION.check_estimate(bits * LOG10_2)?;
        let (height, width) = self.matrix.shape();
        self.cx.host.reserve((4 * height * width).saturating_mul(bits as usize / 8))?;
        let mut cx = numerical(&unbounded(self.cx));
        cx.settings.precision = (bits * LOG10_2).ceil() as u32;
        let work = &Work { cx, bits, has_guessed: Cell::new(false) };
        let outcome = match self.method {
            method if bits > wide::BITS || !self.fits_wide => {
                self.run_in(work, is_shaken, |rows| method.run::<Number>(rows, work))
            }
            Method::Eigen(it) if it.is_real && !it.is_hermitian && !it.has_vectors => {
                self.run_in(work, is_shaken, |rows| Ok(vec![vec![it.solve_real(rows, work)?]]))
            }
            method
                if self.matrix.is_real()
                    && !matches!(method, Method::Eigen(it) if !it.is_hermitian) =>
            {
                self.run_in(work, is_shaken, |rows| method.run::<DoubleDouble>(rows, work))
            }
            method => self.run_in(work, is_shaken, |rows| method.run::<WideComplex>(rows, work)),
        };
        match outcome {
            Err(error) if !error.is_catchable() => Err(error),
            outcome => Ok(outcome),
        }
    }

    /// A shaken run starts from entries that are off in their last bits, so it rounds differently.
    fn run_in<T: Entry, R: Entry>(
        &self,
        work: &Work,
        is_shaken: bool,
        method: impl FnOnce(Rows<T>) -> Result<Vec<Rows<R>>>,
    ) -> Result<Run> {
        let cx = &work.cx;
        let last_bit = T::rounded(&Real::power_of_two(-work.bits as i64)?.into(), cx)?;
        let mut rows = Vec::new();
        for (row, numbers) in self.matrix.rows.iter().enumerate() {
            let entry = |(column, number): (usize, &Number)| {
                cx.poll()?;
                let entry = T::rounded(number, cx)?;
                if !is_shaken {
                    return Ok(entry);
                }
                // The pattern is symmetric, as the matrix may be.
                let mut random =
                    fastrand::Rng::with_seed((row * column * 977 + row + column) as u64);
                let shift = last_bit.mul(&T::int(2 * random.i64(-8..8) + 1), cx)?;
                entry.add(&entry.mul(&shift, cx)?, cx)
            };
            rows.push(numbers.iter().enumerate().map(entry).collect::<Result<_>>()?);
        }
        let results = method(rows)?;
        let numbers = |rows: &Rows<R>| {
            Matrix::build((rows.len(), rows[0].len()), cx, |row, column| {
                rows[row][column].to_number(cx)
            })
        };
        let results = results.iter().filter(|rows| !rows.is_empty()).map(numbers);
        let results = results.collect::<Result<_>>()?;
        Ok(Run { results, bits: work.bits, has_guessed: work.has_guessed.get() })
    }

    /// Whether a second run with no more bits is enough to check it.
    fn is_plain(&self, run: &Run) -> bool {
        let has_no_small_part = |result: &Matrix| {
            let floor = largest(result.entries()) + self.goal + 8.0 - run.bits;
            result.entries().flat_map(Number::parts).all(|it| it.is_zero() || it.log2() > floor)
        };
        !run.has_guessed && run.results.iter().all(has_no_small_part)
    }

    /// The newer run's results, if each part agrees with the older one's or is seen to be zero.
    fn reconcile(&self, old: &Run, new: &Run, is_late: bool) -> Result<Option<Vec<Matrix>>> {
        let cx = &numerical(&finer(self.cx, GUARD_DIGITS));
        let mut results = Vec::new();
        for (index, (before, after)) in old.results.iter().zip(&new.results).enumerate() {
            let scale = largest(after.entries()).max(match index {
                // Eigenvalues may all be zero.
                0 if matches!(self.method, Method::Eigen(_)) => largest(self.matrix.entries()),
                _ => f64::NEG_INFINITY,
            });
            let is_noise = |before: &Real, after: &Real| {
                let (was, is) = (before.log2() - scale, after.log2() - scale);
                // Rounding shrinks with each bit that is added. Around a repeated eigenvalue, it
                // shrinks only as a root of that.
                let keeps_pace = match before.is_zero() {
                    true => is < -0.75 * new.bits,
                    false => is < was - (new.bits - old.bits) + 24.0,
                };
                let dwindles = is < was - 4.0 && is < -2.0 * (self.goal + self.length);
                new.bits > old.bits && (keeps_pace || (is_late && dwindles))
            };
            let mut is_settled = true;
            let result = Matrix::build(after.shape(), cx, |row, column| {
                let entry = &after.rows[row][column];
                let mut earlier = before.rows[row][column].parts().into_iter();
                let kept = entry.map_parts(|part| {
                    let earlier = earlier.next().unwrap_or(&Real::ZERO);
                    if part.is_zero() {
                        is_settled &= earlier.is_zero() || new.bits > old.bits;
                        return Ok(Real::double(0.0));
                    }
                    if part.sub(earlier, cx)?.log2() <= part.log2() - self.goal {
                        return Ok(part.clone());
                    }
                    is_settled &= is_noise(earlier, part);
                    Ok(Real::double(0.0))
                })?;
                let is_false_zero = index == 0 && self.method.knows_its_zeros();
                is_settled &= !(is_false_zero && kept.is_zero() && !entry.is_zero());
                Ok(kept)
            })?;
            if !is_settled {
                return Ok(None);
            }
            results.push(result);
        }
        Ok(Some(results))
    }
}
