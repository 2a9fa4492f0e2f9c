//! Sums that have a value though their partial sums have no closed form: the binomial theorem,
//! endless sums of rational terms, and the power series of `exp` and `ln` with their kin.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Ceiling;

use crate::engine::algebra::{self, coefficients, expand, identities, normal};
use crate::engine::calculus::shapes::{bernoulli_numbers, is_polynomial, is_rational, linear};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Relation, Signs};
use crate::engine::functions::Function::{
    Atan, Cos, Cosh, Cot, Exp, Factorial, Gamma, Sin, Sinh, Zeta,
};
use crate::engine::value::Symbol;

/// No more terms than this are added or taken away to reach a standard first term.
const MAX_SHIFT: i64 = 2000;
const MAX_DENOMINATOR: i64 = 24;

/// At an even number it is a multiple of a power of pi.
pub fn zeta(s: &Expr) -> Expr {
    match s.as_i64() {
        Some(even @ 2..=200) if even % 2 == 0 => {
            let bernoulli =
                Expr::from(bernoulli_numbers(even as usize + 1).swap_remove(even as usize));
            bernoulli.abs() * (Expr::pi() * 2).powi(even) / (s.call(Factorial) * 2)
        }
        _ => s.call(Zeta),
    }
}

/// The sum from k = 0 on. What it takes to converge is added to `needed`.
pub fn from_zero(
    term: &Expr,
    k: Symbol,
    given: &Conditions,
    needed: &mut Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let [start, ratio, rest] = geometric_part(term, k, cx)?;
    let value = if !is_rational(&rest, k) {
        match (rest.as_power(), ratio.as_i64()) {
            ((base, exponent), Some(sign @ (1 | -1)))
                if !exponent.has(k)
                    && let Some((slope, offset)) = linear(base, k, cx)? =>
            {
                needed.add(
                    &exponent.relation(Relation::Less, &(if sign == 1 { -1 } else { 0 }).into()),
                );
                of_real_power(&(offset / &slope), &-&exponent, sign)
                    .map(|sum| sum * slope.pow(&exponent))
            }
            _ => over_factorial(&rest, &ratio, k, given, cx)?,
        }
    } else if ratio.is_one() {
        of_rational(&rest, k, cx)?
    } else if ratio.as_i64() == Some(-1) {
        let even = Expr::from(k) * 2;
        of_rational(&(rest.at(k, &even) - rest.at(k, &(even + 1))), k, cx)?
    } else {
        needed.add(&ratio.abs().relation(Relation::Less, &1.into()));
        with_ratio(&rest, &ratio, k, given, cx)?
    };
    Ok(value.map(|value| value * start))
}

/// The three parts of `start*ratio^k*rest`.
fn geometric_part(term: &Expr, k: Symbol, cx: &Context) -> Result<[Expr; 3]> {
    let (constant, term) = term.split_constant(k);
    let (mut ratio, mut start, mut rest) = (Expr::int(1), constant, Vec::new());
    for factor in term.factors() {
        let (base, exponent) = match factor.argument_of(Exp) {
            Some(exponent) => (Expr::e(), exponent.clone()),
            None => (factor.as_power().0.clone(), factor.as_power().1),
        };
        match linear(&exponent, k, cx)?.filter(|_| !base.has(k)) {
            Some((slope, offset)) => {
                (ratio, start) = (ratio * base.pow(&slope), start * base.pow(&offset))
            }
            None => rest.push(factor.clone()),
        }
    }
    Ok([start, ratio, Expr::product(rest)])
}

