//! Computing with spare digits, and coming back to the working precision.

use super::context::Context;
use super::error::Result;
use super::host::NullHost;
use super::number::Number;
use super::settings::{DOUBLE_PRECISION, Settings};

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

/// A context that is the same everywhere, in which fractions stay exact.
pub fn with_digits(digits: u32) -> Context<'static> {
    let settings = Settings { precision: digits, exact: 0, ..Settings::default() };
    Context { settings, host: &NullHost }
}

/// Brings a result under this context's precision and `exact` setting.
pub fn settle(value: &Number, cx: &Context) -> Result<Number> {
    value.map_parts(|part| part.clone().settled(cx))
}
