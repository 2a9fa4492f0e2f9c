//! One operation of a formula, with its shared operands, and the walk over a graph of them.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{fmt, mem};

use super::applied::Applied;
use super::estimate::Estimate;
use super::fine_estimate::FineEstimate;
use super::form::Form;
use super::function::{Families, Function};
use super::special::Special;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;

#[derive(Clone, Copy)]
pub enum Operation {
    Pi,
    /// A fraction that has outgrown the `exact` setting.
    Fraction,
    Negate,
    /// Of two or more terms.
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Of a positive base.
    Power,
    Function(Function),
    Special(&'static Special),
}

impl Operation {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pi => "pi",
            Self::Fraction => "fraction",
            Self::Negate => "neg",
            Self::Add => "add",
            Self::Subtract => "sub",
            Self::Multiply => "mul",
            Self::Divide => "div",
            Self::Power => "pow",
            Self::Function(function) => Function::NAMES[function as usize].1,
            Self::Special(special) => special.name,
        }
    }

    pub fn takes(self, count: usize) -> bool {
        match self {
            Self::Pi => count == 0,
            Self::Fraction | Self::Negate | Self::Function(_) => count == 1,
            Self::Add => count >= 2,
            Self::Subtract | Self::Multiply | Self::Divide | Self::Power => count == 2,
            // A root of a polynomial has an operand for each coefficient.
            Self::Special(special) if special.name == "polyroot" => count >= special.operands,
            Self::Special(special) => count == special.operands,
        }
    }

    /// What doubles can say of the result.
    #[inline]
    fn estimate(self, operands: &[Real]) -> Estimate {
        let of = |index: usize| Estimate::of(&operands[index]);
        match self {
            Self::Pi => Estimate::PI,
            Self::Fraction => of(0),
            Self::Negate => operands[0].estimate().unwrap_or_else(|| of(0)).neg(),
            Self::Add if operands.len() == 2 => of(0).add(of(1)),
            Self::Add => Estimate::sum(operands.iter().map(Estimate::of)),
            Self::Subtract => of(0).add(of(1).neg()),
            Self::Multiply => of(0).mul(of(1)),
            Self::Divide => of(0).div(of(1)),
            Self::Power => of(0).pow(of(1)),
            Self::Function(function) => function.estimate(of(0)),
            Self::Special(_) => Estimate::UNKNOWN,
        }
    }

    /// Its own, and those of its operands.
    #[inline]
    fn families(self, operands: &[Real]) -> Families {
        let own = match self {
            Self::Pi => Families::ANGULAR,
            Self::Power if !operands[1].is_rational() => Families::OF_POWER,
            Self::Function(function) => function.family(),
            _ => Families::empty(),
        };
        operands.iter().fold(own, |families, operand| {
            match (operand.node(), Applied::of(operand)) {
                (Some(node), _) => families | node.families,
                (_, Some(applied)) => families | applied.function.family(),
                _ => families,
            }
        })
    }

    /// Whether the shape of the formula alone shows the result to be irrational.
    fn is_irrational(self, operands: &[Real]) -> bool {
        let mut others = operands.iter().filter(|operand| !operand.is_rational());
        let (first, second) = (others.next(), others.next());
        let has_one_irrational = second.is_none() && first.is_some_and(Real::is_known_irrational);
        match self {
            Self::Pi => true,
            Self::Function(Function::Sqrt) => first.is_none() || has_one_irrational,
            Self::Function(_) => first.is_none(),
            Self::Negate | Self::Add | Self::Subtract | Self::Multiply | Self::Divide => {
                has_one_irrational
            }
            Self::Fraction | Self::Power | Self::Special(_) => false,
        }
    }
}

/// Rationals and exact reals. The usual counts need no allocation of their own.
pub enum Operands {
    One([Real; 1]),
    Two([Real; 2]),
    Many(Box<[Real]>),
}

impl From<Vec<Real>> for Operands {
    fn from(operands: Vec<Real>) -> Self {
        match <[Real; 2]>::try_from(operands).map_err(<[Real; 1]>::try_from) {
            Ok(two) => Self::Two(two),
            Err(Ok(one)) => Self::One(one),
            Err(Err(many)) => Self::Many(many.into()),
        }
    }
}

