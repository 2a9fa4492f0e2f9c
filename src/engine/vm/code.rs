//! Compiled code. Its steps are its meaning: they handle every value and mode, and raise every
//! error. Beside them is a fast path for the common cases.

use std::sync::Arc;

use super::fast_path::FastPath;
use super::formula::Lookup;
use crate::engine::source::Span;
use crate::engine::value::{Application, Block, Body, Ending, Formula, Symbol, Usage, Value};

/// An index into the steps or into the instructions.
pub type Address = u32;
/// An index into a call's locals.
pub type LocalIndex = u32;
/// An index into the dictionary.
pub type WordId = u16;

#[derive(Default)]
pub struct Code {
    pub steps: Vec<Step>,
    /// For each step, where it was written.
    pub sites: Vec<Site>,
    /// How many locals and loop counters a call needs. The captured values come first.
    pub slots: usize,
    /// In a piece of a script, the locals in scope at its end, which later pieces may use.
    pub exports: Vec<(Symbol, LocalIndex)>,
    /// See [`arity`](super::formula::arity).
    pub arity: Option<usize>,
    /// Whether each step is [tracked](super::tracking). Such code has no fast path.
    pub is_tracked: bool,
    pub fast_path: FastPath,
}

impl Code {
    /// That of a Walc block which has been called.
    #[inline(always)]
    pub fn of(block: &Block) -> Option<&Self> {
        block.parts().ok()?.0.compiled.get()?.downcast_ref()
    }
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
    /// A literal with a unit of the user's, which is looked up now.
    PushPending(Value),
    /// Pushes a block that captures these locals.
    Close(Arc<Body>, Box<[LocalIndex]>),
    /// Calls the variable, or else the word.
    Call(Symbol, Option<WordId>),
    Store(Symbol),
    Fetch(Symbol),
    Field(usize),
    Bind(Symbol, LocalIndex),
    Local(Symbol, LocalIndex, Usage),
    /// The start of a formula, with the slot for its `ans`.
    OpenFormula(Arc<Formula>, LocalIndex),
    Apply(Arc<Application>, Lookup),
    CloseFormula {
        simplifies: bool,
        ending: Ending,
    },
    OpenList,
    CloseList,
    CloseSet,
    Jump(Address),
    Return,
    /// The head of a control word whose blocks follow in line. Only the fast path goes in. As a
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
        counter: LocalIndex,
        body: Address,
    },
    /// The end of a `FOR`. The slot after the counter holds its last value.
    Advance {
        counter: LocalIndex,
        body: Address,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Control {
    Branch { otherwise: Address },
    While,
    Times { counter: LocalIndex },
    For { counter: LocalIndex },
}
