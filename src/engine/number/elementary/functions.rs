//! Each function's choice between an exact result and an approximate one.

use super::angle::{PerTurn, in_radians, per_turn};
use super::in_doubles::pole;
use super::logarithm::rational_log;
use super::{exact, exponential, inverse, trigonometry};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::base::precision::{doubles, unbounded, within_step};
use crate::engine::number::exact::Applied;
use crate::engine::number::exact::Function::{self, *};
use crate::engine::number::exact::arithmetic::pi;
use crate::engine::number::float::like;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::refine::analytic;
use crate::engine::number::tower::Number;
use crate::engine::settings::Angle;

const DEGREES: PerTurn = Some(360);

macro_rules! functions {
    ($($module:ident :: $name:ident = $function:ident),+ $(,)?) => {
        $(pub fn $name(x: &Number, cx: &Context) -> Result<Number> {
            match x.stays_exact(cx) {
                true if let Some(value) = x.as_real().and_then(|x| inline($function, x, cx)) => Ok(value.into()),
                true => exactly($function, x, cx),
                false => $module::$name(&*x.as_operand(cx)?, cx),
            }
        })+

        /// A function as a part of another's formula, whatever the angle unit.
        pub fn apply_in_radians(function: Function, x: &Number, cx: &Context) -> Result<Number> {
            let mut cx = *cx;
            cx.settings.angle = Angle::Radians;
            match function {
                Sqrt => x.sqrt(&cx),
                $($function => $name(x, &cx),)+
            }
        }
    };
}

functions! {
    exponential::exp = Exp,
    exponential::ln = Ln,
    trigonometry::sin = Sin,
    trigonometry::cos = Cos,
    trigonometry::tan = Tan,
    inverse::asin = Asin,
    inverse::acos = Acos,
    inverse::atan = Atan,
    exponential::sinh = Sinh,
    exponential::cosh = Cosh,
    exponential::tanh = Tanh,
    exponential::asinh = Asinh,
    exponential::acosh = Acosh,
    exponential::atanh = Atanh,
}

/// The commonest case, a function of a short decimal, with none of the general work.
#[inline(always)]
fn inline(function: Function, x: &Real, cx: &Context) -> Option<Real> {
    let is_plain = !function.uses_angles() || per_turn(cx).is_none();
    Applied::new(function, x).filter(|_| is_plain && doubles(cx)).map(Real::from)
}

/// What the function's word gives for a machine number, or `None` where that takes more work. The
/// result owns no memory.
#[inline(always)]
pub fn quickly(function: Function, x: &Real, cx: &Context) -> Option<Real> {
    match (function, x.as_double()) {
        (_, Some(x)) if doubles(cx) && (!function.uses_angles() || per_turn(cx).is_none()) => {
            machine::normal(of_double(function, x))
        }
        (Sqrt, None) if let Some(root) = x.short_square_root() => Some(root),
        _ if cx.settings.exact_reals => inline(function, x, cx),
        _ => None,
    }
}

/// What the function gives for a double in radians, wherever that is a normal one.
#[inline(always)]
pub(super) fn of_double(function: Function, x: f64) -> f64 {
    match function {
        Sqrt => x.sqrt(),
        Exp => x.exp(),
        Ln => x.ln(),
        Sin => x.sin(),
        Cos => x.cos(),
        Tan => x.tan(),
        Asin => x.asin(),
        Acos => x.acos(),
        Atan => x.atan(),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        Asinh => machine::asinh(x),
        Acosh => machine::acosh(x),
        Atanh => machine::atanh(x),
    }
}

/// The exponential of a short imaginary number, with none of the general work.
#[inline(always)]
fn on_unit_circle(function: Function, x: &Number, cx: &Context) -> Option<Number> {
    let [re, im, ..] = x.parts();
    let is_served = function == Exp && x.dimension() == 2 && re.is_zero() && doubles(cx);
    let part = |function| Applied::new(function, im).filter(|_| is_served).map(Real::from);
    Some(Number::complex(part(Cos)?, part(Sin)?))
}

fn exactly(function: Function, x: &Number, cx: &Context) -> Result<Number> {
    if let Some(value) = on_unit_circle(function, x, cx) {
        return Ok(value);
    }
    let (inner, unit) = (&unbounded(cx), per_turn(cx));
    let value = match function {
        Ln if x.is_zero() => Err(exponential::no_logarithm()),
        Sin | Cos | Tan if unit.is_some() => exact::function(
            function,
            &times_unit(&within_turn(x, unit, inner)?, unit, inner)?,
            inner,
        ),
        Asin | Acos | Atan => over_unit(exact::function(function, x, inner), unit, inner),
        _ => exact::function(function, x, inner),
    };
    match value {
        Err(error) if error.cause() == Some(&Cause::Pole) => Err(pole(x, cx)),
        value => value?.settled(cx),
    }
}

