//! Naming a product of units, as `V*A` is `W`.

use std::sync::LazyLock;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::CheckedLogBase;

use super::dimension::Dimension;
use super::quantity::Quantity;
use super::table;
use super::unit::Unit;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// By powers of a thousand.
const PREFIXES: [&str; 11] = ["f", "p", "n", "u", "m", "", "k", "M", "G", "T", "P"];
const NO_PREFIX: usize = 5;

/// The units that can name a product, each with the largest prefix that people give it. One with
/// hours in it comes first, and names only a product that has hours.
const NAMES: &[(&str, &str)] = &[
    ("Wh", "P"),
    ("Ah", "k"),
    ("N", "G"),
    ("Pa", "G"),
    ("J", "P"),
    ("W", "P"),
    ("C", "k"),
    ("V", "M"),
    ("A", "M"),
    ("ohm", "T"),
    ("S", "k"),
    ("F", ""),
    ("Wb", ""),
    ("T", ""),
    ("H", ""),
    ("Hz", "P"),
    ("s", ""),
    ("m", "k"),
    ("g", "k"),
];

struct Name {
    symbol: &'static str,
    unit: Unit,
    /// An index into the prefixes.
    largest: usize,
}

fn names() -> &'static [Name] {
    static READ: LazyLock<Vec<Name>> = LazyLock::new(|| {
        let read = |&(symbol, largest): &(&'static str, &str)| {
            let largest = PREFIXES.iter().position(|prefix| *prefix == largest)?;
            Some(Name { symbol, unit: table::parse_built_in(symbol).ok()?, largest })
        };
        NAMES.iter().filter_map(read).collect()
    });
    &READ
}

impl Quantity {
    /// The same quantity in a named unit, with a prefix that puts its number from 1 to 1000.
    /// `None` means that it is best left as it is.
    pub fn simplified(&self, cx: &Context) -> Result<Option<Self>> {
        let Some(name) = name_for(&self.resolved(cx)?.unit) else {
            return Ok(None);
        };
        let size = self.number_in(&name.unit, cx)?.abs(cx)?;
        // The margin is for the logarithm's rounding, so that 1000 W is 1 kW.
        let thousands = if size.is_zero() { 0.0 } else { size.log2() / 1000_f64.log2() + 1e-14 };
        let index = (thousands.floor() + NO_PREFIX as f64).clamp(0.0, name.largest as f64);
        let unit = table::parse_built_in(&format!("{}{}", PREFIXES[index as usize], name.symbol))?;
        self.convert(&unit, cx).map(Some)
    }
}

fn name_for(unit: &Unit) -> Option<&'static Name> {
    if matches!(unit.terms(), [term] if term.power > 0) {
        return None;
    }
    let mut alike = names().iter().filter(|name| name.unit.dimension() == unit.dimension());
    let name = match alike.clone().find(|name| differs_by_a_prefix(unit, &name.unit)) {
        Some(name) => name,
        // People mean `kcal/d` and `lbf/in^2` as they are.
        None if unit.terms().len() <= 2 => return None,
        None => alike.next_back()?,
    };
    (!is_torque(unit)).then_some(name)
}

fn differs_by_a_prefix(a: &Unit, b: &Unit) -> bool {
    let ratio: Rational = a.scale().times(b.scale(), -1).ratio;
    a.scale().pi == 0 && (&ratio).checked_log_base(10_u64).is_some()
}

/// A force times a length has the dimension of energy, but need not be one.
fn is_torque(unit: &Unit) -> bool {
    let is = |dimension: &Dimension, symbol| {
        names().iter().any(|name| name.symbol == symbol && name.unit.dimension() == dimension)
    };
    let has = |symbol| {
        unit.terms().iter().any(|term| term.power == 1 && is(&term.named.dimension, symbol))
    };
    unit.terms().len() == 2 && has("N") && has("m")
}
