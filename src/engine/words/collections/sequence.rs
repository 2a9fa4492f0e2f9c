//! Lists, sets and strings as one kind of thing: items in an order.

use super::characters;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::value::sort::position_of;
use crate::engine::value::{List, Set, Value};
use crate::engine::words::broadcast::gather;

/// What to make of items that were taken from a sequence.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    List,
    Set,
    Text,
}

impl Kind {
    pub fn of(sequence: &Value) -> Self {
        match sequence {
            Value::Set(_) => Self::Set,
            Value::Text(_) => Self::Text,
            _ => Self::List,
        }
    }

    /// The kind that keeps its items in the order given, which a set does not.
    pub fn ordered(self) -> Self {
        if self == Self::Set { Self::List } else { self }
    }

    pub fn build(self, cx: &Context, items: List) -> Result<Value> {
        match self {
            Self::List => Ok(items.into()),
            Self::Set => Set::of(cx, &items).map(Value::Set),
            Self::Text => {
                Value::text(items.iter().map(Value::as_text).collect::<Result<String>>()?)
            }
        }
    }

    /// Builds one from copies of some items.
    pub fn of_copies<'a>(
        self,
        cx: &Context,
        items: impl Iterator<Item = &'a Value>,
    ) -> Result<Value> {
        let list = gather(cx, items.cloned().map(Ok))?;
        self.build(cx, list.as_list()?.clone())
    }
}

pub fn type_error(value: &Value) -> Error {
    value.type_error("a list, a set or a string")
}

/// A list's items, a set's members in ascending order, or a string's characters.
pub fn items(cx: &Context, sequence: &Value) -> Result<List> {
    match sequence {
        Value::List(list) => Ok(list.clone()),
        Value::Set(set) => Ok(set.as_list().clone()),
        Value::Text(text) => characters::list(cx, text)?.as_list().cloned(),
        other => Err(type_error(other)),
    }
}

pub fn length(cx: &Context, sequence: &Value) -> Result<usize> {
    match sequence {
        Value::List(list) => Ok(list.len()),
        Value::Set(set) => Ok(set.len()),
        Value::Text(text) => text.count(cx),
        other => Err(type_error(other)),
    }
}

/// Where an item is first found, or where a string first holds another.
pub fn position(cx: &Context, sequence: &Value, wanted: &Value) -> Result<Option<usize>> {
    if let Value::Text(text) = sequence {
        let start = characters::find(cx, text, wanted.as_text()?).next();
        return (start.map(|start| characters::count(cx, &text[..start?]))).transpose();
    }
    position_of(cx, items(cx, sequence)?.iter(), wanted)
}

pub fn contains(cx: &Context, sequence: &Value, wanted: &Value) -> Result<Value> {
    Ok(Value::Bool(match sequence {
        Value::Set(set) => set.contains(wanted, cx)?,
        _ => position(cx, sequence, wanted)?.is_some(),
    }))
}
