//! Which key does what, in each part of the screen.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Action, Key};
use crate::session::Pairs;

/// Where a key applies. One that its scope doesn't bind is looked up in `Global`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    Global,
    Line,
    KeyMode,
    Primed,
    Pane,
    Menu,
    Bits,
    Stepper,
    Chart,
    Solver,
    Sheet,
}

impl Scope {
    pub fn title(self) -> &'static str {
        match self {
            Self::Global => "Everywhere",
            Self::Line => "Line mode",
            Self::KeyMode => "Key mode",
            Self::Primed => "Key mode, after the prime",
            Self::Pane => "In a pane",
            Self::Menu => "In the help, the palette and other lists",
            Self::Bits => "In the bit pane",
            Self::Stepper => "In the stepper",
            Self::Chart => "In the chart",
            Self::Solver => "In the solver",
            Self::Sheet => "In a sheet",
        }
    }
}

/// One scope's keys, in the order in which they were written.
type Bindings = Pairs<Key, Action>;

/// A field for each scope, so that RON can name them without quotes.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Patch {
    global: Bindings,
    line: Bindings,
    key_mode: Bindings,
    primed: Bindings,
    pane: Bindings,
    menu: Bindings,
    bits: Bindings,
    stepper: Bindings,
    chart: Bindings,
    solver: Bindings,
    sheet: Bindings,
}

#[derive(Clone, Debug)]
pub struct Keymap(BTreeMap<Scope, Bindings>);

impl Default for Keymap {
    fn default() -> Self {
        let mut keymap = Self(BTreeMap::new());
        let defaults = ron::from_str(include_str!("../../../assets/keymap.ron"));
        keymap.apply(defaults.expect("the default keymap is valid"));
        keymap
    }
}

impl Keymap {
    pub fn apply(&mut self, patch: Patch) {
        let scopes = [
            (Scope::Global, patch.global),
            (Scope::Line, patch.line),
            (Scope::KeyMode, patch.key_mode),
            (Scope::Primed, patch.primed),
            (Scope::Pane, patch.pane),
            (Scope::Menu, patch.menu),
            (Scope::Bits, patch.bits),
            (Scope::Stepper, patch.stepper),
            (Scope::Chart, patch.chart),
            (Scope::Solver, patch.solver),
            (Scope::Sheet, patch.sheet),
        ];
        for (scope, mut changes) in scopes {
            let bindings = &mut self.0.entry(scope).or_default().0;
            bindings.retain(|(key, _)| changes.0.iter().all(|(changed, _)| changed != key));
            changes.0.retain(|(_, action)| *action != Action::Nothing);
            // The user's own keys come first, and so are the ones that hints show.
            bindings.splice(0..0, changes.0);
        }
    }

    pub fn scopes(&self) -> impl Iterator<Item = Scope> {
        self.0.keys().copied()
    }

    pub fn bindings(&self, scope: Scope) -> &[(Key, Action)] {
        self.0.get(&scope).map_or(&[], |bindings| &bindings.0)
    }

    /// A scope's actions, each with all its keys.
    pub fn grouped(&self, scope: Scope) -> Vec<(Vec<Key>, &Action)> {
        let mut groups: Vec<(Vec<Key>, &Action)> = Vec::new();
        for (key, action) in self.bindings(scope) {
            match groups.iter_mut().find(|(_, known)| *known == action) {
                Some((keys, _)) => keys.push(*key),
                None => groups.push((vec![*key], action)),
            }
        }
        groups
    }

    fn within(&self, scope: Scope) -> impl Iterator<Item = &(Key, Action)> {
        self.bindings(scope).iter().chain(self.bindings(Scope::Global))
    }

    pub fn action(&self, scope: Scope, key: Key) -> Option<&Action> {
        let found = self.within(scope).find(|(bound, _)| *bound == key);
        found.map(|(_, action)| action)
    }

    /// The first key that does this in a scope.
    pub fn key(&self, scope: Scope, action: &Action) -> Option<Key> {
        let keys = self.within(scope).filter(|(_, bound)| bound == action);
        keys.map(|(key, _)| *key).find(|key| self.action(scope, *key) == Some(action))
    }

    /// The same key's name, for a sentence.
    pub fn name(&self, scope: Scope, action: &Action) -> String {
        self.key(scope, action).map_or("(no key)".to_owned(), |key| key.to_string())
    }
}
