//! Substitutions: for a part whose derivative is a factor, for an exponential, and for an inverse
//! function.

use malachite::Rational;

use super::{Outcome, Search, circular};
use crate::engine::algebra::{self, common_measure, identities};
use crate::engine::calculus::shapes::{is_polynomial, is_rational, kernels, linear, shortest};
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head, Relation};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

/// A power of `a*x + b` from this one up is substituted for, and not multiplied out.
const HIGH_POWER: i64 = 4;
const MAX_CANDIDATES: usize = 24;

/// `f(g(x))*g'(x)`, for any part g of the integrand or a power of x.
pub(super) fn by_inner_function(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    for inner in candidates(search, f, x)? {
        if let Some(result) = search.trial(|search| with_inner(search, f, x, &inner))? {
            return Ok(Some(result));
        }
    }
    search.trial(|search| by_shift(search, f, x))
}

/// The largest come first.
fn candidates(search: &Search, f: &Expr, x: Symbol) -> Result<Vec<Expr>> {
    let mut parts = Vec::new();
    for node in f.nodes_where(|node| node.has(x)) {
        match node.parts() {
            (Head::Function(_), [inner]) => parts.extend([node, inner]),
            (Head::Power, [base, exponent]) if exponent.has(x) => parts.push(node),
            (Head::Power, [base, exponent]) if exponent.as_integer().is_some() => parts.push(base),
            (Head::Power, [base, _]) => parts.push(base),
            _ => {}
        }
    }
    let mut candidates = Vec::new();
    for part in parts {
        if part != f && !candidates.contains(part) && linear(part, x, search.cx)?.is_none() {
            candidates.push(part.clone());
        }
    }
    candidates.sort_by_key(|part| std::cmp::Reverse(part.size()));
    candidates.truncate(MAX_CANDIDATES);
    candidates.extend(
        common_power(&(f * x), x).filter(|_| !is_polynomial(f, x) || f.factors().len() > 1),
    );
    Ok(candidates)
}

/// The power of x, other than the first, of which an expression is a function.
fn common_power(f: &Expr, x: Symbol) -> Option<Expr> {
    let mut exponents = Vec::new();
    let is_power = |node: &Expr| node.as_power().0.as_symbol() == Some(x);
    f.replaced(|node| {
        exponents.extend(is_power(node).then(|| node.as_power().1));
        (is_power(node) || !node.has(x)).then(|| node.clone())
    });
    let unit = exponents.first()?.clone();
    let multiples = exponents.iter().map(|exponent| (exponent / &unit).as_number().cloned());
    let measure =
        multiples.collect::<Option<Vec<_>>>()?.into_iter().reduce(|a, b| common_measure(&a, &b))?;
    let exponent = unit * measure;
    let exponent = if exponent.looks_negative() { exponent.opposite() } else { exponent };
    (exponent.as_number().is_none_or(|number| *number > 1u32)).then(|| Expr::from(x).pow(&exponent))
}

/// The expression with `u` for the inner part and for each power of it.
fn expressed(f: &Expr, inner: &Expr, u: Symbol) -> Expr {
    let as_power = |it: &Expr| match it.argument_of(Exp) {
        Some(exponent) => (Expr::e(), exponent.clone()),
        None => (it.as_power().0.clone(), it.as_power().1),
    };
    let (base, exponent) = as_power(inner);
    f.replaced(|node| {
        let (own_base, own) = as_power(node);
        if node == inner || own_base != base {
            return (node == inner).then(|| u.into());
        }
        // Of a sum in an exponent, only the terms that are like the inner one's are taken out.
        let ratios = own.terms().iter().chain([&own]).map(|term| term / &exponent);
        let count = ratios.into_iter().find(|ratio| ratio.as_integer().is_some())?;
        let rest = &own - exponent.distribute(&count);
        let rest =
            if base == Expr::e() { expressed(&rest, inner, u).exp() } else { base.pow(&rest) };
        Some(Expr::from(u).pow(&count) * rest)
    })
}

