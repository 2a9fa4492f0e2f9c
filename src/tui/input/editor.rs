//! The text of the input line and its cursor. Only this file knows tui-textarea.

use std::cell::RefCell;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use super::landmarks::{Landmark, Landmarks};
use super::tokens;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::tui::keys::Key;

#[derive(Default)]
pub struct Editor {
    area: TextArea<'static>,
    /// The rows joined, which is asked for far more often than it changes.
    text: String,
    landmarks: RefCell<Landmarks>,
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
        // This skips characters many at a time, which matters in a row that holds a pasted column.
        let mut rest = rows[row].chars();
        column.checked_sub(1).and_then(|last| rest.nth(last));
        above + rows[row].len() - rest.as_str().len()
    }

    pub fn before_cursor(&self) -> &str {
        &self.text[..self.cursor()]
    }

    /// A place before the offset at which a token starts.
    pub fn landmark(&self, offset: usize, dialect: Dialect) -> Landmark {
        match dialect {
            Dialect::Walc => self.landmarks.borrow_mut().before(&self.text, offset),
            _ => Landmark::default(),
        }
    }

    /// The text without what lies far before the cursor, and the cursor's offset in that.
    pub fn near_cursor(&self, dialect: Dialect) -> (&str, usize) {
        let cursor = self.cursor();
        let start = self.landmark(cursor, dialect).offset;
        (&self.text[start..], cursor - start)
    }

    /// The end of the longest start of the text before this landmark that leaves nothing open.
    pub fn last_stop_before(&self, offset: usize) -> usize {
        let (start, end) = self.landmarks.borrow().last_stretch_outside_brackets(offset);
        start + tokens::stops(&self.text[start..end], Dialect::Walc).last().unwrap_or(0)
    }

    pub fn is_in_string(&self, dialect: Dialect) -> bool {
        let (text, cursor) = self.near_cursor(dialect);
        tokens::ends_in_string(&text[..cursor], dialect)
    }

    /// What would close the innermost bracket or string that is left open, if the dialect is Walc.
    pub fn closer(&self, dialect: Dialect) -> Option<char> {
        let Landmark { offset, closers } = self.landmark(self.text.len(), dialect);
        (dialect == Dialect::Walc).then(|| tokens::closer(&self.text[offset..], closers)).flatten()
    }

    /// Whether a bracket or a string is left open.
    pub fn is_open(&self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Walc => self.closer(dialect).is_some(),
            _ => interpreter::is_open(dialect, &self.text),
        }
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
        let text = self.area.lines().join("\n");
        self.landmarks.get_mut().update(&self.text, &text);
        self.text = text;
    }
}
