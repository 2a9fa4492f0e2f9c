//! The logarithm of gamma, the beta function, and the densities that are made of them.

use super::gamma::{by_series, gamma};
use super::stirling;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::exact::Special;
use crate::engine::number::real::Real;

/// Operands up to this size are used as they are, which keeps a rational result rational. Larger
/// ones go through logarithms, which don't overflow.
const MAX_DIRECT: f64 = 10_000.0;
/// Up to this integer, the logarithm of gamma is given as that of a factorial.
const MAX_FACTORIAL: i64 = 30;

pub static LN_GAMMA: Special = Special {
    name: "lngamma",
    operands: 1,
    ball: |operands, x, cx| match x[0].is_positive() {
        true if let Some(gamma) = by_series(&x[0], &operands[0], cx) => Ok(gamma?.ln()),
        true => stirling::ln_gamma(&x[0], cx),
        false => Ok(x[0].unknown()),
    },
};

pub fn ln_gamma(x: &Real, cx: &Context) -> Result<Real> {
    match x.as_int() {
        _ if !x.is_positive() => Err(Error::wants("a number above 0", x.spelled())
            .with_hint("for a negative one, use `GAMMA ABS LN`")),
        Some(..=MAX_FACTORIAL) => cx.real(x).apply(gamma).ln().get(),
        _ => LN_GAMMA.apply(std::slice::from_ref(x), cx),
    }
}

fn is_small(x: &Real) -> bool {
    x.to_f64().abs() <= MAX_DIRECT
}

fn ln_beta(a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    (cx.real(ln_gamma(a, cx)) + ln_gamma(b, cx) - ln_gamma(&a.add(b, cx)?, cx)).get()
}

pub fn beta(a: &Real, b: &Real, cx: &Context) -> Result<Real> {
    let is_pole = |x: &Real| x.is_integer() && !x.is_positive();
    if is_pole(a) || is_pole(b) {
        return Err(Error::failed("is infinite where an operand is zero or a negative integer"));
    }
    let sum = a.add(b, cx)?;
    if is_pole(&sum) {
        return Ok(Real::ZERO);
    }
    let counts = [(a, b), (b, a)].map(|(count, other)| Some((count.as_int()?, other)));
    let least = counts.into_iter().flatten().min_by_key(|(count, _)| *count);
    if let Some((count, other)) = least.filter(|(count, _)| *count as f64 <= MAX_DIRECT / 10.0) {
        let next = |product, k| cx.real(cx.poll().and(product)) * k / (cx.real(other) + k);
        return (1..count).fold(cx.real(1) / other, |product, k| next(product.get(), k)).get();
    }
    if a.is_positive() && b.is_positive() && !is_small(&sum) {
        return cx.real(ln_beta(a, b, cx)).exp().get();
    }
    let of = |x: &Real| cx.real(x).apply(gamma);
    (of(a) * of(b) / of(&sum)).get()
}

/// x^a e^-x / Γ(a), for positive operands.
pub fn gamma_kernel(a: &Real, x: &Real, cx: &Context) -> Result<Real> {
    match is_small(a) && is_small(x) {
        true => cx.real(x).pow(a) * (-cx.real(x)).exp() / cx.real(a).apply(gamma),
        false => (cx.real(x).ln() * a - x - ln_gamma(a, cx)).exp(),
    }
    .get()
}

/// x^a (1-x)^b / B(a, b), for positive operands, where x has these odds.
pub fn beta_kernel(a: &Real, b: &Real, odds: &Real, cx: &Context) -> Result<Real> {
    let (x, rest) = (cx.real(odds) / (cx.real(odds) + 1), cx.real(1) / (cx.real(odds) + 1));
    match is_small(a) && is_small(b) {
        true => x.pow(a) * rest.pow(b) / beta(a, b, cx),
        false => (x.ln() * a + rest.ln() * b - ln_beta(a, b, cx)).exp(),
    }
    .get()
}
