//! Comparing values, and choosing between them.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head, Relation as Stated, Signs};
use crate::engine::value::{Expression, Value};
use crate::engine::vm::Primitive::{Compare, Select};
use crate::engine::vm::Run::{Binary, Ternary};
use crate::engine::vm::{Relation, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "comparison",
    summary: "Numbers compare by their true value, strings by their characters, and lists item by item. With a symbol, the result is an equation or an inequality.",
    words: &[
        word(
            "= ==",
            "a b -- bool",
            "whether any two values are equal",
            &["0.5 1/2 = ⇒ true", "[1 2] \"a\" = ⇒ false"],
            Binary(|cx, a, b| {
                Expression::relate(Stated::Equal, a, b, cx)
                    .unwrap_or_else(|| Ok(a.equals(b, cx)?.into()))
            }),
        )
        .primitive(Compare(Relation::EQUAL)),
        word(
            "!= ≠",
            "a b -- bool",
            "whether any two values differ",
            &["1 2 != ⇒ true"],
            Binary(|cx, a, b| {
                Expression::relate(Stated::Unequal, a, b, cx)
                    .unwrap_or_else(|| Ok((!a.equals(b, cx)?).into()))
            }),
        )
        .primitive(Compare(Relation::UNEQUAL)),
        word(
            "<",
            "a b -- bool",
            "less than",
            &["1 2 < ⇒ true", "\"b\" \"a\" < ⇒ false"],
            Binary(|cx, a, b| related(cx, Stated::Less, a, b)),
        )
        .primitive(Compare(Relation::LESS)),
        word(
            ">",
            "a b -- bool",
            "greater than",
            &["1 2 > ⇒ false"],
            Binary(|cx, a, b| related(cx, Stated::Greater, a, b)),
        )
        .primitive(Compare(Relation::GREATER)),
        word(
            "<= ≤",
            "a b -- bool",
            "less than or equal",
            &["2 2 <= ⇒ true"],
            Binary(|cx, a, b| related(cx, Stated::AtMost, a, b)),
        )
        .primitive(Compare(Relation::AT_MOST)),
        word(
            ">= ≥",
            "a b -- bool",
            "greater than or equal",
            &["1 2 >= ⇒ false"],
            Binary(|cx, a, b| related(cx, Stated::AtLeast, a, b)),
        )
        .primitive(Compare(Relation::AT_LEAST)),
        word(
            "?",
            "c a b -- a|b",
            "select: a if the condition c holds, else b",
            &["true 4 5 ? ⇒ 4", "0 4 5 ? ⇒ 5"],
            Ternary(select),
        )
        .primitive(Select),
    ],
};

fn related(cx: &Context, relation: Stated, a: &Value, b: &Value) -> Result<Value> {
    Expression::relate(relation, a, b, cx)
        .unwrap_or_else(|| Ok(Signs::of_ordering(a.compare(b, cx)?).is(relation.signs()).into()))
}

pub fn select(cx: &Context, condition: &Value, a: &Value, b: &Value) -> Result<Value> {
    if condition.as_expression().is_some_and(|it| it.tree.is_statement()) {
        // A divisor in one branch is no condition on the whole.
        let [test, a, b] = [condition, a, b].map(|value| Expression::of(value, cx));
        let parts = [&test?, &a?, &b?];
        let tree = Expr::new(Head::If, parts.iter().map(|part| part.tree.clone()).collect());
        return Expression::made_from(tree, &parts).into_value(cx);
    }
    Ok(if condition.condition()? { a } else { b }.clone())
}
