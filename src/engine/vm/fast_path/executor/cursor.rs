//! What a handler works with: its operation, the deque, the locals and the variables.

use std::mem::{self, ManuallyDrop};
use std::{hint, slice};

use super::{FastExecutor, Reason};
use crate::engine::context::Context;
use crate::engine::state::Registers;
use crate::engine::value::Value;
use crate::engine::vm::Dictionary;
use crate::engine::vm::fast_path::operation::{Argument, Operation, argument, bytes};
use crate::engine::vm::fast_path::terms::Forecasts;

/// An operation of a block that is alive.
pub struct At(pub(super) *const Operation);
/// The end of the deque.
pub struct End(pub(super) *mut Value);
/// The start of the current call's locals.
pub struct Locals(pub(super) *mut Value);

/// It takes the parts of a cursor one by one, so that they stay in registers.
pub type Handler = fn(At, End, Locals, &mut FastExecutor) -> Pause;

/// The operation and the end of the deque at which the handlers returned.
pub struct Pause(pub(super) *const Operation, pub(super) *mut Value);

/// Declares a handler, whose body gets a cursor and must end by handing it on.
macro_rules! handler {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident $([$($generics:tt)+])? ($cursor:pat) $body:block) => {
        $(#[$attribute])*
        $visibility fn $name $(<$($generics)+>)? (
            at: $crate::engine::vm::fast_path::executor::At,
            end: $crate::engine::vm::fast_path::executor::End,
            locals: $crate::engine::vm::fast_path::executor::Locals,
            executor: &mut $crate::engine::vm::fast_path::executor::FastExecutor,
        ) -> $crate::engine::vm::fast_path::executor::Pause {
            let $cursor = $crate::engine::vm::fast_path::executor::Cursor::new(at, end, locals, executor);
            $body
        }
    };
}
pub(in crate::engine::vm::fast_path) use handler;

/// A handler has met an argument of another kind than it was linked with.
#[inline(always)]
pub fn mislinked() -> ! {
    debug_assert!(false, "an operation's argument is not of its handler's kind");
    // SAFETY: `link` makes each handler and its arguments from one instruction.
    unsafe { hint::unreachable_unchecked() }
}

/// Puts a value in the place of one that owns no memory, which is not looked at.
#[inline(always)]
pub fn overwrite(place: &mut Value, value: Value) {
    mem::forget(mem::replace(place, value));
}

/// A method that gives `None` has changed nothing.
pub struct Cursor<'c, 'e> {
    pub(super) at: *const Operation,
    pub(super) end: *mut Value,
    pub(super) locals: *mut Value,
    pub(super) executor: &'c mut FastExecutor<'e>,
}

/// Going on.
impl<'c, 'e> Cursor<'c, 'e> {
    #[inline(always)]
    pub fn new(at: At, end: End, locals: Locals, executor: &'c mut FastExecutor<'e>) -> Self {
        Self { at: at.0, end: end.0, locals: locals.0, executor }
    }

