//! `:solver`, which names an equation and opens it.

use super::Call;
use crate::calculator::frontend::Request;
use crate::engine::equations::{self, LIBRARY};
use crate::engine::error::Result;
use crate::engine::interpreter;
use crate::engine::state::State;
use crate::engine::value::{Symbol, Value, is_name};

pub(super) fn solver(call: &mut Call) -> Result<()> {
    if call.argument.is_empty() {
        return match call.frontend.request(Request::Solver(None)) {
            true => Ok(()),
            false => list(call),
        };
    }
    let (name, text) = match call.argument.split_once(':') {
        Some((name, text)) if is_name(name.trim()) => (Some(name.trim()), text.trim()),
        _ => (None, call.argument),
    };
    let state = call.state();
    let (equation, known) = equations::find(text, state, interpreter::signature)?;
    let name = match name {
        None if is_name(text) => text.to_owned(),
        name => {
            let name = name.map_or_else(|| free_name(equation.text(), state), Symbol::new);
            state.variables.set(name, Value::text(equation.text())?);
            name.text().to_owned()
        }
    };
    for variable in known.iter().flat_map(|known| &known.variables) {
        let name = Symbol::new(&variable.name);
        if let (Some(preset), None) = (variable.preset, state.variables.get(name)) {
            state.variables.set(name, Value::int(preset));
        }
    }
    if !call.is_repeat {
        call.frontend.request(Request::Solver(Some(name)));
    }
    Ok(())
}

/// The first of `equation1`, `equation2` and so on that is unused, or holds this text already.
fn free_name(text: &str, state: &State) -> Symbol {
    let mut number = 1;
    loop {
        let name = Symbol::new(&format!("equation{number}"));
        if state
            .variables
            .get(name)
            .is_none_or(|held| held.as_text().is_ok_and(|held| held == text))
        {
            return name;
        }
        number += 1;
    }
}

/// The variables that hold equations, each with its text.
pub fn saved_equations(state: &State) -> Vec<(Symbol, String)> {
    let may_be_one = |value: &Value| match value.as_expression() {
        Some(expression) => expression.tree.is_statement(),
        None => value.as_text().is_ok_and(|text| text.contains('=')),
    };
    let variables = state.variables.sorted().into_iter().filter(|(_, value)| may_be_one(value));
    let text = |value| {
        Some(equations::of_value(value, state, interpreter::signature).ok()?.text().to_owned())
    };
    variables.filter_map(|(name, value)| Some((name, text(value)?))).collect()
}

fn list(call: &mut Call) -> Result<()> {
    let saved = saved_equations(call.calculator.state());
    let saved = saved.iter().map(|(name, text)| (name.text(), &**text));
    let all = saved.chain(LIBRARY.iter().map(|known| (&*known.name, &*known.help)));
    let lines: Vec<_> = all.map(|(name, text)| format!("{name:<10} {text}")).collect();
    call.say(lines.join("\n"))
}
