//! What a word computes, for code that follows a program's mathematics without running it.

use super::{Function, Rule};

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
}

#[derive(Clone, Copy, Debug)]
pub enum Fold {
    Sum,
    Product,
    Mean,
    Min,
    Max,
}
