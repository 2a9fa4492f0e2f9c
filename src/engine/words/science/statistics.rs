//! Statistics of a list, or of the whole deque.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Expr, Head};
use crate::engine::functions::{Fold, Meaning};
use crate::engine::guard::{GUARD_DIGITS, finer, settle};
use crate::engine::number::{Number, Real};
use crate::engine::statistics;
use crate::engine::statistics::gaps::{whole_pairs, without_gaps};
use crate::engine::syntax::Signature;
use crate::engine::value::Expression;
use crate::engine::value::uncertainty::propagate;
use crate::engine::value::{BinaryOp, Value};
use crate::engine::vm::Run::{Binary, Direct, Many};
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};
use crate::engine::warning::{self, Warning};
use crate::engine::words::broadcast::{each, gather, pairs, require_one_length};
use crate::engine::words::calculus::{is_over_range, product_over_range, sum_over_range};
use crate::engine::words::measure::{in_one_unit, in_unit};
use crate::engine::words::numbers::arithmetic::divide;

pub static TOPIC: Topic = Topic {
    name: "statistics",
    summary: "Each takes the list or set on top or, if there is none, the whole deque. A list of rows gives a result for each column.",
    words: &[
        word(
            "SUM",
            "xs -- sum",
            "add up a list, or the whole deque",
            &["[1 2 3] SUM ⇒ 6", "0.1 0.2 0.3 SUM ⇒ 0.6", "[] SUM ⇒ 0"],
            Direct(0, |m| if is_over_range(m) { sum_over_range(m) } else { by_column(m, 0, sum) }),
        )
        .signature(&Signature::OVER_TERMS)
        .meaning(Meaning::Fold(Fold::Sum))
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("total, add up")
        .elsewhere("HP ΣLIST")
        .related("PRODUCT"),
        word(
            "PRODUCT",
            "xs -- product",
            "multiply together a list, or the whole deque",
            &["[2 3 4] PRODUCT ⇒ 24", "[] PRODUCT ⇒ 1"],
            Direct(0, |m| {
                if is_over_range(m) { product_over_range(m) } else { by_column(m, 0, product) }
            }),
        )
        .signature(&Signature::OVER_TERMS)
        .meaning(Meaning::Fold(Fold::Product))
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC),
        word(
            "MEAN",
            "xs -- mean",
            "the average of a list, or of the whole deque",
            &["1 2 3 4 MEAN ⇒ 2.5", "[[1 10] [3 20]] MEAN ⇒ [2 15]"],
            Direct(1, |m| by_column(m, 1, mean)),
        )
        .signature(&Signature::called("avg average", None))
        .meaning(Meaning::Fold(Fold::Mean))
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("average, avg")
        .elsewhere("spreadsheets AVERAGE")
        .related("MEDIAN STDEV"),
        word(
            "MEDIAN",
            "xs -- median",
            "the middle value, or the average of the middle two",
            &["[4 1 3 2] MEDIAN ⇒ 2.5"],
            Direct(1, |m| by_column(m, 1, |cx, data| percentile(cx, data, &Real::int(50)))),
        )
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("middle value")
        .related("MEAN PERCENTILE"),
        word(
            "MODE",
            "xs -- mode",
            "the commonest value, of any kind; the least of them if several tie",
            &["[3 1 3 2] MODE ⇒ 3", "[\"b\" \"a\"] MODE ⇒ \"a\""],
            Direct(1, |m| {
                summarise(m, 1, |cx, data| statistics::mode(&without_gaps(data, cx), cx))
            }),
        )
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("most frequent")
        .related("MEAN"),
        word(
            "VAR",
            "xs -- variance",
            "the variance of a sample, which divides by n-1",
            &["[1 2 3 4 5] VAR ⇒ 2.5"],
            Direct(1, |m| by_column(m, 2, |cx, data| variance(cx, data, data.len() - 1))),
        )
        .signature(&Signature::called("variance", None))
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("variance")
        .elsewhere("spreadsheets VAR.S")
        .related("PVAR STDEV"),
        word(
            "STDEV",
            "xs -- deviation",
            "the standard deviation of a sample, which divides by n-1",
            &["[1 3 5] STDEV ⇒ 2"],
            Direct(1, |m| by_column(m, 2, |cx, data| deviation(cx, data, data.len() - 1))),
        )
        .signature(&Signature::called("std stddev", None))
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("standard deviation, stddev, sigma")
        .elsewhere("HP SDEV, spreadsheets STDEV.S")
        .related("PSTDEV VAR"),
        word(
            "PVAR",
            "xs -- variance",
            "the variance of a whole population, which divides by n",
            &["[1 2 3 4 5] PVAR ⇒ 2"],
            Direct(1, |m| by_column(m, 1, |cx, data| variance(cx, data, data.len()))),
        )
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("population variance")
        .elsewhere("spreadsheets VAR.P")
        .related("VAR"),
        word(
            "PSTDEV",
            "xs -- deviation",
            "the standard deviation of a whole population, which divides by n",
            &["[2 4 4 4 5 5 7 9] PSTDEV ⇒ 2"],
            Direct(1, |m| by_column(m, 1, |cx, data| deviation(cx, data, data.len()))),
        )
        .effects(Effects::WHOLE_DEQUE)
        .traits(Traits::VARIADIC)
        .terms("population standard deviation")
        .elsewhere("HP PSDEV, spreadsheets STDEV.P")
        .related("STDEV"),
        word(
            "MIN",
            "a b -- least",
            "the lesser of two values, or the least in a list on top",
            &["3 5 MIN ⇒ 3", "[4 2 8] MIN ⇒ 2"],
            Direct(1, |m| extreme(m, Ordering::Less)),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .meaning(Meaning::Fold(Fold::Min))
        .effects(Effects::NONE)
        .traits(Traits::VARIADIC.union(Traits::PAIRWISE))
        .terms("minimum, smallest, least")
        .related("MAX ARGMIN")
        .primitive(Primitive::OnIntegers(|a, b| Some(a.min(b)))),
        word(
            "MAX",
            "a b -- greatest",
            "the greater of two values, or the greatest in a list on top",
            &["3 5 MAX ⇒ 5", "[4 2 8] MAX ⇒ 8", "[-1 2] 0 MAX ⇒ [0 2]"],
            Direct(1, |m| extreme(m, Ordering::Greater)),
        )
        .meaning(Meaning::Fold(Fold::Max))
        .effects(Effects::NONE)
        .traits(Traits::VARIADIC.union(Traits::PAIRWISE))
        .terms("maximum, largest, greatest")
        .related("MIN ARGMAX")
        .primitive(Primitive::OnIntegers(|a, b| Some(a.max(b)))),
        word(
            "PERCENTILE",
            "xs p -- x",
            "the value p percent of the way through the sorted list, interpolated linearly",
            &["[1 2 3 4 5] 90 PERCENTILE ⇒ 4.6", "[1 2 3 4 5] [25 75] PERCENTILE ⇒ [2 4]"],
            Binary(|cx, xs, percents| {
                let data = listed(xs, 1)?;
                each(cx, percents, &|percent| {
                    let percent = percent.real()?;
                    columns(cx, &data, &|cx, data| percentile(cx, data, percent))
                })
            }),
        )
        .terms("quantile, quartile")
        .related("MEDIAN"),
        word(
            "CORR",
            "xs ys -- r",
            "Pearson's correlation coefficient, from -1 to 1",
            &["[1 2 3] [1 3 2] CORR ⇒ 0.5"],
            Binary(correlation),
        )
        .terms("correlation, pearson")
        .elsewhere("spreadsheets CORREL")
        .related("LINREG"),
        word(
            "LINREG",
            "xs ys -- slope intercept",
            "the least-squares line through paired data",
            &["[1 2 3] [3 5 7] LINREG ⇒ 2 1"],
            Many(2, |cx, operands| line(cx, &operands[0], &operands[1])),
        )
        .signature(&Signature::called("fit linfit", Some(2)))
        .terms("regression, linear regression, line of best fit, slope and intercept, trend")
        .elsewhere("HP L.R., spreadsheets LINEST")
        .related("POLYFIT CORR"),
    ],
};

