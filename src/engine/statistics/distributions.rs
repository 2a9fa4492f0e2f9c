//! Probability distributions, on rationals and exact reals.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::elementary::tau;
use crate::engine::number::special::{
    Tails, beta, beta_kernel, beta_quantile, beta_tails, gamma_kernel, gamma_quantile, gamma_tails,
};
use crate::engine::number::{Real, Rounding, unbounded};

pub trait Distribution: Sized {
    /// Checks the parameters.
    fn new(parameters: &[Real], cx: &Context) -> Result<Self>;

    /// For a count, this is the probability of exactly that count.
    fn density(&self, x: &Real, cx: &Context) -> Result<Real>;

    /// The probabilities of x or less, and of more than x.
    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails>;

    /// The least and the greatest value, where there is one.
    fn ends(&self) -> [Option<Real>; 2];

    /// The least x whose lower tail reaches a probability that is above 0 and below 1.
    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real>;

    /// The same for any probability.
    fn quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        let Some(end) = checked_probability(probability, cx)?.as_int() else {
            return self.inner_quantile(probability, cx);
        };
        let infinite = || Error::failed(format!("is infinite at a probability of {end}"));
        self.ends()[end as usize].take().ok_or_else(infinite)
    }
}

fn checked_probability(p: &Real, cx: &Context) -> Result<Real> {
    match p.is_negative() || p.try_total_cmp(&Real::ONE, cx)?.is_gt() {
        true => Err(Error::wants("a probability from 0 to 1", p.spelled())),
        false => Ok(p.clone()),
    }
}

fn positive(x: &Real, name: &str) -> Result<Real> {
    match x.is_positive() {
        true => Ok(x.clone()),
        false => Err(Error::wants(format_args!("{name} above 0"), x.spelled())),
    }
}

fn half_of_freedom(degrees: &Real, cx: &Context) -> Result<Real> {
    positive(degrees, "degrees of freedom")?.mul(&Real::HALF, cx)
}

fn below_all() -> Tails {
    Tails::of_lower(Ok(Real::ZERO))
}

/// The tails at x of a symmetric distribution, from the probability of being further out than x.
fn symmetric_tails(x: &Real, outside: Result<Real>, cx: &Context) -> Tails {
    let tails = Tails::of_upper((cx.real(outside) / 2).get());
    if x.is_negative() { tails.mirrored() } else { tails }
}

/// Its quantile, from the distance within which it has a given probability.
fn symmetric_quantile(
    probability: &Real,
    distance: impl FnOnce(&Real) -> Result<Real>,
    cx: &Context,
) -> Result<Real> {
    let inside = (unbounded(cx).real(probability) * 2 - 1).get()?;
    if inside.is_zero() {
        return Ok(inside);
    }
    let distance = distance(&inside.abs())?;
    Ok(if inside.is_negative() { distance.neg() } else { distance })
}

/// The density at 0 of one that starts as x to the power `shape - 1`, times `at_one` for the shape 1.
fn density_at_zero(shape: &Real, at_one: Real, cx: &Context) -> Result<Real> {
    match shape.try_total_cmp(&Real::ONE, cx)? {
        std::cmp::Ordering::Less => Err(Error::failed("is infinite at 0")),
        std::cmp::Ordering::Equal => Ok(at_one),
        std::cmp::Ordering::Greater => Ok(Real::ZERO),
    }
}

/// A quantile, or the fraction near it whose lower tail is exactly the probability.
fn as_fraction(of: &impl Distribution, x: Real, probability: &Real, cx: &Context) -> Result<Real> {
    let Some(fraction) = x.short_fraction_near().filter(|_| probability.is_rational()) else {
        return Ok(x);
    };
    let lower = of.tails(&fraction, cx)?.lower(cx)?;
    let lower = lower.simplified(cx)?;
    Ok(if lower.is_rational() && lower.equals(probability) { fraction } else { x })
}

/// The least count whose lower tail reaches a probability. The search goes out from the mean.
fn least_count(of: &impl Distribution, mean: &Real, p: &Real, cx: &Context) -> Result<Real> {
    let reaches = |count: &Real| cx.poll().and_then(|()| of.tails(count, cx)?.reaches(p, cx));
    let floor = |x: Real| x.whole(Rounding::Floor, cx);
    let mut near = floor(mean.clone())?;
    let (is_above, size) = (reaches(&near)?, floor((cx.real(&near).sqrt() + 1).get()?)?);
    let mut step = if is_above { size.neg() } else { size };
    let mut far = near.add(&step, cx)?;
    while reaches(&far)? == is_above {
        step = step.add(&step, cx)?;
        (near, far) = (far.clone(), far.add(&step, cx)?);
    }
    let (mut low, mut high) = if is_above { (far, near) } else { (near, far) };
    while high.sub(&low, cx)?.as_int() != Some(1) {
        let middle = floor(((cx.real(&low) + &high) / 2).get()?)?;
        if reaches(&middle)? {
            high = middle;
        } else {
            low = middle;
        }
    }
    Ok(high)
}

