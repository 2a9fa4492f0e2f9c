//! Means, variances, correlation and the line of best fit. Results keep their guard digits.

use super::total::sum;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, settle};
use crate::engine::number::Total;
use crate::engine::number::{Number, Real, within_step};
use crate::engine::value::Value;

/// Past so many values each term is rounded to the working precision, which is far quicker. The
/// errors are then as small as those in approximate data, and average out.
const MAX_GUARDED: usize = 10_000;

fn count(length: usize) -> Number {
    Real::from(length).into()
}

/// The data must not be empty.
pub fn mean(data: &[Value], cx: &Context) -> Result<Number> {
    sum(data, cx)?.div(&count(data.len()), &finer(cx, GUARD_DIGITS))
}

/// What to measure from. Exact data cancel without loss, and their mean would be a slow fraction.
fn centre(data: &[Value], cx: &Context) -> Result<Number> {
    match data.iter().all(Value::is_exact) {
        true => data[0].number().cloned(),
        false => settle(&mean(data, cx)?, cx),
    }
}

/// The sum of the products of the deviations from the two means.
fn comoment(xs: &[Value], ys: &[Value], cx: &Context) -> Result<Real> {
    let fine = &finer(cx, GUARD_DIGITS);
    let each = if xs.len() > MAX_GUARDED { &within_step(cx) } else { fine };
    let (x_centre, y_centre) = (centre(xs, cx)?, centre(ys, cx)?);
    let [mut x_total, mut y_total, mut products] = [(); 3].map(|()| Total::new(cx));
    for (x, y) in xs.iter().zip(ys) {
        let x = x.number()?.sub(&x_centre, each)?;
        let y = match y.number()?.sub(&y_centre, each)? {
            real @ Number::Real(_) => real,
            other => other.conjugate(),
        };
        x_total.add(&x)?;
        y_total.add(&y)?;
        products.add(&x.mul(&y, each)?)?;
    }
    let off_centre = x_total.value()?.mul(&y_total.value()?, fine)?;
    let off_centre = off_centre.div(&count(xs.len()), fine)?;
    Ok(products.value()?.sub(&off_centre, fine)?.parts()[0].clone())
}

/// The squared deviations over `freedom`, which is the count or, for a sample, one less.
pub fn variance(data: &[Value], freedom: usize, cx: &Context) -> Result<Real> {
    let squares = comoment(data, data, cx)?.abs();
    squares.div(&freedom.into(), &finer(cx, GUARD_DIGITS))
}

/// The squared deviations of real data that vary.
fn variation(data: &[Value], name: &str, cx: &Context) -> Result<Real> {
    data.iter().try_for_each(|value| value.real().map(drop))?;
    for value in data {
        if !value.equals(&data[0], cx)? {
            return comoment(data, data, cx);
        }
    }
    Err(Error::failed(format!("the {name} are all equal, so the answer is undefined")))
}

/// Pearson's coefficient, of two lists of one length.
pub fn correlation(xs: &[Value], ys: &[Value], cx: &Context) -> Result<Real> {
    let fine = &finer(cx, GUARD_DIGITS);
    let spreads = variation(xs, "xs", cx)?.mul(&variation(ys, "ys", cx)?, fine)?;
    let ratio = comoment(xs, ys, cx)?.div(&spreads.sqrt(fine)?, fine)?;
    // Rounding may carry it just past the end of its range.
    match !ratio.is_exact() && ratio.abs().total_cmp(&Real::ONE).is_gt() {
        true => Real::int(if ratio.is_negative() { -1 } else { 1 }).approximate(cx),
        false => Ok(ratio),
    }
}

/// The slope and the intercept of the least-squares line, through two lists of one length.
pub fn line(xs: &[Value], ys: &[Value], cx: &Context) -> Result<[Number; 2]> {
    let fine = &finer(cx, GUARD_DIGITS);
    ys.iter().try_for_each(|value| value.real().map(drop))?;
    let spread = variation(xs, "xs", cx)?;
    let slope = Number::from(comoment(xs, ys, cx)?.div(&spread, fine)?);
    let intercept = mean(ys, cx)?.sub(&slope.mul(&mean(xs, cx)?, fine)?, fine)?;
    Ok([slope, intercept])
}
