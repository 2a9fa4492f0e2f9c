//! A formula as a tree.

use super::operators::{Infix, Unary};
use crate::engine::source::Span;
use crate::engine::value::{Symbol, UnitName, Value};

/// A whole formula.
#[derive(Clone, Debug)]
pub enum Statement {
    Value(Expression),
    /// `name = f`
    Assign(Symbol, Expression),
    /// `name(x, y) = f`
    Define(Symbol, Vec<Symbol>, Expression),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Value),
    /// A literal with names in it that might be variables instead, as `60 km/h` has.
    Quantity(Value, Vec<UnitName>),
    /// A variable, a local, a constant or `ans`.
    Name(Symbol),
    /// What RPN reads in the same way: `$price`, `$0`, `\name`, a block, or a list of literals.
    Rpn,
    /// The value that a line such as `* 2` goes on from.
    Top,
    /// What stands in parentheses.
    Group(Box<Expression>),
    List(Vec<Expression>),
    /// The span is the operator's.
    Unary(Unary, Span, Box<Expression>),
    /// Operations that apply in turn, so `a*b + c*d` is `a`, `* b`, `+ c*d`. A sum of any length
    /// is thus one level of the tree.
    Chain(Box<Expression>, Vec<Link>),
    /// The span is the name's.
    Call(Symbol, Span, Vec<Expression>),
    /// `f to target`. The span is that of `to` and the target.
    Convert(Box<Expression>, Span, String),
}

/// An operator with its right operand.
#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Infix,
    /// The operator's.
    pub span: Span,
    pub operand: Expression,
}

impl Expression {
    /// `first` with the links applied, of which there may be none.
    pub fn chain(first: Self, links: Vec<Link>) -> Self {
        match links.last() {
            None => first,
            Some(last) => {
                let span = first.span.to(last.operand.span);
                Self { kind: Kind::Chain(Box::new(first), links), span }
            }
        }
    }

    /// The expression inside any parentheses that are around all of it.
    pub fn ungrouped(&self) -> &Self {
        match &self.kind {
            Kind::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }
}
