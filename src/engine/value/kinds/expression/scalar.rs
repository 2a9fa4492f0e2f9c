//! Arithmetic, functions and comparisons on expressions.

use std::cmp::Ordering;

use super::{Expression, call_in_unit};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Relation, Signs};
use crate::engine::functions::Function;
use crate::engine::reading::LiteralContext;
use crate::engine::value::{BinaryOp, Printer, Scalar, UnaryOp, Value};

impl Scalar for Expression {
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        Self::read(word, literals)
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        self.write_quoted(printer)
    }

    fn kind(&self) -> &'static str {
        "expression"
    }

    fn is_exact(&self) -> bool {
        !self.is_approximate
    }

    fn plain(&self) -> Option<&Value> {
        self.constant.as_ref()
    }

    fn total_cmp(&self, other: &Self, _: &Context) -> Result<Ordering> {
        Ok(self.tree.cmp(&other.tree))
    }

    fn compare(&self, _: &Value, _: &Value, _: &Context) -> Result<Option<Ordering>> {
        match self.tree.symbols().first() {
            Some(symbol) => Err(Error::failed(format!("the order depends on `{symbol}`"))
                .with_hint("SUBST puts in a value for a symbol")),
            None => Ok(None),
        }
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        if let (BinaryOp::Add | BinaryOp::Subtract, Value::Percentage(_)) = (op, b) {
            let factor = Value::int(1).binary(op, b.plain(), cx)?;
            return a.binary(BinaryOp::Multiply, &factor, cx).map(Some);
        }
        let (a, b) = (Self::of(a, cx)?, Self::of(b, cx)?);
        let mut result = Self::derived(on_sides(op, &a.tree, &b.tree)?, &[&a, &b]);
        if matches!(op, BinaryOp::Divide) {
            // The divisor may have cancelled, as it does in `x/x`.
            let sides = if b.tree.is_statement() {
                b.tree.operands()
            } else {
                std::slice::from_ref(&b.tree)
            };
            for side in sides {
                let inverse = Expr::written(Head::Quotient, vec![1.into(), side.clone()]);
                result.conditions.add_lost(&[&inverse], &result.tree);
            }
        }
        result.into_value(cx).map(Some)
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        let tree = match op {
            UnaryOp::Negate => on_sides(BinaryOp::Multiply, &self.tree, &Expr::int(-1))?,
            UnaryOp::Abs => return self.apply(Function::Abs, cx).map(Some),
            UnaryOp::KeepingUnit(_) | UnaryOp::Function(_) => return Ok(None),
        };
        Self::derived(tree, &[self]).into_value(cx).map(Some)
    }
}

fn arithmetic(op: BinaryOp, a: &Expr, b: &Expr) -> Result<Expr> {
    Ok(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        BinaryOp::Power => a.pow(b),
        BinaryOp::FloorDivide => (a / b).call(Function::Floor),
        BinaryOp::Modulo => a - b * (a / b).call(Function::Floor),
        // An odd root of a negative number is real.
        BinaryOp::Root => match b.as_i64() {
            Some(3) => a.call(Function::Cbrt),
            Some(degree) if degree % 2 != 0 => a.call(Function::Sign) * a.abs().pow(&b.recip()),
            Some(_) => a.pow(&b.recip()),
            None if b.as_number().is_some() || a.signs().is(Signs::NONNEGATIVE) => {
                a.pow(&b.recip())
            }
            None => {
                return Err(Error::wants("a number as the degree", b).with_hint("write a power"));
            }
        },
    })
}

