//! Moving a date by the calendar, and measuring between two dates.

use jiff::civil::{self, Time};
use jiff::{SignedDuration, Span};
use malachite::Rational;

use super::date::{Date, out_of_range};
use super::duration::{Duration, NANOSECONDS, in_nanoseconds, seconds_in};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::units::Quantity;

const DAY: i64 = 86_400;
/// The seconds in the unit `mo`.
const MONTH: i64 = 2_629_800;

impl Date {
    /// The date so much later. A unit that is a whole number of months or of days goes by the
    /// calendar, and any other by the time that passes.
    pub fn plus(&self, amount: &Quantity, cx: &Context) -> Result<Self> {
        let unit = seconds_in(&amount.with(1), cx)?;
        let is_multiple_of = |size| *(&unit / Rational::from(size)).denominator_ref() == 1u32;
        let total = in_nanoseconds(&seconds_in(amount, cx)?).ok_or_else(out_of_range)?;
        let split = |size: i64| {
            let size = i128::from(size) * NANOSECONDS;
            (i64::try_from(total / size).unwrap_or(i64::MAX), total % size)
        };
        let (span, rest) = if is_multiple_of(MONTH) {
            let (months, 0) = split(MONTH) else {
                let error = Error::failed("months differ in length, so a date moves by whole ones");
                return Err(error.with_hint("add the months first, and then the days"));
            };
            (Span::new().try_months(months), 0)
        } else if is_multiple_of(DAY) {
            let (days, rest) = split(DAY);
            (Span::new().try_days(days), rest)
        } else {
            (Ok(Span::new()), total)
        };
        self.by_calendar(span.map_err(|_| out_of_range())?)?.after(rest)
    }

    fn by_calendar(&self, span: Span) -> Result<Self> {
        // An instant in a repeated hour would not survive the trip through its clock time.
        if span.is_zero() {
            return Ok(self.clone());
        }
        let clock = self.clock().checked_add(span).map_err(|_| out_of_range())?;
        let local = Self::Local(clock).checked()?;
        match self {
            Self::Day(_) => Ok(Self::Day(clock.date())),
            Self::Local(_) => Ok(local),
            Self::Instant(instant) => local.in_zone(instant.time_zone()),
        }
    }

    fn after(&self, nanoseconds: i128) -> Result<Self> {
        let elapsed = SignedDuration::try_from_nanos_i128(nanoseconds).ok_or_else(out_of_range)?;
        if let Self::Instant(instant) = self {
            let later = instant.timestamp().checked_add(elapsed).map_err(|_| out_of_range())?;
            return Self::instant(later, instant.time_zone());
        }
        let clock = self.clock().checked_add(elapsed).map_err(|_| out_of_range())?;
        match self {
            Self::Day(_) if clock.time() == Time::midnight() => Self::Day(clock.date()).checked(),
            _ => Self::Local(clock).checked(),
        }
    }

    /// The days on the calendar from the other's day to its own.
    pub fn days_since(&self, other: &Self) -> i64 {
        days_between(other.day(), self.day())
    }

    /// The time that passes from the other to it.
    pub fn time_since(&self, other: &Self, cx: &Context) -> Result<Duration> {
        let elapsed = match self.has_zone() || other.has_zone() {
            true => self.timestamp(cx)?.duration_since(other.timestamp(cx)?),
            false => self.clock().duration_since(other.clock()),
        };
        Duration::from_nanoseconds(elapsed.as_nanos())
    }
}

fn days_between(first: civil::Date, last: civil::Date) -> i64 {
    last.duration_since(first).as_secs() / DAY
}

/// The Mondays to Fridays from one date to another, with both counted. It is negative if the
/// second date is the earlier.
pub fn workdays(first: &Date, last: &Date) -> i64 {
    let days = last.days_since(first);
    if days < 0 {
        return -workdays(last, first);
    }
    let since_a_monday = |days: i64| days / 7 * 5 + (days % 7).min(5);
    let start = i64::from(first.day().weekday().to_monday_zero_offset());
    since_a_monday(start + days + 1) - since_a_monday(start)
}