/// The sum from 0 or 1 to n of `n choose k`, times a power and a polynomial, by the binomial theorem.
pub fn binomial(
    term: &Expr,
    k: Symbol,
    [first, n]: [&Expr; 2],
    cx: &Context,
) -> Result<Option<Expr>> {
    let place = Expr::from(k);
    let choices = n.call(Factorial) / (place.call(Factorial) * (n - &place).call(Factorial));
    let [start, ratio, rest] = geometric_part(&(term / choices), k, cx)?;
    let (Some(polynomial), Some(first @ 0..=1)) = (coefficients(&rest, k, cx)?, first.as_i64())
    else {
        return Ok(None);
    };
    let divisors = ratio.factors().iter().filter(|it| it.as_power().1.looks_negative());
    let other = divisors.map(Expr::recip).product::<Expr>();
    // Each factor k is t times the derivative.
    let t = Symbol::new("series variable");
    let (mut series, mut sum) = ((Expr::from(t) + &other).pow(n), Expr::int(0));
    for coefficient in polynomial {
        sum = sum + series.distribute(&coefficient);
        series = series.derivative(t, cx)?.distribute(&t.into());
    }
    let skipped = rest.at(k, &0.into()) * first * &start;
    let sum = sum.at(t, &(ratio * &other)).distribute(&(start / other.pow(n))) - skipped;
    // With a ratio of -1 the sum is a power of zero, whose value depends on n.
    let is_sound = !sum.contains(|it| it.is_undefined() || it.as_power().0.is_zero());
    Ok(is_sound.then_some(sum))
}

/// Each partial fraction as a multiple of `1/(k + offset)^power`, if it has that form.
fn simple_parts(f: &Expr, k: Symbol, cx: &Context) -> Result<Option<Vec<(Expr, Rational, i64)>>> {
    let mut parts = Vec::new();
    for term in algebra::apart(f, k, cx)?.terms() {
        let (multiple, varying) = term.split_constant(k);
        let (base, exponent) = varying.as_power();
        let Some(((slope, offset), power @ ..0)) = linear(base, k, cx)?.zip(exponent.as_i64())
        else {
            return Ok(None);
        };
        let Some(offset) = (offset / &slope).as_number().cloned() else { return Ok(None) };
        parts.push((multiple * slope.powi(power), offset, -power));
    }
    Ok(Some(parts))
}

/// The offset brought into (0, 1], and the terms that the sum from there has beyond this one.
fn shifted(offset: &Rational, term: impl Fn(Expr, i64) -> Expr) -> Option<(Rational, i64, Expr)> {
    let shift = i64::try_from(&offset.ceiling()).ok().filter(|it| it.abs() <= MAX_SHIFT)? - 1;
    let base = offset - Rational::from(shift);
    let at = |index: i64| term(Expr::from(&base + Rational::from(index)), index);
    let extra = (0..shift).map(at).sum::<Expr>() - (shift..0).map(at).sum::<Expr>();
    Some((base, shift, extra))
}

fn of_real_power(offset: &Expr, s: &Expr, sign: i64) -> Option<Expr> {
    let signed = |index: i64| Expr::int(sign).powi(index);
    let (base, shift, extra) =
        shifted(offset.as_number()?, |place, index| signed(index) * place.pow(&-s))?;
    let whole = match sign {
        1 if base == 1u32 => zeta(s),
        1 if &base << 1u32 == 1u32 => (Expr::int(2).pow(s) - 1) * zeta(s),
        _ if base == 1u32 => (-Expr::int(2).pow(&(-s + 1)) + 1) * zeta(s),
        _ => return None,
    };
    Some((whole - extra) * signed(shift))
}

/// The terms must fall faster than `1/k`.
fn of_rational(f: &Expr, k: Symbol, cx: &Context) -> Result<Option<Expr>> {
    let Some(parts) = simple_parts(f, k, cx)? else { return Ok(None) };
    let weight: Expr = parts.iter().filter(|it| it.2 == 1).map(|it| it.0.clone()).sum();
    if !normal(&weight, cx)?.is_zero() {
        return Ok(None);
    }
    let part = |(multiple, offset, power): (Expr, Rational, i64)| {
        if power > 1 {
            return Some(multiple * of_real_power(&offset.into(), &power.into(), 1)?);
        }
        let (base, _, extra) = shifted(&offset, |place, _| place.recip())?;
        Some(-multiple * (digamma(&base)? + extra))
    };
    parts.into_iter().map(part).sum::<Option<Expr>>().map(|sum| expand(&sum, cx)).transpose()
}

