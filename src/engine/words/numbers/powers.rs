//! Roots, the exponential and logarithms.

use super::arithmetic::multiply;
use super::functions::with_functions;
use crate::engine::functions::{Family, Meaning, Rule};
use crate::engine::intervals::rules;
use crate::engine::number::elementary::log;
use crate::engine::syntax::Signature;
use crate::engine::value::{BinaryOp, Expression};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{self, Primitive, Topic, word};
use crate::engine::words::broadcast::{numeric_pairs, pairs};
use crate::engine::words::measure::binary;

pub static TOPIC: Topic = Topic {
    name: "powers",
    summary: "Exact on exact numbers. Outside a real domain, the principal complex value.",
    words: with_functions!(
        Family::Powers,
        &[
            word(
                "ROOT XROOT",
                "x n -- root",
                "nth root; an odd root of a real number is real",
                &["81 4 ROOT ⇒ 3", "-32 5 ROOT ⇒ -2"],
                Binary(|cx, x, n| binary(cx, BinaryOp::Root, x, n)),
            )
            .meaning(Meaning::Bounded(|tape, x| rules::of_two(tape, x, rules::root)))
            .terms("nth root")
            .primitive(Primitive::Root),
            word("SQ", "x -- x*x", "square", &["12 SQ ⇒ 144"], Unary(|cx, x| multiply(cx, x, x)))
                .meaning(Meaning::Formula(&Rule::Square(&Rule::X)))
                .terms("square, squared")
                .traits(vm::Traits::OLDER_THAN_UNIT)
                .primitive(Primitive::OnNumber(vm::Unary::Square)),
            word(
                "LOGB",
                "x base -- logarithm",
                "logarithm to any base",
                &["8 2 LOGB ⇒ 3", "8 4 LOGB ⇒ 1.5"],
                Binary(|cx, x, base| pairs(cx, x, base, &|x, base| match x
                    .as_expression()
                    .or(base.as_expression())
                {
                    Some(_) =>
                        Expression::combine(&[x, base], |it| Ok(it[0].ln() / it[1].ln()), cx),
                    None => numeric_pairs(cx, x, base, log),
                })),
            )
            .signature(&Signature::called("log", Some(2)))
            .meaning(Meaning::Logarithm),
        ]
    ),
};
