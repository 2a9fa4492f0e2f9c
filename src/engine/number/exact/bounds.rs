//! How far to refine a formula that looks like zero. Sizes here are binary logarithms.

use std::collections::{HashMap, HashSet};

use super::applied::Applied;
use super::function::Function;
use super::node::{Node, Operation};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::log_sum;
use crate::engine::number::base::size;
use crate::engine::number::real::Real;
use crate::engine::number::refine::length;

/// The work of one evaluation, in elementary functions of one machine word: a few seconds' worth.
const MAX_WORK: f64 = 4e6;
/// Work grows as about this power of the bits.
const WORK_POWER: f64 = 1.6;
/// The cost of arithmetic, as a share of that of an elementary function.
const ARITHMETIC_COST: f64 = 1.0 / 30.0;
const MAX_BITS: f64 = (1 << 22) as f64;
/// A sum that is so much smaller than its terms has cancelled.
const CANCELLED: f64 = 32.0;

pub struct Bounds {
    /// The bits that it takes to write out the largest, smallest or longest part.
    pub length: f64,
    /// If only arithmetic and roots are involved, a size below which the value can only be zero.
    pub separation: Option<f64>,
    /// The most bits at which evaluating it is affordable.
    pub max_bits: u64,
}

/// What is carried up from a node to those that use it.
#[derive(Clone, Copy)]
struct Carried {
    /// The bounds `u` and `l` of Burnikel, Funke, Mehlhorn, Schirra and Schmitt: the value is a
    /// quotient of algebraic integers, whose conjugates are no larger than these.
    quotient: Option<(f64, f64)>,
    /// A converging loop makes ever smaller differences. If their sizes counted as lengths, the
    /// limit would stay ahead of the loop for ever.
    has_cancelled: bool,
}

#[derive(Default)]
struct Survey {
    carried: HashMap<usize, Carried>,
    applied: HashSet<Applied>,
    length: f64,
    cost: f64,
    /// The size of the product of the degrees of all the roots.
    degree: f64,
}

impl Bounds {
    pub fn of(root: &Node, cx: &Context) -> Result<Self> {
        let (mut survey, mut quotient) = (Survey::default(), None);
        for node in root.pending(|_| false, cx)? {
            let carried = survey.node(node);
            survey.carried.insert(node.address(), carried);
            quotient = carried.quotient;
        }
        let separation = quotient.map(|(above, below)| -(below + above * survey.degree.exp2()));
        let affordable = 64.0 * (MAX_WORK / survey.cost).powf(1.0 / WORK_POWER);
        Ok(Self {
            length: survey.length,
            separation: separation.filter(|size| size.is_finite()).map(|size| 1.001 * size - 2.0),
            max_bits: affordable.min(MAX_BITS) as u64,
        })
    }
}

impl Survey {
    fn node(&mut self, node: &Node) -> Carried {
        use Operation::*;
        let operands: Vec<_> = node.operands().iter().map(|x| self.operand(x)).collect();
        let quotient = self.quotient(node, &operands);
        let is_arithmetic = quotient.is_some()
            || matches!(node.operation, Negate | Add | Subtract | Multiply | Divide);
        let count = operands.len().saturating_sub(1).max(1) as f64;
        self.cost += if is_arithmetic { count * ARITHMETIC_COST } else { 1.0 };
        let size = node.estimate.log2();
        let largest = node.operands().iter().map(Real::log2).fold(f64::MIN, f64::max);
        let has_cancelled = match node.operation {
            Function(super::function::Function::Exp) => false,
            Add | Subtract | Function(_) if size < largest - CANCELLED => true,
            _ => operands.iter().any(|operand| operand.has_cancelled),
        };
        if !has_cancelled && node.estimate.is_negative().is_some() {
            self.length = self.length.max(size.abs());
        }
        Carried { quotient, has_cancelled }
    }

    fn operand(&mut self, operand: &Real) -> Carried {
        if let Some(carried) = operand.node().and_then(|node| self.carried.get(&node.address())) {
            return *carried;
        }
        if let Some(applied) = Applied::of(operand) {
            let before = (self.cost, self.degree);
            let carried = self.node(&Node::of_applied(applied));
            if !self.applied.insert(applied) {
                (self.cost, self.degree) = before;
            }
            return carried;
        }
        self.length = self.length.max(length(operand) as f64);
        let quotient = operand.as_rational().ok().map(|value| {
            (size::log2(value.numerator_ref()).max(0.0), size::log2(value.denominator_ref()))
        });
        Carried { quotient, has_cancelled: false }
    }

    fn quotient(&mut self, node: &Node, operands: &[Carried]) -> Option<(f64, f64)> {
        let of = |index: usize| operands[index].quotient;
        Some(match node.operation {
            Operation::Fraction | Operation::Negate => of(0)?,
            Operation::Add | Operation::Subtract => (1..operands.len())
                .try_fold(of(0)?, |(a, b), index| {
                    of(index).map(|(c, d)| (log_sum(a + d, b + c), b + d))
                })?,
            Operation::Multiply => (of(0)?.0 + of(1)?.0, of(0)?.1 + of(1)?.1),
            Operation::Divide => (of(0)?.0 + of(1)?.1, of(0)?.1 + of(1)?.0),
            Operation::Function(Function::Sqrt) => self.root(of(0)?, 2.0),
            Operation::Power => {
                let exponent = node.operands()[1].to_rational()?;
                let [count, degree] = [exponent.numerator_ref(), exponent.denominator_ref()]
                    .map(|term| u32::try_from(term).ok().map(f64::from));
                let (above, below) = self.root(of(0)?, degree?);
                let (above, below) = (above * count?, below * count?);
                if exponent < 0u32 { (below, above) } else { (above, below) }
            }
            Operation::Pi | Operation::Function(_) | Operation::Special(_) => return None,
        })
    }

    fn root(&mut self, (above, below): (f64, f64), degree: f64) -> (f64, f64) {
        self.degree += degree.log2();
        match above >= below {
            true => ((above + below * (degree - 1.0)) / degree, below),
            false => (above, (above * (degree - 1.0) + below) / degree),
        }
    }
}
