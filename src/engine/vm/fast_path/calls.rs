//! The handlers that call a block, or push what is not one.

use super::executor::{Cursor, handler};
use super::moves::{self, push_number};
use super::operand::{Local, Source, Variable};
use crate::engine::value::Value;

handler! {
    pub fn call[A: Source](cursor) {
        cursor.attempt(push_number::<A>, if A::IS_VARIABLE { call_function } else { call_block::<A> })
    }
}

handler! {
    pub fn take[const CALLS: bool](cursor) {
        cursor.attempt(push_number::<Local>, take_other::<CALLS>)
    }
}

handler! {
    #[inline(never)]
    fn take_other[const CALLS: bool](mut cursor) {
        if CALLS && matches!(cursor.own_locals(), [Value::Block(_)]) {
            return cursor.go(call_block::<Local>);
        }
        let take = |cursor: &mut Cursor| {
            cursor.has_room().then_some(())?;
            let [local] = cursor.own_locals();
            let value = std::mem::replace(local, Value::ZERO);
            cursor.push(value)
        };
        cursor.attempt(|cursor| cursor.aside(take), super::flow::stop)
    }
}

handler! {
    #[inline(never)]
    pub fn call_function(cursor) {
        cursor.call_known(call_block::<Variable>)
    }
}

handler! {
    #[inline(never)]
    pub fn call_block[A: Source](cursor) {
        cursor.call::<A>(moves::push_other::<A>)
    }
}
