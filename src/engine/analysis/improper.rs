//! An integral with an infinite end, as one over a finite range of another variable, u.
//!
//! With one finite end, x lies u/(1-|u|) from it. With none, x is u/(1-u²).

use super::integral::integrate;
use super::place::Place;
use super::range::Range;
use super::scale::RealFunction;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real};

/// Near the ends of u, many of its digits are spent on the distance to them.
const GUARD_DIGITS: u32 = 40;

pub fn integrate_to_infinity(
    f: RealFunction,
    range: &Range,
    features: &[Real],
    digits: u32,
) -> Result<Number> {
    let start = range.low.as_ref().or(range.high.as_ref());
    let cx = &with_digits(2 * digits + GUARD_DIGITS);
    let to_u = |x: &Real| place_of(x, start, cx)?.exact(cx);
    let features = features.iter().map(to_u).collect::<Result<Vec<_>>>()?;
    let mut has_failed = false;
    let mut stretched = |u: &Real, digits: u32| {
        let cx = &with_digits(digits + GUARD_DIGITS);
        let size = u.abs();
        let (mut gap, mut rate) = (Real::ONE.sub(&size, cx)?, Real::ONE);
        if start.is_none() {
            (gap, rate) = (gap.mul(&Real::ONE.add(&size, cx)?, cx)?, rate.add(&u.mul(u, cx)?, cx)?);
        }
        let from = start.map_or(Ok(Real::ZERO), |start| start.value(cx))?;
        let y = f(&from.add(&u.div(&gap, cx)?, cx)?, digits).inspect_err(|_| has_failed = true)?;
        y.mul(&rate.div(&gap.mul(&gap, cx)?, cx)?.into(), cx)
    };
    let end =
        |end: &Option<Place>, far| Place::exact(Real::int(if end.is_some() { 0 } else { far }));
    let area =
        integrate(&mut stretched, &end(&range.low, -1), &end(&range.high, 1), &features, digits);
    area.map_err(|error| match has_failed || !error.is_catchable() {
        true => error,
        false => {
            Error::failed("the integral diverges, or settles too slowly to reach the precision")
                .with_hint("try finite ends")
        }
    })
}

fn place_of(x: &Real, start: Option<&Place>, cx: &Context) -> Result<Real> {
    let Some(start) = start else {
        let twice = x.add(x, cx)?.approximate(cx)?;
        let root = cx.real(&Real::ONE.add(&twice.mul(&twice, cx)?, cx)?).sqrt().get()?;
        return twice.div(&root.add(&Real::ONE, cx)?, cx);
    };
    let way = x.sub(&start.value(cx)?, cx)?;
    way.div(&way.abs().add(&Real::ONE, cx)?, cx)
}
