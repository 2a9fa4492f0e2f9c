//! The logarithms and arctangents in the integral of a fraction with an irreducible denominator.
//!
//! Lazard, Rioboo and Trager's method finds them with no roots of the denominator when its residues
//! are rational or quadratic, and Rioboo's gives the arctangents without jumps. Otherwise each root
//! gives one.

use num_complex::Complex64;

use super::rational::{Ring, number};
use super::{Outcome, Search};
use crate::engine::algebra::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::algebra::solve::{Answer, Field, solve_equation};
use crate::engine::algebra::{self, expand};
use crate::engine::calculus::shapes::shortest;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::Function::{Atan, Cbrt, Cos, Sign, Sin};
use crate::engine::number::Real;

/// A denominator is tried as a factor of binomials up to this degree.
const MAX_CIRCLE: i64 = 36;

/// A root's real part, and its imaginary part if it is one of a complex pair.
type Root = (Expr, Option<Expr>);

pub(super) fn of_simple_fraction(
    search: &mut Search,
    ring: &mut Ring,
    numerator: &Univariate,
    denominator: &Polynomial,
) -> Outcome {
    let cx = search.cx;
    let (base, below) = (ring.univariate(denominator)?, ring.kernels.sum(denominator, cx)?);
    let slope = base.derivative(cx)?;
    let (share, rest) = numerator.div_rem(&slope, cx)?;
    let logarithm = ring.expression(&share)? * below.ln();
    if rest.is_zero() {
        return Ok(Some(logarithm));
    }
    if let [c, b, a] = &ring.coefficients(&base)?[..] {
        let result = over_quadratic(search, [a, b, c], &ring.x.into())?;
        return Ok(Some(logarithm + result.distribute(&ring.expression(&rest)?)));
    }
    if let Some(result) = by_residues(search, ring, &rest, denominator)? {
        return Ok(Some(logarithm + result));
    }
    // The residue at each root is this polynomial's value there.
    let residue = ring.coefficients(&numerator.divide_modulo(&slope, &base, cx)?)?;
    let Some(roots) = roots(search, &ring.coefficients(&base)?, &below, ring)? else {
        return Ok(None);
    };
    let mut terms = Vec::new();
    for (re, im) in roots {
        let (mut real, mut imaginary) = (Expr::int(0), Expr::int(0));
        let height = im.clone().unwrap_or(0.into());
        for coefficient in residue.iter().rev() {
            let next = &real * &re - &imaginary * &height + coefficient;
            imaginary = worked_out(&(real * &height + imaginary * &re), search)?;
            real = worked_out(&next, search)?;
        }
        let (x, short) = (Expr::from(ring.x), |it: Expr| worked_out(&it, search));
        terms.push(match im {
            None => real * (x - short(re)?).ln(),
            Some(im) => {
                let square =
                    x.powi(2) - short(&re * 2)?.distribute(&x) + short(re.powi(2) + im.powi(2))?;
                let angle = short(im.recip())?.distribute(&x) - short(&re / &im)?;
                real * square.ln()
                    - short(imaginary * 2)? * shortest(angle, [(x - short(re)?) / im]).call(Atan)
            }
        });
    }
    Ok(Some(Expr::sum(terms)))
}

/// A constant in a short form. One with no formula becomes a single literal.
fn worked_out(constant: &Expr, search: &Search) -> Result<Expr> {
    if !constant.has_symbols() && constant.contains(|it| matches!(it.head(), Head::Literal(_))) {
        let value = constant.evaluate(&[], search.cx)?;
        let rational =
            value.real()?.simplified(search.cx)?.to_rational().filter(|_| value.is_exact());
        let sign = if value.real()?.is_negative() { -1 } else { 1 };
        let size = Expr::leaf(Head::Literal(value.real()?.abs().into()));
        return Ok(rational.map_or_else(|| size * sign, Expr::number));
    }
    let expanded = expand(constant, search.cx)?;
    algebra::identities::as_multiple_angles(&expanded, search.cx)
}

/// The integral of one over `a*x^2 + b*x + c`.
fn over_quadratic(search: &mut Search, [a, b, c]: [&Expr; 3], x: &Expr) -> Result<Expr> {
    let cx = search.cx;
    let (discriminant, slope) = (expand(&(b.powi(2) - a * c * 4), cx)?, a * x * 2 + b);
    if !search.is_positive(&discriminant.opposite())? {
        let root = search.signed_root(&discriminant)?;
        let logarithm = |u: Expr| {
            Ok::<_, Error>(
                algebra::factor(&u, cx)?
                    .factors()
                    .iter()
                    .filter(|it| it.as_power().0.terms().len() > 1)
                    .cloned()
                    .product::<Expr>()
                    .ln(),
            )
        };
        return Ok(
            (logarithm(&slope - &root)? - logarithm(slope + &root)?).distribute(&root.recip())
        );
    }
    let root = search.signed_root(&discriminant.opposite())?;
    Ok((algebra::factor(&slope, cx)? / &root).call(Atan) * 2 / root)
}

