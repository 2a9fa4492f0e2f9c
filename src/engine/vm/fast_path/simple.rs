//! The handlers for words whose work on machine numbers and booleans is a line or two.

use super::executor::{FastExecutor, handler, next};
use super::moves::{copy_number, is_machine_number};
use super::operand::{double, integer, plain_condition, real};
use super::words;
use crate::engine::number::{Function, elementary};
use crate::engine::value::Value;

/// The operand so far from the end, if it is a machine integer.
#[inline(always)]
unsafe fn integer_at(place: usize, end: *mut Value, executor: &FastExecutor) -> Option<i64> {
    integer(unsafe { executor.peek(place, end) }?)
}

handler! {
    pub fn on_number(at, end, locals, executor) {
        let top = unsafe { executor.peek(1, end) };
        if let Some(answer) = top.and_then(integer).and_then(unsafe { (*at).left.on_integer }) {
            unsafe { end.sub(1).write(Value::int(answer)) };
        } else if let Some(answer) = top.and_then(double).map(unsafe { (*at).right.on_double })
            && (executor.min_double..=f64::MAX).contains(&answer.abs())
        {
            unsafe { end.sub(1).write(Value::double(answer)) };
        } else {
            return unsafe { words::apply(at, end, locals, executor) };
        }
        unsafe { next(at.add(1), end, locals, executor) }
    }
}

handler! {
    pub fn elementary(at, end, locals, executor) {
        match unsafe { replace_top((*at).left.function, end, executor) } {
            Some(()) => unsafe { next(at.add(1), end, locals, executor) },
            None => unsafe { words::apply(at, end, locals, executor) },
        }
    }
}

/// An operand that has a quick result owns no memory, so there is nothing to drop.
#[inline(never)]
unsafe fn replace_top(function: Function, end: *mut Value, executor: &FastExecutor) -> Option<()> {
    let operand = real(unsafe { executor.peek(1, end) }?)?;
    let result = elementary::quickly(function, operand, &executor.cx)?;
    unsafe { end.sub(1).write(result.into()) };
    Some(())
}

handler! {
    pub fn to_double(at, end, locals, executor) {
        let integer = unsafe { integer_at(1, end, executor) };
        let Some(integer) = integer.filter(|_| executor.min_double < 1.0) else {
            return unsafe { words::apply(at, end, locals, executor) };
        };
        unsafe { end.sub(1).write(Value::double(integer as f64)) };
        unsafe { next(at.add(1), end, locals, executor) }
    }
}

handler! {
    pub fn select(at, end, locals, executor) {
        let truth = unsafe { executor.peek(3, end) }.and_then(plain_condition);
        let is_number = |place| is_machine_number(unsafe { &*end.sub(place) });
        let Some(truth) = truth.filter(|_| is_number(2) && is_number(1)) else {
            return unsafe { words::apply(at, end, locals, executor) };
        };
        unsafe { copy_number(&*end.sub(1 + usize::from(truth)), end.sub(3)) };
        unsafe { next(at.add(1), end.sub(2), locals, executor) }
    }
}

handler! {
    /// A logic gate's function serves two booleans too, by its lowest bit.
    pub fn on_integers[const IS_GATE: bool](at, end, locals, executor) {
        let function = unsafe { (*at).left.on_integers };
        if let Some(a) = unsafe { integer_at(2, end, executor) }
            && let Some(b) = unsafe { integer_at(1, end, executor) }
            && let Some(answer) = function(a, b)
        {
            unsafe { end.sub(2).write(Value::int(answer)) };
        } else if IS_GATE
            && let Some(&Value::Bool(a)) = unsafe { executor.peek(2, end) }
            && let Some(&Value::Bool(b)) = unsafe { executor.peek(1, end) }
            && let Some(answer) = function(a.into(), b.into())
        {
            unsafe { end.sub(2).write(Value::Bool(answer & 1 == 1)) };
        } else {
            return unsafe { words::apply(at, end, locals, executor) };
        }
        unsafe { next(at.add(1), end.sub(1), locals, executor) }
    }
}

handler! {
    pub fn not(at, end, locals, executor) {
        match executor.holds(1, end).then(|| unsafe { &mut *end.sub(1) }) {
            Some(Value::Bool(truth)) => *truth = !*truth,
            _ => return unsafe { words::apply(at, end, locals, executor) },
        }
        unsafe { next(at.add(1), end, locals, executor) }
    }
}

/// The register that the top operand names.
#[inline(always)]
unsafe fn register(end: *mut Value, executor: &FastExecutor) -> Option<u16> {
    u8::try_from(unsafe { integer_at(1, end, executor) }?).ok().map(u16::from)
}

handler! {
    pub fn store_register(at, end, locals, executor) {
        let value = unsafe { executor.peek(2, end) }.filter(|value| is_machine_number(value));
        let (Some(number), Some(value)) = (unsafe { register(end, executor) }, value) else {
            return executor.stop(at, end);
        };
        value.with_clone(|value| executor.registers.set(number, value));
        unsafe { next(at.add(1), end.sub(2), locals, executor) }
    }
}

handler! {
    pub fn recall_register(at, end, locals, executor) {
        let Some(number) = (unsafe { register(end, executor) }) else {
            return executor.stop(at, end);
        };
        executor.registers.get(number).with_clone(|value| unsafe { end.sub(1).write(value) });
        unsafe { next(at.add(1), end, locals, executor) }
    }
}

handler! {
    pub fn pick(at, end, locals, executor) {
        let depth = unsafe { integer_at(1, end, executor) }.and_then(|depth| u32::try_from(depth).ok());
        let place = depth.map(|depth| depth as usize + 2).filter(|&place| place < 1 << 20);
        let Some(value) = place.and_then(|place| unsafe { executor.peek(place, end) }) else {
            return executor.stop(at, end);
        };
        value.with_clone(|value| unsafe { end.sub(1).write(value) });
        unsafe { next(at.add(1), end, locals, executor) }
    }
}
