//! From a normal form back to a formula, which spares evaluating the terms that have cancelled.

use super::atom::{Atom, Kind};
use super::nodes::of_operand;
use super::polynomial::{Polynomial, Term};
use super::quotient::Form;
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::exact::arithmetic::{apply, pi, power};
use crate::engine::number::exact::function::Function;
use crate::engine::number::exact::node::{Node, Operation};
use crate::engine::number::exact::sign::make_reduced;
use crate::engine::number::real::Real;
use crate::engine::number::refine::too_many_cancel;

/// What is left of a sum, if its form shows that some of its terms cancel.
pub fn after_cancelling(node: &Node, form: &Form, cx: &Context) -> Result<Option<Real>> {
    let count = |operand| of_operand(operand, cx).map_or(0, |form| form.numerator.terms().len());
    if !matches!(node.operation, Operation::Add | Operation::Subtract)
        || form.numerator.terms().len() >= node.operands().iter().map(count).sum::<usize>()
        || !is_transparent(form)
    {
        return Ok(None);
    }
    let mut cx = unbounded(cx);
    cx.settings.exact_reals = true;
    match value(form, &cx) {
        Err(error) if error.cause() == Some(&Cause::OutOfRange) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// An exact real made afresh from its normal form, if no part of that is opaque.
#[cfg(test)]
pub fn value_of_form(real: &Real, cx: &Context) -> Result<Option<Real>> {
    let form = real.with_node(|node| super::nodes::of(node, cx)).transpose()?.flatten();
    form.filter(|form| is_transparent(form)).map(|form| value(&form, &unbounded(cx))).transpose()
}

fn is_transparent(form: &Form) -> bool {
    form.atoms().all(|atom| match atom.kind() {
        Kind::Opaque(_) => false,
        Kind::Pi | Kind::Prime(_) => true,
        Kind::Exp(inner)
        | Kind::Ln(inner)
        | Kind::Sin(inner)
        | Kind::Cos(inner)
        | Kind::Asin(inner)
        | Kind::Atan(inner)
        | Kind::Radicand(inner) => is_transparent(inner),
    })
}

fn value(form: &Form, cx: &Context) -> Result<Real> {
    sum(&form.numerator, cx)?.div(&sum(&form.denominator, cx)?, cx)
}

/// The value of a form inside an atom. It is not zero, so it must not have been taken for that.
fn argument(form: &Form, cx: &Context) -> Result<Real> {
    Some(value(form, cx)?).filter(Real::is_exact).ok_or_else(too_many_cancel)
}

fn sum(polynomial: &Polynomial, cx: &Context) -> Result<Real> {
    let terms = polynomial.terms().iter().map(|term| product(term, cx));
    let mut terms: Vec<_> = terms.collect::<Result<_>>()?;
    match terms.len() {
        0 | 1 => Ok(terms.pop().unwrap_or(Real::ZERO)),
        _ if terms.iter().all(Real::is_exact) => make_reduced(Operation::Add, terms.into(), cx),
        _ => terms.iter().try_fold(Real::ZERO, |sum, term| sum.add(term, cx)),
    }
}

fn product(term: &Term, cx: &Context) -> Result<Real> {
    let mut product = Real::from_rational(term.coefficient.clone());
    for (atom, exponent) in &term.factors {
        let exponent = Real::from_rational(exponent.clone());
        let factor = match atom.kind() {
            Kind::Exp(power) => {
                apply(Function::Exp, &argument(power, cx)?.mul(&exponent, cx)?, cx)?
            }
            _ if exponent.is_copy_of(&Real::HALF) => magnitude(atom, cx)?.sqrt(cx)?,
            _ => power(&magnitude(atom, cx)?, &exponent, cx)?,
        };
        product = product.mul(&factor, cx)?;
    }
    Ok(product)
}

fn magnitude(atom: &Atom, cx: &Context) -> Result<Real> {
    let of = |function, inner| Ok(apply(function, &argument(inner, cx)?, cx)?.abs());
    match atom.kind() {
        Kind::Pi => Ok(pi()),
        Kind::Prime(prime) => Ok(Real::from_rational(prime.into())),
        Kind::Radicand(inner) => argument(inner, cx),
        Kind::Exp(inner) => of(Function::Exp, inner),
        Kind::Ln(inner) => of(Function::Ln, inner),
        Kind::Sin(inner) => of(Function::Sin, inner),
        Kind::Cos(inner) => of(Function::Cos, inner),
        Kind::Asin(inner) => of(Function::Asin, inner),
        Kind::Atan(inner) => of(Function::Atan, inner),
        Kind::Opaque(_) => Err(Error::failed("this part of a formula has no closed form")),
    }
}
