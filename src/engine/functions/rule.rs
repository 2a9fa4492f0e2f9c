//! A small formula in one argument, by which the table gives a derivative or defines a function.

use super::Function;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Number, elementary};

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// The argument.
    X,
    Int(i64),
    Pi,
    Neg(&'static Self),
    Add(&'static Self, &'static Self),
    Sub(&'static Self, &'static Self),
    Mul(&'static Self, &'static Self),
    Div(&'static Self, &'static Self),
    Square(&'static Self),
    Call(Function, &'static Self),
}

impl Rule {
    /// Its value at a number, with angles in the context's unit.
    pub fn value(&self, x: &Number, cx: &Context) -> Result<Number> {
        match self {
            Self::X => Ok(x.clone()),
            Self::Int(value) => Ok((*value).into()),
            Self::Pi => elementary::pi(cx).map(Number::from),
            Self::Neg(a) => Ok(a.value(x, cx)?.neg()),
            Self::Add(a, b) => a.value(x, cx)?.add(&b.value(x, cx)?, cx),
            Self::Sub(a, b) => a.value(x, cx)?.sub(&b.value(x, cx)?, cx),
            Self::Mul(a, b) => a.value(x, cx)?.mul(&b.value(x, cx)?, cx),
            Self::Div(a, b) => a.value(x, cx)?.div(&b.value(x, cx)?, cx),
            Self::Square(a) => a.value(x, cx).and_then(|a| a.mul(&a, cx)),
            Self::Call(function, a) => function.value(&a.value(x, cx)?, cx),
        }
    }
}
