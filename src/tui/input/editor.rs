//! The text of the input line and its cursor. Only this file knows tui-textarea.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use crate::tui::keys::Key;

#[derive(Default)]
pub struct Editor {
    area: TextArea<'static>,
    /// The rows joined, which is asked for far more often than it changes.
    text: String,
}

impl Editor {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// The cursor's offset in the text.
    pub fn cursor(&self) -> usize {
        let ((row, column), rows) = (self.area.cursor(), self.area.lines());
        let above: usize = rows[..row].iter().map(|row| row.len() + 1).sum();
        above + rows[row].chars().take(column).map(char::len_utf8).sum::<usize>()
    }

    pub fn before_cursor(&self) -> &str {
        &self.text[..self.cursor()]
    }

    pub fn move_to(&mut self, offset: usize) {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let column = before.chars().rev().take_while(|&character| character != '\n').count();
        if let (Ok(row), Ok(column)) = (before.matches('\n').count().try_into(), column.try_into())
        {
            self.area.move_cursor(CursorMove::Jump(row, column));
        }
    }

    /// Moves up or down a row, and says whether there was one.
    pub fn change_row(&mut self, up: bool) -> bool {
        let before = self.area.cursor();
        self.area.move_cursor(if up { CursorMove::Up } else { CursorMove::Down });
        self.area.cursor() != before
    }

    pub fn press(&mut self, key: Key) {
        // Ctrl-Y is redo here, so yanking moves to Alt-Y; and Ctrl-U kills, as in a shell.
        match (key.code, key.modifiers) {
            (KeyCode::Char('u'), KeyModifiers::CONTROL) => self.area.delete_line_by_head(),
            (KeyCode::Char('y'), KeyModifiers::ALT) => self.area.paste(),
            (KeyCode::Char('_' | '7'), KeyModifiers::CONTROL) => self.area.undo(),
            (KeyCode::PageUp | KeyCode::PageDown | KeyCode::Tab, _)
            | (KeyCode::Char('v'), KeyModifiers::CONTROL | KeyModifiers::ALT) => false,
            // It may be the start of an escape sequence that was cut short.
            (KeyCode::Char('['), KeyModifiers::ALT) => false,
            (arrow @ (KeyCode::Left | KeyCode::Right), KeyModifiers::ALT) => {
                self.area.input(KeyEvent::new(arrow, KeyModifiers::CONTROL))
            }
            // A selection would not be drawn, so Shift starts none.
            (code, modifiers) => {
                self.area.input(KeyEvent::new(code, modifiers - KeyModifiers::SHIFT))
            }
        };
        self.changed();
    }

    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text);
        self.changed();
    }

    /// Replaces what lies between an offset and the cursor.
    pub fn replace_from(&mut self, start: usize, text: &str) {
        let replaced = self.text.get(start..self.cursor()).unwrap_or("");
        for _ in replaced.chars() {
            self.area.delete_char();
        }
        self.insert(text);
    }

    /// Starts afresh with this text, and returns the old.
    pub fn set(&mut self, text: &str) -> String {
        let old = std::mem::take(self);
        self.area.set_yank_text(old.area.yank_text());
        self.insert(text);
        old.text
    }

    fn changed(&mut self) {
        self.text = self.area.lines().join("\n");
    }
}
