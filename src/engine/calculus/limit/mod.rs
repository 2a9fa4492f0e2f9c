//! Limits, from one side or from both, each checked against values near its point.

mod gruntz;
mod prepare;
mod sequence;

use std::cmp::Ordering;

use malachite::base::num::logic::traits::SignificantBits;

use super::Found;
use super::series::Judge;
use super::shapes::{infinite_sign, require_off_cuts, simplified};
use crate::engine::algebra::{self, attempt, points, real_domain, test_zero, within_polls};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function::{Cos, Sin};
use crate::engine::functions::{Breaks, Operand};
use crate::engine::value::{BinaryOp, Symbol, Value};
use crate::engine::warning::{self, Warning};
use gruntz::Gruntz;
pub(super) use gruntz::depends_on_sign;

const LIMIT_POLLS: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left = -1,
    Right = 1,
}

impl Side {
    fn name(self) -> &'static str {
        if self == Self::Left { "left" } else { "right" }
    }
}

/// The limit, which may be infinite. With no side, it is from each side on which f is real.
pub fn limit(
    f: &Expr,
    x: Symbol,
    at: &Expr,
    side: Option<Side>,
    given: &Conditions,
    cx: &Context,
) -> Result<Found> {
    if at.has(x) {
        return Err(Error::wants(format_args!("a point that is free of {x}"), at));
    }
    require_off_cuts(f, x, at, cx)?;
    let mut sides = match (side, infinite_sign(at)) {
        (_, Some(1)) => vec![Side::Left],
        (_, Some(_)) => vec![Side::Right],
        (Some(side), _) => vec![side],
        (None, _) => vec![Side::Left, Side::Right],
    };
    if sides.len() == 2
        && let Some(found) = by_substitution(f, x, at, given, cx)
    {
        return Ok(Found { tree: simplified(&found.tree, given, cx)?, ..found });
    }
    if sides.len() == 2 {
        let real: Vec<_> = sides
            .iter()
            .map(|side| is_real_near(f, x, at, *side, given, cx))
            .collect::<Result<_>>()?;
        if real[0] != real[1] {
            sides.remove(usize::from(real[0]));
            let message = format!(
                "the function is real only on the {} of {at}, so this is the limit from there",
                sides[0].name()
            );
            cx.host.warn(Warning::new(warning::Cause::OneSided, message));
        }
    }
    let mut found = Vec::new();
    for side in sides {
        let find = |cx: &Context| match one_sided(f, x, at, side, given, cx) {
            Err(error)
                if error.is_catchable()
                    && infinite_sign(at).is_some()
                    && given.is_integer(&x.into()) =>
            {
                sequence::limit(&f.at(x, &approach(x, at, side)), x, given, cx)
            }
            outcome => outcome,
        };
        let outcome = within_polls(LIMIT_POLLS, cx, |cx| match find(cx) {
            Err(error) if !error.is_catchable() => Err(error),
            outcome => Ok(outcome),
        })?;
        found.push(
            outcome.unwrap_or_else(|| Err(Error::failed("found no way to this limit in time")))?,
        );
    }
    let left = found.remove(0);
    let Some(right) = found.pop() else { return Ok(left) };
    common_limit(left, right, given, cx)?.map_err(|[left, right]| {
        let message =
            format!("there is no limit: it is {left} from the left and {right} from the right");
        Error::failed(message).with_hint("add \"-\" or \"+\" for one side")
    })
}

/// The limit on which two agree, or else both.
fn common_limit(
    mut one: Found,
    other: Found,
    given: &Conditions,
    cx: &Context,
) -> Result<Result<Found, [Expr; 2]>> {
    let is_finite = infinite_sign(&one.tree).or(infinite_sign(&other.tree)).is_none();
    let agree = one.tree == other.tree
        || is_finite && test_zero(&(&one.tree - &other.tree), given, cx)?.is_zero();
    one.conditions.extend(&other.conditions);
    Ok(if agree { Ok(one) } else { Err([one.tree, other.tree]) })
}

