//! The heads of an expression's nodes, as the table holds them.

use serde::{Deserialize, Serialize};

use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Relation};
use crate::engine::functions::Function;
use crate::engine::number::Real;
use crate::engine::value::{Symbol, Value};

#[derive(Serialize, Deserialize)]
pub enum SavedHead<V> {
    Number(V),
    Literal(V),
    Pi,
    I,
    Infinity,
    Undefined,
    Symbol(String),
    Sum,
    Product,
    Power,
    Function(String),
    Relation(String),
    And,
    Or,
    Min,
    Max,
    If,
    IsInteger,
    Named(String),
    List,
    Negate,
    Quotient,
}

impl<V> SavedHead<V> {
    pub fn of(head: &Head, text: impl FnOnce(&Value) -> Result<V>) -> Result<Self> {
        Ok(match head {
            Head::Number(number) => {
                Self::Number(text(&Real::from_rational(number.clone()).into())?)
            }
            Head::Literal(value) => Self::Literal(text(value)?),
            Head::Pi => Self::Pi,
            Head::I => Self::I,
            Head::Infinity => Self::Infinity,
            Head::Undefined => Self::Undefined,
            Head::Symbol(name) => Self::Symbol(name.text().to_owned()),
            Head::Sum => Self::Sum,
            Head::Product => Self::Product,
            Head::Power => Self::Power,
            Head::Function(function) => Self::Function(function.name().to_owned()),
            Head::Relation(relation) => Self::Relation(relation.spelling().to_owned()),
            Head::And => Self::And,
            Head::Or => Self::Or,
            Head::Min => Self::Min,
            Head::Max => Self::Max,
            Head::If => Self::If,
            Head::IsInteger => Self::IsInteger,
            Head::Named(name) => Self::Named(name.text().to_owned()),
            Head::List => Self::List,
            Head::Negate => Self::Negate,
            Head::Quotient => Self::Quotient,
        })
    }

    /// The node, if the head takes so many operands. The engine relies on that.
    pub fn node(self, operands: Vec<Expr>, value: impl FnOnce(V) -> Value) -> Result<Expr> {
        const MANY: usize = usize::MAX;
        let unknown = |name: &str| Error::failed(format!("no expression has a `{name}`"));
        let (head, counts) = match self {
            Self::Number(number) => {
                let number = value(number);
                let exact = Some(number.real()?).filter(|it| it.is_rational());
                let rational = exact.and_then(Real::to_rational);
                (Head::Number(rational.ok_or_else(|| number.type_error("an exact number"))?), 0..=0)
            }
            Self::Literal(literal) => match value(literal) {
                // One expression inside another would escape the limit on nesting.
                inner
                    if inner.holds_expression()
                        || matches!(inner, Value::Set(_) | Value::Block(_)) =>
                {
                    return Err(inner.type_error("a plain value"));
                }
                literal => (Head::Literal(literal), 0..=0),
            },
            Self::Pi => (Head::Pi, 0..=0),
            Self::I => (Head::I, 0..=0),
            Self::Infinity => (Head::Infinity, 0..=0),
            Self::Undefined => (Head::Undefined, 0..=0),
            Self::Symbol(name) => (Head::Symbol(Symbol::new(&name)), 0..=0),
            Self::Sum => (Head::Sum, 2..=MANY),
            Self::Product => (Head::Product, 2..=MANY),
            Self::Power => (Head::Power, 2..=2),
            Self::Function(name) => {
                (Head::Function(Function::named(&name).ok_or_else(|| unknown(&name))?), 1..=1)
            }
            Self::Relation(sign) => {
                use Relation::*;
                let mut all = [Equal, Unequal, Less, AtMost, Greater, AtLeast].into_iter();
                let relation = all.find(|relation| relation.spelling() == sign);
                (Head::Relation(relation.ok_or_else(|| unknown(&sign))?), 2..=2)
            }
            Self::And => (Head::And, 0..=MANY),
            Self::Or => (Head::Or, 0..=MANY),
            Self::Min => (Head::Min, 1..=MANY),
            Self::Max => (Head::Max, 1..=MANY),
            Self::If => (Head::If, 3..=3),
            Self::IsInteger => (Head::IsInteger, 1..=1),
            Self::Named(name) => (Head::Named(Symbol::new(&name)), 0..=MANY),
            Self::List => (Head::List, 0..=MANY),
            Self::Negate => (Head::Negate, 1..=1),
            Self::Quotient => (Head::Quotient, 2..=2),
        };
        match counts.contains(&operands.len()) {
            true => Ok(Expr::written(head, operands)),
            false => Err(Error::failed("this node has the wrong number of operands")),
        }
    }
}
