//! A date, as a kind of value.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::reading::LiteralContext;
use crate::engine::time::{Date, is_time};
use crate::engine::units::{self, Quantity};
use crate::engine::value::{BinaryOp, Duration, Printer, Scalar, UnaryOp, Value};

impl Scalar for Date {
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        let date = if literals.is_saved { Date::parse_saved(word) } else { Date::parse(word) };
        Ok(date?.map(Value::from))
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        printer.verbatim(&self.to_string())
    }

    fn kind(&self) -> &'static str {
        "date"
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn plain(&self) -> Option<&Value> {
        None
    }

    fn total_cmp(&self, other: &Self, _: &Context) -> Result<Ordering> {
        Ok(Date::total_cmp(self, other))
    }

    fn compare(&self, a: &Value, b: &Value, cx: &Context) -> Result<Option<Ordering>> {
        Date::compare(a.as_date()?, b.as_date()?, cx).map(Some)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        Ok(Some(match (op, a, b) {
            (BinaryOp::Add, Value::Date(_), Value::Date(_)) => {
                let hint = "subtract them for the time between, or add a time such as 3_d";
                return Err(Error::failed("two dates can't be added").with_hint(hint));
            }
            (BinaryOp::Subtract, Value::Date(a), Value::Date(b)) => difference(a, b, cx)?,
            (BinaryOp::Add, Value::Date(date), time) | (BinaryOp::Add, time, Value::Date(date)) => {
                date.plus(&length_of_time(time, cx)?, cx)?.into()
            }
            (BinaryOp::Subtract, Value::Date(date), time) => {
                let time = length_of_time(time, cx)?;
                date.plus(&time.with(time.number.neg()), cx)?.into()
            }
            _ => return Ok(None),
        }))
    }

    fn unary(&self, _: UnaryOp, _: &Context) -> Result<Option<Value>> {
        Ok(None)
    }
}

/// Times of day differ by hours and minutes: across a clock change, days would not add back.
fn difference(a: &Date, b: &Date, cx: &Context) -> Result<Value> {
    let (Date::Day(_), Date::Day(_)) = (a, b) else {
        return Ok(Duration::from_nanoseconds(a.nanoseconds_since(b, cx)?)?.into());
    };
    Ok(Quantity { number: a.days_since(b).into(), unit: units::built_in("d") }.into())
}

fn length_of_time(value: &Value, cx: &Context) -> Result<Quantity> {
    match value.plain() {
        Value::Quantity(time) if is_time(time, cx) => Ok((**time).clone()),
        _ => Err(value.type_error("a date or a time with its unit, such as 3_d, 2_mo or 1:30")),
    }
}

impl Value {
    pub fn as_date(&self) -> Result<&Date> {
        match self {
            Self::Date(date) => Ok(date),
            Self::Text(_) => Err(self.type_error("a date (DATE reads one from text)")),
            _ => Err(self.type_error("a date such as 2026-12-21")),
        }
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(Arc::new(date))
    }
}
