//! What a word makes of expressions that stand for quantities. The tracer keeps each unit apart,
//! so that the expression is one of plain numbers.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Relation};
use crate::engine::functions::{Fold, Function, Meaning, Operand, Rule};
use crate::engine::host::NullHost;
use crate::engine::intervals::exact_context;
use crate::engine::number::Real;
use crate::engine::settings::Angle;
use crate::engine::units::{self, Quantity, Unit};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::{self, Operator, Primitive, Word};

/// An approximate number of a greater size is not written out as a fraction.
const MAX_FRACTION_SIZE: f64 = 40_000.0;

/// A value in a trace: an expression of plain numbers, and the unit that it counts.
#[derive(Clone)]
pub struct Traced {
    pub tree: Expr,
    pub unit: Unit,
}

pub fn untraceable() -> Error {
    // No TRY may catch it.
    Error::quit()
}

fn exact() -> Context<'static> {
    exact_context(&NullHost)
}

/// One of a unit. A scale whose zero is not nothing can't be traced.
fn one(unit: &Unit) -> Result<Quantity> {
    let one = Quantity::new(Real::ONE.into(), unit.clone(), &exact())?;
    one.require_true_zero("").map(|()| one)
}

fn plain(tree: Expr) -> Traced {
    Traced { tree, unit: Unit::none() }
}

fn node<const N: usize>(head: Head, operands: [&Expr; N]) -> Expr {
    Expr::written(head, operands.map(Expr::clone).into())
}

impl Traced {
    pub fn constant(value: &Value) -> Result<Self> {
        match value {
            Value::Bool(truth) => Ok(plain(Expr::int((*truth).into()))),
            Value::Number(_) | Value::Quantity(_) | Value::Percentage(_) => {
                Self::of(&*value.quantity()?)
            }
            _ => Err(untraceable()),
        }
    }

    fn of(quantity: &Quantity) -> Result<Self> {
        let real = quantity.number.as_real().ok_or_else(untraceable)?;
        real.check_finite()?;
        let is_short = real.is_zero() || real.log2().abs() < MAX_FRACTION_SIZE;
        let tree = match (is_short && !real.is_exact_real()).then(|| real.to_rational()).flatten() {
            Some(fraction) => Expr::number(fraction),
            None => Expr::leaf(Head::Literal(real.clone().into())),
        };
        Ok(Self { tree, unit: quantity.unit.clone() })
    }

    /// An expression as a multiple of a quantity, which the units of its operands came to.
    fn scaled(tree: Expr, scale: &Quantity) -> Result<Self> {
        let Self { tree: factor, unit } = Self::of(scale)?;
        Ok(Self {
            tree: if factor.is_one() { tree } else { node(Head::Product, [&tree, &factor]) },
            unit,
        })
    }

    fn in_unit(&self, unit: &Unit) -> Result<Expr> {
        if self.unit == *unit || (self.tree.is_zero() && self.unit.is_none()) {
            return Ok(self.tree.clone());
        }
        let scale = one(unit)?.with(one(&self.unit)?.number_in(unit, &exact())?);
        Ok(Self::scaled(self.tree.clone(), &scale)?.tree)
    }

    fn number(&self) -> Result<Expr> {
        self.in_unit(&Unit::none())
    }

    /// Both in one unit, and that unit.
    fn alike(&self, other: &Self) -> Result<([Expr; 2], Unit)> {
        let unit =
            if self.tree.is_zero() && self.unit.is_none() { &other.unit } else { &self.unit };
        one(unit)?;
        Ok(([self.in_unit(unit)?, other.in_unit(unit)?], unit.clone()))
    }

    fn joined(&self, head: Head, other: &Self) -> Result<Self> {
        let (operands, unit) = self.alike(other)?;
        Ok(Self { tree: Expr::written(head, operands.into()), unit })
    }

    pub fn either(condition: Expr, then: Self, otherwise: Self) -> Result<Self> {
        let ([then, otherwise], unit) = then.alike(&otherwise)?;
        Ok(Self { tree: node(Head::If, [&condition, &then, &otherwise]), unit })
    }

    fn neg(&self) -> Self {
        Self { tree: node(Head::Negate, [&self.tree]), unit: self.unit.clone() }
    }

