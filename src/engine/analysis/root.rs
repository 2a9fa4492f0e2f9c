//! A root of a real function between two places.

use super::scale::{RealFunction, bits, caught, digits_for, power_of_two};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::Real;

/// Spare digits on the first try. They are raised while the function's own rounding shows.
const GUARD_DIGITS: u32 = 20;
const TRIES: u32 = 3;
/// Where the ends have one sign, the range is searched in so many steps.
const SEARCH_STEPS: i64 = 256;
/// The search gives up after so many poles and jumps.
const MAX_FALSE_LEADS: usize = 16;
/// Halvings of a step in which the function's domain ends.
const EDGE_HALVINGS: usize = 64;
/// A change of sign so many bits closer to zero than the range's ends is at zero.
const ZERO_BITS: f64 = 20_000.0;
/// A place beside another lies so many bits of it away.
const BESIDE_BITS: f64 = 10.0;
/// The most bits of a root that are searched for a simple fraction.
const MAX_FRACTION_BITS: f64 = 4000.0;

/// A place, and the function's value there.
#[derive(Clone)]
pub struct Sample {
    pub x: Real,
    pub y: Real,
}

impl Sample {
    pub fn take(f: RealFunction, x: Real, digits: u32) -> Result<Self> {
        let y = f(&x, digits)?.as_real().cloned();
        let unreal = || Error::failed(format!("the function is not real at {}", x.spelled()));
        Ok(Self { y: y.ok_or_else(unreal)?, x })
    }

    /// Whether the function is positive at one and negative at the other.
    pub fn opposes(&self, other: &Self) -> bool {
        !self.y.is_zero() && !other.y.is_zero() && self.y.is_negative() != other.y.is_negative()
    }
}

/// A root from `a` to `b`. It is exact if the function is exactly zero at a simple fraction.
pub fn solve(f: RealFunction, a: &Real, b: &Real, digits: u32) -> Result<Real> {
    let mut search = Search { f, digits, failure: None, false_leads: Vec::new() };
    let (first, last) = (search.sample(a.clone())?, search.sample(b.clone())?);
    if let Some(root) = search.between(&first, &last)? {
        return Ok(root);
    }
    let cx = &with_digits(digits + GUARD_DIGITS);
    let step = b.sub(a, cx)?.div(&SEARCH_STEPS.into(), cx)?;
    let (mut before, mut has_value) = (first, false);
    for count in 1..=SEARCH_STEPS {
        let next = match count {
            SEARCH_STEPS => last.clone(),
            _ => search.sample(a.add(&step.mul(&count.into(), cx)?, cx)?)?,
        };
        let root = match (&before, &next) {
            (Ok(inside), Err(outside)) | (Err(outside), Ok(inside)) if !inside.y.is_zero() => {
                search.toward_edge(inside.clone(), outside.clone())?
            }
            _ => search.between(&before, &next)?,
        };
        if let Some(root) = root {
            return Ok(root);
        }
        if search.false_leads.len() >= MAX_FALSE_LEADS {
            break;
        }
        has_value |= next.is_ok();
        before = next;
    }
    let reason = (search.false_leads.into_iter().next()).or(search.failure.filter(|_| !has_value));
    Err(reason.unwrap_or_else(|| {
        let (a, b) = (a.spelled(), b.spelled());
        Error::failed(format!("found no change of sign from {a} to {b}"))
            .with_cause(Cause::NoChangeOfSign)
            .with_hint("give ends at which the function has opposite signs (PLOT helps)")
    }))
}

/// A sample, or the place at which the function has no real value.
type Trial = std::result::Result<Sample, Real>;

struct Search<'a> {
    f: RealFunction<'a>,
    digits: u32,
    /// Why the function first had no value.
    failure: Option<Error>,
    /// Why each change of sign so far was no root.
    false_leads: Vec<Error>,
}

