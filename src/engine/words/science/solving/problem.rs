//! The operands of a solver: a function, and a range whose ends may have units or be infinite.

use super::super::probe::Probe;
use super::trace::trace;
use crate::engine::analysis::traced::{self, Expression};
use crate::engine::analysis::{Place, REACH, Range};
use crate::engine::error::{Error, Result};
use crate::engine::guard::{numerical, settle, with_digits, working_digits};
use crate::engine::number::{Number, Real};
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::Value;
use crate::engine::vm::Machine;
use crate::engine::warning::{Cause, Warning};

/// A trace is compared with the function so many thousandths of the way along the range.
const CHECKS: [i64; 3] = [137, 523, 911];

pub struct Problem {
    pub probe: Probe,
    /// The digits that are wanted.
    pub digits: u32,
    pub unit: Unit,
    /// The ends as they were given, in that unit. An infinite one is a double.
    pub ends: [Real; 2],
    pub range: Range,
    /// Whether the upper end was given first.
    pub is_reversed: bool,
}

/// 1 or -1 for an infinite value.
fn infinite_sign(value: &Value) -> Option<f64> {
    let real = value.real().ok().filter(|real| real.check_finite().is_err())?;
    Some(real.to_f64()).filter(|x| x.is_infinite()).map(f64::signum)
}

/// A place in this unit.
pub fn real_in(value: &Value, unit: &Unit, m: &Machine) -> Result<Real> {
    let cx = &m.context();
    let number = value.quantity()?.number_in(unit, cx)?;
    let real = number.as_real().ok_or_else(|| value.type_error("a real number"))?;
    real.check_finite()?;
    Ok(real.simplified(cx)?.into_owned())
}

impl Problem {
    /// Reads `f a b` from the deque.
    pub fn read(m: &mut Machine) -> Result<Self> {
        let (function, ends) = (m.callable(2)?, [m.peek(1)?.clone(), m.peek(0)?.clone()]);
        let first = ends.iter().find(|end| infinite_sign(end).is_none()).unwrap_or(&ends[0]);
        let unit = first.quantity()?.unit.clone();
        let [a, b] = ends.each_ref().map(|end| match infinite_sign(end) {
            Some(sign) => Ok(Real::double(sign * f64::INFINITY)),
            None => real_in(end, &unit, m),
        });
        Self::new(Probe::new(m, function, 3), unit, [a?, b?], m)
    }

    pub fn new(probe: Probe, unit: Unit, ends: [Real; 2], m: &Machine) -> Result<Self> {
        let (digits, cx) = (working_digits(&m.context()), &numerical(&m.context()));
        let [a, b] =
            ends.each_ref().map(|end| end.check_finite().ok().map(|()| Place::new(end, cx)));
        let (a, b) = (a.transpose()?, b.transpose()?);
        let is_reversed = match (&a, &b) {
            (Some(_), Some(_)) => ends[0].try_total_cmp(&ends[1], &m.context())?.is_gt(),
            (None, None) if ends[0].is_negative() == ends[1].is_negative() => {
                return Err(Error::wants("a range", "the same infinity at both ends"));
            }
            (None, _) => !ends[0].is_negative(),
            (_, None) => ends[1].is_negative(),
        };
        let range = if is_reversed { Range { low: b, high: a } } else { Range { low: a, high: b } };
        Ok(Self { probe: probe.with_unit(&unit), digits, unit, ends, range, is_reversed })
    }

    /// The lower end and the upper one, with an infinite one as far away as searches go.
    pub fn reach(&self) -> Result<[Place; 2]> {
        self.range.within(REACH, &with_digits(self.digits))
    }

    /// The ends in order, for a method that has only samples.
    pub fn finite_ends(&self, m: &Machine) -> Result<[Real; 2]> {
        if !self.range.is_finite() {
            let error = Error::failed("the search can't follow this function to an infinite end");
            return Err(error.with_hint("give finite ends"));
        }
        let [a, b] = self
            .ends
            .each_ref()
            .map(|end| end.as_operand(&m.context()).map(|end| end.into_owned()));
        Ok(if self.is_reversed { [b?, a?] } else { [a?, b?] })
    }

    /// The function's formula, if it is made of steps that can be evaluated on intervals. Among
    /// nested solvers, that would cost too much.
    pub fn expression(&self, m: &mut Machine) -> Result<Option<Expression>> {
        if m.is_reentered() {
            return Ok(None);
        }
        let Some(expression) = trace(m, &self.probe, &self.unit, self.digits)? else {
            return Ok(None);
        };
        let (cx, mut probe) = (&with_digits(self.digits + 40), self.probe.clone());
        let [low, high] = self.range.within(1, cx)?.map(|end| end.value(cx));
        let (low, high) = (low?, high?);
        for share in CHECKS {
            let x = low.add(&high.sub(&low, cx)?.mul(&Real::from_decimal(share, 3), cx)?, cx)?;
            if let Ok(y) = probe.sample_at(m, &x, self.digits + 40)?
                && !traced::agrees_at(&expression, &x, y.as_real(), &m.context())?
            {
                return Ok(None);
            }
        }
        Ok(Some(expression))
    }

    /// A place as a result.
    pub fn value(&self, x: &Real, m: &Machine) -> Result<Value> {
        let cx = &m.context();
        Ok(Quantity::new(settle(&Number::from(x.clone()), cx)?, self.unit.clone(), cx)?.into())
    }
}

/// Says that an answer rests on samples, between which something may lie.
pub fn warn_of_samples(m: &Machine, cause: Cause, missed: &str) {
    if !m.is_reentered() {
        let message =
            format!("found from samples of the function; {missed} between them may be missed");
        m.context().host.warn(Warning::new(cause, message));
    }
}