    fn operated(&self, operator: Operator, other: &Self) -> Result<Self> {
        let (cx, both) = (&exact(), [&self.tree, &other.tree]);
        let (ours, theirs) = (one(&self.unit)?, one(&other.unit)?);
        match operator {
            Operator::Add => self.joined(Head::Sum, other),
            Operator::Subtract if other.tree.is_zero() => self.joined(Head::Sum, other),
            Operator::Subtract => self.joined(Head::Sum, &other.neg()),
            Operator::Multiply => Self::scaled(node(Head::Product, both), &ours.mul(&theirs, cx)?),
            Operator::Divide => Self::scaled(node(Head::Quotient, both), &ours.div(&theirs, cx)?),
            Operator::FloorDivide => {
                let ratio = self.joined(Head::Quotient, other)?.tree;
                Ok(plain(node(Head::Function(Function::Floor), [&ratio])))
            }
            Operator::Modulo => {
                let taken = self
                    .operated(Operator::FloorDivide, other)?
                    .operated(Operator::Multiply, other)?;
                self.operated(Operator::Subtract, &taken)
            }
        }
    }

    fn pow(&self, exponent: &Self) -> Result<Self> {
        let exponent = exponent.number()?;
        let power = node(Head::Power, [&self.tree, &exponent]);
        if self.unit.is_none() {
            return Ok(plain(power));
        }
        let exponent = exponent.evaluate(&[], &exact())?;
        Self::scaled(power, &one(&self.unit)?.pow(&*exponent.quantity()?, &exact())?)
    }

    fn call(&self, function: Function, angle: Angle) -> Result<Self> {
        let (definition, cx) = (function.definition(), &exact());
        let call = |argument: &Expr| node(Head::Function(function), [argument]);
        let result = match definition.operand {
            Operand::Plain => plain(call(&self.number()?)),
            Operand::Angle if self.unit.is_none() => plain(call(&match Expr::radian(angle) {
                Some(radian) => node(Head::Quotient, [&self.tree, &radian]),
                None => self.tree.clone(),
            })),
            Operand::Angle => plain(call(&self.in_unit(&units::built_in("rad"))?)),
            Operand::KeepsUnit | Operand::Magnitude => {
                Self::scaled(call(&self.tree), &one(&self.unit)?)?
            }
            Operand::IgnoresUnit => plain(call(&self.tree)),
            Operand::Root(degree) => {
                let scale = one(&self.unit)?.root(&*Value::int(degree).quantity()?, cx)?;
                Self::scaled(call(&self.tree), &scale)?
            }
        };
        Ok(if definition.gives_angle { in_angle_unit(result.tree, angle) } else { result })
    }

    fn through(&self, rule: &Rule) -> Result<Self> {
        let both = |operator, a, b| self.through(a)?.operated(operator, &self.through(b)?);
        match *rule {
            Rule::X => Ok(self.clone()),
            Rule::Int(value) => Ok(plain(Expr::int(value))),
            Rule::Pi => Ok(plain(Expr::pi())),
            Rule::Neg(a) => one(&self.unit).and(Ok(self.through(a)?.neg())),
            Rule::Add(a, b) => both(Operator::Add, a, b),
            Rule::Sub(a, b) => both(Operator::Subtract, a, b),
            Rule::Mul(a, b) => both(Operator::Multiply, a, b),
            Rule::Div(a, b) => both(Operator::Divide, a, b),
            Rule::Square(a) => both(Operator::Multiply, a, a),
            Rule::Call(function, a) => self.through(a)?.call(function, Angle::Radians),
        }
    }
}

fn in_angle_unit(radians: Expr, angle: Angle) -> Traced {
    plain(
        Expr::radian(angle)
            .map_or(radians.clone(), |radian| node(Head::Product, [&radians, &radian])),
    )
}

fn relation(relation: vm::Relation) -> Relation {
    use std::cmp::Ordering::{Equal, Greater, Less};
    match [Less, Equal, Greater].map(|order| relation.holds(order)) {
        [true, false, false] => Relation::Less,
        [true, true, false] => Relation::AtMost,
        [false, false, true] => Relation::Greater,
        [false, true, true] => Relation::AtLeast,
        [true, ..] => Relation::Unequal,
        [false, ..] => Relation::Equal,
    }
}

