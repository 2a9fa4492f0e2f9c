//! A lattice that is known to hold some vectors of zeros and ones, narrowed by LLL reduction until
//! it holds little else. The reduction is in integers (de Weger's), so no vector is lost to rounding.

use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivRound, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;

use crate::engine::algebra::polynomial::dense::balanced;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// A column with fewer bits than this tells too little to be worth a reduction.
const MIN_BITS: u64 = 16;

pub struct Lattice {
    /// The first so many entries of a row say how often it takes each factor.
    count: usize,
    rows: Vec<Vec<Integer>>,
    /// A bound on the squared length of the vectors that are sought.
    bound: Integer,
}

impl Lattice {
    pub fn new(count: usize) -> Self {
        // The weight puts these entries on a level with the rounding errors of later ones.
        let weight = Integer::from(count.isqrt() + 1);
        let unit = |row| (0..count).map(|at| &weight * Integer::from(at == row)).collect();
        let bound = &weight * &weight * Integer::from(count);
        Self { count, rows: (0..count).map(unit).collect(), bound }
    }

    /// Uses the fact that each sought vector sums the column to below `2^size`, modulo the modulus.
    /// Returns whether the column was of use.
    pub fn require_small(
        &mut self,
        column: &[Integer],
        modulus: &Integer,
        size: u64,
        cx: &Context,
    ) -> Result<bool> {
        let spare = modulus.significant_bits().saturating_sub(size + 1);
        if spare < MIN_BITS {
            return Ok(false);
        }
        // Only the leading bits are kept. Each entry is then out by at most a half.
        let unit = Integer::ONE << spare.min(2 * self.count as u64 + MIN_BITS);
        let rounded: Vec<_> =
            column.iter().map(|c| (c * &unit).div_round(modulus, Nearest).0).collect();
        let weight = Integer::from(self.count.isqrt() + 1);
        let entry = |row: &Vec<Integer>| balanced(&dot(row, &rounded).div_exact(&weight), &unit);
        let entries: Vec<_> = self.rows.iter().map(entry).collect();
        let error = Integer::from(self.count / 2 + 2);
        if entries.iter().all(|entry| entry.unsigned_abs_ref() <= error.unsigned_abs_ref())
            && self.rows.len() < self.count
        {
            return Ok(false);
        }
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let mut wrap = vec![Integer::ZERO; self.rows[0].len() - 1];
        wrap.push(unit);
        self.rows.insert(0, wrap);
        self.bound += &error * &error;
        let volumes = reduce(&mut self.rows, cx)?;
        // A short vector needs no row that stands further than its length from those before.
        while let last @ 2.. = self.rows.len()
            && volumes[last] > &volumes[last - 1] * &self.bound
        {
            self.rows.pop();
        }
        Ok(true)
    }

    /// The sets of factors that every row takes equally often, if there are no more than rows.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut sets = BTreeMap::<Vec<&Integer>, Vec<usize>>::new();
        for factor in 0..self.count {
            sets.entry(self.rows.iter().map(|row| &row[factor]).collect())
                .or_default()
                .push(factor);
        }
        (sets.len() <= self.rows.len()).then(|| sets.into_values().collect())
    }
}

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Reduces independent rows. Returns the Gram determinant of the first so many, from none to all.
fn reduce(rows: &mut [Vec<Integer>], cx: &Context) -> Result<Vec<Integer>> {
    let mut volumes = vec![Integer::ONE];
    // The Gram-Schmidt coefficients, each times the volume that makes it whole.
    let mut shares: Vec<Vec<Integer>> = Vec::new();
    let mut k = 0;
    while k < rows.len() {
        cx.poll()?;
        if k == shares.len() {
            let mut own: Vec<Integer> = Vec::new();
            for j in 0..=k {
                let other = shares.get(j).unwrap_or(&own);
                let step = |sum: Integer, i: usize| {
                    (sum * &volumes[i + 1] - &own[i] * &other[i]).div_exact(&volumes[i])
                };
                own.push((0..j).fold(dot(&rows[k], &rows[j]), step));
            }
            volumes.extend(own.pop());
            shares.push(own);
        }
        if k == 0 {
            k = 1;
            continue;
        }
        shorten(rows, &mut shares, &volumes, k, k - 1);
        let share = shares[k][k - 1].clone();
        let swapped = (&volumes[k + 1] * &volumes[k - 1] + &share * &share).div_exact(&volumes[k]);
        if &swapped * Integer::from(4) >= &volumes[k] * Integer::from(3) {
            (0..k - 1).rev().for_each(|j| shorten(rows, &mut shares, &volumes, k, j));
            k += 1;
            continue;
        }
        rows.swap(k, k - 1);
        shares.swap(k, k - 1);
        let moved = shares[k - 1].pop();
        shares[k].extend(moved);
        for later in &mut shares[k + 1..] {
            let old = later[k].clone();
            later[k] = (&volumes[k + 1] * &later[k - 1] - &share * &old).div_exact(&volumes[k]);
            later[k - 1] = (&swapped * old + &share * &later[k]).div_exact(&volumes[k + 1]);
        }
        volumes[k] = swapped;
        k = (k - 1).max(1);
    }
    Ok(volumes)
}

/// Takes from row `k` the multiple of the earlier row `j` that leaves it shortest.
fn shorten(
    rows: &mut [Vec<Integer>],
    shares: &mut [Vec<Integer>],
    volumes: &[Integer],
    k: usize,
    j: usize,
) {
    let times = (&shares[k][j]).div_round(&volumes[j + 1], Nearest).0;
    if times == 0 {
        return;
    }
    shares[k][j].sub_mul_assign(&times, &volumes[j + 1]);
    for table in [rows, shares] {
        let (earlier, later) = table.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| a.sub_mul_assign(&times, b));
    }
}
