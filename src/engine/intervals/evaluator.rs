//! Evaluating the functions of a tape on intervals, with as many terms of their series as are wanted.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use malachite::{Integer, Rational};

use super::bound::DOUBLE_BITS;
use super::interval::Interval;
use super::node::{Curve, Id, Node};
use super::series::{Series, Truncated};
use super::sign::Sign;
use super::tape::Tape;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::number::within_step;
use crate::engine::settings::Settings;

/// So many functions are kept ready for evaluation.
const MAX_PROGRAMS: usize = 256;

/// A context in which nothing is rounded, and angles are in radians.
pub fn exact_context(host: &dyn Host) -> Context<'_> {
    within_step(&Context::new(Settings { exact_reals: true, ..Settings::default() }, host))
}

/// What a function does over a stretch in which it has some value.
#[derive(Clone)]
pub struct Enclosure {
    /// Only the first, if it is rough.
    pub terms: Series,
    /// Whether it may have a pole, a corner or an edge of its domain there.
    pub is_rough: bool,
    /// Whether it may have no value in a part of the stretch.
    pub has_gaps: bool,
}

impl Enclosure {
    pub fn value(&self) -> &Interval {
        &self.terms[0]
    }
}

/// A step, and the places of its operands among the steps of one function.
pub(super) struct Step {
    pub id: Id,
    pub operands: Vec<usize>,
}

/// What a step has that is the same for every argument.
enum Fixed {
    Value(Option<Enclosure>),
    /// A sum's constant, and then its factors.
    Factors(Vec<Interval>),
    Nothing,
}

pub(super) struct Program {
    pub steps: Vec<Step>,
    /// By the bits of precision.
    fixed: RefCell<HashMap<u64, Rc<Vec<Fixed>>>>,
}

pub struct Evaluator<'a> {
    pub tape: Tape,
    /// For exact arithmetic.
    pub cx: Context<'a>,
    programs: RefCell<HashMap<Id, Rc<Program>>>,
    pub(super) curves: RefCell<HashMap<CurveCall, Interval>>,
    work: Cell<u64>,
}

