//! Sets.

use super::sequence::{self, Kind, items};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::syntax::Signature;
use crate::engine::value::{Set, Value};
use crate::engine::vm::Run::{Binary, Direct, Unary};
use crate::engine::vm::{Effects, Machine, Topic, Traits, word};
use crate::engine::words::broadcast::gather;
use crate::engine::words::calculus;

pub static TOPIC: Topic = Topic {
    name: "sets",
    summary: "A set holds any values, each once, and equal numbers are one member. Wherever a set is wanted, a list will do.",
    words: &[
        word(
            "SET",
            "xs -- set",
            "the set of a list's items, or of a string's characters",
            &["[3 1 1 2] SET ⇒ set[1 2 3]"],
            Unary(|cx, xs| match xs {
                Value::Set(_) => Ok(xs.clone()),
                _ => Kind::Set.build(cx, items(cx, xs)?),
            }),
        ),
        word(
            "TOLIST",
            "set -- xs",
            "the list of a set's members, in ascending order",
            &["set[3 1 2] TOLIST ⇒ [1 2 3]"],
            Unary(|cx, set| Ok(items(cx, set)?.into())),
        ),
        word(
            "UNION ∪",
            "a b -- set",
            "the members of either set",
            &["set[1 2] set[2 3] UNION ⇒ set[1 2 3]"],
            Direct(2, unite),
        )
        .effects(Effects::NONE),
        word(
            "INTERSECT ∩",
            "a b -- set",
            "the members of both sets",
            &["set[1 2] set[2 3] INTERSECT ⇒ set[2]"],
            Binary(|cx, a, b| Ok(Set::of_ascending(common(cx, a, b)?)?.into())),
        )
        .terms("intersection, common")
        .related("UNION DIFF"),
        word(
            "DIFF",
            "a b -- set",
            "set difference: the members of a that are not in b; with `f x` or `f x n`, the first or nth derivative",
            &["set[1 2] set[2 3] DIFF ⇒ set[1]", "'x^4' 'x' 2 DIFF ⇒ '12*x^2'"],
            Direct(1, |m| {
                if calculus::nth_derivative(m)? {
                    return Ok(());
                }
                m.state.deque.require(2)?;
                let cx = &m.context();
                let mut outside = set(cx, m.peek(1)?)?;
                outside.remove(&set(cx, m.peek(0)?)?, cx)?;
                m.state.replace(2, [outside.into()])
            }),
        )
        .signature(&Signature::BINDS.keeping_variable())
        .effects(Effects::CALLS.union(Effects::READS_STORAGE))
        .terms("set difference, complement, nth derivative, second derivative")
        .related("SYMDIFF"),
        word(
            "SYMDIFF",
            "a b -- set",
            "symmetric difference: the members of one set but not both",
            &["set[1 2] set[2 3] SYMDIFF ⇒ set[1 3]"],
            Binary(|cx, a, b| {
                let [few, mut many] = by_size(cx, a, b)?;
                let fresh = Set::of_ascending(few.select(&many, false, cx)?)?;
                many.remove(&few, cx)?;
                many.extend(&fresh, cx)?;
                Ok(many.into())
            }),
        ),
        word(
            "IN ∈",
            "x set -- bool",
            "whether x is a member",
            &["2 set[1 2] IN ⇒ true"],
            Binary(|cx, x, set| sequence::contains(cx, set, x)),
        )
        .traits(Traits::OLDER_THAN_UNIT),
        word(
            "SUBSET ⊆",
            "a b -- bool",
            "whether every member of a is in b",
            &["set[1] set[1 2] SUBSET ⇒ true"],
            Binary(subset),
        ),
        word(
            "SUPERSET ⊇",
            "a b -- bool",
            "whether every member of b is in a",
            &["set[1] set[1 2] SUPERSET ⇒ false"],
            Binary(|cx, a, b| subset(cx, b, a)),
        ),
        word(
            "DISJOINT",
            "a b -- bool",
            "whether two sets have no member in common",
            &["set[1] set[2] DISJOINT ⇒ true"],
            Binary(|cx, a, b| Ok(common(cx, a, b)?.is_empty().into())),
        ),
        word(
            "POWERSET",
            "set -- sets",
            "the set of all subsets",
            &["set[1 2] POWERSET ⇒ set[set[] set[1] set[1 2] set[2]]"],
            Unary(power_set),
        ),
        word(
            "CARTESIAN",
            "a b -- pairs",
            "every pair of a member of a and one of b: a set for two sets, else a list",
            &["set[1 2] set[3] CARTESIAN ⇒ set[[1 3] [2 3]]"],
            Binary(cartesian),
        ),
    ],
};

