//! Running a sheet's lines in turn.

use super::failure;
use super::host::{FileAccess, Gate};
use super::line::{Form, Lines};
use super::outcome::Outcome;
use super::statement::Statement;
use super::total::{self, Section};
use crate::calculator::HeldEffects;
use crate::engine::host::Host;
use crate::engine::settings::{Formulas, Settings};
use crate::engine::state::State;
use crate::engine::value::{Symbol, Value};

/// The same text always draws the same random numbers.
const SEED: u64 = 0x5EED_5EED_5EED_5EED;

/// All that the lines so far have left. A clone is cheap.
#[derive(Clone)]
pub struct Evaluator {
    pub(super) state: State,
    /// The next line's.
    row: usize,
    pub(super) section: Section,
    /// The row of the failed line whose values, and all beneath them, are missing from the deque.
    pub(super) gap: Option<usize>,
    /// Whether any line has failed, so that there may be stand-ins.
    pub(super) has_failed: bool,
    /// The writes that were held back, for later lines to read.
    pub(super) held: HeldEffects,
}

impl Evaluator {
    pub fn new(mut settings: Settings) -> Self {
        if settings.formulas == Formulas::Auto {
            settings.formulas = Formulas::On;
        }
        Self {
            state: State { settings, random: SEED, ..State::default() },
            row: 0,
            section: Section::default(),
            gap: None,
            has_failed: false,
            held: HeldEffects::default(),
        }
    }

    /// The row of the next line to run.
    pub fn row(&self) -> usize {
        self.row
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// Whether a variable's value is one, and does not stand for that of a line that failed.
    pub fn has_value(value: &Value) -> bool {
        failure::reason_of(value).is_none()
    }

    /// Runs the next line, with the rows that continue it. `watcher` is asked whether to stop.
    pub fn run_next(&mut self, lines: &Lines, access: FileAccess, watcher: &dyn Host) -> Outcome {
        let statement = Statement::at(lines, self.row);
        self.row += statement.rows;
        let line = statement.first;
        let mut outcome = Outcome::default();
        match &line.form {
            Form::Remark => {}
            Form::Blank | Form::Heading => self.start_section(line),
            Form::Total(name) if !self.is_variable(&statement) => {
                let name = name.clone().map(|name| Symbol::new(&line.text[name]));
                self.total(&statement, name, watcher, &mut outcome);
                self.start_section(line);
            }
            form => {
                let is_hidden_total = matches!(form, Form::Total(_)) && self.has_items_to_add();
                self.run_code(&statement, &mut Gate::new(watcher, access), &mut outcome);
                if is_hidden_total {
                    outcome.extras_mut().warnings.push(total::IS_VARIABLE.to_owned());
                }
            }
        }
        outcome.settings = self.state.settings;
        outcome
    }

    /// Takes note of a line that has failed, once the state is as it was before the line.
    pub(super) fn note_failure(&mut self, statement: &Statement, leaves_the_deque: bool) {
        self.has_failed = true;
        failure::spoil(statement.code(), statement.row, &mut self.state);
        if !leaves_the_deque {
            self.state.deque.clear();
            self.state.labels = Default::default();
            self.gap = Some(statement.row);
            self.section.lose_values(statement.row);
        }
    }
}
