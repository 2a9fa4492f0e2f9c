//! The handlers that call out: to a word's own function, or to the host for a field. A failure
//! changes nothing, so the step can run the word again and report it.

use std::mem::ManuallyDrop;
use std::slice;

use super::executor::{FastExecutor, Operation, handler, next};
use super::moves::copy_number;
use super::operand::{real, variable};
use crate::engine::number::{self, Real};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::Run;
use crate::engine::vm::step::field_text;

/// Whether a variable has the word's name.
#[inline(always)]
unsafe fn is_hidden(at: *const Operation, executor: &FastExecutor) -> bool {
    let slot = unsafe { variable((*at).left, executor.slots) };
    slot.is_some_and(|slot| unsafe { &*slot }.is_some())
}

handler! {
    pub fn word(at, end, locals, executor) {
        if unsafe { is_hidden(at, executor) } {
            return executor.stop(at, end);
        }
        unsafe { apply(at, end, locals, executor) }
    }
}

handler! {
    #[inline(never)]
    pub fn apply(at, end, locals, executor) {
        match unsafe { replace_operands(at, end, executor) } {
            Some(end) => unsafe { next(at.add(1), end, locals, executor) },
            None => executor.stop(at, end),
        }
    }
}

/// Whether it is a number that owns no memory.
#[inline(always)]
fn is_inline(value: &Value) -> bool {
    real(value).is_some_and(Real::is_inline)
}

/// Replaces the operands with the result, and returns the new end.
#[inline(never)]
unsafe fn replace_operands(
    at: *const Operation,
    end: *mut Value,
    executor: &mut FastExecutor,
) -> Option<*mut Value> {
    let run = executor.dictionary.word(unsafe { (*at).word }).run;
    let count = run.operands();
    if !executor.holds(count, end) || (count == 0 && !executor.has_room(end)) {
        return None;
    }
    let first = unsafe { end.sub(count) };
    let operands = unsafe { slice::from_raw_parts_mut(first, count) };
    // A word that takes long, or much memory, has an operand or a result that is large.
    let are_small = operands.iter().all(is_inline);
    if !are_small {
        executor.cx.poll().ok()?;
    }
    let mut outcome = ManuallyDrop::new(Run::result(run, &executor.cx, operands));
    if unsafe { (*at).simplifies }
        && let Some(Ok(result @ (Value::Quantity(_) | Value::List(_)))) = &mut *outcome
        && let Ok(Some(simpler)) = result.simplified_result(&executor.cx)
    {
        *result = simpler;
    }
    let Some(Ok(result)) = &*outcome else {
        drop(ManuallyDrop::into_inner(outcome));
        return None;
    };
    if !are_small {
        unsafe { std::ptr::drop_in_place(operands) };
    }
    if !unsafe { copy_number(result, first) } {
        unsafe { first.copy_from_nonoverlapping(result, 1) };
        if are_small && !is_inline(result) {
            executor.fuel = 1;
        }
    }
    Some(unsafe { first.add(1) })
}

handler! {
    pub fn update(at, end, locals, executor) {
        match unsafe { update_in_place(at, end, executor) } {
            Some(end) => unsafe { next(at.add(1), end, locals, executor) },
            None => executor.stop(at, end),
        }
    }
}

#[inline(never)]
unsafe fn update_in_place(
    at: *const Operation,
    end: *mut Value,
    executor: &mut FastExecutor,
) -> Option<*mut Value> {
    if unsafe { is_hidden(at, executor) } || !executor.holds(2, end) {
        return None;
    }
    executor.make_writable();
    let slot = unsafe { variable((*at).right, executor.slots) };
    let holder = slot.and_then(|slot| unsafe { &mut *slot }.as_mut());
    let Some(holder) =
        holder.filter(|old| old.shares(unsafe { &*end.sub(2) }) && !matches!(old, Value::Block(_)))
    else {
        return unsafe { replace_operands(at, end, executor) };
    };
    *holder = Value::ZERO;
    let outcome = unsafe { replace_operands(at, end, executor) };
    if outcome.is_none() {
        *holder = unsafe { &*end.sub(2) }.clone();
    }
    outcome
}

handler! {
    pub fn field(at, end, locals, executor) {
        match executor.has_room(end) && unsafe { push_field((*at).left.index, end, executor) }.is_some() {
            true => unsafe { next(at.add(1), end.add(1), locals, executor) },
            false => executor.stop(at, end),
        }
    }
}

#[inline(never)]
unsafe fn push_field(index: usize, end: *mut Value, executor: &FastExecutor) -> Option<()> {
    let text = executor.cx.host.row()?.field(index).ok()?;
    match number::parse_short(text.as_bytes()) {
        Some(real) => unsafe { end.write(real.into()) },
        None => {
            let value = field_text(text, executor.cx.host).ok()?;
            unsafe { end.write(value) };
        }
    }
    Some(())
}

handler! {
    pub fn fetch(at, end, locals, executor) {
        match executor.has_room(end) && unsafe { push_named((*at).left.name, end, executor) }.is_some() {
            true => unsafe { next(at.add(1), end.add(1), locals, executor) },
            false => executor.stop(at, end),
        }
    }
}

#[inline(never)]
unsafe fn push_named(name: Symbol, end: *mut Value, executor: &FastExecutor) -> Option<()> {
    let column = executor.cx.host.row().map_or(Ok(None), |row| row.column(name.text()));
    if let Some(index) = column.ok()? {
        return unsafe { push_field(index, end, executor) };
    }
    let value = unsafe { &*executor.slots }.get(name.slot() as usize)?.clone()?;
    unsafe { end.write(value) };
    Some(())
}
