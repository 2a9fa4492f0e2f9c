//! Giving numbers a unit, converting it, and taking it away.

use std::cell::LazyCell;

use jiff::tz::TimeZone;

use super::dates;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::syntax::{FirstArgument, Signature};
use crate::engine::time::zone;
use crate::engine::units::{self, Quantity, Unit};
use crate::engine::value::{Duration, Parts, Value};
use crate::engine::vm::Run::{Binary, Direct, Unary};
use crate::engine::vm::{Effects, Machine, Topic, word};
use crate::engine::words::algebra::rewriting;
use crate::engine::words::broadcast::{each, pairs};

pub static TOPIC: Topic = Topic {
    name: "units",
    summary: "A quantity is a number with a unit, as in 5_km or 9.81_m/s^2. Sums and comparisons convert to the first operand's unit, and products combine units.",
    words: &[
        word(
            "CONVERT",
            "q unit -- q",
            "convert a quantity to a unit or a currency, or a date to a time zone",
            &[
                "1_mi \"km\" CONVERT ⇒ 1.609344_km",
                "100_degC \"degF\" CONVERT ⇒ 212_degF",
                "90_min 1_h CONVERT ⇒ 1.5_h",
                "1.6002_m \"ft+in\" CONVERT ⇒ [5_ft 3_in]",
                "1.755_h \"hms\" CONVERT ⇒ 1:45:18",
                "2026-12-21T14:30Z \"Asia/Tokyo\" CONVERT ⇒ 2026-12-21T23:30:00+09:00[Asia/Tokyo]",
            ],
            Binary(convert),
        )
        .signature(&Signature::KEEPS_UNIT)
        .terms("unit conversion, temperature, celsius, fahrenheit, time zone")
        .related("TOSI"),
        word(
            "UNIT",
            "x unit -- q",
            "give a number a unit",
            &["5 \"km/h\" UNIT ⇒ 5_km/h", "[1 2] \"m\" UNIT ⇒ [1_m 2_m]"],
            Binary(attach),
        )
        .signature(&Signature::KEEPS_UNIT),
        word(
            "DEFUNIT",
            "q name --",
            "define a unit, or give a currency its exchange rate",
            &[
                "8_h \"shift\" DEFUNIT 3_shift \"h\" CONVERT ⇒ 24_h",
                "1.08_USD \"EUR\" DEFUNIT 5_USD 100_EUR + ⇒ 113_USD",
            ],
            Direct(2, define),
        )
        .signature(&Signature::NO_RESULT)
        .effects(Effects::SETTINGS)
        .terms("define a unit, exchange rate, currency"),
        word(
            "TOSI",
            "q -- q",
            "convert a quantity to the SI base units",
            &["36_km/h TOSI ⇒ 10_m/s", "1_kN TOSI ⇒ 1000_kg*m/s^2"],
            Unary(|cx, q| each(cx, q, &|q| Ok(q.quantity()?.in_base_units(cx)?.into()))),
        )
        .signature(&Signature::KEEPS_UNIT)
        .terms("base units, metric")
        .elsewhere("HP UBASE")
        .related("CONVERT"),
        word(
            "SIMPLIFY",
            "q -- q",
            "the shortest form of an expression; or name a product of units, with a prefix that puts the number from 1 to 1000",
            &[
                "24_V*A SIMPLIFY ⇒ 24_W",
                "3_V/kohm SIMPLIFY ⇒ 3_mA",
                "20_N*m SIMPLIFY ⇒ 20_N*m",
                "'sin(x)^2 + cos(x)^2' SIMPLIFY ⇒ 1",
            ],
            Direct(1, rewriting::simplify),
        )
        .signature(&Signature::ALSO_NUMBERS.first(FirstArgument::ExpressionOrQuantity))
        .effects(Effects::READS_STORAGE.union(Effects::CALLS)),
        word(
            "UVAL",
            "q -- x",
            "a quantity's number, without its unit",
            &["5_km UVAL ⇒ 5"],
            Unary(|cx, q| {
                each(cx, q, &|q| match q {
                    Value::Parts(parts) => Ok(parts.written.number.clone().into()),
                    _ => Ok(q.quantity()?.number.clone().into()),
                })
            }),
        )
        .terms("strip the unit, remove the unit")
        .related("UNIT"),
    ],
};

