//! Moving a date by the calendar, and measuring between two dates.

use jiff::civil::{self, Time};
use jiff::{SignedDuration, Span};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use super::date::{Date, out_of_range};
use super::seconds::{NANOSECONDS, in_nanoseconds, seconds_in};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::units::Quantity;
use crate::engine::warning::{Cause, Warning};

const DAY: i64 = 86_400;
/// The seconds in the unit `mo`.
const MONTH: i64 = 2_629_800;

fn is_multiple(seconds: &Rational, size: i64) -> bool {
    *(seconds / Rational::from(size)).denominator_ref() == 1u32
}

fn has_unit_of(size: i64, time: &Quantity) -> bool {
    let unit = seconds_in(&time.with(1), &with_digits(DOUBLE_PRECISION));
    unit.is_ok_and(|unit| is_multiple(&unit, size))
}

/// Whether its unit is a whole number of months.
pub fn is_in_months(time: &Quantity) -> bool {
    has_unit_of(MONTH, time)
}

/// Whether its unit moves a date by the calendar.
pub fn is_in_days(time: &Quantity) -> bool {
    has_unit_of(DAY, time) || is_in_months(time)
}

impl Date {
    /// The date so much later. A unit that is a whole number of months or of days goes by the
    /// calendar, and any other by the time that passes.
    pub fn plus(&self, amount: &Quantity, cx: &Context) -> Result<Self> {
        let unit = seconds_in(&amount.with(1), cx)?;
        let is_multiple_of = |size| is_multiple(&unit, size);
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
            // A mean month is 30 and 7/16 days, and nobody else counts in eighths of a day.
            let part = |count| i128::from(DAY) * NANOSECONDS / count;
            if rest % part(16) == 0 && rest % part(4) != 0 {
                let message = "the days are not whole, as if a month of 30.4375 days were among them; to go by the calendar, add the months to the date first";
                cx.host.warn(Warning::new(Cause::MeanMonth, message));
            }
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

    /// The first day after it that is so many days after a Monday.
    pub fn next_weekday(&self, since_monday: i64) -> Result<Self> {
        let own = i64::from(self.day().weekday().to_monday_zero_offset());
        let days = Span::new().try_days((since_monday - own - 1).rem_euclid(7) + 1);
        Self::Day(self.day()).by_calendar(days.map_err(|_| out_of_range())?)
    }

    /// How many of a unit there are from the other to it. Units that `plus` adds by the calendar
    /// are counted by it, and what is left is a share of the next one.
    pub fn count_since(&self, other: &Self, one: &Quantity, cx: &Context) -> Result<Rational> {
        let size = seconds_in(one, cx)?;
        let seconds = |later: &Self, earlier: &Self| {
            let nanoseconds = later.nanoseconds_since(earlier, cx)?;
            Ok::<_, Error>(Rational::from_signeds(nanoseconds, NANOSECONDS))
        };
        let mean = seconds(self, other)? / &size;
        if !is_multiple(&size, DAY) && !is_multiple(&size, MONTH) {
            return Ok(mean);
        }
        if mean < 0 {
            return other.count_since(self, one, cx).map(|count| -count);
        }
        let after = |count: i64| other.plus(&one.with(count), cx);
        let mut whole = i64::try_from(&mean.floor()).map_err(|_| out_of_range())?;
        while seconds(self, &after(whole)?)? < 0 {
            whole -= 1;
        }
        loop {
            let rest = seconds(self, &after(whole)?)?;
            if rest == 0 {
                return Ok(whole.into());
            }
            match rest / seconds(&after(whole + 1)?, &after(whole)?)? {
                share if share < 1 => return Ok(Rational::from(whole) + share),
                _ => whole += 1,
            }
        }
    }

    /// The days on the calendar from the other's day to its own.
    pub fn days_since(&self, other: &Self) -> i64 {
        days_between(other.day(), self.day())
    }

    /// The time that passes from the other to it.
    pub fn nanoseconds_since(&self, other: &Self, cx: &Context) -> Result<i128> {
        let elapsed = match self.has_zone() || other.has_zone() {
            true => self.timestamp(cx)?.duration_since(other.timestamp(cx)?),
            false => self.clock().duration_since(other.clock()),
        };
        Ok(elapsed.as_nanos())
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
