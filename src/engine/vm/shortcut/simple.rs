//! The handlers for words whose work on machine numbers and booleans is a line or two.

use super::moves::{copy_number, is_machine_number};
use super::operand::{double, integer, plain_condition};
use super::sprint::{Sprint, handler, next};
use super::words;
use crate::engine::value::Value;

/// The operand so far from the end, if it is a machine integer.
#[inline(always)]
unsafe fn integer_at(place: usize, end: *mut Value, sprint: &Sprint) -> Option<i64> {
    sprint.holds(place, end).then(|| integer(unsafe { &*end.sub(place) }))?
}

handler! {
    pub fn on_number(at, end, locals, sprint) {
        if let Some(answer) = integer_at(1, end, sprint).and_then((*at).left.on_integer) {
            end.sub(1).write(Value::int(answer));
        } else if sprint.holds(1, end)
            && let Some(answer) = double(&*end.sub(1)).map((*at).right.on_double)
            && (sprint.least_double..=f64::MAX).contains(&answer.abs())
        {
            end.sub(1).write(Value::double(answer));
        } else {
            return words::apply(at, end, locals, sprint);
        }
        next(at.add(1), end, locals, sprint)
    }
}

handler! {
    pub fn to_double(at, end, locals, sprint) {
        let Some(integer) = integer_at(1, end, sprint).filter(|_| sprint.least_double < 1.0) else {
            return words::apply(at, end, locals, sprint);
        };
        end.sub(1).write(Value::double(integer as f64));
        next(at.add(1), end, locals, sprint)
    }
}

handler! {
    pub fn select(at, end, locals, sprint) {
        let truth = sprint.holds(3, end).then(|| plain_condition(&*end.sub(3))).flatten();
        let Some(truth) = truth.filter(|_| is_machine_number(&*end.sub(2)) && is_machine_number(&*end.sub(1))) else {
            return words::apply(at, end, locals, sprint);
        };
        copy_number(&*end.sub(1 + usize::from(truth)), end.sub(3));
        next(at.add(1), end.sub(2), locals, sprint)
    }
}

handler! {
    /// A logic gate's function serves two booleans too, by its lowest bit.
    pub fn on_integers[const IS_GATE: bool](at, end, locals, sprint) {
        let function = (*at).left.on_integers;
        if let (Some(a), Some(b)) = (integer_at(2, end, sprint), integer_at(1, end, sprint))
            && let Some(answer) = function(a, b)
        {
            end.sub(2).write(Value::int(answer));
        } else if IS_GATE
            && sprint.holds(2, end)
            && let (&Value::Bool(a), &Value::Bool(b)) = (&*end.sub(2), &*end.sub(1))
            && let Some(answer) = function(a.into(), b.into())
        {
            end.sub(2).write(Value::Bool(answer & 1 == 1));
        } else {
            return words::apply(at, end, locals, sprint);
        }
        next(at.add(1), end.sub(1), locals, sprint)
    }
}

handler! {
    pub fn not(at, end, locals, sprint) {
        match sprint.holds(1, end).then(|| &mut *end.sub(1)) {
            Some(Value::Bool(truth)) => *truth = !*truth,
            _ => return words::apply(at, end, locals, sprint),
        }
        next(at.add(1), end, locals, sprint)
    }
}

/// The register that the top operand names.
#[inline(always)]
unsafe fn register(end: *mut Value, sprint: &Sprint) -> Option<u16> {
    u8::try_from(unsafe { integer_at(1, end, sprint) }?).ok().map(u16::from)
}

handler! {
    pub fn store_register(at, end, locals, sprint) {
        let Some(number) = register(end, sprint).filter(|_| sprint.holds(2, end) && is_machine_number(&*end.sub(2))) else {
            return sprint.stop(at, end);
        };
        (*end.sub(2)).with_clone(|value| sprint.registers.set(number, value));
        next(at.add(1), end.sub(2), locals, sprint)
    }
}

handler! {
    pub fn recall_register(at, end, locals, sprint) {
        let Some(number) = register(end, sprint) else {
            return sprint.stop(at, end);
        };
        sprint.registers.get(number).with_clone(|value| end.sub(1).write(value));
        next(at.add(1), end, locals, sprint)
    }
}

handler! {
    pub fn pick(at, end, locals, sprint) {
        let depth = integer_at(1, end, sprint).and_then(|depth| u32::try_from(depth).ok());
        let Some(place) = depth.map(|depth| depth as usize + 2).filter(|&place| place < 1 << 20 && sprint.holds(place, end)) else {
            return sprint.stop(at, end);
        };
        (*end.sub(place)).with_clone(|value| end.sub(1).write(value));
        next(at.add(1), end, locals, sprint)
    }
}
