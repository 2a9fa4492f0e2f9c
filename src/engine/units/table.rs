//! The table of named units and prefixes, read from its asset when it is first needed.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::dimension::{BASES, Dimension};
use super::unit::{Factor, Named, Origin, Scale, Thermometer, Unit};
use super::{defined, grammar};
use crate::engine::error::{Error, Result};
use crate::engine::number::{self, Real};
use crate::engine::reading::OwnUnits;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    Table::read(include_str!("../../../assets/units.ron")).expect("the built-in units are sound")
});

/// Reads a unit such as `km/h`, of built-in names and currencies.
pub fn parse(text: &str) -> Result<Unit> {
    OwnUnits::default().parse(text)
}

/// A unit of the table, whatever the user has defined.
pub fn built_in(text: &'static str) -> Unit {
    parse_built_in(text).expect("the table has this unit")
}

pub fn parse_built_in(text: &str) -> Result<Unit> {
    grammar::read(text, &|name| TABLE.named(name))
}

/// Whether it is the name of one built-in unit or currency.
pub fn is_unit(name: &str) -> bool {
    OwnUnits::default().is_unit(name)
}

impl OwnUnits<'_> {
    /// Reads a unit such as `km/shift`. The user's units in it have no meaning yet.
    pub fn parse(self, text: &str) -> Result<Unit> {
        grammar::read(&TABLE.with_names_joined(text), &|name| {
            let named = match name.strip_prefix('\\') {
                Some(hidden) => built_in_name(hidden),
                None => self.any_name(name),
            };
            named.ok_or_else(|| TABLE.unknown(name))
        })
    }

    /// Whether it is the name of one unit, perhaps with a prefix, or with a power as in `m2`.
    pub fn is_unit(self, name: &str) -> bool {
        let name = name.strip_suffix(['2', '3', '4']).unwrap_or(name);
        !name.is_empty() && self.any_name(name).is_some()
    }

    /// Whether several words name one unit, as `sq ft` does, and are no product, as `deg in` is.
    pub fn is_one_unit(self, words: &str) -> bool {
        self.parse(words).is_ok_and(|unit| unit.terms().len() == 1)
    }

    fn any_name(self, name: &str) -> Option<Arc<Named>> {
        match currency(name) {
            Some(code) => Some(Arc::new(Named::by_name(code, Origin::Currency))),
            None if self.names().any(|own| defined::spells(name, own)) => {
                Some(Arc::new(Named::by_name(name, Origin::Defined)))
            }
            None => built_in_name(name),
        }
    }
}

pub(super) fn built_in_name(name: &str) -> Option<Arc<Named>> {
    TABLE.named(name).ok()
}

/// The code of the currency that has this name.
pub(super) fn currency(name: &str) -> Option<&'static str> {
    let is_small = name.len() == 3 && name.bytes().all(|byte| byte.is_ascii_lowercase());
    let mut common = TABLE.common_currencies.split(' ');
    match is_small {
        true => common.find(|code| code.eq_ignore_ascii_case(name)),
        false => TABLE.currencies.get(name).map(String::as_str),
    }
}

/// The names worth offering for completion, sorted: each unit's own, and its first symbol with
/// the everyday prefixes.
pub fn names() -> &'static [String] {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let mut names = TABLE.spellings(true);
        names.extend(TABLE.common_currencies.split(' ').map(str::to_owned));
        names.sort();
        names
    });
    &NAMES
}

/// A unit, as the palette lists it.
pub struct Listed {
    /// What it measures.
    pub group: &'static str,
    /// The first is the usual one.
    pub spellings: Vec<&'static str>,
}

pub fn listed() -> impl Iterator<Item = Listed> {
    TABLE.entries.iter().map(|entry| {
        let mut spellings = Vec::new();
        for spelling in entry.row.spellings() {
            if spelling.is_ascii() && !spellings.contains(&spelling) {
                spellings.push(spelling);
            }
        }
        Listed { group: &entry.group, spellings }
    })
}

