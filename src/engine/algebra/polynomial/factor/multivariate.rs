//! Factoring in several variables: factor an image in one, and lift it a degree at a time.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Pow};

use super::{Factors, next_subset, univariate};
use crate::engine::algebra::polynomial::dense::Dense;
use crate::engine::algebra::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::context::Context;
use crate::engine::error::Result;

/// An image seldom has more factors than the polynomial, and the best of so many hardly ever.
const IMAGES: usize = 3;

/// A value for each variable but the main one.
type Point = Vec<(usize, Integer)>;

struct Image {
    point: Point,
    factors: Vec<Polynomial>,
}

/// The irreducible factors of a square-free polynomial that is primitive in the main variable.
pub fn factors(polynomial: &Polynomial, main: usize, cx: &Context) -> Result<Vec<Polynomial>> {
    let Image { point, factors: mut images } = best_image(polynomial, main, cx)?;
    let (mut rest, mut found) = (polynomial.clone(), Vec::new());
    let mut size = 1;
    'sizes: while 2 * size <= images.len() {
        let leading = rest.leading_coefficient(main).factor(cx)?;
        let mut subset: Vec<usize> = (0..size).collect();
        loop {
            let image = Polynomial::product(subset.iter().map(|&at| &images[at]), cx)?;
            if let Some(factor) = lift(&rest, &leading, &image, main, &point, cx)?
                && let Some(quotient) = rest.divide(&factor, cx)?
            {
                found.push(factor);
                rest = quotient;
                subset.iter().rev().for_each(|&at| _ = images.remove(at));
                continue 'sizes;
            }
            if !next_subset(&mut subset, images.len()) {
                break;
            }
        }
        size += 1;
    }
    found.push(rest);
    Ok(found)
}

fn at(polynomial: &Polynomial, point: &Point, cx: &Context) -> Result<Polynomial> {
    let put = |rest: Polynomial, (variable, value): &_| rest.evaluate(*variable, value, cx);
    point.iter().try_fold(polynomial.clone(), put)
}

/// Of a few square-free images of full degree, the first with the fewest factors.
fn best_image(polynomial: &Polynomial, main: usize, cx: &Context) -> Result<Image> {
    let leading = polynomial.leading_coefficient(main);
    let others: Vec<_> = polynomial.variables().into_iter().filter(|&it| it != main).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (mut best, mut seen, mut attempt) = (None::<Image>, 0, 0);
    loop {
        attempt += 1;
        // A zero keeps the terms few. A large value tells the leading coefficient's factors apart.
        let mut value = |variable: usize| match leading.contains(variable) {
            true => random.i64(2..200 + attempt),
            false if seen == 0 && random.i64(0..12) >= attempt - 1 => 0,
            false => random.i64(-2 - attempt..=2 + attempt),
        };
        let point: Point = others.iter().map(|&it| (it, value(it).into())).collect();
        let image = at(polynomial, &point, cx)?.primitive();
        if image.degree(main) < polynomial.degree(main)
            || image.square_free_part(main, cx)? != image
        {
            continue;
        }
        let common = image.common_monomial();
        let rest = Dense::of(&image.divide_monomial(&common), main)?;
        let mut factors: Vec<_> =
            univariate::factors(&rest, cx)?.iter().map(|factor| factor.sparse(main)).collect();
        factors.extend((!common.is_one()).then(|| Polynomial::variable(main)));
        seen += 1;
        let image = best.filter(|it| it.factors.len() <= factors.len());
        let image = image.unwrap_or(Image { point, factors });
        if seen == IMAGES || image.factors.len() == 1 {
            return Ok(image);
        }
        best = Some(image);
    }
}

/// A multiple of the leading coefficient of any factor whose image leads with a divisor of `value`.
fn leading_multiple(
    leading: &Factors,
    value: &Integer,
    point: &Point,
    cx: &Context,
) -> Result<Polynomial> {
    let mut multiple = Polynomial::constant(leading.content.clone());
    for (factor, count) in &leading.powers {
        let divisor = at(factor, point, cx)?.leading_integer().clone();
        let mut rest = value.clone();
        for _ in 0..*count {
            if !(&rest).divisible_by(&divisor) {
                break;
            }
            rest = rest.div_exact(&divisor);
            multiple = multiple.mul(factor, cx)?;
        }
    }
    Ok(multiple)
}

