//! Putting items in order, and finding them.

use super::characters;
use super::sequence::{self, Kind, items};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::Value;
use crate::engine::value::sort::{distinct_indexes, sorted_indexes};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use unicode_segmentation::UnicodeSegmentation;

pub static TOPIC: Topic = Topic {
    name: "searching",
    summary: "Sorting and searching a list, a string or a set. A set that is put in an order becomes a list.",
    words: &[
        word(
            "REVERSE",
            "xs -- xs",
            "the items from last to first",
            &["[1 2 3] REVERSE ⇒ [3 2 1]", "\"héllo\" REVERSE ⇒ \"olléh\""],
            Unary(reverse),
        ),
        word(
            "SORT",
            "xs -- xs",
            "the items from least to greatest, as `<` compares them; equal ones keep their order",
            &["[3 1 2] SORT ⇒ [1 2 3]", "[\"b\" \"a\"] SORT ⇒ [\"a\" \"b\"]"],
            Unary(|cx, xs| {
                let items = items(cx, xs)?;
                sort_by_keys(cx, Kind::of(xs), &items, &items)
            }),
        )
        .terms("order, ascending")
        .related("SORTBY REVERSE"),
        word(
            "UNIQUE",
            "xs -- xs",
            "drop each item that equals an earlier one",
            &["[3 1 3 2 1] UNIQUE ⇒ [3 1 2]"],
            Unary(unique),
        )
        .terms("distinct, remove duplicates, dedupe"),
        word(
            "CONTAINS",
            "xs x -- bool",
            "whether x is an item, or is part of a string",
            &["[1 2] 2 CONTAINS ⇒ true", "\"walrus\" \"rus\" CONTAINS ⇒ true"],
            Binary(sequence::contains),
        ),
        word(
            "INDEXOF",
            "xs x -- i",
            "the position at which x is first found, or -1",
            &["[4 5 6] 6 INDEXOF ⇒ 2", "\"walrus\" \"z\" INDEXOF ⇒ -1"],
            Binary(|cx, xs, x| {
                Ok(sequence::position(cx, xs, x)?.map_or(Value::int(-1), Value::from))
            }),
        )
        .terms("position, search")
        .elsewhere("HP POS")
        .related("CONTAINS"),
        word(
            "STARTSWITH",
            "xs start -- bool",
            "whether a string or list starts with another",
            &["\"walrus\" \"wal\" STARTSWITH ⇒ true"],
            Binary(|cx, whole, part| holds_at(cx, whole, part, |_| 0)),
        ),
        word(
            "ENDSWITH",
            "xs end -- bool",
            "whether a string or list ends with another",
            &["[1 2 3] [2 3] ENDSWITH ⇒ true"],
            Binary(|cx, whole, part| holds_at(cx, whole, part, |slack| slack)),
        ),
    ],
};

fn reverse(cx: &Context, sequence: &Value) -> Result<Value> {
    let Value::Text(text) = sequence else {
        return Kind::List.of_copies(cx, items(cx, sequence)?.iter().rev());
    };
    characters::check_size(cx, text.len())?;
    let mut reversed = String::with_capacity(text.len());
    for character in text.graphemes(true).rev() {
        reversed.push_str(character);
        cx.poll()?;
    }
    Value::text(reversed)
}

/// Orders the items by their keys, of which there is one for each.
pub fn sort_by_keys(cx: &Context, kind: Kind, items: &[Value], keys: &[Value]) -> Result<Value> {
    let order = sorted_indexes(cx, keys, Value::compare)?;
    (kind.ordered()).of_copies(cx, order.iter().map(|&index| &items[index]))
}

fn unique(cx: &Context, sequence: &Value) -> Result<Value> {
    let items = items(cx, sequence)?;
    let mut firsts = distinct_indexes(cx, &items)?;
    firsts.sort_unstable();
    Kind::of(sequence).of_copies(cx, firsts.iter().map(|&index| &items[index]))
}

/// Whether the whole holds the part at the place that `start` picks, given how much longer it is.
fn holds_at(cx: &Context, whole: &Value, part: &Value, start: fn(usize) -> usize) -> Result<Value> {
    let place = |whole: usize, part: usize| {
        let start = start(whole.saturating_sub(part));
        start..start + part
    };
    Ok(Value::Bool(match whole {
        Value::Text(text) => {
            let part = part.as_text()?;
            let place = place(text.len(), part.len());
            text.get(place.clone()) == Some(part)
                && characters::is_boundary(text, place.start)
                && characters::is_boundary(text, place.end)
        }
        Value::List(list) => match list.get(place(list.len(), part.as_list()?.len())) {
            Some(found) => Kind::List.of_copies(cx, found.iter())?.equals(part, cx)?,
            None => false,
        },
        other => return Err(other.type_error("two strings or two lists")),
    }))
}
