//! The pieces of the format that are checked as they are read, so that an error has a line.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;

use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::limits::Limit;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::syntax::parse_literal;
use crate::engine::value::{Block, Style, Symbol, Value, is_name};
use crate::system::memory::Budget;

/// Shared values are written out each time, so a small state can make a huge file.
pub const FILE_SIZE: Limit = Limit { max: 1 << 30, name: "1 GiB in a session file" };

thread_local! {
    /// The bytes of values that may still be written. Serde passes no state to a field.
    static ROOM: Cell<usize> = const { Cell::new(0) };
}

/// Runs a serialiser, which fails once its values come to more than `bytes`.
pub fn within<T>(bytes: usize, serialise: impl FnOnce() -> T) -> T {
    ROOM.set(bytes);
    serialise()
}

/// Something that the file holds as a string.
pub trait Spelled: Sized {
    fn read(text: &str) -> Result<Self>;
    fn spell(&self) -> Result<String>;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text<T>(pub T);

impl<T: Spelled> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.spell().map_err(ser::Error::custom)?)
    }
}

impl<'de, T: Spelled> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Reader<T>(PhantomData<T>);

        impl<T: Spelled> Visitor<'_> for Reader<T> {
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

impl Spelled for Value {
    fn read(text: &str) -> Result<Self> {
        let value = parse_literal(text, &Budget::whole())?;
        Budget::whole().check(0).map(|()| value)
    }

    fn spell(&self) -> Result<String> {
        let text = self
            .to_text(Style::Literal, &Context { settings: Settings::default(), host: &NullHost })?;
        ROOM.set(ROOM.get().checked_sub(text.len()).ok_or_else(|| FILE_SIZE.exceeded())?);
        Ok(text)
    }
}

impl Spelled for Block {
    fn read(text: &str) -> Result<Self> {
        match Value::read(text)? {
            Value::Block(block) => Ok(block),
            other => Err(other.type_error("a block")),
        }
    }

    fn spell(&self) -> Result<String> {
        Value::Block(self.clone()).spell()
    }
}

/// Walc's names, and dcr's, which may start with a digit or be `true`.
impl Spelled for Symbol {
    fn read(text: &str) -> Result<Self> {
        match is_name(text) || (!text.is_empty() && text.chars().all(char::is_alphanumeric)) {
            true => Ok(Self::new(text)),
            false => Err(Error::failed("this is not a variable's name")),
        }
    }

    fn spell(&self) -> Result<String> {
        Ok(self.text().to_owned())
    }
}

impl Spelled for Dialect {
    fn read(text: &str) -> Result<Self> {
        Self::parse(text)
    }

    fn spell(&self) -> Result<String> {
        Ok(self.name().to_owned())
    }
}

/// A map that keeps its order, and in which a repeated key is an error and not a silent loss.
#[derive(Clone, Debug)]
pub struct Pairs<K, V>(pub Vec<(K, V)>);

impl<K, V> Pairs<K, V> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K, V> Default for Pairs<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> FromIterator<(K, V)> for Pairs<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl<K: Serialize, V: Serialize> Serialize for Pairs<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K, V> Deserialize<'de> for Pairs<K, V>
where
    K: Deserialize<'de> + Serialize + Clone + Eq + Hash,
    V: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de, K, V> Visitor<'de> for Pairs<K, V>
where
    K: Deserialize<'de> + Serialize + Clone + Eq + Hash,
    V: Deserialize<'de>,
{
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some(key) = map.next_key::<K>()? {
            if !seen.insert(key.clone()) {
                let key = ron::to_string(&key).unwrap_or_default();
                return Err(de::Error::custom(format_args!("{key} is given twice")));
            }
            self.0.push((key, map.next_value()?));
        }
        Ok(self)
    }
}
