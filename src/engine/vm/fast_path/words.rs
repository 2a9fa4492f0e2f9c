//! The handlers that call out: to a word's own function, or to the host for a field. A failure
//! changes nothing, so the step can run the word again and report it.

use super::executor::{Cursor, handler};
use super::flow::stop;
use super::instruction::APPEND_PARTS;
use super::operand::{MachineNumber, real};
use super::operation::{argument, bytes};
use crate::engine::number::{self, Real};
use crate::engine::value::Value;
use crate::engine::vm::Run;
use crate::engine::vm::fields::field_text;

/// Whether a variable has the word's name.
#[inline(always)]
fn is_hidden(cursor: &Cursor) -> bool {
    cursor.variable(*argument!(&cursor.operation().left, Variable)).is_some()
}

handler! {
    pub fn word(cursor) {
        if is_hidden(&cursor) { cursor.stop() } else { cursor.go(apply) }
    }
}

handler! {
    #[inline(never)]
    pub fn apply(cursor) {
        cursor.attempt(|cursor| cursor.aside(replace_operands), stop)
    }
}

/// Whether it is a number that owns no memory.
#[inline(always)]
pub fn is_inline(value: &Value) -> bool {
    real(value).is_some_and(Real::is_inline)
}

/// Replaces the operands with the result.
#[inline(always)]
fn replace_operands(cursor: &mut Cursor) -> Option<()> {
    let operation = cursor.operation();
    let run = cursor.dictionary().word(operation.word).run;
    let count = Some(run.operands()).filter(|&count| count > 0 || cursor.has_room())?;
    let (operands, cx) = cursor.operands(count)?;
    // A word that takes long, or much memory, has an operand or a result that is large.
    let are_small = operands.iter().all(is_inline);
    if !are_small {
        cx.poll().ok()?;
    }
    let mut result = Run::result(run, cx, operands)?.ok()?;
    if operation.simplifies
        && matches!(result, Value::Quantity(_) | Value::List(_))
        && let Ok(Some(simpler)) = result.simplified_result(cx)
    {
        result = simpler;
    }
    if !are_small {
        operands.iter_mut().for_each(|operand| *operand = Value::ZERO);
    } else if !is_inline(&result) {
        cursor.poll_soon();
    }
    match MachineNumber::of(&result) {
        Some(number) => {
            std::mem::forget(result);
            number.replace(count, cursor)
        }
        None => cursor.replace(count, result),
    }
}

handler! {
    pub fn update(cursor) {
        cursor.attempt(|cursor| cursor.aside(update_in_place), stop)
    }
}

fn update_in_place(cursor: &mut Cursor) -> Option<()> {
    let offset = *argument!(&cursor.operation().right, Variable);
    let operand = cursor.peek(2).filter(|_| !is_hidden(cursor))?;
    let is_shared = cursor.variable(offset).is_some_and(|old| old.shares(operand));
    cursor.make_writable();
    let holder = cursor.variable_mut(offset).filter(|_| is_shared);
    let has_let_go = holder.map(|holder| *holder = Value::ZERO).is_some();
    let outcome = cursor.aside(replace_operands);
    if has_let_go && outcome.is_none() {
        let operand = cursor.peek(2)?.clone();
        *cursor.variable_mut(offset)? = operand;
    }
    outcome
}

handler! {
    pub fn append(mut cursor) {
        let append = |cursor: &mut Cursor| {
            let more = &argument!(&cursor.operation().right, Constant).value;
            match (is_hidden(cursor), cursor.top()?, more) {
                (false, [Value::Text(text)], Value::Text(more)) => text.extend_in_place(more).then_some(()),
                _ => None,
            }
        };
        match cursor.aside(append) {
            Some(()) => cursor.skip(APPEND_PARTS),
            None => cursor.next(),
        }
    }
}

handler! {
    pub fn field(cursor) {
        let push = |cursor: &mut Cursor| push_field(*argument!(&cursor.operation().left, Index), cursor);
        cursor.attempt(|cursor| cursor.aside(push), stop)
    }
}

#[inline(always)]
fn push_field(index: usize, cursor: &mut Cursor) -> Option<()> {
    let host = Some(cursor.cx().host).filter(|_| cursor.has_room())?;
    let text = host.row()?.field(index).ok()?;
    match number::parse_short(text.as_bytes()) {
        Some(real) => cursor.push(real.into()),
        None => cursor.push(field_text(text, host).ok()?),
    }
}

handler! {
    pub fn fetch(cursor) {
        cursor.attempt(|cursor| cursor.aside(push_named), stop)
    }
}

fn push_named(cursor: &mut Cursor) -> Option<()> {
    let name = *argument!(&cursor.operation().left, Name);
    let column = cursor.cx().host.row().map_or(Ok(None), |row| row.column(name.text()));
    match column.ok()? {
        Some(index) => push_field(index, cursor),
        None => cursor.push(cursor.variable(bytes(name.slot() as usize))?.clone()),
    }
}
