//! Partial fractions over the rationals, with any parameters in the coefficients.

use super::forms::{convert, on_sides, written};
use super::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::Expr;
use crate::engine::value::Symbol;

/// A numerator over a power of an irreducible factor, whose degree is higher than the numerator's.
pub struct PartialFraction {
    pub numerator: Univariate,
    pub factor: Polynomial,
    pub power: u32,
}

/// The polynomial part of a fraction in one variable, and the rest.
pub fn partial_fractions(
    fraction: &Fraction,
    variable: usize,
    cx: &Context,
) -> Result<(Univariate, Vec<PartialFraction>)> {
    let denominator = fraction.denominator();
    let (whole, rest) = Univariate::of(fraction.numerator(), variable)?
        .div_rem(&Univariate::of(denominator, variable)?, cx)?;
    let mut parts = Vec::new();
    let factors = denominator.factor(cx)?.powers.into_iter();
    for (factor, count) in factors.filter(|(factor, _)| factor.contains(variable)) {
        let cofactor = denominator.divide_exact(&factor.pow(count, cx)?, cx)?;
        let (base, cofactor) =
            (Univariate::of(&factor, variable)?, Univariate::of(&cofactor, variable)?);
        let inverse = Univariate::constant(Fraction::one()).divide_modulo(&cofactor, &base, cx)?;
        // Each numerator is taken off in turn, which leaves one power fewer of the factor below.
        let mut rest = rest.clone();
        for power in (1..=count).rev() {
            let numerator = rest.div_rem(&base, cx)?.1.mul(&inverse, cx)?.div_rem(&base, cx)?.1;
            if power > 1 {
                rest = rest.sub(&numerator.mul(&cofactor, cx)?, cx)?.div_rem(&base, cx)?.0;
            }
            if !numerator.is_zero() {
                parts.push(PartialFraction { numerator, factor: factor.clone(), power });
            }
        }
    }
    Ok((whole, parts))
}

/// A rational function of x as a polynomial and its partial fractions.
pub fn apart(expression: &Expr, x: Symbol, cx: &Context) -> Result<Expr> {
    on_sides(expression, |side| {
        let (mut kernels, fraction) = convert(side, cx)?;
        let variable = match kernels.depending_on(x, fraction.variables())[..] {
            [] => return Ok(side.clone()),
            [variable] => variable,
            _ => {
                return Err(Error::wants(
                    format!("a quotient of polynomials in {x}"),
                    super::brief(side),
                ));
            }
        };
        let (whole, parts) = partial_fractions(&fraction, variable, cx)?;
        let mut terms = vec![written(&whole, &kernels.kernel(variable).clone(), &mut kernels, cx)?];
        for PartialFraction { numerator, factor, power } in parts {
            let numerator =
                kernels.reduce(numerator.to_fraction(variable, cx)?, cx).map_err(|error| {
                    let shared = "the factors of the denominator share an irrational root";
                    if error.is_catchable() { Error::failed(shared) } else { error }
                })?;
            let numerator = kernels.rationalize(numerator, cx)?;
            let (mut above, mut base) =
                (kernels.sum(numerator.numerator(), cx)?, kernels.sum(&factor, cx)?);
            if base.looks_negative() {
                base = base.opposite();
                above = if power % 2 == 1 { above.opposite() } else { above };
            }
            let below = kernels.factored(&numerator.denominator().clone().into(), cx)?;
            let above = if above.looks_negative() { -above.opposite() } else { above };
            terms.push(above / below * base.powi(-i64::from(power)));
        }
        Ok(Expr::sum(terms))
    })
}