/// What a value is converted to, other than a time zone.
enum Target {
    Unit(Unit),
    /// As in `ft+in`.
    Mixed(Vec<Unit>),
    HoursAndMinutes,
}

impl Target {
    fn of(cx: &Context, target: &Value) -> Result<Self> {
        let defined = cx.units;
        match target {
            Value::Duration(_) => Ok(Self::HoursAndMinutes),
            Value::Text(text) if text.contains('+') => {
                limits::UNIT.check(text.split('+').count())?;
                let units = text.split('+').map(|unit| defined.parse(unit.trim()));
                units.collect::<Result<_>>().map(Self::Mixed)
            }
            _ => unit_of(cx, target).map(Self::Unit).or_else(|error| match target.as_text() {
                Ok(text) if text.eq_ignore_ascii_case("hms") => Ok(Self::HoursAndMinutes),
                _ => Err(error),
            }),
        }
    }

    fn convert(&self, cx: &Context, value: &Value) -> Result<Value> {
        if let Self::Unit(unit) = self
            && unit.is_parts()
        {
            return Parts::value(value.quantity()?.convert(unit, cx)?.number, unit, cx);
        }
        let quantity = match value.plain() {
            Value::Quantity(quantity) => quantity,
            Value::Number(angle)
                if let Self::Unit(unit) = self
                    && unit.measures("rad") =>
            {
                let own = units::built_in(cx.settings.angle.name());
                return Ok(Quantity::new(angle.clone(), own, cx)?.convert(unit, cx)?.into());
            }
            Value::Number(_) => {
                return Err(value.type_error("a quantity (UNIT gives a number its unit)"));
            }
            _ => return Err(value.type_error("a quantity")),
        };
        match self {
            Self::Unit(unit) => Ok(quantity.convert_freely(unit, cx)?.into()),
            Self::Mixed(units) => {
                Value::list(quantity.split(units, cx)?.into_iter().map(Value::from).collect())
            }
            Self::HoursAndMinutes => Ok(Duration::of(quantity, cx)?.into()),
        }
    }
}

pub(super) fn unit_of(cx: &Context, unit: &Value) -> Result<Unit> {
    match unit {
        Value::Text(text) => cx.units.parse(text),
        Value::Quantity(quantity) => Ok(quantity.resolved(cx)?.unit.clone()),
        Value::Parts(parts) => Ok(parts.written.unit.clone()),
        other => Err(other.type_error("a unit such as \"km\", or a quantity")),
    }
}

fn convert(cx: &Context, values: &Value, target: &Value) -> Result<Value> {
    if let Value::List(_) = target {
        return pairs(cx, values, target, &|value, target| convert(cx, value, target));
    }
    // A date's target is a zone, which is no unit.
    let unit = LazyCell::new(|| Target::of(cx, target));
    if matches!(values, Value::List(list) if list.is_empty()) && zone_of(cx, target).is_err() {
        unit.as_ref().map_err(Error::clone)?;
    }
    each(cx, values, &|value| match value {
        Value::Date(date) => dates::in_zone(cx, date, &zone_of(cx, target)?, target),
        _ => unit.as_ref().map_err(Error::clone)?.convert(cx, value),
    })
}

fn zone_of(cx: &Context, target: &Value) -> Result<TimeZone> {
    let name = target.as_text().map_err(|_| target.type_error("a time zone such as \"UTC\""))?;
    zone::find(name, cx)
}

fn attach(cx: &Context, values: &Value, unit: &Value) -> Result<Value> {
    if let Value::List(_) = unit {
        return pairs(cx, values, unit, &|value, unit| attach(cx, value, unit));
    }
    let unit = unit_of(cx, unit)?;
    each(cx, values, &|value| {
        if let Value::Quantity(_) = value.plain() {
            let message = format!("{} has a unit already", value.describe());
            return Err(Error::failed(message).with_hint("use CONVERT"));
        }
        match value.number()?.clone() {
            count if unit.is_parts() => Parts::value(count, &unit, cx),
            count => Ok(Quantity::new(count, unit.clone(), cx)?.into()),
        }
    })
}

fn define(m: &mut Machine) -> Result<()> {
    let (size, name) = (m.peek(1)?.quantity()?, m.peek(0)?.as_text()?);
    let units = m.state.units.with(name, &size, &m.context())?;
    m.state.set_units(units);
    m.state.replace(2, [])
}
