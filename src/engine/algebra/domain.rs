//! Where an expression has a value, and where it is real.

use super::effort::{attempt, is_modest};
use super::forms::convert;
use super::identities::{expand_angles, has_angles, in_basic_functions};
use super::kernels::{Kernels, Squares};
use super::polynomial::{Dense, isolate_real_roots};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::{Domain, Function};

/// Adds that an expression is not zero, as one condition for each factor that can be.
pub fn add_nonzero(conditions: &mut Conditions, expression: &Expr, cx: &Context) -> Result<()> {
    let factors = |cx: &Context| {
        let (kernels, fraction) = convert(expression, cx)?;
        let mut factors = Vec::new();
        for (factor, _) in fraction.numerator().factor(cx)?.powers {
            let is_never_zero = match factor.variables()[..] {
                [only] if kernels.kernel(only).is_real() => {
                    isolate_real_roots(&Dense::of(&factor, only)?, cx)?.is_empty()
                }
                _ => false,
            };
            factors.extend((!is_never_zero).then_some(kernels.sum(&factor, cx)?));
        }
        Ok(if fraction.is_zero() { vec![expression.clone()] } else { factors })
    };
    let factors = if is_modest(expression) { attempt(cx, factors)? } else { None };
    for factor in factors.unwrap_or_else(|| vec![expression.clone()]) {
        let is_gamma = matches!(factor.as_call(), Some((Function::Gamma | Function::Factorial, _)));
        if factor.has_symbols() && !is_gamma {
            conditions.add_nonzero(&factor);
        }
    }
    Ok(())
}

fn factored_domain(expression: &Expr, cx: &Context) -> Result<Conditions> {
    let mut conditions = Conditions::default();
    for statement in Conditions::of_domain(expression).iter() {
        match statement.parts() {
            (Head::Relation(Relation::Unequal), [a, b]) => {
                add_nonzero(&mut conditions, &(a - b), cx)?
            }
            _ => conditions.add(statement),
        }
    }
    Ok(conditions)
}

/// What one expression needs in order to have a value, and another does not show.
pub fn lost_conditions(before: &Expr, after: &Expr, cx: &Context) -> Result<Conditions> {
    if Conditions::of_domain(before) == Conditions::of_domain(after) {
        return Ok(Conditions::default());
    }
    let (mut lost, shown) = (factored_domain(before, cx)?, factored_domain(after, cx)?);
    lost.retain(|statement| shown.iter().all(|other| other != statement));
    let mut needed = Conditions::default();
    for statement in lost.iter() {
        if attempt(cx, |cx| follows_by_angles(statement, &shown, cx))? != Some(true) {
            needed.add(statement);
        }
    }
    Ok(needed)
}

/// Whether something that must not be zero is a factor of those that are shown not to be, as
/// `1 + cos(x)` is of the square of `cos(x/2)`.
fn follows_by_angles(statement: &Expr, shown: &Conditions, cx: &Context) -> Result<bool> {
    let gap = |it: &Expr| match it.parts() {
        (Head::Relation(Relation::Unequal), [a, b]) => Some(in_basic_functions(&(a - b))),
        _ => None,
    };
    let Some(own) = gap(statement).filter(has_angles) else { return Ok(false) };
    let others: Expr = shown.iter().filter_map(gap).filter(has_angles).product();
    for power in [1, 2] {
        let ratio = expand_angles(&(others.powi(power) / &own), 1);
        for squares in [Squares::Kept, Squares::OfSines, Squares::OfCosines] {
            let mut kernels = Kernels::of([&ratio]).with_squares(squares);
            if is_modest(&ratio) && kernels.fraction(&ratio, cx)?.denominator().is_constant() {
                return Ok(!others.is_one());
            }
        }
    }
    Ok(false)
}

/// The conditions under which every part of an expression is real and has a value. A power with
/// symbols in its exponent is taken to need a base that is not negative.
pub fn real_domain(expression: &Expr) -> Conditions {
    use Relation::{AtLeast, AtMost, Greater, Less};
    let mut conditions = Conditions::of_domain(expression);
    for node in expression.nodes_where(|it| it.has_symbols() && !matches!(it.head(), Head::If)) {
        let mut add =
            |left: &Expr, relation, right: Expr| conditions.add(&left.relation(relation, &right));
        match node.parts() {
            (Head::Power, [base, exponent])
                if base.has_symbols() && exponent.as_integer().is_none() =>
            {
                let may_be_zero = exponent.signs().may_be(Signs::POSITIVE);
                add(base, if may_be_zero { AtLeast } else { Greater }, 0.into());
            }
            (Head::Function(function), [u]) => match function.definition().domain {
                Domain::All => {}
                Domain::Above(edge) => add(u, Greater, i64::from(edge).into()),
                Domain::From(edge) => add(u, AtLeast, i64::from(edge).into()),
                Domain::UnitClosed => [(AtLeast, -1), (AtMost, 1)]
                    .into_iter()
                    .for_each(|(r, at)| add(u, r, at.into())),
                Domain::UnitOpen => {
                    [(Greater, -1), (Less, 1)].into_iter().for_each(|(r, at)| add(u, r, at.into()))
                }
                Domain::UnitPositive => {
                    [(Greater, 0), (AtMost, 1)].into_iter().for_each(|(r, at)| add(u, r, at.into()))
                }
                Domain::OutsideClosed => add(&u.abs(), AtLeast, 1.into()),
                Domain::OutsideOpen => add(&u.abs(), Greater, 1.into()),
                Domain::FromMinusRecipE => add(u, AtLeast, -Expr::e().recip()),
            },
            _ => {}
        }
    }
    without_implied(conditions)
}

/// Drops each statement that follows from the rest and from what is known.
pub(super) fn without_redundant(
    conditions: &Conditions,
    known: &Conditions,
    cx: &Context,
) -> Conditions {
    let mut kept = conditions.clone();
    for statement in conditions.iter() {
        let mut others = kept.clone();
        others.retain(|other| other != statement);
        let mut all = others.clone();
        all.extend(known);
        if all.imply(statement, cx) {
            kept = others;
        }
    }
    kept
}

/// Drops `x != 0` and `x >= 0` beside `x > 0`, and makes that of the two together.
pub(super) fn without_implied(conditions: Conditions) -> Conditions {
    let mut fewer = Conditions::default();
    for statement in conditions.iter() {
        let (Head::Relation(_), sides @ [left, right]) = statement.parts() else {
            fewer.add(statement);
            continue;
        };
        let signs = conditions.iter().fold(Signs::ANY, |signs, other| match other.parts() {
            (Head::Relation(relation), others) if others == sides => signs & relation.signs(),
            _ => signs,
        });
        let strict = [Relation::Greater, Relation::Less].into_iter().find(|it| it.signs() == signs);
        fewer.add(&strict.map_or_else(|| statement.clone(), |it| left.relation(it, right)));
    }
    fewer
}
