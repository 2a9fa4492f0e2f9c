//! Draws a chart: as a widget for the screen, as text for a pipe, and as a figure for a page.

mod canvas;
pub mod figure;
mod ticks;
mod widget;

#[cfg(test)]
mod tests;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use self::widget::Medium;
use crate::engine::chart::Chart;
use crate::engine::printable::printable;
pub use widget::{ChartView, Palette};

/// With its title, a chart as text fits a terminal of 80 by 24, and leaves room for the prompt.
const TEXT_AREA: Rect = Rect::new(0, 0, 78, 19);

/// The title and the chart, with no colour, as lines that each end in `\n`. Scripts read this, so
/// it has captions only where its numbers would mean nothing without their units.
pub fn text(chart: &Chart) -> String {
    if !chart.captions.x.unit.is_empty() || !chart.captions.y.unit.is_empty() {
        return captioned_text(chart);
    }
    as_text(chart, &chart.title, |view, buffer| view.draw_plot(TEXT_AREA, buffer, Medium::Pipe))
}

/// The same with its captions, and with marks on its points.
pub fn captioned_text(chart: &Chart) -> String {
    as_text(chart, chart.heading(), |view, buffer| {
        let area = view.draw_captions(TEXT_AREA, buffer, Medium::Page);
        view.draw_plot(area, buffer, Medium::Page);
    })
}

fn as_text(chart: &Chart, title: &str, draw: impl FnOnce(ChartView, &mut Buffer)) -> String {
    let mut buffer = Buffer::empty(TEXT_AREA);
    draw(ChartView { chart, viewport: chart.viewport, palette: Palette::default() }, &mut buffer);
    let width = usize::from(TEXT_AREA.width);
    let rows = buffer.content.chunks(width).map(|cells| {
        let mut row = String::new();
        let mut column = 0;
        while let Some(cell) = cells.get(column) {
            row.push_str(cell.symbol());
            column += cell.symbol().width().max(1);
        }
        row
    });
    let lines = [format!("{:^width$}", printable(title))].into_iter().chain(rows);
    lines.map(|line| line.trim_end().to_owned() + "\n").collect()
}
