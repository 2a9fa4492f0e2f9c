//! The sheet's text, its cursor and its undo. It keeps the lines that are run in step with
//! tui-textarea's, at a cost that depends on the edit and not on the sheet's length.

use std::ops::Range;
use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use crate::engine::error::Result;
use crate::sheet::{Line, Lines, file};
use crate::tui::keys::Key;

/// How many of tui-textarea's edits, each about a character, can be undone.
const UNDO_EDITS: usize = 100_000;

/// A row, and an offset in its text.
pub type Place = (usize, usize);

/// From a row on, so many lines have given way to so many others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Splice {
    pub row: usize,
    pub removed: usize,
    pub added: usize,
}

pub struct Buffer {
    area: TextArea<'static>,
    lines: Lines,
    /// About the size of its file.
    bytes: usize,
    /// How many edits each step of undo and of redo has.
    undo: Vec<usize>,
    redo: Vec<usize>,
    /// Where a letter would go on with the word that the last step typed.
    word_end: Option<(usize, usize)>,
    /// The changes that no one has taken yet.
    pub splices: Vec<Splice>,
}

impl Buffer {
    pub fn new(mut lines: Lines) -> Self {
        if lines.is_empty() {
            lines.push_back(Arc::new(Line::new("", "")));
        }
        let mut area = TextArea::from(lines.iter().map(|line| line.text.as_str()));
        area.set_max_histories(UNDO_EDITS);
        let bytes = lines.iter().map(|line| line.text.len() + 1).sum();
        let (undo, redo, splices) = Default::default();
        Self { area, lines, bytes, undo, redo, word_end: None, splices }
    }

    /// There is always at least one.
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn is_empty(&self) -> bool {
        self.area.is_empty()
    }

    pub fn row(&self) -> usize {
        self.area.cursor().0
    }

    pub fn line(&self) -> &Line {
        &self.lines[self.row()]
    }

    pub fn cursor(&self) -> Place {
        self.place_of(self.area.cursor())
    }

    pub fn selection(&self) -> Option<Range<Place>> {
        let (start, end) = self.area.selection_range().filter(|(start, end)| start != end)?;
        Some(self.place_of(start)..self.place_of(end))
    }

    fn place_of(&self, (row, column): (usize, usize)) -> Place {
        let text = self.area.lines().get(row).map_or("", String::as_str);
        (row, text.char_indices().nth(column).map_or(text.len(), |(offset, _)| offset))
    }

    /// With `selects`, what lies between is added to the selection, and else there is none.
    pub fn move_to(&mut self, (row, offset): Place, selects: bool) {
        self.set_selecting(selects);
        let row = row.min(self.lines.len() - 1);
        let text = &self.lines[row].text;
        let column = text[..text.floor_char_boundary(offset)].chars().count();
        // A jump goes no further than 65,535, but a step keeps its column where it can.
        let [near_row, near_column] = [row, column].map(|it| it.try_into().unwrap_or(u16::MAX));
        self.area.move_cursor(CursorMove::Jump(near_row, 0));
        (usize::from(near_row)..row).for_each(|_| self.area.move_cursor(CursorMove::Down));
        match row == usize::from(near_row) {
            _ if offset >= text.len() => self.area.move_cursor(CursorMove::End),
            true => self.area.move_cursor(CursorMove::Jump(near_row, near_column)),
            false => (0..near_column).for_each(|_| self.area.move_cursor(CursorMove::Forward)),
        }
    }

    pub fn move_rows(&mut self, rows: isize, selects: bool) {
        self.set_selecting(selects);
        let step = if rows < 0 { CursorMove::Up } else { CursorMove::Down };
        (0..rows.unsigned_abs()).for_each(|_| self.area.move_cursor(step));
    }

    pub fn set_selecting(&mut self, selects: bool) {
        match selects {
            true if self.area.is_selecting() => {}
            true => self.area.start_selection(),
            false => self.area.cancel_selection(),
        }
    }

    pub fn select(&mut self, range: Range<Place>) {
        self.move_to(range.start, false);
        self.move_to(range.end, true);
    }

    pub fn select_all(&mut self) {
        self.select((0, 0)..(usize::MAX, usize::MAX));
    }

    /// Selects the cursor's line with a line end, so that deleting it leaves no empty line.
    pub fn select_line(&mut self) {
        self.select(match self.row() {
            row if row + 1 < self.lines.len() => (row, 0)..(row + 1, 0),
            0 => (0, 0)..(0, usize::MAX),
            row => (row - 1, usize::MAX)..(row, usize::MAX),
        });
    }

    pub fn selected_text(&self) -> Option<String> {
        let Range { start, end } = self.selection()?;
        let part = |row: usize| {
            let text = self.lines[row].text.as_str();
            let text = if row == end.0 { &text[..end.1] } else { text };
            if row == start.0 { &text[start.1..] } else { text }
        };
        Some(Vec::from_iter((start.0..=end.0).map(part)).join("\n"))
    }

