//! Obeying one keystroke, with all the blocks, loops and jumps that it sets off.

use std::sync::Arc;

use super::failure::{Attempt, Fault, NO_INPUT, NO_PREVIOUS, TOO_FEW};
use super::labels::{self, Passage};
use super::operands::Operands;
use super::reader::{self, Meaning};
use super::words::{self, Action, Request};
use crate::engine::error::{ErrorKind, Result};
use crate::engine::limits;
use crate::engine::state::getchl::{BlockLabels, Call, Command, Reader};
use crate::engine::vm::Machine;

/// Ctrl-D, with which a keyboard ends its input.
const END_OF_INPUT: u8 = 4;

/// How a command ended.
#[derive(Clone, Copy)]
enum Outcome {
    Done,
    /// Safe mode skipped it, or a command within it.
    Underflowed,
    Failed(u8),
}

enum Next {
    /// Obey a key that the program itself holds.
    Key(u8),
    /// Obey a key that `` ` `` popped, which does not become the previous command.
    Evaluate(u8),
    Run(Command),
    /// Tell the innermost call how its latest command ended.
    Report(Outcome),
    /// Stop until there is a keystroke for `,`.
    Wait,
}

const DONE: Next = Next::Report(Outcome::Done);

pub fn press(machine: &mut Machine, key: u8) -> Result<()> {
    let getchl = &mut machine.state.getchl;
    let waiting = getchl.waiting.take().map(Arc::unwrap_or_clone);
    let is_input = waiting.is_some();
    if !is_input && !getchl.labels.is_empty() {
        getchl.typed.push_back(key);
        getchl.reader.point = getchl.typed.len();
    }
    let calls = waiting.unwrap_or_default();
    let mut runner = Runner { machine, calls };
    let first = match is_input {
        true => runner.receive(Some(key).filter(|key| *key != END_OF_INPUT)),
        false => Ok(Next::Key(key)),
    };
    let outcome = runner.drive(first);
    // Calls are left only by an error, and the keyboard's own reader must survive it.
    while !runner.calls.is_empty() {
        runner.leave();
    }
    outcome
}

struct Runner<'m, 'a> {
    machine: &'m mut Machine<'a>,
    calls: Vec<Call>,
}

impl Runner<'_, '_> {
    fn reader(&mut self) -> &mut Reader {
        &mut self.machine.state.getchl.reader
    }

    fn drive(&mut self, mut next: Attempt<Next>) -> Result<()> {
        loop {
            next = match next {
                Ok(Next::Key(key)) => self.key(key, true),
                Ok(Next::Evaluate(key)) => self.key(key, false),
                Ok(Next::Run(Command::Plain(key))) => self.command(key, false, false),
                Ok(Next::Run(Command::Primed(key))) => self.command(key, true, false),
                Ok(Next::Run(Command::Block(keys))) => {
                    self.enter(Passage { keys, origin: None, labels: BlockLabels::new() })
                }
                Ok(Next::Report(outcome)) => {
                    self.machine.host.poll()?;
                    match self.resume(outcome) {
                        Some(next) => Ok(next),
                        None => return Ok(()),
                    }
                }
                Ok(Next::Wait) => {
                    let calls = std::mem::take(&mut self.calls);
                    self.machine.state.getchl.waiting = Some(Arc::new(calls));
                    return Ok(());
                }
                Err(Fault::Short) if self.machine.state.safe => {
                    Ok(Next::Report(Outcome::Underflowed))
                }
                Err(Fault::Short) => Err(Fault::Code(TOO_FEW)),
                Err(Fault::Code(code)) => {
                    self.machine.state.getchl.failure = Some(code);
                    Ok(Next::Report(Outcome::Failed(code)))
                }
                Err(Fault::Fatal(error)) => return Err(error),
            };
        }
    }

