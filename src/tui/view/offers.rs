//! The input's border while an expression is on top: what can be done with it, and the results.

use ratatui::layout::{Margin, Rect};

use super::canvas::{Canvas, width};
use super::text;
use super::theme::Role;
use crate::tui::app::{App, Focus, Target};
use crate::tui::keys::{Action, Scope};

pub fn draw(canvas: &mut Canvas, app: &App, border: Rect) {
    let is_idle = app.input.is_empty() && app.notices.is_empty() && app.focus == Focus::Input;
    if !is_idle || app.input.amending.is_some() || app.running.is_some() {
        return;
    }
    let (theme, room) = (canvas.theme, usize::from(border.width).saturating_sub(3));
    let key = app.keymap.key(Scope::Global, &Action::Palette).map(|key| key.short());
    let mut spans = vec![theme.span(Role::Accent, format!(" {}", key.unwrap_or_default()))];
    for (label, result) in &app.panes.deque.rows.offerer.results {
        let label = format!("{} {label}: ", if spans.len() > 1 { " ·" } else { "" });
        if width(&spans) + text::width(&label) + text::width(result) <= room {
            spans.extend([theme.span(Role::Dim, label), theme.span(Role::Plain, result)]);
        }
    }
    if spans.len() > 1 {
        spans.push(theme.span(Role::Plain, " "));
        // In key mode the border explains the last key.
        canvas.text(border.inner(Margin::new(1, 0)), Role::Accent, "─".repeat(room + 1));
        canvas.on_border(border, &spans, false);
        canvas.targets.push((border, Target::Action(Action::Palette)));
    }
}
