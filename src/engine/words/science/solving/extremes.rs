//! `ARGMIN` and `ARGMAX`.

use super::problem::{Problem, warn_of_samples};
use crate::engine::analysis::sampled;
use crate::engine::analysis::traced::{self, Minimum};
use crate::engine::error::{Error, Result};
use crate::engine::number::Real;
use crate::engine::vm::Machine;
use crate::engine::warning::Cause;

pub fn find(m: &mut Machine, is_greatest: bool) -> Result<()> {
    let mut problem = Problem::read(m)?;
    let ([low, high], digits) = (problem.reach()?, problem.digits);
    let expression = problem.expression(m)?.map(|f| if is_greatest { f.negated() } else { f });
    let found = expression.map(|f| traced::minimum(&f, [&low, &high], digits, &m.context()));
    let unreached = |place: &str| {
        let (extreme, goes) = if is_greatest { ("greatest", "rises") } else { ("least", "falls") };
        Error::failed(format!("the function has no {extreme} value: it {goes} toward {place}"))
    };
    let found = found.transpose()?.flatten();
    let x = match found.map_or_else(|| from_samples(m, &mut problem, is_greatest), Ok)? {
        Minimum::End { is_upper } => {
            let end = problem.ends[usize::from(is_upper != problem.is_reversed)].clone();
            end.check_finite().map_err(|_| unreached(if is_upper { "INF" } else { "NEGINF" }))?;
            end
        }
        Minimum::Inside(x) => x.approximate(&m.context())?,
        Minimum::Toward(x) => {
            let near = x.approximate(&m.context())?;
            let simple = if near.is_zero() { Some(Real::ZERO) } else { near.short_fraction_near() };
            let has_value = simple.map(|x| problem.probe.sample_at(m, &x, digits)).transpose()?;
            if has_value.is_none_or(|y| y.is_err()) {
                return Err(unreached(&format!("{}, where it has no value", near.spelled())));
            }
            near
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
    warn_of_samples(m, Cause::Sampled, if is_greatest { "a peak" } else { "a dip" });
    Ok(found)
}
