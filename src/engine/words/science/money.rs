//! Loans and cash flows.

use super::solving::finite;
use crate::engine::analysis::{break_even_rates, payment, present_value, spell};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{numerical, settle};
use crate::engine::number::Real;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Ternary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::each;

pub static TOPIC: Topic = Topic {
    name: "money",
    summary: "A rate is a fraction for one period: 6% a year, paid monthly, is `0.06 12 /`. The first cash flow is now.",
    words: &[
        word(
            "PMT",
            "rate periods principal -- payment",
            "the payment, at the end of each period, that pays off a loan or mortgage",
            &["0.005 360 200000 PMT 2 ROUNDTO ⇒ 1199.1", "0.1 2 210 PMT ⇒ 121"],
            Ternary(|cx, rates, periods, principal| {
                each(cx, rates, &|rate| loan(cx, rate, periods, principal))
            }),
        ),
        word(
            "NPV",
            "rate flows -- value",
            "net present value of a list of cash flows, one a period",
            &["0.1 [-100 55 121] NPV ⇒ 50"],
            Binary(|cx, rates, list| {
                let flows = flows(list)?;
                each(cx, rates, &|value| {
                    let worth = present_value(&rate(value)?, &flows, cx)?;
                    Ok(worth.settled(cx)?.into())
                })
            }),
        ),
        word(
            "IRR",
            "flows -- rate",
            "internal rate of return: the rate at which the net present value is zero",
            &["[-100 10 110] IRR ⇒ 0.1"],
            Unary(internal_rate),
        ),
    ],
};

fn rate(value: &Value) -> Result<Real> {
    let rate = finite(value)?;
    match rate.total_cmp(&Real::int(-1)).is_gt() {
        true => Ok(rate),
        false => Err(value.type_error("a rate above -1 (5% is 0.05)")),
    }
}

fn flows(list: &Value) -> Result<Vec<Real>> {
    list.as_list()?.iter().map(finite).collect()
}

fn loan(cx: &Context, interest: &Value, periods: &Value, principal: &Value) -> Result<Value> {
    let count = finite(periods)?;
    if count.is_zero() || count.is_negative() {
        return Err(periods.type_error("a number of periods above 0"));
    }
    let payment = payment(&rate(interest)?, &count, &finite(principal)?, cx)?;
    Ok(settle(&payment, cx)?.into())
}

fn internal_rate(cx: &Context, list: &Value) -> Result<Value> {
    let flows = flows(list)?;
    let flows: Vec<_> = flows.iter().map(|flow| flow.exact(cx)).collect::<Result<_>>()?;
    let is_income = |flow: &Real| !flow.is_negative() && !flow.is_zero();
    if !(flows.iter().any(Real::is_negative) && flows.iter().any(is_income)) {
        return Err(list.type_error("both negative and positive flows"));
    }
    match &break_even_rates(&flows, &numerical(cx))?[..] {
        [] => Err(Error::failed("no rate makes the net present value of these flows zero")),
        [rate] if list.is_rational(cx)? => Ok(rate.clone().settled(cx)?.into()),
        [rate] => Ok(rate.approximate(cx)?.into()),
        rates => {
            let rates: Vec<_> = rates.iter().map(spell).collect();
            let message = format!("these flows break even at several rates ({})", rates.join(", "));
            Err(Error::failed(message).with_hint("pick one with `{ flows NPV } low high SOLVE`"))
        }
    }
}
