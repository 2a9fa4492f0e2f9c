//! The handlers that move values between the deque, the locals and the variables.
//!
//! A machine number is moved as a number. Every other case is in a function of its own, so that the
//! common one saves no registers.

use super::executor::{Cursor, handler, overwrite};
use super::flow::stop;
use super::operand::{MachineNumber, Source, double, integer, is_machine_number};
use super::operation::argument;
use crate::engine::value::Value;

/// Pushes the operation's operand, if it is a machine number.
#[inline(always)]
pub fn push_number<A: Source>(cursor: &mut Cursor) -> Option<()> {
    MachineNumber::of(A::read(&cursor.operation().left, 0, cursor)?)?.replace(0, cursor)
}

handler! {
    pub fn push[A: Source](cursor) {
        cursor.attempt(push_number::<A>, push_other::<A>)
    }
}

handler! {
    #[inline(never)]
    pub fn push_other[A: Source](cursor) {
        if let Some(&Value::Bool(truth)) = A::read(&cursor.operation().left, 0, &cursor) {
            return cursor.attempt(|cursor| cursor.replace(0, Value::Bool(truth)), stop);
        }
        let push = |cursor: &mut Cursor| {
            let value = A::read(&cursor.operation().left, 0, cursor)?.clone();
            cursor.push(value)
        };
        cursor.attempt(|cursor| cursor.aside(push), stop)
    }
}

handler! {
    pub fn bind(cursor) {
        let bind = |cursor: &mut Cursor| {
            let number = MachineNumber::of(cursor.peek(1)?)?;
            let [local] = cursor.own_locals();
            is_machine_number(local).then(|| number.overwrite(local))?;
            cursor.forget(1)
        };
        cursor.attempt(bind, bind_other)
    }
}

handler! {
    #[inline(never)]
    fn bind_other(cursor) {
        let bind = |cursor: &mut Cursor| cursor.pop().map(|value| *cursor.own_locals() = [value]);
        cursor.attempt(|cursor| cursor.aside(bind), stop)
    }
}

handler! {
    pub fn store(cursor) {
        let store = |cursor: &mut Cursor| {
            let number = MachineNumber::of(cursor.peek(1)?)?;
            let old = cursor.variable_mut(*argument!(&cursor.operation().left, Variable))?;
            is_machine_number(old).then(|| number.overwrite(old))?;
            cursor.forget(1)
        };
        cursor.attempt(store, store_other)
    }
}

handler! {
    /// A new variable may hide a word, and a block may be running, so those are left to the step.
    #[inline(never)]
    fn store_other(cursor) {
        let store = |cursor: &mut Cursor| {
            let offset = *argument!(&cursor.operation().left, Variable);
            cursor.make_writable();
            cursor.variable_mut(offset)?;
            let value = cursor.pop()?;
            cursor.variable_mut(offset).map(|old| *old = value)
        };
        cursor.attempt(|cursor| cursor.aside(store), stop)
    }
}

handler! {
    pub fn drop(cursor) {
        let forget = |cursor: &mut Cursor| {
            cursor.peek(1).filter(|top| is_machine_number(top))?;
            cursor.forget(1)
        };
        cursor.attempt(forget, drop_other)
    }
}

handler! {
    #[inline(never)]
    fn drop_other(cursor) {
        cursor.attempt(|cursor| cursor.aside(|cursor| cursor.pop().map(std::mem::drop)), stop)
    }
}

#[inline(always)]
fn exchange(a: &mut Value, b: &mut Value) {
    if let (Some(x), Some(y)) = (integer(a), integer(b)) {
        overwrite(a, Value::int(y));
        overwrite(b, Value::int(x));
    } else if let (Some(x), Some(y)) = (double(a), double(b)) {
        overwrite(a, Value::double(y));
        overwrite(b, Value::double(x));
    } else {
        std::mem::swap(a, b);
    }
}

handler! {
    pub fn nip(mut cursor) {
        let Some([a, b]) = cursor.top() else { return cursor.stop() };
        exchange(a, b);
        cursor.go(drop)
    }
}

handler! {
    pub fn tuck(cursor) {
        let tuck = |cursor: &mut Cursor| {
            cursor.peek(2)?;
            match MachineNumber::of(cursor.peek(1)?) {
                Some(number) => number.replace(0, cursor),
                None => cursor.aside(|cursor| cursor.push(cursor.peek(1)?.clone())),
            }?;
            cursor.top().map(|[a, b, _]| exchange(a, b))
        };
        cursor.attempt(tuck, stop)
    }
}

/// Declares a handler that exchanges pairs of the values on top.
macro_rules! shuffle {
    ($name:ident, $values:pat, $(($a:ident, $b:ident)),+) => {
        handler! {
            pub fn $name(mut cursor) {
                let Some($values) = cursor.top() else { return cursor.stop() };
                $(exchange($a, $b);)+
                cursor.next()
            }
        }
    };
}

shuffle!(swap, [a, b], (a, b));
shuffle!(rot, [a, b, c], (a, b), (b, c));
shuffle!(reverse_rot, [a, b, c], (b, c), (a, b));
