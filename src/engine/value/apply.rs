//! A function from the table, applied to a value of any kind.

use super::{BinaryOp, UnaryOp, Value};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::{Function, Operand};

impl Value {
    /// The function of a value that is not a list.
    pub fn apply(&self, function: Function, cx: &Context) -> Result<Self> {
        match (function.definition().operand, self) {
            (_, Self::Number(number)) => function.value(number, cx).map(Self::from),
            (_, Self::Expression(expression)) => expression.apply(function, cx),
            (_, Self::Uncertain(uncertain))
                if let Some(value) = uncertain.apply(function, cx)? =>
            {
                Ok(value)
            }
            (Operand::Angle, Self::Quantity(quantity)) => {
                let (angle, cx) = quantity.as_angle(cx)?;
                function.value(&angle, &cx).map(Self::from)
            }
            (Operand::Plain | Operand::Angle, _) => {
                self.unary(UnaryOp::Function(&|x, cx| function.value(x, cx).map(Self::from)), cx)
            }
            (Operand::KeepsUnit, _) => {
                self.unary(UnaryOp::KeepingUnit(&|x, cx| function.value(x, cx)), cx)
            }
            (Operand::IgnoresUnit, _) => match self.plain() {
                Self::Quantity(quantity) => function.value(&quantity.number, cx).map(Self::from),
                _ => function.value(self.number()?, cx).map(Self::from),
            },
            (Operand::Root(degree), _) => self.binary(BinaryOp::Root, &Self::int(degree), cx),
            (Operand::Magnitude, _) => self.unary(UnaryOp::Abs, cx),
        }
    }
}
