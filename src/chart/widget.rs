//! A chart's axes, labels and series, laid out in an area of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::canvas::{Canvas, Grid};
use super::ticks::{Tick, has_whole_places, ticks};
use crate::engine::chart::{self, Axis, Captions, Chart, Point, Series, Viewport};
use crate::engine::printable::printable;

/// More dots than this are drawn small.
const MAX_BLOTS: usize = 300;
/// A line through more data than this has no marks on its corners.
pub(super) const MAX_CORNERS: usize = 60;
const POINT: char = '●';
/// A cell filled from the bottom, in eighths.
const BAR_TOPS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

#[derive(Clone, Copy, Default)]
pub struct Palette {
    /// The axes, and the lines through zero.
    pub axes: Style,
    pub labels: Style,
    /// Taken in turn.
    pub series: [Style; 4],
}

/// The part of a chart that lies in a viewport. The title is left to whatever frames it.
pub struct ChartView<'a> {
    pub chart: &'a Chart,
    pub viewport: Viewport,
    pub palette: Palette,
}

/// What a chart is drawn for. Each has the refinements of those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Medium {
    /// Scripts read it, so it never changes.
    Pipe,
    /// A point of data takes a whole cell.
    Page,
    /// The ticks are evenly spaced, and have true minus signs.
    Screen,
}

impl Widget for ChartView<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let area = self.draw_captions(area.intersection(buffer.area), buffer, Medium::Screen);
        self.draw_plot(area, buffer, Medium::Screen);
    }
}

impl ChartView<'_> {
    /// Draws the axes' titles and the legend, if there is room, and returns the area between them.
    pub(super) fn draw_captions(
        &self,
        mut area: Rect,
        buffer: &mut Buffer,
        medium: Medium,
    ) -> Rect {
        if area.height <= 8 {
            return area;
        }
        let Captions { x, y, .. } = &self.chart.captions;
        let title = |axis: &Axis| Line::styled(printable(&axis.title()), self.palette.labels);
        // The formula stands just above, in the frame or in the sheet's line.
        let is_said = medium == Medium::Screen && y.title() == self.chart.heading();
        let y = if is_said { Line::default() } else { title(y) };
        let (x, legend) = (title(x), self.legend());
        if y.width() > 0 || legend.is_some() {
            let top = Rect { height: 1, ..area };
            legend.into_iter().chain([y]).for_each(|line| line.render(top, buffer));
            (area.y, area.height) = (area.y + 1, area.height - 1);
        }
        if x.width() > 0 {
            area.height -= 1;
            x.right_aligned().render(Rect { y: area.bottom(), height: 1, ..area }, buffer);
        }
        area
    }

    pub(super) fn draw_plot(&self, area: Rect, buffer: &mut Buffer, medium: Medium) {
        let marks_points = medium >= Medium::Page;
        let rows = area.height.saturating_sub(2);
        let counts = matches!(self.chart.series[..], [Series::Bars { .. }]);
        let mut viewport = self.viewport;
        let mut heights = ticks(viewport.y, (rows / 2).clamp(2, 10), counts);
        if medium == Medium::Screen
            && let Some((span, step)) = aligned(viewport.y, rows, counts)
        {
            viewport.y = span;
            heights = ticks(viewport.y, (viewport.y.length() / step - 1e-6).ceil() as u16, counts);
        }
        let margin = widest(&heights) + 2;
        let columns = area.width.saturating_sub(margin);
        if rows < 2 || columns < 4 {
            return Line::styled("no room to draw", self.palette.labels).render(area, buffer);
        }
        let mut surface = Surface {
            buffer,
            area,
            left: area.x + margin,
            palette: self.palette,
            grid: Grid { viewport, columns, rows },
            medium,
        };
        surface.vertical_axis(&heights);
        surface.horizontal_axis(self.viewport.x.length() >= 2.0 && has_whole_places(self.chart));
        if !counts {
            surface.zero_lines();
        }
        for (series, style) in self.styled() {
            match series {
                Series::Dots(points) if marks_points && points.len() <= MAX_BLOTS => {
                    surface.points(points, style)
                }
                _ => surface.series(series, style),
            }
            if let Series::Line { runs, .. } = series
                && let [run] = &runs[..]
                && marks_points
                && self.chart.joins_data
                && run.len() <= MAX_CORNERS.min(usize::from(columns) / 2)
            {
                surface.points(run, style);
            }
        }
    }

    fn styled(&self) -> impl Iterator<Item = (&Series, Style)> {
        let styles = self.palette.series.into_iter().cycle();
        self.chart.series.iter().zip(styles)
    }

    /// Which line is which, if there are several and they look different.
    fn legend(&self) -> Option<Line<'_>> {
        let entries = self.styled().filter_map(|(series, style)| match series {
            Series::Line { name, .. } => {
                Some(Span::styled(printable(&format!("  ⠒⠒ {name}")), style))
            }
            _ => None,
        });
        let differ = self.palette.series[0] != self.palette.series[1];
        (self.chart.series.len() > 1 && differ).then(|| Line::from_iter(entries).right_aligned())
    }
}