/// The result of a word. Each operand comes with whether it is a percentage. A list that the word
/// folds comes as its items.
pub fn record(word: &Word, operands: Vec<(Traced, bool)>, angle: Angle) -> Result<Traced> {
    let adds_a_share = operands.get(1).is_some_and(|(_, is_percentage)| *is_percentage);
    let operands: Vec<_> = operands.into_iter().map(|(term, _)| term).collect();
    let fold = |terms: &[Traced], link: &dyn Fn(&Traced, &Traced) -> Result<Traced>| {
        let (first, rest) = terms.split_first().ok_or_else(untraceable)?;
        rest.iter().try_fold(first.clone(), |a, b| link(&a, b))
    };
    let sum = |terms: &[Traced]| fold(terms, &|a, b| a.operated(Operator::Add, b));
    match (word.primitive, word.meaning, &operands[..]) {
        (
            Some(Primitive::Arithmetic(operator @ (Operator::Add | Operator::Subtract))),
            _,
            [a, b],
        ) if adds_a_share => a.operated(operator, &a.operated(Operator::Multiply, b)?),
        (Some(Primitive::Arithmetic(operator)), _, [a, b]) => a.operated(operator, b),
        (Some(Primitive::Compare(holds)), _, [a, b]) => {
            Ok(plain(a.joined(Head::Relation(relation(holds)), b)?.tree))
        }
        (Some(Primitive::Select), _, [condition, a, b]) => {
            Traced::either(condition.number()?, a.clone(), b.clone())
        }
        (Some(Primitive::Not), _, [a]) => {
            Ok(plain(node(Head::Relation(Relation::Equal), [&a.number()?, &Expr::int(0)])))
        }
        (_, Some(Meaning::Function(function)), [a]) => a.call(function, angle),
        (_, Some(Meaning::Formula(rule)), [a]) => a.through(rule),
        (_, Some(Meaning::Power), [a, b]) => a.pow(b),
        (_, Some(Meaning::Logarithm), [a, base]) => a
            .call(Function::Ln, angle)?
            .operated(Operator::Divide, &base.call(Function::Ln, angle)?),
        (_, Some(Meaning::Hypotenuse), [a, b]) => {
            let square = &Rule::Square(&Rule::X);
            sum(&[a.through(square)?, b.through(square)?])?.call(Function::Sqrt, angle)
        }
        (_, Some(Meaning::Direction), [y, x]) => {
            Ok(in_angle_unit(y.joined(Head::Named(Symbol::new(word.doc.name())), x)?.tree, angle))
        }
        // On two integers these work bit by bit.
        (_, Some(gate @ (Meaning::And | Meaning::Or)), [a, b])
            if a.tree.is_statement() || b.tree.is_statement() =>
        {
            a.joined(if matches!(gate, Meaning::And) { Head::And } else { Head::Or }, b)
        }
        (_, Some(Meaning::Polynomial), [coefficients @ .., x]) => {
            fold(coefficients, &|sum, next| {
                sum.operated(Operator::Multiply, x)?.operated(Operator::Add, next)
            })
        }
        (_, Some(Meaning::PresentValue), [rate, flows @ ..]) => {
            let growth = rate.operated(Operator::Add, &plain(Expr::int(1)))?;
            let discounted = |(flow, period): (&Traced, i64)| {
                flow.operated(Operator::Multiply, &growth.pow(&plain(Expr::int(-period)))?)
            };
            let worth = sum(&flows.iter().zip(0..).map(discounted).collect::<Result<Vec<_>>>()?)?;
            let is_valid = node(Head::Relation(Relation::Greater), [&growth.tree, &Expr::int(0)]);
            Traced::either(is_valid, worth.clone(), Traced { tree: Expr::undefined(), ..worth })
        }
        (_, Some(Meaning::Fold(kind)), terms) => match kind {
            Fold::Sum => sum(terms),
            Fold::Product => fold(terms, &|a, b| a.operated(Operator::Multiply, b)),
            Fold::Mean => {
                sum(terms)?.operated(Operator::Divide, &plain(Expr::int(terms.len() as i64)))
            }
            Fold::Min => fold(terms, &|a, b| a.joined(Head::Min, b)),
            Fold::Max => fold(terms, &|a, b| a.joined(Head::Max, b)),
        },
        (_, Some(Meaning::Bounded(_)), [others @ .., last]) => {
            let trees = others.iter().map(Traced::number).chain([Ok(last.tree.clone())]);
            let head = Head::Named(Symbol::new(word.doc.name()));
            Ok(Traced {
                tree: Expr::written(head, trees.collect::<Result<_>>()?),
                unit: last.unit.clone(),
            })
        }
        _ => Err(untraceable()),
    }
}
