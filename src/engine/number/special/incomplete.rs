//! The regularised incomplete gamma and beta functions, in balls.
//!
//! They give logarithms, which no tail is too thin for. Each has a power series, and a recurrence
//! that serves where that would be slow. Both have a simple bound on their rest.

use super::stirling::ln_gamma;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::double_double::with_fma;
use crate::engine::number::base::work;
use crate::engine::number::exact::FineEstimate;

/// Past these odds the power series of the beta function converges too slowly.
const MAX_ODDS: f64 = 3.0;
/// The first try at a sign has so many bits, and later ones more than pairs of doubles can give.
pub const MAX_PAIRED_BITS: u64 = 96;

/// The tails of the gamma distribution of one shape.
pub struct Gamma {
    pub shape: Ball,
    ln_whole: Ball,
}

impl Gamma {
    pub fn new(shape: &Ball, cx: &Context) -> Result<Self> {
        Ok(Self { shape: shape.clone(), ln_whole: ln_gamma(shape, cx)? })
    }

    pub fn with_bits(&self, bits: u64) -> Self {
        Self { shape: self.shape.with_bits(bits), ln_whole: self.ln_whole.with_bits(bits) }
    }

    /// The logarithm of the density, by the logarithm of x.
    pub fn ln_density(&self, x: &Ball) -> Ball {
        &(&(&self.shape * &x.ln()) - x) - &self.ln_whole
    }

    /// The logarithm of the share that lies below x, or above it.
    pub fn ln_tail(&self, x: &Ball, is_lower: bool, cx: &Context) -> Result<Ball> {
        let (a, zero, one) = (&self.shape, x.integer(0), x.integer(1));
        let front = self.ln_density(x);
        let recurrence = Series { above: [a - &one, -&one], below: [x.clone(), zero.clone()] };
        let sum = if (a - x).is_negative() { recurrence.sum(cx)? } else { None };
        let (ln_share, is_of_lower) = match sum {
            Some(sum) => (&front + &(&sum / x).ln(), false),
            None => {
                let series = Series { above: [x.clone(), zero], below: [a + &one, one] };
                let sum = series.sum(cx)?.unwrap_or_else(|| x.unknown());
                (&front + &(&sum / a).ln(), true)
            }
        };
        Ok(if is_lower == is_of_lower { ln_share } else { ln_complement(&ln_share) })
    }
}

/// The tails of one beta distribution. A place x is given by its odds, x / (1 - x), which keep their
/// digits near both ends.
pub struct Beta {
    pub a: Ball,
    pub b: Ball,
    ln_whole: Ball,
}

impl Beta {
    pub fn new(a: &Ball, b: &Ball, cx: &Context) -> Result<Self> {
        let ln_whole = &(&ln_gamma(a, cx)? + &ln_gamma(b, cx)?) - &ln_gamma(&(a + b), cx)?;
        Ok(Self { a: a.clone(), b: b.clone(), ln_whole })
    }

    pub fn with_bits(&self, bits: u64) -> Self {
        let [a, b, ln_whole] = [&self.a, &self.b, &self.ln_whole].map(|ball| ball.with_bits(bits));
        Self { a, b, ln_whole }
    }

    /// The logarithm of the density, by the logarithm of the odds.
    pub fn ln_density(&self, odds: &Ball) -> Ball {
        let mirrored = &odds.integer(1) / odds;
        -&(&(&(&self.a * &mirrored.ln_1p()) + &(&self.b * &odds.ln_1p())) + &self.ln_whole)
    }

    /// The logarithm of the share that lies below a place.
    pub fn ln_lower(&self, odds: &Ball, cx: &Context) -> Result<Ball> {
        let one = odds.integer(1);
        let (a, b, mirrored) = (&self.a, &self.b, &one / odds);
        let front = self.ln_density(odds);
        let is_below_middle = (&(odds * &(b + &one)) - &(a + &one)).is_negative();
        let (a, b, odds, mirrored) =
            if is_below_middle { (a, b, odds, &mirrored) } else { (b, a, &mirrored, odds) };
        let power_series = |a: &Ball, b: &Ball, odds: &Ball| -> Result<Ball> {
            let x = odds / &(odds + &one);
            let series = Series { above: [&(a + b) * &x, x], below: [a + &one, one.clone()] };
            Ok(&front + &(&series.sum(cx)?.unwrap_or_else(|| a.unknown()) / a).ln())
        };
        let above = [&(b - &one) * odds, -odds];
        let recurrence = Series { above, below: [a + &one, one.clone()] };
        let (ln_share, is_of_lower) = if odds.to_f64() <= MAX_ODDS {
            (power_series(a, b, odds)?, is_below_middle)
        } else if let Some(sum) = recurrence.sum(cx)? {
            (&front + &(&(&sum * &(odds + &one)) / a).ln(), is_below_middle)
        } else {
            (power_series(b, a, mirrored)?, !is_below_middle)
        };
        Ok(if is_of_lower { ln_share } else { ln_complement(&ln_share) })
    }
}

