//! Circular and hyperbolic functions, and their inverses.

use super::functions::with_functions;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::{Family, Meaning, Rule};
use crate::engine::number::{Number, elementary};
use crate::engine::syntax::Signature;
use crate::engine::units;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Primitive, Topic, word};
use crate::engine::words::broadcast::{each, numeric, pairs};
use crate::engine::words::measure::in_one_unit;

pub static TOPIC: Topic = Topic {
    name: "trigonometry",
    summary: "Angles are in radians unless DEG or the angle setting says otherwise. The hyperbolic functions ignore it.",
    words: with_functions!(
        Family::Trigonometry,
        &[
            word(
                "ATAN2",
                "y x -- angle",
                "the angle of the point (x, y), in its own quadrant",
                &["DEG 1 -1 ATAN2 ⇒ 135"],
                Binary(|cx, y, x| {
                    pairs(cx, y, x, &|y, x| {
                        let operands = [y.clone(), x.clone()];
                        let (sides, _) = in_one_unit(cx, &operands)?;
                        Ok(elementary::atan2(sides[0].real()?, sides[1].real()?, cx)?.into())
                    })
                }),
            )
            .meaning(Meaning::Direction)
            .primitive(Primitive::Direction),
            word(
                "TODEG",
                "radians -- degrees",
                "convert radians to degrees",
                &["PI TODEG ⇒ 180"],
                Unary(|cx, x| convert(cx, x, "deg", elementary::to_degrees)),
            )
            .primitive(Primitive::ToDegrees)
            .signature(&Signature::called("deg", Some(1)))
            .meaning(Meaning::Formula(&Rule::Mul(&Rule::X, &Rule::Div(&Rule::Int(180), &Rule::Pi))))
            .terms("radians to degrees")
            .elsewhere("HP R→D, spreadsheets DEGREES")
            .related("TORAD"),
            word(
                "TORAD",
                "degrees -- radians",
                "convert degrees to radians",
                &["90 TORAD ⇒ 1.5707963267949"],
                Unary(|cx, x| convert(cx, x, "rad", elementary::to_radians)),
            )
            .primitive(Primitive::ToRadians)
            .signature(&Signature::called("rad", Some(1)))
            .meaning(Meaning::Formula(&Rule::Mul(&Rule::X, &Rule::Div(&Rule::Pi, &Rule::Int(180)))))
            .terms("degrees to radians")
            .elsewhere("HP D→R, spreadsheets RADIANS")
            .related("TODEG"),
        ]
    ),
};

/// An angle with a unit of its own converts from that one.
fn convert(
    cx: &Context,
    angles: &Value,
    unit: &str,
    plain: fn(&Number, &Context) -> Result<Number>,
) -> Result<Value> {
    each(cx, angles, &|angle| match angle {
        Value::Quantity(angle) => Ok(angle.convert(&units::parse_built_in(unit)?, cx)?.into()),
        _ => numeric(cx, angle, plain),
    })
}
