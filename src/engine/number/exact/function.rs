//! The elementary functions of one real that a node can hold. Angles are in radians.

use super::estimate::{Estimate, LIBM_RELATIVE_ERROR, ROUNDING, SMALL};
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

use Function::*;

bitflags::bitflags! {
    /// The kinds of function in a formula. Only one of the opposite kind can undo a function.
    #[derive(Clone, Copy)]
    pub struct Families: u8 {
        const EXPONENTIAL = 1;
        const LOGARITHMIC = 2;
        const CIRCULAR = 4;
        /// The inverse circular functions, and pi.
        const ANGULAR = 8;
        /// A power whose exponent is not rational.
        const OF_POWER = 1 | 2;
    }
}

impl Function {
    /// Each with its name in a session, in the order of the variants.
    pub(in crate::engine::number) const NAMES: [(Self, &str); 15] = [
        (Sqrt, "sqrt"),
        (Exp, "exp"),
        (Ln, "ln"),
        (Sin, "sin"),
        (Cos, "cos"),
        (Tan, "tan"),
        (Asin, "asin"),
        (Acos, "acos"),
        (Atan, "atan"),
        (Sinh, "sinh"),
        (Cosh, "cosh"),
        (Tanh, "tanh"),
        (Asinh, "asinh"),
        (Acosh, "acosh"),
        (Atanh, "atanh"),
    ];

    /// An argument at which the function is rational, and its value there. By Lindemann's theorem
    /// there is no other, except for the square root.
    #[inline]
    pub(in crate::engine::number) fn rational_point(self) -> (i64, i64) {
        match self {
            Exp | Cos | Cosh => (0, 1),
            Ln | Acos | Acosh => (1, 0),
            Sqrt | Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh => (0, 0),
        }
    }

    /// Whether its argument or its value is in the angle unit.
    #[inline]
    pub(in crate::engine::number) fn uses_angles(self) -> bool {
        matches!(self, Sin | Cos | Tan | Asin | Acos | Atan)
    }

    /// Whether its value at a short decimal is held with no node.
    #[inline]
    pub(in crate::engine::number) fn may_be_inline(self) -> bool {
        matches!(self, Sqrt | Exp | Ln | Sin | Cos | Tan | Atan)
    }

    #[inline]
    pub(in crate::engine::number) fn family(self) -> Families {
        match self {
            Sqrt => Families::empty(),
            Exp | Sinh | Cosh | Tanh => Families::EXPONENTIAL,
            Ln | Asinh | Acosh | Atanh => Families::LOGARITHMIC,
            Sin | Cos | Tan => Families::CIRCULAR,
            Asin | Acos | Atan => Families::ANGULAR,
        }
    }

    /// Whether a normal form could show its value to be rational, at an argument that has these.
    #[inline]
    pub(in crate::engine::number) fn may_cancel(self, argument: Families) -> bool {
        argument.contains(match self {
            Sqrt => Families::empty(),
            Exp | Sinh | Cosh | Tanh => Families::LOGARITHMIC,
            Ln | Asinh | Acosh | Atanh => Families::EXPONENTIAL,
            Sin | Cos | Tan => Families::ANGULAR,
            Asin | Acos | Atan => Families::CIRCULAR,
        })
    }

    /// Whether applying this one to the other's result always gives back the other's argument.
    #[inline]
    pub(in crate::engine::number) fn undoes(self, inner: Self) -> bool {
        matches!(
            (self, inner),
            (Exp, Ln)
                | (Ln, Exp)
                | (Sin, Asin)
                | (Cos, Acos)
                | (Tan, Atan)
                | (Sinh, Asinh)
                | (Asinh, Sinh)
                | (Cosh, Acosh)
                | (Tanh, Atanh)
                | (Atanh, Tanh)
        )
    }

    #[inline]
    pub(in crate::engine::number) fn estimate(self, argument: Estimate) -> Estimate {
        let Estimate { value: x, error, .. } = argument;
        let needs_small_error = matches!(self, Exp | Sin | Cos | Tan | Sinh | Cosh);
        if !argument.is_within(SMALL) || (needs_small_error && error > SMALL) {
            return Estimate::UNKNOWN;
        }
        let (low, high) = (x.abs() - 2.0 * error, x.abs() + 2.0 * error);
        let under_one = (1.0 - high) * (1.0 + high);
        // The value, a bound on the slope near it, and the relative error of computing it.
        let (y, slope, relative) = match self {
            Sqrt => (x.sqrt(), 0.5 / x.sqrt(), ROUNDING),
            Exp => (x.exp(), x.exp(), LIBM_RELATIVE_ERROR),
            Ln => (x.ln(), 1.0 / x, LIBM_RELATIVE_ERROR),
            Sin => (x.sin(), x.cos().abs() + error, LIBM_RELATIVE_ERROR),
            Cos => (x.cos(), x.sin().abs() + error, LIBM_RELATIVE_ERROR),
            Tan if error * x.tan().abs() > SMALL => return Estimate::UNKNOWN,
            Tan => (x.tan(), 1.02 * (1.0 + x.tan().powi(2)), LIBM_RELATIVE_ERROR),
            Asin => (x.asin(), 1.0 / under_one.sqrt(), LIBM_RELATIVE_ERROR),
            Acos => (x.acos(), 1.0 / under_one.sqrt(), LIBM_RELATIVE_ERROR),
            Atan => (x.atan(), 1.0 / low.max(1.0), LIBM_RELATIVE_ERROR),
            Sinh => (x.sinh(), x.cosh(), 2.0 * LIBM_RELATIVE_ERROR),
            Cosh => (x.cosh(), x.cosh(), 2.0 * LIBM_RELATIVE_ERROR),
            Tanh => (x.tanh(), 1.0 / low.cosh(), 2.0 * LIBM_RELATIVE_ERROR),
            Asinh => (machine::asinh(x), 1.0 / low.max(1.0), 3.0 * LIBM_RELATIVE_ERROR),
            Acosh => (
                machine::acosh(x),
                1.0 / ((low - 1.0) * (low + 1.0)).sqrt(),
                3.0 * LIBM_RELATIVE_ERROR,
            ),
            Atanh => (machine::atanh(x), 1.0 / under_one.max(0.0), 3.0 * LIBM_RELATIVE_ERROR),
        };
        Estimate::rounded(y, relative, 1.02 * slope * error)
    }

    /// The argument must be within the function's real domain.
    pub(super) fn ball(self, x: &Ball) -> Result<Ball> {
        let one = || x.integer(1);
        let under_one = || &(&one() - x) * &(&one() + x);
        Ok(match self {
            Sqrt => x.sqrt(),
            Exp => x.exp(),
            Ln => x.ln(),
            Sin => x.sin()?,
            Cos => x.cos()?,
            Tan => x.sin_cos().map(|(sin, cos)| &sin / &cos)?,
            Asin => x.atan2(&under_one().sqrt()),
            Acos => under_one().sqrt().atan2(x),
            Atan => x.atan2(&one()),
            Sinh => x.sinh_cosh().0,
            Cosh => x.sinh_cosh().1,
            Tanh => x.tanh(),
            Asinh => x.asinh(),
            Acosh => (&(x - &one()).sqrt() * &(x + &one()).sqrt()).asinh(),
            Atanh => (x / &under_one().sqrt()).asinh(),
        })
    }
}
