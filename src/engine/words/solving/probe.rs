//! Running a block as a function of one number, with no mark left on the state.

use crate::engine::error::{Cause, Error, ErrorKind, Result};
use crate::engine::number::{Number, Real};
use crate::engine::state::State;
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::Value;
use crate::engine::value::uncertainty::nominal;
use crate::engine::vm::{Callable, Machine};

/// A function, with the state in which each call of it starts.
#[derive(Clone)]
pub struct Probe {
    function: Callable,
    state: State,
    /// The unit of the argument, if the function may use units.
    unit: Option<Unit>,
    /// The unit of its first result, in which all are given.
    result_unit: Option<Unit>,
    ignores_uncertainty: bool,
}

impl Probe {
    /// The function may read what lies below the running word's operands.
    pub fn new(m: &mut Machine, function: Callable, operands: usize) -> Self {
        let mut state = m.state.snapshot();
        state.deque.discard(operands);
        state.deque.set_maximum(None);
        state.deque.share();
        (state.queue, state.safe, state.settings.exact_reals) = (false, false, false);
        Self { function, state, unit: None, result_unit: None, ignores_uncertainty: false }
    }

    pub fn with_unit(self, unit: &Unit) -> Self {
        Self { unit: Some(unit.clone()), ..self }
    }

    /// Has all results given in this unit, unless it is none.
    pub fn in_unit(self, unit: &Unit) -> Self {
        Self { result_unit: (!unit.is_none()).then(|| unit.clone()), ..self }
    }

    /// Lets a result be uncertain, and takes its nominal value.
    pub fn ignoring_uncertainty(self) -> Self {
        Self { ignores_uncertainty: true, ..self }
    }

    pub fn result_unit(&self) -> Unit {
        self.result_unit.clone().unwrap_or_else(Unit::none)
    }

    pub fn parts(&self) -> (Callable, State) {
        (self.function.clone(), self.state.clone())
    }

    /// The same function, in which a tail such as that of `exp(-x²)` may fall to zero.
    pub fn with_underflow(&self) -> Self {
        let mut probe = self.clone();
        probe.state.settings.underflow = true;
        probe
    }

    /// As `call`, with a failure that only leaves a gap set apart from one that ends the run.
    pub fn sample_at(
        &mut self,
        m: &mut Machine,
        x: &Real,
        precision: u32,
    ) -> Result<Result<Number>> {
        match self.call(m, x, precision) {
            Err(error) if !error.is_catchable() && error.cause() != Some(&Cause::OutOfRange) => {
                Err(error)
            }
            outcome => Ok(outcome),
        }
    }

    /// As `call`, for a search that can go on where a value is out of range.
    pub fn sample_or_gap(&mut self, m: &mut Machine, x: &Real, precision: u32) -> Result<Number> {
        self.sample_at(m, x, precision)?.map_err(|error| error.with_kind(ErrorKind::Failed))
    }

    /// What another block leaves, when it runs in the function's place with the settings in force.
    pub fn value_of(&self, m: &mut Machine, block: Callable) -> Result<Value> {
        let outer = std::mem::replace(m.state, self.state.clone());
        (m.state.settings, m.state.units) = (outer.settings, outer.units.clone());
        let outcome = m.call(block);
        let inner = std::mem::replace(m.state, outer);
        outcome.and_then(|()| inner.deque.peek(0).cloned())
    }

    /// The function's value at `x`, computed to so many digits.
    pub fn call(&mut self, m: &mut Machine, x: &Real, precision: u32) -> Result<Number> {
        m.probes += 1;
        let x: Value = match self.unit.as_ref().filter(|unit| !unit.is_none()) {
            Some(unit) => Quantity::new(x.clone().into(), unit.clone(), &m.context())?.into(),
            None => x.clone().into(),
        };
        let outer = std::mem::replace(m.state, self.state.clone());
        m.state.settings.precision = precision;
        let outcome = (m.state.push(x)).and_then(|()| m.call(self.function.clone()));
        let inner = std::mem::replace(m.state, outer);
        self.state.random = inner.random;
        outcome?;
        let left = inner.deque.len().saturating_sub(self.state.deque.len());
        if left != 1 {
            let wanted = "a function that turns one number into one number";
            let error = Error::wants(wanted, format_args!("one that leaves {left} values"));
            return Err(error.with_hint("`{ ->x ... }` takes the argument and names it"));
        }
        let result = inner.deque.peek(0)?;
        let result = if self.ignores_uncertainty { nominal(result) } else { result };
        let cx = inner.context(&*m.host);
        let has_units = self.unit.is_some() && matches!(result, Value::Quantity(_));
        let number = if has_units || self.result_unit.is_some() {
            let quantity = result.quantity()?;
            quantity
                .number_in(self.result_unit.get_or_insert_with(|| quantity.unit.clone()), &cx)?
        } else {
            result.number().map_err(|_| result.type_error("a number from the function"))?.clone()
        };
        number.check_finite()?;
        Ok(number.as_operand(&cx)?.into_owned())
    }
}
