//! Loans and cash flows.

use std::borrow::Cow;

use crate::engine::analysis::annuity::{self, Instalment};
use crate::engine::analysis::{break_even_rates, payment, present_value};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::functions::Meaning;
use crate::engine::guard::{GUARD_DIGITS, exactly, finer, numerical, settle};
use crate::engine::intervals::rules;
use crate::engine::limits;
use crate::engine::number::{Real, unbounded};
use crate::engine::units::Unit;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Ternary, Unary};
use crate::engine::vm::{Topic, Traits, word};
use crate::engine::words::broadcast::{each, gather, require_one_length};
use crate::engine::words::measure::{in_one_unit, in_unit};

pub static TOPIC: Topic = Topic {
    name: "money",
    summary: "A rate is for one period: 6% a year, paid monthly, is `6% 12 /`. Payments come at the end of each period. A list in place of any operand of a loan gives a list of results. Amounts are positive, where a spreadsheet has one of them negative.",
    words: &[
        word(
            "PMT",
            "rate periods principal -- payment",
            "the payment, at the end of each period, that pays off a loan or mortgage; the rate is for one period",
            &["0.005 360 200000 PMT 2 ROUNDTO ⇒ 1199.1", "0.1 2 210 PMT ⇒ 121"],
            Ternary(|cx, rates, periods, principal| {
                spread(cx, [rates, periods, principal], &|[interest, periods, principal]| {
                    let (count, (principal, unit)) = (term(periods)?, amount(principal)?);
                    let payment = payment(&rate(interest)?, &count, &principal, cx)?;
                    in_unit(cx, settle(&payment, cx)?.into(), &unit, 1)
                })
            }),
        )
        .meaning(Meaning::Bounded(|tape, x| rules::of_loan(tape, x, rules::payment)))
        .terms("payment, mortgage, loan, instalment")
        .related("PV NPER RATE AMORT"),
        word(
            "PV",
            "rate periods payment -- principal",
            "present value of an annuity: the loan that payments pay off; a spreadsheet's is negative",
            &["0.1 2 121 PV ⇒ 210"],
            Ternary(|cx, rate, periods, payment| {
                worth(cx, [rate, periods, payment], annuity::principal)
            }),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .meaning(Meaning::Bounded(|tape, x| rules::of_loan(tape, x, rules::present_value)))
        .terms("present value, loan amount")
        .related("FV NPV"),
        word(
            "FV",
            "rate periods payment -- total",
            "future value of regular savings, with compound interest; a spreadsheet's is negative",
            &["0.1 2 100 FV ⇒ 210"],
            Ternary(|cx, rate, periods, payment| {
                worth(cx, [rate, periods, payment], annuity::future_value)
            }),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .meaning(Meaning::Bounded(|tape, x| rules::of_loan(tape, x, rules::future_value)))
        .terms("future value, savings, compound interest")
        .related("PV"),
        word(
            "NPER",
            "rate payment principal -- periods",
            "how many payments pay off a loan; both amounts are positive, unlike a spreadsheet's",
            &["0.1 121 210 NPER ⇒ 2", "0 100 1000 NPER ⇒ 10"],
            Ternary(|cx, rates, payment, principal| {
                spread(cx, [rates, payment, principal], &|[interest, payment, principal]| {
                    let [payment, principal] = loan(cx, payment, principal)?;
                    let operands = [rate(interest)?, payment, principal];
                    Ok(exactly(&operands, |x, cx| annuity::periods(&x[0], &x[1], &x[2], cx), cx)?
                        .into())
                })
            }),
        )
        .terms("number of payments, loan term")
        .related("PMT"),
        word(
            "RATE",
            "periods payment principal -- rate",
            "a loan's interest rate for one period; both amounts are positive, unlike a spreadsheet's",
            &["2 121 210 RATE ⇒ 0.1"],
            Ternary(|cx, periods, payment, principal| {
                spread(cx, [periods, payment, principal], &|[periods, payment, principal]| {
                    let [payment, principal] = loan(cx, payment, principal)?;
                    let operands = [term(periods)?, payment, principal];
                    Ok(exactly(&operands, |x, cx| annuity::rate(&x[0], &x[1], &x[2], cx), cx)?
                        .into())
                })
            }),
        )
        .terms("interest rate, apr")
        .related("IRR"),
        word(
            "AMORT",
            "rate periods principal -- schedule",
            "a loan's rows of payment, interest, principal and balance, in cents; the rate is for one period, as in `6% 12 /` for a month",
            &["0.1 2 1000 AMORT ⇒ [[576.19 100 476.19 523.81] [576.19 52.38 523.81 0]]"],
            Ternary(schedule),
        )
        .terms("amortization, repayment schedule")
        .related("PMT"),
        word(
            "NPV",
            "rate flows -- value",
            "net present value of cash flows, one a period; the first is now, unlike a spreadsheet's",
            &["0.1 [-100 55 121] NPV ⇒ 50"],
            Binary(|cx, rates, list| {
                let (flows, unit) = flows(cx, list)?;
                each(cx, rates, &|value| {
                    let worth = present_value(&rate(value)?, &flows, cx)?;
                    in_unit(cx, worth.settled(cx)?.into(), &unit, 1)
                })
            }),
        )
        .meaning(Meaning::PresentValue)
        .terms("net present value, discounted cash flow")
        .related("IRR XNPV"),
        word(
            "IRR",
            "flows -- rate",
            "internal rate of return: the rate at which the net present value is zero",
            &["[-100 10 110] IRR ⇒ 0.1"],
            Unary(|cx, list| internal_rate(cx, list, 0.., 1, "flows NPV")),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .terms("internal rate of return, yield")
        .related("NPV XIRR"),
        word(
            "XNPV",
            "rate dates flows -- value",
            "the value, on the first date, of dated cash flows at a rate for 365 days; a spreadsheet has the dates last",
            &["0.1 [2026-01-01 2027-01-01] [-100 121] XNPV ⇒ 10"],
            Ternary(dated_value),
        )
        .terms("net present value, dated cash flows")
        .related("XIRR NPV"),
        word(
            "XIRR",
            "dates flows -- rate",
            "the rate for 365 days at which dated cash flows break even; a spreadsheet has the dates last",
            &["[2026-01-01 2027-01-01] [-100 121] XIRR ⇒ 0.21"],
            Binary(|cx, dates, list| {
                internal_rate(cx, list, days(dates, list)?.into_iter(), YEAR, "dates flows XNPV")
            }),
        )
        .terms("internal rate of return, dated cash flows, annualized return")
        .related("XNPV IRR"),
    ],
};

/// The days in the period of a rate for dated flows, as spreadsheets have it.
const YEAR: u64 = 365;

/// Applies `leaf` item by item to those operands that are lists, which must be of one length.
fn spread(
    cx: &Context,
    operands: [&Value; 3],
    leaf: &dyn Fn([&Value; 3]) -> Result<Value>,
) -> Result<Value> {
    let lists = operands.map(|operand| match operand {
        Value::List(list) => Some(&list[..]),
        _ => None,
    });
    let Some(first) = lists.into_iter().flatten().next() else {
        return leaf(operands);
    };
    lists.into_iter().flatten().try_for_each(|list| require_one_length(first, list))?;
    let items = |at: usize| std::array::from_fn(|n| lists[n].map_or(operands[n], |list| &list[at]));
    gather(cx, (0..first.len()).map(|at| spread(cx, items(at), leaf)))
}

fn rate(value: &Value) -> Result<Real> {
    let rate = finite(value)?;
    match rate.total_cmp(&Real::int(-1)).is_gt() {
        true => Ok(rate),
        false => Err(value.type_error("a rate above -1 (5% is 0.05)")),
    }
}

/// Dropping the unit of `30 years` would give 30 payments, which is seldom meant.
fn counted(periods: &Value) -> Result<&Value> {
    match periods {
        Value::Quantity(time) if time.unit.measures("s") => Err(periods
            .type_error("a number with no unit (UVAL drops one)")
            .with_plain_message("needs the number of payments, such as 30*12 for 30 years")),
        _ => Ok(periods),
    }
}

fn term(periods: &Value) -> Result<Real> {
    let count = Some(finite(counted(periods)?)?).filter(Real::is_positive);
    count.ok_or_else(|| periods.type_error("a number of periods above 0"))
}

/// Sums of money as numbers of the first one's currency or other unit, and that unit.
fn amounts(cx: &Context, values: &[Value]) -> Result<(Vec<Real>, Unit)> {
    let (numbers, unit) = in_one_unit(cx, values)?;
    Ok((numbers.iter().map(finite).collect::<Result<_>>()?, unit))
}

fn amount(value: &Value) -> Result<(Real, Unit)> {
    match value {
        Value::Quantity(sum) => Ok((finite(&sum.number.clone().into())?, sum.unit.clone())),
        _ => Ok((finite(value)?, Unit::none())),
    }
}

fn flows(cx: &Context, list: &Value) -> Result<(Vec<Real>, Unit)> {
    amounts(cx, list.as_list()?)
}

fn loan(cx: &Context, payment: &Value, principal: &Value) -> Result<[Real; 2]> {
    let (sums, _) = amounts(cx, &[payment.clone(), principal.clone()])?;
    for (sum, value, name) in [(&sums[0], payment, "payment"), (&sums[1], principal, "principal")] {
        if !sum.is_positive() {
            let error = value.type_error(&format!("a {name} above 0"));
            return Err(error.with_hint("both amounts are positive, unlike a spreadsheet's"));
        }
    }
    Ok([sums[0].clone(), sums[1].clone()])
}

fn worth(
    cx: &Context,
    operands: [&Value; 3],
    formula: fn(&Real, &Real, &Real, &Context) -> Result<Real>,
) -> Result<Value> {
    spread(cx, operands, &|[interest, periods, payment]| {
        let (count, (payment, unit)) = (finite(counted(periods)?)?, amount(payment)?);
        if count.is_negative() {
            return Err(periods.type_error("a number of periods of 0 or more"));
        }
        let operands = [rate(interest)?, count, payment];
        let worth = exactly(&operands, |x, cx| formula(&x[0], &x[1], &x[2], cx), cx)?;
        in_unit(cx, worth.into(), &unit, 1)
    })
}

fn schedule(cx: &Context, interest: &Value, periods: &Value, principal: &Value) -> Result<Value> {
    let (rate, (loan, unit)) = (rate(interest)?, amount(principal)?);
    let count = periods.count().ok().filter(|&count| count > 0);
    let count = count.ok_or_else(|| periods.type_error("a whole number of periods above 0"))?;
    limits::LIST.check(count.saturating_mul(5))?;
    let inner = &unbounded(&finer(cx, GUARD_DIGITS));
    let rate = if rate.is_exact() { rate } else { rate.exact(cx)? };
    let mut balance = if loan.is_exact() { loan } else { loan.exact(cx)? }.round_to(2, inner)?;
    if !balance.is_positive() {
        return Err(principal.type_error("a principal of 0.01 or more"));
    }
    let level = payment(&rate, &count.into(), &balance, cx)?.parts()[0].round_to(2, inner)?;
    let row = |period: usize| {
        let row = Instalment::on(&balance, &rate, &level, period == count, inner)?;
        balance = row.balance.clone();
        let sums = [row.payment, row.interest, row.repaid, row.balance].map(Value::from);
        in_unit(cx, Value::list(sums.into())?, &unit, 1)
    };
    gather(cx, (1..=count).map(row))
}

/// The count of days from the first date to each, of which there is one for each flow.
fn days(dates: &Value, flows: &Value) -> Result<Vec<i64>> {
    let (list, flows) = (dates.as_list()?, flows.as_list()?);
    let since_first = |date: &Value| Ok(date.as_date()?.days_since(list[0].as_date()?));
    let days = list.iter().map(since_first).collect::<Result<_>>();
    let days =
        days.map_err(|error| error.with_hint("the dates come first, unlike a spreadsheet's"))?;
    require_one_length(list, flows).map(|()| days)
}

fn dated_value(cx: &Context, rates: &Value, dates: &Value, list: &Value) -> Result<Value> {
    let (days, (flows, unit)) = (days(dates, list)?, flows(cx, list)?);
    each(cx, rates, &|interest| {
        let operands = [&[rate(interest)?], &flows[..]].concat();
        let worth = |all: &[Real], cx: &Context| {
            let discounted = |(day, flow): (&i64, &Real)| {
                cx.poll()?;
                ((cx.real(&all[0]) + 1).pow(cx.real(-day) / YEAR as i64) * flow).get()
            };
            let terms = days.iter().zip(&all[1..]).map(discounted).collect::<Result<_>>()?;
            Real::sum_exact(terms, cx)?.simplified(cx).map(Cow::into_owned)
        };
        in_unit(cx, exactly(&operands, worth, cx)?.into(), &unit, 1)
    })
}

/// The one rate, for a period of so many steps, at which flows at these steps break even. `worth` is
/// the program that gives their value at a rate.
fn internal_rate(
    cx: &Context,
    list: &Value,
    steps: impl Iterator<Item = i64>,
    period: u64,
    worth: &str,
) -> Result<Value> {
    let (flows, _) = flows(cx, list)?;
    if !(flows.iter().any(Real::is_negative) && flows.iter().any(Real::is_positive)) {
        return Err(list.type_error("both negative and positive flows"));
    }
    let timed = steps.zip(&flows).map(|(step, flow)| Ok((step, flow.exact(cx)?)));
    match &break_even_rates(&timed.collect::<Result<Vec<_>>>()?, period, &numerical(cx))?[..] {
        [] => Err(Error::failed("no rate makes the net present value of these flows zero")),
        [rate] if list.is_rational(cx)? => Ok(rate.clone().settled(cx)?.into()),
        [rate] => Ok(rate.approximate(cx)?.into()),
        rates => {
            let rates: Vec<_> = rates.iter().map(Real::spelled).collect();
            let message = format!("these flows break even at several rates ({})", rates.join(", "));
            let hint = format!("pick one with `{{ {worth} }} low high SOLVE`");
            Err(Error::failed(message).with_hint(hint))
        }
    }
}

fn finite(value: &Value) -> Result<Real> {
    let real = value.real()?;
    real.check_finite().map(|()| real.clone())
}
