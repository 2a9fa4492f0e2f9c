//! What a computation may consult besides its operands.

pub mod chart;
mod definitions;
pub mod host;
pub mod lines;
pub mod reading;
pub mod search;
pub mod settings;

pub use definitions::{Definition, Definitions, NamedFactor};

use super::error::Result;
use super::host::Host;
use super::settings::Settings;

/// The settings in force, the user's units, and the host for asking whether to go on.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: Settings,
    pub units: &'a Definitions,
    pub host: &'a dyn Host,
}

impl<'a> Context<'a> {
    /// One with no units of the user's. `State::context` gives one that has them.
    pub fn new(settings: Settings, host: &'a dyn Host) -> Self {
        Self { settings, units: Definitions::NONE, host }
    }

    /// Fails if the run should end. Every loop that can be long calls it.
    pub fn poll(&self) -> Result<()> {
        self.host.poll()
    }
}
