//! Arithmetic that follows exact numbers without building them.
//!
//! Where a fraction or an exact real is only going to be rounded, all that matters of it is what the
//! rounding would give. Each operation here gives just what its namesake on [`Real`] would lead to, bit
//! for bit, or `None` wherever that one might simplify, refine or fail.

use std::mem::ManuallyDrop;

use super::angle::per_turn;
use super::fraction::{Fraction, of_short};
use super::functions::of_double;
use super::power::power_in_doubles;
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::exact::node::Operation;
use crate::engine::number::exact::{Applied, Function};
use crate::engine::number::real::Repr::{self, Decimal, Double, Int, Lazy, Ratio};
use crate::engine::number::real::{POWERS_OF_TEN, Real};

/// The `exact` setting must leave room for so many steps, and for denominators of a machine word.
pub const SPARE_STEPS: u32 = 100;

#[derive(Clone, Copy)]
pub enum Unbuilt {
    Double(f64),
    Fraction(Fraction),
    Exact(Exact),
}

/// An exact real, by its estimate.
#[derive(Clone, Copy)]
pub struct Exact {
    value: f64,
    error: f64,
    made_by: Maker,
    is_irrational: bool,
}

/// As much of its last operation as a later one may undo.
#[derive(Clone, Copy, PartialEq)]
enum Maker {
    Function(Function),
    Negation,
    Square,
    Power,
    Other,
}

impl Exact {
    /// A new node, if it needs neither refining nor a search for the fraction that it may be.
    #[inline(always)]
    fn node(estimate: Estimate, made_by: Maker, is_irrational: bool) -> Option<Unbuilt> {
        let Estimate { value, error, .. } = estimate;
        (estimate.is_sharp() && (is_irrational || !estimate.may_be_round()))
            .then_some(Unbuilt::Exact(Self { value, error, made_by, is_irrational }))
    }

    #[inline(always)]
    fn of_applied(applied: Applied) -> Option<Unbuilt> {
        Self::node(applied.quick_estimate()?, Maker::Function(applied.function), true)
    }

    #[inline(always)]
    fn estimate(self) -> Estimate {
        Estimate::new(self.value, self.error)
    }

    /// The double that stands for it as an operand, if its estimate is near enough to give that.
    #[inline(always)]
    pub fn as_operand(self) -> Option<f64> {
        self.estimate().is_near_enough().then_some(self.value)
    }

    /// Whether it may be held with no node, in which case `FLOAT` gives its estimate.
    #[inline(always)]
    pub fn may_be_inline(self) -> bool {
        matches!(self.made_by, Maker::Function(function) if function.may_be_inline())
    }

    #[inline(always)]
    fn negated(self) -> Option<Self> {
        (self.made_by != Maker::Negation).then_some(Self {
            value: -self.value,
            made_by: Maker::Negation,
            ..self
        })
    }

    /// A whole power, which is that of the magnitude with the sign put back.
    #[inline(always)]
    fn power(self, count: i64) -> Option<Unbuilt> {
        let size = Unbuilt::Exact(if self.value < 0.0 { self.negated()? } else { self });
        let power = match count {
            0 | 1 => None,
            2 => size.combine_exact(Multiply, size),
            _ if self.made_by == Maker::Power => None,
            _ => Self::node(
                size.as_exact()?.0.pow(Estimate::new(count as f64, 0.0)),
                Maker::Power,
                false,
            ),
        }?;
        if self.value < 0.0 && count % 2 != 0 { power.negated() } else { Some(power) }
    }
}

#[inline(always)]
fn normal(value: f64) -> Option<Unbuilt> {
    value.is_normal().then_some(Unbuilt::Double(value))
}

impl Unbuilt {
    #[inline(always)]
    pub fn of(real: &Real, cx: &Context) -> Option<Self> {
        match real.0 {
            Double(value) => value.is_finite().then_some(Self::Double(value)),
            Int(value) => Fraction::new(value, 1).map(Self::Fraction),
            Decimal(units, scale) => {
                Fraction::new(units, POWERS_OF_TEN[usize::from(scale)]).map(Self::Fraction)
            }
            _ => Self::of_other(real, cx),
        }
    }

