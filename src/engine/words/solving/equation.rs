//! `SOLVEFOR`: the value of one variable that makes an equation true.

use super::outward::{exact_root, from_samples, proved, window};
use super::probe::Probe;
use super::problem::{Problem, compiled, real_in};
use super::remarks::warn_of_samples;
use super::roots::{is_root, snapped};
use crate::engine::analysis::caught;
use crate::engine::equations;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::guard::{with_digits, working_digits};
use crate::engine::number::Real;
use crate::engine::syntax::Equation;
use crate::engine::units::{self, Unit};
use crate::engine::value::{Percentage, Symbol, Value, is_name};
use crate::engine::vm::{Callable, Machine};
use crate::engine::warning::{Cause, Warning};

/// An unknown with no value yet may have one of these units, or that of another variable.
const LIKELY_UNITS: [&str; 7] = ["s", "m", "kg", "m/s", "A", "K", "mol"];
/// A solution that rearranging gave must agree with a root to so many digits. It may have been
/// rounded on the way, and a false one is not close.
const CHECKED_DIGITS: u32 = 7;
/// Without a proof, it is checked against a place so many bits beside it, where the residual must be
/// larger by half as many.
const NUDGE_BITS: f64 = 24.0;

struct Unknown {
    name: Symbol,
    present: Option<Value>,
    /// The equation's left side minus its right.
    residual: Probe,
    /// The values of the other variables.
    given: Vec<Value>,
}

pub fn solve_for(m: &mut Machine) -> Result<()> {
    let (equation, known, source) = match m.peek(1)? {
        own @ Value::Expression(_) => {
            (equations::of_value(own, m.state, m.language.signatures)?, None, Some(own))
        }
        other => {
            let (equation, known) =
                equations::find(other.as_text()?, m.state, m.language.signatures)?;
            (equation, known, equations::named(other.as_text()?.trim(), m.state))
        }
    };
    let conditions = source.and_then(Value::as_expression).map(|it| it.conditions.clone());
    let mut unknown = Unknown::read(m, &equation)?;
    let mut solutions = unknown.rearrange(m, &equation)?;
    if solutions.is_empty() {
        solutions = unknown.search(m)?;
    }
    for condition in conditions.iter().flat_map(Conditions::iter) {
        solutions.retain(|solution| !unknown.breaks(condition, solution, m));
    }
    let row = known.and_then(|known| known.variable(unknown.name));
    let is_percentage =
        matches!(unknown.present, Some(Value::Percentage(_))) || row.is_some_and(|row| row.percent);
    let unit = match &unknown.present {
        Some(Value::Quantity(present)) => Some(present.unit.clone()),
        _ => row.and_then(|row| row.unit.as_deref()).map(units::built_in),
    };
    let (name, cx) = (unknown.name, &m.context());
    let shaped = |value: &Value| match (value, &unit) {
        (Value::Number(_), _) if is_percentage => Percentage::of_fraction(value, cx),
        (Value::Quantity(quantity), Some(unit)) => {
            Ok(quantity.convert(unit, cx).map_or_else(|_| value.clone(), Value::from))
        }
        _ => Ok::<Value, Error>(value.clone()),
    };
    let Some(solution) = solutions.first().map(shaped).transpose()? else {
        let error = Error::failed(format!(
            "found no root: no real value of `{name}` makes the two sides equal"
        ));
        return Err(error.with_hint("check the other values, and their signs"));
    };
    if let Some(other) = solutions.get(1) {
        let is_mirror =
            solution.quantity()?.add(&*other.quantity()?, cx).is_ok_and(|sum| sum.number.is_zero());
        let other = shaped(other)?.abbreviated(&cx.settings, 40);
        let message =
            format!("another root is {other}; give `{name}` a value near it to get that one");
        cx.host.warn(Warning::new(
            if is_mirror { Cause::MirrorRoot } else { Cause::AnotherRoot },
            message,
        ));
    }
    m.state.replace(2, [solution.clone()])?;
    m.state.variables.set(name, solution);
    Ok(())
}