impl Search<'_> {
    fn sample(&mut self, x: Real) -> Result<Trial> {
        match caught(Sample::take(self.f, x.clone(), self.digits + GUARD_DIGITS))? {
            Ok(sample) => Ok(Ok(sample)),
            Err(error) => {
                self.failure.get_or_insert(error);
                Ok(Err(x))
            }
        }
    }

    fn between(&mut self, a: &Trial, b: &Trial) -> Result<Option<Real>> {
        for end in [a, b].into_iter().flatten() {
            if end.y.is_zero() && self.is_truly_zero(end)? {
                let exact = end.y.is_exact();
                let cx = &with_digits(self.digits + GUARD_DIGITS);
                return (if exact { Ok(end.x.clone()) } else { end.x.approximate(cx) }).map(Some);
            }
        }
        let (Ok(a), Ok(b)) = (a, b) else {
            return Ok(None);
        };
        if !a.opposes(b) {
            return Ok(None);
        }
        let outcome = caught(in_bracket(self.f, a, b, self.digits))?;
        Ok(outcome.map_err(|error| self.false_leads.push(error)).ok())
    }

    /// An approximate zero may be no more than digits that cancelled, as it is where the function
    /// seems to be zero beside the place too.
    fn is_truly_zero(&mut self, sample: &Sample) -> Result<bool> {
        let digits = 4 * (self.digits + GUARD_DIGITS);
        if sample.y.is_exact() {
            return Ok(true);
        }
        let (cx, size) =
            (&with_digits(digits), if sample.x.is_zero() { 0.0 } else { sample.x.log2() });
        let step = power_of_two(size - BESIDE_BITS)?;
        let mut is_zero_at =
            |x: &Real| caught((self.f)(x, digits)).map(|y| y.is_ok_and(|y| y.is_zero()));
        Ok(is_zero_at(&sample.x)?
            && !(is_zero_at(&sample.x.add(&step, cx)?)? && is_zero_at(&sample.x.sub(&step, cx)?)?))
    }

    fn toward_edge(&mut self, mut inside: Sample, mut outside: Real) -> Result<Option<Real>> {
        let cx = &with_digits(self.digits + GUARD_DIGITS);
        for _ in 0..EDGE_HALVINGS {
            match self.sample(midpoint(&inside.x, &outside, cx)?)? {
                Ok(next) if next.y.is_zero() || next.opposes(&inside) => {
                    return self.between(&Ok(inside), &Ok(next));
                }
                Ok(next) => inside = next,
                Err(next) => outside = next,
            }
        }
        Ok(None)
    }
}

/// The root between two samples of opposite signs.
pub fn in_bracket(f: RealFunction, a: &Sample, b: &Sample, digits: u32) -> Result<Real> {
    let cx = &with_digits(digits + GUARD_DIGITS);
    let is_exact = [&a.x, &a.y, &b.x, &b.y].into_iter().all(Real::is_exact);
    if is_exact && let Some(root) = exact_zero(f, secant(a, b, cx)?, digits)? {
        return Ok(root);
    }
    let (low, high) = match a.x.total_cmp(&b.x).is_lt() {
        true => (a, b),
        false => (b, a),
    };
    // A bracket that is narrow to begin with is narrowed by as many digits as any other.
    let shared = low.x.log2().max(high.x.log2()) - high.x.sub(&low.x, cx)?.log2();
    let digits = digits + digits_for(shared)?;
    let (mut fine, mut place) = (digits + GUARD_DIGITS, low.x.clone());
    for attempt in 0..TRIES {
        let width = digits + 10 + attempt * fine / 4;
        let (left, right) = narrow(f, low.clone(), high.clone(), width, fine)?;
        if left.y.is_zero() && left.y.is_exact() && left.x.is_exact() {
            return Ok(left.x);
        }
        fine *= 3;
        let cx = &with_digits(fine);
        place = midpoint(&left.x, &right.x, cx)?;
        if !left.y.is_zero() && place.log2() < zero_size(low, high) {
            place = Real::ZERO;
            break;
        }
        let shrinkage = shrinkage(f, [low, high], [&left, &right], width, fine)?;
        if shrinkage > 0.5 {
            return match simple_fraction_near(&place, width, cx)? {
                Some(fraction) => Ok(exact_zero(f, fraction, digits)?.unwrap_or(place)),
                None => Ok(place),
            };
        }
        if shrinkage < -1.0 {
            break;
        }
    }
    let place = place.spelled();
    let message =
        format!("the function changes sign at {place}, but at a pole or a jump, not a root");
    Err(Error::failed(message).with_hint("try a range without it"))
}

