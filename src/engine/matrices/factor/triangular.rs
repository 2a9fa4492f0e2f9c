//! Factoring by elimination: LU and Cholesky.

use super::entry::Entry;
use super::work::{Rows, Work, axis, pivot};
use crate::engine::error::{Error, Result};
use crate::engine::limits;

/// P, L and U, with the largest entry of each column as its pivot.
pub(super) fn lu<T: Entry>(mut rows: Rows<T>, work: &Work) -> Result<Vec<Rows<T>>> {
    let (height, steps) = (rows.len(), rows.len().min(rows[0].len()));
    limits::LIST.check(height.saturating_mul(height))?;
    work.cx.host.reserve(height * height * size_of::<T>())?;
    let mut lower = vec![vec![T::int(0); steps]; height];
    let mut origins: Vec<_> = (0..height).collect();
    for step in 0..steps {
        let found = step + pivot(rows[step..].iter().map(|row| &row[step]));
        rows.swap(step, found);
        lower.swap(step, found);
        origins.swap(step, found);
        lower[step][step] = T::int(1);
        let (above, below) = rows.split_at_mut(step + 1);
        let top = &above[step];
        for (row, lower) in below.iter_mut().zip(&mut lower[step + 1..]) {
            if !row[step].is_zero() {
                lower[step] =
                    std::mem::replace(&mut row[step], T::int(0)).div(&top[step], &work.cx)?;
                work.eliminate(&mut row[step + 1..], &lower[step], &top[step + 1..])?;
            }
        }
    }
    rows.truncate(steps);
    let mut permutation = vec![Vec::new(); height];
    for (place, origin) in origins.into_iter().enumerate() {
        permutation[origin] = axis(height, place);
    }
    Ok(vec![permutation, lower, rows])
}

/// The factor of a Hermitian matrix. The roots are taken last, so exact pivots stay rational.
pub(super) fn cholesky<T: Entry>(mut rows: Rows<T>, work: &Work) -> Result<Rows<T>> {
    let (size, cx) = (rows.len(), &work.cx);
    let mut lower = vec![vec![T::int(0); size]; size];
    for step in 0..size {
        let (above, below) = rows.split_at_mut(step + 1);
        let (top, pivot) = (&above[step], above[step][step].re());
        if pivot.is_zero() || pivot.is_negative() {
            let (size, sign) = (step + 1, if pivot.is_zero() { "zero" } else { "negative" });
            return Err(Error::failed(format!(
                "the matrix is not positive definite: the determinant of its top left {size}x{size} corner is {sign}"
            )));
        }
        let root = pivot.sqrt(cx)?;
        for (at, row) in (step + 1..).zip(below) {
            let factor = top[at].conjugate().div(&pivot, cx)?;
            work.eliminate(&mut row[at..], &factor, &top[at..])?;
            lower[at][step] = factor.mul(&root, cx)?;
        }
        lower[step][step] = root;
    }
    Ok(lower)
}
