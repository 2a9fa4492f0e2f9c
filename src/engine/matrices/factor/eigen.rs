//! Eigenvalues and eigenvectors from the Schur form, in an order and a form that rounding can't change.

use super::entry::Entry;
use super::francis;
use super::orthogonal::Basis;
use super::schur::Schur;
use super::wide::WideComplex;
use super::work::{Rows, Work, largest, pivot};
use crate::engine::error::{Error, Result};
use crate::engine::number::{DoubleDouble, Real};

#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub has_vectors: bool,
    pub is_hermitian: bool,
    pub is_real: bool,
    /// At least so many eigenvalues are zero.
    pub nullity: usize,
}

/// The eigenvalues in ascending order, and a vector for each if those are wanted.
pub(super) struct System<T> {
    pub values: Vec<T>,
    pub vectors: Rows<T>,
}

impl Problem {
    pub fn solve<T: Entry>(self, rows: Rows<T>, work: &Work) -> Result<System<T>> {
        let schur = Schur::of(rows, self.is_hermitian, self.has_vectors, work)?;
        let diagonal: Vec<_> =
            schur.form.iter().enumerate().map(|(at, row)| row[at].clone()).collect();
        let found = self.values(&diagonal, schur.scale, work)?;
        let order = ascending(&found, schur.scale, work)?;
        let values: Vec<T> = order.iter().map(|&at| found[at].clone()).collect();
        let mut vectors = Vec::new();
        while self.has_vectors && vectors.len() < values.len() {
            let (start, mut span) = (vectors.len(), Vec::new());
            for (value, &at) in values.iter().zip(&order).skip(start) {
                if !work.vanishes(&value.sub(&values[start], &work.cx)?, schur.scale) {
                    break;
                }
                span.push(self.vector(&schur, at, work)?);
            }
            let mut basis = standard_basis(span, work)?;
            if self.is_real && values[start].im().is_zero() {
                basis.iter_mut().flatten().for_each(|entry| *entry = entry.re());
            }
            vectors.extend(basis);
        }
        let system = System { values, vectors };
        if !self.is_hermitian && system.has_split_eigenvalue(schur.scale, work)? {
            return Err(defective());
        }
        Ok(system)
    }

    /// The eigenvalues alone, of a real matrix.
    pub fn solve_real(self, rows: Rows<DoubleDouble>, work: &Work) -> Result<Vec<WideComplex>> {
        let Schur { form, scale, .. } = Schur::hessenberg(rows, false, false, work)?;
        let found = self.values(&francis::eigenvalues(form, scale, work)?, scale, work)?;
        Ok(ascending(&found, scale, work)?.into_iter().map(|at| found[at]).collect())
    }

    /// The diagonal, without the rounding that is known to be no more than that.
    fn values<T: Entry>(self, diagonal: &[T], scale: f64, work: &Work) -> Result<Vec<T>> {
        let mut values = Vec::new();
        for value in diagonal {
            let mut is_real = self.is_hermitian;
            if !is_real && self.is_real && work.is_noise(&value.im(), scale) {
                // If it were complex, its conjugate would be close by.
                let mut neighbours = 0;
                for other in diagonal {
                    let distance = value.sub(other, &work.cx)?.size();
                    neighbours += usize::from(distance < scale - work.bits / 2.0);
                }
                is_real = neighbours <= 1;
            }
            values.push(if is_real { value.re() } else { value.clone() });
            work.cx.poll()?;
        }
        let mut by_size: Vec<_> = values.iter_mut().collect();
        by_size.sort_by(|a, b| a.size().total_cmp(&b.size()));
        let (zeros, others) = by_size.split_at_mut(self.nullity);
        zeros.iter_mut().for_each(|value| **value = T::int(0));
        if self.is_hermitian || self.nullity == 0 {
            // One that has cancelled to nothing must not pass for a true zero.
            for value in others.iter_mut().filter(|value| value.is_zero()) {
                let noise = Real::power_of_two((scale - work.bits) as i64)?;
                **value = T::rounded(&noise.into(), &work.cx)?;
            }
        }
        Ok(values)
    }

