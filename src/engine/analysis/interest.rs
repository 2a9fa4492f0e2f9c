//! Loans and cash flows at compound interest. A rate is for one period, and is above -1.

use super::polynomial::Polynomial;
use super::root::{Sample, in_bracket};
use super::scale::{bits, digits_for};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer, working_digits};
use crate::engine::number::{Number, Real, unbounded};

/// The level payment, at the end of each period, that pays off a loan.
pub fn payment(rate: &Real, periods: &Real, principal: &Real, cx: &Context) -> Result<Number> {
    if rate.is_zero() {
        return Ok(principal.add(rate, cx)?.div(periods, cx)?.into());
    }
    // A small rate is lost in 1 + rate, and a short term in 1 - discount.
    let lost = digits_for(-rate.log2())? + digits_for(-periods.log2())?;
    let cx = &finer(cx, GUARD_DIGITS + lost);
    let growth = Number::from(rate.add(&Real::ONE, cx)?);
    let discount = growth.pow(&periods.neg().into(), cx)?;
    let interest = Number::from(principal.mul(rate, cx)?);
    interest.div(&Number::from(1).sub(&discount, cx)?, cx)
}

/// What flows are worth now; the first is now, and each of the others a period later.
pub fn present_value(rate: &Real, flows: &[Real], cx: &Context) -> Result<Real> {
    let fine = &finer(cx, GUARD_DIGITS);
    let (value, peak) = discounted(rate, flows, fine)?;
    if value.is_exact() || value.log2() > peak - bits(GUARD_DIGITS / 2) {
        return Ok(value);
    }
    // Near the break-even rate so much cancels that only exact arithmetic will do.
    let held = |x: &Real| if x.is_exact() { Ok(x.clone()) } else { x.exact(cx) };
    let exact: Vec<_> = flows.iter().map(held).collect::<Result<_>>()?;
    let (value, _) = discounted(&held(rate)?, &exact, &unbounded(cx))?;
    match rate.is_exact() && flows.iter().all(Real::is_exact) {
        true => Ok(value),
        false => value.approximate(cx),
    }
}

/// The present value, and the size of the largest flow's share in it.
fn discounted(rate: &Real, flows: &[Real], cx: &Context) -> Result<(Real, f64)> {
    let growth = rate.add(&Real::ONE, cx)?;
    let (mut value, mut peak) = (Real::ZERO, f64::NEG_INFINITY);
    for flow in flows.iter().rev() {
        cx.poll()?;
        value = value.div(&growth, cx)?.add(flow, cx)?;
        peak = (peak - growth.log2()).max(flow.log2());
    }
    Ok((value, peak))
}

/// Every rate at which the present value of exact flows is zero, lowest first.
pub fn break_even_rates(flows: &[Real], cx: &Context) -> Result<Vec<Real>> {
    let mut worth = Polynomial::new(flows.iter().cloned().map(Number::from));
    worth.strip_zero_roots();
    let mut extra = GUARD_DIGITS;
    loop {
        let fine = &finer(cx, extra);
        let growths = positive_roots(&worth, fine)?;
        let rates = growths.iter().map(|growth| growth.sub(&Real::ONE, fine));
        let rates: Vec<_> = rates.collect::<Result<_>>()?;
        if rates.iter().all(|rate| rate.is_exact() || rate.log2() > -bits(extra - 4)) {
            return Ok(rates);
        }
        extra = digits_for(bits(2 * extra))?;
    }
}

/// Dividing by a power of x and differentiating takes one change of sign out of the
/// coefficients. With none left there is no positive root; and by Rolle's theorem the roots of
/// each polynomial in that chain part those of the one before.
fn positive_roots(polynomial: &Polynomial, cx: &Context) -> Result<Vec<Real>> {
    let (mut chain, mut last) = (Vec::new(), polynomial.clone());
    while let Some(pivot) = sign_change(&last) {
        cx.poll()?;
        let next =
            last.map(|c, power| c.mul(&(power as i64 - pivot as i64).into(), &unbounded(cx)))?;
        chain.push(std::mem::replace(&mut last, next));
    }
    // Cauchy's bound, which holds for the reciprocals of the roots too.
    let sizes =
        || polynomial.coefficients().iter().map(Number::size).filter(|size| size.is_finite());
    let spread = sizes().fold(f64::MIN, f64::max) - sizes().fold(f64::MAX, f64::min);
    let bound = |sign: f64| Real::power_of_two((sign * (spread.max(0.0) + 3.0)) as i64);
    let mut roots = Vec::new();
    for polynomial in chain.iter().rev() {
        let mut f = |x: &Real, digits| {
            let extra = u32::saturating_sub(digits, working_digits(cx));
            polynomial.at(&x.clone().into(), &finer(cx, extra))
        };
        let posts = [bound(-1.0)?].into_iter().chain(roots).chain([bound(1.0)?]);
        let digits = working_digits(cx);
        let samples = posts.map(|x| Sample::take(&mut f, x, digits + GUARD_DIGITS));
        let samples: Vec<_> = samples.collect::<Result<_>>()?;
        roots = Vec::new();
        for pair in samples.windows(2) {
            if pair[0].y.is_zero() {
                roots.push(pair[0].x.clone());
            } else if pair[0].opposes(&pair[1]) {
                roots.push(in_bracket(&mut f, &pair[0], &pair[1], digits)?);
            }
        }
    }
    Ok(roots)
}

/// The highest power whose coefficient has the other sign than the first.
fn sign_change(polynomial: &Polynomial) -> Option<usize> {
    let mut coefficients = polynomial.coefficients().iter().map(|c| c.parts()[0]);
    let negative = coefficients.next()?.is_negative();
    let index = coefficients.position(|c| !c.is_zero() && c.is_negative() != negative)?;
    Some(polynomial.degree() - 1 - index)
}
