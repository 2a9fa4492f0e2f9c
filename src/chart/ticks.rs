//! Round values along an axis, and their labels.

use crate::engine::chart::{Chart, Point, Series, Spacing, Span};

pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The multiples of the shortest round step that cuts the span into at most so many parts. One
/// label gives no scale, so then there may be more parts.
pub fn ticks(span: Span, parts: u16, whole: bool) -> Vec<Tick> {
    let mut choices = (0..4).map(|more| round_values(span, parts.saturating_add(more), whole));
    choices.find(|ticks| ticks.len() > 1).unwrap_or_else(|| round_values(span, parts, whole))
}

fn round_values(span: Span, parts: u16, whole: bool) -> Vec<Tick> {
    let min = if whole { 1.0 } else { 0.0 };
    let step = Spacing::covering((span.length() / f64::from(parts.max(1))).max(min));
    // An end that misses a round value by less than can be seen still gets its label.
    let slack = span.length() / 500.0;
    let counts = -step.floor(slack - span.low())..=step.floor(span.high() + slack);
    let largest = span.low().abs().max(span.high().abs());
    let scientific = step.exponent > 5 || largest < 1e-3;
    let tick = |count| {
        let value = step.times(count);
        let label = match (count, scientific) {
            (0, _) => "0".to_owned(),
            (_, true) => format!("{value:e}"),
            (_, false) => format!("{value:.*}", (-step.exponent).max(0) as usize),
        };
        Tick { value, label }
    };
    counts.map(tick).collect()
}

/// Whether a label between two whole numbers would mean nothing, as for an index.
pub fn has_whole_places(chart: &Chart) -> bool {
    let is_whole = |point: &Point| point.0.fract() == 0.0;
    chart.series.iter().all(|series| match series {
        Series::Line { runs, .. } => runs.iter().flatten().all(is_whole),
        Series::Dots(points) => points.iter().all(is_whole),
        Series::Bars { edges, .. } => edges[1] - edges[0] >= 1.0,
    })
}
