//! The slopes of a result by all its inputs at once, from one pass back along its formula.
//!
//! An exact real remembers how it was made, so any code that keeps its numbers exact leaves a record
//! of its arithmetic. An input is a node that is never simplified, and nor is any that rests on it.

use std::collections::HashMap;
use std::sync::Arc;

use super::evaluate;
use super::node::{Node, Operands, Operation};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::precision::working_bits;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;

/// The place of each operand that a result depends on, with the slope by it.
type Gradient = Vec<(usize, Real)>;

/// Numbers by which results can be differentiated.
#[derive(Default)]
pub struct Inputs {
    /// They keep the addresses in `indexes` from being used again.
    reals: Vec<Real>,
    indexes: HashMap<usize, usize>,
}

/// The bits at which a formula of inputs is evaluated. What is still lost there counts as zero.
pub(super) fn bits(cx: &Context) -> u64 {
    (2 * working_bits(cx) + 256).next_multiple_of(32)
}

impl Real {
    /// Whether it rests on one of some [`Inputs`], so that it must be kept exact.
    pub fn is_traced(&self) -> bool {
        self.node().is_some_and(|node| node.is_traced)
    }
}

impl Inputs {
    /// The next input. Its value is a rational other than zero, which must be in no simple relation
    /// to the others: a result that is zero by chance would lose its slopes.
    pub fn add(&mut self, value: Real) -> Option<Real> {
        let mut node = Node::new(Operation::Fraction, Operands::One([value]));
        (node.is_traced, node.is_irrational) = (true, true);
        let node = node.estimate.is_sharp().then(|| Arc::new(node))?;
        self.indexes.insert(node.address(), self.reals.len());
        self.reals.push(Real(Lazy(node, 0)));
        self.reals.last().cloned()
    }

    /// For each result, the index of each input on which it rests, with the slope by that. `None` if
    /// their formulas together have more than so many operations.
    pub fn gradients(
        &self,
        results: &[Real],
        mut max_operations: usize,
        cx: &Context,
    ) -> Result<Option<Vec<Gradient>>> {
        let mut formulas = Vec::with_capacity(results.len());
        for result in results {
            let nodes = result.node().map(|root| root.pending(|node| !node.is_traced, cx));
            let nodes = nodes.transpose()?.unwrap_or_default();
            let Some(rest) = max_operations.checked_sub(nodes.len()) else { return Ok(None) };
            max_operations = rest;
            formulas.push(nodes);
        }
        formulas.iter().map(|nodes| self.gradient(nodes, cx)).collect::<Result<_>>().map(Some)
    }

    /// Each node comes after its operands, and the last is the result.
    fn gradient(&self, nodes: &[&Node], cx: &Context) -> Result<Vec<(usize, Real)>> {
        let Some(root) = nodes.last() else { return Ok(Vec::new()) };
        let one = evaluate::at(root, bits(cx), cx)?.integer(1);
        let (mut slopes, mut found) = (HashMap::from([(root.address(), one)]), Vec::new());
        for node in nodes.iter().rev() {
            cx.poll()?;
            let Some(slope) = slopes.remove(&node.address()) else { continue };
            if let Some(&index) = self.indexes.get(&node.address()) {
                if slope.is_narrow() && !slope.is_zero() {
                    found.push((index, slope.to_real(working_bits(cx))?));
                }
                continue;
            }
            for (index, operand) in node.operands().iter().enumerate() {
                let Some(operand) = operand.node().filter(|it| it.is_traced) else { continue };
                let share = through(node, index, &slope, cx)?;
                let earlier = slopes.remove(&operand.address());
                slopes.insert(operand.address(), earlier.map_or(share.clone(), |it| &it + &share));
            }
        }
        Ok(found)
    }
}

/// The slope by one operand of a node, given the slope by the node.
fn through(node: &Node, index: usize, slope: &Ball, cx: &Context) -> Result<Ball> {
    let (operands, bits) = (node.operands(), bits(cx));
    let ball = |at: usize| match operands[at].with_node(|node| evaluate::at(node, bits, cx)) {
        Some(ball) => ball.map(|ball| ball.with_bits(bits)),
        None => Ball::of(&operands[at], bits),
    };
    let value = || evaluate::at(node, bits, cx);
    Ok(match (node.operation, index) {
        (Operation::Negate, _) | (Operation::Subtract, 1) => -slope,
        (Operation::Add | Operation::Subtract, _) => slope.clone(),
        (Operation::Multiply, _) => slope * &ball(1 - index)?,
        (Operation::Divide, 0) => slope / &ball(1)?,
        (Operation::Divide, _) => -&(&(slope * &*value()?) / &ball(1)?),
        // There are bits enough for a step that is too small for any curvature to show.
        (operation, _) => {
            let place = ball(index)?;
            let step = place.integer(1).scaled(place.log2() as i64 - bits as i64 / 2);
            let moved = |at| if at == index { Ok(&place + &step) } else { ball(at) };
            let rise = &evaluate::operate(operation, operands, moved, bits, cx)? - &*value()?;
            slope * &(&rise / &step)
        }
    })
}
