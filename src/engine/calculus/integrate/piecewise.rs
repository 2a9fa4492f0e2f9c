//! Absolute values and signs. The integral is found for each sign, and the pieces are joined with
//! no jump.

use super::{Outcome, Search, squares_apart};
use crate::engine::algebra::{self, expand, normal};
use crate::engine::calculus::shapes::{
    is_polynomial, is_rational, kernels, linear, opened_terms, quadratic,
};
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head, Signs};
use crate::engine::functions::Function::{Abs, Cos, Floor, Ln, Sign, Sin};
use crate::engine::value::Symbol;

pub(super) fn by_squares(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let form = without_squares(search, f, x)?;
    search.rewrite("Take the squares out of the root", f, x, &form)
}

pub(super) fn by_signs(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let calls = kernels(f, x).filter_map(Expr::as_call);
    let Some((_, inner)) = calls.filter(|it| matches!(it.0, Abs | Sign)).last() else {
        return Ok(None);
    };
    let with_sign = |sign: i64| {
        f.replaced(|node| match node.as_call().filter(|it| it.1 == inner)?.0 {
            Abs => Some(inner.distribute(&sign.into())),
            function => (function == Sign).then(|| sign.into()),
        })
    };
    let signs = search.given.signs(inner, search.cx);
    if signs.is(Signs::NONNEGATIVE) || signs.is(Signs::NONPOSITIVE) {
        let sign = if signs.may_be(Signs::POSITIVE) { 1 } else { -1 };
        return search.rewrite("Use the sign that is known", f, x, &with_sign(sign));
    }
    if !is_polynomial(&with_sign(1), x)
        && let Some(result) =
            search.trial(|search| by_symmetry(search, f, x, inner, [1, -1].map(with_sign)))?
    {
        return Ok(Some(result));
    }
    search
        .steps
        .push(format!("Integrate where {inner} is positive, and then where it is negative").into());
    let (Some(plus), Some(minus)) =
        (search.integrate(&with_sign(1), x)?, search.integrate(&with_sign(-1), x)?)
    else {
        return Ok(None);
    };
    let half = |sum: Expr| Expr::sum(opened_terms(&(sum / 2), &|_| true));
    let (even, odd) = (half(&plus + &minus), half(&plus - &minus));
    let Some(joined) = joined(search, &odd, inner, x)? else { return Ok(None) };
    let result = even + joined;
    search.note("Join the pieces, with constants that leave no jump", f, x, &result);
    Ok(Some(result))
}

/// For a function that is even or odd about the zero of a linear `inner`. It is given for each sign.
/// One piece then serves both sides, and is never taken where it has no value.
fn by_symmetry(
    search: &mut Search,
    f: &Expr,
    x: Symbol,
    inner: &Expr,
    pieces: [Expr; 2],
) -> Outcome {
    let cx = search.cx;
    let Some((slope, offset)) = linear(inner, x, cx)? else { return Ok(None) };
    let u = search.new_variable();
    let at = |piece: &Expr, sign: i64| {
        let moved = piece.at(x, &(Expr::from(u) * sign - &offset).distribute(&slope.recip()));
        moved.rewritten(|node| {
            (node.terms().len() > 1).then(|| Expr::sum(opened_terms(node, &|_| true)))
        })
    };
    let (plus, minus) = (at(&pieces[0], 1), at(&pieces[1], -1));
    let is_even = plus == minus;
    if !is_even && plus != minus.opposite() {
        return Ok(None);
    }
    let size = inner.abs();
    let Some(piece) = search.substituted((f, x), (&(plus / slope), u), &size)? else {
        return Ok(None);
    };
    let result = match value_at(&piece, u, &0.into()) {
        _ if !is_even => piece.at(u, &size),
        height if is_pole(&height) => return Ok(None),
        height => (piece.at(u, &size) - height) * inner.call(Sign),
    };
    search.note("Go on to the other side by symmetry", f, x, &result);
    Ok(Some(result))
}

