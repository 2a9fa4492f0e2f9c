//! Rational functions: partial fractions, and Hermite's reduction of each repeated factor.

use super::{Outcome, Search, logarithms};
use crate::engine::algebra::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::algebra::{self, Kernels, partial_fractions};
use crate::engine::calculus::shapes::{is_polynomial, is_rational, pending};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Operation};
use crate::engine::value::Symbol;

/// Polynomials in x, whose coefficients are fractions in the other kernels.
pub struct Ring<'a> {
    pub kernels: Kernels,
    pub x: Symbol,
    pub variable: usize,
    pub cx: &'a Context<'a>,
}

impl<'a> Ring<'a> {
    pub fn new<'e>(of: impl IntoIterator<Item = &'e Expr>, x: Symbol, cx: &'a Context<'a>) -> Self {
        let mut kernels = Kernels::of(of);
        let variable = kernels.variable(&x.into());
        Self { kernels, x, variable, cx }
    }

    pub fn univariate(&self, polynomial: &Polynomial) -> Result<Univariate> {
        Univariate::of(polynomial, self.variable)
    }

    /// A fraction as a number times short factors.
    pub fn factored(&mut self, fraction: &Fraction) -> Result<Expr> {
        if let Some(number) = fraction.as_rational() {
            return Ok(number.into());
        }
        let reduced = self.kernels.reduce(fraction.clone(), self.cx)?;
        let reduced = self.kernels.rationalize(reduced, self.cx)?;
        if reduced.is_zero() { Ok(0.into()) } else { self.kernels.factored(&reduced, self.cx) }
    }

    /// With the constant first.
    pub fn coefficients(&mut self, polynomial: &Univariate) -> Result<Vec<Expr>> {
        polynomial.coefficients().iter().map(|it| self.factored(it)).collect()
    }

    pub fn expression(&mut self, polynomial: &Univariate) -> Result<Expr> {
        let x = Expr::from(self.x);
        Ok(self
            .coefficients(polynomial)?
            .iter()
            .zip(0..)
            .map(|(it, power)| it * x.powi(power))
            .sum())
    }
}

pub fn number(value: i64) -> Fraction {
    malachite::Rational::from(value).into()
}

pub(super) fn by_partial_fractions(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    if !is_rational(f, x) {
        return Ok(None);
    }
    if is_polynomial(f, x) {
        return search.rewrite("Multiply out", f, x, &algebra::expand(f, cx)?);
    }
    let mut ring = Ring::new([f], x, cx);
    let fraction = ring.kernels.fraction(f, cx)?;
    let (whole, parts) = partial_fractions(&fraction, ring.variable, cx)?;
    let whole = ring.expression(&whole)?;
    let mut shown = vec![whole.clone()];
    for part in &parts {
        let below = ring.kernels.sum(&part.factor, cx)?.powi(part.power.into());
        shown.push(ring.expression(&part.numerator)? / below);
    }
    if parts.len() + usize::from(!whole.is_zero()) > 1 {
        search.note(
            "Split into partial fractions",
            f,
            x,
            &pending(Operation::Integral, &Expr::sum(shown), x),
        );
    }
    let mut terms = Vec::from_iter(search.integrate(&whole, x)?);
    for group in parts.chunk_by(|a, b| a.factor == b.factor) {
        let (factor, base) = (&group[0].factor, ring.univariate(&group[0].factor)?);
        let (below, slope) = (ring.kernels.sum(factor, cx)?, base.derivative(cx)?);
        let mut numerator = Univariate::default();
        for power in (1..=group[0].power).rev() {
            for part in group.iter().filter(|part| part.power == power) {
                numerator = numerator.add(&part.numerator, cx)?;
            }
            if numerator.is_zero() {
                continue;
            }
            let (power, above) = (i64::from(power), ring.expression(&numerator)?);
            let integrand = above / below.powi(power);
            if power == 1 {
                let Some(result) =
                    logarithms::of_simple_fraction(search, &mut ring, &numerator, factor)?
                else {
                    return Ok(None);
                };
                let rule = if base.degree() == 2 {
                    "Complete the square"
                } else {
                    "Each root of the denominator gives a logarithm"
                };
                search.note(rule, &integrand, x, &result);
                terms.push(result);
                continue;
            }
            // With `numerator = a*base + b*slope`, the second part is integrated by parts.
            let b = numerator.divide_modulo(&slope, &base, cx)?;
            let a = numerator.sub(&b.mul(&slope, cx)?, cx)?.div_rem(&base, cx)?.0;
            let b = b.scale(&number(power - 1).recip()?, cx)?;
            numerator = a.add(&b.derivative(cx)?, cx)?;
            let done = -ring.expression(&b)? / below.powi(power - 1);
            let rest = ring.expression(&numerator)? / below.powi(power - 1);
            match rest.is_zero() {
                true => search.note("Power rule", &integrand, x, &done),
                false => search.note(
                    "Lower the power of the denominator",
                    &integrand,
                    x,
                    &(&done + pending(Operation::Integral, &rest, x)),
                ),
            }
            terms.push(done);
        }
    }
    Ok(Some(Expr::sum(terms)))
}
