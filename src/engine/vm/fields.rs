//! The value of a field of the input row, as `$0` gives it.

use std::borrow::Cow;

use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, NullHost, Row};
use crate::engine::number::{self, Real};
use crate::engine::syntax::warn_of_number;
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;

/// A field that spells a number is that number. Any other is a string, and is never run.
#[inline]
pub fn field_value(row: &dyn Row, index: usize) -> Result<Value> {
    read_field(row, index, &NullHost)
}

/// The same for a program, whose host is warned of a field such as `4.7k`.
#[inline]
pub fn read_field(row: &dyn Row, index: usize, host: &dyn Host) -> Result<Value> {
    field_text(row.field(index)?, host)
}

pub(super) fn field_text(text: Cow<str>, host: &dyn Host) -> Result<Value> {
    match number::parse(&text) {
        Ok(Some(_)) if host.row().is_some_and(|row| row.is_text(&text)) => Value::text(text),
        Ok(Some(number)) => {
            warn_of_number(&number, &text, host);
            Ok(number.into())
        }
        Err(error) if !error.is_catchable() => Err(error),
        _ => Value::text(text),
    }
}

/// `$12` is an amount wherever there are no rows.
pub(super) fn dollars(count: usize, host: &dyn Host) -> Result<Value> {
    if count == 0 || host.has_rows() {
        return Err(no_row(count));
    }
    Ok(Quantity { number: Real::from(count).into(), unit: units::parse("USD")? }.into())
}

fn no_row(index: usize) -> Error {
    Error::failed(format!("`${index}` is a field of an input row, and there is none"))
        .with_hint("use --each, or for an amount leave out the `$`")
}
