//! The handlers that calculate and compare: integers and doubles at once, short decimals by the
//! quick paths, and other numbers by way of the parts of a fused operation and the word itself.

use std::cmp::Ordering;

use super::executor::{Operation, handler, jump_to, next};
use super::operand::{Argument, Constant, Places, Source, double, integer, real};
use super::words;
use crate::engine::number::{Real, quick};
use crate::engine::value::Value;

pub trait Calculation {
    fn integers(a: i64, b: i64) -> Option<i64>;

    /// The same, given the quotient of an `a` from 0 up and a `b` above 1.
    #[inline(always)]
    fn given_quotient(a: i64, b: i64, _quotient: i64) -> Option<i64> {
        Self::integers(a, b)
    }
    const DIVIDES: bool = false;

    /// NaN declines.
    #[inline(always)]
    fn doubles(_a: f64, _b: f64) -> f64 {
        f64::NAN
    }

    fn quick(a: &Real, b: &Real, doubles: bool) -> Option<Real>;
}

macro_rules! calculation {
    ($name:ident, $quick:ident, |$a:ident, $b:ident| $integers:expr $(, doubles $doubles:expr)? $(, |$quotient:ident| $divided:expr)?) => {
        pub struct $name;

        impl Calculation for $name {
            #[inline(always)]
            fn integers($a: i64, $b: i64) -> Option<i64> {
                $integers
            }

            $(#[inline(always)]
            fn doubles($a: f64, $b: f64) -> f64 {
                $doubles
            })?

            $(const DIVIDES: bool = true;

            #[inline(always)]
            fn given_quotient($a: i64, $b: i64, $quotient: i64) -> Option<i64> {
                let _ = ($a, $b);
                $divided
            })?

            #[inline(always)]
            fn quick(a: &Real, b: &Real, doubles: bool) -> Option<Real> {
                quick::$quick(a, b, doubles)
            }
        }
    };
}

calculation!(Add, add, |a, b| a.checked_add(b), doubles a + b);
calculation!(Subtract, sub, |a, b| a.checked_sub(b), doubles a - b);
calculation!(Multiply, mul, |a, b| a.checked_mul(b), doubles a * b);
calculation!(Divide, div, |a, b| (b > 0 && a % b == 0).then(|| a / b), doubles a / b, |quotient| (quotient * b == a).then_some(quotient));
calculation!(FloorDivide, floor_div, |a, b| (b > 0).then(|| a.div_euclid(b)), |quotient| Some(
    quotient
));
calculation!(Modulo, modulo, |a, b| (b > 0).then(|| a.rem_euclid(b)), |quotient| Some(
    a - quotient * b
));

/// How many operations follow a fused one as its parts: a push for each operand not popped, and
/// the operator.
const fn parts<A: Source, B: Source>() -> usize {
    3 - A::POPS - B::POPS
}

/// How far on the operation after an operator is, past its parts if it is fused.
const fn stride<A: Source, B: Source>() -> usize {
    if A::POPS + B::POPS == 2 { 1 } else { 1 + parts::<A, B>() }
}

/// An operand beside a double, as a double; NaN if it has none.
#[inline(always)]
unsafe fn beside_double<S: Source>(value: &Value, argument: Argument) -> f64 {
    const EXACTLY_HELD: u64 = 1 << 53;
    match integer(value) {
        _ if S::IS_CONSTANT => unsafe { (*argument.constant).double },
        Some(integer) if integer.unsigned_abs() <= EXACTLY_HELD => integer as f64,
        _ => double(value).unwrap_or(f64::NAN),
    }
}

/// Both as doubles, if one is a double.
#[inline(always)]
unsafe fn doubles<A: Source, B: Source>(
    a: &Value,
    b: &Value,
    left: Argument,
    right: Argument,
) -> Option<(f64, f64)> {
    if !A::IS_CONSTANT
        && let Some(x) = double(a)
    {
        return Some((
            x,
            double(b)
                .filter(|_| !B::IS_CONSTANT)
                .unwrap_or_else(|| unsafe { beside_double::<B>(b, right) }),
        ));
    }
    Some((unsafe { beside_double::<A>(a, left) }, double(b)?))
}

