//! Evaluating a short formula in pairs of doubles, which nearly always gives 17 digits for certain.

use super::applied::Applied;
use super::fine_estimate::FineEstimate;
use super::function::Function;
use super::node::{Node, Operation};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::double_double::{DoubleDouble, with_fma};
use crate::engine::number::real::Real;

/// The most operations in a formula, shared ones counted each time. It bounds the recursion too.
const MAX_OPERATIONS: u32 = 48;
/// The same for each term of a long sum.
const MAX_TERM_OPERATIONS: u32 = 12;

/// The value of an exact number, unless its formula is long or leaves the range.
pub fn value(real: &Real, cx: &Context) -> Result<Option<FineEstimate>> {
    let mut pass = Pass { remaining: MAX_OPERATIONS, is_in_sum: false, cx };
    pass.value(real).map_or_else(|| cx.poll().map(|()| None), |value| Ok(Some(value)))
}

/// The same for an inline function, which takes no time.
pub fn of_applied(applied: Applied) -> FineEstimate {
    apply_aside(applied.function, DoubleDouble::of_short(applied.units, applied.scale).into())
}

struct Pass<'a> {
    remaining: u32,
    is_in_sum: bool,
    cx: &'a Context<'a>,
}

impl Pass<'_> {
    fn value(&mut self, real: &Real) -> Option<FineEstimate> {
        let value = match (real.node(), Applied::of(real)) {
            (Some(node), _) => self.node(node)?,
            (_, Some(applied)) => of_applied(applied),
            _ => return DoubleDouble::of_real(real).map(FineEstimate::from),
        };
        value.is_within(1e-12).then_some(value)
    }

    fn node(&mut self, node: &Node) -> Option<FineEstimate> {
        let (operation, operands) = (node.operation, node.operands());
        self.remaining = self.remaining.checked_sub(1)?;
        if operands.len() > 2 && matches!(operation, Operation::Add) {
            return self.sum(node);
        }
        let mut of = |index: usize| self.value(&operands[index]);
        Some(match operation {
            Operation::Pi => FineEstimate::HALF_PI.scaled(2.0),
            Operation::Negate => -of(0)?,
            Operation::Add => of(0)? + of(1)?,
            Operation::Subtract => of(0)? - of(1)?,
            Operation::Multiply => of(0)? * of(1)?,
            Operation::Divide => of(0)? / of(1)?,
            Operation::Power => {
                let logarithm = apply_aside(Function::Ln, of(0)?);
                apply_aside(Function::Exp, logarithm * of(1)?)
            }
            Operation::Function(function) => apply_aside(function, of(0)?),
            Operation::Fraction | Operation::Special(_) => return None,
        })
    }

    fn sum(&self, node: &Node) -> Option<FineEstimate> {
        // Going into one sum from within another would leave the recursion with no bound.
        if node.shallow_sum.get().is_none() && !self.is_in_sum {
            let sum = node.operands().iter().try_fold(FineEstimate::from(0.0), |sum, term| {
                self.cx.poll().ok()?;
                let mut pass =
                    Pass { remaining: MAX_TERM_OPERATIONS, is_in_sum: true, cx: self.cx };
                Some(sum + pass.value(term)?)
            });
            self.cx.poll().ok()?;
            _ = node.shallow_sum.set(sum.map(Box::new));
        }
        node.shallow_sum.get()?.as_deref().copied()
    }
}

/// One copy of [`apply`] serves every caller that is not within `with_fma` itself.
#[inline(never)]
pub fn apply_aside(function: Function, x: FineEstimate) -> FineEstimate {
    with_fma(
        #[inline(always)]
        || apply(function, x),
    )
}

/// The commonest functions are laid in line, and the others are made of them.
#[inline(always)]
pub fn apply(function: Function, x: FineEstimate) -> FineEstimate {
    match function {
        Function::Sqrt => x.sqrt(),
        Function::Exp => x.exp(),
        Function::Ln => x.ln(),
        Function::Sin | Function::Cos => x.sin((function == Function::Cos).into()),
        _ => compound_aside(function, x),
    }
}

#[inline(never)]
fn compound_aside(function: Function, x: FineEstimate) -> FineEstimate {
    with_fma(
        #[inline(always)]
        || compound(function, x),
    )
}

#[inline(always)]
fn compound(function: Function, x: FineEstimate) -> FineEstimate {
    use Function::*;
    let (one, of) = (FineEstimate::ONE, apply_aside);
    match function {
        Sqrt | Exp | Ln | Sin | Cos => of(function, x),
        Tan => of(Sin, x) / of(Cos, x),
        Asin => of(Atan, x / ((one - x) * (one + x)).sqrt()),
        Acos => FineEstimate::HALF_PI - of(Asin, x),
        // The angle in doubles, and then that of the tangent which is left.
        Atan => {
            let first = FineEstimate::from(x.value.high.atan());
            let (sin, cos) = (of(Sin, first), of(Cos, first));
            let rest = (x * cos - sin) / (cos + x * sin);
            (first + rest).widened(rest.upper_bound().powi(3))
        }
        Sinh => (of(Exp, x) - of(Exp, -x)).scaled(0.5),
        Cosh => (of(Exp, x) + of(Exp, -x)).scaled(0.5),
        Tanh => one - one.scaled(2.0) / (of(Exp, x.scaled(2.0)) + one),
        Asinh => {
            let size = of(Ln, x.abs() + (x * x + one).sqrt());
            if x.value.high < 0.0 { -size } else { size }
        }
        Acosh => of(Ln, x + ((x - one) * (x + one)).sqrt()),
        Atanh => of(Ln, (one + x) / (one - x)).scaled(0.5),
    }
}