/// By how many bits the function shrinks on the way in to a closed bracket, from the worse side.
/// It grows at a pole and keeps its size at a jump. Seen with more digits than it was found with,
/// a change of sign that rounding made is gone, which counts as no shrinkage.
fn shrinkage(
    f: RealFunction,
    [low, high]: [&Sample; 2],
    [left, right]: [&Sample; 2],
    width: u32,
    digits: u32,
) -> Result<f64> {
    let cx = &with_digits(digits);
    let reach = power_of_two(left.x.log2().max(zero_size(low, high)) - bits(width - 8))?;
    let (before, after) = (left.x.sub(&reach, cx)?, right.x.add(&reach, cx)?);
    let mut side = |inner: &Sample, outer: Real, end: &Sample, is_past: bool| -> Result<_> {
        let inner = Sample::take(f, inner.x.clone(), digits)?.y.log2();
        if is_past || inner == f64::NEG_INFINITY {
            return Ok((end.clone(), f64::INFINITY));
        }
        let outer = Sample::take(f, outer, digits)?;
        let shrinkage = outer.y.log2() - inner;
        Ok((outer, shrinkage))
    };
    let (below, above) = (before.total_cmp(&low.x).is_lt(), after.total_cmp(&high.x).is_gt());
    let (before, after) = (side(left, before, low, below)?, side(right, after, high, above)?);
    Ok(if before.0.opposes(&after.0) { before.1.min(after.1) } else { 0.0 })
}

/// The simple fraction that an approximate root stands for, if the function is exactly zero there.
pub fn snapped(f: RealFunction, x: &Real, digits: u32) -> Result<Real> {
    let cx = &with_digits(digits + GUARD_DIGITS);
    let fraction = match x.is_zero() {
        true => Some(Real::ZERO),
        false => simple_fraction_near(x, digits + 5, cx)?,
    };
    let root = fraction.map(|fraction| exact_zero(f, fraction, digits)).transpose()?.flatten();
    root.map_or_else(|| x.approximate(cx), Ok)
}

fn simple_fraction_near(x: &Real, digits: u32, cx: &Context) -> Result<Option<Real>> {
    if x.log2().abs() > MAX_FRACTION_BITS {
        return Ok(None);
    }
    let reach = power_of_two(x.log2() + 2.0 - bits(digits).min(MAX_FRACTION_BITS))?;
    let x = x.approximate(&with_digits(digits_for(MAX_FRACTION_BITS)?))?.exact(cx)?;
    let reach = reach.exact(cx)?;
    Real::simplest_between(&x.sub(&reach, cx)?, &x.add(&reach, cx)?).map(Some)
}

/// The fraction, if the function is exactly zero there.
fn exact_zero(f: RealFunction, x: Real, digits: u32) -> Result<Option<Real>> {
    let y = caught(f(&x, digits + GUARD_DIGITS))?;
    Ok(y.is_ok_and(|y| y.is_zero() && y.is_exact()).then_some(x))
}

/// The size below which a place in this bracket counts as zero.
fn zero_size(low: &Sample, high: &Sample) -> f64 {
    let sizes = [&low.x, &high.x].map(Real::log2);
    let sizes = sizes.into_iter().filter(|size| size.is_finite());
    sizes.fold(0.0, f64::min) - ZERO_BITS
}

