//! A list that narrows as you type: the palette, the session picker and the search of the history.

mod choices;
mod draw;
mod palette;
#[cfg(test)]
mod tests;

pub use choices::{Kind, Menu, Subject};

use ratatui::layout::Rect;

use super::{Overlay, Response, dismiss, edit_field, largest, paste_in_field};
use crate::engine::settings::Dialect;
use crate::tui::app::{Intent, Mode, Scene, Ui};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred};
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::moved;

impl Overlay for Menu {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, scene: &Scene) -> &'static [Hint] {
        use Action::*;
        let is_example =
            self.chosen().is_some_and(|(_, it)| matches!(it.subject, Subject::Example));
        match self.kind {
            Kind::Words | Kind::Equations
                if !is_example
                    && scene.can_run()
                    && (scene.input.text.trim().is_empty() || scene.input.mode == Mode::Keys) =>
            {
                &[(&[Up, Down], "select"), (&[Choose], "run"), (&[Insert], ""), (&[Close], "")]
            }
            Kind::Words | Kind::Equations | Kind::Lines => {
                &[(&[Up, Down], "select"), (&[Choose], "insert"), (&[Close], "")]
            }
            Kind::Sessions => &[(&[Up, Down], "select"), (&[Choose], "open"), (&[Close], "")],
        }
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        draw::draw(canvas, self, centred(largest(within), 100, 26));
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> Response {
        match action {
            Action::Choose | Action::Insert => self.choose(*action == Action::Choose, ui),
            Action::Palette if self.kind.is_palette() => {
                self.scroll(-1);
                Response::Stay
            }
            _ => dismiss(action),
        }
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        if edit_field(&mut self.query, key) {
            self.narrow();
        }
        Response::Stay
    }

    fn paste(&mut self, text: &str) -> Response {
        paste_in_field(&mut self.query, text);
        self.narrow();
        Response::Stay
    }

    fn scroll(&mut self, rows: isize) {
        self.selected = moved(self.selected, rows, self.shown.len());
    }

    fn click(&mut self, row: usize, ui: &mut Ui) -> Response {
        if self.selected == row {
            return self.choose(true, ui);
        }
        self.selected = row;
        Response::Stay
    }

    fn refresh(&mut self, scene: &Scene) {
        self.fetch_details(scene.shown(), scene.workers);
    }

    fn is_working(&self) -> bool {
        self.is_fetching()
    }

    fn state_changed(&mut self) {
        self.forget_details();
    }
}

impl Menu {
    /// Takes the selected choice: to run at once if that is asked and can be, else into the input.
    fn choose(&self, at_once: bool, ui: &mut Ui) -> Response {
        let Some((_, choice)) = self.chosen() else {
            let name = self.query.trim();
            if self.kind != Kind::Sessions || name.is_empty() {
                return Response::Stay;
            }
            ui.start(Job::Command(format!(":open {name}")));
            return Response::Close;
        };
        let (text, at_once) = (choice.text.clone(), at_once && ui.can_run());
        match choice.subject {
            Subject::Session(_) => ui.start(Job::Command(format!(":open \"{text}\""))),
            Subject::Line | Subject::Example => ui.ask(Intent::PutInInput(text)),
            Subject::Command { takes_argument: false } if at_once => ui.start(Job::Command(text)),
            Subject::Command { .. } => ui.ask(Intent::PutInInput(format!("{text} "))),
            _ if at_once && ui.input.mode == Mode::Keys && ui.dialect() == Dialect::Walc => {
                ui.ask(Intent::Act(Action::Run(text)))
            }
            _ if at_once && (ui.input.mode == Mode::Keys || ui.input.text.trim().is_empty()) => {
                ui.start(Job::Code(vec![text], ui.dialect()))
            }
            _ => ui.ask(Intent::InsertWord(text)),
        }
        Response::Close
    }
}
