//! Linked code: for each instruction, its handler and the arguments that the handler reads.

use std::sync::Arc;

use super::executor::Handler;
use super::instruction::Target;
use super::operand::Constant;
use super::terms::Term;
use crate::engine::number::Function;
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::Relation;
use crate::engine::vm::code::{Address, WordId};

#[derive(Default)]
pub struct FastPath {
    pub(super) operations: Vec<Operation>,
    /// For each step, the operation that starts there.
    pub(super) entries: Vec<Option<Target>>,
    /// The slots of the names that are taken to mean built-in words.
    pub(super) assumes: Vec<u32>,
}

impl FastPath {
    #[inline(always)]
    pub(super) fn is_valid(&self, variables: &[Option<Value>]) -> bool {
        self.assumes.iter().all(|&slot| variables.get(slot as usize).is_none_or(Option::is_none))
    }
}

pub struct Operation {
    pub handler: Handler,
    pub left: Argument,
    pub right: Argument,
    /// How many bytes away its target is.
    pub jump: isize,
    /// The first step that it stands for.
    pub step: Address,
    pub word: WordId,
    pub relation: Relation,
    /// Whether its result is a formula's, whose unit is simplified.
    pub simplifies: bool,
}

/// A place among values is given in bytes, which saves a multiplication each time it is used.
pub enum Argument {
    None,
    /// From the end of the deque.
    Peek(usize),
    Local(usize),
    Variable(usize),
    Constant(Box<Constant>),
    Index(usize),
    Name(Symbol),
    Function(Function),
    OnInteger(fn(i64) -> Option<i64>),
    OnDouble(fn(f64) -> f64),
    OnIntegers(fn(i64, i64) -> Option<i64>),
    Term(Arc<Term>),
}

/// The size of so many values, or of so many variables.
pub const fn bytes(count: usize) -> usize {
    const { assert!(size_of::<Option<Value>>() == size_of::<Value>()) };
    count * size_of::<Value>()
}

/// What an argument holds, which is of the kind that its handler was chosen for.
macro_rules! argument {
    ($argument:expr, $kind:ident) => {
        match $argument {
            $crate::engine::vm::fast_path::operation::Argument::$kind(contents) => contents,
            _ => $crate::engine::vm::fast_path::executor::mislinked(),
        }
    };
}
pub(super) use argument;
