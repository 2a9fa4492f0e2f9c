//! Statistics that depend on the order of the values. The data must not be empty.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::{Real, Rounding};
use crate::engine::value::Value;
use crate::engine::value::sort::sorted_indexes;

/// The value so many hundredths of the way through the sorted data, interpolated linearly, with
/// guard digits.
pub fn percentile(data: &[Value], percent: &Real, cx: &Context) -> Result<Real> {
    let (fine, hundred) = (&finer(cx, GUARD_DIGITS), &Real::int(100));
    if percent.is_negative() || percent.total_cmp(hundred).is_gt() {
        let found = Value::from(percent.clone()).describe();
        return Err(Error::wants("a percentage from 0 to 100", found));
    }
    let place = percent.mul(&(data.len() - 1).into(), fine)?;
    let place = place.div(hundred, fine)?;
    let index = place.whole(Rounding::Floor, fine)?;
    let fraction = place.sub(&index, fine)?;
    match neighbours(data, index.to_f64() as usize, cx)? {
        (below, Some(above)) if !fraction.is_zero() => {
            below.add(&above.sub(&below, fine)?.mul(&fraction, fine)?, fine)
        }
        (below, _) => Ok(below),
    }
}

/// The value at an index of the sorted data, and the next one if there is one.
fn neighbours(data: &[Value], index: usize, cx: &Context) -> Result<(Real, Option<Real>)> {
    cx.host.reserve(size_of_val(data))?;
    let mut reals = Vec::with_capacity(data.len());
    for value in data {
        let real = value.real()?;
        real.check_finite()?;
        reals.push(real.clone());
    }
    // Selecting is quicker than sorting but can't be interrupted, so it is for quick comparisons.
    if reals.iter().all(Real::is_short) || reals.iter().all(|real| real.as_double().is_some()) {
        let (_, below, later) = reals.select_nth_unstable_by(index, Real::total_cmp);
        let above = later.iter().min_by(|a, b| a.total_cmp(b));
        return Ok((below.clone(), above.cloned()));
    }
    let order = sorted_indexes(cx, data, Value::compare)?;
    let above = order.get(index + 1).map(|&at| reals[at].clone());
    Ok((reals[order[index]].clone(), above))
}

/// The commonest value, and the least of those if several tie.
pub fn mode(data: &[Value], cx: &Context) -> Result<Value> {
    let order = sorted_indexes(cx, data, Value::total_cmp)?;
    let (mut commonest, mut max, mut start) = (0, 0, 0);
    for (place, &index) in order.iter().enumerate() {
        if data[index].total_cmp(&data[order[start]], cx)?.is_ne() {
            start = place;
        }
        if place - start + 1 > max {
            (commonest, max) = (order[start], place - start + 1);
        }
        cx.poll()?;
    }
    Ok(data[commonest].clone())
}
