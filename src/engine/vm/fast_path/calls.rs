//! The handlers that call a block and return from it.

use std::mem::{ManuallyDrop, MaybeUninit};

use super::executor::{
    CALLEES, Call, Callee, FastExecutor, Operation, Reason, handler, jump_to, local_of, next,
};
use super::moves::{self, copy_number, is_machine_number};
use super::operand::{Local, Source, Variable};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::Code;
use crate::engine::vm::machine::open_locals;

handler! {
    pub fn call[A: Source](at, end, locals, executor) {
        match unsafe { A::read((*at).left, 0, executor.places(end, locals)) } {
            Some(value) if executor.has_room(end) && unsafe { copy_number(value, end) } => {
                unsafe { next(at.add(1), end.add(1), locals, executor) }
            }
            _ if A::IS_VARIABLE => unsafe { call_function(at, end, locals, executor) },
            _ => unsafe { call_block::<A>(at, end, locals, executor) },
        }
    }
}

handler! {
    pub fn take[const CALLS: bool](at, end, locals, executor) {
        let local = unsafe { local_of(at, locals) };
        if !executor.has_room(end) {
            return executor.stop(at, end);
        }
        if !unsafe { copy_number(&*local, end) } {
            if CALLS && matches!(unsafe { &*local }, Value::Block(_)) {
                return unsafe { call_block::<Local>(at, end, locals, executor) };
            }
            unsafe { end.copy_from_nonoverlapping(local, 1) };
            unsafe { local.write(Value::ZERO) };
        }
        unsafe { next(at.add(1), end.add(1), locals, executor) }
    }
}

/// Where the block in the operation's variable is remembered, and its key there.
#[inline(always)]
pub unsafe fn memo(at: *const Operation) -> (usize, usize) {
    let bytes = unsafe { (*at).left.bytes };
    (bytes / size_of::<Value>() % CALLEES, bytes + 1)
}

handler! {
    #[inline(never)]
    pub fn call_function(at, end, locals, executor) {
        unsafe { call_remembered(at, end, locals, executor) }
    }
}

handler! {
    /// Calls a variable, with no search if this executor has called it before.
    #[inline(always)]
    pub fn call_remembered(at, end, locals, executor) {
        let (index, key) = unsafe { memo(at) };
        let (depth, base) = (executor.calls.len(), executor.locals.len());
        if executor.callee_keys[index] != key || depth >= executor.call_room {
            return unsafe { call_block::<Variable>(at, end, locals, executor) };
        }
        let Callee { block, first, slots, .. } = unsafe { executor.callees[index].assume_init_read() };
        if slots > executor.locals.capacity() - base {
            return unsafe { call_block::<Variable>(at, end, locals, executor) };
        }
        let locals = unsafe { executor.locals.as_mut_ptr().add(base) };
        for slot in 0..slots {
            // A plain loop would become a call of `memset`, for a slot or two.
            std::hint::black_box(());
            unsafe { locals.add(slot).write(Value::ZERO) };
        }
        unsafe { executor.locals.set_len(base + slots) };
        let base = std::mem::replace(&mut executor.base, base);
        unsafe { executor.calls.as_mut_ptr().add(depth).write(Call { block, site: at, base }) };
        unsafe { executor.calls.set_len(depth + 1) };
        unsafe { jump_to(first, end, locals, executor) }
    }
}

handler! {
    #[inline(never)]
    pub fn call_block[A: Source](at, end, locals, executor) {
        let callee = unsafe { A::read((*at).left, 0, executor.places(end, locals)) };
        let Some(Value::Block(block)) = callee else {
            return unsafe { moves::push_other::<A>(at, end, locals, executor) };
        };
        match unsafe { enter(block, at, A::IS_VARIABLE, executor) } {
            Some(first) => unsafe { jump_to(first, end, executor.current_locals(), executor) },
            None => executor.stop(at, end),
        }
    }
}

/// Opens a call, and returns its first operation.
#[inline(never)]
unsafe fn enter(
    block: *const Block,
    site: *const Operation,
    is_variable: bool,
    executor: &mut FastExecutor,
) -> Option<*const Operation> {
    // The block may lie among the locals, which move as they grow; a copy of its handle does not.
    let handle = || ManuallyDrop::new(unsafe { block.read() });
    let block = handle();
    let code = Code::of(&block).filter(|code| !code.fast_path.operations.is_empty())?;
    if executor.calls.len() >= executor.max_calls
        || !code.fast_path.is_valid(unsafe { &*executor.slots })
    {
        return None;
    }
    let (first, slots) = (code.fast_path.operations.as_ptr(), code.slots);
    if is_variable && block.parts().is_ok_and(|(_, captures)| captures.is_empty()) {
        let (index, key) = unsafe { memo(site) };
        executor.callee_keys[index] = key;
        executor.callees[index] =
            MaybeUninit::new(Callee { block: handle(), first, slots, arity: code.arity });
    }
    let base = std::mem::replace(&mut executor.base, open_locals(&block, slots, executor.locals));
    executor.calls.push(Call { block, site, base });
    executor.call_room = executor.calls.capacity().min(executor.max_calls);
    Some(first)
}

handler! {
    /// Returns from code that has locals, or from code that has none.
    pub fn leave[const HAS_LOCALS: bool](at, end, locals, executor) {
        let Some(depth) = executor.calls.len().checked_sub(1) else {
            return unsafe { leave_frame(at, end, locals, executor) };
        };
        if HAS_LOCALS {
            let own = unsafe { executor.locals.get_unchecked(executor.base..) };
            if !own.iter().all(is_machine_number) {
                return unsafe { drop_locals(at, end, locals, executor) };
            }
            unsafe { executor.locals.set_len(executor.base) };
        }
        let &Call { site, base, .. } = unsafe { executor.calls.get_unchecked(depth) };
        unsafe { executor.calls.set_len(depth) };
        executor.base = base;
        unsafe { jump_to(site.add(1), end, executor.current_locals(), executor) }
    }
}

handler! {
    #[inline(never)]
    fn drop_locals(at, end, locals, executor) {
        executor.locals.truncate(executor.base);
        unsafe { leave::<false>(at, end, locals, executor) }
    }
}

handler! {
    /// The frame may go round again at once, for a loop's task. Its captured values are never
    /// taken, and its other locals are bound before they are read.
    #[inline(never)]
    fn leave_frame(at, end, locals, executor) {
        unsafe { executor.window.set_end(end) };
        if executor.task.as_mut().is_some_and(|task| task.again(&mut executor.window, executor.effects)) {
            return unsafe { jump_to(executor.first, executor.window.end(), locals, executor) };
        }
        executor.reason = Reason::Returned;
        (at, end)
    }
}
