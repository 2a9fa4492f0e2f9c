//! The size of a product of exponentials that lies beyond a double's range, found without balls.
//!
//! The tail of a decaying series is made of such terms, and a ball for each would cost a hundred
//! times what the term before it did.

use std::f64::consts::LOG2_E;

use super::estimate::{Estimate, ROUNDING};
use super::fine_estimate::FineEstimate;
use super::function::Function;
use super::node::{Node, Operation};
use super::shallow;
use crate::engine::context::Context;
use crate::engine::number::real::Real;

/// The sizes, in bits, that are served. Balls deal with the ends of a number's range.
const SIZES: std::ops::Range<f64> = 910.0..1e8;
/// It bounds the recursion.
const MAX_DEPTH: u8 = 6;

/// A number of moderate size, times two to a power.
type Scaled = (FineEstimate, i32);

/// What [`Estimate::of_ball`] would give for the node, if pairs of doubles can tell.
pub fn estimate(node: &Node, cx: &Context) -> Option<Estimate> {
    let is_shallow = node.depth <= MAX_DEPTH && !node.is_traced;
    let (rest, power) = is_shallow.then(|| of_node(node, cx))??;
    let nearest = rest.is_within(1e-19).then(|| rest.nearest_f64())??;
    let size = nearest.abs().log2() + f64::from(power);
    if !SIZES.contains(&size.abs()) || (size - size.round()).abs() < 1e-6 {
        return None;
    }
    let exponent = size as i32;
    let value = nearest * 2_f64.powi(power - exponent);
    Some(Estimate { value, error: value.abs() * ROUNDING, exponent })
}

fn of_node(node: &Node, cx: &Context) -> Option<Scaled> {
    let near = |index: usize| shallow::value(&node.operands()[index], cx).ok()?;
    let far = |index: usize| of_real(&node.operands()[index], cx);
    let scaled = match node.operation {
        Operation::Function(Function::Exp) => exponential(near(0)?)?,
        Operation::Power => exponential(shallow::apply_aside(Function::Ln, near(0)?) * near(1)?)?,
        Operation::Negate => far(0).map(|(rest, power)| (-rest, power))?,
        Operation::Multiply => {
            far(0).zip(far(1)).map(|(a, b)| (a.0 * b.0, a.1.saturating_add(b.1)))?
        }
        Operation::Divide => {
            far(0).zip(far(1)).map(|(a, b)| (a.0 / b.0, a.1.saturating_sub(b.1)))?
        }
        _ => return None,
    };
    (scaled.0.is_within(1e-12) && f64::from(scaled.1).abs() < SIZES.end).then_some(scaled)
}

fn of_real(real: &Real, cx: &Context) -> Option<Scaled> {
    let far = real.with_node(|node| of_node(node, cx)).flatten();
    far.or_else(|| Some((shallow::value(real, cx).ok()??, 0)))
}

fn exponential(x: FineEstimate) -> Option<Scaled> {
    let power = Some((x.value.high * LOG2_E).round()).filter(|power| power.abs() < SIZES.end)?;
    let rest = x - FineEstimate::LN_2 * power.into();
    Some((shallow::apply_aside(Function::Exp, rest), power as i32))
}
