//! The sizes that terms can have as t falls to zero. L stands for ln(1/t).

use std::cmp::Ordering;

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};

use super::coefficient::{Coefficient, Near, Outcome, Trouble};
use crate::engine::intervals::{DOUBLE_BITS, Interval, Sign};

/// A power of t times a power of L. The greater is the one that wins as t falls.
#[derive(Clone, PartialEq, Eq)]
pub struct Power {
    pub of_t: Rational,
    pub of_log: Rational,
}

impl Power {
    pub const ONE: Self = Self { of_t: Rational::ZERO, of_log: Rational::ZERO };
    pub const LOG: Self = Self { of_t: Rational::ZERO, of_log: Rational::ONE };

    pub fn of_t(exponent: i64) -> Self {
        Self { of_t: exponent.into(), ..Self::ONE }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { of_t: &self.of_t + &other.of_t, of_log: &self.of_log + &other.of_log }
    }

    pub fn over(&self, other: &Self) -> Self {
        Self { of_t: &self.of_t - &other.of_t, of_log: &self.of_log - &other.of_log }
    }

    pub fn pow(&self, exponent: &Rational) -> Self {
        Self { of_t: &self.of_t * exponent, of_log: &self.of_log * exponent }
    }
}

impl Ord for Power {
    fn cmp(&self, other: &Self) -> Ordering {
        other.of_t.cmp(&self.of_t).then_with(|| self.of_log.cmp(&other.of_log))
    }
}

impl PartialOrd for Power {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A sum of powers that grow without bound, greatest first. No coefficient varies or holds zero.
pub type Exponent = Vec<(Power, Coefficient)>;

pub fn negated(exponent: &Exponent) -> Exponent {
    exponent.iter().map(|(power, factor)| (power.clone(), factor.neg())).collect()
}

/// The exponential of `growth`, times a power. Each power in the growth is greater than L.
#[derive(Clone)]
pub struct Size {
    pub growth: Exponent,
    pub power: Power,
}

impl From<Power> for Size {
    fn from(power: Power) -> Self {
        Self { growth: Vec::new(), power }
    }
}

impl Size {
    pub const ONE: Self = Self { growth: Vec::new(), power: Power::ONE };

    /// Which wins as t falls.
    pub fn cmp(&self, other: &Self) -> Ordering {
        cmp_exponents(&self.growth, &other.growth).then_with(|| self.power.cmp(&other.power))
    }
}

/// Coefficients that the precision can't tell apart count as equal.
pub fn cmp_exponents(a: &Exponent, b: &Exponent) -> Ordering {
    let of =
        |x: &Coefficient| if x.range.is_negative() { Ordering::Less } else { Ordering::Greater };
    for index in 0..a.len().max(b.len()) {
        return match (a.get(index), b.get(index)) {
            (Some((p, a)), Some((q, b))) if p == q && a.range.overlaps(&b.range) => continue,
            (Some((p, a)), Some((q, b))) if p == q => a.range.cmp_low(&b.range),
            (Some((p, a)), other) if other.is_none_or(|(q, _)| p > q) => of(a),
            (_, other) => other.map_or(Ordering::Equal, |(_, b)| of(b).reverse()),
        };
    }
    Ordering::Equal
}

impl Near<'_> {
    pub fn sum_of_exponents(&self, a: &Exponent, b: &Exponent) -> Exponent {
        let mut sum = a.clone();
        for (power, factor) in b {
            match sum.binary_search_by(|(other, _)| power.cmp(other)) {
                Ok(index) => sum[index].1 = self.plus(&sum[index].1, factor),
                Err(index) => sum.insert(index, (power.clone(), factor.clone())),
            }
        }
        sum.retain(|(_, factor)| !factor.range.has_zero());
        sum
    }

    pub fn product_of_sizes(&self, a: &Size, b: &Size) -> Size {
        Size { growth: self.sum_of_exponents(&a.growth, &b.growth), power: a.power.times(&b.power) }
    }

    pub fn ratio_of_sizes(&self, a: &Size, b: &Size) -> Size {
        let growth = self.sum_of_exponents(&a.growth, &negated(&b.growth));
        Size { growth, power: a.power.over(&b.power) }
    }

    /// Fails unless L is above 1 throughout, as the bounds on its powers presume.
    pub fn require_log(&self) -> Outcome<()> {
        if self.width.is_below(&Interval::point(0.36)) { Ok(()) } else { Err(Trouble::Wide) }
    }

    pub fn power_at(&self, power: &Power, t: &Interval, bits: u64) -> Interval {
        let raised = |x: &Interval, exponent: &Rational| match i32::try_from(exponent) {
            Ok(whole @ 0..) => x.pow(whole.unsigned_abs(), bits),
            Ok(whole) => x.pow(whole.unsigned_abs(), bits).reciprocal(bits),
            Err(_) => {
                self.evaluator.spend_on_functions(2, bits);
                x.real_power(&Interval::of_rational(exponent, bits), bits)
            }
        };
        self.evaluator.spend(8, bits);
        match power.of_log == 0u32 {
            true => raised(t, &power.of_t),
            false => raised(t, &power.of_t).mul(&raised(&t.ln(bits).neg(), &power.of_log), bits),
        }
    }

    /// Bounds on a power that is no greater than 1.
    fn span_of_power(&self, power: &Power) -> Outcome<Interval> {
        let mut t = self.width.high().rounded(DOUBLE_BITS).high();
        if *power == Power::ONE {
            return Ok(Interval::ONE);
        }
        if power.of_log != 0u32 {
            self.require_log()?;
        }
        if power.of_log > 0u32 {
            // It peaks where L is the ratio of the exponents.
            let log = Interval::of_rational(&(&power.of_log / &power.of_t), DOUBLE_BITS);
            let peak = log.neg().exp(DOUBLE_BITS);
            t = if t.is_below(&peak) { t } else { peak };
        }
        Ok(Interval::ZERO.hull(&self.power_at(power, &t, DOUBLE_BITS)))
    }

    /// Bounds on a size, over every t up to the width.
    pub fn span(&self, size: &Size) -> Outcome<Interval> {
        const BITS: u64 = DOUBLE_BITS;
        if size.cmp(&Size::ONE).is_gt() {
            return Ok(self.span(&self.ratio_of_sizes(&Size::ONE, size))?.reciprocal(BITS));
        }
        let Some((lead, _)) = size.growth.first() else {
            return self.span_of_power(&size.power);
        };
        // Its logarithm, as a multiple of the first power of its growth. The logarithm of L lies
        // between 0 and L.
        let mut rate = Interval::ZERO;
        for (power, factor) in &size.growth {
            rate = rate.add(&factor.range.mul(&self.span_of_power(&power.over(lead))?, BITS), BITS);
        }
        if size.power != Power::ONE {
            let of_log = Interval::ZERO.hull(&Interval::of_rational(&size.power.of_log, BITS));
            let factor = of_log.sub(&Interval::of_rational(&size.power.of_t, BITS), BITS);
            rate = rate.add(&factor.mul(&self.span_of_power(&Power::LOG.over(lead))?, BITS), BITS);
        }
        if rate.sign() != Some(Sign::Negative) {
            return Err(Trouble::Wide);
        }
        let least = self.span_of_power(&Power::ONE.over(lead))?.reciprocal(BITS).low();
        Ok(Interval::ZERO.hull(&rate.high().mul(&least, BITS).exp(BITS)))
    }
}
