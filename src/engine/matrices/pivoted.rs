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
    cx.host.reserve(rows.len() * columns * size_of::<Gauge>())?;
    let mut work = Work {
        gauges: gauges(&rows, columns),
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
struct Gauge {
    own: f64,
    /// That of the largest term that went into it.
    terms: f64,
    /// What would be 1 if each row, and then each column, were scaled to a largest entry of 1.
    unit: f64,
}

fn gauges(rows: &[Vec<Number>], columns: usize) -> Vec<Vec<Gauge>> {
    let largest = |sizes: &mut dyn Iterator<Item = f64>| {
        (sizes.filter(|size| size.is_finite()).reduce(f64::max)).unwrap_or(0.0)
    };
    let of_row = |row: &Vec<Number>| {
        let unit = largest(&mut row[..columns].iter().map(Number::size));
        let sizes = row[..columns].iter().map(Number::size);
        (sizes.map(|own| Gauge { own, terms: own, unit })).collect()
    };
    let mut gauges: Vec<Vec<Gauge>> = rows.iter().map(of_row).collect();
    for column in 0..columns {
        let shift = largest(&mut gauges.iter().map(|row| row[column].own - row[column].unit));
        gauges.iter_mut().for_each(|row| row[column].unit += shift);
    }
    gauges
}

struct Work<'a> {
    echelon: Echelon<'a>,
    gauges: Vec<Vec<Gauge>>,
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
        let rows = self.gauges.iter().enumerate();
        for (row, gauges) in rows.skip(self.echelon.pivots.len()) {
            for (place, &column) in self.open[..columns].iter().enumerate() {
                let Gauge { own, terms, unit } = gauges[column];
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
        self.gauges.swap(top, row);
        pivots.push(column);
        let (above, below) = rows.split_at_mut(top + 1);
        let (gauges_above, gauges_below) = self.gauges.split_at_mut(top + 1);
        let (pivot_row, pivot_gauges) = (&above[top], &gauges_above[top]);
        *determinant = determinant.mul(&pivot_row[column], cx)?;
        // Each row swapped, and each column passed over, changes the sign.
        if (row != top) != (place % 2 == 1) {
            *determinant = determinant.neg();
        }
        let pivot = pivot_gauges[column];
        for (row, gauges) in below.iter_mut().zip(gauges_below) {
            let lead = std::mem::replace(&mut row[column], Real::double(0.0).into());
            let factor = lead.div(&pivot_row[column], cx)?;
            let own = gauges[column].own - pivot.own;
            let terms = gauges[column].terms.max(own + pivot.terms) - pivot.own;
            for at in (self.open.iter().copied()).chain(gauges.len()..row.len()) {
                row[at] = less_product(&row[at], &factor, &pivot_row[at], cx)?;
                if let (Some(gauge), Some(over)) = (gauges.get_mut(at), pivot_gauges.get(at)) {
                    gauge.own = row[at].size();
                    gauge.terms = gauge.terms.max(terms + over.own).max(own + over.terms);
                }
            }
        }
        Ok(())
    }
}