pub struct Normal {
    mean: Real,
    deviation: Real,
}

impl Normal {
    /// The count of deviations from the mean, and half its square.
    fn score(&self, x: &Real, cx: &Context) -> Result<(Real, Real)> {
        let z = ((cx.real(x) - &self.mean) / &self.deviation).get()?;
        Ok((z.clone(), (cx.real(&z).square() / 2).get()?))
    }
}

impl Distribution for Normal {
    fn new(parameters: &[Real], _: &Context) -> Result<Self> {
        let deviation = positive(&parameters[1], "a standard deviation")?;
        Ok(Self { mean: parameters[0].clone(), deviation })
    }

    fn density(&self, x: &Real, cx: &Context) -> Result<Real> {
        let (_, exponent) = self.score(x, cx)?;
        ((-cx.real(&exponent)).exp() / (cx.real(tau(cx)).sqrt() * &self.deviation)).get()
    }

    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails> {
        let (z, exponent) = self.score(x, cx)?;
        Ok(symmetric_tails(&z, gamma_tails(&Real::HALF, &exponent, cx).upper(cx), cx))
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [None, None]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        let distance =
            |inside: &Real| (cx.real(gamma_quantile(&Real::HALF, inside, cx)) * 2).sqrt().get();
        (cx.real(symmetric_quantile(probability, distance, cx)) * &self.deviation + &self.mean)
            .get()
    }
}

/// Student's t. Its square over the degrees of freedom is the odds of a beta distribution.
pub struct Student {
    half_freedom: Real,
}

impl Student {
    fn odds(&self, t: &Real, cx: &Context) -> Result<Real> {
        (cx.real(t).square() / &self.half_freedom / 2).get()
    }
}

impl Distribution for Student {
    fn new(parameters: &[Real], cx: &Context) -> Result<Self> {
        Ok(Self { half_freedom: half_of_freedom(&parameters[0], cx)? })
    }

    fn density(&self, t: &Real, cx: &Context) -> Result<Real> {
        if t.is_zero() {
            let area = beta(&Real::HALF, &self.half_freedom, cx);
            return (cx.real(1) / area / (cx.real(&self.half_freedom) * 2).sqrt()).get();
        }
        beta_kernel(&Real::HALF, &self.half_freedom, &self.odds(t, cx)?, cx)?.div(&t.abs(), cx)
    }

    fn tails(&self, t: &Real, cx: &Context) -> Result<Tails> {
        let outside = match t.is_zero() {
            true => Ok(Real::ONE),
            false => beta_tails(&Real::HALF, &self.half_freedom, &self.odds(t, cx)?, cx)?.upper(cx),
        };
        Ok(symmetric_tails(t, outside, cx))
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [None, None]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        let distance = |inside: &Real| {
            let odds = beta_quantile(&Real::HALF, &self.half_freedom, inside, cx);
            (cx.real(odds) * &self.half_freedom * 2).sqrt().get()
        };
        as_fraction(self, symmetric_quantile(probability, distance, cx)?, probability, cx)
    }
}

/// A gamma distribution, as the chi-squared and the exponential are.
pub struct Gamma<const IS_EXPONENTIAL: bool> {
    shape: Real,
    rate: Real,
}

pub type ChiSquared = Gamma<false>;
pub type Exponential = Gamma<true>;

impl<const IS_EXPONENTIAL: bool> Distribution for Gamma<IS_EXPONENTIAL> {
    fn new(parameters: &[Real], cx: &Context) -> Result<Self> {
        Ok(match IS_EXPONENTIAL {
            true => Self { shape: Real::ONE, rate: positive(&parameters[0], "a rate")? },
            false => Self { shape: half_of_freedom(&parameters[0], cx)?, rate: Real::HALF },
        })
    }

    fn density(&self, x: &Real, cx: &Context) -> Result<Real> {
        match x {
            _ if x.is_negative() => Ok(Real::ZERO),
            _ if x.is_zero() => density_at_zero(&self.shape, self.rate.clone(), cx),
            _ => gamma_kernel(&self.shape, &x.mul(&self.rate, cx)?, cx)?.div(x, cx),
        }
    }

    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails> {
        Ok(gamma_tails(&self.shape, &x.mul(&self.rate, cx)?, cx))
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [Some(Real::ZERO), None]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        gamma_quantile(&self.shape, probability, cx)?.div(&self.rate, cx)
    }
}

/// The F distribution, with half of each of its degrees of freedom.
pub struct Fisher {
    above: Real,
    below: Real,
}

impl Fisher {
    fn odds(&self, x: &Real, cx: &Context) -> Result<Real> {
        (cx.real(x) * &self.above / &self.below).get()
    }
}

