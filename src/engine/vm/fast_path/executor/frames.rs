//! Calls and returns within a fast run.
//!
//! A call borrows its block, which saves two atomic operations, and becomes a frame only if the fast
//! run ends before it does. The block can't be dropped meanwhile: no variable that holds a block is
//! written, and a caller's locals don't change until it is returned to.

use std::mem::{self, ManuallyDrop, MaybeUninit};
use std::ptr;

use super::cursor::{Cursor, Handler, Pause, handler};
use super::{FastExecutor, Reason};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::Code;
use crate::engine::vm::fast_path::operand::{Source, is_machine_number};
use crate::engine::vm::fast_path::operation::{Operation, argument};
use crate::engine::vm::machine::open_locals;

/// How many of the variables that it has called a fast run remembers.
pub(super) const CALLEES: usize = 16;

pub(super) struct Call {
    pub block: ManuallyDrop<Block>,
    /// The caller's operation that made it, and where the caller's locals start.
    pub site: *const Operation,
    pub base: usize,
}

/// What a call needs of a variable's block, which has captured nothing.
pub(super) struct Callee {
    block: ManuallyDrop<Block>,
    first: *const Operation,
    slots: usize,
    arity: Option<usize>,
}

/// A second handle that owns nothing.
#[inline(always)]
fn borrow(block: &Block) -> ManuallyDrop<Block> {
    // SAFETY: it is never dropped, and is used only while the block is alive.
    ManuallyDrop::new(unsafe { ptr::read(block) })
}

/// Where the block in an operation's variable is remembered, and its key there.
#[inline(always)]
fn memo(operation: &Operation) -> (usize, usize) {
    let offset = argument!(&operation.left, Variable);
    (offset / size_of::<Value>() % CALLEES, offset + 1)
}

impl Cursor<'_, '_> {
    #[inline(always)]
    fn callee(&self) -> Option<&Callee> {
        let ((index, key), executor) = (memo(self.operation()), &*self.executor);
        // SAFETY: a callee is initialised wherever its key is not 0.
        (executor.callee_keys[index] == key)
            .then(|| unsafe { executor.callees[index].assume_init_ref() })
    }

    /// The arity of the block in the operation's variable, if this fast run has called it before.
    #[inline(always)]
    pub fn known_arity(&self) -> Option<Option<usize>> {
        self.callee().map(|callee| callee.arity)
    }

    /// Calls such a block with no search, or else lets another handler try.
    #[inline(always)]
    pub fn call_known(self, other: Handler) -> Pause {
        let (depth, base) = (self.executor.calls.len(), self.executor.locals.len());
        let (block, first, slots) = match self.callee() {
            Some(callee)
                if depth < self.executor.call_room
                    && callee.slots <= self.executor.locals.capacity() - base =>
            {
                (borrow(&callee.block), callee.first, callee.slots)
            }
            _ => return self.go(other),
        };
        let executor = &mut *self.executor;
        let call = Call { block, site: self.at, base: mem::replace(&mut executor.base, base) };
        let locals = executor.current_locals();
        // SAFETY: both vectors have the room, and what they gain is written first.
        unsafe {
            for slot in 0..slots {
                // A plain loop would become a call of `memset`, for a slot or two.
                std::hint::black_box(());
                locals.add(slot).write(Value::ZERO);
            }
            executor.locals.set_len(base + slots);
            executor.calls.as_mut_ptr().add(depth).write(call);
            executor.calls.set_len(depth + 1);
        }
        Self { locals, ..self }.jump_to(first)
    }

    /// Calls the block in the operation's local or variable, or lets another handler try if it holds none.
    #[inline(always)]
    pub fn call<A: Source>(self, other: Handler) -> Pause {
        let operation = self.operation();
        let Some(Value::Block(block)) = A::read(&operation.left, 0, &self) else {
            return self.go(other);
        };
        // The block may lie among the locals, which move as they grow; a copy of its handle does not.
        let block = borrow(block);
        match self.executor.enter(block, self.at, A::IS_VARIABLE.then(|| memo(operation))) {
            Some(first) => Self { locals: self.executor.current_locals(), ..self }.jump_to(first),
            None => self.stop(),
        }
    }
}

impl FastExecutor<'_> {
    /// Opens a call, and returns its first operation.
    #[inline(never)]
    fn enter(
        &mut self,
        block: ManuallyDrop<Block>,
        site: *const Operation,
        memo: Option<(usize, usize)>,
    ) -> Option<*const Operation> {
        let code = Code::of(&block).filter(|code| !code.fast_path.operations.is_empty())?;
        // SAFETY: no fast run resizes the table of variables.
        let variables = unsafe { &*self.slots };
        if self.calls.len() >= self.max_calls || !code.fast_path.is_valid(variables) {
            return None;
        }
        let (first, slots, arity) = (code.fast_path.operations.as_ptr(), code.slots, code.arity);
        if let Some((index, key)) = memo
            && block.parts().is_ok_and(|(_, captures)| captures.is_empty())
        {
            self.callees[index] =
                MaybeUninit::new(Callee { block: borrow(&block), first, slots, arity });
            self.callee_keys[index] = key;
        }
        let base = mem::replace(&mut self.base, open_locals(&block, slots, self.locals));
        self.calls.push(Call { block, site, base });
        self.call_room = self.calls.capacity().min(self.max_calls);
        Some(first)
    }
}

handler! {
    /// Returns from code that has locals, or from code that has none.
    pub fn leave[const HAS_LOCALS: bool](cursor) {
        let executor = &mut *cursor.executor;
        let Some(&Call { site, base, .. }) = executor.calls.last() else {
            return cursor.go(leave_frame);
        };
        if HAS_LOCALS {
            if !executor.locals.iter().skip(executor.base).all(is_machine_number) {
                return cursor.go(drop_locals);
            }
            debug_assert!(executor.base <= executor.locals.len());
            // SAFETY: it is no longer than before.
            unsafe { executor.locals.set_len(executor.base) };
        }
        executor.calls.pop();
        executor.base = base;
        Cursor { locals: executor.current_locals(), ..cursor }.jump_to(site.wrapping_add(1))
    }
}

handler! {
    #[inline(never)]
    fn drop_locals(cursor) {
        cursor.executor.locals.truncate(cursor.executor.base);
        cursor.go(leave::<false>)
    }
}

handler! {
    /// The frame may go round again at once, for a loop's task. Its captured values are never
    /// taken, and its other locals are bound before they are read.
    #[inline(never)]
    fn leave_frame(cursor) {
        let executor = &mut *cursor.executor;
        // SAFETY: a cursor's end is that of the initialised values.
        unsafe { executor.window.set_end(cursor.end) };
        let (window, effects) = (&mut executor.window, executor.effects);
        if executor.task.as_mut().is_some_and(|task| task.again(window, effects)) {
            let (end, first) = (executor.window.end(), executor.operations.start);
            return Cursor { end, ..cursor }.jump_to(first);
        }
        executor.reason = Reason::Returned;
        Pause(cursor.at, cursor.end)
    }
}
