//! `:solver`, which names an equation and opens it.

use super::Call;
use crate::calculator::frontend::Request;
use crate::engine::equations::{self, LIBRARY};
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::state::State;
use crate::engine::syntax::{Equation, ReadContext};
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
    let (equation, known) = equations::find(text, state)?;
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
pub fn saved_equations(state: &State) -> Vec<(Symbol, &str)> {
    let texts = state
        .variables
        .sorted()
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.as_text().ok()?)));
    let cx = ReadContext::new(state, &NullHost);
    texts.filter(|(_, text)| text.contains('=') && Equation::read(text, &cx).is_ok()).collect()
}

fn list(call: &mut Call) -> Result<()> {
    let saved = saved_equations(call.calculator.state())
        .into_iter()
        .map(|(name, text)| (name.text(), text));
    let all = saved.chain(LIBRARY.iter().map(|known| (&*known.name, &*known.help)));
    let lines: Vec<_> = all.map(|(name, text)| format!("{name:<10} {text}")).collect();
    call.say(lines.join("\n"))
}
