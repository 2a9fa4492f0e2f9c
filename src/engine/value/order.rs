//! Equality and ordering of values.

use std::cmp::Ordering;

use super::{Block, Style, Value};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::Inert;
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
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => Ok(a.cmp(b)),
            (Self::Text(_), _) => Err(other.unwanted("a second string to compare")),
            (Self::List(a), Self::List(b)) => {
                let mut orderings = a.iter().zip(b.iter()).map(|(a, b)| a.compare(b));
                let first = orderings.find(|ordering| !matches!(ordering, Ok(Ordering::Equal)));
                first.unwrap_or(Ok(a.len().cmp(&b.len())))
            }
            (Self::List(_), _) => Err(other.unwanted("a second list to compare")),
            (Self::Quantity(_), _) | (_, Self::Quantity(_)) => {
                self.quantity()?.compare(&*other.quantity()?)
            }
            _ => (self.real()?.compare(other.real()?))
                .ok_or_else(|| Error::failed("NaN is neither less nor greater than a number")),
        }
    }

    /// An order on all values, for sets: by kind, and then within the kind.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            _ if self.shares(other) => Ordering::Equal,
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Quantity(a), Self::Quantity(b)) => a.total_cmp(b),
            (Self::Name(a), Self::Name(b)) => a.text().cmp(b.text()),
            (Self::List(a), Self::List(b)) => dictionary_order(a.iter(), b.iter()),
            (Self::Set(a), Self::Set(b)) => dictionary_order(a.iter(), b.iter()),
            (Self::Block(a), Self::Block(b)) => spelling(a).cmp(&spelling(b)),
            _ => self.rank().cmp(&other.rank()),
        }
    }

    /// Whether both are one string, quantity, list, set or block in memory.
    pub fn shares(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => std::sync::Arc::ptr_eq(a, b),
            (Self::Quantity(a), Self::Quantity(b)) => std::sync::Arc::ptr_eq(a, b),
            (Self::List(a), Self::List(b)) => a.shares(b),
            (Self::Set(a), Self::Set(b)) => a.shares(b),
            (Self::Block(a), Self::Block(b)) => a.shares(b),
            _ => false,
        }
    }

    /// Whether one is an untouched copy of the other, in constant time. Equal values that were
    /// made apart may not be.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        use crate::engine::number::{Number, Real};
        use std::sync::Arc;
        match (self, other) {
            (Self::Number(Number::Real(a)), Self::Number(Number::Real(b))) => match (a, b) {
                (Real::Int(a), Real::Int(b)) => a == b,
                (Real::Decimal(a, m), Real::Decimal(b, n)) => (a, m) == (b, n),
                (Real::Double(a), Real::Double(b)) => a.to_bits() == b.to_bits(),
                (Real::BigInt(a), Real::BigInt(b)) => Arc::ptr_eq(a, b),
                (Real::Ratio(a), Real::Ratio(b)) => Arc::ptr_eq(a, b),
                (Real::BigFloat(a), Real::BigFloat(b)) => Arc::ptr_eq(a, b),
                _ => false,
            },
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

fn dictionary_order<'a>(
    a: impl ExactSizeIterator<Item = &'a Value>,
    b: impl ExactSizeIterator<Item = &'a Value>,
) -> Ordering {
    let by_length = a.len().cmp(&b.len());
    let mut orderings = a.zip(b).map(|(a, b)| a.total_cmp(b));
    orderings
        .find(|ordering| ordering.is_ne())
        .unwrap_or(by_length)
}

/// Blocks compare by their text. One too long to write out compares by the part that fits.
fn spelling(block: &Block) -> String {
    let cx = Context {
        settings: Settings::default(),
        host: &Inert,
    };
    let mut text = String::new();
    _ = Value::Block(block.clone()).write(&mut text, Style::Literal, &cx);
    text
}
