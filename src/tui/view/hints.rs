//! The bottom row: the keys that apply just now, as the keymap has them.

use ratatui::layout::Rect;

use super::canvas::{Canvas, indent, narrowed, width};
use super::theme::{Role, Spans, Theme};
use crate::engine::value::Value;
use crate::tui::app::{App, KeyOwner, Target};
use crate::tui::input::{amending, key_mode, stepper};
use crate::tui::keys::{Action, Key, Scope};

const GAP: usize = 2;

/// Actions that share a label. An empty label stands for the first action's own. The last hint of
/// a list is always shown; of the others, those at the end are the first to go.
pub type Hint = (&'static [Action], &'static str);

fn hints(app: &App) -> &'static [Hint] {
    match app.key_owner() {
        KeyOwner::Overlay(overlay) => overlay.hints(&app.scene()),
        KeyOwner::Sheet(sheet) => sheet.hints(),
        KeyOwner::Stepper => stepper::HINTS,
        KeyOwner::Pane(id) => app.panes.get(id).hints(),
        KeyOwner::Line if app.input.amending.is_some() && app.input.line.completion.is_none() => {
            amending::HINTS
        }
        KeyOwner::Line => app.input.line.hints(),
        KeyOwner::KeyMode => key_mode::hints(app.dialect()),
    }
}

/// With Getchl every character is the language's own, so only other keys do anything else.
/// So it is in a pane that has just been clicked.
fn key_for(app: &App, action: &Action) -> Option<Key> {
    if app.is_focus_from_click && app.overlay.is_none() {
        let mut bindings = app.keymap.bindings(app.scope()).iter();
        return bindings
            .find(|(key, bound)| bound == action && !key.is_typing())
            .map(|(key, _)| *key);
    }
    let runs_by_key = app.scope() == Scope::KeyMode && app.dialect().runs_by_key();
    let key =
        app.keymap.key(app.scope(), action).filter(|key| !runs_by_key || key.character().is_none());
    key.or_else(|| app.keymap.key(Scope::Global, action).filter(|_| runs_by_key))
}

/// What the palette is for, while an expression is on top.
fn offer(app: &App) -> Option<&'static str> {
    match app
        .calculator
        .state()
        .deque
        .get(0)
        .filter(|_| app.input.is_empty() && app.sheet.is_none())?
    {
        Value::Expression(top) if top.tree.is_statement() => Some("solve it"),
        Value::Expression(_) => Some("algebra"),
        _ => None,
    }
}

pub fn item(theme: &Theme, key: &str, label: &str) -> Spans {
    vec![theme.span(Role::Accent, key), theme.span(Role::Dim, format!(" {label}").trim_end())]
}

/// The key that takes a suggestion comes first, while there is one.
fn suggestion(app: &App) -> &'static [Hint] {
    match app.input.correction(&app.scene()).filter(|_| matches!(app.key_owner(), KeyOwner::Line)) {
        Some(correction) if correction.undoes() => {
            &[(&[Action::TakeSuggestion], "undo, and take the suggestion")]
        }
        Some(_) => &[(&[Action::TakeSuggestion], "")],
        None => &[],
    }
}

pub fn draw(canvas: &mut Canvas, app: &App, area: Rect) {
    // There is nothing to edit until a line has been entered.
    let applies =
        |hint: &&Hint| hint.0 != [Action::EditLine] || !app.calculator.history().is_empty();
    let described =
        suggestion(app).iter().chain(hints(app)).filter(applies).filter_map(|(actions, label)| {
            let keys: Vec<_> =
                actions.iter().filter_map(|action| Some(key_for(app, action)?.short())).collect();
            let between = if keys.iter().all(|key| !key.is_ascii()) { "" } else { " " };
            let label = offer(app).filter(|_| **actions == [Action::Palette]).unwrap_or(label);
            let label = if label.is_empty() { actions[0].label() } else { label.to_owned() };
            match keys.is_empty() {
                // Its letter would type, but it can still be clicked.
                true if app.is_focus_from_click => {
                    Some((item(canvas.theme, &label, ""), &actions[0]))
                }
                true => None,
                false => Some((item(canvas.theme, &keys.join(between), &label), &actions[0])),
            }
        });
    let mut items: Vec<_> = described.collect();
    let needed = |items: &[(Spans, _)], gap| {
        items.iter().map(|(spans, _)| width(spans) + gap).sum::<usize>()
    };
    while items.len() > 1 && needed(&items, GAP) > usize::from(area.width) + 1 {
        items.remove(items.len() - 2);
    }
    let gap = GAP + usize::from(needed(&items, GAP + 1) <= usize::from(area.width));
    let mut rest = indent(area, 1);
    for (spans, action) in items {
        canvas.targets.push((narrowed(rest, width(&spans)), Target::Action(action.clone())));
        rest = indent(canvas.write(rest, &spans), gap);
    }
}
