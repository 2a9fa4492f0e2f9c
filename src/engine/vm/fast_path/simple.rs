//! The handlers for words whose work on machine numbers and booleans is a line or two.

use super::executor::{Cursor, handler};
use super::flow::stop;
use super::operand::{MachineNumber, double, integer, plain_condition, real};
use super::operation::argument;
use super::words;
use crate::engine::number::elementary;
use crate::engine::value::Value;

/// The operand so far from the end, if it is a machine integer.
#[inline(always)]
fn integer_at(place: usize, cursor: &Cursor) -> Option<i64> {
    integer(cursor.peek(place)?)
}

handler! {
    pub fn on_number(cursor) {
        let apply = |cursor: &mut Cursor| {
            let (operation, top) = (cursor.operation(), cursor.peek(1)?);
            if let Some(x) = integer(top) {
                return cursor.replace(1, Value::int(argument!(&operation.left, OnInteger)(x)?));
            }
            let answer = argument!(&operation.right, OnDouble)(double(top)?);
            cursor.allows(answer).then(|| cursor.replace(1, Value::double(answer)))?
        };
        cursor.attempt(apply, words::apply)
    }
}

handler! {
    /// An operand that has a quick result owns no memory, so there is nothing to drop.
    pub fn elementary(cursor) {
        let apply = |cursor: &mut Cursor| {
            let function = *argument!(&cursor.operation().left, Function);
            let result = elementary::quickly(function, real(cursor.peek(1)?)?, cursor.cx())?;
            cursor.replace(1, result.into())
        };
        cursor.attempt(|cursor| cursor.aside(apply), words::apply)
    }
}

handler! {
    pub fn to_double(cursor) {
        let convert = |cursor: &mut Cursor| {
            let integer = integer_at(1, cursor).filter(|_| cursor.allows_doubles())?;
            cursor.replace(1, Value::double(integer as f64))
        };
        cursor.attempt(convert, words::apply)
    }
}

handler! {
    pub fn select(cursor) {
        let select = |cursor: &mut Cursor| {
            let [condition, a, b] = cursor.top()?;
            let (a, b) = (MachineNumber::of(a)?, MachineNumber::of(b)?);
            if plain_condition(condition)? { a } else { b }.replace(3, cursor)
        };
        cursor.attempt(select, words::apply)
    }
}

handler! {
    /// A logic gate's function serves two booleans too, by its lowest bit.
    pub fn on_integers[const IS_GATE: bool](cursor) {
        let apply = |cursor: &mut Cursor| {
            let function = argument!(&cursor.operation().left, OnIntegers);
            match cursor.top()? {
                &mut [Value::Bool(a), Value::Bool(b)] if IS_GATE => {
                    cursor.replace(2, Value::Bool(function(a.into(), b.into())? & 1 == 1))
                }
                [a, b] => {
                    let answer = function(integer(a)?, integer(b)?)?;
                    cursor.replace(2, Value::int(answer))
                }
            }
        };
        cursor.attempt(apply, words::apply)
    }
}

handler! {
    pub fn not(mut cursor) {
        let Some([Value::Bool(truth)]) = cursor.top() else { return cursor.go(words::apply) };
        *truth = !*truth;
        cursor.next()
    }
}

/// The register that the top operand names.
#[inline(always)]
fn register(cursor: &Cursor) -> Option<u16> {
    u8::try_from(integer_at(1, cursor)?).ok().map(u16::from)
}

handler! {
    pub fn store_register(cursor) {
        let store = |cursor: &mut Cursor| {
            let (register, value) = (register(cursor)?, cursor.peek(2)?);
            match MachineNumber::of(value)? {
                MachineNumber::Integer(x) => cursor.registers().set(register, Value::int(x)),
                MachineNumber::Double(x) => cursor.registers().set(register, Value::double(x)),
            }
            cursor.forget(2)
        };
        cursor.attempt(|cursor| cursor.aside(store), stop)
    }
}

/// Replaces the integer on top with a copy of the value that `find` gives.
#[inline(always)]
fn fetch(
    cursor: &mut Cursor,
    find: impl for<'a> Fn(&'a mut Cursor) -> Option<&'a Value>,
) -> Option<()> {
    match MachineNumber::of(find(cursor)?) {
        Some(number) => number.replace(1, cursor),
        None => cursor.aside(|cursor| find(cursor).cloned().and_then(|it| cursor.replace(1, it))),
    }
}

handler! {
    pub fn recall_register(cursor) {
        fn find<'a>(cursor: &'a mut Cursor) -> Option<&'a Value> {
            register(cursor).map(|register| cursor.registers().get(register))
        }
        cursor.attempt(|cursor| fetch(cursor, find), stop)
    }
}

handler! {
    pub fn pick(cursor) {
        fn find<'a>(cursor: &'a mut Cursor) -> Option<&'a Value> {
            let depth = integer_at(1, cursor).filter(|depth| (0..1 << 20).contains(depth))?;
            cursor.peek(depth as usize + 2)
        }
        cursor.attempt(|cursor| fetch(cursor, find), stop)
    }
}
