//! The standard integrals: of a power or a function of `a*x + b`, of a damped wave, and of the bell.

use super::{Outcome, Search};
use crate::engine::algebra::expand;
use crate::engine::calculus::shapes::{is_polynomial, linear, quadratic};
use crate::engine::expression::{Expr, Head};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

pub(super) fn standard(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let (base, exponent) = f.as_power();
    let (rule, u, result) = match base.as_call() {
        _ if exponent.has(x) => return Ok(None),
        Some((function, u)) => {
            let result = exponent.as_i64().and_then(|count| of_function(function, count, u));
            ("A standard integral", u, result)
        }
        None if exponent.as_i64() == Some(-1) => ("A standard integral", base, Some(base.ln())),
        // A plain sum is done a term at a time.
        None if matches!(f.head(), Head::Sum) => return Ok(None),
        None => ("Power rule", base, Some(base.pow(&(&exponent + 1)) / (&exponent + 1))),
    };
    let (Some(result), Some((slope, _))) = (result, linear(u, x, search.cx)?) else {
        return Ok(None);
    };
    let result = result.distribute(&slope.recip());
    search.note(rule, f, x, &result);
    Ok(Some(result))
}

/// An antiderivative in u of a power of the function of u.
fn of_function(function: Function, count: i64, u: &Expr) -> Option<Expr> {
    let of = |function| u.call(function);
    let reciprocal = |function| of_function(function, -count, u);
    Some(match (function, count) {
        (Exp, 1) => of(Exp),
        (Sin, 1) => -of(Cos),
        (Cos, 1) => of(Sin),
        (Tan, 1) => -of(Cos).ln(),
        (Cot, 1) => of(Sin).ln(),
        (Sec, 1) => (of(Sec) + of(Tan)).ln(),
        (Csc, 1) => -(of(Csc) + of(Cot)).ln(),
        (Sec, 2) => of(Tan),
        (Csc, 2) => -of(Cot),
        (Sinh, 1) => of(Cosh),
        (Cosh, 1) => of(Sinh),
        (Tanh, 1) => of(Cosh).ln(),
        (Coth, 1) => of(Sinh).ln(),
        (Sech, 1) => of(Sinh).call(Atan),
        (Csch, 1) => (u / 2).call(Tanh).ln(),
        (Sech, 2) => of(Tanh),
        (Csch, 2) => -of(Coth),
        (Cos, -2..=-1) => reciprocal(Sec)?,
        (Sin, -2..=-1) => reciprocal(Csc)?,
        (Cosh, -2..=-1) => reciprocal(Sech)?,
        (Sinh, -2..=-1) => reciprocal(Csch)?,
        (Floor, 1) => u * of(Floor) - of(Floor) * (of(Floor) + 1) / 2,
        (Ceil, 1) => u * of(Ceil) - of(Ceil) * (of(Ceil) - 1) / 2,
        _ => return None,
    })
}

/// `exp(a*x + b)` times the sine or cosine of `c*x + d`.
pub(super) fn damped_wave(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let [first, second] = f.factors() else { return Ok(None) };
    let (Some((Exp, growth)), Some((wave @ (Sin | Cos), angle))) =
        (first.as_call(), second.as_call())
    else {
        return Ok(None);
    };
    let (Some((a, _)), Some((c, _))) =
        (linear(growth, x, search.cx)?, linear(angle, x, search.cx)?)
    else {
        return Ok(None);
    };
    let other = if wave == Sin { -angle.call(Cos) } else { angle.call(Sin) };
    let result = first * (&a * second + &c * other) / (a.powi(2) + c.powi(2));
    search.note("Integrate by parts twice, and solve for the integral", f, x, &result);
    Ok(Some(result))
}

/// A polynomial times `exp` of a quadratic. Each power is lowered until only the bell is left.
pub(super) fn bell(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let Some(bell) = f.factors().iter().find(|it| it.has(x) && it.argument_of(Exp).is_some())
    else {
        return Ok(None);
    };
    let (exponent, polynomial) = (&bell.operands()[0], f / bell);
    let Some([a, b, c]) = quadratic(exponent, x, cx)?.filter(|_| is_polynomial(&polynomial, x))
    else {
        return Ok(None);
    };
    let mut rest = crate::engine::algebra::coefficients(&polynomial, x, cx)?.unwrap_or_default();
    let mut factor = Expr::int(0);
    for power in (1..rest.len()).rev() {
        // The derivative of `k*x^(n - 1)` times the bell has the terms of powers n, n - 1 and n - 2.
        let k = &rest[power] / (&a * 2);
        factor = factor + &k * Expr::from(x).powi(power as i64 - 1);
        rest[power - 1] = expand(&(&rest[power - 1] - &k * &b), cx)?;
        if power > 1 {
            rest[power - 2] = expand(&(&rest[power - 2] - &k * (power as i64 - 1)), cx)?;
        }
    }
    let mut result = factor * bell;
    if let Some(weight) = rest.first().filter(|weight| !weight.is_zero()) {
        if search.is_positive(&a)? {
            return Ok(None);
        }
        let width = search.signed_root(&-&a)?;
        let height = expand(&(c - b.powi(2) / (&a * 4)), cx)?.exp();
        let place = (Expr::from(x) + b / (a * 2)) * &width;
        result = result + weight * height * Expr::pi().sqrt() * place.call(Erf) / (width * 2);
    }
    search.note("Complete the square, and use the error function", f, x, &result);
    Ok(Some(result))
}
