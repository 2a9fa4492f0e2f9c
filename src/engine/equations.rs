//! The library of equations, and finding an equation by its name.

use std::sync::LazyLock;

use serde::Deserialize;

use super::error::Result;
use super::host::NullHost;
use super::search::{Entry, phrases};
use super::state::State;
use super::syntax::{Equation, ReadContext};
use super::value::{Symbol, Value, is_name};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Known {
    pub name: String,
    pub help: String,
    terms: String,
    pub text: String,
    pub variables: Vec<Variable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variable {
    pub name: String,
    pub help: String,
    #[serde(default)]
    pub percent: bool,
    #[serde(default)]
    pub preset: Option<i64>,
    #[serde(default)]
    pub unit: Option<String>,
}

pub static LIBRARY: LazyLock<Vec<Known>> = LazyLock::new(|| {
    ron::from_str(include_str!("../../assets/equations.ron")).expect("the equations are valid")
});

impl Known {
    pub fn named(name: &str) -> Option<&'static Self> {
        LIBRARY.iter().find(|known| known.name == name)
    }

    pub fn variable(&self, name: Symbol) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name.text())
    }

    pub fn search_entry(&self) -> Entry {
        Entry::new(&self.name, phrases(&self.terms).chain(["solver", "equation"]), &self.help)
    }
}

/// The equation that a text is or names, and its entry if it comes from the library. A variable
/// that holds text comes before the library.
pub fn find(text: &str, state: &State) -> Result<(Equation, Option<&'static Known>)> {
    let text = text.trim();
    let own = is_name(text).then(|| state.variables.get(Symbol::new(text))).flatten();
    let read = |text| Equation::read(text, &ReadContext::new(state, &NullHost));
    match (own.map(Value::as_text), Known::named(text)) {
        (Some(Ok(own)), _) => Ok((read(own)?, None)),
        (_, Some(known)) => Ok((Equation::parse(&known.text)?, Some(known))),
        _ => Ok((read(text)?, None)),
    }
}
