//! What the screen says about the line while it is typed.

use super::completion::Completion;
use super::key_reader::Pending;
use super::{Input, Mode, tokens};
use crate::calculator::Command;
use crate::calculator::slip_of_base;
use crate::engine::interpreter;
use crate::engine::layout::{Room, fit};
use crate::engine::settings::Dialect;
use crate::engine::syntax::Lexeme;
use crate::engine::value::is_name;
use crate::tui::app::Scene;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// The name that ends at the cursor, if it means nothing yet but could be the start of one that does.
fn unfinished(input: &Input, scene: &Scene) -> Option<Completion> {
    let dialect = input.dialect(scene);
    let (text, cursor) = input.line.editor.near_cursor(dialect);
    let mut parts = tokens::parts(text, dialect).take_while(|(_, range)| range.end <= cursor);
    let (_, range) = parts.find(|(_, range)| range.end == cursor)?;
    let word = &text[range];
    let is_known = interpreter::find(dialect, word).is_some()
        || tokens::variable(&scene.shown().state, word).is_some()
        || (input.is_line_a_formula() && input.previewer.answer.problem.is_none());
    (is_name(word) && !is_known)
        .then(|| Completion::of(&text[..cursor], scene.state(), dialect))
        .filter(|completion| !completion.candidates.is_empty())
}

/// Why the line would fail, unless that is only because its last word is half typed.
pub fn problem<'a>(input: &'a Input, scene: &Scene) -> Option<&'a str> {
    if let Some(amending) = &input.amending {
        return amending.problem().filter(|_| scene.notices.is_empty());
    }
    let answer = &input.previewer.answer;
    let cursor = input.line.editor.cursor();
    let is_at_cursor = answer.culprit.as_ref().is_some_and(|culprit| culprit.end == cursor);
    let word = answer.culprit.clone().and_then(|culprit| input.line.editor.text().get(culprit));
    let is_half_typed = is_at_cursor
        && word.is_some_and(|word| interpreter::find(input.dialect(scene), word).is_none());
    answer.problem.as_deref().filter(|_| !is_half_typed && input.line.culprit.is_none())
}

/// What the line is waiting for, if Enter would start a new row.
pub fn awaited(input: &Input, scene: &Scene) -> Option<String> {
    let (text, dialect) = (input.line.editor.text(), input.dialect(scene));
    if tokens::is_command(text, dialect) || !input.line.editor.is_open(dialect) {
        return None;
    }
    let closer = input.line.editor.closer(dialect);
    Some(format!("waiting for {}", closer.map_or("the rest".to_owned(), String::from)))
}

