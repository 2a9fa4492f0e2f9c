//! Short ways to make a tidy expression, and to ask what one is.

use std::iter::{Product, Sum};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};

use super::{Expr, Head, Relation};
use crate::engine::functions::{Function, Operand, Rule};
use crate::engine::settings::Angle;
use crate::engine::value::Symbol;

impl Expr {
    pub fn leaf(head: Head) -> Self {
        Self::written(head, Vec::new())
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        let value = value.into();
        match i8::try_from(&value) {
            Ok(small) => Self::int(small.into()),
            Err(_) => Self::leaf(Head::Number(value)),
        }
    }

    /// Small integers are made so often that each is made once, and shared.
    pub fn int(value: i64) -> Self {
        static SMALL: [OnceLock<Expr>; 256] = [const { OnceLock::new() }; 256];
        let make = || Self::leaf(Head::Number(value.into()));
        match i8::try_from(value) {
            Ok(small) => SMALL[usize::from(small.cast_unsigned())].get_or_init(make).clone(),
            Err(_) => make(),
        }
    }

    /// The denominator must not be zero.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::number(Rational::from_signeds(numerator, denominator))
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self::leaf(Head::Symbol(symbol))
    }

    pub fn pi() -> Self {
        Self::leaf(Head::Pi)
    }

    /// A radian in an angle unit, unless that is the radian.
    pub fn radian(angle: Angle) -> Option<Self> {
        let half_turn = match angle {
            Angle::Radians => return None,
            Angle::Degrees => Self::int(180),
            Angle::Gradians => Self::int(200),
            Angle::Turns => Self::ratio(1, 2),
        };
        Some(half_turn / Self::pi())
    }

    pub fn e() -> Self {
        Self::written(Head::Function(Function::Exp), vec![Self::int(1)])
    }

    pub fn i() -> Self {
        Self::leaf(Head::I)
    }

    pub fn infinity() -> Self {
        Self::leaf(Head::Infinity)
    }

    pub fn undefined() -> Self {
        Self::leaf(Head::Undefined)
    }

    pub fn powi(&self, exponent: i64) -> Self {
        self.pow(&Self::int(exponent))
    }

    pub fn recip(&self) -> Self {
        self.powi(-1)
    }

    pub fn sqrt(&self) -> Self {
        self.pow(&Self::ratio(1, 2))
    }

    pub fn exp(&self) -> Self {
        self.call(Function::Exp)
    }

    pub fn ln(&self) -> Self {
        self.call(Function::Ln)
    }

    pub fn abs(&self) -> Self {
        self.call(Function::Abs)
    }

    pub fn relation(&self, relation: Relation, right: &Self) -> Self {
        Self::new(Head::Relation(relation), vec![self.clone(), right.clone()])
    }

    /// A rule from the table of functions, with this as its argument.
    pub fn through(&self, rule: &Rule) -> Self {
        match rule {
            Rule::X => self.clone(),
            Rule::Int(value) => Self::int(*value),
            Rule::Pi => Self::pi(),
            Rule::Neg(a) => -self.through(a),
            Rule::Add(a, b) => self.through(a) + self.through(b),
            Rule::Sub(a, b) => self.through(a) - self.through(b),
            Rule::Mul(a, b) => self.through(a) * self.through(b),
            Rule::Div(a, b) => self.through(a) / self.through(b),
            Rule::Square(a) => self.through(a).powi(2),
            Rule::Call(function, a) => self.through(a).call(*function),
        }
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self.head() {
            Head::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<Integer> {
        Integer::try_from(self.as_number()?).ok()
    }

    pub fn as_i64(&self) -> Option<i64> {
        i64::try_from(self.as_number()?).ok()
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        match self.head() {
            Head::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    pub fn as_call(&self) -> Option<(Function, &Self)> {
        match self.parts() {
            (Head::Function(function), [argument]) => Some((*function, argument)),
            _ => None,
        }
    }

    /// Whether it is a call of a function of an angle, such as the sine.
    pub fn is_circular(&self) -> bool {
        self.as_call().is_some_and(|(function, _)| function.definition().operand == Operand::Angle)
    }

    /// The argument, if this is a call of that function.
    pub fn argument_of(&self, function: Function) -> Option<&Self> {
        self.as_call().filter(|(own, _)| *own == function).map(|(_, argument)| argument)
    }

    /// Whether it is the number 0 as it stands.
    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(|number| *number == 0u32)
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(|number| *number == 1u32)
    }

    pub fn is_undefined(&self) -> bool {
        matches!(self.head(), Head::Undefined)
    }

    /// Whether it is true or false, and not a number.
    pub fn is_statement(&self) -> bool {
        matches!(self.head(), Head::Relation(_) | Head::And | Head::Or | Head::IsInteger)
    }

    /// The terms of a sum, or else itself alone.
    pub fn terms(&self) -> &[Self] {
        match self.parts() {
            (Head::Sum, terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// The factors of a product, or else itself alone.
    pub fn factors(&self) -> &[Self] {
        match self.parts() {
            (Head::Product, factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    /// Its base and exponent. Anything but a power is its own first power.
    pub fn as_power(&self) -> (&Self, Self) {
        match self.parts() {
            (Head::Power, [base, exponent]) => (base, exponent.clone()),
            _ => (self, Self::int(1)),
        }
    }

    /// The number in front of a tidy term, and its other factors.
    pub fn split_factors(&self) -> (&Rational, &[Self]) {
        static ONE: Rational = Rational::ONE;
        match self.factors() {
            [first, rest @ ..] if let Some(number) = first.as_number() => (number, rest),
            factors => (&ONE, factors),
        }
    }

    /// The number in front of a tidy term, and the rest of it.
    pub fn split_coefficient(&self) -> (&Rational, Self) {
        match self.split_factors() {
            (number, rest) if rest.len() == self.factors().len() => (number, self.clone()),
            (number, rest) => (number, Self::of_ordered_factors(rest.to_vec())),
        }
    }

    /// Whether it would be written with a minus sign in front.
    pub fn looks_negative(&self) -> bool {
        self.terms().first().is_some_and(|term| *term.split_factors().0 < 0u32)
    }

    /// The product of its factors that are free of the symbol, and that of the others.
    pub fn split_constant(&self, symbol: Symbol) -> (Self, Self) {
        let (varying, constant) = self.factors().iter().cloned().partition(|it| it.has(symbol));
        (Self::of_ordered_factors(constant), Self::of_ordered_factors(varying))
    }

    /// Each of its terms times the factor.
    pub fn distribute(&self, factor: &Self) -> Self {
        self.terms().iter().map(|term| term * factor).sum()
    }

    /// Its negative, with the sign taken into a sum.
    pub fn opposite(&self) -> Self {
        self.distribute(&Self::int(-1))
    }
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        Self::int(value)
    }
}

impl From<Rational> for Expr {
    fn from(value: Rational) -> Self {
        Self::number(value)
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        Self::symbol(symbol)
    }
}

impl From<&Self> for Expr {
    fn from(expression: &Self) -> Self {
        expression.clone()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident |$a:ident, $b:ident| $result:expr;)+) => {$(
        impl<T: Into<Expr>> $name<T> for Expr {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                let ($a, $b): (Expr, Expr) = (self, other.into());
                $result
            }
        }

        impl<T: Into<Expr>> $name<T> for &Expr {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                self.clone().$method(other)
            }
        }
    )+};
}

operators! {
    Add add |a, b| Expr::sum(vec![a, b]);
    Sub sub |a, b| Expr::sum(vec![a, b.neg()]);
    Mul mul |a, b| Expr::product(vec![a, b]);
    Div div |a, b| Expr::product(vec![a, b.recip()]);
}

impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        Self::product(vec![Self::int(-1), self])
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -self.clone()
    }
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        Self::sum(terms.collect())
    }
}

impl Product for Expr {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        Self::product(factors.collect())
    }
}
