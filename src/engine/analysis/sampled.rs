//! Roots and least values of a function that can only be sampled. What lies between two samples
//! may be missed.

use super::proved::Minimum;
use super::root::{Sample, in_bracket, snapped};
use super::scale::{RealFunction, bits, caught, power_of_two};
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::Real;

const STEPS: usize = 2000;
const GUARD_DIGITS: u32 = 20;
/// The lowest so many dips are followed to their bottoms.
const MAX_DIPS: usize = 32;
/// A search outward starts so many bits below the size of its start, and ends so many above it.
const FIRST_STEP_BITS: f64 = 10.0;
const MAX_REACH_BITS: f64 = 80.0;

fn place(from: &Real, to: &Real, count: usize, digits: u32) -> Result<Real> {
    if count >= STEPS {
        return Ok(to.clone());
    }
    let cx = &with_digits(digits + GUARD_DIGITS);
    let share = Real::int(count as i64).div(&Real::int(STEPS as i64), cx)?;
    from.add(&to.sub(from, cx)?.mul(&share, cx)?, cx)
}

/// Evenly spaced samples, lowest place first. One is missing where the function has no real value.
fn samples(f: RealFunction, from: &Real, to: &Real, digits: u32) -> Result<Vec<Option<Sample>>> {
    let (mut samples, mut failure) = (Vec::new(), None);
    for count in 0..=STEPS {
        let sample =
            caught(Sample::take(f, place(from, to, count, digits)?, digits + GUARD_DIGITS))?;
        samples.push(sample.map_err(|error| failure.get_or_insert(error)).ok());
    }
    match failure {
        Some(error) if samples.iter().all(Option::is_none) => Err(error),
        _ => Ok(samples),
    }
}

/// The runs of three samples whose middle one is the lowest by this measure, lowest first.
fn dips(samples: &[Option<Sample>], measure: fn(&Sample) -> Real) -> Vec<[Sample; 3]> {
    let dip = |run: &[Option<Sample>]| {
        let [Some(a), Some(b), Some(c)] = run else { return None };
        let is_dip =
            measure(b).total_cmp(&measure(a)).is_lt() && measure(b).total_cmp(&measure(c)).is_le();
        is_dip.then(|| [a.clone(), b.clone(), c.clone()])
    };
    let mut dips: Vec<_> = samples.windows(3).filter_map(dip).collect();
    dips.sort_by(|a, b| measure(&a[1]).total_cmp(&measure(&b[1])));
    dips.truncate(MAX_DIPS);
    dips
}

/// The bottom of a dip, by golden sections. A flat bottom needs many digits of the values for few
/// of the place.
fn bottom(f: RealFunction, dip: &[Sample; 3], digits: u32) -> Result<Sample> {
    let fine = 4 * (digits + GUARD_DIGITS);
    let cx = &with_digits(fine);
    let (mut low, mut high) = (dip[0].x.approximate(cx)?, dip[2].x.approximate(cx)?);
    let mut best = Sample::take(f, dip[1].x.clone(), fine)?;
    let floor = high.sub(&low, cx)?.log2() - 2.0 * bits(digits + 10);
    while high.sub(&low, cx)?.log2() > (best.x.log2() - bits(digits + 10)).max(floor) {
        let (before, after) = (low.sub(&best.x, cx)?, high.sub(&best.x, cx)?);
        let goes_up = after.log2() > before.log2();
        let way = if goes_up { after } else { before };
        let x = best.x.add(&way.mul(&Real::from_decimal(382, 3), cx)?, cx)?;
        let next = caught(Sample::take(f, x.clone(), fine))?.ok();
        match (next.filter(|next| next.y.total_cmp(&best.y).is_lt()), goes_up) {
            (Some(next), true) => low = std::mem::replace(&mut best, next).x,
            (Some(next), false) => high = std::mem::replace(&mut best, next).x,
            (None, true) => high = x,
            (None, false) => low = x,
        }
    }
    let is_at_zero = best.x.log2() < floor + bits(digits);
    Ok(if is_at_zero { Sample { x: Real::ZERO, ..best } } else { best })
}

pub fn zero_stretch(x: &Real) -> Error {
    let message = format!("the function is zero all along a stretch at {}", x.spelled());
    Error::failed(message).with_hint("SOLVE gives one root")
}

/// The first few roots at which the samples change sign.
pub fn crossings(f: RealFunction, from: &Real, to: &Real, digits: u32) -> Result<Vec<Real>> {
    let (samples, mut roots) = (samples(f, from, to, digits)?, Vec::new());
    let brackets = samples.windows(2).filter_map(|pair| pair[0].as_ref().zip(pair[1].as_ref()));
    for (a, b) in brackets.filter(|(a, b)| a.opposes(b)).take(MAX_DIPS) {
        roots.extend(caught(in_bracket(f, a, b, digits))?);
    }
    Ok(roots)
}

