//! Rounding, signs, and the terms of fractions.

use malachite::Integer;

use super::arithmetic::{floor_divide, modulo};
use super::functions::with_functions;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::Family;
use crate::engine::number::Real;
use crate::engine::syntax::Signature;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Many, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::algebra::rewriting::part_of_quotient;
use crate::engine::words::broadcast::{each, pairs};
use crate::engine::words::measure::keeping_unit;

pub static TOPIC: Topic = Topic {
    name: "rounding",
    summary: "Rounding gives an exact number. A complex number is rounded a part at a time.",
    words: with_functions!(
        Family::Rounding,
        &[
            word(
                "ROUNDTO",
                "x places -- y",
                "round to so many decimal places, a half away from zero",
                &["2.675 2 ROUNDTO ⇒ 2.68", "1250 -2 ROUNDTO ⇒ 1300"],
                Binary(round_to),
            )
            .signature(&Signature::called("round", Some(2)))
            .terms("round to decimal places")
            .elsewhere("HP RND")
            .related("ROUND FIX"),
            word(
                "NUMER",
                "x -- n",
                "numerator, in lowest terms",
                &["-0.75 NUMER ⇒ -3"],
                Unary(|cx, x| each(cx, x, &|x| numerator(x, cx))),
            )
            .signature(&Signature::ALSO_NUMBERS)
            .terms("numerator")
            .related("DENOM"),
            word(
                "DENOM",
                "x -- n",
                "denominator, in lowest terms",
                &["-0.75 DENOM ⇒ 4"],
                Unary(|cx, x| each(cx, x, &|x| denominator(x, cx))),
            )
            .signature(&Signature::ALSO_NUMBERS)
            .terms("denominator")
            .related("NUMER"),
            word(
                "DIVMOD",
                "a b -- quotient remainder",
                "the results of // and % together",
                &["-7 2 DIVMOD ⇒ -4 1"],
                Many(2, divide),
            ),
            word(
                "RATIONALIZE",
                "x -- fraction",
                "the simplest fraction that prints the same",
                &["0.333333333333333 RATIONALIZE 3 * ⇒ 1", "3 PRECISION PI RATIONALIZE 7 * ⇒ 22"],
                Unary(|cx, x| by_parts(cx, x, Real::rationalize)),
            )
            .terms("nearest fraction, continued fraction")
            .related("EXACT"),
        ]
    ),
};

fn by_parts(
    cx: &Context,
    x: &Value,
    function: impl Fn(&Real, &Context) -> Result<Real>,
) -> Result<Value> {
    keeping_unit(cx, x, |x, cx| x.map_parts(|part| function(part, cx)))
}

fn round_to(cx: &Context, x: &Value, places: &Value) -> Result<Value> {
    pairs(cx, x, places, &|x, places| {
        let places = places.whole()?;
        by_parts(cx, x, |part, cx| part.round_to(places, cx))
    })
}

fn numerator(x: &Value, cx: &Context) -> Result<Value> {
    if let Value::Expression(f) = x {
        return part_of_quotient(f, true, cx);
    }
    let x = x.real()?.exact(cx)?;
    let magnitude = x.rational()?.into_numerator();
    Ok(Real::from(Integer::from_sign_and_abs(!x.is_negative(), magnitude)).into())
}

fn denominator(x: &Value, cx: &Context) -> Result<Value> {
    if let Value::Expression(f) = x {
        return part_of_quotient(f, false, cx);
    }
    Ok(Real::from(Integer::from(x.real()?.exact(cx)?.rational()?.into_denominator())).into())
}

fn divide(cx: &Context, operands: &[Value]) -> Result<Vec<Value>> {
    let (a, b) = (&operands[0], &operands[1]);
    Ok(vec![floor_divide(cx, a, b)?, modulo(cx, a, b)?])
}
