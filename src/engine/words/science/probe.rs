//! Running a block as a function of one number, with no mark left on the state.

use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::{Number, Real};
use crate::engine::state::State;
use crate::engine::vm::{Callable, Machine};

/// A function, with the state in which each call of it starts.
#[derive(Clone)]
pub struct Probe {
    function: Callable,
    state: State,
}

impl Probe {
    /// The function may read what lies below the running word's operands.
    pub fn new(m: &mut Machine, function: Callable, operands: usize) -> Self {
        let mut state = m.state.snapshot();
        state.deque.discard(operands);
        state.deque.set_maximum(None);
        state.deque.share();
        (state.queue, state.safe, state.settings.exact_reals) = (false, false, false);
        Self { function, state }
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

    /// The function's value at `x`, computed to so many digits.
    pub fn call(&mut self, m: &mut Machine, x: &Real, precision: u32) -> Result<Number> {
        m.probes += 1;
        let outer = std::mem::replace(m.state, self.state.clone());
        m.state.settings.precision = precision;
        let outcome = (m.state.push(x.clone())).and_then(|()| m.call(self.function.clone()));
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
        let number = result.number();
        let number = number.map_err(|_| result.type_error("a number from the function"))?;
        number.check_finite()?;
        let cx = Context { settings: inner.settings, host: &*m.host };
        Ok(number.as_operand(&cx)?.into_owned())
    }
}
