//! Variables and registers. Both are copied on the first write after a snapshot.

use std::sync::Arc;

use crate::engine::value::{Symbol, Value};

/// The variables, each in its symbol's slot.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    slots: Arc<Vec<Option<Value>>>,
    journal: Option<Journal>,
}

/// What the writes since `begin` have replaced. A snapshot would do, but it makes the next write
/// copy every slot, which is quadratic for a long sheet with a new variable on each line.
#[derive(Clone, Debug, Default)]
struct Journal {
    /// Each variable that was written, with its value before the first write.
    replaced: Vec<(Symbol, Option<Value>)>,
    /// The slots as they were when the writes became too many, or too fast, to note.
    rest: Option<Arc<Vec<Option<Value>>>>,
}

impl Variables {
    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&Value> {
        self.slots.get(name.slot() as usize)?.as_ref()
    }

    #[inline]
    pub fn slots(&self) -> &[Option<Value>] {
        &self.slots
    }

    pub fn slots_mut(&mut self) -> &mut [Option<Value>] {
        if let Some(journal) = &mut self.journal {
            journal.rest.get_or_insert_with(|| Arc::clone(&self.slots));
        }
        Arc::make_mut(&mut self.slots).as_mut_slice()
    }

    pub fn set(&mut self, name: Symbol, value: Value) {
        name.mark_assigned(matches!(value, Value::Block(_)));
        self.note_write(name);
        let slots = Arc::make_mut(&mut self.slots);
        let slot = name.slot() as usize;
        if slot >= slots.len() {
            slots.resize(slot + 1, None);
        }
        slots[slot] = Some(value);
    }

    pub fn remove(&mut self, name: Symbol) -> Option<Value> {
        self.get(name)?;
        self.note_write(name);
        Arc::make_mut(&mut self.slots)[name.slot() as usize].take()
    }

    /// Starts noting writes, until `commit` or `roll_back`.
    pub fn begin(&mut self) {
        self.journal = Some(Journal::default());
    }

    fn note_write(&mut self, name: Symbol) {
        const MAX_NOTED: usize = 32;
        let Some(journal @ Journal { rest: None, .. }) = &mut self.journal else {
            return;
        };
        if journal.replaced.len() == MAX_NOTED {
            journal.rest = Some(Arc::clone(&self.slots));
        } else if journal.replaced.iter().all(|(noted, _)| *noted != name) {
            journal.replaced.push((name, self.slots.get(name.slot() as usize).cloned().flatten()));
        }
    }

    /// The variables that were written since `begin`, and have a value.
    pub fn written(&self) -> impl Iterator<Item = (Symbol, &Value)> {
        let noted = self.journal.as_ref().map_or(&[][..], |journal| &journal.replaced);
        let rest = self.journal.as_ref().and_then(|journal| journal.rest.clone());
        let later = rest.map(|slots| self.changed_since(&Self { slots, journal: None }));
        let later = later.into_iter().flatten().map(|(name, _)| name);
        let later = later.filter(|name| noted.iter().all(|(noted, _)| noted != name));
        let names = noted.iter().map(|(name, _)| *name).chain(later);
        names.filter_map(|name| Some((name, self.get(name)?)))
    }

    /// Keeps the writes since `begin`.
    pub fn commit(&mut self) {
        self.journal = None;
    }

    /// Takes back the writes since `begin`.
    pub fn roll_back(&mut self) {
        let Journal { replaced, rest } = self.journal.take().unwrap_or_default();
        if let Some(slots) = rest {
            self.slots = slots;
        }
        for (name, old) in replaced {
            match old {
                Some(value) => self.set(name, value),
                None => _ = self.remove(name),
            }
        }
    }

    /// Whether no variable has been written since one was cloned from the other.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.slots, &other.slots)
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
        let slots = self.slots.iter().enumerate();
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
