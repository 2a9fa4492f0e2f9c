//! All that a program can change, as one value that is cheap to clone.

mod deque;
mod derivations;
pub mod getchl;
mod labels;
mod storage;
mod window;

use std::collections::BTreeMap;
use std::sync::Arc;

use imbl::OrdMap;

pub use deque::Deque;
pub use derivations::{Derivations, Step};
pub use labels::{Address, Label, Labels};
pub use storage::{Registers, Variables};
pub use window::Window;

use super::context::{Context, Definitions};
use super::error::{Error, Result};
use super::expression::Conditions;
use super::host::Host;
use super::settings::Settings;
use super::units::hiding_built_in;
use super::value::{Block, Symbol, Value};

/// The machine's state. Undo, rollback, the preview and saving all just keep a snapshot of it.
#[derive(Clone, Debug)]
pub struct State {
    /// The tape's current deque.
    pub deque: Deque,
    /// The current deque's place on the tape.
    pub position: i64,
    /// The tape's other deques, but for those that are empty and unbounded.
    pub tape: OrdMap<i64, Deque>,
    pub accumulator: Value,
    pub registers: Registers,
    pub variables: Variables,
    /// What has been assumed of symbols.
    pub assumptions: Conditions,
    pub derivations: Derivations,
    pub settings: Settings,
    /// What `DEFUNIT` has defined. Only `set_units` changes it.
    pub units: Definitions,
    /// Whether pushes go to the back.
    pub queue: bool,
    /// Whether a word that is short of operands does nothing.
    pub safe: bool,
    /// The random generator's state.
    pub random: u64,
    /// Whether `SEED` has run, so that the numbers are the user's choice.
    pub is_seeded: bool,
    /// The blocks that key mode's `#` has bound to keys.
    pub bindings: Arc<BTreeMap<char, Block>>,
    pub labels: Labels,
    /// The operands of the last word that computed something, the top one last.
    pub last_operands: Arc<[Value]>,
    pub getchl: getchl::Getchl,
}

impl Default for State {
    fn default() -> Self {
        Self {
            deque: Deque::default(),
            position: 0,
            tape: OrdMap::new(),
            accumulator: Value::ZERO,
            registers: Registers::default(),
            variables: Variables::default(),
            assumptions: Conditions::default(),
            derivations: Derivations::default(),
            settings: Settings::default(),
            units: Definitions::default(),
            queue: false,
            safe: false,
            random: 0,
            is_seeded: false,
            bindings: Arc::default(),
            labels: Labels::default(),
            last_operands: Arc::default(),
            getchl: Default::default(),
        }
    }
}

impl State {
    /// A clone that costs only what was touched since the last one. A plain `clone` of either
    /// is then cheap too, until the next run.
    pub fn snapshot(&mut self) -> Self {
        self.deque.share();
        self.clone()
    }

    pub fn context<'a>(&'a self, host: &'a dyn Host) -> Context<'a> {
        Context { settings: self.settings, units: &self.units, host }
    }

    pub fn set_units(&mut self, units: Definitions) {
        self.settings.units_serial = units.serial();
        self.settings.hidden_units = hidden_by(units.names());
        self.units = units;
    }

    /// Pushes on the top or, in queue mode, on the back.
    #[inline]
    pub fn push(&mut self, value: impl Into<Value>) -> Result<()> {
        match self.queue {
            true => self.deque.push_back(value.into()),
            false => self.deque.push(value.into()),
        }
    }

    /// Pops `count` values and pushes others, or fails with nothing changed.
    pub fn replace<I>(&mut self, count: usize, values: I) -> Result<()>
    where
        I: IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
    {
        let mut values = values.into_iter();
        self.deque.require(count)?;
        self.deque.require_room(values.len().saturating_sub(count))?;
        self.deque.discard(count);
        values.try_for_each(|value| self.push(value))
    }

    /// The deque at a position on the tape, if anything is there.
    pub fn deque_at(&self, position: i64) -> Option<&Deque> {
        if position == self.position { Some(&self.deque) } else { self.tape.get(&position) }
    }

    /// Walks the tape; a positive distance goes right.
    pub fn walk(&mut self, distance: i64) -> Result<()> {
        let position = self.position.checked_add(distance);
        let position = position.filter(|position| position.unsigned_abs() < 1 << 62);
        let position = position.ok_or_else(|| Error::failed("that is too far along the tape"))?;
        if distance != 0 {
            let arrived = self.tape.remove(&position).unwrap_or_default();
            let mut left = std::mem::replace(&mut self.deque, arrived);
            if !left.is_empty() || left.maximum().is_some() {
                left.share();
                self.tape.insert(self.position, left);
            }
            self.position = position;
        }
        Ok(())
    }
}

/// The value of `Settings::hidden_units` where the user's units have these names.
pub fn hidden_by(names: &[String]) -> &'static str {
    Symbol::new(&hiding_built_in(names).join(" ")).text()
}
