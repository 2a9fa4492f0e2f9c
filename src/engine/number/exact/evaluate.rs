//! Evaluating a formula in balls, with more bits until enough of them are right.

use std::collections::HashMap;
use std::f64::consts::LOG10_2;
use std::sync::Arc;

use super::applied::Applied;
use super::bounds::Bounds;
use super::function::Function;
use super::node::{Node, Operation};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::work::{self, Budget};
use crate::engine::number::enclose::ln_ball;
use crate::engine::number::enclose::small_fraction;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;
use crate::engine::number::refine::too_many_cancel;

/// Bits allowed for a formula's own rounding on the first try.
pub const ALLOWANCE: u64 = 24;
/// Up to so many bits beyond those wanted, no formula is too costly to evaluate.
pub const CHEAP_BITS: u64 = 1024;
/// Up to so many bits, no budget counts an operation. An elementary one costs little, and a special
/// function has limits of its own.
const ORDINARY_BITS: u64 = 512;
/// A ball of more bits is kept only by a node that may be asked for it again.
const LARGE_BITS: u64 = 4096;
/// How many values of inline functions one evaluation remembers.
const REMEMBERED: usize = 64;

/// A ball for a rational or an exact real, of which so many leading bits are right.
pub fn ball(real: &Real, accuracy: u64, cx: &Context) -> Result<Ball> {
    let first = (accuracy + ALLOWANCE).next_multiple_of(32);
    let Some(ball) = real.with_node(|node| refine(node, accuracy, first, cx)) else {
        return Ball::of(real, first);
    };
    Ok(ball?.with_bits(first))
}

fn refine(node: &Node, accuracy: u64, mut bits: u64, cx: &Context) -> Result<Arc<Ball>> {
    let is_enough = |ball: &Arc<Ball>| ball.accuracy() >= accuracy as f64;
    if let Some(ball) = node.cached_ball().filter(is_enough) {
        return Ok(ball);
    }
    // Asking for many digits is asking for the work that they take.
    let mut cx = *cx;
    cx.settings.precision = cx.settings.precision.max((accuracy as f64 * LOG10_2) as u32);
    let (cx, mut max_bits, mut budget) = (&cx, None, None);
    loop {
        let ball = at(node, bits, &budget.as_ref().map_or(*cx, Budget::context))?;
        if is_enough(&ball) {
            return Ok(ball);
        }
        bits = more_bits(&ball, accuracy);
        if bits > 2 * accuracy + CHEAP_BITS {
            let max = max_bits.map_or_else(|| Bounds::of(node, cx).map(|it| it.max_bits), Ok)?;
            max_bits = Some(max);
            budget.get_or_insert_with(|| Budget::new(cx).patient());
            // Settling the sign may have taken all the bits that the formula is allowed.
            if ball.bits > 2 * (max + accuracy) {
                return Err(too_many_cancel());
            }
        }
    }
}

/// The bits to try after a ball that fell short. Growing by a share keeps the work of a chain that
/// is refined at every step in proportion to its length.
pub fn more_bits(ball: &Ball, accuracy: u64) -> u64 {
    let bits = match ball.is_narrow() {
        true => {
            let missing = (accuracy as f64 - ball.accuracy()) as u64 + ALLOWANCE;
            ball.bits + missing.max((ball.bits / 2).min(LARGE_BITS))
        }
        false => 2 * ball.bits,
    };
    bits.next_multiple_of(32)
}

/// The node's value, with every operation done to at least so many bits.
pub fn at(root: &Node, bits: u64, cx: &Context) -> Result<Arc<Ball>> {
    let cached = |node: &Node| node.cached_ball().filter(|ball| ball.bits >= bits);
    let mut pass = Pass { bits, applied: HashMap::new(), cx };
    if let Some(ball) = cached(root) {
        return Ok(ball);
    }
    if root.operands().iter().any(|operand| operand.node().is_some()) {
        let nodes = root.pending(|node| cached(node).is_some(), cx)?;
        for node in nodes.into_iter().filter(|node| !std::ptr::eq(*node, root)) {
            pass.evaluate(node)?;
        }
    }
    pass.evaluate(root)
}

