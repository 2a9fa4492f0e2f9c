//! Giving numbers a unit, converting it, and taking it away.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::units::{self, Quantity, Unit};
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each, pairs};
use crate::engine::words::measure::ignoring_unit;

pub static TOPIC: Topic = Topic {
    name: "units",
    summary: "A quantity is a number with a unit, as in 5_km or 9.81_m/s^2. Sums and comparisons convert to the first operand's unit, and products combine units.",
    words: &[
        word(
            "CONVERT",
            "q unit -- q",
            "convert a quantity to a unit, given as a string or by a second quantity",
            &[
                "1_mi \"km\" CONVERT ⇒ 1.609344_km",
                "100_degC \"degF\" CONVERT ⇒ 212_degF",
                "90_min 1_h CONVERT ⇒ 1.5_h",
            ],
            Binary(|cx, q, unit| with_unit(cx, q, unit, convert)),
        ),
        word(
            "UNIT",
            "x unit -- q",
            "give a number a unit",
            &["5 \"km/h\" UNIT ⇒ 5_km/h", "[1 2] \"m\" UNIT ⇒ [1_m 2_m]"],
            Binary(|cx, x, unit| with_unit(cx, x, unit, attach)),
        ),
        word(
            "TOSI",
            "q -- q",
            "convert a quantity to the SI base units",
            &["36_km/h TOSI ⇒ 10_m/s", "1_kN TOSI ⇒ 1000_kg*m/s^2"],
            Unary(|cx, q| each(cx, q, &|q| Ok(q.quantity()?.in_base_units(cx)?.into()))),
        ),
        word(
            "SIMPLIFY",
            "q -- q",
            "name a product of units, with a prefix that puts the number from 1 to 1000",
            &["24_V*A SIMPLIFY ⇒ 24_W", "3_V/kohm SIMPLIFY ⇒ 3_mA", "20_N*m SIMPLIFY ⇒ 20_N*m"],
            Unary(|cx, q| {
                each(cx, q, &|q| Ok(q.simplified_result(cx)?.unwrap_or_else(|| q.clone())))
            }),
        ),
        word(
            "UVAL",
            "q -- x",
            "a quantity's number, without its unit",
            &["5_km UVAL ⇒ 5"],
            Unary(|cx, q| ignoring_unit(cx, q, |number, _| Ok(number.clone()))),
        ),
    ],
};

fn with_unit(
    cx: &Context,
    values: &Value,
    units: &Value,
    function: fn(&Context, &Value, &Unit) -> Result<Quantity>,
) -> Result<Value> {
    if let Value::List(_) = units {
        return pairs(cx, values, units, &|x, unit| with_unit(cx, x, unit, function));
    }
    let unit = match units {
        Value::Text(text) => units::parse(text)?,
        Value::Quantity(quantity) => quantity.unit.clone(),
        other => return Err(other.type_error("a unit such as \"km\", or a quantity")),
    };
    each(cx, values, &|x| function(cx, x, &unit).map(Value::from))
}

fn convert(cx: &Context, value: &Value, unit: &Unit) -> Result<Quantity> {
    match value {
        Value::Quantity(quantity) => quantity.convert(unit, cx),
        Value::Number(_) => Err(value.type_error("a quantity (UNIT gives a number its unit)")),
        _ => Err(value.type_error("a quantity")),
    }
}

fn attach(cx: &Context, value: &Value, unit: &Unit) -> Result<Quantity> {
    if let Value::Quantity(_) = value {
        let message = format!("{} has a unit already", value.describe());
        return Err(Error::failed(message).with_hint("use CONVERT"));
    }
    Quantity::new(value.number()?.clone(), unit.clone(), cx)
}
