//! The principal branch of Lambert's W function.

use std::cmp::Ordering;

use super::inverse::zero_of;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::exact::Special;
use crate::engine::number::real::Real;

pub static LAMBERT_W: Special =
    Special { name: "lambertw", operands: 1, ball: |_, x, cx| in_balls(&x[0], cx) };

/// The w of -1 or more for which w e^w is x.
pub fn lambert_w(x: &Real, cx: &Context) -> Result<Real> {
    match x.try_total_cmp(&(-cx.real(-1).exp()).get()?, cx)? {
        Ordering::Less => return Err(Error::wants("a number of -1/e or more", x.spelled())),
        Ordering::Equal => return Ok(Real::int(-1)),
        Ordering::Greater if x.is_zero() => return Ok(Real::ZERO),
        Ordering::Greater => {}
    }
    let w = LAMBERT_W.apply(std::slice::from_ref(x), cx)?;
    if !x.is_rational()
        && let Some(fraction) = w.short_fraction_near()
        && (cx.real(&fraction).exp() * &fraction - x).get()?.as_int() == Some(0)
    {
        return Ok(fraction);
    }
    Ok(w)
}

/// Solves ln |w| + w = ln |x|. For a positive x the unknown is the logarithm of w, and for a negative
/// one that of the odds of -w.
fn in_balls(x: &Ball, cx: &Context) -> Result<Ball> {
    let (goal, one) = (x.abs().ln(), x.integer(1));
    if !x.is_narrow() || (x.is_negative() && !(-&(&goal + &one)).is_positive()) {
        return Ok(x.unknown());
    }
    let of = |unknown: &Ball| match x.is_negative() {
        true => -&(&one / &(&one + &(-unknown).exp())),
        false => unknown.exp(),
    };
    let start = if goal.is_negative() { goal.clone() } else { goal.ln_1p() };
    let excess = |unknown: &Ball| {
        let w = of(unknown);
        Ok(&(&w.abs().ln() + &w) - &goal)
    };
    Ok(of(&zero_of(excess, &start, 0, cx)?))
}
