//! What a calculator asks of whatever is in front of it.

use std::sync::Arc;

use crate::engine::chart::Chart;
use crate::engine::host::Host;
use crate::system::clock::Readings;

/// Something that a command would like a screen to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Open the help.
    Help,
    /// Show the keys.
    Keys,
    /// Open the equation of this name, or offer all of them.
    Solver(Option<String>),
    /// Open the sheet of this name, or ask for one.
    Sheet(Option<String>),
    /// Write the chart as it is shown to this SVG file.
    ExportChart(String),
    /// Ask, and on a yes enter the line.
    Confirm { question: String, line: String },
}

pub trait Frontend: Host {
    /// What has been printed since the last call, for the history.
    fn take_printed(&mut self) -> String {
        String::new()
    }

    /// What the clock has shown since the last call, so that a replay can show the same.
    fn take_clock_readings(&mut self) -> Readings {
        Readings::new()
    }

    /// Tells a person who is watching what a command has done. It is not a result.
    fn notify(&mut self, _message: &str) {}

    /// The same for what must be told even in a batch run.
    fn alert(&mut self, message: &str) {
        self.notify(message);
    }

    /// The last chart that it was given, if it has kept that.
    fn latest_chart(&self) -> Option<Arc<Chart>> {
        None
    }

    /// Whether it will see to the request. If not, the command does what it can with text.
    fn request(&mut self, _request: Request) -> bool {
        false
    }
}
