//! The arithmetic under geometry: exact where it can be, and otherwise rounded only at the end.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::{Number, Real};
use crate::engine::units::Unit;
use crate::engine::value::{List, Value};
use crate::engine::words::broadcast::{gather, require_one_length};
use crate::engine::words::measure::in_unit;
use crate::engine::words::numbers::arithmetic::{add, multiply, subtract};

/// The context for a formula in which nothing cancels.
pub fn guarded<'a>(cx: &Context<'a>) -> Context<'a> {
    finer(cx, GUARD_DIGITS)
}

/// The context in which products of two operands are not rounded, so that their differences keep
/// every digit.
pub fn doubled<'a>(cx: &Context<'a>) -> Context<'a> {
    let mut doubled = guarded(cx);
    doubled.settings.precision *= 2;
    doubled.settings.exact = cx.settings.exact.saturating_mul(8);
    doubled
}

/// Brings a result back under the user's `precision` and `exact` settings.
pub fn rounded(cx: &Context, value: &Value) -> Result<Value> {
    multiply(cx, value, &Value::int(1))
}

/// Reads lengths as plain numbers, and gives results their unit back.
#[derive(Default)]
pub struct LengthReader {
    /// That of the first length read.
    unit: Option<Unit>,
}

impl LengthReader {
    pub fn number(&mut self, cx: &Context, value: &Value) -> Result<Number> {
        let length = value.quantity()?;
        length.number.check_finite()?;
        length.require_true_zero("a temperature as a length")?;
        length.number_in(self.unit.get_or_insert_with(|| length.unit.clone()), cx)
    }

    pub fn real(&mut self, cx: &Context, value: &Value) -> Result<Real> {
        match self.number(cx, value)? {
            Number::Real(real) => Ok(real),
            _ => Err(value.type_error("a real number")),
        }
    }

    /// A length that can't be negative.
    pub fn size(&mut self, cx: &Context, value: &Value) -> Result<Real> {
        match self.real(cx, value)? {
            size if size.is_negative() => Err(value.type_error("a length of 0 or more")),
            size => Ok(size),
        }
    }

    /// A vector of real numbers.
    pub fn point(&mut self, cx: &Context, value: &Value) -> Result<Value> {
        let coordinates = vector(value)?.iter();
        gather(cx, coordinates.map(|x| self.real(cx, x).map(Value::from)))
    }

    /// A length, an area or a volume, by its number of dimensions.
    pub fn result(
        &self,
        cx: &Context,
        plain: impl Into<Value>,
        dimensions: usize,
    ) -> Result<Value> {
        let unit = self.unit.clone().unwrap_or_else(Unit::none);
        in_unit(cx, rounded(cx, &plain.into())?, &unit, dimensions)
    }
}

pub fn vector(value: &Value) -> Result<&List> {
    match value {
        Value::List(list) if !list.is_empty() && list.extent().depth == 1 => Ok(list),
        _ => Err(value.type_error("a point or vector (a list of numbers)")),
    }
}

pub fn vectors<'a>(a: &'a Value, b: &'a Value) -> Result<(&'a List, &'a List)> {
    let (a, b) = (vector(a)?, vector(b)?);
    require_one_length(a, b).map(|()| (a, b))
}

pub fn dot(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    let (a, b) = vectors(a, b)?;
    let first = multiply(cx, &a[0], &b[0])?;
    a.iter().zip(b.iter()).skip(1).try_fold(first, |sum, (a, b)| {
        cx.poll()?;
        add(cx, &sum, &multiply(cx, a, b)?)
    })
}

/// The square of the length of a vector of real numbers.
pub fn square(cx: &Context, vector: &Value) -> Result<Real> {
    dot(cx, vector, vector)?.real().cloned()
}

/// A vector for two of three dimensions, and a number for two in the plane.
pub fn cross(cx: &Context, first: &Value, second: &Value) -> Result<Value> {
    let (a, b) = vectors(first, second)?;
    let minor = |i: usize, j: usize| {
        subtract(cx, &multiply(cx, &a[i], &b[j])?, &multiply(cx, &a[j], &b[i])?)
    };
    match a.len() {
        2 => minor(0, 1),
        3 => Value::list(vec![minor(1, 2)?, minor(2, 0)?, minor(0, 1)?]),
        _ => Err(first.type_error("vectors of 2 or 3 numbers")),
    }
}
