//! How a word is declared: once, with its names, help, examples and function.

use super::Machine;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::Value;
use crate::engine::value::code::Relation;

/// What help, completion, the palette, the reference and the example tests know of a word.
#[derive(Debug)]
pub struct Doc {
    /// Its names with spaces between, the main one first.
    pub names: &'static str,
    /// Its stack effect, as in `a b -- sum`.
    pub effect: &'static str,
    /// One line, with no full stop.
    pub help: &'static str,
    /// Each is `PROGRAM ⇒ DEQUE`, bottom first with strings quoted, after anything printed.
    pub examples: &'static [&'static str],
}

impl Doc {
    pub fn name(&self) -> &'static str {
        self.all_names().next().unwrap_or(self.names)
    }

    pub fn all_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split_ascii_whitespace()
    }
}

/// A word of Walc or, with another `R`, of a dialect.
pub struct Word<R = Run> {
    pub doc: Doc,
    pub run: R,
    pub primitive: Option<Primitive>,
}

/// The words of one file.
pub struct Topic<R: 'static = Run> {
    pub name: &'static str,
    /// One line on what the words are for, and on what they have in common.
    pub summary: &'static str,
    pub words: &'static [Word<R>],
}

pub const fn word<R>(
    names: &'static str,
    effect: &'static str,
    help: &'static str,
    examples: &'static [&'static str],
    run: R,
) -> Word<R> {
    Word {
        doc: Doc {
            names,
            effect,
            help,
            examples,
        },
        run,
        primitive: None,
    }
}

impl Word {
    /// Lets the optimiser do the word's common cases without calling it.
    pub const fn primitive(mut self, primitive: Primitive) -> Self {
        self.primitive = Some(primitive);
        self
    }
}

/// A word's function. All but the last kind see their operands in place, and the machine pops
/// them only on success; so those can't break the rule that a word that fails pops nothing.
#[derive(Clone, Copy)]
pub enum Run {
    Constant(fn(&Context) -> Result<Value>),
    Unary(fn(&Context, &Value) -> Result<Value>),
    Binary(fn(&Context, &Value, &Value) -> Result<Value>),
    Ternary(fn(&Context, &Value, &Value, &Value) -> Result<Value>),
    /// So many operands, and any number of results.
    Many(usize, fn(&Context, &[Value]) -> Result<Vec<Value>>),
    /// Turns the first of two operands into the result, in place if nothing shares it. On
    /// failure it must leave that operand as it was.
    Update(fn(&Context, &mut Value, &Value) -> Result<()>),
    /// At least so many operands, and the whole machine. It must peek, check, and only then pop.
    Direct(usize, fn(&mut Machine) -> Result<()>),
}

impl Run {
    /// The least number of operands.
    pub fn operands(self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) | Self::Update(_) => 2,
            Self::Ternary(_) => 3,
            Self::Many(count, _) | Self::Direct(count, _) => count,
        }
    }

    pub(super) fn apply(self, machine: &mut Machine) -> Result<()> {
        let count = self.operands();
        let (deque, cx) = machine.deque_and_context();
        let operands = deque.top(count)?;
        let result = match self {
            Self::Constant(function) => function(&cx)?,
            Self::Unary(function) => function(&cx, &operands[0])?,
            Self::Binary(function) => function(&cx, &operands[0], &operands[1])?,
            Self::Ternary(function) => function(&cx, &operands[0], &operands[1], &operands[2])?,
            Self::Update(function) => {
                let (first, second) = operands.split_at_mut(1);
                function(&cx, &mut first[0], &second[0])?;
                std::mem::replace(&mut first[0], Value::ZERO)
            }
            Self::Many(_, function) => {
                let results = function(&cx, operands)?;
                return machine.state.replace(count, results);
            }
            Self::Direct(_, function) => return function(machine),
        };
        machine.state.replace(count, [result])
    }
}

/// The words that the optimiser knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Arithmetic(Operator),
    Compare(Relation),
    Increment(i64),
    Dup,
    Drop,
    Swap,
    Over,
    Rot,
    ReverseRot,
    If,
    When,
    While,
    Times,
    For,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
}
