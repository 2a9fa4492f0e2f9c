//! A number with a unit, as a kind of value.

use std::cmp::Ordering;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number;
use crate::engine::reading::LiteralContext;
use crate::engine::settings::Format;
use crate::engine::units::Quantity;
use crate::engine::value::{BinaryOp, Printer, Scalar, Style, UnaryOp, Value};

impl Scalar for Quantity {
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        Ok(Quantity::parse(word, literals.units)?.map(Value::from))
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        let (cx, is_literal) = (printer.cx, printer.style == Style::Literal);
        if cx.settings.format == Format::Exact
            && !printer.is_abbreviated()
            && let Some(formula) = self.formula(cx)?
        {
            return printer.verbatim(&formula);
        }
        printer.number(&self.number)?;
        printer.verbatim(&unit_suffix(
            &self.unit.text(&cx.settings),
            cx.settings.base == 16 && !is_literal,
        ))
    }

    fn kind(&self) -> &'static str {
        "quantity"
    }

    fn is_exact(&self) -> bool {
        self.number.is_exact()
    }

    fn plain(&self) -> Option<&Value> {
        None
    }

    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        Quantity::total_cmp(&*self.resolved(cx)?, &*other.resolved(cx)?, cx)
    }

    fn compare(&self, a: &Value, b: &Value, cx: &Context) -> Result<Option<Ordering>> {
        if is_another_kind(a) || is_another_kind(b) {
            return Ok(None);
        }
        Quantity::compare(&*a.quantity()?.resolved(cx)?, &*b.quantity()?.resolved(cx)?, cx)
            .map(Some)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        if is_another_kind(a) || is_another_kind(b) {
            return Ok(None);
        }
        let function = match op {
            BinaryOp::Add => Self::add,
            BinaryOp::Subtract => Self::sub,
            BinaryOp::Multiply => Self::mul,
            BinaryOp::Divide => Self::div,
            BinaryOp::FloorDivide => Self::floor_div,
            BinaryOp::Modulo => Self::modulo,
            BinaryOp::Power => Self::pow,
            BinaryOp::Root => Self::root,
        };
        let (a, b) = (a.quantity()?, b.quantity()?);
        Ok(Some(function(&*a.resolved(cx)?, &*b.resolved(cx)?, cx)?.into()))
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        if let UnaryOp::Function(_) = op {
            return Ok(None);
        }
        Ok(Some(self.with(op.on_number(&self.number, cx)?.number()?.clone()).into()))
    }
}

impl Quantity {
    /// See [`Value::formula`]. A temperature has none, since it can't be a factor.
    pub(in crate::engine::value) fn formula(&self, cx: &Context) -> Result<Option<String>> {
        let factor = self.number.formula(true, cx)?.filter(|_| self.require_true_zero("").is_ok());
        Ok(factor.map(|factor| format!("{factor}*1_{}", self.unit)))
    }
}

impl Value {
    /// A formula's result with its units simplified, if that changes it. Only a list that starts
    /// with a quantity is looked through, so that a long list of numbers costs nothing.
    pub fn simplified_result(&self, cx: &Context) -> Result<Option<Self>> {
        match self {
            Self::Quantity(quantity) => Ok(quantity.simplified(cx)?.map(Self::from)),
            Self::List(list) if matches!(list.first(), Some(Self::Quantity(_))) => {
                let simplified = list.iter().map(|item| {
                    cx.poll()?;
                    Ok(item.simplified_result(cx)?.unwrap_or_else(|| item.clone()))
                });
                Self::list(simplified.collect::<Result<_>>()?).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// Another scalar kind has its own rules for meeting a quantity.
fn is_another_kind(value: &Value) -> bool {
    value.as_scalar().is_some() && !matches!(value, Value::Quantity(_))
}

/// A unit that would read as more hexadecimal digits goes in brackets, as in `0xFF_(B)`.
pub(in crate::engine::value) fn unit_suffix(unit: &str, is_hex: bool) -> String {
    let suffix = format!("_{unit}");
    match is_hex && matches!(number::parse(&format!("0x1{suffix}")), Ok(Some(_))) {
        true => format!("_({unit})"),
        false => suffix,
    }
}
