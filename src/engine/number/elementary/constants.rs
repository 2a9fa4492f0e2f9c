//! The named constants: exact, or for a numerical method at the working precision.

use std::cmp::Ordering;
use std::f64::consts;

use malachite::Float;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::precision::{doubles, within_step, working_bits};
use crate::engine::number::exact::{Function, arithmetic};
use crate::engine::number::real::Real;

fn constant(
    exact: fn(&Context) -> Result<Real>,
    double: f64,
    long: fn(u64) -> (Float, Ordering),
    cx: &Context,
) -> Result<Real> {
    match doubles(cx) {
        _ if cx.settings.exact_reals => exact(&within_step(cx)),
        true => Ok(Real::double(double)),
        false => Real::from_rounded(long(working_bits(cx))),
    }
}

pub fn pi(cx: &Context) -> Result<Real> {
    constant(|_| Ok(arithmetic::pi()), consts::PI, Float::pi_prec, cx)
}

pub fn tau(cx: &Context) -> Result<Real> {
    constant(|cx| arithmetic::pi().mul(&Real::int(2), cx), consts::TAU, Float::tau_prec, cx)
}

pub fn e(cx: &Context) -> Result<Real> {
    constant(|cx| arithmetic::apply(Function::Exp, &Real::ONE, cx), consts::E, Float::e_prec, cx)
}

/// The golden ratio.
pub fn phi(cx: &Context) -> Result<Real> {
    let exact = |cx: &Context| Real::from_decimal(125, 2).sqrt(cx)?.add(&Real::HALF, cx);
    constant(exact, 1f64.midpoint(5f64.sqrt()), Float::phi_prec, cx)
}
