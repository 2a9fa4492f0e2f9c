//! A list that narrows as you type: the palette, the session picker and the search of the history.

mod choices;
mod draw;
mod palette;

pub use choices::{Kind, Menu, Subject};

use ratatui::layout::Rect;

use super::{Overlay, Response, dismiss, edit_field, largest, paste_in_field};
use crate::engine::settings::Dialect;
use crate::tui::app::{App, Mode};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred};
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::moved;

impl Overlay for Menu {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, app: &App) -> &'static [Hint] {
        use Action::*;
        match self.kind {
            Kind::Words if app.line.editor.is_blank() || app.mode == Mode::Keys => {
                &[(&[Up, Down], "select"), (&[Choose], "run"), (&[Insert], ""), (&[Close], "")]
            }
            Kind::Words | Kind::Lines => {
                &[(&[Up, Down], "select"), (&[Choose], "insert"), (&[Close], "")]
            }
            Kind::Sessions => &[(&[Up, Down], "select"), (&[Choose], "open"), (&[Close], "")],
        }
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        draw::draw(canvas, self, centred(largest(within), 100, 26));
    }

    fn act(&mut self, action: &Action, app: &mut App) -> Response {
        match action {
            Action::Choose | Action::Insert => self.choose(*action == Action::Choose, app),
            Action::Palette if self.kind == Kind::Words => {
                self.scroll(-1);
                Response::Stay
            }
            _ => dismiss(action),
        }
    }

    fn press(&mut self, key: Key, _: &mut App) -> Response {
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

    fn click(&mut self, row: usize, app: &mut App) -> Response {
        if self.selected == row {
            return self.choose(true, app);
        }
        self.selected = row;
        Response::Stay
    }

    fn refresh(&mut self, app: &App) {
        // Words are tried on what the line would leave, so that has to be known first.
        if app.previewer.deadline().is_none() {
            self.fetch_details(app.shown(), &app.workers);
        }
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
    fn choose(&self, at_once: bool, app: &mut App) -> Response {
        let Some((_, choice)) = self.chosen() else {
            let name = self.query.trim();
            if self.kind != Kind::Sessions || name.is_empty() {
                return Response::Stay;
            }
            app.start(Job::Command(format!(":open {name}")));
            return Response::Close;
        };
        let (text, at_once) = (choice.text.clone(), at_once && app.amending.is_none());
        match choice.subject {
            Subject::Session(_) => app.start(Job::Command(format!(":open \"{text}\""))),
            Subject::Line => app.put_in_input(&text),
            Subject::Command { takes_argument: false } if at_once => app.start(Job::Command(text)),
            Subject::Command { .. } => app.put_in_input(&format!("{text} ")),
            _ if at_once && app.mode == Mode::Keys && app.dialect() == Dialect::Walc => {
                app.go_to_input();
                app.act(&Action::Run(text));
            }
            _ if at_once && (app.mode == Mode::Keys || app.line.editor.is_blank()) => {
                app.start(Job::Code(vec![text], app.dialect()))
            }
            _ => {
                app.go_to_line();
                let before = &app.line.editor.text()[..app.line.editor.cursor()];
                let space =
                    if before.ends_with(|last: char| !last.is_whitespace()) { " " } else { "" };
                app.line.insert(&format!("{space}{text} "));
            }
        }
        Response::Close
    }
}

impl App {
    pub fn offer_equations(&mut self) {
        self.open(Menu::of_equations(self.calculator.state()));
    }
}
