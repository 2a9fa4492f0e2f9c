//! Approximations of the functions whose value is an angle, in the angle unit.

use std::f64::consts::TAU;

use super::angle::{in_radians, per_turn, twenty_fourths};
use super::in_doubles::{at, pole, rough, sharp};
use super::in_pairs;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::exact::Function;
use crate::engine::number::float::like;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::refine::{analytic, refine_real};
use crate::engine::number::tower::Number;

struct Inverse {
    function: Function,
    /// Each argument, in halves, whose angle is a rational part of a turn, with that angle in
    /// twenty-fourths. The angle of the first is zero.
    rational: &'static [(i32, i64)],
    double: fn(f64) -> f64,
    slope: fn(f64) -> f64,
    formula: fn(&ComplexBall) -> ComplexBall,
}

impl Inverse {
    #[inline]
    fn apply(&self, x: &Number, cx: &Context) -> Result<Number> {
        let quick = match per_turn(cx) {
            None => at(x, self.rational[0].0 / 2, 0)
                .or_else(|| sharp(x, cx, self.double, |x, _| (self.slope)(x)))
                .or_else(|| in_pairs::function(self.function, x, cx)),
            Some(per_turn) => {
                let double = x.as_real().filter(|x| x.is_double()).map(Real::to_f64);
                let mut rational = self.rational.iter();
                if let Some((_, steps)) =
                    rational.find(|(halves, _)| double == Some(f64::from(*halves) / 2.0))
                {
                    let angle = twenty_fourths(*steps, per_turn, cx)?;
                    return Ok(like(angle, x.is_exact(), cx)?.into());
                }
                rough(x, cx, |x| (self.double)(x) * (per_turn as f64 / TAU))
            }
        };
        let formula = |z: &ComplexBall| {
            let unit = in_radians(per_turn(cx), z.re.bits)?;
            Ok((self.formula)(z).map(|part| part / &unit))
        };
        quick.map_or_else(|| analytic(x, cx, formula), Ok)
    }
}

pub fn asin(x: &Number, cx: &Context) -> Result<Number> {
    const ASIN: Inverse = Inverse {
        function: Function::Asin,
        rational: &[(0, 0), (1, 2), (2, 6), (-1, -2), (-2, -6)],
        double: f64::asin,
        slope: |x| 1.0 / ((1.0 - x) * (1.0 + x)).sqrt(),
        formula: ComplexBall::asin,
    };
    ASIN.apply(x, cx)
}

pub fn acos(x: &Number, cx: &Context) -> Result<Number> {
    const ACOS: Inverse = Inverse {
        function: Function::Acos,
        rational: &[(2, 0), (1, 4), (0, 6), (-1, 8), (-2, 12)],
        double: f64::acos,
        slope: |x| -1.0 / ((1.0 - x) * (1.0 + x)).sqrt(),
        formula: ComplexBall::acos,
    };
    ACOS.apply(x, cx)
}

pub fn atan(x: &Number, cx: &Context) -> Result<Number> {
    const ATAN: Inverse = Inverse {
        function: Function::Atan,
        rational: &[(0, 0), (2, 3), (-2, -3)],
        double: f64::atan,
        slope: |x| 1.0 / (1.0 + x * x),
        formula: ComplexBall::atan,
    };
    if x.parts()[0].is_zero()
        && x.parts().iter().all(|part| part.is_zero() || part.log2().abs() < 1e6)
    {
        let cx = &unbounded(cx);
        if x.exact(cx)?.norm(cx)?.equals(&Real::ONE) {
            return Err(pole(x, cx));
        }
    }
    ATAN.apply(x, cx)
}

/// The angle of the point (x, y), up to a half turn either way. That of the origin is zero.
pub fn atan2(y: &Real, x: &Real, cx: &Context) -> Result<Real> {
    y.check_finite()?;
    x.check_finite()?;
    let exact = x.is_exact() && y.is_exact();
    if y.is_zero() && !x.is_negative() {
        return like(Real::ZERO, exact, cx);
    }
    let unit = per_turn(cx);
    if let (Some(per_turn), Some(steps)) = (unit, axis_or_diagonal(y, x)) {
        return like(twenty_fourths(steps, per_turn, cx)?, exact, cx);
    }
    let machine = || {
        let (y, x) = (DoubleDouble::of(y, cx)?, DoubleDouble::of(x, cx)?);
        // Adding zero clears the sign of a negative zero, which would pick the other side.
        let angle = (y.high + 0.0).atan2(x.high);
        let correction = (x.high * y.low - y.high * x.low) / (x.high * x.high + y.high * y.high);
        let scale = unit.map_or(1.0, |per_turn| per_turn as f64 / TAU);
        machine::corrected(angle * scale, correction * scale).filter(|_| unit.is_none() || !exact)
    };
    let formula = |bits| {
        let angle = Ball::of(y, bits)?.atan2(&Ball::of(x, bits)?);
        Ok(&angle / &in_radians(unit, bits)?)
    };
    machine().map_or_else(|| refine_real(&[y, x], cx, formula), Ok)
}

/// The angle of a point on an axis or a diagonal, in twenty-fourths of a turn.
fn axis_or_diagonal(y: &Real, x: &Real) -> Option<i64> {
    let from_axis = match () {
        () if y.is_zero() => 0,
        () if x.is_zero() => 6,
        () => y.abs().equals(&x.abs()).then_some(3)?,
    };
    let steps = if x.is_negative() { 12 - from_axis } else { from_axis };
    Some(if y.is_negative() { -steps } else { steps })
}
