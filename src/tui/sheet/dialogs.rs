//! What a sheet asks of the user: a choice of a few, or a file's name.

use std::path::PathBuf;

use ratatui::layout::Rect;

use crate::tui::app::{Intent, Scene, Target, Ui};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::overlays::{Overlay, Response, dismiss, edit_field, paste_in_field};
use crate::tui::view::canvas::{Canvas, centred, indent, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::moved;
use crate::tui::view::text;
use crate::tui::view::theme::Role;

const WIDTH: usize = 68;

/// What the user has chosen.
#[derive(Clone, Debug)]
pub enum Decision {
    Nothing,
    Open(PathBuf),
    /// A new sheet, with the stem of its name if none is typed.
    Create(String, Origin),
    /// With the extension for a name that has none.
    Export(&'static str),
    Replace(PathBuf),
    AllowFiles,
    SaveAs,
    KeepMine,
    TakeTheirs,
    /// With whether walc is to quit too.
    Discard(bool),
}

/// What a new sheet starts with.
#[derive(Clone, Debug)]
pub enum Origin {
    Empty,
    History,
    Example(&'static str),
}

pub struct Dialog {
    title: &'static str,
    message: String,
    /// What is typed, and what is shown while that is empty.
    field: Option<(String, String)>,
    /// Each with a note.
    choices: Vec<(String, String, Decision)>,
    selected: usize,
}

impl Dialog {
    pub fn new(title: &'static str, message: impl Into<String>) -> Self {
        Self { title, message: message.into(), field: None, choices: Vec::new(), selected: 0 }
    }

    pub fn with_field(self, placeholder: impl Into<String>) -> Self {
        Self { field: Some((String::new(), placeholder.into())), ..self }
    }

    pub fn choice(
        mut self,
        text: impl Into<String>,
        note: impl Into<String>,
        then: Decision,
    ) -> Self {
        self.choices.push((text.into(), note.into(), then));
        self
    }

    fn choose(&self, ui: &mut Ui) -> Response {
        let typed = self.field.as_ref().map_or("", |(typed, _)| typed.trim());
        if let Some((.., decision)) = self.choices.get(self.selected) {
            ui.ask(Intent::Sheet(decision.clone(), typed.to_owned()));
        }
        Response::Close
    }
}

impl Overlay for Dialog {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Up, Down], "select"), (&[Choose], ""), (&[Close], "cancel")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let room = usize::from(within.width).min(WIDTH) - 4;
        let mut lines: Vec<_> = text::wrap(&self.message, room).chain([""]).collect();
        let field_rows = 2 * usize::from(self.field.is_some());
        let area = centred(within, room + 4, lines.len() + field_rows + self.choices.len() + 2);
        let inner = canvas.frame(area, self.title, true, Target::Overlay(None));
        // In a small window, the choices matter most.
        let height = usize::from(inner.height);
        let field_rows = field_rows.min(height.saturating_sub(1));
        lines.truncate(height.saturating_sub(field_rows + self.choices.len().min(3)));
        for (index, line) in lines.iter().enumerate() {
            canvas.text(row(inner, index), Role::Plain, line);
        }
        if let Some((typed, placeholder)) = &self.field {
            canvas.field(row(inner, lines.len()), typed, placeholder);
        }
        let top = lines.len() + field_rows;
        let first = scrolled(0, Some(self.selected), self.choices.len(), height - top);
        let widest = self.choices.iter().map(|(text, ..)| text::width(text)).max().unwrap_or(0);
        for (index, (text, note, _)) in self.choices.iter().enumerate().skip(first) {
            let line = row(inner, top + index - first);
            canvas.text(line, Role::Plain, text);
            canvas.text(indent(line, widest + 3), Role::Dim, note);
            canvas.targets.push((line, Target::Overlay(Some(index))));
            if index == self.selected {
                canvas.select(line);
            }
        }
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> Response {
        if *action == Action::Choose { self.choose(ui) } else { dismiss(action) }
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        self.field.iter_mut().for_each(|(typed, _)| _ = edit_field(typed, key));
        Response::Stay
    }

    fn paste(&mut self, text: &str) -> Response {
        self.field.iter_mut().for_each(|(typed, _)| paste_in_field(typed, text));
        Response::Stay
    }

    fn scroll(&mut self, rows: isize) {
        self.selected = moved(self.selected, rows, self.choices.len());
    }

    fn click(&mut self, choice: usize, ui: &mut Ui) -> Response {
        self.selected = choice;
        self.choose(ui)
    }
}