/// Closes a bracket until its ends share `width` digits, or both are a zero of the function.
/// Secant steps are taken as long as they shrink fast; otherwise the bracket is cut in two.
fn narrow(
    f: RealFunction,
    mut low: Sample,
    mut high: Sample,
    width: u32,
    digits: u32,
) -> Result<(Sample, Sample)> {
    let (cx, floor) = (&with_digits(digits), zero_size(&low, &high));
    let (mut older, mut newer) = (low.clone(), high.clone());
    let mut steps = [f64::INFINITY; 2];
    loop {
        let (near, far) = (low.x.log2().min(high.x.log2()), low.x.log2().max(high.x.log2()));
        let gap = high.x.sub(&low.x, cx)?.log2();
        if far < floor || gap < far - bits(width) {
            return Ok((low, high));
        }
        let straddles = low.x.is_negative() && high.x.total_cmp(&Real::ZERO).is_gt();
        let x = if straddles {
            Real::ZERO
        } else if far - near > 4.0 {
            // Halve the exponents' gap; toward zero, double the exponent.
            let toward_zero = far - far.abs().max(2.0);
            let size = if near.is_finite() { near.midpoint(far) } else { toward_zero };
            let x = power_of_two(size)?;
            if low.x.is_negative() { x.neg() } else { x }
        } else {
            let min = newer.x.log2() - bits(width) - 2.0;
            let step = secant_step(&older, &newer, min, cx)?;
            let inside = |x: &Real| low.x.total_cmp(x).is_lt() && x.total_cmp(&high.x).is_lt();
            let x = newer.x.add(&step, cx)?.approximate(cx)?;
            if inside(&x) && step.log2() < steps[0] - 1.0 {
                steps = [steps[1], step.log2()];
                x
            } else {
                steps = [gap - 1.0; 2];
                midpoint(&low.x, &high.x, cx)?.approximate(cx)?
            }
        };
        let sample = match caught(Sample::take(f, x.clone(), digits))? {
            Ok(sample) => sample,
            // A pole or a hole may be hit squarely, so try beside it.
            Err(_) => {
                let end = if low.x.log2() > high.x.log2() { &low.x } else { &high.x };
                let share = power_of_two(if straddles { -ZERO_BITS / 4.0 } else { -10.0 })?;
                Sample::take(f, x.add(&end.sub(&x, cx)?.mul(&share, cx)?, cx)?, digits)?
            }
        };
        if sample.y.is_zero() {
            return Ok((sample.clone(), sample));
        }
        *(if sample.opposes(&low) { &mut high } else { &mut low }) = sample.clone();
        older = std::mem::replace(&mut newer, sample);
    }
}

/// The way from the newer sample to the secant's zero. It is never smaller than `min`, so that
/// it ends up across the root and closes the bracket.
fn secant_step(older: &Sample, newer: &Sample, min: f64, cx: &Context) -> Result<Real> {
    if older.y.equals(&newer.y) {
        return Ok(Real::ZERO);
    }
    let step = way_to_zero(older, newer, cx)?;
    if step.log2() >= min {
        return Ok(step);
    }
    let min = power_of_two(min)?;
    Ok(if step.is_negative() { min.neg() } else { min })
}

fn way_to_zero(older: &Sample, newer: &Sample, cx: &Context) -> Result<Real> {
    let share = newer.y.div(&newer.y.sub(&older.y, cx)?, cx)?;
    older.x.sub(&newer.x, cx)?.mul(&share, cx)
}

fn secant(a: &Sample, b: &Sample, cx: &Context) -> Result<Real> {
    b.x.add(&way_to_zero(a, b, cx)?, cx)
}

fn midpoint(a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    a.add(b, cx)?.div(&Real::int(2), cx)
}
