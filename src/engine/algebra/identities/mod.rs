//! Rewrites by the identities of functions. Each holds for principal values at every real value
//! of the symbols that the conditions allow, so none is taken on trust for a negative one.

mod angles;
mod powers;

pub use angles::{
    as_exponentials, as_hyperbolic, as_multiple_angles, as_quotients, expand_angles, has_angles,
};
pub use powers::{combine_logarithms, combine_powers, exponential};

use malachite::Rational;
use std::collections::HashMap;

use super::effort::{is_arithmetic, is_modest};
use super::forms::normal;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function::{self, *};

/// Gamma functions further apart than this are not written by one another.
const MAX_SHIFT: i64 = 50;

/// With each function that has a definition in others replaced by it, as `tan` by `sin/cos`.
pub fn in_basic_functions(expression: &Expr) -> Expr {
    let defined = |node: &Expr| {
        let (function, argument) = node.as_call()?;
        let definition = function.definition();
        // `coth` goes by way of `tanh`, and `acot` would lose its value at zero.
        let rule = definition.formula.filter(|_| definition.at_zero.is_none())?;
        Some(argument.through(&rule))
    };
    expression.rewritten(defined).rewritten(defined)
}

/// With arguments in normal form, and each function taken apart as far as its identities go. So
/// most equal expressions get the same kernels.
pub fn canonical(expression: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let basic = with_common_gammas(&in_basic_functions(expression));
    basic.try_fold(
        |_| None,
        |node, operands: Vec<Expr>| {
            cx.poll()?;
            if is_arithmetic(node) {
                return Ok::<_, Error>(node.with_operands(operands));
            }
            let is_plain = |it: &Expr| it.depth() == 1 || !is_arithmetic(it) || !is_modest(it);
            let operands = operands
                .iter()
                .map(|it| if is_plain(it) { Ok(it.clone()) } else { normal(it, cx) });
            taken_apart(&node.with_operands(operands.collect::<Result<_>>()?), given, cx)
        },
    )
}

/// Applies the identities of the function at the top. Tidying may have put a number before it.
pub fn taken_apart(node: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let of_factor = |factor: &Expr| {
        let changed = match factor.parts() {
            (Head::Power, [base, exponent]) if !is_arithmetic(factor) => {
                powers::power(base, exponent, given, cx)?
            }
            (Head::Function(Abs), [u]) => Some(powers::absolute(u, given, cx)?),
            (Head::Function(Ln), [u]) => Some(powers::logarithm(u, given, cx)?),
            (Head::Function(Cbrt), [u]) => Some(powers::cube_root(u, given, cx)?),
            (Head::Function(Exp), [u]) => Some(exponential(u)),
            (Head::Function(function), [u]) => angles::reduced(*function, u, given)
                .or_else(|| settled_call(*function, u, given, cx)),
            _ => settled_choice(factor, given, cx),
        };
        Ok(changed.unwrap_or_else(|| factor.clone()))
    };
    node.factors().iter().map(of_factor).product()
}

/// A function whose value the conditions settle.
fn settled_call(function: Function, u: &Expr, given: &Conditions, cx: &Context) -> Option<Expr> {
    let lies_within = |x: &Expr, low: Expr, high: Expr, relation: Relation| {
        given.imply(&low.relation(relation, x), cx) && given.imply(&x.relation(relation, &high), cx)
    };
    let quarter = || Expr::pi() / 2;
    match (function, u.as_call()) {
        (Floor | Ceil | Trunc | Round, _) if given.is_integer(u) => Some(u.clone()),
        (Sign, _) => match given.signs(u, cx) {
            Signs::POSITIVE => Some(1.into()),
            Signs::NEGATIVE => Some((-1).into()),
            _ => None,
        },
        (Asin, Some((Sin, x))) => {
            lies_within(x, -quarter(), quarter(), Relation::AtMost).then(|| x.clone())
        }
        (Atan, Some((Tan, x))) => {
            lies_within(x, -quarter(), quarter(), Relation::Less).then(|| x.clone())
        }
        (Acos, Some((Cos, x))) => {
            lies_within(x, 0.into(), Expr::pi(), Relation::AtMost).then(|| x.clone())
        }
        (Acosh, Some((Cosh, x))) if x.is_real() => Some(x.abs()),
        _ => None,
    }
}

/// An `if`, `min` or `max` whose choice the conditions settle.
fn settled_choice(node: &Expr, given: &Conditions, cx: &Context) -> Option<Expr> {
    let best = |relation, operands: &[Expr]| {
        let beats = |a: &Expr, b: &Expr| given.imply(&a.relation(relation, b), cx);
        operands.iter().find(|a| operands.iter().all(|b| beats(a, b))).cloned()
    };
    match node.parts() {
        (Head::Min, operands) => best(Relation::AtMost, operands),
        (Head::Max, operands) => best(Relation::AtLeast, operands),
        (Head::If, [test, yes, no]) => match test.parts() {
            _ if given.imply(test, cx) => Some(yes.clone()),
            (Head::Relation(relation), [a, b]) => {
                given.imply(&a.relation(relation.negated(), b), cx).then(|| no.clone())
            }
            _ => None,
        },
        _ => None,
    }
}

/// Writes gamma functions whose arguments differ by a whole number by the lowest of them.
fn with_common_gammas(expression: &Expr) -> Expr {
    let split = |node: &Expr| {
        let argument = node.argument_of(Gamma)?;
        let constant = argument.terms().last()?.as_number().cloned().unwrap_or_default();
        let steps = Expr::number(constant).call(Floor).as_i64()?;
        Some((argument - steps, steps))
    };
    let mut lowest = HashMap::<Expr, i64>::new();
    for (base, steps) in expression.nodes().filter_map(split) {
        lowest.entry(base).and_modify(|least| *least = steps.min(*least)).or_insert(steps);
    }
    expression.replaced(|node| {
        let (base, steps) = split(node)?;
        let least =
            *lowest.get(&base).filter(|least| steps.abs_diff(**least) <= MAX_SHIFT as u64)?;
        let rising: Expr = (least..steps).map(|step| &base + Rational::from(step)).product();
        Some(rising * (base + least).call(Gamma))
    })
}
