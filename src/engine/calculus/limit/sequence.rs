//! Limits over the integers, where a wave may stand still or only alternate.

use super::{at_infinity, common_limit, of_constants};
use crate::engine::calculus::Found;
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::value::Symbol;

/// The limit as the integer n grows, from its even and its odd values.
pub fn limit(f: &Expr, n: Symbol, given: &Conditions, cx: &Context) -> Result<Found> {
    let mut given = of_constants(given, n);
    given.add(&Expr::written(Head::IsInteger, vec![n.into()]));
    let half = |offset: i64| {
        let terms = f.at(n, &(Expr::from(n) * 2 + offset)).checked()?;
        at_infinity(&terms, n, &given, cx).map_err(|error| match error.cause() {
            // That it swings between the integers says nothing of its values at them.
            Some(Cause::NoLimit) => Error::failed("can't tell whether this sequence has a limit"),
            _ => error,
        })
    };
    common_limit(half(0)?, half(1)?, &given, cx)?.map_err(|[even, odd]| {
        Error::failed(format!("there is no limit: it is {even} for even {n} and {odd} for odd {n}"))
    })
}