/// About the least memory that a set with any members takes.
const SET_BYTES: usize = 240;

fn set(cx: &Context, value: &Value) -> Result<Set> {
    match value {
        Value::List(list) => Set::of(cx, list),
        other => other.as_set().cloned(),
    }
}

/// Adds to the larger set in place, so that building one is quick with the operands either way.
fn unite(m: &mut Machine) -> Result<()> {
    let (deque, cx) = m.deque_and_context();
    let (first, second) = deque.top(2)?.split_at_mut(1);
    match (&mut first[0], &mut second[0]) {
        (Value::Set(few), Value::Set(many)) if few.len() < many.len() / 2 => {
            many.absorb(few, &cx)?;
            std::mem::swap(few, many);
        }
        (first, second) => union(&cx, first, second)?,
    }
    let united = std::mem::replace(&mut first[0], Value::ZERO);
    m.state.replace(2, [united])
}

fn union(cx: &Context, first: &mut Value, second: &Value) -> Result<()> {
    if let Value::Set(members) = first {
        return members.extend(&set(cx, second)?, cx);
    }
    let mut members = set(cx, first)?.into();
    union(cx, &mut members, second)?;
    *first = members;
    Ok(())
}

/// Two sets, the smaller first.
fn by_size(cx: &Context, a: &Value, b: &Value) -> Result<[Set; 2]> {
    let mut sets = [set(cx, a)?, set(cx, b)?];
    sets.sort_by_key(Set::len);
    Ok(sets)
}

fn common(cx: &Context, a: &Value, b: &Value) -> Result<Vec<Value>> {
    let [few, many] = by_size(cx, a, b)?;
    few.select(&many, true, cx)
}

fn subset(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    let (a, b) = (set(cx, a)?, set(cx, b)?);
    Ok((a.len() <= b.len() && a.select(&b, false, cx)?.is_empty()).into())
}

fn power_set(cx: &Context, value: &Value) -> Result<Value> {
    let set = set(cx, value)?;
    // Each member is in half of the subsets.
    let count = (set.len() as f64).exp2();
    limits::LIST.check_estimate(count * (1.0 + set.extent().values as f64 / 2.0))?;
    cx.host.reserve(count as usize * SET_BYTES)?;
    let members: Vec<_> = set.iter().collect();
    let (mut subsets, mut chosen, mut next) = (Vec::new(), Vec::<usize>::new(), 0);
    // Adding the next member, or else replacing the last, visits the subsets in ascending order.
    loop {
        let subset = chosen.iter().map(|&index| members[index].clone());
        subsets.push(Set::of_ascending(subset.collect())?.into());
        cx.poll()?;
        while next == members.len() {
            match chosen.pop() {
                Some(last) => next = last + 1,
                None => return Ok(Set::of_ascending(subsets)?.into()),
            }
        }
        chosen.push(next);
        next += 1;
    }
}

fn cartesian(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    let (left, right) = (items(cx, a)?, items(cx, b)?);
    let in_pairs = (left.extent().values + left.len()).saturating_mul(right.len());
    limits::LIST
        .check(in_pairs.saturating_add(right.extent().values.saturating_mul(left.len())))?;
    let pair = |index: usize| {
        let (row, column) = (index / right.len(), index % right.len());
        Value::list(vec![left[row].clone(), right[column].clone()])
    };
    let pairs = gather(cx, (0..left.len() * right.len()).map(pair))?;
    match (a, b) {
        (Value::Set(_), Value::Set(_)) => Ok(Set::of_ascending(pairs.as_list()?.to_vec())?.into()),
        _ => Ok(pairs),
    }
}
