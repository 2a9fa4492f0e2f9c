//! The arithmetic of one run of a method, and its judgement of what is zero.

use std::cell::Cell;

use super::entry::Entry;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::double_double::with_fma;
use crate::engine::number::unbounded;

pub(super) type Rows<T> = Vec<Vec<T>>;

/// Sizes here are binary logarithms.
pub(super) struct Work<'a> {
    pub cx: Context<'a>,
    /// Those that an operation gets right; infinite if it is exact.
    pub bits: f64,
    /// Whether something small was taken for zero, which a run with more bits must then confirm.
    pub has_guessed: Cell<bool>,
}

impl<'a> Work<'a> {
    pub fn exact(cx: &Context<'a>) -> Self {
        let cx = unbounded(&finer(cx, GUARD_DIGITS));
        Self { cx, bits: f64::INFINITY, has_guessed: Cell::new(false) }
    }

    /// Whether it could be mere rounding, among numbers of this size.
    pub fn is_noise(&self, x: &impl Entry, scale: f64) -> bool {
        x.is_zero() || x.size() < scale - 0.75 * self.bits
    }

    /// The same, where the result will rest on the answer.
    pub fn vanishes(&self, x: &impl Entry, scale: f64) -> bool {
        let is_noise = self.is_noise(x, scale);
        self.has_guessed.update(|earlier| earlier || (is_noise && !x.is_zero()));
        is_noise
    }

    /// The sum of the products of `b` and the conjugates of `a`.
    pub fn dot<T: Entry>(&self, a: &[T], b: &[T]) -> Result<T> {
        let cx = &self.cx;
        cx.poll()?;
        with_fma(
            #[inline(always)]
            || {
                let (mut sum, mut done) = (T::int(0), 0);
                if T::IS_MACHINE {
                    let mut sums: [T; 4] = std::array::from_fn(|_| T::int(0));
                    for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
                        for lane in 0..4 {
                            sums[lane] =
                                sums[lane].add(&a[lane].conjugate().mul(&b[lane], cx)?, cx)?;
                        }
                        done += 4;
                    }
                    sum = sums.iter().try_fold(sum, |sum, part| sum.add(part, cx))?;
                }
                for (a, b) in a[done..].iter().zip(&b[done..]) {
                    sum = sum.add(&a.conjugate().mul(b, cx)?, cx)?;
                }
                Ok(sum)
            },
        )
    }

    /// Takes a multiple of one row from another.
    pub fn subtract<T: Entry>(&self, row: &mut [T], factor: &T, other: &[T]) -> Result<()> {
        let cx = &self.cx;
        cx.poll()?;
        if factor.is_zero() {
            return Ok(());
        }
        let factor = factor.clone();
        with_fma(
            #[inline(always)]
            move || {
                for (entry, other) in row.iter_mut().zip(other) {
                    *entry = entry.sub(&factor.mul(other, cx)?, cx)?;
                }
                Ok(())
            },
        )
    }

    /// The same, where an entry that cancels to no more than rounding becomes zero.
    pub fn eliminate<T: Entry>(&self, row: &mut [T], factor: &T, other: &[T]) -> Result<()> {
        let sizes: Vec<_> = row.iter().map(T::size).collect();
        self.subtract(row, factor, other)?;
        for (entry, size) in row.iter_mut().zip(sizes) {
            if self.vanishes(entry, size) {
                *entry = T::int(0);
            }
        }
        Ok(())
    }

    pub fn divided<T: Entry>(&self, row: &[T], divisor: &T) -> Result<Vec<T>> {
        self.cx.poll()?;
        row.iter().map(|entry| entry.div(divisor, &self.cx)).collect()
    }

    /// A matrix times a column.
    pub fn apply<T: Entry>(&self, rows: &[Vec<T>], column: &[T]) -> Result<Vec<T>> {
        let conjugate: Vec<_> = column.iter().map(T::conjugate).collect();
        rows.iter().map(|row| self.dot(&conjugate, row)).collect()
    }
}

/// The size of the largest.
pub(super) fn largest<'a, T: Entry + 'a>(entries: impl IntoIterator<Item = &'a T>) -> f64 {
    entries.into_iter().map(T::size).fold(f64::NEG_INFINITY, f64::max)
}

/// The index of the largest. Of those that differ only by rounding it is the first.
pub(super) fn pivot<'a, T: Entry + 'a>(entries: impl Iterator<Item = &'a T> + Clone) -> usize {
    let size = largest(entries.clone());
    entries.map(T::size).position(|own| own >= size - 1e-9).unwrap_or(0)
}

pub(super) fn transposed<T: Clone>(rows: &[Vec<T>]) -> Rows<T> {
    let column = |at: usize| rows.iter().map(|row| row[at].clone()).collect();
    (0..rows[0].len()).map(column).collect()
}

/// The row of an identity matrix.
pub(super) fn axis<T: Entry>(length: usize, index: usize) -> Vec<T> {
    (0..length).map(|at| T::int((at == index).into())).collect()
}
