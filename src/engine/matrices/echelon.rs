//! What elimination leaves, and solving by substitution from the last row up.

use std::f64::consts::LOG2_10;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::working_digits;
use crate::engine::number::{Number, Real};

pub(super) struct Echelon<'a> {
    pub rows: Vec<Vec<Number>>,
    /// The column of each row's pivot. There are as many as the rank.
    pub pivots: Vec<usize>,
    /// Of the pivots' columns, if every row has a pivot.
    pub determinant: Number,
    /// A multiplier that makes every solution whole, so that no step has to reduce a fraction.
    pub denominator: Number,
    /// What the elimination was done in.
    pub cx: Context<'a>,
}

impl Echelon<'_> {
    /// The multiples of the pivots' columns that add up to this column.
    pub fn coordinates(&self, column: usize) -> Result<Vec<Number>> {
        let cx = &self.cx;
        let mut scaled = vec![Number::from(0); self.pivots.len()];
        for (index, row) in self.rows[..self.pivots.len()].iter().enumerate().rev() {
            let mut rest = row[column].mul(&self.denominator, cx)?;
            for (&pivot, known) in self.pivots.iter().zip(&scaled).skip(index + 1) {
                rest = less_product(&rest, &row[pivot], known, cx)?;
            }
            scaled[index] = rest.div(&row[self.pivots[index]], cx)?;
            cx.poll()?;
        }
        let unscaled = |x: &Number| cx.poll().and_then(|()| x.div(&self.denominator, cx));
        scaled.iter().map(unscaled).collect()
    }
}

/// `a - b*c`, in which a part that is nothing but rounding error is zero.
pub(super) fn less_product(a: &Number, b: &Number, c: &Number, cx: &Context) -> Result<Number> {
    cx.poll()?;
    if b.is_zero() || c.is_zero() {
        return Ok(a.clone());
    }
    let noise = a.size() - f64::from(working_digits(cx)) * LOG2_10;
    a.sub(&b.mul(c, cx)?, cx)?.map_parts(|part| {
        Ok(match !part.is_exact() && part.log2() < noise {
            true => Real::double(0.0),
            false => part.clone(),
        })
    })
}