type Statistic = fn(&Context, &[Value]) -> Result<Value>;

fn members(value: &Value) -> Option<Cow<'_, [Value]>> {
    match value {
        Value::List(list) => Some(Cow::Borrowed(list)),
        Value::Set(set) => Some(set.iter().cloned().collect()),
        _ => None,
    }
}

/// The members of a list or set that has at least so many.
fn listed(value: &Value, min: usize) -> Result<Cow<'_, [Value]>> {
    let data = members(value).ok_or_else(|| value.type_error("a list"))?;
    if data.len() < min {
        let plural = if min == 1 { "" } else { "s" };
        let wanted = format!("at least {min} value{plural}");
        return Err(match data.is_empty() {
            true => Error::wants(wanted, format_args!("an empty {}", value.kind())),
            false => value.type_error(&wanted),
        });
    }
    Ok(data)
}

/// Replaces the list on top, or else the whole deque, with a statistic of it.
fn summarise(
    m: &mut Machine,
    min: usize,
    statistic: impl Fn(&Context, &[Value]) -> Result<Value>,
) -> Result<()> {
    let (deque, cx) = m.deque_and_context();
    let function = |cx: &Context, data: &[Value]| statistic(cx, data).map(|x| vec![x]);
    let of = |data: &[Value]| match function(&cx, data) {
        Err(error) if error.cause() == Some(&Cause::Uncertain) => propagate(data, &function, &cx),
        results => results,
    };
    let (count, results) = match deque.get(0) {
        Some(top @ (Value::List(_) | Value::Set(_))) => (1, of(&listed(top, min)?)?),
        _ => {
            deque.require(min)?;
            if deque.is_empty() && cx.host.has_unread_input() {
                let message = "the deque is empty, and the input has not been read; for its rows, use --end, with --each to pick a field";
                cx.host.warn(Warning::new(warning::Cause::Input, message));
            }
            (deque.len(), of(deque.top(deque.len())?)?)
        }
    };
    m.state.replace(count, results)
}

