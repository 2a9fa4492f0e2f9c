//! Tidy powers. Each rule holds for the principal value, at negative bases too.

use malachite::base::num::arithmetic::traits::{Floor, Parity, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use super::radicals::Radicals;
use super::{Expr, Head, Signs};
use crate::engine::functions::Function;

/// A power of a number that would be longer than this stays a power.
const MAX_BITS: u64 = 1 << 20;

impl Expr {
    pub fn pow(&self, exponent: &Self) -> Self {
        if self.is_undefined() || exponent.is_undefined() {
            return Self::undefined();
        }
        if exponent.is_zero() || self.is_one() {
            return Self::int(1);
        }
        if exponent.is_one() {
            return self.clone();
        }
        self.simpler_power(exponent).unwrap_or_else(|| self.plain_power(exponent))
    }

    fn plain_power(&self, exponent: &Self) -> Self {
        Self::written(Head::Power, vec![self.clone(), exponent.clone()])
    }

    fn simpler_power(&self, exponent: &Self) -> Option<Self> {
        let count = exponent.as_integer();
        let is_whole = count.is_some();
        let is_even = count.as_ref().is_some_and(Parity::even);
        match self.parts() {
            (Head::Number(_), _) if self.is_zero() => match exponent.signs() {
                Signs::POSITIVE => Some(self.clone()),
                Signs::NEGATIVE => Some(Self::undefined()),
                _ => None,
            },
            (Head::Number(base), _) => self.power_of_number(base, exponent),
            (Head::Infinity, _) if exponent.signs() == Signs::POSITIVE => Some(self.clone()),
            (Head::Infinity, _) if exponent.signs() == Signs::NEGATIVE => Some(Self::int(0)),
            (Head::I, _) => Some(match i64::try_from(&(count? & Integer::from(3))).ok()? {
                0 => Self::int(1),
                1 => Self::i(),
                2 => Self::int(-1),
                _ => -Self::i(),
            }),
            (Head::Power, [base, inner]) => {
                let is_small = inner.as_number().is_some_and(|it| *it > -1 && *it < 1);
                let is_positive = base.signs().is(Signs::NONNEGATIVE) && inner.is_real();
                (is_whole || is_small || is_positive).then(|| base.pow(&scaled(inner, exponent)))
            }
            (Head::Function(Function::Exp), [inner]) if is_whole || inner.is_real() => {
                Some(scaled(inner, exponent).exp())
            }
            (Head::Function(Function::Abs), [inner]) if is_even && inner.is_real() => {
                Some(inner.pow(exponent))
            }
            (Head::Function(Function::Cbrt), [inner]) if is_whole => {
                (exponent / 3).as_i64().map(|third| inner.powi(third))
            }
            (Head::Product, factors)
                if is_whole || factors.iter().all(|it| !it.has_symbols() && it.is_positive()) =>
            {
                Some(factors.iter().map(|factor| factor.pow(exponent)).product())
            }
            (Head::Product, _) => self.root_of_term(exponent),
            _ => None,
        }
    }

    /// Takes a number out of a root if it comes out whole, as the 4 does in `sqrt(4*x)`.
    fn root_of_term(&self, exponent: &Self) -> Option<Self> {
        let (coefficient, rest) = self.split_coefficient();
        let size = Self::number(coefficient.clone()).abs();
        let outside = size.pow(exponent);
        let inside = if *coefficient < 0u32 { -rest } else { rest };
        (!size.is_one() && outside.as_number().is_some()).then(|| outside * inside.pow(exponent))
    }

    fn power_of_number(&self, base: &Rational, exponent: &Self) -> Option<Self> {
        let power = exponent.as_number()?;
        if *base == -1 {
            // Only the part of the exponent beyond a whole number stays.
            let whole = power.floor();
            let rest = Self::number(power - Rational::from(&whole));
            let unit = match () {
                () if rest.is_zero() => Self::int(1),
                () if rest == Self::ratio(1, 2) => Self::i(),
                () => self.plain_power(&rest),
            };
            return Some(if whole.even() { unit } else { -unit });
        }
        if *power.denominator_ref() == 1u32 {
            let count = exponent.as_i64()?;
            let bits = base.significant_bits().saturating_mul(count.unsigned_abs());
            return (bits <= MAX_BITS).then(|| Self::number(base.pow(count)));
        }
        if *base < 0u32 {
            return Some(Self::int(-1).pow(exponent) * Self::number(-base).pow(exponent));
        }
        Radicals::default()
            .take(self, exponent)
            .then(|| Self::product(vec![self.plain_power(exponent)]))
    }

    /// Whether its shape shows it to be real wherever it has a value.
    pub fn is_real(&self) -> bool {
        self.signs().is(Signs::REAL)
    }

    /// Whether its shape shows it to be above zero.
    pub fn is_positive(&self) -> bool {
        self.signs() == Signs::POSITIVE
    }
}

/// The product of two exponents. A number goes into a sum, so that like exponents cancel.
fn scaled(inner: &Expr, outer: &Expr) -> Expr {
    if outer.as_number().is_some() { inner.distribute(outer) } else { inner * outer }
}
