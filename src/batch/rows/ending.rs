//! Running the end program after the last row.

use super::groups::Group;
use super::runner::Runner;
use crate::calculator::{Calculator, Run};
use crate::engine::error::{Error, Result};
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::{Symbol, Value, is_name};
use crate::engine::vm::Traits;

impl Runner<'_> {
    pub fn end(&self, end: &str, calculator: &mut Calculator) -> Result<()> {
        gather_for_extreme(end, calculator.state_mut())?;
        let source = Source::given("--end", 1, end);
        let outcome =
            calculator.run_script(source, &mut self.console.host(None), &mut Run::new(false));
        outcome.map_err(|error| {
            let error = with_advice_on_fields(error, calculator.state());
            match self.progress.suspects.iter().find(|(value, _)| value.is_culprit_of(&error)) {
                Some((_, place)) => error.about(place),
                None => error,
            }
        })
    }

    /// Runs the end program for each group, and prints its name and result.
    pub fn end_each(
        &mut self,
        end: &str,
        groups: Vec<Group>,
        calculator: &mut Calculator,
    ) -> Result<()> {
        for Group { name, state, tally } in groups {
            let outer = std::mem::replace(calculator.state_mut(), state);
            let outcome = if tally.has_data { self.end(end, calculator) } else { Ok(()) };
            let mut state = std::mem::replace(calculator.state_mut(), outer);
            if !tally.has_data {
                state.deque.clear();
            }
            match outcome {
                Ok(()) => self.console.print_group(&name, &state, self.batch.json)?,
                Err(error) => self.fail(error.about(format_args!("the group \"{name}\"")))?,
            }
        }
        Ok(())
    }
}

/// `--end 'sum($amount)'` looks for a variable, since the rows are gone by then.
fn with_advice_on_fields(error: Error, state: &State) -> Error {
    let name = error.places().first().and_then(|place| place.text().strip_prefix('$'));
    match name.filter(|name| is_name(name) && state.variables.get(Symbol::new(name)).is_none()) {
        Some(name) => {
            let hint = format!("only --each reads a column, as in `--each '${name}' --end SUM`");
            error.with_plain_hint(hint)
        }
        None => error,
    }
}

/// `MAX` and `MIN` take two values or a list. An end program that opens with one means all the
/// rows, so these are made a list for it.
fn gather_for_extreme(end: &str, state: &mut State) -> Result<()> {
    let is_extreme = |word: Option<&str>| {
        word.is_some_and(|word| {
            interpreter::word(word).is_some_and(|word| word.has(Traits::PAIRWISE))
                && state.variables.get(Symbol::new(word)).is_none()
        })
    };
    let mut words = end.split_whitespace();
    let is_gathered = matches!(state.deque.get(0), Some(Value::List(_) | Value::Set(_)) | None)
        && !state.deque.get(1).is_some_and(|below| matches!(below, Value::List(_)));
    // `MAX MAX` is written for three values, and so knows that it takes two at a time.
    if state.settings.dialect == Dialect::Walc
        && is_extreme(words.next())
        && !is_extreme(words.next())
        && !is_gathered
    {
        let rows = Value::list(state.deque.iter().cloned().collect())?;
        state.replace(state.deque.len(), [rows])?;
    }
    Ok(())
}
