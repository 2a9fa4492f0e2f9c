//! The conversions that only `CONVERT` makes: across angles, to a reciprocal, and to mixed units.

use super::dimension::{ANGLE, Dimension, TIME};
use super::quantity::Quantity;
use super::table;
use super::unit::Unit;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, settle, working_digits};
use crate::engine::number::{Number, Real, Rounding};
use crate::engine::warning::{Cause, Warning};

impl Quantity {
    /// As `convert`, and also where the dimensions differ by angles or are reciprocal.
    pub fn convert_freely(&self, unit: &Unit, cx: &Context) -> Result<Self> {
        let (source, unit) = (self.resolved(cx)?, &cx.units.resolve(unit)?);
        let (from, to) = (source.unit.dimension(), unit.dimension());
        let fine = &finer(cx, GUARD_DIGITS);
        let angles = from.bases[ANGLE] - to.bases[ANGLE];
        // No solid angle drops out: from lumens to candelas, it depends on the lamp.
        let mut terms = source.unit.terms().iter().chain(unit.terms());
        let drops_angles = angles != 0
            && terms.all(|term| term.named.dimension.bases[ANGLE] < 2)
            && from.times(&Dimension::of("rad"), -angles) == *to;
        if drops_angles {
            let name = angle_between(&source.unit, unit, cx);
            let angle = Unit::of(table::built_in(name).terms().iter().map(|it| it.raised(angles)))?;
            let number =
                source.number_in(&Unit::of([unit.terms(), angle.terms()].concat())?, cx)?;
            return Self::new(settle(&number, cx)?, unit.clone(), cx);
        }
        if source.unit.is_reciprocal_of(unit) {
            if source.number.is_zero() {
                let message =
                    format!("{unit} is the reciprocal of {}, and 0 has none", source.unit);
                return Err(Error::failed(message));
            }
            warn_of_reciprocal(&source.unit, unit, cx);
            return Self::from(Number::from(1)).div(&source, fine)?.convert(unit, cx);
        }
        source.convert(unit, cx)
    }

    /// A whole number of each unit in turn, and the rest in the last one.
    pub fn split(&self, units: &[Unit], cx: &Context) -> Result<Vec<Self>> {
        let Some((last, larger)) = units.split_last() else {
            return Ok(Vec::new());
        };
        let one = |unit: &Unit| Self { number: 1.into(), unit: unit.clone() };
        let mut rest = self.convert_freely(last, cx)?.number.real()?.clone();
        let is_exact = rest.is_exact();
        if !is_exact && !rest.is_zero() {
            // An error in the last bit must not turn 6 ft into 5 ft and 12 in.
            let size = (rest.log2() * std::f64::consts::LOG10_2).floor() as i64 + 1;
            rest = rest.exact(cx)?.round_to(i64::from(working_digits(cx)) - size, cx)?;
        }
        let mut parts = Vec::new();
        for (unit, next) in larger.iter().zip(&units[1..]) {
            one(unit).require_true_zero("splitting a temperature")?;
            let ratio = one(unit).number_in(next, cx)?;
            if ratio.real()?.log2() <= 0.0 {
                let error = Error::failed(format!("{unit} is no larger than {next}"));
                return Err(error.with_hint("mixed units go from large to small, as in ft+in"));
            }
            let size = one(unit).number_in(last, cx)?.real()?.clone();
            let count = rest.div(&size, cx)?.whole(Rounding::TowardZero, cx)?;
            rest = rest.sub(&count.mul(&size, cx)?, cx)?;
            parts.push(Self::new(count.into(), unit.clone(), cx)?);
        }
        one(last).require_true_zero("splitting a temperature")?;
        let rest: Real = if is_exact { rest } else { rest.approximate(cx)? };
        parts.push(Self::new(rest.into(), last.clone(), cx)?);
        Ok(parts)
    }
}

/// Fuel use and pace are given either way up, so there the reciprocal is what was asked for.
fn warn_of_reciprocal(from: &Unit, to: &Unit, cx: &Context) {
    let is_ratio = |unit: &Unit| {
        let has = |sign| unit.terms().iter().any(|term| term.power.signum() == sign);
        (has(1) && has(-1)) || unit.terms().iter().any(|term| term.named.spelled_out.is_some())
    };
    let is_either_way = |unit: &Unit| ["km/L", "km/kWh", "m/s"].iter().any(|it| unit.measures(it));
    if !(is_ratio(from) && is_ratio(to) && (is_either_way(from) || is_either_way(to))) {
        let message =
            format!("{to} is the reciprocal of {from}, so this is 1 divided by the value");
        cx.host.warn(Warning::new(Cause::Reciprocal, message));
    }
}

/// The angle that counts as 1 on the way from one unit to another.
fn angle_between(from: &Unit, to: &Unit, cx: &Context) -> &'static str {
    if [from, to].iter().any(|unit| unit.terms().iter().any(|term| term.named.counts_turns)) {
        return "turn";
    }
    let mut frequency = Dimension::default();
    frequency.bases[TIME] = -1;
    if let Some(rate) = [from, to].into_iter().find(|unit| *unit.dimension() == frequency) {
        let message = format!("{rate} is taken to count radians; to count turns, use Hz");
        cx.host.warn(Warning::new(Cause::RadiansOrTurns, message));
    }
    "rad"
}
