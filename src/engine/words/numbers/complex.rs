//! Making complex numbers and quaternions, and taking them apart.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, Real, elementary};
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Many, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::pairs;
use crate::engine::words::measure::{
    ignoring_unit, in_one_unit, in_unit, keeping_unit, real_angle,
};

pub static TOPIC: Topic = Topic {
    name: "complex",
    summary: "Complex numbers such as 2+5i, and quaternions such as 1+2i+3j+4k. Arithmetic and the functions take both.",
    words: &[
        word(
            "*i IMAGINE",
            "x -- x*i",
            "multiply by i",
            &["5 *i ⇒ 5i"],
            Unary(|cx, x| times_unit(cx, x, 1)),
        ),
        word(
            "*j",
            "x -- x*j",
            "multiply by the quaternion unit j, on the right",
            &["1i *j ⇒ 1k"],
            Unary(|cx, x| times_unit(cx, x, 2)),
        ),
        word(
            "*k",
            "x -- x*k",
            "multiply by the quaternion unit k, on the right",
            &["1i *k ⇒ -1j"],
            Unary(|cx, x| times_unit(cx, x, 3)),
        ),
        word(
            "CONJ CONJUGATE",
            "z -- z*",
            "conjugate: negate all but the real part",
            &["2+5i CONJ ⇒ 2-5i"],
            Unary(|cx, z| keeping_unit(cx, z, |z, _| Ok(z.conjugate()))),
        )
        .terms("conjugate"),
        word("RE", "z -- re", "real part", &["2+5i RE ⇒ 2"], Unary(|cx, z| part(cx, z, 0)))
            .terms("real part")
            .related("IM"),
        word(
            "IM",
            "z -- im",
            "imaginary part: the coefficient of i",
            &["2+5i IM ⇒ 5"],
            Unary(|cx, z| part(cx, z, 1)),
        )
        .terms("imaginary part")
        .related("RE"),
        word(
            "ARG",
            "z -- angle",
            "argument: the angle from the positive real axis",
            &["DEG -1+1i ARG ⇒ 135"],
            Unary(|cx, z| ignoring_unit(cx, z, elementary::arg)),
        )
        .terms("phase, argument"),
        word(
            "PARTS",
            "z -- re im",
            "the real and imaginary parts, or all four of a quaternion",
            &["2+5i PARTS ⇒ 2 5", "1+2i+3j+4k PARTS ⇒ 1 2 3 4"],
            Many(1, parts),
        ),
        word(
            "COMPLEX",
            "re im -- z",
            "a complex number from its parts",
            &["2 5 COMPLEX ⇒ 2+5i"],
            Binary(|cx, re, im| pairs(cx, re, im, &|re, im| complex(cx, re, im))),
        ),
        word(
            "CIS",
            "size angle -- z",
            "a complex number from its polar form",
            &["DEG 2 90 CIS ⇒ 2i"],
            Binary(|cx, size, angle| pairs(cx, size, angle, &|size, angle| polar(cx, size, angle))),
        ),
    ],
};

fn times_unit(cx: &Context, x: &Value, index: usize) -> Result<Value> {
    let mut parts = [Real::ZERO; 4];
    parts[index] = Real::ONE;
    let unit = Number::quaternion(parts);
    keeping_unit(cx, x, |x, cx| x.mul(&unit, cx))
}

fn part(cx: &Context, z: &Value, index: usize) -> Result<Value> {
    keeping_unit(cx, z, |z, _| Ok(z.parts()[index].clone()))
}

fn parts(cx: &Context, operands: &[Value]) -> Result<Vec<Value>> {
    let z = &operands[0];
    let count = if holds_quaternion(z) { 4 } else { 2 };
    (0..count).map(|index| part(cx, z, index)).collect()
}

fn holds_quaternion(value: &Value) -> bool {
    match value {
        Value::List(list) => list.iter().any(holds_quaternion),
        _ => value.quantity().is_ok_and(|x| x.number.dimension() == 4),
    }
}

fn complex(cx: &Context, re: &Value, im: &Value) -> Result<Value> {
    let operands = [re.clone(), im.clone()];
    let (parts, unit) = in_one_unit(cx, &operands)?;
    let z = Number::complex(parts[0].real()?.clone(), parts[1].real()?.clone());
    z.check_finite()?;
    in_unit(cx, z.into(), &unit, 1)
}

fn polar(cx: &Context, size: &Value, angle: &Value) -> Result<Value> {
    let (angle, cx) = &real_angle(cx, angle)?;
    keeping_unit(cx, size, |size, cx| elementary::cis(size.real()?, angle, cx))
}
