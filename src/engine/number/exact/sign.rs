//! Making a node, which settles its sign or finds that it is zero.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::sync::Arc;

use super::bounds::Bounds;
use super::estimate::Estimate;
use super::evaluate::{self, CHEAP_BITS};
use super::form;
use super::node::{Node, Operands, Operation};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;
use crate::engine::number::refine::too_many_cancel;
use crate::engine::warning::{Cause, Warning};

/// The bits of a ball from which a node takes its estimate.
const ACCURACY: u64 = 56;
const FIRST_BITS: u64 = 96;
/// Two values that agree to so many digits, and a few times the length of their parts, are equal.
const AGREED_DIGITS: u32 = 1000;
const LENGTHS: f64 = 4.0;
/// Where a formula is too large to evaluate that far, so many digits must do.
const MIN_AGREED_DIGITS: f64 = 100.0;
/// A separation bound of up to so many bits is always followed to its end.
const AFFORDABLE_BITS: f64 = 32768.0;

/// The result of an operation on rationals and exact reals that are within its domain. It counts
/// no step of a chain. A result that can't be told from zero is an approximate zero, with a warning.
#[inline]
pub fn make(operation: Operation, operands: Operands, cx: &Context) -> Result<Real> {
    finish(Node::new(operation, operands), true, cx)
}

/// As `make`, for a node that comes from a normal form and so has nothing left to cancel.
pub fn make_reduced(operation: Operation, operands: Operands, cx: &Context) -> Result<Real> {
    finish(Node::new(operation, operands), false, cx)
}

fn finish(mut node: Node, may_rebuild: bool, cx: &Context) -> Result<Real> {
    let steps = node.operands().iter().map(Real::steps).max().unwrap_or(0);
    if !node.estimate.is_sharp() {
        match decide(&node, may_rebuild, cx)? {
            Decision::Nonzero(ball) => {
                (node.estimate, node.is_refined) = (Estimate::of_ball(&ball)?, true);
            }
            Decision::Equals(real) => return Ok(real.with_steps(steps)),
        }
    }
    if !node.is_irrational
        && node.estimate.may_be_round()
        && let Some(rational) = form::rational_value(&node, cx)?
    {
        return Ok(rational);
    }
    Ok(Real(Lazy(Arc::new(node), steps)))
}

enum Decision {
    Nonzero(Arc<Ball>),
    Equals(Real),
}

#[cold]
fn decide(node: &Node, may_rebuild: bool, cx: &Context) -> Result<Decision> {
    let is_enough = |ball: &Ball| ball.accuracy() >= ACCURACY as f64;
    let mut ball = evaluate::at(node, FIRST_BITS, cx)?;
    let form = match ball.is_narrow() || node.is_irrational {
        true => None,
        false => form::of_unsettled(node, cx)?,
    };
    if let Some(rational) = form.as_ref().and_then(|form| form.as_real(cx)) {
        return Ok(Decision::Equals(rational));
    }
    while !is_enough(&ball) && !ball.is_zero() && ball.bits < CHEAP_BITS {
        ball = evaluate::at(node, evaluate::more_bits(&ball, ACCURACY), cx)?;
    }
    if is_enough(&ball) {
        return Ok(Decision::Nonzero(ball));
    }
    if let Some(form) = form.filter(|_| may_rebuild)
        && let Some(rest) = form::after_cancelling(node, &form, cx)?
    {
        return Ok(Decision::Equals(rest));
    }
    let bounds = Bounds::of(node, cx)?;
    let size = node.operands().iter().map(Real::log2).fold(f64::MIN, f64::max);
    let digits = AGREED_DIGITS.max(cx.settings.precision + 20);
    let mut floor = size - f64::from(digits) * LOG2_10 - LENGTHS * bounds.length;
    if let Some(separation) = bounds.separation.filter(|&size| size > -AFFORDABLE_BITS) {
        floor = floor.min(separation);
    }
    while !is_enough(&ball) {
        if ball.is_zero()
            || bounds.separation.is_some_and(|separation| ball.log2_upper_bound() < separation)
        {
            return Ok(Decision::Equals(Real::ZERO));
        }
        let mut bits = evaluate::more_bits(&ball, ACCURACY);
        if !ball.is_narrow() && !node.is_irrational {
            let agreed = (size - ball.log2_upper_bound()) * LOG10_2;
            let is_last = ball.bits >= bounds.max_bits;
            if ball.log2_upper_bound() < floor || (is_last && agreed >= MIN_AGREED_DIGITS) {
                return Ok(Decision::Equals(unproved_zero(agreed as u64, cx)));
            }
            // The error shrinks with the bits, so no more are needed than reach the floor.
            let enough =
                (ball.log2_upper_bound() - floor).min(bits as f64) as u64 + evaluate::ALLOWANCE;
            bits = bits.min((ball.bits + enough).next_multiple_of(32));
        }
        // A ball whose sign is known needs only a few more bits, unless a chain keeps losing them.
        if ball.bits >= bounds.max_bits + if ball.is_narrow() { CHEAP_BITS } else { 0 } {
            return Err(too_many_cancel());
        }
        ball = evaluate::at(node, bits, cx)?;
    }
    Ok(Decision::Nonzero(ball))
}

fn unproved_zero(digits: u64, cx: &Context) -> Real {
    let message = format!("equal to {digits} digits, not proved; walc takes the two as equal");
    cx.host.warn(Warning::new(Cause::Unproved, message));
    Real::double(0.0)
}
