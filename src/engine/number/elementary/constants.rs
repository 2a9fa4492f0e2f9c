//! The named constants at the working precision.

use std::cmp::Ordering;
use std::f64::consts;

use malachite::Float;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::float::{doubles, working_bits};
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Double;

fn constant(double: f64, long: fn(u64) -> (Float, Ordering), cx: &Context) -> Result<Real> {
    match doubles(cx) {
        true => Ok(Real(Double(double))),
        false => Real::from_rounded(long(working_bits(cx))),
    }
}

pub fn pi(cx: &Context) -> Result<Real> {
    constant(consts::PI, Float::pi_prec, cx)
}

pub fn tau(cx: &Context) -> Result<Real> {
    constant(consts::TAU, Float::tau_prec, cx)
}

pub fn e(cx: &Context) -> Result<Real> {
    constant(consts::E, Float::e_prec, cx)
}

/// The golden ratio.
pub fn phi(cx: &Context) -> Result<Real> {
    constant(1f64.midpoint(5f64.sqrt()), Float::phi_prec, cx)
}
