//! Copying, swapping and dropping values.

use crate::engine::error::{Error, Result};
use crate::engine::value::Value;
use crate::engine::value::sort::position_of;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};

pub static TOPIC: Topic = Topic {
    name: "deque",
    summary: "Copy, swap and drop. A primed word acts on a group, and takes its count from the top.",
    words: &[
        word(
            ": DUP",
            "a -- a a",
            "duplicate the top value",
            &["5 : ⇒ 5 5"],
            Direct(1, |m| copy_from(m, 0, 0)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .terms("duplicate, copy the top")
        .elsewhere("dc d, HP ENTER")
        .primitive(Primitive::Dup),
        word(
            "\\ SWAP X<>Y",
            "a b -- b a",
            "swap the top two values",
            &["1 2 \\ ⇒ 2 1"],
            Direct(2, |m| rearrange(m, 0, 2, <[_]>::reverse)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .terms("exchange")
        .elsewhere("dc r")
        .primitive(Primitive::Swap),
        word("$ DROP", "a --", "drop the top value", &["1 2 $ ⇒ 1"], Direct(1, |m| drop_top(m, 1)))
            .traits(Traits::MOVES.union(Traits::CARRIES))
            .effects(Effects::NONE)
            .terms("discard, pop, remove the top")
            .primitive(Primitive::Drop),
        word(
            "DUP2",
            "a b -- a b a b",
            "duplicate the top two values",
            &["1 2 DUP2 ⇒ 1 2 1 2"],
            Direct(2, |m| repeat(m, 0, 2, 1)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "DROP2",
            "a b --",
            "drop the top two values",
            &["1 2 3 DROP2 ⇒ 1"],
            Direct(2, |m| drop_top(m, 2)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "OVER",
            "a b -- a b a",
            "copy the second value to the top",
            &["1 2 OVER ⇒ 1 2 1"],
            Direct(2, |m| copy_from(m, 0, 1)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::Over),
        word(
            "NIP",
            "a b -- b",
            "drop the second value",
            &["1 2 NIP ⇒ 2"],
            Direct(2, |m| rearrange(m, 0, 2, <[_]>::reverse).and_then(|()| drop_top(m, 1))),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::Nip),
        word(
            "TUCK",
            "a b -- b a b",
            "copy the top value under the second",
            &["1 2 TUCK ⇒ 2 1 2"],
            Direct(2, tuck),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::Tuck),
        word(
            "PICK",
            "… n -- … x",
            "copy the value n below the top; 0 is the top, where an HP counts from 1",
            &["7 8 9 2 PICK ⇒ 7 8 9 7"],
            Direct(1, |m| copy_from(m, 1, m.peek(0)?.count()?)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::Pick),
        word(
            "DEPTH",
            "-- n",
            "how many values the deque holds",
            &["7 8 DEPTH ⇒ 7 8 2"],
            Direct(0, |m| m.state.push(m.state.deque.len())),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE)
        .terms("stack size")
        .elsewhere("dc z"),
        word(
            "CLEAR",
            "… --",
            "empty the deque",
            &["1 2 CLEAR 3 ⇒ 3"],
            Direct(0, |m| drop_top(m, m.state.deque.len())),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE)
        .terms("clear the stack, empty")
        .elsewhere("dc c, HP CLST"),
        word(
            "FIND",
            "… x -- … x",
            "drop down to the nearest x",
            &["1 2 3 4 2 FIND ⇒ 1 2"],
            Direct(1, find),
        )
        .traits(Traits::MOVES)
        .effects(Effects::WHOLE_DEQUE),
        word(
            ":'",
            "… n -- … …",
            "duplicate the top n values; 0 means all",
            &["1 2 3 2 :' ⇒ 1 2 3 2 3"],
            Direct(1, |m| repeat(m, 1, group_or_all(m)?, 1)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "\\'",
            "… n -- …",
            "reverse the top n values; 0 inverts the whole deque",
            &["1 2 3 4 3 \\' ⇒ 1 4 3 2"],
            Direct(1, |m| rearrange(m, 1, group_or_all(m)?, <[_]>::reverse)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "$'",
            "… n --",
            "drop the top n values",
            &["1 2 3 2 $' ⇒ 1"],
            Direct(1, |m| drop_top(m, 1 + group(m, 1, m.peek(0)?.count()?)?)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            ":''",
            "x n -- x … x",
            "n copies of a value",
            &["7 3 :'' ⇒ 7 7 7", "1 7 0 :'' ⇒ 1"],
            Direct(2, |m| match m.peek(0)?.count()? {
                0 => drop_top(m, 2),
                count => repeat(m, 1, 1, count - 1),
            }),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            ":'''",
            "… size n -- … …",
            "n more copies of the top group of values",
            &["1 2 2 1 :''' ⇒ 1 2 1 2"],
            Direct(2, |m| repeat(m, 2, m.peek(1)?.count()?, m.peek(0)?.count()?)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
    ],
};

/// Checks that there are `size` values under the word's own `operands`.
pub fn group(m: &Machine, operands: usize, size: usize) -> Result<usize> {
    match m.state.deque.len() - operands {
        held if held < size => Err(Error::underflow(size, held)),
        _ => Ok(size),
    }
}

fn group_or_all(m: &Machine) -> Result<usize> {
    Ok(match m.peek(0)?.count()? {
        0 => m.state.deque.len() - 1,
        size => size,
    })
}

/// Pops the operands, and changes the order of the `size` values under them.
pub fn rearrange(
    m: &mut Machine,
    operands: usize,
    size: usize,
    change: impl FnOnce(&mut [Value]),
) -> Result<()> {
    group(m, operands, size)?;
    m.state.deque.discard(operands);
    change(m.state.deque.top(size)?);
    Ok(())
}

fn drop_top(m: &mut Machine, count: usize) -> Result<()> {
    m.state.deque.discard(count);
    Ok(())
}

fn copy_from(m: &mut Machine, operands: usize, depth: usize) -> Result<()> {
    group(m, operands, depth.saturating_add(1))?;
    let value = m.peek(operands + depth)?.clone();
    m.state.replace(operands, [value])
}

fn tuck(m: &mut Machine) -> Result<()> {
    m.state.deque.push(m.peek(0)?.clone())?;
    rearrange(m, 0, 3, |three| three.swap(0, 1))
}

fn find(m: &mut Machine) -> Result<()> {
    let sought = m.peek(0)?;
    let found = position_of(&m.context(), m.state.deque.iter().rev().skip(1), sought)?;
    let above =
        found.ok_or_else(|| Error::failed(format!("{} is not in the deque", sought.describe())))?;
    drop_top(m, above + 1)
}

/// Pops the operands, and pushes the `size` values under them `times` more times.
fn repeat(m: &mut Machine, operands: usize, size: usize, times: usize) -> Result<()> {
    let total = group(m, operands, size)?.saturating_mul(times);
    m.state.deque.require_room(total.saturating_sub(operands))?;
    m.host.reserve(total * size_of::<Value>())?;
    let values = m.state.deque.top(size + operands)?[..size].to_vec();
    m.state.replace(operands, (0..total).map(|index| values[index % size].clone()))
}
