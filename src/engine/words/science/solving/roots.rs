//! `SOLVE` and `ROOTS`.

use super::problem::{Problem, warn_of_samples};
use crate::engine::analysis::traced::{self, Expression, Root};
use crate::engine::analysis::{self, REACH, sampled};
use crate::engine::error::{self, Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::Real;
use crate::engine::value::Value;
use crate::engine::vm::Machine;
use crate::engine::warning::{Cause, Warning};

const MAX_ROOTS: usize = 10_000;
/// Toward an infinite end, one root is looked for within each of these powers of ten in turn.
const SHELLS: [i64; 7] = [0, 1, 3, 6, 12, 50, REACH];

pub fn solve(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let root = one(m, &mut problem)?;
    let root = problem.value(&root, m)?;
    m.state.replace(3, [root])
}

fn one(m: &mut Machine, problem: &mut Problem) -> Result<Real> {
    let bracketed = problem.finite_ends(m).and_then(|[low, high]| {
        let (a, b) = if problem.is_reversed { (high, low) } else { (low, high) };
        analysis::solve(&mut |x, digits| problem.probe.call(m, x, digits), &a, &b, problem.digits)
    });
    let failure = match bracketed {
        Err(error) if error.is_catchable() => error,
        outcome => return outcome,
    };
    let Some(expression) = problem.expression(m)? else {
        return Err(failure);
    };
    let shells = if problem.range.is_finite() { &SHELLS[..1] } else { &SHELLS };
    for &shell in shells {
        let [low, high] = problem.range.within(shell, &with_digits(problem.digits))?;
        match traced::roots(&expression, [&low, &high], 1, problem.digits, &m.context())?.as_deref()
        {
            Some([root, ..]) => return checked(m, problem, root),
            Some([]) => {}
            None => return Err(failure),
        }
    }
    if failure.cause() == Some(&error::Cause::NoChangeOfSign) || !problem.range.is_finite() {
        let [a, b] = problem.ends.each_ref().map(Real::spelled);
        return Err(Error::failed(format!("the function has no root from {a} to {b}"))
            .with_hint("try another range (PLOT helps)"));
    }
    Err(failure)
}

/// The root, as a fraction if it is one.
fn checked(m: &mut Machine, problem: &mut Problem, root: &Root) -> Result<Real> {
    let x = analysis::snapped(
        &mut |x, digits| problem.probe.call(m, x, digits),
        &root.x,
        problem.digits,
    )?;
    if !root.is_proved && !x.is_exact() {
        let message = "the function touches zero as far as it was computed, not proved; walc takes that as a root";
        m.context().host.warn(Warning::new(Cause::Unproved, message));
    }
    Ok(x)
}

/// Every root, if the search is certain of them.
pub fn certain(
    m: &mut Machine,
    problem: &mut Problem,
    expression: &Expression,
) -> Result<Option<Vec<Real>>> {
    let [low, high] = problem.reach()?;
    let found =
        traced::roots(expression, [&low, &high], MAX_ROOTS + 1, problem.digits, &m.context())?;
    if found.as_ref().is_some_and(|roots| roots.len() > MAX_ROOTS) {
        let error = Error::failed(format!("the function has more than {MAX_ROOTS} roots there"));
        return Err(error.with_hint("try a shorter range"));
    }
    found.map(|roots| roots.iter().map(|root| checked(m, problem, root)).collect()).transpose()
}

pub fn all(m: &mut Machine) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let found = problem.expression(m)?.map(|expression| certain(m, &mut problem, &expression));
    let roots = match found.transpose()?.flatten() {
        Some(roots) => roots,
        None => {
            let ([low, high], probe) = (problem.finite_ends(m)?, &mut problem.probe);
            let roots = sampled::roots(
                &mut |x, digits| probe.call(m, x, digits),
                &low,
                &high,
                problem.digits,
            )?;
            warn_of_samples(m, Cause::Sampled, "a root");
            roots
        }
    };
    let roots = roots.iter().map(|root| problem.value(root, m)).collect::<Result<_>>()?;
    m.state.replace(3, [Value::list(roots)?])
}
