//! CalcYouLater: integers, booleans, and rstrings that are run with `exec`, `if` and `file`.

mod reader;
mod words;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use reader::open_rstrings;
pub use words::WORDS;

use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::source::Source;
use crate::engine::value::{Block, Foreign, Rstring};
use crate::engine::vm::{Callable, Machine};
use reader::{Program, Token};
use words::Action;

pub fn run(machine: &mut Machine, source: &Arc<Source>) -> Result<()> {
    Interpreter::default().run(machine, Frame::whole(Program::read(source)?))
}

/// Runs an rstring for another dialect.
pub fn exec(machine: &mut Machine, rstring: &Rstring) -> Result<()> {
    Interpreter::default().run(machine, Frame::inside(rstring)?)
}

/// The tokens of a program or an rstring that are still to run.
struct Frame {
    program: Arc<Program>,
    rest: Range<usize>,
}

impl Frame {
    fn whole(program: Arc<Program>) -> Self {
        let rest = 0..program.tokens.len();
        Self { program, rest }
    }

    fn inside(rstring: &Rstring) -> Result<Self> {
        // Only an rstring that came from a literal is unread, and it is all of its source.
        if rstring.code.get().is_none() {
            _ = rstring.code.set((Program::read(&rstring.place.source)?, 0));
        }
        let frame = rstring.code.get().and_then(|(code, open)| {
            let program = Arc::clone(code).downcast::<Program>().ok()?;
            let &(Token::Open { close }, _) = program.tokens.get(*open)? else {
                return None;
            };
            let rest = open + 1..close;
            Some(Self { program, rest })
        });
        frame.ok_or_else(unmatched)
    }
}

#[derive(Default)]
struct Interpreter {
    /// A finished caller stays until its callee ends, so that endless recursion meets the limit.
    callers: Vec<Frame>,
    /// Programs recurse by running their own file, so each is read once.
    files: HashMap<String, Arc<Program>>,
}

impl Interpreter {
    fn run(&mut self, machine: &mut Machine, mut frame: Frame) -> Result<()> {
        loop {
            let Some(index) = frame.rest.next() else {
                match self.callers.pop() {
                    Some(caller) => frame = caller,
                    None => return Ok(()),
                }
                continue;
            };
            machine.host.poll()?;
            machine.observe(self.callers.len() + 1, || frame.program.place(index))?;
            match self.step(machine, &mut frame, index) {
                Ok(None) => {}
                Ok(Some(callee)) => {
                    (limits::CALLS.check(self.callers.len() + 1))
                        .map_err(|error| error.at(frame.program.place(index)))?;
                    self.callers.push(std::mem::replace(&mut frame, callee));
                }
                Err(error) if error.is_catchable() => {
                    machine.host.print_error(&format!("Error: {error}"))
                }
                Err(error) => return Err(error.at(frame.program.place(index))),
            }
        }
    }

    /// Runs one token, and gives the frame that it calls, if any.
    #[inline]
    fn step(
        &mut self,
        machine: &mut Machine,
        frame: &mut Frame,
        index: usize,
    ) -> Result<Option<Frame>> {
        let place = || frame.program.place(index);
        match &frame.program.tokens[index].0 {
            Token::Push(value) => machine.state.deque.push(value.clone())?,
            Token::Open { close } => {
                let rstring = Rstring {
                    place: place(),
                    code: OnceLock::from((Arc::clone(&frame.program) as _, index)),
                };
                frame.rest.start = close + 1;
                machine.state.deque.push(Foreign::Rstring(rstring).into())?;
            }
            Token::Unclosed => {
                frame.rest.start = frame.rest.end;
                return Err(unmatched());
            }
            Token::Word(word) => match word.run {
                Action::Integers(function) => words::on_integers(machine, function)?,
                Action::Direct(function) => function(machine)?,
                Action::Exec(choose) => {
                    let block = choose(machine)?;
                    return self.enter(machine, block);
                }
                Action::File(name) => {
                    let name = name(machine)?;
                    return self.open(machine, name);
                }
                Action::Syntax => {}
            },
            Token::Unknown => match place().text() {
                token if token.starts_with('#') => {
                    return Err(Error::failed(format!("invalid boolean {token}")));
                }
                token => machine.host.print_error(&format!("{token}: unimplemented")),
            },
        }
        Ok(None)
    }

    fn enter(&mut self, machine: &mut Machine, block: Block) -> Result<Option<Frame>> {
        if let Err(Foreign::Rstring(rstring)) = block.parts() {
            return Frame::inside(rstring).map(Some);
        }
        // Another dialect may write files.
        self.files.clear();
        machine.call(Callable::Block(block)).map(|()| None)
    }

    fn open(&mut self, machine: &mut Machine, name: String) -> Result<Option<Frame>> {
        if let Some(program) = self.files.get(&name) {
            return Ok(Some(Frame::whole(Arc::clone(program))));
        }
        let program = match machine.host.read_file(&name) {
            Ok(text) => Program::read(&Source::new(Some(&name), 1, text))?,
            Err(error) if error.is_catchable() => {
                machine.host.print_error(&format!("Unable to read {name}"));
                return Ok(None);
            }
            Err(error) => return Err(error),
        };
        self.files.insert(name, Arc::clone(&program));
        Ok(Some(Frame::whole(program)))
    }
}

fn unmatched() -> Error {
    Error::failed("rstring braces don't match")
}
