//! Reading a number in a formula, with its unit. This finds where a literal ends; the RPN reader
//! says what it is, so a new kind of literal works here too.

use std::cmp::Ordering;

use super::conversions::temperature_letter;
use super::cursor::continues_name;
use super::facts::Likeness;
use super::money::amount_before;
use super::numerals::{date_end, fraction, joined_numerals_end, numeral_end, starts_number};
use super::operators::{Infix, MINUS_SIGNS};
use super::parser::Parser;
use super::phrases::is_at_keyword;
use super::symbols::is_letter;
use super::tree::{Kind, Link, Node};
use super::unit::UnitText;
use crate::engine::error::{Error, Result, Suggestion};
use crate::engine::guard::with_digits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::source::Span;
use crate::engine::syntax::{hint, token};
use crate::engine::units::{self, Quantity};
use crate::engine::value::{Symbol, UnitName, Value};
use crate::engine::warning::{Cause, Warning};

const PRIMES: [&str; 3] = ["'", "′", "’"];
const DOUBLE_PRIMES: [&str; 5] = ["\"", "″", "”", "''", "’’"];

/// What the part before a number makes of the primes after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    None,
    /// `5'`
    Feet,
    /// `30°`
    Angle,
}

impl<'a> Parser<'a> {
    /// A number, a quantity, or a sum of quantities such as `5 ft 3 in`.
    pub(super) fn number(&mut self) -> Result<Node> {
        let (mut first, mut links) = (self.single_number(Previous::None)?, Vec::<Link>::new());
        while matches!(first.kind, Kind::Quantity(..)) && starts_number(self.cursor.past_spaces()) {
            let before = self.cursor;
            let last = links.last_mut().map_or(&mut first, |link| &mut link.operand);
            let previous = match before.before().ends_with(['\'', '′', '’']) {
                _ if last.measures("deg") => Previous::Angle,
                true => Previous::Feet,
                false => Previous::None,
            };
            self.cursor.skip_spaces();
            let mut operand = self.single_number(previous)?;
            read_minutes(last, &mut operand);
            if !has_smaller_unit(&operand, last) {
                self.cursor = before;
                break;
            }
            links.push(Link { operator: Infix::Add, span: operand.span, operand });
        }
        Ok(Node::chain(first, links))
    }

    /// `5∠30°` is `CIS` of its parts, because an angle with no `°` is in the unit that is set.
    fn polar(&mut self, size: &str, start: usize) -> Result<Node> {
        let (mut size, sign) = (self.literal(size, start)?, self.cursor.advance('∠'.len_utf8()));
        let angle_start = self.cursor.at;
        self.cursor.take(&MINUS_SIGNS);
        self.cursor = numeral_end(self.cursor);
        let number = self.cursor.text(self.cursor.since(angle_start));
        let angle = match self.cursor.take(&['°']) {
            Some(_) => self.quantity(number, "°", Vec::new(), angle_start)?,
            None => self.literal(number, angle_start)?,
        };
        if let Some(unit) = self.unit_after_underscore() {
            size = self.quantity(self.cursor.text(size.span), unit, Vec::new(), start)?;
        }
        let kind = Kind::Call(Symbol::new("CIS"), sign, vec![size, angle]);
        Ok(Node { kind, span: self.cursor.since(start) })
    }

