//! What the reader consults besides the text.

use super::declarations;
use crate::engine::host::Host;
use crate::engine::reading::{LiteralContext, OwnUnits};
use crate::engine::source::Source;
use crate::engine::state::State;

#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    /// Parsed code takes far more memory than its text, so the host is polled on the way.
    pub host: &'a dyn Host,
    literals: LiteralContext<'a>,
}

impl<'a> ReadContext<'a> {
    /// For a program that is to run in this state.
    pub fn new(state: &'a State, host: &'a dyn Host) -> Self {
        let literals = LiteralContext { units: state.settings.units.own(), is_saved: false };
        Self { host, literals }
    }

    /// With the default settings, and no units or variables of the user's.
    pub fn plain(host: &'a dyn Host) -> Self {
        Self { host, literals: LiteralContext::default() }
    }

    /// For the text of a session whose units have these names.
    pub fn saved(units: &'a [String], host: &'a dyn Host) -> Self {
        let units = OwnUnits { defined: units, declared: &[] };
        Self { literals: LiteralContext { units, is_saved: true }, ..Self::plain(host) }
    }

    pub(super) fn is_saved(&self) -> bool {
        self.literals.is_saved
    }

    /// For the literals of a program, which may use the units that it defines itself.
    pub(super) fn literals(&self, source: &'a Source) -> LiteralContext<'a> {
        let mut literals = self.literals;
        if !literals.is_saved {
            literals.units.declared = declarations::units(source);
        }
        literals
    }
}
