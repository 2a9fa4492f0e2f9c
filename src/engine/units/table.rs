//! The table of named units and prefixes, read from its asset when it is first needed.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Write;
use std::sync::{Arc, LazyLock};

use regex::{Captures, Regex};
use serde::Deserialize;

use super::expression;
use super::unit::{BASES, Dimension, Factor, Named, Scale, Thermometer, Unit};
use crate::engine::error::{Error, Result};
use crate::engine::number::{self, Real};

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    Table::read(include_str!("../../../assets/units.ron")).expect("the built-in units are sound")
});

/// Reads a unit such as `km/h`.
pub fn parse(text: &str) -> Result<Unit> {
    expression::read(&TABLE.with_names_joined(text), &|name| {
        TABLE.named(name).map_err(|_| TABLE.unknown(name))
    })
}

/// Whether it is the name of one unit, with or without a prefix.
pub fn is_unit(name: &str) -> bool {
    !name.is_empty() && TABLE.find(name).is_some()
}

/// The names worth offering for completion, sorted: each unit's own, and its first symbol with
/// the everyday prefixes.
pub fn names() -> &'static [String] {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| TABLE.spellings(true));
    &NAMES
}

/// Every unit and prefix, for the help.
pub fn listing() -> String {
    let mut lines: Vec<(&str, Vec<String>)> = Vec::new();
    for entry in &TABLE.entries {
        let mut spellings: Vec<&str> = Vec::new();
        for spelling in entry.row.spellings() {
            if spelling.is_ascii() && !spellings.contains(&spelling) {
                spellings.push(spelling);
            }
        }
        let mark = ["*", ""][usize::from(entry.row.prefixes == Prefixes::None)];
        let text = match spellings[..] {
            [first, _, ..] => {
                format!("{first}{mark} ({})", spellings[1..].join(" "))
            }
            _ => spellings.concat() + mark,
        };
        match lines.iter_mut().find(|(group, _)| *group == entry.group) {
            Some((_, units)) => units.push(text),
            None => lines.push((&entry.group, vec![text])),
        }
    }
    let mut text = "The units; those marked * take prefixes:\n".to_owned();
    for (group, units) in lines {
        _ = writeln!(text, "  {group}: {}", units.join(", "));
    }
    let prefixes = TABLE.prefixes.iter();
    let prefixes = prefixes.map(|(prefix, _)| format!("{} ({})", prefix.symbol(), prefix.word));
    text + "  prefixes: " + &prefixes.collect::<Vec<_>>().join(", ")
}

/// The unit of a dimension in base units.
pub(super) fn in_base_units(dimension: &Dimension) -> Result<Unit> {
    let term = |(name, &power)| TABLE.named(name).map(|named| Factor { named, power });
    let terms: Result<Vec<_>> = BASES.into_iter().zip(dimension).map(term).collect();
    Unit::of(terms?)
}

