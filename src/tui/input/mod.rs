//! The input: line mode, key mode and the stepper, and the box that shows them.

pub mod advice;
pub mod amending;
pub mod completion;
pub mod draft;
mod editor;
pub mod formula;
mod highlight;
pub mod input_box;
pub mod key_mode;
pub mod key_reader;
mod landmarks;
pub mod legend;
pub mod line;
mod paste;
mod pasted_table;
pub mod popups;
mod recalculate;
pub mod stepper;
pub mod suggestion;
pub mod tokens;
mod typed_number;

use std::time::Instant;

use self::amending::Amending;
use self::draft::Cleared;
use self::key_reader::KeyReader;
use self::line::Line;
use self::stepper::Stepper;
use self::suggestion::Correction;
use crate::engine::settings::Dialect;
use crate::tui::app::{Intent, Scene, Ui};
use crate::tui::background::preview::{Change, Previewer};
use crate::tui::keys::Action;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Line,
    Keys,
}

/// What is being typed, and what it would do. The other files of this folder have its methods.
#[derive(Default)]
pub struct Input {
    pub mode: Mode,
    pub line: Line,
    pub keys: KeyReader,
    /// What the last key cleared away.
    pub cleared: Option<Cleared>,
    pub previewer: Previewer,
    pub stepper: Option<Stepper>,
    pub amending: Option<Amending>,
    /// What a notice suggests for the line that was just entered.
    pub correction: Option<Correction>,
}

impl Input {
    pub fn is_empty(&self) -> bool {
        match self.mode {
            Mode::Line => self.line.editor.text().is_empty(),
            Mode::Keys => self.keys.is_idle(),
        }
    }

    /// The dialect that it is read in. A value is always edited as Walc.
    pub fn dialect(&self, scene: &Scene) -> Dialect {
        match &self.amending {
            Some(amending) => amending.draft.lines()[amending.index].dialect,
            None if self.line.editing.is_some() || self.line.formula.is_some() => Dialect::Walc,
            None => scene.dialect(),
        }
    }

    /// The state of the preview, the stepper or an edit of the history, if there is one.
    pub fn change(&self) -> Option<&Change> {
        match (&self.stepper, &self.amending) {
            (Some(stepper), _) => Some(&stepper.change),
            (None, Some(amending)) => amending.answer()?.change.as_ref(),
            (None, None) => self.previewer.answer.change.as_ref(),
        }
    }

    /// Takes in the results of its background work, and starts more.
    pub fn refresh(&mut self, scene: &Scene) {
        self.update_draft(scene);
        self.previewer.ask(self.preview_request(scene), scene.calculator.now(), scene.workers);
    }

    /// When it will give up its background work, if it has any.
    pub fn deadline(&self) -> Option<Instant> {
        let replay = self.amending.as_ref().and_then(|amending| amending.replayer.deadline());
        replay.or(self.previewer.deadline())
    }

    /// The calculator has changed.
    pub fn state_changed(&mut self) {
        self.stepper = None;
        // The value that was being edited may no longer be where it was.
        if self.line.editing.is_some() {
            self.line.clear();
        }
    }

    /// Gets the keys for plain typing.
    pub fn take_focus(&mut self, ui: &mut Ui) {
        (self.stepper, self.line.completion) = (None, None);
        ui.ask(Intent::FocusInput);
    }

    pub fn switch_mode(&mut self, ui: &mut Ui) {
        if self.line.formula.is_some() {
            return self.close_formula();
        }
        self.take_focus(ui);
        self.mode = if self.mode == Mode::Line { Mode::Keys } else { Mode::Line };
    }

    /// Says whether the action was one of its own.
    pub fn act(&mut self, action: &Action, ui: &mut Ui) -> bool {
        match self.mode {
            _ if self.stepper.is_some() => self.act_in_stepper(action, ui),
            Mode::Line => self.act_in_amending(action, ui) || self.act_in_line(action, ui),
            Mode::Keys => {
                self.act_in_key_mode(action, ui);
                true
            }
        }
    }
}
