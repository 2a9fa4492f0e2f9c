//! The sine, cosine and tangent in the angle unit, and conversions between units.

use super::in_doubles::pole;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::angle::{Reduced, in_radians, per_turn};
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::balls::refine::analytic;
use crate::engine::number::float::like;
use crate::engine::number::real::Real;
use crate::engine::number::tower::Number;

#[inline]
fn real_part(x: &Number, cx: &Context) -> Result<Reduced> {
    Reduced::new(x.parts()[0], per_turn(cx), cx)
}

/// Applies a formula to the sine and cosine of `angle` and to x's imaginary part in radians.
fn in_balls(
    x: &Number,
    angle: &Reduced,
    formula: fn(&(Ball, Ball), &Ball) -> ComplexBall,
    cx: &Context,
) -> Result<Number> {
    analytic(x, cx, |z| {
        let bits = z.re.bits;
        let y = match z.im.is_zero() {
            true => z.im.clone(),
            false => &z.im * &in_radians(per_turn(cx), bits)?,
        };
        Ok(formula(&angle.sin_cos(bits)?, &y))
    })
}

#[inline]
fn sine(x: &Number, angle: &Reduced, cx: &Context) -> Result<Number> {
    match x.as_real().and_then(|_| angle.quick_sine(cx)) {
        Some(value) => Ok(value.into()),
        None => in_balls(x, angle, ComplexBall::sin, cx),
    }
}

pub fn sin(x: &Number, cx: &Context) -> Result<Number> {
    sine(x, &real_part(x, cx)?, cx)
}

pub fn cos(x: &Number, cx: &Context) -> Result<Number> {
    sine(x, &real_part(x, cx)?.advanced(), cx)
}

pub fn tan(x: &Number, cx: &Context) -> Result<Number> {
    let angle = real_part(x, cx)?;
    if x.dimension() == 1 && angle.is_pole_of_tangent() {
        return Err(pole(x, cx));
    }
    match x.as_real().and_then(|_| angle.quick_tangent(cx)) {
        Some(value) => Ok(value.into()),
        None => in_balls(x, &angle, ComplexBall::tan, cx),
    }
}

/// The complex number of that size and angle.
pub fn cis(size: &Real, angle: &Real, cx: &Context) -> Result<Number> {
    let angle = Number::Real(angle.clone());
    let (cos, sin) = (cos(&angle, cx)?, sin(&angle, cx)?);
    let direction = Number::complex(cos.parts()[0].clone(), sin.parts()[0].clone());
    direction.map_parts(|part| part.mul(size, cx))
}

/// The distance of a point from the origin.
pub fn hypot(x: &Real, y: &Real, cx: &Context) -> Result<Real> {
    like(Number::complex(x.clone(), y.clone()).abs(cx)?, y.is_exact(), cx)
}

/// From radians, whatever the angle unit.
pub fn to_degrees(x: &Number, cx: &Context) -> Result<Number> {
    analytic(x, cx, |z| {
        let degree = in_radians(Some(360), z.re.bits)?;
        Ok(z.map(|part| part / &degree))
    })
}

/// From degrees, whatever the angle unit.
pub fn to_radians(x: &Number, cx: &Context) -> Result<Number> {
    analytic(x, cx, |z| {
        let degree = in_radians(Some(360), z.re.bits)?;
        Ok(z.map(|part| part * &degree))
    })
}
