//! Drawing the deque: its values lined up on their points, with their levels and their margins.

use ratatui::layout::{Rect, Size};
use ratatui::style::Modifier;

use super::blocks::{Block, Item, blocks, label, way_to_inspect};
use super::notes::note;
use crate::engine::layout::{Line, Room, Table};
use crate::tui::app::{Activity, Scene, Target};
use crate::tui::panes::list::RowView;
use crate::tui::panes::{PaneId, welcome};
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, row, scrolled};
use crate::tui::view::text::{self, counted};
use crate::tui::view::theme::{Role, Spans, Theme};
use crate::tui::view::values::Values;

/// The cells between a level and its value, and between a value and its margin.
const MARK: usize = 3;
const GAP: usize = 2;
/// The pane asks for room for the notes of so many values, and for none wider than this.
const NOTED: usize = 4;
const NOTE_WIDTH: usize = 32;

/// The room for the values, and the width of the levels before them.
fn room_for_values(scene: &Scene, first: usize, inner: Size) -> (Room, usize) {
    let height = usize::from(inner.height);
    let digits = scene.shown().state.deque.len().min(first + height).to_string().len();
    (Room { width: usize::from(inner.width).saturating_sub(digits + MARK), height }, digits)
}

pub fn need(scene: &Scene, values: &mut Values, inner: Size) -> Size {
    let (room, digits) = room_for_values(scene, 0, inner);
    let blocks = blocks(scene, values, 0, None, room);
    let point = shared_point(&blocks, room.width);
    let mut widest = 0;
    for (index, block) in blocks.iter().enumerate().take(NOTED) {
        let mut width = end_of(block, point, room.width);
        if let Item::Live(depth, value, _) = block.item {
            let (height, is_table) = (block.fitted.picture.height(), Table::of(value).is_some());
            // A list takes what there is, and asks for nothing more.
            if height == 1 && (value.extent().depth > 0 || !block.fitted.is_whole && index > 0) {
                width = width.min(NOTE_WIDTH);
            }
            let label = label(scene, depth).map(|label| text::head(label, NOTE_WIDTH).to_owned());
            let margin =
                label.unwrap_or_else(|| note(scene, values, depth, &block.fitted, NOTE_WIDTH));
            if !margin.is_empty() && height <= 3 {
                width += GAP + text::width(&margin);
            }
            // An expression can be broken into lines, so it leaves the history some room.
            if height > 1 && !is_table {
                width = width.min(room.width * 4 / 5);
            }
        }
        widest = widest.max(width);
    }
    Size::new(cells(digits + MARK + widest), cells(blocks.iter().map(Block::height).sum()))
}

pub fn draw(canvas: &mut Canvas, scene: &Scene, RowView { selected, scroll }: RowView, area: Rect) {
    let inner = frame(canvas, scene, selected.is_some(), area);
    let (count, height) = (scene.shown().state.deque.len(), usize::from(inner.height));
    let first =
        if scene.change.is_some() { 0 } else { scrolled(scroll.get(), selected, count, height) };
    scroll.set(first);
    if count == 0 && scene.change.is_none() {
        return welcome::draw(canvas, scene, inner);
    }
    canvas.scrollbar(area, count.saturating_sub(height + first), count);

    let (room, digits) = room_for_values(scene, first, inner.as_size());
    let mut used = 0;
    let mut blocks = blocks(scene, canvas.values, first, selected, room);
    blocks.retain(|block| {
        used += block.height();
        used <= height
    });
    let point = shared_point(&blocks, room.width);
    let margins: Vec<_> =
        blocks.iter().map(|block| margin(canvas, scene, block, point, room.width)).collect();
    // The margins start in one column or, if there is no room for that, end in one.
    let noted = || blocks.iter().zip(&margins).filter(|(_, margin)| margin.1 > 0);
    let column = noted().map(|(block, _)| end_of(block, point, room.width) + GAP + 1).max();
    let column = column.filter(|column| noted().all(|(_, margin)| column + margin.1 <= room.width));
    if selected.is_none() && scene.change.is_none() && blocks.first().is_some_and(is_cut_table) {
        canvas.label(last_row(area), Role::Dim, &way_to_inspect(scene), true);
    }
    let mut bottom = height;
    for (block, (margin, margin_width)) in blocks.iter().zip(&margins) {
        bottom -= block.height();
        let picture = &block.fitted.picture;
        for (index, line) in picture.rows.iter().enumerate() {
            let whole = row(inner, bottom + index);
            let field = indent(whole, digits + MARK);
            canvas.write(
                indent(field, start_of(block, point, room.width)),
                &styled(canvas.theme, block.item, line),
            );
            if let Item::Live(depth, ..) | Item::Columns(depth, ..) = block.item {
                canvas.targets.push((whole, Target::Pane(PaneId::Deque, Some(depth))));
            }
            if index == picture.baseline {
                canvas.write(whole, &gutter(canvas.theme, block.item, digits));
                let start = column.unwrap_or(room.width.saturating_sub(*margin_width));
                canvas.write(indent(field, start), margin);
                if matches!(block.item, Item::Live(depth, ..) if selected == Some(depth)) {
                    canvas.select(whole);
                }
            }
        }
    }
}

