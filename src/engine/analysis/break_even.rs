//! Every rate at which some cash flows are worth nothing.

use malachite::base::num::arithmetic::traits::Gcd;

use super::proved::{Compiled, Effort};
use super::root::{Sample, in_bracket, snapped};
use super::scale::{bits, digits_for};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::Expr;
use crate::engine::guard::{GUARD_DIGITS, finer, working_digits};
use crate::engine::number::{Number, Real, unbounded};
use crate::engine::value::Symbol;
use crate::engine::warning::{Cause, Warning};

/// The rates for a period of so many steps, lowest first. Each flow has its step and its rational
/// amount, and they may be in any order.
pub fn break_even_rates(flows: &[(i64, Real)], period: u64, cx: &Context) -> Result<Vec<Real>> {
    let mut worth = Sparse::of(flows, cx)?;
    // In the longest steps that will do, a rate that is a fraction is found as one.
    let last = worth.0.last().map_or(0, |(power, _)| *power);
    let step = worth.0.iter().fold(period, |step, (power, _)| step.gcd(power.abs_diff(last)));
    worth.0.iter_mut().for_each(|(power, _)| *power = (*power - last) / step as i64);
    let steps = Number::from((period / step) as i64);
    let mut extra = GUARD_DIGITS;
    loop {
        let fine = &finer(cx, extra + (period / step).ilog10() * 2);
        let rate =
            |growth: Real| Number::from(growth).pow(&steps, fine)?.parts()[0].sub(&Real::ONE, fine);
        let rates: Vec<_> =
            worth.positive_roots(fine)?.into_iter().map(rate).collect::<Result<_>>()?;
        if rates.iter().all(|rate| rate.is_exact() || rate.log2() > -bits(extra - 4)) {
            return Ok(rates);
        }
        extra = digits_for(bits(2 * extra))?;
    }
}

/// A polynomial's powers, from the highest down, each with its coefficient, which is not zero.
#[derive(Clone)]
struct Sparse(Vec<(i64, Real)>);

impl Sparse {
    /// What the flows are worth, as a function of what 1 grows to in a step.
    fn of(flows: &[(i64, Real)], cx: &Context) -> Result<Self> {
        let mut sorted: Vec<_> = flows.iter().collect();
        sorted.sort_by_key(|(step, _)| *step);
        let mut terms: Vec<(i64, Real)> = Vec::new();
        for (step, amount) in sorted {
            cx.poll()?;
            match terms.last_mut() {
                Some((power, sum)) if *power == -step => *sum = sum.add(amount, &unbounded(cx))?,
                _ => terms.push((-step, amount.clone())),
            }
        }
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Ok(Self(terms))
    }

    /// Its value over that of its lowest power.
    fn at(&self, x: &Number, cx: &Context) -> Result<Number> {
        let (mut sum, mut above) = (Number::from(0), self.0[0].0);
        for (power, coefficient) in &self.0 {
            cx.poll()?;
            sum = match above - power {
                0 | 1 => sum.mul(x, cx)?,
                gap => sum.mul(&x.pow(&gap.into(), cx)?, cx)?,
            };
            (sum, above) = (sum.add(&coefficient.clone().into(), cx)?, *power);
        }
        Ok(sum)
    }

