//! Finds a function's formula by running it once on a placeholder. Each word that meets a
//! placeholder is recorded, and leaves another. A word that can't be recorded ends the trace.

use std::collections::HashMap;

use super::super::probe::Probe;
use crate::engine::analysis::traced::{Expression, Id, Node};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real};
use crate::engine::settings::Angle;
use crate::engine::state::State;
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::Value;
use crate::engine::vm::{Machine, Moment, Observer, Run, Word};

const MAX_STEPS: usize = 2000;
const MAX_WHOLE_EXPONENT: f64 = 1e6;
/// Words that move values or call blocks, and never look at a number.
const MOVERS: &str = ": \\ $ OVER NIP TUCK PICK ROT REVROT ROLL CALL DIP IF WHEN TIMES FOR WHILE";

pub fn trace(
    m: &mut Machine,
    probe: &Probe,
    unit: &Unit,
    digits: u32,
) -> Result<Option<Expression>> {
    let (function, mut state) = probe.parts();
    // Constants must serve at any precision that the search comes to.
    (state.settings.exact_reals, state.settings.precision) = (true, 2 * digits + 60);
    let (depth, angle) = (state.deque.len(), state.settings.angle);
    let mut tracer = Tracer { expression: Expression::default(), terms: HashMap::new(), angle };
    let id = tracer.expression.push(Node::Variable);
    state.push(tracer.placeholder(Term { id, unit: unit.clone() })?)?;
    let outcome =
        Machine::new(m.language, &mut state, &mut *m.host).observed_by(&mut tracer).call(function);
    m.context().poll()?;
    if outcome.is_err() || state.deque.len() != depth + 1 {
        return Ok(None);
    }
    Ok(tracer.term(state.deque.peek(0)?).ok().map(|result| tracer.expression.ending_at(result.id)))
}

/// A step, and the unit of its value.
#[derive(Clone)]
struct Term {
    id: Id,
    unit: Unit,
}

struct Tracer {
    expression: Expression,
    /// A placeholder is a text, known by its address. It is kept, so that no other takes that.
    terms: HashMap<usize, (Value, Term)>,
    angle: Angle,
}

fn untraceable() -> Error {
    // No TRY may catch it.
    Error::quit()
}

impl Observer for Tracer {
    fn depth(&self) -> usize {
        usize::MAX
    }

    fn before(&mut self, _: Moment, _: &mut State) -> Result<()> {
        Ok(())
    }

    fn stand_in(&mut self, word: &'static Word, state: &mut State) -> Result<bool> {
        let (name, count) = (word.doc.name(), word.run.operands());
        if MOVERS.split(' ').any(|mover| mover == name) {
            return Ok(false);
        }
        let operands = state.deque.top(count)?;
        if !operands.iter().any(|operand| self.depends(operand)) {
            return if matches!(word.run, Run::Direct(..)) {
                Err(untraceable())
            } else {
                Ok(false)
            };
        }
        let result = self.record(name, operands).map_err(|_| untraceable())?;
        state.replace(count, [self.placeholder(result)?]).map(|()| true)
    }
}

impl Tracer {
    fn placeholder(&mut self, term: Term) -> Result<Value> {
        let value = Value::text("the unknown of a function that is being traced")?;
        let (Value::Text(text), ..MAX_STEPS) = (&value, self.expression.last()) else {
            return Err(untraceable());
        };
        self.terms.insert(text.address(), (value.clone(), term));
        Ok(value)
    }

    fn known(&self, value: &Value) -> Option<&Term> {
        let Value::Text(text) = value else { return None };
        self.terms.get(&text.address()).map(|(_, term)| term)
    }

    fn depends(&self, value: &Value) -> bool {
        self.known(value).is_some()
            || value.as_list().is_ok_and(|list| list.iter().any(|item| self.depends(item)))
    }

    fn term(&mut self, value: &Value) -> Result<Term> {
        match (self.known(value), value) {
            (Some(term), _) => Ok(term.clone()),
            (None, Value::Number(_) | Value::Quantity(_)) => self.constant(&*value.quantity()?),
            _ => Err(untraceable()),
        }
    }

    fn constant(&mut self, quantity: &Quantity) -> Result<Term> {
        let real = quantity.number.as_real().ok_or_else(untraceable)?;
        real.check_finite()?;
        Ok(Term { id: self.push(Node::Constant(real.clone())), unit: quantity.unit.clone() })
    }

    fn push(&mut self, node: Node) -> Id {
        self.expression.push(node)
    }

    fn int(&mut self, value: i64) -> Id {
        self.push(Node::Constant(value.into()))
    }

