//! The chart pane.

use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::label_tool;
use super::plotter::Plotter;
use super::{Pane, PaneId};
use crate::chart::{ChartView, Palette};
use crate::engine::host::Plot;
use crate::tui::app::{App, Target};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, last_row};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;

#[derive(Default)]
pub struct ChartPane {
    /// The latest chart, which is kept while the pane is closed.
    pub plotter: Option<Plotter>,
}

impl App {
    pub fn show_chart(&mut self, plot: Plot) {
        self.panes.chart.plotter = Some(Plotter::new(plot));
        self.open_tool(PaneId::Chart);
    }

    pub fn toggle_chart(&mut self) {
        match self.panes.chart.plotter {
            Some(_) => self.toggle_tool(PaneId::Chart),
            None => self.notify("there is no chart yet; try `\\SIN 0 10 PLOT`"),
        }
    }
}

impl Pane for ChartPane {
    fn scope(&self) -> Scope {
        Scope::Chart
    }

    fn hints(&self) -> &'static [Hint] {
        use Action::*;
        &[
            (&[Left, Right, Up, Down], "pan"),
            (&[ZoomIn, ZoomOut], "zoom"),
            (&[Fit], ""),
            (&[Chart], "close"),
            (&[Close], "to the input"),
        ]
    }

    fn height(&self, _: &App, room: Rect) -> u16 {
        room.height.saturating_sub((room.height / 4).max(3))
    }

    fn draw(&self, canvas: &mut Canvas, app: &App, is_focused: bool, area: Rect) {
        let Some(plotter) = &self.plotter else {
            return;
        };
        let title = format!("Chart · {}", plotter.chart.heading());
        let inner = canvas.frame(area, &title, is_focused, Target::Pane(PaneId::Chart, None));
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
        if !is_focused {
            label_tool(canvas, app, Action::Chart, area);
        }
    }

    fn act(&mut self, action: &Action, app: &mut App) -> bool {
        self.plotter.as_mut().is_some_and(|plotter| plotter.act(action, &app.workers))
    }

    fn click(&mut self, _: Option<usize>, app: &mut App) {
        app.focus_pane(PaneId::Chart);
    }

    fn wheel(&mut self, rows: isize, app: &mut App) {
        self.act(if rows < 0 { &Action::ZoomIn } else { &Action::ZoomOut }, app);
    }

    fn refresh(&mut self, _: &App) {
        self.plotter.iter_mut().for_each(Plotter::refresh);
    }

    fn is_working(&self) -> bool {
        self.plotter.as_ref().is_some_and(Plotter::is_working)
    }
}
