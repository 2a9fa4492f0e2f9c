//! Roots, the exponential and logarithms.

use super::arithmetic::multiply;
use crate::engine::number::Function;
use crate::engine::number::elementary::{exp, ln, log};
use crate::engine::value::{BinaryOp, Value};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Primitive, Topic, word};
use crate::engine::words::broadcast::{each, numeric, numeric_pairs};
use crate::engine::words::measure::binary;

pub static TOPIC: Topic = Topic {
    name: "powers",
    summary: "Exact on exact numbers. Outside a real domain, the principal complex value.",
    words: &[
        word(
            "SQRT √",
            "x -- root",
            "square root",
            &["9/4 SQRT ⇒ 1.5", "2 SQRT ⇒ 1.4142135623731", "-4 SQRT ⇒ 2i"],
            Unary(|cx, x| {
                each(cx, x, &|x| match x {
                    Value::Number(number) => number.sqrt(cx).map(Value::from),
                    _ => x.binary(BinaryOp::Root, &Value::int(2), cx),
                })
            }),
        )
        .terms("square root")
        .elsewhere("dc v")
        .related("CBRT ROOT")
        .primitive(Primitive::Elementary(Function::Sqrt)),
        word(
            "CBRT",
            "x -- root",
            "cube root, real for a real number",
            &["-8 CBRT ⇒ -2"],
            Unary(|cx, x| binary(cx, BinaryOp::Root, x, &Value::int(3))),
        )
        .terms("cube root")
        .related("ROOT"),
        word(
            "ROOT",
            "x n -- root",
            "nth root; an odd root of a real number is real",
            &["81 4 ROOT ⇒ 3", "-32 5 ROOT ⇒ -2"],
            Binary(|cx, x, n| binary(cx, BinaryOp::Root, x, n)),
        )
        .terms("nth root")
        .elsewhere("HP XROOT"),
        word("SQ", "x -- x*x", "square", &["12 SQ ⇒ 144"], Unary(|cx, x| multiply(cx, x, x)))
            .terms("square, squared")
            .primitive(Primitive::OnNumber(|x| x.checked_mul(x), |x| x * x)),
        word(
            "EXP",
            "x -- e^x",
            "exponential: e to the x",
            &["1 EXP ⇒ 2.71828182845905", "1000 EXP ⇒ 1.97007111401705e434"],
            Unary(|cx, x| numeric(cx, x, exp)),
        )
        .terms("exponential, antilog")
        .related("LN")
        .primitive(Primitive::Elementary(Function::Exp)),
        word(
            "LN",
            "x -- logarithm",
            "natural logarithm",
            &["2 LN ⇒ 0.693147180559945", "-1 LN ⇒ 3.14159265358979i"],
            Unary(|cx, x| numeric(cx, x, ln)),
        )
        .terms("natural logarithm")
        .related("LOG LOGB")
        .primitive(Primitive::Elementary(Function::Ln)),
        word(
            "LOG LOG10",
            "x -- logarithm",
            "logarithm to base 10",
            &["1000 LOG ⇒ 3"],
            Unary(|cx, x| numeric(cx, x, |x, cx| log(x, &10.into(), cx))),
        )
        .terms("common logarithm, log10")
        .related("LN LOGB"),
        word(
            "LOG2",
            "x -- logarithm",
            "logarithm to base 2",
            &["0.125 LOG2 ⇒ -3"],
            Unary(|cx, x| numeric(cx, x, |x, cx| log(x, &2.into(), cx))),
        ),
        word(
            "LOGB",
            "x base -- logarithm",
            "logarithm to any base",
            &["8 2 LOGB ⇒ 3", "8 4 LOGB ⇒ 1.5"],
            Binary(|cx, x, base| numeric_pairs(cx, x, base, log)),
        ),
    ],
};