    /// A call would return its result through memory, and make every step copy its own that way.
    #[inline(always)]
    fn of_other(real: &Real, cx: &Context) -> Option<Self> {
        match &real.0 {
            Ratio(_) => {
                real.short_ratio().and_then(|(a, b)| Fraction::new(a, b)).map(Self::Fraction)
            }
            Repr::Applied(..) => Exact::of_applied(Applied::of(real)?),
            Lazy(node, steps)
                if cx.settings.exact == 0
                    || steps.saturating_add(SPARE_STEPS) < cx.settings.exact =>
            {
                let made_by = match node.operation {
                    Operation::Function(function) => Maker::Function(function),
                    Operation::Negate => Maker::Negation,
                    Operation::Multiply => Maker::Square,
                    Operation::Power => Maker::Power,
                    _ => Maker::Other,
                };
                Exact::node(node.estimate.in_range(), made_by, node.is_irrational)
            }
            _ => None,
        }
    }

    /// Hands over the real that it is, if that is a machine number. See [`Real::with_machine_copy`].
    #[inline(always)]
    pub fn with_real<T>(self, take: impl FnOnce(Real) -> T) -> Option<T> {
        match self {
            Self::Double(value) => Some(take(Real::double(value))),
            Self::Fraction(Fraction(value, 1)) => Some(take(Real::int(value))),
            Self::Fraction(it) => Some(take(ManuallyDrop::into_inner(of_short(it.as_short()??)))),
            Self::Exact(_) => None,
        }
    }

    /// The estimate of an exact operand and, for an exact real, whether it is surely irrational.
    #[inline(always)]
    fn as_exact(self) -> Option<(Estimate, Option<bool>)> {
        match self {
            Self::Fraction(fraction) => Some((fraction.estimate()?, None)),
            Self::Exact(exact) => Some((exact.estimate(), Some(exact.is_irrational))),
            Self::Double(_) => None,
        }
    }

    /// An exact real must have been rounded first if the other is a double.
    #[inline(always)]
    pub fn combine(self, operator: Operator, other: Self) -> Option<Self> {
        let (a, b) = match (self, other) {
            (Self::Double(a), Self::Double(b)) => (a, b),
            (Self::Double(a), Self::Fraction(b)) => (a, b.to_f64()),
            (Self::Fraction(a), Self::Double(b)) => (a.to_f64(), b),
            (Self::Fraction(a), Self::Fraction(b)) => {
                return a.combine(operator, b).map(Self::Fraction);
            }
            _ => return self.combine_exact(operator, other),
        };
        normal(operator.apply(a, b))
    }

    #[inline(always)]
    fn combine_exact(self, operator: Operator, other: Self) -> Option<Self> {
        let is_square = match (self, other) {
            (Self::Exact(a), Self::Exact(b)) if a.value == b.value => {
                let is_root = [a, b].iter().any(|it| it.made_by == Maker::Function(Function::Sqrt));
                (operator == Add || (operator == Multiply && !is_root))
                    .then_some(operator == Multiply)?
            }
            (Self::Fraction(it), _) => match it.is_zero_or_one() {
                (true, _) => return None,
                (_, true) if operator == Multiply => return None,
                _ => false,
            },
            (_, Self::Fraction(it)) => match it.is_zero_or_one() {
                (true, _) => return None,
                (_, true) if matches!(operator, Multiply | Divide) => return None,
                _ => false,
            },
            _ => false,
        };
        let ((a, a_nature), (b, b_nature)) = (self.as_exact()?, other.as_exact()?);
        let estimate = match operator {
            Add => a.add(b),
            Subtract => a.add(b.neg()),
            Multiply => a.mul(b),
            Divide => a.div(b),
        };
        let made_by = if is_square { Maker::Square } else { Maker::Other };
        Exact::node(estimate, made_by, a_nature.xor(b_nature) == Some(true))
    }

