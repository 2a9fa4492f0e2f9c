//! The handlers that calculate and compare: integers and doubles at once, short decimals by the
//! quick paths, and other numbers by way of the parts of a fused operation and the word itself.

use std::mem::ManuallyDrop;

use super::executor::{Cursor, handler};
use super::instruction::{branch_parts, parts};
use super::operand::{Constant, Source, double, integer, real};
use super::operation::{Argument, argument};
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

/// The operation's two operands.
#[inline(always)]
fn operands<'a, A: Source, B: Source>(cursor: &'a Cursor) -> Option<(&'a Value, &'a Value)> {
    let operation = cursor.operation();
    Some((A::read(&operation.left, B::POPS, cursor)?, B::read(&operation.right, 0, cursor)?))
}

/// An operand beside a double, as a double; NaN if it has none.
#[inline(always)]
fn beside_double<S: Source>(value: &Value, argument: &Argument) -> f64 {
    const EXACTLY_HELD: u64 = 1 << 53;
    match integer(value) {
        _ if S::IS_CONSTANT => argument!(argument, Constant).double,
        Some(integer) if integer.unsigned_abs() <= EXACTLY_HELD => integer as f64,
        _ => double(value).unwrap_or(f64::NAN),
    }
}

/// Both as doubles, if one is a double.
#[inline(always)]
fn doubles<A: Source, B: Source>(a: &Value, b: &Value, cursor: &Cursor) -> Option<(f64, f64)> {
    let operation = cursor.operation();
    if !A::IS_CONSTANT
        && let Some(x) = double(a)
    {
        let y = double(b).filter(|_| !B::IS_CONSTANT);
        return Some((x, y.unwrap_or_else(|| beside_double::<B>(b, &operation.right))));
    }
    Some((beside_double::<A>(a, &operation.left), double(b)?))
}

/// Does it for two integers, or for a double and a number that has one.
#[inline(always)]
fn on_machine_numbers<C: Calculation, A: Source, B: Source>(cursor: &mut Cursor) -> Option<()> {
    let (a, b) = operands::<A, B>(cursor)?;
    let (Some(a), Some(b)) = (integer(a), integer(b)) else {
        let (a, b) = doubles::<A, B>(a, b, cursor)?;
        let answer = Some(C::doubles(a, b)).filter(|&answer| cursor.allows(answer))?;
        return cursor.replace(A::POPS + B::POPS, Value::double(answer));
    };
    let has_reciprocal = C::DIVIDES && B::IS_CONSTANT && a >= 0;
    let answer = match has_reciprocal.then(|| &**argument!(&cursor.operation().right, Constant)) {
        Some(&Constant { reciprocal: reciprocal @ 1.., shift, .. }) => {
            let high = (u128::from(a as u64) * u128::from(reciprocal)) >> 64;
            C::given_quotient(a, b, (high as u64 >> shift) as i64)
        }
        _ => C::integers(a, b),
    };
    cursor.replace(A::POPS + B::POPS, Value::int(answer?))
}

handler! {
    pub fn calculate[C: Calculation, A: Source, B: Source](mut cursor) {
        match on_machine_numbers::<C, A, B>(&mut cursor) {
            Some(()) => cursor.skip(parts(A::POPS + B::POPS)),
            None => cursor.go(calculate_slowly::<C, A, B>),
        }
    }
}

handler! {
    #[inline(never)]
    fn calculate_slowly[C: Calculation, A: Source, B: Source](mut cursor) {
        let pops = A::POPS + B::POPS;
        let quickly = |cursor: &mut Cursor| {
            let (a, b) = operands::<A, B>(cursor)?;
            // An operand that has a quick result owns no memory, and nor does the result.
            let answer = quickly::<C>(real(a)?, real(b)?, cursor.allows_doubles());
            answer.as_ref()?.with_machine_copy(|copy| cursor.replace(pops, copy.into()))?
        };
        match cursor.aside(quickly) {
            Some(()) => cursor.skip(parts(pops)),
            None if pops == 2 => cursor.go(words::apply),
            None => cursor.next(),
        }
    }
}

/// One copy serves every kind of operand.
#[inline(never)]
fn quickly<C: Calculation>(a: &Real, b: &Real, doubles: bool) -> ManuallyDrop<Option<Real>> {
    ManuallyDrop::new(C::quick(a, b, doubles))
}

/// Whether the operation's relation holds between two machine numbers.
#[inline(always)]
fn truth<A: Source, B: Source>(cursor: &Cursor) -> Option<bool> {
    let (a, b) = operands::<A, B>(cursor)?;
    let order = match (integer(a), integer(b)) {
        (Some(a), Some(b)) => a.cmp(&b),
        _ => {
            // A decimal was rounded to give its double. That keeps order, but can make a false tie.
            let (x, y) = doubles::<A, B>(a, b, cursor)?;
            x.partial_cmp(&y).filter(|order| order.is_ne())?
        }
    };
    Some(cursor.operation().relation.holds(order))
}

handler! {
    pub fn compare[A: Source, B: Source](mut cursor) {
        let pops = A::POPS + B::POPS;
        match truth::<A, B>(&cursor).and_then(|truth| cursor.replace(pops, Value::Bool(truth))) {
            Some(()) => cursor.skip(parts(pops)),
            None if pops == 2 => cursor.go(words::apply),
            None => cursor.next(),
        }
    }
}

handler! {
    pub fn branch[A: Source, B: Source](mut cursor) {
        let pops = A::POPS + B::POPS;
        match truth::<A, B>(&cursor).filter(|_| cursor.forget(pops).is_some()) {
            Some(true) => cursor.skip(branch_parts(pops)),
            Some(false) => cursor.jump(),
            None => cursor.next(),
        }
    }
}
