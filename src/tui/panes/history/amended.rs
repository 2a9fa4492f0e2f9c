//! The history pane while earlier lines are edited: each line with the result that it would have.

use ratatui::layout::{Position, Rect};

use super::rows::{self, Place, answer};
use crate::session::Entry;
use crate::tui::app::{Scene, Target};
use crate::tui::input::amending::Amending;
use crate::tui::panes::PaneId;
use crate::tui::view::canvas::{Canvas, cells, last_row, row, width};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// How many lines stay in view above the one being edited, where not all the later ones fit.
const CONTEXT: usize = 1;

pub fn draw(canvas: &mut Canvas, scene: &Scene, amending: &Amending, area: Rect) {
    let inner = canvas.frame(area, "History", true, Target::Pane(PaneId::History, None));
    let (room, height) = (usize::from(inner.width), usize::from(inner.height));
    let older = amending.draft.entries_before();
    let (count, current) = (older + amending.draft.lines().len(), older + amending.index);
    let first = count.saturating_sub(height).min(current.saturating_sub(CONTEXT.min(height / 2)));
    let shown = (count - first).min(height);
    for index in first..first + shown {
        let line = row(inner, height - shown + index - first);
        let spans = match index.checked_sub(older) {
            Some(index) => draft_row(canvas, scene, amending, index, room),
            None => plain_row(canvas, scene, &scene.calculator.history()[index], room),
        };
        canvas.write(line, &spans);
        canvas.targets.push((line, Target::Pane(PaneId::History, Some(count - 1 - index))));
        if index == current {
            canvas.select(line);
            let is_whole = spans.get(1).is_some_and(|span| span.content == scene.input.text);
            if is_whole {
                let column = width(&spans[..1]) + text::width(scene.input.before_cursor);
                canvas.cursor = Some(Position::new(line.x + cells(column), line.y));
            }
        }
    }
    canvas.scrollbar(area, first, count);
    if let later @ 1.. = count - first - shown {
        let label = format!("{} below", text::counted(later, "more line"));
        canvas.label(last_row(area), Role::Dim, &label, true);
    }
}

fn plain_row(canvas: &mut Canvas, scene: &Scene, entry: &Entry, width: usize) -> Spans {
    let place = Place { lead: "", width, height: 1, gives_reason: false };
    rows::rows(entry, scene, canvas.values, canvas.theme, place).swap_remove(0)
}

/// A mark, the line, and against the right edge its result.
fn draft_row(
    canvas: &mut Canvas,
    scene: &Scene,
    amending: &Amending,
    index: usize,
    room: usize,
) -> Spans {
    let (line, theme) = (&amending.draft.lines()[index], canvas.theme);
    if let Some(entry) = line.entry().filter(|_| !line.runs()) {
        return plain_row(canvas, scene, entry, room);
    }
    let beside =
        room.saturating_sub(text::width(text::head(line.text(), room)) + 4).max(room * 2 / 5);
    let mut result_of = |entry: &Entry| answer(entry, scene, canvas.values, beside).0.to_string();
    let old = line.entry().map(|entry| result_of(entry)).unwrap_or_default();
    if line.is_edited() && line.text().trim().is_empty() {
        let text = line.entry().map_or("", |entry| &entry.line);
        return laid_out("", (Role::Removed, text), "", (Role::Warning, "deleted"), room, theme);
    }
    let typed = (Role::Plain, line.text());
    let answer = amending.answer().filter(|answer| index >= answer.first);
    match answer.map(|answer| (answer.entries.get(index - answer.first), answer)) {
        None => laid_out("", typed, "", (Role::Word, &old), room, theme),
        Some((Some(entry), _)) => match entry.as_deref().map(result_of).unwrap_or_default() {
            new if new == old || new.is_empty() => {
                laid_out("", typed, "", (Role::Word, &new), room, theme)
            }
            new => laid_out("", typed, &format!("{old} "), (Role::Added, &new), room, theme),
        },
        Some((None, answer)) if answer.failure.is_some() && index == answer.end() => {
            laid_out("✗ ", typed, "", (Role::Error, "fails"), room, theme)
        }
        Some((None, _)) => {
            laid_out("", (Role::Dim, line.text()), "", (Role::Dim, "⋯"), room, theme)
        }
    }
}

/// A result that has changed has an arrow, and before that the old one if there is room.
fn laid_out(
    mark: &str,
    (line_role, line): (Role, &str),
    old: &str,
    (result_role, result): (Role, &str),
    room: usize,
    theme: &Theme,
) -> Spans {
    let arrow = if old.is_empty() { "" } else { "→ " };
    let free = room.saturating_sub(text::width(mark) + text::width(arrow));
    let line = text::cut(line, free.saturating_sub(text::width(result) + 1));
    let gap = free.saturating_sub(text::width(&line) + text::width(result));
    let old = if text::width(old) + 2 <= gap { old } else { "" };
    vec![
        theme.span(Role::Error, mark),
        theme.span(line_role, line),
        theme.span(Role::Dim, format!("{}{old}", " ".repeat(gap - text::width(old)))),
        theme.span(result_role, format!("{arrow}{result}")),
    ]
}
