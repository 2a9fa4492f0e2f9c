//! Taylor polynomials.

use std::cmp::Ordering;

use super::Found;
use super::limit::{depends_on_sign, is_contradicted};
use super::series::{Expansion, Judge};
use super::shapes::{infinite_sign, is_rational, require_off_cuts, simplified};
use crate::engine::algebra::{self, identities, quietly, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Signs};
use crate::engine::limits;
use crate::engine::value::Symbol;

/// The polynomial up to and with that power of `x - at`. It must be the same from both sides.
pub fn taylor(
    f: &Expr,
    x: Symbol,
    at: &Expr,
    degree: usize,
    given: &Conditions,
    cx: &Context,
) -> Result<Found> {
    limits::TAYLOR.check(degree)?;
    if at.has(x) || infinite_sign(at).is_some() {
        return Err(Error::wants(format_args!("a finite point that is free of {x}"), at));
    }
    require_off_cuts(f, x, at, cx)?;
    let none = |why: &str| {
        Error::failed(format!("there is no Taylor polynomial at {at}: the function {why} there"))
    };
    let mut judge = Constants { given, divisors: Conditions::default(), cx };
    let (f, mut sides) = (identities::in_basic_functions(f), Vec::new());
    // A bounded function of something with a pole, such as `atan(1/x)`, jumps.
    let has_gaps = || Conditions::of_domain(&f).iter().any(|it| it.has(x));
    let is_smooth = (is_rational(&f, x) || !has_gaps())
        && f.nodes_where(|it| it.has(x)).all(|it| {
            algebra::is_arithmetic(it)
                || it.is_real()
                    && it.as_call().is_none_or(|it| {
                        it.0.definition().breaks == crate::engine::functions::Breaks::None
                    })
                    && it.as_power().1.is_one()
        });
    for sign in [1, -1].into_iter().take(if is_smooth { 1 } else { 2 }) {
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in quietly(cx, |cx| {
            one_side(&f.at(x, &(at + Expr::from(x) * sign)), x, degree, &mut judge, cx)
        })? {
            match exponent.as_i64() {
                _ if exponent.looks_negative() => return Err(none("is infinite")),
                Some(power) if !coefficient.has(x) => {
                    coefficients.push((power, coefficient * Expr::int(sign).powi(power)))
                }
                _ => return Err(none("is not smooth")),
            }
        }
        sides.push(coefficients);
    }
    let polynomial = |side: &[(i64, Expr)], gap: &Expr| {
        side.iter().map(|(power, it)| it * gap.powi(*power)).sum::<Expr>()
    };
    if let [right, left] = &sides[..]
        && !test_zero(&(polynomial(right, &x.into()) - polynomial(left, &x.into())), given, cx)?
            .is_zero()
    {
        return Err(none("is not smooth"));
    }
    let short = |(power, it): &(i64, Expr)| Ok((*power, simplified(it, given, cx)?));
    let tree =
        polynomial(&sides[0].iter().map(short).collect::<Result<Vec<_>>>()?, &(Expr::from(x) - at));
    let remainder = ((&f - &tree) / (Expr::from(x) - at).powi(degree as i64))
        .at(x, &(at + Expr::from(x).recip()));
    if degree <= 20 && quietly(cx, |cx| is_contradicted(&remainder, x, &0.into(), given, cx))? {
        return Err(Error::failed(
            "found no polynomial that agrees with the values near the point",
        ));
    }
    let mut conditions = judge.divisors;
    let shown = Conditions::of_domain(&tree);
    conditions.retain(|it| !given.imply(it, cx) && !shown.imply(it, cx));
    Ok(Found { conditions, ..tree.into() })
}

/// The terms up to that power, for a small positive x.
fn one_side(
    f: &Expr,
    x: Symbol,
    degree: usize,
    judge: &mut Constants,
    cx: &Context,
) -> Result<Vec<(Expr, Expr)>> {
    let (given, wanted) = (judge.given, Expr::int(degree as i64));
    let mut failure = None;
    for spare in [0, 2, 6, 20] {
        let mut expansion = Expansion {
            w: x,
            logarithm: Expr::from(x).ln(),
            depth: degree + spare,
            given,
            judge,
            cx,
        };
        let series = match expansion.of(f) {
            Err(error) if error.cause() == Some(&Cause::Cancelled) => {
                failure = Some(error);
                continue;
            }
            outcome => outcome?,
        };
        if series
            .order
            .as_ref()
            .map(|order| expansion.compare(order, &wanted))
            .transpose()?
            .is_none_or(Ordering::is_gt)
        {
            let mut terms = Vec::new();
            for (exponent, coefficient) in series.terms {
                let is_kept = expansion.compare(&exponent, &wanted)?.is_le()
                    && (coefficient.as_number().is_some()
                        || !test_zero(&coefficient, given, cx)?.is_zero());
                terms.extend(is_kept.then_some((exponent, coefficient)));
            }
            return Ok(terms);
        }
    }
    Err(failure.unwrap_or_else(|| Error::failed("knows too few terms of this function's series")))
}

struct Constants<'a> {
    given: &'a Conditions,
    divisors: Conditions,
    cx: &'a Context<'a>,
}

impl Judge for Constants<'_> {
    fn sign(&mut self, value: &Expr) -> Result<Ordering> {
        match self.given.signs(value, self.cx) {
            Signs::POSITIVE => Ok(Ordering::Greater),
            Signs::NEGATIVE => Ok(Ordering::Less),
            Signs::ZERO => Ok(Ordering::Equal),
            _ => Err(depends_on_sign(value)),
        }
    }

    fn allow_divisor(&mut self, value: &Expr) -> Result<()> {
        if value.has_symbols() {
            algebra::add_nonzero(&mut self.divisors, value, self.cx)
        } else {
            Ok(())
        }
    }
}
