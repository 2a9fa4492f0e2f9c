//! From a number or another value to an expression.

use super::{Expr, Head};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::Function;
use crate::engine::guard::working_digits;
use crate::engine::number::{Number, Real, Shape};

/// An exact real with a longer formula stays a literal.
const MAX_STEPS: usize = 48;

impl Expr {
    /// An exact real becomes its closed form or else the formula that made it, and an approximate
    /// number the decimal that it shows.
    pub fn of_real(real: &Real, cx: &Context) -> Result<Self> {
        if let Some(infinite) = real.as_double().filter(|it| it.is_infinite()) {
            return Ok(Self::infinity() * infinite.signum() as i64);
        }
        real.check_finite()?;
        if !real.is_exact() && !real.is_zero() {
            let whole_digits = (real.log2() * std::f64::consts::LOG10_2).floor() as i64 + 1;
            let places = i64::from(working_digits(cx)) - whole_digits;
            return Ok(Self::number(real.round_to(places, cx)?.rational()?));
        }
        let real = real.simplified(cx)?;
        if real.is_exact_real()
            && let Some(closed) = Self::closed_form(&real, cx)?
        {
            return Ok(closed.tidied());
        }
        let mut steps = MAX_STEPS;
        let literal = || Self::leaf(Head::Literal(real.clone().into_owned().into()));
        Ok(formula(&real, &mut steps).unwrap_or_else(literal))
    }

    pub fn of_number(number: &Number, cx: &Context) -> Result<Self> {
        if number.dimension() > 2 {
            return Err(number.type_error("a real or complex number"));
        }
        let [re, im, ..] = number.parts();
        Ok(Self::of_real(re, cx)? + Self::of_real(im, cx)? * Self::i())
    }
}

fn formula(real: &Real, steps: &mut usize) -> Option<Expr> {
    let Some((shape, operands)) = real.shape() else {
        return real.to_rational().map(Expr::number);
    };
    *steps = steps.checked_sub(operands.len().max(1))?;
    let operands: Vec<_> = operands.iter().map(|it| formula(it, steps)).collect::<Option<_>>()?;
    Some(match (shape, &operands[..]) {
        (Shape::Pi, _) => Expr::pi(),
        (Shape::Sum, _) => Expr::sum(operands),
        (Shape::Product, _) => Expr::product(operands),
        (Shape::Negation, [a]) => a.opposite(),
        (Shape::Difference, [a, b]) => a - b,
        (Shape::Quotient, [a, b]) => a / b,
        (Shape::Power, [a, b]) => a.pow(b),
        (Shape::Function(name), [a]) => a.call(Function::named(name)?),
        _ => return None,
    })
}
