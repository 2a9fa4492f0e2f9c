//! `SOLVE` and `ROOTS`.

use super::problem::Problem;
use super::remarks::{parts, warn, warn_of_assumption, warn_of_samples, warn_of_unsettled};
use crate::engine::analysis::proved::{Compiled, Effort, Roots};
use crate::engine::analysis::{self, sampled};
use crate::engine::error::{self, Error, Result};
use crate::engine::guard::{numerical, with_digits};
use crate::engine::intervals::exact_context;
use crate::engine::number::{Real, unbounded};
use crate::engine::value::Value;
use crate::engine::vm::Machine;
use crate::engine::warning::Cause;

pub const MAX_ROOTS: usize = 10_000;
/// Toward an infinite end, one root is looked for within each of these powers of ten first.
const SHELLS: [i64; 6] = [0, 1, 3, 6, 12, 50];
/// A look for a second root, or at one place, which must not cost much.
pub const GLANCE: Effort = Effort { most: 2, share: 0.08 };
/// So many unsettled parts are sampled, for roots that can then be proved.
const MAX_SAMPLED_PARTS: usize = 2;

pub fn solve(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let root = match problem.compiled(m)? {
        Some(function) => proved(m, &mut problem, &function)?,
        None => from_samples(m, &mut problem)
            .inspect(|_| warn_of_samples(m, "the root is not proved"))?,
    };
    let root = problem.value(&root, m)?;
    m.state.replace(3, [root])
}

fn from_samples(m: &mut Machine, problem: &mut Problem) -> Result<Real> {
    let [low, high] = problem.finite_ends(m)?;
    let (a, b) = if problem.is_reversed { (high, low) } else { (low, high) };
    analysis::solve(&mut |x, digits| problem.probe.call(m, x, digits), &a, &b, problem.digits)
}

/// The root that samples lead to if it is one, and otherwise the first that a search finds.
fn proved(m: &mut Machine, problem: &mut Problem, function: &Compiled) -> Result<Real> {
    let (ends, digits) = (problem.exact_ends(m)?, problem.digits);
    let search = |m: &Machine, effort| function.roots(ends.each_ref(), effort, digits, &*m.host);
    let mut seen = search(m, GLANCE)?;
    if seen.has_value
        && seen.found.is_empty()
        && seen.unsettled.is_empty()
        && seen.zero_stretch.is_none()
    {
        warn_of_assumption(m, seen.has_assumed);
        return Err(no_root(problem, &seen, None));
    }
    let guess = match from_samples(m, problem) {
        Err(error) if !error.is_catchable() && error.cause() != Some(&error::Cause::OutOfRange) => {
            return Err(error);
        }
        guess => guess,
    };
    let mut root = None;
    if let Ok(guess) = &guess {
        let is_seen =
            seen.found.iter().any(|found| agree(found, guess, digits)) && !seen.has_assumed;
        root =
            (is_seen || is_root(m, function, guess, digits)? == Some(true)).then(|| guess.clone());
    }
    for shell in SHELLS {
        if root.is_none() && !problem.range.is_finite() {
            let ends = problem.ends_within(shell, m)?;
            let roots =
                function.roots(ends.each_ref(), Effort { most: 1, ..GLANCE }, digits, &*m.host)?;
            root = first(m, problem, &roots)?;
        }
    }
    if root.is_none() && seen.found.is_empty() && seen.zero_stretch.is_none() {
        seen = search(m, Effort { most: 1, share: 1.0 })?;
        if seen.found.is_empty() {
            add_sampled(m, problem, function, &mut seen)?;
        }
    }
    let root = match root {
        Some(root) => root,
        None => first(m, problem, &seen)?.ok_or_else(|| no_root(problem, &seen, guess.err()))?,
    };
    let cx = &m.context();
    if seen.zero_stretch.is_some() {
        let message = "there is another root, since the function is zero all along a stretch";
        warn(m, Cause::AnotherRoot, message.to_owned());
    } else if let Some(other) = seen.found.iter().find(|other| !agree(other, &root, digits)) {
        let other = problem.value(&other.approximate(cx)?, m)?.abbreviated(&cx.settings, 40);
        let message = format!("the range holds another root, at {other}; ROOTS lists them all");
        warn(m, Cause::AnotherRoot, message);
    }
    Ok(root)
}

fn first(m: &mut Machine, problem: &mut Problem, roots: &Roots) -> Result<Option<Real>> {
    let Some(root) = roots.found.first().or(roots.zero_stretch.as_ref()) else { return Ok(None) };
    warn_of_assumption(m, roots.has_assumed);
    snapped(m, problem, root).map(Some)
}

