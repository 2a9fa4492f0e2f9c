//! The steps of which a function of one real number is made, for evaluation on intervals.

use std::hash::{Hash, Hasher};

use malachite::{Integer, Rational};

use super::interval::Interval;
use super::sign::Sign;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Real;

/// The place of a step on its tape. A step's operands come before it.
pub type Id = usize;

/// Only `Select` and `Floor` can make a function jump, bend or end. A function that holds neither
/// is *smooth*, and one that holds either is *piecewise*. The other steps presume that their
/// operands are within their domains, so each stands in an arm of the `Select` that ensures it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// No real value.
    Undefined,
    Variable,
    /// A constant that is no short fraction, by its index on the tape.
    Constant(usize),
    /// A fraction plus multiples of steps. Like terms are gathered, so what cancels does so exactly.
    Sum(Rational, Vec<(Id, Rational)>),
    Product(Id, Id),
    /// A whole exponent above 1.
    Power(Id, u32),
    /// Of an operand that has this sign.
    Reciprocal(Id, Sign),
    /// A positive base and a constant exponent.
    RealPower(Id, Id),
    Exp(Id),
    Ln(Id),
    Sin(Id),
    Cos(Id),
    /// The operands are the argument, the curve's slope there, and its constant parameters.
    Curve(&'static Curve, Vec<Id>),
    /// One of three arms, as a test is negative, zero or positive.
    Select(Id, [Id; 3]),
    /// With the least and the greatest value that it can have, where those are known.
    Floor(Id, [Option<Integer>; 2]),
    /// A piecewise operand that is never negative, which its arms alone would not show.
    NotNegative(Id),
}

impl Node {
    pub fn operands(&self) -> Vec<Id> {
        use Node::*;
        match self {
            Undefined | Variable | Constant(_) => Vec::new(),
            Sum(_, terms) => terms.iter().map(|(term, _)| *term).collect(),
            Product(a, b) | RealPower(a, b) => vec![*a, *b],
            Power(a, _) | Reciprocal(a, _) | Floor(a, _) | NotNegative(a) => vec![*a],
            Exp(a) | Ln(a) | Sin(a) | Cos(a) => vec![*a],
            Curve(_, operands) => operands.clone(),
            Select(test, [negative, zero, positive]) => vec![*test, *negative, *zero, *positive],
        }
    }
}

/// A bounded function that only rises or only falls, and whose slope has a formula.
pub struct Curve {
    /// Its exact value, from the argument and then the parameters.
    pub exact: fn(&[Real], &Context) -> Result<Real>,
    /// A quicker way to bound it, if there is one. Then `exact` takes an infinite double too.
    pub bounds: Option<fn(&Interval, u64) -> Interval>,
    /// Where there is none, it is a probability of an argument above zero, and this is its limit at
    /// zero. Its limit at infinity is the other of 0 and 1.
    pub start: f64,
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Curve {}

impl Hash for Curve {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}
