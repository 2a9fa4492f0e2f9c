//! What a unit measures, as powers of the base units and of currencies.

use std::collections::BTreeMap;

/// The base units, in the order of a dimension's powers.
pub(super) const BASES: [&str; 9] = ["kg", "m", "s", "A", "K", "mol", "cd", "rad", "bit"];
pub(super) const TIME: usize = 2;
pub(super) const ANGLE: usize = 7;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Dimension {
    pub bases: [i64; BASES.len()],
    /// Each currency that has no rate, and each unit that is not yet defined. No power is 0.
    pub others: BTreeMap<String, i64>,
}

impl Dimension {
    /// That of a base unit, and none for any other name.
    pub fn of(name: &str) -> Self {
        let bases = BASES.map(|base| (base == name).into());
        Self { bases, others: BTreeMap::new() }
    }

    /// That of a name which converts to no other.
    pub fn apart(name: &str) -> Self {
        Self { others: BTreeMap::from([(name.to_owned(), 1)]), ..Self::default() }
    }

    /// Multiplies it by a power of another.
    pub fn multiply(&mut self, other: &Self, power: i64) {
        for (total, each) in self.bases.iter_mut().zip(other.bases) {
            *total += each * power;
        }
        for (name, each) in &other.others {
            *self.others.entry(name.clone()).or_default() += each * power;
        }
        self.others.retain(|_, power| *power != 0);
    }

    pub fn times(&self, other: &Self, power: i64) -> Self {
        let mut product = self.clone();
        product.multiply(other, power);
        product
    }

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}
