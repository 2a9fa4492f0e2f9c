//! Loans and cash flows at compound interest. A rate is for one period, and is above -1.

use super::scale::{bits, digits_for};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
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
