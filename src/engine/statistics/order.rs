//! Statistics that depend on the order of the values. The data must not be empty.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::{Real, Rounding};
use crate::engine::value::Value;

/// The value so many hundredths of the way through the sorted data, interpolated linearly, with
/// guard digits.
pub fn percentile(data: &[Value], percent: &Real, cx: &Context) -> Result<Real> {
    let (fine, hundred) = (&finer(cx, GUARD_DIGITS), &Real::Int(100));
    if percent.is_negative() || percent.total_cmp(hundred).is_gt() {
        let found = Value::from(percent.clone()).describe();
        return Err(Error::wants("a percentage from 0 to 100", found));
    }
    cx.host.reserve(size_of_val(data))?;
    let mut reals = Vec::with_capacity(data.len());
    for value in data {
        let real = value.real()?;
        real.check_finite()?;
        reals.push(real.clone());
    }
    let place = percent.mul(&(data.len() - 1).into(), fine)?;
    let place = place.div(hundred, fine)?;
    let index = place.whole(Rounding::Floor, fine)?;
    let fraction = place.sub(&index, fine)?;
    let index = index.to_f64() as usize;
    let (_, below, later) = reals.select_nth_unstable_by(index, Real::total_cmp);
    match later.iter().min_by(|a, b| a.total_cmp(b)) {
        Some(above) if !fraction.is_zero() => {
            below.add(&above.sub(below, fine)?.mul(&fraction, fine)?, fine)
        }
        _ => Ok(below.clone()),
    }
}

/// The commonest value, and the least of those if several tie.
pub fn mode(data: &[Value], cx: &Context) -> Result<Value> {
    cx.host.reserve(size_of_val(data))?;
    let mut sorted = data.to_vec();
    sorted.sort_unstable_by(Value::total_cmp);
    let runs = sorted.chunk_by(|a, b| a.total_cmp(b).is_eq());
    let longest = runs.rev().max_by_key(|run| run.len());
    Ok(longest.unwrap_or(data)[0].clone())
}
