//! Bareiss's elimination for exact entries. Every step divides exactly, so rational entries stay
//! whole and grow no longer than a determinant.

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::echelon::Echelon;
use super::matrix::Matrix;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::{Number, Real, unbounded};

/// Takes pivots from left to right among the first so many columns.
pub(super) fn eliminate<'a>(
    matrix: Matrix,
    columns: usize,
    cx: &Context<'a>,
) -> Result<Echelon<'a>> {
    let cx = unbounded(cx);
    let (mut rows, mut scale) = (matrix.rows, Number::from(1));
    for row in &mut rows {
        scale = scale.mul(&clear_denominators(row, &cx)?, &cx)?;
    }
    let (mut pivots, mut previous) = (Vec::new(), Number::from(1));
    for column in 0..columns {
        let top = pivots.len();
        let Some(found) = (top..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            continue;
        };
        if found != top {
            rows.swap(top, found);
            scale = scale.neg();
        }
        let (above, below) = rows.split_at_mut(top + 1);
        let (pivot, pivot_row) = (&above[top][column], &above[top][column + 1..]);
        let is_unchanged = pivot.is_rational() && previous.is_rational() && pivot.equals(&previous);
        for row in below {
            let lead = std::mem::replace(&mut row[column], 0.into());
            if lead.is_zero() && is_unchanged {
                continue;
            }
            for (entry, over) in row[column + 1..].iter_mut().zip(pivot_row) {
                *entry = cross_quotient([entry, pivot, &lead, over, &previous], &cx)?;
                cx.poll()?;
            }
        }
        previous = pivot.clone();
        pivots.push(column);
    }
    Ok(Echelon { rows, pivots, determinant: previous.div(&scale, &cx)?, denominator: previous, cx })
}

/// `(a*b - c*d) / e`, which is known to be whole.
fn cross_quotient(numbers: [&Number; 5], cx: &Context) -> Result<Number> {
    // Far below the limit on digits there is nothing to judge, and no remainder need be found.
    const MAX_LIMBS: u64 = 10_000;
    let integers = numbers.map(|number| {
        let integer = number.as_real()?.as_big_integer()?;
        (integer.unsigned_abs_ref().limb_count() < MAX_LIMBS).then_some(integer)
    });
    if let [Some(a), Some(b), Some(c), Some(d), Some(e)] = integers {
        return Ok(Real::from((a * b - c * d).div_exact(e)).into());
    }
    let [a, b, c, d, e] = numbers;
    a.mul(b, cx)?.sub(&c.mul(d, cx)?, cx)?.div(e, cx)
}

/// Multiplies a row by the least number that makes its rationals whole, and returns that.
pub(super) fn clear_denominators(row: &mut [Number], cx: &Context) -> Result<Number> {
    let mut common = Natural::ONE;
    for part in row.iter().flat_map(Number::parts) {
        if part.is_rational() && !part.is_integer() {
            common = common.lcm(part.rational()?.into_denominator());
            let bits = common.limb_count() as f64 * 64.0;
            limits::DIGITS.check_estimate(bits * std::f64::consts::LOG10_2)?;
            cx.poll()?;
        }
    }
    let common = Number::from(Real::from(Integer::from(common)));
    for entry in row {
        *entry = entry.mul(&common, cx)?;
        cx.poll()?;
    }
    Ok(common)
}
