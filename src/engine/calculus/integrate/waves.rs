//! Rewrites that bring an integrand with a sine or a cosine in a divisor within reach of the other
//! methods.

use super::{Outcome, Search, ansatz};
use crate::engine::algebra::{self, expand, identities, normal};
use crate::engine::calculus::shapes::{is_polynomial, is_rational, kernels, linear, pending};
use crate::engine::expression::{Expr, Operation};
use crate::engine::functions::Function::{Atanh, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::engine::value::Symbol;

fn angle_of(node: &Expr) -> Option<&Expr> {
    node.argument_of(Sin).or_else(|| node.argument_of(Cos))
}

fn divisors(f: &Expr) -> impl Iterator<Item = &Expr> {
    f.factors().iter().map(Expr::as_power).filter(|it| it.1.looks_negative()).map(|it| it.0)
}

/// One over `a*sin(u) + b*cos(u)`, which is a single wave of height `sqrt(a^2 + b^2)`.
pub(super) fn over_one_wave(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let sum = f.recip();
    let [first, second] = sum.terms() else { return Ok(None) };
    let mut terms = [first, second].map(|term| term.split_constant(x));
    terms.sort_by_key(|(_, wave)| wave.argument_of(Sin).is_none());
    let [(a, sin), (b, cos)] = terms;
    let Some(angle) = sin.argument_of(Sin).filter(|it| cos.argument_of(Cos) == Some(it)) else {
        return Ok(None);
    };
    let Some((rate, _)) = linear(angle, x, search.cx)? else { return Ok(None) };
    let height = search.root(&(a.powi(2) + b.powi(2)))?;
    let result = ((b * &sin - a * &cos) / &height).call(Atanh) / (height * rate);
    search.note("Write the divisor as one wave", f, x, &result);
    Ok(Some(result))
}

/// Waves of several angles over one wave. They are written by the divisor's angle, and divided.
pub(super) fn by_divisor_angle(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let [divisor] = divisors(f).filter(|it| it.has(x)).collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let Some(angle) = angle_of(divisor) else { return Ok(None) };
    let Some(angles) = kernels(f, x).map(angle_of).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    if angles.iter().all(|it| *it == angle) {
        return Ok(None);
    }
    let Some((rate, offset)) = linear(angle, x, cx)? else { return Ok(None) };
    if offset.is_zero() {
        let quotient = normal(&identities::expand_angles(f, 1), cx)?;
        if divisors(&quotient).any(|it| it.has(x)) {
            return Ok(None);
        }
        let sum = identities::as_multiple_angles(&quotient, cx)?;
        return search.rewrite("Divide, and turn the products into sums", f, x, &sum);
    }
    let u = search.new_variable();
    let shifted = f.at(x, &((Expr::from(u) - offset) / &rate)).rewritten(|node| {
        let (function, angle) = node.as_call()?;
        Some(expand(angle, cx).ok()?.call(function))
    });
    let g = expand(&(identities::expand_angles(&shifted, 1) / rate), cx)?;
    Ok(search.substituted((f, x), (&g, u), angle)?.map(|result| result.at(u, angle)))
}

/// Other functions beside waves that are a polynomial in the tangent or cotangent of half their
/// angle, as they are over `1 ± cos(x)`.
pub(super) fn by_half_tangent(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let mut sums = divisors(f).filter(|it| it.terms().len() > 1);
    let Some(angle) = sums.find_map(|sum| kernels(sum, x).find_map(angle_of)) else {
        return Ok(None);
    };
    let name = f.fresh_symbol(&["t"]);
    let (t, half) = (Expr::from(name), angle.distribute(&Expr::ratio(1, 2)));
    let below = t.powi(2) + 1;
    for (tan, sec, sign) in [(Tan, Sec, 1), (Cot, Csc, -1)] {
        let form = f.replaced(|node| match node.as_call().filter(|it| it.1 == angle)?.0 {
            Sin => Some(&t * 2 / &below),
            Cos => Some((-t.powi(2) + 1) * sign / &below),
            _ => None,
        });
        if !form.has(x) || !is_rational(&form, name) || !algebra::is_modest(&form) {
            return Ok(None);
        }
        let form = normal(&form, cx)?;
        if !is_polynomial(&form, name) {
            continue;
        }
        // The secant's square is the tangent's derivative, so the guess needs it in place of t^2.
        let power = |n: i64| (half.call(sec).powi(2) - 1).powi(n / 2) * half.call(tan).powi(n % 2);
        let g = expand(&form, cx)?.replaced(|node| match node.as_power() {
            (base, exponent) if *base == t => exponent.as_i64().map(power),
            _ => None,
        });
        let g = expand(&g, cx)?;
        search.note("Write it by half the angle", f, x, &pending(Operation::Integral, &g, x));
        return ansatz::by_guessing(search, &g, x);
    }
    Ok(None)
}
