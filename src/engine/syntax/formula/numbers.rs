//! Reading a number in a formula, with its unit. This finds where a literal ends; the RPN reader
//! says what it is, so a new kind of literal works here too.

use std::cmp::Ordering;

use super::cursor::{Cursor, continues_name};
use super::operators::{Infix, MINUS_SIGNS, is_keyword};
use super::parser::Parser;
use super::tree::{Expression, Kind, Link};
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::source::Span;
use crate::engine::syntax::pasted::{is_thin_space, joins_digits};
use crate::engine::syntax::{hint, token};
use crate::engine::units;
use crate::engine::value::{Symbol, UnitName, Value, is_name};

const VULGAR_FRACTIONS: [(char, u64, u64); 9] = [
    ('½', 1, 2),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('¼', 1, 4),
    ('¾', 3, 4),
    ('⅛', 1, 8),
    ('⅜', 3, 8),
    ('⅝', 5, 8),
    ('⅞', 7, 8),
];

/// The first words of units that are written as two.
#[rustfmt::skip]
const QUALIFIERS: &[&str] = &[
    "fl", "fluid", "sq", "square", "cu", "cubic", "deg", "degree", "degrees", "nautical", "light",
    "metric", "troy", "short", "long",
];

pub fn starts_number(cursor: Cursor) -> bool {
    match cursor.peek() {
        Some('.') => cursor.advanced(1).is_at_digit(),
        Some(first) => first.is_ascii_digit() || first == '~' || vulgar_fraction(cursor).is_some(),
        None => false,
    }
}

impl<'a> Parser<'a> {
    /// A number, a quantity, or a sum of quantities such as `5 ft 3 in`.
    pub(super) fn number(&mut self) -> Result<Expression> {
        let (first, mut links) = (self.single_number()?, Vec::<Link>::new());
        while matches!(first.kind, Kind::Quantity(..)) && starts_number(self.cursor.past_spaces()) {
            let before = self.cursor;
            self.cursor.skip_spaces();
            let operand = self.single_number()?;
            if !has_smaller_unit(&operand, links.last().map_or(&first, |link| &link.operand)) {
                self.cursor = before;
                break;
            }
            links.push(Link { operator: Infix::Add, span: operand.span, operand });
        }
        Ok(Expression::chain(first, links))
    }

    /// `5∠30°` is `CIS` of its parts, because an angle with no `°` is in the unit that is set.
    fn polar(&mut self, size: &str, start: usize) -> Result<Expression> {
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
        Ok(Expression { kind, span: self.cursor.since(start) })
    }

