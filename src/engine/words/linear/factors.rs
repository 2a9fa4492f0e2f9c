//! Eigenvalues, factorisations and least squares.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::matrices::{self, Matrix};
use crate::engine::number::Number;
use crate::engine::syntax::Signature;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Many, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::gather;
use crate::engine::words::linear::matrices::{read, rows, solve_with, vector_of, written};
use crate::engine::words::measure::in_unit;

pub static TOPIC: Topic = Topic {
    name: "factorisations",
    summary: "Exact for a small exact matrix, where there is a closed form. Otherwise every digit is settled. `MATMUL` multiplies the factors back together.",
    words: &[
        word(
            "EIGVALS",
            "A -- values",
            "the eigenvalues of a square matrix, by real part and then imaginary part",
            &["[[2 1] [1 2]] EIGVALS ⇒ [1 3]", "[[0 -1] [1 0]] EIGVALS ⇒ [-1i 1i]"],
            Unary(|cx, a| values(cx, a, matrices::eigenvalues)),
        )
        .signature(&Signature::called("eigenvalues", Some(1)))
        .terms("eigenvalues, spectrum")
        .elsewhere("HP EGVL, MATLAB eig")
        .related("EIGVECS SINGVALS"),
        word(
            "EIGVECS",
            "A -- V",
            "the eigenvectors of a square matrix, as columns of length 1 in the order of EIGVALS",
            &["[[1 3] [0 5]] EIGVECS ⇒ [[1 0.6] [0 0.8]]"],
            Unary(|cx, a| written(cx, matrices::eigenvectors(&read(cx, &rows(a)?)?.0, cx)?)),
        )
        .terms("eigenvectors")
        .elsewhere("HP EGV")
        .signature(&Signature::called("eigenvectors", Some(1)))
        .related("EIGVALS"),
        word(
            "SINGVALS",
            "A -- values",
            "the singular values of a matrix, from the largest down",
            &["[[3 0] [4 5]] SINGVALS ⇒ [6.70820393249937 2.23606797749979]"],
            Unary(|cx, a| values(cx, a, matrices::singular_values)),
        )
        .terms("singular values")
        .elsewhere("HP SVL")
        .related("SVD"),
        word(
            "SVD",
            "A -- U S V'",
            "singular value decomposition: orthonormal columns, a diagonal, and orthonormal rows",
            &["[[0 2] [3 0]] SVD ⇒ [[0 1] [1 0]] [[3 0] [0 2]] [[1 0] [0 1]]"],
            Many(1, |cx, a| factors(cx, &a[0], matrices::singular_decomposition, 1)),
        )
        .terms("singular value decomposition")
        .related("SINGVALS"),
        word(
            "QR",
            "A -- Q R",
            "QR decomposition: orthonormal columns, and an upper triangular matrix",
            &["[[3 1] [4 2]] QR ⇒ [[0.6 -0.8] [0.8 0.6]] [[5 2.2] [0 0.4]]"],
            Many(1, |cx, a| factors(cx, &a[0], matrices::qr, 1)),
        )
        .terms("qr decomposition, orthogonal factorization")
        .related("LU CHOLESKY"),
        word(
            "LU",
            "A -- P L U",
            "LU decomposition: a permutation, and a lower and an upper triangular matrix",
            &["[[1 2] [4 4]] LU ⇒ [[0 1] [1 0]] [[1 0] [0.25 1]] [[4 4] [0 1]]"],
            Many(1, |cx, a| factors(cx, &a[0], matrices::lu, 2)),
        )
        .terms("lu decomposition, gaussian elimination")
        .related("QR CHOLESKY"),
        word(
            "CHOLESKY",
            "A -- L",
            "the lower triangular square root of a symmetric, positive definite matrix",
            &["[[4 2] [2 10]] CHOLESKY ⇒ [[2 0] [1 3]]"],
            Unary(|cx, a| match read(cx, &rows(a)?)? {
                (matrix, unit) if unit.is_none() => written(cx, matrices::cholesky(&matrix, cx)?),
                _ => Err(a.type_error("a matrix with no unit (UVAL drops one)")),
            }),
        )
        .terms("cholesky decomposition, positive definite")
        .elsewhere("MATLAB chol")
        .related("LU"),
        word(
            "NULLSPACE",
            "A -- vectors",
            "a list of vectors that span the kernel: the solutions of Ax = 0",
            &["[[1 2 3] [4 5 6]] NULLSPACE ⇒ [[1 -2 1]]", "[[1 0] [0 1]] NULLSPACE ⇒ []"],
            Unary(|cx, a| {
                let vectors = matrices::null_space(read(cx, &rows(a)?)?.0, cx)?;
                gather(cx, vectors.into_iter().map(|vector| vector_of(cx, vector)))
            }),
        )
        .terms("kernel, null space")
        .related("RANK"),
        word(
            "LSTSQ",
            "A b -- x",
            "least squares, or multiple regression: the x that brings Ax nearest to b",
            &["[[1 0] [1 1] [1 2]] [1 2 6] LSTSQ ⇒ [0.5 2.5]"],
            Binary(|cx, a, b| {
                solve_with(cx, a, b, |matrix, sides, cx| {
                    matrices::least_squares(&matrix, &sides, cx)
                })
            }),
        )
        .terms("least squares, overdetermined, multiple regression")
        .elsewhere("HP LSQ")
        .related("LINSOLVE POLYFIT"),
    ],
};

fn values(
    cx: &Context,
    value: &Value,
    method: fn(&Matrix, &Context) -> Result<Vec<Number>>,
) -> Result<Value> {
    let (matrix, unit) = read(cx, &rows(value)?)?;
    in_unit(cx, vector_of(cx, method(&matrix, cx)?)?, &unit, 1)
}

/// The factor at the index `measured` gets the matrix's unit.
fn factors(
    cx: &Context,
    value: &Value,
    method: fn(&Matrix, &Context) -> Result<Vec<Matrix>>,
    measured: usize,
) -> Result<Vec<Value>> {
    let (matrix, unit) = read(cx, &rows(value)?)?;
    let factors = method(&matrix, cx)?.into_iter().map(|factor| written(cx, factor));
    let mut factors: Vec<_> = factors.collect::<Result<_>>()?;
    factors[measured] = in_unit(cx, factors[measured].clone(), &unit, 1)?;
    Ok(factors)
}