/// The roots from the lower end to the upper one.
pub fn roots(f: RealFunction, from: &Real, to: &Real, digits: u32) -> Result<Vec<Real>> {
    let samples = samples(f, from, to, digits)?;
    let mut roots: Vec<_> = samples
        .iter()
        .flatten()
        .filter(|sample| sample.y.is_zero())
        .map(|sample| sample.x.clone())
        .collect();
    let mut brackets = Vec::new();
    for pair in samples.windows(2) {
        let [Some(a), Some(b)] = pair else { continue };
        if a.y.is_zero() && b.y.is_zero() && a.x.total_cmp(&b.x).is_lt() {
            return Err(zero_stretch(&a.x));
        }
        brackets.extend(a.opposes(b).then(|| (a.clone(), b.clone())));
    }
    // A dip toward zero may hide two roots, or one at which the function only touches.
    for dip in dips(&samples, |sample| sample.y.abs()) {
        if dip[1].y.is_zero() || dip[1].opposes(&dip[0]) || dip[1].opposes(&dip[2]) {
            continue;
        }
        let is_negative = dip[1].y.is_negative();
        let mut upright =
            |x: &Real, digits| f(x, digits).map(|y| if is_negative { y.neg() } else { y });
        let Ok(lowest) = caught(bottom(&mut upright, &dip, digits))? else { continue };
        let Ok(lowest) = caught(Sample::take(f, lowest.x, 4 * (digits + GUARD_DIGITS)))? else {
            continue;
        };
        let place = snapped(f, &lowest.x, digits)?;
        if place.is_exact() || lowest.y.log2() < dip[0].y.log2() - 2.0 * bits(digits) {
            roots.push(place);
        } else if lowest.opposes(&dip[0]) {
            brackets.extend([(dip[0].clone(), lowest.clone()), (lowest, dip[2].clone())]);
        }
    }
    for (a, b) in brackets {
        roots.extend(caught(in_bracket(f, &a, &b, digits))?);
    }
    roots.sort_by(Real::total_cmp);
    roots.dedup_by(|a, b| a.total_cmp(b).is_eq());
    Ok(roots)
}

/// The roots at which samples change sign on the way out from a place, in steps that grow. The
/// search goes on for a while after the first, to find its neighbours.
pub fn roots_around(f: RealFunction, start: &Real, digits: u32) -> Result<Vec<Real>> {
    let (cx, fine) = (&with_digits(digits + GUARD_DIGITS), digits + GUARD_DIGITS);
    let scale = if start.is_zero() { 0.0 } else { start.log2() };
    let first = caught(Sample::take(f, start.clone(), fine))?.ok();
    let mut roots: Vec<_> =
        first.iter().filter(|at| at.y.is_zero()).map(|at| at.x.clone()).collect();
    let (mut before, mut reach) = ([first.clone(), first], scale + MAX_REACH_BITS);
    let mut way = power_of_two(scale - FIRST_STEP_BITS)?.exact(cx)?;
    while way.log2() < reach {
        for (before, way) in before.iter_mut().zip([way.clone(), way.neg()]) {
            let next = caught(Sample::take(f, start.add(&way, cx)?, fine))?.ok();
            match (&before, &next) {
                (Some(a), Some(b)) if a.opposes(b) => {
                    roots.extend(caught(in_bracket(f, a, b, digits))?)
                }
                (_, Some(b)) if b.y.is_zero() && b.y.is_exact() => roots.push(b.x.clone()),
                _ => {}
            }
            *before = next;
        }
        if !roots.is_empty() {
            reach = reach.min(way.log2().max(scale) + 2.0);
        }
        way = way.mul(&Real::from_decimal(125, 2), cx)?.approximate(&with_digits(15))?.exact(cx)?;
    }
    Ok(roots)
}

/// The first place of the least value, from the lower end to the upper one.
pub fn minimum(f: RealFunction, from: &Real, to: &Real, digits: u32) -> Result<Minimum> {
    let samples = samples(f, from, to, digits)?;
    let mut candidates = Vec::new();
    for dip in dips(&samples, |sample| sample.y.clone()) {
        candidates.push(bottom(f, &dip, digits)?);
    }
    for (index, sample) in samples.iter().enumerate() {
        let beside = |index: usize| samples.get(index).and_then(Option::as_ref);
        let (before, after) = (beside(index.wrapping_sub(1)), beside(index + 1));
        // A dip may lie beside an end of the range, or of the function's domain.
        if let Some(edge) = sample.as_ref().filter(|_| before.is_none() || after.is_none()) {
            let at = |index: usize| {
                Ok::<_, Error>(Sample { x: place(from, to, index, digits)?, y: edge.y.clone() })
            };
            candidates.push(bottom(
                f,
                &[at(index.saturating_sub(1))?, edge.clone(), at(index + 1)?],
                digits,
            )?);
        }
    }
    candidates.sort_by(|a, b| a.x.total_cmp(&b.x));
    let cx = &with_digits(4 * (digits + GUARD_DIGITS));
    let mut best: Option<Sample> = None;
    for next in candidates {
        let is_lower = |best: &Sample| {
            let gain = best.y.sub(&next.y, cx)?;
            Ok::<_, Error>(!gain.is_negative() && gain.log2() > best.y.log2() - bits(digits + 5))
        };
        if best.as_ref().map_or(Ok(true), is_lower)? {
            best = Some(next);
        }
    }
    let best = best.ok_or_else(|| Error::failed("the function has no value in the range"))?;
    let simple = if best.x.is_zero() { Some(Real::ZERO) } else { best.x.short_fraction_near() };
    let has_gap = simple.map(|x| caught(f(&x, digits))).transpose()?.is_some_and(|y| y.is_err());
    let sizes = samples.iter().flatten().map(|sample| sample.y.log2());
    let is_pole = best.y.log2() > sizes.fold(f64::NEG_INFINITY, f64::max) + bits(digits);
    Ok(if has_gap || is_pole { Minimum::Toward(best.x) } else { Minimum::Inside(best.x) })
}
