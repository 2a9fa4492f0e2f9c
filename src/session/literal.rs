//! Values and names as strings. Each is checked as it is read, so that an error has a line.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::marker::PhantomData;

use jiff::ZonedDateTime;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::limits::Limit;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::syntax::{ReadContext, read_literal};
use crate::engine::time::Date;
use crate::engine::units::hidden_by;
use crate::engine::value::{Block, Style, Symbol, Value, is_variable_name};
use crate::system::memory::Budget;

/// Shared values are written out each time, so a small state can make a huge file.
pub const FILE_SIZE: Limit = Limit { max: 1 << 30, name: "1 GiB in a session file" };

thread_local! {
    /// The bytes of values that may still be written. Serde passes no state to a field.
    static BYTES_LEFT: Cell<usize> = const { Cell::new(0) };
    /// The names of the session's units, and those of them that hide built-in ones.
    static UNITS: RefCell<(Vec<String>, &'static str)> = RefCell::default();
}

/// Reads or writes a session whose units have these names.
pub fn with_units<T>(names: Vec<String>, action: impl FnOnce() -> T) -> T {
    let hidden = hidden_by(&names);
    UNITS.set((names, hidden));
    action()
}

/// Runs a serialiser, which fails once its values come to more than `bytes`.
pub fn within<T>(bytes: usize, serialise: impl FnOnce() -> T) -> T {
    BYTES_LEFT.set(bytes);
    serialise()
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
        let value = UNITS.with_borrow(|(names, _)| {
            read_literal(text, &ReadContext::saved(names, &Budget::whole()))
        })?;
        Budget::whole().check(0).map(|()| value)
    }

    fn to_file_text(&self) -> Result<String> {
        let hidden_units = UNITS.with_borrow(|(_, hidden)| *hidden);
        let settings = Settings { hidden_units, ..Settings::default() };
        let text = self.to_text(Style::Literal, &Context { settings, host: &NullHost })?;
        BYTES_LEFT
            .set(BYTES_LEFT.get().checked_sub(text.len()).ok_or_else(|| FILE_SIZE.exceeded())?);
        Ok(text)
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
