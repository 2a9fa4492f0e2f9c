//! The deque pane, with its top at the bottom, next to the input.

mod blocks;
mod draw;
mod fits;
mod notes;

use ratatui::layout::{Rect, Size};

use super::PaneId;
use super::list::{RowView, Rows};
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::value::{Style, Value};
use crate::tui::app::{Intent, Scene, Ui};
use crate::tui::background::job::Editing;
use crate::tui::background::offers::Offerer;
use crate::tui::keys::Action;
use crate::tui::view::canvas::Canvas;
use crate::tui::view::hints::Hint;
use crate::tui::view::values::Values;

#[derive(Default)]
pub struct Deque {
    pub offerer: Offerer,
}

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
            (&[Fetch], "push a copy"),
            (&[CopyLatex], ""),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ]
    };
    const ACTIONS: &[Action] = {
        use Action::*;
        &[Choose, Inspect, Fetch, Copy, CopyLatex, Edit, MoveUp, MoveDown, Delete, GoBack, Label]
    };
    const COUNTS_UPWARDS: bool = true;

    fn count(&self, scene: &Scene) -> usize {
        scene.state().deque.len()
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect) {
        draw::draw(canvas, scene, view, area);
    }

    fn need(&self, scene: &Scene, values: &mut Values, room: Size) -> Size {
        draw::need(scene, values, room)
    }

    fn state_changed(&mut self, _: &Scene) {
        self.offerer = Offerer::default();
    }

    fn refresh(&mut self, scene: &Scene) {
        self.offerer.refresh(scene.calculator.now(), scene.workers);
    }

    fn is_working(&self) -> bool {
        self.offerer.is_working()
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
            Action::Choose if let Some(table) = blocks::joined_columns(&ui.real(), level - 1) => {
                ui.ask(Intent::Inspect(table, "columns".to_owned()))
            }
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
    let cx = Context::new(Default::default(), &NullHost);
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
