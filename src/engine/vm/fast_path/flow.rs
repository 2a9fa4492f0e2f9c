//! The handlers that jump and loop.

use super::executor::{FastExecutor, Operation, Pause, handler, jump_to, local_of, next};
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
        unsafe { jump_to(at.add(1), end, locals, executor) }
    }
}

handler! {
    pub fn jump(at, end, locals, executor) {
        unsafe { jump_to(target(at), end, locals, executor) }
    }
}

handler! {
    pub fn unless(at, end, locals, executor) {
        match unsafe { executor.peek(1, end) }.and_then(plain_condition) {
            Some(true) => unsafe { next(at.add(1), end.sub(1), locals, executor) },
            Some(false) => unsafe { jump_to(target(at), end.sub(1), locals, executor) },
            None => executor.stop(at, end),
        }
    }
}

// A counter's slots hold nothing but integers, so they are overwritten without being dropped.

handler! {
    pub fn start_times(at, end, locals, executor) {
        let Some(count @ 0..) = unsafe { executor.peek(1, end) }.and_then(integer) else {
            return executor.stop(at, end);
        };
        let counter = unsafe { local_of(at, locals) };
        unsafe { counter.write(Value::int(count)) };
        unsafe { jump_to(if count > 0 { at.add(1) } else { target(at) }, end.sub(1), locals, executor) }
    }
}

handler! {
    pub fn repeat(at, end, locals, executor) {
        let counter = unsafe { local_of(at, locals) };
        let Some(remaining @ 2..) = integer(unsafe { &*counter }) else {
            return unsafe { next(at.add(1), end, locals, executor) };
        };
        unsafe { counter.write(Value::int(remaining - 1)) };
        unsafe { jump_to(target(at), end, locals, executor) }
    }
}

handler! {
    pub fn start_for(at, end, locals, executor) {
        let bound = |place| unsafe { executor.peek(place, end) }.and_then(integer);
        let (Some(first), Some(last)) = (bound(2), bound(1)) else {
            return executor.stop(at, end);
        };
        if first > last {
            return unsafe { jump_to(target(at), end.sub(2), locals, executor) };
        }
        let counter = unsafe { local_of(at, locals) };
        unsafe { counter.write(Value::int(first)) };
        unsafe { counter.add(1).write(Value::int(last)) };
        unsafe { next(at.add(1), end.sub(1), locals, executor) }
    }
}

handler! {
    pub fn advance(at, end, locals, executor) {
        let counter = unsafe { local_of(at, locals) };
        match (integer(unsafe { &*counter }), integer(unsafe { &*counter.add(1) })) {
            (Some(current), Some(last)) if current >= last => unsafe {
                next(at.add(1), end, locals, executor)
            },
            (Some(current), Some(_)) if executor.has_room(end) => {
                unsafe { counter.write(Value::int(current + 1)) };
                unsafe { end.write(Value::int(current + 1)) };
                unsafe { jump_to(target(at), end.add(1), locals, executor) }
            }
            _ => executor.stop(at, end),
        }
    }
}