    /// What the innermost call does next, if there is one.
    #[inline]
    fn resume(&mut self, outcome: Outcome) -> Option<Next> {
        let ending = match (self.calls.last_mut()?, outcome) {
            (Call::Repeat { command, .. }, Outcome::Done) => {
                return Some(Next::Run(command.clone()));
            }
            (Call::Repeat { until, .. }, Outcome::Failed(code))
                if until.is_some_and(|until| until != code) =>
            {
                outcome
            }
            (Call::Repeat { .. }, _) => Outcome::Done,
            // A failure stops a block. Keys that `j` runs again go on, as they did when typed.
            (Call::Keys { origin: None, .. }, Outcome::Failed(_)) => outcome,
            (Call::Keys { keys, origin, underflowed, .. }, _) => {
                *underflowed |= matches!(outcome, Outcome::Underflowed);
                let reader = &mut self.machine.state.getchl.reader;
                match reader::next_key(reader, keys) {
                    Some(key) => {
                        if let Some(origin) = origin {
                            reader.point = origin.saturating_add(keys.range.start);
                        }
                        return Some(Next::Key(key));
                    }
                    None if *underflowed => Outcome::Underflowed,
                    None => Outcome::Done,
                }
            }
        };
        self.leave();
        Some(Next::Report(ending))
    }

    fn begin(&mut self, call: Call) -> Attempt<Next> {
        self.calls.push(call);
        limits::CALLS.check(self.calls.len())?;
        Ok(DONE)
    }

    fn enter(&mut self, passage: Passage) -> Attempt<Next> {
        let inner = Reader { point: self.reader().point, ..Reader::default() };
        let outer = std::mem::replace(self.reader(), inner);
        self.begin(Call::Keys {
            keys: passage.keys,
            origin: passage.origin,
            labels: passage.labels,
            underflowed: false,
            outer,
        })
    }

    fn leave(&mut self) {
        if let Some(Call::Keys { outer, .. }) = self.calls.pop() {
            *self.reader() = outer;
        }
    }

    #[inline]
    fn key(&mut self, key: u8, is_remembered: bool) -> Attempt<Next> {
        match reader::read(self.reader(), key) {
            Meaning::Push(byte) => Operands::new(self.machine).give(byte).map(|()| DONE),
            Meaning::Plain(key) => self.command(key, false, is_remembered),
            Meaning::Primed(key) => self.command(key, true, is_remembered),
            Meaning::Nothing | Meaning::Open | Meaning::Close => Ok(DONE),
        }
    }

    #[inline]
    fn command(&mut self, key: u8, is_primed: bool, is_remembered: bool) -> Attempt<Next> {
        let action = words::action(key, is_primed);
        if is_remembered && !matches!(action, Action::Syntax | Action::OnPrevious(_)) {
            self.reader().previous = Some(match is_primed {
                true => Command::Primed(key),
                false => Command::Plain(key),
            });
        }
        let mut operands = Operands::new(self.machine);
        let request = match action {
            Action::Syntax => return Ok(DONE),
            Action::Digit => return words::digit(&mut operands, key).map(|()| DONE),
            Action::Binary(function) => {
                return words::binary(&mut operands, function).map(|()| DONE);
            }
            Action::Direct(function) => return function(&mut operands).map(|()| DONE),
            Action::Control(function) => function(&mut operands)?,
            Action::Jump => {
                let name = operands.string()?;
                Request::Replay(labels::passage(operands.getchl(), &self.calls, &name)?)
            }
            Action::OnPrevious(function) => {
                let previous = operands.getchl().reader.previous.clone();
                function(&mut operands, previous.ok_or(Fault::Code(NO_PREVIOUS))?)?
            }
        };
        operands.pop();
        match request {
            Request::Nothing => Ok(DONE),
            Request::Run(command) => Ok(Next::Run(command)),
            Request::Evaluate(key) => Ok(Next::Evaluate(key)),
            Request::Repeat(command, until) => self.begin(Call::Repeat { command, until }),
            Request::Label(name) => {
                labels::set(&mut self.machine.state.getchl, &mut self.calls, name);
                Ok(DONE)
            }
            Request::Replay(passage) => self.enter(passage),
            Request::Fail(code) => Err(Fault::Code(code)),
            Request::Input => match self.machine.host.read_byte() {
                Err(error) if error.kind() == ErrorKind::Refused => Ok(Next::Wait),
                input => self.receive(input?),
            },
        }
    }

    /// Finishes a `,`.
    fn receive(&mut self, input: Option<u8>) -> Attempt<Next> {
        let byte = input.ok_or(Fault::Code(NO_INPUT))?;
        Operands::new(self.machine).give(byte).map(|()| DONE)
    }
}
