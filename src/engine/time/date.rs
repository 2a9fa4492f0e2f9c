//! A date, with or without a time of day and a zone.

use std::cmp::Ordering;

use jiff::civil::{self, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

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

/// Its year is from 1 to 9999, and an instant's zone has a name or a fixed offset, so each has a
/// literal.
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
        let zone = match zone.iana_name() {
            Some(_) => zone.clone(),
            None => TimeZone::fixed(zone.to_offset(timestamp)),
        };
        Self::Instant(timestamp.to_zoned_datetime(zone)).checked()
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
