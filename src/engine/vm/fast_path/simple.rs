//! The handlers for words whose work on machine numbers and booleans is a line or two.

use super::executor::{FastExecutor, handler, next};
use super::moves::{copy_number, is_machine_number};
use super::operand::{double, integer, plain_condition};
use super::words;
use crate::engine::value::Value;

/// The operand so far from the end, if it is a machine integer.
#[inline(always)]
unsafe fn integer_at(place: usize, end: *mut Value, executor: &FastExecutor) -> Option<i64> {
    executor.holds(place, end).then(|| integer(unsafe { &*end.sub(place) }))?
}

handler! {
    pub fn on_number(at, end, locals, executor) {
        if let Some(answer) = integer_at(1, end, executor).and_then((*at).left.on_integer) {
            end.sub(1).write(Value::int(answer));
        } else if executor.holds(1, end)
            && let Some(answer) = double(&*end.sub(1)).map((*at).right.on_double)
            && (executor.min_double..=f64::MAX).contains(&answer.abs())
        {
            end.sub(1).write(Value::double(answer));
        } else {
            return words::apply(at, end, locals, executor);
        }
        next(at.add(1), end, locals, executor)
    }
}

handler! {
    pub fn to_double(at, end, locals, executor) {
        let Some(integer) = integer_at(1, end, executor).filter(|_| executor.min_double < 1.0) else {
            return words::apply(at, end, locals, executor);
        };
        end.sub(1).write(Value::double(integer as f64));
        next(at.add(1), end, locals, executor)
    }
}

handler! {
    pub fn select(at, end, locals, executor) {
        let truth = executor.holds(3, end).then(|| plain_condition(&*end.sub(3))).flatten();
        let Some(truth) = truth.filter(|_| is_machine_number(&*end.sub(2)) && is_machine_number(&*end.sub(1))) else {
            return words::apply(at, end, locals, executor);
        };
        copy_number(&*end.sub(1 + usize::from(truth)), end.sub(3));
        next(at.add(1), end.sub(2), locals, executor)
    }
}

handler! {
    /// A logic gate's function serves two booleans too, by its lowest bit.
    pub fn on_integers[const IS_GATE: bool](at, end, locals, executor) {
        let function = (*at).left.on_integers;
        if let (Some(a), Some(b)) = (integer_at(2, end, executor), integer_at(1, end, executor))
            && let Some(answer) = function(a, b)
        {
            end.sub(2).write(Value::int(answer));
        } else if IS_GATE
            && executor.holds(2, end)
            && let (&Value::Bool(a), &Value::Bool(b)) = (&*end.sub(2), &*end.sub(1))
            && let Some(answer) = function(a.into(), b.into())
        {
            end.sub(2).write(Value::Bool(answer & 1 == 1));
        } else {
            return words::apply(at, end, locals, executor);
        }
        next(at.add(1), end.sub(1), locals, executor)
    }
}

handler! {
    pub fn not(at, end, locals, executor) {
        match executor.holds(1, end).then(|| &mut *end.sub(1)) {
            Some(Value::Bool(truth)) => *truth = !*truth,
            _ => return words::apply(at, end, locals, executor),
        }
        next(at.add(1), end, locals, executor)
    }
}

/// The register that the top operand names.
#[inline(always)]
unsafe fn register(end: *mut Value, executor: &FastExecutor) -> Option<u16> {
    u8::try_from(unsafe { integer_at(1, end, executor) }?).ok().map(u16::from)
}

handler! {
    pub fn store_register(at, end, locals, executor) {
        let Some(number) = register(end, executor).filter(|_| executor.holds(2, end) && is_machine_number(&*end.sub(2))) else {
            return executor.stop(at, end);
        };
        (*end.sub(2)).with_clone(|value| executor.registers.set(number, value));
        next(at.add(1), end.sub(2), locals, executor)
    }
}

handler! {
    pub fn recall_register(at, end, locals, executor) {
        let Some(number) = register(end, executor) else {
            return executor.stop(at, end);
        };
        executor.registers.get(number).with_clone(|value| end.sub(1).write(value));
        next(at.add(1), end, locals, executor)
    }
}

handler! {
    pub fn pick(at, end, locals, executor) {
        let depth = integer_at(1, end, executor).and_then(|depth| u32::try_from(depth).ok());
        let Some(place) = depth.map(|depth| depth as usize + 2).filter(|&place| place < 1 << 20 && executor.holds(place, end)) else {
            return executor.stop(at, end);
        };
        (*end.sub(place)).with_clone(|value| end.sub(1).write(value));
        next(at.add(1), end, locals, executor)
    }
}
