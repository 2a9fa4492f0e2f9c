//! Isolating the real roots of a polynomial, by Descartes' rule of signs and bisection.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::dense::Dense;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// Either one root lies strictly between the ends, or the ends are equal and are the root.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bracket {
    pub low: Rational,
    pub high: Rational,
}

impl Bracket {
    /// Halves it until its width is so many bits below its ends. The polynomial must be the one
    /// that it came from, and have no rational root.
    pub fn narrow(&mut self, polynomial: &Dense, bits: u64, cx: &Context) -> Result<()> {
        let below = polynomial.sign_at(&self.low, cx)?;
        while (&self.high - &self.low) << bits > (&self.low).abs().min((&self.high).abs()) {
            let middle = (&self.low + &self.high) >> 1u32;
            let is_below = polynomial.sign_at(&middle, cx)? == below;
            *(if is_below { &mut self.low } else { &mut self.high }) = middle;
        }
        Ok(())
    }
}

/// A bracket for each real root of a square-free polynomial, rising. An end of one may be another
/// root only if the polynomial has a rational root.
pub fn isolate_real_roots(polynomial: &Dense, cx: &Context) -> Result<Vec<Bracket>> {
    let mirrored = polynomial.map(|power, c| if power % 2 == 1 { -c } else { c.clone() });
    let negative = positive_roots(&mirrored, cx)?.into_iter();
    let mut brackets: Vec<_> =
        negative.map(|it| Bracket { low: -it.high, high: -it.low }).collect();
    if polynomial.degree() > 0 && *polynomial.coefficient(0) == 0 {
        brackets.push(Bracket { low: Rational::ZERO, high: Rational::ZERO });
    }
    brackets.extend(positive_roots(polynomial, cx)?);
    brackets.sort();
    Ok(brackets)
}

fn positive_roots(polynomial: &Dense, cx: &Context) -> Result<Vec<Bracket>> {
    let scale = polynomial.log2_root_bound().ceil().max(0.0) as u64;
    let bound = Rational::ONE << scale;
    match sign_changes(polynomial.coefficients()) {
        0 => return Ok(Vec::new()),
        1 => return Ok(vec![Bracket { low: Rational::ZERO, high: bound }]),
        _ => {}
    }
    // Each piece of the range comes with the polynomial that has those roots between 0 and 1.
    let whole = polynomial.map(|power, c| c << (scale * power as u64));
    let (mut pending, mut brackets) = (vec![(Rational::ZERO, bound, whole)], Vec::new());
    while let Some((low, width, piece)) = pending.pop() {
        let reversed = piece.coefficients().iter().rev().cloned().collect();
        match sign_changes(&shifted_by_one(reversed, cx)?) {
            0 => {}
            1 => brackets.push(Bracket { high: &low + width, low }),
            _ => {
                let left = halved(&piece);
                let right = Dense::new(shifted_by_one(left.coefficients().to_vec(), cx)?);
                let half = width >> 1u32;
                let middle = &low + &half;
                if *right.coefficient(0) == 0 {
                    brackets.push(Bracket { low: middle.clone(), high: middle.clone() });
                }
                pending.extend([(middle, half.clone(), right), (low, half, left)]);
            }
        }
    }
    Ok(brackets)
}

/// A multiple of p(x/2), with the twos that its coefficients share taken out.
fn halved(piece: &Dense) -> Dense {
    let degree = piece.degree();
    let scaled = piece.map(|power, c| c << (degree - power) as u64);
    let twos = scaled.coefficients().iter().filter_map(Integer::trailing_zeros).min().unwrap_or(0);
    scaled.map(|_, c| c >> twos)
}

/// The coefficients of p(x + 1).
fn shifted_by_one(mut coefficients: Vec<Integer>, cx: &Context) -> Result<Vec<Integer>> {
    for done in 0..coefficients.len() {
        cx.poll()?;
        for index in (done + 1..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(index);
            lower[index - 1] += &upper[0];
        }
    }
    Ok(coefficients)
}

fn sign_changes(coefficients: &[Integer]) -> usize {
    let signs: Vec<bool> = coefficients.iter().filter(|c| **c != 0).map(|c| *c < 0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
