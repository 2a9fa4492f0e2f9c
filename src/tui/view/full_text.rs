//! A value written out in full: a list with its items numbered, a table with its headings, and an
//! expression with the steps that led to it.

use std::fmt::Write;
use std::sync::Arc;

use super::text;
use super::text::counted;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::layout::{Layout, Room, Table};
use crate::engine::limits;
use crate::engine::number::Number;
use crate::engine::settings::Format;
use crate::engine::state::Step;
use crate::engine::value::{Style, Value};

pub struct FullText {
    pub text: String,
    /// Whether long rows may be broken. A matrix's are scrolled instead.
    pub wraps: bool,
    /// How many rows at the top are headings, and stay in view.
    pub headings: usize,
}

impl FullText {
    /// With the steps that led to it, if any were noted.
    pub fn of(value: &Value, steps: &[Step], width: usize, cx: &Context) -> Result<Self> {
        let is_typeset = !steps.is_empty()
            || matches!(value, Value::Expression(_))
            || Table::of(value).is_some();
        // What is too large to typeset is listed.
        let typeset = is_typeset.then(|| Layout::for_screen(value, cx).ok()).flatten();
        cx.poll()?;
        match typeset {
            Some(layout @ (Layout::Matrix(_) | Layout::Table(..))) if steps.is_empty() => {
                let picture = layout.in_rows(cx.settings.ascii);
                let headings = match &layout {
                    Layout::Table(_, rows) => picture.height() - rows.len(),
                    _ => 0,
                };
                return Ok(Self { text: picture.to_string(), wraps: false, headings });
            }
            Some(layout) => {
                let wrapped = |text: &str| text::wrap(text, width).collect::<Vec<_>>().join("\n");
                let literal = format!("typed as {}", value.to_text(Style::Bare, cx)?);
                let mut parts = vec![broken(&layout, width, cx), wrapped(&literal)];
                for (index, Step { rule, result }) in steps.iter().enumerate() {
                    parts.push(wrapped(&format!("{}. {rule}", index + 1)));
                    if let Some(result) = result {
                        let result = Value::Expression(Arc::new(result.clone().into()));
                        let rows =
                            broken(&Layout::for_screen(&result, cx)?, width.saturating_sub(4), cx);
                        parts.push(format!("    {}", rows.replace('\n', "\n    ")));
                    }
                }
                return Ok(Self { text: parts.join("\n\n"), wraps: false, headings: 0 });
            }
            None => {}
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
        Ok(Self { text, wraps: true, headings: 0 })
    }
}

/// Broken into lines of this width, if it can be.
fn broken(layout: &Layout, width: usize, cx: &Context) -> String {
    let fitted = layout.fit(&cx.settings, Room { width, height: usize::MAX });
    fitted.map_or_else(|| layout.in_rows(cx.settings.ascii), |fitted| fitted.picture).to_string()
}

/// The size of a collection, told in a time that doesn't depend on it.
pub fn size(value: &Value) -> Option<String> {
    match value {
        _ if let Some(table) = Table::of(value) => Some(table.describe()),
        Value::List(list) => Some(counted(list.len(), "item")),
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