    /// A step's value as a multiple of a quantity, which units of its operands came to.
    fn times(&mut self, node: Node, scale: &Quantity) -> Result<Term> {
        let id = self.push(node);
        if scale
            .number
            .as_real()
            .is_some_and(|real| real.is_rational() && real.total_cmp(&Real::ONE).is_eq())
        {
            return Ok(Term { id, unit: scale.unit.clone() });
        }
        let Term { id: factor, unit } = self.constant(scale)?;
        Ok(Term { id: self.push(Node::Mul(id, factor)), unit })
    }

    fn in_unit(&mut self, term: &Term, unit: &Unit) -> Result<Id> {
        let (from, to) = (one(&term.unit)?, one(unit)?);
        let scale = to.with(from.number_in(unit, &exact())?);
        let node = self.expression.nodes()[term.id].clone();
        if term.unit == *unit { Ok(term.id) } else { self.times(node, &scale).map(|term| term.id) }
    }

    fn record(&mut self, name: &str, operands: &[Value]) -> Result<Term> {
        match (name, operands) {
            ("SUM" | "MIN" | "MAX", [list]) => {
                let items = list.as_list()?.iter().map(|item| self.term(item)).collect::<Vec<_>>();
                let name = if name == "SUM" { "+" } else { name };
                items
                    .into_iter()
                    .reduce(|a, b| self.binary(name, &a?, &b?))
                    .ok_or_else(untraceable)?
            }
            ("POLYVAL", [coefficients, x]) => {
                let x = self.term(x)?;
                let terms =
                    coefficients.as_list()?.iter().map(|item| self.term(item)).collect::<Vec<_>>();
                let sum = terms.into_iter().reduce(|sum, next| {
                    let product = self.binary("*", &sum?, &x)?;
                    self.binary("+", &product, &next?)
                });
                sum.ok_or_else(untraceable)?
            }
            ("**", [base, exponent]) if !self.depends(exponent) => {
                let base = self.term(base)?;
                self.power(&base, exponent.real()?)
            }
            (_, [a]) => {
                let a = self.term(a)?;
                self.unary(name, &a)
            }
            (_, [a, b]) => {
                let (a, b) = (self.term(a)?, self.term(b)?);
                self.binary(name, &a, &b)
            }
            _ => Err(untraceable()),
        }
    }

    fn power(&mut self, base: &Term, exponent: &Real) -> Result<Term> {
        let size = if exponent.is_negative() { exponent.neg() } else { exponent.clone() };
        let scale = one(&base.unit)?.pow(&Number::from(size.clone()).into(), &exact())?;
        let whole = size.to_f64();
        let is_whole = (1.0..MAX_WHOLE_EXPONENT).contains(&whole)
            && size.try_total_cmp(&(whole as i64).into(), &exact())?.is_eq();
        let node = match is_whole {
            true => Node::Power(base.id, whole as u32),
            false if size.is_zero() => Node::Constant(Real::ONE),
            false => Node::RealPower(base.id, self.push(Node::Constant(size))),
        };
        let power = self.times(node, &scale)?;
        if exponent.is_negative() { self.unary("/'", &power) } else { Ok(power) }
    }

    fn binary(&mut self, name: &str, a: &Term, b: &Term) -> Result<Term> {
        let (of_a, of_b, cx) = (one(&a.unit)?, one(&b.unit)?, &exact());
        match name {
            "*" => return self.times(Node::Mul(a.id, b.id), &of_a.mul(&of_b, cx)?),
            "/" => return self.times(Node::Div(a.id, b.id), &of_a.div(&of_b, cx)?),
            "**" if self.is_no_base(a.id) => return Err(untraceable()),
            "**" => {
                let logarithm = self.unary("LN", a)?;
                let product = self.binary("*", &logarithm, b)?;
                return self.unary("EXP", &product);
            }
            _ => {}
        }
        let (unit, b, a) = (a.unit.clone(), self.in_unit(b, &a.unit)?, a.id);
        let node = match name {
            "+" => Node::Add(a, b),
            "-" => Node::Sub(a, b),
            "MIN" | "MAX" => {
                let (sum, gap) = (self.push(Node::Add(a, b)), self.push(Node::Sub(a, b)));
                let gap = self.push(Node::Abs(gap));
                let twice = if name == "MAX" { Node::Add(sum, gap) } else { Node::Sub(sum, gap) };
                Node::Div(self.push(twice), self.int(2))
            }
            "HYPOT" => {
                let (a, b) = (self.push(Node::Power(a, 2)), self.push(Node::Power(b, 2)));
                Node::Sqrt(self.push(Node::Add(a, b)))
            }
            _ => return Err(untraceable()),
        };
        Ok(Term { id: self.push(node), unit })
    }

