//! A question to answer with yes or no.

use ratatui::layout::Rect;

use super::dismiss;
use super::{Overlay, Response};
use crate::tui::app::{Intent, Scene, Target, Ui};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred, last_row, row};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::Role;

pub struct Confirm {
    question: String,
    /// What a yes enters. With no command, a yes quits.
    command: Option<String>,
}

impl Confirm {
    pub fn command(question: String, command: String) -> Self {
        Self { question, command: Some(command) }
    }

    pub fn quitting(question: String) -> Self {
        Self { question, command: None }
    }
}

impl Overlay for Confirm {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Close], "cancel")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let room = usize::from(within.width.min(64)) - 4;
        let lines: Vec<_> = text::wrap(&self.question, room).collect();
        let inner = canvas.frame(
            centred(within, room + 4, lines.len() + 4),
            "Are you sure?",
            true,
            Target::Overlay(None),
        );
        for (index, line) in
            lines.iter().enumerate().take(usize::from(inner.height).saturating_sub(1))
        {
            canvas.text(row(inner, index), Role::Plain, line);
        }
        let answers =
            [(Role::Accent, "y"), (Role::Dim, " yes   "), (Role::Accent, "n"), (Role::Dim, " no")];
        canvas.write(last_row(inner), &answers.map(|(role, text)| canvas.theme.span(role, text)));
    }

    fn act(&mut self, action: &Action, _: &mut Ui) -> Response {
        dismiss(action)
    }

    fn press(&mut self, key: Key, ui: &mut Ui) -> Response {
        match (key.character(), &self.command) {
            (Some('y' | 'Y'), Some(command)) => ui.start(Job::Command(command.clone())),
            (Some('y' | 'Y'), None) => ui.ask(Intent::QuitUnsaved),
            (Some('n' | 'N'), _) => {}
            _ => return Response::Stay,
        }
        Response::Close
    }

    fn paste(&mut self, _: &str) -> Response {
        Response::Stay
    }
}