/// A span and a step for it that fit whole rows. The step is the finest that wastes little room.
fn aligned(span: chart::Span, rows: u16, counts: bool) -> Option<(chart::Span, f64)> {
    const SLIGHT_STRETCH: f64 = 1.4;
    let choices = (2..=(rows / 2).clamp(2, 10)).rev().filter_map(|parts| {
        let [first, second, ..] = &ticks(span, parts, counts)[..] else { return None };
        let step = second.value - first.value;
        Some((in_whole_rows(span, step, rows), step))
    });
    let stretch =
        |choice: &(chart::Span, f64)| (choice.0.length() / span.length()).max(SLIGHT_STRETCH);
    choices.min_by(|a, b| stretch(a).total_cmp(&stretch(b)))
}

/// The span, stretched upwards until each step takes a whole number of rows and starts on one.
fn in_whole_rows(span: chart::Span, step: f64, rows: u16) -> chart::Span {
    /// How far beyond the middle of the outer rows the ends may lie, in rows.
    const MARGIN: f64 = 0.45;
    let gaps = f64::from(rows.saturating_sub(1));
    let most = (step / span.length() * (gaps + 2.0 * MARGIN)) as u16;
    let stretched = (1..=most).rev().find_map(|rows_a_step| {
        let row = step / f64::from(rows_a_step);
        let low = (span.low() / row + MARGIN).floor() * row;
        (low + (gaps + MARGIN) * row >= span.high())
            .then(|| chart::Span::new(low, low + gaps * row))
    });
    stretched.unwrap_or(span)
}

fn widest(ticks: &[Tick]) -> u16 {
    ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0) as u16
}

/// Where a chart is being drawn.
struct Surface<'a> {
    buffer: &'a mut Buffer,
    area: Rect,
    /// The buffer's column of the grid's first.
    left: u16,
    grid: Grid,
    medium: Medium,
    palette: Palette,
}

