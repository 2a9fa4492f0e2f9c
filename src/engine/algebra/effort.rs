//! Work that may be given up: trials within a budget, and guesses at how large a result would be.

use std::cell::Cell;
use std::collections::HashSet;

use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::expression::{Expr, Head};
use crate::engine::host::Host;
use crate::engine::number::unbounded;
use crate::engine::settings::Angle;

/// The polls that one trial may take. Counting them, and not time, gives the same answer each run.
const TRIAL_POLLS: u64 = 100_000;
/// An expression that could multiply out to more terms is not multiplied out unasked.
const MODEST_TERMS: f64 = 5000.0;
const MODEST_DEGREE: f64 = 1000.0;

/// It passes on no warning, since those are about values that the user never sees.
struct Inner<'a> {
    host: &'a dyn Host,
    polls_left: Cell<u64>,
}

impl Host for Inner<'_> {
    fn poll(&self) -> Result<()> {
        let spent = || Error::new(ErrorKind::Limit, "past the limit of work on one step");
        self.polls_left.set(self.polls_left.get().checked_sub(1).ok_or_else(spent)?);
        self.host.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.host.reserve(bytes)
    }
}

fn within<T>(polls: u64, cx: &Context, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
    let mut settings = unbounded(cx).settings;
    (settings.exact_reals, settings.angle) = (true, Angle::Radians);
    work(&Context { settings, host: &Inner { host: cx.host, polls_left: polls.into() }, ..*cx })
}

/// Does some work in exact reals and radians, with no warnings.
pub fn quietly<T>(cx: &Context, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
    within(u64::MAX, cx, work)
}

/// The same within a budget. `None` means that it failed or passed a limit. A request to stop is
/// still an error.
pub fn attempt<T>(cx: &Context, work: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
    within_polls(TRIAL_POLLS, cx, work)
}

/// The same with a budget of so many polls.
pub fn within_polls<T>(
    polls: u64,
    cx: &Context,
    work: impl FnOnce(&Context) -> Result<T>,
) -> Result<Option<T>> {
    match within(polls, cx, work) {
        Ok(result) => Ok(Some(result)),
        Err(error) if error.is_catchable() || error.kind() == ErrorKind::Limit => {
            cx.poll().map(|()| None)
        }
        Err(error) => Err(error),
    }
}

/// Bounds on the terms and the degree that multiplying out could give.
pub fn expanded_size(expression: &Expr) -> (f64, f64) {
    let kernels = kernels_of(expression).collect::<HashSet<_>>().len();
    let choices = |n: f64, k: f64| -> f64 {
        let (n, k) = (n.max(k), n.min(k).min(64.0));
        (1..=k as u32).map(|index| (n + f64::from(index)) / f64::from(index)).product()
    };
    let combine = |node: &Expr, sizes: Vec<(f64, f64)>| {
        let (terms, degrees) = (sizes.iter().map(|it| it.0), sizes.iter().map(|it| it.1));
        let (terms, degree): (f64, f64) = match node.parts() {
            (Head::Number(_), _) => (1.0, 0.0),
            (Head::Sum, _) => (terms.sum(), degrees.fold(0.0, f64::max)),
            (Head::Product, _) => (terms.product(), degrees.sum()),
            (_, operands) => {
                let count = operands.get(1).and_then(Expr::as_i64).unwrap_or(i64::MAX);
                let count = count.unsigned_abs() as f64;
                (choices(count, sizes[0].0 - 1.0), sizes[0].1.max(1.0) * count)
            }
        };
        (terms.min(choices(degree, kernels as f64)), degree)
    };
    expression.fold(|node| (!is_arithmetic(node)).then_some((1.0, 1.0)), combine)
}

/// The parts that its arithmetic is done on. One may come more than once.
pub fn kernels_of(expression: &Expr) -> impl Iterator<Item = &Expr> {
    let operands = expression.nodes_where(is_arithmetic).flat_map(Expr::operands);
    operands.chain([expression]).filter(|node| !is_arithmetic(node))
}

pub fn is_modest(expression: &Expr) -> bool {
    let (terms, degree) = expanded_size(expression);
    terms <= MODEST_TERMS && degree <= MODEST_DEGREE
}

/// Whether it is a number, a sum, a product or a whole power.
pub fn is_arithmetic(node: &Expr) -> bool {
    match node.parts() {
        (Head::Number(_) | Head::Sum | Head::Product, _) => true,
        (Head::Power, [_, exponent]) => exponent.as_integer().is_some(),
        _ => false,
    }
}