fn no_root(problem: &Problem, roots: &Roots, failure: Option<Error>) -> Error {
    let [a, b] = problem.ends.each_ref().map(super::remarks::place);
    let message = match (&roots.false_crossing, failure) {
        _ if !roots.unsettled.is_empty() => {
            format!(
                "found no root from {a} to {b}, but could not settle {}",
                parts(&roots.unsettled)
            )
        }
        (_, Some(failure)) if !roots.has_value && problem.range.is_finite() => return failure,
        (Some(x), _) => {
            let crossing = format!("it changes sign at {}, but at a pole or a jump", x.spelled());
            format!("the function has no root from {a} to {b}: {crossing}")
        }
        _ => format!("the function has no root from {a} to {b}"),
    };
    Error::failed(message).with_hint("try another range (PLOT helps)")
}

/// Whether two places are the same to so many digits.
pub fn agree(a: &Real, b: &Real, digits: u32) -> bool {
    let gap = a.sub(b, &with_digits(digits + 20));
    gap.is_ok_and(|gap| gap.is_zero() || gap.log2() < b.log2() - analysis::bits(digits + 1))
}

/// Whether the function is proved to have a root that agrees with x to so many digits. `None` if
/// that can't be settled.
pub fn is_root(m: &Machine, function: &Compiled, x: &Real, digits: u32) -> Result<Option<bool>> {
    let cx = &unbounded(&exact_context(&*m.host));
    let reach = Real::power_of_two(-(analysis::bits(digits + 1) as i64))?.exact(cx)?;
    let x = if x.is_exact() { x.clone() } else { x.exact(cx)? };
    let reach = x.abs().mul(&reach, cx)?;
    let ends = [x.sub(&reach, cx)?, x.add(&reach, cx)?];
    let roots = function.roots(ends.each_ref(), Effort { most: 1, ..GLANCE }, digits, &*m.host)?;
    let is_root = !roots.found.is_empty() || roots.zero_stretch.is_some();
    warn_of_assumption(m, is_root && roots.has_assumed);
    Ok((is_root || roots.unsettled.is_empty()).then_some(is_root))
}

/// The root, as a fraction if it is one.
pub fn snapped(m: &mut Machine, problem: &mut Problem, root: &Real) -> Result<Real> {
    let mut function = |x: &Real, digits| problem.probe.sample_or_gap(m, x, digits);
    analysis::snapped(&mut function, root, problem.digits)
}

/// Adds the roots that samples of the unsettled parts lead to, if they can be proved.
fn add_sampled(
    m: &mut Machine,
    problem: &mut Problem,
    function: &Compiled,
    roots: &mut Roots,
) -> Result<()> {
    let digits = problem.digits;
    let is_open = |[low, high]: &&[Real; 2]| {
        low.check_finite().and(high.check_finite()).is_ok() && !agree(low, high, digits)
    };
    // Where the search has run out of work on a host of roots, samples would too.
    let most = if roots.found.len() > 100 { 0 } else { MAX_SAMPLED_PARTS };
    for [low, high] in roots.unsettled.iter().filter(is_open).take(most) {
        let mut sample = |x: &Real, digits| problem.probe.sample_or_gap(m, x, digits);
        let guesses = analysis::caught(sampled::crossings(&mut sample, low, high, digits))?;
        for guess in guesses.unwrap_or_default() {
            let is_new = !roots.found.iter().any(|found| agree(found, &guess, digits));
            if is_new && is_root(m, function, &guess, digits)? == Some(true) {
                roots.found.push(guess.approximate(&numerical(&with_digits(digits + 20)))?);
            }
        }
    }
    roots.found.sort_by(Real::total_cmp);
    Ok(())
}

pub fn all(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let roots = match problem.compiled(m)? {
        Some(function) => all_proved(m, &mut problem, &function)?,
        None => all_sampled(m, &mut problem)?,
    };
    let roots = roots.iter().map(|root| problem.value(root, m)).collect::<Result<_>>()?;
    m.state.replace(3, [Value::list(roots)?])
}

fn all_proved(m: &mut Machine, problem: &mut Problem, function: &Compiled) -> Result<Vec<Real>> {
    let (ends, effort) = (problem.exact_ends(m)?, Effort { most: MAX_ROOTS + 1, share: 1.0 });
    let mut roots = function.roots(ends.each_ref(), effort, problem.digits, &*m.host)?;
    if let Some(x) = &roots.zero_stretch {
        return Err(sampled::zero_stretch(x));
    }
    if roots.found.len() > MAX_ROOTS {
        let error = Error::failed(format!("the function has more than {MAX_ROOTS} roots there"));
        return Err(error.with_hint("try a shorter range"));
    }
    add_sampled(m, problem, function, &mut roots)?;
    warn_of_assumption(m, roots.has_assumed);
    warn_of_unsettled(m, &roots.unsettled, "other roots");
    roots.found.iter().map(|root| snapped(m, problem, root)).collect()
}

fn all_sampled(m: &mut Machine, problem: &mut Problem) -> Result<Vec<Real>> {
    let ([low, high], probe) = (problem.finite_ends(m)?, &mut problem.probe);
    let roots =
        sampled::roots(&mut |x, digits| probe.call(m, x, digits), &low, &high, problem.digits)?;
    warn_of_samples(m, "a root between them may be missed");
    Ok(roots)
}