    /// A vector for the eigenvalue at this place on the diagonal.
    fn vector<T: Entry>(self, schur: &Schur<T>, at: usize, work: &Work) -> Result<Vec<T>> {
        if self.is_hermitian {
            return Ok(schur.basis.iter().map(|row| row[at].clone()).collect());
        }
        let (form, cx) = (&schur.form, &work.cx);
        // It holds the conjugates, which is how `dot` takes them.
        let mut solved = vec![T::int(0); at + 1];
        solved[at] = T::int(1);
        for row in (0..at).rev() {
            let sum = work.dot(&solved[row + 1..], &form[row][row + 1..])?;
            let gap = form[at][at].sub(&form[row][row], cx)?;
            if !work.vanishes(&gap, schur.scale) {
                solved[row] = sum.div(&gap, cx)?.conjugate();
            } else if !work.vanishes(&sum, schur.scale + largest(&solved)) {
                return Err(defective());
            }
        }
        schur.basis.iter().map(|row| work.dot(&solved, row)).collect()
    }
}

impl<T: Entry> System<T> {
    /// Rounding splits a defective eigenvalue into close ones, whose vectors are nearly parallel.
    fn has_split_eigenvalue(&self, scale: f64, work: &Work) -> Result<bool> {
        let (cx, close) = (&work.cx, -work.bits / 8.0);
        for (at, (value, vector)) in self.values.iter().zip(&self.vectors).enumerate() {
            for (other_value, other) in self.values.iter().zip(&self.vectors).take(at) {
                if value.sub(other_value, cx)?.size() < scale + close
                    && work.dot(vector, other)?.square(cx)?.sub(&T::int(1), cx)?.size() < close
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// The indexes, by real parts and then by imaginary ones. Real parts that differ only by rounding
/// are equal, which is no order that the standard sort accepts.
fn ascending<T: Entry>(values: &[T], scale: f64, work: &Work) -> Result<Vec<usize>> {
    let mut order: Vec<usize> = Vec::new();
    for (index, value) in values.iter().enumerate() {
        let mut place = order.len();
        while place > 0 {
            let gap = value.sub(&values[order[place - 1]], &work.cx)?;
            let is_level = work.is_noise(&gap.re(), scale) && !work.is_noise(&gap.im(), scale);
            if !(if is_level { gap.im() } else { gap }).is_negative() {
                break;
            }
            place -= 1;
        }
        order.insert(place, index);
        work.cx.poll()?;
    }
    Ok(order)
}

/// The one orthonormal basis of their span in which each vector starts later than the one before,
/// with a positive entry.
pub(super) fn standard_basis<T: Entry>(mut span: Rows<T>, work: &Work) -> Result<Rows<T>> {
    let mut top = 0;
    for column in 0..span.first().map_or(0, Vec::len) {
        for vector in &mut span[top..] {
            if work.vanishes(&vector[column], largest(&*vector)) {
                vector[column] = T::int(0);
            }
        }
        let found = top + pivot(span[top..].iter().map(|vector| &vector[column]));
        if span.get(found).is_none_or(|vector| vector[column].is_zero()) {
            continue;
        }
        span.swap(top, found);
        span[top] = work.divided(&span[top], &span[top][column])?;
        span[top][column] = T::int(1);
        let (above, below) = span.split_at_mut(top + 1);
        for vector in below {
            let factor = vector[column].clone();
            work.eliminate(vector, &factor, &above[top])?;
        }
        top += 1;
    }
    let (count, mut basis) = (span.len(), Basis::new(work));
    for vector in span.into_iter().rev() {
        basis.include(vector)?;
    }
    if basis.len() < count {
        return Err(defective());
    }
    Ok(basis.normalised()?.into_iter().rev().collect())
}

pub(super) fn defective() -> Error {
    Error::failed("the matrix is defective: a repeated eigenvalue has too few eigenvectors")
        .with_hint("NULLSPACE of the matrix less the eigenvalue times IDENTITY gives those it has")
}