    #[inline(always)]
    pub fn operation(&self) -> &'c Operation {
        // SAFETY: `verify` has shown that every way on from an operation leads to one of the same block.
        unsafe { &*self.at }
    }

    /// Lets another handler do this operation.
    #[inline(always)]
    pub fn go(self, handler: Handler) -> Pause {
        handler(At(self.at), End(self.end), Locals(self.locals), self.executor)
    }

    /// A debug build makes no tail calls, so it goes by way of the loop, which checks the cursor.
    #[inline(always)]
    fn run(self) -> Pause {
        if cfg!(debug_assertions) {
            return Pause(self.at, self.end);
        }
        let handler = self.operation().handler;
        self.go(handler)
    }

    #[inline(always)]
    pub fn next(self) -> Pause {
        self.skip(0)
    }

    /// Goes on past the parts of a fused operation, whose count is its instruction's.
    #[inline(always)]
    pub fn skip(self, parts: usize) -> Pause {
        Self { at: self.at.wrapping_add(1 + parts), ..self }.run()
    }

    /// Goes to an operation, and burns fuel.
    #[inline(always)]
    pub(super) fn jump_to(self, at: *const Operation) -> Pause {
        self.executor.fuel -= 1;
        if self.executor.fuel == 0 { Pause(at, self.end) } else { Self { at, ..self }.run() }
    }

    /// Goes to the operation's target.
    #[inline(always)]
    pub fn jump(self) -> Pause {
        let target = self.at.wrapping_byte_offset(self.operation().jump);
        self.jump_to(target)
    }

    /// Goes on as if by a jump, so that a long stretch of code can be broken off here.
    #[inline(always)]
    pub fn pass(self) -> Pause {
        let next = self.at.wrapping_add(1);
        self.jump_to(next)
    }

    /// Leaves the operation to its step.
    #[inline(always)]
    pub fn stop(self) -> Pause {
        self.executor.reason = Reason::Step;
        Pause(self.at, self.end)
    }

    /// Goes on if the action is done, and otherwise lets another handler try.
    #[inline(always)]
    pub fn attempt(
        mut self,
        action: impl FnOnce(&mut Self) -> Option<()>,
        other: Handler,
    ) -> Pause {
        match action(&mut self) {
            Some(()) => self.next(),
            None => self.go(other),
        }
    }

    /// Does something in a function of its own, so that the handler needs no stack frame and its last
    /// call can be a jump.
    #[inline(always)]
    pub fn aside(&mut self, action: impl FnOnce(&mut Cursor) -> Option<()>) -> Option<()> {
        #[inline(never)]
        fn call(
            at: At,
            end: End,
            locals: Locals,
            executor: &mut FastExecutor,
            action: impl FnOnce(&mut Cursor) -> Option<()>,
        ) -> (bool, *mut Value) {
            let mut cursor = Cursor::new(at, end, locals, executor);
            (action(&mut cursor).is_some(), cursor.end)
        }
        let is_done;
        (is_done, self.end) =
            call(At(self.at), End(self.end), Locals(self.locals), self.executor, action);
        is_done.then_some(())
    }

    /// Makes the next jump return to the loop, which polls the host.
    #[inline(always)]
    pub fn poll_soon(&mut self) {
        self.executor.fuel = 1;
    }
}

/// The deque, whose values are initialised from the window's floor up to `end`.
impl<'e> Cursor<'_, 'e> {
    #[inline(always)]
    fn holds(&self, bytes: usize) -> bool {
        self.end.addr() - self.executor.window.floor().addr() >= bytes
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.end < self.executor.window.ceiling()
    }

    /// Whether so many values can be pushed once so many have been taken off.
    #[inline(always)]
    pub fn has_room_for(&self, pushed: usize, taken: usize) -> bool {
        self.end.addr() + bytes(pushed) <= self.executor.window.ceiling().addr() + bytes(taken)
    }

    /// The value so far from the end, of which the top is 1.
    #[inline(always)]
    pub fn peek(&self, place: usize) -> Option<&Value> {
        self.peek_bytes(bytes(place))
    }

    /// The same for the size of at least one value.
    #[inline(always)]
    pub fn peek_bytes(&self, bytes: usize) -> Option<&Value> {
        debug_assert!(bytes > 0 && bytes.is_multiple_of(size_of::<Value>()));
        // SAFETY: it lies between the floor and the end.
        self.holds(bytes).then(|| unsafe { &*self.end.byte_sub(bytes) })
    }

    /// So many values on top, and the context in which to work on them.
    #[inline(always)]
    pub fn operands(&mut self, count: usize) -> Option<(&mut [Value], &Context<'e>)> {
        // SAFETY: they lie between the floor and the end.
        let values = || unsafe { slice::from_raw_parts_mut(self.end.sub(count), count) };
        Some((self.holds(bytes(count)).then(values)?, &self.executor.cx))
    }

    #[inline(always)]
    pub fn top<const N: usize>(&mut self) -> Option<&mut [Value; N]> {
        self.operands(N)?.0.first_chunk_mut()
    }

    /// Takes off so many values, which own no memory.
    #[inline(always)]
    pub fn forget(&mut self, count: usize) -> Option<()> {
        self.holds(bytes(count)).then(|| self.end = self.end.wrapping_sub(count))
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Value> {
        // SAFETY: the deque has just let go of it.
        self.forget(1).map(|()| unsafe { self.end.read() })
    }

    /// Takes off so many values, which own no memory, and pushes one. If it can't, the value is not
    /// dropped: a way to drop it would keep it out of registers, and halve the speed of a loop.
    #[inline(always)]
    pub fn replace(&mut self, count: usize, value: Value) -> Option<()> {
        let value = ManuallyDrop::new(value);
        if count == 0 && !self.has_room() {
            return None;
        }
        self.forget(count)?;
        // SAFETY: the slot is below the ceiling, and holds nothing.
        unsafe { self.end.write(ManuallyDrop::into_inner(value)) };
        self.end = self.end.wrapping_add(1);
        Some(())
    }

    /// For a value that may own memory.
    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Option<()> {
        if self.has_room() { self.replace(0, value) } else { None }
    }
}

