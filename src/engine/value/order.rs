//! Equality and ordering of values.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::scalar::dispatch;
use super::{Block, Style, Value, View};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::number::Number;
use crate::engine::settings::Settings;

impl Value {
    /// What `=` means: any two values, with numbers compared by their true value.
    pub fn equals(&self, other: &Self, cx: &Context) -> Result<bool> {
        if let (Self::Number(a), Self::Number(b)) = (self, other) {
            return a.try_equals(b, cx);
        }
        self.total_cmp(other, cx).map(Ordering::is_eq)
    }

    /// What `<` means: real numbers, scalars, strings, or lists of them in dictionary order.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        match (self, other) {
            (Self::Number(_), Self::Number(_)) => compare_reals(self, other, cx),
            _ => Comparison::new(cx).compare(self, other),
        }
    }

    /// An order on all values, for sets: by kind, and then within the kind.
    pub fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        Comparison::new(cx).total_cmp(self, other)
    }

    /// Where its storage is, if comparing it can take long.
    fn large_storage(&self) -> Option<usize> {
        const LARGE: usize = 256;
        match self.view() {
            View::Text(text) => (text.len() > 16 * LARGE).then(|| text.address()),
            View::List(list) => (list.extent().values > LARGE).then(|| list.address()),
            View::Number(number) => {
                let integer = number.as_real()?.as_big_integer()?;
                let is_large = integer.unsigned_abs_ref().limb_count() > LARGE as u64;
                is_large.then(|| std::ptr::from_ref(integer).addr())
            }
            View::Block(block) => Some(block.address()),
            View::Scalar(..) | View::Bool(_) | View::Name(_) | View::Set(_) => None,
        }
    }

    /// Tells its storage, if it has any, from all other that is alive.
    pub fn address(&self) -> Option<usize> {
        Some(match self.view() {
            View::Number(Number::Real(real)) => real.address()?,
            View::Number(Number::Complex(number)) => Arc::as_ptr(number).addr(),
            View::Number(Number::Quaternion(number)) => Arc::as_ptr(number).addr(),
            View::Scalar(scalar, _) => std::ptr::from_ref(scalar).addr(),
            View::Text(text) => text.address(),
            View::List(list) => list.address(),
            View::Set(set) => set.address(),
            View::Block(block) => block.address(),
            View::Bool(_) | View::Name(_) => return None,
        })
    }

    /// Whether both are one string, scalar, list, set or block in memory.
    pub fn shares(&self, other: &Self) -> bool {
        match self.view() {
            View::Text(a) => matches!(other, Self::Text(b) if a.address() == b.address()),
            View::Scalar(a, _) => other.as_scalar().is_some_and(|b| std::ptr::addr_eq(a, b)),
            View::List(a) => matches!(other, Self::List(b) if a.shares(b)),
            View::Set(a) => matches!(other, Self::Set(b) if a.shares(b)),
            View::Block(a) => matches!(other, Self::Block(b) if a.shares(b)),
            View::Number(_) | View::Bool(_) | View::Name(_) => false,
        }
    }

    /// Whether one is an untouched copy of the other, in constant time. Equal values that were
    /// made apart may not be.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        match self.view() {
            View::Number(Number::Real(a)) => {
                matches!(other, Self::Number(Number::Real(b)) if a.is_copy_of(b))
            }
            View::Number(Number::Complex(a)) => {
                matches!(other, Self::Number(Number::Complex(b)) if Arc::ptr_eq(a, b))
            }
            View::Number(Number::Quaternion(a)) => {
                matches!(other, Self::Number(Number::Quaternion(b)) if Arc::ptr_eq(a, b))
            }
            View::Bool(a) => matches!(other, Self::Bool(b) if a == *b),
            View::Name(a) => matches!(other, Self::Name(b) if a == *b),
            View::Scalar(..) | View::Text(_) | View::List(_) | View::Set(_) | View::Block(_) => {
                self.shares(other)
            }
        }
    }

    /// Where its kind comes in a set. No two kinds have the same rank.
    fn rank(&self) -> (u8, u8) {
        match self.view() {
            View::Number(_) => (0, 0),
            View::Scalar(_, rank) => (1, rank),
            View::Bool(_) => (2, 0),
            View::Text(_) => (3, 0),
            View::Name(_) => (4, 0),
            View::List(_) => (5, 0),
            View::Set(_) => (6, 0),
            View::Block(_) => (7, 0),
        }
    }
}

