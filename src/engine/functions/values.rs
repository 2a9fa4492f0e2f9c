//! The values of those functions in the table that need more than one call to `number`.

use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::guard::exactly;
use crate::engine::number::{Number, Real, Rounding, special};

/// A formula in exact reals, for a function that takes real numbers only.
pub(super) fn of_real(
    x: &Number,
    function: fn(&Real, &Context) -> Result<Real>,
    cx: &Context,
) -> Result<Number> {
    let Some(real) = x.as_real() else {
        let kind = if x.dimension() > 2 { "quaternion" } else { "complex number" };
        let found = format!("the {kind} {}", x.abbreviated(&cx.settings, 48));
        return Err(Error::wants("a real number", found));
    };
    let operands = [real.simplified(cx)?.into_owned()];
    exactly(&operands, |x, cx| function(&x[0], cx), cx).map(Number::from)
}

/// In a function that is being integrated, a tail that is too thin to hold is 0.
pub fn thin_tail(tail: Result<Real>, cx: &Context) -> Result<Real> {
    match tail {
        Err(error) if cx.settings.underflow && error.cause() == Some(&Cause::OutOfRange) => {
            Ok(Real::double(0.0))
        }
        tail => tail,
    }
}

pub(super) fn zeta(s: &Number, cx: &Context) -> Result<Number> {
    if s.dimension() > 2 {
        return Err(Error::wants("a real or complex number", "a quaternion"));
    }
    let s = s.simplified(cx)?;
    let operands = [s.parts()[0].clone(), s.parts()[1].clone()];
    let part = |is_imaginary| {
        exactly(&operands, |s, cx| special::zeta(&s[0], &s[1], is_imaginary, cx), cx)
    };
    Ok(if s.dimension() == 1 {
        part(false)?.into()
    } else {
        Number::complex(part(false)?, part(true)?)
    })
}

pub(super) fn whole(x: &Number, rounding: Rounding, cx: &Context) -> Result<Number> {
    x.map_parts(|part| part.whole(rounding, cx))
}

pub(super) fn sign(x: &Number, cx: &Context) -> Result<Number> {
    x.check_finite()?;
    match x {
        Number::Real(x) => Ok((x.total_cmp(&Real::ZERO) as i64).into()),
        _ => x.div(&x.abs(cx)?.into(), cx),
    }
}