fn by_column(m: &mut Machine, min: usize, statistic: Statistic) -> Result<()> {
    // Gaps may have made up the count.
    let checked = |cx: &Context, data: &[Value]| match data.len() < min {
        true => Err(Error::wants(format_args!("at least {min} values"), "fewer among the gaps")),
        false => statistic(cx, data),
    };
    summarise(m, min, |cx, data| columns(cx, data, &checked))
}

/// The statistic of the data or, if they are all rows, of each column.
fn columns<F>(cx: &Context, data: &[Value], statistic: &F) -> Result<Value>
where
    F: Fn(&Context, &[Value]) -> Result<Value>,
{
    let rows: Option<Vec<_>> = (data.iter())
        .map(|row| match row {
            Value::List(row) => Some(row),
            _ => None,
        })
        .collect();
    let Some(rows @ [first, ..]) = rows.as_deref() else {
        return statistic(cx, &without_gaps(data, cx));
    };
    if let Some(odd) = rows.iter().find(|row| row.len() != first.len()) {
        let found = format!("lengths {} and {}", first.len(), odd.len());
        return Err(Error::wants("rows of one length", found));
    }
    let results = (0..first.len()).map(|index| {
        let column: Vec<_> = rows.iter().map(|row| row[index].clone()).collect();
        columns(cx, &column, statistic)
    });
    gather(cx, results)
}

fn rounded(result: impl Into<Number>, cx: &Context) -> Result<Value> {
    settle(&result.into(), cx).map(Value::from)
}

/// A statistic that is measured as the data are, in the unit of the first.
fn in_their_unit<R: Into<Number>>(
    cx: &Context,
    data: &[Value],
    statistic: impl Fn(&[Value]) -> Result<R>,
) -> Result<Value> {
    let (numbers, unit) = in_one_unit(cx, data)?;
    let result = in_unit(cx, rounded(statistic(&numbers)?, cx)?, &unit, 1)?;
    match data.first() {
        Some(Value::Duration(_)) => result.as_duration_if_time(cx),
        _ => Ok(result),
    }
}

/// Whether the data are to be added by their kind's own rule, and not as plain values.
fn add_by_kind(data: &[Value]) -> bool {
    let is_plain = |value: &Value| matches!(value.plain(), Value::Number(_) | Value::Quantity(_));
    let has_rule =
        |value: &Value| value.as_scalar().is_some() && !matches!(value, Value::Quantity(_));
    data.first().is_some_and(|first| {
        has_rule(first) && data.iter().all(|value| value.kind() == first.kind())
    }) || data.iter().any(|value| has_rule(value) && !is_plain(value))
}

fn sum(cx: &Context, data: &[Value]) -> Result<Value> {
    if add_by_kind(data) {
        return data[1..].iter().try_fold(data[0].clone(), |sum, term| {
            cx.poll()?;
            sum.binary(BinaryOp::Add, term, cx)
        });
    }
    if data.len() > 1
        && let Value::Quantity(_) = data[0]
    {
        for term in data {
            term.quantity()?.require_true_zero("adding temperatures")?;
        }
    }
    in_their_unit(cx, data, |data| statistics::sum(data, cx))
}

