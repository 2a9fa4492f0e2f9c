//! A length of time such as `1:30`, as a kind of value. It counts as so many hours.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Duration;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::reading::LiteralContext;
use crate::engine::value::{BinaryOp, Printer, Scalar, Style, UnaryOp, Value};

impl Scalar for Duration {
    fn parse(word: &str, _: LiteralContext) -> Result<Option<Value>> {
        Ok(Duration::parse(word)?.map(Value::from))
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        match printer.style {
            Style::Literal => printer.verbatim(&self.literal()),
            Style::Bare | Style::Quoted => printer.verbatim(&self.text(&printer.cx.settings)),
        }
    }

    fn kind(&self) -> &'static str {
        "duration"
    }

    fn is_exact(&self) -> bool {
        Duration::is_exact(self)
    }

    fn plain(&self) -> Option<&Value> {
        Some(self.hours())
    }

    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        self.hours().total_cmp(other.hours(), cx)
    }

    fn compare(&self, _: &Value, _: &Value, _: &Context) -> Result<Option<Ordering>> {
        Ok(None)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        let result = match (a, b) {
            (_, Value::Date(_)) => return Ok(None),
            (Value::Duration(_), Value::Duration(_)) => a.plain().binary(op, b.plain(), cx)?,
            // The other operand may have a rule of its own for a quantity.
            (Value::Duration(_), _) => a.plain().binary(op, b, cx)?,
            // A sum is in the first operand's unit.
            (Value::Quantity(_), _) => return Ok(None),
            _ => a.binary(op, b.plain(), cx)?,
        };
        result.as_duration_if_time(cx).map(Some)
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        match op {
            UnaryOp::Function(_) => Ok(None),
            _ => self.hours().unary(op, cx)?.as_duration_if_time(cx).map(Some),
        }
    }
}

impl Value {
    /// A quantity of time as hours and minutes, and any other value as it is.
    pub fn as_duration_if_time(&self, cx: &Context) -> Result<Self> {
        match self {
            Self::Quantity(time) if Duration::can_hold(time, cx) => {
                Ok(Duration::of(time, cx)?.into())
            }
            _ => Ok(self.clone()),
        }
    }
}

impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        Self::Duration(Arc::new(duration))
    }
}
