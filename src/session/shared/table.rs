//! What the records of a file hold, kept from one save to the next.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use crate::engine::expression::Expr;
use crate::engine::number::SharedReals;
use crate::engine::value::{List, Value};

/// Values are known by their addresses. It holds a clone of each, so that the address is not used
/// again and the value is not changed in place.
#[derive(Default)]
pub struct Table {
    /// How many bytes of the file, from its start, end with the last of these records.
    pub(super) bytes: u64,
    pub(super) units: Vec<String>,
    pub(super) reals: SharedReals,
    /// For each value by its number, its address and what keeps that in use.
    values: Vec<(Option<usize>, Value)>,
    pub(super) numbers: HashMap<usize, usize>,
    /// For the contents of a list or a string, by their first address: their end, and its number.
    buffers: BTreeMap<usize, (usize, usize)>,
    nodes: Vec<Expr>,
    node_numbers: HashMap<Expr, usize>,
    /// The values of the state, with the bytes of the records that each brought in.
    pub(super) roots: HashMap<usize, (Value, u64)>,
    /// The bottom of each long deque, by its place on the tape.
    pub(in crate::session) bottoms: BTreeMap<i64, List>,
}

/// How much a table held at some time.
#[derive(Clone, Copy)]
pub struct Mark {
    values: usize,
    nodes: usize,
    reals: usize,
}

impl Table {
    /// Whether the last file has nothing that a save could copy.
    pub fn is_empty(&self) -> bool {
        self.bytes == 0
    }

    /// Forgets all but the bottoms, which have been chosen for the coming save.
    pub(super) fn clear(&mut self) {
        *self = Self { bottoms: std::mem::take(&mut self.bottoms), ..Self::default() };
    }

    pub(super) fn number_of(&self, value: &Value) -> Option<usize> {
        self.numbers.get(&value.address()?).copied()
    }

    pub(super) fn add(&mut self, address: Option<usize>, keeper: Value) -> usize {
        self.numbers.extend(address.map(|address| (address, self.values.len())));
        self.values.push((address, keeper));
        self.values.len() - 1
    }

    pub(super) fn add_buffer(&mut self, addresses: Range<usize>, number: usize) {
        self.buffers.insert(addresses.start, (addresses.end, number));
    }

    /// The number and the first address of a list or string that covers these addresses.
    pub(super) fn buffer_around(&self, addresses: &Range<usize>) -> Option<(usize, usize)> {
        let (&start, &(end, number)) = self.buffers.range(..=addresses.start).next_back()?;
        (addresses.end <= end).then_some((number, start))
    }

    pub(super) fn node_number(&self, node: &Expr) -> Option<usize> {
        self.node_numbers.get(node).copied()
    }

    pub(super) fn add_node(&mut self, node: &Expr) -> usize {
        self.node_numbers.insert(node.clone(), self.nodes.len());
        self.nodes.push(node.clone());
        self.nodes.len() - 1
    }

    /// Whether at least three quarters of it are there for the values at these addresses.
    pub(super) fn is_mostly_for(&self, wanted: &HashSet<usize>) -> bool {
        let roots = wanted.iter().filter_map(|address| self.roots.get(address));
        roots.map(|(_, bytes)| bytes).sum::<u64>() >= self.bytes / 4 * 3
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { values: self.values.len(), nodes: self.nodes.len(), reals: self.reals.count() }
    }

    /// Forgets what was added after the mark.
    pub(super) fn go_back(&mut self, mark: Mark) {
        if self.values.len() > mark.values {
            self.buffers.retain(|_, (_, number)| *number < mark.values);
        }
        for address in self.values.drain(mark.values..).filter_map(|(address, _)| address) {
            self.numbers.remove(&address);
        }
        for node in self.nodes.drain(mark.nodes..) {
            self.node_numbers.remove(&node);
        }
        self.reals.truncate(mark.reals);
    }
}
