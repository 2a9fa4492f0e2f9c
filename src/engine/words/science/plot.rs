//! Charts of functions and of data.

use std::sync::Arc;

use super::captions::{self, FunctionName};
use crate::engine::analysis::graph;
use crate::engine::chart::{
    Axis, Captions, Chart, LARGEST, Point, Series, Spacing, Span, Viewport,
};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, Plot, Resample};
use crate::engine::number::Real;
use crate::engine::state::State;
use crate::engine::statistics::gaps::{is_gap, whole_pairs, without_gaps};
use crate::engine::syntax::Signature;
use crate::engine::table::counted;
use crate::engine::units::Unit;
use crate::engine::value::Value;
use crate::engine::value::uncertainty::nominal;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Language, Machine, Topic, Traits, word};
use crate::engine::words::broadcast::require_one_length;
use crate::engine::words::solving::probe::Probe;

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
        .signature(&Signature { leaves_nothing: true, ..Signature::OVER_A_RANGE })
        .effects(Effects::OUTPUT.union(Effects::CALLS).union(Effects::CATCHES))
        .traits(Traits::COMPUTES_NOTHING)
        .terms("graph, chart, draw a function")
        .related("SCATTER HIST"),
        word(
            "SCATTER",
            "xs ys --",
            "chart: a dot for each x and its y",
            &["[1 2 3] [2 4 5] SCATTER ⇒"],
            Direct(2, |m| show(m, 2, dots(m, 0)?, None)),
        )
        .signature(&Signature::NO_RESULT)
        .effects(Effects::OUTPUT.union(Effects::WHOLE_DEQUE))
        .traits(Traits::COMPUTES_NOTHING)
        .terms("scatter plot, xy chart")
        .related("PLOT FITPLOT"),
        word(
            "HIST HISTOGRAM",
            "xs --",
            "chart: how many of the values fall in each of some equal bins",
            &["[1 2 2 3 3 3] HIST ⇒"],
            Direct(1, histogram),
        )
        .signature(&Signature::NO_RESULT)
        .effects(Effects::OUTPUT.union(Effects::WHOLE_DEQUE))
        .traits(Traits::COMPUTES_NOTHING)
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
    title: String,
    captions: Captions,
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
        let (title, captions) = (self.title.clone(), self.captions.clone());
        let chart =
            Chart { title, captions, joins_data: false, series, viewport: Viewport { x, y } };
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
    if m.state.deque.len() < 3 || nominal(m.peek(0)?).quantity().is_err() {
        let wanted = "a list, or a function and the two ends of a range";
        let hint = "give a range, as in `plot(sin(x), x, -10, 10)`";
        return Err(m.peek(0)?.type_error(wanted).with_plain_hint(hint));
    }
    let ends = [m.peek(1)?, m.peek(0)?];
    let unit = unit_of(ends.into_iter().rev());
    let [from, to] = ends.map(|end| coordinate(end, &unit, &m.context()));
    let (from, to) = (from?, to?);
    if !Span::can_hold(from, to) {
        let message = "the two ends of the range are too close together to draw";
        return Err(Error::failed(message).with_hint("widen it"));
    }
    let values = match m.peek(2)? {
        Value::List(list) if !list.is_empty() => list.to_vec(),
        single => vec![single.clone()],
    };
    let (range, precision) = (Span::new(from, to), m.state.settings.precision.min(MAX_PRECISION));
    let (mut functions, mut names, mut titles) = (Vec::new(), Vec::new(), Vec::new());
    let mut result_unit = Unit::none();
    for value in &values {
        let function = m.callable_from(value)?;
        let probe = Probe::new(m, function, 3).with_unit(&unit).ignoring_uncertainty();
        let mut probe = probe.in_unit(&result_unit);
        // The first result settles the unit of all. One from inside the range has a likelier
        // prefix than one from an end, which is often zero.
        let mut trial = probe.clone();
        _ = trial.sample_at(m, &Real::double(range.at(0.4)), precision)?;
        if result_unit.is_none() {
            result_unit = trial.result_unit();
            probe = probe.in_unit(&result_unit);
        }
        let title = value.abbreviated(&m.state.settings, NAME_WIDTH);
        let title = title.trim_start_matches('\\').to_owned();
        let name = FunctionName::of(value, &title, m.state);
        functions.push((name.short.clone(), probe));
        names.push(name);
        titles.push(title);
    }
    let captions = captions::of_functions(&names, [&unit, &result_unit], &m.state.settings);
    let curves =
        Curves { language: m.language, precision, functions, title: titles.join(", "), captions };
    match curves.chart(m, range)? {
        (_, Some(fault)) => Err(fault),
        (chart, None) => show(m, 3, chart, Some(Arc::new(curves))),
    }
}

