//! Values and names as strings. Each is checked as it is read, so that an error has a line.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;

use jiff::ZonedDateTime;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::limits::Limit;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::state::hidden_by;
use crate::engine::syntax::{ReadContext, read_literal};
use crate::engine::time::Date;
use crate::engine::value::{Block, Style, Symbol, Value, is_variable_name};
use crate::system::memory::{self, Budget};

/// Text is longer than what it stands for, so this leaves room for all that memory can hold.
pub fn file_size() -> Limit {
    let max = memory::nominal_limit().saturating_mul(8).max(1 << 30);
    Limit { max, name: "a session file's size, which is eight times the memory limit or 1 GiB" }
}

/// What a value's text depends on.
#[derive(Default)]
struct Scope {
    /// The names of the session's units, and those of them that hide built-in ones.
    units: Vec<String>,
    hidden_units: &'static str,
    /// When reading: the values of the table so far, and the length of the text that is in memory.
    values: Vec<Value>,
    text_bytes: usize,
    /// When writing: the numbers in the table, by the values' addresses.
    numbers: HashMap<usize, usize>,
}

thread_local! {
    /// Serde passes no state to a field. Reading the fields as plain strings and converting them
    /// afterwards would need none, but an error would lose its line, and all the strings would be in
    /// memory beside their values.
    static SCOPE: RefCell<Scope> = RefCell::default();
}

/// Runs the reading or writing of one file, in a scope of its own.
pub fn for_file<T>(action: impl FnOnce() -> T) -> T {
    let outer = SCOPE.take();
    let outcome = action();
    SCOPE.set(outer);
    outcome
}

pub fn add_units(names: Vec<String>) {
    SCOPE.with_borrow_mut(|scope| {
        scope.units.extend(names);
        scope.units.sort_unstable();
        scope.units.dedup();
        scope.hidden_units = hidden_by(&scope.units);
    });
}

pub fn add_value(value: Value) {
    SCOPE.with_borrow_mut(|scope| scope.values.push(value));
}

/// Leaves the file's text, which is soon let go, out of the limit on memory.
pub fn allow_for_text(text: &str) {
    SCOPE.with_borrow_mut(|scope| scope.text_bytes = 2 * text.len());
}

pub fn budget() -> Budget {
    Budget::for_loading(SCOPE.with_borrow(|scope| scope.text_bytes))
}

/// Runs a serialiser, which writes the values at these addresses as references.
pub fn with_references<T>(numbers: &mut HashMap<usize, usize>, serialise: impl FnOnce() -> T) -> T {
    SCOPE.with_borrow_mut(|scope| std::mem::swap(&mut scope.numbers, numbers));
    let outcome = serialise();
    SCOPE.with_borrow_mut(|scope| std::mem::swap(&mut scope.numbers, numbers));
    outcome
}

pub fn reference(number: usize) -> String {
    format!("#{number}")
}

/// The value, written out in full.
pub fn of(value: &Value) -> Result<String> {
    let hidden_units = SCOPE.with_borrow(|scope| scope.hidden_units);
    let settings = Settings { hidden_units, ..Settings::default() };
    value.to_text(Style::Literal, &Context::new(settings, &NullHost))
}

/// Something that the file holds as a string.
pub trait TextForm: Sized {
    fn read(text: &str) -> Result<Self>;
    fn to_file_text(&self) -> Result<String>;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text<T>(pub T);

impl<T: TextForm> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.to_file_text().map_err(ser::Error::custom)?)
    }
}

impl<'de, T: TextForm> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Reader<T>(PhantomData<T>);

        impl<T: TextForm> Visitor<'_> for Reader<T> {
            type Value = T;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a string")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
                T::read(text).map_err(|error| {
                    let shown: String = text.chars().take(40).collect();
                    E::custom(format_args!("{shown:?}: {error}"))
                })
            }
        }

        deserializer.deserialize_str(Reader(PhantomData)).map(Text)
    }
}

impl TextForm for Value {
    fn read(text: &str) -> Result<Self> {
        let budget = budget();
        let value = SCOPE.with_borrow(|scope| match text.strip_prefix('#').map(str::parse) {
            Some(Ok::<usize, _>(number)) => (scope.values.get(number).cloned())
                .ok_or_else(|| Error::failed("`shared` has no such value before this place")),
            _ => read_literal(
                text,
                &ReadContext::saved(&scope.units, &budget).with_words(interpreter::signature),
            ),
        })?;
        budget.check(0).map(|()| value)
    }

    fn to_file_text(&self) -> Result<String> {
        let number = SCOPE.with_borrow(|scope| scope.numbers.get(&self.address()?).copied());
        number.map_or_else(|| of(self), |number| Ok(reference(number)))
    }
}

impl TextForm for Block {
    fn read(text: &str) -> Result<Self> {
        match Value::read(text)? {
            Value::Block(block) => Ok(block),
            other => Err(other.type_error("a block")),
        }
    }

    fn to_file_text(&self) -> Result<String> {
        Value::Block(self.clone()).to_file_text()
    }
}

impl TextForm for Symbol {
    fn read(text: &str) -> Result<Self> {
        match is_variable_name(text) {
            true => Ok(Self::new(text)),
            false => Err(Error::failed("this is not a variable's name")),
        }
    }

    fn to_file_text(&self) -> Result<String> {
        Ok(self.text().to_owned())
    }
}

impl TextForm for ZonedDateTime {
    fn read(text: &str) -> Result<Self> {
        match Date::parse_saved(text)? {
            Some(Date::Instant(instant)) => Ok(instant),
            _ => Err(Error::failed("this is not a date with a time and a zone")),
        }
    }

    fn to_file_text(&self) -> Result<String> {
        Ok(Date::instant(self.timestamp(), self.time_zone())?.to_string())
    }
}

impl TextForm for Dialect {
    fn read(text: &str) -> Result<Self> {
        Self::parse(text)
    }

    fn to_file_text(&self) -> Result<String> {
        Ok(self.name().to_owned())
    }
}
