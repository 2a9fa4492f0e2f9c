//! Level payments at the end of each period. A rate is for one period, and is above -1.
//!
//! The formulas cancel badly at small rates, so they are meant for [`exactly`](crate::engine::guard::exactly).

use super::root::{Sample, in_bracket};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, exactly, finer, numerical, working_digits};
use crate::engine::number::elementary::log;
use crate::engine::number::{Number, Real, unbounded};

/// The search for a rate ends where 1 grows or shrinks by so many bits in a period.
const MAX_GROWTH_BITS: f64 = 1000.0;

/// What 1 grows to in so many periods.
pub fn growth(rate: &Real, periods: &Real, cx: &Context) -> Result<Real> {
    let growth = Number::from(rate.add(&Real::ONE, cx)?).pow(&periods.clone().into(), cx)?;
    Ok(growth.parts()[0].clone())
}

/// What the payments come to, with their interest, when the last is made.
pub fn future_value(rate: &Real, periods: &Real, payment: &Real, cx: &Context) -> Result<Real> {
    match rate.is_zero() {
        true => periods.mul(payment, cx),
        false => growth(rate, periods, cx)?.sub(&Real::ONE, cx)?.mul(payment, cx)?.div(rate, cx),
    }
}

/// The loan that the payments pay off.
pub fn principal(rate: &Real, periods: &Real, payment: &Real, cx: &Context) -> Result<Real> {
    Ok(future_value(rate, &periods.neg(), payment, cx)?.neg())
}

/// How many payments pay off a loan. The two amounts must be positive.
pub fn periods(rate: &Real, payment: &Real, principal: &Real, cx: &Context) -> Result<Real> {
    if rate.is_zero() {
        return principal.div(payment, cx);
    }
    let interest = principal.mul(rate, cx)?;
    let repaid = payment.sub(&interest, cx)?;
    if repaid.is_zero() || repaid.is_negative() {
        return Err(Error::failed(format!(
            "the loan is never paid off: a payment of {} is no more than the interest of {}",
            payment.spelled(),
            interest.spelled()
        )));
    }
    let count = log(&payment.div(&repaid, cx)?.into(), &rate.add(&Real::ONE, cx)?.into(), cx)?;
    Ok(count.parts()[0].clone())
}

/// The rate at which the payments pay off a loan. All three must be positive and exact. There is one
/// such rate, because the loan that they pay off falls from infinity to 0 as the rate rises.
pub fn rate(periods: &Real, payment: &Real, loan: &Real, cx: &Context) -> Result<Real> {
    let mut excess = |rate: &Real, digits: u32| {
        let cx = &numerical(&finer(cx, digits.saturating_sub(working_digits(cx))));
        let formula =
            |rate: &[Real], cx: &Context| principal(&rate[0], periods, payment, cx)?.sub(loan, cx);
        cx.poll()?;
        exactly(std::slice::from_ref(rate), formula, cx).map(Number::from)
    };
    let (digits, inner) = (working_digits(cx) + GUARD_DIGITS, &unbounded(cx));
    let mut near = Sample::take(&mut excess, Real::ZERO, digits)?;
    // From 0, what 1 grows to in a period is squared until it has passed the root.
    let mut growth = if near.y.is_negative() { Real::HALF } else { Real::int(2) };
    while !near.y.is_zero() {
        let far = Sample::take(&mut excess, growth.sub(&Real::ONE, inner)?, digits)?;
        if near.opposes(&far) {
            return in_bracket(&mut excess, &near, &far, digits);
        }
        if growth.log2().abs() > MAX_GROWTH_BITS {
            return Err(Error::failed("the rate is too large, or too near -1, to be found"));
        }
        (near, growth) = (far, growth.mul(&growth, inner)?);
    }
    Ok(near.x)
}

/// One period of a loan, in amounts that are rounded to cents.
pub struct Instalment {
    pub payment: Real,
    pub interest: Real,
    pub repaid: Real,
    pub balance: Real,
}

impl Instalment {
    /// The last payment, and any that would overpay, is what clears the balance.
    pub fn on(
        balance: &Real,
        rate: &Real,
        payment: &Real,
        is_last: bool,
        cx: &Context,
    ) -> Result<Self> {
        let interest = balance.mul(rate, cx)?.round_to(2, cx)?;
        let mut repaid = payment.sub(&interest, cx)?;
        if is_last || repaid.try_total_cmp(balance, cx)?.is_gt() {
            repaid = balance.clone();
        }
        let (payment, balance) = (interest.add(&repaid, cx)?, balance.sub(&repaid, cx)?);
        Ok(Self { payment, interest, repaid, balance })
    }
}
