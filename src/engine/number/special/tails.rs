//! The tails of the gamma and beta distributions, and their inverses. Those of the other
//! distributions, and the error function, come from these.

use malachite::base::num::logic::traits::SignificantBits;

use super::incomplete::{Beta, Gamma};
use super::inverse::{Quantile, solve};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Result};
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::base::size;
use crate::engine::number::elementary::{apply_in_radians, pi};
use crate::engine::number::exact::{Function, Special};
use crate::engine::number::real::Real;

/// The longest fraction, in bits, that a tail is summed as.
const MAX_SUMMED_BITS: f64 = 20_000.0;

/// Declares a function whose operands are all positive.
macro_rules! special {
    ($item:ident, $name:literal, $operands:literal, $formula:expr) => {
        pub static $item: Special = Special {
            name: $name,
            operands: $operands,
            ball: |_, balls, cx| {
                let formula: fn(&[Ball], &Context) -> Result<Ball> = $formula;
                match balls.iter().all(|ball| ball.is_positive() && ball.is_narrow()) {
                    true => formula(balls, cx).map(|logarithm| logarithm.exp()),
                    false => Ok(balls[0].unknown()),
                }
            },
        };
    };
}

special!(LOWER_GAMMA, "gamma_p", 2, |x, cx| Gamma::new(&x[0], cx)?.ln_tail(&x[1], true, cx));
special!(UPPER_GAMMA, "gamma_q", 2, |x, cx| Gamma::new(&x[0], cx)?.ln_tail(&x[1], false, cx));
special!(LOWER_BETA, "beta_p", 3, |x, cx| Beta::new(&x[0], &x[1], cx)?.ln_lower(&x[2], cx));
special!(LOWER_GAMMA_INVERSE, "gamma_p_inv", 2, |x, cx| invert_gamma(&x[0], &x[1], true, cx));
special!(UPPER_GAMMA_INVERSE, "gamma_q_inv", 2, |x, cx| invert_gamma(&x[0], &x[1], false, cx));
special!(LOWER_BETA_INVERSE, "beta_p_inv", 3, |x, cx| invert_beta(&x[0], &x[1], &x[2], cx));

/// The probabilities below and above a place. Only the thinner tail is computed. The other is one
/// minus it, so the two provably add up to one.
pub struct Tails {
    /// An error if it is too small to hold.
    thin: Result<Real>,
    is_lower: bool,
}

impl Tails {
    pub fn of_lower(lower: Result<Real>) -> Self {
        Self { thin: lower, is_lower: true }
    }

    pub fn of_upper(upper: Result<Real>) -> Self {
        Self { thin: upper, is_lower: false }
    }

    /// The same with the two exchanged.
    pub fn mirrored(self) -> Self {
        Self { is_lower: !self.is_lower, ..self }
    }

    pub fn lower(self, cx: &Context) -> Result<Real> {
        self.mirrored().upper(cx)
    }

    pub fn upper(self, cx: &Context) -> Result<Real> {
        match self.thin {
            thin if !self.is_lower => thin,
            Err(error) if error.cause() == Some(&Cause::OutOfRange) => Ok(Real::double(1.0)),
            thin => (cx.real(1) - thin).get(),
        }
    }

    /// Whether the lower tail is at least a probability, which is above 0 and below 1.
    pub fn reaches(self, probability: &Real, cx: &Context) -> Result<bool> {
        // Beside 1, both would need a digit for each of their leading nines.
        if let (Ok(upper), false, true) = (&self.thin, self.is_lower, probability.is_exact()) {
            let rest = Real::ONE.sub(probability, &unbounded(cx))?;
            return Ok(upper.try_total_cmp(&rest, cx)?.is_le());
        }
        match self.lower(cx) {
            Err(error) if error.cause() == Some(&Cause::OutOfRange) => Ok(false),
            lower => Ok(lower?.try_total_cmp(probability, cx)?.is_ge()),
        }
    }
}

