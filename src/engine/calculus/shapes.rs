//! Questions about an expression's shape that the methods of calculus share.

use malachite::Rational;

use crate::engine::algebra::{self, coefficients};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Arrangement, Conditions, Expr, Head, Operation, Signs};
use crate::engine::functions::{Function, Operand};
use crate::engine::value::Symbol;

/// Work that is still to do, as a step shows it.
pub fn pending(operation: Operation, f: &Expr, x: Symbol) -> Expr {
    Expr::written(operation.head(), vec![f.clone(), x.into()])
}

/// The parts that hold the symbol and are not arithmetic, outermost first. The symbol is not one.
pub fn kernels(f: &Expr, x: Symbol) -> impl Iterator<Item = &Expr> {
    f.nodes_where(move |node| node.has(x))
        .filter(|node| !algebra::is_arithmetic(node) && node.as_symbol().is_none())
}

pub fn is_rational(f: &Expr, x: Symbol) -> bool {
    kernels(f, x).next().is_none()
}

pub fn is_polynomial(f: &Expr, x: Symbol) -> bool {
    let is_divisor = |node: &Expr| node.as_power().1.looks_negative();
    is_rational(f, x) && !f.nodes_where(|node| node.has(x)).any(is_divisor)
}

/// Its slope and its value at zero, if it is `a*x + b` with an `a` that is not zero.
pub fn linear(u: &Expr, x: Symbol, cx: &Context) -> Result<Option<(Expr, Expr)>> {
    if !u.has(x) || !is_polynomial(u, x) {
        return Ok(None);
    }
    let slope = u.derivative(x, cx)?;
    Ok((!slope.has(x) && !slope.is_zero()).then(|| (slope, u.at(x, &0.into()))))
}

/// Its three coefficients, highest first, if it is of the second degree.
pub fn quadratic(u: &Expr, x: Symbol, cx: &Context) -> Result<Option<[Expr; 3]>> {
    if !is_polynomial(u, x) {
        return Ok(None);
    }
    let all = coefficients(u, x, cx)?.unwrap_or_default();
    Ok(<[Expr; 3]>::try_from(all).ok().map(|[c, b, a]| [a, b, c]))
}

/// The names, numbers and operators that it takes to write.
pub fn length(f: &Expr) -> usize {
    let own = |node: &Expr| match node.parts() {
        (Head::Sum | Head::Product, operands) => operands.len() - 1,
        _ => 1,
    };
    f.arranged(Arrangement::Book).fold(
        |_| None,
        |node, lengths: Vec<usize>| {
            let signs = node.terms().iter().skip(1).filter(|it| matches!(it.head(), Head::Negate));
            lengths.iter().fold(own(node), |a, b| a.saturating_add(*b)) - signs.count()
        },
    )
}

/// The first of the shortest forms.
pub fn shortest(first: Expr, others: impl IntoIterator<Item = Expr>) -> Expr {
    let mut others = others.into_iter().filter(|form| *form != first).peekable();
    if others.peek().is_none() {
        return first.clone();
    }
    let forms = [first.clone()].into_iter().chain(others).filter(|form| !form.is_undefined());
    forms.min_by_key(length).unwrap_or_else(|| first.clone())
}

/// Its terms, with each product multiplied into a sum among its factors that `opens` picks.
pub fn opened_terms(f: &Expr, opens: &impl Fn(&Expr) -> bool) -> Vec<Expr> {
    const MAX_TERMS: usize = 2000;
    let (mut pending, mut terms) = (f.terms().to_vec(), Vec::new());
    while let Some(term) = pending.pop() {
        let is_opened = |factor: &&Expr| factor.terms().len() > 1 && opens(factor);
        match term.factors().iter().find(is_opened) {
            Some(sum) if pending.len() + terms.len() < MAX_TERMS => {
                let others = term.factors().iter().filter(|factor| *factor != sum);
                let rest: Expr = others.cloned().product();
                pending.extend(sum.terms().iter().map(|inner| inner * &rest));
            }
            _ => terms.push(term),
        }
    }
    terms
}

/// The first so many Bernoulli numbers, of which the second is -1/2.
pub fn bernoulli_numbers(count: usize) -> Vec<Rational> {
    let mut numbers = vec![Rational::from(1)];
    for n in 1..count {
        let (mut binomial, mut sum) = (Rational::from(1), Rational::from(0));
        for (k, number) in numbers.iter().enumerate() {
            sum += &binomial * number;
            binomial *= Rational::from_unsigneds(n + 1 - k, k + 1);
        }
        numbers.push(-sum / binomial);
    }
    numbers
}

/// Fails if a complex part may jump near the point, or has its size taken. Series know of neither.
pub fn require_off_cuts(f: &Expr, x: Symbol, at: &Expr, cx: &Context) -> Result<()> {
    for node in f.nodes_where(|node| node.has(x) && node.has_i()) {
        // The signs that its operand may have at the point.
        let clear = match node.parts() {
            (Head::Power, [_, exponent]) if exponent.as_integer().is_some() => continue,
            (Head::Power | Head::Function(Function::Ln), _) => Signs::POSITIVE | Signs::COMPLEX,
            (Head::Function(Function::Abs | Function::Sign), _) => Signs::empty(),
            (Head::Function(Function::Exp), _) => continue,
            (Head::Function(it), _) if it.definition().operand != Operand::Angle => Signs::ZERO,
            _ => continue,
        };
        let inner = &node.operands()[0];
        let place = inner.at(x, at);
        let is_clear = !place.contains(|it| matches!(it.head(), Head::Infinity))
            && place.evaluate(&[], cx).is_ok_and(|it| Signs::of_value(&it).is(clear));
        if inner.has(x) && inner.has_i() && !is_clear {
            let part = algebra::brief(node);
            return Err(Error::failed(format!(
                "can't follow {part} near {at}, since {inner} is complex"
            )));
        }
    }
    Ok(())
}

/// 1 or -1 if it is infinity or its negative.
pub fn infinite_sign(value: &Expr) -> Option<i64> {
    [1, -1].into_iter().find(|sign| *value == Expr::infinity() * *sign)
}

/// The short form of a result, if one is found quickly.
pub fn simplified(value: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    if value.size() <= 2 || value.contains(|it| matches!(it.head(), Head::Infinity)) {
        return Ok(value.clone());
    }
    let simple = algebra::attempt(cx, |cx| algebra::simplify(value, given, cx))?;
    Ok(simple.unwrap_or_else(|| value.clone()))
}
