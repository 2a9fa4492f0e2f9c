//! Asking for a name, for work that is in no session.

use ratatui::layout::Rect;

use super::{Overlay, Response, dismiss, edit_field, paste_in_field};
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred};
use crate::tui::view::hints::Hint;

#[derive(Default)]
pub struct SaveAs {
    name: String,
}

impl Overlay for SaveAs {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Choose], "save"), (&[Close], "cancel")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let inner = canvas.frame(centred(within, 56, 3), "Save as", true, Target::Overlay(None));
        canvas.field(inner, &self.name, "a name, or a path ending in .ron");
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> Response {
        if *action == Action::Choose && !self.name.trim().is_empty() {
            ui.start(Job::Command(format!(":save {}", self.name)));
        }
        dismiss(action)
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        edit_field(&mut self.name, key);
        Response::Stay
    }

    fn paste(&mut self, text: &str) -> Response {
        paste_in_field(&mut self.name, text);
        Response::Stay
    }
}
