//! The operands of a solver: a function, and a range whose ends may have units or be infinite.

use super::probe::Probe;
use super::trace::trace;
use crate::engine::analysis::proved::Compiled;
use crate::engine::analysis::{Place, REACH, Range};
use crate::engine::error::{Error, Result};
use crate::engine::guard::{numerical, settle, with_digits, working_digits};
use crate::engine::intervals::exact_context;
use crate::engine::number::{Number, Real};
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::Machine;

/// A trace is compared with the function so many thousandths of the way along the range.
const CHECKS: [i64; 3] = [137, 523, 911];
/// Where the two differ, the function is run again with so many more digits.
const RECHECK_DIGITS: u32 = 300;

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

    /// The ends in order, each exact or an infinite double.
    pub fn exact_ends(&self, m: &Machine) -> Result<[Real; 2]> {
        let cx = &exact_context(&*m.host);
        let end = |end: &Option<Place>, far| {
            end.as_ref().map_or(Ok(Real::double(far)), |end| end.exact_value(cx))
        };
        Ok([end(&self.range.low, f64::NEG_INFINITY)?, end(&self.range.high, f64::INFINITY)?])
    }

    /// The same, with an infinite one put ten to this power beyond zero or the other end.
    pub fn ends_within(&self, exponent: i64, m: &Machine) -> Result<[Real; 2]> {
        let ends = self.range.within(exponent, &with_digits(self.digits))?;
        let [low, high] = ends.map(|end| end.exact_value(&exact_context(&*m.host)));
        Ok([low?, high?])
    }

    pub fn compiled(&mut self, m: &mut Machine) -> Result<Option<Compiled>> {
        let cx = &with_digits(self.digits + 40);
        let [low, high] = self.range.within(1, cx)?.map(|end| end.value(cx));
        compiled(m, &mut self.probe, &self.unit, [low?, high?], self.digits)
    }

    /// A place as a result.
    pub fn value(&self, x: &Real, m: &Machine) -> Result<Value> {
        let cx = &m.context();
        Ok(Quantity::new(settle(&Number::from(x.clone()), cx)?, self.unit.clone(), cx)?.into())
    }
}

/// A function's formula, if it is made of steps that can be evaluated on intervals, and agrees with
/// the function between two places. The probe's results are then in the formula's unit. Among
/// nested solvers, all that would cost too much.
pub fn compiled(
    m: &mut Machine,
    probe: &mut Probe,
    unit: &Unit,
    [low, high]: [Real; 2],
    digits: u32,
) -> Result<Option<Compiled>> {
    let x = Symbol::new("x");
    let term = if m.is_reentered() { None } else { trace(m, probe, x, unit, digits)? };
    let Some(term) = term else { return Ok(None) };
    let meanings = |name: Symbol| m.language.dictionary.find(name.text())?.meaning;
    let Some(function) = Compiled::with_words(&term.tree, x, &meanings, &m.context())? else {
        return Ok(None);
    };
    let (digits, mut checked) = (digits + 40, probe.clone().in_unit(&term.unit));
    let cx = &with_digits(digits);
    for share in CHECKS {
        let x = low.add(&high.sub(&low, cx)?.mul(&Real::from_decimal(share, 3), cx)?, cx)?;
        let mut at = |m: &mut Machine, digits| {
            Ok::<_, Error>(match checked.sample_at(m, &x, digits)? {
                Err(error) if !error.is_catchable() => None,
                y => Some(y.ok().and_then(|y| y.as_real().cloned())),
            })
        };
        let Some(y) = at(m, digits)? else { continue };
        if function.agrees_at(&x, y.as_ref(), &m.context())? {
            continue;
        }
        // The formula may keep digits that the function loses.
        let Some(finer) = at(m, digits + RECHECK_DIGITS)? else { continue };
        let is_noise = |finer: &Real| {
            (finer.is_zero() && !finer.is_exact())
                || y.as_ref().is_some_and(|y| finer.log2() < y.log2() - 100.0)
        };
        if !finer.as_ref().is_some_and(is_noise)
            && !function.agrees_at(&x, finer.as_ref(), &m.context())?
        {
            return Ok(None);
        }
    }
    *probe = checked;
    Ok(Some(function))
}
