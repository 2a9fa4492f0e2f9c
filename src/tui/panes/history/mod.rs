//! The history pane: each line as it was typed, with its answer. The latest is last.

mod amended;
mod rows;

use ratatui::layout::{Rect, Size};

use self::rows::Place;
use super::list::{RowView, Rows};
use super::{PaneId, welcome};
use crate::engine::layout::{Layout, Room};
use crate::tui::app::{Intent, Mode, Scene, Target, Ui};
use crate::tui::background::job::Job;
use crate::tui::input::tokens;
use crate::tui::keys::Action;
use crate::tui::view::canvas::{Canvas, cells, row};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;
use crate::tui::view::values::Values;

/// An older entry may take so many rows, or a third of the pane. The latest may fill the pane.
const OLDER_ROWS: usize = 4;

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
            Some(amending) => amended::draw(canvas, scene, amending, area),
            None => draw(canvas, scene, view, area),
        }
    }

    fn need(&self, scene: &Scene, values: &mut Values, room: Size) -> Size {
        need(scene, values, room)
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

/// The room that the latest lines take, each in one row with its answer.
fn need(scene: &Scene, values: &mut Values, room: Size) -> Size {
    let history = scene.calculator.history();
    let recent =
        ages(scene, 0, false).take(room.height.into()).map(|age| &history[history.len() - 1 - age]);
    let widths = recent.map(|entry| rows::natural_width(entry, scene, values));
    let (width, height) =
        widths.fold((0, 0), |(widest, count), width| (width.max(widest), count + 1));
    Size::new(cells(width), height)
}

/// How far from the end each entry to be shown is. A line that failed goes once another follows
/// it, unless the history is being looked through.
fn ages<'a>(
    scene: &Scene<'a>,
    first: usize,
    shows_all: bool,
) -> impl Iterator<Item = usize> + use<'a> {
    let history = scene.calculator.history();
    let is_shown = move |age: &usize| {
        shows_all || *age == 0 || history[history.len() - 1 - age].error.is_none()
    };
    (first..history.len()).filter(is_shown)
}

fn draw(canvas: &mut Canvas, scene: &Scene, RowView { selected, scroll }: RowView, area: Rect) {
    let inner =
        canvas.frame(area, "History", selected.is_some(), Target::Pane(PaneId::History, None));
    let typed_rows = draw_formula(canvas, scene, inner);
    let (history, theme) = (scene.calculator.history(), canvas.theme);
    let height = usize::from(inner.height) - typed_rows;
    if history.is_empty() && typed_rows == 0 {
        welcome::draw_formulas(canvas, scene, inner);
    }
    if history.is_empty() || height == 0 {
        return;
    }
    let mut rows_of = |age: usize, lead: &str| {
        let max =
            if age == 0 || selected == Some(age) { height } else { OLDER_ROWS.max(height / 3) };
        let place = Place {
            lead,
            width: inner.width.into(),
            height: max.min(height),
            gives_reason: selected.is_some(),
        };
        rows::rows(&history[history.len() - 1 - age], scene, canvas.values, theme, place)
    };
    // The newest entry that still leaves this older one wholly in view.
    let mut newest_with = |age: usize| {
        let mut used = 0;
        let fitting = (0..=age).rev().take_while(|&newer| {
            used += rows_of(newer, "").len();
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
    let is_tape = scene.input.mode == Mode::Keys && selected.is_none();
    let (mut ages, mut lines) = (ages(scene, first, selected.is_some()).peekable(), Vec::new());
    while lines.len() < height
        && let Some(age) = ages.next()
    {
        // Each key is a line of its own, but numbers read better beside the word that takes them.
        let entry = |age: usize| &history[history.len() - 1 - age];
        let mut lead = String::new();
        while is_tape
            && entry(age).applied
            && let Some(older) = ages.next_if(|older| {
                let length = entry(*older).line.len() + lead.len() + entry(age).line.len();
                entry(*older).applied
                    && tokens::is_lone_number(&entry(*older).line)
                    && length < usize::from(inner.width) / 2
            })
        {
            lead = format!("{} {lead}", entry(older).line);
        }
        lines.extend(rows_of(age, &lead).into_iter().enumerate().rev().map(|row| (age, row)));
    }
    lines.truncate(height);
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

/// Typesets the formula that is being typed, where its line is about to go, and gives the rows
/// that it took.
fn draw_formula(canvas: &mut Canvas, scene: &Scene, area: Rect) -> usize {
    const MAX_ROWS: usize = 12;
    let (settings, width, height) =
        (&scene.state().settings, area.width.into(), usize::from(area.height));
    let layout = scene.input.formula.and_then(|formula| Layout::of_formula(formula, settings));
    let Some(layout) = layout.filter(|_| height >= 2) else {
        return 0;
    };
    let picture = match layout.fit(settings, Room { width, height: (height - 1).min(MAX_ROWS) }) {
        Some(fitted) => fitted.picture,
        None => layout.in_one_row(settings.ascii).cut(width).into(),
    };
    let top = height - picture.height();
    canvas.text(row(area, top - 1), Role::Border, "┄".repeat(width));
    for (index, line) in picture.rows.iter().enumerate() {
        canvas.write(row(area, top + index), &canvas.theme.line(line));
    }
    picture.height() + 1
}
