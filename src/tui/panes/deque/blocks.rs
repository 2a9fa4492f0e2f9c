//! Sharing the deque pane's rows among its values. The top value gets room first.

use std::rc::Rc;

use crate::engine::layout::{Fitted, Line, Picture, Room, Table, Tone};
use crate::engine::value::Value;
use crate::tui::app::Scene;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::full_text::{self, room_beside};
use crate::tui::view::text;
use crate::tui::view::values::Values;

use super::fits;

/// The most consumed values that are shown.
const CONSUMED: usize = 4;
/// However tall the top value is, so many stay in view.
const KEPT_IN_VIEW: usize = 4;
/// The most rows for a value that is not the top one.
const LOWER_ROWS: usize = 9;
/// From this width a value may give up digits for a note.
const ROOMY: usize = 30;
/// The most lists that are set side by side.
const MAX_COLUMNS: usize = 12;
const TITLE_WIDTH: usize = 40;

#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// A value at its depth, and whether the preview has made it.
    Live(usize, &'a Value, bool),
    /// Labelled lists of one length, from this depth down, and how many they are.
    Columns(usize, usize, bool),
    /// What stands over the parameters of a fit, which lie from this depth down.
    Model(usize),
    Consumed(&'a Value),
    MoreConsumed(usize),
}

/// An item as it is typeset.
pub struct Block<'a> {
    pub item: Item<'a>,
    pub fitted: Rc<Fitted>,
    /// Whether a blank row parts it from the block below.
    pub is_set_apart: bool,
}

impl Block<'_> {
    pub fn height(&self) -> usize {
        self.fitted.picture.height() + usize::from(self.is_set_apart)
    }
}

/// The blocks from this depth on, lowest on the screen first. `selected` stays in view.
pub fn blocks<'a>(
    scene: &Scene<'a>,
    values: &mut Values,
    first: usize,
    selected: Option<usize>,
    room: Room,
) -> Vec<Block<'a>> {
    let mut items = items(scene, first, room.height);
    if selected.is_none() {
        items = with_tables(scene, items, room);
        let has_model = |item: &Item| match *item {
            Item::Live(depth, ..) if depth > first => {
                fits::model(scene, depth - 1).map(|_| depth - 1)
            }
            _ => None,
        };
        let headed = |item| [item].into_iter().chain(has_model(&item).map(Item::Model));
        items = items.into_iter().flat_map(headed).collect();
    }
    let kept = selected.map_or(0, |depth| depth + 1 - first.min(depth)).max(KEPT_IN_VIEW);
    let mut spare = room.height - items.len().min(room.height);
    let mut blocks = Vec::new();
    for (index, &item) in items.iter().enumerate() {
        let height = match index {
            _ if matches!(item, Item::Live(depth, ..) if fits::parameter(scene, depth).is_some()) => {
                1
            }
            0 if first == 0 => {
                let blank = usize::from(items.len() > 1 && room.height > LOWER_ROWS);
                (room.height + 1).saturating_sub(items.len().min(kept) + blank).max(1)
            }
            _ if wants_rows(item) => (spare + 1).min(LOWER_ROWS),
            _ => 1,
        };
        let fitted = typeset(scene, values, item, Room { height, ..room });
        spare = spare.saturating_sub(fitted.picture.height() - 1);
        blocks.push(Block { item, fitted, is_set_apart: false });
    }
    for index in 1..blocks.len() {
        let is_tall = |block: &Block| block.fitted.picture.height() > 1;
        let is_heading = matches!(blocks[index].item, Item::Model(_));
        if spare > 0 && !is_heading && (is_tall(&blocks[index]) || is_tall(&blocks[index - 1])) {
            (blocks[index].is_set_apart, spare) = (true, spare - 1);
        }
    }
    blocks
}

/// Below the top a number or a list stays in one row, so that a stack of them reads as a column.
fn wants_rows(item: Item) -> bool {
    match item {
        Item::Live(_, value, _) => match value {
            Value::List(list) => {
                Table::of(value).is_some()
                    || matches!(list.first(), Some(Value::Expression(_) | Value::List(_)))
            }
            _ => matches!(value, Value::Expression(_)),
        },
        Item::Columns(..) | Item::Model(_) => true,
        Item::Consumed(_) | Item::MoreConsumed(_) => false,
    }
}

