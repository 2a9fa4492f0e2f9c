//! Reading operands. Each kind is a type, so that a handler is compiled for exactly its own.

use super::executor::{Cursor, overwrite};
use super::operation::{Argument, argument};
use crate::engine::number::{Number, Real};
use crate::engine::value::Value;

/// A literal, with what is worth working out once.
pub struct Constant {
    pub value: Value,
    /// The double that stands for it beside another, or NaN.
    pub double: f64,
    /// For an integer above 1, what turns division by it into a multiplication and a shift
    /// (Granlund and Montgomery's method, for dividends of 63 bits); else 0.
    pub reciprocal: u64,
    pub shift: u32,
}

impl Constant {
    pub fn new(value: Value) -> Self {
        let double = real(&value).and_then(Real::nearest_in_one_step).unwrap_or(f64::NAN);
        let (reciprocal, shift) = match integer(&value) {
            Some(divisor @ 2..) => {
                let shift = (divisor - 1).ilog2();
                (((1u128 << (64 + shift)) / divisor as u128 + 1) as u64, shift)
            }
            _ => (0, 0),
        };
        Self { value, double, reciprocal, shift }
    }
}

#[inline(always)]
pub fn real(value: &Value) -> Option<&Real> {
    match value {
        Value::Number(Number::Real(real)) => Some(real),
        _ => None,
    }
}

#[inline(always)]
pub fn integer(value: &Value) -> Option<i64> {
    value.as_int()
}

#[inline(always)]
pub fn double(value: &Value) -> Option<f64> {
    value.as_double()
}

/// A boolean or a machine integer, as a condition.
#[inline(always)]
pub fn plain_condition(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        other => integer(other).map(|integer| integer != 0),
    }
}

#[inline(always)]
pub fn is_machine_number(value: &Value) -> bool {
    integer(value).is_some() || double(value).is_some()
}

/// A machine number that has been read. The processor can forward it from the store before to the
/// load after, but would stall on a copy of the whole value.
#[derive(Clone, Copy)]
pub enum MachineNumber {
    Integer(i64),
    Double(f64),
}

impl MachineNumber {
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Self> {
        integer(value).map(Self::Integer).or_else(|| double(value).map(Self::Double))
    }

    #[inline(always)]
    pub fn overwrite(self, place: &mut Value) {
        match self {
            Self::Integer(integer) => overwrite(place, Value::int(integer)),
            Self::Double(double) => overwrite(place, Value::double(double)),
        }
    }

    /// See [`Cursor::replace`].
    #[inline(always)]
    pub fn replace(self, count: usize, cursor: &mut Cursor) -> Option<()> {
        match self {
            Self::Integer(integer) => cursor.replace(count, Value::int(integer)),
            Self::Double(double) => cursor.replace(count, Value::double(double)),
        }
    }
}

pub trait Source {
    const POPS: usize = 0;
    const IS_CONSTANT: bool = false;
    const IS_VARIABLE: bool = false;

    /// The value, if there is one. `above` counts the popped operands that lie above it.
    fn read<'a>(argument: &'a Argument, above: usize, cursor: &'a Cursor) -> Option<&'a Value>;
}

pub struct Popped;
pub struct Peek;
pub struct Local;
pub struct Variable;
pub struct Literal;

impl Source for Popped {
    const POPS: usize = 1;

    #[inline(always)]
    fn read<'a>(_: &Argument, above: usize, cursor: &'a Cursor) -> Option<&'a Value> {
        cursor.peek(above + 1)
    }
}

impl Source for Peek {
    #[inline(always)]
    fn read<'a>(argument: &Argument, _: usize, cursor: &'a Cursor) -> Option<&'a Value> {
        cursor.peek_bytes(*argument!(argument, Peek))
    }
}

impl Source for Local {
    #[inline(always)]
    fn read<'a>(argument: &Argument, _: usize, cursor: &'a Cursor) -> Option<&'a Value> {
        Some(cursor.local(argument))
    }
}

impl Source for Variable {
    const IS_VARIABLE: bool = true;

    #[inline(always)]
    fn read<'a>(argument: &Argument, _: usize, cursor: &'a Cursor) -> Option<&'a Value> {
        cursor.variable(*argument!(argument, Variable))
    }
}

impl Source for Literal {
    const IS_CONSTANT: bool = true;

    #[inline(always)]
    fn read<'a>(argument: &'a Argument, _: usize, _: &Cursor) -> Option<&'a Value> {
        Some(&argument!(argument, Constant).value)
    }
}
