//! Making a node, which settles its sign or finds that it is zero.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::sync::Arc;

use super::bounds::Bounds;
use super::estimate::{Estimate, ROUND_PARTS};
use super::evaluate::{self, CHEAP_BITS};
use super::node::{Node, Operands, Operation};
use super::{far, form, gradient};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::work::Budget;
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
/// From this depth on, a normal form is likely to cost more than a few hundred digits.
const DEEP: u8 = 16;
/// Past this share of a budget, the next round would take all that is left.
const LAST_ROUND: f64 = 0.2;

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
    if !node.estimate.is_sharp()
        && let Some(estimate) = far::estimate(&node, cx)
    {
        (node.estimate, node.is_refined) = (estimate, true);
    } else if !node.estimate.is_sharp() {
        match decide(&node, may_rebuild, cx)? {
            Decision::Nonzero(ball) => {
                (node.estimate, node.is_refined) = (Estimate::of_ball(&ball)?, true);
            }
            Decision::Equals(real) => return Ok(real.with_steps(steps)),
        }
    }
    if !node.is_irrational
        && node.estimate.may_be_round()
        && (node.depth < DEEP || may_be_round(&node, cx)?)
        && let Some(rational) = form::rational_value(&node, cx)?
    {
        return Ok(rational);
    }
    Ok(Real(Lazy(Arc::new(node), steps)))
}

/// What [`Estimate::may_be_round`] asks, of a ball, which is seldom in doubt.
fn may_be_round(node: &Node, cx: &Context) -> Result<bool> {
    let (mut ball, accuracy) =
        (evaluate::at(node, FIRST_BITS, cx)?, node.estimate.log2().max(0.0) as u64 + 40);
    while ball.accuracy() < accuracy as f64 {
        if ball.bits.max(accuracy) > CHEAP_BITS {
            return Ok(true);
        }
        ball = evaluate::at(node, evaluate::more_bits(&ball, accuracy), cx)?;
    }
    Ok((&*ball * &ball.integer(ROUND_PARTS.into())).nearest_integer()?.1.is_none())
}

enum Decision {
    Nonzero(Arc<Ball>),
    Equals(Real),
}

fn is_enough(ball: &Ball) -> bool {
    ball.accuracy() >= ACCURACY as f64
}

#[cold]
fn decide(node: &Node, may_rebuild: bool, cx: &Context) -> Result<Decision> {
    let budget = Budget::new(cx);
    let mut ball = evaluate::at(node, FIRST_BITS, cx)?;
    if node.is_traced {
        if !is_enough(&ball) {
            ball = evaluate::at(node, gradient::bits(cx), cx)?;
        }
        let is_clear = is_enough(&ball) && !ball.is_zero();
        return Ok(if is_clear { Decision::Nonzero(ball) } else { Decision::Equals(Real::ZERO) });
    }
    let refined_cheaply = |mut ball: Arc<Ball>| -> Result<Arc<Ball>> {
        while !is_enough(&ball) && !ball.is_zero() && ball.bits < CHEAP_BITS {
            if budget.share_done() > LAST_ROUND / 4.0 {
                break;
            }
            ball = evaluate::at(
                node,
                evaluate::more_bits(&ball, ACCURACY),
                &budget.patient().context(),
            )?;
        }
        Ok(ball)
    };
    if node.depth >= DEEP {
        ball = refined_cheaply(ball)?;
    }
    let form = match ball.is_narrow() || node.is_irrational {
        true => None,
        false => form::of_unsettled(node, cx)?,
    };
    if let Some(rational) = form.as_ref().and_then(|form| form.as_real(cx)) {
        return Ok(Decision::Equals(rational));
    }
    ball = refined_cheaply(ball)?;
    if is_enough(&ball) {
        return Ok(Decision::Nonzero(ball));
    }
    if let Some(form) = form.filter(|_| may_rebuild)
        && let Some(rest) = form::after_cancelling(node, &form, cx)?
    {
        return Ok(Decision::Equals(rest));
    }
    by_digits(node, ball, &budget, cx)
}

/// Adds bits until the sign shows, or the value is so small that it is zero or may be taken for that.
fn by_digits(node: &Node, mut ball: Arc<Ball>, budget: &Budget, cx: &Context) -> Result<Decision> {
    let bounds = Bounds::of(node, cx)?;
    let size = node.operands().iter().map(Real::log2).fold(f64::MIN, f64::max);
    let digits = AGREED_DIGITS.max(cx.settings.precision + 20);
    let mut floor = size - f64::from(digits) * LOG2_10 - LENGTHS * bounds.length;
    if let Some(separation) = bounds.separation.filter(|&size| size > -AFFORDABLE_BITS) {
        floor = floor.min(separation);
    }
    // A long part may well be what tells the two apart, so their digits must be looked at that far.
    let least_digits =
        (MIN_AGREED_DIGITS + bounds.length * LOG10_2).max(f64::from(cx.settings.precision + 20));
    while !is_enough(&ball) {
        let greatest = ball.log2_upper_bound();
        if ball.is_zero() || bounds.separation.is_some_and(|separation| greatest < separation) {
            return Ok(Decision::Equals(Real::ZERO));
        }
        let mut bits = evaluate::more_bits(&ball, ACCURACY);
        let (agreed, may_be_zero) =
            ((size - greatest) * LOG10_2, !ball.is_narrow() && !node.is_irrational);
        let may_give_up = may_be_zero && agreed >= least_digits;
        if may_be_zero {
            let is_last = ball.bits >= bounds.max_bits;
            if greatest < floor
                || (is_last && agreed >= MIN_AGREED_DIGITS)
                || (may_give_up && budget.share_done() > LAST_ROUND)
            {
                return Ok(Decision::Equals(unproved_zero(agreed as u64, cx)));
            }
            // The error shrinks with the bits, so no more are needed than reach the floor. Where
            // they are dear, the least digits that will do are got in one round.
            let reaching = |goal: f64| ball.bits + (greatest - goal) as u64 + evaluate::ALLOWANCE;
            let goal = (size - least_digits * LOG2_10).max(floor);
            let is_dear = budget.share_done() > LAST_ROUND / 4.0 && !may_give_up;
            bits = match greatest - goal < (2 * bits) as f64 {
                true if is_dear => reaching(goal),
                _ if greatest - floor < bits as f64 => bits.min(reaching(floor)),
                _ => bits,
            }
            .next_multiple_of(32);
        }
        // A ball whose sign is known needs only a few more bits, unless a chain keeps losing them.
        if ball.bits >= bounds.max_bits + if ball.is_narrow() { CHEAP_BITS } else { 0 } {
            return Err(too_many_cancel());
        }
        let patient = budget.patient();
        ball = match evaluate::at(
            node,
            bits,
            &if may_give_up { budget } else { &patient }.context(),
        ) {
            Err(_) if may_give_up && budget.is_spent() => {
                return cx.poll().map(|()| Decision::Equals(unproved_zero(agreed as u64, cx)));
            }
            outcome => outcome?,
        };
    }
    Ok(Decision::Nonzero(ball))
}

fn unproved_zero(digits: u64, cx: &Context) -> Real {
    let message = format!("equal to {digits} digits, not proved; walc takes the two as equal");
    cx.host.warn(Warning::new(Cause::Unproved, message));
    Real::double(0.0)
}
