//! Points and vectors.

use super::coordinates::{
    LengthReader, cross, dot, doubled, guarded, rounded, square, vector, vectors,
};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::functions::Meaning;
use crate::engine::number::{Number, Real, elementary};
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Direct, Unary};
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};
use crate::engine::words::broadcast::{gather, pairs};
use crate::engine::words::measure::real_angle;
use crate::engine::words::numbers::arithmetic::{add, divide, multiply, subtract};

pub static TOPIC: Topic = Topic {
    name: "vectors",
    summary: "Geometry with points and vectors, which are lists of numbers. Angles are in the angle unit, and turn counterclockwise.",
    words: &[
        word(
            "HYPOT",
            "a b -- c",
            "the hypotenuse of a right triangle, by Pythagoras",
            &["3 4 HYPOT ⇒ 5"],
            Binary(|cx, a, b| pairs(cx, a, b, &|a, b| hypotenuse(cx, a, b))),
        )
        .meaning(Meaning::Hypotenuse)
        .terms("hypotenuse, pythagoras")
        .related("DIST")
        .primitive(Primitive::Hypotenuse),
        word(
            "DIST",
            "p q -- d",
            "the distance between two points",
            &["[1 1] [4 5] DIST ⇒ 5"],
            Binary(|cx, p, q| {
                vectors(p, q)?;
                norm(cx, &subtract(&doubled(cx), p, q)?)
            }),
        )
        .terms("distance")
        .related("HYPOT"),
        word(
            "MIDPOINT",
            "p q -- m",
            "the point halfway between two points",
            &["[0 0] [3 4] MIDPOINT ⇒ [1.5 2]"],
            Binary(|cx, p, q| {
                vectors(p, q)?;
                divide(cx, &add(&doubled(cx), p, q)?, &Value::int(2))
            }),
        ),
        word(
            "DOT",
            "u v -- x",
            "the dot product; nothing is conjugated",
            &["[1 2 3] [4 5 6] DOT ⇒ 32"],
            Binary(|cx, u, v| rounded(cx, &dot(&doubled(cx), u, v)?)),
        )
        .terms("dot product, scalar product, inner product")
        .elsewhere("spreadsheets SUMPRODUCT")
        .related("CROSS"),
        word(
            "CROSS",
            "u v -- w",
            "the cross product; in the plane, a number",
            &["[1 0 0] [0 1 0] CROSS ⇒ [0 0 1]", "[2 0] [1 3] CROSS ⇒ 6"],
            Binary(|cx, u, v| rounded(cx, &cross(&doubled(cx), u, v)?)),
        )
        .terms("cross product, vector product")
        .related("DOT"),
        word("NORM", "v -- x", "a vector's length", &["[2 3 6] NORM ⇒ 7"], Unary(norm))
            .terms("magnitude, vector length")
            .related("NORMALIZE"),
        word(
            "NORMALIZE",
            "v -- u",
            "the unit vector in the same direction",
            &["[3 4] NORMALIZE ⇒ [0.6 0.8]"],
            Unary(normalize),
        )
        .terms("unit vector, normalise")
        .related("NORM"),
        word(
            "ANGLE",
            "u v -- angle",
            "the angle between two vectors, from 0 to a half turn",
            &["DEG [1 0] [1 1] ANGLE ⇒ 45"],
            Binary(angle_between),
        ),
        word(
            "TOPOLAR",
            "[x y] -- [r angle]",
            "rectangular to polar coordinates, of a point or of two numbers",
            &["DEG [0 2] TOPOLAR ⇒ [2 90]", "DEG -3 0 TOPOLAR ⇒ 3 180"],
            Direct(1, |m| convert(m, to_polar)),
        )
        .effects(Effects::NONE)
        .traits(Traits::VARIADIC)
        .terms("polar coordinates, rectangular to polar")
        .elsewhere("HP →POL")
        .related("TORECT"),
        word(
            "TORECT",
            "[r angle] -- [x y]",
            "polar to rectangular coordinates, of a point or of two numbers",
            &["DEG [2 90] TORECT ⇒ [0 2]"],
            Direct(1, |m| convert(m, |cx, r, angle| turn(cx, [r, &Value::ZERO], angle))),
        )
        .effects(Effects::NONE)
        .traits(Traits::VARIADIC)
        .terms("cartesian coordinates, polar to rectangular")
        .elsewhere("HP →REC")
        .related("TOPOLAR"),
        word(
            "ROTATE",
            "v by -- v",
            "turn a vector about the origin: in the plane by an angle, in space by a quaternion",
            &["DEG [1 0] 90 ROTATE ⇒ [0 1]", "[1 0 0] 1+1k ROTATE ⇒ [0 1 0]"],
            Binary(rotate),
        ),
    ],
};

fn hypotenuse(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    let mut reader = LengthReader::default();
    let length = elementary::hypot(&reader.real(cx, a)?, &reader.real(cx, b)?, cx)?;
    reader.result(cx, length, 1)
}

/// The square of a vector's length, and the reader that knows its unit.
fn squared_norm(cx: &Context, value: &Value) -> Result<(Real, LengthReader)> {
    let (mut sum, mut reader) = (Real::ZERO, LengthReader::default());
    for coordinate in vector(value)?.iter() {
        sum = sum.add(&reader.number(cx, coordinate)?.norm(cx)?, cx)?;
        cx.poll()?;
    }
    Ok((sum, reader))
}

