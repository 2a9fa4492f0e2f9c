//! dcr: a dc-like calculator of doubles, whose functions are made by currying and composing.

mod reader;
mod words;

use std::sync::Arc;

pub use words::TABLES;

use super::common::{binary, blame};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::report::report;
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::{DcrFunction, Value};
use crate::engine::vm::{Callable, Machine, Word};
use reader::Token;
use words::Action;

/// Runs each line in turn. An error ends only its own line.
pub fn run(machine: &mut Machine, source: &Arc<Source>) -> Result<()> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    for (index, line) in source.text.split_inclusive('\n').enumerate() {
        // The line is its own source, so that a report need not count the lines before it.
        let locate = |(error, span): (Error, Span)| {
            let line = Source::new(source.name.as_deref(), source.first_line + index, line);
            error.at(Place::new(&line, span))
        };
        machine.host.poll()?;
        if let Err(fault) = reader::read(line, &mut tokens) {
            machine.host.print_error(&report(&locate(fault)));
        } else if let Err(error) = run_line(machine, &tokens, source, start).map_err(locate) {
            if !error.is_catchable() {
                return Err(error);
            }
            machine.host.print_error(&report(&error));
            words::print_stack(machine)?;
        }
        start += line.len();
    }
    Ok(())
}

/// `start` is where the line lies in the source.
fn run_line(
    machine: &mut Machine,
    tokens: &[(Token, Span)],
    source: &Arc<Source>,
    start: usize,
) -> Result<(), (Error, Span)> {
    let mut calls = Calls::default();
    // Function mode makes several tokens of one, and they are one step to an observer.
    for step in tokens.chunk_by(|(_, one), (_, other)| one == other) {
        let span = step[0].1;
        let place = || {
            let range = span.range();
            Place::new(source, Span::new(start + range.start, start + range.end))
        };
        let outcome = machine.observe(1, place).and_then(|()| {
            step.iter().try_for_each(|(token, _)| match token {
                Token::Push(value) => machine.state.deque.push(value.clone()),
                Token::Run(word) => calls.obey(machine, word).and_then(|()| calls.drive(machine)),
            })
        });
        outcome.map_err(|error| (error, span))?;
    }
    Ok(())
}

/// Applies a function for another dialect, to which any error goes.
pub fn apply(machine: &mut Machine, function: &DcrFunction) -> Result<()> {
    let mut calls = Calls::default();
    calls.begin(function.clone().into(), 1)?;
    calls.drive(machine)
}

/// What is still to be applied.
enum Pending {
    /// The second half of a composition.
    Then(Value),
    /// A call, to be made so many more times. It stays until the last has ended, so that endless
    /// recursion meets the limit.
    Call(Value, u64),
}

#[derive(Default)]
struct Calls {
    pending: Vec<Pending>,
    /// How many of those are calls.
    depth: usize,
}

impl Calls {
    fn begin(&mut self, callee: Value, times: u64) -> Result<()> {
        limits::CALLS.check(self.depth + 1)?;
        self.depth += 1;
        self.pending.push(Pending::Call(callee, times));
        Ok(())
    }

    /// Runs until nothing is pending.
    fn drive(&mut self, machine: &mut Machine) -> Result<()> {
        loop {
            machine.host.poll()?;
            let callee = match self.pending.last_mut() {
                Some(Pending::Call(callee, times @ 1..)) => {
                    *times -= 1;
                    callee.clone()
                }
                _ => match self.pending.pop() {
                    Some(Pending::Then(callee)) => callee,
                    Some(Pending::Call(..)) => {
                        self.depth -= 1;
                        continue;
                    }
                    None => return Ok(()),
                },
            };
            self.apply(machine, &callee)?;
        }
    }

    /// Does the first thing that the value does, and leaves the rest pending.
    fn apply(&mut self, machine: &mut Machine, mut callee: &Value) -> Result<()> {
        loop {
            let pair = match (DcrFunction::of(callee), callee) {
                (Some(DcrFunction::Curried(pair)), _) => {
                    machine.state.deque.push(pair.second.clone())?;
                    pair
                }
                (Some(DcrFunction::Composed(pair)), _) => {
                    self.pending.push(Pending::Then(pair.second.clone()));
                    pair
                }
                (Some(DcrFunction::Operator(name)), _) => {
                    return self.obey(machine, words::operator(name.text())?);
                }
                (Some(DcrFunction::Name(name)), _) | (_, Value::Name(name)) => {
                    return self.begin(words::look_up(machine, *name)?, 1);
                }
                (_, Value::Block(block)) => return machine.call(Callable::Block(block.clone())),
                _ => return machine.state.deque.push(callee.clone()),
            };
            callee = &pair.first;
        }
    }

    fn obey(&mut self, machine: &mut Machine, word: &Word<Action>) -> Result<()> {
        let outcome = match word.run {
            Action::Binary(function) => binary(machine, function),
            Action::Direct(function) => function(machine),
            Action::Call(function) => {
                function(machine).and_then(|(callee, times)| self.begin(callee, times))
            }
            Action::Syntax => Ok(()),
        };
        outcome.map_err(|error| blame(error, word.doc.name()))
    }
}
