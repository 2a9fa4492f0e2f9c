//! Approximations of the exponential, logarithms, and the hyperbolic functions.

use std::f64::consts::{LN_2, LN_10};

use super::in_doubles::{at, pole, rough, sharp};
use super::in_pairs;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::base::precision::doubles;
use crate::engine::number::enclose::balls;
use crate::engine::number::enclose::ln_ball;
use crate::engine::number::exact::Function;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{Double, Int};
use crate::engine::number::refine::{analytic, in_plane, refine};
use crate::engine::number::tower::Number;

/// Where the exponential underflows, if it may. Its products are still in range above this.
const UNDERFLOW: Real = Real(Int(-100_000_000));

pub fn exp(x: &Number, cx: &Context) -> Result<Number> {
    if cx.settings.underflow && x.parts()[0].total_cmp(&UNDERFLOW).is_lt() {
        return Ok(Real(Double(0.0)).into());
    }
    let complex = || {
        let z = x.to_complex64().filter(|z| z.re.abs() < 300.0)?;
        let is_double = x.parts().into_iter().all(Real::is_double);
        (doubles(cx) && is_double && !x.is_exact()).then(|| z.exp().into())
    };
    at(x, 0, 1)
        .or_else(|| sharp(x, cx, f64::exp, |_, y| y))
        .or_else(complex)
        .map_or_else(|| analytic(x, cx, ComplexBall::exp), Ok)
}

pub fn no_logarithm() -> Error {
    Error::failed("zero has no logarithm")
}

pub fn needs_positive_base() -> Error {
    Error::failed("the logarithm of a quaternion needs a positive base")
}

pub fn ln(x: &Number, cx: &Context) -> Result<Number> {
    let real = at(x, 1, 0).or_else(|| sharp(x, cx, f64::ln, |x, _| 1.0 / x));
    if let Some(value) = real.or_else(|| in_pairs::function(Function::Ln, x, cx)) {
        return Ok(value);
    }
    match x {
        _ if x.is_zero() => Err(no_logarithm()),
        Number::Real(_) => analytic(x, cx, |z| ln_ball(x, z.re.bits, cx)),
        _ => analytic(x, cx, |z| Ok(z.ln())),
    }
}

/// The logarithm to any real or complex base other than 0 and 1.
pub fn log(x: &Number, base: &Number, cx: &Context) -> Result<Number> {
    let quick = match base {
        Number::Real(Real(Int(2))) => sharp(x, cx, f64::log2, |x, _| 1.0 / (x * LN_2)),
        Number::Real(Real(Int(10))) => sharp(x, cx, f64::log10, |x, _| 1.0 / (x * LN_10)),
        _ => None,
    };
    if let Some(value) = quick {
        return Ok(value);
    }
    refine(&[x, base], cx, |bits| {
        let divisor = ln_ball(base, bits, cx)?;
        in_plane(&balls(x, bits)?, |z| match x {
            Number::Real(_) => Ok(ln_ball(x, bits, cx)?.div(&divisor)),
            Number::Quaternion(_) if !divisor.im.is_zero() => Err(needs_positive_base()),
            _ => Ok(z.ln().div(&divisor)),
        })
    })
}

pub fn sinh(x: &Number, cx: &Context) -> Result<Number> {
    let formula = |z: &ComplexBall| Ok(ComplexBall::sin(&(-&z.im).sin_cos()?, &z.re).over_i());
    at(x, 0, 0).or_else(|| rough(x, cx, f64::sinh)).map_or_else(|| analytic(x, cx, formula), Ok)
}

pub fn cosh(x: &Number, cx: &Context) -> Result<Number> {
    let formula = |z: &ComplexBall| Ok(ComplexBall::cos(&(-&z.im).sin_cos()?, &z.re));
    at(x, 0, 1).or_else(|| rough(x, cx, f64::cosh)).map_or_else(|| analytic(x, cx, formula), Ok)
}

pub fn tanh(x: &Number, cx: &Context) -> Result<Number> {
    let formula = |z: &ComplexBall| Ok(ComplexBall::tan(&(-&z.im).sin_cos()?, &z.re).over_i());
    at(x, 0, 0).or_else(|| rough(x, cx, f64::tanh)).map_or_else(|| analytic(x, cx, formula), Ok)
}

pub fn asinh(x: &Number, cx: &Context) -> Result<Number> {
    at(x, 0, 0)
        .or_else(|| rough(x, cx, machine::asinh))
        .map_or_else(|| analytic(x, cx, |z| Ok(z.asinh())), Ok)
}

pub fn acosh(x: &Number, cx: &Context) -> Result<Number> {
    at(x, 1, 0)
        .or_else(|| rough(x, cx, machine::acosh))
        .or_else(|| in_pairs::function(Function::Acosh, x, cx))
        .map_or_else(|| analytic(x, cx, |z| Ok(z.acosh())), Ok)
}

pub fn atanh(x: &Number, cx: &Context) -> Result<Number> {
    if x.as_real().is_some_and(|x| x.abs().equals(&Real::ONE)) {
        return Err(pole(x, cx));
    }
    at(x, 0, 0)
        .or_else(|| rough(x, cx, machine::atanh))
        .or_else(|| in_pairs::function(Function::Atanh, x, cx))
        .map_or_else(|| analytic(x, cx, |z| Ok(z.atanh())), Ok)
}
