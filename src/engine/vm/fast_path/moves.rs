//! The handlers that move values between the deque, the locals and the variables.
//!
//! A machine number is moved as a number. The processor can forward that from the store before
//! it, but would stall on a copy of the whole value. Every other case is in a function of its own,
//! so that the common one saves no registers.

use std::ptr;

use super::executor::{handler, local_of, next};
use super::operand::{Source, double, integer, variable};
use crate::engine::value::Value;

/// Copies a machine number over what owns no memory, and says whether it was one.
#[inline(always)]
pub unsafe fn copy_number(from: &Value, to: *mut Value) -> bool {
    if let Some(integer) = integer(from) {
        unsafe { to.write(Value::int(integer)) };
    } else if let Some(double) = double(from) {
        unsafe { to.write(Value::double(double)) };
    } else {
        return false;
    }
    true
}

#[inline(always)]
pub fn is_machine_number(value: &Value) -> bool {
    integer(value).is_some() || double(value).is_some()
}

handler! {
    pub fn push[A: Source](at, end, locals, executor) {
        match unsafe { A::read((*at).left, 0, executor.places(end, locals)) } {
            Some(value) if executor.has_room(end) && unsafe { copy_number(value, end) } => {
                unsafe { next(at.add(1), end.add(1), locals, executor) }
            }
            _ => unsafe { push_other::<A>(at, end, locals, executor) },
        }
    }
}

handler! {
    #[inline(never)]
    pub fn push_other[A: Source](at, end, locals, executor) {
        match unsafe { A::read((*at).left, 0, executor.places(end, locals)) } {
            Some(value) if executor.has_room(end) => unsafe { clone_to(value, end) },
            _ => return executor.stop(at, end),
        }
        unsafe { next(at.add(1), end.add(1), locals, executor) }
    }
}

#[inline(never)]
unsafe fn clone_to(value: &Value, to: *mut Value) {
    unsafe { to.write(value.clone()) }
}

handler! {
    pub fn bind(at, end, locals, executor) {
        let local = unsafe { local_of(at, locals) };
        if executor.holds(1, end)
            && is_machine_number(unsafe { &*local })
            && unsafe { copy_number(&*end.sub(1), local) }
        {
            return unsafe { next(at.add(1), end.sub(1), locals, executor) };
        }
        unsafe { bind_other(at, end, locals, executor) }
    }
}

handler! {
    #[inline(never)]
    fn bind_other(at, end, locals, executor) {
        if !executor.holds(1, end) {
            return executor.stop(at, end);
        }
        unsafe { move_over(end.sub(1), local_of(at, locals)) };
        unsafe { next(at.add(1), end.sub(1), locals, executor) }
    }
}

#[inline(never)]
unsafe fn move_over(from: *mut Value, to: *mut Value) {
    unsafe { *to = from.read() }
}

handler! {
    pub fn store(at, end, locals, executor) {
        if executor.is_writable
            && executor.holds(1, end)
            && let Some(slot) = unsafe { variable((*at).left, executor.slots) }
            && let Some(old) = unsafe { &mut *slot }
            && is_machine_number(old)
            && unsafe { copy_number(&*end.sub(1), old) }
        {
            return unsafe { next(at.add(1), end.sub(1), locals, executor) };
        }
        unsafe { store_other(at, end, locals, executor) }
    }
}

handler! {
    /// A new variable may hide a word, and a block may be running, so those are left to the step.
    #[inline(never)]
    fn store_other(at, end, locals, executor) {
        executor.make_writable();
        match unsafe { variable((*at).left, executor.slots) }.map(|slot| unsafe { &mut *slot }) {
            Some(Some(old)) if executor.holds(1, end) && !matches!(old, Value::Block(_)) => {
                unsafe { move_over(end.sub(1), old) };
            }
            _ => return executor.stop(at, end),
        }
        unsafe { next(at.add(1), end.sub(1), locals, executor) }
    }
}

handler! {
    pub fn drop(at, end, locals, executor) {
        if !executor.holds(1, end) {
            return executor.stop(at, end);
        }
        if !is_machine_number(unsafe { &*end.sub(1) }) {
            unsafe { end.sub(1).drop_in_place() };
        }
        unsafe { next(at.add(1), end.sub(1), locals, executor) }
    }
}

#[inline(always)]
unsafe fn exchange(a: *mut Value, b: *mut Value) {
    let (first, second) = unsafe { (&*a, &*b) };
    if let (Some(x), Some(y)) = (integer(first), integer(second)) {
        unsafe { a.write(Value::int(y)) };
        unsafe { b.write(Value::int(x)) };
    } else if let (Some(x), Some(y)) = (double(first), double(second)) {
        unsafe { a.write(Value::double(y)) };
        unsafe { b.write(Value::double(x)) };
    } else {
        unsafe { ptr::swap_nonoverlapping(a, b, 1) };
    }
}

handler! {
    pub fn nip(at, end, locals, executor) {
        if !executor.holds(2, end) {
            return executor.stop(at, end);
        }
        unsafe { exchange(end.sub(2), end.sub(1)) };
        unsafe { drop(at, end, locals, executor) }
    }
}

handler! {
    pub fn tuck(at, end, locals, executor) {
        if !executor.holds(2, end) || !executor.has_room(end) {
            return executor.stop(at, end);
        }
        let top = unsafe { &*end.sub(1) };
        top.with_clone(|value| unsafe { end.write(value) });
        unsafe { exchange(end.sub(2), end.sub(1)) };
        unsafe { next(at.add(1), end.add(1), locals, executor) }
    }
}

/// Declares a handler that exchanges pairs of values, each given by its place from the top.
macro_rules! shuffle {
    ($name:ident, $needs:literal, $(($a:literal, $b:literal)),+) => {
        handler! {
            pub fn $name(at, end, locals, executor) {
                if !executor.holds($needs, end) {
                    return executor.stop(at, end);
                }
                $(unsafe { exchange(end.sub($a), end.sub($b)) };)+
                unsafe { next(at.add(1), end, locals, executor) }
            }
        }
    };
}

shuffle!(swap, 2, (2, 1));
shuffle!(rot, 3, (3, 2), (2, 1));
shuffle!(reverse_rot, 3, (2, 1), (3, 2));
