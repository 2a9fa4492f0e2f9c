//! Approximations of the sine, cosine and tangent, in the angle unit.

use super::angle::{Reduced, in_radians, per_turn};
use super::in_doubles::pole;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::refine::analytic;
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
