//! Columns of fractions.

use super::column::{Column, Kind, all, only_if};
use super::exact::Nature;
use crate::engine::number::arithmetic::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::exact::estimate::{Estimate, ROUNDING};
use crate::engine::number::exact::{Applied, Function};
use crate::engine::number::real::{DOUBLE_INTEGERS, MAX_PLACES};

/// A whole result that is less than this was not rounded.
const EXACTLY_HELD: f64 = DOUBLE_INTEGERS as f64;
/// The `exact` setting leaves room for a denominator of so many bits.
const MAX_BITS: u32 = 3 * super::SPARE_STEPS;

/// How a fraction is written in decimal.
#[derive(PartialEq)]
enum Ending {
    /// With few places, and units that a double holds.
    Short,
    /// It ends, but perhaps not so soon.
    Late,
    Never,
}

/// What is known of the last denominator, which is often that of the next lane too.
struct Endings {
    denominator: f64,
    /// What is left of it without its twos and fives.
    rest: f64,
    /// What turns those into a power of ten.
    widening: f64,
}

impl Endings {
    const NEW: Self = Self { denominator: 1.0, rest: 1.0, widening: 1.0 };

    #[inline(always)]
    fn of(&mut self, numerator: f64, denominator: f64) -> Ending {
        if denominator != self.denominator {
            let whole = (denominator as i64).max(1);
            let twos = whole.trailing_zeros();
            let (mut rest, mut fives) = (whole >> twos, 0);
            while rest % 5 == 0 {
                (rest, fives) = (rest / 5, fives + 1);
            }
            let widening = match twos.max(fives) <= u32::from(MAX_PLACES) {
                true if twos > fives => 5_i64.pow(twos - fives) as f64,
                true => f64::from(1 << (fives - twos)),
                false => f64::INFINITY,
            };
            *self = Self { denominator, rest: rest as f64, widening };
        }
        let quotient = if self.rest == 1.0 { numerator } else { (numerator / self.rest).trunc() };
        match quotient.mul_add(self.rest, -numerator) == 0.0 {
            true if quotient.abs() * self.widening < EXACTLY_HELD => Ending::Short,
            true => Ending::Late,
            false => Ending::Never,
        }
    }
}

/// Whether a positive fraction could be the square of another.
#[inline(always)]
pub fn may_be_square(numerator: f64, denominator: f64) -> bool {
    let root = (numerator * denominator).sqrt();
    (root - root.round_ties_even()).abs() <= 4.0 * ROUNDING * root
}

impl<const N: usize> Column<N> {
    /// The most bits in any term.
    pub(super) fn bits(&self) -> u32 {
        let terms = self.values.iter().chain(&self.seconds);
        match self.kind {
            Kind::Long(bits) => bits,
            _ => (terms.fold(1.0, |most, term| term.abs().max(most)) as u64).ilog2() + 1,
        }
    }

    /// Fractions of so many bits, of which nothing is kept.
    #[inline(always)]
    pub(super) fn long(bits: u32) -> Option<Self> {
        (bits <= MAX_BITS).then(|| Self::filled(Kind::Long(bits), 1.0, 1.0))
    }

    /// `None` if a term may have been rounded. A lane with the denominator zero is declined.
    #[inline(always)]
    pub(super) fn fractions(is_whole: bool, above: [f64; N], below: [f64; N]) -> Option<Self> {
        let is_long =
            |lane: usize| (above[lane].abs() >= EXACTLY_HELD) | (below[lane] >= EXACTLY_HELD);
        let kind = if is_whole { Kind::Whole } else { Kind::Fraction };
        let values = lanes!(lane => only_if(below[lane] > 0.0, above[lane]));
        all::<N>(lanes!(lane => !is_long(lane))).then_some(Self { kind, values, seconds: below })
    }

