//! Keeping what has been typed and not entered, when the input is cleared or walc ends.

use super::amending::Amending;
use super::key_reader::KeyReader;
use super::{Input, Mode};
use crate::tui::app::Ui;
use crate::tui::background::job::Editing;

/// What the input held before it was cleared.
pub enum Cleared {
    Line {
        text: String,
        editing: Option<Editing>,
        /// The revision that `editing` is valid for.
        revision: u64,
    },
    Keys(KeyReader),
    /// An edit of the history, and the revision that it is valid for.
    Amending(Box<Amending>, u64),
}

impl Input {
    /// Clears what is typed, in such a way that an undo straight after brings it back.
    pub fn clear(&mut self, ui: &mut Ui) {
        if !self.is_empty() {
            self.cleared = Some(match self.mode {
                Mode::Line => Cleared::Line {
                    text: self.line.editor.text().to_owned(),
                    editing: self.line.editing.clone(),
                    revision: ui.revision,
                },
                Mode::Keys => Cleared::Keys(self.keys.clone()),
            });
        }
        match self.mode {
            Mode::Line => self.line.clear(),
            Mode::Keys => self.keys.cancel(),
        }
    }

    pub fn restore(&mut self, cleared: Cleared, ui: &mut Ui) {
        match cleared {
            Cleared::Line { text, editing, revision } => {
                self.line.set(&text);
                self.line.editing = editing.filter(|_| revision == ui.revision);
            }
            Cleared::Keys(keys) => self.keys = keys,
            Cleared::Amending(amending, revision) if revision == ui.revision => {
                self.resume_amending(*amending, ui)
            }
            Cleared::Amending(..) => {}
        }
    }

    /// What each mode holds that has not been entered.
    pub fn drafts(&self) -> Vec<String> {
        let drafts = [self.keys.draft(), self.line.editor.text().trim_end().to_owned()];
        drafts.into_iter().filter(|draft| !draft.is_empty()).collect()
    }
}
