//! The inner loop's arithmetic: machine words in place, or nothing.

use std::cmp::Ordering;

use super::Operator;
use crate::engine::number::{Number, Real, quick};
use crate::engine::value::Value;

#[inline(always)]
pub(super) fn real(value: &Value) -> Option<&Real> {
    match value {
        Value::Number(Number::Real(real)) => Some(real),
        _ => None,
    }
}

/// Replaces `left` with the result. If that succeeds, neither operand owned any memory.
#[inline(always)]
pub(super) fn apply(
    operator: Operator,
    left: &mut Value,
    right: &Real,
    doubles: bool,
) -> Option<()> {
    let Value::Number(Number::Real(left)) = left else {
        return None;
    };
    let result = match operator {
        Operator::Add => quick::add(left, right, doubles),
        Operator::Subtract => quick::sub(left, right, doubles),
        Operator::Multiply => quick::mul(left, right, doubles),
        Operator::Divide => quick::div(left, right, doubles),
        Operator::FloorDivide => quick::floor_div(left, right, doubles),
        Operator::Modulo => quick::modulo(left, right, doubles),
    };
    std::mem::forget(std::mem::replace(left, result?));
    Some(())
}

/// If this succeeds, neither operand owns any memory.
#[inline(always)]
pub(super) fn compare(left: &Value, right: &Real) -> Option<Ordering> {
    quick::compare(real(left)?, right)
}

/// A clone that moves a machine word as one, which the processor forwards far more quickly
/// than a copy of the whole value.
#[inline(always)]
pub(super) fn copy(value: &Value) -> Value {
    match real(value) {
        Some(&Real::Int(integer)) => Value::int(integer),
        Some(&Real::Double(double)) => Value::double(double),
        _ => value.clone(),
    }
}
