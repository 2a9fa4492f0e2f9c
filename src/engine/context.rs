//! What a computation may consult besides its operands.

use super::error::Result;
use super::host::Host;
use super::settings::Settings;

/// The settings in force, and the host for asking whether to go on.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: Settings,
    pub host: &'a dyn Host,
}

impl Context<'_> {
    /// Fails if the run should end. Every loop that can be long calls it.
    pub fn poll(&self) -> Result<()> {
        self.host.poll()
    }
}