    /// Puts text in place of the selection, unless the file would then be too large to open.
    pub fn insert(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() && self.selection().is_none_or(|it| it.start != (0, 0)) {
            file::BYTES.check(self.bytes + text.len())?;
            file::ROWS.check(self.lines.len() + text.matches('\n').count())?;
        }
        file::BYTES.check(text.len())?;
        let is_one = text.chars().nth(1).is_none() && self.selection().is_none();
        let goes_on = is_one && self.word_end == Some(self.area.cursor());
        let has_selection = self.selection().is_some();
        self.edit(goes_on, |area| {
            usize::from(has_selection && area.delete_char()) + usize::from(area.insert_str(text))
        });
        let is_in_word = is_one && !text.contains(char::is_whitespace);
        self.word_end = is_in_word.then(|| self.area.cursor());
        Ok(())
    }

    /// Takes another text, as one step of undo, and stays at the same place as far as it can.
    pub fn replace_all(&mut self, lines: Lines) {
        let (cursor, text) =
            (self.cursor(), Vec::from_iter(lines.iter().map(|it| &*it.text)).join("\n"));
        self.select_all();
        _ = self.insert(&text);
        if lines.len() == self.lines.len() {
            // They have the file's line ends.
            self.lines = lines;
        }
        self.move_to(cursor, false);
    }

    /// Handles a key that moves or deletes.
    pub fn press(&mut self, key: Key) {
        let selects = key.modifiers.contains(KeyModifiers::SHIFT);
        let (code, modifiers) = (key.code, key.modifiers - KeyModifiers::SHIFT);
        let plain = |code, modifiers| {
            KeyEvent::new(code, modifiers | (key.modifiers & KeyModifiers::SHIFT))
        };
        let event = match (code, modifiers) {
            (KeyCode::Home, KeyModifiers::CONTROL) => return self.move_to((0, 0), selects),
            (KeyCode::End, KeyModifiers::CONTROL) => {
                return self.move_to((usize::MAX, usize::MAX), selects);
            }
            (KeyCode::Char('u'), KeyModifiers::CONTROL) => {
                return self.edit(false, |area| area.delete_line_by_head().into());
            }
            (KeyCode::Left | KeyCode::Right, KeyModifiers::ALT) => {
                plain(code, KeyModifiers::CONTROL)
            }
            (KeyCode::Char('w' | 'k' | 'd'), KeyModifiers::CONTROL)
            | (KeyCode::Char('b' | 'f' | 'd'), KeyModifiers::ALT)
            | (KeyCode::Left | KeyCode::Right | KeyCode::Up | KeyCode::Down, _)
            | (KeyCode::Home | KeyCode::End | KeyCode::Backspace | KeyCode::Delete, _) => {
                plain(code, modifiers)
            }
            _ => return,
        };
        self.edit(false, |area| area.input(event).into());
    }

    /// Says whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        let Some(count) = self.undo.pop() else { return false };
        self.redo.push(count);
        self.travel(count, TextArea::undo)
    }

    pub fn redo(&mut self) -> bool {
        let Some(count) = self.redo.pop() else { return false };
        self.undo.push(count);
        self.travel(count, TextArea::redo)
    }

    fn travel(&mut self, count: usize, step: fn(&mut TextArea<'static>) -> bool) -> bool {
        let done = (0..count).take_while(|_| step(&mut self.area)).count();
        self.word_end = None;
        self.follow(0..self.lines.len());
        done > 0
    }

    /// `change` works at the cursor or on the selection, and returns how many edits it made.
    fn edit(
        &mut self,
        joins_last_step: bool,
        change: impl FnOnce(&mut TextArea<'static>) -> usize,
    ) {
        let cursor = self.area.cursor();
        let (start, end) = self.area.selection_range().unwrap_or((cursor, cursor));
        let count = change(&mut self.area);
        self.word_end = None;
        if count > 0 {
            self.redo.clear();
            match self.undo.last_mut().filter(|_| joins_last_step) {
                Some(last) => *last += count,
                None => self.undo.push(count),
            }
            self.follow(start.0.saturating_sub(1)..(end.0 + 2).min(self.lines.len()));
        }
    }

    /// Brings the lines up to date, given that only those in these rows may have changed.
    fn follow(&mut self, Range { mut start, mut end }: Range<usize>) {
        let texts = self.area.lines();
        let mut new_end = end + texts.len() - self.lines.len();
        while start < end.min(new_end) && self.lines[start].text == texts[start] {
            start += 1;
        }
        while start < end.min(new_end) && self.lines[end - 1].text == texts[new_end - 1] {
            (end, new_end) = (end - 1, new_end - 1);
        }
        let splice = Splice { row: start, removed: end - start, added: new_end - start };
        self.bytes += texts[start..new_end].iter().map(|text| text.len() + 1).sum::<usize>();
        self.bytes -= (start..end).map(|row| self.lines[row].text.len() + 1).sum::<usize>();
        match (splice.removed, splice.added) {
            (0, 0) => return,
            (1, 1) => {
                let line = Line::new(&texts[start], self.lines[start].ending);
                self.lines.set(start, Arc::new(line));
            }
            _ => {
                let rest = self.lines.split_off(end);
                self.lines.truncate(start);
                self.lines
                    .extend(texts[start..new_end].iter().map(|it| Arc::new(Line::new(it, ""))));
                self.lines.append(rest);
            }
        }
        self.splices.push(splice);
    }
}