    /// A power of a constant that is not positive has no logarithm to go through.
    fn is_no_base(&self, id: Id) -> bool {
        matches!(&self.expression.nodes()[id], Node::Constant(base) if base.is_zero() || base.is_negative())
    }

    fn unary(&mut self, name: &str, a: &Term) -> Result<Term> {
        let (unit, cx) = (one(&a.unit)?, &exact());
        match name {
            "'" => {
                let minus = self.int(-1);
                self.times(Node::Mul(a.id, minus), &unit)
            }
            "/'" => {
                let top = self.int(1);
                self.times(Node::Div(top, a.id), &one(&Unit::none())?.div(&unit, cx)?)
            }
            "|" => self.times(Node::Abs(a.id), &unit),
            "SQ" => self.power(a, &Real::int(2)),
            "SQRT" => {
                self.times(Node::Sqrt(a.id), &unit.root(Value::int(2).quantity()?.as_ref(), cx)?)
            }
            "FLOAT" => Ok(a.clone()),
            _ if a.unit.is_none() => {
                let node = self.function(name, a.id)?;
                Ok(Term { id: self.push(node), unit: Unit::none() })
            }
            _ => Err(untraceable()),
        }
    }

    /// A function of a plain number.
    fn function(&mut self, name: &str, x: Id) -> Result<Node> {
        use Node::*;
        Ok(match name {
            "EXP" => Exp(x),
            "LN" => Ln(x),
            "LOG" | "LOG2" => {
                let base = self.int(if name == "LOG" { 10 } else { 2 });
                Div(self.push(Ln(x)), self.push(Ln(base)))
            }
            "SIN" | "COS" | "TAN" => {
                let x = self.radian().map_or(x, |radian| self.push(Div(x, radian)));
                match name {
                    "SIN" => Sin(x),
                    "COS" => Cos(x),
                    _ => Div(self.push(Sin(x)), self.push(Cos(x))),
                }
            }
            "ATAN" | "ASIN" | "ACOS" => {
                let angle = if name == "ATAN" { Atan(x) } else { self.arc(x, name == "ACOS") };
                match self.radian() {
                    Some(radian) => Mul(self.push(angle), radian),
                    None => angle,
                }
            }
            "SINH" | "COSH" => {
                let (zero, up) = (self.int(0), self.push(Exp(x)));
                let minus = self.push(Sub(zero, x));
                let down = self.push(Exp(minus));
                Div(
                    self.push(if name == "SINH" { Sub(up, down) } else { Add(up, down) }),
                    self.int(2),
                )
            }
            "TANH" => {
                let (one, two, twice) = (self.int(1), self.int(2), self.push(Add(x, x)));
                let grown = self.push(Exp(twice));
                let sum = self.push(Add(grown, one));
                Sub(one, self.push(Div(two, sum)))
            }
            _ => return Err(untraceable()),
        })
    }

    /// asin x = 2 atan(x / (1 + √(1 - x²))), and acos x is a right angle less that.
    fn arc(&mut self, x: Id, is_cosine: bool) -> Node {
        use Node::*;
        let (one, two, square) = (self.int(1), self.int(2), self.push(Power(x, 2)));
        let rest = self.push(Sub(one, square));
        let root = self.push(Sqrt(rest));
        let sum = self.push(Add(one, root));
        let ratio = self.push(Div(x, sum));
        let mut half = self.push(Atan(ratio));
        if is_cosine {
            let eighth_turn = self.push(Atan(one));
            half = self.push(Sub(eighth_turn, half));
        }
        Mul(half, two)
    }

    /// A radian in the angle unit in force, unless that is the radian.
    fn radian(&mut self) -> Option<Id> {
        let turn = match self.angle {
            Angle::Radians => return None,
            Angle::Degrees => 360,
            Angle::Gradians => 400,
            Angle::Turns => 1,
        };
        let (turn, pi) = (self.int(turn), self.push(Node::Pi));
        let two_pi = self.push(Node::Add(pi, pi));
        Some(self.push(Node::Div(turn, two_pi)))
    }
}

/// The context in which units are combined.
fn exact() -> Context<'static> {
    let mut cx = with_digits(100);
    cx.settings.exact_reals = true;
    cx
}

/// One of a unit. A scale whose zero is not nothing can't be traced.
fn one(unit: &Unit) -> Result<Quantity> {
    let one = Quantity::new(Real::ONE.into(), unit.clone(), &exact())?;
    one.require_true_zero("").map(|()| one)
}
