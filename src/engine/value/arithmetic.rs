//! The one place where arithmetic looks at the kinds of its operands.

use super::Value;
use super::scalar::dispatch;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
    Root,
}

#[derive(Clone, Copy)]
pub enum UnaryOp<'a> {
    Negate,
    Abs,
    /// A function whose result is measured as its operand is, such as `ROUND`, `FLOAT` or `RE`.
    KeepingUnit(&'a dyn Fn(&Number, &Context) -> Result<Number>),
    /// Any other function of one number, such as `LN`.
    Function(&'a dyn Fn(&Number, &Context) -> Result<Value>),
}

impl BinaryOp {
    /// Both operands must count as numbers.
    #[inline(always)]
    fn on_numbers(self, a: &Value, b: &Value, cx: &Context) -> Result<Value> {
        Ok(Value::Number(match self {
            Self::Add => a.number()?.add(b.number()?, cx)?,
            Self::Subtract => a.number()?.sub(b.number()?, cx)?,
            Self::Multiply => a.number()?.mul(b.number()?, cx)?,
            Self::Divide => a.number()?.div(b.number()?, cx)?,
            Self::FloorDivide => a.real()?.floor_div(b.real()?, cx)?.into(),
            Self::Modulo => a.real()?.modulo(b.real()?, cx)?.into(),
            Self::Power => a.number()?.pow(b.number()?, cx)?,
            Self::Root => a.number()?.root(b.number()?, cx)?,
        }))
    }
}

impl UnaryOp<'_> {
    #[inline(always)]
    pub fn on_number(self, number: &Number, cx: &Context) -> Result<Value> {
        match self {
            Self::Negate => Ok(number.neg().into()),
            Self::Abs => number.abs(cx).map(Value::from),
            Self::KeepingUnit(function) => function(number, cx).map(Value::from),
            Self::Function(function) => function(number, cx),
        }
    }
}

impl Value {
    /// Arithmetic on two values that are not lists.
    #[inline(always)]
    pub fn binary(&self, op: BinaryOp, other: &Self, cx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Number(_), Self::Number(_)) => op.on_numbers(self, other, cx),
            _ => self.binary_by_kind(op, other, cx),
        }
    }

    #[inline(never)]
    fn binary_by_kind(&self, op: BinaryOp, other: &Self, cx: &Context) -> Result<Self> {
        dispatch(
            (self, other),
            |scalar, a, b| scalar.binary(op, a, b, cx),
            |a, b| match a.as_scalar().or(b.as_scalar()) {
                Some(_) => Err(self.undefined_with(other)),
                None => op.on_numbers(a, b, cx),
            },
        )
    }

    /// A function of one value that is not a list.
    #[inline(always)]
    pub fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Self> {
        match self {
            Self::Number(number) => op.on_number(number, cx),
            _ => self.unary_by_kind(op, cx),
        }
    }

    #[inline(never)]
    fn unary_by_kind(&self, op: UnaryOp, cx: &Context) -> Result<Self> {
        for scalar in [self, self.plain()].into_iter().filter_map(Self::as_scalar) {
            if let Some(result) = scalar.unary(op, cx)? {
                return Ok(result);
            }
        }
        op.on_number(self.number()?, cx)
    }

    /// The error for two operands that no kind has a rule for.
    pub(super) fn undefined_with(&self, other: &Self) -> Error {
        Error::failed(format!("is not defined for {} and {}", self.describe(), other.describe()))
    }
}
