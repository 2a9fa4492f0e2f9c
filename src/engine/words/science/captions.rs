//! A chart's heading and the titles of its axes, from formulas, labels, names and units.

use crate::engine::chart::{Axis, Captions};
use crate::engine::host::NullHost;
use crate::engine::layout::Layout;
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::syntax::{ReadContext, written};
use crate::engine::units::Unit;
use crate::engine::value::{Symbol, Term, Value};

/// A longer formula is a heading, but no title for an axis.
const AXIS_WIDTH: usize = 16;

/// What a person would call a function.
pub struct FunctionName {
    /// As in `f(t)`, `t^2` or `sin(x)`.
    pub short: String,
    /// The same, with the formula that the name stands for.
    full: String,
    variable: String,
}

impl FunctionName {
    /// `literal` is how the function prints, for one that has no formula.
    pub fn of(function: &Value, literal: &str, state: &State) -> Self {
        let named = |short: String, formula: Option<&str>, variable: &str| Self {
            full: formula.map_or(short.clone(), |formula| format!("{short} = {formula}")),
            short,
            variable: variable.to_owned(),
        };
        let name = match function {
            Value::Name(name) => Some(name.text()),
            _ => variable_holding(function, state),
        };
        let stored = match function {
            Value::Name(name) => state.variables.get(*name),
            _ => Some(function),
        };
        match (
            name,
            stored,
            stored.and_then(formula_of).map(|(name, text)| (name, typeset(text, state))),
        ) {
            (Some(name), _, Some((variable, formula))) => {
                named(format!("{name}({variable})"), Some(&formula), variable)
            }
            (Some(name), Some(_), None) => named(format!("{name}(x)"), None, "x"),
            (Some(word), None, _) => named(format!("{}(x)", word.to_lowercase()), None, "x"),
            (None, _, Some((variable, formula))) => named(formula, None, variable),
            (None, _, None) => named(literal.to_owned(), None, "x"),
        }
    }
}

/// The variable and the text of a block that is one formula of one variable.
fn formula_of(function: &Value) -> Option<(&str, &str)> {
    let Value::Block(block) = function else { return None };
    let body = block.parts().ok()?.0;
    let (first, rest) = body.items.split_first()?;
    let Term::Bind(name) = first.term else { return None };
    // Where a formula names its own variable, the binding has the whole formula for its place.
    let own = body.source.as_ref()?.text.get(first.span.range()).filter(|it| !it.starts_with("->"));
    match rest {
        [only] if let Term::Formula(formula) = &only.term => {
            Some((name.text(), formula.place.text()))
        }
        _ => Some((name.text(), own?)),
    }
}

fn typeset(formula: &str, state: &State) -> String {
    let written = written::read(formula, &ReadContext::new(state, &NullHost));
    let layout = written.and_then(|written| Layout::of_formula(&written, &state.settings));
    layout.map_or(formula.to_owned(), |layout| layout.in_one_row(state.settings.ascii).to_string())
}

fn variable_holding(value: &Value, state: &State) -> Option<&'static str> {
    let mut slots = state.variables.slots().iter();
    let slot = slots.position(|held| held.as_ref().is_some_and(|held| held.shares(value)))?;
    Symbol::in_slot(slot).map(|name| name.text())
}

pub fn unit_text(unit: &Unit, settings: &Settings) -> String {
    match unit.is_none() {
        true => String::new(),
        false => Layout::of_unit(unit).in_one_row(settings.ascii).to_string(),
    }
}

/// The axis for a list, which is named by the list's label, or else by a variable that holds it.
pub fn axis(list: &Value, unit: &Unit, state: &State) -> Axis {
    let label = state.labels.0.values().find(|label| label.value.shares(list));
    let name = label.map(|label| &*label.text).or_else(|| variable_holding(list, state));
    Axis { name: name.unwrap_or_default().to_owned(), unit: unit_text(unit, &state.settings) }
}

pub fn of_pairs(x: Axis, y: Axis) -> Captions {
    let heading = match x.name.is_empty() || y.name.is_empty() {
        true => String::new(),
        false => format!("{} against {}", y.name, x.name),
    };
    Captions { heading, x, y }
}

/// The units are those of the argument and of the result.
pub fn of_functions(names: &[FunctionName], units: [&Unit; 2], settings: &Settings) -> Captions {
    let [x_unit, y_unit] = units.map(|unit| unit_text(unit, settings));
    let (heading, y_name) = match names {
        [only] if only.short.chars().count() <= AXIS_WIDTH => {
            (only.full.clone(), only.short.clone())
        }
        [only] => (only.full.clone(), String::new()),
        _ => (Vec::from_iter(names.iter().map(|name| &*name.short)).join(", "), String::new()),
    };
    let x_name = names.first().map(|name| name.variable.clone()).unwrap_or_default();
    Captions {
        heading,
        x: Axis { name: x_name, unit: x_unit },
        y: Axis { name: y_name, unit: y_unit },
    }
}
