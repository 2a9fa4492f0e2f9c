//! Logic on booleans, and bit by bit on integers.

use malachite::Integer;

use super::bits::integer;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::Head;
use crate::engine::functions::Meaning;
use crate::engine::number::Real;
use crate::engine::value::{Expression, Value};
use crate::engine::vm::Run::{Binary, Constant, Unary};
use crate::engine::vm::{Primitive, Topic, word};
use crate::engine::words::broadcast::{each, pairs};

/// The word for a gate, whose formula serves booleans and integers of both sizes.
macro_rules! gate {
    (|$a:ident, $b:ident| $formula:expr) => {
        Binary(|cx, a, b| {
            let gate = Gate {
                logical: |$a, $b| $formula,
                short: |$a, $b| $formula,
                long: |$a, $b| $formula,
            };
            pairs(cx, a, b, &|a, b| gate.apply(cx, a, b))
        })
    };
}

pub static TOPIC: Topic = Topic {
    name: "logic",
    summary: "Logical if either operand is a boolean, and bit by bit, in two's complement, on two integers. Each spreads over lists.",
    words: &[
        word(
            "TRUE",
            "-- true",
            "the boolean true",
            &["TRUE ⇒ true"],
            Constant(|_| Ok(true.into())),
        ),
        word(
            "FALSE",
            "-- false",
            "the boolean false",
            &["False ⇒ false"],
            Constant(|_| Ok(false.into())),
        ),
        word(
            "NOT ¬",
            "c -- bool",
            "logical not: true for false or zero; BNOT flips bits",
            &["true NOT ⇒ false", "0 NOT ⇒ true"],
            Unary(|cx, c| {
                each(cx, c, &|c| match c {
                    Value::Expression(it) => it.negated(cx),
                    _ => Ok((!c.condition()?).into()),
                })
            }),
        )
        .primitive(Primitive::Not),
        word(
            "AND & ∧",
            "a b -- c",
            "both",
            &["true false AND ⇒ false", "0b1100 0b1010 AND ⇒ 8"],
            gate!(|a, b| a & b),
        )
        .meaning(Meaning::And)
        .primitive(Primitive::Gate(|a, b| Some(a & b))),
        word(
            "OR ∨",
            "a b -- c",
            "either or both",
            &["true false OR ⇒ true", "0b1100 0b1010 OR ⇒ 14"],
            gate!(|a, b| a | b),
        )
        .meaning(Meaning::Or)
        .primitive(Primitive::Gate(|a, b| Some(a | b))),
        word(
            "XOR",
            "a b -- c",
            "exclusive or: one but not both",
            &["true true XOR ⇒ false", "0b1100 0b1010 XOR ⇒ 6"],
            gate!(|a, b| a ^ b),
        )
        .primitive(Primitive::Gate(|a, b| Some(a ^ b))),
        word(
            "NAND",
            "a b -- c",
            "not both",
            &["true false NAND ⇒ true", "12 10 NAND ⇒ -9"],
            gate!(|a, b| !(a & b)),
        ),
        word("NOR", "a b -- c", "neither", &["false false NOR ⇒ true"], gate!(|a, b| !(a | b))),
        word(
            "XNOR",
            "a b -- c",
            "both or neither",
            &["false false XNOR ⇒ true"],
            gate!(|a, b| !(a ^ b)),
        ),
        word(
            "IMPLIES",
            "a b -- c",
            "if a then b: false only when a is true and b is not",
            &["true false IMPLIES ⇒ false"],
            gate!(|a, b| !a | b),
        ),
    ],
};

struct Gate {
    logical: fn(bool, bool) -> bool,
    short: fn(i64, i64) -> i64,
    long: fn(Integer, Integer) -> Integer,
}

impl Gate {
    /// The head that joins two statements in the same way, if there is one.
    fn junction(&self) -> Option<Head> {
        match [(false, false), (false, true), (true, false), (true, true)]
            .map(|(a, b)| (self.logical)(a, b))
        {
            [false, false, false, true] => Some(Head::And),
            [false, true, true, true] => Some(Head::Or),
            _ => None,
        }
    }

    #[inline]
    fn apply(&self, cx: &Context, a: &Value, b: &Value) -> Result<Value> {
        Ok(match (a, b) {
            _ if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) => (self.short)(a, b).into(),
            _ if let Some(joined) =
                self.junction().and_then(|it| Expression::join(it, a, b, cx)) =>
            {
                joined?
            }
            (Value::Bool(_), _) | (_, Value::Bool(_)) => {
                (self.logical)(a.condition()?, b.condition()?).into()
            }
            (Value::Number(_), Value::Number(_)) => {
                Real::from((self.long)(integer(cx, a)?, integer(cx, b)?)).into()
            }
            (Value::Number(_), other) | (other, _) => {
                return Err(other.type_error("booleans or integers"));
            }
        })
    }
}