/// Every unit and prefix, for the help.
pub fn listing() -> String {
    let mut lines: Vec<(&str, Vec<String>)> = Vec::new();
    for (entry, Listed { spellings, .. }) in TABLE.entries.iter().zip(listed()) {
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
    let currencies: Vec<_> = TABLE.currencies.iter().map(String::as_str).collect();
    _ = writeln!(text, "  currencies: {}", currencies.join(" "));
    let prefixes = TABLE.prefixes.iter();
    let prefixes = prefixes.map(|(prefix, _)| format!("{} ({})", prefix.symbol(), prefix.word));
    text + "  prefixes: " + &prefixes.collect::<Vec<_>>().join(", ")
}

/// The unit of a dimension in base units.
pub(super) fn in_base_units(dimension: &Dimension) -> Result<Unit> {
    let others = dimension.others.iter().map(|(name, &power)| {
        let origin = currency(name).map_or(Origin::Defined, |_| Origin::Currency);
        Ok(Factor { named: Arc::new(Named::by_name(name, origin)), power })
    });
    let term = |(name, power)| TABLE.named(name).map(|named| Factor { named, power });
    let bases = BASES.into_iter().zip(dimension.bases).map(term);
    Unit::of(others.chain(bases).collect::<Result<Vec<_>>>()?)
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
    spellings: HashMap<String, String>,
    currencies: Vec<String>,
    common_currencies: String,
    groups: Vec<(String, Vec<Row>)>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Prefix {
    symbols: String,
    pub word: String,
    pub factor: String,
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
pub(super) struct Row {
    symbols: String,
    pub words: String,
    pub is: String,
    prefixes: Prefixes,
    pub zero: String,
    step: String,
    shorthand: bool,
    turns: bool,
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

pub(super) struct Entry {
    pub group: String,
    pub row: Row,
    pub named: Named,
}

#[derive(Default)]
pub(super) struct Table {
    pub prefixes: Vec<(Prefix, Scale)>,
    entries: Vec<Entry>,
    /// Each gives an index into the entries.
    symbols: HashMap<String, usize>,
    words: HashMap<String, usize>,
    /// Each gives the text of the unit that it stands for.
    pub other_spellings: HashMap<String, String>,
    currencies: BTreeSet<String>,
    common_currencies: String,
}

impl Table {
    pub fn read(text: &str) -> Result<Self> {
        let asset: Asset = ron::from_str(text).map_err(|error| Error::failed(error.to_string()))?;
        let codes = asset.currencies.iter().flat_map(|line| line.split(' ').map(str::to_owned));
        let (currencies, common_currencies) = (codes.collect(), asset.common_currencies);
        let mut table = Self { currencies, common_currencies, ..Self::default() };
        for (unit, spellings) in asset.spellings {
            let meaning = |spelling: &str| (spelling.to_owned(), unit.clone());
            table.other_spellings.extend(spellings.split(' ').map(meaning));
        }
        for prefix in asset.prefixes {
            let ratio = real(&prefix.factor)?.rational()?;
            table.prefixes.push((prefix, Scale::of(ratio)));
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
        let mut named = Named::new(name, Dimension::of(name), Scale::ONE);
        named.counts_turns = row.turns;
        let (factor, pi, unit) = match row.is.split_whitespace().collect::<Vec<_>>()[..] {
            [] => return Ok(named),
            [factor] => return Ok(Named { scale: Scale::of(real(factor)?.rational()?), ..named }),
            [factor, unit] => (factor, 0, unit),
            [factor, "pi", unit] => (factor, 1, unit),
            [factor, "/pi", unit] => (factor, -1, unit),
            _ => return Err(Error::wants("a definition", &row.is)),
        };
        let unit = grammar::read(unit, &|name| self.named(name))?;
        let ratio = real(factor)?.rational()?;
        named.scale = Scale { pi, ..Scale::of(ratio) }.times(unit.scale(), 1);
        named.dimension = unit.dimension().clone();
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

    pub fn own_name(&self, name: &str) -> Option<&Entry> {
        self.by_symbol(name).or_else(|| self.by_word(name))
    }

    /// A unit's own name wins over a prefix and another's, so `min` is no milli-inch.
    pub fn entry(&self, name: &str) -> Option<(&Entry, Option<&(Prefix, Scale)>)> {
        if let Some(entry) = self.own_name(name) {
            return Some((entry, None));
        }
        self.prefixes.iter().find_map(|scaled @ (prefix, scale)| {
            let mut symbols = prefix.symbols.split(' ');
            let entry = symbols
                .find_map(|symbol| self.by_symbol(name.strip_prefix(symbol)?))
                .or_else(|| self.by_word(name.strip_prefix(&prefix.word)?))
                .filter(|entry| entry.row.takes(prefix, scale))?;
            Some((entry, Some(scaled)))
        })
    }

    /// The unit for one of the table's own names, with or without a prefix.
    pub fn exactly(&self, name: &str) -> Option<Named> {
        let (entry, prefix) = self.entry(name)?;
        let Some((prefix, scale)) = prefix else {
            return Some(entry.named.clone());
        };
        // The prefix goes with the first part: kWh is kW*h.
        let spelled_out = entry.named.spelled_out.as_ref().and_then(|unit| {
            let text = format!("{}{unit}", prefix.symbol());
            grammar::read(&text, &|name| self.named(name)).ok()
        });
        Some(Named { scale: entry.named.scale.times(scale, 1), spelled_out, ..entry.named.clone() })
    }

    pub fn find(&self, name: &str) -> Option<Named> {
        self.exactly(name).or_else(|| self.respelled(name))
    }

    pub fn named(&self, name: &str) -> Result<Arc<Named>> {
        let named = self.find(name).ok_or_else(|| Error::failed("unknown unit"))?;
        let name = name.to_owned();
        Ok(Arc::new(Named { name, ..named }))
    }

    pub fn spellings(&self, only_everyday: bool) -> Vec<String> {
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
}

fn real(text: &str) -> Result<Real> {
    let real = number::parse(text)?.and_then(|number| number.as_real().cloned());
    real.ok_or_else(|| Error::wants("a real number", text))
}
