//! A quick look along a range on an even grid, for features too narrow for a rule to notice.

use super::place::Place;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real};

/// A function's value, or `None` where it has none.
pub type ScanPoint<'a> = &'a mut dyn FnMut(&Real) -> Result<Option<Number>>;

/// It has many divisors, so that the grid meets the simple fractions of the range.
const STEPS: usize = 3600;
/// Differences of this order leave next to nothing of a function that is smooth on the grid.
const ORDER: usize = 8;
/// The share of a value that may be rounding error in those differences.
const NOISE: f64 = 1e-13;
/// The grid is judged in stretches of so many steps, each against so many on either side.
const STRETCH: usize = 8;
const NEIGHBOURS: usize = 6;
/// A feature is this many times as rough as the smoothest stretch near it.
const CONTRAST: f64 = 100.0;

/// An exact place at each peak, dip, corner or jump that stands out from what is around it.
pub fn features(f: ScanPoint, from: &Place, to: &Place, digits: u32) -> Result<Vec<Real>> {
    let (cx, fine) = (&with_digits(digits), &with_digits(2 * digits));
    let start = from.value(fine)?;
    let step = to.value(fine)?.sub(&start, fine)?.div(&STEPS.into(), fine)?;
    let (start, step) = (start.approximate(cx)?, step.approximate(cx)?);
    let place = |index: usize| start.add(&step.mul(&(index + 1).into(), cx)?, cx);
    // The parts have unlike weights, so that they are unlikely to cancel.
    let blend = |y: Number| y.parts().iter().fold(0.0, |sum, part| sum * 0.7 + part.to_f64());
    let values = (0..STEPS - 1).map(|index| Ok(f(&place(index)?)?.map_or(f64::NAN, blend)));
    let values: Vec<_> = values.collect::<Result<_>>()?;
    outstanding(&roughness(&values)).map(|index| place(index + ORDER / 2)?.exact(cx)).collect()
}

/// The size of each run's highest difference; 0 where that is only noise, or is unknown.
fn roughness(values: &[f64]) -> Vec<f64> {
    let mut differences = values.to_vec();
    for _ in 0..ORDER {
        differences = differences.windows(2).map(|pair| (pair[1] - pair[0]) / 2.0).collect();
    }
    let above_noise = |(difference, run): (&f64, &[f64])| {
        let noise = NOISE * run.iter().fold(0.0, |max, value| value.abs().max(max));
        if difference.abs() > noise { difference.abs() } else { 0.0 }
    };
    differences.iter().zip(values.windows(ORDER + 1)).map(above_noise).collect()
}

/// The roughest index of each stretch that is a feature. A rule looks closely at the ends anyway.
fn outstanding(roughness: &[f64]) -> impl Iterator<Item = usize> {
    let roughest = |start: usize| {
        let stretch = start..roughness.len().min(start + STRETCH);
        stretch.max_by(|a, b| roughness[*a].total_cmp(&roughness[*b]))
    };
    let peaks: Vec<_> = (0..roughness.len()).step_by(STRETCH).filter_map(roughest).collect();
    (1..peaks.len() - 1).filter_map(move |at| {
        let height = |at: usize| roughness[peaks[at]];
        let near = at.saturating_sub(NEIGHBOURS)..peaks.len().min(at + NEIGHBOURS + 1);
        let smoothest = near.map(height).fold(f64::INFINITY, f64::min);
        let is_peak = height(at) > height(at - 1) && height(at) >= height(at + 1);
        (is_peak && height(at) > CONTRAST * smoothest).then_some(peaks[at])
    })
}
