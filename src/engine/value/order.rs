//! Equality and ordering of values.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::Arc;

use super::{Block, Style, Value};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::number::Number;
use crate::engine::settings::Settings;

impl Value {
    /// What `=` means: any two values, with numbers compared by their true value.
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.equals(b),
            _ => self.total_cmp(other).is_eq(),
        }
    }

    /// What `<` means: real numbers, quantities, strings, or lists of them in dictionary order.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        self.compare_knowing(other, &mut Alike::default())
    }

    fn compare_knowing(&self, other: &Self, alike: &mut Alike) -> Result<Ordering> {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => Ok(a.cmp(b)),
            (Self::Text(_), _) => Err(other.type_error("a second string to compare")),
            (Self::List(a), Self::List(b)) => {
                alike.dictionary_order(a.iter(), b.iter(), Self::compare_knowing)
            }
            (Self::List(_), _) => Err(other.type_error("a second list to compare")),
            (Self::Quantity(_), _) | (_, Self::Quantity(_)) => {
                self.quantity()?.compare(&*other.quantity()?)
            }
            _ => (self.real()?.compare(other.real()?))
                .ok_or_else(|| Error::failed("NaN is neither less nor greater than a number")),
        }
    }

    /// An order on all values, for sets: by kind, and then within the kind.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        let Ok(ordering) = self.total_cmp_knowing(other, &mut Alike::default());
        ordering
    }

    fn total_cmp_knowing(&self, other: &Self, alike: &mut Alike) -> Result<Ordering, Infallible> {
        let again = Self::total_cmp_knowing;
        Ok(match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            _ if self.shares(other) => Ordering::Equal,
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Quantity(a), Self::Quantity(b)) => a.total_cmp(b),
            (Self::Name(a), Self::Name(b)) => a.text().cmp(b.text()),
            (Self::List(a), Self::List(b)) => alike.dictionary_order(a.iter(), b.iter(), again)?,
            (Self::Set(a), Self::Set(b)) => alike.dictionary_order(a.iter(), b.iter(), again)?,
            (Self::Block(a), Self::Block(b)) => spelling(a).cmp(&spelling(b)),
            _ => self.rank().cmp(&other.rank()),
        })
    }

    /// Where its storage is, if comparing it can take long.
    fn large_storage(&self) -> Option<usize> {
        const LARGE: usize = 256;
        match self {
            Self::Text(text) if text.len() > 16 * LARGE => Some(text.as_ptr().addr()),
            Self::List(list) if list.extent().values > LARGE => Some(list.as_ptr().addr()),
            Self::Number(Number::Real(real))
                if let Some(integer) = real.as_big_integer()
                    && integer.unsigned_abs_ref().limb_count() > LARGE as u64 =>
            {
                Some(std::ptr::from_ref(integer).addr())
            }
            Self::Block(block) => Some(block.address()),
            _ => None,
        }
    }

    /// Whether both are one string, quantity, list, set or block in memory.
    pub fn shares(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => Arc::ptr_eq(a, b),
            (Self::Quantity(a), Self::Quantity(b)) => Arc::ptr_eq(a, b),
            (Self::List(a), Self::List(b)) => a.shares(b),
            (Self::Set(a), Self::Set(b)) => a.shares(b),
            (Self::Block(a), Self::Block(b)) => a.shares(b),
            _ => false,
        }
    }

    /// Whether one is an untouched copy of the other, in constant time. Equal values that were
    /// made apart may not be.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(Number::Real(a)), Self::Number(Number::Real(b))) => a.is_copy_of(b),
            (Self::Number(Number::Complex(a)), Self::Number(Number::Complex(b))) => {
                Arc::ptr_eq(a, b)
            }
            (Self::Number(Number::Quaternion(a)), Self::Number(Number::Quaternion(b))) => {
                Arc::ptr_eq(a, b)
            }
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Name(a), Self::Name(b)) => a == b,
            _ => self.shares(other),
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Number(_) => 0,
            Self::Quantity(_) => 1,
            Self::Bool(_) => 2,
            Self::Text(_) => 3,
            Self::Name(_) => 4,
            Self::List(_) => 5,
            Self::Set(_) => 6,
            Self::Block(_) => 7,
        }
    }
}

/// The pairs of large values that one comparison has found equal. Lists may hold the same few
/// a million times over, and a comparison can't be interrupted.
#[derive(Default)]
struct Alike(BTreeSet<(usize, usize)>);

impl Alike {
    fn dictionary_order<'a, E>(
        &mut self,
        a: impl ExactSizeIterator<Item = &'a Value>,
        b: impl ExactSizeIterator<Item = &'a Value>,
        order: impl Fn(&Value, &Value, &mut Self) -> Result<Ordering, E>,
    ) -> Result<Ordering, E> {
        let by_length = a.len().cmp(&b.len());
        for (a, b) in a.zip(b) {
            let pair = a.large_storage().zip(b.large_storage());
            // Noting it early is safe, as a pair that differs ends the whole comparison.
            if pair.is_none_or(|pair| self.0.insert(pair)) {
                let ordering = order(a, b, self)?;
                if ordering.is_ne() {
                    return Ok(ordering);
                }
            }
        }
        Ok(by_length)
    }
}

/// Blocks compare by their text. One too long to write out compares by the part that fits.
fn spelling(block: &Block) -> String {
    let cx = Context { settings: Settings::default(), host: &NullHost };
    let mut text = String::new();
    _ = Value::Block(block.clone()).write(&mut text, Style::Literal, &cx);
    text
}
