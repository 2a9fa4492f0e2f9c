//! The points at which an expression is tried: of both signs, and on each side of its branches.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};

use super::effort::{attempt, is_arithmetic, is_modest};
use super::forms::convert;
use super::polynomial::{Bracket, Dense, isolate_real_roots};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::{Breaks, Domain};
use crate::engine::number::Real;
use crate::engine::value::{Symbol, Value};

/// An expression with no branches that is zero at a few points is zero throughout.
const SMOOTH_POINTS: usize = 4;
/// In thousandths. They fall in every quadrant of an angle, and on both sides of 1 and -1.
const USUAL: [i64; 12] =
    [373, -1709, 2113, -619, 4057, -3581, 1291, -173, 5651, -5231, 827, -11437];
const MAX_LANDMARKS: usize = 24;
const MAX_TRIES: usize = 300;

pub type Point = Vec<(Symbol, Value)>;

/// What a node's choice of branch turns on: expressions that are zero where it may change.
fn turning_points(node: &Expr) -> Vec<Expr> {
    match node.parts() {
        _ if !node.has_symbols() || is_arithmetic(node) => Vec::new(),
        (Head::Power, [base, _]) if !base.is_positive() => vec![base.clone()],
        (Head::Function(function), [u]) => {
            let definition = function.definition();
            match (definition.domain, definition.breaks) {
                _ if definition.gives_angle => vec![u.clone(), u - 1, u + 1],
                (Domain::All, Breaks::None | Breaks::PoleAt(_) | Breaks::PolesAtZerosOf(_)) => {
                    Vec::new()
                }
                (Domain::Above(0), _) | (_, Breaks::CornerAtZero | Breaks::JumpAtZero) => {
                    vec![u.clone()]
                }
                _ => vec![u.clone(), u - 1, u + 1],
            }
        }
        (Head::Relation(_) | Head::Min | Head::Max, [first, others @ ..]) => {
            others.iter().map(|other| first - other).collect()
        }
        _ => Vec::new(),
    }
}

/// Places near the zeros and poles of a function of one symbol, if it is rational.
fn landmarks(turning: &Expr, cx: &Context) -> Result<Vec<Rational>> {
    let (kernels, fraction) = convert(turning, cx)?;
    let mut places = Vec::new();
    let [variable] = fraction.variables()[..] else { return Ok(places) };
    if kernels.kernel(variable).as_symbol().is_none() {
        return Ok(places);
    }
    for part in [fraction.numerator(), fraction.denominator()] {
        for (factor, _) in part.factor(cx)?.powers {
            let dense = Dense::of(&factor, variable)?;
            if dense.degree() == 1 {
                places.push(-Rational::from_integers_ref(dense.coefficient(0), dense.leading()));
                continue;
            }
            for mut bracket in isolate_real_roots(&dense, cx)? {
                bracket.narrow(&dense, 24, cx)?;
                let Bracket { low, high } = bracket;
                places.push((low + high) >> 1u32);
            }
        }
    }
    Ok(places)
}

/// A value in each stretch between the landmarks, and then the usual ones.
fn values_for(symbol: Symbol, turnings: &[Expr], cx: &Context) -> Result<Vec<Rational>> {
    let mut places = Vec::new();
    let is_own = |it: &&Expr| it.symbols() == [symbol] && is_modest(it);
    for turning in turnings.iter().filter(is_own).take(MAX_LANDMARKS) {
        match attempt(cx, |cx| landmarks(turning, cx))? {
            Some(found) if !found.is_empty() => places.extend(found),
            // The numbers in it are the best guess at its scale.
            _ => places.extend(
                turning.nodes().filter_map(Expr::as_number).flat_map(|it| [it.clone(), -it]),
            ),
        }
    }
    places.sort();
    places.dedup();
    let share = Rational::from_signeds(43, 101);
    let mut values: Vec<_> =
        places.windows(2).map(|ends| &ends[0] + (&ends[1] - &ends[0]) * &share).collect();
    for (end, sign) in places.first().zip(Some(-1)).into_iter().chain(places.last().zip(Some(1))) {
        values.push(end + (end.abs() + Rational::from(1)) * &share * Rational::from(sign));
    }
    values.truncate(2 * MAX_LANDMARKS);
    values.extend(USUAL.map(|thousandths| Rational::from_signeds(thousandths, 1000)));
    Ok(values)
}

/// Points at which the conditions hold. They are the same in every run.
pub fn points(expression: &Expr, given: &Conditions, cx: &Context) -> Result<Vec<Point>> {
    let own = expression.symbols();
    if own.is_empty() {
        return Ok(vec![Vec::new()]);
    }
    let is_relevant = |statement: &&Expr| own.iter().any(|symbol| statement.has(*symbol));
    let statements: Vec<Expr> = given.iter().filter(is_relevant).cloned().collect();
    let all = Expr::written(Head::List, [std::slice::from_ref(expression), &statements].concat());
    let turnings: Vec<_> = all.nodes().flat_map(turning_points).collect();
    let mut choices = Vec::new();
    for symbol in all.symbols() {
        choices.push((
            symbol,
            given.is_integer(&symbol.into()),
            values_for(symbol, &turnings, cx)?,
        ));
    }
    let longest = choices.iter().map(|it| it.2.len()).max().unwrap_or(0);
    let is_smooth = expression.nodes().all(|node| turning_points(node).is_empty());
    let wanted = if is_smooth { SMOOTH_POINTS } else { longest + 4 * (choices.len() - 1).min(4) };
    let (mut random, mut points) = (fastrand::Rng::with_seed(1), Vec::new());
    for index in 0..MAX_TRIES {
        if points.len() == wanted
            || (index >= longest && choices.len() == 1 && points.len() >= SMOOTH_POINTS)
        {
            break;
        }
        let mut point = Point::new();
        for (place, (symbol, is_integer, values)) in choices.iter().enumerate() {
            let mut value = match values.get(index).filter(|_| place == 0) {
                Some(value) => value.clone(),
                // The nudge keeps two symbols from being equal.
                None => {
                    &values[random.usize(..values.len())]
                        * Rational::from_signeds(random.i32(700..1300), 997)
                }
            };
            if *is_integer {
                value = value.floor().into();
            }
            point.push((*symbol, Real::from_rational(value).into()));
        }
        let holds = |cx: &Context| {
            statements
                .iter()
                .try_fold(true, |all, it| Ok(all && it.evaluate(&point, cx)?.condition()?))
        };
        if attempt(cx, holds)? == Some(true) {
            points.push(point);
        }
    }
    Ok(points)
}
