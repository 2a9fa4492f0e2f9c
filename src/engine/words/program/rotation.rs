//! Rotating the top of the deque, and rolling values between its ends.

use super::deque::{group, rearrange};
use crate::engine::error::Result;
use crate::engine::number::Real;
use crate::engine::value::Value;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};

use Direction::{Forward, Reverse};
use Order::{Kept, Reversed};

pub static TOPIC: Topic = Topic {
    name: "rotation",
    summary: "Rotate the top few values, or roll values between the top and the bottom.",
    words: &[
        word(
            "ROT",
            "a b c -- b c a",
            "bring the third value to the top",
            &["1 2 3 ROT ⇒ 2 3 1"],
            Direct(3, |m| rotate(m, Forward, None, None)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::Rot),
        word(
            "REVROT",
            "a b c -- c a b",
            "bury the top value third",
            &["1 2 3 REVROT ⇒ 3 1 2"],
            Direct(3, |m| rotate(m, Reverse, None, None)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE)
        .primitive(Primitive::ReverseRot),
        word(
            "ROT'",
            "… n -- …",
            "rotate the top n values, bringing the nth to the top",
            &["1 2 3 4 4 ROT' ⇒ 2 3 4 1"],
            Direct(1, |m| rotate(m, Forward, Some(0), None)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "REVROT' ROLLD",
            "… n -- …",
            "rotate the top n values, burying the top nth",
            &["1 2 3 4 4 REVROT' ⇒ 4 1 2 3"],
            Direct(1, |m| rotate(m, Reverse, Some(0), None)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "ROT''",
            "a b c n -- …",
            "ROT, n times",
            &["1 2 3 2 ROT'' ⇒ 3 1 2"],
            Direct(4, |m| rotate(m, Forward, None, Some(0))),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "REVROT''",
            "a b c n -- …",
            "REVROT, n times",
            &["1 2 3 2 REVROT'' ⇒ 2 3 1"],
            Direct(4, |m| rotate(m, Reverse, None, Some(0))),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "ROT'''",
            "… size n -- …",
            "rotate the top group of values n times",
            &["1 2 3 4 5 4 1 ROT''' ⇒ 1 3 4 5 2"],
            Direct(2, |m| rotate(m, Forward, Some(1), Some(0))),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "REVROT'''",
            "… size n -- …",
            "rotate the top group of values back n times",
            &["1 2 3 4 5 4 1 REVROT''' ⇒ 1 5 2 3 4"],
            Direct(2, |m| rotate(m, Reverse, Some(1), Some(0))),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::NONE),
        word(
            "ROLL RDN",
            "… a -- a …",
            "move the top value to the bottom; an HP's `n ROLL` is `n ROT'`",
            &["1 2 3 4 ROLL ⇒ 4 1 2 3"],
            Direct(1, |m| roll(m, Forward, Kept, 1)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "REVROLL",
            "a … -- … a",
            "move the bottom value to the top",
            &["1 2 3 4 REVROLL ⇒ 2 3 4 1"],
            Direct(1, |m| roll(m, Reverse, Kept, 1)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "ROLL'",
            "… n -- …",
            "move the top n values to the bottom, reversed",
            &["1 2 3 4 2 ROLL' ⇒ 4 3 1 2"],
            Direct(1, |m| roll_group(m, Forward, Reversed)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "REVROLL'",
            "… n -- …",
            "move the bottom n values to the top, reversed",
            &["1 2 3 4 2 REVROLL' ⇒ 3 4 2 1"],
            Direct(1, |m| roll_group(m, Reverse, Reversed)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "CHUNKROLL",
            "… n -- …",
            "move the top n values to the bottom, in order",
            &["1 2 3 4 5 2 CHUNKROLL ⇒ 4 5 1 2 3"],
            Direct(1, |m| roll_group(m, Forward, Kept)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
        word(
            "CHUNKREVROLL",
            "… n -- …",
            "move the bottom n values to the top, in order",
            &["1 2 3 4 5 2 CHUNKREVROLL ⇒ 3 4 5 1 2"],
            Direct(1, |m| roll_group(m, Reverse, Kept)),
        )
        .traits(Traits::MOVES.union(Traits::CARRIES))
        .effects(Effects::WHOLE_DEQUE),
    ],
};

#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Reverse,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Kept,
    Reversed,
}

/// Rotates three values once, unless `size_at` or `times_at` gives the depth of an operand.
fn rotate(
    m: &mut Machine,
    direction: Direction,
    size_at: Option<usize>,
    times_at: Option<usize>,
) -> Result<()> {
    let operands = usize::from(size_at.is_some()) + usize::from(times_at.is_some());
    let size = size_at.map_or(Ok(3), |depth| m.peek(depth)?.count())?;
    let period = group(m, operands, size)?.max(1);
    let times = match times_at {
        Some(depth) => {
            m.peek(depth)?.whole()?;
            Value::from(m.peek(depth)?.real()?.modulo(&Real::from(period), &m.context())?)
                .count()?
        }
        None => 1 % period,
    };
    rearrange(m, operands, size, |values| match direction {
        Forward => values.rotate_left(times),
        Reverse => values.rotate_right(times),
    })
}

fn roll_group(m: &mut Machine, direction: Direction, order: Order) -> Result<()> {
    let count = group(m, 1, m.peek(0)?.count()?)?;
    m.state.deque.discard(1);
    roll(m, direction, order, count)
}

fn roll(m: &mut Machine, direction: Direction, order: Order, count: usize) -> Result<()> {
    let deque = &mut m.state.deque;
    if let (Forward, Reversed) = (direction, order) {
        deque.top(count)?.reverse();
    }
    for _ in 0..count {
        match direction {
            Forward => deque.pop().and_then(|value| deque.push_back(value))?,
            Reverse => deque.pop_back().and_then(|value| deque.push(value))?,
        }
    }
    if let (Reverse, Reversed) = (direction, order) {
        deque.top(count)?.reverse();
    }
    Ok(())
}
