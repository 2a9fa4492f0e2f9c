//! The chart pane.

use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::label_tool;
use super::plotter::Plotter;
use super::{Pane, PaneId};
use crate::chart::ChartView;
use crate::engine::host::Plot;
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, last_row};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;

#[derive(Default)]
pub struct ChartPane {
    /// The latest chart, which is kept while the pane is closed.
    pub plotter: Option<Plotter>,
}

impl ChartPane {
    pub fn show(&mut self, plot: Plot) {
        self.plotter = Some(Plotter::new(plot));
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

    fn height(&self, _: &Scene, room: Rect) -> u16 {
        room.height.saturating_sub((room.height / 4).max(3))
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect) {
        let Some(plotter) = &self.plotter else {
            return;
        };
        let title = format!("Chart · {}", plotter.chart.heading());
        let inner = canvas.frame(area, &title, is_focused, Target::Pane(PaneId::Chart, None));
        let palette = canvas.theme.chart_palette();
        ChartView { chart: &plotter.chart, viewport: plotter.viewport, palette }
            .render(inner, canvas.buffer);
        if let Some(problem) = &plotter.problem {
            canvas.label(last_row(area), Role::Warning, problem, false);
        }
        if !is_focused {
            label_tool(canvas, scene, Action::Chart, area);
        }
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> bool {
        self.plotter.as_mut().is_some_and(|plotter| plotter.act(action, ui.workers))
    }

    fn click(&mut self, _: Option<usize>, ui: &mut Ui) {
        ui.focus_pane(PaneId::Chart);
    }

    fn wheel(&mut self, rows: isize, ui: &mut Ui) {
        self.act(if rows < 0 { &Action::ZoomIn } else { &Action::ZoomOut }, ui);
    }

    fn refresh(&mut self, _: &Scene) {
        self.plotter.iter_mut().for_each(Plotter::refresh);
    }

    fn is_working(&self) -> bool {
        self.plotter.as_ref().is_some_and(Plotter::is_working)
    }
}