/// A large rational angle without its whole turns, which would cost digits of pi.
fn within_turn(x: &Number, unit: PerTurn, cx: &Context) -> Result<Number> {
    match (x.as_real(), unit) {
        (Some(angle), Some(per_turn)) if angle.is_rational() && angle.log2() > 10.0 => {
            angle.modulo(&Real::int(per_turn), cx).map(Number::Real)
        }
        _ => Ok(x.clone()),
    }
}

/// From a unit to radians.
fn times_unit(x: &Number, unit: PerTurn, cx: &Context) -> Result<Number> {
    let Some(per_turn) = unit else { return Ok(x.clone()) };
    x.map_parts(|part| part.div(&Real::int(per_turn).mul(&Real::HALF, cx)?, cx)?.mul(&pi(), cx))
}

/// From radians to a unit.
#[inline]
fn over_unit(x: Result<Number>, unit: PerTurn, cx: &Context) -> Result<Number> {
    let Some(per_turn) = unit else { return x };
    x?.map_parts(|part| part.div(&pi(), cx)?.mul(&Real::int(per_turn).mul(&Real::HALF, cx)?, cx))
}

/// The logarithm to any real or complex base.
pub fn log(x: &Number, base: &Number, cx: &Context) -> Result<Number> {
    if x.is_zero() {
        return Err(exponential::no_logarithm());
    }
    if base.is_zero() || base.try_equals(&1.into(), cx)? || base.dimension() > 2 {
        let found = base.abbreviated(&cx.settings, 40);
        return Err(Error::wants("a real or complex base other than 0 and 1", found));
    }
    if let (Number::Real(x), Number::Real(base)) = (x, base)
        && [x, base].iter().all(|x| x.is_rational() && !x.is_negative())
        && let Some(exact) = rational_log(x, base, cx)
    {
        return Ok(exact.into());
    }
    if !(x.stays_exact(cx) && base.is_exact()) {
        return exponential::log(&*x.as_operand(cx)?, &*base.as_operand(cx)?, cx);
    }
    let inner = &within_step(cx);
    match ln(base, inner)? {
        Number::Complex(_) if x.dimension() > 2 => Err(exponential::needs_positive_base()),
        divisor => ln(x, inner)?.div(&divisor, inner)?.settled(cx),
    }
}

/// The angle of the point (x, y), up to a half turn either way. That of the origin is zero.
pub fn atan2(y: &Real, x: &Real, cx: &Context) -> Result<Real> {
    if !(cx.settings.exact_reals && y.is_exact() && x.is_exact()) {
        return inverse::atan2(&*y.as_operand(cx)?, &*x.as_operand(cx)?, cx);
    }
    let inner = &unbounded(cx);
    let angle = over_unit(exact::angle(y, x, inner).map(Number::Real), per_turn(cx), inner)?;
    angle.parts()[0].clone().settled(cx)
}

/// The angle from the positive real axis.
pub fn arg(x: &Number, cx: &Context) -> Result<Real> {
    let [re, i, j, k] = x.parts();
    if x.dimension() <= 2 {
        return atan2(i, re, cx);
    }
    let vector = Number::quaternion([Real::ZERO, i.clone(), j.clone(), k.clone()]);
    atan2(&vector.abs(cx)?, re, cx)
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
    if x.stays_exact(cx) {
        return over_unit(Ok(x.clone()), DEGREES, &unbounded(cx))?.settled(cx);
    }
    analytic(&*x.as_operand(cx)?, cx, |z| {
        let degree = in_radians(DEGREES, z.re.bits)?;
        Ok(z.map(|part| part / &degree))
    })
}

/// From degrees, whatever the angle unit.
pub fn to_radians(x: &Number, cx: &Context) -> Result<Number> {
    if x.stays_exact(cx) {
        return times_unit(x, DEGREES, &unbounded(cx))?.settled(cx);
    }
    analytic(&*x.as_operand(cx)?, cx, |z| {
        let degree = in_radians(DEGREES, z.re.bits)?;
        Ok(z.map(|part| part * &degree))
    })
}
