//! A value written out in full: a list with its items numbered, and a matrix in aligned columns.

use std::fmt::Write;

use super::text;
use super::text::counted;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::Number;
use crate::engine::settings::Format;
use crate::engine::value::Style;
use crate::engine::value::Value;

pub struct FullText {
    pub text: String,
    /// Whether long rows may be broken. A matrix's are scrolled instead.
    pub wraps: bool,
}

impl FullText {
    pub fn of(value: &Value, cx: &Context) -> Result<Self> {
        if let Some(rows) = matrix(value) {
            return Ok(Self { text: aligned(&rows, cx)?, wraps: false });
        }
        let text = match value {
            Value::List(list) if !list.is_empty() => numbered(list.iter(), cx)?,
            Value::Set(set) if set.len() > 0 => numbered(set.iter(), cx)?,
            Value::Number(number) if number.has_exact_real() => {
                let shown = value.to_text(Style::Bare, cx)?;
                match number.formula(false, cx)?.filter(|formula| *formula != shown) {
                    Some(formula) => format!("{shown}\n\nexactly {formula}"),
                    None => shown,
                }
            }
            Value::Number(_) => {
                let (shown, literal) =
                    (value.to_text(Style::Bare, cx)?, value.to_text(Style::Literal, cx)?);
                if shown == literal { shown } else { format!("{shown}\n\nheld as {literal}") }
            }
            _ => value.to_text(Style::Bare, cx)?,
        };
        Ok(Self { text, wraps: true })
    }
}

/// The size of a collection, told in a time that doesn't depend on it.
pub fn size(value: &Value) -> Option<String> {
    const CHECKED: usize = 1000;
    match value {
        Value::List(list) => Some(match (list.len() <= CHECKED).then(|| matrix(value)).flatten() {
            Some(rows) => format!("{}×{} matrix", rows.len(), rows[0].len()),
            None => counted(list.len(), "item"),
        }),
        Value::Set(set) => Some(counted(set.len(), "member")),
        _ => surprising_kind(value).map(str::to_owned),
    }
}

/// The kind of a value that looks like something else: `4.7k` may have been meant as thousands, and
/// `5j` as a complex number.
pub fn surprising_kind(value: &Value) -> Option<&'static str> {
    let number = match value {
        Value::Number(number) => number,
        Value::Quantity(quantity) => &quantity.number,
        _ => return None,
    };
    matches!(number, Number::Quaternion(_)).then_some("quaternion")
}

/// The room for a value in a row that also has its kind, unless the row is too narrow for both.
pub fn room_beside(kind: Option<&str>, room: usize) -> usize {
    let needed = kind.map_or(0, |kind| kind.len() + 2);
    if room >= needed + 8 { room - needed } else { room }
}

/// The rows of a list of lists that are all of one length.
fn matrix(value: &Value) -> Option<Vec<&[Value]>> {
    let Value::List(list) = value else {
        return None;
    };
    let rows = list.iter().map(|row| match row {
        Value::List(cells) => Some(&cells[..]),
        _ => None,
    });
    let rows: Vec<_> = rows.collect::<Option<_>>()?;
    let columns = rows.first()?.len();
    (columns > 0 && rows.iter().all(|row| row.len() == columns)).then_some(rows)
}

/// A fraction says more as a fraction, unless a format has been chosen.
fn cell(value: &Value, cx: &Context) -> Result<String> {
    cx.poll()?;
    let mut cx = *cx;
    if matches!(value, Value::Number(Number::Real(real)) if real.prefers_fraction(&cx.settings)) {
        cx.settings.format = Format::Fraction;
    }
    value.to_text(Style::Quoted, &cx)
}

fn numbered<'a>(values: impl ExactSizeIterator<Item = &'a Value>, cx: &Context) -> Result<String> {
    let (digits, mut text) = (values.len().saturating_sub(1).to_string().len(), String::new());
    for (index, value) in values.enumerate() {
        _ = writeln!(text, "{index:>digits$} │ {}", cell(value, cx)?);
        limits::STRING.check(text.len())?;
    }
    Ok(text)
}

/// Columns line up at their decimal points.
fn aligned(rows: &[&[Value]], cx: &Context) -> Result<String> {
    let halves = |cell: &str| {
        let (whole, fraction) = cell.split_at(cell.find('.').unwrap_or(cell.len()));
        (text::width(whole), text::width(fraction))
    };
    let cells = || rows.iter().map(|row| row.iter().map(|value| cell(value, cx)));
    let mut widths = vec![(0, 0); rows[0].len()];
    for row in cells() {
        for (cell, widest) in row.zip(&mut widths) {
            let (whole, fraction) = halves(&cell?);
            *widest = (whole.max(widest.0), fraction.max(widest.1));
        }
    }
    let across: usize = widths.iter().map(|(whole, fraction)| whole + fraction + 2).sum();
    limits::STRING.check(across.saturating_mul(rows.len()))?;
    let blank = " ".repeat(across);
    let mut text = format!("┌{blank}┐\n");
    for row in cells() {
        text.push('│');
        for (cell, widest) in row.zip(&widths) {
            let cell = cell?;
            let (whole, fraction) = halves(&cell);
            text.extend([&blank[..=widest.0 - whole], &cell, &blank[..=widest.1 - fraction]]);
        }
        text.push_str("│\n");
    }
    Ok(format!("{text}└{blank}┘"))
}
