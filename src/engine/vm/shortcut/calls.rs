//! The handlers that call a block and return from it.

use std::mem::{ManuallyDrop, MaybeUninit};

use super::moves::{self, copy_number, is_machine_number};
use super::operand::{Local, Source, Variable};
use super::sprint::{CALLEES, Call, Callee, Operation, Reason, Sprint, handler, leap, next};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::Code;
use crate::engine::vm::machine::open_locals;

handler! {
    pub fn call[A: Source](at, end, locals, sprint) {
        match A::read((*at).left, 0, sprint.places(end, locals)) {
            Some(value) if sprint.has_room(end) && copy_number(value, end) => next(at.add(1), end.add(1), locals, sprint),
            _ if A::IS_VARIABLE => call_function(at, end, locals, sprint),
            _ => call_block::<A>(at, end, locals, sprint),
        }
    }
}

handler! {
    pub fn take[const CALLS: bool](at, end, locals, sprint) {
        let local = locals.byte_add((*at).left.bytes);
        if !sprint.has_room(end) {
            return sprint.stop(at, end);
        }
        if !copy_number(&*local, end) {
            if CALLS && matches!(*local, Value::Block(_)) {
                return call_block::<Local>(at, end, locals, sprint);
            }
            end.copy_from_nonoverlapping(local, 1);
            local.write(Value::ZERO);
        }
        next(at.add(1), end.add(1), locals, sprint)
    }
}

/// Where the block in the operation's variable is remembered, and its key there.
#[inline(always)]
unsafe fn memo(at: *const Operation) -> (usize, usize) {
    let bytes = unsafe { (*at).left.bytes };
    (bytes / size_of::<Value>() % CALLEES, bytes + 1)
}

handler! {
    /// Calls a variable, with no search if this sprint has called it before.
    #[inline(never)]
    pub fn call_function(at, end, locals, sprint) {
        let (index, key) = memo(at);
        let (depth, base) = (sprint.calls.len(), sprint.locals.len());
        if sprint.callee_keys[index] != key || depth >= sprint.call_room {
            return call_block::<Variable>(at, end, locals, sprint);
        }
        let Callee { block, first, slots } = sprint.callees[index].assume_init_read();
        if slots > sprint.locals.capacity() - base {
            return call_block::<Variable>(at, end, locals, sprint);
        }
        let locals = sprint.locals.as_mut_ptr().add(base);
        for slot in 0..slots {
            // A plain loop would become a call of `memset`, for a slot or two.
            std::hint::black_box(());
            locals.add(slot).write(Value::ZERO);
        }
        sprint.locals.set_len(base + slots);
        let base = std::mem::replace(&mut sprint.base, base);
        sprint.calls.as_mut_ptr().add(depth).write(Call { block, site: at, base });
        sprint.calls.set_len(depth + 1);
        leap(first, end, locals, sprint)
    }
}

handler! {
    #[inline(never)]
    pub fn call_block[A: Source](at, end, locals, sprint) {
        let Some(Value::Block(block)) = A::read((*at).left, 0, sprint.places(end, locals)) else {
            return moves::push_other::<A>(at, end, locals, sprint);
        };
        match enter(block, at, A::IS_VARIABLE, sprint) {
            Some(first) => leap(first, end, sprint.current_locals(), sprint),
            None => sprint.stop(at, end),
        }
    }
}

/// Opens a call, and returns its first operation.
#[inline(never)]
unsafe fn enter(
    block: *const Block,
    site: *const Operation,
    is_variable: bool,
    sprint: &mut Sprint,
) -> Option<*const Operation> {
    // The block may lie among the locals, which move as they grow; a copy of its handle does not.
    let handle = || ManuallyDrop::new(unsafe { block.read() });
    let block = handle();
    let code = Code::of(&block).filter(|code| !code.shortcut.operations.is_empty())?;
    if sprint.calls.len() >= sprint.most_calls || !code.shortcut.is_valid(unsafe { &*sprint.slots })
    {
        return None;
    }
    let (first, slots) = (code.shortcut.operations.as_ptr(), code.slots);
    if is_variable && block.parts().is_ok_and(|(_, captures)| captures.is_empty()) {
        let (index, key) = unsafe { memo(site) };
        sprint.callee_keys[index] = key;
        sprint.callees[index] = MaybeUninit::new(Callee { block: handle(), first, slots });
    }
    let base = std::mem::replace(&mut sprint.base, open_locals(&block, slots, sprint.locals));
    sprint.calls.push(Call { block, site, base });
    sprint.call_room = sprint.calls.capacity().min(sprint.most_calls);
    Some(first)
}

handler! {
    /// Returns from code that has locals, or from code that has none.
    pub fn leave[const HAS_LOCALS: bool](at, end, locals, sprint) {
        let Some(depth) = sprint.calls.len().checked_sub(1) else {
            return leave_frame(at, end, locals, sprint);
        };
        if HAS_LOCALS {
            if !sprint.locals.get_unchecked(sprint.base..).iter().all(is_machine_number) {
                return drop_locals(at, end, locals, sprint);
            }
            sprint.locals.set_len(sprint.base);
        }
        let &Call { site, base, .. } = sprint.calls.get_unchecked(depth);
        sprint.calls.set_len(depth);
        sprint.base = base;
        leap(site.add(1), end, sprint.current_locals(), sprint)
    }
}

handler! {
    #[inline(never)]
    fn drop_locals(at, end, locals, sprint) {
        sprint.locals.truncate(sprint.base);
        leave::<false>(at, end, locals, sprint)
    }
}

handler! {
    /// The frame may go round again at once, for a loop's task. Its captured values are never
    /// taken, and its other locals are bound before they are read.
    #[inline(never)]
    fn leave_frame(at, end, locals, sprint) {
        sprint.window.set_end(end);
        if sprint.task.as_mut().is_some_and(|task| task.again(&mut sprint.window, sprint.effects)) {
            return leap(sprint.first, sprint.window.end(), locals, sprint);
        }
        sprint.reason = Reason::Returned;
        (at, end)
    }
}
