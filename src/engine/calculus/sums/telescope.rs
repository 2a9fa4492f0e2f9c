//! Sums whose terms are differences of one function's values, so that all but the ends cancel.

use crate::engine::algebra::{self, expand, identities, normal};
use crate::engine::calculus::shapes::{is_polynomial, is_rational};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr};
use crate::engine::functions::Function::Ln;
use crate::engine::value::Symbol;

/// The values may be so many steps apart.
const REACH: i64 = 6;

/// An S with `S(k + 1) - S(k) = term`.
pub fn antidifference(
    term: &Expr,
    k: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let terms = expand(&as_differences(term, k, given, cx)?, cx)?;
    let parts: Vec<_> = terms.terms().iter().map(|it| it.split_constant(k)).collect();
    let shifted = |steps: i64| {
        let value = parts[0].1.at(k, &(Expr::from(k) + steps));
        value.rewritten(|it| is_polynomial(it, k).then(|| expand(it, cx).ok()).flatten())
    };
    let (mut sum, mut total) = (Vec::new(), Vec::new());
    for (multiple, varying) in &parts {
        let Some(steps) = (-REACH..=REACH).find(|steps| shifted(*steps) == *varying) else {
            return Ok(None);
        };
        sum.extend((0..steps).map(|step| multiple * shifted(step)));
        sum.extend((steps..0).map(|step| -multiple * shifted(step)));
        total.push(multiple.clone());
    }
    Ok(Expr::sum(total).is_zero().then(|| Expr::sum(sum)))
}

/// With the logarithm of a quotient taken apart, and no sum of two roots as a divisor.
fn as_differences(term: &Expr, k: Symbol, given: &Conditions, cx: &Context) -> Result<Expr> {
    let rewritten = |factor: &Expr| match (factor.argument_of(Ln), factor.recip().terms()) {
        (Some(inner), _) if is_rational(inner, k) => {
            identities::taken_apart(&algebra::factor(inner, cx)?.ln(), given, cx)
        }
        (_, [a, b]) if !is_rational(factor, k) => {
            Ok((a - b) / normal(&(a.powi(2) - b.powi(2)), cx)?)
        }
        _ => Ok(factor.clone()),
    };
    term.factors().iter().map(rewritten).product()
}