/// A curve, its argument and parameters, and the bits of precision.
type CurveCall = (&'static Curve, Rational, Vec<Id>, u64);

impl<'a> Evaluator<'a> {
    pub fn new(tape: Tape, host: &'a dyn Host) -> Self {
        let (programs, curves, work) = Default::default();
        Self { tape, cx: exact_context(host), programs, curves, work }
    }

    /// The work so far, in units of about a nanosecond of an optimised build. It is counted, not
    /// timed, so that an answer is the same on every machine.
    pub fn work(&self) -> u64 {
        self.work.get() + 400 * self.tape.requests
    }

    /// Counts so many products of intervals.
    pub fn spend(&self, products: usize, bits: u64) {
        let each = if bits <= DOUBLE_BITS { 40 } else { 500 + bits * bits / 2000 };
        self.work.set(self.work.get() + products as u64 * each);
    }

    /// The same for elementary functions.
    pub fn spend_on_functions(&self, count: usize, bits: u64) {
        self.spend(count * if bits <= DOUBLE_BITS { 4 } else { 40 + bits as usize / 32 }, bits);
    }

    pub(super) fn program(&self, function: Id) -> Rc<Program> {
        let mut programs = self.programs.borrow_mut();
        if programs.len() > MAX_PROGRAMS {
            programs.clear();
        }
        Rc::clone(programs.entry(function).or_insert_with(|| {
            let ids = self.tape.steps_of(function, |_| true);
            self.spend(8 * ids.len(), DOUBLE_BITS);
            let place = |operand| ids.partition_point(|id| *id < operand);
            let operands = |id| self.tape.node(id).operands().into_iter().map(place).collect();
            let steps = ids.iter().map(|&id| Step { id, operands: operands(id) }).collect();
            Rc::new(Program { steps, fixed: RefCell::default() })
        }))
    }

    fn fixed(&self, program: &Program, bits: u64) -> Result<Rc<Vec<Fixed>>> {
        if let Some(fixed) = program.fixed.borrow().get(&bits) {
            return Ok(Rc::clone(fixed));
        }
        let (mut all, mut values) = (Vec::new(), Vec::new());
        for step in &program.steps {
            let mut fixed = match self.tape.node(step.id) {
                Node::Sum(constant, terms) => {
                    let factors = std::iter::once(constant).chain(terms.iter().map(|term| &term.1));
                    self.spend(2 + 2 * terms.len(), bits.max(64));
                    Fixed::Factors(factors.map(|x| Interval::of_rational(x, bits)).collect())
                }
                _ => Fixed::Nothing,
            };
            values.push(None);
            if !self.tape.varies(step.id) {
                let value = self.step(step, &fixed, &values, Truncated { order: 0, bits })?;
                values[all.len()] = value.clone();
                fixed = Fixed::Value(value);
            }
            all.push(fixed);
        }
        Ok(Rc::clone(program.fixed.borrow_mut().entry(bits).or_insert(Rc::new(all))))
    }

    /// `None` if the function has no value anywhere in x.
    pub fn range(&self, function: Id, x: &Interval, bits: u64) -> Result<Option<Interval>> {
        let enclosure = self.over(function, std::slice::from_ref(x), 0, bits, &[])?;
        Ok(enclosure.map(|mut enclosure| enclosure.terms.swap_remove(0)))
    }

    /// The terms up to `order`. `None` unless the function is smooth throughout x.
    pub fn series(
        &self,
        function: Id,
        x: &Interval,
        order: usize,
        bits: u64,
    ) -> Result<Option<Series>> {
        let enclosure = self.over(function, &[x.clone(), Interval::ONE], order, bits, &[])?;
        Ok(enclosure.filter(|enclosure| !enclosure.is_rough).map(|enclosure| enclosure.terms))
    }

    /// The function of a series, given some steps that are known to be zero.
    pub fn over(
        &self,
        function: Id,
        x: &[Interval],
        order: usize,
        bits: u64,
        zeros: &[Id],
    ) -> Result<Option<Enclosure>> {
        self.cx.poll()?;
        let program = self.program(function);
        let mut values = Vec::with_capacity(program.steps.len());
        for (step, fixed) in program.steps.iter().zip(self.fixed(&program, bits)?.iter()) {
            let mut value = match (fixed, self.tape.node(step.id)) {
                (Fixed::Value(value), _) => value.clone(),
                (_, Node::Variable) => {
                    let terms = x[..x.len().min(order + 1)].to_vec();
                    Some(Enclosure { terms, is_rough: false, has_gaps: false })
                }
                _ => self.step(step, fixed, &values, Truncated { order, bits })?,
            };
            if let Some(value) = &mut value
                && zeros.iter().any(|&zero| self.tape.ratio(step.id, zero).is_some())
            {
                value.terms[0] = Interval::ZERO;
            }
            values.push(value);
        }
        let mut value = values.pop().flatten();
        if let Some(value) = value.as_mut().filter(|value| !value.is_rough) {
            value.terms.resize(order + 1, Interval::ZERO);
        }
        Ok(value)
    }

    fn step(
        &self,
        step: &Step,
        fixed: &Fixed,
        values: &[Option<Enclosure>],
        arithmetic: Truncated,
    ) -> Result<Option<Enclosure>> {
        let (node, bits) = (self.tape.node(step.id), arithmetic.bits);
        let value_of = |index: usize| values[step.operands[index]].as_ref();
        let smooth = |terms| Enclosure { terms, is_rough: false, has_gaps: false };
        match node {
            Node::Undefined => return Ok(None),
            Node::Constant(index) => {
                self.spend_on_functions(1, bits.max(64));
                let value = Interval::around(self.tape.constant_at(*index), bits, &self.cx)?;
                return Ok(Some(smooth(vec![value])));
            }
            Node::Select(..) => return Ok(selected(value_of(0), [1, 2, 3].map(value_of))),
            _ => {}
        }
        let needed = if matches!(node, Node::Curve(..)) { 1 } else { step.operands.len() };
        let (mut is_rough, mut has_gaps) = (false, false);
        for index in 0..needed {
            let Some(operand) = value_of(index) else { return Ok(None) };
            (is_rough, has_gaps) = (is_rough | operand.is_rough, has_gaps | operand.has_gaps);
        }
        let side = match node {
            Node::Reciprocal(_, sign) => Some(*sign),
            Node::Ln(_) | Node::RealPower(..) => Some(Sign::Positive),
            _ => None,
        };
        let mut clipped = None;
        if let (Some(side), Some(x)) = (side, side.and_then(|_| value_of(0)).map(Enclosure::value))
            && x.sign() != Some(side)
        {
            let touches = matches!(node, Node::RealPower(..)) && x.has_zero();
            let Some(part) = x.part_with(side).or(touches.then_some(Interval::ZERO)) else {
                return Ok(None);
            };
            (clipped, is_rough) = (Some([part]), true);
        }
        is_rough |= match node {
            Node::Curve(..) => value_of(1).is_none_or(|slope| slope.is_rough),
            _ => matches!(node, Node::Floor(..) | Node::NotNegative(_)),
        };
        let arithmetic = Truncated { order: if is_rough { 0 } else { arithmetic.order }, bits };
        let operand = |index: usize| match (&clipped, value_of(index)) {
            (Some(part), _) if index == 0 => &part[..],
            (_, Some(value)) => &value.terms[..value.terms.len().min(arithmetic.order + 1)],
            (_, None) => &[],
        };
        let terms = self.terms(step, fixed, &operand, arithmetic)?;
        Ok(terms.map(|terms| Enclosure { terms, is_rough, has_gaps }))
    }

    /// The series of a step whose operands are within its domain.
    fn terms<'s>(
        &self,
        step: &Step,
        fixed: &Fixed,
        operand: &impl Fn(usize) -> &'s [Interval],
        arithmetic: Truncated,
    ) -> Result<Option<Series>> {
        let Truncated { order, bits } = arithmetic;
        let a = if step.operands.is_empty() { &[] } else { operand(0) };
        let convolution = |length: usize| length * (2 * order + 3 - length) / 2;
        let function = |count: usize| {
            self.spend_on_functions(count, bits);
            self.spend(count * convolution(a.len()), bits);
        };
        self.spend(2, DOUBLE_BITS);
        Ok(Some(match (self.tape.node(step.id), fixed) {
            (Node::Sum(..), Fixed::Factors(factors)) => {
                let mut sum = vec![factors[0].clone()];
                for (index, factor) in factors[1..].iter().enumerate() {
                    arithmetic.accumulate(&mut sum, factor, operand(index));
                    self.spend(operand(index).len(), bits);
                }
                sum
            }
            (Node::Product(..), _) => {
                self.spend(convolution(a.len().min(operand(1).len())), bits);
                arithmetic.product(a, operand(1))
            }
            (Node::Power(_, exponent), _) => {
                let length = (a.len() - 1).saturating_mul(*exponent as usize).min(order) + 1;
                self.spend((2 + length * length / 2) * exponent.ilog2() as usize, bits);
                arithmetic.power(a, *exponent)
            }
            (Node::Reciprocal(..), _) => {
                self.spend(2 + convolution(a.len()), bits);
                arithmetic.quotient(&[Interval::ONE], a)
            }
            (Node::RealPower(..), _) => {
                function(2);
                arithmetic.real_power(a, &operand(1)[0])
            }
            (Node::Exp(_), _) => {
                function(1);
                arithmetic.exp(a)
            }
            (Node::Ln(_), _) => {
                function(1);
                arithmetic.ln(a)
            }
            (node @ (Node::Sin(_) | Node::Cos(_)), _) => {
                function(2);
                let (sin, cos) = arithmetic.sin_cos(a);
                if matches!(node, Node::Sin(_)) { sin } else { cos }
            }
            (Node::Curve(curve, operands), _) => {
                function(1);
                // Across a narrow operand, its slope saves a second costly value.
                let slope =
                    operand(1).first().filter(|it| it.is_bounded() && a[0].is_sharp(bits - 24));
                let at = |x: &Interval| self.curve(curve, x, &operands[2..], bits);
                let value = match slope {
                    Some(slope) => {
                        let way = Interval::ZERO.hull(&a[0].width());
                        at(&a[0].low())?.add(&slope.mul(&way, DOUBLE_BITS), bits)
                    }
                    None => at(&a[0])?,
                };
                arithmetic
                    .integral(value, &arithmetic.product(operand(1), &arithmetic.derivative(a)))
            }
            (Node::Floor(_, limits), _) => {
                let whole = |x: Option<Integer>, otherwise: Interval| {
                    x.map_or(otherwise, |x| Interval::of_rational(&x.into(), bits))
                };
                let rough = a[0].sub(&Interval::between(0.0, 1.0), bits);
                let low = whole(a[0].low().floor_of_high(), rough.low());
                let floors = low.hull(&whole(a[0].floor_of_high(), rough.high()));
                let least = whole(limits[0].clone(), Interval::EVERYTHING.low());
                let allowed = least.hull(&whole(limits[1].clone(), Interval::EVERYTHING.high()));
                self.spend(4, bits.max(64));
                return Ok(floors.intersection(&allowed).map(|floors| vec![floors]));
            }
            (Node::NotNegative(_), _) => vec![a[0].abs()],
            _ => return Ok(None),
        }))
    }
}

/// All that the arms may be that a test allows.
fn selected(test: Option<&Enclosure>, arms: [Option<&Enclosure>; 3]) -> Option<Enclosure> {
    let (test, mut hull) = (test?, None::<Interval>);
    let mut has_gaps = test.has_gaps;
    for (_, arm) in Sign::ALL.into_iter().zip(arms).filter(|(sign, _)| test.value().admits(*sign)) {
        has_gaps |= arm.is_none_or(|arm| arm.has_gaps);
        if let Some(value) = arm.map(Enclosure::value) {
            hull = Some(hull.map_or(value.clone(), |hull| hull.hull(value)));
        }
    }
    Some(Enclosure { terms: vec![hull?], is_rough: true, has_gaps })
}
