//! Products of roots of rationals, brought to one form: `sqrt(8)/sqrt(3)` is `2*sqrt(6)/3`.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{CheckedRoot, DivisibleBy, Floor, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::{Expr, Head};

/// Factors up to this one are found by trial.
const TRIED: u32 = 1000;
/// A longer number stays under its root as it is.
const MAX_BITS: u64 = 4096;
const MAX_DEGREE: u32 = 1000;

/// Each factor of the radicands, with its exponent.
#[derive(Default)]
pub struct Radicals(BTreeMap<Natural, Rational>);

impl Radicals {
    /// Takes in a power, if it is a modest root of a positive rational.
    pub fn take(&mut self, base: &Expr, exponent: &Expr) -> bool {
        let (Some(base), Some(exponent)) = (base.as_number(), exponent.as_number()) else {
            return false;
        };
        let (count, degree) = exponent.numerator_and_denominator_ref();
        if *base <= 0u32
            || base.significant_bits() > MAX_BITS
            || *degree > MAX_DEGREE
            || *count > 10 * MAX_DEGREE
        {
            return false;
        }
        self.take_natural(base.to_numerator(), exponent.clone());
        self.take_natural(base.to_denominator(), -exponent);
        true
    }

    fn take_natural(&mut self, mut rest: Natural, mut exponent: Rational) {
        for trial in (2..TRIED).filter(|trial| *trial == 2 || trial % 2 == 1) {
            if rest < trial * trial {
                break;
            }
            let trial = Natural::from(trial);
            while (&rest).divisible_by(&trial) {
                rest /= &trial;
                *self.0.entry(trial.clone()).or_insert(Rational::ZERO) += &exponent;
            }
        }
        for degree in [2u64, 3, 5, 7] {
            while rest > 1u32
                && let Some(root) = (&rest).checked_root(degree)
            {
                rest = root;
                exponent *= Rational::from(degree);
            }
        }
        if rest > 1u32 {
            *self.0.entry(rest).or_insert(Rational::ZERO) += exponent;
        }
    }

    /// One root for each degree. The whole powers go into the coefficient.
    pub fn finish(self, coefficient: &mut Rational) -> Vec<Expr> {
        let mut by_exponent = BTreeMap::<Rational, Natural>::new();
        for (factor, exponent) in self.0 {
            let whole = (&exponent).floor();
            let count = i64::try_from(&whole).unwrap_or(0);
            *coefficient *= Rational::from(&factor).pow(count);
            let rest = exponent - Rational::from(count);
            if rest != 0u32 {
                *by_exponent.entry(rest).or_insert(Natural::ONE) *= factor;
            }
        }
        let root = |(exponent, radicand): (Rational, Natural)| {
            Expr::written(Head::Power, vec![Expr::number(radicand), Expr::number(exponent)])
        };
        by_exponent.into_iter().map(root).collect()
    }
}
