//! Sums of long series with rational terms, by binary splitting.

use std::ops::Range;

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Float, Natural, Rational};

use super::ball::Ball;
use crate::engine::error::Result;
use crate::engine::number::base::{parallel, work};

/// `t1 + t1 t2 + t1 t2 t3 + ...` is `sum / below`, and its last term is `above / below`.
struct Partial {
    sum: Natural,
    above: Natural,
    below: Natural,
}

fn split(
    range: Range<u64>,
    ratio: &impl Fn(u64) -> (Natural, Natural),
    poll: &impl Fn() -> Result<()>,
    is_last: bool,
) -> Result<Partial> {
    let length = range.end - range.start;
    if length == 1 {
        let (above, below) = ratio(range.start);
        let sum = above.clone();
        return Ok(Partial { sum, above, below });
    }
    let middle = range.start + length / 2;
    let left = split(range.start..middle, ratio, poll, false)?;
    let right = split(middle..range.end, ratio, poll, is_last)?;
    let bits = left.below.significant_bits();
    work::charge(4.0 * (50.0 + work::of_product(bits, bits)));
    if length > 256 {
        poll()?;
    }
    Ok(Partial {
        sum: left.sum * &right.below + right.sum * &left.above,
        // Nothing follows the last range, so nothing needs its product.
        above: if is_last { left.above } else { left.above * right.above },
        below: left.below * right.below,
    })
}

/// One plus so many terms, each of which is the one before times `ratio` of its index from 1.
pub fn sum(
    terms: u64,
    bits: u64,
    ratio: impl Fn(u64) -> (Natural, Natural),
    poll: impl Fn() -> Result<()>,
) -> Result<Ball> {
    let Partial { sum, below, .. } = split(1..terms + 2, &ratio, &poll, true)?;
    let ball = |value| Ball::rounded(Float::from_natural_prec(value, bits), bits);
    Ok(&ball(sum + &below) / &ball(below))
}

/// `atanh(1/n)`.
fn inverse_atanh(n: u64, bits: u64) -> Result<Ball> {
    let terms = (bits as f64 / (2.0 * (n as f64).log2())) as u64 + 1;
    let ratio = |k: u64| ((2 * k - 1).into(), ((2 * k + 1) * n * n).into());
    let sum = sum(terms, bits, ratio, || Ok(()))?.widened(-(bits as f64));
    Ok(&sum / &sum.integer(n as i64))
}

/// The logarithms of 2, 3, 5 and 7 are these multiples of `atanh(1/n)` for the n below.
const MULTIPLES: [(u64, [i64; 4]); 4] = [
    (2, [144, 54, -38, 62]),
    (3, [228, 86, -60, 98]),
    (5, [334, 126, -88, 144]),
    (7, [404, 152, -106, 174]),
];
const RECIPROCALS: [u64; 4] = [251, 449, 4801, 8749];

/// The logarithm of a short positive fraction with no prime factor above 7. At thousands of digits
/// this is several times as quick as the general method.
pub fn smooth_ln(value: &Rational, bits: u64) -> Option<Ball> {
    let mut weights = [0; 4];
    for (part, sign) in [(value.numerator_ref(), 1), (value.denominator_ref(), -1)] {
        let mut rest = u64::try_from(part).ok()?;
        for (prime, multiples) in MULTIPLES {
            while rest % prime == 0 {
                rest /= prime;
                (0..4).for_each(|index| weights[index] += sign * multiples[index]);
            }
        }
        if rest != 1 {
            return None;
        }
    }
    let pair = |indices: [usize; 2]| {
        let [first, second] = indices.map(|index| {
            let series = inverse_atanh(RECIPROCALS[index], bits).ok()?;
            Some(&series * &series.integer(weights[index]))
        });
        Some(&first? + &second?)
    };
    let (outer, inner) = parallel::join(|| pair([0, 3]), || pair([1, 2]));
    Some(&outer? + &inner?)
}
