//! The zero of a rising function in balls, such as the place where a distribution has a given tail.

use super::incomplete::MAX_PAIRED_BITS;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::precision::check_range;

/// One tail of a distribution, and the share that is wanted of it. Places are logarithms too.
pub trait Quantile {
    /// The same at a lower precision.
    fn with_bits(&self, bits: u64) -> Self;

    /// A place to start from, and the binary logarithm of a first step.
    fn start(&self) -> (Ball, i64);

    fn is_lower(&self) -> bool;

    /// The logarithms of the tail and of its slope's size, each over the share that is wanted.
    fn ln_tail(&self, place: &Ball, cx: &Context) -> Result<Ball>;
    fn ln_slope(&self, place: &Ball) -> Ball;
}

/// The place. A search takes a dozen tails, so it is made at a precision where those are quick.
pub fn solve(quantile: &impl Quantile, bits: u64, cx: &Context) -> Result<Ball> {
    if bits > MAX_PAIRED_BITS {
        let rough = search(&quantile.with_bits(MAX_PAIRED_BITS), cx)?;
        if let Some(place) = narrowed(quantile, rough, bits, cx)? {
            return Ok(place);
        }
    }
    search(quantile, cx)
}

fn search(quantile: &impl Quantile, cx: &Context) -> Result<Ball> {
    let excess = |place: &Ball| {
        let excess = quantile.ln_tail(place, cx)?;
        Ok(if quantile.is_lower() { excess } else { -&excess })
    };
    let (start, step) = quantile.start();
    zero_of(excess, &start, step, cx)
}

/// Newton's method, with the slope taken over a whole ball that holds the place, so that the next ball
/// holds it too. Each step about doubles the bits that are right. `None` if one fails to gain.
fn narrowed(
    quantile: &impl Quantile,
    mut place: Ball,
    bits: u64,
    cx: &Context,
) -> Result<Option<Ball>> {
    /// Bits that a step may lose.
    const SPARE: u64 = 48;
    while place.radius() < -16.0 {
        // The precisions are halves of the last one, so that only one step is made at that.
        let (reach, mut step_bits) = (((-2.0 * place.radius()) as u64).max(4 * SPARE), bits);
        while step_bits > reach {
            step_bits = step_bits / 2 + SPARE;
        }
        step_bits = bits.min(step_bits.max(place.bits + SPARE));
        let (quantile, last) = (quantile.with_bits(step_bits), place.with_bits(step_bits));
        let excess = &quantile.ln_tail(&last.centre(), cx)?.exp() - &last.integer(1);
        let slope_bits = step_bits.min(step_bits / 2 + 2 * SPARE);
        let slope = quantile.ln_slope(&last.with_bits(slope_bits)).with_bits(slope_bits).exp();
        let step = &excess / &slope;
        place = &last.centre() + &if quantile.is_lower() { -&step } else { step };
        // Once the tail's own rounding outweighs the slope's width, another step would gain nothing.
        if step_bits == bits && excess.accuracy() < slope.accuracy() && place.radius() < -16.0 {
            return Ok(Some(place));
        }
        if place.radius() > last.radius() - 4.0 {
            break;
        }
    }
    Ok(None)
}

/// A place, with no error, and the function's value there.
#[derive(Clone)]
struct Sample {
    x: Ball,
    y: Ball,
}

/// The place where a rising function of a logarithm is zero. The search starts with a step of two to
/// the power `step`. The result is checked by the signs on either side of it.
pub fn zero_of(
    function: impl Fn(&Ball) -> Result<Ball>,
    start: &Ball,
    step: i64,
    cx: &Context,
) -> Result<Ball> {
    let sample = |x: Ball| -> Result<Sample> {
        cx.poll()?;
        check_range(x.to_f64() * std::f64::consts::LOG2_E)?;
        let x = x.centre();
        Ok(Sample { y: function(&x)?, x })
    };
    let mut older = sample(start.clone())?;
    let mut step = start.integer(if older.y.is_negative() { 1 } else { -1 }).scaled(step);
    let mut newer = sample(&older.x + &step)?;
    while newer.y.is_negative() == older.y.is_negative() && newer.y.accuracy() > 0.0 {
        step = step.scaled(1);
        let next = sample(&newer.x + &step)?;
        older = std::mem::replace(&mut newer, next);
    }
    let resolution = |x: &Ball| x.log2().max(0.0) + 4.0 - x.bits as f64;
    let (mut across, mut steps) = (older.clone(), [f64::INFINITY; 2]);
    let slope = loop {
        let slope = &(&newer.y - &older.y).centre() / &(&newer.x - &older.x).centre();
        let gap = (&across.x - &newer.x).centre();
        let mut step = -&(&newer.y.centre() / &slope);
        let is_close = step.is_narrow() && step.log2() < resolution(&newer.x);
        if is_close
            || newer.y.accuracy() <= 0.0
            || newer.y.is_zero()
            || gap.log2() < resolution(&newer.x)
        {
            break slope;
        }
        // A secant step must stay in the bracket, and the steps must shrink fast.
        let is_inside = step.is_negative() == gap.is_negative() && step.log2() < gap.log2();
        if !(step.is_narrow() && is_inside && step.log2() < steps[0] - 1.0) {
            step = gap.scaled(-1);
        }
        steps = [steps[1], step.log2()];
        let next = sample(&newer.x + &step)?;
        if next.y.is_negative() != newer.y.is_negative() {
            across = newer.clone();
        }
        older = std::mem::replace(&mut newer, next);
    };
    let mut radius = (newer.y.log2_upper_bound() - slope.log2() + 2.0).max(resolution(&newer.x));
    let mut growth = 4.0;
    while radius < -8.0 {
        let reach = start.integer(1).scaled(radius as i64);
        let (below, above) = (sample(&newer.x - &reach)?, sample(&newer.x + &reach)?);
        if (-&below.y).is_positive() && above.y.is_positive() {
            return Ok(newer.x.widened(radius + 2.0));
        }
        (radius, growth) = (radius + growth, 2.0 * growth);
    }
    Ok(start.unknown())
}
