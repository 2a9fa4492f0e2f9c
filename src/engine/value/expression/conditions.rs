//! What is supposed about symbols: the user's assumptions, and the conditions of a value.

use std::collections::HashSet;

use super::{Expr, Head, Relation, Signs};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::functions::{Breaks, Domain, Function};
use crate::engine::value::Symbol;

/// Statements that all hold, such as `x != 1`, each once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conditions(Vec<Expr>);

impl Conditions {
    pub fn iter(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a tidy statement. A relation gets its numbers on the right, as in `x != 1`.
    pub fn add(&mut self, statement: &Expr) {
        match statement.parts() {
            (Head::And, statements) => statements.iter().for_each(|it| self.add(it)),
            (Head::Relation(Relation::Unequal), [a, b]) => self.add_nonzero(&(a - b)),
            (Head::Relation(relation), [a, b]) => self.add_relation(*relation, &(a - b)),
            _ => self.push(statement.clone()),
        }
    }

    /// Adds a statement that is still as it was written.
    pub fn add_written(&mut self, statement: &Expr) {
        self.push(statement.clone());
    }

    /// A statement in words for a message.
    pub fn describe(statement: &Expr) -> String {
        match statement.parts() {
            (Head::IsInteger, [operand]) => format!("{operand} is an integer"),
            _ => statement.to_string(),
        }
    }

    /// Adds that it is not zero, which for a product is that no factor is.
    pub fn add_nonzero(&mut self, expression: &Expr) {
        let mut pending = vec![expression];
        while let Some(part) = pending.pop() {
            match part.parts() {
                _ if !part.signs().may_be(Signs::ZERO) => {}
                (Head::Product, factors) => pending.extend(factors.iter().rev()),
                (Head::Power, [base, _]) => pending.push(base),
                (Head::Function(Function::Abs | Function::Cbrt | Function::Sign), [inner]) => {
                    pending.push(inner);
                }
                (Head::Function(Function::Ln), [inner]) => {
                    self.add_relation(Relation::Unequal, &(inner - 1));
                }
                _ => self.add_relation(Relation::Unequal, part),
            }
        }
    }

    /// Adds that the difference stands in this relation to zero.
    fn add_relation(&mut self, relation: Relation, difference: &Expr) {
        if difference.signs().is(relation.signs()) {
            return;
        }
        let (varying, constant): (Vec<_>, Vec<_>) =
            difference.terms().iter().cloned().partition(Expr::has_symbols);
        let (left, right) = (Expr::sum(varying), Expr::sum(constant).opposite());
        let inverse = |term: &Expr| Expr::number(term.split_factors().0.clone()).recip();
        let is_whole = |term: &Expr| *term.split_factors().0.denominator_ref() == 1u32;
        let scale = match left.terms() {
            [term] if term.is_zero() => Expr::int(1),
            [first, ..] if left.distribute(&inverse(first)).terms().iter().all(is_whole) => {
                inverse(first)
            }
            _ => Expr::int(if left.looks_negative() { -1 } else { 1 }),
        };
        let relation = if scale.looks_negative() { relation.mirrored() } else { relation };
        self.push(left.distribute(&scale).relation(relation, &right.distribute(&scale)));
    }

    fn push(&mut self, statement: Expr) {
        if !self.0.contains(&statement) {
            self.0.push(statement);
        }
    }

    pub fn extend(&mut self, others: &Self) {
        others.iter().for_each(|statement| self.push(statement.clone()));
    }

    pub fn retain(&mut self, keep: impl FnMut(&Expr) -> bool) {
        self.0.retain(keep);
    }

    /// Drops each `!=` that follows from the others, and a bound such as `a > 0` beside `a > 1`.
    pub fn prune(&mut self, cx: &Context) {
        for statement in self.0.clone() {
            let is_tighter = |other: &Expr| {
                *other != statement
                    && other.operands().first() == statement.operands().first()
                    && Self(vec![other.clone()]).imply(&statement, cx)
            };
            if matches!(statement.head(), Head::Relation(_)) && self.iter().any(is_tighter) {
                self.retain(|it| *it != statement);
            }
        }
        let is_gap = |it: &Expr| matches!(it.head(), Head::Relation(Relation::Unequal));
        let mut others = self.clone();
        others.retain(|statement| !is_gap(statement));
        if !others.is_empty() {
            self.retain(|statement| !is_gap(statement) || !others.imply(statement, cx));
        }
    }

    /// Those under which an expression has a value: no divisor is zero, and no function is at a pole.
    pub fn of_domain(expression: &Expr) -> Self {
        let mut conditions = Self::default();
        let is_needed = |node: &Expr| node.has_gaps() && !matches!(node.head(), Head::If);
        for node in expression.nodes_where(is_needed).filter(|node| node.has_symbols()) {
            match node.parts() {
                (Head::Power, [base, exponent]) if exponent.signs() == Signs::NEGATIVE => {
                    conditions.add_nonzero(base);
                }
                (Head::Quotient, [_, divisor]) => conditions.add_nonzero(&divisor.tidied()),
                (Head::Function(function), [argument]) => conditions.add_poles(*function, argument),
                _ => {}
            }
        }
        conditions
    }

    fn add_poles(&mut self, function: Function, x: &Expr) {
        let definition = function.definition();
        match definition.breaks {
            Breaks::PoleAt(place) => self.add_nonzero(&(x - i64::from(place))),
            Breaks::PolesAtZerosOf(divisor) => self.add_nonzero(&x.call(divisor)),
            _ => {}
        }
        match definition.domain {
            Domain::Above(edge) => self.add_nonzero(&(x - i64::from(edge))),
            Domain::OutsideClosed | Domain::UnitPositive => self.add_nonzero(x),
            Domain::UnitOpen | Domain::OutsideOpen => self.add_nonzero(&((x - 1) * (x + 1))),
            _ => {}
        }
    }

    /// Adds what the operands need in order to have values, if the result no longer shows it.
    pub fn add_lost(&mut self, operands: &[&Expr], result: &Expr) {
        let mut lost = Self::default();
        operands.iter().for_each(|operand| lost.extend(&Self::of_domain(operand)));
        if !lost.is_empty() {
            let mut shown = Self::of_domain(result);
            // A power such as `x^-n` is written as a divisor.
            let powers = result.nodes_where(Expr::has_gaps).map(Expr::as_power);
            powers.filter(|it| it.1.looks_negative()).for_each(|it| shown.add_nonzero(it.0));
            let shown: HashSet<_> = shown.iter().collect();
            lost.retain(|statement| !shown.contains(statement));
            self.extend(&lost);
        }
    }

    /// The conditions that remain once these values are put in. It fails if they break one.
    pub fn substitute(&self, values: &[(Symbol, Expr)], cx: &Context) -> Result<Self> {
        let mut remaining = Self::default();
        for statement in self.iter() {
            let applied = statement.substitute(values);
            let is_broken = match applied.parts() {
                (Head::Relation(relation), [a, b]) if applied.has_symbols() => {
                    !(a - b).signs().may_be(relation.signs())
                }
                _ if applied.has_symbols() => false,
                _ => match applied.evaluate(&[], cx).and_then(|truth| truth.condition()) {
                    Err(error) if !error.is_catchable() => return Err(error),
                    truth => !truth.unwrap_or(false),
                },
            };
            if is_broken {
                let message =
                    format!("the expression holds only where {}", Self::describe(statement));
                return Err(Error::failed(message));
            }
            if applied.has_symbols() {
                remaining.add(&applied);
            }
        }
        Ok(remaining)
    }

    /// The signs that an expression may have where these conditions hold.
    pub fn signs(&self, expression: &Expr, cx: &Context) -> Signs {
        let known = |node: &Expr| match node.signs() {
            signs if node.has_symbols() => (node.depth() == 1 && self.is_empty()).then_some(signs),
            Signs::POSITIVE | Signs::NEGATIVE | Signs::ZERO => Some(node.signs()),
            signs => Some(node.evaluate(&[], cx).map_or(signs, |value| Signs::of_value(&value))),
        };
        expression.fold(known, |node, operands| {
            let mut signs = Signs::of(node.head(), node.operands(), |index| operands[index]);
            if let (Head::Function(Function::Ln), [argument]) = node.parts() {
                let beyond_one = self.stated_signs(&(argument - 1), cx);
                let is_real = operands[0].is(Signs::NONNEGATIVE);
                signs = if is_real { signs & beyond_one } else { signs };
            }
            signs & self.stated_signs(node, cx)
        })
    }

    /// What the relations say of an expression that is a multiple of their left side, plus a number.
    fn stated_signs(&self, expression: &Expr, cx: &Context) -> Signs {
        let mut signs = Signs::ANY;
        for statement in self.iter() {
            let (Head::Relation(relation), [left, right]) = statement.parts() else { continue };
            if let (Relation::Less | Relation::AtMost, Some(inner)) =
                (relation, left.argument_of(Function::Abs))
                && inner.is_real()
            {
                let mut bounds = Self::default();
                bounds.add(&inner.relation(*relation, right));
                bounds.add(&inner.opposite().relation(*relation, right));
                signs &= bounds.stated_signs(expression, cx);
            }
            let (scale, leading) = left.terms()[0].split_coefficient();
            let mut terms = expression.terms().iter().map(Expr::split_coefficient);
            let Some((own, _)) = terms.find(|(_, rest)| *rest == leading && *scale != 0u32) else {
                continue;
            };
            let ratio = Expr::number(own / scale);
            let rest = expression - (left - right).distribute(&ratio);
            let stated = relation.signs().times(ratio.signs());
            if rest.is_zero() {
                signs &= stated;
            } else if !rest.has_symbols() {
                signs &= stated.plus(self.signs(&rest, cx));
            }
        }
        signs
    }

    /// Whether a statement surely holds where these conditions do.
    pub fn imply(&self, statement: &Expr, cx: &Context) -> bool {
        match statement.parts() {
            _ if self.0.contains(statement) => true,
            (Head::Relation(relation), [a, b]) => self.signs(&(a - b), cx).is(relation.signs()),
            (Head::And, statements) => statements.iter().all(|it| self.imply(it, cx)),
            (Head::Or, statements) => statements.iter().any(|it| self.imply(it, cx)),
            (Head::IsInteger, [operand]) => self.is_integer(operand),
            _ => false,
        }
    }

    /// Whether an expression is surely an integer where these conditions hold.
    pub fn is_integer(&self, expression: &Expr) -> bool {
        let is_stated = |node: &Expr| {
            self.iter().any(|it| matches!(it.parts(), (Head::IsInteger, [own]) if own == node))
        };
        expression.fold(
            |node| is_stated(node).then_some(true),
            |node, operands| match node.parts() {
                (Head::Number(_), _) => node.as_integer().is_some(),
                (Head::Sum | Head::Product | Head::Min | Head::Max, _) => {
                    !operands.contains(&false)
                }
                (Head::Power, [_, exponent]) => {
                    !operands.contains(&false) && exponent.signs().is(Signs::NONNEGATIVE)
                }
                (Head::Function(Function::Abs | Function::Factorial), _) => operands[0],
                (Head::Function(function), [argument]) => {
                    use Function::{Ceil, Floor, Round, Sign, Trunc};
                    matches!(function, Floor | Ceil | Trunc | Round | Sign) && argument.is_real()
                }
                _ => false,
            },
        )
    }
}

impl std::fmt::Display for Conditions {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.iter().map(Self::describe).collect::<Vec<_>>().join(" and "))
    }
}
