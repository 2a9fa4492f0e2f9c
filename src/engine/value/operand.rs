//! Reading a value as the kind that a word wants, or saying what was found instead.

use std::borrow::Cow;

use super::{List, Set, Value};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::{Number, QUOTED_WIDTH, Real};
use crate::engine::settings::Settings;
use crate::engine::units::Quantity;

impl Value {
    /// The error for finding this value where something else was wanted.
    #[cold]
    pub fn type_error(&self, wanted: &str) -> Error {
        let found = self.describe();
        let error = Error::wants(wanted, &found);
        match self {
            Self::Uncertain(_) => {
                error.with_cause(Cause::Uncertain).with_hint("NOMINAL drops the uncertainty")
            }
            Self::Expression(expression) if let [symbol, ..] = expression.tree.symbols()[..] => {
                let constant = match symbol.text() {
                    "c" => "; the speed of light is SPEED_OF_LIGHT",
                    _ => "",
                };
                (error.with_cause(Cause::Operand(found))).with_plain_hint(format!(
                    "`{symbol}` is a symbol here, with no value{constant}"
                ))
            }
            _ => error.with_cause(Cause::Operand(found)),
        }
    }

    /// Whether the error is that a word could not use this value.
    pub fn is_culprit_of(&self, error: &Error) -> bool {
        matches!(error.cause(), Some(Cause::Operand(found)) if *found == self.describe())
    }

    /// Its kind and a short form of it, as in `the string "abc"`.
    pub fn describe(&self) -> String {
        let kind = match self {
            Self::Number(number) => return number.describe(),
            Self::Uncertain(_) => "uncertain value",
            other => other.kind(),
        };
        format!("the {kind} {}", self.abbreviated(&Settings::default(), QUOTED_WIDTH))
    }

    /// Whether, as a literal in code, it gets its meaning only when it is pushed.
    pub fn is_pending(&self) -> bool {
        match self {
            Self::Quantity(quantity) => quantity.has_defined_unit(),
            Self::Expression(expression) => expression.is_pending(),
            _ => false,
        }
    }

    pub fn when_pushed(&self, cx: &Context) -> Result<Self> {
        match self {
            Self::Quantity(quantity) => quantity.when_pushed(cx).map(Self::from),
            Self::Expression(expression) => expression.when_pushed(cx),
            _ => Ok(self.clone()),
        }
    }

    /// Booleans count as 1 and 0, and a scalar as its plain value.
    #[inline]
    pub fn number(&self) -> Result<&Number> {
        match self {
            Self::Number(number) => Ok(number),
            _ => self.counted_as_number(),
        }
    }

    fn counted_as_number(&self) -> Result<&Number> {
        static BITS: [Number; 2] = [Number::Real(Real::int(0)), Number::Real(Real::int(1))];
        match self.plain() {
            Self::Number(number) => Ok(number),
            Self::Bool(truth) => Ok(&BITS[usize::from(*truth)]),
            Self::Quantity(_) => Err(self.type_error("a number with no unit (UVAL drops one)")),
            _ => Err(self.type_error("a number")),
        }
    }

    /// A number, with its unit if it has one.
    pub fn quantity(&self) -> Result<Cow<'_, Quantity>> {
        match self.plain() {
            Self::Quantity(quantity) => Ok(Cow::Borrowed(quantity)),
            _ => Ok(Cow::Owned(self.number()?.clone().into())),
        }
    }

    #[inline]
    pub fn real(&self) -> Result<&Real> {
        let real = self.number()?.as_real();
        real.ok_or_else(|| self.type_error("a real number"))
    }

    /// A whole number. One beyond 64 bits becomes the nearest that fits, which no limit allows.
    pub fn whole(&self) -> Result<i64> {
        match self.real() {
            Ok(real) if real.is_integer() => {
                let nearest = if real.is_negative() { i64::MIN } else { i64::MAX };
                Ok(real.to_i64().unwrap_or(nearest))
            }
            _ => Err(self.type_error("a whole number")),
        }
    }

    /// A whole number from 0 up, as `whole` reads it.
    pub fn count(&self) -> Result<usize> {
        match self.whole() {
            Ok(count @ 0..) => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
            _ => Err(self.type_error("a count (a whole number, 0 or more)")),
        }
    }

    /// A boolean, or a number of which zero is false.
    #[inline]
    pub fn condition(&self) -> Result<bool> {
        match self {
            Self::Bool(truth) => Ok(*truth),
            Self::Number(number) => Ok(!number.is_zero()),
            _ if let Self::Number(number) = self.plain() => Ok(!number.is_zero()),
            Self::Expression(expression) => Err(expression.undecided()),
            _ => Err(self.type_error("a boolean or a number as the condition")),
        }
    }

    pub fn as_text(&self) -> Result<&str> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(self.type_error("a string")),
        }
    }

    pub fn as_list(&self) -> Result<&List> {
        match self {
            Self::List(list) => Ok(list),
            _ => Err(self.type_error("a list")),
        }
    }

    pub fn as_set(&self) -> Result<&Set> {
        match self {
            Self::Set(set) => Ok(set),
            _ => Err(self.type_error("a set")),
        }
    }
}
