//! An uncertain value, as a kind of value.

use std::cmp::Ordering;

use super::uncertain::{Uncertain, nominal};
use super::{arithmetic, text};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::reading::LiteralContext;
use crate::engine::units::Quantity;
use crate::engine::value::{BinaryOp, Printer, Scalar, UnaryOp, Value};

impl Scalar for Uncertain {
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        text::parse(word, literals)
    }

    fn write(&self, printer: &mut Printer) -> Result<()> {
        text::write(self, printer)
    }

    fn kind(&self) -> &'static str {
        "uncertain"
    }

    /// The two digits that are shown of the deviation are right in any case.
    fn is_exact(&self) -> bool {
        self.nominal.is_exact()
    }

    /// It counts as no number, so that no word can drop the uncertainty in silence.
    fn plain(&self) -> Option<&Value> {
        None
    }

    /// Two are equal only if their difference is exactly 0, so two measurements never are.
    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let (ours, theirs) = (&self.terms.0, &other.terms.0);
        let order = self.nominal.total_cmp(&other.nominal, cx)?;
        let order = order.then_with(|| ours.keys().cmp(theirs.keys()));
        if order.is_ne() {
            return Ok(order);
        }
        let (our_unit, their_unit) = (self.nominal.quantity()?, other.nominal.quantity()?);
        let (our_unit, their_unit) = (our_unit.unit.step(), their_unit.unit.step());
        for (a, b) in ours.values().zip(theirs.values()) {
            cx.poll()?;
            let a = Quantity { number: a.0.clone().into(), unit: our_unit.clone() };
            let b = Quantity { number: b.0.clone().into(), unit: their_unit.clone() };
            let order = a.total_cmp(&b, cx)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    fn compare(&self, a: &Value, b: &Value, cx: &Context) -> Result<Option<Ordering>> {
        nominal(a).compare(nominal(b), cx).map(Some)
    }

    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>> {
        let has_own_rules = |value: &Value| {
            value.as_scalar().is_some()
                && !matches!(value, Value::Quantity(_) | Value::Uncertain(_))
        };
        if has_own_rules(a) || has_own_rules(b) {
            return Ok(None);
        }
        arithmetic::binary(op, a, b, cx).map(Some)
    }

    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>> {
        arithmetic::unary(op, self, cx)
    }
}
