//! A quantity of time as a count of seconds.

use std::sync::LazyLock;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::units::{self, Quantity, Unit};

/// In a second.
pub const NANOSECONDS: i128 = 1_000_000_000;
/// The seconds in the longest time that there may be, as a power of two.
const MAX_BITS: f64 = 128.0;

pub static SECOND: LazyLock<Unit> = LazyLock::new(|| units::built_in("s"));

/// Whether the quantity is a length of time.
pub fn is_time(quantity: &Quantity, cx: &Context) -> bool {
    quantity.number.as_real().is_some() && quantity.unit.measures_as(&SECOND, cx)
}

/// A time in seconds. An irrational one is rounded to the precision.
pub fn seconds_in(time: &Quantity, cx: &Context) -> Result<Rational> {
    let seconds = time.number_in(&SECOND, cx)?;
    let seconds = seconds.real()?;
    check_size(seconds.log2())?;
    // An approximate number's exponent may be too vast to write out.
    if !seconds.is_rational() && seconds.log2() < -MAX_BITS {
        return Ok(Rational::from(0));
    }
    seconds.exact(cx)?.rational()
}

/// Fails if a time of so many bits of seconds is too long to hold.
pub fn check_size(bits: f64) -> Result<()> {
    match bits > MAX_BITS {
        true => Err(Error::failed("that time is too long for a date, or for hours and minutes")),
        false => Ok(()),
    }
}

/// In whole nanoseconds, if that is not vast.
pub fn in_nanoseconds(seconds: &Rational) -> Option<i128> {
    i128::try_from(&nearest(seconds * Rational::from(NANOSECONDS))).ok()
}

pub fn nearest(value: Rational) -> Integer {
    Integer::rounding_from(value, RoundingMode::Nearest).0
}
