//! The forms of a polynomial or a quotient that a user can ask for by name.

use std::collections::HashMap;

use super::effort::{expanded_size, is_arithmetic};
use super::kernels::Kernels;
use super::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head};
use crate::engine::limits;
use crate::engine::value::Symbol;

/// Changes each operand of a function, a root or a relation, from the inside out, and then the whole.
pub(super) fn in_layers(
    whole: &Expr,
    mut change: impl FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let mut change =
        |it: &Expr| if it.depth() > 1 && is_arithmetic(it) { change(it) } else { Ok(it.clone()) };
    let inner = whole.try_fold(
        |_| None,
        |node, operands: Vec<Expr>| match is_arithmetic(node) {
            true => Ok::<_, Error>(node.with_operands(operands)),
            false => {
                Ok(node.with_operands(operands.iter().map(&mut change).collect::<Result<_>>()?))
            }
        },
    )?;
    change(&inner)
}

/// Changes each side of a relation, or else the whole.
pub(super) fn on_sides(
    whole: &Expr,
    mut change: impl FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let has_sides = |node: &Expr| node.is_statement() || matches!(node.head(), Head::List);
    let result = whole.try_fold(
        |node| (!has_sides(node)).then(|| change(node)),
        |node, sides| sides.into_iter().collect::<Result<_>>().map(|it| Ok(node.with_operands(it))),
    );
    result??.checked()
}

/// The normal form with its kernels. What is plainly too large is refused before any work.
pub(super) fn convert(expression: &Expr, cx: &Context) -> Result<(Kernels, Fraction)> {
    limits::SPARSE_DEGREE.check_estimate(expanded_size(expression).1)?;
    let mut kernels = Kernels::of([expression]);
    let fraction = kernels.fraction(expression, cx)?;
    Ok((kernels, fraction))
}

/// One quotient in lowest terms, with both parts multiplied out.
pub fn normal(expression: &Expr, cx: &Context) -> Result<Expr> {
    let (mut kernels, fraction) = convert(expression, cx)?;
    let fraction = kernels.rationalize(fraction, cx)?;
    kernels.expression(&fraction, cx)?.checked()
}

/// Multiplies out every product and whole power of a sum, inside functions too.
pub fn expand(expression: &Expr, cx: &Context) -> Result<Expr> {
    in_layers(expression, |layer| expand_layer(layer, cx))?.checked()
}

fn expand_layer(layer: &Expr, cx: &Context) -> Result<Expr> {
    limits::SPARSE_DEGREE.check_estimate(expanded_size(layer).1)?;
    let multiplied = |part: &Expr| {
        let mut kernels = Kernels::literal();
        let mut result = part.clone();
        // The square of a root is a sum that may have to be multiplied out in its turn.
        while result.terms().iter().any(has_sum_to_multiply) {
            let fraction = kernels.fraction(&result, cx)?;
            result = kernels.expression(&fraction, cx)?;
        }
        Ok::<_, Error>(result)
    };
    let known = |node: &Expr| (!is_arithmetic(node)).then(|| node.clone());
    multiplied(&layer.try_fold(known, |node, operands| match (node.head(), &operands[..]) {
        (Head::Power, [base, exponent]) if exponent.looks_negative() => {
            multiplied(base).map(|base| base.pow(exponent))
        }
        _ => Ok(node.with_operands(operands)),
    })?)
}

fn has_sum_to_multiply(term: &Expr) -> bool {
    term.factors().iter().any(|factor| match factor.parts() {
        (Head::Power, [base, exponent]) => {
            base.terms().len() > 1 && exponent.as_integer().is_some_and(|count| count > 0)
        }
        (head, _) => matches!(head, Head::Sum),
    })
}

