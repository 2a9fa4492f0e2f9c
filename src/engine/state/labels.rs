//! Labels, which lie beside the deques, so that values and arithmetic know nothing of them.

use std::sync::Arc;

use imbl::OrdMap;

use super::{Deque, State};
use crate::engine::value::Value;

/// A position on the tape, and an index from the bottom of the deque there.
pub type Address = (i64, usize);

#[derive(Clone, Debug)]
pub struct Label {
    pub text: Arc<str>,
    /// The label counts only while a copy of this is in its place.
    pub value: Value,
}

#[derive(Clone, Debug, Default)]
pub struct Labels(pub OrdMap<Address, Label>);

impl Labels {
    pub fn get(&self, address: Address, value: &Value) -> Option<&Arc<str>> {
        self.0.get(&address).filter(|label| label.value.is_copy_of(value)).map(|label| &label.text)
    }

    /// The indexes and labels of one deque, from an index up.
    pub fn from(&self, position: i64, index: usize) -> Vec<(usize, Label)> {
        let labels = self.0.range((position, index)..=(position, usize::MAX));
        labels.map(|(&(_, index), label)| (index, label.clone())).collect()
    }

    pub fn remove_from(&mut self, position: i64, index: usize) {
        for (index, _) in self.from(position, index) {
            self.0.remove(&(position, index));
        }
    }
}

impl Label {
    pub fn is_at(&self, index: usize, deque: &Deque) -> bool {
        deque.at_index(index).is_some_and(|value| value.is_copy_of(&self.value))
    }
}

impl State {
    /// The label of the value so far below the top.
    pub fn label(&self, depth: usize) -> Option<&str> {
        let value = self.deque.get(depth)?;
        self.labels.get((self.position, self.deque.len() - 1 - depth), value).map(|text| &**text)
    }

    /// Labels the value at an address, if there is one. An empty text takes its label away.
    pub fn set_label(&mut self, address: Address, text: &str) {
        let value = self.deque_at(address.0).and_then(|deque| deque.at_index(address.1));
        match value.filter(|_| !text.is_empty()).cloned() {
            Some(value) => self.labels.0.insert(address, Label { text: text.into(), value }),
            None => self.labels.0.remove(&address),
        };
    }

    /// Every label whose value is in its place.
    pub fn all_labels(&self) -> impl Iterator<Item = (Address, &Arc<str>)> {
        self.labels.0.iter().filter_map(|(&(position, index), label)| {
            label.is_at(index, self.deque_at(position)?).then_some(((position, index), &label.text))
        })
    }
}
