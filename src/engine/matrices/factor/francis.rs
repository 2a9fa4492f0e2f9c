//! The eigenvalues of a real Hessenberg matrix by Francis's double shifts, in pairs of doubles.
//!
//! A step applies two conjugate shifts at once, so nothing is complex until the end. That takes
//! about a fifth of the operations of the single shifts in [`schur`](super::schur).

use super::entry::Entry;
use super::schur::not_converging;
use super::wide::WideComplex;
use super::work::{Rows, Work};
use crate::engine::error::Result;
use crate::engine::number::DoubleDouble;
use crate::engine::number::double_double::with_fma;

/// The most steps for one eigenvalue or pair.
const MAX_STEPS: usize = 150;
/// How many rows are reflected side by side, which lets the compiler use wide registers.
const LANES: usize = 4;

/// `scale` is the size of the largest entry, as a binary logarithm.
pub(super) fn eigenvalues(
    mut form: Rows<DoubleDouble>,
    scale: f64,
    work: &Work,
) -> Result<Vec<WideComplex>> {
    let negligible = (scale - work.bits).exp2();
    let (mut values, mut steps) = (Vec::new(), 0);
    while let Some(last) = (form.len() - values.len()).checked_sub(1) {
        let is_split = |&row: &usize| form[row][row - 1].high.abs() <= negligible;
        let first = (1..=last).rev().find(is_split).unwrap_or(0);
        if first > 0 {
            form[first][first - 1] = DoubleDouble::ZERO;
        }
        steps = if last - first < 2 { 0 } else { steps + 1 };
        match last - first {
            0 => values.push(WideComplex(form[last][last], DoubleDouble::ZERO)),
            1 => values.extend(of_pair(corner(&form, last))),
            _ if steps > MAX_STEPS => return Err(not_converging()),
            _ => {
                work.cx.poll()?;
                let shifts = shifts(&form, last, steps);
                with_fma(
                    #[inline(always)]
                    || step(&mut form, first, last, shifts),
                );
            }
        }
    }
    Ok(values)
}

/// The two by two block that ends at this row, a row at a time.
fn corner(form: &Rows<DoubleDouble>, last: usize) -> [DoubleDouble; 4] {
    let (above, below) = (&form[last - 1], &form[last]);
    [above[last - 1], above[last], below[last - 1], below[last]]
}

fn of_pair([a, b, c, d]: [DoubleDouble; 4]) -> [WideComplex; 2] {
    let (half_gap, product) = ((a - d).scaled(0.5), b * c);
    let discriminant = half_gap * half_gap + product;
    if discriminant.is_negative() {
        let (re, im) = (d + half_gap, (-discriminant).sqrt());
        return [WideComplex(re, -im), WideComplex(re, im)];
    }
    let root = discriminant.sqrt();
    let far = if half_gap.is_negative() { half_gap - root } else { half_gap + root };
    let near = if far.is_zero() { far } else { -product / far };
    [far, near].map(|offset| WideComplex(d + offset, DoubleDouble::ZERO))
}

/// A block whose eigenvalues are the shifts.
fn shifts(form: &Rows<DoubleDouble>, last: usize, steps: usize) -> [DoubleDouble; 4] {
    if !steps.is_multiple_of(10) {
        return corner(form, last);
    }
    // A matrix such as a cyclic permutation is left as it is by the usual shifts.
    let size = form[last][last - 1].high.abs() + form[last - 1][last - 2].high.abs();
    let middle = form[last][last] + (0.75 * size).into();
    [middle, (-0.4375 * size).into(), size.into(), middle]
}