/// `odd` times the sign of `inner`, less the jumps that this makes.
fn joined(search: &mut Search, odd: &Expr, inner: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    if let Some((wave @ (Sin | Cos), angle)) = inner.as_call()
        && let Some((rate, offset)) = linear(angle, x, cx)?
    {
        let lag = if wave == Cos { Expr::pi() / 2 } else { 0.into() };
        let height = |count: i64| odd.at(x, &((Expr::pi() * count - &lag - &offset) / &rate));
        if (-1..=3).all(|count| is_pole(&height(count))) {
            return Ok(Some(odd * inner.call(Sign)));
        }
        let jump = |count: i64| normal(&(height(count) * if count % 2 == 0 { 2 } else { -2 }), cx);
        let jumps: Vec<_> = (-1..=3).map(jump).collect::<Result<_>>()?;
        let count = ((angle + lag) / Expr::pi()).call(Floor);
        let result = odd * (Expr::pi() * &count).call(Cos) - &jumps[0] * count;
        return Ok(jumps.iter().all(|jump| *jump == jumps[0]).then_some(result));
    }
    let Some(roots) = crossings(search, inner, x)? else { return Ok(None) };
    let (mut result, slope) = (odd * inner.call(Sign), inner.derivative(x, cx)?);
    for root in &roots {
        let height = value_at(odd, x, root);
        if is_pole(&height) {
            continue;
        }
        let height = expand(&height, cx)?;
        if linear(inner, x, cx)?.is_some() {
            let rest = odd - height;
            let short = algebra::factor(&normal(&(&rest / inner), cx)?, cx)?;
            let is_whole = !short.at(x, root).is_undefined();
            return Ok(Some(if is_whole { short * inner.abs() } else { rest * inner.call(Sign) }));
        }
        let direction = if search.is_positive(&normal(&slope.at(x, root), cx)?)? { 1 } else { -1 };
        result = result - height * (Expr::from(x) - root).call(Sign) * direction;
    }
    Ok(Some(result))
}

/// A formal integral at a place. Its logarithms stand for those of sizes.
fn value_at(integral: &Expr, x: Symbol, place: &Expr) -> Expr {
    let of_size = |node: &Expr| node.argument_of(Ln).filter(|u| u.has(x)).map(|u| u.abs().ln());
    integral.rewritten(of_size).at(x, place)
}

/// Whether an integral has no value here, so that there is nothing to join.
fn is_pole(height: &Expr) -> bool {
    height.contains(|node| {
        matches!(node.head(), Head::Undefined | Head::Infinity)
            || node.argument_of(Ln).is_some_and(Expr::is_zero)
    })
}

/// The places where it changes sign, if its factors are of at most the second degree.
fn crossings(search: &mut Search, inner: &Expr, x: Symbol) -> Result<Option<Vec<Expr>>> {
    let (cx, mut roots) = (search.cx, Vec::new());
    if let Some((Ln, argument)) = inner.as_call() {
        return crossings(search, &(argument - 1), x);
    }
    for factor in
        algebra::factor(inner, cx)?.factors().iter().filter(|it| it.has(x) && !it.is_positive())
    {
        if let Some((slope, offset)) = linear(factor, x, cx)? {
            roots.push(-offset / slope);
        } else if let Some([a, b, c]) = quadratic(factor, x, cx)? {
            let discriminant = expand(&(b.powi(2) - &a * c * 4), cx)?;
            if discriminant.is_zero() || search.is_positive(&discriminant)? {
                let root = search.signed_root(&discriminant)?;
                roots.extend([&root - &b, -root - b].map(|it| it.distribute(&(&a * 2).recip())));
            }
        } else {
            return Ok(None);
        }
    }
    Ok(Some(roots))
}

/// With each square in a radicand taken out as an absolute value.
fn without_squares(search: &Search, f: &Expr, x: Symbol) -> Result<Expr> {
    let cx = search.cx;
    for node in kernels(f, x) {
        let (Head::Power, [radicand, exponent]) = node.parts() else { continue };
        if (exponent * 2).as_i64().is_none() || linear(radicand, x, cx)?.is_some() {
            continue;
        }
        let mut forms = vec![algebra::factor(radicand, cx)?];
        if !is_rational(radicand, x) && algebra::identities::has_angles(radicand) {
            forms.push(algebra::simplify(radicand, &search.given, cx)?);
            forms.extend(half_angle_square(radicand));
        }
        for form in forms {
            let (outside, inside) = squares_apart(&form);
            let has_square = form.factors().iter().any(|it| {
                it.has(x) && it.as_power().1.as_i64().is_some_and(|count| count.abs() > 1)
            });
            if has_square {
                let sizes: Expr = outside
                    .factors()
                    .iter()
                    .map(|it| search.size_of(it.as_power().0).pow(&it.as_power().1))
                    .product();
                let power =
                    sizes.pow(&(exponent * 2)) * super::shapes_of(inside, cx)?.pow(exponent);
                return Ok(f.replaced(|it| (it == node).then(|| power.clone())));
            }
        }
    }
    Ok(f.clone())
}

/// `a + a*cos(u)`, and its kin, as the square of a wave of half the angle.
fn half_angle_square(sum: &Expr) -> Option<Expr> {
    let [term, constant] = sum.terms() else { return None };
    let ratio = term / constant;
    let (sign, wave) = ratio.split_coefficient();
    let angle = match wave.as_call()? {
        (Cos, angle) => angle.clone(),
        (Sin, angle) => angle - Expr::pi() / 2,
        _ => return None,
    };
    let function = [(1, Cos), (-1, Sin)].into_iter().find(|it| *sign == it.0)?.1;
    Some(constant * 2 * angle.distribute(&Expr::ratio(1, 2)).call(function).powi(2))
}
