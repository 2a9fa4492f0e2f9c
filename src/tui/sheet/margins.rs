//! What lies around a sheet's lines: the status line, messages, and the deque at the cursor.

use ratatui::layout::Rect;

use super::SheetEditor;
use crate::engine::layout::Room;
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::sheet::Cause;
use crate::tui::app::{Scene, Target};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, narrowed, row};
use crate::tui::view::text;
use crate::tui::view::theme::Role;

const MESSAGE_ROWS: usize = 3;
/// With more variables than this, sorting them would slow each frame.
const MAX_VARIABLES: usize = 3000;

fn below(area: Rect, rows: usize) -> Rect {
    let rows = cells(rows).min(area.height);
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// Draws the status line, and any trouble with the file. It returns the rest of the area.
pub fn draw_top(canvas: &mut Canvas, scene: &Scene, sheet: &SheetEditor, area: Rect) -> Rect {
    let (theme, status) = (canvas.theme, &sheet.saver.status);
    let mut left = vec![
        theme.span(Role::Accent, " walc"),
        theme.span(Role::Dim, " · "),
        theme.span(Role::Plain, sheet.name()),
    ];
    if status.failure.is_some() {
        left.insert(1, theme.span(Role::Error, " NOT SAVED"));
    } else if !status.exists {
        left.push(theme.span(Role::Dim, " (new)"));
    }
    let mut rest = canvas.write_right(row(area, 0), &[theme.span(Role::Badge, " SHEET ")]);
    let settings = sheet.answers.at_cursor().state().settings;
    if area.width >= 60 {
        let files = if sheet.answers.may_read_files { "uses files  " } else { "" };
        let angle = format!("{}  ", settings.angle.name().to_uppercase());
        rest = canvas
            .write_right(rest, &[theme.span(Role::Warning, files), theme.span(Role::Dim, angle)]);
    }
    canvas.write(rest, &left);
    let save = scene.keymap.name(Scope::Sheet, &Action::Save);
    let trouble = match (&status.failure, sheet.whereabouts()) {
        (Some(failure), _) => {
            Some((Role::Error, format!("✗ {failure}; {save} saves it elsewhere")))
        }
        (None, place) => {
            place.map(|place| (Role::Warning, format!("{place}; {save} chooses between them")))
        }
    };
    let mut count = 1;
    if let Some((role, message)) = trouble {
        let rows = if area.height > 10 { 2 } else { 1 };
        for line in text::wrap(&message, usize::from(area.width) - 2).take(rows) {
            canvas.text(indent(row(area, count), 1), role, line);
            count += 1;
        }
    }
    below(area, count)
}

/// Draws the search or a message at the foot of the area, and returns what is above that.
/// `is_cut` says that the reason beside the cursor's line is not whole.
pub fn draw_bottom(
    canvas: &mut Canvas,
    scene: &Scene,
    sheet: &SheetEditor,
    is_cut: bool,
    area: Rect,
) -> Rect {
    let inner = narrowed(indent(area, 1), usize::from(area.width) - 2);
    let mut count = 1;
    if sheet.search.is_open() {
        let verdict = if sheet.search.has_failed { "not found" } else { "" };
        let rest =
            canvas.write_right(last_row(inner), &[canvas.theme.span(Role::Warning, verdict)]);
        canvas.field(rest, &sheet.search.query, "text to find");
    } else if let Some((role, message)) = message(scene, sheet, is_cut) {
        let most = MESSAGE_ROWS.min(usize::from(area.height) / 2);
        let lines = Vec::from_iter(text::wrap(&message, inner.width.into()).take(most));
        count = lines.len().max(1);
        for (index, line) in lines.iter().enumerate() {
            canvas.text(row(inner, usize::from(area.height) - count + index), role, line);
        }
    }
    Rect { height: area.height.saturating_sub(cells(count)), ..area }
}

fn message(scene: &Scene, sheet: &SheetEditor, is_cut: bool) -> Option<(Role, String)> {
    if let Some(notice) = scene.notices.last() {
        return Some((
            if notice.is_error { Role::Error } else { Role::Accent },
            notice.text.clone(),
        ));
    }
    let key = |action| scene.keymap.name(Scope::Sheet, &action);
    if let Some(row) = sheet.answers.slow_row() {
        let stop = key(Action::Interrupt);
        return Some((
            Role::Warning,
            format!("line {} is still running; {stop} stops it", row + 1),
        ));
    }
    let (extras, run) = (sheet.answers.get(sheet.buffer.row())?.extras(), key(Action::Recalculate));
    let text = match &extras.failure {
        Some(failure) if failure.cause == Cause::Files => format!("{run} lets the sheet use files"),
        Some(failure) if failure.cause == Cause::Stopped => {
            format!("{run} runs the sheet again, for as long as it takes")
        }
        Some(failure) if is_cut => failure.message.clone(),
        _ if !extras.unwritten.is_empty() => {
            format!("{run} writes {}", extras.unwritten.join(", "))
        }
        // A total has its warnings under it.
        _ => extras.warnings.first().filter(|_| extras.added_rows.is_none())?.clone(),
    };
    Some((Role::Warning, text))
}

/// The deque and the variables as the lines up to the cursor's leave them.
pub fn draw_side(canvas: &mut Canvas, sheet: &SheetEditor, area: Rect) {
    let evaluator = sheet.answers.at_cursor();
    let state = evaluator.state();
    let mut variables = match state.variables.slots().len() > MAX_VARIABLES {
        true => Vec::new(),
        false => state.variables.sorted(),
    };
    variables.retain(|(_, value)| !matches!(value, Value::Block(_)));
    let height = usize::from(area.height);
    let upper = match variables.len() {
        0 => 0,
        count => (count + 2)
            .min(height.saturating_sub((state.deque.len() + 2).clamp(5, height.max(10) / 2))),
    };
    let upper = if upper < 3 { 0 } else { upper };
    let title = format!("Deque after line {}", evaluator.row().max(1));
    let mut frame = below(area, upper);
    frame.height = frame.height.min(cells(state.deque.len().max(1) + 2));
    let inner = canvas.frame(frame, &title, false, Target::Outside);
    if state.deque.is_empty() {
        canvas.text(row(inner, 0), Role::Dim, "empty");
    }
    for (depth, value) in state.deque.iter().rev().take(inner.height.into()).enumerate() {
        let line = row(inner, usize::from(inner.height) - 1 - depth);
        entry(canvas, line, (Role::Dim, &(depth + 1).to_string()), value, &state.settings);
    }
    if upper > 0 {
        let frame = Rect { height: cells(upper), ..area };
        let inner = canvas.frame(frame, "Variables", false, Target::Outside);
        for (index, (name, value)) in variables.iter().take(inner.height.into()).enumerate() {
            entry(canvas, row(inner, index), (Role::Variable, name.text()), value, &state.settings);
        }
        if let Some(more @ 1..) = variables.len().checked_sub(inner.height.into()) {
            canvas.label(last_row(frame), Role::Dim, &format!("{more} more"), true);
        }
    }
}

fn entry(
    canvas: &mut Canvas,
    line: Rect,
    (role, name): (Role, &str),
    value: &Value,
    settings: &Settings,
) {
    let rest = indent(canvas.text(line, role, text::cut(name, usize::from(line.width) / 2)), 2);
    let fitted = canvas.values.fit(value, settings, Room::row(rest.width.into()));
    canvas.write_right(
        rest,
        &fitted.picture.rows.first().map(|it| canvas.theme.line(it)).unwrap_or_default(),
    );
}
