//! A common function of a short decimal, which fits in a real itself and so costs no allocation.

use super::estimate::{Estimate, LIBM_RELATIVE_ERROR, ROUNDING};
use super::function::Function;
use super::shallow;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::real::Repr::{self, Decimal, Int};
use crate::engine::number::real::{DOUBLE_INTEGERS, Real};

const MAX_EXPONENT: f64 = 600.0;

/// The function of `units / 10^scale`, which is irrational and well within a double's range.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Applied {
    pub function: Function,
    pub scale: u8,
    pub units: i64,
}

impl Applied {
    /// `None` unless the value is real and irrational. That a square root is irrational must be
    /// known already.
    #[inline(always)]
    pub fn new(function: Function, argument: &Real) -> Option<Self> {
        let (units, scale) = argument.short()?;
        let is_served = match function {
            Function::Sqrt | Function::Ln => units > 0 && (units, scale) != (1, 0),
            Function::Sin | Function::Cos | Function::Tan | Function::Atan => units != 0,
            Function::Exp => units != 0 && argument.quick_f64()?.abs() < MAX_EXPONENT,
            _ => false,
        };
        let applied = Self { function, scale, units };
        (is_served && units.unsigned_abs() <= DOUBLE_INTEGERS).then_some(applied)
    }

    #[inline]
    pub fn of(real: &Real) -> Option<Self> {
        match real.0 {
            Repr::Applied(function, scale, units) => Some(Self { function, scale, units }),
            _ => None,
        }
    }

    pub(super) fn argument(self) -> Real {
        Real(if self.scale == 0 { Int(self.units) } else { Decimal(self.units, self.scale) })
    }

    /// The value in doubles, unless the rounding of the argument would show in it.
    #[inline(always)]
    pub fn quick_f64(self) -> Option<f64> {
        Self::value_at(self.function, DoubleDouble::of_short(self.units, self.scale))
    }

    #[inline(always)]
    fn value_at(function: Function, x: DoubleDouble) -> Option<f64> {
        match function {
            Function::Sqrt => x.evaluate(f64::sqrt, |_, y| 0.5 / y),
            Function::Exp => x.evaluate(f64::exp, |_, y| y),
            Function::Ln => x.evaluate(f64::ln, |x, _| 1.0 / x),
            Function::Sin if x.is_fine_angle() => x.evaluate(f64::sin, |x, _| x.cos()),
            Function::Cos if x.is_fine_angle() => x.evaluate(f64::cos, |x, _| -x.sin()),
            Function::Tan if x.is_fine_angle() => x.evaluate(f64::tan, |_, y| 1.0 + y * y),
            Function::Atan => x.evaluate(f64::atan, |x, _| 1.0 / (1.0 + x * x)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn estimate(self) -> Estimate {
        self.quick_estimate().unwrap_or_else(|| self.estimate_slowly())
    }

    #[inline(always)]
    pub fn quick_estimate(self) -> Option<Estimate> {
        Self::estimate_at(self.function, DoubleDouble::of_short(self.units, self.scale))
    }

    /// The same from a short decimal as a pair of doubles. It must not be a rational point.
    #[inline(always)]
    pub fn estimate_at(function: Function, x: DoubleDouble) -> Option<Estimate> {
        let relative = match function {
            Function::Sqrt => ROUNDING,
            Function::Exp if x.high.abs() >= MAX_EXPONENT => return None,
            _ => LIBM_RELATIVE_ERROR,
        };
        Some(Estimate::rounded(Self::value_at(function, x)?, relative + ROUNDING, 0.0))
    }

    /// No decimal of 16 digits comes so near a zero or a pole that these bits would not do.
    #[cold]
    fn estimate_slowly(self) -> Estimate {
        let value = shallow::of_applied(self);
        if value.is_within(1e-18) {
            return Estimate::rounded(value.value.high, ROUNDING, value.error);
        }
        Ball::of(&self.argument(), 256)
            .and_then(|argument| self.function.ball(&argument))
            .and_then(|ball| Estimate::of_ball(&ball))
            .unwrap_or(Estimate::UNKNOWN)
    }
}

impl From<Applied> for Real {
    #[inline]
    fn from(Applied { function, scale, units }: Applied) -> Self {
        Self(Repr::Applied(function, scale, units))
    }
}
