//! A chart laid out as shapes on a page, for SVG and LaTeX to write down.

use std::collections::HashSet;

use super::canvas::{bounded, part_within};
use super::ticks::{has_whole_places, ticks};
use super::widget::MAX_CORNERS;
use crate::engine::chart::{Chart, Point, Series, Viewport};

/// The figure's size. Distances are from its top left corner.
pub const WIDTH: f64 = 640.0;
pub const HEIGHT: f64 = 380.0;
/// About the width of a digit, which is all that is known of the reader's font.
const DIGIT: f64 = 7.5;
const HEADING_CHARACTERS: usize = 76;
const TITLE_CHARACTERS: usize = 40;
/// More dots than this are drawn small.
const MAX_LARGE_DOTS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Grid,
    Axis,
    /// The series with this index.
    Series(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and running upwards.
    Upright,
    /// Centred, and larger.
    Heading,
}

#[derive(Debug)]
pub enum Shape {
    Line(Vec<Point>, Ink),
    /// A centre and a radius.
    Dot(Point, f64, Ink),
    /// The top left corner and the size.
    Bar(Point, Point, Ink),
    /// The point is on the text's baseline.
    Text(Point, Anchor, String),
}

/// The part of the figure that the axes enclose.
struct Frame {
    viewport: Viewport,
    corner: Point,
    size: Point,
    shapes: Vec<Shape>,
}

/// The shapes in the order of drawing. None lies outside the figure.
pub fn shapes(chart: &Chart, viewport: Viewport) -> Vec<Shape> {
    let is_counts = matches!(chart.series[..], [Series::Bars { .. }]);
    let heights = ticks(viewport.y, 7, is_counts);
    let (x_title, y_title) = (chart.captions.x.title(), chart.captions.y.title());
    let names = legend(chart);
    let label_width = heights.iter().map(|tick| tick.label.len()).max().unwrap_or(0) as f64 * DIGIT;
    let left = (label_width + if y_title.is_empty() { 16.0 } else { 40.0 }).min(WIDTH / 2.0);
    let top = if names.is_empty() { 40.0 } else { 58.0 };
    let bottom = HEIGHT - if x_title.is_empty() { 28.0 } else { 50.0 };
    let right = WIDTH - 28.0;
    let mut frame = Frame {
        viewport,
        corner: (left, top),
        size: (right - left, bottom - top),
        shapes: Vec::new(),
    };
    frame.text((WIDTH / 2.0, 20.0), Anchor::Heading, cut(chart.heading(), HEADING_CHARACTERS));
    let middle = ((left + right) / 2.0, (top + bottom) / 2.0);
    frame.text((middle.0, HEIGHT - 8.0), Anchor::Middle, cut(&x_title, HEADING_CHARACTERS));
    frame.text((16.0, middle.1), Anchor::Upright, cut(&y_title, TITLE_CHARACTERS));
    let ink_at = |value: f64| if value == 0.0 { Ink::Axis } else { Ink::Grid };
    for tick in heights {
        let y = (top + frame.place((0.0, tick.value)).1).clamp(top, bottom);
        frame.shapes.push(Shape::Line(vec![(left, y), (right, y)], ink_at(tick.value)));
        frame.text((left - 8.0, y + 4.0), Anchor::End, tick.label.replace('-', "−"));
    }
    let is_whole = viewport.x.length() >= 2.0 && has_whole_places(chart);
    let widest = ticks(viewport.x, 10, is_whole).iter().map(|tick| tick.label.len()).max();
    let parts = frame.size.0 / ((widest.unwrap_or(0) + 4) as f64 * DIGIT);
    for tick in ticks(viewport.x, (parts as u16).clamp(2, 10), is_whole) {
        let x = (left + frame.place((tick.value, 0.0)).0).clamp(left, right);
        if !is_counts {
            frame.shapes.push(Shape::Line(vec![(x, top), (x, bottom)], ink_at(tick.value)));
        }
        frame.shapes.push(Shape::Line(vec![(x, bottom), (x, bottom + 4.0)], Ink::Axis));
        frame.text((x, bottom + 19.0), Anchor::Middle, tick.label.replace('-', "−"));
    }
    frame.shapes.push(Shape::Line(vec![(left, top), (left, bottom), (right, bottom)], Ink::Axis));
    let room = frame.size.0 / names.len().max(3) as f64;
    for (place, (index, name)) in names.into_iter().enumerate() {
        let x = left + room * place as f64;
        frame.shapes.push(Shape::Line(vec![(x, 42.0), (x + 22.0, 42.0)], Ink::Series(index)));
        frame.text((x + 28.0, 46.0), Anchor::Start, cut(name, ((room - 32.0) / DIGIT) as usize));
    }
    for (index, series) in chart.series.iter().enumerate() {
        frame.series(series, chart.joins_data, Ink::Series(index));
    }
    frame.shapes
}