    #[inline(always)]
    pub(super) fn combine_fractions(&self, operator: Operator, other: &Self) -> Option<Self> {
        let (a, b, c, d) = (&self.values, &self.seconds, &other.values, &other.seconds);
        let are_whole = matches!((self.kind, other.kind), (Kind::Whole, Kind::Whole));
        let (above, below) = match operator {
            Add | Subtract => {
                let sign = if operator == Add { 1.0 } else { -1.0 };
                let is_common: [bool; N] = lanes!(lane => b[lane] == d[lane]);
                let widened = |term: f64, by: f64, lane: usize| {
                    if is_common[lane] { term } else { term * by }
                };
                let above = lanes!(lane => {
                    let (a, c) = (widened(a[lane], d[lane], lane), widened(c[lane], b[lane], lane));
                    let is_long = (a.abs() >= EXACTLY_HELD) | (c.abs() >= EXACTLY_HELD);
                    if is_long { EXACTLY_HELD } else { a + sign * c }
                });
                (above, lanes!(lane => widened(b[lane], d[lane], lane)))
            }
            Multiply => (lanes!(lane => a[lane] * c[lane]), lanes!(lane => b[lane] * d[lane])),
            Divide => (
                lanes!(lane => a[lane] * d[lane].copysign(c[lane])),
                lanes!(lane => b[lane] * c[lane].abs()),
            ),
        };
        let short = Self::fractions(are_whole && operator != Divide, above, below);
        match short.filter(|_| self.is_short_fraction() && other.is_short_fraction()) {
            None => Self::long(self.bits() + other.bits() + 1),
            short => short,
        }
    }

    /// The nearest doubles. Adding zero clears the sign of a zero.
    #[inline(always)]
    pub(super) fn quotients(&self) -> [f64; N] {
        match self.kind {
            Kind::Whole => lanes!(lane => self.values[lane] + 0.0),
            _ => lanes!(lane => self.values[lane] / self.seconds[lane] + 0.0),
        }
    }

    /// A fraction or a double, as a pair of doubles.
    #[inline(always)]
    pub(super) fn pair(&self, lane: usize) -> DoubleDouble {
        match self.kind {
            Kind::Fraction => DoubleDouble::quotient(self.values[lane], self.seconds[lane]),
            _ => self.values[lane].into(),
        }
    }

    /// Declines the decimals that may be too long for the quick ways of a `Real`.
    #[inline(always)]
    pub(super) fn without_long_decimals(&self) -> Self {
        let Kind::Fraction = self.kind else { return *self };
        let (mut endings, above, below) = (Endings::NEW, &self.values, &self.seconds);
        let values = lanes!(lane => only_if(endings.of(above[lane], below[lane]) != Ending::Late, above[lane]));
        Self { values, ..*self }
    }

    /// The values and errors of their estimates. Only a short decimal counts as exactly a double.
    #[inline(always)]
    pub(super) fn fraction_estimates(&self) -> ([f64; N], [f64; N]) {
        let (mut values, mut errors, mut endings) = (self.quotients(), [0.0; N], Endings::NEW);
        for lane in 0..if matches!(self.kind, Kind::Whole) { 0 } else { N } {
            let (above, below) = (self.values[lane], self.seconds[lane]);
            if values[lane].mul_add(below, -above) != 0.0 {
                errors[lane] = Estimate::rounded(values[lane], ROUNDING, 0.0).error;
            } else if endings.of(above, below) != Ending::Short {
                values[lane] = f64::NAN;
            }
        }
        (values, errors)
    }

    /// It is irrational in the lanes that are not declined, unless they are all whole squares.
    #[inline(always)]
    pub(super) fn function_of_fraction(&self, function: Function) -> Self {
        let (mut above, below) = (self.values, self.seconds);
        if function == Function::Sqrt {
            if N == 1 && matches!(self.kind, Kind::Whole) {
                let root = above[0].sqrt().trunc();
                if root.mul_add(root, -above[0]) == 0.0 {
                    return Self::filled(Kind::Whole, root, 1.0);
                }
            }
            above = lanes!(lane => only_if(!may_be_square(above[lane], below[lane]), above[lane]));
        }
        let mut endings = Endings::NEW;
        let estimates = lanes!(lane => {
            let x = self.pair(lane);
            let ending = match self.kind {
                Kind::Whole => Ending::Short,
                _ => endings.of(above[lane], below[lane]),
            };
            match ending {
                _ if above[lane] == 0.0 || above[lane].is_nan() => Estimate::UNKNOWN,
                Ending::Late => Estimate::UNKNOWN,
                Ending::Short if function.may_be_inline() => {
                    Applied::estimate_at(function, x).unwrap_or(Estimate::UNKNOWN)
                }
                _ if x.low == 0.0 => function.estimate(Estimate::new(x.high, 0.0)),
                _ => function.estimate(Estimate::rounded(x.high, ROUNDING, 0.0)),
            }
        });
        Self::nodes(estimates, Nature::of_rational_argument(function), false)
    }
}
