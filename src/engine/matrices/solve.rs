//! Determinants, ranks, inverses, solutions and powers. Results keep their guard digits.

use std::f64::consts::LOG10_2;

use malachite::Integer;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};

use super::echelon::Echelon;
use super::matrix::Matrix;
use super::pivoted::Search;
use super::{doubles, fraction_free, modular, pivoted};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::limits;
use crate::engine::number::{Number, Real};

fn eliminate<'a>(matrix: Matrix, columns: usize, cx: &Context<'a>) -> Result<Echelon<'a>> {
    matrix.require_complex()?;
    match matrix.is_exact() {
        true => fraction_free::eliminate(matrix, columns, cx),
        false => pivoted::eliminate(matrix, columns, Search::Anywhere, cx),
    }
}

pub fn rank(matrix: Matrix, cx: &Context) -> Result<usize> {
    let columns = matrix.width();
    Ok(eliminate(matrix, columns, cx)?.pivots.len())
}

pub fn determinant(matrix: Matrix, cx: &Context) -> Result<Number> {
    matrix.require_square()?;
    if let Some(solution) = modular::solve(&matrix, cx)? {
        return Ok(solution.determinant);
    }
    let (size, exact) = (matrix.width(), matrix.is_exact());
    let echelon = eliminate(matrix, size, cx)?;
    Ok(match (echelon.pivots.len() == size, exact) {
        (true, _) => echelon.determinant,
        (false, true) => 0.into(),
        (false, false) => Real::double(0.0).into(),
    })
}

/// The reduced row echelon form.
pub fn reduced(matrix: Matrix, cx: &Context) -> Result<Matrix> {
    let (height, width) = matrix.shape();
    let echelon = match matrix.is_exact() {
        true => eliminate(matrix, width, cx)?,
        false => {
            let rank = rank(matrix.copy(cx)?, cx)?;
            let attempt = |wary| {
                let search = Search::LeftToRight { rank, wary };
                pivoted::eliminate(matrix.copy(cx)?, width, search, cx)
            };
            match attempt(true)? {
                echelon if echelon.pivots.len() == rank => echelon,
                _ => attempt(false)?,
            }
        }
    };
    let mut form = Matrix::build((height, width), cx, |_, _| Ok(0.into()))?;
    for column in 0..width {
        if let Ok(row) = echelon.pivots.binary_search(&column) {
            form.rows[row][column] = 1.into();
            continue;
        }
        for (row, entry) in form.rows.iter_mut().zip(echelon.coordinates(column)?) {
            row[column] = entry;
        }
    }
    Ok(form)
}

/// A solution of Ax = 0 for each column with no pivot. It has 1 there, and 0 in the other such columns.
pub fn null_space(matrix: Matrix, cx: &Context) -> Result<Vec<Vec<Number>>> {
    let (width, form) = (matrix.width(), reduced(matrix, cx)?);
    let leading = |row: &Vec<Number>| row.iter().position(|entry| !entry.is_zero());
    let pivots: Vec<_> = form.rows.iter().map_while(leading).collect();
    let free: Vec<_> = (0..width).filter(|column| pivots.binary_search(column).is_err()).collect();
    let entry = |vector: usize, column: usize| match pivots.binary_search(&column) {
        Ok(row) if form.rows[row][free[vector]].is_zero() => Ok(0.into()),
        Ok(row) => Ok(form.rows[row][free[vector]].neg()),
        Err(_) => Ok(i64::from(column == free[vector]).into()),
    };
    Ok(Matrix::build((free.len(), width), cx, entry)?.rows)
}

pub fn inverse(matrix: Matrix, cx: &Context) -> Result<Matrix> {
    matrix.require_square()?;
    let identity = Matrix::identity(matrix.height(), cx)?;
    solve(matrix, identity, cx)
}

/// The X for which the square matrix times X is `sides`, which has as many rows.
pub fn solve(mut matrix: Matrix, mut sides: Matrix, cx: &Context) -> Result<Matrix> {
    let (size, exact) = (matrix.height(), matrix.is_exact());
    // Whether an exact matrix is singular is not left to rounding.
    if exact && !sides.is_exact() {
        let solution = solve(matrix, sides.map(cx, |entry| entry.exact(cx))?, cx)?;
        return solution.map(cx, |entry| entry.approximate(&finer(cx, GUARD_DIGITS)));
    }
    if !exact
        && matrix.is_solved_in_doubles(cx)
        && let Some(solution) = doubles::solve(&matrix, &sides, cx)?
    {
        return Ok(solution);
    }
    cx.host.reserve(size * sides.width() * size_of::<Number>())?;
    for (row, more) in matrix.rows.iter_mut().zip(&sides.rows) {
        row.extend_from_slice(more);
    }
    if let Some(solution) = modular::solve(&matrix, cx)? {
        return Ok(Matrix { rows: solution.rows });
    }
    let echelon = eliminate(matrix, size, cx)?;
    let rank = echelon.pivots.len();
    if rank < size {
        let how = match exact {
            true => "",
            false => " as far as its approximate entries can tell",
        };
        let message = format!("the matrix is singular{how}: its rank is {rank}, not {size}");
        let hint = "its rows depend on one another, so there is no inverse and no single solution";
        return Err(Error::failed(message).with_plain_hint(hint));
    }
    for column in 0..sides.width() {
        for (&row, entry) in (echelon.pivots.iter()).zip(echelon.coordinates(size + column)?) {
            sides.rows[row][column] = entry;
        }
    }
    Ok(sides)
}

pub fn power(matrix: Matrix, exponent: &Integer, cx: &Context) -> Result<Matrix> {
    matrix.require_square()?;
    let count = exponent.unsigned_abs_ref();
    let Some(last) = count.significant_bits().checked_sub(1) else {
        return Matrix::identity(matrix.height(), cx);
    };
    // Each squaring doubles the relative error.
    let lost = last as f64 * LOG10_2;
    limits::PRECISION.check_estimate(lost)?;
    let fine = &matrix.guarded(matrix.height(), lost as u32, cx);
    let base = match *exponent < 0u32 {
        true => inverse(matrix, cx)?,
        false => matrix,
    };
    let mut power = base.copy(cx)?;
    for bit in (0..last).rev() {
        judge_growth(&power, bit + 1, cx)?;
        power = power.times(&power, fine)?;
        if count.get_bit(bit) {
            power = power.times(&base, fine)?;
        }
    }
    Ok(power)
}

/// Refuses a matrix of integers that so many squarings would take past the limit on digits. Its
/// largest eigenvalue is at least the mean of its diagonal.
fn judge_growth(matrix: &Matrix, squarings: u64, cx: &Context) -> Result<()> {
    let mut parts = matrix.entries().flat_map(Number::parts);
    if !parts.all(|part| part.is_exact() && part.is_integer()) {
        return Ok(());
    }
    let bits = matrix.trace(cx)?.size() - (matrix.height() as f64).log2();
    match bits > 1e-6 {
        true => limits::DIGITS.check_estimate(bits * LOG10_2 * (squarings as f64).exp2()),
        false => Ok(()),
    }
}
