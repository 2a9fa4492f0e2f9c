//! The deque pane, with its top at the bottom, next to the input.

use ratatui::layout::Rect;

use super::PaneId;
use super::list::RowView;
use super::list::Rows;
use super::welcome;
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::value::{Style, Value};
use crate::tui::app::{Activity, Intent, Scene, Target, Ui};
use crate::tui::background::job::Editing;
use crate::tui::keys::Action;
use crate::tui::view::canvas::{Canvas, indent, narrowed, row, scrolled, width};
use crate::tui::view::full_text::{self, room_beside};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::text::counted;
use crate::tui::view::theme::{Role, Spans};
use crate::tui::view::values::Shown;
use crate::tui::view::{matrix, remarks};

/// The most consumed values that are shown.
const CONSUMED: usize = 4;
/// A matrix is drawn in rows only if so many values stay in view.
const KEPT_IN_VIEW: usize = 4;
/// In a wide pane, notes stay this near their values unless one needs more room.
const NOTE_REACH: usize = 56;

enum Row<'a> {
    /// A value at its depth, and whether the preview has made it.
    Live(usize, &'a Value, bool),
    Consumed(&'a Value),
    MoreConsumed(usize),
}

#[derive(Default)]
pub struct Deque;

impl Rows for Deque {
    const ID: PaneId = PaneId::Deque;
    const HINTS: &[Hint] = {
        use Action::*;
        &[
            (&[Choose], "inspect"),
            (&[Copy], ""),
            (&[Edit], ""),
            (&[MoveUp, MoveDown], "move"),
            (&[Delete], "drop"),
            (&[Label], ""),
            (&[GoBack], "its line"),
            (&[Fetch], "pick"),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ]
    };
    const ACTIONS: &[Action] = {
        use Action::*;
        &[Choose, Inspect, Fetch, Copy, Edit, MoveUp, MoveDown, Delete, GoBack, Label]
    };
    const COUNTS_UPWARDS: bool = true;

    fn count(&self, scene: &Scene) -> usize {
        scene.state().deque.len()
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect) {
        draw(canvas, scene, view, area);
    }

    fn act(&mut self, action: &Action, selected: &mut usize, ui: &mut Ui) {
        let level = *selected + 1;
        let deque = &ui.state().deque;
        let Some(value) = deque.get(level - 1).cloned() else {
            return;
        };
        let label = ui.state().label(level - 1).unwrap_or("").to_owned();
        let exchange = |lower: usize| format!("{}{}", raise(lower + 1), bury(lower).trim());
        match action {
            Action::Fetch => ui.run_unqueued(&format!("{} PICK", level - 1)),
            Action::GoBack => match ui.calculator.line_that_made(level - 1) {
                Some(serial) => ui.ask(Intent::Amend(serial, None)),
                None => ui.notify("this value is older than the lines that undo reaches"),
            },
            Action::Label => edit_label(ui, level, &quoted(&label)),
            Action::Delete => ui.run_unqueued(&format!("{}DROP", raise(level))),
            Action::MoveUp if level < deque.len() => {
                ui.run_unqueued(&exchange(level));
                *selected += 1;
            }
            Action::MoveDown if level > 1 => {
                ui.run_unqueued(&exchange(level - 1));
                *selected -= 1;
            }
            _ => ui.act_on_value(
                action,
                value,
                format!("row {level}"),
                &format!("{}DROP ", raise(level)),
                &if label.is_empty() {
                    bury(level)
                } else {
                    format!(" {} LABEL{}", quoted(&label), bury(level))
                },
            ),
        }
    }
}

/// Puts a label's string in the input, with the cursor inside its quotes.
fn edit_label(ui: &mut Ui, level: usize, literal: &str) {
    let queue = if ui.state().queue { " QUEUE " } else { "" };
    let before = format!("{queue}{}", raise(level)).trim_start().to_owned();
    let after = format!(" LABEL{}{queue}", bury(level)).trim_end().to_owned();
    let editing = Editing { subject: format!("the label of row {level}"), before, after };
    ui.ask(Intent::EditInInput(literal.to_owned(), literal.len().saturating_sub(1), editing));
}

fn quoted(text: &str) -> String {
    let cx = Context { settings: Default::default(), host: &NullHost };
    Value::text(text).and_then(|text| text.to_text(Style::Literal, &cx)).unwrap_or_default()
}

/// The code that brings the value at a level, counted from 1, to the top.
fn raise(level: usize) -> String {
    match level {
        1 => String::new(),
        2 => "SWAP ".to_owned(),
        _ => format!("{level} ROT' "),
    }
}

fn bury(level: usize) -> String {
    match level {
        1 => String::new(),
        2 => " SWAP".to_owned(),
        _ => format!(" {level} REVROT'"),
    }
}

fn draw(canvas: &mut Canvas, scene: &Scene, RowView { selected, scroll }: RowView, area: Rect) {
    let inner = frame(canvas, scene, selected.is_some(), area);
    let (shown, theme, height) = (scene.shown(), canvas.theme, usize::from(inner.height));
    let (deque, settings) = (&shown.state.deque, &shown.state.settings);

    let first = if scene.change.is_some() {
        0
    } else {
        scrolled(scroll.get(), selected, deque.len(), height)
    };
    scroll.set(first);
    let rows = rows(scene, first, height);
    if rows.is_empty() && scene.change.is_none() {
        return welcome::draw(canvas, scene, inner);
    }
    canvas.scrollbar(area, deque.len().saturating_sub(height + first), deque.len());

    let digits = deque.len().min(first + height).to_string().len();
    let room = usize::from(inner.width).saturating_sub(digits + 3);
    // The last row of a matrix on top is the value's own, and the others stand above it.
    let mut upper_rows = match rows.first() {
        Some(Row::Live(0, value, _)) if shown.state.label(0).is_none() => {
            let spare = height.saturating_sub(rows.len().min(KEPT_IN_VIEW) - 1);
            matrix::rows(canvas, value, settings, spare, room).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    let mut last_of_matrix = upper_rows.pop();
    let laid_out: Vec<(Spans, String)> = rows
        .iter()
        .map(|row| match *row {
            Row::Live(depth, value, is_new) => {
                let label = shown
                    .state
                    .label(depth)
                    .map(|label| format!("  {}", text::cut(label, room / 3)));
                let room = room.saturating_sub(label.as_deref().map_or(0, text::width));
                let kind = full_text::surprising_kind(value);
                let mut shown_value =
                    canvas.values.show(value, settings, room_beside(kind, room), theme);
                if let Some(spans) = last_of_matrix.take() {
                    (shown_value.spans, shown_value.size) = (spans, None);
                }
                let base = shown.origins.find(depth, value).and_then(|origin| origin.typed_base());
                let remark = remarks::current(value, base, settings);
                let origin = shown.origins.of(depth, value);
                let note = note(&shown_value, origin, remark.as_deref(), kind, room);
                let note = match old_value(scene, depth).filter(|old| !old.is_empty()) {
                    Some(old) if text::width(old) + width(&shown_value.spans) + 6 <= room => {
                        format!("was {old}")
                    }
                    _ => note,
                };
                let level = theme.span(
                    if depth == 0 { Role::Accent } else { Role::Dim },
                    format!("{:>digits$}", depth + 1),
                );
                let mut spans =
                    vec![level, theme.span(Role::Added, if is_new { " → " } else { "   " })];
                spans.extend(shown_value.spans.into_iter().map(|span| match (is_new, depth) {
                    (true, _) => span.style(theme.style(Role::Added)),
                    (_, 0) => ratatui::style::Stylize::bold(span),
                    _ => span,
                }));
                spans.extend(label.map(|label| theme.span(Role::Variable, label)));
                (spans, note)
            }
            Row::Consumed(value) => {
                let struck = canvas.values.show(value, settings, room, theme).spans.into_iter();
                let mark = theme.span(Role::Dim, format!("{:digits$} ← ", ""));
                (
                    [mark]
                        .into_iter()
                        .chain(struck.map(|span| span.style(theme.style(Role::Removed))))
                        .collect(),
                    String::new(),
                )
            }
            Row::MoreConsumed(count) => (
                vec![theme.span(Role::Dim, format!("{:digits$} ← and {count} more", ""))],
                String::new(),
            ),
        })
        .collect();
    let with_notes = laid_out.iter().filter(|(_, note)| !note.is_empty());
    let reach = with_notes
        .map(|(spans, note)| width(spans) + 2 + text::width(note))
        .fold(NOTE_REACH, usize::max);
    for (index, spans) in upper_rows.iter().rev().enumerate() {
        let line = row(inner, height - 2 - index);
        canvas.write(indent(line, digits + 3), spans);
        canvas.targets.push((line, Target::Pane(PaneId::Deque, Some(0))));
    }
    for (index, (kind, (spans, note))) in rows.iter().zip(&laid_out).enumerate() {
        let Some(y) = (height - 1 - index).checked_sub(upper_rows.len() * index.min(1)) else {
            break;
        };
        let line = row(inner, y);
        canvas.write_right(narrowed(line, reach), &[theme.span(Role::Dim, note)]);
        canvas.write(line, spans);
        if let Row::Live(depth, ..) = *kind {
            canvas.targets.push((line, Target::Pane(PaneId::Deque, Some(depth))));
            if selected == Some(depth) {
                canvas.select(line);
            }
        }
    }
}

fn frame(canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect) -> Rect {
    let state = &scene.shown().state;
    let title = match scene.input.activity {
        Activity::Stepping(true) => "The list so far".to_owned(),
        _ if state.position == 0 && state.tape.is_empty() => "Deque".to_owned(),
        _ => format!("Deque ‹ {} ›", state.position),
    };
    let inner = canvas.frame(area, &title, is_focused, Target::Pane(PaneId::Deque, None));
    let count = match (state.deque.len(), state.deque.maximum()) {
        (length, Some(maximum)) => Some(format!("{length} of at most {maximum}")),
        (length, None) => (length > usize::from(inner.height)).then(|| counted(length, "value")),
    };
    let is_preview =
        !matches!(scene.input.activity, Activity::Stepping(_)) && scene.change.is_some();
    let label = match (is_preview, count) {
        (true, Some(count)) => Some((Role::Added, format!("preview · {count}"))),
        (true, None) => Some((Role::Added, "preview".to_owned())),
        (false, count) => count.map(|count| (Role::Dim, count)),
    };
    if let Some((role, label)) =
        label.filter(|(_, label)| title.len() + label.len() + 6 < usize::from(area.width))
    {
        canvas.label(row(area, 0), role, &label, true);
    }
    inner
}

/// What a value was, if an edit of the history changes it.
fn old_value<'a>(scene: &Scene<'a>, depth: usize) -> Option<&'a str> {
    scene.change?.old_values.as_ref()?.get(depth)?.as_deref()
}

/// The rows from the top of the deque on: the new, then the consumed, then the untouched.
fn rows<'a>(scene: &Scene<'a>, first: usize, height: usize) -> Vec<Row<'a>> {
    let deque = &scene.shown().state.deque;
    let change = scene.change.filter(|change| {
        change.old_values.is_none() && change.before.position == change.after.state.position
    });
    let made = change.map_or(0, |change| deque.len() - change.kept);
    let live = |depth| {
        Some(Row::Live(depth, deque.get(depth)?, depth < made || old_value(scene, depth).is_some()))
    };
    let mut rows: Vec<_> = (first..made).map_while(live).take(height).collect();
    if let Some(change) = change {
        let consumed = change.before.deque.len() - change.kept;
        let listed = if consumed > CONSUMED { CONSUMED - 1 } else { consumed };
        rows.extend(
            (0..listed).filter_map(|depth| change.before.deque.get(depth)).map(Row::Consumed),
        );
        rows.extend((consumed > listed).then_some(Row::MoreConsumed(consumed - listed)));
    }
    rows.extend((first.max(made)..).map_while(live).take(height));
    rows.truncate(height);
    rows
}

