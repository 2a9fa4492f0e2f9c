//! The ways in which a function is answered without big floats.

use crate::engine::context::Context;
use crate::engine::error::Error;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{Double, Int};
use crate::engine::number::tower::Number;

/// The value at the one argument where the function is rational.
#[inline]
pub fn at(x: &Number, argument: i32, value: i32) -> Option<Number> {
    match x.as_real()? {
        Real(Int(x)) if *x == i64::from(argument) => Some(i64::from(value).into()),
        Real(Double(x)) if *x == f64::from(argument) => Some(Real(Double(value.into())).into()),
        _ => None,
    }
}

/// A function that the machine rounds well. The slope is given the argument and the value.
#[inline]
pub fn sharp(
    x: &Number,
    cx: &Context,
    function: impl FnOnce(f64) -> f64,
    slope: impl FnOnce(f64, f64) -> f64,
) -> Option<Number> {
    DoubleDouble::of(x.as_real()?, cx)?.apply(function, slope).map(Number::Real)
}

/// A function that is a bit or two out in doubles, which will do for an approximate argument.
#[inline]
pub fn rough(x: &Number, cx: &Context, function: impl FnOnce(f64) -> f64) -> Option<Number> {
    let x = DoubleDouble::of(x.as_real().filter(|x| !x.is_exact())?, cx)?;
    machine::normal(function(x.high)).map(Number::Real)
}

#[cold]
pub fn pole(x: &Number, cx: &Context) -> Error {
    Error::failed(format!("is infinite at {}", x.abbreviated(&cx.settings, 40)))
}
