//! Eigenvalues and singular values of a small exact matrix, from its characteristic polynomial.

use super::eigen::{Problem, System, defective, standard_basis};
use super::singular::{from_squares, negated_gram};
use super::work::Work;
use crate::engine::analysis::{Polynomial, roots};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::matrices::characteristic::Defective;
use crate::engine::matrices::{Matrix, null_space};
use crate::engine::number::Number;
use crate::engine::value::Value;
use crate::engine::value::sort::sorted_indexes;

/// The most multiplications that a factorisation does exactly: those for 30 rows, or for 4 if some
/// entry is irrational.
const MAX_RATIONAL_WORK: f64 = 27_000.0;
const MAX_IRRATIONAL_WORK: f64 = 64.0;
/// The most rows of a rational matrix whose polynomial is solved. With irrational coefficients only
/// a quadratic has exact roots.
const MAX_DEGREE: usize = 12;

/// Whether the matrix is exact, and small enough to be factored so.
pub(super) fn suits(matrix: &Matrix, cx: &Context) -> bool {
    let work = matrix.work(matrix.height().min(matrix.width()));
    match matrix.entries().all(Number::is_rational) {
        true => work <= MAX_RATIONAL_WORK,
        false => work <= MAX_IRRATIONAL_WORK && matrix.entries().all(|it| it.stays_exact(cx)),
    }
}

fn has_exact_polynomial(matrix: &Matrix, cx: &Context) -> bool {
    let is_rational = matrix.entries().all(Number::is_rational);
    suits(matrix, cx) && matrix.width() <= if is_rational { MAX_DEGREE } else { 2 }
}

/// Those with a closed form are exact, and the others have every digit right.
pub(super) fn eigenvalues(matrix: &Matrix, cx: &Context) -> Result<Option<Vec<Number>>> {
    if !has_exact_polynomial(matrix, cx) {
        return Ok(None);
    }
    ascending(&roots(characteristic(matrix, &Work::exact(cx).cx)?, cx)?, cx).map(Some)
}

/// The eigenvalues of a matrix on which iteration would be slow, if they can be found from the
/// fractions that it holds. It fails if vectors are wanted and there are too few.
pub(super) fn slow_eigenvalues(
    matrix: &Matrix,
    problem: Problem,
    cx: &Context,
) -> Result<Option<Vec<Number>>> {
    if problem.is_hermitian || matrix.entries().any(Number::has_exact_real) {
        return Ok(None);
    }
    if !problem.is_real {
        let is_served = !problem.has_vectors && matrix.width() <= MAX_DEGREE;
        let held = is_served.then(|| matrix.map(cx, |entry| entry.exact(cx))).transpose()?;
        return held.map_or(Ok(None), |held| eigenvalues(&held, cx));
    }
    match Defective::of(matrix, cx)? {
        Some(_) if problem.has_vectors => Err(defective()),
        found => found.map(|found| ascending(&found.eigenvalues(cx)?, cx)).transpose(),
    }
}

fn ascending(values: &[Number], cx: &Context) -> Result<Vec<Number>> {
    // As printed, so that the rounding of a real part can't part a conjugate pair.
    let key = |value: &Number| value.clone().settled(cx).map(Value::from);
    let keys: Vec<_> = values.iter().map(key).collect::<Result<_>>()?;
    let order = sorted_indexes(cx, &keys, Value::total_cmp)?;
    Ok(order.into_iter().map(|at| values[at].clone()).collect())
}

/// `None` unless every eigenvalue is exact.
pub(super) fn eigensystem(matrix: &Matrix, cx: &Context) -> Result<Option<System<Number>>> {
    let values = eigenvalues(matrix, cx)?;
    let Some(values) = values.filter(|values| values.iter().all(Number::is_exact)) else {
        return Ok(None);
    };
    let (work, mut vectors) = (&Work::exact(cx), Vec::new());
    while let Some(value) = values.get(vectors.len()) {
        let span = null_space(shifted(matrix, &value.neg(), &work.cx)?, cx)?;
        let next = values.get(vectors.len() + span.len());
        if span.is_empty() || next.map_or(Ok(false), |next| next.try_equals(value, cx))? {
            return Err(defective());
        }
        vectors.extend(standard_basis(span, work)?);
    }
    Ok(Some(System { values, vectors }))
}

pub(super) fn singular_values(tall: &Matrix, cx: &Context) -> Result<Option<Vec<Number>>> {
    let values = gram(tall, cx)?.map(|gram| eigenvalues(&gram, cx)).transpose()?.flatten();
    let system = values.map(|values| System { values, vectors: Vec::new() });
    let results = system.map(|system| from_squares(&tall.rows, system, &Work::exact(cx)));
    Ok(results.transpose()?.map(|mut results| results.remove(0).remove(0)))
}

/// `None` unless every singular value is exact.
pub(super) fn singular_system(tall: &Matrix, cx: &Context) -> Result<Option<Vec<Matrix>>> {
    let system = gram(tall, cx)?.map(|gram| eigensystem(&gram, cx)).transpose()?.flatten();
    let results = system.map(|system| from_squares(&tall.rows, system, &Work::exact(cx)));
    Ok(results.transpose()?.map(|all| all.into_iter().map(|rows| Matrix { rows }).collect()))
}

fn gram(tall: &Matrix, cx: &Context) -> Result<Option<Matrix>> {
    let rows = has_exact_polynomial(tall, cx).then(|| negated_gram(&tall.rows, &Work::exact(cx)));
    Ok(rows.transpose()?.map(|rows| Matrix { rows }))
}

/// By the recurrence of Faddeev and LeVerrier.
fn characteristic(matrix: &Matrix, cx: &Context) -> Result<Polynomial> {
    let (mut coefficients, mut power) = (vec![Number::from(1)], matrix.copy(cx)?);
    for step in 1..=matrix.height() {
        let coefficient = power.trace(cx)?.div(&(-(step as i64)).into(), cx)?;
        let coefficient = coefficient.simplified(cx)?.into_owned();
        if step < matrix.height() {
            power = matrix.times(&shifted(&power, &coefficient, cx)?, cx)?;
        }
        coefficients.push(coefficient);
    }
    Ok(Polynomial::new(coefficients))
}

/// The matrix with a number added to its diagonal.
fn shifted(matrix: &Matrix, shift: &Number, cx: &Context) -> Result<Matrix> {
    Matrix::build(matrix.shape(), cx, |row, column| match row == column {
        true => matrix.rows[row][column].add(shift, cx),
        false => Ok(matrix.rows[row][column].clone()),
    })
}
