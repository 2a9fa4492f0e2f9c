//! Variables and registers. Both are copied on the first write after a snapshot.

use std::sync::Arc;

use crate::engine::value::{Symbol, Value};

/// The variables, each in its symbol's slot.
#[derive(Clone, Debug, Default)]
pub struct Variables(Arc<Vec<Option<Value>>>);

impl Variables {
    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&Value> {
        self.0.get(name.slot() as usize)?.as_ref()
    }

    #[inline]
    pub fn slots(&self) -> &[Option<Value>] {
        &self.0
    }

    pub fn slots_mut(&mut self) -> &mut [Option<Value>] {
        Arc::make_mut(&mut self.0).as_mut_slice()
    }

    pub fn set(&mut self, name: Symbol, value: Value) {
        name.mark_assigned(matches!(value, Value::Block(_)));
        let slots = Arc::make_mut(&mut self.0);
        let slot = name.slot() as usize;
        if slot >= slots.len() {
            slots.resize(slot + 1, None);
        }
        slots[slot] = Some(value);
    }

    pub fn remove(&mut self, name: Symbol) -> Option<Value> {
        self.get(name)?;
        Arc::make_mut(&mut self.0)[name.slot() as usize].take()
    }

    /// Whether no variable has been written since one was cloned from the other.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Those that hold something else than they did in `old`, or are new.
    pub fn changed_since(&self, old: &Self) -> Vec<(Symbol, Value)> {
        let slots = if self.shares(old) { &[] } else { self.slots() };
        let changed = slots.iter().enumerate().filter_map(|(slot, value)| {
            let (value, old) = (value.as_ref()?, old.slots().get(slot).and_then(Option::as_ref));
            let is_same = old.is_some_and(|old| old.is_copy_of(value));
            (!is_same).then(|| Some((Symbol::in_slot(slot)?, value.clone())))?
        });
        changed.collect()
    }

    /// Every variable, in the order of their names.
    pub fn sorted(&self) -> Vec<(Symbol, &Value)> {
        let slots = self.0.iter().enumerate();
        let named =
            slots.filter_map(|(slot, value)| Some((value.as_ref()?, Symbol::in_slot(slot)?)));
        let mut variables: Vec<_> = named.map(|(value, name)| (name, value)).collect();
        variables.sort_by_key(|(name, _)| name.text());
        variables
    }
}

/// Registers, which hold 0 until they are written. Walc reaches 0 to 255; dcr has ten more.
#[derive(Clone, Debug, Default)]
pub struct Registers(Arc<Vec<Value>>);

impl Registers {
    pub const COUNT: u16 = 266;

    pub fn get(&self, number: u16) -> &Value {
        static ZERO: Value = Value::ZERO;
        self.0.get(usize::from(number)).unwrap_or(&ZERO)
    }

    pub fn set(&mut self, number: u16, value: Value) {
        let registers = Arc::make_mut(&mut self.0);
        let index = usize::from(number);
        if index >= registers.len() {
            registers.resize(index + 1, Value::ZERO);
        }
        registers[index] = value;
    }

    /// Those that hold anything but an exact 0.
    pub fn in_use(&self) -> impl Iterator<Item = (u16, &Value)> {
        (0..).zip(self.0.iter()).filter(|(_, value)| !value.is_copy_of(&Value::ZERO))
    }
}
