//! The handlers for the names in a formula, and for its end.

use super::calls;
use super::executor::{FastExecutor, handler, next};
use super::moves::{self, copy_number};
use super::operand::{Source, Variable};
use crate::engine::value::Value;
use crate::engine::vm::code::Code;

handler! {
    pub fn value[A: Source](at, end, locals, executor) {
        match unsafe { A::read((*at).left, 0, executor.places(end, locals)) } {
            Some(value) if executor.has_room(end) && unsafe { copy_number(value, end) } => {
                unsafe { next(at.add(1), end.add(1), locals, executor) }
            }
            Some(Value::Block(_)) => executor.stop(at, end),
            _ => unsafe { moves::push_other::<A>(at, end, locals, executor) },
        }
    }
}

/// Whether so many values on top are numbers.
#[inline(always)]
unsafe fn are_numbers(count: usize, end: *mut Value, executor: &FastExecutor) -> bool {
    let is_number = |place| matches!(unsafe { executor.peek(place, end) }, Some(Value::Number(_)));
    (1..count + 1).all(is_number)
}

handler! {
    /// Most functions have one argument, and are quicker without the loop over them.
    pub fn apply[const IS_UNARY: bool](at, end, locals, executor) {
        let (index, key) = unsafe { calls::memo(at) };
        if executor.callee_keys[index] != key {
            return unsafe { apply_first(at, end, locals, executor) };
        }
        let count = if IS_UNARY { 1 } else { unsafe { (*at).right.index } };
        let arity = unsafe { executor.callees[index].assume_init_ref() }.arity;
        match arity == Some(count) && unsafe { are_numbers(count, end, executor) } {
            true => unsafe { calls::call_remembered(at, end, locals, executor) },
            false => executor.stop(at, end),
        }
    }
}

handler! {
    #[inline(never)]
    fn apply_first(at, end, locals, executor) {
        let count = unsafe { (*at).right.index };
        let arity = match unsafe { Variable::read((*at).left, 0, executor.places(end, locals)) } {
            Some(Value::Block(block)) => Code::of(block).and_then(|code| code.arity),
            _ => None,
        };
        match arity == Some(count) && unsafe { are_numbers(count, end, executor) } {
            true => unsafe { calls::call_function(at, end, locals, executor) },
            false => executor.stop(at, end),
        }
    }
}

handler! {
    pub fn close(at, end, locals, executor) {
        match unsafe { executor.peek(1, end) } {
            Some(Value::Number(_) | Value::Bool(_)) => unsafe { next(at.add(1), end, locals, executor) },
            _ => executor.stop(at, end),
        }
    }
}
