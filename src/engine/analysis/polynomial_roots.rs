//! Every root of a polynomial. Repeated roots are set apart exactly; Aberth's iteration finds
//! the others all at once, with more digits until a small disc is proven to hold each.

use std::f64::consts::TAU;

use malachite::Integer;
use num_complex::Complex64;

use super::polynomial::Polynomial;
use super::scale::{bits, digits_for, power_of_two, size_of_sum, without_noise};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer, numerical, working_digits};
use crate::engine::number::{Number, Real, Rounding, unbounded};

/// Sweeps over all the roots at one precision.
const MAX_SWEEPS: usize = 200;

/// The roots of a polynomial with exact coefficients, each as often as it is repeated. Those with
/// rational parts are exact, and so are two that remain beside those. Above the second degree,
/// irrational coefficients are rounded.
pub fn roots(mut polynomial: Polynomial, cx: &Context) -> Result<Vec<Number>> {
    let cx = &unbounded(cx);
    let mut roots = vec![Number::from(0); polynomial.strip_zero_roots()];
    let factors = match polynomial.degree() {
        0 => Vec::new(),
        1 | 2 => vec![polynomial.monic(cx)?],
        _ => polynomial.map(|c, _| c.exact(&finer(cx, GUARD_DIGITS)))?.square_free_factors(cx)?,
    };
    for factor in factors {
        roots.extend(distinct_roots(factor, cx)?);
    }
    Ok(roots)
}

/// The same with no search for repeated roots. Above the second degree there must be none.
pub fn distinct_roots(polynomial: Polynomial, cx: &Context) -> Result<Vec<Number>> {
    let cx = &unbounded(cx);
    let mut monic = polynomial.monic(cx)?;
    let mut roots = vec![Number::from(0); monic.strip_zero_roots()];
    match monic.coefficients() {
        [] | [_] => {}
        [_, constant] => roots.push(constant.neg()),
        [_, linear, constant] => roots.extend(pair(&linear.neg(), constant, cx)?),
        _ => roots.extend(with_last_pair(&monic, simple_roots(&monic, &numerical(cx))?, cx)?),
    }
    Ok(roots)
}

/// The two numbers with this sum and this product.
fn pair(sum: &Number, product: &Number, cx: &Context) -> Result<[Number; 2]> {
    let middle = sum.div(&2.into(), cx)?;
    let offset = middle.mul(&middle, cx)?.sub(product, cx)?.sqrt(cx)?;
    // One of the two would cancel if the root were approximate, so it comes from the product.
    let (above, below) = (middle.add(&offset, cx)?, middle.sub(&offset, cx)?);
    Ok(match above.size() < below.size() {
        _ if offset.is_exact() => [above, below],
        true => [product.div(&below, cx)?, below],
        false => [product.div(&above, cx)?, above],
    })
}

/// Makes the irrational roots exact, if there are only two. No root may be zero.
fn with_last_pair(monic: &Polynomial, roots: Vec<Number>, cx: &Context) -> Result<Vec<Number>> {
    let exact = || roots.iter().filter(|root| root.is_exact());
    if exact().count() + 2 != roots.len() {
        return Ok(roots);
    }
    let coefficients = monic.coefficients();
    let sum = exact().try_fold(coefficients[1].neg(), |sum, root| sum.sub(root, cx))?;
    let constant = coefficients[monic.degree()].clone();
    let product = exact().try_fold(constant, |product, root| product.div(&root.neg(), cx))?;
    Ok(exact().cloned().chain(pair(&sum, &product, cx)?).collect())
}

fn simple_roots(monic: &Polynomial, cx: &Context) -> Result<Vec<Number>> {
    // A rational root times the common denominator is whole, so rounding finds it.
    let denominator = Number::common_denominator(monic.coefficients())?;
    let denominator = Real::from(Integer::from(denominator));
    let goal = bits(working_digits(cx) + 4);
    let sizes = monic.coefficients().iter().map(Number::size);
    // A part this far below its root is taken for zero, as no such coefficients could place it.
    let negligible = 2.0 * goal + 4.0 * (denominator.log2() + sizes.fold(0.0, f64::max));
    let is_real = monic.coefficients().iter().all(|c| c.dimension() == 1);
    let (mut roots, mut extra) = (starting_points(monic, cx)?, GUARD_DIGITS);
    loop {
        let fine = &finer(cx, extra);
        let rounded = monic.map(|coefficient, _| coefficient.approximate(fine))?;
        iterate(&rounded, &mut roots, fine)?;
        let mut settled = Vec::new();
        for (index, root) in roots.iter().enumerate() {
            let Some(radius) = isolating_radius(&rounded, &roots, index, fine)? else {
                break;
            };
            let known = |part: &Real, vanishes: bool| {
                radius < part.log2() - goal || (vanishes && part.log2() <= radius)
            };
            // A disc that meets the real axis holds its root's conjugate too.
            let tiny = radius < root.size() - negligible;
            let [re, im, ..] = root.parts();
            if !known(re, tiny) || !known(im, tiny || is_real) || radius > -denominator.log2() - 3.0
            {
                break;
            }
            let root = without_noise(root, radius)?;
            settled.push(exact_root(monic, &root, radius, &denominator, fine)?.unwrap_or(root));
        }
        if settled.len() == roots.len() {
            return Ok(settled);
        }
        extra = digits_for(bits(extra + fine.settings.precision))?;
    }
}

