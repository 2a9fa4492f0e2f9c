//! Powers, logarithms, exponentials and sines of an expansion.

use malachite::Rational;

use super::coefficient::{Coefficient, Near, Outcome, Trouble};
use super::expansion::{Expansion, Term};
use super::size::{Exponent, Power, Size};
use crate::engine::intervals::{DOUBLE_BITS, Interval, Sign};
use crate::engine::number::elementary;

/// An expansion, cut where its terms stop growing.
struct Parts {
    large: Vec<Term>,
    constant: Coefficient,
    small: Expansion,
}

impl Near<'_> {
    fn parts(&self, a: &Expansion) -> Outcome<Parts> {
        let mut large = a.0.clone();
        let rest = large.split_off(large.partition_point(|term| term.size.cmp(&Size::ONE).is_gt()));
        let mut small = match rest.first() {
            Some(first) if first.size.cmp(&Size::ONE).is_eq() => self.steadied(&Expansion(rest))?,
            _ => return Ok(Parts { large, constant: Coefficient::int(0), small: Expansion(rest) }),
        };
        Ok(Parts { large, constant: small.0.remove(0).coefficient, small })
    }

    /// A Taylor series of a small expansion. `term` gives each coefficient, at zero or, for the
    /// remainder, over all the values that the expansion takes on the way from there.
    fn series(
        &self,
        small: &Expansion,
        term: impl Fn(usize, Option<&Interval>) -> Outcome<Coefficient>,
    ) -> Outcome<Expansion> {
        if small.0.is_empty() {
            return Ok(self.constant(term(0, None)?));
        }
        let order = if small.0[0].coefficient.varies { 1 } else { self.length };
        let mut sum = self.constant(term(order, Some(&self.range(small)?.hull(&Interval::ZERO)))?);
        for k in (0..order).rev() {
            sum = self.product_within(&sum, small, self.length - k)?;
            sum.0.splice(0..0, self.constant(term(k, None)?).0);
        }
        Ok(sum)
    }

    /// The first term, which must be clear of zero, and the others over it.
    fn factored(&self, a: &Expansion) -> Outcome<(Term, Expansion)> {
        let mut rest = self.steadied(a)?;
        if rest.0.is_empty() {
            return Err(Trouble::Wide);
        }
        let lead = rest.0.remove(0);
        lead.coefficient.known_sign()?;
        let size = self.ratio_of_sizes(&Size::ONE, &lead.size);
        let inverse = Term::new(self.inverse(&lead.coefficient), size);
        let rest = rest.0.iter().map(|term| self.product_of_terms(term, &inverse)).collect();
        Ok((lead, Expansion(rest)))
    }

    /// Bounds on 1 plus a small amount, which must stay positive, to this power.
    fn power_near_one(&self, way: &Interval, exponent: &Interval) -> Outcome<Coefficient> {
        let base = Interval::ONE.add(way, DOUBLE_BITS);
        let power = base.is_positive().then(|| base.real_power(exponent, DOUBLE_BITS));
        power.map(Coefficient::varying).ok_or(Trouble::Wide)
    }

    /// A power of a positive expansion, or the power -1 of a negative one.
    pub(super) fn pow(&self, a: &Expansion, exponent: &Coefficient) -> Outcome<Expansion> {
        let ((lead, rest), fraction) = (self.factored(a)?, exponent.fraction()?);
        let c = &lead.coefficient;
        let factor = match (fraction == -1, c.range.part_with(Sign::Positive)) {
            (true, _) => self.inverse(c),
            (_, Some(base)) if c.sign == Some(Sign::Positive) => {
                self.evaluator.spend_on_functions(2, self.bits);
                let range = base.real_power(&exponent.range, self.bits);
                let power = self.result([c, exponent], range, |[c, e], cx| cx.real(c).pow(e).get());
                power.with_sign(c.sign)
            }
            _ => return Err(Trouble::Wide),
        };
        let growth = lead.size.growth.iter().map(|(p, by)| (p.clone(), self.times(by, exponent)));
        let growth = self.sum_of_exponents(&Vec::new(), &growth.collect());
        let lead = Term::new(factor, Size { growth, power: lead.size.power.pow(&fraction) });
        let mut binomials = vec![Coefficient::int(1)];
        for k in (0..self.length as i64).filter(|_| !rest.0.is_empty()) {
            let share = self.fraction(&Rational::from_signeds(1, k + 1));
            let next = self.times(&self.plus(exponent, &Coefficient::int(-k)), &share);
            binomials.push(self.times(&binomials[k as usize], &next));
        }
        let series = self.series(&rest, |k, way| {
            let Some(way) = way else { return Ok(binomials[k].clone()) };
            let lowered = exponent.range.sub(&Interval::point(k as f64), DOUBLE_BITS);
            Ok(self.times(&binomials[k], &self.power_near_one(way, &lowered)?))
        })?;
        self.product(&series, &Expansion(vec![lead]))
    }

    pub(super) fn ln(&self, a: &Expansion) -> Outcome<Expansion> {
        let (Term { coefficient: c, size, .. }, rest) = self.factored(a)?;
        let positive = c.range.part_with(Sign::Positive).ok_or(Trouble::Wide)?;
        let series = self.series(&rest, |k, way| {
            let k = k as i64;
            let plain =
                self.fraction(&Rational::from_signeds(k.min(1) * (k % 2 * 2 - 1), k.max(1)));
            let Some(way) = way else { return Ok(plain) };
            Ok(self.times(&plain, &self.power_near_one(way, &Interval::point(-k as f64))?))
        })?;
        self.evaluator.spend_on_functions(1, self.bits);
        let constant = self.result([&c], positive.ln(self.bits), |[c], cx| cx.real(c).ln().get());
        let mut terms = series.0;
        terms.push(Term::new(constant, Size::ONE));
        terms.extend(size.growth.into_iter().map(|(power, factor)| Term::new(factor, power)));
        if size.power != Power::ONE {
            self.require_log()?;
            terms.push(Term::new(self.fraction(&-&size.power.of_t), Power::LOG));
            // The logarithm of L lies between 0 and the root of L.
            let factor = Interval::ZERO.hull(&self.fraction(&size.power.of_log).range);
            let root = Power::LOG.pow(&Rational::from_signeds(1, 2));
            terms.push(Term::new(Coefficient::varying(factor), root));
        }
        self.sum(terms)
    }

    /// Growing terms as an exponent, if each is a constant times a power of at least this size.
    fn as_exponent(&self, large: &[Term], least: &Power) -> Outcome<Option<Exponent>> {
        let is_plain = |term: &Term| {
            let is_power = term.wave.is_none() && term.size.growth.is_empty();
            is_power && !term.coefficient.varies && term.size.power >= *least
        };
        if !large.iter().all(is_plain) {
            return Ok(None);
        }
        let entry = |term: &Term| match term.coefficient.range.has_zero() {
            true => Err(Trouble::Doubt),
            false => Ok((term.size.power.clone(), term.coefficient.clone())),
        };
        large.iter().map(entry).collect::<Outcome<_>>().map(Some)
    }

    /// The size of an exponential. A multiple of L in the exponent makes a power of t.
    fn size_of_exp(&self, mut growth: Exponent) -> Outcome<Size> {
        let log = growth.pop_if(|(power, _)| *power == Power::LOG);
        let of_t = log.map(|(_, factor)| factor.fraction()).transpose()?.unwrap_or_default();
        Ok(Size { growth, power: Power { of_t: -of_t, ..Power::ONE } })
    }

    pub(super) fn exp(&self, a: &Expansion) -> Outcome<Expansion> {
        let Parts { large, constant, small } = self.parts(a)?;
        let Some(growth) = self.as_exponent(&large, &Power::LOG)? else {
            return self.bound_on_exp(a);
        };
        self.evaluator.spend_on_functions(1, self.bits);
        let range = constant.range.exp(self.bits);
        let factor = self.result([&constant], range, |[c], cx| cx.real(c).exp().get());
        let lead = Term::new(factor.with_sign(Some(Sign::Positive)), self.size_of_exp(growth)?);
        let series = self.series(&small, |k, way| {
            let at =
                way.map_or(Coefficient::int(1), |way| Coefficient::varying(way.exp(DOUBLE_BITS)));
            Ok(self.over_factorial(&at, k))
        })?;
        self.product(&series, &Expansion(vec![lead]))
    }

    /// The exponential of what surely grows, but not as a sum of powers does.
    fn bound_on_exp(&self, a: &Expansion) -> Outcome<Expansion> {
        let lead = &a.0[0].size;
        let power = if lead.growth.is_empty() { lead.power.clone() } else { Power::of_t(-1) };
        let excess = self.span(&self.ratio_of_sizes(lead, &power.clone().into()))?;
        let rate = self.as_multiple(&a.0, lead)?.range.mul(&excess, DOUBLE_BITS);
        let (rate, rest) = match rate.sign().filter(|_| power >= Power::LOG) {
            Some(Sign::Negative) => (rate.high(), Interval::between(0.0, 1.0)),
            Some(Sign::Positive) => (rate.low(), Interval::between(1.0, f64::INFINITY)),
            _ => return Err(Trouble::Wide),
        };
        let size = self.size_of_exp(vec![(power, self.coefficient(rate, None))])?;
        let rest = Coefficient::varying(rest).with_sign(Some(Sign::Positive));
        Ok(Expansion(vec![Term::new(rest, size)]))
    }

    fn over_factorial(&self, a: &Coefficient, k: usize) -> Coefficient {
        let factorial: Rational = (1..=k).map(Rational::from).product();
        self.times(a, &self.fraction(&(Rational::from(1) / factorial)))
    }

    /// The sine of an expansion plus so many right angles.
    pub(super) fn sin(&self, a: &Expansion, quarters: usize) -> Outcome<Expansion> {
        let Parts { large, constant, small } = self.parts(a)?;
        let Some(phase) = self.as_exponent(&large, &Power::LOG)? else {
            return Ok(self.constant(Coefficient::varying(Interval::SWING)));
        };
        self.evaluator.spend_on_functions(2, self.bits);
        let (sin, cos) = constant.range.sin_cos(self.bits);
        let sin = self.result([&constant], sin, |[c], cx| cx.real(c).apply(elementary::sin).get());
        let cos = self.result([&constant], cos, |[c], cx| cx.real(c).apply(elementary::cos).get());
        let cycle = [sin.clone(), cos.clone(), sin.neg(), cos.neg()];
        let turned = |quarters: usize| {
            self.series(&small, |k, way| {
                let any = Coefficient::varying(Interval::SWING);
                Ok(self.over_factorial(way.map_or(&cycle[(k + quarters) % 4], |_| &any), k))
            })
        };
        if phase.is_empty() {
            return turned(quarters);
        }
        let mut terms = Vec::new();
        for is_sine in [false, true] {
            let wave = Term::new(Coefficient::int(1), Size::ONE).with_wave(phase.clone(), is_sine);
            let rest = turned(quarters + usize::from(is_sine))?;
            terms.extend(self.product(&rest, &Expansion(Vec::from_iter(wave)))?.0);
        }
        self.sum(terms)
    }

    /// The limit of an expansion, which may be an infinite end, unless it has none.
    pub(super) fn destination(&self, a: &Expansion) -> Outcome<Option<Coefficient>> {
        let Parts { large, constant, .. } = self.parts(a)?;
        let Some(lead) = large.first() else {
            let is_steady = !constant.varies && self.range(a)?.is_bounded();
            return Ok(is_steady.then_some(constant));
        };
        let rate = self.as_multiple(&a.0, &lead.size)?.range.sign();
        Ok(rate.map(|sign| {
            self.coefficient(Interval::point(sign.to_i64() as f64 * f64::INFINITY), None)
        }))
    }
}