fn plot_list(m: &mut Machine) -> Result<()> {
    let (items, cx) = (data(m, 0)?, &m.context());
    let part = |index| items.iter().filter_map(move |item| item.as_list().ok()?.get(index));
    let (x_unit, y_unit) = match &items[0] {
        Value::List(_) => (unit_of(part(0)), unit_of(part(1))),
        _ => (Unit::none(), unit_of(items)),
    };
    let point = |(index, item): (usize, &Value)| match (item, &items[0]) {
        (Value::List(pair), Value::List(_)) if pair.len() == 2 => {
            Ok((coordinate(&pair[0], &x_unit, cx)?, coordinate(&pair[1], &y_unit, cx)?))
        }
        (_, Value::List(_)) => Err(item.type_error("an [x y] point")),
        _ => Ok((index as f64, coordinate(item, &y_unit, cx)?)),
    };
    // A gap is passed over, but keeps its place along the axis.
    let has_gaps = without_gaps(items, cx).len() < items.len();
    let present = items.iter().enumerate().filter(|(_, item)| !(has_gaps && is_gap(item)));
    let points: Vec<_> = present.map(point).collect::<Result<_>>()?;
    let (name, viewport) = (counted(points.len(), "point"), viewport_of(&points));
    let y = captions::axis(m.peek(0)?, &y_unit, m.state);
    let x = Axis { name: String::new(), unit: captions::unit_text(&x_unit, &cx.settings) };
    let chart = Chart {
        title: name.clone(),
        captions: Captions { heading: y.name.clone(), x, y },
        joins_data: true,
        series: vec![Series::Line { name, runs: vec![points] }],
        viewport,
    };
    show(m, 1, chart, None)
}

/// A chart of the xs and ys that lie under so many other operands.
pub fn dots(m: &Machine, depth: usize) -> Result<Chart> {
    let (xs, ys, cx) = (data(m, depth + 1)?, data(m, depth)?, &m.context());
    require_one_length(xs, ys)?;
    let [xs, ys] = whole_pairs(xs, ys, cx);
    if xs.is_empty() {
        return Err(Error::wants("a pair with no gap", "none"));
    }
    let (x_unit, y_unit) = (unit_of(xs.iter()), unit_of(ys.iter()));
    let point = |(x, y)| Ok((coordinate(x, &x_unit, cx)?, coordinate(y, &y_unit, cx)?));
    let points: Vec<_> = xs.iter().zip(ys.iter()).map(point).collect::<Result<_>>()?;
    let Viewport { x, y } = viewport_of(&points);
    Ok(Chart {
        title: counted(points.len(), "point"),
        captions: captions::of_pairs(
            captions::axis(m.peek(depth + 1)?, &x_unit, m.state),
            captions::axis(m.peek(depth)?, &y_unit, m.state),
        ),
        joins_data: false,
        series: vec![Series::Dots(points)],
        // A dot on an axis is easy to miss.
        viewport: Viewport { x: x.zoomed(1.06), y: y.zoomed(1.1) },
    })
}

fn histogram(m: &mut Machine) -> Result<()> {
    let cx = &m.context();
    let values = without_gaps(data(m, 0)?, cx);
    let unit = unit_of(values.iter());
    let values: Vec<_> =
        values.iter().map(|value| coordinate(value, &unit, cx)).collect::<Result<_>>()?;
    let edges = bin_edges(&values);
    let mut counts = vec![0; edges.len() - 1];
    for value in &values {
        counts[edges[1..].partition_point(|edge| edge <= value)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(1);
    let chart = Chart {
        title: counted(values.len(), "value"),
        captions: Captions {
            heading: String::new(),
            x: captions::axis(m.peek(0)?, &unit, m.state),
            y: Axis { name: "count".to_owned(), unit: String::new() },
        },
        joins_data: false,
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

/// The unit of the first value that has one.
fn unit_of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Unit {
    let unit = |value| match nominal(value).plain() {
        Value::Quantity(quantity) => Some(quantity.unit.clone()),
        _ => None,
    };
    values.into_iter().find_map(unit).unwrap_or_else(Unit::none)
}

/// A bare 0 fits any unit, as in a range from 0 to 4 m.
fn coordinate(value: &Value, unit: &Unit, cx: &Context) -> Result<f64> {
    let value = nominal(value);
    let coordinate = match unit.is_none() || value.as_int() == Some(0) {
        true => value.real()?.to_f64(),
        false => Value::from(value.quantity()?.number_in(unit, cx)?).real()?.to_f64(),
    };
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