/// The other places.
impl<'e> Cursor<'_, 'e> {
    /// The local that an argument names, or with a `shift` of 1 the last value of its `FOR`.
    #[inline(always)]
    fn local_pointer(&self, argument: &Argument, shift: usize) -> *mut Value {
        let offset = argument!(argument, Local) + bytes(shift);
        debug_assert!(offset < bytes(self.executor.locals.len() - self.executor.base));
        self.locals.wrapping_byte_add(offset)
    }

    #[inline(always)]
    pub fn local(&self, argument: &Argument) -> &Value {
        // SAFETY: `verify` has shown that it lies within the call's slots.
        unsafe { &*self.local_pointer(argument, 0) }
    }

    /// The local that the operation's left argument names and, in a `FOR`, the one after it.
    #[inline(always)]
    pub fn own_locals<const N: usize>(&mut self) -> &mut [Value; N] {
        let argument = &self.operation().left;
        self.local_pointer(argument, N - 1);
        // SAFETY: as for `local`.
        unsafe { &mut *self.local_pointer(argument, 0).cast() }
    }

    /// Only a slot that lies within the table.
    #[inline(always)]
    fn slot(&self, offset: usize) -> Option<*mut Option<Value>> {
        let slots = self.executor.slots;
        (offset < bytes(slots.len()))
            .then(|| slots.cast::<Option<Value>>().wrapping_byte_add(offset))
    }

    /// The variable whose slot is so many bytes into the table.
    #[inline(always)]
    pub fn variable(&self, offset: usize) -> Option<&Value> {
        // SAFETY: the slot is in the table, which no fast run resizes.
        unsafe { &*self.slot(offset)? }.as_ref()
    }

    /// The same once the variables are writable. A block may be running, so none is given.
    #[inline(always)]
    pub fn variable_mut(&mut self, offset: usize) -> Option<&mut Value> {
        let slot = self.slot(offset).filter(|_| self.executor.is_writable)?;
        // SAFETY: as for `variable`, and no other state shares the table.
        unsafe { &mut *slot }.as_mut().filter(|value| !matches!(value, Value::Block(_)))
    }

    pub fn make_writable(&mut self) {
        let executor = &mut *self.executor;
        if !executor.is_writable {
            (executor.slots, executor.is_writable) = (executor.variables.slots_mut(), true);
        }
    }

    #[inline(always)]
    pub fn registers(&mut self) -> &mut Registers {
        self.executor.registers
    }

    #[inline(always)]
    pub fn forecasts(&mut self) -> &mut Forecasts {
        &mut self.executor.forecasts
    }

    #[inline(always)]
    pub fn cx(&self) -> &Context<'e> {
        &self.executor.cx
    }

    #[inline(always)]
    pub fn dictionary(&self) -> &'e Dictionary {
        self.executor.dictionary
    }

    /// Whether the precision allows a double as a result.
    #[inline(always)]
    pub fn allows_doubles(&self) -> bool {
        self.executor.min_double < 1.0
    }

    /// Whether this one may stay a double.
    #[inline(always)]
    pub fn allows(&self, result: f64) -> bool {
        result.abs() >= self.executor.min_double && result.abs() <= f64::MAX
    }
}
