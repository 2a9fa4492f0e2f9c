//! The difference between two states. A file's own state is its difference from an empty one,
//! and each undo step is its difference from the state after it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::getchl::SavedGetchl;
use super::history::SavedAmendment;
use super::literal::Text;
use super::origins::Origin;
use super::pairs::Pairs;
use super::shared::Place;
use super::units::SavedUnits;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::number::Number;
use crate::engine::state::{Address, Deque, Labels, Registers, State};
use crate::engine::value::{Block, List, Symbol, Value};

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What is left out stays as it is. In a map, `None` removes.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Patch {
    /// In an undo step, the index in the history of the line that it undoes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<usize>,
    /// What an edit of the history replaced. The next step passes over a step that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amendment: Option<SavedAmendment>,
    /// These are no part of a state, so `between` and `apply` leave them to their callers.
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub origins: Pairs<usize, Option<Origin>>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub tape: Pairs<i64, Cell>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accumulator: Option<Text<Value>>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub registers: Pairs<u16, Text<Value>>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub variables: Pairs<Text<Symbol>, Option<Text<Value>>>,
    #[serde(skip_serializing_if = "Choices::is_empty")]
    pub settings: Choices,
    /// The whole table, if any of it differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units: Option<SavedUnits>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub queue: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub safe: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub random: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seeded: Option<bool>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub bindings: Pairs<char, Option<Text<Block>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub getchl: Option<SavedGetchl>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub labels: Pairs<Address, Option<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operands: Option<Vec<Text<Value>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumptions: Option<Vec<Text<Value>>>,
}

/// One deque of the tape: the bottom `keep` values that it has, then these.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cell {
    #[serde(skip_serializing_if = "is_default")]
    pub keep: usize,
    /// The start of a long deque: a list, and how many of its items.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bottom: Option<(Text<Value>, usize)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub deque: Vec<Text<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maximum: Option<usize>,
}

impl Patch {
    /// What turns `from` into `to`, unless it would hold more than `max` values of deques.
    pub fn between(from: &State, to: &State, max: usize) -> Option<Self> {
        let changed = |new: &Value, old: &Value| (!new.is_copy_of(old)).then(|| Text(new.clone()));
        let numbers: BTreeSet<_> = from
            .registers
            .in_use()
            .chain(to.registers.in_use())
            .map(|(number, _)| number)
            .collect();
        let register =
            |number| Some((number, changed(to.registers.get(number), from.registers.get(number))?));
        Some(Self {
            entry: None,
            amendment: None,
            origins: Pairs::default(),
            tape: tape_changes(from, to, max)?,
            position: (from.position != to.position).then_some(to.position),
            accumulator: changed(&to.accumulator, &from.accumulator),
            registers: numbers.into_iter().filter_map(register).collect(),
            variables: variable_changes(from, to),
            settings: Choices::between(&from.settings, &to.settings),
            units: (from.units.serial() != to.units.serial()).then(|| (&to.units).into()),
            queue: (from.queue != to.queue).then_some(to.queue),
            safe: (from.safe != to.safe).then_some(to.safe),
            random: (from.random != to.random).then_some(to.random),
            seeded: (from.is_seeded != to.is_seeded).then_some(to.is_seeded),
            bindings: map_changes(&from.bindings, &to.bindings, Block::shares)
                .map(|(&key, block)| (key, block.cloned().map(Text)))
                .collect(),
            labels: label_changes(from, to),
            operands: operand_changes(from, to),
            assumptions: (from.assumptions != to.assumptions).then(|| {
                let saved = |it: &Expr| Text(Value::Expression(Arc::new(it.clone().into())));
                to.assumptions.iter().map(saved).collect()
            }),
            getchl: (from.getchl != to.getchl).then(|| (&to.getchl).into()),
        })
    }

