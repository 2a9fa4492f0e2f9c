//! Keeping what has been typed and not entered, when the input is cleared or walc ends.

use super::amending::Amending;
use super::key_reader::KeyReader;
use crate::engine::error::Error;
use crate::tui::app::{App, Mode};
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

impl App {
    /// Clears what is typed, in such a way that an undo straight after brings it back.
    pub fn clear_input(&mut self) {
        if !self.is_input_empty() {
            self.cleared = Some(match self.mode {
                Mode::Line => Cleared::Line {
                    text: self.line.editor.text().to_owned(),
                    editing: self.line.editing.clone(),
                    revision: self.revision,
                },
                Mode::Keys => Cleared::Keys(self.keys.clone()),
            });
        }
        match self.mode {
            Mode::Line => self.line.clear(),
            Mode::Keys => self.keys.cancel(),
        }
    }

    pub fn restore_input(&mut self, cleared: Cleared) {
        match cleared {
            Cleared::Line { text, editing, revision } => {
                self.line.set(&text);
                self.line.editing = editing.filter(|_| revision == self.revision);
            }
            Cleared::Keys(keys) => self.keys = keys,
            Cleared::Amending(amending, revision) if revision == self.revision => {
                self.resume_amending(*amending)
            }
            Cleared::Amending(..) => {}
        }
    }

    /// What each mode holds that has not been entered.
    pub fn drafts(&self) -> Vec<String> {
        let drafts = [self.keys.draft(), self.line.editor.text().trim_end().to_owned()];
        drafts.into_iter().filter(|draft| !draft.is_empty()).collect()
    }

    /// Puts the drafts in the history, where the next start can recall them.
    pub fn save_drafts(&mut self) {
        for draft in self.drafts() {
            // A line that has failed is both in the input and in the history.
            let last = self.calculator.history().back();
            if !last.is_some_and(|entry| entry.error.is_some() && entry.line.trim_end() == draft) {
                let reason = Error::failed("typed, but not entered before walc ended");
                self.calculator.note_failure(&draft, &reason, String::new());
                self.calculator.autosave();
            }
        }
    }
}