fn norm(cx: &Context, value: &Value) -> Result<Value> {
    let (square, reader) = squared_norm(&doubled(cx), value)?;
    reader.result(cx, square.sqrt(cx)?, 1)
}

fn no_direction() -> Error {
    Error::failed("a zero vector has no direction")
}

fn normalize(cx: &Context, value: &Value) -> Result<Value> {
    let fine = &guarded(cx);
    let length = norm(fine, value)?;
    if LengthReader::default().real(cx, &length)?.is_zero() {
        return Err(no_direction());
    }
    rounded(cx, &divide(fine, value, &length)?)
}

/// The arc cosine of the dot product would lose half the digits of a small angle, so this takes
/// the arc tangent of the area that the vectors span over their dot product.
fn angle_between(cx: &Context, u: &Value, v: &Value) -> Result<Value> {
    let fine = &doubled(cx);
    let (u, v) =
        (&LengthReader::default().point(fine, u)?, &LengthReader::default().point(fine, v)?);
    let along = dot(fine, u, v)?.real()?.clone();
    if square(fine, u)?.is_zero() || square(fine, v)?.is_zero() {
        return Err(no_direction());
    }
    let across = squared_span(fine, u, v)?;
    let angle = elementary::atan2(&across.sqrt(fine)?, &along, &guarded(cx))?;
    rounded(cx, &angle.into())
}

/// The square of the area of the parallelogram on two vectors, of which the first is not zero.
fn squared_span(cx: &Context, u: &Value, v: &Value) -> Result<Real> {
    let (us, vs) = vectors(u, v)?;
    let size = |index: &usize| us[*index].real().map_or(0.0, Real::log2);
    let pivot = (0..us.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
    // Clearing u's largest coordinate from v only scales the area, and leaves a vector that is
    // far from parallel to u. Nothing cancels after that.
    let w = &subtract(cx, &multiply(cx, v, &us[pivot])?, &multiply(cx, u, &vs[pivot])?)?;
    let overlap = dot(cx, u, w)?.number()?.norm(cx)?;
    let scaled = square(cx, u)?.mul(&square(cx, w)?, cx)?.sub(&overlap, cx)?;
    scaled.div(&us[pivot].number()?.norm(cx)?, cx)
}

type Conversion = fn(&Context, &Value, &Value) -> Result<[Value; 2]>;

/// Converts a list of two coordinates, or the top two values.
fn convert(m: &mut Machine, conversion: Conversion) -> Result<()> {
    let cx = &m.context();
    match m.peek(0)? {
        Value::List(point) if point.len() == 2 => {
            let point = Value::list(conversion(cx, &point[0], &point[1])?.into())?;
            m.state.replace(1, [point])
        }
        list @ Value::List(_) => Err(list.type_error("a point of two coordinates")),
        second => {
            let coordinates = conversion(cx, m.peek(1)?, second)?;
            m.state.replace(2, coordinates)
        }
    }
}

fn to_polar(cx: &Context, x: &Value, y: &Value) -> Result<[Value; 2]> {
    let mut reader = LengthReader::default();
    let (across, up) = (reader.real(cx, x)?, reader.real(cx, y)?);
    Ok([hypotenuse(cx, x, y)?, elementary::atan2(&up, &across, cx)?.into()])
}

fn turn(cx: &Context, [x, y]: [&Value; 2], angle: &Value) -> Result<[Value; 2]> {
    let (fine, mut reader) = (&doubled(cx), LengthReader::default());
    let (x, y) = (reader.real(fine, x)?, reader.real(fine, y)?);
    let (angle, in_its_unit) = real_angle(fine, angle)?;
    let direction = elementary::cis(&Real::ONE, &angle, &in_its_unit)?;
    let [cos, sin, ..] = direction.parts();
    let term = |length: &Real, factor| length.mul(factor, fine);
    Ok([
        reader.result(cx, term(&x, cos)?.sub(&term(&y, sin)?, fine)?, 1)?,
        reader.result(cx, term(&x, sin)?.add(&term(&y, cos)?, fine)?, 1)?,
    ])
}

fn rotate(cx: &Context, value: &Value, by: &Value) -> Result<Value> {
    match (&vector(value)?[..], by) {
        ([x, y], angle) => Value::list(turn(cx, [x, y], angle)?.into()),
        ([x, y, z], Value::Number(quaternion)) if quaternion.dimension() > 1 => {
            let (fine, mut reader) = (&doubled(cx), LengthReader::default());
            let [x, y, z] = [x, y, z].map(|coordinate| reader.real(fine, coordinate));
            let point = Number::quaternion([Real::ZERO, x?, y?, z?]);
            let turned = quaternion.mul(&point, fine)?.div(quaternion, fine)?;
            let parts = turned.parts().into_iter().skip(1);
            gather(cx, parts.map(|part| reader.result(cx, part.clone(), 1)))
        }
        ([_, _, _], other) => {
            Err(other.type_error("a quaternion to turn a 3-vector by, as in 1+1k"))
        }
        _ => Err(value.type_error("a vector of 2 or 3 numbers")),
    }
}
