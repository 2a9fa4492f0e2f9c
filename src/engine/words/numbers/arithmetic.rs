//! The arithmetic operators.

use super::functions::with_functions;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::{Family, Meaning, Rule};
use crate::engine::number::Number;
use crate::engine::value::{BinaryOp, UnaryOp, Value};
use crate::engine::vm::Primitive::{Arithmetic, OnNumber, Power, ToDouble};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{self, Operator, Topic, Traits, word};
use crate::engine::warning::{Cause, Warning};
use crate::engine::words::broadcast::unary;
use crate::engine::words::measure::{binary, keeping_unit};

pub static TOPIC: Topic = Topic {
    name: "arithmetic",
    summary: "Exact on exact numbers. Each spreads over lists, and booleans count as 1 and 0.",
    words: with_functions!(
        Family::Arithmetic,
        &[
            word(
                "+ ADD",
                "a b -- a+b",
                "add",
                &["0.1 0.2 + ⇒ 0.3", "[1 2] [10 20] + ⇒ [11 22]"],
                Binary(add),
            )
            .terms("add, plus")
            .primitive(Arithmetic(Operator::Add)),
            word("- SUB", "a b -- a-b", "subtract", &["5 2 - ⇒ 3"], Binary(subtract))
                .terms("subtract, minus")
                .primitive(Arithmetic(Operator::Subtract)),
            word(
                "* MULT ×",
                "a b -- a*b",
                "multiply",
                &["5 12 * ⇒ 60", "[1 2 3] 2 * ⇒ [2 4 6]"],
                Binary(|cx, a, b| {
                    if is_square_matrix(a) && matches!(b, Value::List(_)) {
                        mention(cx, "`*` multiplies item by item; MATMUL is the matrix product");
                    }
                    multiply(cx, a, b)
                }),
            )
            .terms("multiply, times")
            .primitive(Arithmetic(Operator::Multiply)),
            word(
                "/ DIV ÷",
                "a b -- a/b",
                "divide",
                &["6 4 / ⇒ 1.5", "1 3 / 3 * ⇒ 1"],
                Binary(divide)
            )
            .terms("divide, quotient")
            .primitive(Arithmetic(Operator::Divide)),
            word(
                "// FLOORDIV",
                "a b -- quotient",
                "divide and round down",
                &["6 4 // ⇒ 1", "-7 2 // ⇒ -4"],
                Binary(floor_divide),
            )
            .terms("integer division, floor division")
            .elsewhere("spreadsheets QUOTIENT")
            .related("% DIVMOD")
            .primitive(Arithmetic(Operator::FloorDivide)),
            word(
                "% MOD",
                "a b -- remainder",
                "remainder, with the divisor's sign; an HP's % is PERCENT",
                &["12 5 % ⇒ 2", "-7 2 % ⇒ 1"],
                Binary(modulo),
            )
            .terms("modulo, remainder, modulus")
            .related("// DIVMOD")
            .primitive(Arithmetic(Operator::Modulo)),
            word(
                "PERCENT",
                "x p -- y",
                "p percent of x, as for a tip or a tax",
                &["80 15 PERCENT ⇒ 12", "80 : 15 PERCENT + ⇒ 92"],
                Binary(|cx, x, p| divide(cx, &multiply(cx, x, p)?, &Value::int(100))),
            ),
            word(
                "** ^ POW",
                "a b -- a^b",
                "raise to a power",
                &["5 3 ** ⇒ 125", "2 -3 ** ⇒ 0.125"],
                Binary(|cx, a, b| {
                    if is_square_matrix(a) {
                        mention(cx, "`^` raises each item; MATPOW is the matrix power");
                    }
                    binary(cx, BinaryOp::Power, a, b)
                }),
            )
            .meaning(Meaning::Power)
            .terms("power, exponent, raise")
            .elsewhere("HP y^x, spreadsheets POWER")
            .related("ROOT")
            .primitive(Power),
            word(
                "' NEG NEGATE",
                "x -- -x",
                "negate: change the sign",
                &["5 ' ⇒ -5"],
                Unary(|cx, x| unary(cx, UnaryOp::Negate, x)),
            )
            .meaning(Meaning::Formula(&Rule::Neg(&Rule::X)))
            .terms("negate, change sign, opposite")
            .elsewhere("HP CHS")
            .primitive(OnNumber(vm::Unary::Negate)),
            word(
                "/' RECIP",
                "x -- 1/x",
                "reciprocal",
                &["5 /' ⇒ 0.2"],
                Unary(|cx, x| divide(cx, &Value::int(1), x)),
            )
            .meaning(Meaning::Formula(&Rule::Div(&Rule::Int(1), &Rule::X)))
            .terms("reciprocal, one over")
            .elsewhere("HP 1/x")
            .primitive(OnNumber(vm::Unary::Reciprocal)),
            word(
                "S INC",
                "x -- x+1",
                "add one",
                &["5 S ⇒ 6"],
                Unary(|cx, x| add(cx, x, &Value::int(1))),
            )
            .traits(Traits::OLDER_THAN_UNIT)
            .meaning(Meaning::Formula(&Rule::Add(&Rule::X, &Rule::Int(1))))
            .primitive(OnNumber(vm::Unary::Increment)),
            word(
                "P DEC",
                "x -- x-1",
                "subtract one",
                &["5 P ⇒ 4"],
                Unary(|cx, x| add(cx, x, &Value::int(-1))),
            )
            .meaning(Meaning::Formula(&Rule::Sub(&Rule::X, &Rule::Int(1))))
            .primitive(OnNumber(vm::Unary::Decrement)),
            word(
                "FLOAT",
                "x -- ~x",
                "make a number approximate",
                &["1/4 FLOAT ⇒ 0.25", "0.1 FLOAT 0.1 = ⇒ false"],
                Unary(|cx, x| keeping_unit(cx, x, Number::approximate)),
            )
            .meaning(Meaning::Formula(&Rule::X))
            .terms("approximate, to decimal")
            .elsewhere("HP →NUM")
            .related("EXACT")
            .primitive(ToDouble),
            word(
                "EXACT",
                "~x -- x",
                "the exact fraction that an approximate number holds",
                &["~0.1 EXACT 2 55 ** * ⇒ 3602879701896397"],
                Unary(|cx, x| keeping_unit(cx, x, Number::exact)),
            )
            .terms("to fraction")
            .elsewhere("HP →Q")
            .related("RATIONALIZE"),
        ]
    ),
};

pub fn add(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::Add, a, b)
}

pub fn subtract(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::Subtract, a, b)
}

fn is_square_matrix(value: &Value) -> bool {
    let Value::List(rows) = value else { return false };
    rows.len() > 1
        && rows.iter().all(|row| matches!(row, Value::List(row) if row.len() == rows.len()))
}

#[cold]
fn mention(cx: &Context, message: &str) {
    cx.host.warn(Warning::new(Cause::ItemByItem, message));
}

pub fn multiply(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::Multiply, a, b)
}

pub fn divide(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::Divide, a, b)
}

pub fn floor_divide(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::FloorDivide, a, b)
}

pub fn modulo(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    binary(cx, BinaryOp::Modulo, a, b)
}