    /// Its values, each with its place.
    pub fn values(&self) -> Vec<(Place, Value)> {
        let mut values = Vec::new();
        let mut add = |place, Text(value): &Text<Value>| values.push((place, value.clone()));
        for (Text(name), value) in &self.variables.0 {
            value.iter().for_each(|value| add(Place::Variable(*name), value));
        }
        self.registers.0.iter().for_each(|(number, value)| add(Place::Register(*number), value));
        self.accumulator.iter().for_each(|value| add(Place::Accumulator, value));
        for (_, cell) in &self.tape.0 {
            let bottom = cell.bottom.iter().map(|(list, _)| list);
            bottom.chain(&cell.deque).for_each(|value| add(Place::Deque, value));
        }
        for (key, block) in &self.bindings.0 {
            block.iter().for_each(|Text(it)| add(Place::Binding(*key), &Text(it.clone().into())));
        }
        self.operands.iter().flatten().for_each(|value| add(Place::Operand, value));
        self.assumptions.iter().flatten().for_each(|value| add(Place::Assumption, value));
        values
    }

    /// Moves the bottom of each long deque into a list. The lists of the last save are used again
    /// where they still fit, so that they need not be written afresh.
    pub fn gather_bottoms(&mut self, lists: &mut BTreeMap<i64, List>) {
        const LONG: usize = 10_000;
        let mut earlier = std::mem::take(lists);
        for (place, cell) in self.tape.0.iter_mut().filter(|(_, cell)| cell.deque.len() >= LONG) {
            let still_fits = earlier.remove(place).and_then(|list| {
                let pairs = list.iter().zip(&cell.deque);
                let count = pairs.take_while(|(old, Text(new))| old.is_copy_of(new)).count();
                (count + LONG > cell.deque.len().max(list.len())).then_some((list, count))
            });
            let afresh = || {
                let list = List::new(cell.deque.iter().map(|Text(it)| it.clone()).collect());
                Some((list.ok()?, cell.deque.len()))
            };
            if let Some((list, count)) = still_fits.or_else(afresh) {
                cell.deque = cell.deque.split_off(count);
                cell.bottom = Some((Text(list.clone().into()), count));
                lists.insert(*place, list);
            }
        }
    }

    pub fn apply(self, state: &mut State) -> Result<()> {
        let mut labels: Vec<_> =
            state.all_labels().map(|(at, text)| (at, Some(text.to_string()))).collect();
        labels.extend(self.labels.0);
        let position = self.position.unwrap_or(state.position);
        for (place, cell) in self.tape.0 {
            go_to(state, place)?;
            cell.apply(&mut state.deque)
                .map_err(|error| error.about(format_args!("deque {place}")))?;
        }
        go_to(state, position)?;
        // A label that stays may now be on another value.
        state.labels = Labels::default();
        for (address, text) in labels {
            state.set_label(address, &text.unwrap_or_default());
        }
        if let Some(operands) = self.operands {
            state.last_operands = operands.into_iter().map(|Text(value)| value).collect();
        }
        if let Some(statements) = self.assumptions {
            state.assumptions = Conditions::default();
            for Text(value) in statements {
                match &value {
                    Value::Expression(statement) => state.assumptions.add_written(&statement.tree),
                    // A statement with no symbols is read as its truth.
                    Value::Bool(_) => {}
                    _ => return Err(value.type_error("an assumption")),
                }
            }
        }
        if let Some(Text(value)) = self.accumulator {
            state.accumulator = value;
        }
        for (number, Text(value)) in self.registers.0 {
            if number >= Registers::COUNT {
                return Err(Error::failed(format!("there is no register {number}")));
            }
            state.registers.set(number, value);
        }
        for (Text(name), value) in self.variables.0 {
            match value {
                Some(Text(value)) => state.variables.set(name, value),
                None => _ = state.variables.remove(name),
            }
        }
        state.settings = self.settings.over(state.settings)?;
        if let Some(units) = self.units {
            state.set_units(units.definitions()?);
        }
        state.queue = self.queue.unwrap_or(state.queue);
        state.safe = self.safe.unwrap_or(state.safe);
        state.random = self.random.unwrap_or(state.random);
        state.is_seeded = self.seeded.unwrap_or(state.is_seeded);
        if let Some(getchl) = self.getchl {
            state.getchl = getchl.into();
        }
        for (key, block) in self.bindings.0 {
            let bindings = Arc::make_mut(&mut state.bindings);
            match block {
                Some(Text(block)) => bindings.insert(key, block),
                None => bindings.remove(&key),
            };
        }
        Ok(())
    }
}