fn ln_complement(ln_share: &Ball) -> Ball {
    let rest = &ln_share.integer(1) - &ln_share.exp();
    if rest.is_positive() { rest.ln() } else { rest.unknown() }
}

/// 1 + r0 + r0 r1 + ..., where the ratio rk is `above[0] + k above[1]` over the same of `below`.
///
/// In all four uses, the rest from a term on is at most that of a geometric series with the greatest
/// ratio to come, or with the ratio 0 once the signs alternate.
struct Series {
    above: [Ball; 2],
    below: [Ball; 2],
}

impl Series {
    /// `None` if the terms start to grow before they give half the bits. The other way to the result
    /// then loses less than half.
    fn sum(&self, cx: &Context) -> Result<Option<Ball>> {
        let Some((count, slack)) = self.plan()? else {
            return Ok(None);
        };
        if let Some(sum) = self.sum_in_doubles(count, slack) {
            return cx.poll().map(|()| Some(sum));
        }
        let ([mut above, rise], [mut below, run]) =
            (self.above.clone().map(Ball::shortened), self.below.clone().map(Ball::shortened));
        let (mut sum, mut term) = (above.integer(0), above.integer(1));
        for _ in 0..count {
            cx.poll()?;
            sum = &sum + &term;
            term = &(&term * &above) / &below;
            for (part, step) in [(&mut above, &rise), (&mut below, &run)] {
                if !step.is_zero() {
                    *part = (&*part + step).shortened();
                }
            }
        }
        Ok(Some(sum.widened(term.log2_upper_bound() + slack)))
    }

    /// The same in pairs of doubles, which is fifty times as quick, if those hold enough bits.
    fn sum_in_doubles(&self, count: usize, slack: f64) -> Option<Ball> {
        let bits = Some(self.above[0].bits).filter(|&bits| bits <= MAX_PAIRED_BITS)?;
        let [[above, rise], [below, run]] =
            [&self.above, &self.below].map(|pair| pair.each_ref().map(FineEstimate::of_ball));
        work::charge(30.0 * count as f64);
        let (sum, term) = with_fma(
            #[inline(always)]
            || {
                let (mut sum, mut term) = (FineEstimate::from(0.0), FineEstimate::ONE);
                for index in (0..count).map(|index| FineEstimate::from(index as f64)) {
                    sum = sum + term;
                    term = term * ((above + rise * index) / (below + run * index));
                }
                (sum, term)
            },
        );
        let rest = term.upper_bound().log2() + slack;
        (sum.is_within(1e-20) && rest.is_finite()).then(|| sum.to_ball(bits).widened(rest))
    }

    /// Runs through the terms in doubles. Gives their count, and the binary logarithm of how much the
    /// rest may exceed the next.
    fn plan(&self) -> Result<Option<(usize, f64)>> {
        let bits = self.above[0].bits as f64;
        let scale = self.below[0].log2() as i64;
        let [[above, rise], [below, run]] = [&self.above, &self.below]
            .map(|pair| pair.each_ref().map(|part| part.scaled(-scale).to_f64()));
        let last_ratio = if run > 0.0 { rise / run } else { 0.0 };
        let (mut size, mut peak) = (0.0, 0.0_f64);
        for count in 0..=limits::TERMS.max {
            let ratio = (above + count as f64 * rise) / (below + count as f64 * run);
            let slack = 1.0 - (1.0 - ratio.max(last_ratio).max(0.0)).log2();
            if size + slack < peak - bits {
                return Ok(Some((count, slack)));
            }
            if ratio <= -1.0 || ratio.is_nan() {
                return Ok((size < peak - bits / 2.0).then_some((count, slack)));
            }
            work::charge(20.0);
            size += ratio.abs().max(f64::MIN_POSITIVE).log2();
            peak = peak.max(size);
        }
        Err(limits::TERMS.exceeded().with_hint("at this size the normal distribution comes close"))
    }
}
