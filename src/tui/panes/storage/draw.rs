//! Drawing names with their values: lined up on their points, and in columns if they are many.

use std::rc::Rc;

use ratatui::layout::{Rect, Size};

use super::{Slot, Storage};
use crate::engine::layout::Fitted;
use crate::engine::settings::Dialect;
use crate::tui::app::{Scene, Target};
use crate::tui::panes::PaneId;
use crate::tui::panes::list::RowView;
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, narrowed, row, scrolled};
use crate::tui::view::theme::Role;
use crate::tui::view::values::Values;
use crate::tui::view::{full_text, text};

/// The cells between a name and its value, and between columns.
const MARK: usize = 3;
const GUTTER: usize = 4;
const MAX_COLUMNS: usize = 4;
/// No value makes the pane ask for more than this.
const VALUE_WIDTH: usize = 28;
const STALE: &str = "out of date";

/// Slots one above the other.
struct Column {
    values: Vec<Rc<Fitted>>,
    names: usize,
    point: usize,
    width: usize,
}

impl Column {
    fn new(slots: &[Slot], scene: &Scene, values: &mut Values, room: usize) -> Self {
        let names = slots
            .iter()
            .map(|slot| text::width(&slot.location.name()))
            .max()
            .unwrap_or(0)
            .min(room / 2);
        let (room, settings) = (room.saturating_sub(names + MARK), &scene.shown().state.settings);
        let fit = |slot: &Slot| {
            let room = full_text::room_beside(full_text::surprising_kind(slot.value), room);
            values.fit_briefly(slot.value, settings, room)
        };
        let values: Vec<_> = slots.iter().map(fit).collect();
        let points = values.iter().filter_map(|fitted| fitted.point);
        let point = points.filter(|point| *point <= room / 2).max().unwrap_or(0);
        let mut column = Self { values, names, point, width: 0 };
        let ends = column.values.iter().map(|it| column.start_of(it, room) + it.picture.width());
        column.width = names + MARK + ends.max().unwrap_or(0);
        column
    }

    fn start_of(&self, fitted: &Fitted, room: usize) -> usize {
        let spare = room.saturating_sub(fitted.picture.width());
        fitted.point.map_or(0, |own| self.point.saturating_sub(own)).min(spare)
    }
}

/// The slots in as few columns as show them all or, if that is too wide, in one.
fn columns(slots: &[Slot], scene: &Scene, values: &mut Values, room: Size) -> Option<Vec<Column>> {
    let (width, height) = (usize::from(room.width), usize::from(room.height).max(1));
    let count = slots.len().div_ceil(height);
    (2..=MAX_COLUMNS).contains(&count).then_some(())?;
    let chunks = slots.chunks(slots.len().div_ceil(count));
    let columns: Vec<_> = chunks.map(|slots| Column::new(slots, scene, values, width)).collect();
    let marks = if slots.iter().any(|slot| slot.is_stale) { 2 } else { 0 };
    (columns.iter().map(|it| it.width + GUTTER).sum::<usize>() + marks <= width + GUTTER)
        .then_some(columns)
}

pub fn need(slots: &[Slot], scene: &Scene, values: &mut Values, room: Size) -> Size {
    let in_view = &slots[..slots.len().min(room.height.into())];
    let column = Column::new(in_view, scene, values, room.width.into());
    let mark = if in_view.iter().any(|slot| slot.is_stale) { STALE.len() + 2 } else { 0 };
    Size::new(cells(column.width.min(column.names + MARK + VALUE_WIDTH) + mark), cells(slots.len()))
}

pub fn draw<S: Storage>(
    storage: &S,
    canvas: &mut Canvas,
    scene: &Scene,
    view: RowView,
    area: Rect,
) {
    let RowView { selected, scroll } = view;
    let inner = canvas.frame(area, S::TITLE, selected.is_some(), Target::Pane(S::PANE, None));
    let (slots, height) = (storage.slots(scene), usize::from(inner.height));
    if slots.is_empty() {
        let advice = if scene.dialect() == Dialect::Walc { S::ADVICE } else { "none" };
        canvas.text(row(inner, 0), Role::Dim, advice);
        return;
    }
    let (mut index, columns) = match columns(&slots, scene, canvas.values, inner.as_size()) {
        Some(columns) => (0, columns),
        None => {
            let changed = || slots.iter().position(|slot| slot.is_new);
            let first = scrolled(scroll.get(), selected.or_else(changed), slots.len(), height);
            canvas.scrollbar(area, first, slots.len());
            let in_view = &slots[first..slots.len().min(first + height)];
            (first, vec![Column::new(in_view, scene, canvas.values, inner.width.into())])
        }
    };
    scroll.set(index);
    let mut rest = inner;
    for (place, column) in columns.iter().enumerate() {
        let is_last = place + 1 == columns.len();
        let area = if is_last { rest } else { narrowed(rest, column.width + 2) };
        for (line, fitted) in column.values.iter().enumerate() {
            let line = row(area, line);
            draw_slot(canvas, &slots[index], S::PANE, (column, fitted), line);
            canvas.targets.push((line, Target::Pane(S::PANE, Some(index))));
            if selected == Some(index) {
                canvas.select(line);
            }
            index += 1;
        }
        rest = indent(rest, column.width + GUTTER);
    }
    if let Some(offer) = storage.offer(scene) {
        canvas.label(last_row(area), Role::Warning, &offer, false);
    } else if selected.is_none() && storage.unlisted() > 0 {
        canvas.label(
            last_row(area),
            Role::Dim,
            &format!("{} more, from the solver", storage.unlisted()),
            true,
        );
    }
}

fn draw_slot(
    canvas: &mut Canvas,
    slot: &Slot,
    pane: PaneId,
    (column, fitted): (&Column, &Fitted),
    line: Rect,
) {
    let theme = canvas.theme;
    let is_quiet = slot.is_incidental || pane == PaneId::Registers;
    canvas.text(
        narrowed(line, column.names),
        if is_quiet { Role::Dim } else { Role::Variable },
        slot.location.name(),
    );
    let field = canvas.text(
        indent(line, column.names),
        Role::Added,
        if slot.is_new { " → " } else { "   " },
    );
    let value = &fitted.picture.rows[0];
    let spans = match slot {
        Slot { is_new: true, .. } => theme.line_in(Role::Added, value),
        Slot { is_stale: true, .. } | Slot { is_incidental: true, .. } => {
            theme.line_in(Role::Dim, value)
        }
        _ => theme.line(value),
    };
    let rest = canvas.write(indent(field, column.start_of(fitted, field.width.into())), &spans);
    let fits = |note: &&str| note.len() < usize::from(rest.width);
    if let Some(note) = slot.is_stale.then_some(STALE).filter(fits) {
        canvas.write_right(rest, &[theme.span(Role::Warning, note)]);
    } else if slot.is_stale {
        canvas.text(narrowed(indent(line, column.names + 1), 1), Role::Warning, "!");
    } else if let Some(kind) = full_text::surprising_kind(slot.value).filter(fits) {
        canvas.write_right(rest, &[theme.span(Role::Dim, kind)]);
    }
}