impl Unknown {
    fn read(m: &mut Machine, equation: &Equation) -> Result<Self> {
        let name = match m.peek(0)? {
            Value::Name(name) => *name,
            symbol if let Some(name) = symbol.as_symbol() => name,
            Value::Text(text) if is_name(text) => Symbol::new(text),
            other => return Err(other.type_error("the name of a variable, such as \"x\"")),
        };
        if !equation.has(name) {
            let error =
                Error::failed(format!("`{name}` is not a variable of `{}`", equation.text()));
            return Err(error.with_hint(
                "a name straight after a number may be a unit; put a `*` between them",
            ));
        }
        let others = equation.variables().into_iter().filter(|other| *other != name);
        let value = |name: &Symbol| m.state.variables.get(*name).cloned();
        let missing: Vec<_> = others.clone().filter(|other| value(other).is_none()).collect();
        if let [first, rest @ ..] = &missing[..] {
            let names =
                missing.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
            let error = Error::failed(format!(
                "{names} {} no value",
                if rest.is_empty() { "has" } else { "have" }
            ));
            return Err(error.with_hint(format!("`5 ={first}` gives it one")));
        }
        let (present, given) =
            (value(&name), others.filter_map(|other| value(&other)).collect::<Vec<_>>());
        let has_percentage = equation.text().contains('%')
            || given.iter().any(|value| matches!(value, Value::Percentage(_)));
        let residual = Callable::Block(equation.residual(name, has_percentage, &m.context())?);
        Ok(Self { name, present, given, residual: Probe::new(m, residual, 2) })
    }

    /// Whether a solution is one that an expression's condition excludes.
    fn breaks(&self, condition: &Expr, solution: &Value, m: &Machine) -> bool {
        let value =
            |name| if name == self.name { Some(solution) } else { m.state.variables.get(name) };
        let values =
            condition.symbols().into_iter().filter_map(|name| Some((name, value(name)?.clone())));
        let truth = condition.evaluate(&values.collect::<Vec<_>>(), &m.context());
        truth.and_then(|truth| truth.condition()).is_ok_and(|holds| !holds)
    }

    /// The solutions that undoing each operation gives, with the preferred one first.
    fn rearrange(&mut self, m: &mut Machine, equation: &Equation) -> Result<Vec<Value>> {
        let is_complex =
            |value: &Value| value.quantity().is_ok_and(|x| x.number.as_real().is_none());
        let mut solutions: Vec<Value> = Vec::new();
        let meanings = |name: Symbol| m.language.dictionary.find(name.text())?.meaning;
        for block in equation.rearranged(self.name, &meanings, &m.context())? {
            let Ok(value) = caught(self.residual.value_of(m, Callable::Block(block)))? else {
                continue;
            };
            let is_wanted = match value.quantity().map(|x| x.unit.clone()) {
                _ if is_complex(&value) => self.given.iter().any(is_complex),
                Ok(unit) => self.satisfies(m, &value, &unit)?,
                Err(_) => true,
            };
            solutions.extend(is_wanted.then_some(value));
        }
        if let [a, b] = &solutions[..] {
            let (a, b, cx) = (a.quantity(), b.quantity(), &m.context());
            let is_negative = |x: &Value| {
                x.quantity().is_ok_and(|x| x.number.as_real().is_some_and(Real::is_negative))
            };
            match a.and_then(|a| a.compare(&*b?, cx)) {
                Ok(order) if order.is_eq() => solutions.truncate(1),
                Ok(order) if order.is_lt() != self.present.as_ref().is_some_and(is_negative) => {
                    solutions.reverse()
                }
                _ => {}
            }
        }
        Ok(solutions)
    }

