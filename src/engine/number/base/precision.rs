//! The working precision, the range of approximate numbers, and contexts for work within one step.

use std::f64::consts::LOG2_10;

use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, ErrorKind, Result};
use crate::engine::settings::DOUBLE_PRECISION;

pub const DOUBLE_BITS: u64 = 53;
const GUARD_BITS: u64 = 32;

/// The bits with which so many digits are computed.
pub fn bits_for(precision: u32) -> u64 {
    match precision <= DOUBLE_PRECISION {
        true => DOUBLE_BITS,
        false => (f64::from(precision) * LOG2_10).ceil() as u64 + GUARD_BITS,
    }
}

pub fn working_bits(cx: &Context) -> u64 {
    bits_for(cx.settings.precision)
}

/// Whether doubles are precise enough.
#[inline(always)]
pub fn doubles(cx: &Context) -> bool {
    cx.settings.precision <= DOUBLE_PRECISION
}

#[cold]
pub fn out_of_range() -> Error {
    let message = "past the limit of an approximate number's range, 1e-323000000 to 1e323000000";
    Error::new(ErrorKind::Limit, message).with_cause(Cause::OutOfRange)
}

/// Refuses a magnitude, given as a binary logarithm, that is too near the end of a float's range.
pub fn check_range(log2: f64) -> Result<()> {
    match log2.abs() <= 323_000_000.0 * LOG2_10 {
        true => Ok(()),
        false => Err(out_of_range()),
    }
}

/// The same context, for operations that together are one step of a chain of exact reals.
#[inline]
pub fn within_step<'a>(cx: &Context<'a>) -> Context<'a> {
    let mut inner = *cx;
    inner.settings.within_step = true;
    inner
}

/// The same, in which no fraction is too long.
#[inline]
pub fn unbounded<'a>(cx: &Context<'a>) -> Context<'a> {
    let mut unbounded = within_step(cx);
    unbounded.settings.exact = 0;
    unbounded
}
