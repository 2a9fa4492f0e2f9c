//! The integral over a range: cut into pieces wherever the function is not smooth, and done
//! again with more digits if too many of them cancel.

use super::place::Place;
use super::quadrature::{Piece, Rule};
use super::scale::{RealFunction, bits, digits_for, size_of_sum, without_noise};
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{Budget, Number, Real};

const GUARD_DIGITS: u32 = 8;
/// Digits beyond the working precision that a result must have right.
const MARGIN_DIGITS: u32 = 3;
const MAX_PIECES: usize = 1000;
/// An integral in no more pieces than this is cheap enough to check once more for being zero.
const FEW_PIECES: usize = 4;
/// In a piece so many bits narrower than the range, the nodes are as close as a scan's.
const SCANNED_BITS: f64 = 8.0;

/// The features are exact places at which a scan found that the function must be looked at closely.
pub fn integrate(
    f: RealFunction,
    from: &Place,
    to: &Place,
    features: &[Real],
    digits: u32,
) -> Result<Number> {
    let (mut fine, mut zeros) = (digits + GUARD_DIGITS, 0);
    loop {
        let pieces = cover(f, from, to, features, fine)?;
        let cx = &with_digits(fine + GUARD_DIGITS);
        let mut values = pieces.iter().map(|piece| &piece.value);
        let sum =
            values.try_fold(Number::from(Real::double(0.0)), |sum, value| sum.add(value, cx))?;
        let error = total(&pieces, |piece| piece.mass) - bits(fine) + 2.0;
        let sum = without_noise(&sum, error)?;
        let parts = sum.parts().into_iter().filter(|part| !part.is_zero());
        let smallest = parts.map(Real::log2).fold(sum.size(), f64::min);
        let missing = error - (smallest - bits(digits + MARGIN_DIGITS));
        if !sum.is_zero() {
            if missing <= 0.0 {
                return Ok(sum);
            }
            fine += digits_for(missing)? + 2;
            continue;
        }
        zeros += 1;
        if error == f64::NEG_INFINITY || zeros > 2 || (zeros > 1 && pieces.len() > FEW_PIECES) {
            return Ok(sum);
        }
        fine = 2 * fine + 10;
    }
}

fn total(pieces: &[Piece], measure: fn(&Piece) -> f64) -> f64 {
    let sizes = pieces.iter().map(measure);
    sizes.fold(f64::NEG_INFINITY, size_of_sum)
}

/// Pieces whose errors together lie so many digits below the integral of the absolute value.
fn cover(
    f: RealFunction,
    from: &Place,
    to: &Place,
    features: &[Real],
    digits: u32,
) -> Result<Vec<Piece>> {
    let budget = Budget::new(&with_digits(digits));
    let mut rule = Rule::new(f, digits);
    let mut pieces = vec![rule.apply(from, to, f64::NEG_INFINITY)?];
    let whole = pieces[0].width.log2();
    let mut cuts = features.iter();
    loop {
        let mass = total(&pieces, |piece| piece.mass);
        if total(&pieces, |piece| piece.error) <= mass - bits(digits) {
            // Features come last, as a cut beside a corner or a pole would hide its simple place.
            let Some(cut) = cuts.next() else {
                return Ok(pieces);
            };
            if let Some(index) = wide_piece_around(cut, &pieces, whole, digits)? {
                let piece = pieces.swap_remove(index);
                divide(&mut rule, &piece, cut.clone(), &mut pieces)?;
            }
            continue;
        }
        let by_error = |a: &usize, b: &usize| pieces[*a].error.total_cmp(&pieces[*b].error);
        let worst = pieces.swap_remove((0..pieces.len()).max_by(by_error).unwrap_or(0));
        let cut = cut(&worst, digits)?;
        let trouble = |trouble: &str| -> Result<Error> {
            let near = cut.approximate(&with_digits(digits))?.spelled();
            Ok(Error::failed(format!("near {near} the function {trouble}")))
        };
        if pieces.len() >= MAX_PIECES {
            let error = trouble("has too many swings or corners to reach the precision")?;
            return Err(error.with_hint("try shorter ranges"));
        }
        // A costly function is not followed all the way into a place where its error won't fall.
        let is_hopeless = budget.is_spent()
            && worst.width.log2() < whole - SCANNED_BITS
            && worst.error > mass - SCANNED_BITS;
        if is_hopeless || worst.width.log2() < whole.min(cut.log2()) - bits(digits + GUARD_DIGITS) {
            return Err(trouble(
                "has a singularity, so the integral diverges or can't reach the precision",
            )?);
        }
        divide(&mut rule, &worst, cut, &mut pieces)?;
    }
}

/// Adds the two parts of a piece to the others.
fn divide(rule: &mut Rule, piece: &Piece, cut: Real, others: &mut Vec<Piece>) -> Result<()> {
    let (cut, rest) = (Place::exact(cut), total(others, |piece| piece.mass));
    others.push(rule.apply(&piece.from, &cut, rest)?);
    others.push(rule.apply(&cut, &piece.to, rest)?);
    Ok(())
}

/// The piece in which a place lies too far from both ends to have been seen closely, if any.
fn wide_piece_around(x: &Real, pieces: &[Piece], whole: f64, digits: u32) -> Result<Option<usize>> {
    let cx = &with_digits(digits);
    for (index, piece) in pieces.iter().enumerate() {
        if piece.width.log2() < whole - SCANNED_BITS {
            continue;
        }
        let (before, after) = (x.sub(&piece.from.value(cx)?, cx)?, piece.to.value(cx)?.sub(x, cx)?);
        let is_clear = before.log2().min(after.log2()) > whole - 2.0 * SCANNED_BITS;
        if is_clear && before.is_negative() == after.is_negative() {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The simplest fraction in a piece's middle half. Corners, jumps and singularities tend to lie
/// at simple fractions, and do no harm once they are at an end.
fn cut(piece: &Piece, digits: u32) -> Result<Real> {
    let cx = &with_digits(digits + digits_for(piece.from.log2() - piece.width.log2())?);
    let start = piece.from.value(cx)?.exact(cx)?;
    let at = |share| start.add(&piece.width.exact(cx)?.mul(&Real::from_decimal(share, 2), cx)?, cx);
    Real::simplest_between(&at(25)?, &at(75)?)
}
