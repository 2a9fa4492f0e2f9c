//! Reading and writing dates in the form of ISO 8601, with the suffixes that RFC 9557 adds.

use std::fmt;

use jiff::civil::{DateTime, Time};
use jiff::tz::{Offset, TimeZone};

use super::date::{Date, out_of_range};
use super::zone;
use crate::engine::error::{Error, Result};

const DATE: &str = "0000-00-00";

/// Whether the text starts with this shape, in which `0` stands for any digit.
fn fits(text: &str, shape: &str) -> bool {
    let same = |(byte, wanted): (u8, u8)| byte == wanted || wanted == b'0' && byte.is_ascii_digit();
    text.len() >= shape.len() && text.bytes().zip(shape.bytes()).all(same)
}

/// The length of a `[Europe/Paris]` at the start of `after`, if it belongs to `word`.
pub fn zone_suffix_length(word: &str, after: &str) -> usize {
    let length = annotations_length(after);
    let has_time = || word.match_indices('T').any(|(at, _)| is_time_at(word, at));
    if length > 0 && has_time() { length } else { 0 }
}

fn is_time_at(word: &str, at: usize) -> bool {
    let date = at.checked_sub(DATE.len()).and_then(|start| word.get(start..));
    date.is_some_and(|date| fits(date, "0000-00-00T00:00"))
}

/// What is inside each of the suffixes that the text starts with, such as `[!Europe/Paris]`,
/// `[+01:00]` and `[u-ca=iso8601]`.
fn annotations(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let inside = text.strip_prefix('[')?;
        let end = inside.find(|next: char| !next.is_alphanumeric() && !"/_+-!=:".contains(next))?;
        let (inside, after) = inside.split_at(end);
        let name = inside.strip_prefix('!').unwrap_or(inside);
        let is_offset = name.len() == 6 && (fits(name, "+00:00") || fits(name, "-00:00"));
        let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
        text = after.strip_prefix(']').filter(|_| is_offset || is_name)?;
        Some(inside)
    })
}

/// The length of the suffixes that the text starts with.
pub fn annotations_length(text: &str) -> usize {
    annotations(text).map(|inside| inside.len() + 2).sum()
}

/// The zone among a literal's suffixes. A tag that walc can't honour is an error only if a `!`
/// says that it matters.
fn annotated_zone(suffixes: &str) -> Result<Option<&str>> {
    let mut zone = None;
    for (index, inside) in annotations(suffixes).enumerate() {
        let name = inside.strip_prefix('!').unwrap_or(inside);
        match name.split_once('=') {
            None if index == 0 => zone = Some(name),
            None => {
                return Err(Error::failed(format!(
                    "the zone `[{inside}]` must be the first suffix"
                )));
            }
            Some(("u-ca", "iso8601" | "gregory")) => {}
            Some(_) if name == inside => {}
            Some(_) => {
                return Err(Error::failed(format!("walc can't honour the suffix `[{inside}]`")));
            }
        }
    }
    Ok(zone)
}

/// The fields of a literal, which are not yet known to be in range.
struct Fields<'a> {
    date: [i64; 3],
    /// Hours, minutes, seconds and nanoseconds.
    time: Option<[i64; 4]>,
    offset: Option<&'a str>,
    suffixes: &'a str,
}

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn take(&mut self, shape: &str) -> Option<&'a str> {
        let (taken, rest) = fits(self.0, shape).then(|| self.0.split_at(shape.len()))?;
        self.0 = rest;
        Some(taken)
    }

    /// The number in a shape such as `:00`.
    fn number(&mut self, shape: &str) -> Option<i64> {
        self.take(shape)?.trim_start_matches(['-', ':', 'T']).parse().ok()
    }

    fn nanoseconds(&mut self) -> Option<i64> {
        if self.take(".").is_none() {
            return Some(0);
        }
        let digits = self.0.bytes().take_while(u8::is_ascii_digit).count();
        Some(self.number("000000000".get(..digits)?)? * 10_i64.pow(9 - digits as u32))
    }

    fn fields(mut self) -> Option<Fields<'a>> {
        let date = [self.number("0000")?, self.number("-00")?, self.number("-00")?];
        let mut fields = Fields { date, time: None, offset: None, suffixes: "" };
        if let Some(hour) = self.number("T00") {
            let (minute, second) = (self.number(":00")?, self.number(":00"));
            let nanosecond = if second.is_some() { self.nanoseconds()? } else { 0 };
            fields.time = Some([hour, minute, second.unwrap_or(0), nanosecond]);
            let offsets = ["Z", "+00:00:00", "-00:00:00", "+00:00", "-00:00", "+0000", "-0000"];
            fields.offset = offsets.iter().find_map(|shape| self.take(shape));
            (fields.suffixes, self.0) = self.0.split_at(annotations_length(self.0));
        }
        self.0.is_empty().then_some(fields)
    }
}

