//! The history pane: each line with its result, what it printed, or its error. The latest is last.

use ratatui::layout::Rect;

use super::list::RowView;
use super::list::Rows;
use super::{PaneId, amended_history};
use crate::session::Entry;
use crate::tui::app::{Intent, Scene, Target, Ui};
use crate::tui::background::job::Job;
use crate::tui::input::tokens;
use crate::tui::keys::Action;
use crate::tui::view::canvas::{Canvas, row, width};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// How many rows an older entry's output or error gets. The latest may fill the pane.
const OLDER_ROWS: usize = 3;

#[derive(Default)]
pub struct History;

impl Rows for History {
    const ID: PaneId = PaneId::History;
    const HINTS: &[Hint] = {
        use Action::*;
        &[
            (&[Choose], "recall"),
            (&[Edit], ""),
            (&[InsertLine], "insert"),
            (&[Delete], ""),
            (&[GoBack], "go back"),
            (&[Inspect], ""),
            (&[Copy], ""),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ]
    };
    const ACTIONS: &[Action] = {
        use Action::*;
        &[Choose, Inspect, Fetch, Copy, Edit, EditLine, InsertLine, Delete, DeleteLine, GoBack]
    };
    const COUNTS_UPWARDS: bool = true;

    fn count(&self, scene: &Scene) -> usize {
        scene.calculator.history().len()
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect) {
        match scene.amending() {
            Some(amending) => amended_history::draw(canvas, scene, amending, area),
            None => draw(canvas, scene, view, area),
        }
    }

    fn act(&mut self, action: &Action, selected: &mut usize, ui: &mut Ui) {
        let history = ui.calculator.history();
        let Some(entry) =
            history.len().checked_sub(*selected + 1).map(|index| history[index].clone())
        else {
            return;
        };
        match action {
            Action::Edit | Action::EditLine if entry.applied => {
                ui.ask(Intent::Amend(entry.serial, None))
            }
            Action::Choose | Action::Fetch | Action::Edit | Action::EditLine => {
                ui.ask(Intent::PutInInput(entry.line.clone()))
            }
            Action::InsertLine | Action::Delete | Action::DeleteLine if !entry.applied => {
                ui.notify("this line changed nothing, so it has no part in the results")
            }
            Action::InsertLine => ui.ask(Intent::Amend(entry.serial, Some(Action::InsertLine))),
            Action::Delete | Action::DeleteLine => {
                ui.ask(Intent::Amend(entry.serial, Some(Action::DeleteLine)))
            }
            Action::GoBack => ui.start(Job::GoBack(entry.serial)),
            Action::Copy => ui.ask(Intent::Copy(entry.line.clone())),
            Action::Inspect => {
                let parts = [
                    &entry.line,
                    entry.output.trim_end(),
                    &entry.result,
                    entry.error.as_deref().unwrap_or(""),
                ];
                let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
                ui.ask(Intent::Page(parts.join("\n\n"), format!("line {}", entry.serial)));
            }
            _ => {}
        }
    }
}

fn draw(canvas: &mut Canvas, scene: &Scene, RowView { selected, scroll }: RowView, area: Rect) {
    let inner =
        canvas.frame(area, "History", selected.is_some(), Target::Pane(PaneId::History, None));
    let (history, theme, height) =
        (scene.calculator.history(), canvas.theme, usize::from(inner.height));
    if history.is_empty() || inner.is_empty() {
        return;
    }
    let rows_of = |age: usize| {
        let max = if age == 0 || selected == Some(age) { height } else { OLDER_ROWS + 1 };
        rows(&history[history.len() - 1 - age], inner.width.into(), max.min(height), theme)
    };
    // The newest entry that still leaves this older one wholly in view.
    let newest_with = |age: usize| {
        let mut used = 0;
        let fitting = (0..=age).rev().take_while(|&newer| {
            used += rows_of(newer).len();
            used <= height
        });
        fitting.last().unwrap_or(age)
    };

    let first = match selected.filter(|age| *age < history.len()) {
        Some(age) => scroll.get().min(age).max(newest_with(age)),
        None if scroll.get() == 0 => 0,
        None => scroll.get().min(newest_with(history.len() - 1)),
    };
    scroll.set(first);
    let entries = (first..history.len())
        .flat_map(|age| rows_of(age).into_iter().enumerate().rev().map(move |row| (age, row)));
    let lines: Vec<_> = entries.take(height).collect();
    for (index, (age, (place, spans))) in lines.iter().enumerate() {
        let line = row(inner, height - 1 - index);
        canvas.write(line, spans);
        canvas.targets.push((line, Target::Pane(PaneId::History, Some(*age))));
        if selected == Some(*age) && *place == 0 {
            canvas.select(line);
        }
    }
    if first > 0 || selected.is_some() {
        canvas.scrollbar(area, history.len().saturating_sub(height + first), history.len());
    }
}

