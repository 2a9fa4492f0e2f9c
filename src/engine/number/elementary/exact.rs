//! The elementary functions of exact numbers of any kind, written in exact real operations.
//!
//! Nothing is rounded, so the textbook formulas serve. Angles are in radians, and the branch cuts
//! are those of the approximate functions.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::functions::apply_in_radians;
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::exact::Function::{self, *};
use crate::engine::number::exact::arithmetic::{apply, pi, power};
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::real::Real;
use crate::engine::number::tower::Number;

/// The principal value. The context must be within a step, and the argument no pole of a logarithm.
#[inline]
pub fn function(f: Function, x: &Number, cx: &Context) -> Result<Number> {
    match x {
        Number::Real(real) => of_real(f, real, cx),
        Number::Complex(z) => in_plane(f, &z.re, &z.im, cx),
        Number::Quaternion(_) => through_plane(x, cx, |re, im| in_plane(f, re, im, cx)),
    }
}

/// A quaternion and the real axis span a copy of the complex plane, where the formula applies.
pub fn through_plane(
    x: &Number,
    cx: &Context,
    formula: impl FnOnce(&Real, &Real) -> Result<Number>,
) -> Result<Number> {
    let [re, im, ..] = x.parts();
    if x.dimension() <= 2 {
        return formula(re, im);
    }
    let vector = x.sub(&re.clone().into(), cx)?;
    let size = vector.abs(cx)?;
    let value = formula(re, &size)?;
    let [re, im, ..] = value.parts();
    vector.mul(&im.div(&size, cx)?.into(), cx)?.add(&re.clone().into(), cx)
}

#[inline]
fn of_real(f: Function, x: &Real, cx: &Context) -> Result<Number> {
    let beside_one = |x: &Real| x.try_total_cmp(&Real::ONE, cx);
    let is_in_domain = match f {
        Sqrt => return Number::from(x.clone()).sqrt(cx),
        Ln => !x.is_negative(),
        Tan if x.is_exact_real() => return tangent(x, cx).map(Number::Real),
        Asin | Acos | Atanh => match (beside_one(&x.abs())?, f) {
            (Equal, Asin) => return Ok(angle(x, &Real::ZERO, cx)?.into()),
            (Equal, Acos) => return Ok(angle(&Real::ZERO, x, cx)?.into()),
            (Equal, _) => return Err(infinite()),
            (order, _) => order == Less,
        },
        Acosh => match beside_one(x)? {
            Equal => return Ok(0.into()),
            order => order == Greater,
        },
        Exp | Sin | Cos | Tan | Atan | Sinh | Cosh | Tanh | Asinh => true,
    };
    match is_in_domain {
        true => apply(f, x, cx).map(Number::Real),
        false => in_plane(f, x, &Real::ZERO, cx),
    }
}

/// Only where doubles can't tell the cosine from zero is it made, to look for a pole.
fn tangent(x: &Real, cx: &Context) -> Result<Real> {
    let is_clear = Cos.estimate(Estimate::of(x)).is_negative().is_some();
    if !is_clear && apply(Cos, x, cx)?.is_zero() {
        return Err(infinite());
    }
    apply(Tan, x, cx)
}

/// A function of a real within its domain. A zero that is not proved makes it approximate.
fn real(f: Function, x: &Real, cx: &Context) -> Result<Real> {
    Ok(apply_in_radians(f, &x.clone().into(), cx)?.parts()[0].clone())
}

/// The angle of the point (x, y), above -pi and up to pi.
pub fn angle(y: &Real, x: &Real, cx: &Context) -> Result<Real> {
    let half_turn = || if y.is_negative() { pi().neg() } else { pi() };
    if x.is_zero() {
        return if y.is_zero() { Ok(y.clone()) } else { half_turn().mul(&Real::HALF, cx) };
    }
    let angle = real(Atan, &y.div(x, cx)?, cx)?;
    if x.is_negative() { angle.add(&half_turn(), cx) } else { Ok(angle) }
}

