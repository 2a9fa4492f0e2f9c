//! Making dates, and taking them apart.

use jiff::tz::TimeZone;
use malachite::Rational;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::Real;
use crate::engine::table;
use crate::engine::time::{self, Date, Duration, zone};
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Constant, Direct, Unary};
use crate::engine::vm::{Effects, Machine, Topic, Traits, word};
use crate::engine::warning::{Cause, Warning};
use crate::engine::words::broadcast::{each, pairs};

pub static TOPIC: Topic = Topic {
    name: "dates",
    summary: "A date is written 2026-12-21 or 2026-12-21T14:30, perhaps with a zone, and a length of time 1:30. Subtract two dates, add a time such as 3_wk to one, or CONVERT one to a time zone.",
    words: &[
        word(
            "TODAY",
            "-- date",
            "today's date, in the local time zone",
            &["TODAY 2026-01-01 > ⇒ true"],
            Constant(|cx| Ok(Date::Day(cx.host.now()?.date()).into())),
        )
        .effects(Effects::CLOCK)
        .terms("date, current date, calendar")
        .related("NOW"),
        word(
            "NOW",
            "-- date",
            "the current date and time to the second, in the local time zone",
            &["NOW DATE TODAY - ⇒ 0_d"],
            Constant(|cx| {
                let now = cx.host.now()?;
                Ok(Date::instant(now.timestamp(), now.time_zone())?.into())
            }),
        )
        .effects(Effects::CLOCK)
        .terms("time, current time, clock")
        .related("TODAY"),
        word(
            "DATE",
            "year month day -- date",
            "make a date from three numbers or from text, or drop a date's time of day",
            &[
                "2026 12 21 DATE ⇒ 2026-12-21",
                "\"21 Dec 2026\" DATE ⇒ 2026-12-21",
                "2026-12-21T14:30 DATE ⇒ 2026-12-21",
            ],
            Direct(1, make_date),
        )
        .effects(Effects::NONE)
        .traits(Traits::READS_DATES)
        .terms("calendar, make a date")
        .related("TODAY"),
        word(
            "YEAR",
            "date -- n",
            "a date's year",
            &["2026-12-21 YEAR ⇒ 2026"],
            Unary(|cx, date| part(cx, date, |date| date.day().year().into())),
        )
        .traits(Traits::READS_DATES),
        word(
            "MONTH",
            "date -- n",
            "a date's month, from 1 to 12",
            &["2026-12-21 MONTH ⇒ 12"],
            Unary(|cx, date| part(cx, date, |date| date.day().month().into())),
        )
        .traits(Traits::READS_DATES),
        word(
            "DAY",
            "date -- n",
            "a date's day of the month",
            &["2026-12-21 DAY ⇒ 21"],
            Unary(|cx, date| part(cx, date, |date| date.day().day().into())),
        )
        .traits(Traits::READS_DATES),
        word(
            "WEEKDAY",
            "date -- s",
            "the name of a date's day of the week",
            &["2026-12-21 WEEKDAY ⇒ \"Monday\""],
            Unary(|cx, date| each(cx, date, &|date| Value::text(read_date(cx, date)?.weekday()))),
        )
        .traits(Traits::READS_DATES)
        .terms("day of the week")
        .related("WEEK"),
        word(
            "WEEK",
            "date -- n",
            "a date's ISO week number; week 1 holds the year's first Thursday",
            &["2027-01-01 WEEK ⇒ 53"],
            Unary(|cx, date| part(cx, date, |date| date.day().iso_week_date().week().into())),
        )
        .traits(Traits::READS_DATES),
        word(
            "WORKDAYS",
            "first last -- n",
            "count the business days, Monday to Friday, between two dates, with both included",
            &["2026-12-01 2026-12-31 WORKDAYS ⇒ 23"],
            Binary(|cx, first, last| {
                pairs(cx, first, last, &|a, b| {
                    Ok(time::workdays(&read_date(cx, a)?, &read_date(cx, b)?).into())
                })
            }),
        )
        .traits(Traits::READS_DATES)
        .terms("business days, working days")
        .elsewhere("spreadsheets NETWORKDAYS"),
        word(
            "UNIXTIME",
            "date -- seconds",
            "a date's Unix timestamp: the seconds since the epoch, 1970-01-01T00:00Z",
            &["2026-12-21T00:00Z UNIXTIME ⇒ 1797811200"],
            Unary(|cx, date| each(cx, date, &|date| unix_time(cx, date.as_date()?))),
        )
        .terms("timestamp, epoch")
        .related("FROMUNIX"),
        word(
            "FROMUNIX",
            "seconds -- date",
            "the date and time of a Unix timestamp, in UTC",
            &[
                "1797811200 FROMUNIX ⇒ 2026-12-21T00:00:00Z",
                "1797811200500_ms FROMUNIX ⇒ 2026-12-21T00:00:00.5Z",
            ],
            Unary(|cx, seconds| each(cx, seconds, &|seconds| from_unix(cx, seconds))),
        )
        .terms("timestamp, epoch")
        .related("UNIXTIME"),
    ],
};

