//! The spelling that an error or a warning shows, and the key that puts it in the input.

use std::ops::Range;

use super::Input;
use super::advice::problem;
use crate::engine::error::Suggestion;
use crate::tui::app::{Scene, Ui};
use crate::tui::background::job::Job;

/// A line with a suggestion taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    /// What the input must hold for it to apply.
    input: String,
    line: String,
    /// Where the new spelling ends.
    cursor: usize,
    /// Whether the line that it corrects has run, and must be undone first.
    undoes: bool,
}

impl Correction {
    /// The wrong text may occur several times. The one at the culprit is meant, or else the first
    /// that is no part of a longer word.
    pub fn of(line: &str, suggestion: &Suggestion, culprit: Option<&Range<usize>>) -> Option<Self> {
        let Suggestion { wrong, right } = suggestion;
        let places = || line.match_indices(wrong.as_str()).map(|(at, _)| at..at + wrong.len());
        let is_whole = |place: &Range<usize>| {
            !line[..place.start].ends_with(char::is_alphanumeric)
                && !line[place.end..].starts_with(char::is_alphanumeric)
        };
        let place = match culprit {
            Some(culprit) => places().find(|it| it.start < culprit.end && culprit.start < it.end),
            None => places().find(is_whole).or_else(|| places().next()),
        }?;
        let start = format!("{}{right}", &line[..place.start]);
        let (input, cursor) = (line.to_owned(), start.len());
        Some(Self { input, line: start + &line[place.end..], cursor, undoes: false })
    }

    /// The same for a line that has run with a warning.
    pub fn after_undo(self) -> Self {
        Self { input: String::new(), undoes: true, ..self }
    }

    pub fn undoes(&self) -> bool {
        self.undoes
    }
}

impl Input {
    /// What the key would put in the input now.
    pub fn correction(&self, scene: &Scene) -> Option<&Correction> {
        let previewed = self.previewer.answer.correction.as_ref();
        let is_shown = problem(self, scene).is_some() || self.line.culprit.is_some();
        let correction = self.correction.as_ref().or(previewed.filter(|_| is_shown));
        // A preview may be of an earlier text.
        correction.filter(|it| it.input == self.line.editor.text())
    }

    pub fn take_suggestion(&mut self, ui: &mut Ui) {
        let Some(Correction { line, cursor, undoes, .. }) = self.correction(ui).cloned() else {
            return ui.notify("there is no suggestion to take");
        };
        self.correction = None;
        if undoes {
            ui.start(Job::Undo);
        }
        self.go_to_line(ui);
        self.line.set(&line);
        self.line.editor.move_to(cursor);
    }
}
