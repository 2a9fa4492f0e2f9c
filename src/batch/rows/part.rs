//! Running a part of the rows apart from the rest, and joining what it gave to the whole.
//!
//! Like the machine's fast path, a part does only the ordinary. One that meets an error, has
//! anything to say on stderr, or needs an earlier row is thrown away and run again in turn. So
//! running rows in parts can't change what is printed.

use std::time::{Duration, Instant};

use super::groups::{Group, Groups};
use super::key::Key;
use super::program::RowProgram;
use super::readers::Reader;
use super::runner::{Progress, Runner};
use super::survey::Survey;
use crate::batch::console::Console;
use crate::batch::options::{BatchOptions, Rows};
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::lines::TextLines;
use crate::engine::number::Real;
use crate::engine::state::{Deque, State, Variables};
use crate::engine::value::{BinaryOp, Value};
use crate::engine::vm::Effects;

/// How the deques that parts leave make up the whole one.
#[derive(Clone, Copy, PartialEq)]
enum Joining {
    /// Each part starts with an empty deque, and fails if a row reaches under it.
    Append,
    /// Each starts with a zero that its rows add to. Exact sums don't depend on their order.
    Add,
}

#[derive(Clone, Copy)]
pub struct Plan {
    joining: Joining,
    stores_variables: bool,
}

impl Plan {
    /// `None` if a row could see what an earlier one did, other than on the deque.
    pub fn of(runner: &Runner, state: &State) -> Option<Self> {
        let harmless = Effects::OUTPUT
            | Effects::CLOCK
            | Effects::READS_STORAGE
            | Effects::FIELDS
            | Effects::CALLS;
        // These would tell a part's deque from the whole one.
        let on_own_deque = Effects::WHOLE_DEQUE | Effects::CATCHES;
        let is_deque_carried = runner.rows.end.is_some();
        let judge = |program: Option<&RowProgram>, state: &State, is_deque_carried: bool| {
            let Some(program) = program else { return Some((false, false)) };
            let (block, mut state, mut host) = (program.block.as_ref()?, state.clone(), NullHost);
            let machine = interpreter::machine(&mut state, &mut host);
            let survey = Survey::of(block, &machine);
            let allowed = if is_deque_carried { harmless } else { harmless | on_own_deque };
            (allowed.contains(survey.effects) && !survey.carries_variables())
                .then(|| (survey.only_adds(block), survey.stores_variables()))
        };
        if let Some(Key::Formula(key)) = &runner.progress.key {
            judge(Some(&key.program), &key.state, false)?;
        }
        let (only_adds, stores_variables) =
            judge(runner.progress.program.as_ref(), state, is_deque_carried)?;
        let has_mode = state.safe || state.queue || state.deque.maximum().is_some();
        let joining = if only_adds && is_deque_carried { Joining::Add } else { Joining::Append };
        (!has_mode).then_some(Self { joining, stores_variables })
    }
}

/// All that a part starts from.
#[derive(Clone)]
pub struct Start<'a, R> {
    batch: &'a BatchOptions,
    rows: &'a Rows,
    plan: Plan,
    reader: R,
    progress: Progress,
    state: State,
}

/// What a part gave.
pub struct Part<R> {
    reader: R,
    progress: Progress,
    /// Without `--by` there is one.
    groups: Vec<Group>,
    output: Vec<u8>,
    pub lines: usize,
    pub time: Duration,
}

impl<'a, R: Reader> Start<'a, R> {
    pub fn new(plan: Plan, reader: R, runner: &Runner<'a>, state: &mut State) -> Self {
        let deque = std::mem::take(&mut state.deque);
        let mut own = state.clone();
        state.deque = deque;
        if plan.joining == Joining::Add {
            _ = own.push(Value::ZERO);
        }
        let Runner { batch, rows, .. } = *runner;
        Self { batch, rows, plan, reader, progress: runner.progress.clone(), state: own }
    }

    /// Runs some whole lines, on a console that holds its output.
    pub fn run(&self, text: String, console: &Console) -> Option<Part<R>> {
        let (began, mut lines) = (Instant::now(), TextLines::new("", text));
        let (mut reader, mut state) = (self.reader.clone(), self.state.clone());
        let mut runner = Runner::resuming(self.batch, self.rows, self.progress.clone(), console);
        let mut groups = Groups::new(&mut state);
        while reader.step(&mut lines, &mut runner, &mut groups).ok()? {}
        let groups = groups.into_all(self.rows.by.is_some());
        let is_ordinary = runner.progress.has_only_counted_since(&self.progress)
            && groups.iter().all(|group| self.is_kept_in(&group.state));
        let (progress, output) = (runner.progress, console.take_held()?);
        let (lines, time) = (lines.count(), began.elapsed());
        is_ordinary.then_some(Part { reader, progress, groups, output, lines, time })
    }

    /// A check of the plan, against a word that declares too little.
    fn is_kept_in(&self, state: &State) -> bool {
        let modes =
            |state: &State| (state.settings, state.random, state.position, state.safe, state.queue);
        modes(state) == modes(&self.state)
            && (self.plan.stores_variables || state.variables.shares(&self.state.variables))
    }

    /// Goes on as if the part, which follows this line, had just been run in turn. Returns false,
    /// with nothing changed, if that might have given something else.
    pub fn join(
        &self,
        part: Part<R>,
        line: usize,
        reader: &mut R,
        runner: &mut Runner,
        groups: &mut Groups,
    ) -> Result<bool> {
        let has_groups = self.rows.by.is_some();
        let fits = |later: &Group| {
            let (state, tally) = groups.get(has_groups.then_some(&later.name));
            let is_short = |deque: &Deque| {
                deque.get(0).is_some_and(|top| {
                matches!(top, Value::Number(number) if number.as_real().is_some_and(Real::is_short))
            })
            };
            let (own, more) = (&state.deque, &later.state.deque);
            let agrees = tally.currencies.clone().add_all(&later.tally.currencies);
            (agrees || runner.progress.has_warned_of_currencies)
                && own.require_room(more.len()).is_ok()
                && (self.plan.joining == Joining::Append || is_short(own) && is_short(more))
        };
        if !reader.can_join(&part.reader, &self.reader) || !part.groups.iter().all(fits) {
            return Ok(false);
        }
        let host = runner.console.host(None);
        for Group { name, state: later, tally: more } in part.groups {
            let (state, tally) = groups.get(has_groups.then_some(&name));
            tally.currencies.add_all(&more.currencies);
            tally.has_data |= more.has_data;
            self.keep_variables(&mut state.variables, later.variables);
            match self.plan.joining {
                Joining::Append => state.replace(0, later.deque.into_values())?,
                Joining::Add => {
                    let cx = state.context(&host);
                    let sum =
                        state.deque.peek(0)?.binary(BinaryOp::Add, later.deque.peek(0)?, &cx)?;
                    state.replace(1, [sum])?;
                }
            }
        }
        reader.join(part.reader, &self.reader, line);
        runner.progress.add_counts(&part.progress, &self.progress);
        runner.console.output.write(&part.output)?;
        Ok(true)
    }

    /// Each row that succeeds stores all the same variables, so the last one's values stand.
    fn keep_variables(&self, own: &mut Variables, later: Variables) {
        if !later.shares(&self.state.variables) {
            *own = later;
        }
    }
}