fn product(cx: &Context, data: &[Value]) -> Result<Value> {
    if !data.iter().any(|value| value.as_scalar().is_some()) {
        return rounded(statistics::product(data, cx)?, cx);
    }
    // Each product scales every term of an uncertain factor, so a long run of them would be slow.
    if data.len() > 64
        && data.iter().all(|value| matches!(value, Value::Uncertain(_) | Value::Number(_)))
    {
        let (left, right) = data.split_at(data.len() / 2);
        return product(cx, left)?.binary(BinaryOp::Multiply, &product(cx, right)?, cx);
    }
    data.iter().try_fold(Value::int(1), |product, factor| {
        cx.poll()?;
        product.binary(BinaryOp::Multiply, factor, cx)
    })
}

fn mean(cx: &Context, data: &[Value]) -> Result<Value> {
    if add_by_kind(data) {
        return divide(cx, &sum(cx, data)?, &data.len().into());
    }
    in_their_unit(cx, data, |data| statistics::mean(data, cx))
}

fn percentile(cx: &Context, data: &[Value], percent: &Real) -> Result<Value> {
    in_their_unit(cx, data, |data| statistics::percentile(data, percent, cx))
}

fn variance(cx: &Context, data: &[Value], freedom: usize) -> Result<Value> {
    let (data, unit) = in_one_unit(cx, data)?;
    let variance = rounded(statistics::variance(&data, freedom, cx)?, cx)?;
    in_unit(cx, variance, &unit.step(), 2)
}

fn deviation(cx: &Context, data: &[Value], freedom: usize) -> Result<Value> {
    let (data, unit) = in_one_unit(cx, data)?;
    let variance = statistics::variance(&data, freedom, cx)?;
    let deviation = rounded(variance.sqrt(&finer(cx, GUARD_DIGITS))?, cx)?;
    in_unit(cx, deviation, &unit.step(), 1)
}

fn extreme(m: &mut Machine, wanted: Ordering) -> Result<()> {
    let better = |cx: &Context, best: &Value, next: &Value| {
        if best.as_expression().or(next.as_expression()).is_some() {
            let head = if wanted.is_lt() { Head::Min } else { Head::Max };
            return Expression::combine(&[best, next], |trees| Ok(Expr::new(head, trees)), cx);
        }
        let wins = best.compare(next, cx)? == wanted.reverse();
        Ok(if wins { next } else { best }.clone())
    };
    if let Value::List(_) | Value::Set(_) = m.peek(0)? {
        return summarise(m, 1, |cx, data| {
            columns(cx, data, &|cx, data| {
                data[1..].iter().try_fold(data[0].clone(), |best, next| {
                    cx.poll()?;
                    better(cx, &best, next)
                })
            })
        });
    }
    let cx = &m.context();
    let result = pairs(cx, m.peek(1)?, m.peek(0)?, &|a, b| better(cx, a, b))?;
    m.state.replace(2, [result])
}

fn paired<'a>(cx: &Context, xs: &'a Value, ys: &'a Value) -> Result<[Cow<'a, [Value]>; 2]> {
    let (x_list, y_list) = (xs.as_list()?, ys.as_list()?);
    require_one_length(x_list, y_list)?;
    listed(xs, 2)?;
    let pairs = whole_pairs(x_list, y_list, cx);
    match pairs[0].len() {
        count @ ..2 => Err(Error::wants("at least 2 pairs with no gap", count)),
        _ => Ok(pairs),
    }
}

fn correlation(cx: &Context, xs: &Value, ys: &Value) -> Result<Value> {
    let [xs, ys] = paired(cx, xs, ys)?;
    let ((xs, _), (ys, _)) = (in_one_unit(cx, &xs)?, in_one_unit(cx, &ys)?);
    rounded(statistics::correlation(&xs, &ys, cx)?, cx)
}

fn line(cx: &Context, xs: &Value, ys: &Value) -> Result<Vec<Value>> {
    let [xs, ys] = paired(cx, xs, ys)?;
    let ((xs, x_unit), (ys, y_unit)) = (in_one_unit(cx, &xs)?, in_one_unit(cx, &ys)?);
    let [slope, intercept] = statistics::line(&xs, &ys, cx)?;
    let rise = in_unit(cx, rounded(slope, cx)?, &y_unit.step(), 1)?;
    let run = in_unit(cx, Value::int(1), &x_unit.step(), 1)?;
    let intercept = in_unit(cx, rounded(intercept, cx)?, &y_unit, 1)?;
    Ok(vec![divide(cx, &rise, &run)?, intercept])
}
