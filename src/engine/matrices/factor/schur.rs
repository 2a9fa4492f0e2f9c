//! The Schur form of a square matrix: Householder's reflections make it a Hessenberg matrix, and the
//! QR algorithm with Wilkinson's shifts makes that triangular.

use std::ops::Range;

use super::entry::Entry;
use super::work::{Rows, Work, axis, largest};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::double_double::with_fma;

/// The matrix is `basis` times `form` times the conjugate transpose of `basis`.
pub(super) struct Schur<'a, T> {
    /// Of a Hermitian matrix, or with no basis, only the diagonal means anything.
    pub form: Rows<T>,
    /// Unitary, or empty if it is not wanted.
    pub basis: Rows<T>,
    /// The size of the matrix's largest entry.
    pub scale: f64,
    /// The Hessenberg matrix is then tridiagonal, and each sweep costs far less.
    is_hermitian: bool,
    work: &'a Work<'a>,
}

impl<'a, T: Entry> Schur<'a, T> {
    /// The entries must be complex unless the matrix is Hermitian.
    pub fn of(form: Rows<T>, is_hermitian: bool, has_basis: bool, work: &'a Work) -> Result<Self> {
        let mut schur = Self::hessenberg(form, is_hermitian, has_basis, work)?;
        schur.iterate()?;
        Ok(schur)
    }

    /// The first half of the work, after which `form` is zero below its subdiagonal.
    pub fn hessenberg(
        form: Rows<T>,
        is_hermitian: bool,
        has_basis: bool,
        work: &'a Work,
    ) -> Result<Self> {
        let (size, scale) = (form.len(), largest(form.iter().flatten()));
        let basis = (0..if has_basis { size } else { 0 }).map(|at| axis(size, at)).collect();
        let mut schur = Self { form, basis, scale, is_hermitian, work };
        for column in 0..size.saturating_sub(2) {
            schur.reflect(column)?;
        }
        Ok(schur)
    }

    /// Clears a column below its subdiagonal.
    fn reflect(&mut self, column: usize) -> Result<()> {
        let (work, cx, start) = (self.work, &self.work.cx, column + 1);
        let mut normal: Vec<T> = self.form[start..].iter().map(|row| row[column].clone()).collect();
        if normal[1..].iter().all(T::is_zero) {
            return Ok(());
        }
        let mut image = work.dot(&normal, &normal)?.re().sqrt(cx)?;
        if !normal[0].is_zero() {
            image = image.mul(&normal[0].div(&normal[0].square(cx)?.sqrt(cx)?, cx)?, cx)?;
        }
        normal[0] = normal[0].add(&image, cx)?;
        let half_square = work.dot(&normal, &normal)?.re().div(&T::int(2), cx)?;
        let conjugate: Vec<T> = normal.iter().map(T::conjugate).collect();
        let weights = work.divided(&conjugate, &half_square)?;
        let mut sums = vec![T::int(0); normal.len()];
        for (row, weight) in self.form[start..].iter().zip(&weights) {
            work.subtract(&mut sums, &weight.neg(), &row[start..])?;
        }
        for (row, factor) in self.form[start..].iter_mut().zip(&normal) {
            work.subtract(&mut row[start..], factor, &sums)?;
            row[column] = T::int(0);
        }
        self.form[start][column] = image.neg();
        let top = if self.is_hermitian { start } else { 0 };
        for row in self.form[top..].iter_mut().chain(&mut self.basis) {
            let factor = work.dot(&conjugate, &row[start..])?;
            work.subtract(&mut row[start..], &factor, &weights)?;
        }
        Ok(())
    }

    fn iterate(&mut self) -> Result<()> {
        // Near a repeated eigenvalue each sweep gains only a few bits.
        let max_sweeps = 60 + self.work.bits as usize;
        let (mut last, mut sweeps) = (self.form.len() - 1, 0);
        while last > 0 {
            let negligible = self.scale - self.work.bits;
            let is_split = |&row: &usize| self.form[row][row - 1].size() <= negligible;
            let first = (1..=last).rev().find(is_split).unwrap_or(0);
            if first > 0 {
                self.form[first][first - 1] = T::int(0);
            }
            if first == last {
                (last, sweeps) = (last - 1, 0);
                continue;
            }
            sweeps += 1;
            if sweeps > max_sweeps {
                return Err(not_converging());
            }
            if self.is_hermitian {
                self.mirror(first, last);
            }
            let shift = self.shift(last, sweeps)?;
            with_fma(
                #[inline(always)]
                || self.sweep(first, last, &shift),
            )?;
        }
        Ok(())
    }

