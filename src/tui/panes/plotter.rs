//! A chart that is being looked at: panning, zooming, and drawing its functions afresh.

use std::sync::Arc;

use crate::engine::chart::{Chart, Series, Viewport};
use crate::engine::error::Result;
use crate::engine::host::Plot;
use crate::tui::background::worker::{WorkHandle, Workers};
use crate::tui::keys::Action;

/// A pan goes this share of the view, and a zoom changes it by this factor.
const PAN: f64 = 0.125;
const ZOOM: f64 = 1.5;
/// Sampling may take so many times as long as a preview.
const TIMEOUTS: u32 = 25;

pub struct Plotter {
    first: Plot,
    pub chart: Arc<Chart>,
    pub viewport: Viewport,
    /// Why the functions could not be drawn over the range in view.
    pub problem: Option<String>,
    /// Whether the height still follows the functions, as it does until it is panned by hand.
    fits_height: bool,
    task: Option<WorkHandle<Result<Chart>>>,
}

impl Plotter {
    pub fn new(plot: Plot) -> Self {
        Self {
            chart: Arc::clone(&plot.chart),
            viewport: plot.chart.viewport,
            problem: None,
            fits_height: plot.curves.is_some(),
            first: plot,
            task: None,
        }
    }

    /// Says whether the action is one of the chart's.
    pub fn act(&mut self, action: &Action, workers: &Workers) -> bool {
        let (Viewport { x, y }, before) = (&mut self.viewport, self.chart.viewport.x);
        match action {
            Action::Left => *x = x.panned(-PAN),
            Action::Right => *x = x.panned(PAN),
            Action::Up | Action::Down => {
                *y = y.panned(if *action == Action::Up { PAN } else { -PAN });
                self.fits_height = false;
            }
            Action::ZoomIn | Action::ZoomOut => {
                let factor = if *action == Action::ZoomIn { 1.0 / ZOOM } else { ZOOM };
                *x = x.zoomed(factor);
                // Bars stand on the axis.
                if !self.fits_height && !matches!(self.chart.series[..], [Series::Bars { .. }]) {
                    *y = y.zoomed(factor);
                }
            }
            Action::Fit => {
                *self = Self::new(self.first.clone());
                return true;
            }
            _ => return false,
        }
        let (x, timeout) = (*x, workers.timeout * TIMEOUTS);
        let curves = self.first.curves.clone().filter(|_| x != before);
        self.problem = None;
        self.task = curves.map(|curves| {
            workers.start_preview(move |outbox| {
                outbox.send(curves.resample(x, &mut outbox.host(timeout)))
            })
        });
        true
    }

    /// Takes up the functions as they were drawn for the range in view, if that is done.
    pub fn refresh(&mut self) {
        match self.task.as_mut().and_then(WorkHandle::take) {
            Some(Ok(chart)) => {
                if self.fits_height {
                    self.viewport.y = chart.viewport.y;
                }
                (self.chart, self.task) = (Arc::new(chart), None);
            }
            Some(Err(error)) => (self.problem, self.task) = (Some(error.to_string()), None),
            None => _ = self.task.take_if(|task| task.is_over()),
        }
    }

    pub fn is_working(&self) -> bool {
        self.task.is_some()
    }
}
