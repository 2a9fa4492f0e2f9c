//! Sampling a function for a chart: where its line breaks, and how much height is worth showing.

use crate::engine::chart::{Point, Span};
use crate::engine::error::Result;

/// A function's value, or `None` where it has no real one.
pub type Sampler<'a> = &'a mut dyn FnMut(f64) -> Result<Option<f64>>;

/// Even steps across the span: a few to each dot of a wide terminal.
const STEPS: usize = 1000;
/// How often a step is halved in search of a jump, a pole or the domain's edge.
const HALVINGS: usize = 30;
/// A rise in one step of this share of the height might be a jump.
const STEEP: f64 = 0.01;
/// The share of the samples that is left out of sight, on a side that has a pole.
const TRIMMED: f64 = 0.04;
/// A peak is a pole if it stands this many times as tall as the samples beside it.
const POLE_RATIO: f64 = 100.0;

pub struct Graph {
    pub runs: Vec<Vec<Point>>,
    /// The values worth showing; `None` if the function has none.
    pub height: Option<Span>,
}

pub fn trace(f: Sampler, span: Span) -> Result<Graph> {
    let places = (0..=STEPS).map(|step| span.at(step as f64 / STEPS as f64));
    let samples: Vec<_> = places.map(|x| Ok((x, f(x)?))).collect::<Result<_>>()?;
    let height = height(f, &samples)?;
    let steep = height.map_or(0.0, Span::length) * STEEP;
    let mut runs = vec![Vec::new()];
    let mut before: Option<(f64, Option<f64>)> = None;
    for &(x, y) in &samples {
        let (end, start) = match (before, y) {
            (Some((u, Some(v))), Some(y)) => jump(f, (u, v), (x, y), steep)?.unzip(),
            (Some((u, Some(v))), None) => (Some(edge(f, (u, v), x)?), None),
            (Some((u, None)), Some(y)) => (None, Some(edge(f, (x, y), u)?)),
            _ => (None, None),
        };
        extend_last(&mut runs, end);
        runs.extend(start.map(|start| vec![start]));
        extend_last(&mut runs, y.map(|y| (x, y)));
        before = Some((x, y));
    }
    runs.retain(|run| !run.is_empty());
    Ok(Graph { runs, height })
}

fn extend_last(runs: &mut [Vec<Point>], point: Option<Point>) {
    if let Some(run) = runs.last_mut() {
        run.extend(point);
    }
}

/// The last point with a value, on the way from one that has a value to a place that has none.
fn edge(f: Sampler, mut inside: Point, mut outside: f64) -> Result<Point> {
    for _ in 0..HALVINGS {
        let middle = inside.0.midpoint(outside);
        match f(middle)? {
            Some(y) => inside = (middle, y),
            None => outside = middle,
        }
    }
    Ok(inside)
}

/// The points on either side of a break, if there is one between two samples. A continuous rise
/// shrinks as the step is halved; a jump or a pole does not.
fn jump(
    f: Sampler,
    mut left: Point,
    mut right: Point,
    steep: f64,
) -> Result<Option<(Point, Point)>> {
    for _ in 0..HALVINGS {
        if (right.1 - left.1).abs() <= steep {
            return Ok(None);
        }
        let x = left.0.midpoint(right.0);
        let Some(y) = f(x)? else {
            return Ok(Some((edge(f, left, x)?, edge(f, right, x)?)));
        };
        match (y - left.1).abs() > (y - right.1).abs() {
            true => right = (x, y),
            false => left = (x, y),
        }
    }
    Ok(Some((left, right)))
}

/// The samples' whole range, but for a side on which a pole would flatten all the rest.
fn height(f: Sampler, samples: &[(f64, Option<f64>)]) -> Result<Option<Span>> {
    let mut values: Vec<_> = samples.iter().filter_map(|sample| sample.1).collect();
    values.sort_by(f64::total_cmp);
    let (Some(&least), Some(&most)) = (values.first(), values.last()) else {
        return Ok(None);
    };
    let trimmed = (values.len() as f64 * TRIMMED) as usize;
    let (low, high) = (values[trimmed], values[values.len() - 1 - trimmed]);
    if low == high {
        return Ok(Some(Span::new(least, most)));
    }
    let (median, margin) = (values[values.len() / 2], (high - low) / 10.0);
    let mut end = |extreme: f64, trimmed: f64| -> Result<f64> {
        Ok(match is_pole(f, samples, extreme, median)? {
            true => trimmed,
            false => extreme,
        })
    };
    let (low, high) = (end(least, low - margin)?, end(most, high + margin)?);
    Ok(Some(Span::new(low, high)))
}

/// Climbs from the sample with this value to the peak next to it.
fn is_pole(f: Sampler, samples: &[(f64, Option<f64>)], value: f64, median: f64) -> Result<bool> {
    let Some(index) = samples.iter().position(|sample| sample.1 == Some(value)) else {
        return Ok(false);
    };
    let near = &samples[index.saturating_sub(1)..samples.len().min(index + 2)];
    let sizes = near
        .iter()
        .filter_map(|near| Some((near.1? - median).abs()));
    let shoulder = sizes.fold(f64::INFINITY, f64::min);
    let (first, last) = (near[0].0, near[near.len() - 1].0);
    let direction = (value - median).signum();
    let (mut peak, mut reach) = ((samples[index].0, value), samples[1].0 - samples[0].0);
    for _ in 0..HALVINGS {
        reach /= 2.0;
        for x in [peak.0 - reach, peak.0 + reach].map(|x| x.max(first).min(last)) {
            if let Some(y) = f(x)?.filter(|y| (y - peak.1) * direction > 0.0) {
                peak = (x, y);
            }
        }
    }
    Ok((peak.1 - median).abs() > POLE_RATIO * shoulder)
}
