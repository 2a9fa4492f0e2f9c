//! Integration by parts.

use super::{Outcome, Search, finish};
use crate::engine::algebra;
use crate::engine::calculus::shapes::{is_polynomial, kernels, pending};
use crate::engine::expression::{Expr, Operation};
use crate::engine::functions::Function::*;
use crate::engine::value::Symbol;

/// A polynomial of a higher degree is not differentiated away.
const MAX_ROUNDS: usize = 200;

/// Differentiates a logarithm or an inverse function if there is one, and otherwise a polynomial.
pub(super) fn by_parts(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let gets_simpler = |factor: &&Expr| {
        let (base, exponent) = factor.as_power();
        let is_inverse = base.as_call().is_some_and(|(function, _)| {
            function.definition().gives_angle
                || matches!(function, Ln | Asinh | Acosh | Atanh | Acoth | Erf)
        });
        is_inverse && exponent.as_i64().is_some_and(|count| count > 0)
    };
    for u in f.factors().iter().filter(gets_simpler) {
        if let Some(result) = search.trial(|search| once(search, f, x, u))? {
            return Ok(Some(result));
        }
    }
    let polynomial: Expr = f.factors().iter().filter(|it| is_polynomial(it, x)).cloned().product();
    let rest = f / &polynomial;
    let is_transcendental = kernels(&rest, x).any(|it| it.as_call().is_some());
    if !polynomial.has(x) || !is_transcendental || rest.factors().iter().any(|it| gets_simpler(&it))
    {
        return Ok(None);
    }
    repeatedly(search, f, x, polynomial, rest)
}

fn once(search: &mut Search, f: &Expr, x: Symbol, u: &Expr) -> Outcome {
    let (dv, cx, start) = (f / u, search.cx, search.steps.len());
    let Some(v) = search.integrate(&dv, x)? else { return Ok(None) };
    let v = finish::gathered(&v, x, cx)?;
    let remaining = &v * u.derivative(x, cx)?;
    let rule = format!("Integrate by parts: differentiate {u}, and integrate {dv}");
    search.note(rule, f, x, &(u * &v - pending(Operation::Integral, &remaining, x)));
    // A textbook names the rule before it works out the parts.
    search.steps[start..].rotate_right(1);
    let ratio = &remaining / f;
    if !ratio.has(x) {
        let result = u * v / (ratio + 1);
        search.note("The same integral has come back, so solve for it", f, x, &result);
        return Ok(Some(result));
    }
    Ok(search.integrate(&remaining, x)?.map(|rest| u * v - rest))
}

fn repeatedly(search: &mut Search, f: &Expr, x: Symbol, mut u: Expr, mut dv: Expr) -> Outcome {
    let (cx, mut terms, mut current) = (search.cx, Vec::new(), f.clone());
    for round in 0..MAX_ROUNDS {
        let (sign, start) = (if round % 2 == 0 { 1 } else { -1 }, search.steps.len());
        let Some(v) = search.integrate(&dv, x)? else { return Ok(None) };
        let (v, du) = (algebra::expand(&v, cx)?, algebra::expand(&u.derivative(x, cx)?, cx)?);
        terms.push(&u * &v * sign);
        if du.is_zero() {
            return Ok(Some(Expr::sum(terms)));
        }
        let rule = format!("Integrate by parts: differentiate {u}, and integrate {dv}");
        let remaining = &du * &v;
        search.note(rule, &current, x, &(&u * &v - pending(Operation::Integral, &remaining, x)));
        search.steps[start..].rotate_right(1);
        (u, dv, current) = (du, v, remaining);
    }
    Ok(None)
}
