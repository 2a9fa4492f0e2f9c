//! A length of time in hours, minutes and seconds, as in `1:30:15`. It counts as so many hours.

use std::cmp::Ordering;
use std::sync::{Arc, LazyLock};

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Natural, Rational};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{self, Number, Real};
use crate::engine::reading::LiteralContext;
use crate::engine::settings::{DOUBLE_PRECISION, Format, Settings};
use crate::engine::time::seconds::{
    NANOSECONDS, SECOND, check_size, in_nanoseconds, is_time, nearest, seconds_in,
};
use crate::engine::units::{self, Quantity, Unit};
use crate::engine::value::{BinaryOp, Printer, Scalar, Style, UnaryOp, Value};

/// The most places that the seconds are printed to.
const PLACES: u32 = 9;

static HOUR: LazyLock<Unit> = LazyLock::new(|| units::built_in("h"));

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

    /// In whole nanoseconds, if that is not vast.
    pub fn nanoseconds(&self) -> Option<i128> {
        in_nanoseconds(&self.seconds)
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
        let read = |digits| number::parse(digits)?.unwrap_or(0.into()).real().cloned();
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

impl Scalar for Duration {
    fn parse(word: &str, _: LiteralContext) -> Result<Option<Value>> {
        Ok(Duration::parse(word)?.map(Value::from))
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        match printer.style {
            Style::Literal => printer.verbatim(&self.literal()),
            Style::Bare | Style::Quoted => printer.verbatim(&self.text(&printer.cx.settings)),
        }
    }

    fn kind(&self) -> &'static str {
        "duration"
    }

    fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn plain(&self) -> Option<&Value> {
        Some(&self.hours)
    }

    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        self.hours.total_cmp(&other.hours, cx)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        let result = match (a, b) {
            (_, Value::Date(_)) => return Ok(None),
            (Value::Duration(_), Value::Duration(_)) => a.plain().binary(op, b.plain(), cx)?,
            // The other operand may have a rule of its own for a quantity.
            (Value::Duration(_), _) => a.plain().binary(op, b, cx)?,
            // A sum is in the first operand's unit.
            (Value::Quantity(_), _) => return Ok(None),
            _ => a.binary(op, b.plain(), cx)?,
        };
        result.as_duration_if_time(cx).map(Some)
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        match op {
            UnaryOp::Function(_) => Ok(None),
            _ => self.hours.unary(op, cx)?.as_duration_if_time(cx).map(Some),
        }
    }
}

impl Value {
    /// A quantity of time as hours and minutes, and any other value as it is.
    pub fn as_duration_if_time(&self, cx: &Context) -> Result<Self> {
        match self {
            Self::Quantity(time) if is_time(time, cx) => Ok(Duration::of(time, cx)?.into()),
            _ => Ok(self.clone()),
        }
    }
}

impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        Self::Duration(Arc::new(duration))
    }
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
