//! The sum and the product of data. A product stays quick when it is huge.

use std::f64::consts::LOG10_2;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::limits;
use crate::engine::number::{Number, Total};
use crate::engine::value::Value;

/// The sum, with guard digits.
pub fn sum(data: &[Value], cx: &Context) -> Result<Number> {
    let mut total = Total::new(cx);
    for value in data {
        total.add(value.number()?)?;
    }
    total.value()
}

/// The product in order, with guard digits.
pub fn product(data: &[Value], cx: &Context) -> Result<Number> {
    let (mut bits, mut whole) = (0.0, true);
    for value in data {
        match value.number()? {
            Number::Real(real) if real.is_rational() && real.is_integer() => bits += real.log2(),
            _ => whole = false,
        }
    }
    // Only a zero has such a logarithm, and it spares multiplying the rest.
    if whole && bits == f64::NEG_INFINITY {
        return Ok(0.into());
    }
    if whole {
        limits::DIGITS.check_estimate(bits * LOG10_2)?;
    }
    product_of_halves(data, &finer(cx, GUARD_DIGITS))
}

/// Factors of like size multiply far more quickly than a huge one and a small one, over and over.
fn product_of_halves(data: &[Value], cx: &Context) -> Result<Number> {
    match data {
        [] => Ok(1.into()),
        [only] => only.number().cloned(),
        _ => {
            cx.poll()?;
            let (left, right) = data.split_at(data.len() / 2);
            product_of_halves(left, cx)?.mul(&product_of_halves(right, cx)?, cx)
        }
    }
}
