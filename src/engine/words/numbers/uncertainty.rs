//! Making uncertain values, and taking them apart.

use crate::engine::error::Result;
use crate::engine::value::Value;
use crate::engine::value::uncertainty::{Uncertain, nominal};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each, pairs};

pub static TOPIC: Topic = Topic {
    name: "uncertainty",
    summary: "`5±0.1`, or `5+/-0.1`, is a measurement with one standard deviation. Other words carry it to first order, with its correlations.",
    words: &[
        word(
            "PLUSMINUS ±",
            "x deviation -- x±deviation",
            "a new measurement: plus or minus an error, tolerance or standard deviation",
            &["5 0.1 PLUSMINUS ⇒ 5.00±0.10", "[10_m 20_m] 1% ± ⇒ [10.00±0.10_m 20.00±0.20_m]"],
            Binary(|cx, x, deviation| {
                pairs(cx, x, deviation, &|x, deviation| Uncertain::measured(x, deviation, cx))
            }),
        )
        .terms("uncertainty, error bar, tolerance, measurement, error propagation")
        .related("NOMINAL UNCERTAINTY"),
        word(
            "NOMINAL",
            "x±deviation -- x",
            "the central value of a measurement, without its uncertainty",
            &["5±0.1 NOMINAL ⇒ 5"],
            Unary(|cx, x| each(cx, x, &|x| nominal(x).quantity().map(|_| nominal(x).clone()))),
        )
        .terms("central value, best estimate")
        .related("UNCERTAINTY"),
        word(
            "UNCERTAINTY",
            "x±deviation -- deviation",
            "the error of a measurement, as one standard deviation",
            &["10±0.3 20±0.4 + UNCERTAINTY ⇒ 0.5", "5 UNCERTAINTY ⇒ 0"],
            Unary(|cx, x| each(cx, x, &|x| Uncertain::deviation_of(x, cx))),
        )
        .terms("standard uncertainty, error bar")
        .related("NOMINAL"),
        word(
            "WORSTCASE",
            "x±deviation -- x±limit",
            "add a result's tolerances outright, to first order, and not as a root sum of squares",
            &["10±0.3 20±0.4 - WORSTCASE ⇒ -10.00±0.70", "10±0.3 : - WORSTCASE ⇒ 0"],
            Unary(|cx, x| {
                each(cx, x, &|x| match x {
                    Value::Uncertain(uncertain) => uncertain.worst_case(cx),
                    _ => x.quantity().map(|_| x.clone()),
                })
            }),
        )
        .terms("worst case, tolerance stack, stack-up, limits, maximum error")
        .related("UNCERTAINTY"),
        word(
            "ERRCORR",
            "a b -- r",
            "the correlation between the errors of two uncertain values, from -1 to 1",
            &["10±0.3 : 20±0.4 + ERRCORR ⇒ 0.6"],
            Binary(|cx, a, b| {
                pairs(cx, a, b, &|a, b| Ok(uncertain(a)?.correlation(uncertain(b)?, cx)?.into()))
            }),
        ),
    ],
};

fn uncertain(value: &Value) -> Result<&Uncertain> {
    match value {
        Value::Uncertain(uncertain) => Ok(uncertain),
        _ => Err(value.type_error("an uncertain value, such as 5±0.1")),
    }
}
