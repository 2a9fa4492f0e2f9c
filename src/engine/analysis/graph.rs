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
    let mut parted = Vec::new();
    for run in runs.iter().filter(|run| !run.is_empty()) {
        part_at_peaks(f, run, steep, &mut parted)?;
    }
    Ok(Graph { runs: parted, height })
}

/// Adds a run, broken at each pole like that of 1/x², which has no jump from one side to the other.
fn part_at_peaks(f: Sampler, run: &[Point], steep: f64, runs: &mut Vec<Vec<Point>>) -> Result<()> {
    runs.push(Vec::new());
    let mut start = 0;
    for (index, near) in run.windows(3).enumerate() {
        let (up, down) = (near[1].1 - near[0].1, near[1].1 - near[2].1);
        let rise = up.abs().max(down.abs());
        if up == 0.0 || up * down < 0.0 || rise <= steep {
            continue;
        }
        let peak = climb(f, near[1], [near[0].0, near[2].0], up.signum())?;
        if (peak.1 - near[1].1).abs() > POLE_RATIO * rise {
            let end = index + 1 + usize::from(peak.0 > near[1].0);
            extend_last(runs, run[start..end].iter().copied().chain([peak]));
            runs.push(vec![peak]);
            start = end;
        }
    }
    extend_last(runs, run[start..].iter().copied());
    Ok(())
}

fn extend_last(runs: &mut [Vec<Point>], points: impl IntoIterator<Item = Point>) {
    if let Some(run) = runs.last_mut() {
        run.extend(points);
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
    let mut rise = 0.0;
    for _ in 0..HALVINGS {
        rise = (right.1 - left.1).abs();
        if rise <= steep {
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
    // The flank of a pole may be steep even now, but its rise still halves.
    Ok(((right.1 - left.1).abs() > 0.75 * rise).then_some((left, right)))
}

/// The samples' whole range, but for a side on which a pole would flatten all the rest.
fn height(f: Sampler, samples: &[(f64, Option<f64>)]) -> Result<Option<Span>> {
    let mut values: Vec<_> = samples.iter().filter_map(|sample| sample.1).collect();
    values.sort_by(f64::total_cmp);
    let (Some(&min), Some(&max)) = (values.first(), values.last()) else {
        return Ok(None);
    };
    let trimmed = (values.len() as f64 * TRIMMED) as usize;
    let (low, high) = (values[trimmed], values[values.len() - 1 - trimmed]);
    if low == high {
        return Ok(Some(Span::new(min, max)));
    }
    let (median, margin) = (values[values.len() / 2], (high - low) / 10.0);
    let mut end = |extreme: f64, trimmed: f64| -> Result<f64> {
        Ok(match is_pole(f, samples, extreme, median)? {
            true => trimmed,
            false => extreme,
        })
    };
    let (low, high) = (end(min, low - margin)?, end(max, high + margin)?);
    Ok(Some(Span::new(low, high)))
}

/// Whether the sample with this value is next to a pole.
fn is_pole(f: Sampler, samples: &[(f64, Option<f64>)], value: f64, median: f64) -> Result<bool> {
    let Some(index) = samples.iter().position(|sample| sample.1 == Some(value)) else {
        return Ok(false);
    };
    let near = &samples[index.saturating_sub(1)..samples.len().min(index + 2)];
    let sizes = near.iter().filter_map(|near| Some((near.1? - median).abs()));
    let shoulder = sizes.fold(f64::INFINITY, f64::min);
    let bounds = [near[0].0, near[near.len() - 1].0];
    let peak = climb(f, (samples[index].0, value), bounds, (value - median).signum())?;
    Ok((peak.1 - median).abs() > POLE_RATIO * shoulder)
}

/// The highest point between two places or, for a direction of -1, the lowest.
fn climb(f: Sampler, mut peak: Point, [first, last]: [f64; 2], direction: f64) -> Result<Point> {
    let mut reach = (peak.0 - first).max(last - peak.0);
    for _ in 0..HALVINGS {
        reach /= 2.0;
        for x in [peak.0 - reach, peak.0 + reach].map(|x| x.max(first).min(last)) {
            if let Some(y) = f(x)?.filter(|y| (y - peak.1) * direction > 0.0) {
                peak = (x, y);
            }
        }
    }
    Ok(peak)
}
