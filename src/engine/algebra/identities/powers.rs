//! The identities of powers, absolute values and logarithms. All rest on one fact: a factor that is
//! not negative can be taken out of a principal power or logarithm.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs as _, Pow};

use crate::engine::algebra::effort::{attempt, is_arithmetic, is_modest};
use crate::engine::algebra::forms::{convert, expand, normal};
use crate::engine::algebra::kernels::{common_measure, prime_powers};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Signs};
use crate::engine::functions::Function::{Abs, Cbrt, Ln};

/// Logarithms are joined only if that raises nothing to a higher power than this.
const MAX_POWER: u32 = 64;

/// A number, and powers of other factors.
fn factors(u: &Expr, cx: &Context) -> Result<(Rational, Vec<(Expr, i64)>)> {
    let (mut number, mut powers) = (Rational::from(1), Vec::new());
    for factor in u.factors() {
        let (base, exponent) = factor.as_power();
        let (base, count) = exponent.as_i64().map_or((factor, 1), |count| (base, count));
        let factored = |cx: &Context| convert(base, cx).and_then(|it| it.0.factors(&it.1, cx));
        let is_worth = is_arithmetic(base) && is_modest(factor);
        match if is_worth { attempt(cx, factored)? } else { None } {
            Some((own, inner)) if own != 0u32 => {
                number *= own.pow(count);
                powers.extend(inner.into_iter().map(|(factor, power)| (factor, power * count)));
            }
            _ => powers.push((base.clone(), count)),
        }
    }
    Ok((number, powers))
}

/// An expression as powers of parts that are not negative, times a rest.
struct Split {
    sizes: Vec<(Expr, i64)>,
    rest: Expr,
}

fn split(u: &Expr, given: &Conditions, cx: &Context) -> Result<Split> {
    let (number, powers) = factors(u, cx)?;
    let mut rest = vec![Expr::int(if number < 0u32 { -1 } else { 1 })];
    let mut sizes = if number == 0u32 { vec![(0.into(), 1)] } else { prime_powers(&number.abs()) };
    for (factor, count) in powers {
        let (signs, odd) = (given.signs(&factor, cx), count.rem_euclid(2));
        if signs.is(Signs::NONNEGATIVE) {
            sizes.push((factor, count));
        } else if signs.is(Signs::NONPOSITIVE) {
            sizes.push((factor.opposite(), count));
            rest.push(Expr::int(-1).powi(odd));
        } else if signs.is(Signs::REAL) {
            sizes.extend((count != odd).then(|| (factor.abs(), count - odd)));
            rest.push(factor.powi(odd));
        } else {
            rest.push(factor.powi(count));
        }
    }
    let rest = Expr::product(rest);
    Ok(Split { sizes, rest: if is_modest(&rest) { expand(&rest, cx)? } else { rest } })
}

/// A size as a base that is not negative and a real exponent.
fn as_real_power(size: &Expr, given: &Conditions, cx: &Context) -> (Expr, Expr) {
    match size.parts() {
        (Head::Power, [base, exponent])
            if given.signs(base, cx).is(Signs::NONNEGATIVE)
                && given.signs(exponent, cx).is(Signs::REAL) =>
        {
            (base.clone(), exponent.clone())
        }
        _ => (size.clone(), 1.into()),
    }
}

pub fn power(
    base: &Expr,
    exponent: &Expr,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    if base.as_i64() == Some(-1) {
        let is_even = |term: &Expr| given.is_integer(&(term / 2));
        let rest: Expr = exponent.terms().iter().filter(|term| !is_even(term)).cloned().sum();
        return Ok(Some(base.pow(&rest)));
    }
    if base.as_number().is_some() {
        return Ok(None);
    }
    if given.is_integer(exponent) {
        return Ok(Some(base.factors().iter().map(|factor| factor.pow(exponent)).product()));
    }
    if !base.has_symbols()
        && exponent.as_number().is_some_and(|it| *it.denominator_ref() == 2u32)
        && let Some(root) = denested(base, cx)?
    {
        return Ok(Some(root.pow(&(exponent * 2))));
    }
    let Split { sizes, rest } = split(base, given, cx)?;
    let raised = sizes.iter().map(|(size, count)| {
        let (base, inner) = as_real_power(size, given, cx);
        base.pow(&exponent.distribute(&(inner * *count)))
    });
    Ok(Some(raised.chain([rest.pow(exponent)]).product()))
}

/// The square root of `a + b*sqrt(c)` as a sum of two roots, where it is one.
fn denested(radicand: &Expr, cx: &Context) -> Result<Option<Expr>> {
    let [surd, a] = radicand.terms() else { return Ok(None) };
    if !a.is_positive()
        || a.as_number().is_none()
        || surd.powi(2).as_number().is_none()
        || !surd.is_real()
    {
        return Ok(None);
    }
    let gap = normal(&(a.powi(2) - surd.powi(2)), cx)?.sqrt();
    let sign = if surd.looks_negative() { -1 } else { 1 };
    Ok(gap.as_number().map(|_| ((a + &gap) / 2).sqrt() + ((a - &gap) / 2).sqrt() * sign))
}