    /// Dividing by a power of x and differentiating takes one change of sign out of the
    /// coefficients. With none left there is no positive root; and by Rolle's theorem the roots of
    /// each polynomial in that chain part those of the one before.
    fn positive_roots(&self, cx: &Context) -> Result<Vec<Real>> {
        let (mut chain, mut last, mut roots) = (Vec::new(), self.clone(), Vec::new());
        while let Some(pivot) = last.sign_change() {
            let mut terms = Vec::new();
            for (power, coefficient) in last.0.iter().filter(|(power, _)| *power != pivot) {
                cx.poll()?;
                terms.push((*power, coefficient.mul(&Real::int(power - pivot), &unbounded(cx))?));
            }
            let next = Self(terms);
            let is_parted = next.sign_change().is_some() && last.is_parted_at_one(cx)?;
            chain.push(std::mem::replace(&mut last, next));
            if is_parted {
                roots.push(Real::ONE);
                break;
            }
        }
        // Cauchy's bound, which holds for the reciprocals of the roots too.
        let sizes = || self.0.iter().map(|(_, coefficient)| coefficient.log2());
        let spread = sizes().fold(f64::MIN, f64::max) - sizes().fold(f64::MAX, f64::min);
        let bound = |sign: f64| Real::power_of_two((sign * (spread.max(0.0) + 3.0)) as i64);
        for polynomial in chain.iter().rev() {
            let mut f = |x: &Real, digits| {
                let extra = u32::saturating_sub(digits, working_digits(cx));
                polynomial.at(&x.clone().into(), &finer(cx, extra))
            };
            let posts = [bound(-1.0)?].into_iter().chain(roots).chain([bound(1.0)?]);
            let digits = working_digits(cx);
            let samples = posts.map(|x| Sample::take(&mut f, x, digits + GUARD_DIGITS));
            let samples: Vec<_> = samples.collect::<Result<_>>()?;
            if std::ptr::eq(polynomial, &chain[0]) {
                for turn in &samples {
                    if self.is_lost_at(turn, cx)? {
                        return self
                            .proved_roots([&samples[0].x, &samples[samples.len() - 1].x], cx);
                    }
                }
            }
            roots = Vec::new();
            for pair in samples.windows(2) {
                if pair[0].y.is_zero() {
                    roots.push(pair[0].x.clone());
                } else if pair[0].opposes(&pair[1]) {
                    roots.push(in_bracket(&mut f, &pair[0], &pair[1], digits)?);
                }
            }
        }
        Ok(roots)
    }

    /// Whether so many digits cancel in a value that it shows no sign. The polynomial may only
    /// touch zero there, or just miss it.
    fn is_lost_at(&self, sample: &Sample, cx: &Context) -> Result<bool> {
        let sizes = Self(self.0.iter().map(|(power, it)| (*power, it.abs())).collect());
        let size = sizes.at(&sample.x.approximate(cx)?.into(), cx)?.size();
        Ok(!sample.y.is_exact() && sample.y.log2() < size - bits(working_digits(cx)))
    }

    /// The roots between two places, by the slower search on intervals.
    fn proved_roots(&self, ends: [&Real; 2], cx: &Context) -> Result<Vec<Real>> {
        let (x, digits, lowest) =
            (Symbol::new("x"), working_digits(cx), self.0[self.0.len() - 1].0);
        let term = |(power, it): &(i64, Real)| {
            Ok(Expr::number(it.rational()?) * Expr::symbol(x).powi(power - lowest))
        };
        let sum = Expr::sum(self.0.iter().map(term).collect::<Result<_>>()?);
        let (ends, effort) =
            ([ends[0].exact(cx)?, ends[1].exact(cx)?], Effort { most: self.0.len(), share: 1.0 });
        let roots = Compiled::new(&sum, x, cx)?
            .map(|it| it.roots(ends.each_ref(), effort, digits, cx.host));
        let Some(roots) = roots.transpose()?.filter(|roots| roots.unsettled.is_empty()) else {
            return Err(Error::failed(
                "these flows come too close to breaking even to settle whether they do",
            ));
        };
        if roots.has_assumed {
            let message =
                "the flows break even to 1000 digits, not proved; walc takes that as a root";
            cx.host.warn(Warning::new(Cause::Unproved, message));
        }
        let mut f = |x: &Real, _| self.at(&x.clone().into(), &unbounded(cx));
        roots.found.iter().map(|root| snapped(&mut f, root, digits)).collect()
    }

    /// The highest power whose coefficient has the other sign than the first.
    fn sign_change(&self) -> Option<i64> {
        let is_negative = self.0.first()?.1.is_negative();
        self.0.iter().find(|(_, other)| other.is_negative() != is_negative).map(|(power, _)| *power)
    }

    /// Whether there is at most one root on each side of 1, and none at 1. By Laguerre's rule, those
    /// are bounded by the changes of sign in the running sums of the coefficients, from either end.
    fn is_parted_at_one(&self, cx: &Context) -> Result<bool> {
        let changes_once = |terms: &mut dyn Iterator<Item = &(i64, Real)>| -> Result<bool> {
            let (mut sum, mut signs) = (Real::ZERO, Vec::new());
            for (_, coefficient) in terms {
                sum = sum.add(coefficient, &unbounded(cx))?;
                signs.extend((!sum.is_zero()).then(|| sum.is_negative()));
            }
            signs.dedup();
            Ok(signs.len() <= 2 && !sum.is_zero())
        };
        Ok(changes_once(&mut self.0.iter())? && changes_once(&mut self.0.iter().rev())?)
    }
}
