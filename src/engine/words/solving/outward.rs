//! The roots that are nearest to a start, for an equation that gives no range.

use super::problem::Problem;
use super::remarks::{parts, warn_of_assumption, warn_of_unsettled};
use super::roots::{MAX_ROOTS, agree, is_root};
use crate::engine::algebra::solve::{Answer, Field, solve_equation};
use crate::engine::algebra::within_polls;
use crate::engine::analysis::proved::{Compiled, Effort};
use crate::engine::analysis::{caught, sampled};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::guard::with_digits;
use crate::engine::number::Real;
use crate::engine::vm::Machine;

/// A search on intervals goes out to each of these powers of two in turn, times the start's size.
/// The last window is the whole line.
const WINDOWS: [f64; 9] = [-6.0, -2.0, 1.0, 4.0, 8.0, 16.0, 40.0, 160.0, f64::INFINITY];
const IN_A_WINDOW: Effort = Effort { most: MAX_ROOTS, share: 0.12 };
/// Algebra is asked for the exact form of a root if the equation is no larger than this, has no
/// higher power, and takes no more polls of the host.
const MAX_EXACT_SIZE: usize = 60;
const MAX_EXACT_POWER: u64 = 4;
const MAX_EXACT_POLLS: u64 = 3000;

/// The exact real that an approximate root stands for, if algebra finds it at once.
pub fn exact_root(
    function: &Compiled,
    root: &Real,
    digits: u32,
    cx: &Context,
) -> Result<Option<Real>> {
    let (tree, x) = function.expression();
    let is_high = |node: &Expr| {
        node.as_power().1.as_i64().is_some_and(|it| it.unsigned_abs() > MAX_EXACT_POWER)
    };
    if tree.size() > MAX_EXACT_SIZE || tree.contains(is_high) {
        return Ok(None);
    }
    let search = |cx: &Context| {
        let solved = solve_equation(&tree.tidied(), x, Field::Real, &Conditions::default(), cx)?;
        let Answer::Solutions(solutions) = solved.answer else { return Ok(None) };
        let values = solutions
            .iter()
            .filter_map(|it| it.values.first()?.to_number(cx).ok()?.as_real().cloned());
        Ok(values.into_iter().find(|value| value.is_exact() && agree(value, root, digits + 4)))
    };
    Ok(within_polls(MAX_EXACT_POLLS, cx, search)?.flatten())
}

/// The range that reaches this power of two, times the size of the start, to either side of it.
pub fn window(start: &Real, size: f64) -> Result<[Real; 2]> {
    let (cx, scale) = (&with_digits(40), if start.is_zero() { 0.0 } else { start.log2() });
    if size.is_infinite() {
        return Ok([-size, size].map(Real::double));
    }
    let reach = Real::power_of_two((scale + size) as i64)?.exact(cx)?;
    Ok([start.sub(&reach, cx)?, start.add(&reach, cx)?])
}

fn whole_range() -> Error {
    Error::failed("the two sides are equal for a whole range of values")
}

/// The roots in the first window that has any, and those a little beyond it.
pub fn proved(
    m: &mut Machine,
    near: &mut Problem,
    function: &Compiled,
    start: &Real,
) -> Result<Vec<Real>> {
    let (digits, mut unsettled) = (near.digits, Vec::new());
    let within = |m: &Machine, size| {
        function.roots(window(start, size)?.each_ref(), IN_A_WINDOW, digits, &*m.host)
    };
    for size in WINDOWS {
        let mut roots = within(m, size)?;
        if roots.zero_stretch.is_some() {
            return Err(whole_range());
        }
        if !roots.found.is_empty() {
            let wider = within(m, size.max(0.0) + 2.0)?;
            if wider.unsettled.is_empty() && wider.zero_stretch.is_none() {
                roots = wider;
            }
            warn_of_assumption(m, roots.has_assumed);
            warn_of_unsettled(m, &roots.unsettled, "other roots");
            return Ok(roots.found);
        }
        unsettled = roots.unsettled;
    }
    if unsettled.is_empty() {
        return Ok(Vec::new());
    }
    let mut roots = Vec::new();
    for guess in caught(from_samples(m, near, start))?.unwrap_or_default() {
        roots.extend((is_root(m, function, &guess, digits)? == Some(true)).then_some(guess));
    }
    match roots.is_empty() {
        true => {
            Err(Error::failed(format!("found no root, but could not settle {}", parts(&unsettled))))
        }
        false => Ok(roots),
    }
}

pub fn from_samples(m: &mut Machine, near: &mut Problem, start: &Real) -> Result<Vec<Real>> {
    let ([low, high], digits) = (near.finite_ends(m)?, near.digits);
    // Far out, a power may leave the range of numbers, which is only a gap.
    let mut f = |x: &Real, digits| near.probe.sample_or_gap(m, x, digits);
    match sampled::roots_around(&mut f, start, digits)? {
        roots if roots.len() > 20 => Err(whole_range()),
        roots if roots.is_empty() => {
            Ok(caught(sampled::roots(&mut f, &low, &high, digits))?.unwrap_or(roots))
        }
        roots => Ok(roots),
    }
}