pub(super) fn rows(entry: &Entry, room: usize, max: usize, theme: &Theme) -> Vec<Spans> {
    let is_undone =
        !entry.applied && entry.error.is_none() && !tokens::is_command(&entry.line, entry.dialect);
    let mut spans = match (is_undone, &entry.error) {
        (true, _) => vec![theme.span(Role::Dim, "↶ ")],
        (_, Some(_)) => vec![theme.span(Role::Error, "✗ ")],
        _ => Vec::new(),
    };
    let free = room.saturating_sub(width(&spans));
    let result = result_of(entry);
    let line_width = text::width(text::head(&entry.line, free));
    let result = shortened(&result, free.saturating_sub(line_width + 2).max(free * 2 / 5));
    let line = text::cut(
        &entry.line,
        free.saturating_sub(text::width(&result) + usize::from(!result.is_empty())),
    );
    let gap = " ".repeat(free.saturating_sub(text::width(&line) + text::width(&result)));
    let (line_role, result_role) =
        if is_undone { (Role::Removed, Role::Removed) } else { (Role::Plain, Role::Word) };
    spans.extend([
        theme.span(line_role, line),
        theme.span(Role::Plain, gap),
        theme.span(result_role, result),
    ]);

    let printed =
        text::wrap(entry.output.trim_end(), room.saturating_sub(2)).map(|row| (Role::String, row));
    let error = text::wrap(entry.error.as_deref().unwrap_or(""), room.saturating_sub(2))
        .map(|row| (Role::Dim, row));
    let mut rows = vec![spans];
    rows.extend(
        printed
            .chain(error)
            .take(max)
            .map(|(role, row)| vec![theme.span(Role::Border, "│ "), theme.span(role, row)]),
    );
    if rows.len() > max {
        rows.truncate(max);
        if let [_, .., last] = &mut rows[..] {
            last.push(theme.span(Role::Dim, "…"));
        }
    }
    rows
}

/// A line that only pushes a value is its own result.
pub(super) fn result_of(entry: &Entry) -> String {
    let mark = if entry.approximate { "≈" } else { "" };
    if entry.result == entry.line { String::new() } else { format!("{mark}{}", entry.result) }
}

/// A number keeps its exponent and its unit when it is cut, and an integer keeps its end, or it
/// would read as another number.
pub(super) fn shortened(result: &str, room: usize) -> String {
    if text::width(result) <= room || !tokens::is_number(result.trim_start_matches('≈')) {
        return text::cut(result, room);
    }
    let number = result.rsplit_once(" (").map_or(result, |(ends, _count)| ends);
    let is_suffix = |(start, mark): &(usize, &str)| {
        *mark == "e" || number[start + 1..].starts_with(char::is_alphabetic)
    };
    let suffix =
        number.match_indices(['e', '_']).find(is_suffix).map_or(number.len(), |(start, _)| start);
    let (digits, suffix) = number.split_at(suffix);
    let left = room.saturating_sub(text::width(suffix));
    let short = match digits.contains('.') || text::width(digits) <= left {
        true => text::cut(digits, left),
        false => {
            let end = text::tail(digits, left.saturating_sub(1) / 2);
            text::cut(digits, left - text::width(end)) + end
        }
    };
    text::cut(&(short + suffix), room)
}
