//! Reading a command's operands in place, so that one that fails has popped nothing.

use malachite::base::num::conversion::traits::WrappingFrom;

use super::failure::{Attempt, FULL, Fault, TOO_FEW};
use crate::engine::number::Real;
use crate::engine::state::getchl::Getchl;
use crate::engine::value::Value;
use crate::engine::vm::Machine;

pub struct Operands<'m, 'a> {
    pub machine: &'m mut Machine<'a>,
    /// How many values have been read, from the top down.
    taken: usize,
}

/// An integer counts modulo 256, and anything else is as good as missing.
#[inline]
pub fn byte_of(value: &Value) -> Attempt<u8> {
    if let Some(small) = value.as_int() {
        return Ok(small as u8);
    }
    let integer = value.real().ok().and_then(Real::to_integer);
    (integer.map(|integer| u8::wrapping_from(&integer))).ok_or(Fault::Code(TOO_FEW))
}

impl<'m, 'a> Operands<'m, 'a> {
    pub fn new(machine: &'m mut Machine<'a>) -> Self {
        Self { machine, taken: 0 }
    }

    pub fn getchl(&mut self) -> &mut Getchl {
        &mut self.machine.state.getchl
    }

    #[inline]
    pub fn value(&mut self) -> Attempt<&Value> {
        let value = self.machine.state.deque.get(self.taken);
        self.taken += usize::from(value.is_some());
        value.ok_or(Fault::Short)
    }

    #[inline]
    pub fn byte(&mut self) -> Attempt<u8> {
        byte_of(self.value()?)
    }

    /// A 0gnirts: the bytes down to a 0, which goes with them, or to the bottom of the stack.
    pub fn string(&mut self) -> Attempt<Vec<u8>> {
        let (mut string, mut next) = (Vec::new(), self.byte()?);
        while next != 0 {
            self.machine.host.poll()?;
            string.push(next);
            next = match self.byte() {
                Err(Fault::Short) => 0,
                other => other?,
            };
        }
        Ok(string)
    }

    /// Pops what has been read.
    #[inline]
    pub fn pop(&mut self) {
        self.machine.state.deque.discard(self.taken);
        self.taken = 0;
    }

    /// Fails unless so many values would fit in place of what has been read.
    #[inline]
    pub fn require_room(&self, count: usize) -> Attempt {
        let room = (self.machine.state.deque).require_room(count.saturating_sub(self.taken));
        room.map_err(|_| Fault::Code(FULL))
    }

    /// Pops what has been read, and pushes these.
    #[inline]
    pub fn give_values(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Attempt {
        let replaced = self.machine.state.replace(self.taken, values);
        replaced.map_err(|_| Fault::Code(FULL))
    }

    #[inline]
    pub fn give(&mut self, byte: u8) -> Attempt {
        self.give_values([Value::int(byte.into())].into_iter())
    }

    /// Pops what has been read, and pushes a 0gnirts.
    pub fn give_string(&mut self, string: &[u8]) -> Attempt {
        self.require_room(string.len() + 1)?;
        self.machine.host.reserve(string.len() * size_of::<Value>())?;
        let byte = |index| Value::int(string.get(index).map_or(0, |&byte: &u8| byte.into()));
        self.give_values((0..string.len() + 1).rev().map(byte))
    }
}
