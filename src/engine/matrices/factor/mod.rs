//! Factorisations, eigenvalues and least squares.
//!
//! Each method is written once, for any kind of [`entry`]. It runs on exact numbers for a small exact
//! matrix. Otherwise [`converge`] runs it with more and more digits, until every printed one is
//! settled; the first try is in [`wide`] machine numbers, and is usually the last.

mod converge;
mod eigen;
mod entry;
mod exact;
mod francis;
mod orthogonal;
mod schur;
mod singular;
mod triangular;
mod wide;
mod work;

use self::converge::{Method, converge};
use self::work::Work;
use super::matrix::Matrix;
use super::{modular, solve};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::{Number, unbounded};

/// P, L and U, whose product is the matrix.
pub fn lu(matrix: &Matrix, cx: &Context) -> Result<Vec<Matrix>> {
    let mut factors = run(Method::Lu, matrix, cx)?;
    factors[0] = factors[0].map(cx, |entry| entry.exact(cx))?;
    Ok(factors)
}

/// Q, with orthonormal columns, and an upper triangular R with no negative entry on its diagonal.
pub fn qr(matrix: &Matrix, cx: &Context) -> Result<Vec<Matrix>> {
    run(Method::Qr, matrix, cx)
}

/// The lower triangular L for which L times its conjugate transpose is the matrix.
pub fn cholesky(matrix: &Matrix, cx: &Context) -> Result<Matrix> {
    matrix.require_square()?;
    matrix.require_complex()?;
    if !matrix.is_hermitian(cx)? {
        return Err(Error::failed("the matrix is not symmetric (or Hermitian, if it is complex)"));
    }
    Ok(run(Method::Cholesky, matrix, cx)?.remove(0))
}

/// The X that brings the matrix times X nearest to `sides`, which has as many rows.
pub fn least_squares(matrix: &Matrix, sides: &Matrix, cx: &Context) -> Result<Matrix> {
    let (unknowns, joined) = (matrix.width(), matrix.beside(sides, cx)?);
    joined.require_complex()?;
    if matrix.height() < unknowns {
        return Err(orthogonal::dependent_columns());
    }
    let is_traced = joined.entries().any(|entry| entry.parts()[0].is_traced());
    if is_traced || joined.entries().all(Number::is_rational) || exact::suits(&joined, cx) {
        // Nothing is rounded, so the normal equations lose nothing.
        let (cx, adjoint) = (&unbounded(cx), matrix.adjoint(cx)?);
        let gram = adjoint.times(matrix, cx)?;
        if true_rank(&gram, cx)? < unknowns {
            return Err(orthogonal::dependent_columns());
        }
        return solve::solve(gram, adjoint.times(sides, cx)?, cx);
    }
    if !matrix.entries().all(Number::is_exact) && solve::rank(matrix.copy(cx)?, cx)? < unknowns {
        return Err(orthogonal::dependent_columns());
    }
    Ok(converge(Method::LeastSquares { unknowns }, &joined, cx)?.remove(0))
}

/// In the order of a polynomial's roots, each as often as it is repeated.
pub fn eigenvalues(matrix: &Matrix, cx: &Context) -> Result<Vec<Number>> {
    matrix.require_square()?;
    matrix.require_complex()?;
    match exact::eigenvalues(matrix, cx)? {
        Some(values) => Ok(values),
        None => {
            Ok(converge(eigen_method(matrix, false, cx)?, matrix, cx)?.remove(0).rows.remove(0))
        }
    }
}

/// A column for each eigenvalue. Each has length 1, and its first entry that is not 0 is positive.
pub fn eigenvectors(matrix: &Matrix, cx: &Context) -> Result<Matrix> {
    matrix.require_square()?;
    matrix.require_complex()?;
    let vectors = match exact::eigensystem(matrix, cx)? {
        Some(system) => Matrix { rows: system.vectors },
        None => converge(eigen_method(matrix, true, cx)?, matrix, cx)?.remove(1),
    };
    Ok(Matrix { rows: work::transposed(&vectors.rows) })
}

/// From the largest down.
pub fn singular_values(matrix: &Matrix, cx: &Context) -> Result<Vec<Number>> {
    matrix.require_complex()?;
    let tall = upright(matrix, cx)?;
    match exact::singular_values(&tall, cx)? {
        Some(values) => Ok(values),
        None => {
            let method = Method::Singular { has_vectors: false, rank: true_rank(&tall, cx)? };
            Ok(converge(method, &tall, cx)?.remove(0).rows.remove(0))
        }
    }
}

/// U, a square diagonal S, and the conjugate transpose of V, whose product is the matrix.
pub fn singular_decomposition(matrix: &Matrix, cx: &Context) -> Result<Vec<Matrix>> {
    matrix.require_complex()?;
    let tall = upright(matrix, cx)?;
    let mut parts = match exact::singular_system(&tall, cx)? {
        Some(parts) => parts,
        None => {
            let method = Method::Singular { has_vectors: true, rank: true_rank(&tall, cx)? };
            converge(method, &tall, cx)?
        }
    };
    if tall.shape() != matrix.shape() {
        parts.swap(1, 2);
    }
    let (values, size) = (&parts[0].rows[0], tall.width());
    let diagonal = Matrix::build((size, size), cx, |row, column| {
        Ok(if row == column { values[row].clone() } else { 0.into() })
    })?;
    let right = parts[2].map(cx, |entry| Ok(entry.conjugate()))?;
    Ok(vec![Matrix { rows: work::transposed(&parts[1].rows) }, diagonal, right])
}

/// The matrix, or its conjugate transpose if that is the taller.
fn upright(matrix: &Matrix, cx: &Context) -> Result<Matrix> {
    match matrix.height() < matrix.width() {
        true => matrix.adjoint(cx),
        false => matrix.copy(cx),
    }
}

/// Runs a method that takes a known number of steps.
fn run(method: Method, matrix: &Matrix, cx: &Context) -> Result<Vec<Matrix>> {
    matrix.require_complex()?;
    if !exact::suits(matrix, cx) {
        return converge(method, matrix, cx);
    }
    let factors = method.run(matrix.copy(cx)?.rows, &Work::exact(cx))?;
    Ok(factors.into_iter().map(|rows| Matrix { rows }).collect())
}

fn eigen_method(matrix: &Matrix, has_vectors: bool, cx: &Context) -> Result<Method> {
    Ok(Method::Eigen(eigen::Problem {
        has_vectors,
        is_hermitian: matrix.is_hermitian(cx)?,
        is_real: matrix.is_real(),
        nullity: matrix.height() - true_rank(matrix, cx)?,
    }))
}

/// The rank, with each approximate entry taken for the very number that it holds.
fn true_rank(matrix: &Matrix, cx: &Context) -> Result<usize> {
    if matrix.entries().any(Number::has_exact_real) {
        return solve::rank(matrix.copy(cx)?, cx);
    }
    if matrix.is_real() {
        return modular::rank(matrix, cx);
    }
    // The real matrix that acts on real and imaginary parts has twice the rank.
    let (height, width) = matrix.shape();
    let doubled = Matrix::build((2 * height, 2 * width), cx, |row, column| {
        let [re, im, ..] = matrix.rows[row / 2][column / 2].parts();
        Ok(Number::from(match (row % 2, column % 2) {
            (0, 1) => im.neg(),
            (1, 0) => im.clone(),
            _ => re.clone(),
        }))
    })?;
    Ok(modular::rank(&doubled, cx)? / 2)
}
