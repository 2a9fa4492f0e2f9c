//! Making dates, and taking them apart.

use jiff::tz::TimeZone;
use malachite::Rational;

use super::units::unit_of;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::Real;
use crate::engine::table;
use crate::engine::time::{self, Date, zone};
use crate::engine::units::{self, Quantity};
use crate::engine::value::{Duration, Value};
use crate::engine::vm::Run::{Binary, Constant, Direct, Ternary, Unary};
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
            "TOMORROW",
            "-- date",
            "the day after today",
            &["TOMORROW TODAY - ⇒ 1_d"],
            Constant(|cx| days_from_today(cx, 1)),
        )
        .effects(Effects::CLOCK)
        .related("TODAY"),
        word(
            "YESTERDAY",
            "-- date",
            "the day before today",
            &["YESTERDAY TODAY - ⇒ -1_d"],
            Constant(|cx| days_from_today(cx, -1)),
        )
        .effects(Effects::CLOCK)
        .related("TODAY"),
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
            "ATTIME",
            "date time -- date",
            "the same day at a time of day",
            &["2026-12-21 14:30 ATTIME ⇒ 2026-12-21T14:30"],
            Binary(|cx, date, time| pairs(cx, date, time, &at_time)),
        )
        .terms("time of day, o'clock")
        .related("ATZONE"),
        word(
            "ATZONE",
            "date zone -- date",
            "the instant at which a zone's clocks show a date and time",
            &["2026-12-21T14:30 \"JST\" ATZONE ⇒ 2026-12-21T14:30:00+09:00"],
            Binary(|cx, date, name| pairs(cx, date, name, &|date, name| at_zone(cx, date, name))),
        )
        .effects(Effects::CLOCK)
        .related("CONVERT ATTIME"),
        word(
            "NEXTDAY",
            "date name -- date",
            "the first day after a date that is this day of the week",
            &["2026-12-21 \"Friday\" NEXTDAY ⇒ 2026-12-25"],
            Binary(|cx, date, name| pairs(cx, date, name, &next_day)),
        )
        .related("WEEKDAY"),
        word(
            "BETWEEN",
            "first last unit -- time",
            "the time from one date to another in a unit, with months and years by the calendar",
            &[
                "1993-03-01 2026-03-01 \"yr\" BETWEEN ⇒ 33_yr",
                "2026-02-01 2026-02-15 1_mo BETWEEN ⇒ 0.5_mo",
            ],
            Ternary(|cx, first, last, unit| {
                let one = Quantity { number: 1.into(), unit: unit_of(cx, unit)? };
                if !time::is_time(&one, cx) {
                    return Err(unit.type_error("a unit of time"));
                }
                pairs(cx, first, last, &|first, last| {
                    let count = last.as_date()?.count_since(first.as_date()?, &one, cx)?;
                    Ok(one.with(Real::from_rational(count)).into())
                })
            }),
        )
        .terms("age, days until, date difference")
        .elsewhere("spreadsheets DATEDIF"),
        word(
            "YEAR",
            "date -- n",
            "a date's year",
            &["2026-12-21 YEAR ⇒ 2026"],
            Unary(|cx, date| part(cx, date, |date| date.day().year().into())),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .traits(Traits::READS_DATES),
        word(
            "MONTH",
            "date -- n",
            "a date's month, from 1 to 12",
            &["2026-12-21 MONTH ⇒ 12"],
            Unary(|cx, date| part(cx, date, |date| date.day().month().into())),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .traits(Traits::READS_DATES),
        word(
            "DAY",
            "date -- n",
            "a date's day of the month",
            &["2026-12-21 DAY ⇒ 21"],
            Unary(|cx, date| part(cx, date, |date| date.day().day().into())),
        )
        .traits(Traits::OLDER_THAN_UNIT)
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
        .traits(Traits::OLDER_THAN_UNIT)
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

fn days_from_today(cx: &Context, days: i64) -> Result<Value> {
    let days = Quantity { number: days.into(), unit: units::built_in("d") };
    Ok(Date::Day(cx.host.now()?.date()).plus(&days, cx)?.into())
}

fn at_time(date: &Value, time: &Value) -> Result<Value> {
    let Value::Duration(time) = time else {
        return Err(time.type_error("a time of day such as 14:30"));
    };
    Ok(date.as_date()?.at_time(time.nanoseconds().unwrap_or(i128::MAX))?.into())
}

fn at_zone(cx: &Context, date: &Value, name: &Value) -> Result<Value> {
    let (clock, name) = (Date::Local(date.as_date()?.clock()), name.as_text()?);
    let instant = clock.in_zone(&zone::find(name, cx)?)?;
    zone::warn_of_season(name, &instant, cx);
    Ok(instant.into())
}

fn next_day(date: &Value, name: &Value) -> Result<Value> {
    let weekday = time::weekday_named(name.as_text()?);
    let weekday = weekday.ok_or_else(|| name.type_error("a day of the week such as \"Friday\""))?;
    Ok(date.as_date()?.next_weekday(weekday)?.into())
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
    if let Some(date) = Date::parse(&as_literal(text))? {
        return Ok(Some(date));
    }
    if let Some((clock, name)) = text.rsplit_once(' ').filter(|(clock, _)| clock.contains(':'))
        && let Some(clock @ Date::Local(_)) = Date::parse(&as_literal(clock))?
        && zone::is_known(name)
    {
        return clock.in_zone(&zone::find(name, cx)?).map(Some);
    }
    table::iso_date(text, cx.host.row())?.map_or(Ok(None), |iso| Date::parse(&iso))
}

/// A date that starts with its year, as a literal. Databases and logs put a space before the time
/// and the offset, and leave out an offset's minutes or all the signs.
fn as_literal(text: &str) -> String {
    let shape: String =
        text.chars().take(32).map(|it| if it.is_ascii_digit() { '0' } else { it }).collect();
    let digits = || text.replace(|it: char| !it.is_ascii_digit(), "");
    let day = |digits: &str| format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..8]);
    match &*shape {
        "00000000" | "0000.00.00" | "0000.00.00." | "0000. 00. 00." => day(&digits()),
        "00000000T000000" | "00000000T000000Z" => {
            format!("{}T{}:{}:{}", day(text), &text[9..11], &text[11..13], &text[13..])
        }
        _ => {
            let text = text.replacen(' ', "T", 1).replacen(' ', "", 1);
            let hours = text.rsplit_once(['+', '-']).filter(|(clock, _)| clock.contains(':'));
            let is_short = hours.is_some_and(|(_, hours)| hours.len() == 2);
            if is_short { text + ":00" } else { text }
        }
    }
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
    zone::warn_of_season(name, &converted, cx);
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