/// Gauss's formula at a fraction in (0, 1], without Euler's constant, which cancels in the sum.
fn digamma(fraction: &Rational) -> Option<Expr> {
    let q = i64::try_from(fraction.denominator_ref()).ok().filter(|q| *q <= MAX_DENOMINATOR)?;
    if q == 1 {
        return Some(0.into());
    }
    let angle = Expr::pi() * fraction.clone();
    let term =
        |n: i64| (&angle * (2 * n)).call(Cos) * (Expr::pi() * Expr::ratio(n, q)).call(Sin).ln() * 2;
    Some(
        (1..=(q - 1) / 2).map(term).sum::<Expr>()
            - Expr::int(2 * q).ln()
            - Expr::pi() * angle.call(Cot) / 2,
    )
}

/// `ratio^k` times a sum of simple fractions.
fn with_ratio(
    f: &Expr,
    ratio: &Expr,
    k: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let Some(parts) = simple_parts(f, k, cx)? else { return Ok(None) };
    let part = |(multiple, offset, power): (Expr, Rational, i64)| {
        let (base, shift, extra) =
            shifted(&offset, |place, index| ratio.powi(index) / place).filter(|_| power == 1)?;
        let whole = if base == 1u32 {
            -(-ratio + 1).ln() / ratio
        } else if &base << 1u32 == 1u32 {
            let (is_negative, root) = signed_root(ratio, given, cx);
            if is_negative {
                root.call(Atan) * 2 / root
            } else {
                ((&root + 1) / (-&root + 1)).ln() / root
            }
        } else {
            return None;
        };
        Some(multiple * (whole - extra) / ratio.powi(shift))
    };
    Ok(parts.into_iter().map(part).sum())
}

/// Whether it is negative, and a number whose square is its size.
fn signed_root(value: &Expr, given: &Conditions, cx: &Context) -> (bool, Expr) {
    let is_negative = given.signs(value, cx).is(Signs::NONPOSITIVE);
    let size = if is_negative { -value } else { value.clone() };
    let root = |factor: &Expr| match factor.as_power() {
        (base, exponent) if (&exponent / 2).as_integer().is_some() => base.pow(&(exponent / 2)),
        _ => factor.sqrt(),
    };
    (is_negative, size.factors().iter().map(root).product())
}

/// `ratio^k` times a polynomial, over the factorial of `k + m` or of `2*k + m`.
fn over_factorial(
    f: &Expr,
    ratio: &Expr,
    k: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let f = identities::in_basic_functions(f);
    let Some(gamma) =
        f.factors().iter().map(|it| it.as_power().0).find(|it| it.argument_of(Gamma).is_some())
    else {
        return Ok(None);
    };
    let (polynomial, argument) = (&f * gamma, linear(&(&gamma.operands()[0] - 1), k, cx)?);
    let Some((step @ 1..=2, first @ 0..=MAX_SHIFT)) =
        argument.and_then(|(a, b)| a.as_i64().zip(b.as_i64()))
    else {
        return Ok(None);
    };
    if !is_polynomial(&polynomial, k) {
        return Ok(None);
    }
    let (is_negative, z) =
        if step == 1 { (false, ratio.clone()) } else { signed_root(ratio, given, cx) };
    // The whole series in a symbol t, from which the terms before the first are taken away.
    let t = Symbol::new("series variable");
    let (sign, place) = (Expr::int(if is_negative { -1 } else { 1 }), Expr::from(t));
    let whole = match (step, first % 2, is_negative) {
        (1, ..) => place.exp(),
        (_, 0, _) => place.call(if is_negative { Cos } else { Cosh }),
        _ => place.call(if is_negative { Sin } else { Sinh }),
    };
    let early = (first % step..first).step_by(step as usize);
    let early: Expr =
        early.map(|n| sign.powi(n / step) * place.powi(n) / Expr::int(n).call(Factorial)).sum();
    let mut series = (whole - early) * sign.powi(first / step) / place.powi(first);
    // Each factor k is t times the derivative, over the step.
    let mut sum = Expr::int(0);
    for coefficient in coefficients(&polynomial, k, cx)?.unwrap_or_default() {
        sum = sum + coefficient * &series;
        series = expand(&(series.derivative(t, cx)? * t / step), cx)?;
    }
    Ok(Some(sum.at(t, &z)))
}
