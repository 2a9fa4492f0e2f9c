//! Gosper's algorithm: the closed form of the partial sums of a term whose ratio to the term before
//! is rational, if they have one of that kind.

use crate::engine::algebra::polynomial::{Fraction, Univariate};
use crate::engine::algebra::{Kernels, identities};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr};
use crate::engine::value::Symbol;

/// A shift between factors, or a degree, beyond this is not followed.
const MAX_DEGREE: i64 = 300;

/// An S with `S(k + 1) - S(k) = term`.
pub fn antidifference(
    term: &Expr,
    k: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let next = Expr::from(k) + 1;
    let ratio = identities::canonical(&(term.at(k, &next) / term), given, cx)?;
    let mut kernels = Kernels::of([&ratio]);
    let variable = kernels.variable(&k.into());
    let ratio = kernels.fraction(&ratio, cx)?;
    if ratio.is_zero()
        || kernels.depending_on(k, ratio.variables()).iter().any(|it| *it != variable)
    {
        return Ok(None);
    }
    let shifted = |polynomial: &Fraction, by: i64| {
        let place = Fraction::variable(variable).add(&malachite::Rational::from(by).into(), cx)?;
        polynomial.substitute(variable, &place, cx)
    };
    let in_k = |it: &Fraction| {
        Ok::<_, crate::engine::error::Error>(
            Univariate::of_fraction(it, variable, cx)?.unwrap_or_default(),
        )
    };
    // The ratio becomes `a(k)/b(k)*c(k + 1)/c(k)`, where a and every shift of b have no common factor.
    let (mut a, mut b) =
        (Fraction::from(ratio.numerator().clone()), Fraction::from(ratio.denominator().clone()));
    let mut c = Fraction::one();
    for shift in shifts(&ratio, variable, cx)? {
        let common = Fraction::from(
            a.numerator().gcd(shifted(&b, shift)?.numerator(), cx)?.primitive_in(variable, cx)?,
        );
        (a, b) = (a.div(&common, cx)?, b.div(&shifted(&common, -shift)?, cx)?);
        for step in 1..=shift {
            c = c.mul(&shifted(&common, -step)?, cx)?;
        }
    }
    let b = shifted(&b, -1)?;
    let (above, below, mut target) = (in_k(&a)?, in_k(&b)?, in_k(&c)?);
    let mut degree = target.degree() as i64 + 1 - above.degree().max(below.degree()) as i64;
    if above.degree() == below.degree() && above.leading() == below.leading() && above.degree() > 0
    {
        let second = |it: &Univariate| it.coefficient(it.degree() - 1);
        let special =
            second(&below).sub(&second(&above), cx)?.div(&above.leading(), cx)?.as_rational();
        degree = degree.max(special.and_then(|it| i64::try_from(&it).ok()).unwrap_or(0));
    }
    if degree > MAX_DEGREE {
        return Ok(None);
    }
    // Solves `a(k)*X(k + 1) - b(k - 1)*X(k) = c(k)`, with one image of each degree.
    let mut images = Vec::<(Univariate, Fraction)>::new();
    let reduce =
        |image: &mut Univariate, source: &mut Fraction, images: &[(Univariate, Fraction)]| {
            while let Some((own, origin)) =
                images.iter().find(|it| !image.is_zero() && it.0.degree() == image.degree())
            {
                let multiple = image.leading().div(&own.leading(), cx)?;
                *image = image.sub(&own.scale(&multiple, cx)?, cx)?;
                *source = source.sub(&origin.mul(&multiple, cx)?, cx)?;
            }
            Ok::<_, crate::engine::error::Error>(())
        };
    for power in 0..=degree {
        let mut source = Fraction::variable(variable).pow(power, cx)?;
        let mut image = in_k(&a.mul(&shifted(&source, 1)?, cx)?.sub(&b.mul(&source, cx)?, cx)?)?;
        reduce(&mut image, &mut source, &images)?;
        images.extend((!image.is_zero()).then_some((image, source)));
    }
    let mut solution = Fraction::zero();
    reduce(&mut target, &mut solution, &images)?;
    if !target.is_zero() || solution.is_zero() {
        return Ok(None);
    }
    let multiple = b.mul(&solution.neg(), cx)?.div(&c, cx)?;
    let rational: Expr = term
        .factors()
        .iter()
        .filter(|it| super::super::shapes::is_rational(it, k))
        .cloned()
        .product();
    let multiple = multiple.mul(&kernels.fraction(&rational, cx)?, cx)?;
    Ok(Some(kernels.factored(&multiple, cx)? * (term / rational)))
}

/// The whole numbers, from 0 up, by which a factor below is shifted from one above.
fn shifts(ratio: &Fraction, variable: usize, cx: &Context) -> Result<Vec<i64>> {
    let centres = |polynomial: &crate::engine::algebra::polynomial::Polynomial| -> Result<Vec<(usize, Fraction)>> {
        let factors = polynomial.factor(cx)?.powers.into_iter().filter(|it| it.0.contains(variable));
        let centre = |(factor, _)| {
            let factor = Univariate::of(&factor, variable)?.monic(cx)?;
            let degree = malachite::Rational::from(factor.degree()).into();
            Ok((factor.degree(), factor.coefficient(factor.degree() - 1).div(&degree, cx)?))
        };
        factors.map(centre).collect()
    };
    let (above, below, mut shifts) =
        (centres(ratio.numerator())?, centres(ratio.denominator())?, Vec::new());
    for (a, b) in
        above.iter().flat_map(|a| below.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 == b.0)
    {
        let shift = a.1.sub(&b.1, cx)?.as_rational().and_then(|it| i64::try_from(&it).ok());
        shifts.extend(shift.filter(|shift| (1..=MAX_DEGREE).contains(shift)));
    }
    shifts.sort_unstable();
    shifts.dedup();
    Ok(shifts)
}
