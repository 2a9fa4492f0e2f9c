//! Computing with spare digits, and coming back to the working precision.

use super::context::Context;
use super::error::Result;
use super::number::{Number, Real};
use super::settings::DOUBLE_PRECISION;

/// Enough to absorb the rounding of a long run of operations.
pub const GUARD_DIGITS: u32 = 20;

/// The digits that a result must have right. A low precision still computes in doubles.
pub fn working_digits(cx: &Context) -> u32 {
    cx.settings.precision.max(DOUBLE_PRECISION)
}

/// The same context with so many more digits.
pub fn finer<'a>(cx: &Context<'a>, extra: u32) -> Context<'a> {
    let mut fine = *cx;
    fine.settings.precision = working_digits(cx).saturating_add(extra);
    fine
}

/// Brings a result under this context's precision and `exact` setting.
pub fn settle_real(value: &Real, cx: &Context) -> Result<Real> {
    match value {
        Real::Ratio(ratio) => Real::settle((**ratio).clone(), cx),
        Real::BigFloat(_) => value.approximate(cx),
        _ => Ok(value.clone()),
    }
}

pub fn settle(value: &Number, cx: &Context) -> Result<Number> {
    value.map_parts(|part| settle_real(part, cx))
}