handler! {
    pub fn calculate[C: Calculation, A: Source, B: Source](at, end, locals, executor) {
        let &Operation { left, right, .. } = unsafe { &*at };
        let places = executor.places(end, locals);
        let pops = A::POPS + B::POPS;
        let following = unsafe { at.add(stride::<A, B>()) };
        if let Some(a) = unsafe { A::read(left, B::POPS, places) }
            && let Some(b) = unsafe { B::read(right, 0, places) }
            && (pops > 0 || executor.has_room(end))
        {
            let result = unsafe { end.sub(pops) };
            if let Some(a) = integer(a)
                && let Some(b) = integer(b)
            {
                let has_reciprocal = C::DIVIDES && B::IS_CONSTANT && a >= 0;
                let divisor = has_reciprocal.then(|| unsafe { &*right.constant });
                let answer = match divisor {
                    Some(&Constant { reciprocal: reciprocal @ 1.., shift, .. }) => {
                        let high = (u128::from(a as u64) * u128::from(reciprocal)) >> 64;
                        C::given_quotient(a, b, (high as u64 >> shift) as i64)
                    }
                    _ => C::integers(a, b),
                };
                if let Some(answer) = answer {
                    unsafe { result.write(Value::int(answer)) };
                    return unsafe { next(following, result.add(1), locals, executor) };
                }
            } else if let Some((a, b)) = unsafe { doubles::<A, B>(a, b, left, right) } {
                let answer = C::doubles(a, b);
                if answer.abs() >= executor.min_double && answer.abs() <= f64::MAX {
                    unsafe { result.write(Value::double(answer)) };
                    return unsafe { next(following, result.add(1), locals, executor) };
                }
            }
        }
        unsafe { calculate_slowly::<C, A, B>(at, end, locals, executor) }
    }
}

handler! {
    #[inline(never)]
    fn calculate_slowly[C: Calculation, A: Source, B: Source](at, end, locals, executor) {
        let (pops, places) = (A::POPS + B::POPS, executor.places(end, locals));
        if let Some(a) = unsafe { A::read((*at).left, B::POPS, places) }
            && let Some(b) = unsafe { B::read((*at).right, 0, places) }
            && (pops > 0 || executor.has_room(end))
            && unsafe { write_quickly::<C>(a, b, end.sub(pops), executor.min_double < 1.0) }
        {
            return unsafe { next(at.add(stride::<A, B>()), end.sub(pops).add(1), locals, executor) };
        }
        match pops {
            2 => unsafe { words::apply(at, end, locals, executor) },
            _ => unsafe { next(at.add(1), end, locals, executor) },
        }
    }
}

/// If this succeeds, neither operand owned any memory, so the result may go where one of them is.
#[inline(never)]
unsafe fn write_quickly<C: Calculation>(
    a: *const Value,
    b: *const Value,
    result: *mut Value,
    doubles: bool,
) -> bool {
    let (Some(a), Some(b)) = (unsafe { (real(&*a), real(&*b)) }) else {
        return false;
    };
    // A quick result owns no memory, so there is nothing to drop.
    let answer = std::mem::ManuallyDrop::new(C::quick(a, b, doubles));
    let write = |real: Real| unsafe { result.write(real.into()) };
    answer.as_ref().is_some_and(|answer| answer.with_machine_copy(write))
}

/// The order of two machine numbers, neither of which owns any memory.
#[inline(always)]
unsafe fn order<A: Source, B: Source>(
    left: Argument,
    right: Argument,
    places: Places,
) -> Option<Ordering> {
    let a = unsafe { A::read(left, B::POPS, places) }?;
    let b = unsafe { B::read(right, 0, places) }?;
    if let Some(a) = integer(a)
        && let Some(b) = integer(b)
    {
        return Some(a.cmp(&b));
    }
    // A decimal was rounded to give its double. That keeps order, but can make a false tie.
    let (x, y) = unsafe { doubles::<A, B>(a, b, left, right) }?;
    x.partial_cmp(&y).filter(|order| order.is_ne())
}

handler! {
    pub fn compare[A: Source, B: Source](at, end, locals, executor) {
        let pops = A::POPS + B::POPS;
        match unsafe { order::<A, B>((*at).left, (*at).right, executor.places(end, locals)) } {
            Some(order) if pops > 0 || executor.has_room(end) => {
                let truth = unsafe { (*at).relation }.holds(order);
                unsafe { end.sub(pops).write(Value::Bool(truth)) };
                unsafe { next(at.add(stride::<A, B>()), end.sub(pops).add(1), locals, executor) }
            }
            _ if pops == 2 => unsafe { words::apply(at, end, locals, executor) },
            _ => unsafe { next(at.add(1), end, locals, executor) },
        }
    }
}

handler! {
    pub fn branch[A: Source, B: Source](at, end, locals, executor) {
        let places = executor.places(end, locals);
        let Some(order) = (unsafe { order::<A, B>((*at).left, (*at).right, places) }) else {
            return unsafe { next(at.add(1), end, locals, executor) };
        };
        let end = unsafe { end.sub(A::POPS + B::POPS) };
        match unsafe { (*at).relation }.holds(order) {
            true => unsafe { next(at.add(2 + parts::<A, B>()), end, locals, executor) },
            false => unsafe { jump_to(at.offset((*at).jump as isize), end, locals, executor) },
        }
    }
}