impl Surface<'_> {
    fn put(&mut self, x: u16, row: u16, mark: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut((x, self.area.y + row)) {
            cell.set_char(mark).set_style(style);
        }
    }

    fn label(&mut self, x: u16, row: u16, text: &str) {
        for (x, letter) in (x..self.area.right()).zip(text.chars()) {
            let letter =
                if letter == '-' && self.medium == Medium::Screen { '−' } else { letter };
            self.put(x, row, letter, self.palette.labels);
        }
    }

    fn vertical_axis(&mut self, ticks: &[Tick]) {
        let (axis, style) = (self.left - 1, self.palette.axes);
        for row in 0..self.grid.rows {
            self.put(axis, row, '│', style);
        }
        self.put(axis, self.grid.rows, '╰', style);
        let mut taken = None;
        for tick in ticks {
            if let Some(row) = self.grid.row(tick.value).filter(|&row| taken != Some(row)) {
                self.put(axis, row, '┤', style);
                self.label(axis - 1 - tick.label.len() as u16, row, &tick.label);
                taken = Some(row);
            }
        }
    }

    fn horizontal_axis(&mut self, whole: bool) {
        let Grid { columns, rows, .. } = self.grid;
        for column in 0..columns {
            self.put(self.left + column, rows, '─', self.palette.axes);
        }
        // Labels get longer as they get closer, so the second try knows how much room they need.
        let most = if self.medium == Medium::Screen { 10 } else { 14 };
        let spaced =
            |room: u16| ticks(self.grid.viewport.x, (columns / room).clamp(2, most), whole);
        let mut free = self.area.x;
        for tick in spaced(widest(&spaced(6)) + 4) {
            let Some(column) = self.grid.column(tick.value) else {
                continue;
            };
            let (x, length) = (self.left + column, tick.label.len() as u16);
            self.put(x, rows, '┬', self.palette.axes);
            let start = x.saturating_sub(length / 2);
            let start = start.min(self.area.right().saturating_sub(length));
            if start >= free && length <= self.area.width {
                self.label(start, rows + 1, &tick.label);
                free = start + length + 1;
            }
        }
    }

    /// Faint lines through the origin, where they would not run along an edge.
    fn zero_lines(&mut self) {
        let (Grid { columns, rows, .. }, style) = (self.grid, self.palette.axes);
        let row = self.grid.row(0.0).filter(|row| row + 1 < rows);
        let column = self.grid.column(0.0).filter(|&column| column > 0);
        for (y, x) in (0..rows).flat_map(|y| (0..columns).map(move |x| (y, x))) {
            match (row == Some(y), column == Some(x)) {
                (true, true) => self.put(self.left + x, y, '┼', style),
                (true, false) => self.put(self.left + x, y, '┈', style),
                (false, true) => self.put(self.left + x, y, '┊', style),
                (false, false) => {}
            }
        }
    }

    fn series(&mut self, series: &Series, style: Style) {
        let mut canvas = Canvas::new(self.grid);
        match series {
            Series::Bars { edges, counts } => return self.bars(edges, counts, style),
            Series::Dots(points) if points.len() > MAX_BLOTS => {
                points.iter().for_each(|&point| canvas.dot(point));
            }
            Series::Dots(points) => points.iter().for_each(|&point| canvas.blot(point)),
            Series::Line { runs, .. } => {
                for run in runs {
                    if let [lone] = run[..] {
                        canvas.blot(lone);
                    }
                    run.windows(2).for_each(|ends| canvas.line(ends[0], ends[1]));
                }
            }
        }
        for (column, row, mark) in canvas.marks() {
            self.put(self.left + column, row, mark, self.over_axes(style));
        }
    }

    fn points(&mut self, points: &[Point], style: Style) {
        for &(x, y) in points {
            if let Some((column, row)) = self.grid.column(x).zip(self.grid.row(y)) {
                self.put(self.left + column, row, POINT, self.over_axes(style));
            }
        }
    }

    /// A dim line through zero must not pass its dimness on to what crosses it.
    fn over_axes(&self, style: Style) -> Style {
        style.remove_modifier(self.palette.axes.add_modifier - style.add_modifier)
    }

    fn bars(&mut self, edges: &[f64], counts: &[usize], style: Style) {
        let Grid { columns, rows, .. } = self.grid;
        let column_of = |x| self.grid.across(x).clamp(0.0, f64::from(columns)) as u16;
        let bounds: Vec<_> = edges.iter().map(|&edge| column_of(edge)).collect();
        let spaced = self.grid.across(edges[1]) - self.grid.across(edges[0]) >= 3.0;
        let floor = self.grid.down(0.0).floor() + 1.0;
        for (bounds, &count) in bounds.windows(2).zip(counts).filter(|bar| *bar.1 > 0) {
            let top = self.grid.down(count as f64);
            for row in (0..rows).filter(|&row| f64::from(row) < floor) {
                let eighths = ((f64::from(row) + 1.0 - top) * 8.0).round().min(8.0) as usize;
                if let Some(&mark) = BAR_TOPS.get(eighths.wrapping_sub(1)) {
                    for column in bounds[0] + u16::from(spaced)..bounds[1] {
                        self.put(self.left + column, row, mark, style);
                    }
                }
            }
        }
    }
}