/// Where the residues are the two roots of one quadratic.
fn by_residues(
    search: &mut Search,
    ring: &mut Ring,
    numerator: &Univariate,
    denominator: &Polynomial,
) -> Outcome {
    let (cx, variable) = (search.cx, ring.variable);
    let z = ring.kernels.variable(&search.new_variable().into());
    let scaled_slope =
        Fraction::from(denominator.derivative(variable)).mul(&Fraction::variable(z), cx)?;
    let pencil = numerator.to_fraction(variable, cx)?.sub(&scaled_slope, cx)?;
    let resultant = denominator.resultant(pencil.numerator(), variable, cx)?;
    let minimal = resultant.square_free_part(z, cx)?;
    let half = denominator.degree(variable) / 2;
    let sequence = denominator.subresultants(pencil.numerator(), variable, cx)?;
    let common = sequence.iter().find(|it| it.degree(variable) == half);
    let Some(common) = common.filter(|_| minimal.degree(z) == 2) else { return Ok(None) };
    // With `z = centre + w` and `w^2 = square`, the common factor is `even + w*odd`.
    let minimal = Univariate::of(&minimal, z)?.monic(cx)?;
    let centre = minimal.coefficient(1).div(&number(-2), cx)?;
    let square = centre.mul(&centre, cx)?.sub(&minimal.coefficient(0), cx)?;
    let common = common.primitive_in(variable, cx)?;
    let lead = Univariate::of(&common.leading_coefficient(variable), z)?;
    let monic = Univariate::constant(Fraction::one()).divide_modulo(&lead, &minimal, cx)?;
    let common = Univariate::of(&common, z)?.mul(&monic, cx)?.div_rem(&minimal, cx)?.1;
    let even = common.coefficient(0).add(&common.coefficient(1).mul(&centre, cx)?, cx)?;
    let in_x = |fraction: &Fraction| Univariate::of_fraction(fraction, variable, cx);
    let (Some(mut a), Some(mut b)) = (in_x(&even)?, in_x(&common.coefficient(1))?) else {
        return Ok(None);
    };
    let (centre, square_value) = (ring.factored(&centre)?, ring.factored(&square)?);
    let mut result = centre * ring.kernels.sum(denominator, cx)?.ln();
    if search.is_positive(&square_value)? {
        let (w, a, b) =
            (search.signed_root(&square_value)?, ring.expression(&a)?, ring.expression(&b)?);
        let shift = b.distribute(&w);
        return Ok(Some(result + &w * (&a + &shift).ln() - w * (a - shift).ln()));
    }
    // The angle of `a + i*w*b` as a sum of arctangents of polynomials.
    let (w, square) = (search.signed_root(&-square_value)?, square.neg());
    loop {
        let (quotient, rest) = a.div_rem(&b, cx)?;
        let arctangent = |ring: &mut Ring, top: &Univariate| {
            Ok::<_, Error>(ring.expression(top)?.distribute(&w.recip()).call(Atan) * &w * 2)
        };
        if rest.is_zero() {
            return Ok(Some(result + arctangent(ring, &quotient)?));
        }
        let (gcd, d) = b.half_extended_gcd(&a, cx)?;
        let c = b.mul(&d, cx)?.sub(&gcd, cx)?.div_rem(&a, cx)?.0;
        let top = a.mul(&d, cx)?.add(&b.mul(&c, cx)?.scale(&square, cx)?, cx)?;
        result = result + arctangent(ring, &top.div_rem(&gcd, cx)?.0)?;
        if c.is_zero() {
            return Ok(Some(result));
        }
        (a, b) = (d, c);
    }
}

