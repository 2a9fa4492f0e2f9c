//! The ways that people write a unit, besides its own names.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::dimension::Dimension;
use super::grammar::{self, POWERS_BEFORE};
use super::table::Table;
use super::unit::{Factor, Named};

/// In a shorter name, case may tell two units apart, and a space may stand for a product.
const SHORTEST_WORD: usize = 4;

impl Table {
    /// The unit for a name that is none of the table's own, such as `kgs`, `Celsius` or `sqm`.
    pub(super) fn respelled(&self, name: &str) -> Option<Named> {
        match self.other_spellings.get(name) {
            Some(text) => self.standing_for(text),
            None => self.in_any_case(name).or_else(|| self.square_or_cube(name)),
        }
    }

    fn standing_for(&self, text: &str) -> Option<Named> {
        let unit = grammar::read(text, &|name| self.named(name)).ok()?;
        if let [Factor { named, power: 1 }] = unit.terms() {
            return Some(Named::clone(named));
        }
        let named = Named::new(text, unit.dimension().clone(), unit.scale().clone());
        Some(Named { spelled_out: Some(unit), ..named })
    }

    /// A prefix's symbol keeps its case, so `Mbar` is never taken for `mbar`.
    fn in_any_case(&self, name: &str) -> Option<Named> {
        let small = name.to_lowercase();
        let is_word = self.own_name(&small).is_some()
            || self.prefixes.iter().any(|(prefix, _)| small.starts_with(&prefix.word));
        (is_word && small.len() >= SHORTEST_WORD).then(|| self.exactly(&small))?
    }

    fn square_or_cube(&self, name: &str) -> Option<Named> {
        POWERS_BEFORE.iter().find_map(|(word, power)| {
            let length = name.strip_prefix(word)?;
            let is_length = self.exactly(length)?.dimension == Dimension::of("m");
            // `cum` is more often a variable than a cubic metre.
            (is_length && name != "cum").then(|| self.standing_for(&format!("{length}^{power}")))?
        })
    }

    /// Closes up a unit's name that is written as several words, such as `fl oz` or `deg C`, which
    /// would otherwise be a product. Short names are left alone, so `m in` is no minute.
    pub(super) fn with_names_joined<'a>(&self, text: &'a str) -> Cow<'a, str> {
        static SPACED: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"[\p{L}°]+(?:\s+[\p{L}°]+)+").expect("a sound pattern"));
        if !text.contains(char::is_whitespace) {
            return text.into();
        }
        let is_scale = |name: &str| self.find(name).is_some_and(|it| it.thermometer.is_some());
        let name = |words: &[&str]| {
            let name = match words {
                ["deg" | "degree" | "degrees", scale] if is_scale(scale) => (*scale).to_owned(),
                ["degree" | "degrees" | "°", scale] => format!("deg{scale}"),
                _ => words.concat(),
            };
            let is_known = self.own_name(&name).is_some() || is_scale(&name);
            (is_known && name.len() >= SHORTEST_WORD).then_some(name)
        };
        SPACED.replace_all(text, |run: &Captures| {
            let words: Vec<_> = run[0].split_whitespace().collect();
            let (mut rest, mut names) = (&words[..], Vec::new());
            while let [first, ..] = rest {
                let joined =
                    [3, 2].into_iter().find_map(|count| Some((name(rest.get(..count)?)?, count)));
                let (name, count) = joined.unwrap_or_else(|| ((*first).to_owned(), 1));
                names.push(name);
                rest = &rest[count..];
            }
            names.join(" ")
        })
    }
}
