//! The handlers for the names in a formula, and for its end.

use super::calls;
use super::executor::{Cursor, handler};
use super::moves::{self, push_number};
use super::operand::{Source, Variable};
use super::operation::argument;
use crate::engine::value::Value;
use crate::engine::vm::code::Code;

handler! {
    pub fn value[A: Source](mut cursor) {
        if push_number::<A>(&mut cursor).is_some() {
            return cursor.next();
        }
        match A::read(&cursor.operation().left, 0, &cursor) {
            Some(Value::Block(_)) => cursor.stop(),
            _ => cursor.go(moves::push_other::<A>),
        }
    }
}

/// Whether a block of this arity takes just so many values, and those on top are numbers.
#[inline(always)]
fn suits(arity: Option<usize>, count: usize, cursor: &Cursor) -> bool {
    let is_number = |place| matches!(cursor.peek(place), Some(Value::Number(_)));
    arity == Some(count) && (1..count + 1).all(is_number)
}

handler! {
    /// Most functions have one argument, and are quicker without the loop over them.
    pub fn apply[const IS_UNARY: bool](cursor) {
        let count = if IS_UNARY { 1 } else { *argument!(&cursor.operation().right, Index) };
        match cursor.known_arity() {
            None => cursor.go(apply_first),
            Some(arity) if suits(arity, count, &cursor) => {
                cursor.call_known(calls::call_block::<Variable>)
            }
            Some(_) => cursor.stop(),
        }
    }
}

handler! {
    #[inline(never)]
    fn apply_first(cursor) {
        let operation = cursor.operation();
        let arity = match Variable::read(&operation.left, 0, &cursor) {
            Some(Value::Block(block)) => Code::of(block).and_then(|code| code.arity),
            _ => None,
        };
        match suits(arity, *argument!(&operation.right, Index), &cursor) {
            true => cursor.go(calls::call_function),
            false => cursor.stop(),
        }
    }
}

handler! {
    pub fn close(cursor) {
        match cursor.peek(1) {
            Some(Value::Number(_) | Value::Bool(_)) => cursor.next(),
            _ => cursor.stop(),
        }
    }
}
