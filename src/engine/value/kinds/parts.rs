//! Parts per million or billion, as a kind of value: a plain number that prints with its unit.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::number::{self, Number};
use crate::engine::reading::LiteralContext;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::{BinaryOp, Printer, Scalar, UnaryOp, Value};

#[derive(Debug)]
pub struct Parts {
    /// The 500 of `500_ppm`, with its unit.
    pub written: Quantity,
    /// Its 0.0005.
    fraction: Value,
}

impl Parts {
    pub fn value(count: Number, unit: &Unit, cx: &Context) -> Result<Value> {
        let fraction = Quantity::new(count.clone(), unit.clone(), cx)?.into();
        let written = Quantity { number: count, unit: unit.clone() };
        Ok(Value::Parts(Arc::new(Self { written, fraction })))
    }
}

impl Scalar for Parts {
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        let Some((count, name @ ("ppm" | "ppb" | "\\ppm" | "\\ppb"))) = word.rsplit_once('_')
        else {
            return Ok(None);
        };
        match (number::parse(count)?, literals.units.parse(name)?) {
            (Some(count), unit) if unit.is_parts() => {
                Self::value(count, &unit, &with_digits(DOUBLE_PRECISION)).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        self.written.write(printer)
    }

    fn kind(&self) -> &'static str {
        "ratio"
    }

    fn is_exact(&self) -> bool {
        self.fraction.is_exact()
    }

    fn plain(&self) -> Option<&Value> {
        Some(&self.fraction)
    }

    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        self.fraction.total_cmp(&other.fraction, cx)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        let (BinaryOp::Add | BinaryOp::Subtract, Value::Parts(_), Value::Parts(_)) = (op, a, b)
        else {
            return Ok(None);
        };
        let (sum, unit) = (a.plain().binary(op, b.plain(), cx)?, &self.written.unit);
        Self::value(sum.quantity()?.convert(unit, cx)?.number, unit, cx).map(Some)
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        if let UnaryOp::Function(_) = op {
            return Ok(None);
        }
        let count = op.on_number(&self.written.number, cx)?.number()?.clone();
        Self::value(count, &self.written.unit, cx).map(Some)
    }
}
