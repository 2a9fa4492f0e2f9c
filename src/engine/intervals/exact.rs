//! The exact value of a function at one number, and the bounds on a curve that come from such values.

use malachite::Rational;

use super::evaluator::Evaluator;
use super::interval::{Interval, OUT_OF_RANGE};
use super::node::{Curve, Id, Node};
use crate::engine::error::{Cause, ErrorKind, Result};
use crate::engine::number::{Real, elementary};

/// A curve is computed only at arguments within this size of 1.
const MAX_CURVE_SIZE: i64 = 2000;

/// Whether a function's value there would take too many bits to tell from its value at zero.
fn is_minute(x: &Real) -> bool {
    !x.is_zero() && x.log2() < -65536.0
}

/// Sets a failure of exact arithmetic, which only leaves a doubt, apart from a stop.
fn attempted<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

impl Evaluator<'_> {
    /// Bounds on a curve, from its values at the ends of x.
    pub fn curve(
        &self,
        curve: &'static Curve,
        x: &Interval,
        parameters: &[Id],
        bits: u64,
    ) -> Result<Interval> {
        if let Some(bounds) = curve.bounds {
            return Ok(bounds(x, bits));
        }
        let at = |x: Interval| {
            let is_far = x.is_positive() && x.max_size() > 0.0;
            let limit = Interval::point(if is_far { 1.0 - curve.start } else { curve.start });
            match x.to_rational() {
                _ if !x.is_positive() || !x.is_bounded() => Ok(limit),
                Some(place) if x.max_size().abs() <= MAX_CURVE_SIZE as f64 => {
                    self.curve_at(curve, place, parameters, bits)
                }
                _ => {
                    let edge =
                        Rational::from(1) << if is_far { MAX_CURVE_SIZE } else { -MAX_CURVE_SIZE };
                    Ok(self.curve_at(curve, edge, parameters, bits)?.hull(&limit))
                }
            }
        };
        Ok(at(x.low())?.hull(&at(x.high())?))
    }

    fn curve_at(
        &self,
        curve: &'static Curve,
        x: Rational,
        parameters: &[Id],
        bits: u64,
    ) -> Result<Interval> {
        let (key, any) = ((curve, x, parameters.to_vec(), bits), Interval::between(0.0, 1.0));
        if let Some(known) = self.curves.borrow().get(&key) {
            return Ok(known.clone());
        }
        let Some(operands) = self.curve_operands(Real::from_rational(key.1.clone()), parameters)?
        else {
            return Ok(any);
        };
        self.spend_on_functions(10 * operands.len(), bits.max(96));
        let y = match (curve.exact)(&operands, &self.cx)
            .and_then(|y| Interval::around(&y, bits, &self.cx))
        {
            Ok(y) => y.widened(bits, bits).intersection(&any),
            // Only a thin tail fails so.
            Err(error) if error.cause() == Some(&Cause::OutOfRange) => {
                Some(Interval::ZERO.hull(&Interval::power_of_two((-1.05 * OUT_OF_RANGE) as i64)))
            }
            failure => attempted(failure)?,
        };
        Ok(self.curves.borrow_mut().entry(key).or_insert(y.unwrap_or(any)).clone())
    }

    fn curve_operands(&self, x: Real, parameters: &[Id]) -> Result<Option<Vec<Real>>> {
        let parameters = parameters.iter().map(|&parameter| self.exact(parameter, &Real::ZERO));
        [Ok(Some(x))].into_iter().chain(parameters).collect()
    }

    pub fn exact_curve(&self, curve: &Curve, x: Real, parameters: &[Id]) -> Result<Option<Real>> {
        let operands = self.curve_operands(x, parameters)?;
        Ok(operands.map(|it| attempted((curve.exact)(&it, &self.cx))).transpose()?.flatten())
    }

    /// The exact value of a smooth function, unless exact arithmetic can't vouch for it.
    pub fn exact(&self, function: Id, x: &Real) -> Result<Option<Real>> {
        let (program, mut values) = (self.program(function), Vec::<Option<Real>>::new());
        for step in &program.steps {
            self.cx.poll()?;
            self.spend(6, 64);
            let node = self.tape.node(step.id);
            let is_needed = |index: usize| index != 1 || !matches!(node, Node::Curve(..));
            let places = step.operands.iter().enumerate().filter(|(index, _)| is_needed(*index));
            let operands: Option<Vec<_>> =
                places.map(|(_, place)| values[*place].clone()).collect();
            let value = operands.and_then(|operands| self.exact_step(node, &operands, x));
            values.push(value.map(attempted).transpose()?.flatten().filter(Real::is_exact));
        }
        Ok(values.pop().flatten())
    }

    fn exact_step(&self, node: &Node, operands: &[Real], x: &Real) -> Option<Result<Real>> {
        let (cx, fraction) = (&self.cx, |x: &Rational| Real::from_rational(x.clone()));
        let first = || cx.real(&operands[0]);
        let value = match node {
            Node::Variable => cx.real(x),
            Node::Constant(index) => cx.real(self.tape.constant_at(*index)),
            Node::Sum(constant, terms) => {
                let terms = terms.iter().zip(operands);
                terms.fold(cx.real(&fraction(constant)), |sum, ((_, factor), term)| {
                    sum + cx.real(term) * &fraction(factor)
                })
            }
            Node::Product(..) => first() * &operands[1],
            Node::Power(_, exponent) => first().pow(i64::from(*exponent)),
            Node::Reciprocal(..) => cx.real(1) / first(),
            Node::RealPower(..) => first().pow(&operands[1]),
            Node::Exp(_) | Node::Sin(_) | Node::Cos(_) if is_minute(&operands[0]) => return None,
            Node::Exp(_) => first().exp(),
            Node::Ln(_) => first().ln(),
            Node::Sin(_) => first().apply(elementary::sin),
            Node::Cos(_) => first().apply(elementary::cos),
            Node::Curve(curve, _) => cx.real((curve.exact)(operands, cx)),
            Node::Undefined | Node::Select(..) | Node::Floor(..) | Node::NotNegative(_) => {
                return None;
            }
        };
        Some(value.get())
    }
}
