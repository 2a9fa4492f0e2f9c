//! The handlers that jump and loop.

use super::executor::{FastExecutor, Operation, Pause, handler, leap, next};
use super::operand::{integer, plain_condition};
use crate::engine::value::Value;

#[inline(always)]
unsafe fn target(at: *const Operation) -> *const Operation {
    unsafe { at.offset((*at).jump as isize) }
}

pub fn stop(
    at: *const Operation,
    end: *mut Value,
    _: *mut Value,
    executor: &mut FastExecutor,
) -> Pause {
    executor.stop(at, end)
}

handler! {
    pub fn pass(at, end, locals, executor) {
        leap(at.add(1), end, locals, executor)
    }
}

handler! {
    pub fn jump(at, end, locals, executor) {
        leap(target(at), end, locals, executor)
    }
}

handler! {
    pub fn unless(at, end, locals, executor) {
        if !executor.holds(1, end) {
            return executor.stop(at, end);
        }
        match plain_condition(&*end.sub(1)) {
            Some(true) => next(at.add(1), end.sub(1), locals, executor),
            Some(false) => leap(target(at), end.sub(1), locals, executor),
            None => executor.stop(at, end),
        }
    }
}

// A counter's slots hold nothing but integers, so they are overwritten without being dropped.

handler! {
    pub fn start_times(at, end, locals, executor) {
        let Some(count @ 0..) = executor.holds(1, end).then(|| integer(&*end.sub(1))).flatten() else {
            return executor.stop(at, end);
        };
        locals.byte_add((*at).left.bytes).write(Value::int(count));
        leap(if count > 0 { at.add(1) } else { target(at) }, end.sub(1), locals, executor)
    }
}

handler! {
    pub fn repeat(at, end, locals, executor) {
        let counter = locals.byte_add((*at).left.bytes);
        let Some(remaining @ 2..) = integer(&*counter) else {
            return next(at.add(1), end, locals, executor);
        };
        counter.write(Value::int(remaining - 1));
        leap(target(at), end, locals, executor)
    }
}

handler! {
    pub fn start_for(at, end, locals, executor) {
        let Some((Some(first), Some(last))) = executor.holds(2, end).then(|| (integer(&*end.sub(2)), integer(&*end.sub(1)))) else {
            return executor.stop(at, end);
        };
        if first > last {
            return leap(target(at), end.sub(2), locals, executor);
        }
        let counter = locals.byte_add((*at).left.bytes);
        counter.write(Value::int(first));
        counter.add(1).write(Value::int(last));
        next(at.add(1), end.sub(1), locals, executor)
    }
}

handler! {
    pub fn advance(at, end, locals, executor) {
        let counter = locals.byte_add((*at).left.bytes);
        match (integer(&*counter), integer(&*counter.add(1))) {
            (Some(current), Some(last)) if current >= last => next(at.add(1), end, locals, executor),
            (Some(current), Some(_)) if executor.has_room(end) => {
                counter.write(Value::int(current + 1));
                end.write(Value::int(current + 1));
                leap(target(at), end.add(1), locals, executor)
            }
            _ => executor.stop(at, end),
        }
    }
}
