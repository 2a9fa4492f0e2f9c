//! Stirling's series for the logarithm of the gamma function, in balls.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::{Float, Natural};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::base::work;

/// Up to so many halves, gamma is quicker as a product.
const MAX_HALVES: i64 = 200;

/// Gamma where the real part is not negative.
pub fn gamma(z: &ComplexBall, cx: &Context) -> Result<ComplexBall> {
    let (logarithm, divisor) = series(z, cx)?;
    Ok(logarithm.exp()?.div(&divisor))
}

/// The logarithm of gamma, of a positive number.
pub fn ln_gamma(x: &Ball, cx: &Context) -> Result<Ball> {
    let halves = x.scaled(1).as_small_integer().filter(|&halves| halves <= MAX_HALVES);
    let Some(halves) = halves else {
        let (logarithm, divisor) = series(&x.clone().into(), cx)?;
        return Ok(&logarithm.re - &divisor.re.ln());
    };
    let first = if halves % 2 == 0 { x.integer(1) } else { Ball::pi(x.bits).sqrt() };
    let factors = (1..halves - 1).rev().step_by(2).map(|halves| x.integer(halves).scaled(-1));
    Ok(factors.fold(first, |product, factor| &product * &factor).ln())
}

/// The logarithm of gamma at a place far enough right for the series to converge, and the factor by
/// which gamma has grown on the way there.
fn series(z: &ComplexBall, cx: &Context) -> Result<(ComplexBall, ComplexBall)> {
    let bits = z.re.bits;
    let near = (bits / 4 + 8) as i64;
    let far_enough = z.re.log2().max(z.im.log2()) > (near as f64).log2() + 1.0;
    let steps = if far_enough { 0 } else { near };
    let w = z.plus(steps);
    let ln_tau = Ball::pi(bits).scaled(1).ln();
    let half = w.re.integer(1).scaled(-1);
    let less_half = ComplexBall::new(&w.re - &half, w.im.clone());
    let mut sum = less_half.mul(&w.ln()).add(&w.neg()).add(&ln_tau.scaled(-1).into());
    let mut power = w.recip();
    let step = power.mul(&power);
    let mut tangents = Tangents::default();
    for k in 1.. {
        cx.poll()?;
        // B(2k) / (2k (2k - 1)) is ±T(k) / ((2k - 1) 4^k (4^k - 1)).
        let tangent = Ball::rounded(Float::from_natural_prec_ref(tangents.advance(), bits), bits);
        let divisor = &(&half.scaled(2 * k + 1) - &half.integer(1)) * &half.integer(2 * k - 1);
        let coefficient = (&tangent / &divisor).scaled(-2 * k);
        let term = power.map(|part| part * &coefficient);
        // In the right half-plane, the rest is at most 2^k times the first term left out.
        let rest = term.re.log2_upper_bound().max(term.im.log2_upper_bound()) + k as f64 + 1.0;
        if rest < -(bits as f64) || !rest.is_finite() || k > near {
            // Near the real axis the imaginary part's rest shrinks with the angle.
            let tilt = (w.im.log2_upper_bound() - w.re.log2() + (2.0 * k as f64).log2()).min(0.0);
            let im = if w.im.is_zero() { sum.im } else { sum.im.widened(rest + tilt) };
            sum = ComplexBall::new(sum.re.widened(rest), im);
            break;
        }
        sum = sum.add(&if k % 2 == 1 { term } else { term.neg() });
        power = power.mul(&step);
    }
    Ok((sum, rising(z, 0, steps, cx)?))
}

/// The product of `z + k` for k from `start` up to `end`. Halving keeps the error bound tight.
fn rising(z: &ComplexBall, start: i64, end: i64, cx: &Context) -> Result<ComplexBall> {
    Ok(match end - start {
        0 => z.re.integer(1).into(),
        1 => z.plus(start),
        length => {
            cx.poll()?;
            let middle = start + length / 2;
            rising(z, start, middle, cx)?.mul(&rising(z, middle, end, cx)?)
        }
    })
}

/// The tangent numbers 1, 2, 16, 272, ..., a column of Brent and Harvey's table at a time.
#[derive(Default)]
pub struct Tangents {
    column: Vec<Natural>,
}

impl Tangents {
    pub fn advance(&mut self) -> &Natural {
        let length = self.column.len();
        let words = self.column.last().map_or(0, Natural::limb_count);
        work::charge(length as f64 * (60.0 + 2.5 * words as f64));
        let mut above = &Natural::from(0u32);
        for (row, entry) in self.column.iter_mut().enumerate() {
            let distance = (length - row) as u64;
            *entry *= Natural::from(distance);
            entry.add_mul_assign(above, Natural::from(distance + 2));
            above = entry;
        }
        let last = if length == 0 { 1u32.into() } else { above << 1u32 };
        self.column.push(last);
        &self.column[length]
    }
}