impl Distribution for Fisher {
    fn new(parameters: &[Real], cx: &Context) -> Result<Self> {
        let half = |index: usize| half_of_freedom(&parameters[index], cx);
        Ok(Self { above: half(0)?, below: half(1)? })
    }

    fn density(&self, x: &Real, cx: &Context) -> Result<Real> {
        match x {
            _ if x.is_negative() => Ok(Real::ZERO),
            _ if x.is_zero() => density_at_zero(&self.above, Real::ONE, cx),
            _ => beta_kernel(&self.above, &self.below, &self.odds(x, cx)?, cx)?.div(x, cx),
        }
    }

    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails> {
        match x.is_positive() {
            true => beta_tails(&self.above, &self.below, &self.odds(x, cx)?, cx),
            false => Ok(below_all()),
        }
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [Some(Real::ZERO), None]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        let odds = beta_quantile(&self.above, &self.below, probability, cx);
        as_fraction(self, (cx.real(odds) * &self.below / &self.above).get()?, probability, cx)
    }
}

pub struct Binomial {
    trials: Real,
    chance: Real,
}

impl Binomial {
    /// The count, if there is only one that can occur.
    fn certain_count(&self) -> Option<Real> {
        match self.chance.as_int() {
            Some(0) => Some(Real::ZERO),
            chance => (chance.is_some() || self.trials.is_zero()).then(|| self.trials.clone()),
        }
    }

    fn odds(&self, cx: &Context) -> Result<Real> {
        (cx.real(&self.chance) / (cx.real(1) - &self.chance)).get()
    }
}

impl Distribution for Binomial {
    fn new(parameters: &[Real], cx: &Context) -> Result<Self> {
        let trials = parameters[0].clone();
        if trials.is_negative() || !trials.is_integer() {
            return Err(Error::wants("a whole number of trials, 0 or more", trials.spelled()));
        }
        Ok(Self { trials, chance: checked_probability(&parameters[1], cx)? })
    }

    fn density(&self, count: &Real, cx: &Context) -> Result<Real> {
        let failures = self.trials.sub(count, cx)?;
        if count.is_negative() || failures.is_negative() || !count.is_integer() {
            return Ok(Real::ZERO);
        }
        if let Some(certain) = self.certain_count() {
            return Ok(Real::int(certain.equals(count).into()));
        }
        let (a, b) = (count.add(&Real::ONE, cx)?, failures.add(&Real::ONE, cx)?);
        let kernel = cx.real(beta_kernel(&a, &b, &self.odds(cx)?, cx));
        (kernel / &self.chance / (cx.real(1) - &self.chance) / (cx.real(&self.trials) + 1)).get()
    }

    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails> {
        let (count, certain) = (x.whole(Rounding::Floor, cx)?, self.certain_count());
        if count.total_cmp(certain.as_ref().unwrap_or(&self.trials)).is_ge() {
            return Ok(below_all().mirrored());
        }
        if count.is_negative() || certain.is_some() {
            return Ok(below_all());
        }
        let (a, b) = (count.add(&Real::ONE, cx)?, self.trials.sub(&count, cx)?);
        Ok(beta_tails(&a, &b, &self.odds(cx)?, cx)?.mirrored())
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [Some(Real::ZERO), self.certain_count().or(Some(self.trials.clone()))]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        least_count(self, &self.trials.mul(&self.chance, cx)?, probability, cx)
    }
}

pub struct Poisson {
    mean: Real,
}

impl Distribution for Poisson {
    fn new(parameters: &[Real], _: &Context) -> Result<Self> {
        match parameters[0].clone() {
            mean if mean.is_negative() => Err(Error::wants("a mean of 0 or more", mean.spelled())),
            mean => Ok(Self { mean }),
        }
    }

    fn density(&self, count: &Real, cx: &Context) -> Result<Real> {
        if count.is_negative() || !count.is_integer() || self.mean.is_zero() {
            return Ok(Real::int(count.is_zero().into()));
        }
        gamma_kernel(&count.add(&Real::ONE, cx)?, &self.mean, cx)?.div(&self.mean, cx)
    }

    fn tails(&self, x: &Real, cx: &Context) -> Result<Tails> {
        if x.is_negative() {
            return Ok(below_all());
        }
        let shape = x.whole(Rounding::Floor, cx)?.add(&Real::ONE, cx)?;
        Ok(gamma_tails(&shape, &self.mean, cx).mirrored())
    }

    fn ends(&self) -> [Option<Real>; 2] {
        [Some(Real::ZERO), self.mean.is_zero().then_some(Real::ZERO)]
    }

    fn inner_quantile(&self, probability: &Real, cx: &Context) -> Result<Real> {
        least_count(self, &self.mean, probability, cx)
    }
}
