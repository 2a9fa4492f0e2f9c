//! Reading a unit such as `kg*m/s^2` or `W/(m*K)`.

use std::sync::Arc;

use super::unit::{Factor, Named, Unit};
use crate::engine::error::{Error, Result};
use crate::engine::limits;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const TIMES: [char; 4] = ['*', '·', '⋅', '×'];
const MAX_BRACKETS: usize = 16;

pub(super) type Lookup<'a> = &'a dyn Fn(&str) -> Result<Arc<Named>>;

pub(super) fn read(text: &str, lookup: Lookup) -> Result<Unit> {
    let mut reader = Reader { rest: text, lookup, names: 0 };
    let mut terms = reader.product(0)?;
    if !reader.rest.is_empty() {
        return Err(reader.expected("`*`, `/` or `^`"));
    }
    // In J/(kg*degC) a degree is a step, and has no zero.
    if !matches!(terms[..], [Factor { power: 1, .. }]) {
        for term in &mut terms {
            if let Some(thermometer) = &term.named.thermometer {
                term.named = Arc::clone(&thermometer.step);
            }
        }
    }
    Unit::of(terms)
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || "°℃℉".contains(character)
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
        let mut sign = if self.skip("1/") || self.skip("/") { -1 } else { 1 };
        let mut terms = Vec::new();
        loop {
            let factor = self.factor(depth)?;
            let power = self.power()?.saturating_mul(sign);
            terms.extend(factor.iter().map(|term| term.raised(power)));
            sign = if self.skip("/") { -1 } else { 1 };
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
        let name = self.run(starts_name);
        if name.is_empty() {
            return Err(self.expected("a name"));
        }
        self.names += 1;
        limits::UNIT.check(self.names)?;
        let named = (self.lookup)(name)?;
        Ok(vec![Factor { named, power: 1 }])
    }

    /// A factor's power, which is 1 if none is written.
    fn power(&mut self) -> Result<i64> {
        let (negative, digits): (bool, Vec<usize>) = if self.skip("^") || self.skip("**") {
            let negative = self.skip("-");
            let digits = self.run(|digit| digit.is_ascii_digit()).bytes();
            (negative, digits.map(|digit| (digit - b'0').into()).collect())
        } else {
            let negative = self.skip("⁻");
            let digits = self.run(|digit| SUPERSCRIPTS.contains(digit));
            if !negative && digits.is_empty() {
                return Ok(1);
            }
            let value = |digit| SUPERSCRIPTS.chars().position(|known| known == digit);
            (negative, digits.chars().filter_map(value).collect())
        };
        if digits.is_empty() || self.rest.starts_with('.') {
            return Err(self.expected("a whole power"));
        }
        let size = (digits.iter()).fold(0, |size, &digit| (size * 10 + digit as i64).min(1 << 50));
        Ok(if negative { -size } else { size })
    }
}
