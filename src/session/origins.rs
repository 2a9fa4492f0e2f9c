//! The record of how the top values were made, which the calculator keeps up and a session saves.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::engine::state::Deque;
use crate::engine::syntax::FormulaText;
use crate::engine::value::Value;

/// How many values from the top have their origins kept.
pub const TRACKED: usize = 48;

/// A formula that gives the value.
pub type Origin = FormulaText;

pub type Tracked = (Value, Option<Arc<Origin>>);

/// The top values, topmost last, each with its origin if it has one.
#[derive(Clone, Debug, Default)]
pub struct Origins(pub Arc<[Tracked]>);

/// Origins by their values' indexes from the bottom, which stay the same from step to step.
pub(super) type OriginsByIndex = BTreeMap<usize, Arc<Origin>>;

impl Origins {
    /// The origin of a value that lies so far below the top.
    pub fn of(&self, depth: usize, value: &Value) -> Option<&str> {
        self.find(depth, value).map(|origin| origin.text.as_str())
    }

    pub fn find(&self, depth: usize, value: &Value) -> Option<&Arc<Origin>> {
        let (known, origin) = self.0.iter().nth_back(depth)?;
        origin.as_ref().filter(|_| known.is_copy_of(value))
    }

    pub(super) fn by_index(&self, deque: &Deque) -> OriginsByIndex {
        let values = deque.iter().rev().take(self.0.len()).enumerate();
        let known =
            |(depth, value)| Some((deque.len() - 1 - depth, self.find(depth, value)?.clone()));
        values.filter_map(known).collect()
    }

    pub(super) fn from_indexes(origins: &OriginsByIndex, deque: &Deque) -> Self {
        let lowest = origins.range(deque.len().saturating_sub(TRACKED)..).next();
        let indexes = lowest.map_or(0..0, |(&lowest, _)| lowest..deque.len());
        let tracked = |index| {
            Some((deque.get(deque.len() - 1 - index)?.clone(), origins.get(&index).cloned()))
        };
        Self(indexes.filter_map(tracked).collect())
    }
}
