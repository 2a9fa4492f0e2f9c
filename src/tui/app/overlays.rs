//! What opens over the panes and takes the keys: the help, lists, values in full, and questions.

use crossterm::event::{KeyCode, KeyModifiers};

use super::rows::{distance, moved};
use super::{Action, App, Mode, Overlay, Target};
use crate::engine::settings::Dialect;
use crate::tui::help::Help;
use crate::tui::job::Job;
use crate::tui::key::Key;
use crate::tui::menu::{Kind, Subject};
use crate::tui::sheet::Sheet;
use crate::tui::text;

const SIDEWAYS: isize = 12;
const LONGEST_QUERY: usize = 200;

impl App {
    pub(super) fn open_help(&mut self, page: usize) {
        self.overlay = Some(Overlay::Help(Help::new(&self.keymap, self.dialect(), page)));
    }

    pub(super) fn act_in_overlay(&mut self, action: &Action) -> bool {
        if let Some(rows) = distance(action) {
            self.move_in_overlay(rows);
            return true;
        }
        match (&mut self.overlay, action) {
            (Some(Overlay::Help(help)), Action::Right | Action::Insert) => {
                help.turn_to(help.page + 1)
            }
            (Some(Overlay::Help(help)), Action::Left | Action::NextPane) => {
                help.turn_to(help.page + help.pages.len() - 1)
            }
            (Some(Overlay::Sheet(sheet)), Action::Left | Action::Right) => {
                let columns = if *action == Action::Left { -SIDEWAYS } else { SIDEWAYS };
                sheet.left.set(sheet.left.get().saturating_add_signed(columns));
            }
            (Some(Overlay::Menu(_)), Action::Choose | Action::Insert) => {
                self.choose(*action == Action::Choose)
            }
            (Some(Overlay::SaveAs(name)), Action::Choose) if !name.trim().is_empty() => {
                let command = format!(":save {name}");
                self.overlay = None;
                self.start(Job::Command(command));
            }
            (Some(Overlay::Help(help)), Action::Choose) if !help.query.is_empty() => {}
            (_, Action::Left | Action::Right | Action::Insert) => {}
            (Some(Overlay::Help(_)), Action::Help)
            | (_, Action::Choose | Action::Close | Action::Interrupt) => self.overlay = None,
            (Some(Overlay::Menu(menu)), Action::Palette) if menu.kind == Kind::Words => {
                self.move_in_overlay(-1)
            }
            _ => {
                self.overlay = None;
                self.act(action);
            }
        }
        true
    }

    pub(super) fn move_in_overlay(&mut self, rows: isize) {
        match &mut self.overlay {
            Some(Overlay::Help(Help { top, .. }) | Overlay::Sheet(Sheet { top, .. })) => {
                top.set(top.get().saturating_add_signed(rows))
            }
            Some(Overlay::Menu(menu)) => {
                menu.selected = moved(menu.selected, rows, menu.shown.len())
            }
            _ => {}
        }
    }

    pub(super) fn click_overlay(&mut self, target: &Target) {
        match (&mut self.overlay, target) {
            (Some(Overlay::Help(help)), Target::Overlay(Some(page))) => help.turn_to(*page),
            (Some(Overlay::Menu(menu)), Target::Overlay(Some(row))) if menu.selected == *row => {
                self.choose(true)
            }
            (Some(Overlay::Menu(menu)), Target::Overlay(Some(row))) => menu.selected = *row,
            (_, Target::Overlay(_)) => {}
            _ => self.overlay = None,
        }
    }

    pub(super) fn type_in_overlay(&mut self, key: Key) {
        match (&self.overlay, key.character(), key.code, key.modifiers) {
            (Some(Overlay::Confirm { line, .. }), Some('y' | 'Y'), ..) => {
                match line.clone() {
                    Some(line) => self.start(Job::Command(line)),
                    None => self.has_quit = true,
                }
                self.overlay = None;
            }
            (Some(Overlay::Confirm { .. }), Some('n' | 'N'), ..)
            | (Some(Overlay::Sheet(_)), Some('q'), ..) => self.overlay = None,
            // Whoever has read enough goes on typing.
            (Some(Overlay::Sheet(_)), Some(_), ..) => {
                self.overlay = None;
                self.press(key);
            }
            (_, Some(character), ..) => self.change_query(|query| query.push(character)),
            (_, _, KeyCode::Backspace, _) => self.change_query(|query| _ = query.pop()),
            (_, _, KeyCode::Char('u' | 'w'), KeyModifiers::CONTROL) => {
                self.change_query(String::clear)
            }
            (_, _, KeyCode::Char('n'), KeyModifiers::CONTROL) => self.move_in_overlay(1),
            _ => {}
        }
    }

    /// Says whether an overlay took the text.
    pub(super) fn paste_in_overlay(&mut self, text: &str) -> bool {
        self.overlay.take_if(|overlay| matches!(overlay, Overlay::Sheet(_)));
        self.change_query(|query| {
            query.push_str(text::head(text.lines().next().unwrap_or(""), LONGEST_QUERY))
        });
        self.overlay.is_some()
    }

    fn change_query(&mut self, change: impl FnOnce(&mut String)) {
        match &mut self.overlay {
            Some(Overlay::Help(help)) => {
                change(&mut help.query);
                help.top.set(0);
            }
            Some(Overlay::Menu(menu)) => {
                change(&mut menu.query);
                menu.narrow();
            }
            Some(Overlay::SaveAs(name)) => change(name),
            _ => {}
        }
    }

    /// Takes the selected choice: to run at once if that is asked and can be, else into the input.
    fn choose(&mut self, at_once: bool) {
        let Some(Overlay::Menu(menu)) = self.overlay.take() else {
            return;
        };
        let Some((_, choice)) = menu.chosen() else {
            match menu.query.trim() {
                name if menu.kind == Kind::Sessions && !name.is_empty() => {
                    self.start(Job::Command(format!(":open {name}")))
                }
                _ => self.overlay = Some(Overlay::Menu(menu)),
            }
            return;
        };
        let text = choice.text.clone();
        match choice.subject {
            Subject::Session(_) => self.start(Job::Command(format!(":open \"{text}\""))),
            Subject::Line => self.put_in_input(&text),
            Subject::Command { takes_argument: false } if at_once => self.start(Job::Command(text)),
            Subject::Command { .. } => self.put_in_input(&format!("{text} ")),
            _ if at_once && self.mode == Mode::Keys && self.dialect() == Dialect::Walc => {
                self.go_to_input();
                self.act(&Action::Run(text));
            }
            _ if at_once && (self.mode == Mode::Keys || self.line.editor.is_blank()) => {
                self.start(Job::Code(vec![text], self.dialect()))
            }
            _ => {
                self.go_to_line();
                let before = &self.line.editor.text()[..self.line.editor.cursor()];
                let space =
                    if before.ends_with(|last: char| !last.is_whitespace()) { " " } else { "" };
                self.line.insert(&format!("{space}{text} "));
            }
        }
    }
}
