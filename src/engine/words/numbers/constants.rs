//! The mathematical constants.

use crate::engine::functions::Constant::{E, I, Infinity, Phi, Pi, Tau};
use crate::engine::number::{Number, Real, elementary};
use crate::engine::value::Value;
use crate::engine::vm::Run::Constant;
use crate::engine::vm::{Primitive, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "constants",
    summary: "Each is exact, and gives as many digits as the precision asks for.",
    words: &[
        word(
            Pi.names(),
            "-- pi",
            "pi: a circle's circumference over its diameter",
            &["PI ⇒ 3.14159265358979", "25 PRECISION PI ⇒ 3.141592653589793238462643"],
            Constant(|cx| Ok(elementary::pi(cx)?.into())),
        )
        .primitive(Primitive::Constant(elementary::pi)),
        word(
            Tau.names(),
            "-- tau",
            "two pi: a full turn in radians",
            &["TAU ⇒ 6.28318530717959"],
            Constant(|cx| Ok(elementary::tau(cx)?.into())),
        )
        .primitive(Primitive::Constant(elementary::tau)),
        word(
            E.names(),
            "-- e",
            "the base of natural logarithms",
            &["E ⇒ 2.71828182845905"],
            Constant(|cx| Ok(elementary::e(cx)?.into())),
        )
        .primitive(Primitive::Constant(elementary::e)),
        word(
            Phi.names(),
            "-- phi",
            "the golden ratio",
            &["PHI ⇒ 1.61803398874989"],
            Constant(|cx| Ok(elementary::phi(cx)?.into())),
        )
        .terms("golden ratio"),
        word(
            Infinity.names(),
            "-- inf",
            "infinity, only as the end of a range for INTEGRATE, ROOTS and the like",
            &["{ NEG EXP } 0 INF INTEGRATE ⇒ 1"],
            Constant(|_| Ok(Value::double(f64::INFINITY))),
        )
        .terms("infinity, endless"),
        word(
            "NEGINF",
            "-- -inf",
            "minus infinity, only as the end of a range",
            &["\\EXP NEGINF 0 INTEGRATE ⇒ 1"],
            Constant(|_| Ok(Value::double(f64::NEG_INFINITY))),
        ),
        word(
            I.names(),
            "-- 1i",
            "the imaginary unit",
            &["I I * ⇒ -1"],
            Constant(|_| Ok(Number::complex(Real::ZERO, Real::ONE).into())),
        ),
    ],
};
