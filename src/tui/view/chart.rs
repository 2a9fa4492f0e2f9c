//! The chart pane.

use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::canvas::{Canvas, last_row};
use crate::chart::{ChartView, Palette};
use crate::tui::app::Target;
use crate::tui::plotter::Plotter;
use crate::tui::theme::Role;

pub fn draw(canvas: &mut Canvas, plotter: &Plotter, is_focused: bool, area: Rect) {
    let title = format!("Chart · {}", plotter.chart.title);
    let inner = canvas.frame(area, &title, is_focused, Target::Tool);
    let style = |role| canvas.theme.style(role);
    let palette = Palette {
        axes: style(Role::Border),
        labels: style(Role::Dim),
        series: [Role::Word, Role::Bracket, Role::String, Role::Variable].map(style),
    };
    ChartView { chart: &plotter.chart, viewport: plotter.viewport, palette }
        .render(inner, canvas.buffer);
    if let Some(problem) = &plotter.problem {
        canvas.label(last_row(area), Role::Warning, problem, false);
    }
}