fn with_inner(search: &mut Search, f: &Expr, x: Symbol, inner: &Expr) -> Outcome {
    let (cx, u) = (search.cx, search.new_variable());
    let slope = inner.derivative(x, cx)?;
    let mut g = expressed(&(f / &slope), inner, u);
    if g.has(x) {
        // Only the factors that still hold x have to cancel.
        let replaced = expressed(f, inner, u);
        let (rest, varying) = replaced.split_constant(x);
        let quotient = identities::in_basic_functions(&(varying / &slope));
        if slope.is_zero() || !might_cancel(&quotient, inner, x) || !algebra::is_modest(&quotient) {
            return Ok(None);
        }
        g = rest * expressed(&algebra::normal(&quotient, cx)?, inner, u);
    }
    if g.has(x) || g.is_undefined() {
        return Ok(None);
    }
    let Some(result) = search.substituted((f, x), (&g, u), inner)? else { return Ok(None) };
    match inner.argument_of(Tan) {
        Some(angle) => circular::from_tangent(search, &result, u, angle).map(Some),
        // At a pole of the cotangent, an arctangent of it would jump.
        None if inner.argument_of(Cot).is_some()
            && result.contains(|it| it.argument_of(Atan).is_some()) =>
        {
            Ok(None)
        }
        None => Ok(Some(result.at(u, inner))),
    }
}

/// A product of powers of distinct kernels has nothing to cancel.
fn might_cancel(quotient: &Expr, inner: &Expr, x: Symbol) -> bool {
    let is_sum = |factor: &Expr| factor.as_power().0.terms().len() > 1;
    quotient.factors().iter().any(is_sum) || !expressed(quotient, inner, Symbol::new("u")).has(x)
}

/// A polynomial times a high power of `a*x + b`.
fn by_shift(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let is_high = |it: &&Expr| {
        let (base, exponent) = it.as_power();
        base.terms().len() > 1
            && !exponent.has(x)
            && exponent
                .as_number()
                .is_none_or(|count| *count >= HIGH_POWER && *count.denominator_ref() == 1u32)
    };
    let Some(power) = f.factors().iter().filter(is_high).max_by_key(|it| it.as_power().1) else {
        return Ok(None);
    };
    let ((base, exponent), rest) = (power.as_power(), f / power);
    let Some((slope, offset)) = linear(base, x, search.cx)?.filter(|_| is_polynomial(&rest, x))
    else {
        return Ok(None);
    };
    let u = search.new_variable();
    let rest =
        algebra::expand(&(rest.at(x, &((Expr::from(u) - offset) / &slope)) / &slope), search.cx)?;
    let g = rest.distribute(&Expr::from(u).pow(&exponent));
    Ok(search.substituted((f, x), (&g, u), base)?.map(|result| result.at(u, base)))
}

/// A function of `exp(k*x)` alone, which the hyperbolic functions are.
pub(super) fn by_exponential(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let is_hyperbolic =
        |it: &Expr| matches!(it.as_call(), Some((Sinh | Cosh | Tanh | Coth | Sech | Csch, _)));
    let form = match f.contains(is_hyperbolic) {
        true => identities::as_exponentials(&identities::in_basic_functions(f)),
        false => f.clone(),
    };
    let mut rates = Vec::new();
    for node in kernels(&form, x) {
        if let Some(exponent) = node.argument_of(Exp) {
            rates.extend(
                linear(exponent, x, search.cx)?.map(|(rate, offset)| (node.clone(), rate, offset)),
            );
        }
    }
    let Some(first) = rates.first().map(|it| it.1.clone()) else { return Ok(None) };
    let multiples: Option<Vec<Rational>> =
        rates.iter().map(|it| (&it.1 / &first).as_number().cloned()).collect();
    let Some(measure) =
        multiples.and_then(|all| all.into_iter().reduce(|a, b| common_measure(&a, &b)))
    else {
        return Ok(None);
    };
    let rate = first * measure;
    let rate = if rate.looks_negative() { rate.opposite() } else { rate };
    let u = search.new_variable();
    let g = form.replaced(|node| {
        let (_, own, offset) = rates.iter().find(|it| it.0 == *node)?;
        Some(Expr::from(u).pow(&(own / &rate)) * offset.exp())
    });
    if g.has(x) {
        return Ok(None);
    }
    let (g, value) = (g / (&rate * u), (rate * x).exp());
    Ok(search.substituted((f, x), (&g, u), &value)?.map(|result| result.at(u, &value)))
}

