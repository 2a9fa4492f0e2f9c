//! Reading operands. Each kind is a type, so that a handler is compiled for exactly its own.

use crate::engine::number::{Function, Number, Real};
use crate::engine::value::{Symbol, Value};

/// What an operation holds of one operand. Its handler knows which field that is.
#[derive(Clone, Copy)]
pub union Argument {
    /// The size in bytes of so many values, which saves a multiplication when it is used.
    pub bytes: usize,
    pub index: usize,
    pub on_integer: fn(i64) -> Option<i64>,
    pub on_double: fn(f64) -> f64,
    pub on_integers: fn(i64, i64) -> Option<i64>,
    pub function: Function,
    pub constant: *const Constant,
    pub name: Symbol,
}

impl Argument {
    pub const NONE: Self = Self { bytes: 0 };

    pub fn values(count: u32) -> Self {
        Self { bytes: count as usize * size_of::<Value>() }
    }
}

const _: () = assert!(size_of::<Option<Value>>() == size_of::<Value>());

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
        let double = real(&value).and_then(Real::quick_f64).unwrap_or(f64::NAN);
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

/// Where operands can be.
#[derive(Clone, Copy)]
pub struct Places {
    pub floor: *mut Value,
    pub end: *mut Value,
    pub locals: *mut Value,
    pub variables: *mut [Option<Value>],
}

pub trait Source {
    const POPS: usize = 0;
    const IS_CONSTANT: bool = false;
    const IS_VARIABLE: bool = false;

    /// The value, if there is one. `above` counts the popped operands that lie above it.
    ///
    /// # Safety
    /// The argument must have been made for this kind, and the places be those of its call.
    unsafe fn read<'a>(argument: Argument, above: usize, places: Places) -> Option<&'a Value>;
}

pub struct Popped;
pub struct Peek;
pub struct Local;
pub struct Variable;
pub struct Literal;

impl Source for Popped {
    const POPS: usize = 1;

    #[inline(always)]
    unsafe fn read<'a>(_: Argument, above: usize, places: Places) -> Option<&'a Value> {
        unsafe { Peek::read(Argument { bytes: (above + 1) * size_of::<Value>() }, 0, places) }
    }
}

impl Source for Peek {
    #[inline(always)]
    unsafe fn read<'a>(argument: Argument, _: usize, places: Places) -> Option<&'a Value> {
        let bytes = unsafe { argument.bytes };
        (places.end.addr() - places.floor.addr() >= bytes)
            .then(|| unsafe { &*places.end.byte_sub(bytes) })
    }
}

impl Source for Local {
    #[inline(always)]
    unsafe fn read<'a>(argument: Argument, _: usize, places: Places) -> Option<&'a Value> {
        unsafe { Some(&*places.locals.byte_add(argument.bytes)) }
    }
}

impl Source for Variable {
    const IS_VARIABLE: bool = true;

    #[inline(always)]
    unsafe fn read<'a>(argument: Argument, _: usize, places: Places) -> Option<&'a Value> {
        unsafe { (*variable(argument, places.variables)?).as_ref() }
    }
}

impl Source for Literal {
    const IS_CONSTANT: bool = true;

    #[inline(always)]
    unsafe fn read<'a>(argument: Argument, _: usize, _: Places) -> Option<&'a Value> {
        unsafe { Some(&(*argument.constant).value) }
    }
}

/// A variable's slot, if the table is so long.
///
/// # Safety
/// The argument must hold a count of values.
#[inline(always)]
pub unsafe fn variable(
    argument: Argument,
    slots: *mut [Option<Value>],
) -> Option<*mut Option<Value>> {
    let bytes = unsafe { argument.bytes };
    (bytes < slots.len() * size_of::<Value>())
        .then(|| slots.cast::<Option<Value>>().wrapping_byte_add(bytes))
}
