//! What a word computes, for code that follows a program's mathematics without running it.

use super::{Function, Rule};
use crate::engine::intervals::{Id, Tape, rules};

/// Writes a word of the given steps on a tape. `None` if they are not operands that it can follow.
pub type WordRule = fn(&mut Tape, &[Id]) -> Option<Id>;

/// The operators and comparisons need none, since each declares its `Primitive`.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Function(Function),
    /// A formula in its one operand.
    Formula(&'static Rule),
    Power,
    /// To the base that comes second.
    Logarithm,
    Hypotenuse,
    /// The angle of a point, whose ordinate comes first.
    Direction,
    /// A list of coefficients, highest power first, at a place.
    Polynomial,
    /// A rate, and a list of cash flows of which the first is now.
    PresentValue,
    And,
    Or,
    /// One number from a list of them.
    Fold(Fold),
    /// A function that is known only on intervals. Only its last operand may have a unit, which
    /// the result keeps.
    Bounded(WordRule),
}

impl Meaning {
    /// The rule for a word that a traced expression holds by name.
    pub fn rule(self) -> Option<WordRule> {
        match self {
            Self::Direction => Some(|tape, x| rules::of_two(tape, x, rules::atan2)),
            Self::Bounded(rule) => Some(rule),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Fold {
    Sum,
    Product,
    Mean,
    Min,
    Max,
}