/// One implicit step on a block: a reflection makes a bulge, and others chase it off the end.
#[inline(always)]
fn step(form: &mut Rows<DoubleDouble>, first: usize, last: usize, [a, b, c, d]: [DoubleDouble; 4]) {
    let [p, q, r, s] = corner(form, first + 1);
    let mut column = [
        (p - a) * (p - d) - b * c + q * r,
        r * ((p - a) + (s - d)),
        r * form[first + 2][first + 1],
    ];
    for at in first..last - 1 {
        if at > first {
            column = [0, 1, 2].map(|below| form[at + below][at - 1]);
        }
        reflect(form, at, first, last, column);
    }
    let column = [form[last - 1][last - 2], form[last][last - 2]];
    reflect(form, last - 1, first, last, column);
}

/// Applies to both sides the reflection, of the rows from `at`, that takes a column to its first axis.
#[inline(always)]
fn reflect<const N: usize>(
    form: &mut Rows<DoubleDouble>,
    at: usize,
    first: usize,
    last: usize,
    mut column: [DoubleDouble; N],
) {
    let largest = column.iter().fold(0.0, |largest: f64, entry| largest.max(entry.high.abs()));
    if !largest.is_normal() {
        return;
    }
    // A power of two near the largest keeps the squares in range.
    let unit = f64::from_bits(largest.to_bits() >> 52 << 52);
    let mut square = DoubleDouble::ZERO;
    for entry in &mut column {
        *entry = entry.scaled(unit.recip());
        square = square + *entry * *entry;
    }
    let length = if column[0].is_negative() { -square.sqrt() } else { square.sqrt() };
    column[0] = column[0] + length;
    let mut reflection = Reflection { normal: column, weights: column };
    for (index, &entry) in column.iter().enumerate() {
        reflection.normal[index] = entry / column[0];
        reflection.weights[index] = entry / length;
    }
    let Some(rows) = form[at..].first_chunk_mut::<N>() else { return };
    if at > first {
        rows.iter_mut().for_each(|row| row[at - 1] = DoubleDouble::ZERO);
        rows[0][at - 1] = -length.scaled(unit);
    }
    reflection.of_columns(rows.each_mut().map(|row| &mut row[at..=last]));
    reflection.of_rows(&mut form[first..=last.min(at + N)], at);
}

/// It takes from a vector its product with the normal, whose first entry is 1, times the weights.
struct Reflection<const N: usize> {
    normal: [DoubleDouble; N],
    weights: [DoubleDouble; N],
}

impl<const N: usize> Reflection<N> {
    #[inline(always)]
    fn of(&self, mut vector: [DoubleDouble; N]) -> [DoubleDouble; N] {
        let mut product = vector[0];
        for (&entry, &normal) in vector.iter().zip(&self.normal).skip(1) {
            product = product + entry * normal;
        }
        for (entry, &weight) in vector.iter_mut().zip(&self.weights) {
            *entry = *entry - product * weight;
        }
        vector
    }

    #[inline(always)]
    fn of_columns(&self, rows: [&mut [DoubleDouble]; N]) {
        let width = rows[0].len();
        let mut rows = rows.map(|row| &mut row[..width]);
        for column in 0..width {
            let reflected = self.of(std::array::from_fn(|row| rows[row][column]));
            rows.iter_mut().zip(reflected).for_each(|(row, entry)| row[column] = entry);
        }
    }

    /// The same for the entries from `at` in each row.
    #[inline(always)]
    fn of_rows(&self, rows: &mut [Vec<DoubleDouble>], at: usize) {
        for rows in rows.chunks_mut(16 * LANES) {
            let mut columns = [[DoubleDouble::ZERO; 16 * LANES]; N];
            for (index, row) in rows.iter().enumerate() {
                columns.iter_mut().zip(&row[at..at + N]).for_each(|(column, x)| column[index] = *x);
            }
            let width = rows.len().next_multiple_of(LANES);
            self.of_columns(columns.each_mut().map(|column| &mut column[..width]));
            for (index, row) in rows.iter_mut().enumerate() {
                columns.iter().zip(&mut row[at..at + N]).for_each(|(column, x)| *x = column[index]);
            }
        }
    }
}