    fn unit_after_underscore(&mut self) -> Option<&'a str> {
        self.cursor.take(&['_'])?;
        let unit = self.cursor;
        match Unit::read(unit) {
            Some(read) => self.cursor = read.end,
            // The reader of quantities knows the nearest names.
            None => _ = self.cursor.take_while(continues_name),
        }
        Some(unit.text(self.cursor.since(unit.at)))
    }

    fn single_number(&mut self) -> Result<Expression> {
        let start = self.cursor.at;
        if let Some(end) = date_end(self.cursor) {
            self.cursor = end;
            return self.literal(self.cursor.text(end.since(start)), start);
        }
        let mut after = self.cursor;
        let run = after.take_while(|next| next.is_ascii_digit() || "/-".contains(next));
        if let Some(message) = hint::date_or_arithmetic(run).filter(|_| after.peek() != Some('.')) {
            self.doubt(message, after.since(start));
        }
        let number = match fraction(self.cursor) {
            Some((end, fraction)) => {
                self.cursor = end;
                fraction
            }
            None => {
                self.cursor = joined_numerals_end(self.cursor);
                self.cursor.text(self.cursor.since(start)).to_owned()
            }
        };
        self.check_end_of_digits(start)?;
        if self.cursor.peek() == Some('∠') {
            return self.polar(&number, start);
        }
        match self.cursor.name() {
            "i" => return self.imaginary(&number, start),
            axis @ ("j" | "k") => {
                let span = self.cursor.advanced(1).since(start);
                self.doubt(hint::quaternion(&number, axis), span);
                self.cursor.advance(1);
                return self.literal(&format!("{number}{axis}"), start);
            }
            _ => {}
        }
        if let Some(unit) = self.unit_after_underscore() {
            return self.quantity(&number, unit, Vec::new(), start);
        }
        let is_spaced = self.cursor.is_at_space();
        let is_hidden = |name: &Span| self.hidden_units.hide(self.cursor.text(*name), is_spaced);
        let unit = Unit::after_number(self.cursor).filter(|it| !it.names.iter().any(is_hidden));
        let Some(unit) = unit else {
            return self.literal(&number, start);
        };
        let text = self.cursor.text(unit.end.since(self.cursor.past_spaces().at));
        self.cursor = unit.end;
        self.quantity(&number, text, unit.names_in(&number, text), start)
    }

    /// Refuses `1.2.3`, and `1,234` where a comma separates nothing.
    fn check_end_of_digits(&mut self, start: usize) -> Result<()> {
        let is_stray = match self.cursor.peek() {
            Some('.') => true,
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
    fn imaginary(&mut self, number: &str, start: usize) -> Result<Expression> {
        let span = self.cursor.advance(1);
        let literal = self.literal(&format!("{number}i"), start)?;
        let (Kind::Literal(value), false) = (&literal.kind, number == "1") else {
            return Ok(literal);
        };
        let message = format!(
            "`i` is both a variable and the imaginary unit; write `{number}*i` for the variable, or `{number}*1i`"
        );
        let names = vec![UnitName { name: Symbol::new("i"), span, message }];
        Ok(Expression { kind: Kind::Quantity(value.clone(), names), ..literal })
    }

    fn quantity(
        &self,
        number: &str,
        unit: &str,
        names: Vec<UnitName>,
        start: usize,
    ) -> Result<Expression> {
        let span = self.cursor.since(start);
        let value = self.value(&format!("{number}_{unit}"), span)?;
        Ok(Expression { kind: Kind::Quantity(value, names), span })
    }

    pub(super) fn literal(&self, text: &str, start: usize) -> Result<Expression> {
        let span = self.cursor.since(start);
        Ok(Expression { kind: Kind::Literal(self.value(text, span)?), span })
    }

    fn value(&self, text: &str, span: Span) -> Result<Value> {
        let value = token::literal(text, self.cursor.literals())
            .map_err(|error| self.cursor.locate(error, span))?;
        value.ok_or_else(|| self.unreadable(span))
    }

    fn unreadable(&self, span: Span) -> Error {
        self.cursor.error(hint::malformed(self.cursor.text(span)), span)
    }
}

fn has_smaller_unit(part: &Expression, previous: &Expression) -> bool {
    match (&part.kind, &previous.kind) {
        (Kind::Quantity(Value::Quantity(a), _), Kind::Quantity(Value::Quantity(b), _)) => {
            let one = |quantity: &units::Quantity| quantity.with(1);
            one(a).compare(&one(b), &with_digits(DOUBLE_PRECISION)).is_ok_and(Ordering::is_lt)
        }
        _ => false,
    }
}

/// Digits, with the underscores and thin spaces that group them.
fn skip_digits(cursor: &mut Cursor, radix: u32) {
    while !cursor.take_while(|next| next.is_digit(radix)).is_empty() {
        let after = cursor.advanced_one();
        let joins = match cursor.peek() {
            Some('_') => after.peek().is_some_and(|next| next.is_digit(radix)),
            Some(next) => is_thin_space(next) && joins_digits(cursor.before(), after.rest()),
            None => false,
        };
        if joins {
            *cursor = after;
        }
    }
}

/// Where a plain numeral ends. It has no sign and no `/`, which are operators here.
fn numeral_end(mut cursor: Cursor) -> Cursor {
    let is_approximate = cursor.take(&['~']).is_some();
    if is_approximate {
        cursor.take(&MINUS_SIGNS);
        if let name @ ("inf" | "NaN") = cursor.name() {
            return cursor.advanced(name.len());
        }
    }
    let mut radix = 10;
    if let [b'0', prefix, next, ..] = cursor.rest().as_bytes()
        && b"xbotq".contains(&prefix.to_ascii_lowercase())
        && (next.is_ascii_hexdigit() || *next == b'_')
    {
        radix = if prefix.eq_ignore_ascii_case(&b'x') { 16 } else { 10 };
        cursor.advance(2);
        cursor.take(&['_']);
    }
    skip_digits(&mut cursor, radix);
    if cursor.take(&['.']).is_some() {
        skip_digits(&mut cursor, radix);
    }
    let suffix = |cursor: &mut Cursor, letters: &[char], signs: &[char]| {
        let mut after = *cursor;
        if after.take(letters).is_some() {
            after.take(signs);
            if !after.take_digits().is_empty() {
                *cursor = after;
            }
        }
    };
    suffix(&mut cursor, &['e', 'E'], &['+', '-', '−']);
    if is_approximate {
        suffix(&mut cursor, &['p'], &[]);
    }
    cursor
}

/// The same with what joins numerals into one literal: `1:30`, `5±0.1`.
fn joined_numerals_end(mut cursor: Cursor) -> Cursor {
    loop {
        cursor = numeral_end(cursor);
        let Some(joint) = [":", "±", "+/-"].into_iter().find(|joint| cursor.is_at(joint)) else {
            return cursor;
        };
        let after = cursor.advanced(joint.len());
        if !starts_number(after) {
            return cursor;
        }
        cursor = after;
        if joint != ":" {
            cursor = numeral_end(cursor);
            cursor.take(&['%']);
            return cursor;
        }
    }
}

/// Where a date such as `2026-12-21` ends, with its time and zone. It is never a subtraction.
fn date_end(mut cursor: Cursor) -> Option<Cursor> {
    let fits = |cursor: Cursor, shape: &str| {
        let text = cursor.rest().as_bytes().get(..shape.len());
        let same = |(&byte, wanted): (&u8, u8)| match wanted {
            b'0' => byte.is_ascii_digit(),
            _ => byte == wanted,
        };
        text.is_some_and(|text| text.iter().zip(shape.bytes()).all(same))
    };
    const DATE: &str = "0000-00-00";
    if !fits(cursor, DATE) {
        return None;
    }
    cursor.advance(DATE.len());
    if cursor.is_at_digit() || cursor.peek() == Some('.') {
        return None;
    }
    if fits(cursor, "T0") {
        cursor.advance(1);
        cursor.take_while(|next| next.is_ascii_digit() || ":.".contains(next));
        let offsets = ["Z", "+00:00:00", "-00:00:00", "+00:00", "-00:00"];
        cursor.advance(offsets.iter().find(|shape| fits(cursor, shape)).map_or(0, |it| it.len()));
        if cursor.take(&['[']).is_some() {
            cursor.take_while(|next| next != ']');
            cursor.take(&[']']);
        }
    }
    Some(cursor)
}

fn vulgar_fraction(cursor: Cursor) -> Option<(Cursor, u64, u64)> {
    let next = cursor.peek()?;
    let &(_, above, below) = VULGAR_FRACTIONS.iter().find(|(sign, ..)| *sign == next)?;
    Some((cursor.advanced(next.len_utf8()), above, below))
}

fn slashed_fraction(mut cursor: Cursor) -> Option<(Cursor, u64, u64)> {
    let above = cursor.take_digits().parse().ok()?;
    cursor.take(&['/'])?;
    let end = numeral_end(cursor);
    let below = cursor.text(end.since(cursor.at)).parse().ok()?;
    Some((end, above, below))
}

/// A fraction that is one number, as a recipe has them: `1 1/2`, `1½`, and `1/2` before a unit.
/// It gives the end, and the fraction as a literal.
fn fraction(start: Cursor) -> Option<(Cursor, String)> {
    let mut cursor = start;
    let whole = cursor.take_digits();
    let proper = vulgar_fraction(cursor.past_spaces()).or_else(|| {
        slashed_fraction(cursor.past_spaces()).filter(|(_, above, below)| above < below)
    });
    if let Some((end, above, below)) = proper {
        let whole: u64 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
        return Some((end, format!("{}/{below}", whole.checked_mul(below)?.checked_add(above)?)));
    }
    // In `2^1/2 m` and `x/1/2 m`, the 1 belongs to what comes before it.
    let before = start.before().trim_end().trim_end_matches(MINUS_SIGNS);
    if before.ends_with(['^', '/', '÷', '√']) || before.ends_with("**") {
        return None;
    }
    let (end, above, below) = slashed_fraction(start)?;
    let has_unit = end.peek() == Some('_') || Unit::after_number(end).is_some();
    has_unit.then(|| (end, format!("{above}/{below}")))
}

/// The text of a unit such as `km/h`, which has no spaces around its operators.
struct Unit<'a> {
    start: usize,
    end: Cursor<'a>,
    names: Vec<Span>,
}

