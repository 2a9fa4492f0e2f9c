//! The functions against mpmath's values, which tests/data/README.md describes.

use super::{context, number};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::special::gamma;
use crate::engine::number::{Number, elementary};
use crate::testing::agrees;

pub fn call(name: &str, arguments: &[Number], cx: &Context) -> Result<Number> {
    let (x, last) = (&arguments[0], &arguments[arguments.len() - 1]);
    let function = match name {
        "pow" => return x.pow(last, cx),
        "root" => return x.root(last, cx),
        "log" => return elementary::log(x, last, cx),
        "atan2" => return elementary::atan2(x.parts()[0], last.parts()[0], cx).map(Number::Real),
        "abs" => return x.abs(cx).map(Number::Real),
        "arg" => return elementary::arg(x, cx).map(Number::Real),
        "sqrt" => Number::sqrt,
        "exp" => elementary::exp,
        "ln" => elementary::ln,
        "sin" => elementary::sin,
        "cos" => elementary::cos,
        "tan" => elementary::tan,
        "asin" => elementary::asin,
        "acos" => elementary::acos,
        "atan" => elementary::atan,
        "sinh" => elementary::sinh,
        "cosh" => elementary::cosh,
        "tanh" => elementary::tanh,
        "asinh" => elementary::asinh,
        "acosh" => elementary::acosh,
        "atanh" => elementary::atanh,
        "gamma" => gamma,
        _ => panic!("no function {name}"),
    };
    function(x, cx)
}

#[test]
fn every_printed_digit_is_right() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/functions.txt");
    let table = std::fs::read_to_string(path).unwrap();
    let mut wrong = Vec::new();
    for line in table.lines().skip(1) {
        let (question, expected) = line.split_once(" = ").unwrap();
        let fields: Vec<_> = question.split(' ').collect();
        let cx = &context(&format!("precision={} angle={}", fields[1], fields[2]));
        let arguments: Vec<_> = fields[3..].iter().map(|text| number(text)).collect();
        let found = call(fields[0], &arguments, cx);
        let right = match &found {
            Ok(found) if expected != "error" => {
                let mut pairs = found.parts().into_iter().zip(expected.split(' '));
                pairs.all(|(found, expected)| agrees(found, expected, cx.settings.precision))
            }
            Ok(_) => false,
            Err(_) => expected == "error",
        };
        if !right {
            let found = found.map(|found| found.abbreviated(&cx.settings, 300));
            wrong.push(format!("{line}\n    found {found:?}"));
        }
    }
    assert!(table.lines().count() > 1000);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