fn exact_root(
    polynomial: &Polynomial,
    root: &Number,
    radius: f64,
    denominator: &Real,
    cx: &Context,
) -> Result<Option<Number>> {
    let fraction = root.map_parts(|part| {
        let scaled = part.exact(cx)?.mul(denominator, cx)?;
        scaled.whole(Rounding::Nearest, cx)?.div(denominator, cx)
    })?;
    let is_near = fraction.sub(&root.exact(cx)?, cx)?.size() <= radius + 1.0;
    Ok((is_near && polynomial.at(&fraction, cx)?.is_zero()).then_some(fraction))
}

/// Points on circles whose radii come from the upper hull of the coefficients' sizes, which
/// tells how many roots there are of each size.
fn starting_points(polynomial: &Polynomial, cx: &Context) -> Result<Vec<Number>> {
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let sizes = polynomial.coefficients().iter().map(Number::size).enumerate();
    for corner in sizes.filter(|(_, size)| size.is_finite()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, corner) + 0.01) {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut points = Vec::new();
    for edge in hull.windows(2) {
        let (size, count) = (slope(edge[0], edge[1]), edge[1].0 - edge[0].0);
        let scale = Number::from(power_of_two(size)?);
        for index in 0..count {
            // The offset keeps the points off the real axis, which they could never leave.
            let angle = TAU * index as f64 / count as f64 + 0.7 + 0.37 * edge[0].0 as f64;
            let point = Complex64::from_polar((size - size.floor()).exp2(), angle);
            points.push(scale.mul(&point.into(), cx)?);
        }
    }
    Ok(points)
}

/// Moves each root until the polynomial's value there is lost in its rounding.
fn iterate(polynomial: &Polynomial, roots: &mut [Number], cx: &Context) -> Result<()> {
    let derivative = polynomial.derivative(cx)?;
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..MAX_SWEEPS {
        for index in std::mem::take(&mut moving) {
            let root = &roots[index];
            let value = polynomial.at(root, cx)?;
            if value.size() <= rounding(polynomial, root, cx) {
                continue;
            }
            let mut pull = derivative.at(root, cx)?.div(&value, cx)?;
            for other in roots.iter().filter(|other| !other.equals(root)) {
                pull = pull.sub(&root.sub(other, cx)?.recip(cx)?, cx)?;
            }
            if !pull.is_zero() {
                roots[index] = root.sub(&pull.recip(cx)?, cx)?;
            }
            moving.push(index);
        }
    }
    Ok(())
}

/// The size of the modulus, where `size` is that of the larger part.
fn modulus(z: &Number) -> f64 {
    let [re, im, ..] = z.parts();
    size_of_sum(2.0 * re.log2(), 2.0 * im.log2()) / 2.0
}

/// A bound on the error in the polynomial's value. The guard bits cover the count of operations.
fn rounding(polynomial: &Polynomial, z: &Number, cx: &Context) -> f64 {
    let (sizes, z) = (polynomial.coefficients().iter().map(Number::size), modulus(z));
    let terms = sizes.fold(f64::NEG_INFINITY, |sum, size| size_of_sum(sum + z, size));
    terms - bits(cx.settings.precision)
}

/// The size of a disc about a root that holds one true root, if it is far from the others. The
/// radius is the degree times the value, over the product of the distances to the other roots.
fn isolating_radius(
    monic: &Polynomial,
    roots: &[Number],
    index: usize,
    cx: &Context,
) -> Result<Option<f64>> {
    let root = &roots[index];
    let value = size_of_sum(modulus(&monic.at(root, cx)?), rounding(monic, root, cx));
    let (mut radius, mut nearest) = (value + (roots.len() as f64).log2(), f64::INFINITY);
    for other in roots[..index].iter().chain(&roots[index + 1..]) {
        let distance = modulus(&root.sub(other, cx)?);
        (radius, nearest) = (radius - distance, nearest.min(distance));
    }
    Ok((radius < nearest - 3.0).then_some(radius))
}
