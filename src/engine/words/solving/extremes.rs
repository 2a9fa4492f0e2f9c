//! `ARGMIN` and `ARGMAX`.

use super::problem::Problem;
use super::remarks::{parts, place, warn_of_assumption, warn_of_samples, warn_of_unsettled};
use crate::engine::analysis::proved::Minimum;
use crate::engine::analysis::sampled;
use crate::engine::error::{Error, Result};
use crate::engine::number::Real;
use crate::engine::vm::Machine;

pub fn find(m: &mut Machine, is_greatest: bool) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let (extreme, goes) = if is_greatest { ("greatest", "rises") } else { ("least", "falls") };
    let mut minimum = None;
    if let Some(function) = problem.compiled(m)? {
        let function = if is_greatest { function.negated() } else { function };
        let least =
            function.minimum(problem.exact_ends(m)?.each_ref(), problem.digits, &*m.host)?;
        let is_reached = matches!(least.minimum, Some(Minimum::End { .. } | Minimum::Inside(_)));
        if !least.unsettled.is_empty() && !problem.range.is_finite() && !is_reached {
            let message = format!(
                "found no {extreme} value, and could not settle {}",
                parts(&least.unsettled)
            );
            return Err(Error::failed(message).with_hint("try finite ends"));
        }
        warn_of_assumption(m, least.has_assumed);
        warn_of_unsettled(
            m,
            &least.unsettled,
            if is_greatest { "a greater value" } else { "a lower value" },
        );
        let is_searched = least.unsettled.is_empty() || !problem.range.is_finite();
        minimum = least.minimum.filter(|it| is_searched || matches!(it, Minimum::Inside(_)));
    }
    let x = match minimum.map_or_else(|| from_samples(m, &mut problem, is_greatest), Ok)? {
        Minimum::End { is_upper } => {
            problem.ends[usize::from(is_upper != problem.is_reversed)].clone()
        }
        Minimum::Inside(x) => x.approximate(&m.context())?,
        Minimum::Toward(x) => {
            let reason =
                if x.check_finite().is_ok() { ", but has no such value there" } else { "" };
            let message = format!(
                "the function has no {extreme} value: it {goes} toward {}{reason}",
                place(&x)
            );
            return Err(Error::failed(message));
        }
    };
    let x = problem.value(&x, m)?;
    m.state.replace(3, [x])
}

fn from_samples(m: &mut Machine, problem: &mut Problem, is_greatest: bool) -> Result<Minimum> {
    let ([low, high], probe) = (problem.finite_ends(m)?, &mut problem.probe);
    let mut f =
        |x: &Real, digits| probe.call(m, x, digits).map(|y| if is_greatest { y.neg() } else { y });
    let found = sampled::minimum(&mut f, &low, &high, problem.digits)?;
    let missed = if is_greatest { "a peak" } else { "a dip" };
    warn_of_samples(m, &format!("{missed} between them may be missed"));
    Ok(found)
}