/// One operation, given a way to get the ball of each operand.
pub fn operate(
    operation: Operation,
    operands: &[Real],
    mut ball: impl FnMut(usize) -> Result<Ball>,
    bits: u64,
    cx: &Context,
) -> Result<Ball> {
    cx.poll()?;
    let logarithm = |x: &Ball| match operands[0].is_rational() {
        true => ln_ball(&operands[0].clone().into(), bits, cx).map(|ln| ln.re),
        false => Ok(x.ln()),
    };
    Ok(match operation {
        Operation::Pi => Ball::pi(bits),
        Operation::Fraction => ball(0)?,
        Operation::Negate => -&ball(0)?,
        Operation::Add => {
            let first = ball(0)?;
            (1..operands.len()).try_fold(first, |sum, at| ball(at).map(|term| &sum + &term))?
        }
        Operation::Subtract => &ball(0)? - &ball(1)?,
        Operation::Multiply => &ball(0)? * &ball(1)?,
        Operation::Divide => &ball(0)? / &ball(1)?,
        Operation::Power => match small_fraction(&operands[1]) {
            Some((count, 1)) => ball(0)?.powi(count),
            Some((count, degree)) => ball(0)?.root(degree).powi(count),
            None => (&logarithm(&ball(0)?)? * &ball(1)?).exp(),
        },
        Operation::Function(Function::Ln) => logarithm(&ball(0)?)?,
        Operation::Function(function) => function.ball(&ball(0)?)?,
        Operation::Special(special) => {
            let balls: Vec<_> = (0..operands.len()).map(ball).collect::<Result<_>>()?;
            (special.ball)(operands, &balls, &Budget::new(cx).patient().context())?
        }
    })
}

struct Pass<'a> {
    bits: u64,
    /// These have no node to keep their balls in.
    applied: HashMap<Applied, Ball>,
    cx: &'a Context<'a>,
}

impl Pass<'_> {
    fn evaluate(&mut self, node: &Node) -> Result<Arc<Ball>> {
        self.cx.host.reserve(self.bits as usize / 8)?;
        let is_ordinary = self.bits <= ORDINARY_BITS;
        let mut apply = || self.apply(node.operation, node.operands());
        let ball = Arc::new(if is_ordinary { work::waived(apply) } else { apply() }?);
        ball.check_range()?;
        node.cache_ball(Arc::clone(&ball));
        Ok(ball)
    }

    fn apply(&mut self, operation: Operation, operands: &[Real]) -> Result<Ball> {
        let (bits, cx) = (self.bits, self.cx);
        operate(operation, operands, |index| self.operand(&operands[index]), bits, cx)
    }

    fn operand(&mut self, operand: &Real) -> Result<Ball> {
        if let Lazy(node, _) = &operand.0 {
            // Another thread may have cut the ball short, which costs only another round.
            let Some(cached) = node.cached_ball() else {
                return Ok(Ball::of(&Real::ZERO, self.bits)?.unknown());
            };
            if self.bits > LARGE_BITS && cached.bits == self.bits && Arc::strong_count(node) == 1 {
                node.cache_ball(Arc::new(cached.with_bits(128)));
            }
            return Ok(cached.with_bits(self.bits));
        }
        let Some(applied) = Applied::of(operand) else {
            return Ball::of(operand, self.bits);
        };
        if let Some(ball) = self.applied.get(&applied) {
            return Ok(ball.clone());
        }
        let ball = self.apply(Operation::Function(applied.function), &[applied.argument()])?;
        if self.applied.len() < REMEMBERED {
            self.applied.insert(applied, ball.clone());
        }
        Ok(ball)
    }
}