/// Arithmetic on an equation is done to both of its sides, as it is to an inequality where the
/// result still holds.
fn on_sides(op: BinaryOp, a: &Expr, b: &Expr) -> Result<Expr> {
    if !a.is_statement() && !b.is_statement() {
        return arithmetic(op, a, b);
    }
    let sides = |it: &Expr| match it.parts() {
        (Head::Relation(relation), [left, right]) => {
            (Some(*relation), [left, right].map(Expr::clone))
        }
        _ => (None, [it, it].map(Expr::clone)),
    };
    let ((first, a_sides), (second, b_sides)) = (sides(a), sides(b));
    let scaled = |relation: Relation, by: &Expr| match by.signs() {
        Signs::POSITIVE => Some(relation),
        Signs::NEGATIVE => Some(relation.mirrored()),
        _ => None,
    };
    let relation = match (first, second, op) {
        _ if a_sides.iter().chain(&b_sides).any(Expr::is_statement) => None,
        (None | Some(Relation::Equal), None | Some(Relation::Equal), _) => Some(Relation::Equal),
        (Some(own), None, BinaryOp::Add | BinaryOp::Subtract) => Some(own),
        (None, Some(own), BinaryOp::Add) => Some(own),
        (Some(own), None, BinaryOp::Multiply | BinaryOp::Divide) => scaled(own, b),
        (None, Some(own), BinaryOp::Multiply) => scaled(own, a),
        _ => None,
    };
    let relation = relation.ok_or_else(|| {
        let statement = if a.is_statement() { a } else { b };
        Error::failed(format!("{statement} need not hold after that is done to its sides"))
    })?;
    let side = |index: usize| arithmetic(op, &a_sides[index], &b_sides[index]);
    Ok(side(0)?.relation(relation, &side(1)?))
}

impl Expression {
    pub(in crate::engine::value) fn apply(
        &self,
        function: Function,
        cx: &Context,
    ) -> Result<Value> {
        let call = |argument: &Expr| call_in_unit(function, argument.clone(), cx);
        let tree = match self.tree.parts() {
            (Head::Relation(Relation::Equal), [a, b]) => {
                call(a).relation(Relation::Equal, &call(b))
            }
            _ if self.tree.is_statement() => {
                return Err(Error::wants("a value or an equation", &self.tree));
            }
            _ => call(&self.tree),
        };
        Self::derived(tree, &[self]).into_value(cx)
    }

    /// An equation or an inequality, if one of the two values is an expression and the other can
    /// stand in one. It is a boolean if the sides differ by a number.
    pub fn relate(relation: Relation, a: &Value, b: &Value, cx: &Context) -> Option<Result<Value>> {
        a.as_expression().or(b.as_expression())?;
        let [a, b] = [a, b].map(|side| match side {
            Value::Bool(_) => None,
            _ => Self::of(side, cx).ok().filter(|it| !it.tree.is_statement()),
        });
        let (a, b) = (a?, b?);
        let difference = &a.tree - &b.tree;
        let tree = match difference.has_symbols() {
            true => a.tree.relation(relation, &b.tree),
            false => difference.relation(relation, &Expr::int(0)),
        };
        Some(Self::derived(tree, &[&a, &b]).into_value(cx))
    }

    /// `and` or `or`, if one of the two values is an equation or an inequality.
    pub fn join(head: Head, a: &Value, b: &Value, cx: &Context) -> Option<Result<Value>> {
        let is_statement = |it: &Value| it.as_expression().is_some_and(|it| it.tree.is_statement());
        match (a, b) {
            (Value::Bool(truth), other) | (other, Value::Bool(truth)) if is_statement(other) => {
                let decides = *truth == matches!(head, Head::Or);
                Some(Ok(if decides { (*truth).into() } else { other.clone() }))
            }
            _ => (is_statement(a) && is_statement(b))
                .then(|| Self::combine(&[a, b], |trees| Ok(Expr::new(head, trees)), cx)),
        }
    }

    /// The opposite of a statement.
    pub fn negated(&self, cx: &Context) -> Result<Value> {
        let known = |node: &Expr| match node.parts() {
            (Head::And | Head::Or, _) => None,
            (Head::Relation(relation), [a, b]) => Some(Some(a.relation(relation.negated(), b))),
            _ => Some(None),
        };
        let tree = self.tree.fold(known, |node, operands| {
            let head = if matches!(node.head(), Head::And) { Head::Or } else { Head::And };
            Some(Expr::new(head, operands.into_iter().collect::<Option<_>>()?))
        });
        let tree = tree.ok_or_else(|| Error::wants("an equation or an inequality", &self.tree))?;
        Self::derived(tree, &[self]).into_value(cx)
    }

    /// The error for using it where a truth is wanted now.
    pub(in crate::engine::value) fn undecided(&self) -> Error {
        let symbols: Vec<_> = self.tree.symbols().iter().map(|it| format!("`{it}`")).collect();
        Error::failed(format!("the condition {} depends on {}", self.tree, symbols.join(" and ")))
            .with_hint("SUBST puts in a value for a symbol")
    }
}
