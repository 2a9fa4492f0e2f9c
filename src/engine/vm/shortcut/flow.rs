//! The handlers that jump, loop, call and return.

use std::mem::ManuallyDrop;

use super::moves::{self, copy_number, is_machine_number};
use super::operand::{Source, integer};
use super::sprint::{Call, Operation, Pause, Reason, Sprint, handler, leap, next};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::Code;
use crate::engine::vm::machine::open_locals;

#[inline(always)]
unsafe fn target(at: *const Operation) -> *const Operation {
    unsafe { at.offset((*at).jump as isize) }
}

pub fn stop(at: *const Operation, end: *mut Value, _: *mut Value, sprint: &mut Sprint) -> Pause {
    sprint.stop(at, end)
}

handler! {
    pub fn pass(at, end, locals, sprint) {
        leap(at.add(1), end, locals, sprint)
    }
}

handler! {
    pub fn jump(at, end, locals, sprint) {
        leap(target(at), end, locals, sprint)
    }
}

handler! {
    pub fn unless(at, end, locals, sprint) {
        if !sprint.holds(1, end) {
            return sprint.stop(at, end);
        }
        let truth = match &*end.sub(1) {
            Value::Bool(truth) => Some(*truth),
            other => integer(other).map(|integer| integer != 0),
        };
        match truth {
            Some(true) => next(at.add(1), end.sub(1), locals, sprint),
            Some(false) => leap(target(at), end.sub(1), locals, sprint),
            None => sprint.stop(at, end),
        }
    }
}

// A counter's slots hold nothing but integers, so they are overwritten without being dropped.

handler! {
    pub fn start_times(at, end, locals, sprint) {
        let Some(count @ 0..) = sprint.holds(1, end).then(|| integer(&*end.sub(1))).flatten() else {
            return sprint.stop(at, end);
        };
        locals.byte_add((*at).left.bytes).write(Value::int(count));
        leap(if count > 0 { at.add(1) } else { target(at) }, end.sub(1), locals, sprint)
    }
}

handler! {
    pub fn repeat(at, end, locals, sprint) {
        let counter = locals.byte_add((*at).left.bytes);
        let Some(remaining @ 2..) = integer(&*counter) else {
            return next(at.add(1), end, locals, sprint);
        };
        counter.write(Value::int(remaining - 1));
        leap(target(at), end, locals, sprint)
    }
}

handler! {
    pub fn start_for(at, end, locals, sprint) {
        let Some((Some(first), Some(last))) = sprint.holds(2, end).then(|| (integer(&*end.sub(2)), integer(&*end.sub(1)))) else {
            return sprint.stop(at, end);
        };
        if first > last {
            return leap(target(at), end.sub(2), locals, sprint);
        }
        let counter = locals.byte_add((*at).left.bytes);
        counter.write(Value::int(first));
        counter.add(1).write(Value::int(last));
        next(at.add(1), end.sub(1), locals, sprint)
    }
}

handler! {
    pub fn advance(at, end, locals, sprint) {
        let counter = locals.byte_add((*at).left.bytes);
        match (integer(&*counter), integer(&*counter.add(1))) {
            (Some(current), Some(last)) if current >= last => next(at.add(1), end, locals, sprint),
            (Some(current), Some(_)) if sprint.has_room(end) => {
                counter.write(Value::int(current + 1));
                end.write(Value::int(current + 1));
                leap(target(at), end.add(1), locals, sprint)
            }
            _ => sprint.stop(at, end),
        }
    }
}

handler! {
    pub fn call[A: Source](at, end, locals, sprint) {
        match A::read((*at).left, 0, sprint.places(end, locals)) {
            Some(value) if sprint.has_room(end) && copy_number(value, end) => next(at.add(1), end.add(1), locals, sprint),
            _ => call_block::<A>(at, end, locals, sprint),
        }
    }
}

handler! {
    #[inline(never)]
    pub fn call_block[A: Source](at, end, locals, sprint) {
        let Some(Value::Block(block)) = A::read((*at).left, 0, sprint.places(end, locals)) else {
            return moves::push_other::<A>(at, end, locals, sprint);
        };
        match enter(block, at, sprint) {
            Some(first) => leap(first, end, sprint.current_locals(), sprint),
            None => sprint.stop(at, end),
        }
    }
}

/// Opens a call, and returns its first operation.
#[inline(always)]
unsafe fn enter(
    block: *const Block,
    site: *const Operation,
    sprint: &mut Sprint,
) -> Option<*const Operation> {
    // The block may lie among the locals, which move as they grow; a copy of its handle does not.
    let block = ManuallyDrop::new(unsafe { block.read() });
    let code = Code::of(&block)?;
    if sprint.calls.len() >= sprint.most_calls || !code.shortcut.is_valid(unsafe { &*sprint.slots })
    {
        return None;
    }
    let first = code.shortcut.operations.as_ptr();
    let base = std::mem::replace(
        &mut sprint.base,
        open_locals(&block, code.slots, sprint.locals),
    );
    sprint.calls.push(Call { block, site, base });
    Some(first)
}

handler! {
    pub fn leave(at, end, locals, sprint) {
        let Some(call) = sprint.calls.pop() else {
            return leave_frame(at, end, locals, sprint);
        };
        let base = std::mem::replace(&mut sprint.base, call.base);
        match sprint.locals.get_unchecked(base..).iter().all(is_machine_number) {
            true => sprint.locals.set_len(base),
            false => sprint.locals.truncate(base),
        }
        leap(call.site.add(1), end, sprint.current_locals(), sprint)
    }
}

handler! {
    /// The frame may go round again at once, for a loop's task. Its captured values are never
    /// taken, and its other locals are bound before they are read.
    #[inline(never)]
    fn leave_frame(at, end, locals, sprint) {
        sprint.window.set_end(end);
        if sprint.task.as_mut().is_some_and(|task| task.again(&mut sprint.window)) {
            return leap(sprint.first, sprint.window.end(), locals, sprint);
        }
        sprint.reason = Reason::Returned;
        (at, end)
    }
}
