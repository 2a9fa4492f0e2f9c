//! The stepper, which walks through the input line a word at a time.

use super::{Input, Mode, tokens};
use crate::calculator::{Point, Stop, Stride};
use crate::engine::error::Error;
use crate::engine::source::Place;
use crate::tui::app::Ui;
use crate::tui::background::job::Job;
use crate::tui::background::preview::Change;
use crate::tui::keys::Action;
use crate::tui::view::hints::Hint;

pub const HINTS: &[Hint] = {
    use Action::*;
    &[
        (&[StepOver], ""),
        (&[StepBack], ""),
        (&[StepInto], ""),
        (&[StepOut], ""),
        (&[Enter], "run the line"),
        (&[First], "start"),
        (&[Last], "end"),
        (&[Close], ""),
    ]
};

pub struct Stepper {
    pub code: String,
    /// The token that is about to run, after the calls that led to it.
    pub trail: Vec<Place>,
    pub change: Change,
    pub in_list: bool,
    pub printed: String,
    pub failure: Option<Error>,
    point: Point,
}

impl Input {
    pub fn open_stepper(&mut self, ui: &mut Ui) {
        let text = self.line.editor.text();
        if self.mode == Mode::Keys || self.line.editor.is_blank() || self.line.editing.is_some() {
            ui.notify("the stepper walks through the input line, so type or recall one first");
        } else if text.lines().any(|row| tokens::is_command(row, ui.dialect())) {
            ui.notify("a command has no steps");
        } else {
            ui.start(Job::Step(text.to_owned(), Point::new(), Stride::Start));
        }
    }

    pub fn act_in_stepper(&mut self, action: &Action, ui: &mut Ui) -> bool {
        let Some(stepper) = &self.stepper else {
            return false;
        };
        let stride = match action {
            Action::StepOver => Stride::Over,
            Action::StepInto => Stride::Into,
            Action::StepOut => Stride::Out,
            Action::StepBack => Stride::Back,
            Action::First => Stride::Start,
            Action::Last => Stride::End,
            Action::Enter | Action::Stepper => {
                self.take_focus(ui);
                if *action == Action::Enter {
                    self.enter_line(ui);
                }
                return true;
            }
            _ => return false,
        };
        if !ui.is_running {
            ui.start(Job::Step(stepper.code.clone(), stepper.point.clone(), stride));
        }
        true
    }

    pub fn show_stop(
        &mut self,
        code: String,
        stop: Stop,
        stride: Stride,
        printed: String,
        ui: &mut Ui,
    ) {
        let Stop { point, trail, snapshot, in_list, failure } = stop;
        let previous = self.stepper.take();
        // The stepper may have been left, or the line edited, while a slow step ran.
        if code != self.line.editor.text() || (previous.is_none() && stride != Stride::Start) {
            return;
        }
        let went_on = |previous: &Stepper| point > previous.point && previous.in_list == in_list;
        let before = previous
            .filter(went_on)
            .map_or_else(|| snapshot.state.clone(), |previous| previous.change.after.state);
        self.take_focus(ui);
        let change = Change::new(before, snapshot);
        self.stepper = Some(Stepper { code, trail, change, in_list, printed, failure, point });
    }
}
