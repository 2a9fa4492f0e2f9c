//! A date, with or without a time of day and a zone.

use std::cmp::Ordering;

use jiff::civil::{self, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::zone;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
];
const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The place from 0 of the name that this is, or is short for, as `Sep` and `Sept` are.
fn place_among(names: &[&str], name: &str) -> Option<usize> {
    const SHORT: [&str; 4] = ["Sept", "Tues", "Thur", "Thurs"];
    let is_short = name.len() == 3 || SHORT.iter().any(|short| short.eq_ignore_ascii_case(name));
    let spelled = |full: &'_ str| if is_short { full.len().min(name.len()) } else { full.len() };
    names.iter().position(|full| full[..spelled(full)].eq_ignore_ascii_case(name))
}

/// From 1 to 12.
pub fn month_named(name: &str) -> Option<i64> {
    place_among(&MONTHS, name).map(|place| place as i64 + 1)
}

/// The days since a Monday.
pub fn weekday_named(name: &str) -> Option<i64> {
    place_among(&WEEKDAYS, name).map(|place| place as i64)
}

/// Its year is from 1 to 9999, so each has a literal. That of an instant whose zone has no name,
/// as a POSIX rule has none, holds only the offset.
#[derive(Clone, Debug)]
pub enum Date {
    Day(civil::Date),
    /// What a clock shows, in no particular zone.
    Local(DateTime),
    Instant(ZonedDateTime),
}

impl Date {
    pub fn from_parts(year: i64, month: i64, day: i64) -> Result<Self> {
        if !(1..=9999).contains(&year) {
            return Err(out_of_range());
        }
        if !(1..=12).contains(&month) {
            let error = Error::failed(format!("there is no month {month}"));
            return Err(error.with_hint("a date goes year, month, day"));
        }
        let first = civil::Date::new(year as i16, month as i8, 1).map_err(|_| out_of_range())?;
        let date = i8::try_from(day).ok().and_then(|day| first.with().day(day).build().ok());
        date.map(Self::Day).ok_or_else(|| {
            let name = MONTHS[month as usize - 1];
            Error::failed(format!("{name} {year} has no day {day}"))
                .with_hint(format!("its days are 1 to {}", first.days_in_month()))
        })
    }

    pub fn instant(timestamp: Timestamp, zone: &TimeZone) -> Result<Self> {
        Self::Instant(timestamp.to_zoned_datetime(zone.clone())).checked()
    }

    /// An instant in UTC, so many nanoseconds after the start of 1970.
    pub fn from_unix(nanoseconds: i128) -> Result<Self> {
        let timestamp = Timestamp::from_nanosecond(nanoseconds).map_err(|_| out_of_range())?;
        Self::instant(timestamp, &TimeZone::UTC)
    }

    pub(super) fn checked(self) -> Result<Self> {
        if self.day().year() < 1 { Err(out_of_range()) } else { Ok(self) }
    }

    /// What a clock shows then. A day counts as its midnight.
    pub fn clock(&self) -> DateTime {
        match self {
            Self::Day(day) => day.to_datetime(Time::midnight()),
            Self::Local(clock) => *clock,
            Self::Instant(instant) => instant.datetime(),
        }
    }

    pub fn day(&self) -> civil::Date {
        self.clock().date()
    }

    pub fn weekday(&self) -> &'static str {
        WEEKDAYS[self.day().weekday().to_monday_zero_offset() as usize]
    }

    /// The same instant in a zone. A date with no zone is taken to be in that one.
    pub fn in_zone(&self, zone: &TimeZone) -> Result<Self> {
        Self::instant(self.timestamp_in(zone)?, zone)
    }

    /// The instant that it is. A date with no zone is taken to be in the local one.
    pub fn timestamp(&self, cx: &Context) -> Result<Timestamp> {
        match self {
            Self::Instant(instant) => Ok(instant.timestamp()),
            _ => self.timestamp_in(cx.host.now()?.time_zone()),
        }
    }

    fn timestamp_in(&self, zone: &TimeZone) -> Result<Timestamp> {
        match self {
            // Where clocks change at midnight, a day still has a first moment.
            Self::Day(_) => zone.to_timestamp(self.clock()).map_err(|_| out_of_range()),
            Self::Local(clock) => zone::resolve(*clock, zone),
            Self::Instant(instant) => Ok(instant.timestamp()),
        }
    }

    /// The same day at a time so many nanoseconds after midnight, in its zone if it has one.
    pub fn at_time(&self, nanoseconds: i128) -> Result<Self> {
        const DAY: i128 = 86_400_000_000_000;
        let since_midnight = SignedDuration::try_from_nanos_i128(nanoseconds)
            .filter(|_| (0..DAY).contains(&nanoseconds))
            .ok_or_else(|| Error::failed("a day runs from 0:00 to 23:59:59"))?;
        let clock = self.day().to_datetime(Time::midnight()).checked_add(since_midnight);
        let local = Self::Local(clock.map_err(|_| out_of_range())?);
        match self {
            Self::Instant(instant) => local.in_zone(instant.time_zone()),
            _ => Ok(local),
        }
    }

    pub fn has_zone(&self) -> bool {
        matches!(self, Self::Instant(_))
    }

    /// What `<` means.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        match self.has_zone() == other.has_zone() {
            true => Ok(self.total_cmp(other)),
            false => Ok(self.timestamp(cx)?.cmp(&other.timestamp(cx)?)),
        }
    }

    /// An order that is the same in every local zone: dates with no zone come before instants.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Instant(a), Self::Instant(b)) => a.timestamp().cmp(&b.timestamp()),
            _ => (self.has_zone(), self.clock()).cmp(&(other.has_zone(), other.clock())),
        }
    }
}

pub(super) fn out_of_range() -> Error {
    Error::failed("the date is outside the years 1 to 9999")
}
