//! `INTEGRATE` and `DERIV`.

use super::super::probe::Probe;
use super::problem::{Problem, real_in, warn_of_samples};
use crate::engine::analysis::{self, Feature, Function, Place, traced};
use crate::engine::error::{self, Result};
use crate::engine::guard::{numerical, settle, with_digits, working_digits};
use crate::engine::number::{Number, Real};
use crate::engine::units::Quantity;
use crate::engine::vm::Machine;
use crate::engine::warning::Cause;

/// Toward an infinite end, a scan goes as far as ten to this power.
const SCAN_REACH: i64 = 3;

pub fn integrate(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let ([low, high], digits) = (problem.reach()?, problem.digits);
    let expression = problem.expression(m)?;
    let peaks = expression.as_ref().map(|f| traced::peaks(f, [&low, &high], digits, &m.context()));
    let peaks = peaks.transpose()?.flatten();
    let is_sampled = peaks.is_none();
    let features = peaks.map_or_else(|| scan(m, &problem), Ok)?;
    let (range, mut lenient, mut is_empty) = (&problem.range, problem.probe.with_underflow(), true);
    let area_of = |f: Function| match range.is_finite() {
        true => analysis::integrate(f, &low, &high, &features, digits),
        false => analysis::integrate_to_infinity(f, range, &features, digits),
    };
    let mut area = area_of(&mut |x, digits| {
        let y = match (lenient.call(m, x, digits), &expression) {
            (Err(error), Some(expression))
                if error.cause() == Some(&error::Cause::OutOfRange)
                    && traced::is_negligible_at(expression, x, &m.context())? =>
            {
                Real::double(0.0).into()
            }
            (y, _) => y?,
        };
        is_empty &= y.is_zero();
        Ok(y)
    })?;
    if is_empty {
        // If it all underflowed, this fails, where the zero would be false.
        area = area_of(&mut |x, digits| problem.probe.call(m, x, digits))?;
    }
    if is_sampled {
        warn_of_samples(m, Cause::SampledQuietly, "a spike");
    }
    let area = if problem.is_reversed { area.neg() } else { area };
    let cx = &m.context();
    let width = Quantity::new(Real::ONE.into(), problem.unit, cx)?;
    let area = Quantity::new(settle(&area, cx)?, lenient.result_unit(), cx)?;
    let area = if width.unit.is_none() { area } else { area.mul(&width, cx)? };
    m.state.replace(3, [area.into()])
}

/// Where samples show narrow features. Among nested solvers that would cost too many calls.
fn scan(m: &mut Machine, problem: &Problem) -> Result<Vec<Feature>> {
    if m.is_reentered() {
        return Ok(Vec::new());
    }
    let (mut probe, digits, mut nests) = (problem.probe.with_underflow(), problem.digits, false);
    let mut sample_at = |x: &Real| {
        if nests {
            return Ok(None);
        }
        let before = m.probes;
        let y = probe.sample_at(m, x, digits)?;
        nests = m.probes > before + 1;
        Ok(y.ok())
    };
    let [low, high] = problem.range.within(SCAN_REACH, &with_digits(digits))?;
    let places = analysis::features(&mut sample_at, &low, &high, digits)?;
    Ok(places.into_iter().map(Feature::Sampled).collect())
}

pub fn differentiate(m: &mut Machine) -> Result<()> {
    let unit = m.peek(0)?.quantity()?.unit.clone();
    let x = Place::new(&real_in(m.peek(0)?, &unit, m)?, &numerical(&m.context()))?;
    let (function, digits) = (m.callable(1)?, working_digits(&m.context()));
    let mut probe = Probe::new(m, function, 2).with_unit(&unit);
    let slope: Number =
        analysis::derivative(&mut |x, digits| probe.call(m, x, digits), &x, digits)?;
    let cx = &m.context();
    let slope = Quantity::new(settle(&slope, cx)?, probe.result_unit(), cx)?;
    let run = Quantity::new(Real::ONE.into(), unit, cx)?;
    let slope = if run.unit.is_none() { slope } else { slope.div(&run, cx)? };
    m.state.replace(2, [slope.into()])
}
