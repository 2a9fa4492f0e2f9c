//! Dates as people write them: `14 Feb 2026`, `next Friday 9am`, `days until March 3rd`.

use super::clock::{Clock, NAMED_TIMES, OtherReading, clock_at, today_at, zone_at};
use super::cursor::Cursor;
use super::facts::Likeness;
use super::numerals::date_end;
use super::operators::{Infix, Precedence};
use super::parser::Parser;
use super::tree::{Kind, Link, Node};
use crate::engine::error::Result;
use crate::engine::source::Span;
use crate::engine::time::{self, Date};
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;

/// What `next` and `last` move by.
const PERIODS: [(&str, &str); 3] = [("week", "wk"), ("month", "mo"), ("year", "yr")];
/// What the time between two dates is counted in. The empty unit counts business days.
const COUNTS: [(&str, &str); 11] = [
    ("seconds", "s"),
    ("minutes", "min"),
    ("hours", "h"),
    ("days", "d"),
    ("weeks", "wk"),
    ("months", "mo"),
    ("years", "yr"),
    ("workdays", ""),
    ("weekdays", ""),
    ("business days", ""),
    ("working days", ""),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Interval {
    Until,
    Since,
    /// With the word between its two ends.
    Both(&'static str),
}

const INTERVALS: [(&str, Interval); 6] = [
    ("until", Interval::Until),
    ("till", Interval::Until),
    ("to", Interval::Until),
    ("since", Interval::Since),
    ("between", Interval::Both("and")),
    ("from", Interval::Both("to")),
];

/// Whether a line that is only this name is worth reading as a formula.
pub fn is_date_word(name: &str) -> bool {
    time::weekday_named(name).is_some() || NAMED_TIMES.iter().any(|(own, _)| *own == name)
}

fn word(name: &str, span: Span) -> Node {
    Node::call(name, span, Vec::new())
}

fn moved(date: Node, count: i64, unit: &'static str) -> Node {
    let (span, time) = (date.span, Quantity { number: count.into(), unit: units::built_in(unit) });
    Node::binary(date, Infix::Add, span, Node::literal(time, span))
}

fn take_month(cursor: &mut Cursor) -> Option<i64> {
    let name = cursor.name();
    let month = time::month_named(name).filter(|_| !cursor.is_variable(name))?;
    cursor.advance(name.len());
    Some(month)
}

/// `3` or `3rd`.
fn take_day(cursor: &mut Cursor) -> Option<i64> {
    let day = Some(cursor.take_digits()).filter(|digits| digits.len() <= 2)?.parse().ok()?;
    if let "st" | "nd" | "rd" | "th" = cursor.name() {
        cursor.advance(2);
    }
    let is_longer = cursor.rest().starts_with([':', '/', '.']) || !cursor.name().is_empty();
    (!is_longer).then_some(day)
}

/// The end of a day of a month, its month, its day and perhaps its year.
fn spelled_day(start: Cursor) -> Option<(Cursor, i64, i64, Option<i64>)> {
    let (mut end, mut joint) = (start, ',');
    let (month, day) = if start.is_at_digit() {
        let day = take_day(&mut end)?;
        joint = end.take(&['-']).map_or(',', |_| '-');
        end = end.past_spaces();
        end = end.past_phrase("of").map_or(end, Cursor::past_spaces);
        (take_month(&mut end).filter(|_| !end.is_at("("))?, day)
    } else {
        let month = take_month(&mut end)?;
        end.take(&['.']);
        end = Some(end.past_spaces()).filter(|later| later.at > end.at)?;
        (month, take_day(&mut end)?)
    };
    let mut later = end;
    later.take(&[joint]);
    later.skip_spaces();
    let year =
        Some(later.take_digits()).filter(|digits| digits.len() == 4 && later.name().is_empty());
    match year.and_then(|year| year.parse().ok()) {
        Some(year) => Some((later, month, day, Some(year))),
        None => (joint != '-').then_some((end, month, day, None)),
    }
}

impl<'a> Parser<'a> {
    /// A date or a time of day in any form but a literal's, or the time between two dates.
    pub(super) fn date_phrase(&mut self) -> Result<Option<Node>> {
        let start = self.cursor;
        let value = match self.interval()? {
            Some(interval) => Some(interval),
            None => self.day_and_time()?,
        };
        if value.is_none() {
            self.cursor = start;
        }
        Ok(value.map(|value| Node { span: self.cursor.since(start.at), ..value }))
    }

    fn day_and_time(&mut self) -> Result<Option<Node>> {
        let start = self.cursor.at;
        if let Some((day, is_phrase)) = self.day()? {
            let later = self.cursor.past_spaces();
            let time = later.past_phrase("at").map_or(later, Cursor::past_spaces);
            let Some(clock) = clock_at(time).filter(|_| self.cursor.is_at_space()) else {
                return Ok(is_phrase.then_some(day));
            };
            let is_rpn = clock.other_reading == OtherReading::Duration;
            self.join_words(if is_rpn { Likeness::Strong } else { Likeness::Certain });
            self.cursor = clock.end;
            let zone = self.take_zone(true);
            return self.at_time(Some(day), clock.time, zone, start).map(Some);
        }
        let Some(Clock { end, time, other_reading }) = clock_at(self.cursor) else {
            return Ok(None);
        };
        if self.may_bind && !self.cursor.is_at_digit() {
            return Ok(None);
        }
        self.cursor = end;
        let zone = self.take_zone(other_reading != OtherReading::Duration);
        let day = self.day_after_time()?;
        let zone = zone.or_else(|| day.as_ref().and_then(|_| self.take_zone(true)));
        if zone.is_none()
            && day.is_none()
            && other_reading != OtherReading::None
            && !self.is_before_zone()
        {
            self.may_have_clock |= other_reading == OtherReading::Length;
            return Ok(None);
        }
        if self.cursor.text(self.cursor.since(start)).contains(' ') {
            let is_rpn = other_reading == OtherReading::Duration && zone.is_none();
            self.join_words(if is_rpn { Likeness::Weak } else { Likeness::Certain });
        }
        self.at_time(day, time, zone, start).map(Some)
    }

    fn day_after_time(&mut self) -> Result<Option<Node>> {
        let (before, later) = (self.cursor, self.cursor.past_spaces());
        self.cursor = later.past_phrase("on").map_or(later, Cursor::past_spaces);
        let day = if before.is_at_space() { self.day()? } else { None };
        if day.is_none() {
            self.cursor = before;
        }
        Ok(day.map(|(day, _)| day))
    }

    /// Whether `to` and a zone come next.
    fn is_before_zone(&self) -> bool {
        let later = self.cursor.past_spaces();
        let target = self.conversion_here(later).map(|it| later.advanced(it.len()).past_spaces());
        target.is_some_and(|target| zone_at(target, false).is_some())
    }

    /// The zone in `9am PST` and `9am in New York`.
    fn take_zone(&mut self, is_surely_a_time: bool) -> Option<(Span, String)> {
        let later = Some(self.cursor.past_spaces()).filter(|later| later.at > self.cursor.at)?;
        let (start, is_sure) = match later.name() {
            "in" => (later.advanced(2).past_spaces(), is_surely_a_time),
            _ => (later, false),
        };
        let (end, name) = zone_at(start, is_sure)?;
        self.cursor = end;
        Some((end.since(start.at), name))
    }

    fn at_time(
        &mut self,
        day: Option<Node>,
        time: Node,
        zone: Option<(Span, String)>,
        start: usize,
    ) -> Result<Node> {
        let span = self.cursor.since(start);
        let Some((place, name)) = zone else {
            self.has_clock = true;
            return Ok(match day {
                Some(day) => Node::call("ATTIME", span, vec![day, time]),
                None => today_at(time),
            });
        };
        let zone = Node::literal(Value::text(&*name)?, place);
        // With no day, it is the day that it is there.
        let day = day.unwrap_or_else(|| {
            let kind = Kind::Convert(Box::new(word("NOW", span)), place, name);
            Node::call("DATE", span, vec![Node { kind, span }])
        });
        let clock = Node::call("ATTIME", span, vec![day, time]);
        Ok(Node::call("ATZONE", place, vec![clock, zone]))
    }

    /// A day, and whether it is a phrase. If not, it is a literal or a word, which only a time
    /// of day makes into one.
    fn day(&mut self) -> Result<Option<(Node, bool)>> {
        let start = self.cursor;
        if let Some(end) = date_end(start).filter(|end| end.at - start.at == "2026-12-21".len()) {
            self.cursor = end;
            return Ok(Some((self.literal(start.text(end.since(start.at)), start.at)?, false)));
        }
        let named = |name| Some((name, start.past_phrase(name)?));
        if let Some((name, end)) = ["TODAY", "TOMORROW", "YESTERDAY"].into_iter().find_map(named) {
            self.cursor = end;
            return Ok(Some((word(name, end.since(start.at)), false)));
        }
        let day = match spelled_day(start) {
            // `DEC 12` is a call of that word.
            Some((.., None)) if start.name() == "DEC" => None,
            Some((end, month, day, year)) => Some(self.calendar_day(end, month, day, year)?),
            None => self.relative_day()?,
        };
        Ok(day.map(|day| (day, true)))
    }

    fn calendar_day(
        &mut self,
        end: Cursor<'a>,
        month: i64,
        day: i64,
        year: Option<i64>,
    ) -> Result<Node> {
        const LEAP_YEAR: i64 = 2000;
        let span = end.since(self.cursor.at);
        // `25 DEC` and `8 oct` are RPN too.
        let text = self.cursor.text(span);
        let (has_lowercase, has_uppercase) =
            (text.contains(char::is_lowercase), text.contains(char::is_uppercase));
        // Where `dec 25` was a formula, it was 24. It stays a formula.
        let is_call = text.get(.."dec ".len()) == Some("dec ");
        match year {
            None if is_call => self.facts.has_spaced_operator |= self.open == 0,
            None if !has_lowercase => self.join_words(Likeness::None),
            None if !has_uppercase => self.join_words(Likeness::Strong),
            _ => self.join_words(Likeness::Certain),
        }
        self.cursor = end;
        match (year, Date::from_parts(year.unwrap_or(LEAP_YEAR), month, day)) {
            (Some(_), date) => Ok(Node::literal(date.map_err(|it| end.locate(it, span))?, span)),
            (None, _) => {
                let year = Node::call("YEAR", span, vec![word("TODAY", span)]);
                let [month, day] = [month, day].map(|part| Node::literal(part, span));
                self.yearless = Some(span);
                Ok(Node::call("DATE", span, vec![year, month, day]))
            }
        }
    }

    /// `next Friday` is the first after today, and a lone `Friday` may be today.
    fn relative_day(&mut self) -> Result<Option<Node>> {
        let start = self.cursor;
        let directions = [("next", 1), ("this", 0), ("last", -1)];
        let spelled = |&(name, sign)| Some((start.past_phrase(name)?.past_spaces(), sign));
        let (at, sign) = directions.iter().find_map(spelled).unwrap_or((start, 0));
        let (name, is_alone) = (at.name(), at.at == start.at);
        let end = at.advanced(name.len());
        let (span, period) = (end.since(start.at), PERIODS.iter().find(|it| at.is_at(it.0)));
        let is_full = name.len() > "Thurs".len() && !self.may_bind && !end.is_at("(");
        let weekday = time::weekday_named(name).filter(|_| is_full || !is_alone);
        let day = match (period.filter(|_| sign != 0), weekday) {
            (None, None) => return Ok(None),
            _ if at.is_variable(name) => return Ok(None),
            (Some((_, unit)), _) => moved(word("TODAY", span), sign, unit),
            (_, Some(_)) => {
                let eve = moved(word("TODAY", span), [-8, -1, 0][(sign + 1) as usize], "d");
                let name = Node::literal(Value::text(name)?, span);
                Node::call("NEXTDAY", span, vec![eve, name])
            }
        };
        self.join_words(Likeness::Weak);
        self.cursor = end;
        Ok(Some(day))
    }

    /// `days until`, `days since`, `days between a and b` and `days from a to b`.
    fn interval(&mut self) -> Result<Option<Node>> {
        let start = self.cursor;
        let counted = |&(name, unit)| Some((start.past_phrase(name)?.past_spaces(), unit));
        let Some((later, unit)) = COUNTS.iter().find_map(counted) else {
            return Ok(None);
        };
        let spelled = |&(name, interval)| Some((later.past_phrase(name)?, interval));
        let Some((end, interval)) = INTERVALS.iter().find_map(spelled) else {
            return Ok(None);
        };
        self.cursor = end;
        self.facts.likeness = Likeness::Certain;
        let span = end.since(start.at);
        let now = || word(if let "s" | "min" | "h" = unit { "NOW" } else { "TODAY" }, span);
        let date = self.end_of_interval()?;
        let (first, last) = match interval {
            Interval::Until => (now(), self.nearest(date, Infix::Less, 1)),
            Interval::Since => (self.nearest(date, Infix::Greater, -1), now()),
            Interval::Both(joint) => {
                let Some(end) = self.cursor.past_spaces().past_phrase(joint) else {
                    let lead = start.text(span);
                    let message = format!("`{lead}` wants two dates, with `{joint}` between them");
                    return Err(start.error(message, span));
                };
                self.cursor = end;
                (date, self.end_of_interval()?)
            }
        };
        let count = match unit {
            "" => Node::call("WORKDAYS", span, vec![first, last]),
            _ => {
                let unit = Quantity { number: 1.into(), unit: units::built_in(unit) };
                Node::call("BETWEEN", span, vec![first, last, Node::literal(unit, span)])
            }
        };
        Ok(Some(match interval == Interval::Both("and") {
            true => Node::call("ABS", span, vec![count]),
            false => count,
        }))
    }

    fn end_of_interval(&mut self) -> Result<Node> {
        self.nested(|parser| parser.binding(Precedence::Sum))
    }

    /// A day with no year is the coming one after `until`, and the past one after `since`.
    fn nearest(&self, day: Node, is_wrong: Infix, years: i64) -> Node {
        if self.yearless != Some(day.span) {
            return day;
        }
        let span = day.span;
        let test = Node::binary(day.clone(), is_wrong, span, word("TODAY", span));
        Node::call("if", span, vec![test, moved(day.clone(), years, "yr"), day])
    }

    /// `3 days ago`.
    pub(super) fn take_ago(&mut self, time: Node) -> Node {
        let later = self.cursor.past_spaces();
        let Some(end) = later.past_phrase("ago").filter(|_| time.is_length_of_time()) else {
            return time;
        };
        self.cursor = end;
        let (whole, span) = (end.since(time.span.range().start), end.since(later.at));
        let is_in_days = time.terms().all(|it| it.quantity().is_some_and(time::is_in_days));
        let now = word(if is_in_days { "TODAY" } else { "NOW" }, span);
        let links = Link { operator: Infix::Subtract, span, operand: time }.by_calendar();
        Node { span: whole, ..Node::chain(now, links) }
    }
}