impl Operands {
    #[inline]
    pub fn as_slice(&self) -> &[Real] {
        match self {
            Self::One(one) => one,
            Self::Two(two) => two,
            Self::Many(many) => many,
        }
    }

    fn as_mut_slice(&mut self) -> &mut [Real] {
        match self {
            Self::One(one) => one,
            Self::Two(two) => two,
            Self::Many(many) => many,
        }
    }
}

pub struct Node {
    pub operation: Operation,
    operands: Operands,
    /// Sharp, once the node is shared.
    pub estimate: Estimate,
    /// Whether the estimate took more than doubles, so that a session has to keep it.
    pub is_refined: bool,
    pub is_irrational: bool,
    pub families: Families,
    /// Whether it rests on one of some [`Inputs`](super::Inputs).
    pub(super) is_traced: bool,
    /// The most operations that lie one inside another in it, as far as a byte counts.
    pub(super) depth: u8,
    ball: Mutex<Option<Arc<Ball>>>,
    /// For a long sum, what pairs of doubles gave.
    pub(super) shallow_sum: OnceLock<Option<Box<FineEstimate>>>,
    pub(super) form: OnceLock<Arc<Form>>,
    /// A hash of the whole formula.
    pub(super) fingerprint: OnceLock<[u64; 2]>,
}

impl Node {
    /// Its estimate is what doubles give, which may be nothing.
    #[inline]
    pub fn new(operation: Operation, operands: Operands) -> Self {
        let depths = operands.as_slice().iter().filter_map(Real::node).map(|node| node.depth);
        let is_traced = operands.as_slice().iter().any(Real::is_traced);
        Self {
            operation,
            is_traced,
            depth: depths.max().unwrap_or(0).saturating_add(1),
            estimate: operation.estimate(operands.as_slice()),
            is_refined: false,
            is_irrational: is_traced || operation.is_irrational(operands.as_slice()),
            families: operation.families(operands.as_slice()),
            operands,
            ball: Mutex::new(None),
            shallow_sum: OnceLock::new(),
            form: OnceLock::new(),
            fingerprint: OnceLock::new(),
        }
    }

    pub(super) fn of_applied(applied: Applied) -> Self {
        let mut node =
            Self::new(Operation::Function(applied.function), Operands::One([applied.argument()]));
        node.estimate = applied.estimate();
        node
    }

    #[inline]
    pub fn operands(&self) -> &[Real] {
        self.operands.as_slice()
    }

    /// The ball that was last computed for it.
    pub(super) fn cached_ball(&self) -> Option<Arc<Ball>> {
        self.ball.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn cache_ball(&self, ball: Arc<Ball>) {
        *self.ball.lock().unwrap_or_else(PoisonError::into_inner) = Some(ball);
    }

    /// Tells it from every other node that is alive.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// This node and those below it, each once and after its operands. Where `is_done` holds, a
    /// node is left out, with all that is reached only through it.
    pub(super) fn pending(
        &self,
        is_done: impl Fn(&Self) -> bool,
        cx: &Context,
    ) -> Result<Vec<&Self>> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let mut path = Vec::from_iter((!is_done(self)).then(|| (self, self.operands().iter())));
        while let Some((node, operands)) = path.last_mut() {
            let is_new = |operand: &&Self| !is_done(operand) && seen.insert(operand.address());
            match operands.filter_map(Real::node).find(is_new) {
                Some(operand) => path.push((operand, operand.operands().iter())),
                None => {
                    cx.poll()?;
                    order.push(*node);
                    path.pop();
                }
            }
        }
        Ok(order)
    }

    /// Lets go of the operands, and gives the nodes among them that nothing else holds.
    fn release(&mut self, orphans: &mut Vec<Self>) {
        for operand in self.operands.as_mut_slice() {
            if let Lazy(node, _) = mem::replace(operand, Real::ZERO).0 {
                orphans.extend(Arc::into_inner(node));
            }
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} near {:?}", self.operation.name(), self.estimate)
    }
}