/// The roots of an irreducible polynomial, whose constant comes first.
fn roots(
    search: &mut Search,
    coefficients: &[Expr],
    polynomial: &Expr,
    ring: &Ring,
) -> Result<Option<Vec<Root>>> {
    let (degree, cx) = (coefficients.len() as i64 - 1, search.cx);
    let monic: Vec<_> = coefficients.iter().map(|it| it / &coefficients[degree as usize]).collect();
    if monic[1..degree as usize].iter().all(Expr::is_zero) {
        return of_binomial(search, degree, &-&monic[0]).map(Some);
    }
    if let [c, first, b, third, _] = &monic[..]
        && first.is_zero()
        && third.is_zero()
    {
        let discriminant = expand(&(b.powi(2) - c * 4), cx)?;
        if !search.is_positive(&discriminant)? {
            let size = search.root(c)?;
            let re = search.signed_root(&(&size / 2 - b / 4))?;
            let im = search.signed_root(&(size / 2 + b / 4))?;
            return Ok(Some(vec![(re.opposite(), Some(im.clone())), (re, Some(im))]));
        }
        let (root, mut roots) = (search.signed_root(&discriminant)?, Vec::new());
        for square in [(&root - b) / 2, (-&root - b) / 2] {
            roots.extend(of_binomial(search, 2, &square)?);
        }
        return Ok(Some(roots));
    }
    if let Some(roots) = on_a_circle(search, &monic)? {
        return Ok(Some(roots));
    }
    if polynomial.symbols() != [ring.x] {
        return Ok(None);
    }
    let solved = solve_equation(polynomial, ring.x, Field::Complex, &Conditions::default(), cx)?;
    let Answer::Solutions(solutions) = solved.answer else { return Ok(None) };
    let mut roots = Vec::new();
    for solution in solutions {
        let root = solution.values[0].to_number(cx)?;
        let part = |part: &Real| match part.is_exact() {
            true => Expr::of_real(part, cx),
            false => Ok(Expr::leaf(Head::Literal(part.clone().into()))),
        };
        let [re, im, ..] = root.parts();
        if !im.is_negative() {
            roots.push((part(re)?, im.is_positive().then(|| part(im)).transpose()?));
        }
    }
    Ok(Some(roots))
}

/// The roots of a monic factor of `x^n - r^n`, as some of that binomial's.
fn on_a_circle(search: &mut Search, monic: &[Expr]) -> Result<Option<Vec<Root>>> {
    let (degree, cx) = (monic.len() - 1, search.cx);
    let is_term = |it: &Expr| !it.contains(|part| part.terms().len() > 1);
    if !monic.iter().all(is_term) {
        return Ok(None);
    }
    // Each turn multiplies the remainder of `x^n` by x.
    let mut remainder: Vec<_> = monic[..degree].iter().map(Expr::opposite).collect();
    for n in degree as i64..=MAX_CIRCLE {
        if remainder[1..].iter().all(Expr::is_zero) {
            let symbols = remainder[0].symbols().into_iter();
            let point: Vec<_> = symbols.map(|it| (it, Real::ONE.into())).collect();
            let at = |it: &Expr| Ok::<_, Error>(it.evaluate(&point, cx)?.real()?.to_f64());
            let (all, mut roots) = (monic.iter().map(at).collect::<Result<Vec<_>>>()?, Vec::new());
            for (re, im) in of_binomial(search, n, &remainder[0])? {
                let z = Complex64::new(at(&re)?, im.as_ref().map_or(Ok(0.0), at)?);
                let value = all.iter().rev().fold(Complex64::ZERO, |sum, it| sum * z + it);
                roots.extend((value.norm() < 1e-9 * all[0].abs()).then_some((re, im)));
            }
            return Ok(Some(roots));
        }
        let top = remainder.pop().unwrap_or_else(|| 0.into());
        remainder.insert(0, 0.into());
        remainder.iter_mut().zip(monic).for_each(|(own, it)| *own = &*own - &top * it);
        if !remainder.iter().all(is_term) {
            break;
        }
    }
    Ok(None)
}

/// The roots of `x^degree = value`.
fn of_binomial(search: &mut Search, degree: i64, value: &Expr) -> Result<Vec<Root>> {
    let whole_root = |factor: &Expr| {
        let (base, exponent) = factor.as_power();
        match factor.as_number() {
            Some(_) => Some(factor.abs().pow(&Expr::ratio(1, degree)) * factor.call(Sign)),
            None => (exponent / degree).as_i64().map(|count| base.powi(count)),
        }
    };
    let (is_positive, size) = match degree {
        _ if degree % 2 == 1
            && value.has_symbols()
            && let Some(root) = value.factors().iter().map(whole_root).product() =>
        {
            (true, root)
        }
        3 if value.has_symbols() => (true, value.call(Cbrt)),
        _ => {
            let is_positive = search.is_positive(value)?;
            let mut size = if is_positive { value.clone() } else { value.opposite() };
            let mut rest = degree;
            while rest % 2 == 0 && size.has_symbols() {
                (size, rest) = (
                    if rest == 2 { search.signed_root(&size)? } else { search.root(&size)? },
                    rest / 2,
                );
            }
            (is_positive, size.pow(&Expr::ratio(1, rest)))
        }
    };
    let angles = (i64::from(!is_positive)..=degree)
        .step_by(2)
        .map(|count| Expr::pi() * Expr::ratio(count, degree));
    let root = |angle: Expr| {
        (&size * angle.call(Cos), Some(&size * angle.call(Sin)).filter(|it| !it.is_zero()))
    };
    Ok(angles.map(root).collect())
}