impl Cell {
    fn apply(self, deque: &mut Deque) -> Result<()> {
        deque.discard(deque.len().saturating_sub(self.keep));
        deque.set_maximum(self.maximum.filter(|maximum| *maximum > 0));
        if let Some((Text(bottom), count)) = self.bottom {
            let Value::List(list) = &bottom else { return Err(bottom.type_error("a list")) };
            list.iter().take(count).try_for_each(|value| deque.push(value.clone()))?;
        }
        self.deque.into_iter().try_for_each(|Text(value)| deque.push(value))
    }
}

fn go_to(state: &mut State, position: i64) -> Result<()> {
    let distance = position.saturating_sub(state.position);
    state.walk(distance).map_err(|error| error.about(format_args!("position {position}")))
}

fn tape_changes(from: &State, to: &State, mut max: usize) -> Option<Pairs<i64, Cell>> {
    let empty = Deque::default();
    let mut places = BTreeSet::from([from.position, to.position]);
    if !from.tape.ptr_eq(&to.tape) {
        places.extend(from.tape.keys().chain(to.tape.keys()));
    }
    let mut cells = Vec::new();
    for place in places {
        let [old, new] = [from, to].map(|state| state.deque_at(place).unwrap_or(&empty));
        let keep = old.common_bottom(new);
        if keep < old.len().max(new.len()) || old.maximum() != new.maximum() {
            max = max.checked_sub(new.len() - keep)?;
            let mut deque: Vec<_> =
                new.iter().rev().take(new.len() - keep).cloned().map(Text).collect();
            deque.reverse();
            cells.push((place, Cell { keep, bottom: None, deque, maximum: new.maximum() }));
        }
    }
    Some(Pairs(cells))
}

fn label_changes(from: &State, to: &State) -> Pairs<Address, Option<String>> {
    let [old, new] = [from, to].map(|state| state.all_labels().collect::<BTreeMap<_, _>>());
    let changes = map_changes(&old, &new, PartialEq::eq);
    changes.map(|(&address, text)| (address, text.map(|text| text.to_string()))).collect()
}

fn operand_changes(from: &State, to: &State) -> Option<Vec<Text<Value>>> {
    let [old, new] = [from, to].map(|state| match state.last_operands.iter().all(is_small) {
        true => &*state.last_operands,
        false => &[],
    });
    let is_same = old.len() == new.len() && old.iter().zip(new).all(|(a, b)| a.is_copy_of(b));
    (!is_same).then(|| new.iter().cloned().map(Text).collect())
}

/// A huge value that has been used up is not worth saving for `LASTX`.
fn is_small(value: &Value) -> bool {
    const MAX_ITEMS: usize = 1000;
    const MAX_BYTES: usize = 10_000;
    match value {
        Value::Text(text) => text.len() <= MAX_BYTES,
        Value::Number(Number::Real(real)) if real.is_integer() => {
            real.log2() <= 8.0 * MAX_BYTES as f64
        }
        _ => value.extent().values <= MAX_ITEMS,
    }
}

fn variable_changes(from: &State, to: &State) -> Pairs<Text<Symbol>, Option<Text<Value>>> {
    if from.variables.shares(&to.variables) {
        return Pairs::default();
    }
    let [old, new] = [from, to].map(|state| {
        let variables = state.variables.sorted().into_iter();
        variables.map(|(name, value)| (name.text(), value)).collect::<BTreeMap<_, _>>()
    });
    let changes = map_changes(&old, &new, |a, b| a.is_copy_of(b));
    changes
        .map(|(name, value)| (Text(Symbol::new(name)), value.map(|&value| Text(value.clone()))))
        .collect()
}

/// The keys whose values are new or other, and then those that are gone.
pub fn map_changes<'a, K: Ord, V>(
    old: &'a BTreeMap<K, V>,
    new: &'a BTreeMap<K, V>,
    same: impl Fn(&V, &V) -> bool,
) -> impl Iterator<Item = (&'a K, Option<&'a V>)> {
    let changed =
        new.iter().filter(move |(key, value)| !old.get(key).is_some_and(|old| same(old, value)));
    let removed = old.keys().filter(|key| !new.contains_key(key));
    changed.map(|(key, value)| (key, Some(value))).chain(removed.map(|key| (key, None)))
}