/// A new variable for a logarithm or another inverse function of `a*x + b`.
pub(super) fn by_inverse(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let calls = kernels(f, x).filter_map(|node| Some((node, node.as_call()?)));
    for (node, (function, argument)) in
        calls.filter(|it| matches!(it.1.0, Ln | Asin | Acos | Atan | Asinh | Acosh | LambertW))
    {
        let Some((slope, offset)) = linear(argument, x, search.cx)? else { continue };
        let outcome = search.trial(|search| {
            let u = search.new_variable();
            let direct = undoing(search, function, u);
            let place = (&direct - offset) / slope;
            let g = f.replaced(|it| (it == node).then(|| u.into())).at(x, &place)
                * place.derivative(u, search.cx)?;
            let g = without_roots(search, &g, &direct, u)?;
            let Some(result) = search.substituted((f, x), (&g, u), node)? else { return Ok(None) };
            let expanded = identities::expand_angles(&result, 1);
            let back = identities::canonical(&expanded.at(u, node), &search.given, search.cx)?;
            Ok(Some(if result.contains(|it| it.as_call().is_some_and(|it| it.0 != Exp)) {
                back
            } else {
                result.at(u, node)
            }))
        })?;
        if outcome.is_some() {
            return Ok(outcome);
        }
    }
    Ok(None)
}

/// The argument for which an inverse function is u. It notes the signs that hold on its range.
fn undoing(search: &mut Search, function: Function, u: Symbol) -> Expr {
    let u = Expr::from(u);
    let (direct, nonnegative) = match function {
        Asin => (Sin, Cos),
        Acos => (Cos, Sin),
        Atan => (Tan, Cos),
        Asinh => (Sinh, Cosh),
        Acosh => (Cosh, Sinh),
        Ln => return u.exp(),
        _ => return &u * u.exp(),
    };
    search.given.add(&u.call(nonnegative).relation(Relation::AtLeast, &0.into()));
    u.call(direct)
}

/// With `cos(u)^2` for `1 - sin(u)^2` and so on, and so with no root of those.
fn without_roots(search: &Search, g: &Expr, direct: &Expr, u: Symbol) -> Result<Expr> {
    let (of, square) = (|function| Expr::from(u).call(function), direct.powi(2));
    let (identity, root) = match direct.as_call().map(|it| it.0) {
        Some(Sin) => (-square + 1, of(Cos)),
        Some(Cos) => (-square + 1, of(Sin)),
        Some(Tan) => (square + 1, of(Sec)),
        Some(Sinh) => (square + 1, of(Cosh)),
        Some(Cosh) => (square - 1, of(Sinh)),
        _ => return Ok(g.clone()),
    };
    let mut failure = None;
    let plain = g.replaced(|node| {
        let (base, exponent) = node.as_power();
        if base.terms().len() < 2 || !base.has(u) {
            return None;
        }
        let ratio = algebra::normal(&(base / &identity), search.cx)
            .map_err(|it| failure = Some(it))
            .ok()?;
        (!ratio.has(u)).then(|| ratio.pow(&exponent) * root.pow(&(exponent * 2)))
    });
    match failure {
        Some(error) => Err(error),
        None if is_rational(&plain, u) => Ok(plain),
        None => Ok(shortest(plain.clone(), [identities::in_basic_functions(&plain)])),
    }
}
