//! What the user's own files give a calculator: the default settings, and the words of init.walc.

use std::sync::Arc;

use super::dry_run::DryRunHost;
use super::frontend::Frontend;
use super::{Calculator, Run, Snapshot};
use crate::engine::error::{ErrorKind, Result};
use crate::engine::settings::{Dialect, SETTINGS, Settings};
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::Value;

impl Calculator {
    /// Takes up the user's default settings, and applies each that the session has left alone: one
    /// that has its earlier default, and that no line names, as `:set angle rad` and `RAD` do.
    pub fn set_defaults(&mut self, defaults: Settings) -> Result<()> {
        for setting in SETTINGS {
            let [current, old, new] =
                [&self.now.state.settings, &self.defaults, &defaults].map(setting.get);
            let names_it = |word: &str| {
                word.eq_ignore_ascii_case(setting.name)
                    || (setting.name == "angle" && word.eq_ignore_ascii_case(&current))
            };
            if current == old && old != new && !self.has_mentioned(names_it) {
                self.now.state.settings.set(setting.name, &new)?;
            }
        }
        (self.defaults, self.is_configured) = (defaults, true);
        Ok(())
    }

    /// Runs init.walc, and adds what it defines to the state. The script sees none of the
    /// session's values, since a block among them could run in place of a word.
    pub fn run_init_script(
        &mut self,
        script: Arc<Source>,
        resumed: bool,
        frontend: &mut dyn Frontend,
    ) -> Result<()> {
        let mut started = self.starting_from(without_values(self.state()));
        started.set_aside = Some(Arc::new(self.session()));
        started.run_script(Arc::clone(&script), frontend, &mut Run::new(false))?;
        match started.set_aside {
            Some(_) => self.now.state = self.merged(started.now.state, resumed),
            // The script has opened another session.
            None => *self = started,
        }
        self.init_script = Some(script);
        self.now.state.deque.share();
        Ok(())
    }

    /// Empties the state, but for the user's defaults and what init.walc defines.
    pub(super) fn reset(&mut self, frontend: &mut dyn Frontend) -> Result<()> {
        let State { deque, tape, position, .. } = State::default();
        let state = State { deque, tape, position, ..self.initial_state(frontend)? };
        self.now = Snapshot::new(state);
        Ok(())
    }

    /// Gives a state that was loaded those variables of init.walc that it lacks.
    pub(super) fn add_init_variables(&mut self, frontend: &mut dyn Frontend) -> Result<()> {
        for (name, value) in self.initial_state(frontend)?.variables.sorted() {
            if self.now.state.variables.get(name).is_none() {
                self.now.state.variables.set(name, value.clone());
            }
        }
        Ok(())
    }

    /// What init.walc makes of an empty state. It has had its effects once, and has none now.
    fn initial_state(&self, frontend: &mut dyn Frontend) -> Result<State> {
        let empty = State { settings: self.defaults, ..State::default() };
        let Some(script) = self.init_script.clone() else {
            return Ok(empty);
        };
        let mut started = self.starting_from(without_values(&empty));
        match started.run_script(script, &mut DryRunHost(frontend), &mut Run::repeated()) {
            Ok(()) => Ok(with_dialect_of(&empty, started.now.state)),
            Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
            Err(error) => {
                frontend.notify(&format!("init.walc does not apply: {error}"));
                Ok(empty)
            }
        }
    }

    fn starting_from(&self, state: State) -> Self {
        let (autosaver, known_files) = (self.autosaver.clone(), self.known_files.clone());
        let (defaults, is_configured) = (self.defaults, self.is_configured);
        let now = Snapshot::new(state);
        Self { now, defaults, is_configured, autosaver, known_files, ..Self::new() }
    }

    /// The session's state, with what init.walc has made laid over it.
    fn merged(&self, made: State, resumed: bool) -> State {
        let mut own = self.state().clone();
        for (name, value) in made.variables.sorted() {
            let stores = [format!("={name}"), format!("\\{name}")];
            let is_own = own.variables.get(name).is_some()
                && self.has_mentioned(|word| stores.iter().any(|store| store == word));
            if !is_own {
                own.variables.set(name, value.clone());
            }
        }
        for (number, value) in made.registers.in_use() {
            own.registers.set(number, value.clone());
        }
        Arc::make_mut(&mut own.bindings).extend((*made.bindings).clone());
        let mut state = with_dialect_of(&own, made);
        (state.variables, state.registers, state.bindings) =
            (own.variables, own.registers, own.bindings);
        if state.accumulator.is_copy_of(&Value::ZERO) {
            state.accumulator = own.accumulator;
        }
        if resumed {
            // Otherwise what it pushes would pile up, start after start.
            (state.deque, state.tape, state.position) = (own.deque, own.tape, own.position);
            (state.queue, state.safe, state.getchl) = (own.queue, own.safe, own.getchl);
            (state.labels, state.last_operands) = (own.labels, own.last_operands);
        }
        state
    }

    /// Whether some line whose change still stands has such a word in it.
    fn has_mentioned(&self, is_it: impl Fn(&str) -> bool) -> bool {
        let mut applied = self.history().iter().filter(|entry| entry.applied);
        applied.any(|entry| {
            entry.code().split(|next: char| next.is_whitespace() || "{}".contains(next)).any(&is_it)
        })
    }
}

/// The state with nothing that could hold code, and set to read Walc.
fn without_values(state: &State) -> State {
    let empty = State::default();
    State {
        deque: empty.deque,
        position: empty.position,
        tape: empty.tape,
        accumulator: empty.accumulator,
        registers: empty.registers,
        variables: empty.variables,
        bindings: empty.bindings,
        getchl: empty.getchl,
        labels: empty.labels,
        last_operands: empty.last_operands,
        queue: empty.queue,
        safe: empty.safe,
        settings: Settings { dialect: Dialect::Walc, ..state.settings },
        ..state.clone()
    }
}

/// init.walc is read as Walc. Unless it chose a dialect, the one from before applies again.
fn with_dialect_of(before: &State, mut made: State) -> State {
    if made.settings.dialect == Dialect::Walc {
        made.settings.dialect = before.settings.dialect;
    }
    made
}
