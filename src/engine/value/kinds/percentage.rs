//! A percentage, as a kind of value: a number that scales what it is added to.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::number::{self, Number};
use crate::engine::reading::LiteralContext;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::value::{BinaryOp, Printer, Scalar, UnaryOp, Value};

#[derive(Debug)]
pub struct Percentage {
    /// The 15 of 15%.
    points: Number,
    /// Its 0.15.
    fraction: Value,
}

impl Percentage {
    fn of_points(points: Number, cx: &Context) -> Result<Value> {
        points.check_finite()?;
        let fraction = points.div(&100.into(), cx)?.into();
        Ok(Value::Percentage(Arc::new(Self { points, fraction })))
    }

    /// The percentage that a real number equals.
    pub fn of_fraction(fraction: &Value, cx: &Context) -> Result<Value> {
        if let Value::Percentage(_) = fraction {
            return Ok(fraction.clone());
        }
        Self::of_points(Number::from(fraction.real()?.clone()).mul(&100.into(), cx)?, cx)
    }
}

impl Scalar for Percentage {
    /// A fraction needs parentheses, as in `(100/3)%`, because the formula `50/20%` divides by 20%.
    fn parse(word: &str, _: LiteralContext) -> Result<Option<Value>> {
        let points = match word.strip_suffix(")%") {
            Some(opened) => opened.strip_prefix('('),
            None => word.strip_suffix('%').filter(|points| !points.contains('/')),
        };
        match points.map(number::parse).transpose()?.flatten() {
            Some(points @ Number::Real(_)) => {
                // A literal is read before the precision is known, so its length stands for that.
                const LONGEST_DOUBLE: usize = "~-1.2345678901234567e-308%".len();
                let digits = match word.len() {
                    ..=LONGEST_DOUBLE => DOUBLE_PRECISION,
                    length => length.min(limits::PRECISION.max) as u32,
                };
                Self::of_points(points, &with_digits(digits)).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        let start = printer.out.len();
        printer.number(&self.points)?;
        let is_compound = printer.out[start..].contains(['/', '*', '(', '^']);
        if is_compound {
            printer.out.insert(start, '(');
        }
        printer.verbatim(if is_compound { ")%" } else { "%" })
    }

    fn kind(&self) -> &'static str {
        "percentage"
    }

    fn is_exact(&self) -> bool {
        self.points.is_exact()
    }

    fn plain(&self) -> Option<&Value> {
        Some(&self.fraction)
    }

    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        self.fraction.total_cmp(&other.fraction, cx)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        let scaled = |base: &Value| {
            let factor = Value::int(1).binary(op, &self.fraction, cx)?;
            base.binary(BinaryOp::Multiply, &factor, cx)
        };
        Ok(Some(match (op, a, b) {
            (BinaryOp::Add, Value::Percentage(a), Value::Percentage(b)) => {
                Self::of_points(a.points.add(&b.points, cx)?, cx)?
            }
            (BinaryOp::Subtract, Value::Percentage(a), Value::Percentage(b)) => {
                Self::of_points(a.points.sub(&b.points, cx)?, cx)?
            }
            (BinaryOp::Add | BinaryOp::Subtract, base, Value::Percentage(_))
            | (BinaryOp::Add, Value::Percentage(_), base) => scaled(base)?,
            _ => return Ok(None),
        }))
    }

    /// A change of sign keeps the kind, so that adding `-(15%)` takes 15% away.
    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        match op {
            UnaryOp::Negate => Self::of_points(self.points.neg(), cx).map(Some),
            UnaryOp::Abs => Self::of_points(self.points.abs(cx)?.into(), cx).map(Some),
            UnaryOp::KeepingUnit(_) | UnaryOp::Function(_) => Ok(None),
        }
    }
}
