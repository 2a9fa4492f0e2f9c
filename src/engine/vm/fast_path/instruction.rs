//! The one place that lists the instructions.

use crate::engine::number::Function;
use crate::engine::value::Symbol;
use crate::engine::vm::code::{LocalIndex, WordId};
use crate::engine::vm::{Operator, Relation};

/// The index of a step until the optimiser's last pass, and then of an instruction.
pub type Target = u32;

/// Where a value is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// Popped from the deque.
    Popped,
    /// So far below the top, where it stays.
    Peek(u32),
    Local(LocalIndex),
    /// By its symbol's slot.
    Variable(u32),
    /// By its index among the code's constants.
    Constant(u32),
}

/// One with an operand that is not `Popped` in a pair of them is *fused*, as is every `Branch`,
/// `Term` and `Append`.
/// It does the work of the instructions right after it and skips them; if it can't, they run.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Always leaves the work to the steps.
    Stop,
    /// Does nothing, but is a place where a long stretch of code can be broken off.
    Pass,

    /// Pushes a copy.
    Push(Operand),
    /// Pushes a local that is not read again, and leaves 0, so that a list can grow in place.
    /// The flag is whether a block is to be called instead.
    Take(LocalIndex, bool),
    Bind(LocalIndex),
    Store(u32),
    Fetch(Symbol),
    Field(usize),
    StoreRegister,
    RecallRegister,
    Pick,
    Nip,
    Tuck,
    Drop,
    Swap,
    Rot,
    ReverseRot,

    /// Falls back on the word, for numbers that outgrow a machine word and for lists.
    Arithmetic(Operator, Operand, Operand, WordId),
    Compare(Relation, Operand, Operand, WordId),
    OnNumber(fn(i64) -> Option<i64>, fn(f64) -> f64, WordId),
    Elementary(Function, WordId),
    /// Does the work of a run of numeric instructions, given by its index among the code's terms.
    Term(u32),
    ToDouble(WordId),
    Select(WordId),
    /// The flag is whether it is a logic gate.
    OnIntegers(fn(i64, i64) -> Option<i64>, bool, WordId),
    Not(WordId),
    /// Applies a word that is a function of its operands, unless a variable in this slot hides it.
    Word(WordId, u32),
    /// The same for a word that updates a value which is then stored in the last slot. The
    /// variable lets go of the value meanwhile, so that it can be updated in place.
    Update(WordId, u32, u32),
    /// Adds a constant string to the one on top, unless a variable in this slot hides the word.
    Append(Operand, u32),

    /// Calls a variable or a local that holds a block, and pushes any other.
    Call(Operand),
    /// The same for a variable that is likely to hold a block.
    Function(u32),
    /// Pushes a variable or a local that a formula names, unless it holds a block.
    Value(Operand),
    /// Calls a variable's block from a formula, if it surely turns so many numbers into one value.
    Apply(u32, usize),
    /// Ends a formula whose result is a plain number, which needs no simplifying.
    EndFormula,
    /// The flag is whether the code has locals.
    Return(bool),
    Jump(Target),
    /// Pops a condition, and jumps if it is false.
    Unless(Target),
    /// Jumps unless the two are so related.
    Branch(Relation, Operand, Operand, Target),
    /// Each has its counter's slot. The first two jump past the loop, and the others back.
    StartTimes(LocalIndex, Target),
    StartFor(LocalIndex, Target),
    Repeat(LocalIndex, Target),
    Advance(LocalIndex, Target),
}

/// How many instructions follow an operator as its parts, when it pops so many of its operands: a push
/// for each of the others, and the plain operator.
pub const fn parts(pops: usize) -> usize {
    if pops == 2 { 0 } else { 3 - pops }
}

/// The parts of an `Append`: a push and the word.
pub const APPEND_PARTS: usize = 2;

/// The same as `parts` for a `Branch`, whose parts end in a comparison and an `Unless`.
pub const fn branch_parts(pops: usize) -> usize {
    4 - pops
}

impl Instruction {
    pub fn target(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump(target)
            | Self::Unless(target)
            | Self::Branch(.., target)
            | Self::StartTimes(_, target)
            | Self::StartFor(_, target)
            | Self::Repeat(_, target)
            | Self::Advance(_, target) => Some(target),
            _ => None,
        }
    }
}