/// What the bottom border says: mostly, what the word under the cursor does.
pub fn footer(input: &Input, scene: &Scene, theme: &Theme) -> Option<Spans> {
    let hint = |text: &str| Some(vec![theme.span(Role::Dim, text)]);
    let (text, dialect) = (input.line.editor.text(), input.dialect(scene));
    if let Some(stepper) = &input.stepper {
        return match stepper.trail.last() {
            Some(place) => explain(place.text(), input, scene, theme),
            None => hint("the end of the line; nothing has changed yet"),
        };
    }
    if input.mode == Mode::Keys {
        let key = |action| scene.keymap.name(Scope::KeyMode, &action);
        return match &input.keys.pending {
            Pending::Place { .. } => hint("a name, or a register from 0 to 255; then Enter"),
            Pending::Text(_) => hint("\" ends the string"),
            Pending::Number(number) if number.has_stray_key() => {
                // The key that has just been pressed may have said the same.
                let error = number.code().err().filter(|_| scene.notices.is_empty())?;
                Some(vec![theme.span(Role::Error, error)])
            }
            Pending::Number(_) => hint("Space pushes it, and so does any operator"),
            Pending::Nothing if !input.keys.is_idle() => {
                hint(&format!("{} ends the recording", key(Action::EndRecord)))
            }
            Pending::Nothing if !input.line.editor.is_blank() => {
                hint(&format!("line mode still holds `{}`", text::cut(text, 30)))
            }
            _ if input.keys.is_idle() => {
                let line = &scene.calculator.history().back().filter(|entry| entry.applied)?.line;
                match tokens::is_lone_number(line) && !scene.dialect().runs_by_key() {
                    // On a classic HP, the Enter that ends a number also copies it.
                    true => hint(&format!("pushed once; {} makes a copy", key(Action::Enter))),
                    false => explain(line, input, scene, theme),
                }
            }
            _ => None,
        };
    }
    if let Some(summary) = input.line.pasted_table.as_ref().and_then(|pasted| pasted.footer()) {
        return hint(summary);
    }
    if tokens::is_command(text, dialect) {
        let command = Command::find(text.trim_start()[1..].split([' ', '!', '\n']).next()?)?;
        let parts = [
            (Role::Word, format!(":{} ", command.name)),
            (Role::Dim, format!("{} ", command.usage)),
            (Role::Plain, command.help.into()),
        ];
        return Some(parts.map(|(role, text)| theme.span(role, text.trim_start())).into());
    }
    if let Some(completion) = unfinished(input, scene).filter(|_| input.line.completion.is_none()) {
        let names: Vec<_> = completion
            .candidates
            .iter()
            .take(20)
            .map(|candidate| candidate.text.as_str())
            .collect();
        return Some(vec![
            theme.span(Role::Accent, scene.keymap.name(Scope::Line, &Action::Complete)),
            theme.span(Role::Dim, format!(" {}", names.join(" "))),
        ]);
    }
    let (text, cursor) = input.line.editor.near_cursor(dialect);
    let token =
        tokens::at_cursor(text, cursor, dialect).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
    let is_in_formula = input.is_line_a_formula()
        || token.as_ref().is_some_and(|(_, range)| {
            tokens::parts(&text[range.clone()], dialect).nth(1).is_some()
        });
    let word = match is_in_formula {
        true => tokens::subject_in_formula(text, cursor),
        false => token.map(|(_, range)| &text[range]),
    };
    word.and_then(|word| explain(word, input, scene, theme)).or_else(|| {
        hint("a bracket or a string is open, so Enter starts a new row")
            .filter(|_| input.line.editor.is_open(dialect))
    })
}

fn explain(word: &str, input: &Input, scene: &Scene, theme: &Theme) -> Option<Spans> {
    let (state, dialect) = (
        &scene.shown().state,
        if input.mode == Mode::Keys && !scene.dialect().runs_by_key() {
            Dialect::Walc
        } else {
            input.dialect(scene)
        },
    );
    let named =
        |sigil| word.strip_prefix(sigil).filter(|name| is_name(name) && dialect == Dialect::Walc);
    let name = named("\\").or(named("$")).unwrap_or(word);
    let (role, effect, help) = match (named("="), named("->"), tokens::variable(state, name)) {
        (Some(name), ..) => {
            (Role::Variable, "x --", format!("store the top in the variable {name}"))
        }
        (_, Some("LIST"), _) => {
            (Role::Variable, "x --", "pop into the local LIST; an HP's →LIST is LIST".to_owned())
        }
        (_, Some(name), _) => (Role::Variable, "x --", format!("pop into the local {name}")),
        (.., Some(value)) => {
            return Some(vec![
                theme.span(Role::Variable, name),
                theme.span(Role::Dim, " is "),
                theme.span(
                    Role::Plain,
                    fit(value, &state.settings, Room::row(60)).picture.to_string(),
                ),
            ]);
        }
        _ if let Some(warning) = slip_of_base(name, dialect, state) => {
            return Some(vec![theme.span(Role::Warning, warning.message)]);
        }
        _ => {
            let doc = interpreter::find(dialect, name)?;
            if input.is_line_a_formula() && is_name(name) {
                // A formula has no deque to speak of, so the operands are given as arguments.
                let operands = doc.effect.split("--").next().unwrap_or_default().split_whitespace();
                let arguments =
                    Some(operands.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty());
                let arguments = arguments.map(|it| format!("({it})")).unwrap_or_default();
                return Some(vec![
                    theme.span(Role::Word, name),
                    theme.span(Role::Dim, format!("{arguments}  ")),
                    theme.span(Role::Plain, doc.help),
                ]);
            }
            let effect = theme.span(Role::Dim, format!(" ( {} ) ", doc.effect));
            return Some(vec![
                theme.span(Role::Word, doc.name()),
                effect,
                theme.span(Role::Plain, doc.help),
            ]);
        }
    };
    Some(vec![
        theme.span(role, word),
        theme.span(Role::Dim, format!(" ( {effect} ) ")),
        theme.span(Role::Plain, help),
    ])
}
