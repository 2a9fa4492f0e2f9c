//! Times of day and their zones, as people write them.

use super::cursor::Cursor;
use super::operators::{Infix, Precedence, Unary};
use super::parser::Parser;
use super::phrases::is_at_keyword;
use super::tree::{Kind, Link, Node};
use crate::engine::source::Span;
use crate::engine::time::zone;
use crate::engine::value::{Duration, Value};

/// Each has the hours that it adds.
const MERIDIEMS: [(&str, u32); 8] = [
    ("am", 0),
    ("pm", 12),
    ("AM", 0),
    ("PM", 12),
    ("a.m.", 0),
    ("p.m.", 12),
    ("A.M.", 0),
    ("P.M.", 12),
];
/// Each has its hour.
pub const NAMED_TIMES: [(&str, u32); 3] = [("noon", 12), ("midday", 12), ("midnight", 0)];

/// What else a time of day could be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OtherReading {
    /// `3:15pm` and `noon`.
    None,
    /// `5 pm`, in picometres.
    Length,
    /// `14:30`.
    Duration,
}

pub struct Clock<'a> {
    pub end: Cursor<'a>,
    /// Since midnight.
    pub time: Node,
    pub other_reading: OtherReading,
}

/// Two digits from 00 to 59, after a sign.
fn take_sixtieths(cursor: &mut Cursor, signs: &[char]) -> Option<u32> {
    let mut after = *cursor;
    after.take(signs)?;
    let count = Some(after.take_digits()).filter(|digits| digits.len() == 2)?.parse().ok()?;
    (count < 60).then(|| {
        *cursor = after;
        count
    })
}

pub fn clock_at(start: Cursor) -> Option<Clock> {
    let clock = |end: Cursor<'_>, seconds: u32| {
        let time = Duration::from_nanoseconds(i128::from(seconds) * 1_000_000_000).ok()?;
        Some(Node::literal(time, end.since(start.at)))
    };
    if let Some((end, hour)) =
        NAMED_TIMES.iter().find_map(|(it, hour)| Some((start.past_phrase(it)?, hour)))
    {
        return Some(Clock {
            end,
            time: clock(end, hour * 3600)?,
            other_reading: OtherReading::None,
        });
    }
    let mut end = start;
    let hour: u32 = Some(end.take_digits()).filter(|digits| digits.len() <= 2)?.parse().ok()?;
    let has_colon = end.is_at(":");
    let minutes = take_sixtieths(&mut end, &[':', '.']).unwrap_or(0) * 60;
    let within_hour = minutes + take_sixtieths(&mut end, &[':']).unwrap_or(0);
    let word = end.past_spaces();
    let meridiem = MERIDIEMS.iter().find(|(name, _)| word.rest().starts_with(name));
    let meridiem = meridiem.filter(|(name, _)| {
        word.name().len() <= 2 && !word.advanced(name.len()).is_at("(") && !word.is_variable(name)
    });
    let (hour, other_reading) = match meridiem {
        Some((name, added)) if (1..=12).contains(&hour) => {
            end = word.advanced(name.len());
            let is_length = !has_colon && matches!(*name, "am" | "pm");
            (hour % 12 + added, if is_length { OtherReading::Length } else { OtherReading::None })
        }
        None if has_colon && hour < 24 && !end.is_at(":") && !end.is_at(".") => {
            (hour, OtherReading::Duration)
        }
        _ => return None,
    };
    Some(Clock { end, time: clock(end, hour * 3600 + within_hour)?, other_reading })
}

/// The end and the name of a zone such as `PST`, `UTC+2` or `New York time`. If `is_sure`, any
/// words that are no unit will do, and the error is left to the word that looks them up.
pub fn zone_at(start: Cursor, is_sure: bool) -> Option<(Cursor, String)> {
    const MOST_WORDS: usize = 4;
    let first = start.name();
    if first.is_empty() || is_at_keyword(start) || start.is_variable(first) {
        return None;
    }
    let (mut ends, mut end) = (Vec::new(), start);
    while ends.len() < MOST_WORDS && !end.name().is_empty() && !is_at_keyword(end) {
        let is_offset = ["UTC", "GMT"].iter().any(|name| end.is_at(name));
        end.take_while(|next| next.is_alphabetic() || "/_".contains(next));
        if is_offset && end.rest().starts_with(['+', '-']) && end.advanced(1).is_at_digit() {
            end.advance(1);
            end.take_while(|next| next.is_ascii_digit() || next == ':');
        }
        ends.push(end);
        end = end.past_spaces();
    }
    let named = |end: &Cursor<'_>| start.text(end.since(start.at));
    let known = ends.iter().rfind(|end| zone::is_known(named(end)));
    let end = known.or(ends.last().filter(|_| is_sure && !start.units().is_unit(first)))?;
    Some((*end, named(end).to_owned()))
}

