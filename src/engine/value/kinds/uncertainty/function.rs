//! A function from the table on an uncertain value, by the derivative that the table declares.

use super::linearity::{bends, warn};
use super::uncertain::{Terms, Uncertain, magnitude};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::{Breaks, Function, Operand};
use crate::engine::guard::{exactly, with_digits};
use crate::engine::number::{Number, Real, elementary};
use crate::engine::settings::{Angle, DOUBLE_PRECISION};
use crate::engine::units::Quantity;
use crate::engine::value::Value;

impl Uncertain {
    /// `None` if the derivative alone can't say: the function may jump, the operand has a unit that
    /// is no angle's, or there is no real slope at that place.
    pub fn apply(&self, function: Function, cx: &Context) -> Result<Option<Value>> {
        let (definition, (x, unit)) = (function.definition(), magnitude(&self.nominal)?);
        let is_smooth = match definition.breaks {
            Breaks::JumpsAtIntegers | Breaks::JumpsAtHalves => false,
            Breaks::CornerAtZero | Breaks::JumpAtZero => !x.is_zero(),
            _ => true,
        };
        let is_angle = definition.operand == Operand::Angle;
        let is_plain = is_angle || (definition.operand == Operand::Plain && unit.is_none());
        let Some(derivative) = definition.derivative.filter(|_| is_smooth && is_plain) else {
            return Ok(None);
        };
        let result = self.nominal.apply(function, cx)?;
        // The radians in a step of the operand, and the steps of the result in a radian.
        let scales = |cx: &Context| {
            let (step, own) = Quantity { number: 1.into(), unit: unit.clone() }.as_angle(cx)?;
            let inner = if is_angle { radians(&own)?.mul(step.parts()[0], cx)? } else { Real::ONE };
            let outer =
                if definition.gives_angle { Real::ONE.div(&radians(cx)?, cx)? } else { Real::ONE };
            Result::Ok((inner, outer))
        };
        let slope = |x: &[Real], cx: &Context| {
            let ((inner, outer), cx) = (scales(cx)?, &in_radians(cx));
            let slope = (cx.real(&x[0]) * &inner).apply(|x, cx| derivative.value(x, cx));
            (slope * &inner * &outer).get()
        };
        let slope = match exactly(std::slice::from_ref(&x), slope, cx) {
            Err(error) if !error.is_catchable() => return Err(error),
            Ok(slope) if result.real().is_ok() => slope,
            _ => return Ok(None),
        };
        let mut rough = with_digits(DOUBLE_PRECISION);
        rough.settings.angle = cx.settings.angle;
        let at = |x: f64| {
            let moved =
                Value::from(Quantity { number: Number::from(Real::double(x)), unit: unit.clone() });
            moved.apply(function, &rough).and_then(|y| Ok(y.real()?.to_f64())).unwrap_or(f64::NAN)
        };
        let (centre, step) = (x.to_f64(), self.spread().exp2());
        if slope.is_zero() || bends(centre, step, slope.to_f64(), at) {
            warn(self, cx);
        }
        let mut terms = Terms::default();
        let slope = if slope.is_zero() { slope } else { slope.approximate(cx)? };
        terms.add(&self.terms, &slope, cx)?;
        Self::of_terms(result, terms).map(Some)
    }
}

/// The radians in the angle unit.
fn radians(cx: &Context) -> Result<Real> {
    let turn = match cx.settings.angle {
        Angle::Radians => return Ok(Real::ONE),
        Angle::Degrees => 360,
        Angle::Gradians => 400,
        Angle::Turns => 1,
    };
    (cx.real(elementary::tau(cx)) / turn).get()
}

fn in_radians<'a>(cx: &Context<'a>) -> Context<'a> {
    let mut cx = *cx;
    cx.settings.angle = Angle::Radians;
    cx
}
