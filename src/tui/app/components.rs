//! Opening the panes and the overlays, moving the focus among them, and handing them events.

use super::{App, Focus, Ui};
use crate::engine::chart::Chart;
use crate::engine::host::{Plot, WriteMode};
use crate::report;
use crate::system::files;
use crate::tui::keys::Action;
use crate::tui::overlays::{Help, Menu, Overlay, Response};
use crate::tui::panes::{Pane, PaneId};
use crate::tui::view::scrolling::distance;

impl App {
    /// Lets a pane handle an event.
    pub fn with_pane<T>(
        &mut self,
        id: PaneId,
        handle: impl FnOnce(&mut dyn Pane, &mut Ui) -> T,
    ) -> T {
        let mut panes = std::mem::take(&mut self.panes);
        let (result, intents) = self.with_ui(|ui| handle(panes.get_mut(id), ui));
        self.panes = panes;
        self.carry_out(intents);
        result
    }

    /// Lets the overlay handle an event. If none is open, the event is passed on.
    pub fn with_overlay(
        &mut self,
        handle: impl FnOnce(&mut dyn Overlay, &mut Ui) -> Response,
    ) -> Response {
        let Some(mut overlay) = self.overlay.take() else {
            return Response::PassOn;
        };
        let (response, intents) = self.with_ui(|ui| handle(overlay.as_mut(), ui));
        self.overlay = (response == Response::Stay).then_some(overlay);
        self.carry_out(intents);
        response
    }

    pub fn act_in_overlay(&mut self, action: &Action) -> Response {
        self.with_overlay(|overlay, ui| match distance(action) {
            Some(rows) => {
                overlay.scroll(rows);
                Response::Stay
            }
            None => overlay.act(action, ui),
        })
    }

    pub fn open(&mut self, overlay: impl Overlay) {
        self.overlay = Some(Box::new(overlay));
    }

    pub fn open_help(&mut self, page: usize) {
        self.open(Help::new(&self.keymap, self.dialect(), page));
    }

    pub fn offer_equations(&mut self) {
        self.open(Menu::of_equations(self.calculator.state()));
    }

    pub fn focus_pane(&mut self, id: PaneId) {
        self.go_to_input();
        self.focus = Focus::Pane(id);
    }

    pub fn next_pane(&mut self) {
        let mut order = self.tool.into_iter().chain(PaneId::LISTS.iter().copied());
        if let Focus::Pane(focused) = self.focus {
            order.find(|id| *id == focused);
        }
        match order.next() {
            Some(id) => {
                self.focus_pane(id);
                self.panes.get_mut(id).entered();
            }
            None => self.go_to_input(),
        }
    }

    /// Opens a pane above the others, in place of any that is there.
    pub fn open_tool(&mut self, id: PaneId) {
        self.tool = Some(id);
        self.focus_pane(id);
    }

    pub fn toggle_tool(&mut self, id: PaneId) {
        if self.tool.take() == Some(id) {
            self.go_to_input();
        } else {
            self.open_tool(id);
        }
    }

    pub fn toggle_bits(&mut self) {
        self.panes.bits = Default::default();
        self.toggle_tool(PaneId::Bits);
    }

    pub fn show_chart(&mut self, plot: Plot) {
        self.panes.chart.show(plot);
        self.open_tool(PaneId::Chart);
    }

    pub fn toggle_chart(&mut self) {
        match self.panes.chart.plotter {
            Some(_) => self.toggle_tool(PaneId::Chart),
            None => self.notify("there is no chart yet; try `plot(sin(x), x, 0, 10)`"),
        }
    }

    /// Writes the chart as SVG, with the view that the user has chosen.
    pub fn export_chart(&mut self, path: &str) {
        let chart = self.panes.chart.plotter.as_ref().ok_or_else(report::no_chart);
        let svg =
            chart.map(|it| report::svg(&Chart { viewport: it.viewport, ..(*it.chart).clone() }));
        match svg.and_then(|svg| files::write(path, svg.as_bytes(), WriteMode::Replace)) {
            Ok(()) => self.notify(format!("wrote {path}")),
            Err(error) => self.show_error(error.to_string()),
        }
    }

    pub fn open_solver(&mut self, name: String) {
        self.panes.solver.open(name);
        self.open_tool(PaneId::Solver);
        self.with_pane(PaneId::Solver, |pane, ui| pane.state_changed(ui));
    }

    pub fn toggle_solver(&mut self) {
        match self.panes.solver.has_equation() {
            true => self.toggle_tool(PaneId::Solver),
            false => self.offer_equations(),
        }
    }
}

impl Focus {
    /// The pane that has the focus, unless that is the tool.
    pub fn list(self) -> Option<PaneId> {
        PaneId::LISTS.iter().copied().find(|id| self == Self::Pane(*id))
    }
}
