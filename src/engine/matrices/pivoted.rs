//! Gaussian elimination for approximate entries. Sizes here are binary logarithms.
//!
//! An entry counts as zero when it is lost in the rounding of the terms that cancelled to give it.
//! So a matrix is never called singular merely for having small entries.

use std::f64::consts::LOG2_10;

use super::echelon::{Echelon, less_product};
use super::matrix::Matrix;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::working_digits;
use crate::engine::number::{Number, Real};
use crate::engine::settings::DOUBLE_PRECISION;

/// Where to look for a pivot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Search {
    /// The largest entry left, which shows the rank reliably.
    Anywhere,
    /// The largest in the first column that has any, until there are so many pivots.
    LeftToRight {
        rank: usize,
        /// Whether to allow for small pivots having magnified the rounding. That can lose a true
        /// pivot, which then shows as too few.
        wary: bool,
    },
}

/// Takes pivots among the first so many columns.
pub(super) fn eliminate<'a>(
    matrix: Matrix,
    columns: usize,
    search: Search,
    cx: &Context<'a>,
) -> Result<Echelon<'a>> {
    let entries = matrix.rows.iter().flat_map(|row| &row[..columns]);
    let parts = entries.flat_map(Number::parts);
    let bits = parts
        .fold(f64::from(working_digits(cx)) * LOG2_10, |bits, part| bits.min(trusted_bits(part)));
    let tolerance = (matrix.height().max(columns) as f64).log2() - bits;
    let fine = matrix.guarded(matrix.height().min(columns), 0, cx);
    let rows = matrix.map(cx, |entry| entry.approximate(&fine))?.rows;
    cx.host.reserve(rows.len() * columns * size_of::<Magnitudes>())?;
    let mut work = Work {
        magnitudes: magnitudes(&rows, columns),
        open: (0..columns).collect(),
        tolerance,
        echelon: Echelon {
            rows,
            pivots: Vec::new(),
            determinant: 1.into(),
            denominator: 1.into(),
            cx: fine,
        },
    };
    while let Some((row, place)) = work.next_pivot(search) {
        work.pivot_on(row, place)?;
    }
    Ok(work.echelon)
}

/// A double with a short mantissa, such as ~2, was most likely not rounded at all.
fn trusted_bits(part: &Real) -> f64 {
    match (part.as_double(), part.held_bits()) {
        (Some(double), _) if double.to_bits().trailing_zeros() < 16 => {
            f64::from(DOUBLE_PRECISION) * LOG2_10
        }
        (None, Some(bits)) => bits as f64 - 3.0,
        _ => f64::INFINITY,
    }
}

/// The sizes that are kept for an entry.
#[derive(Clone, Copy)]
struct Magnitudes {
    own: f64,
    /// That of the largest term that went into it.
    terms: f64,
    /// What would be 1 if each row, and then each column, were scaled to a largest entry of 1.
    unit: f64,
}

fn magnitudes(rows: &[Vec<Number>], columns: usize) -> Vec<Vec<Magnitudes>> {
    let largest = |sizes: &mut dyn Iterator<Item = f64>| {
        (sizes.filter(|size| size.is_finite()).reduce(f64::max)).unwrap_or(0.0)
    };
    let of_row = |row: &Vec<Number>| {
        let unit = largest(&mut row[..columns].iter().map(Number::size));
        let sizes = row[..columns].iter().map(Number::size);
        (sizes.map(|own| Magnitudes { own, terms: own, unit })).collect()
    };
    let mut magnitudes: Vec<Vec<Magnitudes>> = rows.iter().map(of_row).collect();
    for column in 0..columns {
        let shift = largest(&mut magnitudes.iter().map(|row| row[column].own - row[column].unit));
        magnitudes.iter_mut().for_each(|row| row[column].unit += shift);
    }
    magnitudes
}

struct Work<'a> {
    echelon: Echelon<'a>,
    magnitudes: Vec<Vec<Magnitudes>>,
    /// The columns that may yet have a pivot, in order.
    open: Vec<usize>,
    /// An entry that is smaller than its terms by this much counts as zero.
    tolerance: f64,
}

impl Work<'_> {
    /// A row, and a place among the open columns.
    fn next_pivot(&mut self, search: Search) -> Option<(usize, usize)> {
        let top = self.echelon.pivots.len();
        let Search::LeftToRight { rank, wary } = search else {
            return self.largest(self.open.len(), 0.0);
        };
        let growth = if wary { -self.tolerance / 2.0 } else { 0.0 };
        while top < rank && !self.open.is_empty() {
            if let Some(found) = self.largest(1, growth) {
                return Some(found);
            }
            let column = self.open.remove(0);
            for row in &mut self.echelon.rows[top..] {
                row[column] = Real::double(0.0).into();
            }
        }
        None
    }

    /// The largest entry that doesn't count as zero, in the first so many open columns. Terms
    /// are believed to have outgrown the scaled matrix by no more than `growth`.
    fn largest(&self, columns: usize, growth: f64) -> Option<(usize, usize)> {
        let (mut best, mut found) = (f64::NEG_INFINITY, None);
        let rows = self.magnitudes.iter().enumerate();
        for (row, magnitudes) in rows.skip(self.echelon.pivots.len()) {
            for (place, &column) in self.open[..columns].iter().enumerate() {
                let Magnitudes { own, terms, unit } = magnitudes[column];
                if own - unit > best && own > terms.min(unit + growth) + self.tolerance {
                    (best, found) = (own - unit, Some((row, place)));
                }
            }
        }
        found
    }

    fn pivot_on(&mut self, row: usize, place: usize) -> Result<()> {
        let Echelon { rows, pivots, determinant, cx, .. } = &mut self.echelon;
        let (top, column) = (pivots.len(), self.open.remove(place));
        rows.swap(top, row);
        self.magnitudes.swap(top, row);
        pivots.push(column);
        let (above, below) = rows.split_at_mut(top + 1);
        let (magnitudes_above, magnitudes_below) = self.magnitudes.split_at_mut(top + 1);
        let (pivot_row, pivot_magnitudes) = (&above[top], &magnitudes_above[top]);
        *determinant = determinant.mul(&pivot_row[column], cx)?;
        // Each row swapped, and each column passed over, changes the sign.
        if (row != top) != (place % 2 == 1) {
            *determinant = determinant.neg();
        }
        let pivot = pivot_magnitudes[column];
        for (row, magnitudes) in below.iter_mut().zip(magnitudes_below) {
            let lead = std::mem::replace(&mut row[column], Real::double(0.0).into());
            let factor = lead.div(&pivot_row[column], cx)?;
            let own = magnitudes[column].own - pivot.own;
            let terms = magnitudes[column].terms.max(own + pivot.terms) - pivot.own;
            for at in (self.open.iter().copied()).chain(magnitudes.len()..row.len()) {
                row[at] = less_product(&row[at], &factor, &pivot_row[at], cx)?;
                if let (Some(entry), Some(over)) =
                    (magnitudes.get_mut(at), pivot_magnitudes.get(at))
                {
                    entry.own = row[at].size();
                    entry.terms = entry.terms.max(terms + over.own).max(own + over.terms);
                }
            }
        }
        Ok(())
    }
}
