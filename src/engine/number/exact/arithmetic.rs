//! Arithmetic and real functions whose results stay exact.
//!
//! The operands are rationals or exact reals, within the real domain. These count no step of a
//! chain: the caller settles the result.

use std::sync::{Arc, LazyLock};

use super::applied::Applied;
use super::function::Function;
use super::node::{Node, Operands, Operation};
use super::sign::make;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::base::precision::{doubles, within_step};
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;

/// One node serves every use, so that its digits are computed once.
pub fn pi() -> Real {
    static PI: LazyLock<Arc<Node>> =
        LazyLock::new(|| Arc::new(Node::new(Operation::Pi, Operands::Many(Box::default()))));
    Real(Lazy(Arc::clone(&PI), 0))
}

/// A fraction that is too long to compute with, as the start of a formula.
pub fn fraction(value: Real, cx: &Context) -> Result<Real> {
    make(Operation::Fraction, Operands::One([value]), cx)
}

pub fn negate(x: &Real) -> Real {
    if let Some((Operation::Negate, [inner])) = parts(x) {
        return inner.clone();
    }
    let node = Node::new(Operation::Negate, Operands::One([x.clone()]));
    Real(Lazy(Arc::new(node), x.steps()))
}

fn parts(x: &Real) -> Option<(Operation, &[Real])> {
    x.node().map(|node| (node.operation, node.operands()))
}

/// At least one operand is an exact real, and a divisor is not zero.
pub fn combine(operator: Operator, a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    use Operator::*;
    let is_same = a.is_copy_of(b);
    let operation = match (operator, a.as_int(), b.as_int()) {
        (Add | Subtract, _, Some(0)) | (Multiply | Divide, _, Some(1)) => return Ok(a.clone()),
        (Add, Some(0), _) | (Multiply, Some(1), _) => return Ok(b.clone()),
        (Multiply | Divide, Some(0), _) | (Multiply, _, Some(0)) => return Ok(Real::ZERO),
        (Subtract, Some(0), _) => return Ok(negate(b)),
        (Subtract, ..) if is_same => return Ok(Real::ZERO),
        (Divide, ..) if is_same => return Ok(Real::ONE),
        (Multiply, ..) if is_same && let Some((Function::Sqrt, square)) = a.as_function() => {
            return Ok(square);
        }
        (Add, ..) => Operation::Add,
        (Subtract, ..) => Operation::Subtract,
        (Multiply, ..) => Operation::Multiply,
        (Divide, ..) => Operation::Divide,
    };
    make(operation, Operands::Two([a.clone(), b.clone()]), cx)
}

impl Real {
    /// The sum of any count of exact numbers, as one operation of a formula.
    pub fn sum_exact(mut terms: Vec<Self>, cx: &Context) -> Result<Self> {
        match terms.len() {
            0 | 1 => Ok(terms.pop().unwrap_or(Self::ZERO)),
            _ => make(Operation::Add, terms.into(), cx)?.settled(cx),
        }
    }
}

/// A square root must be known not to be rational, if its argument is.
#[inline]
pub fn apply(function: Function, x: &Real, cx: &Context) -> Result<Real> {
    let (argument, value) = function.rational_point();
    if x.as_int() == Some(argument) {
        return Ok(Real::int(value));
    }
    // At a high precision the digits are worth keeping, which takes a node.
    match Applied::new(function, x).filter(|_| doubles(cx)) {
        Some(applied) => Ok(applied.into()),
        None => apply_as_node(function, x, cx),
    }
}

fn apply_as_node(function: Function, x: &Real, cx: &Context) -> Result<Real> {
    if let Some((inner, argument)) = x.as_function()
        && function.undoes(inner)
    {
        return Ok(argument);
    }
    if let (Function::Sqrt, Some((Operation::Multiply, [a, b]))) = (function, parts(x))
        && a.is_copy_of(b)
    {
        return Ok(a.abs());
    }
    make(Operation::Function(function), Operands::One([x.clone()]), cx)
}

/// A power of a positive base, with an exponent other than zero.
pub fn power(base: &Real, exponent: &Real, cx: &Context) -> Result<Real> {
    let cx = &within_step(cx);
    match (exponent.as_int(), parts(base)) {
        (Some(1), _) => base.clone().settled(cx),
        (Some(2), _) => base.mul(base, cx),
        (_, Some((Operation::Power, [inner, first])))
            if first.is_rational()
                && exponent.is_rational()
                && first.mul(exponent, cx)?.as_int() == Some(1) =>
        {
            inner.clone().settled(cx)
        }
        _ => make(Operation::Power, Operands::Two([base.clone(), exponent.clone()]), cx),
    }
}
