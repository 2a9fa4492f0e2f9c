//! Singular values and vectors, from the eigenvalues of the matrix's product with its conjugate
//! transpose. That doubles the digits which a small one loses, and the caller adds more as needed.

use super::eigen::{Problem, System};
use super::entry::Entry;
use super::orthogonal::Basis;
use super::work::{Rows, Work, transposed};
use crate::engine::error::Result;

/// The matrix must be at least as tall as it is wide. The results are those of [`from_squares`].
pub(super) fn solve<T: Entry>(
    rows: &[Vec<T>],
    has_vectors: bool,
    rank: usize,
    work: &Work,
) -> Result<Vec<Rows<T>>> {
    let nullity = rows[0].len() - rank;
    let problem = Problem { has_vectors, is_hermitian: true, is_real: false, nullity };
    from_squares(rows, problem.solve(negated_gram(rows, work)?, work)?, work)
}

/// The negated products of the columns, whose eigenvalues in ascending order have the largest
/// singular value first.
pub(super) fn negated_gram<T: Entry>(rows: &[Vec<T>], work: &Work) -> Result<Rows<T>> {
    let columns = transposed(rows);
    let mut gram = vec![vec![T::int(0); columns.len()]; columns.len()];
    for (row, left) in columns.iter().enumerate() {
        for (column, right) in columns.iter().enumerate().take(row + 1) {
            gram[row][column] = work.dot(left, right)?.neg();
            gram[column][row] = gram[row][column].conjugate();
        }
    }
    Ok(gram)
}

/// A row of the singular values and then, if there are vectors, the left ones and the right ones.
pub(super) fn from_squares<T: Entry>(
    rows: &[Vec<T>],
    System { values, vectors }: System<T>,
    work: &Work,
) -> Result<Vec<Rows<T>>> {
    let root =
        |value: &T| if value.is_negative() { value.neg() } else { value.clone() }.sqrt(&work.cx);
    let values: Vec<T> = values.iter().map(root).collect::<Result<_>>()?;
    let mut left = Vec::new();
    for (value, vector) in values.iter().zip(&vectors).filter(|(value, _)| !value.is_zero()) {
        left.push(work.divided(&work.apply(rows, vector)?, value)?);
    }
    if left.len() < vectors.len() {
        let mut basis = Basis::new(work);
        for vector in &left {
            basis.include(vector.clone())?;
        }
        basis.complete(vectors.len(), rows.len())?;
        left = basis.normalised()?;
    }
    Ok(vec![vec![values], left, vectors])
}
