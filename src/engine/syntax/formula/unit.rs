//! Finding where the unit after a number ends.

use super::cursor::{Cursor, continues_name};
use super::money::currency_at;
use super::phrases::is_at_keyword;
use crate::engine::error::Suggestion;
use crate::engine::functions::Function;
use crate::engine::source::Span;
use crate::engine::value::{Symbol, UnitName, is_name};

/// The first words of units that are written as two.
#[rustfmt::skip]
const QUALIFIERS: &[&str] = &[
    "fl", "fluid", "sq", "square", "cu", "cubic", "deg", "degree", "degrees", "nautical", "light",
    "metric", "troy", "short", "long",
];

const PRODUCT_SIGNS: [char; 3] = ['*', '·', '⋅'];

/// A unit such as `km/h`, as it is written in a formula.
#[derive(Clone)]
pub struct UnitText<'a> {
    start: usize,
    pub end: Cursor<'a>,
    pub names: Vec<Span>,
    /// The signs and words for money in it, with their codes.
    currencies: Vec<(Span, &'static str)>,
    /// Whether a `/` may have spaces around it. If so, a variable after it ends the unit.
    may_be_spaced: bool,
}

impl<'a> UnitText<'a> {
    pub fn after_number(cursor: Cursor<'a>, may_be_spaced: bool) -> Option<Self> {
        let cursor = cursor.past_spaces();
        if let "in" | "as" = cursor.name() {
            // In `255 in hex` it converts, and in `5 in to cm` it is an inch.
            let after = cursor.advanced(2).past_spaces();
            let is_target = !after.name().is_empty() && !is_at_keyword(after);
            let is_share = after.is_at("%") && {
                let later = after.advanced(1).past_spaces();
                later.is_at("of") || matches!(later.peek(), None | Some(')' | ';'))
            };
            if is_target || is_share {
                return None;
            }
        }
        Self::read(cursor, may_be_spaced)
    }

    fn empty(cursor: Cursor<'a>, may_be_spaced: bool) -> Self {
        let (names, currencies) = (Vec::new(), Vec::new());
        Self { start: cursor.at, end: cursor, names, currencies, may_be_spaced }
    }

    pub fn read(cursor: Cursor<'a>, may_be_spaced: bool) -> Option<Self> {
        let mut unit = Self::empty(cursor, may_be_spaced);
        unit.factor()?;
        unit.further_factors(false);
        Some(unit)
    }

    /// What follows an amount that has its sign before it, as `/h` does in `$12/h`.
    pub fn after_amount(cursor: Cursor<'a>, may_be_spaced: bool) -> Self {
        let mut unit = Self::empty(cursor, may_be_spaced);
        while unit.attempt(Self::divisor) {}
        unit
    }

    /// As the reader of quantities takes it.
    pub fn text(&self) -> String {
        let (mut text, mut done) = (String::new(), self.start);
        for (span, code) in &self.currencies {
            text.extend([self.end.text(Span::new(done, span.range().start)), code]);
            done = span.range().end;
        }
        text + self.end.text(self.end.since(done))
    }

    /// Reads something more, or else leaves the unit as it was.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (end, names, currencies) = (self.end, self.names.len(), self.currencies.len());
        let is_there = read(self).is_some();
        if !is_there {
            self.end = end;
            self.names.truncate(names);
            self.currencies.truncate(currencies);
        }
        is_there
    }

    fn further_factors(&mut self, is_inner: bool) {
        while self.attempt(|unit| unit.joined_factor(is_inner)) || self.attempt(Self::divisor) {}
    }

    fn joined_factor(&mut self, is_inner: bool) -> Option<()> {
        self.end.take(&['/']).or_else(|| self.end.take(&PRODUCT_SIGNS))?;
        if is_inner || self.end.take(&['(']).is_none() {
            return self.factor();
        }
        self.factor()?;
        self.further_factors(true);
        self.end.take(&[')'])?;
        self.power();
        Some(())
    }

    /// The end of `miles per hour` or of `m / s^2`. A `*` with spaces never joins, as the `g` of
    /// `2 kg * g` is seldom a gram.
    fn divisor(&mut self) -> Option<()> {
        let sign = self.end.past_spaces();
        if sign.name() == "per" {
            self.end = sign.advanced("per".len()).past_spaces();
            return self.factor();
        }
        self.end = sign.is_at("/").then(|| sign.advanced(1).past_spaces())?;
        (self.may_be_spaced && !self.end.is_variable(self.end.name())).then(|| self.factor())?
    }

    fn factor(&mut self) -> Option<()> {
        let name = self.end.name();
        self.name()?;
        self.power();
        // `2 sec^2(x)` has no seconds in it.
        (!self.end.is_at("(") || Function::with_powers(name).is_none()).then_some(())
    }

    fn name(&mut self) -> Option<()> {
        let (start, mut cursor) = (self.end.at, self.end);
        if let Some((end, code)) = currency_at(cursor) {
            self.currencies.push((end.since(start), code));
            self.end = end;
            return Some(());
        }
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
        // In `1h30min` and `30°15'` the name ends where the next part starts.
        let mut next_part = letters;
        let has_digits = !next_part.take_digits().is_empty();
        let has_prime =
            letters.before().ends_with('°') && next_part.rest().starts_with(['\'', '′']);
        if has_digits && (has_prime || cursor.units().is_unit(next_part.name())) {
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
    pub fn names_in(&self, number: &str) -> Vec<UnitName> {
        let text = self.end.text(self.end.since(self.start));
        // Each message quotes the whole unit, and no real unit is this long.
        const MAX_NAMES: usize = 32;
        let described = |&span: &Span| {
            let name = self.end.text(span);
            let (before, after) = text.split_at(span.range().start - self.start);
            let units = before.trim_end_matches(['/', '*', '·', '⋅', '(', ' ']);
            let as_variable = match units {
                "" => format!("{number}*{after}"),
                _ if units.contains('(') => format!("${name}"),
                _ => format!("({number}_{units}){}{after}", &before[units.len()..]),
            };
            let message = format!(
                "`{name}` is both a variable and a unit; write `{number}_{text}` for the unit, or `{as_variable}` for the variable"
            );
            let gap = if self.end.text(Span::new(0, self.start)).ends_with(' ') { " " } else { "" };
            let suggestion =
                Suggestion { wrong: format!("{gap}{text}"), right: format!("_{text}") };
            is_name(name).then(|| UnitName { name: Symbol::new(name), span, message, suggestion })
        };
        self.names.iter().take(MAX_NAMES).filter_map(described).collect()
    }
}
