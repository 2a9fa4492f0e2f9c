//! Reading and writing uncertain values.
//!
//! People write `5±0.1_m`. A session writes each term with its source, as `5±0.1@3f±-0.2@40_m`.

use std::f64::consts::LOG10_2;
use std::fmt::Write;

use malachite::Integer;

use super::uncertain::{Source, Term, Terms, Uncertain, magnitude};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::number::{self, Number, Real, Rounding, unbounded};
use crate::engine::reading::LiteralContext;
use crate::engine::settings::{DOUBLE_PRECISION, Format};
use crate::engine::units::Quantity;
use crate::engine::value::{Printer, Style, Value};

/// A value that would need more digits or places than this is written as any number is.
const MAX_DIGITS: f64 = 10_000.0;
/// The powers of ten that are written without an exponent, as for other numbers.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -7..15;

pub(super) fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
    let Some((centre, rest)) = word.split_once('±').or_else(|| word.split_once("+/-")) else {
        return Ok(None);
    };
    if rest.contains('@') {
        return with_sources(centre, rest, literals);
    }
    if rest.contains('±') || rest.contains("+/-") {
        return Ok(None);
    }
    // `(6.674±0.015)e-11`, as papers have it.
    if let (Some(centre), Some((deviation, rest))) =
        (centre.strip_prefix('('), rest.split_once(')'))
        && !centre.contains(['(', 'e'])
        && rest.starts_with(['e', '_'])
    {
        let exponent = rest.split('_').next().unwrap_or_default();
        return parse(&format!("{centre}{exponent}±{deviation}{rest}"), literals);
    }
    let (Some(mut centre), Some(deviation)) = (part(centre, literals)?, part(rest, literals)?)
    else {
        return Ok(None);
    };
    if let (Value::Number(number), Value::Quantity(deviation)) = (&centre, &deviation) {
        centre = deviation.with(number.clone()).into();
    }
    Uncertain::measured(&centre, &deviation, &with_digits(DOUBLE_PRECISION)).map(Some)
}

fn part(text: &str, literals: LiteralContext) -> Result<Option<Value>> {
    match number::parse(text)? {
        Some(number) => Ok(Some(number.into())),
        None => Value::parse_scalar(text, literals),
    }
}

fn with_sources(centre: &str, rest: &str, literals: LiteralContext) -> Result<Option<Value>> {
    let (rest, unit) = rest.split_at(rest.find('_').unwrap_or(rest.len()));
    let centre = match unit {
        "" => number::parse(centre)?.map(Value::from),
        _ => Quantity::parse(&format!("{centre}{unit}"), literals.units)?.map(Value::from),
    };
    let Some(centre) = centre else { return Ok(None) };
    let mut terms = Terms::default();
    for text in rest.split('±') {
        let (size, source) = text.split_once('@').unwrap_or((text, ""));
        let is_new = match (number::parse(size)?, u64::from_str_radix(source, 16)) {
            (Some(Number::Real(size)), Ok(source)) if !size.is_zero() => {
                size.check_finite()?;
                terms.0.insert(Source(source), Term(size)).is_none()
            }
            _ => false,
        };
        if !is_new {
            let shown: String = text.chars().take(40).collect();
            return Err(Error::syntax(format!("`{shown}` is no term of an uncertain value")));
        }
        limits::SOURCES.check(terms.0.len())?;
    }
    Uncertain::of_terms(centre, terms).map(Some)
}

pub(super) fn write(value: &Uncertain, printer: &mut Printer) -> Result<()> {
    let (centre, unit) = magnitude(&value.nominal)?;
    let cx = &Context { host: printer.cx.host, ..with_digits(30) };
    if printer.is_literal {
        printer.number(&centre.into())?;
        for (Source(source), term) in &value.terms.0 {
            printer.out.push('±');
            printer.number(&term.0.clone().into())?;
            _ = write!(printer.out, "@{source:x}");
            printer.check()?;
        }
    } else {
        let deviation = value.deviation(cx)?;
        // In a block it is code, and is shown as it was typed.
        let rounded = match printer.style {
            Style::Literal => None,
            _ => rounded(&centre, &deviation, printer)?,
        };
        match rounded {
            Some(text) => printer.verbatim(&text)?,
            None => {
                printer.number(&centre.into())?;
                printer.out.push('±');
                printer.number(&deviation.into())?;
            }
        }
    }
    match unit.is_none() {
        true => Ok(()),
        false => printer.verbatim(&format!("_{unit}")),
    }
}

/// The deviation to two digits, and the value to the same place. `None` if the value doesn't hold
/// so many digits, or if they would be far too many.
fn rounded(centre: &Real, deviation: &Real, printer: &Printer) -> Result<Option<String>> {
    let mut cx = unbounded(printer.cx);
    cx.settings.exact_reals = true;
    let cx = &cx;
    let estimate = (deviation.log2() * LOG10_2).floor();
    let digits = centre.log2() * LOG10_2 - estimate + 1.0;
    let held = centre.held_bits().map_or(MAX_DIGITS, |bits| (bits as f64 * LOG10_2).floor());
    let max = if printer.is_abbreviated() { held.min(100.0) } else { held };
    if digits > max || estimate.abs() > MAX_DIGITS {
        return Ok(None);
    }
    let units = |x: &Real, place: i64| -> Result<Integer> {
        if x.log2() * LOG10_2 < place as f64 - 2.0 {
            return Ok(0.into());
        }
        let x = if x.is_exact() { x.clone() } else { x.exact(cx)? };
        let scaled = Number::from(10).pow(&(-place).into(), cx)?.mul(&x.into(), cx)?;
        Ok(scaled.parts()[0].whole(Rounding::Nearest, cx)?.to_integer().unwrap_or_default())
    };
    // The estimate may be one out, and rounding may carry into a third digit.
    let mut place = estimate as i64 - 2;
    while units(deviation, place)? >= 100u32 {
        place += 1;
    }
    let (centre, deviation) = (units(centre, place)?, units(deviation, place)?);
    let length = centre.unsigned_abs_ref().to_string().len().max(2);
    let leading = place + length as i64 - 1;
    let exponent = match cx.settings.format {
        Format::Scientific => Some(leading),
        Format::Engineering => Some(leading - leading.rem_euclid(3)),
        _ => Some(leading).filter(|leading| !PLAIN_EXPONENTS.contains(leading)),
    };
    let [centre, deviation] = [centre, deviation].map(|units| match exponent {
        Some(exponent) => format!("{}e{exponent}", positional(&units, place - exponent)),
        None => positional(&units, place),
    });
    Ok(Some(format!("{centre}±{deviation}")))
}

/// So many units of a decimal place.
fn positional(units: &Integer, place: i64) -> String {
    let (sign, digits) =
        (if *units < 0u32 { "-" } else { "" }, units.unsigned_abs_ref().to_string());
    let places = place.unsigned_abs() as usize;
    match place {
        0.. if *units == 0u32 => digits,
        0.. => format!("{sign}{digits}{}", "0".repeat(places)),
        _ => {
            let digits = format!("{digits:0>0$}", places + 1);
            let (whole, fraction) = digits.split_at(digits.len() - places);
            format!("{sign}{whole}.{fraction}")
        }
    }
}
