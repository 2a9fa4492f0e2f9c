//! The derivative of a tidy expression, by the rules in the table of functions.

use super::{Expr, Head};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::functions::Function;
use crate::engine::value::Symbol;

impl Expr {
    /// It holds wherever every part of the expression is smooth.
    pub fn derivative(&self, x: Symbol, cx: &Context) -> Result<Self> {
        let constant = |node: &Self| {
            (!node.has(x) || (node.is_statement() && node != self)).then(|| Self::int(0))
        };
        self.try_fold(constant, |node, slopes| {
            cx.poll()?;
            node.derivative_from(slopes, cx)
        })
    }

    /// Its derivative, given those of its operands.
    pub fn derivative_from(&self, slopes: Vec<Self>, cx: &Context) -> Result<Self> {
        Ok(match (self.head(), self.operands(), &slopes[..]) {
            (Head::Symbol(_), ..) => Self::int(1),
            (Head::Sum | Head::List | Head::Relation(super::Relation::Equal), ..) => {
                Self::new(self.head().clone(), slopes)
            }
            (Head::Product, factors, _) => {
                let mut terms = Vec::new();
                for (index, slope) in slopes.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
                    cx.poll()?;
                    let mut factors = factors.to_vec();
                    factors[index] = slope.clone();
                    terms.push(Self::product(factors));
                }
                Self::sum(terms)
            }
            (Head::Power, [base, exponent], [of_base, of_exponent]) => {
                let mut terms = Vec::new();
                if !of_base.is_zero() {
                    terms.push(exponent * base.pow(&(exponent - 1)) * of_base);
                }
                if !of_exponent.is_zero() {
                    terms.push(self * base.ln() * of_exponent);
                }
                Self::sum(terms)
            }
            (Head::Function(Function::Abs | Function::Sign), [inner], _) if inner.has_i() => {
                return Err(Error::failed(format!(
                    "knows no derivative of {self}, since {inner} is complex"
                )));
            }
            (Head::Function(Function::Ln), [size], [slope])
                if let Some(inner) = size.argument_of(Function::Abs) =>
            {
                // The slope is `inner/size` times that of `inner`.
                slope * size / inner.powi(2)
            }
            (Head::Function(function), [argument], [slope])
                if let Some(rule) = &function.definition().derivative =>
            {
                argument.through(rule) * slope
            }
            (Head::If, [condition, ..], [_, yes, no]) => {
                Self::new(Head::If, vec![condition.clone(), yes.clone(), no.clone()])
            }
            (Head::Min | Head::Max, [first, others @ ..], [slope, slopes @ ..]) => {
                let rest = Self::new(self.head().clone(), others.to_vec());
                let of_rest = match slopes {
                    [only] => only.clone(),
                    _ => Self::written(self.head().clone(), others.to_vec())
                        .derivative_from(slopes.to_vec(), cx)?,
                };
                let relation = match self.head() {
                    Head::Min => super::Relation::Less,
                    _ => super::Relation::Greater,
                };
                Self::new(Head::If, vec![first.relation(relation, &rest), slope.clone(), of_rest])
            }
            _ => {
                return Err(Error::failed(format!(
                    "knows no formula for the derivative of {self}"
                )));
            }
        })
    }
}
