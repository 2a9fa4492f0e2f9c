//! The commands that print the state: `:show` and `:type`.

use super::call::Call;
use crate::calculator::dry_run::DryRunHost;
use crate::engine::error::{Error, Result};
use crate::engine::settings::{Formulas, SETTINGS, Settings};
use crate::engine::value::{Style, Value};

pub(super) const PARTS: &[&str] = &["deque", "vars", "registers", "tape", "settings", "history"];

/// `formulas` is listed only once it has changed, so that a program of 0.1.0 prints the same list.
pub(super) fn settings(settings: &Settings) -> String {
    SETTINGS
        .iter()
        .filter(|setting| setting.name != "formulas" || settings.formulas != Formulas::Auto)
        .map(|setting| format!("{} = {}\n", setting.name, (setting.get)(settings)))
        .collect()
}

pub(super) fn show(call: &mut Call) -> Result<()> {
    let wanted = call.argument.to_lowercase();
    let part = PARTS.iter().find(|part| part.starts_with(&wanted)).copied();
    let state = call.state().snapshot();
    let mut line = |label: String, values: &mut dyn Iterator<Item = &Value>| {
        let mut text = label;
        for value in values {
            text.extend((!text.is_empty()).then_some(' '));
            value.write(&mut text, Style::Quoted, &state.context(&*call.frontend))?;
        }
        text.push('\n');
        call.frontend.print(text.as_bytes())
    };
    match part.or("variables".starts_with(&wanted).then_some("vars")) {
        Some("deque") => {
            state.deque.iter().try_for_each(|value| line(String::new(), &mut [value].into_iter()))
        }
        Some("vars") => state
            .variables
            .sorted()
            .into_iter()
            .try_for_each(|(name, value)| line(format!("{name} ="), &mut [value].into_iter())),
        Some("registers") => {
            line("acc =".to_owned(), &mut [&state.accumulator].into_iter())?;
            state.registers.in_use().try_for_each(|(number, value)| {
                line(format!("{number} ="), &mut [value].into_iter())
            })
        }
        Some("tape") => state.tape.update(state.position, state.deque.clone()).iter().try_for_each(
            |(&position, deque)| {
                let mark = if position == state.position { " (current)" } else { "" };
                line(format!("{position}{mark}:"), &mut deque.iter())
            },
        ),
        Some("settings") => call.say(settings(&state.settings)),
        Some(_) => {
            call.calculator.history().clone().iter().try_for_each(|entry| call.say(&entry.line))
        }
        None => Err(Error::wants(
            format_args!("one of {}", PARTS.join(", ")),
            format_args!("`{}`", call.argument),
        )),
    }
}

/// Prints the kinds of the values that a program would add or change.
pub(super) fn kinds(call: &mut Call) -> Result<()> {
    const MAX: usize = 100;
    let before = call.calculator.snapshot();
    let dialect = before.state.settings.dialect;
    let after = before.preview(call.argument, dialect, &mut DryRunHost(call.frontend))?.state.deque;
    let changed = after.len() - after.common_bottom(&before.state.deque);
    let count = changed.max(1).min(after.len());
    let cx = before.state.context(&*call.frontend);
    let kinds = after.iter().rev().take(count.min(MAX)).map(|value| value.proved_kind(&cx));
    let mut kinds: Vec<_> = kinds.collect::<Result<_>>()?;
    kinds.extend((count > MAX).then_some("…"));
    kinds.reverse();
    call.say(if kinds.is_empty() { "nothing".to_owned() } else { kinds.join(" ") })
}