fn typeset(scene: &Scene, values: &mut Values, item: Item, room: Room) -> Rc<Fitted> {
    let shown = scene.shown();
    let settings = &shown.state.settings;
    let words =
        |text: String| Rc::new(Picture::from(Line::new(Tone::Faint, &text).cut(room.width)).into());
    match item {
        Item::Live(depth, Value::Text(text), _)
            if room.height > 2 && shown.state.label(depth).is_none() && has_rows(text) =>
        {
            Rc::new(paragraph(scene, text, room))
        }
        Item::Live(depth, value, _) => {
            let label =
                label(scene, depth).map(|it| 2 + text::width(text::head(it, room.width / 3)));
            let width = room.width.saturating_sub(label.unwrap_or(0));
            let room =
                Room { width: room_beside(full_text::surprising_kind(value), width), ..room };
            let origin = shown.origins.find(depth, value);
            let table = origin.and_then(|origin| fits::table(origin, value, settings, room));
            let fitted = table.map_or_else(|| values.fit(value, settings, room), Rc::new);
            // A list gives up items to say how long it is, and a quantity digits for a simpler unit.
            let note = match value {
                Value::Quantity(_) if fitted.own_unit.is_none() && room.width >= ROOMY => {
                    values.other_terms(value, settings).map(|simpler| format!("= {simpler}"))
                }
                _ if !fitted.is_whole && Table::of(value).is_none() => full_text::size(value),
                _ => None,
            };
            match note {
                Some(note) => values.fit(
                    value,
                    settings,
                    Room { width: room_beside(Some(&note), room.width), ..room },
                ),
                None => fitted,
            }
        }
        Item::Columns(depth, count, _) => {
            let columns = titled(scene, depth, count).unwrap_or_default();
            let titles =
                || columns.iter().map(|(title, _)| title.as_str()).collect::<Vec<_>>().join(", ");
            values
                .fit_columns(&borrowed(&columns), settings, room)
                .unwrap_or_else(|| words(titles()))
        }
        Item::Model(depth) => Rc::new(fits::heading(scene, depth, room).into()),
        Item::Consumed(value) => values.fit(value, settings, Room::row(room.width)),
        Item::MoreConsumed(count) => words(format!("and {count} more")),
    }
}

/// Whether a string has a line end near its start.
fn has_rows(text: &str) -> bool {
    const SEARCHED: usize = 1000;
    text.trim_end().bytes().take(SEARCHED).any(|byte| byte == b'\n')
}

/// A string's lines as they would be printed. If there are too many, the last says how to see them.
fn paragraph(scene: &Scene, text: &str, room: Room) -> Fitted {
    let start = &text[..text.floor_char_boundary(16 * (room.width + 1) * room.height)];
    let lines = text::wrap(start, room.width).take(room.height + 1);
    let mut rows: Vec<_> =
        lines.map(|line| Line::new(Tone::Quoted, line).cut(room.width)).collect();
    let is_whole = rows.len() <= room.height && start.len() == text.len();
    if !is_whole {
        rows.truncate(room.height - 1);
        rows.push(Line::new(Tone::Faint, &format!("⋯ {}", way_to_inspect(scene))).cut(room.width));
    }
    Fitted { is_whole, ..Picture { rows, baseline: 0 }.into() }
}

pub fn way_to_inspect(scene: &Scene) -> String {
    let enter = scene.keymap.name(Scope::Global, &Action::NextPane);
    format!("{enter}, {} shows all", scene.keymap.name(Scope::Pane, &Action::Choose))
}

/// Each heading has its list's level, since that is how words reach it.
fn titled<'a>(scene: &Scene<'a>, depth: usize, count: usize) -> Option<Vec<(String, &'a Value)>> {
    let state = &scene.shown().state;
    let column = |depth| {
        let title = text::head(state.label(depth)?, TITLE_WIDTH);
        Some((format!("{}: {title}", depth + 1), state.deque.get(depth)?))
    };
    (depth..depth + count).rev().map(column).collect()
}

fn borrowed<'a>(columns: &'a [(String, &Value)]) -> Vec<(&'a str, &'a Value)> {
    columns.iter().map(|(title, list)| (title.as_str(), *list)).collect()
}

