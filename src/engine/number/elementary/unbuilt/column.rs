//! Numbers of one kind side by side, so that the choice of an operation is made once for them all.

use super::SPARE_STEPS;
use super::exact::Nature;
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::elementary::angle::per_turn;
use crate::engine::number::elementary::functions::of_double;
use crate::engine::number::exact::{Applied, Function};
use crate::engine::number::real::Repr::{self, Decimal, Double, Int, Lazy, Ratio};
use crate::engine::number::real::{DOUBLE_INTEGERS, POWERS_OF_TEN, Real};

#[derive(Clone, Copy)]
pub enum Kind {
    Double,
    /// A fraction whose denominator is 1.
    Whole,
    /// Its terms are whole doubles, which may share a factor. The denominator is positive.
    Fraction,
    /// A fraction whose terms have up to so many bits. Only its formula tells its value.
    Long(u32),
    /// An exact real, by its estimate.
    Exact(Nature),
}

/// An operation declines a lane by giving it the value NaN, and all of them by giving `None`.
#[derive(Clone, Copy)]
pub struct Column<const N: usize> {
    pub kind: Kind,
    /// The doubles, the numerators or the estimates.
    pub values: [f64; N],
    /// The denominators, or the estimates' errors.
    pub seconds: [f64; N],
}

#[inline(always)]
pub fn only_if(is_kept: bool, value: f64) -> f64 {
    if is_kept { value } else { f64::NAN }
}

/// It has no early end, so that the lanes can be tested together.
#[inline(always)]
pub fn all<const N: usize>(truths: [bool; N]) -> bool {
    let mut are_true = true;
    for truth in truths {
        are_true &= truth;
    }
    are_true
}

impl<const N: usize> Column<N> {
    #[inline(always)]
    pub const fn filled(kind: Kind, value: f64, second: f64) -> Self {
        Self { kind, values: [value; N], seconds: [second; N] }
    }

    #[inline(always)]
    pub fn doubles(values: [f64; N]) -> Self {
        Self { kind: Kind::Double, values, seconds: [1.0; N] }
    }

    /// The results of an operation on doubles, but for those that overflow, underflow or are zero.
    #[inline(always)]
    fn normal(values: [f64; N]) -> Self {
        let is_normal = |value: f64| (value.abs() >= f64::MIN_POSITIVE) & (value.abs() <= f64::MAX);
        Self::doubles(lanes!(lane => only_if(is_normal(values[lane]), values[lane])))
    }

    /// The same number in every lane.
    #[inline(always)]
    pub fn of(real: &Real, cx: &Context) -> Option<Self> {
        let fraction = |kind, above: i64, below: i64| {
            (above.unsigned_abs().max(below as u64) <= DOUBLE_INTEGERS)
                .then(|| Self::filled(kind, above as f64, below as f64))
        };
        let (estimate, nature) = match real.0 {
            Double(value) => return value.is_finite().then(|| Self::doubles([value; N])),
            Int(value) => return fraction(Kind::Whole, value, 1),
            Decimal(units, scale) => {
                return fraction(Kind::Fraction, units, POWERS_OF_TEN[usize::from(scale)]);
            }
            Ratio(_) => {
                return real.short_ratio().and_then(|(a, b)| fraction(Kind::Fraction, a, b));
            }
            Repr::Applied(..) => {
                let applied = Applied::of(real)?;
                (applied.quick_estimate()?, Nature::of_rational_argument(applied.function))
            }
            Lazy(ref node, steps)
                if cx.settings.exact == 0
                    || steps.saturating_add(SPARE_STEPS) < cx.settings.exact =>
            {
                (node.estimate.in_range(), Nature::of_node(node))
            }
            _ => return None,
        };
        Some(Self::filled(Kind::Exact(nature), estimate.value, estimate.error))
    }

    #[inline(always)]
    pub fn is_double(&self) -> bool {
        matches!(self.kind, Kind::Double)
    }

    #[inline(always)]
    pub fn is_short_fraction(&self) -> bool {
        matches!(self.kind, Kind::Whole | Kind::Fraction)
    }

    /// Either both are doubles, or neither is.
    #[inline(always)]
    pub fn combine(&self, operator: Operator, other: &Self) -> Option<Self> {
        match (self.kind, other.kind) {
            (Kind::Double, _) => Some(self.combine_doubles(operator, other)),
            (Kind::Exact(_), _) | (_, Kind::Exact(_)) => self.combine_exact(operator, other),
            _ => self.combine_fractions(operator, other),
        }
    }

    #[inline(always)]
    pub fn combine_doubles(&self, operator: Operator, other: &Self) -> Self {
        let (a, b) = (&self.values, &other.values);
        Self::normal(match operator {
            Operator::Add => lanes!(lane => a[lane] + b[lane]),
            Operator::Subtract => lanes!(lane => a[lane] - b[lane]),
            Operator::Multiply => lanes!(lane => a[lane] * b[lane]),
            Operator::Divide => lanes!(lane => a[lane] / b[lane]),
        })
    }

    #[inline(always)]
    pub fn negated(&self) -> Self {
        let values = lanes!(lane => -self.values[lane]);
        match self.kind {
            Kind::Double => Self::normal(values),
            Kind::Exact(nature) => Self { kind: Kind::Exact(nature.negated()), values, ..*self },
            _ => Self { values, ..*self },
        }
    }

    #[inline(always)]
    pub fn abs(&self) -> Self {
        self.negated_where(lanes!(lane => self.values[lane].is_sign_negative()))
    }

    /// Declines the other lanes.
    #[inline(always)]
    pub fn exact_and_positive(&self) -> Option<Self> {
        let values = lanes!(lane => only_if(self.values[lane] > 0.0, self.values[lane]));
        (!matches!(self.kind, Kind::Double | Kind::Long(_))).then_some(Self { values, ..*self })
    }

    #[inline(always)]
    pub fn negated_where(&self, chosen: [bool; N]) -> Self {
        let negated = self.negated();
        let kind = match self.kind {
            Kind::Exact(nature) if chosen.contains(&true) => Kind::Exact(nature.of_either_sign()),
            kind => kind,
        };
        let values = lanes!(lane => if chosen[lane] { &negated } else { self }.values[lane]);
        Self { kind, values, ..*self }
    }

    #[inline(always)]
    pub fn function(&self, function: Function, cx: &Context) -> Option<Self> {
        match self.kind {
            _ if function.uses_angles() && per_turn(cx).is_some() => None,
            Kind::Double => {
                Some(Self::normal(lanes!(lane => of_double(function, self.values[lane]))))
            }
            Kind::Whole | Kind::Fraction => Some(self.function_of_fraction(function)),
            Kind::Long(_) => None,
            Kind::Exact(nature) => self.function_of_exact(function, nature),
        }
    }

    /// To the base 2 or 10, of doubles.
    #[inline(always)]
    pub fn logarithm(&self, base: u8) -> Self {
        let logarithm = if base == 2 { f64::log2 } else { f64::log10 };
        Self::normal(lanes!(lane => logarithm(self.values[lane])))
    }
}

impl Column<1> {
    #[inline(always)]
    pub fn repeated<const N: usize>(&self) -> Column<N> {
        Column::filled(self.kind, self.values[0], self.seconds[0])
    }
}