/// The product of its irreducible factors over the rationals.
pub fn factor(expression: &Expr, cx: &Context) -> Result<Expr> {
    on_sides(expression, |side| {
        // A product is factored a factor at a time, so that `(x + 1)^1000000` costs nothing.
        let of_factor = |part: &Expr| {
            let (base, exponent) = part.as_power();
            let (base, exponent) =
                if is_arithmetic(part) { (base, exponent) } else { (part, 1.into()) };
            if !is_arithmetic(base) {
                return Ok(part.clone());
            }
            let (kernels, fraction) = convert(base, cx)?;
            Ok(kernels.factored(&fraction, cx)?.pow(&exponent))
        };
        side.factors().iter().map(of_factor).product()
    })
}

/// One quotient in lowest terms. Its denominator is written by the divisors that were given.
pub fn together(expression: &Expr, cx: &Context) -> Result<Expr> {
    on_sides(expression, |side| over_one_denominator(side, cx).map(|(above, below)| above / below))
}

/// The bases of the negative powers that are outside every function.
fn divisors(expression: &Expr) -> impl Iterator<Item = &Expr> {
    let powers = expression.nodes_where(is_arithmetic).map(Expr::as_power);
    powers.filter(|(_, exponent)| exponent.looks_negative()).map(|(base, _)| base)
}

fn over_one_denominator(expression: &Expr, cx: &Context) -> Result<(Expr, Expr)> {
    let (mut kernels, fraction) = convert(expression, cx)?;
    let mut given = Vec::new();
    for divisor in divisors(expression) {
        given.push(kernels.fraction(divisor, cx)?.numerator().primitive());
    }
    given.retain(|divisor| !divisor.is_constant());
    given.sort_by_key(|divisor| std::cmp::Reverse(divisor.total_degree()));
    let (mut rest, mut factors) = (fraction.denominator().clone(), Vec::new());
    for divisor in given {
        while divisor.terms().len() > 1
            && let Some(quotient) = rest.divide(&divisor, cx)?
        {
            factors.push(divisor.clone());
            rest = quotient;
        }
    }
    let common = Polynomial::term(rest.common_monomial(), rest.content());
    factors.extend([rest.divide_exact(&common, cx)?, common]);
    let (mut above, mut below) = (kernels.sum(fraction.numerator(), cx)?, Vec::new());
    for factor in factors {
        let factor = kernels.sum(&factor, cx)?;
        above = if factor.looks_negative() { above.opposite() } else { above };
        below.push(if factor.looks_negative() { factor.opposite() } else { factor });
    }
    Ok((above, Expr::product(below)))
}

/// The two parts of a quotient as it stands, or of a sum of quotients once it is brought together.
pub fn numerator_and_denominator(expression: &Expr, cx: &Context) -> Result<(Expr, Expr)> {
    let is_divisor = |factor: &Expr| factor.as_power().1.looks_negative();
    let is_fractional = |node: &Expr| match node.as_number() {
        Some(_) => node.as_integer().is_none(),
        None => is_divisor(node),
    };
    let (number, factors) = expression.split_factors();
    let bases = factors.iter().map(|factor| factor.as_power().0);
    if bases.flat_map(|base| base.nodes_where(is_arithmetic)).any(is_fractional) {
        return over_one_denominator(expression, cx);
    }
    let below: Expr = factors.iter().filter(|it| is_divisor(it)).map(Expr::recip).product();
    let below = below * Expr::number(number.to_denominator());
    Ok((expression * &below, below))
}

/// Each part that varies with the symbol, and the sum of what multiplies it.
fn gathered(expression: &Expr, x: Symbol, cx: &Context) -> Result<HashMap<Expr, Expr>> {
    let mut groups = HashMap::<Expr, Vec<Expr>>::new();
    for term in expand(expression, cx)?.terms() {
        let (constant, varying) = term.split_constant(x);
        groups.entry(varying).or_default().push(constant);
    }
    Ok(groups.into_iter().map(|(varying, constants)| (varying, Expr::sum(constants))).collect())
}