    fn satisfies(&self, m: &mut Machine, value: &Value, unit: &Unit) -> Result<bool> {
        let digits = 2 * working_digits(&m.context()) + 20;
        let (cx, mut probe) = (&with_digits(digits), self.residual.clone().with_unit(unit));
        let x = real_in(value, unit, m)?.as_operand(cx)?.into_owned();
        let ends = [x.mul(&Real::HALF, cx)?, x.add(&Real::ONE, cx)?];
        if let Some(function) = compiled(m, &mut probe, unit, ends, working_digits(&m.context()))?
            && is_root(m, &function, &real_in(value, unit, m)?, CHECKED_DIGITS)? == Some(false)
        {
            return Ok(false);
        }
        let Ok(y) = probe.sample_at(m, &x, digits)? else {
            // A value of another kind, such as a date, has no residual to measure.
            return Ok(self.given.iter().any(|value| value.quantity().is_err()));
        };
        let nudge =
            Real::power_of_two((if x.is_zero() { 0.0 } else { x.log2() } - NUDGE_BITS) as i64)?;
        for beside in [x.add(&nudge, cx)?, x.sub(&nudge, cx)?] {
            let beside = probe.sample_at(m, &beside, digits)?;
            if y.is_zero() || beside.is_ok_and(|beside| y.size() < beside.size() - NUDGE_BITS / 2.0)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Where the search starts, in the first unit with which the residual can be computed.
    fn start(&self, m: &mut Machine) -> Result<(Real, Unit)> {
        let unit_of = |value: &Value| value.quantity().ok().map(|quantity| quantity.unit.clone());
        let mut starts = Vec::new();
        if let Some((present, unit)) = self.present.as_ref().and_then(|x| Some((x, unit_of(x)?))) {
            starts.extend(real_in(present, &unit, m).map(|x| (x, unit)));
        }
        let units = self.given.iter().filter_map(unit_of).chain(LIKELY_UNITS.map(units::built_in));
        starts.extend([Unit::none()].into_iter().chain(units).map(|unit| (Real::ONE, unit)));
        let (mut failure, cx) = (None, &with_digits(20));
        for (start, unit) in starts {
            // The function may have no value at the start itself.
            for x in [
                start.clone(),
                Real::from_decimal(37, 2),
                Real::int(1009),
                Real::from_decimal(-37, 2),
            ] {
                match self.residual.clone().with_unit(&unit).sample_at(
                    m,
                    &*x.as_operand(cx)?,
                    20,
                )? {
                    Ok(_) => return Ok((start.approximate(cx)?.exact(cx)?, unit)),
                    Err(error) => _ = failure.get_or_insert(error),
                }
            }
        }
        Err(failure.unwrap_or_else(|| Error::failed("the equation has no value")))
    }

    /// The roots near the present value, nearest first. With no value, a positive one comes first.
    fn search(&self, m: &mut Machine) -> Result<Vec<Value>> {
        let ((start, unit), cx) = (self.start(m)?, &with_digits(40));
        let mut near = Problem::new(self.residual.clone(), unit, window(&start, 2.0)?, m)?;
        let function = near.compiled(m)?;
        let mut roots = match &function {
            Some(function) => proved(m, &mut near, function, &start)?,
            None => {
                let roots = from_samples(m, &mut near, &start)?;
                if roots.is_empty() {
                    let error = Error::failed("found no root among samples of the two sides");
                    return Err(
                        error.with_hint(format!("give `{}` a value near a root", self.name))
                    );
                }
                warn_of_samples(m, "the root is not proved");
                roots
            }
        };
        let distance = |x: &Real| x.sub(&start, cx).map_or(f64::INFINITY, |way| way.log2());
        let is_unlikely = |x: &Real| self.present.is_none() && x.is_negative();
        roots.sort_by(|a, b| {
            is_unlikely(a).cmp(&is_unlikely(b)).then(distance(a).total_cmp(&distance(b)))
        });
        let is_exact = self.given.iter().all(Value::is_exact) && m.state.settings.exact_reals;
        let value = |root| {
            let mut root = snapped(m, &mut near, root)?;
            if let Some(function) = function.as_ref().filter(|_| is_exact && !root.is_exact()) {
                root = exact_root(function, &root, near.digits, &m.context())?.unwrap_or(root);
            }
            near.value(&root, m)
        };
        roots.iter().take(2).map(value).collect()
    }
}