/// The most that fits of how a value was made, its exact form, and its size.
fn note(
    shown: &Shown,
    origin: Option<&str>,
    remark: Option<&str>,
    kind: Option<&str>,
    room: usize,
) -> String {
    let room = room.saturating_sub(width(&shown.spans) + 2);
    let (form, size) = (shown.form.as_ref().map(|form| &*form.pretty), shown.size.as_deref());
    let (form, size) = (shown.simpler.as_deref().or(form), remark.or(size));
    let text: String = shown.spans.iter().map(|span| &*span.content).collect();
    let is_form =
        |origin: &str| shown.form.as_ref().is_some_and(|it| it.typed.eq_ignore_ascii_case(origin));
    let origin =
        origin.filter(|origin| !is_form(origin) && *origin != text && Some(*origin) != remark);
    let both = origin.and_then(|origin| {
        (form.map(|form| format!("{origin} = {form}")))
            .or(size.map(|size| format!("{origin} · {size}")))
    });
    let candidates = [both.as_deref(), kind, form, remark, origin, size].into_iter().flatten();
    let fitting = candidates.into_iter().find(|note| text::width(note) <= room).map(str::to_owned);
    fitting
        .or(origin
            .filter(|_| room >= 12)
            .map(|origin| format!("…{}", text::tail(origin, room - 1))))
        .unwrap_or_default()
}
