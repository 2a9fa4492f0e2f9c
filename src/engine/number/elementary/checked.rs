//! Formulas on reals that are written with operators, and fail once, at the end.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::functions;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::real::Real;
use crate::engine::number::tower::Number;

/// A real, or the first error that was met in computing it.
#[derive(Clone)]
pub struct Checked<'a> {
    value: Result<Real>,
    cx: &'a Context<'a>,
}

/// What may stand to the right of an operator.
pub trait Operand {
    fn get(self) -> Result<Real>;
}

impl Operand for Checked<'_> {
    fn get(self) -> Result<Real> {
        self.value
    }
}

impl Operand for Result<Real> {
    fn get(self) -> Result<Real> {
        self
    }
}

impl Operand for &Real {
    fn get(self) -> Result<Real> {
        Ok(self.clone())
    }
}

impl Operand for i64 {
    fn get(self) -> Result<Real> {
        Ok(Real::int(self))
    }
}

impl<'a> Context<'a> {
    /// Starts a formula.
    pub fn real(&'a self, value: impl Operand) -> Checked<'a> {
        Checked { value: value.get(), cx: self }
    }
}

impl Checked<'_> {
    pub fn get(self) -> Result<Real> {
        self.value
    }

    /// Applies a function whose result must be real.
    pub fn apply(self, function: impl FnOnce(&Number, &Context) -> Result<Number>) -> Self {
        let result = self.value.and_then(|x| function(&x.into(), self.cx));
        let real = |y: Number| y.as_real().cloned().ok_or_else(|| Error::failed("is not real"));
        Self { value: result.and_then(real), cx: self.cx }
    }

    pub fn exp(self) -> Self {
        self.apply(functions::exp)
    }

    pub fn ln(self) -> Self {
        self.apply(functions::ln)
    }

    pub fn sqrt(self) -> Self {
        self.apply(Number::sqrt)
    }

    pub fn square(self) -> Self {
        self.apply(|x, cx| x.mul(x, cx))
    }

    pub fn pow(self, exponent: impl Operand) -> Self {
        self.apply(|base, cx| base.pow(&exponent.get()?.into(), cx))
    }
}

impl Neg for Checked<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: self.value.map(|x| x.neg()), cx: self.cx }
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),+) => {$(
        impl<T: Operand> $name<T> for Checked<'_> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let value = self.value.and_then(|x| Real::$method(&x, &other.get()?, self.cx));
                Self { value, cx: self.cx }
            }
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul, Div div);
