//! Rearranging a tidy expression for the screen, in the order and the shape that a textbook gives
//! it. Documents keep the order in which walc prints it.

use crate::engine::expression::{Expr, Head};
use crate::engine::functions::Function;

/// The fractions that have a character of their own which is easy to read.
const SMALL_FRACTIONS: [(i64, i64, &str); 5] =
    [(1, 2, "½"), (1, 3, "⅓"), (2, 3, "⅔"), (1, 4, "¼"), (3, 4, "¾")];
/// A polynomial whose highest power is divided by so much is taken for a series.
const SERIES_DIVISOR: i64 = 24;
/// So is one of so many terms, whatever that divisor.
const SERIES_TERMS: usize = 5;

pub fn is_small_fraction(text: &str) -> bool {
    SMALL_FRACTIONS.iter().any(|(.., glyph)| *glyph == text)
}

/// `written` is an arranged tree. In a list, the roots of an equation must all read alike.
pub fn reordered(written: &Expr, is_in_list: bool) -> Expr {
    written.rebuilt(|node, mut operands| {
        if matches!(node.head(), Head::Sum) && reads_better_reversed(&operands, is_in_list) {
            operands.reverse();
        }
        Expr::written(node.head().clone(), operands)
    })
}

/// `1 + √2`, `−b + √d` and `x − x³/6 + x⁵/120` do.
fn reads_better_reversed(terms: &[Expr], is_in_list: bool) -> bool {
    let divisor = |term: &Expr| match unsigned(term).parts() {
        (Head::Quotient, [_, below]) => below.as_i64().unwrap_or(1),
        _ => 1,
    };
    match terms {
        [first, last] if is_surd(first) && !is_surd(last) => {
            !is_negative(last) || is_in_list && first.has_symbols() == last.has_symbols()
        }
        [first, _, .., last] if !is_negative(last) => {
            let least = if terms.len() < SERIES_TERMS { SERIES_DIVISOR } else { 2 };
            is_negative(first) || divisor(first) >= least && divisor(last) == 1
        }
        _ => false,
    }
}

fn is_negative(term: &Expr) -> bool {
    matches!(term.head(), Head::Negate)
}

fn unsigned(term: &Expr) -> &Expr {
    if is_negative(term) { &term.operands()[0] } else { term }
}

/// Whether it is a square root, or a rational multiple of one.
fn is_surd(term: &Expr) -> bool {
    let above = match unsigned(term).parts() {
        (Head::Quotient, [above, _]) => above,
        _ => unsigned(term),
    };
    let mut factors = above.factors().iter().filter(|factor| factor.as_number().is_none());
    factors.next().is_some_and(|it| it.argument_of(Function::Sqrt).is_some())
        && factors.next().is_none()
}

/// Each term that has a call has its coefficient in front, as in `½ atan(x/2)`.
pub fn with_coefficients_in_front(written: &Expr) -> Expr {
    let parted: Vec<_> = written.terms().iter().map(|term| parted(unsigned(term))).collect();
    // One formula has one style of fraction.
    let are_small = parted.iter().flatten().all(|(it, _)| small_fraction(it).is_some());
    let term = |(term, parted): (&Expr, Option<(Expr, &[Expr])>)| {
        let Some((coefficient, rest)) = parted else { return term.clone() };
        let small = small_fraction(&coefficient).filter(|_| are_small).map(Expr::words);
        let factors = [&[small.unwrap_or(coefficient)], rest].concat();
        let product = Expr::written(Head::Product, factors);
        if is_negative(term) { Expr::written(Head::Negate, vec![product]) } else { product }
    };
    let mut terms: Vec<_> = written.terms().iter().zip(parted).map(term).collect();
    if terms.len() == 1 { terms.remove(0) } else { Expr::written(Head::Sum, terms) }
}

/// The coefficient and the other factors of a call that is divided by a number.
fn parted(term: &Expr) -> Option<(Expr, &[Expr])> {
    let (Head::Quotient, [above, below]) = term.parts() else { return None };
    let is_call = |factor: &Expr| match factor.head() {
        Head::Function(Function::Sqrt | Function::Cbrt | Function::Exp | Function::Abs) => false,
        head => matches!(head, Head::Function(_) | Head::Named(_)),
    };
    let is_call_or_power = |factor: &Expr| match factor.parts() {
        (Head::Power, [base, _]) => is_call(base),
        _ => is_call(factor),
    };
    let (constants, rest) =
        above.factors().split_at(above.factors().iter().position(Expr::has_symbols)?);
    let numerator = match constants {
        [] => Expr::int(1),
        [only] => only.clone(),
        _ => Expr::written(Head::Product, constants.to_vec()),
    };
    (below.as_number().is_some() && rest.iter().any(is_call_or_power))
        .then(|| (Expr::written(Head::Quotient, vec![numerator, below.clone()]), rest))
}

fn small_fraction(quotient: &Expr) -> Option<&'static str> {
    let [above, below] = quotient.operands() else { return None };
    let parts = (above.as_i64()?, below.as_i64()?);
    SMALL_FRACTIONS.iter().find(|it| (it.0, it.1) == parts).map(|it| it.2)
}
