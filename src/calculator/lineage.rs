//! What the history tells of the variables: which are newest, and which were computed from a value
//! that has changed since.

use std::collections::HashMap;

use super::Calculator;
use crate::engine::value::Symbol;
use crate::session::{Entry, Store};

/// Only so many of the latest lines are consulted.
const CONSULTED: usize = 500;

/// What is known of each variable, by its name.
#[derive(Debug, Default)]
pub struct Lineage(HashMap<String, Variable>);

#[derive(Clone, Debug, Default)]
pub struct Variable {
    /// Rises with each store.
    pub order: usize,
    /// Whether `:solver` stored it, as an equation or one of its presets.
    pub is_incidental: bool,
    /// The change that has left it out of date, if one has.
    pub stale: Option<Revision>,
    uses: Vec<String>,
    /// The serial of the line that stored it.
    serial: u64,
}

/// A new value for a variable that others were computed from.
#[derive(Clone, Debug, PartialEq)]
pub struct Revision {
    pub name: String,
    /// The serial of the line that gave it the old value, if the history still has that.
    pub earlier: Option<u64>,
    /// Those of the lines that have given it new values since, oldest first.
    pub later: Vec<u64>,
}

impl Calculator {
    pub fn lineage(&self) -> Lineage {
        let (mut lineage, mut order) = (Lineage::default(), 0);
        let recent = self.history.iter().skip(self.history.len().saturating_sub(CONSULTED));
        for entry in recent.filter(|entry| entry.applied) {
            if entry.is_final && entry.line.starts_with(':') {
                lineage.0.clear();
            }
            for store in &entry.stores {
                order += 1;
                lineage.add(store, entry, order);
            }
        }
        let variables = &self.state().variables;
        lineage.0.retain(|name, _| variables.get(Symbol::new(name)).is_some());
        lineage
    }
}

impl Lineage {
    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.0.get(name)
    }

    /// The latest change that has left variables out of date, and their names, oldest first.
    pub fn latest_revision(&self) -> Option<(&Revision, Vec<&str>)> {
        let stale =
            self.0.iter().filter_map(|(name, it)| Some((it.stale.as_ref()?, it.order, name)));
        let (latest, ..) =
            stale.clone().max_by_key(|(revision, order, _)| (revision.later.last(), *order))?;
        let mut names: Vec<_> =
            stale.filter(|(revision, ..)| revision.name == latest.name).collect();
        names.sort_by_key(|(_, order, _)| *order);
        Some((latest, names.into_iter().map(|(.., name)| name.as_str()).collect()))
    }

    fn add(&mut self, store: &Store, entry: &Entry, order: usize) {
        let Store { name, uses, same } = store;
        let old = self.0.remove(name);
        let earlier = old.as_ref().map(|old| old.serial);
        // A running total is computed from what its old value was, too.
        let inherited = old.as_ref().filter(|_| uses.contains(name));
        let stale = uses.iter().find_map(|used| self.0.get(used)?.stale.clone());
        let variable = Variable {
            order,
            is_incidental: entry.line.starts_with(":solver"),
            stale: stale.or_else(|| inherited?.stale.clone()),
            uses: uses.iter().filter(|used| *used != name).cloned().collect(),
            serial: earlier.filter(|_| *same).unwrap_or(entry.serial),
        };
        if !same {
            self.outdate(&Revision { name: name.clone(), earlier, later: vec![entry.serial] });
        }
        self.0.insert(name.clone(), variable);
    }

    /// Marks all that was computed from the variable, however indirectly.
    fn outdate(&mut self, revision: &Revision) {
        let mut changed = vec![revision.name.clone()];
        for variable in self.0.values_mut() {
            let same_name = variable.stale.as_mut().filter(|stale| stale.name == revision.name);
            same_name.into_iter().for_each(|stale| stale.later.extend(&revision.later));
        }
        while let Some(name) = changed.pop() {
            for (own_name, variable) in &mut self.0 {
                if variable.stale.is_none() && variable.uses.contains(&name) {
                    variable.stale = Some(revision.clone());
                    changed.push(own_name.clone());
                }
            }
        }
    }
}