    #[inline(always)]
    pub fn negated(self) -> Option<Self> {
        match self {
            Self::Double(value) => normal(-value),
            Self::Fraction(Fraction(a, b)) => Some(Self::Fraction(Fraction(-a, b))),
            Self::Exact(exact) => exact.negated().map(Self::Exact),
        }
    }

    #[inline(always)]
    pub fn is_negative(self) -> bool {
        match self {
            Self::Double(value) | Self::Exact(Exact { value, .. }) => value.is_sign_negative(),
            Self::Fraction(Fraction(numerator, _)) => numerator < 0,
        }
    }

    #[inline(always)]
    pub fn function(self, function: Function, cx: &Context) -> Option<Self> {
        if function.uses_angles() && per_turn(cx).is_some() {
            return None;
        }
        let (argument, is_irrational) = match self {
            Self::Double(x) => return normal(of_double(function, x)),
            Self::Fraction(x) => {
                let short = x.as_short()?.map(of_short);
                if let Some(short) = &short {
                    if function == Function::Sqrt
                        && let Some(root) = short.short_square_root()
                    {
                        return Self::of(&ManuallyDrop::new(root), cx);
                    }
                    if let Some(applied) = Applied::new(function, short) {
                        return Exact::of_applied(applied);
                    }
                }
                let is_rational = x.0 == function.rational_point().0 * x.1
                    || (function == Function::Sqrt && (x.0 < 0 || x.has_root(2)));
                (x.estimate().filter(|_| !is_rational)?, true)
            }
            Self::Exact(x) => match x.made_by {
                Maker::Function(inner) if function.undoes(inner) => return None,
                Maker::Square if function == Function::Sqrt => return None,
                _ => (x.estimate(), function == Function::Sqrt && x.is_irrational),
            },
        };
        Exact::node(function.estimate(argument), Maker::Function(function), is_irrational)
    }

    /// To the base 2 or 10. It is rational only where it is whole, which its estimate shows.
    #[inline(always)]
    pub fn logarithm(self, base: u8, cx: &Context) -> Option<Self> {
        if let Self::Double(x) = self {
            return normal(if base == 2 { x.log2() } else { x.log10() });
        }
        let of_base = Self::Fraction(Fraction(base.into(), 1)).function(Function::Ln, cx)?;
        self.function(Function::Ln, cx)?.combine_exact(Divide, of_base)
    }

    /// An exact real must have been rounded first if the other is a double.
    #[inline(always)]
    pub fn power(self, exponent: Self) -> Option<Self> {
        let in_doubles = |x, y| power_in_doubles(x, y).map(Self::Double);
        let is_irrational = match (self, exponent) {
            (Self::Double(x), Self::Double(y)) => return in_doubles(x.into(), y.into()),
            (Self::Double(x), Self::Fraction(y)) => return in_doubles(x.into(), y.exact_pair()?),
            (Self::Fraction(x), Self::Double(y)) => return in_doubles(x.exact_pair()?, y.into()),
            (Self::Fraction(x), _) if x.is_zero_or_one() != (false, false) => return None,
            (_, Self::Fraction(y)) => match (self, y.reduced()) {
                (_, Fraction(1, 2)) => return None,
                (Self::Fraction(x), Fraction(count, 1)) => {
                    return x.power(count).map(Self::Fraction);
                }
                (Self::Fraction(x), Fraction(_, degree)) => {
                    (x.0 > 0 && !x.has_root(degree)).then_some(true)?
                }
                (Self::Exact(x), Fraction(count, 1)) => return x.power(count),
                (Self::Exact(x), _) if x.made_by != Maker::Power => false,
                _ => return None,
            },
            _ => false,
        };
        Exact::node(self.as_exact()?.0.pow(exponent.as_exact()?.0), Maker::Power, is_irrational)
    }

    /// Whether it is one half, which as an exponent means the square root.
    #[inline(always)]
    pub fn is_half(self) -> bool {
        matches!(self, Self::Fraction(Fraction(a, b)) if 2 * a == b)
    }
}