    fn unit_after_underscore(&mut self) -> Option<&'a str> {
        self.cursor.take(&['_'])?;
        let unit = self.cursor;
        match UnitText::read(unit, false) {
            Some(read) => self.cursor = read.end,
            // The reader of quantities knows the nearest names.
            None => _ = self.cursor.take_while(continues_name),
        }
        Some(unit.text(self.cursor.since(unit.at)))
    }

    fn single_number(&mut self, previous: Previous) -> Result<Node> {
        let start = self.cursor.at;
        if let Some(end) = date_end(self.cursor) {
            self.cursor = end;
            return self.literal(self.cursor.text(end.since(start)), start);
        }
        self.check_date_or_arithmetic();
        let number = self.numeral();
        self.check_end_of_digits(start)?;
        let number = self.scaled(number, false);
        if self.cursor.peek() == Some('∠') {
            return self.polar(&number, start);
        }
        match self.cursor.name() {
            axis @ ("i" | "j" | "k") if self.hidden_units.hide(axis, false) => {
                return self.literal(&number, start);
            }
            "i" => return self.imaginary(&number, start),
            axis @ ("j" | "k") => {
                let span = self.cursor.advanced(1).since(start);
                let (message, likelier) = hint::quaternion(&number, axis);
                self.doubt(message.clone(), span, likelier);
                let (name, span) = (Symbol::new(axis), self.cursor.advance(1));
                let value = self.value(&format!("{number}{axis}"), span)?;
                let suggestion = Suggestion { wrong: axis.to_owned(), right: format!("*{axis}") };
                let kind =
                    Kind::Quantity(value, vec![UnitName { name, span, message, suggestion }]);
                return Ok(Node { kind, span: self.cursor.since(start) });
            }
            _ => {}
        }
        let implied = self.unit_after_underscore().or_else(|| self.take_primes(previous));
        if let Some(unit) = implied.or_else(|| self.take_temperature_letter()) {
            return self.quantity(&number, unit, Vec::new(), start);
        }
        let Some(unit) = self.unit_here() else {
            return self.literal(&number, start);
        };
        self.note_unit(&unit);
        self.cursor = unit.end;
        self.quantity(&number, &unit.text(), unit.names_in(&number), start)
    }

    /// In `10^8 m/s` the unit is the power's, and not the exponent's.
    fn unit_here(&self) -> Option<UnitText<'a>> {
        let is_spaced = self.cursor.is_at_space();
        let is_hidden = |name: &Span| self.hidden_units.hide(self.cursor.text(*name), is_spaced);
        let unit =
            (!self.is_exponent).then(|| UnitText::after_number(self.cursor, !self.may_bind))?;
        unit.filter(|unit| !unit.names.iter().any(is_hidden))
    }

    /// Takes a number with no unit, and gives it as a literal.
    fn numeral(&mut self) -> String {
        let start = self.cursor.at;
        if let Some((end, fraction)) = fraction(self.cursor) {
            let text = end.text(end.since(start));
            if self.cursor.before().ends_with(['/', '^']) && text.contains(' ') {
                let message = format!(
                    "`{text}` is read as one mixed number; for two values, put an operator between them"
                );
                self.warnings.push(Warning::new(Cause::MixedNumber, message));
                self.facts.splits_fraction = true;
            }
            self.cursor = end;
            return fraction;
        }
        self.take_marked(amount_before).unwrap_or_else(|| {
            self.cursor = joined_numerals_end(self.cursor);
            self.cursor.text(self.cursor.since(start)).to_owned()
        })
    }

    fn check_date_or_arithmetic(&mut self) {
        let mut after = self.cursor;
        let run = after.take_while(|next| next.is_ascii_digit() || "/-".contains(next));
        let doubt = hint::date_or_arithmetic(run).filter(|_| after.peek() != Some('.'));
        if let Some((message, date)) = doubt {
            self.doubt(message, after.since(self.cursor.at), date);
        }
    }

    /// `10 min` looks like a quantity, and `10 MIN` like RPN.
    fn note_unit(&mut self, unit: &UnitText) {
        if self.sealed > 0 || !self.cursor.is_at_space() {
            return;
        }
        let text = self.cursor.text(unit.end.since(self.cursor.past_spaces().at));
        self.facts.spaced_units.push(Symbol::new(self.cursor.past_spaces().name()));
        match text.starts_with('$') {
            true => self.join_words(Likeness::Weak),
            false if text.contains(char::is_uppercase) => {}
            false => self.facts.likeness = self.facts.likeness.max(Likeness::Strong),
        }
    }

    /// The unit for the marks of `5'11"` and `30°15'20"`.
    fn take_primes(&mut self, previous: Previous) -> Option<&'static str> {
        let cursor = self.cursor;
        let past = |marks: &[&str]| {
            marks.iter().find(|mark| cursor.is_at(mark)).map(|mark| cursor.advanced(mark.len()))
        };
        let is_angle = previous == Previous::Angle;
        if let Some(end) = past(&DOUBLE_PRIMES) {
            // In RPN a quote after a number opens a string, and two primes are a word.
            let is_plain = end.past_spaces().name().is_empty() || is_at_keyword(end.past_spaces());
            let goes_on = end.is_at_space() && is_at_keyword(end.past_spaces());
            let is_mark =
                previous != Previous::None || goes_on || !cursor.rest().starts_with(['"', '\'']);
            self.cursor = Some(end).filter(|_| is_mark && is_plain)?;
            return Some(if is_angle { "arcsec" } else { "in" });
        }
        let Some(end) = past(&PRIMES) else {
            let is_bare = cursor
                .before()
                .trim_end_matches(|last: char| last.is_ascii_digit() || ".,".contains(last));
            let has_unit = || UnitText::after_number(cursor, false).is_some();
            let is_inches = previous == Previous::Feet && !is_bare.ends_with(' ') && !has_unit();
            return is_inches.then_some("in");
        };
        // At the end of a word of RPN, `5'` is a slip for `5 '`, which negates.
        let goes_on = end.past_spaces().peek().is_some() || !cursor.is_at("'");
        self.cursor = Some(end).filter(|_| is_angle || goes_on)?;
        Some(if is_angle { "arcmin" } else { "ft" })
    }

    /// In `100 F to C` there are no farads and no coulombs.
    fn take_temperature_letter(&mut self) -> Option<&'static str> {
        let letter = self.cursor.past_spaces();
        let (name, end) = (letter.name(), letter.advanced(letter.name().len()));
        let scale = temperature_letter(name).filter(|_| !self.cursor.is_variable(name))?;
        let keyword = self.conversion_here(end.past_spaces())?;
        let target = end.past_spaces().advanced(keyword.len()).past_spaces();
        let is_scale = match temperature_letter(target.name()) {
            Some(other) => other != scale && !target.advanced(1).is_at("/"),
            None => UnitText::read(target, false)
                .and_then(|unit| target.units().parse(&unit.text()).ok())
                .is_some_and(|unit| unit.has_dimension_of(&units::built_in("K"))),
        };
        self.cursor = Some(end).filter(|_| is_scale)?;
        Some(scale)
    }

    /// Gives a unit to a value that is no literal, as in `(3 + 4) km` and `10^8 m/s`.
    pub(super) fn with_unit(&mut self, value: Node, is_power: bool) -> Result<Node> {
        let (cursor, name) = (self.cursor, self.cursor.past_spaces().name());
        let ends_in_digit = is_power && cursor.before().ends_with(|last: char| last.is_numeric());
        let after = cursor.past_spaces().advanced(name.len()).past_spaces();
        let converts = matches!(name, "in" | "as")
            && !is_at_keyword(after)
            && after.peek().is_some_and(|next| !"+-*/^),".contains(next));
        let unit = (cursor.is_at_space() || ends_in_digit).then(|| self.unit_here()).flatten();
        let is_symbol = |name: Symbol| is_letter(name.text()) && !cursor.is_variable(name.text());
        let is_factor =
            || cursor.is_variable(name) || is_letter(name) && value.names().any(is_symbol);
        let start = cursor.past_spaces().at;
        if let Some(scale) = self.take_temperature_letter() {
            let one = self.quantity("1", scale, Vec::new(), start)?;
            return Ok(Node::call("UNIT", one.span, vec![value, one]));
        }
        let Some(unit) = unit.filter(|_| !converts && !is_factor()) else {
            return Ok(value);
        };
        self.cursor = unit.end;
        let is_lowercase = !name.contains(char::is_uppercase);
        self.join_words(if is_lowercase { Likeness::Weak } else { Likeness::None });
        if let Kind::Name(_) = value.kind {
            self.facts.respellings.push((value.span, format!("({})", cursor.text(value.span))));
        }
        let one = self.quantity("1", &unit.text(), unit.names_in("1"), start)?;
        Ok(Node::call("UNIT", one.span, vec![value, one]))
    }

    /// Refuses `1.2.3`, and `1,234` where a comma separates nothing.
    pub(super) fn check_end_of_digits(&mut self, start: usize) -> Result<()> {
        let is_stray = match self.cursor.peek() {
            Some('.') => !self.cursor.is_at(".."),
            Some(',') => !self.has_commas && self.cursor.advanced(1).is_at_digit(),
            _ => false,
        };
        if !is_stray {
            return Ok(());
        }
        self.cursor.take_while(|next| next.is_ascii_digit() || ".,".contains(next));
        Err(self.unreadable(self.cursor.since(start)))
    }

    /// A variable named `i` makes `2i` as doubtful as `2m`. Nobody means a product by `1i`.
    fn imaginary(&mut self, number: &str, start: usize) -> Result<Node> {
        let span = self.cursor.advance(1);
        let literal = self.literal(&format!("{number}i"), start)?;
        let (Kind::Literal(value), false) = (&literal.kind, number == "1") else {
            return Ok(literal);
        };
        let message = format!(
            "`i` is both a variable and the imaginary unit; write `{number}*i` for the variable, or `{number}*1i`"
        );
        let suggestion = Suggestion { wrong: "i".to_owned(), right: "*i".to_owned() };
        let names = vec![UnitName { name: Symbol::new("i"), span, message, suggestion }];
        Ok(Node { kind: Kind::Quantity(value.clone(), names), ..literal })
    }

    pub(super) fn quantity(
        &self,
        number: &str,
        unit: &str,
        names: Vec<UnitName>,
        start: usize,
    ) -> Result<Node> {
        let span = self.cursor.since(start);
        let value = self.value(&format!("{number}_{unit}"), span)?;
        Ok(Node { kind: Kind::Quantity(value, names), span })
    }

    pub(super) fn literal(&self, text: &str, start: usize) -> Result<Node> {
        let span = self.cursor.since(start);
        Ok(Node { kind: Kind::Literal(self.value(text, span)?), span })
    }

    fn value(&self, text: &str, span: Span) -> Result<Value> {
        let value = token::literal(text, self.cursor.literals())
            .map_err(|error| self.cursor.locate(error, span))?;
        value.ok_or_else(|| self.unreadable(span))
    }

    fn unreadable(&self, span: Span) -> Error {
        self.cursor.locate(hint::malformed(self.cursor.text(span)), span)
    }
}

/// In `2h30m` and `5m30s`, `m` is no metre.
fn read_minutes(larger: &mut Node, smaller: &mut Node) {
    let is_in = |part: &Node, names: &[&str]| {
        part.quantity().is_some_and(|it| names.contains(&&*it.unit.to_string()))
    };
    let part = if is_in(larger, &["h", "hr", "hrs"]) && is_in(smaller, &["m"]) {
        smaller
    } else if is_in(larger, &["m"]) && is_in(smaller, &["s", "sec"]) {
        larger
    } else {
        return;
    };
    if let Some(Quantity { number, .. }) = part.quantity().cloned() {
        let minutes = Quantity { number, unit: units::built_in("min") };
        part.kind = Kind::Quantity(minutes.into(), Vec::new());
    }
}

fn has_smaller_unit(part: &Node, previous: &Node) -> bool {
    let (Some(a), Some(b)) = (part.quantity(), previous.quantity()) else {
        return false;
    };
    a.with(1).compare(&b.with(1), &with_digits(DOUBLE_PRECISION)).is_ok_and(Ordering::is_lt)
}
