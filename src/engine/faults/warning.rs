//! Remarks on a program that ran, but may not mean what its writer meant.

use std::cell::RefCell;
use std::fmt;

use crate::engine::error::Suggestion;

/// What a warning is about. A run gives one warning for each cause, however often it arises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// `4.7k` or `3+4j`.
    Quaternion,
    /// `[1,200 3,500]`.
    CommaInList,
    /// `0xF0 0x0F |`.
    BarIsAbs,
    /// `DEC` in a base other than ten.
    DecIsNoBase,
    /// A date with no zone is converted to one.
    DateWithNoZone,
    /// `rpm` is converted to `1/s`.
    RadiansOrTurns,
    /// A line that looks like a formula ran as RPN.
    RanAsRpn,
    /// `50% + 0.25`.
    PercentageFirst,
    /// `1.234(5)`.
    DigitsInParentheses,
    /// `10–20`.
    DashIsMinus,
    /// `2026-12-21T14:30+5:30`.
    TimeIsNoOffset,
    /// A date moves by a sum that holds a month of mean length.
    MeanMonth,
    /// `I` or `E` among quantities.
    ConstantIsNoVariable,
    /// `0xF0 ^ 0x02`.
    CaretIsPower,
    /// `0755` among bits.
    LeadingZero,
    /// `3 / 4 cup`, or `1/50 Hz`.
    UnitInDivisor,
    /// `1.200` where the decimal mark is a comma.
    PointIsDecimal,
    /// `Hz` is converted to `ms`.
    Reciprocal,
    /// `EST` in July.
    SummerTime,
    /// A program has not read the input that it was probably meant for, or has had none.
    Input,
    /// A statistic of data with gaps.
    Gaps,
    /// Something decided in reading a table, with a hash that tells it from the others.
    Table(u64),
    /// `1 234` with a no-break space.
    SpaceInNumber,
    /// `$1.5` in rsc.
    FractionalField,
    /// Two exact reals agree as far as they were computed, and are taken as equal.
    Unproved,
    /// A solver's answer rests on samples.
    Sampled,
    /// A search left a part of its range unsettled.
    Unsettled,
    /// A first-order uncertainty is misleading.
    FirstOrder,
    /// An equation has a second root nearby.
    AnotherRoot,
    /// The second root is the first with the other sign.
    MirrorRoot,
    /// An expression holds only under a condition, which has this hash.
    Condition(u64),
    /// A limit was taken from the only side on which the function is real.
    OneSided,
    /// A letter was taken for a symbol where it may be a unit or a prefix.
    SymbolOrUnit,
    /// `(1/3 1/6)`.
    MixedNumber,
    /// `1 EUR = 1.08 USD`.
    RateIsCompared,
    /// `factor x^2 - 1`.
    AlgebraOnAPart,
    /// `2t + 3t`.
    UnitOrSymbol,
    /// `J/mol·K`, `1'250` or `Dec 2026`.
    Lookalike,
    /// `v · w`.
    VectorProduct,
    /// `ax` in algebra.
    LongSymbol,
    /// Both sides of an equation are differentiated, with a second symbol held constant.
    HeldConstant,
    /// `45123 MONTH`.
    WordOrUnit,
    /// A variable has a value where a symbol was probably meant.
    NoSymbol,
    /// An equation has only complex solutions.
    NoRealSolution,
    /// A system has a solution for every value of an unknown.
    FreeUnknown,
    /// The solutions of an equation come from a numerical search.
    Numerical,
    /// `*` or `^` on square matrices.
    ItemByItem,
}

impl Cause {
    /// Whether it is so seldom news that a pipe is spared it.
    pub fn is_only_for_screen(self) -> bool {
        matches!(self, Self::MirrorRoot | Self::ItemByItem)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub cause: Cause,
    /// One line, with no full stop.
    pub message: String,
    pub suggestion: Option<Suggestion>,
}

impl Warning {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self { cause, message: message.into(), suggestion: None }
    }

    /// Adds the spelling that the message shows first.
    pub fn suggesting(self, wrong: impl Into<String>, right: impl Into<String>) -> Self {
        Self { suggestion: Some(Suggestion { wrong: wrong.into(), right: right.into() }), ..self }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "warning: {}", self.message)
    }
}

/// The first warning of each cause, for a host to keep.
#[derive(Clone, Default)]
pub struct Warnings(RefCell<Vec<Warning>>);

impl Warnings {
    /// Returns whether it is the first of its cause.
    pub fn add(&self, warning: &Warning) -> bool {
        let mut kept = self.0.borrow_mut();
        let is_first = kept.iter().all(|earlier| earlier.cause != warning.cause);
        kept.extend(is_first.then(|| warning.clone()));
        is_first
    }

    pub fn take(&self) -> Vec<Warning> {
        self.0.take()
    }
}