fn in_plane(f: Function, x: &Real, y: &Real, cx: &Context) -> Result<Number> {
    let z = Number::complex(x.clone(), y.clone());
    let one = Number::from(1);
    let of = |f, x| real(f, x, cx);
    let product = |f, g| of(f, x)?.mul(&of(g, y)?, cx);
    // The function of iz, divided by i.
    let turned = |f| {
        let value = apply_in_radians(f, &Number::complex(y.neg(), x.clone()), cx)?;
        Ok(Number::complex(value.parts()[1].clone(), value.parts()[0].neg()))
    };
    let (re, im) = match f {
        Sqrt => return z.sqrt(cx),
        Exp => return cis(&of(Exp, x)?, y, cx),
        Ln if y.is_zero() => (of(Ln, &x.abs())?, pi()),
        Ln => (of(Ln, &z.norm(cx)?)?.mul(&Real::HALF, cx)?, angle(y, x, cx)?),
        Sin => (product(Sin, Cosh)?, product(Cos, Sinh)?),
        Cos => (product(Cos, Cosh)?, product(Sin, Sinh)?.neg()),
        Tan if x.is_zero() => (Real::ZERO, of(Tanh, y)?),
        Tan => {
            let (cos, sinh) = (of(Cos, x)?, of(Sinh, y)?);
            let divisor = cos.mul(&cos, cx)?.add(&sinh.mul(&sinh, cx)?, cx)?;
            let (re, im) = (of(Sin, x)?.mul(&cos, cx)?, sinh.mul(&of(Cosh, y)?, cx)?);
            (re.div(&divisor, cx)?, im.div(&divisor, cx)?)
        }
        Cosh => return apply_in_radians(Cos, &Number::complex(y.neg(), x.clone()), cx),
        Sinh => return turned(Sin),
        Tanh if x.is_zero() => (Real::ZERO, of(Tan, y)?),
        Tanh => return turned(Tan),
        Asinh => return turned(Asin),
        Atan => return turned(Atanh),
        // These three follow Kahan's formulas, from the roots of 1 - z and 1 + z.
        Asin if x.is_zero() => (Real::ZERO, of(Asinh, y)?),
        Asin | Acos | Acosh => {
            let below = if f == Acosh { z.sub(&one, cx)? } else { one.sub(&z, cx)? }.sqrt(cx)?;
            let above = one.add(&z, cx)?.sqrt(cx)?;
            let ([a, b, ..], [c, d, ..]) = (below.parts(), above.parts());
            let cross = |p: &Real, q, r: &Real, s| p.mul(q, cx)?.sub(&r.mul(s, cx)?, cx);
            let twice_angle = |y| angle(y, c, cx)?.mul(&Real::int(2), cx);
            match f {
                Asin => (angle(x, &cross(a, c, b, d)?, cx)?, real(Asinh, &cross(a, d, b, c)?, cx)?),
                Acos => (twice_angle(a)?, real(Asinh, &cross(b, c, a, d)?, cx)?),
                _ => (real(Asinh, &cross(a, c, &b.neg(), d)?, cx)?, twice_angle(b)?),
            }
        }
        Atanh => {
            let (above, below) = (one.add(&z, cx)?, one.sub(&z, cx)?);
            if above.is_zero() || below.is_zero() {
                return Err(infinite());
            }
            let logarithm = |z| apply_in_radians(Ln, z, cx);
            return logarithm(&above)?.sub(&logarithm(&below)?, cx)?.mul(&Real::HALF.into(), cx);
        }
    };
    Ok(Number::complex(re, im))
}

/// The complex number of that size and angle.
fn cis(size: &Real, angle: &Real, cx: &Context) -> Result<Number> {
    let part = |f| real(f, angle, cx)?.mul(size, cx);
    Ok(Number::complex(part(Cos)?, part(Sin)?))
}

/// The principal power, where the base is neither zero nor one and the exponent is not zero.
pub fn raise(base: &Number, exponent: &Number, cx: &Context) -> Result<Number> {
    match (base, exponent) {
        (Number::Real(x), Number::Real(y)) if !x.is_negative() => Ok(power(x, y, cx)?.into()),
        (Number::Real(x), Number::Real(y)) => {
            let size = if x.as_int() == Some(-1) { Real::ONE } else { power(&x.neg(), y, cx)? };
            match y.modulo(&Real::int(2), cx)? {
                even if even.is_zero() => Ok(size.into()),
                odd if odd.as_int() == Some(1) => Ok(size.neg().into()),
                half_turns => cis(&size, &half_turns.mul(&pi(), cx)?, cx),
            }
        }
        (_, Number::Real(y)) if let Some(count) = y.as_int() => base.by_squaring(count, cx),
        _ => apply_in_radians(Exp, &apply_in_radians(Ln, base, cx)?.mul(exponent, cx)?, cx),
    }
}

fn infinite() -> Error {
    Error::failed("is infinite there").with_cause(Cause::Pole)
}
