//! Solving a large, well-conditioned system in plain doubles, with one step of refinement.
//!
//! The residual is found to about 20 bits beyond a double, from products that are exact because
//! their factors were split (Ozaki's method). So the solution is as good as its doubles can hold.

use super::matrix::Matrix;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, Real};

/// A scaled inverse with a larger entry than this is left to elimination with complete pivoting,
/// which can judge whether the matrix is singular.
const MAX_INVERSE: f64 = 1e8;
/// Entries are zero or within this factor of 1, so that nothing overflows or underflows.
const RANGE: f64 = 1e60;

/// Rows of doubles, one after another.
#[derive(Clone)]
struct Dense {
    width: usize,
    entries: Vec<f64>,
}

/// `None` leaves it to another method.
pub(super) fn solve(matrix: &Matrix, sides: &Matrix, cx: &Context) -> Result<Option<Matrix>> {
    cx.host.reserve(4 * matrix.height() * (matrix.width() + sides.width()) * size_of::<f64>())?;
    let (Some(mut a), Some(mut b)) = (Dense::of(matrix), Dense::of(sides)) else {
        return Ok(None);
    };
    let row_scales: Vec<_> = a.rows().map(|row| scale_for(row.iter())).collect();
    a.update(|row, _, x| x * row_scales[row]);
    b.update(|row, _, x| x * row_scales[row]);
    let column_scales = a.column_scales();
    a.update(|_, column, x| x * column_scales[column]);
    let Some(inverse) = a.inverse(cx)? else {
        return Ok(None);
    };
    let mut solution = Dense { width: b.width, entries: vec![0.0; b.entries.len()] };
    let mut correction = solution.clone();
    solution.add_product(1.0, &inverse, &b, cx)?;
    let bits = (f64::MANTISSA_DIGITS - a.width.next_power_of_two().ilog2()) / 2 - 1;
    let (a_high, a_low) = a.split(&vec![1.0; a.width], bits);
    let (high, low) = solution.split(&solution.column_scales(), bits);
    let mut residual = correction.clone();
    residual.add_product(-1.0, &a_high, &high, cx)?;
    residual.update(|row, column, x| x + b.entries[row * b.width + column]);
    residual.add_product(-1.0, &a_high, &low, cx)?;
    residual.add_product(-1.0, &a_low, &solution, cx)?;
    correction.add_product(1.0, &inverse, &residual, cx)?;
    let entry = |row: usize, column: usize| {
        let at = row * b.width + column;
        let (first, better) = (solution.entries[at], solution.entries[at] + correction.entries[at]);
        // What the correction all but cancels was nothing but rounding.
        let is_noise = better.abs() <= first.abs() / 64.0;
        Ok(Real::double(if is_noise { 0.0 } else { better * column_scales[row] }).into())
    };
    Matrix::build(sides.shape(), cx, entry).map(Some)
}

/// The power of two that brings the largest to just below 1.
fn scale_for<'a>(entries: impl Iterator<Item = &'a f64>) -> f64 {
    match entries.fold(0.0, |largest: f64, x| largest.max(x.abs())) {
        0.0 => 1.0,
        largest => 2f64.powi(-(largest.log2().floor() as i32) - 1),
    }
}

impl Dense {
    fn of(matrix: &Matrix) -> Option<Self> {
        let double = |entry: &Number| {
            let double = entry.as_real()?.to_f64();
            (entry.is_zero() || (1.0 / RANGE..RANGE).contains(&double.abs())).then_some(double)
        };
        let entries = matrix.entries().map(double).collect::<Option<_>>()?;
        Some(Self { width: matrix.width(), entries })
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.entries.chunks_exact(self.width)
    }

    fn update(&mut self, change: impl Fn(usize, usize, f64) -> f64) {
        for (row, entries) in self.entries.chunks_exact_mut(self.width).enumerate() {
            entries.iter_mut().enumerate().for_each(|(column, x)| *x = change(row, column, *x));
        }
    }

    fn column_scales(&self) -> Vec<f64> {
        (0..self.width).map(|at| scale_for(self.entries[at..].iter().step_by(self.width))).collect()
    }

    /// The part in the first so many binary places of each scaled column, and the rest.
    fn split(&self, scales: &[f64], places: u32) -> (Self, Self) {
        let (mut high, mut low) = (self.clone(), self.clone());
        let shifter = 1.5 * 2f64.powi((f64::MANTISSA_DIGITS - 1 - places) as i32);
        let shifters: Vec<_> = scales.iter().map(|scale| shifter / scale).collect();
        high.update(|_, column, x| (x + shifters[column]) - shifters[column]);
        low.update(|row, column, x| x - high.entries[row * self.width + column]);
        (high, low)
    }

    /// Four rows of the right factor go into each pass over a row of the result.
    fn add_product(&mut self, sign: f64, left: &Self, right: &Self, cx: &Context) -> Result<()> {
        let width = self.width;
        for (sums, factors) in self.entries.chunks_exact_mut(width).zip(left.rows()) {
            let (fours, rest) = factors.as_chunks::<4>();
            for (factors, rows) in fours.iter().zip(right.entries.chunks_exact(4 * width)) {
                let [a, b, c, d] = factors.map(|factor| sign * factor);
                let row = |index: usize| &rows[index * width..][..width];
                let terms = row(0).iter().zip(row(1)).zip(row(2)).zip(row(3));
                for (sum, (((w, x), y), z)) in sums.iter_mut().zip(terms) {
                    *sum += (a * w + b * x) + (c * y + d * z);
                }
            }
            for (factor, row) in rest.iter().zip(right.rows().skip(4 * fours.len())) {
                sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += sign * factor * x);
            }
            cx.poll()?;
        }
        Ok(())
    }

    /// By Gauss-Jordan elimination in place, with partial pivoting. `None` if it is not to be trusted.
    fn inverse(&self, cx: &Context) -> Result<Option<Self>> {
        let (mut rows, mut swaps): (Vec<_>, Vec<_>) =
            (self.rows().map(<[f64]>::to_vec).collect(), vec![]);
        for step in 0..self.width {
            let size = |row: &usize| rows[*row][step].abs();
            let found =
                (step..self.width).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(step);
            rows.swap(step, found);
            swaps.push(found);
            let mut top = std::mem::take(&mut rows[step]);
            // Partial pivoting can let the entries grow, though it almost never does.
            if top[step..].iter().any(|x| x.abs() > 1e4) {
                return Ok(None);
            }
            let pivot = std::mem::replace(&mut top[step], 1.0);
            top.iter_mut().for_each(|x| *x /= pivot);
            for row in rows.iter_mut().filter(|row| row.get(step).is_some_and(|&x| x != 0.0)) {
                let factor = std::mem::take(&mut row[step]);
                row.iter_mut().zip(&top).for_each(|(x, over)| *x -= factor * over);
            }
            rows[step] = top;
            cx.poll()?;
        }
        for row in &mut rows {
            swaps.iter().enumerate().rev().for_each(|(step, &found)| row.swap(step, found));
        }
        let inverse = Self { width: self.width, entries: rows.concat() };
        Ok(inverse.entries.iter().all(|x| x.abs() < MAX_INVERSE).then_some(inverse))
    }
}