/// A time of day, today.
pub fn today_at(time: Node) -> Node {
    let span = time.span;
    Node::call("ATTIME", span, vec![Node::call("TODAY", span, Vec::new()), time])
}

impl Parser<'_> {
    /// Makes each `5 pm` a time of day, unless it is a factor or stands beside another length.
    pub(super) fn resolve_clocks(&mut self, value: &mut Node, is_length: bool) {
        if !self.may_have_clock {
            return;
        }
        match &mut value.kind {
            Kind::Quantity(..) => match self.clock_in(value.span) {
                Some(time) if !is_length => {
                    self.has_clock = true;
                    *value = today_at(time);
                }
                Some(_) => {
                    let text = self.cursor.text(value.span);
                    let (number, unit) = text.split_at(text.len() - "pm".len());
                    let literal = format!("{}_{unit}", number.trim_end());
                    self.facts.respellings.push((value.span, literal));
                }
                None => {}
            },
            Kind::Group(inner) => self.resolve_clocks(inner, is_length),
            Kind::Unary(operator, _, inner) => {
                let is_literal = matches!(inner.kind, Kind::Quantity(..));
                self.resolve_clocks(inner, is_length || is_literal && *operator != Unary::Not)
            }
            Kind::Chain(first, links) => self.resolve_clocks_in_chain(first, links, is_length),
            Kind::List(items) | Kind::Call(_, _, items) => {
                let is_length = is_length || items.iter().any(|item| self.has_length(item));
                items.iter_mut().for_each(|item| self.resolve_clocks(item, is_length));
            }
            _ => {}
        }
    }

    fn resolve_clocks_in_chain(&mut self, first: &mut Node, links: &mut [Link], is_length: bool) {
        let scales = |link: &Link| link.operator.precedence() >= Precedence::Product;
        let is_beside_length = is_length
            || self.has_length(first)
            || links.iter().any(|link| self.has_length(&link.operand));
        let is_first_a_factor = links.first().is_some_and(scales);
        let rest = links.iter_mut().map(|link| (scales(link), &mut link.operand));
        for (is_factor, operand) in [(is_first_a_factor, first)].into_iter().chain(rest) {
            // No time of day is a factor, but the time between two of them may be.
            let is_literal = matches!(operand.kind, Kind::Quantity(..));
            self.resolve_clocks(operand, if is_factor { is_literal } else { is_beside_length });
        }
    }

    /// The time of day that a quantity's text could be.
    fn clock_in(&self, span: Span) -> Option<Node> {
        let mut start = self.cursor;
        start.at = span.range().start;
        clock_at(start).filter(|clock| clock.end.at == span.range().end).map(|clock| clock.time)
    }

    fn has_length(&self, value: &Node) -> bool {
        match &value.kind {
            Kind::Quantity(..) => value.measures("m") && self.clock_in(value.span).is_none(),
            Kind::Name(name) => {
                matches!(self.cursor.cx.variable(*name), Some(Value::Quantity(it)) if it.unit.measures("m"))
            }
            Kind::Group(inner) | Kind::Unary(_, _, inner) => self.has_length(inner),
            Kind::Chain(first, links) => {
                let counts = |link: &&Link| link.operator != Infix::Divide;
                self.has_length(first)
                    || links.iter().filter(counts).any(|link| self.has_length(&link.operand))
            }
            _ => false,
        }
    }

    /// Whether the line around a word of RPN has another length, as in `5pm 3nm +`.
    pub(super) fn is_among_lengths(&self, word: Span) -> bool {
        const REACH: usize = 200;
        let (text, range) = (&self.cursor.source.text, word.range());
        let before = &text[text.ceil_char_boundary(range.start.saturating_sub(REACH))..range.start];
        let after = &text[range.end..text.floor_char_boundary(range.end + REACH)];
        let sides = [before.rsplit('\n').next(), after.split(['\n', '#']).next()];
        let mut names = sides.into_iter().flatten().flat_map(|it| it.split([' ', '"', '[', ']']));
        names.any(|name| {
            let name = name.trim_start_matches(|next: char| !next.is_alphabetic());
            !matches!(name, "am" | "pm")
                && self.cursor.units().parse(name).is_ok_and(|unit| unit.measures("m"))
        })
    }
}