/// Those of the gamma distribution with a positive shape and the scale 1.
pub fn gamma_tails(shape: &Real, x: &Real, cx: &Context) -> Tails {
    let operands = [shape.clone(), x.clone()];
    if !x.is_positive() {
        Tails::of_lower(Ok(Real::ZERO))
    } else if shape.as_int() == Some(1) {
        Tails::of_upper((-cx.real(x)).exp().get())
    } else if x.log2() < shape.log2() {
        Tails::of_lower(LOWER_GAMMA.apply(&operands, cx))
    } else {
        Tails::of_upper(UPPER_GAMMA.apply(&operands, cx))
    }
}

pub fn erf(x: &Real, cx: &Context) -> Result<Real> {
    let inside = gamma_tails(&Real::HALF, &x.mul(x, cx)?, cx).lower(cx)?;
    Ok(if x.is_negative() { inside.neg() } else { inside })
}

pub fn erfc(x: &Real, cx: &Context) -> Result<Real> {
    match x.is_negative() {
        true => (cx.real(1) - erf(x, cx)).get(),
        false => gamma_tails(&Real::HALF, &x.mul(x, cx)?, cx).upper(cx),
    }
}

/// Those of the beta distribution with positive shapes, at the place that has these positive odds.
pub fn beta_tails(a: &Real, b: &Real, odds: &Real, cx: &Context) -> Result<Tails> {
    let mirrored = Real::ONE.div(odds, cx)?;
    if odds.as_int() == Some(1) && a.is_rational() && b.is_rational() && a.equals(b) {
        return Ok(Tails::of_lower(Ok(Real::HALF)));
    }
    if let Some(lower) = closed_lower_beta(a, b, odds, cx)? {
        return Ok(Tails::of_lower(Ok(lower)));
    }
    if let Some(upper) = closed_lower_beta(b, a, &mirrored, cx)? {
        return Ok(Tails::of_upper(Ok(upper)));
    }
    Ok(match odds.log2() < a.log2() - b.log2() {
        true => Tails::of_lower(LOWER_BETA.apply(&[a.clone(), b.clone(), odds.clone()], cx)),
        false => Tails::of_upper(LOWER_BETA.apply(&[b.clone(), a.clone(), mirrored], cx)),
    })
}

/// The lower tail where it is elementary, and so may be rational: an arctangent, or for a whole b the
/// sum of b terms.
fn closed_lower_beta(a: &Real, b: &Real, odds: &Real, cx: &Context) -> Result<Option<Real>> {
    if [a, b].iter().all(|shape| shape.is_rational() && shape.equals(&Real::HALF)) {
        let angle = cx.real(odds).sqrt().apply(|x, cx| apply_in_radians(Function::Atan, x, cx));
        return (angle * 2 / pi(cx)).get().map(Some);
    }
    let (Some(count), true, true) = (b.as_int(), a.is_rational(), odds.is_rational()) else {
        return Ok(None);
    };
    let cx_exact = &unbounded(cx);
    let rest = (cx_exact.real(1) / (cx_exact.real(odds) + 1)).get()?;
    let length = |x: &Real| x.rational().map(|x| x.denominator_ref().significant_bits() as f64);
    let bits = (a.to_f64() + count as f64) * (length(&rest)? + length(a)? - 1.0);
    if bits > MAX_SUMMED_BITS || size::outgrows_exact(bits / 2.0, cx) {
        return Ok(None);
    }
    let (mut sum, mut term) = (Real::ONE, Real::ONE);
    for k in 1..count {
        cx.poll()?;
        term = ((cx_exact.real(a) + (k - 1)) * &rest / k * &term).get()?;
        sum = sum.add(&term, cx_exact)?;
    }
    ((cx_exact.real(1) - &rest).pow(a) * &sum).get().map(Some)
}

