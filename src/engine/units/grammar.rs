//! Reading a unit such as `kg*m/s^2` or `W/(m*K)`.

use std::sync::Arc;

use super::unit::{Factor, Named, Scale, Unit};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::reading::SUPERSCRIPTS;

const TIMES: [char; 4] = ['*', '·', '⋅', '×'];
const MAX_BRACKETS: usize = 16;

/// Words that raise the name after them, and words that raise the one before.
pub(super) const POWERS_BEFORE: [(&str, i64); 4] =
    [("sq", 2), ("square", 2), ("cu", 3), ("cubic", 3)];
const POWERS_AFTER: [(&str, i64); 2] = [("squared", 2), ("cubed", 3)];

/// Finds a name, which may have the `\` that asks for a built-in unit.
pub(super) type Lookup<'a> = &'a dyn Fn(&str) -> Result<Arc<Named>>;

pub(super) fn read(text: &str, lookup: Lookup) -> Result<Unit> {
    let mut reader = Reader { rest: text, lookup, names: 0 };
    let terms = reader.product(0)?;
    if !reader.rest.is_empty() {
        return Err(reader.expected("`*`, `/` or `^`"));
    }
    unit_of(terms)
}

pub(super) fn unit_of(mut terms: Vec<Factor>) -> Result<Unit> {
    // In J/(kg*degC) a degree is a step, and has no zero.
    if !matches!(terms[..], [Factor { power: 1, .. }]) {
        for term in &mut terms {
            if let Some(thermometer) = &term.named.thermometer {
                term.named = Arc::clone(&thermometer.step);
            }
        }
    }
    let unit = Unit::of(terms)?;
    match unit.terms().iter().find(|term| term.named.counted.is_some() && term.power != -1) {
        Some(term) => Err(Error::failed(format!("`{}` can only divide a unit", term.named.name))
            .with_hint("write it as in L/100km")),
        None => Ok(unit),
    }
}

/// Whether the word has a meaning of its own in a unit.
pub(super) fn is_keyword(word: &str) -> bool {
    word == "per" || POWERS_BEFORE.iter().chain(&POWERS_AFTER).any(|(known, _)| *known == word)
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || "°℃℉".contains(character)
}

/// So many of a unit, as in `100km`.
fn counted(count: u32, named: Arc<Named>) -> Result<Arc<Named>> {
    if named.thermometer.is_some() || named.is_by_name() {
        return Err(Error::failed(format!("`{}` can't have a number before it", named.name)));
    }
    let (name, scale) = (format!("{count}{}", named.name), named.scale.times(&Scale::of(count), 1));
    let dimension = named.dimension.clone();
    Ok(Arc::new(Named { counted: Some(named), ..Named::new(&name, dimension, scale) }))
}

struct Reader<'a> {
    rest: &'a str,
    lookup: Lookup<'a>,
    /// How many have been read.
    names: usize,
}

impl<'a> Reader<'a> {
    fn skip(&mut self, piece: &str) -> bool {
        self.rest = self.rest.trim_start();
        let rest = self.rest.strip_prefix(piece);
        rest.map(|rest| self.rest = rest).is_some()
    }

    /// Skips a whole word, in any case.
    fn skip_word(&mut self, word: &str) -> bool {
        let rest = self.rest.trim_start();
        let after = rest.trim_start_matches(starts_name);
        let is_there = rest[..rest.len() - after.len()].eq_ignore_ascii_case(word);
        if is_there {
            self.rest = after;
        }
        is_there
    }

    fn skip_power_word(&mut self, words: &[(&str, i64)]) -> Option<i64> {
        words.iter().find(|(word, _)| self.skip_word(word)).map(|&(_, power)| power)
    }

    fn skip_division(&mut self) -> bool {
        self.skip("/") || self.skip_word("per")
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start_matches(belongs);
        let run = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        run
    }

    fn expected(&self, wanted: &str) -> Error {
        let shown: String = self.rest.chars().take(12).collect();
        let place = match shown.is_empty() {
            true => "at its end".to_owned(),
            false => format!("at `{}`", shown.escape_debug()),
        };
        Error::failed(format!("the unit needs {wanted} {place}"))
            .with_hint("units are written like kg*m/s^2 or W/(m*K)")
    }

    /// Factors from left to right. A space between two multiplies.
    fn product(&mut self, depth: usize) -> Result<Vec<Factor>> {
        let mut sign = if self.skip("1/") || self.skip_division() { -1 } else { 1 };
        let mut terms = Vec::new();
        loop {
            let factor = self.factor(depth)?;
            let power = self.power()?.saturating_mul(sign);
            terms.extend(factor.iter().map(|term| term.raised(power)));
            sign = if self.skip_division() { -1 } else { 1 };
            match self.rest.strip_prefix(TIMES) {
                _ if sign < 0 => {}
                Some(rest) => self.rest = rest,
                None if self.rest.starts_with(starts_name) => {}
                None => return Ok(terms),
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Vec<Factor>> {
        if depth < MAX_BRACKETS && self.skip("(") {
            let terms = self.product(depth + 1)?;
            return (self.skip(")").then_some(terms)).ok_or_else(|| self.expected("`)`"));
        }
        let count = [1000, 100].into_iter().find(|count| self.skip(&count.to_string()));
        let before = self.skip_power_word(&POWERS_BEFORE);
        if before.is_some() {
            self.skip(".");
        }
        let mut named = self.name()?;
        if let Some(count) = count {
            named = counted(count, named)?;
        }
        let power = before.or_else(|| self.joined_power());
        let power = power.or_else(|| self.skip_power_word(&POWERS_AFTER)).unwrap_or(1);
        Ok(vec![Factor { named, power }])
    }

    fn name(&mut self) -> Result<Arc<Named>> {
        let start = self.rest.trim_start();
        self.skip("\\");
        if self.run(starts_name).is_empty() {
            return Err(self.expected("a name"));
        }
        self.names += 1;
        limits::UNIT.check(self.names)?;
        (self.lookup)(&start[..start.len() - self.rest.len()])
    }

    /// The digit of `m2` or `cm3`.
    fn joined_power(&mut self) -> Option<i64> {
        let after = self.rest.strip_prefix(['2', '3', '4'])?;
        let power =
            self.rest[..1].parse().ok().filter(|_| !after.starts_with(char::is_alphanumeric))?;
        self.rest = after;
        Some(power)
    }

    /// A factor's power, which is 1 if none is written.
    fn power(&mut self) -> Result<i64> {
        let (negative, digits): (bool, Vec<usize>) = if self.skip("^") || self.skip("**") {
            let negative = self.skip("-");
            let digits = self.run(|digit| digit.is_ascii_digit()).bytes();
            (negative, digits.map(|digit| (digit - b'0').into()).collect())
        } else {
            let negative = self.skip("⁻");
            let digits = self.run(|digit| SUPERSCRIPTS.contains(&digit));
            if !negative && digits.is_empty() {
                return Ok(1);
            }
            let value = |digit| SUPERSCRIPTS.into_iter().position(|known| known == digit);
            (negative, digits.chars().filter_map(value).collect())
        };
        if digits.is_empty() || self.rest.starts_with('.') {
            return Err(self.expected("a whole power"));
        }
        let size = (digits.iter()).fold(0, |size, &digit| (size * 10 + digit as i64).min(1 << 50));
        Ok(if negative { -size } else { size })
    }
}
