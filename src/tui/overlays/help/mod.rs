//! The help: topics on the left, and a page or the matches of a search on the right.

pub mod pages;

use std::cell::Cell;

use ratatui::layout::Rect;

use self::pages::{Item, Page};
use super::{Overlay, Response, dismiss, edit_field, largest, paste_in_field};
use crate::tui::app::{App, Target};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, indent, narrowed, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

const TOPICS_WIDTH: usize = 11;

pub struct Help {
    pages: Vec<Page>,
    page: usize,
    query: String,
    /// The first row in view. Drawing keeps it within the page.
    top: Cell<usize>,
}

impl App {
    pub fn open_help(&mut self, page: usize) {
        let pages = pages::all(&self.keymap, self.dialect());
        self.open(Help { pages, page, query: String::new(), top: Cell::new(0) });
    }
}

impl Help {
    pub const KEYS: usize = 1;
    pub const KEY_MODE: usize = 2;

    fn turn_to(&mut self, page: usize) {
        self.page = page % self.pages.len();
        self.query.clear();
        self.top.set(0);
    }

    /// What matches the query on each page, the page with a word of that very name first.
    fn matches(&self) -> Vec<(&str, Vec<&Item>)> {
        let query = self.query.to_lowercase();
        let is_match = |item: &&Item| match item {
            Item::Definition(name, help) | Item::Word(name, _, help, _) => {
                let text = format!("{name} {help}").to_lowercase();
                query.split_whitespace().all(|word| text.contains(word))
            }
            _ => false,
        };
        let is_other = |item: &&Item| !matches!(item, Item::Word(names, ..) if names.split(' ').any(|name| name.eq_ignore_ascii_case(query.trim())));
        let pages = self.pages.iter().map(|page| {
            let mut items: Vec<_> = page.items.iter().filter(is_match).collect();
            items.sort_by_key(is_other);
            (page.title.as_str(), items)
        });
        let mut found: Vec<_> = pages.filter(|(_, items)| !items.is_empty()).collect();
        found.sort_by_key(|(_, items)| is_other(&items[0]));
        found
    }
}

impl Overlay for Help {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &App) -> &'static [Hint] {
        use Action::*;
        &[(&[Left, Right], "topic"), (&[Up, Down], "scroll"), (&[Close], "")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let area = largest(within);
        let is_searching = !self.query.trim().is_empty();
        let title = if is_searching {
            "Help".to_owned()
        } else {
            format!("Help · {}", self.pages[self.page].title)
        };
        let inner = canvas.frame(area, &title, true, Target::Overlay(None));
        canvas.field(inner, &self.query, "type to search the keys, words, commands and settings");
        canvas.text(row(inner, 1), Role::Border, "─".repeat(inner.width.into()));
        let mut body = Rect { y: inner.y + 2, height: inner.height.saturating_sub(2), ..inner };
        let height = usize::from(body.height);
        if body.width >= 60 && !is_searching {
            let first = scrolled(0, Some(self.page + height / 3), self.pages.len(), height);
            for (index, page) in self.pages.iter().enumerate().skip(first).take(height) {
                let line = narrowed(row(body, index - first), TOPICS_WIDTH);
                canvas.text(line, Role::Dim, &page.title);
                canvas.targets.push((line, Target::Overlay(Some(index))));
                if index == self.page {
                    canvas.select(line);
                }
            }
            body = indent(body, TOPICS_WIDTH + 3);
        }
        let (theme, room) = (canvas.theme, usize::from(body.width));
        let mut lines = Vec::new();
        if is_searching {
            for (title, items) in self.matches() {
                add(&mut lines, &[&Item::Heading(title.into())], room, theme);
                add(&mut lines, &items, room, theme);
            }
            if lines.is_empty() {
                lines.push(vec![theme.span(Role::Dim, "Nothing matches.")]);
            }
        } else {
            add(&mut lines, &self.pages[self.page].items.iter().collect::<Vec<_>>(), room, theme);
        }
        let top = scrolled(self.top.get(), None, lines.len(), height);
        self.top.set(top);
        for (index, line) in lines.iter().skip(top).take(height).enumerate() {
            canvas.write(row(body, index), line);
        }
        canvas.scrollbar(Rect { y: body.y - 1, height: body.height + 2, ..area }, top, lines.len());
    }

    fn act(&mut self, action: &Action, _: &mut App) -> Response {
        match action {
            Action::Right | Action::Insert => self.turn_to(self.page + 1),
            Action::Left | Action::NextPane => self.turn_to(self.page + self.pages.len() - 1),
            Action::Choose if !self.query.is_empty() => {}
            Action::Help => return Response::Close,
            _ => return dismiss(action),
        }
        Response::Stay
    }

    fn press(&mut self, key: Key, _: &mut App) -> Response {
        if edit_field(&mut self.query, key) {
            self.top.set(0);
        }
        Response::Stay
    }

    fn paste(&mut self, text: &str) -> Response {
        paste_in_field(&mut self.query, text);
        self.top.set(0);
        Response::Stay
    }

    fn scroll(&mut self, rows: isize) {
        self.top.set(self.top.get().saturating_add_signed(rows));
    }

    fn click(&mut self, page: usize, _: &mut App) -> Response {
        self.turn_to(page);
        Response::Stay
    }
}

fn add(lines: &mut Vec<Spans>, items: &[&Item], room: usize, theme: &Theme) {
    let terms = items.iter().filter_map(|item| match item {
        Item::Definition(term, _) => Some(text::width(term)),
        _ => None,
    });
    let column = terms.max().unwrap_or(0).min(room / 2) + 2;
    let wrapped = |role, text: &str, margin: usize| -> Vec<Spans> {
        let rows = text::wrap(text, room.saturating_sub(margin));
        rows.map(|row| vec![theme.span(role, " ".repeat(margin)), theme.span(role, row)]).collect()
    };
    for (index, item) in items.iter().enumerate() {
        let is_apart =
            matches!(item, Item::Heading(_)) || (index > 0 && matches!(item, Item::Word(..)));
        if is_apart && !lines.is_empty() {
            lines.push(Vec::new());
        }
        match item {
            Item::Heading(heading) => lines.extend(wrapped(Role::Accent, heading, 0)),
            Item::Prose(prose) => lines.extend(wrapped(Role::Plain, prose, 0)),
            Item::Definition(term, meaning) => {
                let mut rows = wrapped(Role::Plain, meaning, column);
                match rows.first_mut() {
                    Some(first) if text::width(term) < column => {
                        first[0] = theme.span(Role::Word, text::pad(term, column))
                    }
                    _ => lines.extend(wrapped(Role::Word, term, 0)),
                }
                lines.append(&mut rows);
            }
            Item::Word(names, effect, help, examples) => {
                lines.push(vec![
                    theme.span(Role::Word, names),
                    theme.span(Role::Dim, format!("  {effect}")),
                ]);
                lines.extend(wrapped(Role::Plain, help, 2));
                lines.extend(examples.iter().flat_map(|example| wrapped(Role::Dim, example, 2)));
            }
        }
    }
}