pub fn absolute(u: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let (number, powers) = factors(u, cx)?;
    let size = |(factor, count): &(Expr, i64)| match given.signs(factor, cx) {
        signs if signs.is(Signs::NONNEGATIVE) => factor.powi(*count),
        signs if signs.is(Signs::NONPOSITIVE) => factor.opposite().powi(*count),
        _ => factor.call(Abs).powi(*count),
    };
    Ok(powers.iter().map(size).chain([Expr::number(number.abs())]).product())
}

/// The real cube root is multiplicative on all the reals.
pub fn cube_root(u: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let (number, powers) = factors(u, cx)?;
    if !powers.iter().all(|(factor, _)| given.signs(factor, cx).is(Signs::REAL)) {
        return Ok(u.call(Cbrt));
    }
    let root = |(factor, count): &(Expr, i64)| match given.signs(factor, cx).is(Signs::NONNEGATIVE)
    {
        true => factor.pow(&Expr::ratio(*count, 3)),
        false => factor.call(Cbrt).powi(*count),
    };
    Ok(powers.iter().map(root).chain([Expr::number(number).call(Cbrt)]).product())
}

pub fn logarithm(u: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let Split { sizes, rest } = split(u, given, cx)?;
    let terms = sizes.iter().map(|(size, count)| {
        let (base, exponent) = as_real_power(size, given, cx);
        let primes = base.as_number().filter(|it| **it > 0u32).map(prime_powers);
        let primes = primes.unwrap_or_else(|| vec![(base, 1)]);
        primes.iter().map(|(part, own)| part.ln() * &exponent * *own * *count).sum::<Expr>()
    });
    Ok(terms.chain([rest.ln()]).sum())
}

/// e to a power, with each term that is a multiple of one logarithm turned into a power.
pub fn exponential(exponent: &Expr) -> Expr {
    let of_term = |term: &Expr| {
        let mut logarithms = term.factors().iter().filter(|it| it.argument_of(Ln).is_some());
        match (logarithms.next(), logarithms.next()) {
            (Some(only), None) => only.operands()[0].pow(&(term / only)),
            _ => term.exp(),
        }
    };
    exponent.terms().iter().map(of_term).product()
}

/// A sum with its logarithms joined into one. All but one must be of something positive.
pub fn combine_logarithms(sum: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    let (mut joined, mut others) = (Vec::new(), Vec::new());
    let mut unsure = None;
    for term in sum.terms() {
        let (multiple, rest) = term.split_coefficient();
        match rest.argument_of(Ln) {
            Some(u) if given.signs(u, cx).is(Signs::NONNEGATIVE) => {
                joined.push((u.clone(), multiple))
            }
            Some(u) if unsure.is_none() => {
                unsure = Some(multiple.clone());
                joined.push((u.clone(), multiple));
            }
            _ => others.push(term.clone()),
        }
    }
    let shared = || joined.iter().map(|it| it.1.clone()).reduce(|a, b| common_measure(&a, &b));
    let Some(unit) = unsure.or_else(shared).filter(|_| joined.len() > 1) else {
        return Ok(sum.clone());
    };
    if joined.iter().any(|(_, multiple)| (*multiple / &unit).abs() > MAX_POWER) {
        return Ok(sum.clone());
    }
    let product: Expr =
        joined.iter().map(|(u, multiple)| u.pow(&(*multiple / &unit).into())).product();
    let reduced = if is_modest(&product) { normal(&product, cx)? } else { product.clone() };
    others.push(std::cmp::min_by_key(product, reduced, Expr::size).ln() * unit);
    Ok(Expr::sum(others))
}

/// A product with its powers of positive bases joined where their exponents are multiples of one
/// another, so that `2^x*4^x` is `8^x`.
pub fn combine_powers(product: &Expr, given: &Conditions, cx: &Context) -> Expr {
    let (mut groups, mut factors) = (BTreeMap::<Expr, Vec<(Expr, Rational)>>::new(), Vec::new());
    for factor in product.factors() {
        let (base, exponent) = factor.as_power();
        let (multiple, rest) = exponent.split_coefficient();
        match !is_arithmetic(factor) && given.signs(base, cx) == Signs::POSITIVE {
            true => groups.entry(rest).or_default().push((base.clone(), multiple.clone())),
            false => factors.push(factor.clone()),
        }
    }
    for (rest, powers) in groups {
        let unit = powers.iter().fold(powers[0].1.clone(), |a, b| common_measure(&a, &b.1));
        if powers.iter().any(|(_, multiple)| (multiple / &unit).abs() > MAX_POWER) {
            return product.clone();
        }
        let base: Expr = powers.iter().map(|(base, it)| base.pow(&(it / &unit).into())).product();
        factors.push(base.pow(&(rest * unit)));
    }
    Expr::product(factors)
}
