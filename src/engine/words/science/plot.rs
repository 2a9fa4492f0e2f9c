//! Charts of functions and of data.

use std::sync::Arc;

use super::probe::Probe;
use crate::engine::analysis::graph;
use crate::engine::chart::{Chart, LARGEST, Point, Series, Spacing, Span, Viewport};
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, Plot, Resample};
use crate::engine::number::Real;
use crate::engine::state::State;
use crate::engine::statistics::gaps::{is_gap, whole_pairs, without_gaps};
use crate::engine::value::Value;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Language, Machine, Topic, word};
use crate::engine::words::broadcast::require_one_length;

pub static TOPIC: Topic = Topic {
    name: "pictures",
    summary: "Each word pops its operands and shows a chart: in a pane on the screen, and as text in a batch run.",
    words: &[
        word(
            "PLOT",
            "f a b --",
            "chart: graph a function, or a list of them, from a to b; or join up a list of values or of [x y] points",
            &["\\SIN 0 TAU PLOT ⇒", "[\\SIN \\COS] -4 4 PLOT ⇒", "[1 4 9 16] PLOT ⇒"],
            Direct(1, |m| match m.peek(0)? {
                Value::List(_) => plot_list(m),
                _ => plot_functions(m),
            }),
        )
        .terms("graph, chart, draw a function")
        .related("SCATTER HIST"),
        word(
            "SCATTER",
            "xs ys --",
            "chart: a dot for each x and its y",
            &["[1 2 3] [2 4 5] SCATTER ⇒"],
            Direct(2, |m| show(m, 2, dots(m, 0)?, None)),
        )
        .terms("scatter plot, xy chart")
        .related("PLOT FITPLOT"),
        word(
            "HIST HISTOGRAM",
            "xs --",
            "chart: how many of the values fall in each of some equal bins",
            &["[1 2 2 3 3 3] HIST ⇒"],
            Direct(1, histogram),
        )
        .terms("histogram, frequency chart")
        .related("PLOT"),
    ],
};

/// Enough to tame cancellation; more digits would only make a picture slow.
const MAX_PRECISION: u32 = 50;
/// As many as leave room for gaps between the bars, in 80 columns.
const MAX_BINS: f64 = 22.0;
const MAX_WHOLE_BINS: f64 = 32.0;
const NAME_WIDTH: usize = 40;

/// The functions of a chart, with all that it takes to run them again.
struct Curves {
    language: &'static Language,
    precision: u32,
    functions: Vec<(String, Probe)>,
}

impl Curves {
    /// The chart, and the reason if a function has no value anywhere in it.
    fn chart(&self, m: &mut Machine, x: Span) -> Result<(Chart, Option<Error>)> {
        let (mut series, mut heights, mut fault) = (Vec::new(), Vec::new(), None);
        for (name, probe) in &self.functions {
            let (mut probe, mut failure) = (probe.with_underflow(), None);
            let mut sample = |x| match probe.sample_at(m, &Real::double(x), self.precision)? {
                Ok(y) => Ok(y.as_real().map(Real::to_f64).filter(|y| y.abs() <= LARGEST)),
                Err(error) => {
                    failure.get_or_insert(error);
                    Ok(None)
                }
            };
            let graph::Graph { runs, height } = graph::trace(&mut sample, x)?;
            match height {
                Some(height) => heights.extend([height.low(), height.high()]),
                None => fault = Some(failure.unwrap_or_else(|| nothing_to_draw(name))),
            }
            let name = name.clone();
            series.push(Series::Line { name, runs });
        }
        let y = Span::around(heights).unwrap_or(Span::new(-1.0, 1.0));
        let names: Vec<_> = self.functions.iter().map(|(name, _)| &**name).collect();
        let chart = Chart { title: names.join(", "), series, viewport: Viewport { x, y } };
        Ok((chart, fault))
    }
}

impl Resample for Curves {
    fn resample(&self, x: Span, host: &mut dyn Host) -> Result<Chart> {
        let mut state = State::default();
        let mut machine = Machine::new(self.language, &mut state, host);
        Ok(self.chart(&mut machine, x)?.0)
    }
}

fn nothing_to_draw(name: &str) -> Error {
    Error::failed(format!("{name} has no real value that can be drawn in that range"))
        .with_hint("try another")
}

fn plot_functions(m: &mut Machine) -> Result<()> {
    if m.state.deque.len() < 3 || m.peek(0)?.number().is_err() {
        let wanted = "a list, or a function and the two ends of a range";
        return Err(m.peek(0)?.type_error(wanted));
    }
    let (from, to) = (coordinate(m.peek(1)?)?, coordinate(m.peek(0)?)?);
    if !Span::can_hold(from, to) {
        let message = "the two ends of the range are too close together to draw";
        return Err(Error::failed(message).with_hint("widen it"));
    }
    let values = match m.peek(2)? {
        Value::List(list) if !list.is_empty() => list.to_vec(),
        single => vec![single.clone()],
    };
    let mut functions = Vec::new();
    for value in &values {
        let name = value.abbreviated(&m.state.settings, NAME_WIDTH);
        let function = m.callable_from(value)?;
        let name = name.trim_start_matches('\\').to_owned();
        functions.push((name, Probe::new(m, function, 3)));
    }
    let curves = Curves {
        language: m.language,
        precision: m.state.settings.precision.min(MAX_PRECISION),
        functions,
    };
    match curves.chart(m, Span::new(from, to))? {
        (_, Some(fault)) => Err(fault),
        (chart, None) => show(m, 3, chart, Some(Arc::new(curves))),
    }
}