/// One comparison of two values.
struct Comparison<'a> {
    cx: &'a Context<'a>,
    /// The large values that it has found equal. Lists may hold the same few a million times over.
    equal_pairs: BTreeSet<(usize, usize)>,
}

impl<'a> Comparison<'a> {
    fn new(cx: &'a Context) -> Self {
        Self { cx, equal_pairs: BTreeSet::new() }
    }

    fn compare(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        match a.view() {
            View::Text(a) if let Value::Text(b) = b => Ok(a.as_str().cmp(b)),
            View::Text(_) => Err(b.type_error("a second string to compare")),
            View::List(a) if let Value::List(b) = b => {
                self.dictionary_order(a.iter(), b.iter(), Self::compare)
            }
            View::List(_) => Err(b.type_error("a second list to compare")),
            View::Number(_) if let Value::Number(_) = b => compare_reals(a, b, self.cx),
            View::Number(_) | View::Scalar(..) | View::Bool(_) if !matches!(b, Value::List(_)) => {
                dispatch(
                    (a, b),
                    |scalar, a, b| scalar.compare(a, b, self.cx),
                    |plain_a, plain_b| match plain_a.as_scalar().or(plain_b.as_scalar()) {
                        Some(_) => Err(a.undefined_with(b)),
                        None => compare_reals(plain_a, plain_b, self.cx),
                    },
                )
            }
            View::Number(_) | View::Scalar(..) | View::Bool(_) => Err(b.type_error("a number")),
            View::Name(_) | View::Set(_) | View::Block(_) => Err(a.type_error("a number")),
        }
    }

    fn total_cmp(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        if let (Value::Number(a), Value::Number(b)) = (a, b) {
            return a.try_total_cmp(b, self.cx);
        }
        if a.shares(b) {
            return Ok(Ordering::Equal);
        }
        if let Some(ordering) = a.order_within_kind(b, self.cx) {
            return ordering;
        }
        let (a, b) = (a.plain(), b.plain());
        let by_kind = || a.rank().cmp(&b.rank());
        Ok(match a.view() {
            View::Number(a) if let Value::Number(b) = b => a.try_total_cmp(b, self.cx)?,
            View::Scalar(..) if let Some(ordering) = a.order_within_kind(b, self.cx) => ordering?,
            View::Bool(a) if let Value::Bool(b) = b => a.cmp(b),
            View::Text(a) if let Value::Text(b) = b => a.as_str().cmp(b),
            View::Name(a) if let Value::Name(b) = b => a.text().cmp(b.text()),
            View::List(a) if let Value::List(b) = b => {
                self.dictionary_order(a.iter(), b.iter(), Self::total_cmp)?
            }
            View::Set(a) if let Value::Set(b) = b => {
                self.dictionary_order(a.iter(), b.iter(), Self::total_cmp)?
            }
            View::Block(a) if let Value::Block(b) = b => spelling(a).cmp(&spelling(b)),
            View::Number(_) | View::Scalar(..) | View::Bool(_) | View::Text(_) => by_kind(),
            View::Name(_) | View::List(_) | View::Set(_) | View::Block(_) => by_kind(),
        })
    }

    fn dictionary_order<'v>(
        &mut self,
        a: impl ExactSizeIterator<Item = &'v Value>,
        b: impl ExactSizeIterator<Item = &'v Value>,
        order: fn(&mut Self, &Value, &Value) -> Result<Ordering>,
    ) -> Result<Ordering> {
        let by_length = a.len().cmp(&b.len());
        for (a, b) in a.zip(b) {
            let pair = a.large_storage().zip(b.large_storage());
            // Noting it early is safe, as a pair that differs ends the whole comparison.
            if pair.is_none_or(|pair| self.equal_pairs.insert(pair)) {
                let ordering = order(self, a, b)?;
                if ordering.is_ne() {
                    return Ok(ordering);
                }
            }
        }
        Ok(by_length)
    }
}

#[inline]
fn compare_reals(a: &Value, b: &Value, cx: &Context) -> Result<Ordering> {
    let ordering = a.real()?.try_compare(b.real()?, cx)?;
    ordering.ok_or_else(|| Error::failed("NaN is neither less nor greater than a number"))
}

/// Blocks compare by their text. One too long to write out compares by the part that fits.
fn spelling(block: &Block) -> String {
    let cx = Context::new(Settings::default(), &NullHost);
    let mut text = String::new();
    _ = Value::Block(block.clone()).write(&mut text, Style::Literal, &cx);
    text
}
