//! The variables pane and the registers pane.

use ratatui::layout::Rect;

use super::canvas::{Canvas, indent, narrowed, row, scrolled};
use crate::tui::app::{App, Pane, Target, slots};
use crate::tui::text;
use crate::tui::theme::Role;

pub fn draw(canvas: &mut Canvas, app: &App, pane: Pane, selected: Option<usize>, area: Rect) {
    let (title, role) = if pane == Pane::Variables {
        ("Variables", Role::Variable)
    } else {
        ("Registers", Role::Dim)
    };
    let inner = canvas.frame(area, title, selected.is_some(), Target::Pane(pane, None));
    let (state, theme, height) = (&app.shown().state, canvas.theme, usize::from(inner.height));
    let rows = slots(state, pane);
    if rows.is_empty() {
        canvas.text(
            row(inner, 0),
            Role::Dim,
            if app.dialect() == crate::engine::settings::Dialect::Walc {
                "5 =x stores one"
            } else {
                "none"
            },
        );
        return;
    }
    let before = app.change().map(|change| slots(&change.before, pane));
    let is_new = |index: usize| {
        let (slot, value) = rows[index];
        before.as_ref().is_some_and(|before| {
            !before.iter().any(|(old_slot, old)| *old_slot == slot && old.is_copy_of(value))
        })
    };
    let scroll = &app.scroll[pane as usize];
    // A long list is searched for the changed row only while that is cheap.
    let changed = || (0..rows.len()).take(500).find(|index| is_new(*index));
    let first = scrolled(scroll.get(), selected.or_else(changed), rows.len(), height);
    scroll.set(first);
    canvas.scrollbar(area, first, rows.len());
    let in_view = || rows.iter().enumerate().skip(first).take(height);
    let names = in_view().map(|(_, (slot, _))| text::width(&slot.name()));
    let column = names.max().unwrap_or(0).min(usize::from(inner.width) / 2);
    for (index, (slot, value)) in in_view() {
        let line = row(inner, index - first);
        canvas.text(narrowed(line, column), role, slot.name());
        let rest = canvas.text(
            indent(line, column),
            Role::Added,
            if is_new(index) { " → " } else { "   " },
        );
        let shown = canvas.values.show(value, &state.settings, rest.width.into(), theme);
        canvas.write(rest, &shown.spans);
        canvas.targets.push((line, Target::Pane(pane, Some(index))));
        if selected == Some(index) {
            canvas.select(line);
        }
    }
}
