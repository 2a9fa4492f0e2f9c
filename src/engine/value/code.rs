//! The instruction set: the one place that lists what compiled code can say.
//!
//! A body compiles to two streams. The [`Step`]s are the meaning: they handle every value and
//! mode, and raise every error. The [`Instruction`]s are a shortcut for common cases. One that
//! meets anything else changes nothing and hands over to the steps that it stands for.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Body, Symbol, Usage, Value};
use crate::engine::source::Span;

/// An index into the steps or into the instructions.
pub type Address = u32;
/// An index into a call's locals.
pub type Slot = u32;
/// An index into the dictionary.
pub type WordId = u16;

#[derive(Debug, Default)]
pub struct Code {
    pub steps: Vec<Step>,
    /// For each step, where it was written.
    pub sites: Vec<Site>,
    /// How many locals and loop counters a call needs. The captured values come first.
    pub slots: usize,
    /// The locals in scope at the end, which a script's later lines may use.
    pub exports: Vec<(Symbol, Slot)>,
    pub shortcut: Shortcut,
}

#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    /// The step of the word whose block this is, if the block was inlined.
    pub inlined_by: Option<Address>,
}

#[derive(Debug)]
pub enum Step {
    Push(Value),
    /// Pushes a block that captures these locals.
    Close(Arc<Body>, Box<[Slot]>),
    /// Calls the variable, or else the word.
    Call(Symbol, Option<WordId>),
    Store(Symbol),
    Fetch(Symbol),
    Field(usize),
    Bind(Symbol, Slot),
    Local(Symbol, Slot, Usage),
    OpenList,
    CloseList,
    CloseSet,
    Jump(Address),
    Return,
    /// The head of a control word whose blocks follow in line. Only the shortcut goes in. As a
    /// step it jumps to `ordinary`, which pushes the blocks and calls the word, up to `end`.
    Inline {
        control: Control,
        ordinary: Address,
        end: Address,
    },
    /// In a `WHILE`: pops the condition, and leaves if it is false.
    Test {
        exit: Address,
    },
    /// The end of a `TIMES`.
    Repeat {
        counter: Slot,
        body: Address,
    },
    /// The end of a `FOR`. The slot after the counter holds its last value.
    Advance {
        counter: Slot,
        body: Address,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Control {
    Branch { otherwise: Address },
    While,
    Times { counter: Slot },
    For { counter: Slot },
}

/// The instructions, and how they map to the steps.
#[derive(Debug, Default)]
pub struct Shortcut {
    pub instructions: Vec<Instruction>,
    pub constants: Vec<Value>,
    /// For each instruction, the first step that it stands for.
    pub exits: Vec<Address>,
    /// For each step, the instruction that starts there.
    pub entries: Vec<Option<Address>>,
    /// Names taken to mean built-in words. A variable of any of these names bars the shortcut.
    pub assumes: Vec<Symbol>,
}

/// A value that is read without being pushed.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(u32),
    Local(Slot),
    Variable(u32),
}

/// The orderings for which a comparison is true, a bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(u8);

impl Relation {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const GREATER: Self = Self(0b100);
    pub const AT_MOST: Self = Self(0b011);
    pub const AT_LEAST: Self = Self(0b110);
    pub const UNEQUAL: Self = Self(0b101);

    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

/// A *fused* instruction does the work of the few that follow it, and skips them. If it can't,
/// they run instead. Those are the `Int` and `With` forms of the operators, which take their
/// second operand without its being pushed, `Square`, and the forms of `Unless` that compare.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Always hands over to the steps.
    Exit,
    /// The head of an inlined `WHILE`.
    Pass,
    PushInt(i64),
    Push(Operand),
    /// Runs the operand if it is a block and comes back to this step; else pushes it.
    Call(Operand, Address),
    /// Applies a word that is a function of its operands, unless the variable in this slot exists.
    Word(WordId, u32),
    Bind(Slot),
    Store(u32),
    Fetch(u32),

    Dup,
    Drop,
    Swap,
    Over,
    Rot,
    ReverseRot,

    Add,
    AddInt(i64),
    AddWith(Operand),
    Subtract,
    SubtractInt(i64),
    SubtractWith(Operand),
    Multiply,
    MultiplyInt(i64),
    MultiplyWith(Operand),
    Divide,
    DivideInt(i64),
    DivideWith(Operand),
    FloorDivide,
    FloorDivideInt(i64),
    FloorDivideWith(Operand),
    Modulo,
    ModuloInt(i64),
    ModuloWith(Operand),
    Square,
    Increment(i64),

    Compare(Relation),
    CompareWith(Relation, Operand),

    Jump(Address),
    Return,
    /// Pops a condition, and jumps if it is false.
    Unless(Address),
    /// Pops two values, and jumps unless they are so related.
    UnlessCompare(Relation, Address),
    UnlessWith(Relation, Operand, Address),
    UnlessInt(Relation, i64, Address),
    /// The same, but the top stays.
    UnlessTopInt(Relation, i64, Address),
    StartTimes {
        counter: Slot,
        end: Address,
    },
    Repeat {
        counter: Slot,
        body: Address,
    },
    StartFor {
        counter: Slot,
        end: Address,
    },
    Advance {
        counter: Slot,
        body: Address,
    },
}

impl Instruction {
    /// The address that it may jump to.
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(target)
            | Self::Unless(target)
            | Self::UnlessCompare(_, target)
            | Self::UnlessWith(_, _, target)
            | Self::UnlessInt(_, _, target)
            | Self::UnlessTopInt(_, _, target)
            | Self::StartTimes { end: target, .. }
            | Self::Repeat { body: target, .. }
            | Self::StartFor { end: target, .. }
            | Self::Advance { body: target, .. } => Some(target),
            _ => None,
        }
    }
}