/// The value at the point, if every part is plainly continuous there.
fn by_substitution(
    f: &Expr,
    x: Symbol,
    at: &Expr,
    given: &Conditions,
    cx: &Context,
) -> Option<Found> {
    let is_plain = |node: &Expr| match node.parts() {
        (Head::Power, [_, exponent]) => exponent.as_number().is_some(),
        (Head::Function(function), _) => !matches!(
            function.definition().breaks,
            Breaks::JumpAtZero | Breaks::JumpsAtIntegers | Breaks::JumpsAtHalves
        ),
        (head, _) => matches!(head, Head::Sum | Head::Product | Head::Symbol(_)),
    };
    let (value, place) = (f.at(x, at), [(x, at.clone())]);
    let mut conditions = Conditions::default();
    let is_continuous = f.nodes_where(|node| node.has(x)).all(is_plain)
        && !value.is_undefined()
        && Conditions::of_domain(f).iter().filter(|it| it.has(x)).all(|gap| {
            let side = (&gap.operands()[0] - &gap.operands()[1]).substitute(&place);
            !side.is_undefined()
                && (!side.has_symbols() || algebra::add_nonzero(&mut conditions, &side, cx).is_ok())
                && test_zero(&side, &of_constants(given, x), cx)
                    .is_ok_and(|it| it == algebra::Verdict::NotZero)
        });
    let shown = Conditions::of_domain(&value);
    conditions.retain(|it| !given.imply(it, cx) && !shown.imply(it, cx));
    is_continuous.then(|| Found { conditions, ..value.into() })
}

/// The variable as a function of one that grows without bound, which has the same name.
fn approach(x: Symbol, at: &Expr, side: Side) -> Expr {
    match infinite_sign(at) {
        Some(sign) => Expr::from(x) * sign,
        None => at + Expr::from(x).recip() * side as i64,
    }
}

/// The assumptions, but for those about the variable.
fn of_constants(given: &Conditions, x: Symbol) -> Conditions {
    let mut given = given.clone();
    given.retain(|statement| !statement.has(x));
    given
}

