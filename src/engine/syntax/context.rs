//! What the reader consults besides the text.

use super::declarations;
use crate::engine::host::Host;
use crate::engine::reading::{LiteralContext, OwnUnits};
use crate::engine::source::Source;
use crate::engine::state::{State, Variables};
use crate::engine::value::{Symbol, Value};

#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    /// Parsed code takes far more memory than its text, so the host is polled on the way.
    pub host: &'a dyn Host,
    literals: LiteralContext<'a>,
    variables: Option<&'a Variables>,
}

impl<'a> ReadContext<'a> {
    /// For a program that is to run in this state.
    pub fn new(state: &'a State, host: &'a dyn Host) -> Self {
        let literals = LiteralContext { units: state.settings.units.own(), is_saved: false };
        Self { host, literals, variables: Some(&state.variables) }
    }

    /// With the default settings, and no units or variables of the user's.
    pub fn plain(host: &'a dyn Host) -> Self {
        Self { host, literals: LiteralContext::default(), variables: None }
    }

    /// For the text of a session whose units have these names.
    pub fn saved(units: &'a [String], host: &'a dyn Host) -> Self {
        let units = OwnUnits { defined: units, declared: &[] };
        Self { literals: LiteralContext { units, is_saved: true }, ..Self::plain(host) }
    }

    /// A variable's value as the text is read.
    pub(super) fn variable(&self, name: Symbol) -> Option<&Value> {
        self.variables?.get(name)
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