impl<'a> Unit<'a> {
    fn after_number(cursor: Cursor<'a>) -> Option<Self> {
        let cursor = cursor.past_spaces();
        if cursor.name() == "in" {
            // In `255 in hex` it converts, and in `5 in to cm` it is an inch.
            let after = cursor.advanced(2).past_spaces();
            let is_target = !after.name().is_empty() && !is_keyword(after.name());
            if is_target || matches!(after.rest().trim_end_matches(')'), "%") {
                return None;
            }
        }
        Self::read(cursor)
    }

    fn read(cursor: Cursor<'a>) -> Option<Self> {
        let mut unit = Self { start: cursor.at, end: cursor, names: Vec::new() };
        unit.product(false).map(|()| unit)
    }

    fn product(&mut self, is_inner: bool) -> Option<()> {
        self.name()?;
        self.power();
        loop {
            let (end, names) = (self.end, self.names.len());
            let factor = self.end.take(&['/', '*', '·', '⋅']).and_then(|_| {
                if is_inner || self.end.take(&['(']).is_none() {
                    return self.name();
                }
                self.product(true)?;
                self.end.take(&[')']).map(drop)
            });
            if factor.or_else(|| self.name_after_per(end)).is_none() {
                self.end = end;
                self.names.truncate(names);
                return Some(());
            }
            self.power();
        }
    }

