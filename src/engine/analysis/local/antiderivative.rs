//! The integral of an expansion from t = 0, term by term and by parts.

use malachite::Rational;
use malachite::base::num::basic::traits::One;

use super::coefficient::{Coefficient, Near, Outcome, Trouble};
use super::expansion::{Expansion, Term, Wave};
use super::size::{Exponent, Power, Size};
use crate::engine::intervals::{DOUBLE_BITS, Interval};

/// Terms are integrated by parts up to so many times the length of an expansion.
const ROUNDS: usize = 3;

pub enum Area {
    Finite(Interval),
    Diverges,
}

impl Near<'_> {
    /// The integral over every t up to the width.
    pub fn area(&self, a: &Expansion) -> Outcome<Area> {
        let Some(terms) = self.antiderivative(a)? else { return Ok(Area::Diverges) };
        let bits = self.bits;
        let at_end = |exponent: &Exponent| {
            self.evaluator.spend_on_functions(1, bits);
            exponent.iter().fold(Interval::ZERO, |sum, (power, factor)| {
                sum.add(&factor.range.mul(&self.power_at(power, &self.width, bits), bits), bits)
            })
        };
        let mut sum = Interval::ZERO;
        for Term { coefficient, size, wave } in terms {
            let mut value =
                coefficient.range.mul(&self.power_at(&size.power, &self.width, bits), bits);
            if !size.growth.is_empty() {
                value = value.mul(&at_end(&size.growth).exp(bits), bits);
            }
            if let Some(wave) = wave {
                let (sin, cos) = at_end(&wave.phase).sin_cos(bits);
                value = value.mul(if wave.is_sine { &sin } else { &cos }, bits);
            }
            sum = sum.add(&value, bits);
        }
        Ok(Area::Finite(sum))
    }

    /// `None` if the integral diverges.
    pub(super) fn antiderivative(&self, a: &Expansion) -> Outcome<Option<Vec<Term>>> {
        let (mut pending, mut found) = (a.0.clone(), Vec::new());
        while !pending.is_empty() {
            let mut term = pending.remove(0);
            let is_slow = |wave: &Wave| wave.phase[0].0.of_t == 0u32;
            let is_fading = !term.size.growth.is_empty() && term.size.cmp(&Size::ONE).is_lt();
            let is_last = term.coefficient.varies
                || found.len() > ROUNDS * self.length
                || term.wave.as_ref().is_some_and(|wave| is_fading || is_slow(wave));
            if is_last {
                term = term.calmed();
            }
            let unit = Term { coefficient: Coefficient::int(1), ..term.clone() };
            let Some(lead) = self.leading_integral(&unit) else {
                let is_clear = !term.coefficient.varies || !term.coefficient.range.has_zero();
                return term
                    .coefficient
                    .known_sign()
                    .and(is_clear.then_some(None).ok_or(Trouble::Wide));
            };
            let mut excess = self.gathered(self.derivative(&lead));
            excess.retain(|other| other.order(&unit).is_ne());
            let mut factor = Term::new(term.coefficient, Size::ONE);
            if is_last {
                // By Cauchy's mean value theorem, the integrals are as their slopes are somewhere.
                let ratio =
                    self.as_multiple(&excess, &unit.size)?.range.add(&Interval::ONE, DOUBLE_BITS);
                let inverse = ratio.is_positive().then(|| ratio.reciprocal(DOUBLE_BITS));
                let inverse = Coefficient::varying(inverse.ok_or(Trouble::Wide)?);
                factor.coefficient = self.times(&factor.coefficient, &inverse);
            } else {
                pending
                    .extend(excess.iter().map(|other| self.product_of_terms(other, &factor).neg()));
                pending = self.gathered(pending);
            }
            found.push(self.product_of_terms(&lead, &factor));
        }
        Ok(Some(found))
    }

    /// A term that vanishes with t, and whose slope is this one and smaller ones.
    fn leading_integral(&self, term: &Term) -> Option<Term> {
        let Power { of_t, of_log } = &term.size.power;
        let mut integral = term.clone();
        let rate = match (&mut integral.wave, term.size.growth.first()) {
            (Some(wave), _) => {
                let rate = self.slope_of_exponent(&wave.phase).into_iter().next()?;
                wave.is_sine = !wave.is_sine;
                if wave.is_sine { rate } else { rate.neg() }
            }
            (None, Some(_)) => self.slope_of_exponent(&term.size.growth).into_iter().next()?,
            (None, None) if *of_t != -1 => {
                Term::new(self.fraction(&(of_t + Rational::ONE)), Power::of_t(-1))
            }
            (None, None) if *of_log != -1 => {
                let power = Power::of_t(-1).over(&Power::LOG);
                Term::new(self.fraction(&(of_log + Rational::ONE)).neg(), power)
            }
            (None, None) => return None,
        };
        integral.coefficient = self.times(&term.coefficient, &self.inverse(&rate.coefficient));
        integral.size = self.ratio_of_sizes(&term.size, &rate.size);
        integral.size.cmp(&Size::ONE).is_lt().then_some(integral)
    }

    /// The slope of a power over that power, greatest term first.
    fn rate_of(&self, power: &Power) -> impl Iterator<Item = Term> + use<> {
        let of_t = Term::new(self.fraction(&power.of_t), Power::of_t(-1));
        let of_log =
            Term::new(self.fraction(&power.of_log).neg(), Power::of_t(-1).over(&Power::LOG));
        [of_t, of_log].into_iter().filter(|term| !term.coefficient.range.is_zero())
    }

    fn slope_of_exponent(&self, exponent: &Exponent) -> Vec<Term> {
        let slope = |(power, factor): &(Power, Coefficient)| {
            let term = Term::new(factor.clone(), power.clone());
            self.rate_of(power).map(move |rate| self.product_of_terms(&term, &rate))
        };
        exponent.iter().flat_map(slope).collect()
    }

    /// The coefficient must not vary.
    fn derivative(&self, term: &Term) -> Vec<Term> {
        let rates = self.slope_of_exponent(&term.size.growth).into_iter();
        let rates = rates.chain(self.rate_of(&term.size.power));
        let mut slopes: Vec<_> = rates.map(|rate| self.product_of_terms(term, &rate)).collect();
        if let Some(Wave { phase, is_sine }) = &term.wave {
            let mut turned = if *is_sine { term.clone() } else { term.neg() };
            turned.wave = Some(Wave { phase: phase.clone(), is_sine: !is_sine });
            let rates = self.slope_of_exponent(phase);
            slopes.extend(rates.iter().map(|rate| self.product_of_terms(&turned, rate)));
        }
        slopes
    }
}
