//! The changes between two lines that neither made: those of init.walc, the config and `--set`,
//! when walc was started again. A replay makes them at the same place.

use crate::engine::error::Result;
use crate::engine::expression::Conditions;
use crate::engine::state::State;
use crate::engine::value::{Symbol, Value};
use crate::session::Choices;

#[derive(Default)]
pub(super) struct OutsideChanges {
    settings: Choices,
    variables: Vec<(Symbol, Value)>,
    assumptions: Conditions,
    /// The generator's state, if init.walc has seeded it.
    seed: Option<u64>,
}

impl OutsideChanges {
    /// Finds them from the states before a line and before the next. Only where the line's text
    /// doesn't explain the difference is it run again, to tell its own part from the rest.
    pub fn find(
        line: &str,
        before: &State,
        next: &State,
        has_init_script: bool,
        run_again: impl FnOnce() -> Result<State>,
    ) -> Result<Self> {
        let stores = |name: Symbol| {
            line.split_whitespace().any(|word| word.strip_prefix('=') == Some(name.text()))
        };
        let mut variables = next.variables.changed_since(&before.variables);
        variables.retain(|(name, _)| !stores(*name));
        let may_be_seeded = next.is_seeded && (next.random != before.random || !before.is_seeded);
        let is_alike = before.settings == next.settings && before.assumptions == next.assumptions;
        if variables.is_empty() && is_alike && !may_be_seeded {
            return Ok(Self::default());
        }
        let own = run_again()?;
        let stored = own.variables.changed_since(&before.variables);
        variables.retain(|(name, _)| stored.iter().all(|(own, _)| own != name));
        // A line that takes its seed from a file may get another one now, which is still its own.
        let is_from_outside = may_be_seeded && (has_init_script || own.random == before.random);
        let seed = Some(next.random).filter(|&seed| is_from_outside && seed != own.random);
        let mut assumptions = next.assumptions.clone();
        assumptions.retain(|statement| own.assumptions.iter().all(|it| it != statement));
        let settings = Choices::between(&own.settings, &next.settings);
        Ok(Self { settings, variables, assumptions, seed })
    }

    /// A variable that the edits have changed since `original` stays, as it would over init.walc.
    pub fn apply(&self, state: &mut State, original: &State) -> Result<()> {
        state.settings = self.settings.over(state.settings)?;
        state.assumptions.extend(&self.assumptions);
        if let Some(seed) = self.seed {
            (state.random, state.is_seeded) = (seed, true);
        }
        for (name, value) in &self.variables {
            let is_as_before = match (state.variables.get(*name), original.variables.get(*name)) {
                (Some(now), Some(then)) => now.is_copy_of(then),
                (now, _) => now.is_none(),
            };
            if is_as_before {
                state.variables.set(*name, value.clone());
            }
        }
        Ok(())
    }
}
