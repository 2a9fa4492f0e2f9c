//! The special functions.

use super::functions::with_functions;
use crate::engine::functions::Family;
use crate::engine::number::special::beta;
use crate::engine::vm::Run::Binary;
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each_exactly, pairs};

pub static TOPIC: Topic = Topic {
    name: "special",
    summary: "Special functions of real numbers, exact on exact ones. `ZETA` takes complex numbers too.",
    words: with_functions!(
        Family::Special,
        &[word(
            "BETA",
            "a b -- y",
            "the beta function: gamma of a, times gamma of b, over gamma of a + b",
            &["2 3 BETA 12 * ⇒ 1"],
            Binary(|cx, a, b| {
                pairs(cx, a, b, &|a, b| each_exactly(cx, a, &[b], |x, cx| beta(&x[0], &x[1], cx)))
            }),
        )
        .related("GAMMA")
        .terms("beta function, euler integral"),]
    ),
};
