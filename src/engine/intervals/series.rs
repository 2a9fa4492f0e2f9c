//! Taylor series whose terms are intervals. Term k bounds the kth derivative over k factorial, and
//! terms beyond the last are zero.

use super::interval::Interval;

pub type Series = Vec<Interval>;

/// Arithmetic on series that are cut off after the term `order`.
#[derive(Clone, Copy)]
pub(super) struct Truncated {
    pub order: usize,
    pub bits: u64,
}

impl Truncated {
    /// Adds a multiple of a series to a sum.
    pub fn accumulate(self, sum: &mut Series, factor: &Interval, terms: &[Interval]) {
        sum.resize(sum.len().max(terms.len()), Interval::ZERO);
        for (sum, term) in sum.iter_mut().zip(terms) {
            *sum = sum.add(&term.mul(factor, self.bits), self.bits);
        }
    }

    /// Term k of a product.
    fn convolved(self, a: &[Interval], b: &[Interval], k: usize) -> Interval {
        let places = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        places.fold(Interval::ZERO, |sum, i| sum.add(&a[i].mul(&b[k - i], self.bits), self.bits))
    }

    pub fn product(self, a: &[Interval], b: &[Interval]) -> Series {
        let length = (a.len() + b.len()).saturating_sub(1).min(self.order + 1);
        (0..length).map(|k| self.convolved(a, b, k)).collect()
    }

    pub fn quotient(self, a: &[Interval], b: &[Interval]) -> Series {
        let (inverse, zero) = (b[0].reciprocal(self.bits), Interval::ZERO);
        let mut terms = Series::new();
        for k in 0..if b.len() == 1 { a.len() } else { self.order + 1 } {
            let rest = a.get(k).unwrap_or(&zero).sub(&self.convolved(&terms, b, k), self.bits);
            terms.push(rest.mul(&inverse, self.bits));
        }
        terms
    }

    pub fn power(self, a: &[Interval], exponent: u32) -> Series {
        let mut power = a.to_vec();
        for place in (0..exponent.ilog2()).rev().filter(|_| a.len() > 1) {
            power = self.product(&power, &power);
            if exponent >> place & 1 == 1 {
                power = self.product(&power, a);
            }
        }
        power[0] = a[0].pow(exponent, self.bits);
        power
    }

    pub fn derivative(self, a: &[Interval]) -> Series {
        a.iter().enumerate().skip(1).map(|(k, term)| term.times(k, self.bits)).collect()
    }

    /// The function that has this value and this slope.
    pub fn integral(self, value: Interval, slope: &[Interval]) -> Series {
        let terms = slope.iter().take(self.order).enumerate();
        std::iter::once(value).chain(terms.map(|(k, term)| term.over(k + 1, self.bits))).collect()
    }

    pub fn ln(self, a: &[Interval]) -> Series {
        self.integral(a[0].ln(self.bits), &self.quotient(&self.derivative(a), a))
    }

    pub fn exp(self, a: &[Interval]) -> Series {
        let (rate, mut terms) = (self.derivative(a), vec![a[0].exp(self.bits)]);
        for k in (0..self.order).filter(|_| !rate.is_empty()) {
            terms.push(self.convolved(&rate, &terms, k).over(k + 1, self.bits));
        }
        terms
    }

    /// The power p of a satisfies a p' = exponent a' p.
    pub fn real_power(self, a: &[Interval], exponent: &Interval) -> Series {
        let (bits, mut terms) = (self.bits, vec![a[0].real_power(exponent, self.bits)]);
        let inverse = a[0].reciprocal(bits);
        for k in (1..=self.order).filter(|_| a.len() > 1) {
            let sum = (1..a.len().min(k + 1)).fold(Interval::ZERO, |sum, j| {
                let weight = exponent.times(j, bits).sub(&Interval::point((k - j) as f64), bits);
                sum.add(&weight.mul(&a[j], bits).mul(&terms[k - j], bits), bits)
            });
            terms.push(sum.mul(&inverse, bits).over(k, bits));
        }
        terms
    }

    pub fn sin_cos(self, a: &[Interval]) -> (Series, Series) {
        let ((sin, cos), rate) = (a[0].sin_cos(self.bits), self.derivative(a));
        let (mut sin, mut cos) = (vec![sin], vec![cos]);
        for k in (0..self.order).filter(|_| !rate.is_empty()) {
            sin.push(self.convolved(&rate, &cos, k).over(k + 1, self.bits));
            cos.push(self.convolved(&rate, &sin, k).over(k + 1, self.bits).neg());
        }
        (sin, cos)
    }
}
