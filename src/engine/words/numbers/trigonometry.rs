//! Circular and hyperbolic functions, and their inverses.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Function, Number, elementary};
use crate::engine::units;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Primitive, Topic, word};
use crate::engine::words::broadcast::{each, numeric, pairs};
use crate::engine::words::measure::{in_one_unit, of_angle};

pub static TOPIC: Topic = Topic {
    name: "trigonometry",
    summary: "Angles are in radians unless DEG or the angle setting says otherwise. The hyperbolic functions ignore it.",
    words: &[
        word(
            "SIN SINE",
            "angle -- x",
            "sine",
            &["1 SIN ⇒ 0.841470984807897", "DEG 30 SIN ⇒ 0.5"],
            Unary(|cx, x| of_angle(cx, x, elementary::sin)),
        )
        .terms("sine, trigonometry")
        .related("ASIN DEG")
        .primitive(Primitive::Elementary(Function::Sin)),
        word(
            "COS COSINE",
            "angle -- x",
            "cosine",
            &["DEG 60 COS ⇒ 0.5"],
            Unary(|cx, x| of_angle(cx, x, elementary::cos)),
        )
        .terms("cosine, trigonometry")
        .related("ACOS DEG")
        .primitive(Primitive::Elementary(Function::Cos)),
        word(
            "TAN TANGENT",
            "angle -- x",
            "tangent",
            &["DEG 45 TAN ⇒ 1"],
            Unary(|cx, x| of_angle(cx, x, elementary::tan)),
        )
        .terms("tangent, trigonometry")
        .related("ATAN DEG")
        .primitive(Primitive::Elementary(Function::Tan)),
        word(
            "ASIN ARCSIN",
            "x -- angle",
            "inverse sine",
            &["1 ASIN ⇒ 1.5707963267949", "DEG 0.5 ASIN ⇒ 30"],
            Unary(|cx, x| numeric(cx, x, elementary::asin)),
        )
        .terms("arcsine, inverse sine, arcsin"),
        word(
            "ACOS ARCCOS",
            "x -- angle",
            "inverse cosine",
            &["DEG -1 ACOS ⇒ 180"],
            Unary(|cx, x| numeric(cx, x, elementary::acos)),
        )
        .terms("arccosine, inverse cosine, arccos"),
        word(
            "ATAN ARCTAN",
            "x -- angle",
            "inverse tangent",
            &["1 ATAN ⇒ 0.785398163397448"],
            Unary(|cx, x| numeric(cx, x, elementary::atan)),
        )
        .terms("arctangent, inverse tangent, arctan")
        .related("ATAN2"),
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
        ),
        word(
            "SINH",
            "x -- y",
            "hyperbolic sine",
            &["1 SINH ⇒ 1.1752011936438"],
            Unary(|cx, x| numeric(cx, x, elementary::sinh)),
        ),
        word(
            "COSH",
            "x -- y",
            "hyperbolic cosine",
            &["1 COSH ⇒ 1.54308063481524"],
            Unary(|cx, x| numeric(cx, x, elementary::cosh)),
        ),
        word(
            "TANH",
            "x -- y",
            "hyperbolic tangent",
            &["1 TANH ⇒ 0.761594155955765"],
            Unary(|cx, x| numeric(cx, x, elementary::tanh)),
        ),
        word(
            "ASINH",
            "y -- x",
            "inverse hyperbolic sine",
            &["1 ASINH ⇒ 0.881373587019543"],
            Unary(|cx, x| numeric(cx, x, elementary::asinh)),
        ),
        word(
            "ACOSH",
            "y -- x",
            "inverse hyperbolic cosine",
            &["2 ACOSH ⇒ 1.31695789692482"],
            Unary(|cx, x| numeric(cx, x, elementary::acosh)),
        ),
        word(
            "ATANH",
            "y -- x",
            "inverse hyperbolic tangent",
            &["0.5 ATANH ⇒ 0.549306144334055"],
            Unary(|cx, x| numeric(cx, x, elementary::atanh)),
        ),
        word(
            "TODEG",
            "radians -- degrees",
            "convert radians to degrees",
            &["PI TODEG ⇒ 180"],
            Unary(|cx, x| convert(cx, x, "deg", elementary::to_degrees)),
        )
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
        .terms("degrees to radians")
        .elsewhere("HP D→R, spreadsheets RADIANS")
        .related("TODEG"),
    ],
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
