//! Making percentages.

use super::arithmetic::{divide, subtract};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::{Percentage, Value};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each, pairs};

pub static TOPIC: Topic = Topic {
    name: "percentages",
    summary: "15% is a value. Adding it to something or taking it away scales that thing, so 80 15% + is 92. For other purposes it is 0.15.",
    words: &[
        word(
            "%CH PERCENTCHANGE",
            "old new -- change",
            "the percent change from one value to another",
            &["80 100 %CH ⇒ 25%", "2_km 1500_m %CH ⇒ -25%"],
            Binary(|cx, old, new| {
                let change =
                    pairs(cx, new, old, &|new, old| subtract(cx, new.plain(), old.plain()))?;
                percentages(cx, &divide(cx, &change, old)?)
            }),
        )
        .terms("percent change, percentage increase, growth")
        .related("%T"),
        word(
            "%T PERCENTTOTAL",
            "total part -- share",
            "the percent of a total that a part is",
            &["200 50 %T ⇒ 25%", "8 [1 2] %T ⇒ [12.5% 25%]"],
            Binary(|cx, total, part| percentages(cx, &divide(cx, part, total)?)),
        )
        .terms("percent of total, share")
        .related("%CH"),
        word(
            "TOPERCENT",
            "x -- percentage",
            "write a number as a percentage",
            &["1/8 TOPERCENT ⇒ 12.5%"],
            Unary(percentages),
        ),
    ],
};

fn percentages(cx: &Context, fractions: &Value) -> Result<Value> {
    each(cx, fractions, &|fraction| Percentage::of_fraction(fraction, cx))
}
