//! A look over values before they are written, to learn which are large and which are shared.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::blocks;
use super::runs::{Runs, addresses};
use super::table::Table;
use crate::engine::value::{Block, Value};

// A weight is about the length of a value's text.
const LIGHT: usize = 8;
/// A value of this weight gets a record even if it is held only once.
const HEAVY: usize = 4 << 10;
/// Values that come to no more than this are written in place, where people can read them.
pub const SMALL: usize = 64 << 10;
/// A list or string that is shorter in memory than this never shares a buffer.
const LONG_BYTES: usize = 256;
/// A set or an uncertain value with fewer parts is written whole.
const MANY_PARTS: usize = 32;

pub fn is_long<T>(slice: &[T]) -> bool {
    size_of_val(slice) > LONG_BYTES
}

struct Seen {
    weight: u32,
    is_repeated: bool,
}

#[derive(Default)]
pub struct Survey<'a> {
    seen: HashMap<usize, Seen>,
    pub lists: Runs<'a, Value>,
    pub texts: Runs<'a, u8>,
    /// The sets and uncertain values that may differ only a little from one another.
    pub variants: Vec<&'a Value>,
    /// The addresses of the values that the table has already.
    pub known: HashSet<usize>,
    pub is_small: bool,
    /// The weight that may still be found, not counting repeats.
    room: usize,
}

impl<'a> Survey<'a> {
    /// `None` if what the table lacks weighs more than `room`.
    pub fn of(values: impl Iterator<Item = &'a Value>, table: &Table, room: usize) -> Option<Self> {
        let mut survey = Self { room, ..Self::default() };
        survey.is_small = survey.visit_all(values, table) <= SMALL;
        (survey.room > 0).then_some(survey)
    }

    /// Whether what lies at the address deserves a record for its own sake.
    pub fn wants_record(&self, address: usize) -> bool {
        let deserves = |seen: &Seen| seen.is_repeated || seen.weight as usize >= HEAVY;
        !self.is_small && self.seen.get(&address).is_some_and(deserves)
    }

    fn visit_all(&mut self, values: impl IntoIterator<Item = &'a Value>, table: &Table) -> usize {
        let mut weight = 0_usize;
        for value in values {
            if self.room == 0 {
                break;
            }
            weight = weight.saturating_add(self.visit(value, table));
        }
        weight
    }

    fn visit(&mut self, value: &'a Value, table: &Table) -> usize {
        // An exact real is shared through its steps.
        let Some(address) = value.address().filter(|_| !is_exact_real(value)) else {
            return self.spend(LIGHT);
        };
        self.once(address, table, |survey| match value {
            Value::List(list) if is_long(list) => match table.buffer_around(&addresses(list)) {
                Some(_) => HEAVY,
                None => {
                    let fresh = survey.lists.add(list).into_iter().flatten();
                    survey.visit_all(fresh, table).max(list.len() * LIGHT)
                }
            },
            Value::List(list) => survey.visit_all(list.iter(), table),
            Value::Text(text) if is_long(text.as_bytes()) => {
                match table.buffer_around(&addresses(text.as_bytes())) {
                    Some(_) => HEAVY,
                    None => {
                        let fresh = survey.texts.add(text.as_bytes());
                        survey.spend(fresh.iter().map(|piece| piece.len()).sum());
                        text.len()
                    }
                }
            }
            Value::Text(text) => survey.spend(text.len()),
            Value::Set(set) => {
                survey.variants.extend((set.len() >= MANY_PARTS).then_some(value));
                survey.visit_all(set.iter(), table)
            }
            Value::Uncertain(uncertain) => {
                survey.variants.extend((uncertain.source_count() >= MANY_PARTS).then_some(value));
                survey.spend(uncertain.source_count() * 3 * LIGHT)
            }
            Value::Block(block) => survey.visit_block(block, table),
            Value::Expression(expression) => expression.tree.size().saturating_mul(LIGHT),
            _ => {
                let parts = value.inner_number().into_iter().flat_map(|number| number.parts());
                survey.spend(parts.map(|part| part.heap_bytes() * 5 / 2).sum())
            }
        })
    }

    fn visit_block(&mut self, block: &'a Block, table: &Table) -> usize {
        let Ok((body, captures)) = block.parts() else {
            return self.spend(block.extent().values * LIGHT);
        };
        let code = |survey: &mut Self| {
            let own = survey.spend(body.items.len() * LIGHT);
            own.saturating_add(survey.visit_all(blocks::literals(body), table))
        };
        match captures.is_empty() {
            true => code(self),
            false => (self.once(Arc::as_ptr(body).addr(), table, code))
                .saturating_add(self.visit_all(captures, table)),
        }
    }

    /// The weight of what lies at an address, which is looked into only the first time.
    fn once(
        &mut self,
        address: usize,
        table: &Table,
        weigh: impl FnOnce(&mut Self) -> usize,
    ) -> usize {
        if table.numbers.contains_key(&address) {
            self.known.insert(address);
            return self.spend(LIGHT);
        }
        if let Some(seen) = self.seen.get_mut(&address) {
            seen.is_repeated = true;
            self.room = self.room.saturating_sub(LIGHT);
            return seen.weight as usize;
        }
        let weight = weigh(self).saturating_add(self.spend(LIGHT));
        let seen = Seen { weight: weight.try_into().unwrap_or(u32::MAX), is_repeated: false };
        self.seen.insert(address, seen);
        weight
    }

    fn spend(&mut self, weight: usize) -> usize {
        self.room = self.room.saturating_sub(weight);
        weight
    }
}

pub fn is_exact_real(value: &Value) -> bool {
    matches!(value, Value::Number(number) if number.as_real().is_some_and(|it| it.is_exact_real()))
}
