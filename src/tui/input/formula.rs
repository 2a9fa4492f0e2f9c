//! Formulas in the input: the key that opens one, and what the border says of them.

use super::{Input, Mode};
use crate::engine::settings::Dialect;
use crate::engine::vm::FormulaNote;
use crate::tui::app::{Scene, Ui};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// What the input goes back to after the one formula that it has been opened for.
pub struct OpenFormula {
    mode: Mode,
    text: String,
}

impl Input {
    /// Runs the line that is typed in its other reading or, if there is none in sight, opens a formula.
    pub fn act_on_formula(&mut self, ui: &mut Ui) {
        self.take_focus(ui);
        if self.mode == Mode::Keys && !self.keys.recording.is_empty() {
            ui.show_error("end the recording first, or write the whole block in line mode");
        } else if self.mode == Mode::Keys || self.line.editor.is_blank() {
            self.open_formula();
        } else if let (None, Some(FormulaNote::FormulaOrRpn(_))) =
            (&self.line.editing, self.formula_note())
        {
            let text = self.line.set("");
            ui.start(Job::Code(vec![text], Dialect::Walc));
        } else if self.line.editing.is_none() {
            self.enter_formula(ui);
        }
    }

    pub fn open_formula(&mut self) {
        if self.line.formula.is_none() {
            self.line.editing = None;
            self.line.formula = Some(OpenFormula { mode: self.mode, text: self.line.set("") });
            self.mode = Mode::Line;
        }
    }

    pub fn enter_formula(&mut self, ui: &mut Ui) {
        let text = self.line.set("");
        self.close_formula();
        if !text.trim().is_empty() {
            ui.start(Job::Formula(text));
        }
    }

    /// Anything still typed in it can be recalled.
    pub fn close_formula(&mut self) {
        if let Some(OpenFormula { mode, text }) = self.line.formula.take() {
            self.line.clear();
            self.line.set(&text);
            self.mode = mode;
        }
    }

    pub fn formula_note(&self) -> Option<&FormulaNote> {
        self.previewer.answer.note.as_ref()
    }

    /// Whether the whole line is being read as one formula.
    pub fn is_line_a_formula(&self) -> bool {
        matches!(self.formula_note(), Some(FormulaNote::Formula(_) | FormulaNote::FormulaOrRpn(_)))
    }
}

/// Which reading applies to the line, in so many columns.
pub fn note(input: &Input, scene: &Scene, theme: &Theme, room: usize) -> Option<Spans> {
    let spans = match input.formula_note()? {
        FormulaNote::Formula(Some(rpn)) | FormulaNote::Tokens(rpn) => {
            let lead = " in RPN: ";
            let rpn = text::cut(rpn, room.saturating_sub(lead.len() + 1));
            vec![theme.span(Role::Dim, lead), theme.span(Role::Plain, format!("{rpn} "))]
        }
        FormulaNote::Formula(None) => return None,
        FormulaNote::FormulaOrRpn(values) => vec![
            theme.span(Role::Dim, " this is a formula; "),
            theme.span(Role::Accent, scene.keymap.name(Scope::Global, &Action::Formula)),
            theme.span(Role::Dim, " runs it as RPN: "),
            theme.span(Role::Plain, format!("{values} ")),
        ],
        FormulaNote::Alternative(value) => vec![
            theme.span(Role::Dim, " this is RPN; "),
            theme.span(Role::Accent, scene.keymap.name(Scope::Global, &Action::Formula)),
            theme.span(Role::Dim, " runs it as a formula: "),
            theme.span(Role::Plain, format!("{value} ")),
        ],
    };
    Some(spans)
}