fn part(cx: &Context, dates: &Value, get: fn(&Date) -> i64) -> Result<Value> {
    each(cx, dates, &|date| Ok(get(&read_date(cx, date)?).into()))
}

/// A date, or the one that text spells, as a table's cell does.
fn read_date(cx: &Context, value: &Value) -> Result<Date> {
    let spelled = value.as_text().map_or(Ok(None), |text| spelled_date(cx, text))?;
    match (value, spelled) {
        (_, Some(date)) => Ok(date),
        (Value::Date(date), _) => Ok(Date::clone(date)),
        _ => Err(with_serial_hint(value.type_error("a date such as 2026-12-21"), value)),
    }
}

/// A spreadsheet holds a date as a count of days, and saves the count if the cell has lost its format.
fn with_serial_hint(error: Error, value: &Value) -> Error {
    /// From 1954 to 2119.
    const LIKELY: std::ops::Range<f64> = 20_000.0..80_000.0;
    let days = value.real().ok().map(Real::to_f64).filter(|days| LIKELY.contains(days));
    let origin = jiff::civil::date(1899, 12, 30);
    let date = |days: f64| origin.checked_add(jiff::Span::new().days(days as i32)).ok();
    match days.zip(days.and_then(date)) {
        Some((days, date)) => error.with_hint(format!(
            "{days} may be a spreadsheet's serial date, a count of days that stands for {date}; `1_d * {origin} +` makes a date of it"
        )),
        None => error,
    }
}

fn make_date(m: &mut Machine) -> Result<()> {
    let top = m.peek(0)?;
    if let Value::Number(_) = top {
        let hint = "give it a year, a month and a day, or text such as \"2026-12-21\"";
        m.state.deque.require(3).map_err(|error| with_serial_hint(error.with_hint(hint), top))?;
        let from_parts =
            || Date::from_parts(m.peek(2)?.whole()?, m.peek(1)?.whole()?, top.whole()?);
        let date = from_parts().map_err(|error| with_serial_hint(error, top))?;
        return m.state.replace(3, [date.into()]);
    }
    let cx = &m.context();
    let dates = each(cx, top, &|value| {
        let date = match value {
            Value::Date(date) => Some(Date::Day(date.day())),
            Value::Text(text) => spelled_date(cx, text)?,
            _ => None,
        };
        let error = || with_serial_hint(value.type_error("a date such as \"2026-12-21\""), value);
        date.map(Value::from).ok_or_else(error)
    })?;
    m.state.replace(1, [dates])
}

/// The date that text spells, as a literal or in one of the ways that tables have.
pub fn spelled_date(cx: &Context, text: &str) -> Result<Option<Date>> {
    let text = text.trim();
    // Databases and logs put a space before the time, and often another before the offset.
    if let Some(date) = Date::parse(&text.replacen(' ', "T", 1).replacen(' ', "", 1))? {
        return Ok(Some(date));
    }
    table::iso_date(text, cx.host.row())?.map_or(Ok(None), |iso| Date::parse(&iso))
}

/// What `CONVERT` does with a date.
pub fn in_zone(cx: &Context, date: &Date, zone: &TimeZone, name: &Value) -> Result<Value> {
    let (converted, name) = (date.in_zone(zone)?, name.as_text()?);
    if !date.has_zone() && !zone::is_local(name) {
        let message = format!(
            "{date} has no zone, so it is taken as the time in {name}; if it is your own time, convert it to \"local\" first"
        );
        cx.host.warn(Warning::new(Cause::DateWithNoZone, message));
    }
    Ok(converted.into())
}

fn unix_time(cx: &Context, date: &Date) -> Result<Value> {
    let nanoseconds = date.timestamp(cx)?.as_nanosecond();
    Ok(Real::from_rational(Rational::from_signeds(nanoseconds, 1_000_000_000)).into())
}

fn from_unix(cx: &Context, value: &Value) -> Result<Value> {
    let mut time = value.quantity()?.into_owned();
    if time.unit.is_none() {
        time = Quantity::new(time.number, units::built_in("s"), cx)?;
    }
    let date = Date::from_unix(Duration::of(&time, cx)?.nanoseconds().unwrap_or(i128::MAX));
    let hint = "a timestamp in milliseconds needs its unit, as in `1797811200000_ms`";
    date.map(Value::from).map_err(|error: Error| error.with_hint(hint))
}