/// Multiplied out, with one term for each power of the symbol.
pub fn collect(expression: &Expr, x: Symbol, cx: &Context) -> Result<Expr> {
    on_sides(expression, |side| Ok(gathered(side, x, cx)?.into_iter().map(|(a, b)| a * b).sum()))
}

/// A polynomial's coefficients, with the constant first. `None` if it is no polynomial in x.
pub fn coefficients(expression: &Expr, x: Symbol, cx: &Context) -> Result<Option<Vec<Expr>>> {
    let mut coefficients = Vec::new();
    for (varying, coefficient) in gathered(expression, x, cx)? {
        let (base, exponent) = varying.as_power();
        let power = match exponent.as_i64().map(usize::try_from) {
            _ if varying.is_one() => 0,
            Some(Ok(power)) if base.as_symbol() == Some(x) => power,
            _ => return Ok(None),
        };
        coefficients.resize(coefficients.len().max(power + 1), Expr::int(0));
        coefficients[power] = coefficient;
    }
    Ok(Some(coefficients))
}

fn not_polynomial(expression: &Expr) -> Error {
    Error::wants("a polynomial", super::brief(expression))
}

type Join = fn(&Polynomial, &Polynomial, &Context) -> Result<Polynomial>;

/// Joins the numerators of two polynomials in one way, and their whole denominators in another.
fn joined(a: &Expr, b: &Expr, above: Join, below: Join, cx: &Context) -> Result<Expr> {
    let mut kernels = Kernels::of([a, b]);
    let mut polynomial = |it: &Expr| match kernels.fraction(it, cx)? {
        fraction if fraction.denominator().is_constant() && !it.is_statement() => Ok(fraction),
        _ => Err(not_polynomial(it)),
    };
    let (a, b) = (polynomial(a)?, polynomial(b)?);
    let top = above(a.numerator(), b.numerator(), cx)?;
    let fraction = Fraction::new(top, below(a.denominator(), b.denominator(), cx)?, cx)?;
    let result = kernels.expression(&fraction, cx)?;
    Ok(if result.looks_negative() { result.opposite() } else { result })
}

pub fn gcd(a: &Expr, b: &Expr, cx: &Context) -> Result<Expr> {
    joined(a, b, Polynomial::gcd, Polynomial::lcm, cx)
}

pub fn lcm(a: &Expr, b: &Expr, cx: &Context) -> Result<Expr> {
    joined(a, b, Polynomial::lcm, Polynomial::gcd, cx)
}

/// The quotient and the remainder of two polynomials in x.
pub fn divide(dividend: &Expr, divisor: &Expr, x: Symbol, cx: &Context) -> Result<(Expr, Expr)> {
    let mut kernels = Kernels::of([dividend, divisor]);
    let variable = kernels.variable(&x.into());
    let mut polynomial = |it: &Expr| {
        let fraction = kernels.fraction(it, cx)?;
        let is_plain =
            kernels.depending_on(x, fraction.variables()).iter().all(|it| *it == variable);
        let polynomial = Univariate::of_fraction(&fraction, variable, cx)?;
        polynomial.filter(|_| is_plain).ok_or_else(|| not_polynomial(it))
    };
    let (quotient, remainder) = polynomial(dividend)?.div_rem(&polynomial(divisor)?, cx)?;
    let x = Expr::symbol(x);
    Ok((written(&quotient, &x, &mut kernels, cx)?, written(&remainder, &x, &mut kernels, cx)?))
}

/// A polynomial with one term for each power of its variable.
pub(super) fn written(
    polynomial: &Univariate,
    x: &Expr,
    kernels: &mut Kernels,
    cx: &Context,
) -> Result<Expr> {
    let mut terms = Vec::new();
    for (coefficient, power) in polynomial.coefficients().iter().zip(0..) {
        let coefficient = kernels.reduce(coefficient.clone(), cx)?;
        let coefficient = kernels.rationalize(coefficient, cx)?;
        terms.push(kernels.expression(&coefficient, cx)?.distribute(&x.powi(power)));
    }
    Expr::sum(terms).checked()
}
