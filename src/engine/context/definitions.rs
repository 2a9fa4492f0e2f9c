//! The table of the units that a user has defined, as plain data. `units` gives it its meaning.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use malachite::Rational;

use crate::engine::reading::OwnUnits;

/// A name for so many of a product of other units.
#[derive(Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    pub size: Rational,
    /// The literal of the size, if that is only approximate.
    pub approximate: Option<String>,
    pub factors: Vec<NamedFactor>,
}

#[derive(Debug, PartialEq)]
pub struct NamedFactor {
    pub name: String,
    pub power: i64,
    /// If not, it is a currency or another unit of the user's.
    pub is_built_in: bool,
}

/// A table that never changes, and is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Definitions(Option<Arc<Table>>);

#[derive(Debug)]
struct Table {
    all: Vec<Arc<Definition>>,
    /// Their names, as the reader wants them.
    names: Vec<String>,
    serial: u64,
}

impl Definitions {
    pub const NONE: &'static Self = &Self(None);

    pub fn new(all: Vec<Arc<Definition>>) -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
        let names = all.iter().map(|definition| definition.name.clone()).collect();
        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        Self(Some(Arc::new(Table { all, names, serial })))
    }

    /// In the order in which they were first defined.
    pub fn all(&self) -> &[Arc<Definition>] {
        self.0.as_ref().map_or(&[], |table| &table.all)
    }

    pub fn names(&self) -> &[String] {
        self.0.as_ref().map_or(&[], |table| &table.names)
    }

    pub fn own(&self) -> OwnUnits<'_> {
        OwnUnits { defined: self.names(), declared: &[] }
    }

    /// A number that only this table and its clones have. The empty one has 0.
    pub fn serial(&self) -> u64 {
        self.0.as_ref().map_or(0, |table| table.serial)
    }
}
