//! Determinants of matrices of polynomials.

use std::collections::BTreeMap;

use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// Up to this size, a matrix in many variables is expanded by minors, which never outgrow the result.
const MAX_FOR_MINORS: usize = 12;

/// Of a square matrix.
pub fn determinant(rows: Vec<Vec<Polynomial>>, cx: &Context) -> Result<Polynomial> {
    let all = rows.iter().flatten().map(Polynomial::degrees).reduce(|a, b| a.lcm(&b));
    match rows.len() <= MAX_FOR_MINORS && all.is_some_and(|all| all.powers().count() > 2) {
        true => by_minors(&rows, cx),
        false => by_elimination(rows, cx),
    }
}

fn by_minors(rows: &[Vec<Polynomial>], cx: &Context) -> Result<Polynomial> {
    // The minors of the rows so far, by their set of columns.
    let mut minors = BTreeMap::from([(0u32, Polynomial::one())]);
    for row in rows {
        let mut larger = BTreeMap::<u32, Polynomial>::new();
        for (columns, minor) in &minors {
            for (column, entry) in row.iter().enumerate().filter(|(at, _)| columns >> at & 1 == 0) {
                let (term, sum) =
                    (minor.mul(entry, cx)?, larger.entry(columns | 1 << column).or_default());
                *sum = if (columns >> column).count_ones() % 2 == 0 {
                    &*sum + &term
                } else {
                    &*sum - &term
                };
                limits::POLYNOMIAL_TERMS.check(sum.terms().len())?;
            }
        }
        larger.retain(|_, minor| !minor.is_zero());
        limits::POLYNOMIAL_TERMS.check(larger.values().map(|it| it.terms().len()).sum())?;
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or_default())
}

/// Bareiss's elimination, in which every division is exact.
fn by_elimination(mut rows: Vec<Vec<Polynomial>>, cx: &Context) -> Result<Polynomial> {
    let (mut last, mut is_negated) = (Polynomial::one(), false);
    while !rows.is_empty() {
        let Some(found) = rows.iter().position(|row| !row[0].is_zero()) else {
            return Ok(Polynomial::ZERO);
        };
        is_negated ^= found % 2 == 1;
        let mut top = rows.remove(found);
        let pivot = top.remove(0);
        for row in &mut rows {
            let first = row.remove(0);
            for (entry, over) in row.iter_mut().zip(&top) {
                *entry =
                    (&entry.mul(&pivot, cx)? - &first.mul(over, cx)?).divide_exact(&last, cx)?;
            }
        }
        last = pivot;
    }
    Ok(if is_negated { -&last } else { last })
}
