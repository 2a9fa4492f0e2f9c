//! An expression as a formula's tree, so that it can be rearranged as a typed equation is.

use super::operators::{Infix, Unary};
use super::tree::{Expression, Kind, Link};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Arrangement, Expr, Head};
use crate::engine::functions::Operand;
use crate::engine::source::Span;
use crate::engine::value::Symbol;

/// A formula's tree shares nothing, and its walks recurse.
const MAX_SIZE: usize = 2000;
const MAX_DEPTH: usize = 60;

/// Every part gets this span. Angles keep their meaning, whatever the angle unit.
pub(super) fn formula(tree: &Expr, span: Span, cx: &Context) -> Result<Expression> {
    if tree.size() > MAX_SIZE || tree.depth() > MAX_DEPTH {
        return Err(Error::failed(format!(
            "an equation may have at most {MAX_SIZE} parts, nested {MAX_DEPTH} deep"
        )));
    }
    let of = |kind| Expression { kind, span };
    let chain = |operator, operands: Vec<Expression>| {
        let mut operands = operands.into_iter();
        let first = operands.next().ok_or_else(|| Error::failed("this expression has no value"))?;
        Ok(Expression::chain(
            first,
            operands.map(|operand| Link { operator, span, operand }).collect(),
        ))
    };
    let call = |name: &str, operands| Ok(of(Kind::Call(Symbol::new(name), span, operands)));
    let radian =
        Expr::radian(cx.settings.angle).map(|radian| radian.evaluate(&[], cx)).transpose()?;
    let radian = radian.map(|radian| of(Kind::Literal(radian)));
    tree.arranged(Arrangement::Formula).try_fold(
        |_| None,
        |node, mut operands: Vec<Expression>| match (node.head(), &radian) {
            (Head::Symbol(name), _) => Ok(of(Kind::Name(*name))),
            (Head::Sum, _) => chain(Infix::Add, operands),
            (Head::Product, _) => chain(Infix::Multiply, operands),
            (Head::Quotient, _) => chain(Infix::Divide, operands),
            (Head::Power, _) => chain(Infix::Power, operands),
            (Head::And, _) => chain(Infix::And, operands),
            (Head::Or, _) => chain(Infix::Or, operands),
            (Head::Relation(relation), _) => {
                let is_it = |operator: &&Infix| operator.word() == relation.spelling();
                chain(Infix::ALL.iter().find(is_it).copied().unwrap_or(Infix::Equal), operands)
            }
            (Head::Negate, _) => {
                Ok(of(Kind::Unary(Unary::Negate, span, Box::new(operands.remove(0)))))
            }
            (Head::Function(function), Some(radian))
                if function.definition().operand == Operand::Angle =>
            {
                operands.push(radian.clone());
                call(function.name(), vec![chain(Infix::Multiply, operands)?])
            }
            (Head::Function(function), Some(radian)) if function.definition().gives_angle => {
                chain(Infix::Divide, vec![call(function.name(), operands)?, radian.clone()])
            }
            (Head::Function(function), _) => call(function.name(), operands),
            (Head::Named(name), _) => call(name.text(), operands),
            (Head::Min, _) => call("min", operands),
            (Head::Max, _) => call("max", operands),
            (Head::If, _) => call("if", operands),
            _ => node.evaluate(&[], cx).map(|value| of(Kind::Literal(value))),
        },
    )
}
