//! Words that call blocks. Each is a task that the machine resumes, so that recursion through
//! them never uses the native stack.

use super::{Machine, Word};
use crate::engine::error::{Error, Result};
use crate::engine::state::Window;
use crate::engine::value::{Block, Value};

/// What a block or a name stands for.
#[derive(Clone)]
pub enum Callable {
    Block(Block),
    Word(&'static Word),
    /// A variable that holds no block, so calling it pushes its value.
    Value(Value),
}

/// What a task wants done.
pub enum Next {
    /// Run this, then resume the task.
    Call(Callable),
    /// End the task, then run this.
    Finish(Callable),
    Done,
}

pub trait Task {
    /// Called at the start, and again each time that a call which it asked for has ended.
    fn resume(&mut self, machine: &mut Machine) -> Result<Next>;

    /// The fast path for a `resume` that would only call the same block again: gets the deque ready
    /// for that and returns true, or else changes nothing. `effects` is the host's count of them.
    fn again(&mut self, _window: &mut Window, _effects: usize) -> bool {
        false
    }

    /// Whether a catchable failure within its call goes to `recover`.
    fn catches(&self) -> bool {
        false
    }

    fn recover(&mut self, _machine: &mut Machine, error: Error) -> Result<Next> {
        Err(error)
    }
}

/// A closure is a task that catches nothing.
impl<F: FnMut(&mut Machine) -> Result<Next>> Task for F {
    fn resume(&mut self, machine: &mut Machine) -> Result<Next> {
        self(machine)
    }
}
