//! Judging sizes, errors and precisions, all as binary logarithms, which no number overflows.

use std::f64::consts::LOG2_10;

use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::{Number, Real};

/// A function of a real number, computed to at least so many digits. It polls the host.
pub type RealFunction<'a> = &'a mut dyn FnMut(&Real, u32) -> Result<Number>;

/// Sets apart a function's failures that a method may get round from those that end the run.
pub fn caught<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if !error.is_catchable() => Err(error),
        outcome => Ok(outcome),
    }
}

pub fn bits(digits: u32) -> f64 {
    f64::from(digits) * LOG2_10
}

/// The digits that make up for the loss of so many bits, if the limit on precision allows them.
pub fn digits_for(lost_bits: f64) -> Result<u32> {
    let digits = (lost_bits.max(0.0) / LOG2_10).ceil();
    limits::PRECISION.check_estimate(digits)?;
    Ok(digits as u32)
}

/// The size of a sum of two positive numbers of these sizes.
pub fn size_of_sum(a: f64, b: f64) -> f64 {
    match a.min(b) {
        f64::NEG_INFINITY => a.max(b),
        _ => a.max(b) + (-(a - b).abs()).exp2().ln_1p() / std::f64::consts::LN_2,
    }
}

/// An approximate number of about this size.
pub fn power_of_two(size: f64) -> Result<Real> {
    Real::power_of_two(size.floor() as i64)
}

/// The value with a zero for each part that is no larger than its error.
pub fn without_noise(value: &Number, error: f64) -> Result<Number> {
    value.map_parts(|part| {
        Ok(match part.log2() <= error {
            true => Real::double(0.0),
            false => part.clone(),
        })
    })
}