fn is_cut_table(block: &Block) -> bool {
    let is_table = match block.item {
        Item::Live(_, value, _) => Table::of(value).is_some(),
        item => matches!(item, Item::Columns(..)),
    };
    is_table && !block.fitted.is_whole
}

/// The column of the decimal points. A number far longer than the rest doesn't push them aside.
fn shared_point(blocks: &[Block], width: usize) -> usize {
    blocks
        .iter()
        .filter_map(|block| block.fitted.point)
        .filter(|point| *point <= width / 2)
        .max()
        .unwrap_or(0)
}

fn start_of(block: &Block, point: usize, width: usize) -> usize {
    let spare = width.saturating_sub(block.fitted.picture.width());
    block.fitted.point.map_or(0, |own| point.saturating_sub(own)).min(spare)
}

fn end_of(block: &Block, point: usize, width: usize) -> usize {
    start_of(block, point, width) + block.fitted.picture.width()
}

/// A value's label and its note, with their width.
fn margin(
    canvas: &mut Canvas,
    scene: &Scene,
    block: &Block,
    point: usize,
    width: usize,
) -> (Spans, usize) {
    let Item::Live(depth, ..) = block.item else {
        return (Vec::new(), 0);
    };
    let room = width.saturating_sub(end_of(block, point, width) + GAP);
    let label = label(scene, depth).map(|label| text::cut(label, room)).unwrap_or_default();
    let gap = if label.is_empty() { 0 } else { GAP };
    let left = room.saturating_sub(text::width(&label) + gap);
    let note = note(scene, canvas.values, depth, &block.fitted, left);
    let note = if note.is_empty() { note } else { format!("{:gap$}{note}", "") };
    let width = text::width(&label) + text::width(&note);
    (vec![canvas.theme.span(Role::Variable, label), canvas.theme.span(Role::Dim, note)], width)
}

/// The level, and the mark of a value that the preview adds or removes.
fn gutter(theme: &Theme, item: Item, digits: usize) -> Spans {
    let arrow = |is_new| theme.span(Role::Added, if is_new { " →" } else { "" });
    match item {
        Item::Live(depth, _, is_new) => {
            let role = if depth == 0 { Role::Accent } else { Role::Dim };
            vec![theme.span(role, format!("{:>digits$}", depth + 1)), arrow(is_new)]
        }
        Item::Columns(.., is_new) => vec![theme.span(Role::Dim, " ".repeat(digits)), arrow(is_new)],
        Item::Model(_) => Vec::new(),
        Item::Consumed(_) | Item::MoreConsumed(_) => {
            vec![theme.span(Role::Dim, format!("{:digits$} ←", ""))]
        }
    }
}

fn styled(theme: &Theme, item: Item, line: &Line) -> Spans {
    let mut spans = match item {
        Item::Live(.., true) | Item::Columns(.., true) => theme.line_in(Role::Added, line),
        Item::Consumed(_) => theme.line_in(Role::Removed, line),
        _ => theme.line(line),
    };
    if let Item::Live(0, value, false) = item
        && value.extent().depth == 0
    {
        let strong = spans.iter_mut().filter(|span| span.style != theme.style(Role::Dim));
        strong.for_each(|span| span.style = span.style.add_modifier(Modifier::BOLD));
    }
    spans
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