/// Whether so many values from this depth down are labelled lists of one length.
fn are_columns(scene: &Scene, depth: usize, count: usize) -> bool {
    titled(scene, depth, count)
        .is_some_and(|columns| Table::of_columns(&borrowed(&columns)).is_some())
}

/// Joins each run of labelled lists, such as a pasted table makes, if the pane can show it so.
fn with_tables<'a>(scene: &Scene<'a>, items: Vec<Item<'a>>, room: Room) -> Vec<Item<'a>> {
    const LEAST_HEIGHT: usize = 8;
    let (mut joined, mut rest) = (Vec::new(), &items[..]);
    while let Some(&item) = rest.first() {
        let run = match item {
            Item::Live(depth, Value::List(_), is_new) if room.height >= LEAST_HEIGHT => {
                let alike = rest
                    .iter()
                    .take_while(|it| matches!(it, Item::Live(.., new) if *new == is_new));
                let counts = 2..=alike.count().min(MAX_COLUMNS);
                let count = counts.take_while(|count| are_columns(scene, depth, *count)).last();
                count.map(|count| (Item::Columns(depth, count, is_new), count))
            }
            _ => None,
        };
        let (item, count) = run.unwrap_or((item, 1));
        joined.push(item);
        rest = &rest[count..];
    }
    joined
}

/// The user's own name for a value, or else the letter that it has in a fit.
pub fn label<'a>(scene: &Scene<'a>, depth: usize) -> Option<&'a str> {
    scene.shown().state.label(depth).or_else(|| fits::parameter(scene, depth))
}

/// What a value was, if an edit of the history changes it.
pub fn old_value<'a>(scene: &Scene<'a>, depth: usize) -> Option<&'a str> {
    scene.change?.old_values.as_ref()?.get(depth)?.as_deref()
}

/// The items from the top of the deque on: the new, then the consumed, then the untouched.
fn items<'a>(scene: &Scene<'a>, first: usize, height: usize) -> Vec<Item<'a>> {
    let deque = &scene.shown().state.deque;
    let change = scene.change.filter(|change| {
        change.old_values.is_none() && change.before.position == change.after.state.position
    });
    let made = change.map_or(0, |change| deque.len() - change.kept);
    let live = |depth| {
        let is_new = depth < made || old_value(scene, depth).is_some();
        Some(Item::Live(depth, deque.get(depth)?, is_new))
    };
    let mut items: Vec<_> = (first..made).map_while(live).take(height).collect();
    if let Some(change) = change {
        let consumed = change.before.deque.len() - change.kept;
        let listed = if consumed > CONSUMED { CONSUMED - 1 } else { consumed };
        items.extend(
            (0..listed).filter_map(|depth| change.before.deque.get(depth)).map(Item::Consumed),
        );
        items.extend((consumed > listed).then_some(Item::MoreConsumed(consumed - listed)));
    }
    items.extend((first.max(made)..).map_while(live).take(height));
    items.truncate(height);
    items
}

/// The run of labelled lists that the one at this depth belongs to, as rows under their titles.
pub fn joined_columns(scene: &Scene, depth: usize) -> Option<Value> {
    const MAX_CELLS: usize = 90_000;
    let is_run = |first: usize, last: usize| {
        last - first < MAX_COLUMNS && are_columns(scene, first, last + 1 - first)
    };
    let first = (0..=depth).rev().take_while(|first| is_run(*first, depth)).last()?;
    let last =
        (depth..).take_while(|last| is_run(first, *last)).last().filter(|last| *last > first)?;
    let state = &scene.shown().state;
    let lists: Vec<_> =
        (first..=last).rev().filter_map(|depth| state.deque.get(depth)?.as_list().ok()).collect();
    let length = Some(lists[0].len()).filter(|length| length * (lists.len() + 1) <= MAX_CELLS)?;
    let titles =
        (first..=last).rev().filter_map(|depth| Value::text(state.label(depth)?).ok()).collect();
    let rows = (0..length).map(|row| lists.iter().map(|list| list[row].clone()).collect());
    Value::list([titles].into_iter().chain(rows).map(Value::list).collect::<Result<_, _>>().ok()?)
        .ok()
}
