//! Draws a chart: as a widget for the screen, and as text for everything else.

mod canvas;
mod ticks;
mod widget;

#[cfg(test)]
mod tests;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use crate::engine::chart::Chart;
use crate::engine::printable::printable;
pub use widget::{ChartView, Palette};

/// With its title, a chart as text fits a terminal of 80 by 24, and leaves room for the prompt.
const TEXT_AREA: Rect = Rect::new(0, 0, 78, 19);

/// The title and the chart, with no colour, as lines that each end in `\n`.
pub fn text(chart: &Chart) -> String {
    let mut buffer = Buffer::empty(TEXT_AREA);
    let view = ChartView { chart, viewport: chart.viewport, palette: Palette::default() };
    view.render(TEXT_AREA, &mut buffer);
    let width = usize::from(TEXT_AREA.width);
    let rows = buffer.content.chunks(width);
    let rows = rows.map(|row| row.iter().map(|cell| cell.symbol()).collect());
    let lines = [format!("{:^width$}", printable(&chart.title))].into_iter().chain(rows);
    lines.map(|line| line.trim_end().to_owned() + "\n").collect()
}