    /// Makes a block Hermitian again, from its diagonal and subdiagonal.
    fn mirror(&mut self, first: usize, last: usize) {
        for at in first..=last {
            self.form[at][at] = self.form[at][at].re();
            if at < last {
                self.form[at][at + 1] = self.form[at + 1][at].conjugate();
            }
            if at + 2 <= last {
                self.form[at][at + 2] = T::int(0);
            }
        }
    }

    /// The eigenvalue of the last two rows that is nearer to the last entry.
    fn shift(&self, last: usize, sweeps: usize) -> Result<T> {
        let (cx, above, below) = (&self.work.cx, &self.form[last - 1], &self.form[last]);
        // A matrix such as a cyclic permutation is left as it is by the usual shift.
        if !self.is_hermitian && sweeps.is_multiple_of(10) {
            let turn = T::int(-(sweeps as i64) / 10).sqrt(cx)?.add(&T::int(2), cx)?;
            return below[last].add(&below[last - 1].mul(&turn, cx)?.div(&T::int(3), cx)?, cx);
        }
        let half_gap = above[last - 1].sub(&below[last], cx)?.div(&T::int(2), cx)?;
        let product = match self.is_hermitian {
            true => below[last - 1].square(cx)?,
            false => above[last].mul(&below[last - 1], cx)?,
        };
        let root = half_gap.mul(&half_gap, cx)?.add(&product, cx)?.sqrt(cx)?;
        let divisor = match half_gap.conjugate().mul(&root, cx)?.is_negative() {
            true => half_gap.sub(&root, cx)?,
            false => half_gap.add(&root, cx)?,
        };
        match divisor.is_zero() {
            true => Ok(below[last].clone()),
            false => below[last].sub(&product.div(&divisor, cx)?, cx),
        }
    }

    /// One implicit step on a block: a rotation makes a bulge, and others chase it off the end.
    #[inline(always)]
    fn sweep(&mut self, first: usize, last: usize, shift: &T) -> Result<()> {
        let cx = &self.work.cx;
        for at in first..last {
            cx.poll()?;
            let before = at.saturating_sub(1).max(first);
            let (mut x, y) = (self.form[at][before].clone(), self.form[at + 1][before].clone());
            if at == first {
                x = x.sub(shift, cx)?;
            }
            let length = x.square(cx)?.add(&y.square(cx)?, cx)?.sqrt(cx)?;
            if length.is_zero() {
                continue;
            }
            let (cosine, sine) = (x.div(&length, cx)?, y.div(&length, cx)?);
            let (rows, columns) = self.reach(at, first, last);
            let (cosine_bar, sine_bar) = (cosine.conjugate(), sine.conjugate());
            let (upper, lower) = self.form.split_at_mut(at + 1);
            for (a, b) in upper[at][columns.clone()].iter_mut().zip(&mut lower[0][columns]) {
                rotate(a, b, [&cosine_bar, &sine_bar, &cosine, &sine], cx)?;
            }
            if at > first {
                lower[0][before] = T::int(0);
            }
            for row in self.form[rows].iter_mut().chain(&mut self.basis) {
                let (left, right) = row.split_at_mut(at + 1);
                rotate(&mut left[at], &mut right[0], [&cosine, &sine, &cosine_bar, &sine_bar], cx)?;
            }
        }
        Ok(())
    }

    /// The rows and the columns in which a rotation at this place matters.
    fn reach(&self, at: usize, first: usize, last: usize) -> (Range<usize>, Range<usize>) {
        let (before, after) = (at.saturating_sub(1).max(first), (at + 2).min(last) + 1);
        match (self.is_hermitian, self.basis.is_empty()) {
            (true, _) => (before..after, before..after),
            (false, true) => (first..after, before..last + 1),
            (false, false) => (0..after, before..self.form.len()),
        }
    }
}

#[inline(always)]
fn rotate<T: Entry>(
    a: &mut T,
    b: &mut T,
    [c, s, c_bar, s_bar]: [&T; 4],
    cx: &Context,
) -> Result<()> {
    let turned = a.mul(c, cx)?.add(&b.mul(s, cx)?, cx)?;
    *b = b.mul(c_bar, cx)?.sub(&a.mul(s_bar, cx)?, cx)?;
    *a = turned;
    Ok(())
}

pub(super) fn not_converging() -> Error {
    Error::failed("the search for the eigenvalues does not converge")
}
