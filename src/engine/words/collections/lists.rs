//! Making lists, and taking them apart.

use super::characters;
use super::sequence::{self, items};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::number::Real;
use crate::engine::value::{Value, text};
use crate::engine::vm::Run::{Binary, Direct, Many, Ternary, Unary, Update};
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};
use crate::engine::words::broadcast::{check_size, gather, require_one_length, room_for};

pub static TOPIC: Topic = Topic {
    name: "lists",
    summary: "Lists hold any values. Positions count from 0, and negative ones from the end. Most of these words also take a string, as its characters, or a set, as its members in ascending order.",
    words: &[
        word(
            "LIST",
            "… n -- xs",
            "make a list of the top n values",
            &["1 2 3 2 LIST ⇒ 1 [2 3]"],
            Direct(1, |m| pack(m, m.peek(0)?.count()?, 1)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::NONE)
        .terms("make a list, collect, array")
        .elsewhere("HP →LIST")
        .related("PACK UNPACK"),
        word(
            "PACK",
            "… -- xs",
            "make a list of the whole deque",
            &["1 2 3 PACK ⇒ [1 2 3]"],
            Direct(0, |m| pack(m, m.state.deque.len(), 0)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::WHOLE_DEQUE),
        word(
            "UNPACK",
            "xs -- …",
            "push each item",
            &["[1 2 3] UNPACK ⇒ 1 2 3"],
            Many(1, |cx, operands| {
                let items = items(cx, &operands[0])?;
                cx.host.reserve(2 * size_of_val(&*items))?;
                Ok(items.to_vec())
            }),
        )
        .traits(Traits::CARRIES)
        .terms("explode, spread, unlist")
        .elsewhere("HP LIST→, HP OBJ→")
        .related("LIST"),
        word(
            "RANGE",
            "a b -- xs",
            "the numbers from a up to b in steps of 1, both included; none if b is less",
            &["1 5 RANGE ⇒ [1 2 3 4 5]", "1 0 RANGE ⇒ []"],
            Binary(range),
        )
        .terms("sequence, count up, iota")
        .elsewhere("spreadsheets SEQUENCE"),
        word(
            "REPEAT",
            "xs n -- xs…",
            "a list or string, n times over",
            &["[0] 3 REPEAT ⇒ [0 0 0]", "\"ab\" 2 REPEAT ⇒ \"abab\""],
            Binary(repeat),
        ),
        word(
            "++ JOIN",
            "a b -- ab",
            "join two lists or two strings",
            &["[1 2] [3] ++ ⇒ [1 2 3]"],
            Update(join),
        )
        .primitive(Primitive::Join)
        .terms("concatenate, append, join lists")
        .elsewhere("spreadsheets CONCAT"),
        word(
            "PUSH",
            "xs x -- xs",
            "add an item to the end of a list or string, or to a set",
            &["[1 2] 3 PUSH ⇒ [1 2 3]"],
            Update(push),
        )
        .primitive(Primitive::Join),
        word(
            "LEN LENGTH",
            "xs -- n",
            "the number of items, or of characters",
            &["[4 5 6] LEN ⇒ 3", "\"héllo\" LEN ⇒ 5"],
            Unary(|cx, xs| Ok(sequence::length(cx, xs)?.into())),
        )
        .terms("length, size, count")
        .elsewhere("HP SIZE, spreadsheets COUNT"),
        word(
            "!! INDEX",
            "xs i -- x",
            "the item at a position; the operands may come in either order",
            &["[4 5 6] 0 !! ⇒ 4", "-1 [4 5 6] !! ⇒ 6"],
            Binary(|cx, a, b| match a {
                Value::Number(_) => item(cx, b, a),
                _ => item(cx, a, b),
            }),
        )
        .terms("index, element, nth item")
        .elsewhere("HP GET"),
        word(
            "FIRST",
            "xs -- x",
            "the first item",
            &["[4 5 6] FIRST ⇒ 4"],
            Unary(|cx, xs| item(cx, xs, &Value::ZERO)),
        )
        .terms("head")
        .related("LAST"),
        word(
            "LAST",
            "xs -- x",
            "the last item",
            &["[4 5 6] LAST ⇒ 6"],
            Unary(|cx, xs| item(cx, xs, &Value::int(-1))),
        ),
        word(
            "TAKE",
            "xs n -- xs",
            "the first n items, or as many as there are; the last ones if n is negative",
            &["[4 5 6] 2 TAKE ⇒ [4 5]", "\"walrus\" -3 TAKE ⇒ \"rus\""],
            Binary(|cx, xs, count| match count.whole()? {
                count @ 0.. => slice(cx, xs, 0, count),
                count => slice(cx, xs, count, END),
            }),
        ),
        word(
            "SKIP",
            "xs n -- xs",
            "all but the first n items; all but the last ones if n is negative",
            &["[4 5 6] 2 SKIP ⇒ [6]", "[4 5 6] -1 SKIP ⇒ [4 5]"],
            Binary(|cx, xs, count| match count.whole()? {
                count @ 0.. => slice(cx, xs, count, END),
                count => slice(cx, xs, 0, count),
            }),
        ),
        word(
            "SLICE",
            "xs from to -- xs",
            "the items from one position up to, but without, another; it stops at the ends",
            &["[4 5 6 7] 1 3 SLICE ⇒ [5 6]", "\"walrus\" 1 -1 SLICE ⇒ \"alru\""],
            Ternary(|cx, xs, from, to| slice(cx, xs, from.whole()?, to.whole()?)),
        )
        .terms("substring, sublist")
        .elsewhere("HP SUB, spreadsheets MID")
        .related("TAKE SKIP"),
        word(
            "ZIP",
            "xs ys -- pairs",
            "pair up the items of two lists of one length",
            &["[1 2] [3 4] ZIP ⇒ [[1 3] [2 4]]"],
            Binary(zip),
        ),
        word(
            "FLATTEN",
            "xs -- xs",
            "open every list inside a list, at any depth",
            &["[1 [2 [3]] []] FLATTEN ⇒ [1 2 3]"],
            Unary(flatten),
        ),
    ],
};

/// A position past the end of any sequence.
const END: i64 = i64::MAX;

/// Makes a list of `count` values that lie under the word's own operands.
fn pack(m: &mut Machine, count: usize, operands: usize) -> Result<()> {
    let taken = count.saturating_add(operands);
    let (deque, cx) = m.deque_and_context();
    deque.require(taken)?;
    check_size(&cx, count)?;
    let list = Value::list(deque.top(taken)?[..count].to_vec())?;
    m.state.replace(taken, [list])
}

fn range(cx: &Context, first: &Value, last: &Value) -> Result<Value> {
    let (first, last) = (first.real()?, last.real()?);
    let span = last.sub(first, cx)?;
    if span.is_negative() {
        return Value::list(Vec::new());
    }
    limits::LIST.check_estimate(span.to_f64().floor())?;
    let count = Value::from(span.floor_div(&Real::ONE, cx)?).count()? + 1;
    let mut numbers = room_for(cx, count)?;
    if let (Some(first), Some(last)) = (first.as_int(), last.as_int()) {
        for number in first..=last {
            numbers.push_clone(&Value::int(number))?;
        }
        return Ok(numbers.finish().into());
    }
    if count > 1 && first.add(&Real::ONE, cx)?.equals(first) {
        return Err(Error::failed("adding 1 doesn't change so large an approximate number")
            .with_hint("make it EXACT"));
    }
    for step in 0..count {
        numbers.push(first.add(&step.into(), cx)?.into())?;
        cx.poll()?;
    }
    Ok(numbers.finish().into())
}

fn repeat(cx: &Context, sequence: &Value, times: &Value) -> Result<Value> {
    match sequence {
        Value::Text(text) => {
            characters::check_size(cx, text.len().saturating_mul(times.count()?))?;
            Value::text(text.repeat(times.count()?))
        }
        Value::List(list) => {
            limits::LIST.check(list.extent().values.saturating_mul(times.count()?))?;
            let count = list.len() * times.count()?;
            check_size(cx, count)?;
            let mut repeated = Vec::with_capacity(count);
            repeated.extend(list.iter().cycle().take(count).cloned());
            Value::list(repeated)
        }
        other => Err(other.type_error("a list or a string, then a count")),
    }
}

fn join(cx: &Context, first: &mut Value, second: &Value) -> Result<()> {
    match (first, second) {
        (Value::List(list), Value::List(more)) => list.join(more, cx.host),
        (Value::Text(text), Value::Text(more)) => text.join(more, cx),
        (Value::List(_), other) => Err(other.type_error("a second list (PUSH adds one item)")),
        (Value::Text(_), other) => Err(other.type_error("a second string (STR makes one)")),
        (Value::Set(_), _) => {
            Err(Error::wants("two lists or two strings", "a set").with_hint("use UNION"))
        }
        (other, _) => Err(other.type_error("two lists or two strings")),
    }
}

fn push(cx: &Context, sequence: &mut Value, item: &Value) -> Result<()> {
    match sequence {
        Value::List(list) => list.extend(std::slice::from_ref(item), cx.host),
        Value::Set(set) => set.insert(item, cx),
        Value::Text(_) => join(cx, sequence, item),
        other => Err(other.type_error("a list, a set or a string, then an item")),
    }
}

fn item(cx: &Context, sequence: &Value, position: &Value) -> Result<Value> {
    let index = position.whole()?;
    // Counted from the start or, for a negative position, from the end.
    let distance = usize::try_from(index.max(!index)).unwrap_or(usize::MAX);
    let found = match sequence {
        Value::List(list) if index < 0 => list.iter().nth_back(distance).cloned(),
        Value::List(list) => list.get(distance).cloned(),
        Value::Set(set) if index == 0 => set.iter().next().cloned(),
        Value::Set(set) if index == -1 => set.iter().next_back().cloned(),
        Value::Set(set) if index < 0 => set.as_list().iter().nth_back(distance).cloned(),
        Value::Set(set) => set.as_list().get(distance).cloned(),
        Value::Text(text) => {
            let next = if index == -1 { END } else { index.saturating_add(1) };
            Some(text.part(index, next, cx)?).filter(|part| !part.is_empty()).map(Value::Text)
        }
        other => return Err(sequence::type_error(other)),
    };
    if let Some(item) = found {
        return Ok(item);
    }
    let kind = sequence.kind();
    Err(match sequence::length(cx, sequence)? {
        0 => Error::failed(format!("the {kind} is empty")),
        length => position.type_error(&format!(
            "an index from -{length} to {} for a {kind} of length {length}",
            length - 1
        )),
    })
}

fn slice(cx: &Context, sequence: &Value, from: i64, to: i64) -> Result<Value> {
    match sequence {
        Value::Text(text) => text.part(from, to, cx).map(Value::Text),
        Value::List(list) => {
            list.part(text::resolve(from, to, list.len()), cx.host).map(Value::List)
        }
        Value::Set(set) => set.part(text::resolve(from, to, set.len()), cx).map(Value::Set),
        other => Err(sequence::type_error(other)),
    }
}

fn zip(cx: &Context, first: &Value, second: &Value) -> Result<Value> {
    let (first, second) = (items(cx, first)?, items(cx, second)?);
    require_one_length(&first, &second)?;
    limits::LIST.check(first.extent().values + second.extent().values + first.len())?;
    let pairs = first.iter().zip(second.iter());
    gather(cx, pairs.map(|(a, b)| Value::list(vec![a.clone(), b.clone()])))
}

fn flatten(cx: &Context, sequence: &Value) -> Result<Value> {
    let outermost = items(cx, sequence)?;
    let (mut open, mut leaves) = (vec![outermost.iter()], room_for(cx, outermost.len())?);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(Value::List(list)) => open.push(list.iter()),
            Some(leaf) => leaves.push(leaf.clone())?,
            None => _ = open.pop(),
        }
        cx.poll()?;
    }
    Ok(leaves.finish().into())
}