fn is_real_near(
    f: &Expr,
    x: Symbol,
    at: &Expr,
    side: Side,
    given: &Conditions,
    cx: &Context,
) -> Result<bool> {
    for statement in real_domain(f).iter().filter(|it| it.has(x)) {
        let (Head::Relation(relation), [a, b]) = statement.parts() else { continue };
        let sign = attempt(cx, |cx| {
            let mut gruntz = Gruntz::new(x, &of_constants(given, x), cx);
            let gap = gruntz.prepared(&(a - b).at(x, &approach(x, at, side)))?;
            gruntz.sign(&gap)
        })?;
        if *relation != Relation::Unequal
            && sign.is_some_and(|sign| !Signs::of_ordering(sign).is(relation.signs()))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn one_sided(
    f: &Expr,
    x: Symbol,
    at: &Expr,
    side: Side,
    given: &Conditions,
    cx: &Context,
) -> Result<Found> {
    if infinite_sign(at).is_none()
        && let Some(found) = by_substitution(f, x, at, given, cx)
    {
        return Ok(found);
    }
    at_infinity(&f.at(x, &approach(x, at, side)).checked()?, x, &of_constants(given, x), cx)
}

fn at_infinity(f: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Found> {
    let mut gruntz = Gruntz::new(x, given, cx);
    let prepared = gruntz.prepared(f);
    let outcome = prepared.clone().and_then(|it| gruntz.limit(&it));
    let tree = match outcome {
        Ok(value) if !gruntz.swings(&value) => value,
        Err(error) if gruntz.waves.is_empty() || !error.is_catchable() => return Err(error),
        Ok(value)
            if let Ok(steady) = algebra::simplify(&value.substitute(&gruntz.waves), given, cx)
                && !steady.has(x) =>
        {
            steady
        }
        _ => return Err(swinging(f, &gruntz, given)?),
    };
    let tree = simplified(&tree.checked()?, given, cx)?;
    let mut conditions = gruntz.supposed;
    conditions.retain(|it| !given.imply(it, cx) && it.symbols().iter().all(|own| f.has(*own)));
    let mut all = given.clone();
    all.extend(&conditions);
    if is_contradicted(f, x, &tree, &all, cx)? {
        return Err(Error::failed("found no limit that agrees with the values near the point"));
    }
    Ok(Found { conditions, ..tree.into() })
}

/// The error for a function whose waves don't die out. Two phases with different limits prove that
/// it has none.
fn swinging(f: &Expr, gruntz: &Gruntz, given: &Conditions) -> Result<Error> {
    let angles: Vec<_> =
        gruntz.waves.iter().map(|(_, part)| part.as_call().map(|it| it.1)).collect();
    let unknown = || Error::failed("can't tell whether this swinging function has a limit");
    for angle in angles.iter().flatten() {
        // An angle may come to rest for some values of the other symbols.
        if let Err(error) = Gruntz::new(gruntz.x, given, gruntz.cx).limit(angle)
            && !gruntz.swings(angle)
        {
            return Ok(error);
        }
    }
    if angles.iter().any(|angle| *angle != angles[0]) {
        return Ok(unknown());
    }
    let mut values = Vec::new();
    for phase in [Expr::ratio(1, 6), Expr::ratio(-1, 3), Expr::ratio(3, 4)] {
        let value = attempt(gruntz.cx, |cx| {
            let mut fixed = Gruntz::new(gruntz.x, given, cx);
            let prepared = fixed.prepared(f).unwrap_or_else(|_| f.clone());
            let at_phase = |part: &Expr| match part.as_call() {
                Some((function @ (Sin | Cos), _)) => (&phase * Expr::pi()).call(function),
                _ => phase.clone(),
            };
            let phases: Vec<_> =
                fixed.waves.iter().map(|(wave, part)| (*wave, at_phase(part))).collect();
            let is_wave = |it: &Expr| {
                it.as_call().is_some_and(|it| {
                    it.0.definition().operand == Operand::Angle && Some(it.1) == angles[0]
                })
            };
            let form = prepared.substitute(&phases).replaced(|it| {
                is_wave(it).then(|| (&phase * Expr::pi()).call(it.as_call().map_or(Sin, |it| it.0)))
            });
            let form = fixed.prepared(&form)?;
            fixed.limit(&form)
        })?;
        values.extend(value);
    }
    for pair in values.windows(2).filter(|pair| pair[0] != pair[1]) {
        let is_infinite = infinite_sign(&pair[0]).or(infinite_sign(&pair[1])).is_some();
        if is_infinite
            || test_zero(&(&pair[0] - &pair[1]), given, gruntz.cx)? == algebra::Verdict::NotZero
        {
            return Ok(Error::failed("there is no limit: the function goes on swinging")
                .with_cause(Cause::NoLimit));
        }
    }
    Ok(unknown())
}

/// Whether f's values far out have settled on something other than the limit, or lie on the other
/// side of zero from an infinite one.
pub(super) fn is_contradicted(
    f: &Expr,
    x: Symbol,
    limit: &Expr,
    given: &Conditions,
    cx: &Context,
) -> Result<bool> {
    let others: Expr = f.symbols().into_iter().filter(|it| *it != x).map(Expr::from).sum();
    let Some(mut point) = points(&others, given, cx)?.into_iter().next() else { return Ok(false) };
    let bits =
        f.nodes().filter_map(Expr::as_number).map(|it| it.significant_bits()).max().unwrap_or(0);
    let (wanted, mut values) = (limit.evaluate(&point, cx), Vec::new());
    point.push((x, Value::ZERO));
    for digits in [6, 12, 24].map(|digits| digits + bits as i64 / 2) {
        let value = attempt(cx, |cx| {
            let place = Expr::int(10).powi(digits).evaluate(&[], cx)?;
            point.last_mut().into_iter().for_each(|last| last.1 = place.clone());
            f.evaluate(&point, cx)
        })?;
        values.extend(value.filter(Value::is_exact));
    }
    let ([.., before, last], Ok(wanted)) = (&values[..], wanted) else { return Ok(false) };
    let size = |value: &Value| value.number().map(|it| it.size());
    let gap =
        |other: &Value| attempt(cx, |cx| size(&last.binary(BinaryOp::Subtract, other, cx)?));
    let (Some(change), Ok(scale)) = (gap(before)?, size(last)) else { return Ok(false) };
    let has_settled = change < scale - 16.0;
    Ok(match infinite_sign(limit) {
        Some(sign) => {
            has_settled
                || (Signs::of_value(last) == Signs::of_ordering(0.cmp(&sign))
                    && size(before)? + 16.0 < scale)
        }
        None => {
            has_settled
                && gap(&wanted)?.is_some_and(|error| {
                    error.partial_cmp(&(change + 8.0)) == Some(Ordering::Greater)
                })
        }
    })
}
