//! From an expression to a function on a tape.

use std::cell::RefCell;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Meanings, Relation, Signs};
use crate::engine::intervals::{Evaluator, Id, Interval, Tape, exact_context, rules};
use crate::engine::number::Real;
use crate::engine::value::{Symbol, Value};

/// A real function of one real number, ready to be evaluated on intervals.
#[derive(Clone)]
pub struct Compiled {
    pub(super) tape: Tape,
    pub(super) value: Id,
    expression: (Expr, Symbol),
}

impl Compiled {
    /// The tree may be tidy or as written. An equation stands for its left side less its right.
    /// `None` if it has another symbol, a unit, a complex number, or a function with no interval
    /// rule.
    pub fn new(tree: &Expr, variable: Symbol, cx: &Context) -> Result<Option<Self>> {
        Self::with_words(tree, variable, &|_| None, cx)
    }

    /// The same for a tree that may name words.
    pub fn with_words(
        tree: &Expr,
        variable: Symbol,
        meanings: Meanings,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (tape, cx) = (RefCell::new(Tape::default()), &exact_context(cx.host));
        let stop = RefCell::new(None);
        let constant = |node: &Expr| match node.head() {
            _ if node.has_symbols() => None,
            Head::Number(number) => {
                Some(Some(tape.borrow_mut().constant(&Real::from_rational(number.clone()))))
            }
            _ => match node.evaluate(&[], cx) {
                Ok(Value::Bool(truth)) => Some(Some(tape.borrow_mut().int(truth.into()))),
                Ok(value) => {
                    let real = value.real().ok().filter(|real| real.check_finite().is_ok());
                    Some(real.map(|real| tape.borrow_mut().constant(real)))
                }
                Err(error) if error.is_catchable() => None,
                Err(error) => Some(stop.replace(Some(error)).and(None)),
            },
        };
        let of = |tree: &Expr| {
            tree.try_fold(constant, |node, operands| {
                cx.poll()?;
                let operands: Option<Vec<Id>> = operands.into_iter().collect();
                Ok::<_, Error>(operands.and_then(|it| {
                    step(&mut tape.borrow_mut(), node.head(), &it, variable, meanings)
                }))
            })
        };
        let value = match tree.parts() {
            (Head::Relation(Relation::Equal), [a, b]) => {
                of(a)?.zip(of(b)?).map(|(a, b)| tape.borrow_mut().sub(a, b))
            }
            _ => of(tree)?,
        };
        stop.into_inner().map_or(Ok(()), Err)?;
        Ok(value.map(|value| Self {
            tape: tape.into_inner(),
            value,
            expression: (tree.clone(), variable),
        }))
    }

    /// What it was compiled from.
    pub fn expression(&self) -> (&Expr, Symbol) {
        (&self.expression.0, self.expression.1)
    }

    pub fn negated(mut self) -> Self {
        self.value = self.tape.neg(self.value);
        self.expression.0 = Expr::written(Head::Negate, vec![self.expression.0]);
        self
    }

    /// Whether the function may be about `y` at `x`. `None` stands for no real value.
    pub fn agrees_at(&self, x: &Real, y: Option<&Real>, cx: &Context) -> Result<bool> {
        const BITS: u64 = 128;
        /// Approximate constants may have been rounded otherwise on the way.
        const SHARED_BITS: u64 = 40;
        let evaluator = Evaluator::new(self.tape.clone(), cx.host);
        let bounds = evaluator.over(self.value, &[Interval::around(x, BITS, cx)?], 0, BITS, &[])?;
        Ok(match (bounds, y) {
            (Some(bounds), Some(y)) => {
                Interval::around(y, BITS, cx)?.widened(SHARED_BITS, BITS).overlaps(bounds.value())
            }
            (Some(bounds), None) => bounds.has_gaps,
            // Steps that are not real may still give a real result.
            (None, _) => y.is_none(),
        })
    }
}

fn step(
    tape: &mut Tape,
    head: &Head,
    operands: &[Id],
    variable: Symbol,
    meanings: Meanings,
) -> Option<Id> {
    let (no, yes) = (tape.int(0), tape.int(1));
    let mut chain = |link: &dyn Fn(&mut Tape, Id, Id) -> Id| {
        operands.iter().copied().reduce(|a, b| link(tape, a, b))
    };
    let either = |tape: &mut Tape, [a, b]: [Id; 2], below: Id, above: Id| {
        let excess = tape.sub(a, b);
        tape.select(excess, [below, above, above])
    };
    let truth = |tape: &mut Tape, a: Id| tape.select(a, [yes, no, yes]);
    Some(match (head, operands) {
        (Head::Product, _) => chain(&Tape::mul)?,
        (Head::Quotient, _) => chain(&rules::quotient)?,
        (Head::Power, _) => chain(&rules::power)?,
        (Head::Min, _) => chain(&|tape, a, b| either(tape, [a, b], a, b))?,
        (Head::Max, _) => chain(&|tape, a, b| either(tape, [a, b], b, a))?,
        (Head::And | Head::Or, _) => chain(&|tape, a, b| {
            let (a, b) = (truth(tape, a), truth(tape, b));
            let joined = if matches!(head, Head::And) { tape.mul(a, b) } else { tape.add(a, b) };
            truth(tape, joined)
        })?,
        (Head::Symbol(symbol), _) if *symbol == variable => tape.variable(),
        (Head::Undefined, _) => tape.undefined(),
        (Head::Sum, _) => {
            tape.sum(0.into(), operands.iter().map(|term| (*term, 1.into())).collect())
        }
        (Head::Negate, &[a]) => tape.neg(a),
        (Head::Function(function), &[a]) => function.on_intervals(tape, a)?,
        (Head::Relation(relation), &[a, b]) => {
            let excess = tape.sub(a, b);
            let holds = |sign| if relation.signs().may_be(sign) { yes } else { no };
            tape.select(excess, [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE].map(holds))
        }
        (Head::If, &[condition, then, otherwise]) => {
            tape.select(condition, [then, otherwise, then])
        }
        (Head::IsInteger, &[a]) => {
            let rest = rules::modulo(tape, a, yes);
            tape.select(rest, [no, yes, no])
        }
        (Head::Named(name), _) => meanings(*name)?.rule()?(tape, operands)?,
        _ => return None,
    })
}