/// The lines that need telling apart, as many as there is room for, each with its index.
fn legend(chart: &Chart) -> Vec<(usize, &str)> {
    let lines = chart.series.iter().enumerate().filter_map(|(index, series)| match series {
        Series::Line { name, .. } => Some((index, name.as_str())),
        _ => None,
    });
    let lines: Vec<_> = lines.take(6).collect();
    if lines.len() > 1 { lines } else { Vec::new() }
}

fn cut(text: &str, characters: usize) -> String {
    match text.chars().count() > characters {
        true => text.chars().take(characters.saturating_sub(1)).chain(['…']).collect(),
        false => text.to_owned(),
    }
}

impl Frame {
    /// The distances from the frame's own corner.
    fn place(&self, (x, y): Point) -> Point {
        let (across, up) = (self.viewport.x.share_of(x), self.viewport.y.share_of(y));
        (bounded(across) * self.size.0, (1.0 - bounded(up)) * self.size.1)
    }

    fn on_page(&self, (x, y): Point) -> Point {
        (self.corner.0 + x, self.corner.1 + y)
    }

    fn text(&mut self, at: Point, anchor: Anchor, text: String) {
        self.shapes.extend((!text.is_empty()).then_some(Shape::Text(at, anchor, text)));
    }

    fn series(&mut self, series: &Series, joins_data: bool, ink: Ink) {
        match series {
            Series::Dots(points) => self.dots(points, ink),
            Series::Bars { edges, counts } => self.bars(edges, counts, ink),
            Series::Line { runs, .. } => {
                for run in runs {
                    self.line(run, ink);
                    if run.len() == 1 || (joins_data && run.len() <= MAX_CORNERS) {
                        self.dots(run, ink);
                    }
                }
            }
        }
    }

    /// Of the dots that would cover one another, only the first is kept.
    fn dots(&mut self, points: &[Point], ink: Ink) {
        let radius = if points.len() > MAX_LARGE_DOTS { 1.6 } else { 3.6 };
        let mut taken = HashSet::new();
        for &point in points {
            let (x, y) = self.place(point);
            let is_in_sight =
                (-0.5..self.size.0 + 0.5).contains(&x) && (-0.5..self.size.1 + 0.5).contains(&y);
            if is_in_sight && taken.insert(((x / 2.0) as i32, (y / 2.0) as i32)) {
                self.shapes.push(Shape::Dot(self.on_page((x, y)), radius, ink));
            }
        }
    }

    fn bars(&mut self, edges: &[f64], counts: &[usize], ink: Ink) {
        for (edges, &count) in edges.windows(2).zip(counts) {
            let [(left, top), (right, bottom)] = [(edges[0], count as f64), (edges[1], 0.0)]
                .map(|corner| self.place(corner))
                .map(|(x, y)| (x.clamp(0.0, self.size.0), y.clamp(0.0, self.size.1)));
            let size = (right - left - 2.0, bottom - top);
            if size.0 > 0.0 && size.1 > 0.0 {
                self.shapes.push(Shape::Bar(self.on_page((left + 1.0, top)), size, ink));
            }
        }
    }

    /// The pieces of a run that are in sight.
    fn line(&mut self, run: &[Point], ink: Ink) {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        let mut is_joined = false;
        for ends in run.windows(2) {
            let (from, to) = (self.place(ends[0]), self.place(ends[1]));
            let Some((enters, leaves)) = part_within(from, to, self.size) else {
                is_joined = false;
                continue;
            };
            let at = |along: f64| {
                self.on_page((from.0 + (to.0 - from.0) * along, from.1 + (to.1 - from.1) * along))
            };
            match pieces.last_mut().filter(|_| is_joined) {
                Some(piece) => piece.push(at(leaves)),
                None => pieces.push(vec![at(enters), at(leaves)]),
            }
            is_joined = leaves == 1.0;
        }
        self.shapes.extend(pieces.iter().map(|piece| Shape::Line(thinned(piece), ink)));
    }
}

/// A line that looks the same, with at most four points for each visit to a column of the page.
fn thinned(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in points.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        let by_height = |a: &usize, b: &usize| column[*a].1.total_cmp(&column[*b].1);
        let extremes = [(0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height)];
        let mut indexes: Vec<_> =
            extremes.into_iter().flatten().chain([0, column.len() - 1]).collect();
        indexes.sort_unstable();
        indexes.dedup();
        kept.extend(indexes.into_iter().map(|index| column[index]));
    }
    kept
}
