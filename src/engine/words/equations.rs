//! The library of equations, and finding an equation by its name.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::search::{Entry, phrases};
use crate::engine::state::State;
use crate::engine::syntax::{Equation, ReadContext, Signatures};
use crate::engine::value::{Symbol, Value, is_name};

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
    ron::from_str(include_str!("../../../assets/equations.ron")).expect("the equations are valid")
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
/// that holds text or an expression comes before the library.
pub fn find(
    text: &str,
    state: &State,
    words: Signatures,
) -> Result<(Equation, Option<&'static Known>)> {
    let text = text.trim();
    let unquoted = text.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
    match (named(text, state), Known::named(text)) {
        (Some(own), _) => Ok((of_value(own, state, words)?, None)),
        (_, Some(known)) => Ok((Equation::parse(&known.text)?, Some(known))),
        _ => Ok((
            Equation::read(
                unquoted.unwrap_or(text),
                &ReadContext::new(state, &NullHost).with_words(words),
            )?,
            None,
        )),
    }
}

/// The text or the expression that a variable of this name holds.
pub fn named<'a>(name: &str, state: &'a State) -> Option<&'a Value> {
    let own = is_name(name).then(|| state.variables.get(Symbol::new(name)))?;
    own.filter(|own| own.as_text().is_ok() || own.as_expression().is_some())
}

/// The equation that a text or an expression is.
pub fn of_value(value: &Value, state: &State, words: Signatures) -> Result<Equation> {
    match value.as_expression() {
        Some(it) => Equation::of_expression(&it.tree, words),
        None => {
            Equation::read(value.as_text()?, &ReadContext::new(state, &NullHost).with_words(words))
        }
    }
}