/// A unit with what it measures, as in `km (length)`.
pub(super) fn describe(unit: &Unit) -> String {
    match TABLE.group(unit.dimension()) {
        _ if unit.is_none() => "a plain number".to_owned(),
        Some(group) => format!("{unit} ({group})"),
        None => unit.to_string(),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Asset {
    prefixes: Vec<Prefix>,
    groups: Vec<(String, Vec<Row>)>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Prefix {
    symbols: String,
    word: String,
    factor: String,
    binary: bool,
    everyday: bool,
}

impl Prefix {
    fn symbol(&self) -> &str {
        self.symbols.split(' ').next().unwrap_or_default()
    }
}

/// A unit as the asset gives it. The asset's heading explains the fields.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Row {
    symbols: String,
    words: String,
    is: String,
    prefixes: Prefixes,
    zero: String,
    step: String,
    shorthand: bool,
}

impl Row {
    fn spellings(&self) -> impl Iterator<Item = &str> {
        (self.symbols.split_whitespace()).chain(self.words.split_whitespace())
    }

    fn takes(&self, prefix: &Prefix, scale: &Scale) -> bool {
        match self.prefixes {
            Prefixes::None => false,
            Prefixes::Metric => !prefix.binary,
            Prefixes::Large => !prefix.binary && scale.ratio >= 1000u32,
            Prefixes::Data => scale.ratio >= 1000u32,
        }
    }
}

#[derive(Default, Deserialize, PartialEq)]
enum Prefixes {
    #[default]
    None,
    Metric,
    Large,
    Data,
}

struct Entry {
    group: String,
    row: Row,
    named: Named,
}

#[derive(Default)]
struct Table {
    prefixes: Vec<(Prefix, Scale)>,
    entries: Vec<Entry>,
    /// Each gives an index into the entries.
    symbols: HashMap<String, usize>,
    words: HashMap<String, usize>,
}

impl Table {
    fn read(text: &str) -> Result<Self> {
        let asset: Asset = ron::from_str(text).map_err(|error| Error::failed(error.to_string()))?;
        let mut table = Self::default();
        for prefix in asset.prefixes {
            let ratio = real(&prefix.factor)?.rational()?;
            table.prefixes.push((prefix, Scale { ratio, pi: 0 }));
        }
        for (group, rows) in asset.groups {
            for row in rows {
                let named = table.define(&row)?;
                let indexed = |name: &str| (name.to_owned(), table.entries.len());
                (table.symbols).extend(row.symbols.split_whitespace().map(indexed));
                (table.words).extend(row.words.split_whitespace().map(indexed));
                let group = group.clone();
                table.entries.push(Entry { group, row, named });
            }
        }
        Ok(table)
    }

    fn define(&mut self, row: &Row) -> Result<Named> {
        let name = row.spellings().next().unwrap_or_default();
        let mut named = Named {
            name: name.to_owned(),
            dimension: BASES.map(|base| (base == name).into()),
            scale: Scale::ONE,
            thermometer: None,
            is_step: false,
            spelled_out: None,
        };
        let (factor, pi, unit) = match row.is.split_whitespace().collect::<Vec<_>>()[..] {
            [] => return Ok(named),
            [factor, unit] => (factor, 0, unit),
            [factor, "pi", unit] => (factor, 1, unit),
            [factor, "/pi", unit] => (factor, -1, unit),
            _ => return Err(Error::wants("a definition", &row.is)),
        };
        let unit = expression::read(unit, &|name| self.named(name))?;
        let ratio = real(factor)?.rational()?;
        named.scale = Scale { ratio, pi }.times(unit.scale(), 1);
        named.dimension = *unit.dimension();
        named.spelled_out = row.shorthand.then_some(unit);
        if let Some(&step) = self.symbols.get(&row.step) {
            self.entries[step].named.is_step = true;
            let (zero, step) = (real(&row.zero)?, self.named(&row.step)?);
            named.thermometer = Some(Thermometer { zero, step });
        }
        Ok(named)
    }

    /// What units of this dimension measure.
    fn group(&self, dimension: &Dimension) -> Option<&str> {
        let entry = self.entries.iter().find(|entry| entry.named.dimension == *dimension);
        entry.map(|entry| entry.group.as_str())
    }

    fn by_symbol(&self, name: &str) -> Option<&Entry> {
        self.symbols.get(name).map(|&index| &self.entries[index])
    }

    fn by_word(&self, name: &str) -> Option<&Entry> {
        let singular = || self.words.get(name.strip_suffix('s')?);
        let index = self.words.get(name).or_else(singular);
        index.map(|&index| &self.entries[index])
    }

    /// A unit's own name wins over a prefix and another's, so `min` is no milli-inch.
    fn find(&self, name: &str) -> Option<Named> {
        if let Some(entry) = self.by_symbol(name).or_else(|| self.by_word(name)) {
            return Some(entry.named.clone());
        }
        self.prefixes.iter().find_map(|(prefix, scale)| {
            let mut symbols = prefix.symbols.split(' ');
            let entry = symbols
                .find_map(|symbol| self.by_symbol(name.strip_prefix(symbol)?))
                .or_else(|| self.by_word(name.strip_prefix(&prefix.word)?))
                .filter(|entry| entry.row.takes(prefix, scale))?;
            // The prefix goes with the first part: kWh is kW*h.
            let spelled_out = entry.named.spelled_out.as_ref().and_then(|unit| {
                let text = format!("{}{unit}", prefix.symbol());
                expression::read(&text, &|name| self.named(name)).ok()
            });
            Some(Named {
                scale: entry.named.scale.times(scale, 1),
                spelled_out,
                ..entry.named.clone()
            })
        })
    }

    fn named(&self, name: &str) -> Result<Arc<Named>> {
        let named = self.find(name).ok_or_else(|| Error::failed("unknown unit"))?;
        let name = name.to_owned();
        Ok(Arc::new(Named { name, ..named }))
    }

    /// Closes up a unit's name that is written as several words, such as `fl oz` or `deg C`, which
    /// would otherwise be a product. Short names are left alone, so `m in` is no minute.
    fn with_names_joined<'a>(&self, text: &'a str) -> Cow<'a, str> {
        const SHORTEST: usize = 4;
        static SPACED: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"[\p{L}°]+(?:\s+[\p{L}°]+)+").expect("a sound pattern"));
        if !text.contains(char::is_whitespace) {
            return text.into();
        }
        let name = |words: &[&str]| {
            let name = match words {
                ["degree" | "degrees" | "°", scale] => format!("deg{scale}"),
                _ => words.concat(),
            };
            let is_known = self.by_symbol(&name).or_else(|| self.by_word(&name)).is_some();
            (is_known && name.len() >= SHORTEST).then_some(name)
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

    /// A force with another unit straight after it, as in `Nm`, written as their product.
    fn as_product(&self, name: &str) -> Option<String> {
        let force = self.find("N")?.dimension;
        name.char_indices().skip(1).find_map(|(at, _)| {
            let (first, second) = name.split_at(at);
            (self.find(first)?.dimension == force && self.find(second).is_some())
                .then(|| format!("{first}*{second}"))
        })
    }

    fn spellings(&self, only_everyday: bool) -> Vec<String> {
        let mut names = Vec::new();
        for Entry { row, .. } in &self.entries {
            names.extend(row.spellings().map(str::to_owned));
            for (prefix, scale) in &self.prefixes {
                if row.takes(prefix, scale) && (prefix.everyday || !only_everyday) {
                    let count = if only_everyday { 1 } else { usize::MAX };
                    let symbols = row.symbols.split_whitespace().take(count);
                    names.extend(symbols.map(|symbol| format!("{}{symbol}", prefix.symbol())));
                    let words = row.words.split_whitespace().filter(|_| !only_everyday);
                    names.extend(words.map(|word| format!("{}{word}", prefix.word)));
                }
            }
        }
        names.retain(|name| name.is_ascii());
        names.sort();
        names.dedup();
        names
    }

    /// The error for a name that is no unit, with the nearest that are.
    #[cold]
    fn unknown(&self, name: &str) -> Error {
        const MAX_SUGGESTED: usize = 3;
        let shown: String = name.chars().take(40).collect();
        let error = Error::failed(format!("unknown unit `{shown}`"));
        if let Some(product) = self.as_product(&shown) {
            return error.with_hint(format!("did you mean `{product}`?"));
        }
        let lower = shown.to_lowercase();
        let rank = |known: &String| {
            let distance = strsim::damerau_levenshtein(&lower, &known.to_lowercase());
            let in_case = strsim::damerau_levenshtein(&shown, known);
            let rare = distance > 0 && names().binary_search(known).is_err();
            (distance, rare, if distance > 0 { in_case } else { 0 })
        };
        let mut near: Vec<_> = (self.spellings(false).into_iter())
            .filter(|known| known.len().abs_diff(shown.len()) <= 4)
            .map(|known| (rank(&known), known))
            .filter(|((distance, ..), _)| *distance <= shown.chars().count() / 3)
            .collect();
        near.sort();
        let best = near.iter().take_while(|(rank, _)| *rank == near[0].0);
        let best: Vec<_> = best.map(|(_, name)| name).take(MAX_SUGGESTED).collect();
        // A name that is nearly the same may measure something quite different.
        let group = |name: &str| self.group(&self.find(name)?.dimension);
        let offers = best.chunk_by(|a, b| group(a) == group(b)).map(|names| {
            let measured = group(names[0]).map(|group| format!(" ({group})")).unwrap_or_default();
            let names: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
            names.join(" or ") + &measured
        });
        let advice = match best.len() {
            0 => "`:help units` lists them".to_owned(),
            _ => format!("did you mean {}?", offers.collect::<Vec<_>>().join(" or ")),
        };
        error.with_hint(advice)
    }
}

fn real(text: &str) -> Result<Real> {
    let real = number::parse(text)?.and_then(|number| number.as_real().cloned());
    real.ok_or_else(|| Error::wants("a real number", text))
}