fn plot_list(m: &mut Machine) -> Result<()> {
    let items = data(m, 0)?;
    let point = |(index, item): (usize, &Value)| match (item, &items[0]) {
        (Value::List(pair), Value::List(_)) if pair.len() == 2 => {
            Ok((coordinate(&pair[0])?, coordinate(&pair[1])?))
        }
        (_, Value::List(_)) => Err(item.type_error("an [x y] point")),
        _ => Ok((index as f64, coordinate(item)?)),
    };
    // A gap is passed over, but keeps its place along the axis.
    let has_gaps = without_gaps(items, &m.context()).len() < items.len();
    let present = items.iter().enumerate().filter(|(_, item)| !(has_gaps && is_gap(item)));
    let points: Vec<_> = present.map(point).collect::<Result<_>>()?;
    let (name, viewport) = (counted(points.len(), "point"), viewport_of(&points));
    let chart = Chart {
        title: name.clone(),
        series: vec![Series::Line { name, runs: vec![points] }],
        viewport,
    };
    show(m, 1, chart, None)
}

/// A chart of the xs and ys that lie under so many other operands.
pub fn dots(m: &Machine, depth: usize) -> Result<Chart> {
    let (xs, ys) = (data(m, depth + 1)?, data(m, depth)?);
    require_one_length(xs, ys)?;
    let [xs, ys] = whole_pairs(xs, ys, &m.context());
    if xs.is_empty() {
        return Err(Error::wants("a pair with no gap", "none"));
    }
    let point = |(x, y)| Ok((coordinate(x)?, coordinate(y)?));
    let points: Vec<_> = xs.iter().zip(ys.iter()).map(point).collect::<Result<_>>()?;
    let Viewport { x, y } = viewport_of(&points);
    Ok(Chart {
        title: counted(points.len(), "point"),
        series: vec![Series::Dots(points)],
        // A dot on an axis is easy to miss.
        viewport: Viewport { x: x.zoomed(1.06), y: y.zoomed(1.1) },
    })
}

fn histogram(m: &mut Machine) -> Result<()> {
    let values = without_gaps(data(m, 0)?, &m.context());
    let values: Vec<_> = values.iter().map(coordinate).collect::<Result<_>>()?;
    let edges = bin_edges(&values);
    let mut counts = vec![0; edges.len() - 1];
    for value in &values {
        counts[edges[1..].partition_point(|edge| edge <= value)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(1);
    let chart = Chart {
        title: counted(values.len(), "value"),
        viewport: Viewport {
            x: Span::new(edges[0], edges[counts.len()]),
            y: Span::new(0.0, tallest as f64),
        },
        series: vec![Series::Bars { edges, counts }],
    };
    show(m, 1, chart, None)
}

/// Round edges that enclose every value. Whole numbers get a bin each, if they are few.
fn bin_edges(values: &[f64]) -> Vec<f64> {
    let span = Span::around(values.iter().copied()).unwrap_or(Span::new(0.0, 1.0));
    let (low, high) = (span.low(), span.high());
    let whole = values.iter().all(|value| value.fract() == 0.0);
    if whole && span.length() < MAX_WHOLE_BINS && high.abs() < 1e12 {
        let centres = low.floor() as i64..=high.ceil() as i64 + 1;
        return centres.map(|centre| centre as f64 - 0.5).collect();
    }
    // The Rice rule, with room for the step to be rounded up.
    let bins = (3.0 * (values.len() as f64).cbrt()).min(MAX_BINS);
    let step = Spacing::covering(span.length() / bins);
    let counts = step.floor(low)..=step.floor(high) + 1;
    counts.map(|count| step.times(count)).collect()
}

/// The list at this depth, if it has something in it and there is room for its points.
fn data<'a>(m: &'a Machine, depth: usize) -> Result<&'a [Value]> {
    let value = m.peek(depth)?;
    let list = value.as_list()?;
    if list.is_empty() {
        return Err(value.type_error("a list with something to draw"));
    }
    m.host.reserve(list.len() * size_of::<Point>())?;
    Ok(list)
}

fn coordinate(value: &Value) -> Result<f64> {
    let coordinate = value.real()?.to_f64();
    match coordinate.abs() <= LARGEST {
        true => Ok(coordinate),
        false => Err(value.type_error("a number below 1e305 (try drawing its LOG)")),
    }
}

fn viewport_of(points: &[Point]) -> Viewport {
    let span = |axis: fn(&Point) -> f64| {
        Span::around(points.iter().map(axis)).unwrap_or(Span::new(-1.0, 1.0))
    };
    Viewport { x: span(|point| point.0), y: span(|point| point.1) }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Pops so many operands, once the host has the chart.
pub fn show(
    m: &mut Machine,
    operands: usize,
    chart: Chart,
    curves: Option<Arc<dyn Resample>>,
) -> Result<()> {
    let chart = Arc::new(chart);
    m.host.plot(Plot { chart, curves })?;
    m.state.replace(operands, [])
}
