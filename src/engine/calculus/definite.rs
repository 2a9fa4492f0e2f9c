//! Exact definite integrals: from an antiderivative's limits at the ends, or from a known form.

use super::limit::{Side, one_sided};
use super::shapes::{infinite_sign, linear, quadratic, simplified};
use super::{Found, antiderivative};
use crate::engine::algebra::{self, attempt, expand, real_domain};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function::{Abs, Cos, Exp, Gamma, Sign, Sin};
use crate::engine::state::Step;
use crate::engine::value::Symbol;

pub struct Area {
    /// It is infinite if the integral diverges at an end.
    pub found: Found,
    /// Whether the integrand is known to have a real value everywhere between the ends. If it is
    /// not, only a numerical integral can confirm the result.
    pub is_unbroken: bool,
}

pub fn definite_integral(
    f: &Expr,
    x: Symbol,
    ends: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Area>> {
    let whole = Expr::written(Head::List, vec![f.clone(), ends[0].clone(), ends[1].clone()]);
    let supposed = unbroken_where(f, x, ends, &whole, given, cx)?;
    let is_unbroken = supposed.is_some();
    let mut supposed = supposed.unwrap_or_default();
    supposed.retain(|statement| !given.imply(statement, cx));
    let mut inside = given.clone();
    inside.retain(|statement| !statement.has(x));
    inside.extend(&supposed);
    let (range, is_reversed) = between(x, ends, &inside, cx);
    let indefinite = antiderivative(f, x, &range, cx)?;
    let sides = if is_reversed { [Side::Left, Side::Right] } else { [Side::Right, Side::Left] };
    let mut first = None;
    for extra in suppositions(&whole, indefinite.as_ref(), x, &inside, cx)? {
        let mut given = inside.clone();
        given.extend(&extra);
        let outcome = attempt(cx, |cx| match &indefinite {
            Some(indefinite) => between_ends(indefinite, x, ends, sides, &given, cx).map(Some),
            None => known_form(f, x, ends, &given, cx),
        })?;
        let is_of_use = |it: &Found| extra.is_empty() || infinite_sign(&it.tree).is_none();
        if let Some(mut found) = outcome.flatten().filter(is_of_use) {
            found.conditions.retain(|it| !given.imply(it, cx));
            found.conditions.extend(&supposed);
            found.conditions.extend(&extra);
            found.tree = simplified(&found.tree, &given, cx)?;
            let has_sign = found.tree.contains(|it| matches!(it.as_call(), Some((Abs | Sign, _))));
            let is_inner = |it: &Expr| it.as_call().is_some_and(|it| it.1.depth() > 2);
            if !has_sign || !found.tree.contains(is_inner) {
                return Ok(Some(Area { found, is_unbroken }));
            }
            first.get_or_insert(Area { found, is_unbroken });
        }
    }
    Ok(first)
}

/// The conditions with x put strictly between the ends, if their order is known, and whether the
/// upper end comes first.
fn between(x: Symbol, ends: [&Expr; 2], given: &Conditions, cx: &Context) -> (Conditions, bool) {
    let mut range = given.clone();
    range.retain(|statement| !statement.has(x));
    let [a, b] = ends;
    let width = infinite_sign(b).or(infinite_sign(a).map(|sign| -sign));
    let signs = range.signs(&width.map_or_else(|| b - a, Expr::from), cx);
    let is_reversed = signs.is(Signs::NONPOSITIVE);
    let is_ordered = is_reversed || signs.is(Signs::NONNEGATIVE);
    for (end, is_upper) in [(a, is_reversed), (b, !is_reversed)] {
        if is_ordered && infinite_sign(end).is_none() {
            let relation = if is_upper { Relation::Less } else { Relation::Greater };
            range.add(&Expr::from(x).relation(relation, end));
        }
    }
    (range, is_reversed)
}

/// What may be supposed of the other symbols, in the order to try it: nothing, a sign for the rate of
/// a power or an exponential, that one letter is positive, and that all are.
fn suppositions(
    problem: &Expr,
    indefinite: Option<&Found>,
    x: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Vec<Conditions>> {
    let is_open = |it: &Expr| {
        let signs = given.signs(it, cx);
        signs.is(Signs::REAL) && signs.may_be(Signs::POSITIVE) && signs.may_be(Signs::NEGATIVE)
    };
    let that = |statements: &[Expr]| {
        let mut conditions = Conditions::default();
        statements.iter().for_each(|statement| conditions.add(statement));
        conditions
    };
    let mut choices = vec![Conditions::default()];
    for node in indefinite.iter().flat_map(|it| it.tree.nodes_where(move |node| node.has(x))) {
        let rate = match node.parts() {
            (Head::Power, [_, exponent]) if !exponent.has(x) => Some(exponent.clone()),
            (Head::Function(Exp), [u]) => linear(u, x, cx)?.map(|(slope, _)| slope),
            _ => None,
        };
        for rate in rate.filter(is_open).iter() {
            let signs = [Relation::Less, Relation::Greater];
            choices.extend(signs.map(|relation| that(&[rate.relation(relation, &0.into())])));
        }
    }
    let letters = problem.symbols().into_iter().filter(|it| *it != x).map(Expr::from);
    let positive: Vec<_> =
        letters.filter(is_open).map(|it| it.relation(Relation::Greater, &0.into())).collect();
    choices.extend(positive.chunks(1).map(that).chain([that(&positive)]));
    let mut distinct = Vec::new();
    for choice in choices {
        if !distinct.contains(&choice) {
            distinct.push(choice);
        }
    }
    Ok(distinct)
}

fn between_ends(
    indefinite: &Found,
    x: Symbol,
    ends: [&Expr; 2],
    sides: [Side; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<Found> {
    let mut all = given.clone();
    all.extend(&indefinite.conditions);
    let [low, high] =
        [0, 1].map(|end| one_sided(&indefinite.tree, x, ends[end], sides[end], &all, cx));
    let (low, high) = (low?, high?);
    let tree = match (infinite_sign(&low.tree), infinite_sign(&high.tree)) {
        (None, None) => &high.tree - &low.tree,
        _ => Expr::infinity(),
    };
    let mut found =
        Found { tree, conditions: indefinite.conditions.clone(), steps: indefinite.steps.clone() };
    found.conditions.extend(&low.conditions);
    found.conditions.extend(&high.conditions);
    let rule = format!("Take its value at {}, less that at {}", ends[1], ends[0]);
    found.steps.push(Step::new(rule, found.tree.clone()));
    Ok(found)
}

/// The first supposition under which f stays real, if there is one. A positive `a` keeps the poles
/// of `1/(x^2 + a)` off the line.
fn unbroken_where(
    f: &Expr,
    x: Symbol,
    ends: [&Expr; 2],
    problem: &Expr,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Conditions>> {
    for mut supposed in suppositions(problem, None, x, given, cx)? {
        let mut given = given.clone();
        given.extend(&supposed);
        if stays_real(f, x, ends, &given, &mut supposed, cx)? {
            return Ok(Some(supposed));
        }
    }
    Ok(None)
}

/// Whether f is real and has a value everywhere between the ends. Where that turns on symbols, what
/// it takes is added to `supposed`.
fn stays_real(
    f: &Expr,
    x: Symbol,
    ends: [&Expr; 2],
    given: &Conditions,
    supposed: &mut Conditions,
    cx: &Context,
) -> Result<bool> {
    // The domain of a branch is not among the conditions.
    let branches =
        f.nodes().filter(|node| matches!(node.head(), Head::If)).flat_map(Expr::operands);
    if branches.map(real_domain).any(|domain| domain.iter().any(|it| it.has(x))) {
        return Ok(false);
    }
    let (range, _) = between(x, ends, given, cx);
    for statement in real_domain(f).iter().filter(|it| it.has(x)) {
        let (Head::Relation(relation), [left, right]) = statement.parts() else { return Ok(false) };
        let gap = left - right;
        if (sign_of_wave(&gap, x, given, cx) & range.signs(&gap, cx)).is(relation.signs()) {
            continue;
        }
        if let Some([a, b, c]) = quadratic(&gap, x, cx)? {
            let discriminant = expand(&(b.powi(2) - &a * c * 4), cx)?;
            let bends_away = given.signs(&a, cx).negated().is(relation.signs())
                && *relation != Relation::Unequal;
            if given.signs(&discriminant, cx).is(Signs::NONPOSITIVE)
                && given.signs(&a, cx).is(relation.signs())
            {
                if discriminant.has_symbols() {
                    supposed.add_nonzero(&discriminant);
                    continue;
                } else if !discriminant.is_zero() {
                    continue;
                }
            }
            if !bends_away {
                return Ok(false);
            }
        } else if linear(&gap, x, cx)?.is_none() {
            return Ok(false);
        }
        // The set on which it holds has no hole, so its ends decide.
        let values = ends.map(|end| match infinite_sign(end) {
            Some(sign) => gap.derivative(x, cx).map(|slope| slope.at(x, &sign.into()) * sign),
            None => expand(&gap.at(x, end), cx),
        });
        let [a, b] = values;
        let values = [a?, b?];
        let signs = values.each_ref().map(|value| given.signs(value, cx));
        let is_below = match relation {
            Relation::Unequal => signs.contains(&Signs::NEGATIVE),
            _ => relation.signs().may_be(Signs::NEGATIVE),
        };
        let (allowed, needed) = if is_below {
            (Signs::NONPOSITIVE, Relation::Less)
        } else {
            (Signs::NONNEGATIVE, Relation::Greater)
        };
        for (value, signs) in values.iter().zip(signs).filter(|it| !it.1.is(allowed)) {
            if !value.has_symbols() || !signs.may_be(needed.signs()) {
                return Ok(false);
            }
            supposed.add(&value.relation(needed, &0.into()));
        }
    }
    Ok(true)
}

/// The sign of `a + b*cos(u)` or `a + b*sin(u)`, if it has one for every x.
fn sign_of_wave(sum: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Signs {
    let (varying, constant): (Vec<_>, Vec<_>) =
        sum.terms().iter().cloned().partition(|it| it.has(x));
    let ((weight, wave), constant) = (Expr::sum(varying).split_constant(x), Expr::sum(constant));
    let ends = || given.signs(&(&constant + &weight), cx) | given.signs(&(&constant - &weight), cx);
    match wave.as_call() {
        Some((Sin | Cos, angle))
            if angle.is_real() && [Signs::POSITIVE, Signs::NEGATIVE].contains(&ends()) =>
        {
            ends()
        }
        _ => Signs::ANY,
    }
}

/// Euler's integrals for the gamma and beta functions, Dirichlet's, Fresnel's and Laplace's.
fn known_form(
    f: &Expr,
    x: Symbol,
    ends: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Found>> {
    let (constant, f) = f.split_constant(x);
    let is_positive = |it: &Expr| given.signs(it, cx) == Signs::POSITIVE;
    if ends.map(infinite_sign) == [Some(-1), Some(1)] && f.at(x, &-Expr::from(x)) == f {
        return known_form(&(constant * f * 2), x, [&0.into(), ends[1]], given, cx);
    }
    let is_power = |it: &&Expr| it.as_power().0.as_symbol() == Some(x) && !it.as_power().1.has(x);
    let power = f.factors().iter().find(is_power).map_or(0.into(), |it| it.as_power().1);
    let (rest, order) = (&f / Expr::from(x).pow(&power), &power + 1);
    // `scale*x^degree`, with both positive.
    let monomial = |u: &Expr| {
        let (scale, varying) = u.split_constant(x);
        let (base, degree) = varying.as_power();
        (base.as_symbol() == Some(x) && is_positive(&degree) && is_positive(&scale))
            .then_some((scale, degree))
    };
    let gamma = |u: &Expr| u.call(Gamma);
    let (base, exponent) = rest.as_power();
    let (name, value) = match (rest.as_call(), infinite_sign(ends[1])) {
        _ if !ends[0].is_zero() => return Ok(None),
        (Some((Exp, u)), Some(1))
            if let Some((scale, degree)) = monomial(&-u)
                && is_positive(&order) =>
        {
            let share = order / &degree;
            ("the gamma function", gamma(&share) / (degree * scale.pow(&share)))
        }
        (Some((wave @ (Sin | Cos), u)), Some(1)) if let Some((scale, degree)) = monomial(u) => {
            let share = order / &degree;
            let least = if wave == Sin { -1 } else { 0 };
            if !is_positive(&(&share - least)) || !is_positive(&(-&share + 1)) {
                return Ok(None);
            }
            let turn = (&share * Expr::pi() / 2).call(wave);
            let value = if share.is_zero() {
                Expr::pi() / 2
            } else {
                gamma(&share) * turn / scale.pow(&share)
            };
            ("the integrals of Dirichlet and Fresnel", value / degree)
        }
        (None, None)
            if ends[1].is_one()
                && let Some((scale, degree)) = monomial(&(-base + 1))
                && scale.is_one()
                && !exponent.has(x) =>
        {
            let (p, q) = (order / &degree, exponent + 1);
            if !is_positive(&p) || !is_positive(&q) {
                return Ok(None);
            }
            ("the beta function", gamma(&p) * gamma(&q) / (gamma(&(p + q)) * degree))
        }
        (None, Some(1))
            if exponent == (-1).into()
                && *base == Expr::from(x).exp() - 1
                && is_positive(&power) =>
        {
            ("the zeta function", gamma(&order) * super::sums::zeta(&order))
        }
        (None, Some(1))
            if let Some((wave, u, [a, _, c])) = over_quadratic(&rest, x, cx)?
                && let Some((rate, degree)) = monomial(&u) =>
        {
            let width = (&c / &a).sqrt();
            if !degree.is_one() || !is_positive(&(c / &a)) || power != i64::from(wave == Sin).into()
            {
                return Ok(None);
            }
            (
                "the integrals of Laplace",
                Expr::pi() * (-rate * &width).exp() * width.pow(&(power - 1)) / (a * 2),
            )
        }
        _ => return Ok(None),
    };
    let tree = (constant * value).checked()?;
    Ok(Some(Found {
        steps: vec![Step::new(format!("A known form, from {name}"), tree.clone())],
        ..tree.into()
    }))
}

type WaveOverQuadratic = (crate::engine::functions::Function, Expr, [Expr; 3]);

/// A sine or a cosine, with its angle, over `a*x^2 + c`.
fn over_quadratic(f: &Expr, x: Symbol, cx: &Context) -> Result<Option<WaveOverQuadratic>> {
    let Some((wave @ (Sin | Cos), angle)) = f.factors().iter().find_map(Expr::as_call) else {
        return Ok(None);
    };
    let divisor = algebra::expand(&(angle.call(wave) / f), cx)?;
    Ok(quadratic(&divisor, x, cx)?.filter(|it| it[1].is_zero()).map(|it| (wave, angle.clone(), it)))
}
