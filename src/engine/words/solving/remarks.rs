//! What the solvers say of an answer that is less than proved.

use crate::engine::number::Real;
use crate::engine::vm::Machine;
use crate::engine::warning::{Cause, Warning};

/// So many parts of a range are named, and the others are counted.
const MAX_NAMED: usize = 3;

/// A solver inside another's function says nothing, since the outer one speaks for both.
pub fn warn(m: &Machine, cause: Cause, message: String) {
    if !m.is_reentered() {
        m.context().host.warn(Warning::new(cause, message));
    }
}

/// Says that an answer rests on samples, and what follows from that.
pub fn warn_of_samples(m: &Machine, risk: &str) {
    warn(m, Cause::Sampled, format!("found from samples of the function; {risk}"));
}

pub fn warn_of_assumption(m: &Machine, has_assumed: bool) {
    if has_assumed {
        let message = "a value of the function or of a step in it is zero to 1000 digits, not proved; walc takes it as zero";
        warn(m, Cause::Unproved, message.to_owned());
    }
}

pub fn warn_of_unsettled(m: &Machine, stretches: &[[Real; 2]], missed: &str) {
    if !stretches.is_empty() {
        warn(
            m,
            Cause::Unsettled,
            format!("could not settle {}, which may hold {missed}", parts(stretches)),
        );
    }
}

pub fn place(x: &Real) -> String {
    match x.check_finite() {
        Ok(()) => x.spelled(),
        Err(_) => if x.is_negative() { "NEGINF" } else { "INF" }.to_owned(),
    }
}

/// As in "the part from 1 to 2".
pub fn parts(stretches: &[[Real; 2]]) -> String {
    let named = |[from, to]: [&Real; 2]| match [from, to].map(place) {
        [from, to] if from == to => format!("beside {from}"),
        [from, to] => format!("from {from} to {to}"),
    };
    match stretches {
        [[from, to]] => format!("the part {}", named([from, to])),
        [[from, _], .., [_, to]] if stretches.len() > MAX_NAMED => {
            format!("{} parts {}", stretches.len(), named([from, to]))
        }
        _ => {
            let all: Vec<_> = stretches.iter().map(|it| named(it.each_ref())).collect();
            format!("the parts {}", all.join(" and "))
        }
    }
}
