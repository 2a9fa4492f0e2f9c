//! Drawing a menu.

use ratatui::layout::Rect;

use super::choices::{Detail, Kind, Menu, Subject};
use crate::engine::error::Result;
use crate::engine::layout::Room;
use crate::engine::state::State;
use crate::tui::app::Target;
use crate::tui::view::canvas::{Canvas, indent, last_row, narrowed, row, scrolled};
use crate::tui::view::text::{self, counted};
use crate::tui::view::theme::Role;

const WIDEST_NAME: usize = 16;

pub fn draw(canvas: &mut Canvas, menu: &Menu, area: Rect) {
    let (title, placeholder, nothing) = match menu.kind {
        Kind::Words => (
            "Find a word",
            "its name, or what you want to do: average, tip, solve…",
            "No match. Try fewer words, or other ones.",
        ),
        Kind::Equations => (
            "Choose an equation",
            "its name or its subject: loan, ohm, profit…",
            "No match. Type `own` to write your own.",
        ),
        Kind::Lines => ("Search the history", "any part of a line", "No line matches."),
        Kind::Sessions => (
            "Open a session",
            "a saved session, or a new name",
            "None has that name, so Enter starts it.",
        ),
    };
    let inner = canvas.frame(area, title, true, Target::Overlay(None));
    canvas.field(inner, &menu.query, placeholder);
    let rule = "─".repeat(inner.width.into());
    canvas.text(row(inner, 1), Role::Border, &rule);
    let help_rows = if menu.kind == Kind::Words && inner.height >= 10 { 3 } else { 0 };
    let mut list =
        Rect { y: inner.y + 2, height: inner.height.saturating_sub(2 + help_rows), ..inner };
    match menu.chosen().map(|(index, choice)| (menu.details.get(&index), &choice.subject)) {
        None if menu.choices.is_empty() && menu.query.is_empty() => {
            _ = canvas.text(row(list, 0), Role::Dim, "There are none yet.")
        }
        None => _ = canvas.text(row(list, 0), Role::Dim, nothing),
        Some((detail, Subject::Session(_))) if list.width >= 50 => {
            let half = usize::from(list.width) * 2 / 5;
            if let Some(Detail::Session(loaded)) = detail {
                session(canvas, loaded, indent(list, half + 4));
            }
            list = narrowed(list, half);
        }
        Some((detail, Subject::Word(doc))) if help_rows > 0 => {
            if let Some(Detail::Failure(reason)) = detail {
                canvas.label(last_row(area), Role::Warning, reason, false);
            }
            let below = usize::from(inner.height - help_rows);
            canvas.text(row(inner, below), Role::Border, &rule);
            if let Some(see_also) = doc.see_also() {
                canvas.label(row(inner, below), Role::Dim, &see_also, true);
            }
            let rest = canvas.text(row(inner, below + 1), Role::Word, doc.names);
            let rest = canvas.text(rest, Role::Dim, format!(" ( {} ) ", doc.effect));
            canvas.text(rest, Role::Plain, doc.help);
            canvas.text(row(inner, below + 2), Role::Dim, doc.examples.join("     "));
        }
        Some((_, Subject::Example)) if help_rows > 0 => {
            let below = usize::from(inner.height - help_rows);
            canvas.text(row(inner, below), Role::Border, &rule);
            let note = menu.chosen().map_or("", |(_, choice)| &choice.note);
            canvas.text(row(inner, below + 1), Role::Plain, note);
            canvas.text(
                row(inner, below + 2),
                Role::Dim,
                "Choose it, and put in your own numbers.",
            );
        }
        _ => {}
    }
    let first = scrolled(menu.top.get(), Some(menu.selected), menu.shown.len(), list.height.into());
    menu.top.set(first);
    let in_view = menu.shown.iter().skip(first).take(list.height.into());
    let names = in_view
        .map(|&index| text::head(&menu.choices[index].text, WIDEST_NAME))
        .map(text::width)
        .fold(6, usize::max);
    for (place, &index) in menu.shown.iter().enumerate().skip(first).take(list.height.into()) {
        let (line, choice, theme) = (row(list, place - first), &menu.choices[index], canvas.theme);
        let half = usize::from(line.width) / 2;
        if menu.kind.is_palette() {
            let result = match menu.details.get(&index) {
                Some(Detail::Result(result)) => vec![
                    theme.span(Role::Dim, " → "),
                    theme.span(Role::Added, text::cut(result, half)),
                ],
                _ => Vec::new(),
            };
            let rest = canvas.write_right(line, &result);
            let role = if matches!(choice.subject, Subject::Variable) {
                Role::Variable
            } else {
                Role::Word
            };
            let rest = canvas.text(rest, role, text::pad(&choice.text, names + 1) + " ");
            canvas.text(rest, Role::Plain, &choice.note);
        } else {
            let rest = canvas.write_right(
                line,
                &[theme.span(Role::Dim, format!(" {}", text::cut(&choice.note, half)))],
            );
            canvas.text(rest, Role::Plain, text::cut(&choice.text, rest.width.into()));
        }
        canvas.targets.push((line, Target::Overlay(Some(place))));
        if place == menu.selected {
            canvas.select(line);
        }
    }
    if menu.shown.len() > usize::from(list.height) {
        canvas.label(
            row(area, 0),
            Role::Dim,
            &format!("{} of {}", menu.selected + 1, menu.shown.len()),
            true,
        );
    }
}

/// The top of a saved session's deque, and its variables.
fn session(canvas: &mut Canvas, loaded: &Result<State>, area: Rect) {
    let (theme, room) = (canvas.theme, usize::from(area.width));
    let state = match loaded {
        Ok(state) => state,
        Err(error) => {
            for (index, line) in text::wrap(&error.to_string(), room).enumerate() {
                canvas.text(row(area, index), Role::Error, line);
            }
            return;
        }
    };
    let (variables, height) = (state.variables.sorted(), usize::from(area.height));
    let summary = format!(
        "{}, {}",
        counted(state.deque.len(), "value"),
        counted(variables.len(), "variable")
    );
    canvas.text(row(area, 0), Role::Dim, summary);
    let depth = state.deque.len().min(height.saturating_sub(3 + variables.len().min(height / 3)));
    let values = (0..depth)
        .rev()
        .filter_map(|depth| Some((Role::Dim, (depth + 1).to_string(), state.deque.get(depth)?)));
    let variables =
        variables.iter().map(|(name, value)| (Role::Variable, name.text().to_owned(), *value));
    for (index, (role, name, value)) in values.chain(variables).enumerate().take(height) {
        let line = row(area, index + 2 + usize::from(index >= depth && depth > 0));
        let rest = canvas.text(line, role, text::pad(&name, 2) + "  ");
        let fitted = canvas.values.fit(value, &state.settings, Room::row(rest.width.into()));
        canvas.write(rest, &theme.line(&fitted.picture.rows[0]));
    }
}
