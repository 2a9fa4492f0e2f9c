//! Writing one number in a format of its own, with the settings left as they are.

use std::sync::LazyLock;

use regex::Regex;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::reading::LiteralContext;
use crate::engine::settings::Format;
use crate::engine::syntax::Signature;
use crate::engine::value::{Style, Value};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::each;
use crate::engine::{limits, number};

pub static TOPIC: Topic = Topic {
    name: "notation",
    summary: "Each writes a number or a quantity as a string, and changes no setting. In a formula, write `to fraction`, `to decimal`, `to 2 dp`, `to 3 sf` or `to sci`.",
    words: &[
        word(
            "TOFRACTION",
            "x -- s",
            "a number as a fraction, in a string",
            &["0.75 TOFRACTION ⇒ \"3/4\""],
            Unary(|cx, x| each(cx, x, &|x| fraction(cx, x))),
        )
        .related("RATIONALIZE"),
        word(
            "TODECIMAL",
            "x -- s",
            "a number in decimal digits, as a string",
            &["0xFF TODECIMAL ⇒ \"255\"", "3/8 TODECIMAL ⇒ \"0.375\""],
            Unary(|cx, x| written(cx, x, Format::Auto, None)),
        )
        .signature(&Signature::called("decimal", Some(1)))
        .related("TOHEX"),
        word(
            "TOFIX",
            "x n -- s",
            "a number with n decimal places, as a string",
            &["2.5 2 TOFIX ⇒ \"2.50\""],
            Binary(|cx, x, places| written(cx, x, Format::Fixed, Some(digits(places, 0)?))),
        )
        .related("ROUNDTO FIX"),
        word(
            "TOSIG",
            "x n -- s",
            "a number with at most n significant digits, as a string",
            &["PI 3 TOSIG ⇒ \"3.14\""],
            Binary(|cx, x, count| significant(cx, x, digits(count, 1)?)),
        )
        .related("TOFIX"),
        word(
            "TOSCI",
            "x -- s",
            "a number in scientific notation, as a string",
            &["12345 TOSCI ⇒ \"1.2345e4\""],
            Unary(|cx, x| each(cx, x, &|x| scientific(cx, x))),
        )
        .related("SCI"),
    ],
};

fn digits(count: &Value, least: usize) -> Result<u32> {
    let digits = count.count().ok().filter(|digits| *digits >= least);
    let digits =
        digits.ok_or_else(|| count.type_error(&format!("a count of digits, {least} or more")))?;
    limits::PRECISION.check(digits).map(|()| digits as u32)
}

fn written(cx: &Context, values: &Value, format: Format, digits: Option<u32>) -> Result<Value> {
    let mut shown = *cx;
    (shown.settings.format, shown.settings.digits, shown.settings.base) = (format, digits, 10);
    each(cx, values, &|value| {
        value.plain().quantity()?;
        let simpler = value.simplified_result(cx)?;
        Value::text(simpler.as_ref().unwrap_or(value).to_text(Style::Bare, &shown)?)
    })
}

fn fraction(cx: &Context, value: &Value) -> Result<Value> {
    let plain = if let Value::Percentage(_) = value { value.plain() } else { value };
    if !plain.plain().quantity()?.number.simplified(cx)?.is_rational() {
        let error = value.type_error("an exact fraction");
        return Err(error.with_hint("RATIONALIZE finds one that is near"));
    }
    written(cx, plain, Format::Fraction, None)
}

/// The format pads the digits with zeros, to the precision.
fn scientific(cx: &Context, value: &Value) -> Result<Value> {
    static PADDING: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?:(\.\d*[1-9])0*|\.0*)(e-?\d)").expect("a sound pattern"));
    let text = written(cx, value, Format::Scientific, None)?;
    match value {
        Value::Uncertain(_) => Ok(text),
        _ => Value::text(&*PADDING.replace_all(text.as_text()?, "$1$2")),
    }
}

/// An integer is always printed whole, so the number is rounded first.
fn significant(cx: &Context, values: &Value, digits: u32) -> Result<Value> {
    each(cx, values, &|value| {
        let text = written(cx, value, Format::Scientific, Some(digits - 1))?;
        let literals = LiteralContext { units: cx.units.own(), is_saved: false };
        let rounded = match number::parse(text.as_text()?)? {
            Some(number) => Some(number.into()),
            None => Value::parse_scalar(text.as_text()?, literals)?,
        };
        written(cx, rounded.as_ref().unwrap_or(value), Format::Auto, Some(digits))
    })
}
