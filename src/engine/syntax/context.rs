//! What the reader consults besides the text.

use super::declarations;
use super::signature::{Signature, Signatures};
use crate::engine::host::Host;
use crate::engine::reading::{LiteralContext, OwnUnits};
use crate::engine::settings::DecimalMark;
use crate::engine::source::Source;
use crate::engine::state::{State, Variables};
use crate::engine::value::{Symbol, Value};

#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    /// Parsed code takes far more memory than its text, so the host is polled on the way.
    pub host: &'a dyn Host,
    literals: LiteralContext<'a>,
    variables: Option<&'a Variables>,
    locals: &'a [Symbol],
    pub(super) words: Signatures,
    pub(super) decimal: DecimalMark,
    /// Whether pushes go to the bottom.
    pub(super) is_queue: bool,
}

fn no_words(_: &str) -> &'static Signature {
    &Signature::PLAIN
}

impl<'a> ReadContext<'a> {
    /// For a program that is to run in this state.
    pub fn new(state: &'a State, host: &'a dyn Host) -> Self {
        let literals = LiteralContext { units: state.units.own(), is_saved: false };
        let (variables, decimal) = (Some(&state.variables), state.settings.decimal);
        Self {
            host,
            literals,
            variables,
            locals: &[],
            words: no_words,
            decimal,
            is_queue: state.queue,
        }
    }

    /// With the default settings, and no units or variables of the user's.
    pub fn plain(host: &'a dyn Host) -> Self {
        let (literals, decimal) = (LiteralContext::default(), DecimalMark::Auto);
        Self {
            host,
            literals,
            variables: None,
            locals: &[],
            words: no_words,
            decimal,
            is_queue: false,
        }
    }

    /// For the text of a session whose units have these names.
    pub fn saved(units: &'a [String], host: &'a dyn Host) -> Self {
        let units = OwnUnits { defined: units, declared: &[] };
        Self { literals: LiteralContext { units, is_saved: true }, ..Self::plain(host) }
    }

    /// The same, knowing the words. Without them every call is read as a plain one, which will do
    /// only for text that is never run.
    pub fn with_words(self, words: Signatures) -> Self {
        Self { words, ..self }
    }

    /// A variable's value as the text is read.
    pub(super) fn variable(&self, name: Symbol) -> Option<&Value> {
        self.variables?.get(name)
    }

    /// The same, where these locals are in scope.
    pub fn with_locals(self, locals: &'a [Symbol]) -> Self {
        Self { locals, ..self }
    }

    /// Whether a name is a local or a variable, or becomes one anywhere in the program.
    pub(super) fn is_variable(&self, name: &str, source: &Source) -> bool {
        let symbol = Symbol::new(name);
        self.locals.contains(&symbol)
            || self.variable(symbol).is_some()
            || declarations::variables(source).contains(name)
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
