//! The signs that an expression may have, as far as its shape tells.

use std::cmp::Ordering;

use bitflags::bitflags;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Parity, Sign};

use super::{Expr, Head};
use crate::engine::functions::{Domain, Function, Symmetry};
use crate::engine::number::Number;
use crate::engine::value::Value;
use crate::engine::value::uncertainty::nominal;

bitflags! {
    /// A set of the four outcomes: negative, zero, positive and not real.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Signs: u8 {
        const NEGATIVE = 1;
        const ZERO = 1 << 1;
        const POSITIVE = 1 << 2;
        const COMPLEX = 1 << 3;
    }
}

impl Signs {
    pub const NONNEGATIVE: Self = Self::ZERO.union(Self::POSITIVE);
    pub const NONPOSITIVE: Self = Self::ZERO.union(Self::NEGATIVE);
    pub const REAL: Self = Self::COMPLEX.complement();
    pub const NONZERO: Self = Self::ZERO.complement();
    pub const ANY: Self = Self::all();

    /// Whether it is surely one of these.
    pub fn is(self, others: Self) -> bool {
        others.contains(self)
    }

    pub fn may_be(self, others: Self) -> bool {
        self.intersects(others)
    }

    pub fn of_ordering(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::NEGATIVE,
            Ordering::Equal => Self::ZERO,
            Ordering::Greater => Self::POSITIVE,
        }
    }

    pub fn of_value(value: &Value) -> Self {
        let of_number = |number: &Number| match number.as_real() {
            Some(real) if real.is_zero() => Self::ZERO,
            Some(real) if real.is_negative() => Self::NEGATIVE,
            Some(_) => Self::POSITIVE,
            None => Self::COMPLEX,
        };
        nominal(value).quantity().map_or(Self::ANY, |quantity| of_number(&quantity.number))
    }

    pub fn negated(self) -> Self {
        self & (Self::ZERO | Self::COMPLEX)
            | Self::POSITIVE.when(self.may_be(Self::NEGATIVE))
            | Self::NEGATIVE.when(self.may_be(Self::POSITIVE))
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::empty() }
    }

    pub fn plus(self, other: Self) -> Self {
        let both = self | other;
        match () {
            () if both.may_be(Self::COMPLEX) => Self::ANY,
            () if both.may_be(Self::NEGATIVE) && both.may_be(Self::POSITIVE) => Self::REAL,
            () => both & Self::NONZERO | self & other & Self::ZERO,
        }
    }

    pub fn times(self, other: Self) -> Self {
        let zero = (self | other) & Self::ZERO;
        if (self | other).may_be(Self::COMPLEX) {
            return Self::NONZERO | zero;
        }
        other.when(self.may_be(Self::POSITIVE))
            | other.negated().when(self.may_be(Self::NEGATIVE))
            | zero
    }

    fn power(self, exponent: Self, number: Option<&Rational>) -> Self {
        let zero = (self & Self::ZERO).when(exponent.may_be(Self::POSITIVE | Self::COMPLEX));
        let others = match number.filter(|number| *number.denominator_ref() == 1u32) {
            _ if (self | exponent).may_be(Self::COMPLEX) => Self::NONZERO,
            Some(count) if count.numerator_ref().odd() => self & Self::NONZERO,
            Some(_) => Self::POSITIVE,
            None if self.may_be(Self::NEGATIVE) && number.is_some() => {
                Self::POSITIVE | Self::COMPLEX
            }
            None if self.may_be(Self::NEGATIVE) => Self::NONZERO,
            None => Self::POSITIVE,
        };
        others | zero
    }

    fn call(self, function: Function, argument: &Expr) -> Self {
        let definition = function.definition();
        let number = argument.as_number();
        let is_inside = match definition.domain {
            _ if function == Function::Abs => {
                return Self::POSITIVE | self & Self::ZERO;
            }
            Domain::All => self.is(Self::REAL),
            Domain::Above(0) | Domain::From(0) | Domain::FromMinusRecipE => {
                self.is(Self::NONNEGATIVE)
            }
            Domain::UnitClosed | Domain::UnitOpen => number.is_some_and(|x| *x >= -1 && *x <= 1),
            Domain::From(low) => number.is_some_and(|x| *x >= low),
            _ => false,
        };
        match function {
            Function::Exp if !is_inside => Self::NONZERO,
            _ if !is_inside => Self::ANY,
            Function::Exp | Function::Cosh | Function::Sech | Function::Erfc => Self::POSITIVE,
            Function::Gamma if self == Self::POSITIVE => self,
            Function::Factorial if self.is(Self::NONNEGATIVE) => Self::POSITIVE,
            Function::Ln | Function::Log | Function::Log2 if let Some(x) = number => {
                x.partial_cmp(&1u32).map_or(Self::REAL, Self::of_ordering)
            }
            Function::Gamma | Function::Factorial => Self::POSITIVE | Self::NEGATIVE,
            Function::Sign | Function::Sqrt | Function::LambertW => self,
            // Each of these has the sign of its argument.
            _ if definition.symmetry == Symmetry::Odd && definition.is_one_to_one => self,
            _ if definition.is_nonnegative => Self::NONNEGATIVE,
            _ => Self::REAL,
        }
    }

    /// Those of a node, given those of its operands by their index.
    pub(super) fn of(head: &Head, operands: &[Expr], of: impl Fn(usize) -> Self) -> Self {
        let all = (0..operands.len()).map(&of);
        match (head, operands) {
            (Head::Number(number), _) => Self::of_ordering(number.sign()),
            (Head::Literal(value), _) => Self::of_value(value),
            (Head::Pi | Head::Infinity, _) => Self::POSITIVE,
            (Head::I, _) => Self::COMPLEX,
            (Head::Symbol(_), _) => Self::REAL,
            (Head::Sum, _) => all.fold(Self::ZERO, Self::plus),
            (Head::Product, _) => all.fold(Self::POSITIVE, Self::times),
            (Head::Negate, [_]) => of(0).negated(),
            (Head::Quotient, [_, _]) => of(0).times(of(1) & Self::NONZERO),
            (Head::Power, [_, exponent]) => of(0).power(of(1), exponent.as_number()),
            (Head::Function(function), [argument]) => of(0).call(*function, argument),
            (Head::Min | Head::Max, _) => all.collect(),
            (Head::If, [_, _, _]) => of(1) | of(2),
            _ => Self::ANY,
        }
    }
}