/// The thinner of the two tails for a lower one above 0 and below 1, and whether that is the lower.
fn thinner(lower: &Real, cx: &Context) -> Result<(Real, bool)> {
    let upper = Real::ONE.sub(lower, &unbounded(cx))?;
    Ok(if lower.log2() < upper.log2() { (lower.clone(), true) } else { (upper, false) })
}

/// The place below which the gamma distribution has a probability above 0 and below 1.
pub fn gamma_quantile(shape: &Real, lower: &Real, cx: &Context) -> Result<Real> {
    if shape.as_int() == Some(1) {
        return (-(cx.real(1) - lower).ln()).get();
    }
    let (tail, is_lower) = thinner(lower, cx)?;
    let inverse = if is_lower { &LOWER_GAMMA_INVERSE } else { &UPPER_GAMMA_INVERSE };
    inverse.apply(&[shape.clone(), tail], cx)
}

/// The same for the beta distribution, as odds.
pub fn beta_quantile(a: &Real, b: &Real, lower: &Real, cx: &Context) -> Result<Real> {
    match thinner(lower, cx)? {
        (tail, true) => LOWER_BETA_INVERSE.apply(&[a.clone(), b.clone(), tail], cx),
        (tail, false) => {
            (cx.real(1) / LOWER_BETA_INVERSE.apply(&[b.clone(), a.clone(), tail], cx)).get()
        }
    }
}

/// The binary logarithm of a step that is about one standard deviation, in the place's logarithm.
fn first_step(shape: &Ball) -> i64 {
    -(shape.log2().max(0.0) / 2.0) as i64
}

struct OfGamma {
    gamma: Gamma,
    ln_share: Ball,
    is_lower: bool,
}

impl Quantile for OfGamma {
    fn with_bits(&self, bits: u64) -> Self {
        Self { gamma: self.gamma.with_bits(bits), ln_share: self.ln_share.with_bits(bits), ..*self }
    }

    fn start(&self) -> (Ball, i64) {
        (self.gamma.shape.ln(), first_step(&self.gamma.shape))
    }

    fn is_lower(&self) -> bool {
        self.is_lower
    }

    fn ln_tail(&self, place: &Ball, cx: &Context) -> Result<Ball> {
        Ok(&self.gamma.ln_tail(&place.exp(), self.is_lower, cx)? - &self.ln_share)
    }

    fn ln_slope(&self, place: &Ball) -> Ball {
        &self.gamma.ln_density(&place.exp()) - &self.ln_share
    }
}

/// The logarithm of the place that has this tail.
fn invert_gamma(shape: &Ball, tail: &Ball, is_lower: bool, cx: &Context) -> Result<Ball> {
    solve(&OfGamma { gamma: Gamma::new(shape, cx)?, ln_share: tail.ln(), is_lower }, shape.bits, cx)
}

struct OfBeta {
    beta: Beta,
    ln_share: Ball,
}

impl Quantile for OfBeta {
    fn with_bits(&self, bits: u64) -> Self {
        Self { beta: self.beta.with_bits(bits), ln_share: self.ln_share.with_bits(bits) }
    }

    fn start(&self) -> (Ball, i64) {
        let Beta { a, b, .. } = &self.beta;
        ((a / b).ln(), first_step(a).max(first_step(b)))
    }

    fn is_lower(&self) -> bool {
        true
    }

    fn ln_tail(&self, place: &Ball, cx: &Context) -> Result<Ball> {
        Ok(&self.beta.ln_lower(&place.exp(), cx)? - &self.ln_share)
    }

    fn ln_slope(&self, place: &Ball) -> Ball {
        &self.beta.ln_density(&place.exp()) - &self.ln_share
    }
}

/// The logarithm of the odds that have this lower tail.
fn invert_beta(a: &Ball, b: &Ball, tail: &Ball, cx: &Context) -> Result<Ball> {
    solve(&OfBeta { beta: Beta::new(a, b, cx)?, ln_share: tail.ln() }, a.bits, cx)
}
