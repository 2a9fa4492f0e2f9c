//! The numerical `INTEGRATE` and `DERIV`.

use super::probe::Probe;
use super::problem::{Problem, compiled, real_in};
use super::remarks::{place, warn_of_assumption, warn_of_samples};
use crate::engine::analysis::proved::{Integral, Slope};
use crate::engine::analysis::{self, Place, RealFunction};
use crate::engine::error::{Error, Result};
use crate::engine::guard::{numerical, settle, with_digits, working_digits};
use crate::engine::intervals::{Interval, exact_context};
use crate::engine::number::{Number, Real};
use crate::engine::units::Quantity;
use crate::engine::vm::Machine;

/// Toward an infinite end, a scan goes as far as ten to this power.
const SCAN_REACH: i64 = 3;
/// Where the bounds did not close, samples get so many calls for each digit.
const CALLS_PER_DIGIT: usize = 1500;

pub fn integrate(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let integral = match problem.compiled(m)? {
        Some(function) => {
            function.integral(problem.exact_ends(m)?.each_ref(), problem.digits, &*m.host)?
        }
        None => Integral::NotReal,
    };
    let area = match integral {
        Integral::Value { area, has_assumed } => {
            warn_of_assumption(m, has_assumed);
            area.into()
        }
        Integral::Diverges(x) => {
            return Err(Error::failed(format!("the integral diverges at {}", place(&x))));
        }
        // Samples give the complex value, or the function's own error.
        Integral::NotReal | Integral::OutOfRange => from_samples(m, &mut problem, usize::MAX)?,
        Integral::Unsettled { near, bounds } => within_bounds(m, &mut problem, &near, &bounds)?,
    };
    let area = if problem.is_reversed { area.neg() } else { area };
    let cx = &m.context();
    let width = Quantity::new(Real::ONE.into(), problem.unit, cx)?;
    let area = Quantity::new(settle(&area, cx)?, problem.probe.result_unit(), cx)?;
    let area = if width.unit.is_none() { area } else { area.mul(&width, cx)? };
    m.state.replace(3, [area.into()])
}

/// What samples give, if that lies within the bounds that were proved before the work ran out.
fn within_bounds(
    m: &mut Machine,
    problem: &mut Problem,
    near: &Real,
    bounds: &Interval,
) -> Result<Number> {
    let calls = CALLS_PER_DIGIT * problem.digits as usize;
    if let Ok(area) = analysis::caught(from_samples(m, problem, calls))?
        && Interval::around(area.parts()[0], 128, &m.context())?.widened(45, 128).overlaps(bounds)
    {
        return Ok(area);
    }
    let message = format!(
        "could not bound the integral near {}: it diverges there, or swings too often or settles too slowly to reach the precision",
        place(near)
    );
    Err(Error::failed(message).with_hint("try shorter ranges, with finite ends"))
}

fn from_samples(m: &mut Machine, problem: &mut Problem, mut calls: usize) -> Result<Number> {
    let ([low, high], digits, features) = (problem.reach()?, problem.digits, scan(m, problem)?);
    let (range, mut lenient, mut is_empty) = (&problem.range, problem.probe.with_underflow(), true);
    let area_of = |f: RealFunction| match range.is_finite() {
        true => analysis::integrate(f, &low, &high, &features, digits),
        false => analysis::integrate_to_infinity(f, range, &features, digits),
    };
    let area = area_of(&mut |x, digits| {
        calls = calls.checked_sub(1).ok_or_else(|| Error::failed("too many samples"))?;
        lenient.call(m, x, digits).inspect(|y| is_empty &= y.is_zero())
    })?;
    let area = match is_empty {
        // If it all underflowed, this fails, where the zero would be false.
        true => area_of(&mut |x, digits| problem.probe.call(m, x, digits))?,
        false => area,
    };
    problem.probe = lenient;
    warn_of_samples(m, "a spike between them may be missed");
    Ok(area)
}

/// Where samples show narrow features. Among nested solvers that would cost too many calls.
fn scan(m: &mut Machine, problem: &Problem) -> Result<Vec<Real>> {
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
    analysis::features(&mut sample_at, &low, &high, digits)
}

pub fn differentiate(m: &mut Machine) -> Result<()> {
    let unit = m.peek(0)?.quantity()?.unit.clone();
    let x = Place::new(&real_in(m.peek(0)?, &unit, m)?, &numerical(&m.context()))?;
    let (function, digits) = (m.callable(1)?, working_digits(&m.context()));
    let mut probe = Probe::new(m, function, 2).with_unit(&unit);
    let exact = x.exact_value(&exact_context(&*m.host))?;
    let cx = &with_digits(digits);
    let near = x.value(cx)?;
    let step =
        if near.is_zero() { Real::ONE } else { near.abs() }.mul(&Real::from_decimal(1, 2), cx)?;
    let slope =
        match compiled(m, &mut probe, &unit, [near.sub(&step, cx)?, near.add(&step, cx)?], digits)?
        {
            Some(function) => function.slope(&exact, digits, &*m.host)?,
            None => Slope::Unsettled,
        };
    let slope: Number = match slope {
        Slope::Value { slope, has_assumed } => {
            warn_of_assumption(m, has_assumed);
            slope.into()
        }
        Slope::None => return Err(analysis::no_derivative(&near)),
        Slope::Unsettled => {
            analysis::derivative(&mut |x, digits| probe.call(m, x, digits), &x, digits)
                .inspect(|_| warn_of_samples(m, "a very small corner may be missed"))?
        }
    };
    let cx = &m.context();
    let slope = Quantity::new(settle(&slope, cx)?, probe.result_unit(), cx)?;
    let run = Quantity::new(Real::ONE.into(), unit, cx)?;
    let slope = if run.unit.is_none() { slope } else { slope.div(&run, cx)? };
    m.state.replace(2, [slope.into()])
}