impl Date {
    /// `None` means that the text doesn't look like a date.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        Scanner(text).fields().map(|fields| fields.date(false)).transpose()
    }

    /// Zones and their rules change. A session must open all the same, so it keeps the instant.
    pub fn parse_saved(text: &str) -> Result<Option<Self>> {
        Scanner(text).fields().map(|fields| fields.date(true)).transpose()
    }
}

impl Fields<'_> {
    fn date(self, is_saved: bool) -> Result<Date> {
        let [year, month, day] = self.date;
        let date = Date::from_parts(year, month, day)?;
        let Some([hour, minute, second, nanosecond]) = self.time else {
            return Ok(date);
        };
        let time = Time::new(hour as i8, minute as i8, second as i8, nanosecond as i32);
        let clock = date.day().to_datetime(time.map_err(|_| {
            Error::failed(format!("there is no time {hour:02}:{minute:02}:{second:02}"))
                .with_hint("a day runs from 00:00:00 to 23:59:59")
        })?);
        match (self.offset, annotated_zone(self.suffixes)?) {
            (None, None) => Ok(Date::Local(clock)),
            (None, Some(name)) => Date::Local(clock).in_zone(&zone::named(name)?),
            (Some(offset), name) => instant(clock, offset, name, is_saved),
        }
    }
}

fn instant(clock: DateTime, written: &str, name: Option<&str>, is_saved: bool) -> Result<Date> {
    let offset = zone::offset(written).ok_or_else(|| {
        Error::failed(format!("there is no offset {written}"))
            .with_hint("offsets run from -23:59 to +23:59")
    })?;
    let timestamp = offset.to_timestamp(clock).map_err(|_| out_of_range())?;
    let zone = match name.map(zone::named) {
        Some(zone) if zone.is_ok() || !is_saved => zone?,
        _ => TimeZone::fixed(offset),
    };
    if zone.to_offset(timestamp) != offset && written != "Z" && !is_saved {
        let right = zone.to_offset(zone::resolve(clock, &zone)?);
        let (clock, name) = (Date::Local(clock), name.unwrap_or_default());
        let message = format!("at {clock} the offset in {name} is {}", OffsetText(right));
        let error = Error::failed(message).with_hint(format!("write `{clock}[{name}]`"));
        return Err(error.suggesting(format!("{written}["), "["));
    }
    Date::instant(timestamp, &zone)
}

/// An offset as in `+01:00`.
pub(super) struct OffsetText(pub Offset);

impl fmt::Display for OffsetText {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0.is_negative() { '-' } else { '+' }, self.0.seconds().abs());
        write!(formatter, "{sign}{:02}:{:02}", size / 3600, size / 60 % 60)?;
        // Before standard time, a city kept the time of its own meridian.
        match size % 60 {
            0 => Ok(()),
            seconds => write!(formatter, ":{seconds:02}"),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Day(day) => write!(formatter, "{day}"),
            Self::Local(clock) if clock.second() == 0 && clock.subsec_nanosecond() == 0 => {
                write!(formatter, "{}T{:02}:{:02}", clock.date(), clock.hour(), clock.minute())
            }
            Self::Local(clock) => write!(formatter, "{clock}"),
            // Other programs read an instant by RFC 3339, which requires the seconds.
            Self::Instant(instant) => {
                let (clock, offset) = (instant.datetime(), OffsetText(instant.offset()));
                match instant
                    .time_zone()
                    .iana_name()
                    .filter(|name| !matches!(*name, "UTC" | "Etc/UTC"))
                {
                    Some(name) => write!(formatter, "{clock}{offset}[{name}]"),
                    None if instant.offset().is_zero() => write!(formatter, "{clock}Z"),
                    None => write!(formatter, "{clock}{offset}"),
                }
            }
        }
    }
}
