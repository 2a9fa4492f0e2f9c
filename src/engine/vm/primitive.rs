//! What the optimiser may know of a word, so that it need not call it.

use std::cmp::Ordering;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Function, Real};

/// The words that the optimiser knows.
#[derive(Clone, Copy, Debug)]
pub enum Primitive {
    Arithmetic(Operator),
    Compare(Relation),
    OnNumber(Unary),
    Power,
    CubeRoot,
    Root,
    Hypotenuse,
    /// The angle of a point.
    Direction,
    /// To the base 2 or 10.
    Logarithm(u8),
    ToDegrees,
    ToRadians,
    /// An exact real that takes no operand.
    Constant(fn(&Context) -> Result<Real>),
    /// An elementary function, which a machine number goes through with no allocation.
    Elementary(Function),
    ToDouble,
    Select,
    OnIntegers(fn(i64, i64) -> Option<i64>),
    /// The same for a logic gate, whose function serves booleans too.
    Gate(fn(i64, i64) -> Option<i64>),
    Not,
    /// Adds to the end of a list or a string.
    Join,
    StoreRegister,
    RecallRegister,
    Pick,
    Nip,
    Tuck,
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

/// Arithmetic on one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Abs,
    Reciprocal,
    Square,
    Increment,
    Decrement,
}

impl Unary {
    /// What it gives for a machine integer, or `None` where that is not one.
    pub fn on_integer(self) -> fn(i64) -> Option<i64> {
        match self {
            Self::Negate => i64::checked_neg,
            Self::Abs => i64::checked_abs,
            Self::Reciprocal => |_| None,
            Self::Square => |x| x.checked_mul(x),
            Self::Increment => |x| x.checked_add(1),
            Self::Decrement => |x| x.checked_sub(1),
        }
    }

    /// What it gives for a double, which is used only if it is a normal one.
    pub fn on_double(self) -> fn(f64) -> f64 {
        match self {
            Self::Negate => |x| -x,
            Self::Abs => f64::abs,
            Self::Reciprocal => f64::recip,
            Self::Square => |x| x * x,
            Self::Increment => |x| x + 1.0,
            Self::Decrement => |x| x - 1.0,
        }
    }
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

/// The orderings for which a comparison is true, a bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(pub(super) u8);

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
