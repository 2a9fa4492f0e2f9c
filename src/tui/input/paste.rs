//! Putting a paste in the input, apart from whatever it would otherwise run together with.

use super::{Input, Mode};
use crate::engine::settings::Dialect;
use crate::tui::app::Ui;
use crate::tui::keys::Action;

/// What lies just before the cursor.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Preceding {
    #[default]
    Typing,
    Paste,
    /// A paste that ended with a line end, which was left out.
    PastedRow,
}

impl Input {
    pub fn paste(&mut self, text: &str, ends_row: bool, ui: &mut Ui) {
        self.take_focus(ui);
        if self.mode == Mode::Keys {
            if self.keys.paste(text) {
                return;
            }
            self.act_in_key_mode(&Action::Push, ui);
            if self.keys.has_pending() {
                return;
            }
            self.mode = Mode::Line;
            // The line was out of sight, so the paste can't be meant as a part of its last word.
            self.line.editor.move_to(self.line.editor.text().len());
            self.separate(ui);
            if !self.keys.is_idle() && ui.dialect() == Dialect::Walc {
                self.line.insert(&format!("{} ", self.keys.draft()));
                self.keys.cancel();
            }
        } else if self.line.preceding != Preceding::Typing {
            self.separate(ui);
        }
        if self.insert_table(text, ui) {
            return;
        }
        self.line.insert(text);
        self.line.preceding = if ends_row { Preceding::PastedRow } else { Preceding::Paste };
    }

    /// Ends the word before the cursor with a space, unless that would change a string.
    pub fn separate(&mut self, ui: &mut Ui) {
        let before = self.line.editor.before_cursor();
        if before.ends_with(|last: char| !last.is_whitespace())
            && !self.line.editor.is_in_string(self.dialect(ui))
        {
            self.line.insert(" ");
        }
    }
}
