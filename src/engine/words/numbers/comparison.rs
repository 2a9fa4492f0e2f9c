//! Comparing values, and choosing between them.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::Value;
use crate::engine::vm::Primitive::{Compare, Select};
use crate::engine::vm::Run::{Binary, Ternary};
use crate::engine::vm::{Relation, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "comparison",
    summary: "Numbers compare by their true value, strings by their characters, and lists item by item.",
    words: &[
        word(
            "= ==",
            "a b -- bool",
            "whether any two values are equal",
            &["0.5 1/2 = ⇒ true", "[1 2] \"a\" = ⇒ false"],
            Binary(|cx, a, b| Ok(a.equals(b, cx)?.into())),
        )
        .primitive(Compare(Relation::EQUAL)),
        word(
            "!= ≠",
            "a b -- bool",
            "whether any two values differ",
            &["1 2 != ⇒ true"],
            Binary(|cx, a, b| Ok((!a.equals(b, cx)?).into())),
        )
        .primitive(Compare(Relation::UNEQUAL)),
        word(
            "<",
            "a b -- bool",
            "less than",
            &["1 2 < ⇒ true", "\"b\" \"a\" < ⇒ false"],
            Binary(|cx, a, b| related(cx, Relation::LESS, a, b)),
        )
        .primitive(Compare(Relation::LESS)),
        word(
            ">",
            "a b -- bool",
            "greater than",
            &["1 2 > ⇒ false"],
            Binary(|cx, a, b| related(cx, Relation::GREATER, a, b)),
        )
        .primitive(Compare(Relation::GREATER)),
        word(
            "<= ≤",
            "a b -- bool",
            "less than or equal",
            &["2 2 <= ⇒ true"],
            Binary(|cx, a, b| related(cx, Relation::AT_MOST, a, b)),
        )
        .primitive(Compare(Relation::AT_MOST)),
        word(
            ">= ≥",
            "a b -- bool",
            "greater than or equal",
            &["1 2 >= ⇒ false"],
            Binary(|cx, a, b| related(cx, Relation::AT_LEAST, a, b)),
        )
        .primitive(Compare(Relation::AT_LEAST)),
        word(
            "?",
            "c a b -- a|b",
            "select: a if the condition c holds, else b",
            &["true 4 5 ? ⇒ 4", "0 4 5 ? ⇒ 5"],
            Ternary(|_, c, a, b| Ok(if c.condition()? { a } else { b }.clone())),
        )
        .primitive(Select),
    ],
};

fn related(cx: &Context, relation: Relation, a: &Value, b: &Value) -> Result<Value> {
    Ok(relation.holds(a.compare(b, cx)?).into())
}
