//! `total`, and the lines that it adds.

use super::evaluator::Evaluator;
use super::failure;
use super::line::{Form, Line};
use super::outcome::{Answer, Cause, Failure, Outcome};
use super::statement::Statement;
use crate::engine::context::Context;
use crate::engine::error::{ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::state::Variables;
use crate::engine::syntax::called_names;
use crate::engine::value::{Symbol, Value};
use crate::engine::words::add;

/// The lines since the last blank line, heading or total.
#[derive(Clone, Default)]
pub(super) struct Section {
    first_row: usize,
    /// How many values of the deque lie beneath those that they pushed.
    floor: usize,
    /// The row of the first that failed, and might have pushed a value.
    failed_row: Option<usize>,
    /// Whether it follows a heading that looks like an item which was put aside with a `#`.
    follows_item: bool,
    /// The variables that they gave an amount, and that none of them has used since.
    unused: Vec<Symbol>,
}

impl Section {
    /// Takes note of a line that has succeeded, before its writes are committed.
    pub fn note_assignments(&mut self, code: &str, variables: &Variables) {
        const MAX_NOTED: usize = 16;
        let words = || code.split(|next: char| !next.is_alphanumeric() && next != '_');
        self.unused.retain(|name| !words().flat_map(called_names).any(|it| it == name.text()));
        let stored = variables.written().filter(|(_, value)| is_amount(value));
        let room = MAX_NOTED.saturating_sub(self.unused.len());
        self.unused.extend(stored.map(|(name, _)| name).take(room));
    }

    /// A line has left only so many values at the bottom of the deque as they were.
    pub fn reach_down_to(&mut self, untouched: usize) {
        self.floor = self.floor.min(untouched);
    }

    pub fn lose_values(&mut self, row: usize) {
        self.floor = 0;
        self.failed_row.get_or_insert(row);
    }
}

impl Evaluator {
    pub(super) fn start_section(&mut self, after: &Line) {
        let floor = self.state.deque.len();
        let follows_item = after.form == Form::Heading
            && floor > self.section.floor
            && after.comment().contains(char::is_numeric);
        self.section = Section {
            first_row: self.row(),
            floor,
            failed_row: None,
            follows_item,
            unused: Vec::new(),
        };
    }

    pub(super) fn has_items_to_add(&self) -> bool {
        self.state.deque.len() >= self.section.floor + 2
    }

    pub(super) fn is_variable(&self, total: &Statement) -> bool {
        let word = total.code().rsplit('=').next().unwrap_or_default().trim();
        self.state.variables.get(Symbol::new(word)).is_some()
    }

    /// The sum takes the place of what it adds, so that `+` can add two totals.
    pub(super) fn total(
        &mut self,
        statement: &Statement,
        name: Option<Symbol>,
        watcher: &dyn Host,
        outcome: &mut Outcome,
    ) {
        let Section { first_row, floor, failed_row, follows_item, unused } =
            std::mem::take(&mut self.section);
        let count = self.state.deque.len().saturating_sub(floor);
        let cx = Context { settings: self.state.settings, units: &self.state.units, host: watcher };
        let sum = match (failed_row, self.state.deque.top(count)) {
            (Some(row), _) => Err((Cause::Earlier, failure::needs_value(row))),
            // A line such as `1 EUR = $1.08` compares, and must not pass for an amount of 0.
            (None, Ok(values)) if values.iter().any(|it| matches!(it, Value::Bool(_))) => {
                Err((Cause::Own, NO_AMOUNT.to_owned()))
            }
            (None, Ok([first, rest @ ..])) => {
                sum(first, rest, &cx).map_err(|error| match error.kind() {
                    ErrorKind::Interrupted => (Cause::Stopped, "stopped".to_owned()),
                    _ => (Cause::Own, error.in_word("total").to_string()),
                })
            }
            _ => Err((Cause::Own, NOTHING_TO_ADD.to_owned())),
        };
        let extras = outcome.extras_mut();
        extras.added_rows = Some(first_row..statement.row);
        extras.warnings.extend(follows_item.then(|| {
            format!("this adds nothing above line {first_row}; to add across a `#` line, indent it")
        }));
        match sum {
            Ok(sum) => {
                let could_be_added = |name: &&Symbol| {
                    let value = self.state.variables.get(**name);
                    is_amount(&sum) && value.is_some_and(|value| add(&cx, &sum, value).is_ok())
                };
                let left_out: Vec<_> = unused.iter().filter(could_be_added).collect();
                extras.warnings.extend(left_out.first().map(|first| {
                    let names = Vec::from_iter(left_out.iter().map(|name| format!("`{name}`")));
                    format!("this leaves out {}; write `{first}:` to add it", names.join(", "))
                }));
                self.state.deque.discard(count);
                self.state.labels.remove_from(self.state.position, floor);
                match name {
                    Some(name) => self.state.variables.set(name, sum.clone()),
                    // It takes no more room than the values did.
                    None => _ = self.state.deque.push(sum.clone()),
                }
                outcome.answers.push(Answer { name: None, value: sum });
            }
            Err((cause, message)) => {
                extras.failure = Some(Failure { cause, message, culprit: 0..0 });
                self.note_failure(statement, false);
            }
        }
    }
}

pub(super) const IS_VARIABLE: &str =
    "this is the variable `total`, and adds nothing; to add the lines above, rename the variable";

const NOTHING_TO_ADD: &str = "there is nothing to add; a total goes back to a blank line, a \
    heading or another total, and leaves assignments out";

const NO_AMOUNT: &str = "a line above gives true or false, which is no amount; to leave it out, put a \
    blank line after it";

fn is_amount(value: &Value) -> bool {
    matches!(value, Value::Number(_) | Value::Quantity(_))
}

fn sum(first: &Value, rest: &[Value], cx: &Context) -> Result<Value> {
    rest.iter().try_fold(first.clone(), |sum, next| cx.poll().and_then(|()| add(cx, &sum, next)))
}
