//! A length of time in hours, minutes and seconds, as in `1:30:15`.

use std::sync::LazyLock;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{self, Number, Real};
use crate::engine::settings::{DOUBLE_PRECISION, Format, Settings};
use crate::engine::units::{self, Quantity, Unit};
use crate::engine::value::Value;

pub(super) const NANOSECONDS: i128 = 1_000_000_000;
/// The most places that the seconds are printed to.
const PLACES: u32 = 9;
/// The seconds in the longest that there may be, as a power of two.
const MAX_BITS: f64 = 128.0;

static HOUR: LazyLock<Unit> = LazyLock::new(|| units::built_in("h"));
static SECOND: LazyLock<Unit> = LazyLock::new(|| units::built_in("s"));

#[derive(Clone, Debug)]
pub struct Duration {
    /// Whole nanoseconds, if it is approximate.
    seconds: Rational,
    is_exact: bool,
    /// The same as a quantity.
    hours: Value,
}

impl Duration {
    fn new(seconds: Rational, is_exact: bool) -> Result<Self> {
        let seconds = if is_exact { seconds } else { rounded(&seconds, PLACES) };
        let mut number = Number::from(Real::from_rational(&seconds / Rational::from(3600)));
        if !is_exact {
            number = number.approximate(&with_digits(DOUBLE_PRECISION))?;
        }
        let hours = Quantity { number, unit: HOUR.clone() }.into();
        Ok(Self { seconds, is_exact, hours })
    }

    pub fn from_nanoseconds(nanoseconds: i128) -> Result<Self> {
        Self::new(Rational::from_signeds(nanoseconds, NANOSECONDS), true)
    }

    pub fn of(time: &Quantity, cx: &Context) -> Result<Self> {
        let is_exact = time.number_in(&SECOND, cx)?.as_real().is_some_and(Real::is_rational);
        Self::new(seconds_in(time, cx)?, is_exact)
    }

    /// A time in whole nanoseconds, if that is not vast.
    pub fn nanoseconds(&self) -> Option<i128> {
        in_nanoseconds(&self.seconds)
    }

    /// Whether the quantity is a length of time.
    pub fn can_hold(quantity: &Quantity, cx: &Context) -> bool {
        quantity.number.as_real().is_some() && quantity.unit.measures_as(&SECOND, cx)
    }

    pub fn hours(&self) -> &Value {
        &self.hours
    }

    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Reads `1:30`, `-0:00:01.5`, `~1:30` or `1:00/7`. `None` means that the text doesn't look
    /// like a length of time.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if !text.contains(':') {
            return Ok(None);
        }
        let signed = text.strip_prefix('~').unwrap_or(text);
        let unsigned = signed.strip_prefix('-').unwrap_or(signed);
        let (clock, divisor) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let (hours, minutes, seconds) = match clock.splitn(3, ':').collect::<Vec<_>>()[..] {
            [hours, minutes] => (hours, minutes, "00"),
            [hours, minutes, seconds] => (hours, minutes, seconds),
            _ => return Ok(None),
        };
        let (whole, decimals) = seconds.split_once('.').unwrap_or((seconds, "0"));
        let is_digits = |run: &&str| !run.is_empty() && run.bytes().all(|it| it.is_ascii_digit());
        if ![hours, minutes, whole, decimals, divisor].iter().all(is_digits) {
            return Ok(None);
        }
        if [minutes, whole].iter().any(|part| part.len() != 2 || *part > "59") {
            let error = Error::failed("minutes and seconds have two digits each, from 00 to 59");
            return Err(error.with_hint("a length of time is written 1:05 or 1:05:30"));
        }
        let read = |digits| Value::from(number::parse(digits)?.unwrap_or(0.into())).real().cloned();
        let (hours, divisor) = (read(hours)?, read(divisor)?);
        if divisor.is_zero() {
            return Err(Error::failed("division by zero"));
        }
        let sixty = || Rational::from(60);
        let minutes = hours.rational()? * sixty() + read(minutes)?.rational()?;
        let size = (minutes * sixty() + read(seconds)?.rational()?) / divisor.rational()?;
        check_size(Real::from_rational(size.clone()).log2())?;
        Self::new(if unsigned == signed { size } else { -size }, signed == text).map(Some)
    }

    /// Its text with the seconds rounded, to fewer places than usual in the `fix` format.
    pub fn text(&self, settings: &Settings) -> String {
        let places = settings.digits.filter(|_| settings.format == Format::Fixed);
        clock_text(&rounded(&self.seconds, places.unwrap_or(PLACES).min(PLACES)))
    }

    /// Text that reads back the same. A seventh of an hour is `1:00/7`, as in a formula.
    pub fn literal(&self) -> String {
        if rounded(&self.seconds, PLACES) == self.seconds {
            return format!(
                "{}{}",
                if self.is_exact { "" } else { "~" },
                clock_text(&self.seconds)
            );
        }
        let divisor = self.seconds.denominator_ref();
        format!("{}/{divisor}", clock_text(&(&self.seconds * Rational::from(divisor))))
    }
}

/// A time in seconds. An irrational one is rounded to the precision.
pub(super) fn seconds_in(time: &Quantity, cx: &Context) -> Result<Rational> {
    let seconds = Value::from(time.number_in(&SECOND, cx)?);
    let seconds = seconds.real()?;
    check_size(seconds.log2())?;
    // An approximate number's exponent may be too vast to write out.
    if !seconds.is_rational() && seconds.log2() < -MAX_BITS {
        return Ok(Rational::from(0));
    }
    seconds.exact(cx)?.rational()
}

fn check_size(bits: f64) -> Result<()> {
    match bits > MAX_BITS {
        true => Err(Error::failed("that time is too long for a date, or for hours and minutes")),
        false => Ok(()),
    }
}

pub(super) fn in_nanoseconds(seconds: &Rational) -> Option<i128> {
    i128::try_from(&nearest(seconds * Rational::from(NANOSECONDS))).ok()
}

fn nearest(value: Rational) -> Integer {
    Integer::rounding_from(value, RoundingMode::Nearest).0
}

fn rounded(seconds: &Rational, places: u32) -> Rational {
    let scale = Rational::from(10).pow(u64::from(places));
    Rational::from(nearest(seconds * &scale)) / scale
}

/// The seconds must be whole nanoseconds.
fn clock_text(seconds: &Rational) -> String {
    let total = nearest(seconds.abs() * Rational::from(NANOSECONDS)).unsigned_abs_ref().clone();
    let (hour, second) = (Natural::from(3600 * NANOSECONDS as u64), NANOSECONDS as u64);
    let rest = u64::try_from(&(&total % &hour)).unwrap_or(0);
    let sign = if *seconds < 0 { "-" } else { "" };
    let mut text = format!("{sign}{}:{:02}", total / hour, rest / second / 60);
    if !rest.is_multiple_of(60 * second) {
        text += &format!(":{:02}", rest / second % 60);
    }
    if !rest.is_multiple_of(second) {
        text += format!(".{:09}", rest % second).trim_end_matches('0');
    }
    text
}