/// The only polynomial that could be the factor with this image. Both it and its cofactor are
/// given leading coefficients that are multiples of their own, which makes the lifting unique.
fn lift(
    polynomial: &Polynomial,
    leading: &Factors,
    image: &Polynomial,
    main: usize,
    point: &Point,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let whole = at(polynomial, point, cx)?;
    let images = [image.clone(), whole.primitive().divide_exact(image, cx)?];
    let mut leads = Vec::new();
    for image in &images {
        let value = image.leading_integer() * whole.content();
        leads.push(leading_multiple(leading, &value, point, cx)?);
    }
    let both = leads[0].mul(&leads[1], cx)?;
    let Some(excess) = both.divide(&polynomial.leading_coefficient(main), cx)? else {
        return Ok(None);
    };
    let target = by_degree(&moved(&polynomial.mul(&excess, cx)?, point, 1, cx)?, main);
    let mut pair = Vec::new();
    for (image, lead) in images.iter().zip(&leads) {
        let mut parts =
            by_degree(&moved(lead, point, 1, cx)?.shifted(main, image.degree(main)), main);
        let scaled = image.scale(parts[0].leading_integer());
        let Some(first) =
            scaled.divide(&Polynomial::constant(image.leading_integer().clone()), cx)?
        else {
            return Ok(None);
        };
        parts[0] = first;
        parts.resize(parts.len().max(target.len()), Polynomial::ZERO);
        pair.push(parts);
    }
    let (h, g) = (pair.pop().unwrap_or_default(), pair.pop().unwrap_or_default());
    let Some(factor) = lift_parts(&target, g, h, main, cx)? else {
        return Ok(None);
    };
    moved(&factor, point, -1, cx)?.primitive_in(main, cx).map(Some)
}

/// Corrects `g` and `h` until their product agrees with the target in every degree, and gives `g`.
fn lift_parts(
    target: &[Polynomial],
    mut g: Vec<Polynomial>,
    mut h: Vec<Polynomial>,
    main: usize,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let (modulus, cofactor) = (Univariate::of(&g[0], main)?, Univariate::of(&h[0], main)?);
    let inverse = Univariate::constant(Fraction::one()).divide_modulo(&cofactor, &modulus, cx)?;
    let inverse = inverse.to_fraction(main, cx)?;
    for degree in 1..target.len() {
        let products = (0..=degree).map(|at| g[at].mul(&h[degree - at], cx));
        let error = &target[degree] - &Polynomial::sum(products.collect::<Result<Vec<_>>>()?);
        let scaled = error.mul(inverse.numerator(), cx)?;
        let steps = (scaled.degree(main) + 1).saturating_sub(g[0].degree(main));
        let divisor = inverse.denominator().scale(&g[0].leading_integer().pow(u64::from(steps)));
        let Some(for_g) = scaled.pseudo_remainder(&g[0], main, cx)?.divide(&divisor, cx)? else {
            return Ok(None);
        };
        let Some(for_h) = (&error - &for_g.mul(&h[0], cx)?).divide(&g[0], cx)? else {
            return Ok(None);
        };
        (g[degree], h[degree]) = (&g[degree] + &for_g, &h[degree] + &for_h);
    }
    Ok(Some(Polynomial::sum(g)))
}

/// With the point moved to the origin, or for a negative sign back again.
fn moved(polynomial: &Polynomial, point: &Point, sign: i32, cx: &Context) -> Result<Polynomial> {
    let mut offsets = point.iter().filter(|(_, value)| *value != 0);
    offsets.try_fold(polynomial.clone(), |rest, (variable, value)| {
        let offset = Polynomial::constant(value * Integer::from(sign));
        rest.substitute(*variable, &(&Polynomial::variable(*variable) + &offset), cx)
    })
}

/// The terms, sorted by their total degree in the variables other than the main one.
fn by_degree(polynomial: &Polynomial, main: usize) -> Vec<Polynomial> {
    let mut parts = vec![Polynomial::ZERO];
    for term in polynomial.terms() {
        let degree = (term.0.total_degree() - term.0.exponent(main)) as usize;
        parts.resize(parts.len().max(degree + 1), Polynomial::ZERO);
        parts[degree].terms.push(term.clone());
    }
    parts
}