    /// The end of `miles per hour`.
    fn name_after_per(&mut self, before: Cursor<'a>) -> Option<()> {
        let word = Some(before.past_spaces()).filter(|word| word.name() == "per")?;
        self.end = word.advanced("per".len()).past_spaces();
        self.name()
    }

    fn name(&mut self) -> Option<()> {
        let (start, mut cursor) = (self.end.at, self.end);
        if QUALIFIERS.contains(&cursor.name()) {
            let second = cursor.advanced(cursor.name().len()).past_spaces();
            let end = second.advanced(second.name().len());
            if !second.name().is_empty()
                && cursor.units().is_one_unit(cursor.text(end.since(start)))
            {
                self.end = end;
                return Some(());
            }
        }
        cursor.take(&['°', '℃', '℉']);
        let mut letters = cursor;
        letters.take_while(char::is_alphabetic);
        cursor.take_while(continues_name);
        // In `1h30min` the name ends where the next part starts.
        let mut next_part = letters;
        if !next_part.take_digits().is_empty() && cursor.units().is_unit(next_part.name()) {
            cursor = letters;
        }
        let span = cursor.since(start);
        let is_call = cursor.peek() == Some('(');
        (cursor.at > start && !is_call && cursor.units().is_unit(cursor.text(span))).then(|| {
            self.names.push(span);
            self.end = cursor;
        })
    }

    fn power(&mut self) {
        let mut after = self.end;
        if after.take(&['^']).is_none() {
            self.end.take_superscript();
            return;
        }
        after.take(&['-']);
        if !after.take_digits().is_empty() && after.peek() != Some('.') {
            self.end = after;
        }
    }

    /// Its names, each with what to say if a variable has that name too.
    fn names_in(&self, number: &str, text: &str) -> Vec<UnitName> {
        // Each message quotes the whole unit, and no real unit is this long.
        const MAX_NAMES: usize = 32;
        let described = |&span: &Span| {
            let name = self.end.text(span);
            let (before, after) = text.split_at(span.range().start - self.start);
            let units = before.trim_end_matches(['/', '*', '·', '⋅', '(']);
            let as_variable = match units {
                "" => format!("{number}*{after}"),
                _ if units.contains('(') => format!("${name}"),
                _ => format!("({number}_{units}){}{after}", &before[units.len()..]),
            };
            let message = format!(
                "`{name}` is both a variable and a unit; write `{number}_{text}` for the unit, or `{as_variable}` for the variable"
            );
            is_name(name).then(|| UnitName { name: Symbol::new(name), span, message })
        };
        self.names.iter().take(MAX_NAMES).filter_map(described).collect()
    }
}
